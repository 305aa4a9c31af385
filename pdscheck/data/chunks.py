"""Cut a table, an array or a range of bytes into chunks of bounded size.

Each cutter is a generator. It yields the offset at which it will read next, so that the
scanner can keep several in step, and then the chunks that it finds there. A chunk is the
arguments of a subscriber's `feed`, still to be unpacked, which any thread may do.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from pdscheck.data.types import is_decodable
from pdscheck.data.window import Window
from pdscheck.model import Array, Form, LimitExceeded, PdscheckError, Table

CHUNK_BYTES = 2**22
_CHUNK_VALUES = 2**19
"""Decoded values take several words each, so small ones come in smaller chunks."""
_TEXT_CHUNKS = 48
_ENOUGH_ROWS = 4096
MAX_ROW_BYTES = 2**27
MAX_LINE_BYTES = 2**23

Chunk = Callable[[], Sequence[tuple[Any, ...]]]
Cutter = Iterator[int | Chunk]
_Steps = Sequence[tuple[int, int]]


def cut_bytes(window: Window, start: int, stop: int | None) -> Cutter:
    stop = window.size if stop is None else min(stop, window.size)
    for at in range(max(start, 0), stop, CHUNK_BYTES):
        yield at
        yield partial(_piece, at, window.get(at, min(at + CHUNK_BYTES, stop)))


def _piece(offset: int, data: bytes) -> list[tuple[int, memoryview]]:
    return [(offset, memoryview(data))]


def held_range(table: Table, file_size: int) -> range:
    """The bytes of a table that the file holds; of fixed-width rows, the whole ones."""
    start = table.offset
    if start is None or not 0 <= start <= file_size:
        return range(0)
    if table.form is Form.DELIMITED:
        return range(start, file_size if table.end is None else min(table.end, file_size))
    stride = table.stride
    if stride is None or stride <= 0 or table.prefix_bytes < 0 or table.suffix_bytes < 0:
        return range(0)
    rows = (file_size - start) // stride
    if table.rows is not None:
        rows = max(0, min(rows, table.rows))
    return range(start, start + rows * stride)


def cut_table(window: Window, table: Table, *, sparing: bool = False) -> Cutter:
    """`sparing` says that no column of many values will be decoded."""
    held = held_range(table, window.size)
    if not held:
        return iter(())
    if table.form is Form.DELIMITED:
        return _cut_lines(window, table, held)
    return _cut_rows(window, table, held, sparing)


def bounded_stride(table: Table) -> int:
    stride = table.stride or 1
    if stride > MAX_ROW_BYTES:
        raise LimitExceeded(
            f"a row of {table.name} has {stride:,} bytes; the limit is {MAX_ROW_BYTES:,}"
        )
    return stride


def _cut_rows(window: Window, table: Table, held: range, sparing: bool) -> Cutter:
    stride = bounded_stride(table)
    widest = 1 if sparing else _widest(table, stride)
    rows = min(CHUNK_BYTES // stride, _CHUNK_VALUES // widest)
    if table.form is Form.CHARACTER:
        rows = min(rows, _text_rows(len(held) // stride))
    step = max(1, rows) * stride
    for at in held[::step]:
        yield at
        data = window.get(at, min(at + step, held.stop))
        yield partial(_fixed_rows, table, (at - held.start) // stride, at, data)


def _text_rows(total: int) -> int:
    """Text takes many times its bytes to decode, so only a huge table gets the largest chunks.

    Or an index or an inventory would make a run's memory grow with its products.
    """
    return max(_ENOUGH_ROWS, total // _TEXT_CHUNKS)


def _widest(table: Table, stride: int) -> int:
    """The most values that a row has of one column or bit field."""
    counts = (
        column.cells * max((each.repetitions for each in column.field.bit_fields), default=1)
        for column in table.columns
    )
    return max([1, *(count for count in counts if count <= 8 * stride)])


def _fixed_rows(table: Table, first: int, offset: int, data: bytes) -> list[tuple[Any]]:
    from pdscheck.data.rows import FixedRows

    return [(FixedRows(table, first, offset, data),)]


def _cut_lines(window: Window, table: Table, held: range) -> Cutter:
    """Records end at line feeds. Those past the declared count are not the table's."""
    from pdscheck.data.delimited import count_lines, end_of_line, split

    at, first, size = held.start, 0, CHUNK_BYTES // 16
    wanted = math.inf if table.rows is None else table.rows
    while at < held.stop and first < wanted:
        yield at
        data = window.get(at, min(at + size, held.stop))
        while b"\n" not in data and len(data) < min(MAX_LINE_BYTES, held.stop - at):
            data = window.get(at, min(at + 2 * len(data), at + MAX_LINE_BYTES, held.stop))
        length = len(data) if at + len(data) == held.stop else data.rfind(b"\n") + 1
        if not length:
            raise LimitExceeded(
                f"record {first + 1:,} of {table.name} has no line feed "
                f"in its first {MAX_LINE_BYTES:,} bytes"
            )
        count = count_lines(data, length)
        if first + count > wanted:
            count = int(wanted) - first
            length = end_of_line(data, count)
        yield partial(split, table, first, at, memoryview(data)[:length], count)
        at += length
        first += count
        rows = min(_CHUNK_VALUES / max(table.cells, 4), _text_rows(len(held) * count // length))
        size = min(max(int(length * rows / count), CHUNK_BYTES // 16), CHUNK_BYTES)


def cut_array(window: Window, array: Array) -> Cutter:
    size = array.type.size
    if array.offset is None or not size or not is_decodable(array.type, size):
        return
    start = array.offset + array.first
    if start < 0 or not array.axes or min(array.shape) <= 0:
        return
    first = 0
    for at, steps in _slabs(start, _steps(array, size), size, window.size):
        yield at
        data = window.get(at, at + _span(steps, size))
        yield partial(_elements, array, first, data, steps)
        first += math.prod(length for length, _ in steps)


def _steps(array: Array, size: int) -> _Steps:
    """Length and stride of the axes, with those that run on from each other joined."""
    steps = [(1, size)]
    for _, length, stride in reversed(array.axes):
        if length == 1:
            continue
        if stride < _span(steps, size):
            raise PdscheckError(f"the elements of {array.name} overlap, so they cannot be read")
        inner_length, inner_stride = steps[0]
        if stride == inner_length * inner_stride:
            steps[0] = (length * inner_length, inner_stride)
        else:
            steps.insert(0, (length, stride))
    return steps


def _span(steps: _Steps, size: int) -> int:
    return size + sum((length - 1) * stride for length, stride in steps)


def _slabs(start: int, steps: _Steps, size: int, end: int) -> Iterator[tuple[int, _Steps]]:
    """Boxes of elements that fit in a chunk and lie wholly before `end`."""
    (length, stride), inner = steps[0], steps[1:]
    span = _span(inner, size)
    whole = 0
    if span <= CHUNK_BYTES or not inner:
        whole = max(0, min(length, (end - start - span) // stride + 1))
    batch = max(1, CHUNK_BYTES // stride)
    for index in range(0, whole, batch):
        count = min(batch, whole - index)
        yield start + index * stride, [(count, stride if count > 1 else 0), *inner]
    for index in range(whole, length if inner else 0):
        if start + index * stride + size > end:
            return
        yield from _slabs(start + index * stride, inner, size, end)


def _elements(array: Array, first: int, data: bytes, steps: _Steps) -> list[tuple[int, Any]]:
    from pdscheck.data.binary import decode, strided

    raw = strided(data, 0, steps, array.type.size or 0)
    return [(first, decode(raw, array.type).reshape(-1))]
