"""Pull the rows of one table, or the elements of one array, chunk by chunk.

All stop where the file does, and raise OSError or a PdscheckError.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from pdscheck.data import chunks
from pdscheck.data.subscribers import Rows
from pdscheck.data.window import Window
from pdscheck.model import Array, Table
from pdscheck.storage import Reader

if TYPE_CHECKING:
    from numpy.typing import NDArray


def iter_rows(table: Table) -> Iterator[Rows]:
    with Reader(table.path) as reader:
        for (rows,) in _pieces(chunks.cut_table(Window(reader), table)):
            yield rows


def iter_records(table: Table) -> Iterator[bytes]:
    """The bytes of each row of a fixed-width table."""
    with Reader(table.path) as reader:
        held = chunks.held_range(table, reader.size)
        stride = chunks.bounded_stride(table) if held else 1
        for data in reader.chunks(held.start, held.stop, max(1, 2**18 // stride) * stride):
            yield from [data[at : at + stride] for at in range(0, len(data), stride)]


def iter_elements(array: Array) -> Iterator[tuple[int, NDArray[Any]]]:
    """The index of each chunk's first element, and its stored values, flat."""
    with Reader(array.path) as reader:
        yield from _pieces(chunks.cut_array(Window(reader), array))


def _pieces(cutter: chunks.Cutter) -> Iterator[Any]:
    for step in cutter:
        if not isinstance(step, int):
            yield from step()
