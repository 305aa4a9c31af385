"""Show a small table to be sound in plain Python, which is quicker than numpy gets started.

Nothing is explained here: at the first doubt the answer is None, and the table goes the
way of the large ones.
"""

from __future__ import annotations

import re
import struct
from collections.abc import Sequence
from functools import lru_cache

from pdscheck.data import clock, fieldformat, grammar
from pdscheck.data.constants import Number
from pdscheck.data.fieldformat import Format
from pdscheck.data.grammar import Verdict
from pdscheck.data.limits import Measure, Watch, measure_few
from pdscheck.data.plans import Plan
from pdscheck.data.types import INTEGER_GRAMMARS, REAL_GRAMMARS
from pdscheck.model import Column, Form, Grammar, Kind, Table

_MOST_CELLS = 2000
_CODES = {
    (Kind.IEEE, 4): "f",
    (Kind.IEEE, 8): "d",
    **{(Kind.SIGNED, 2**power): code for power, code in enumerate("bhiq")},
    **{(Kind.UNSIGNED, 2**power): code for power, code in enumerate("BHIQ")},
}
_EVERY_YEAR_HAS = {
    "month": rb"(?:0[1-9]|1[0-2])",
    "day": rb"(?:0[1-9]|1\d|2[0-8]|(?<!02-)(?:29|30)|(?<=0[13578]-|1[02]-)31)",
    "doy": rb"(?!000)(?:[0-2]\d\d|3[0-5]\d|36[0-5])",
    "hour": rb"(?:[01]\d|2[0-3])",
    "minute": rb"[0-5]\d",
    "second": rb"[0-5]\d",
}
_NOTHING = Measure()

_Cells = Sequence[bytes]


def skim(table: Table, plans: Sequence[Plan], data: bytes) -> list[Measure] | None:
    lines = None
    if table.form is Form.DELIMITED:
        lines = split_plainly(table, data)
        if not lines:
            return None
    stride = table.stride or 1
    rows = len(lines) if lines else len(data) // stride
    all_ascii = data.isascii()
    measures = []
    for plan in plans:
        column, free = plan.column, plan.column.field.type.grammar in grammar.FREE_TEXT
        if not plan.wants_cells or (
            plan.is_text and free and all_ascii and not plan.format and plan.longest is None
        ):
            measures.append(_NOTHING)
            continue
        if plan.bit_field or (rows * column.cells if column.repeats else rows) > _MOST_CELLS:
            return None
        cells = _split_cells(column, lines) if lines else fixed_cells(column, stride, data)
        measure = _skim_text(plan, cells) if plan.is_text else _skim_binary(plan, cells)
        if measure is None:
            return None
        measures.append(measure)
    return measures


def split_plainly(table: Table, data: bytes) -> list[list[bytes]] | None:
    """The cells of each record, if the bytes are just the declared records, all well formed."""
    ending = table.record_delimiter or b"\r\n"
    *lines, rest = data.split(ending)
    if rest or len(lines) != table.rows or data.count(b"\n") != len(lines):
        return None
    if data.count(b"\r") != len(lines) * (len(ending) - 1):
        return None
    records = [line.split(table.field_delimiter or b",") for line in lines]
    if set(map(len, records)) != {table.cells}:
        return None
    if b'"' not in data:
        return records
    records = [
        [cell[1:-1] if cell[:1] == b'"' == cell[1:][-1:] else cell for cell in record]
        for record in records
    ]
    return None if any(b'"' in b"".join(record) for record in records) else records


def _offsets(column: Column) -> list[int]:
    offsets = [column.offset]
    for times, stride in column.repeats:
        offsets = [offset + step * stride for offset in offsets for step in range(times)]
    return offsets


def _split_cells(column: Column, lines: list[list[bytes]]) -> _Cells:
    return [line[position] for position in _offsets(column) for line in lines]


def fixed_cells(column: Column, stride: int, data: bytes) -> _Cells:
    size = column.field.size or 0
    if not column.repeats:
        return _cutter(column.offset, size, stride, len(data) // stride).unpack(data)
    starts = (at for offset in _offsets(column) for at in range(offset, len(data), stride))
    return [data[at : at + size] for at in starts]


@lru_cache(256)
def _cutter(offset: int, size: int, stride: int, rows: int) -> struct.Struct:
    return struct.Struct(f"{offset}x{size}s{stride - offset - size}x" * rows)


def binary_numbers(cells: _Cells, kind: Kind, little_endian: bool) -> Sequence[Number] | None:
    code = _CODES.get((kind, len(cells[0]))) if cells else None
    if code is None:
        return None
    return struct.unpack(f"{'<' if little_endian else '>'}{len(cells)}{code}", b"".join(cells))


def _skim_binary(plan: Plan, cells: _Cells) -> Measure | None:
    data_type = plan.column.field.type
    values = binary_numbers(cells, data_type.kind, data_type.little_endian)
    if values is None or plan.watch is None:
        return None
    return measure_few(plan.watch, [each for each in values if each == each])


def _skim_text(plan: Plan, cells: _Cells) -> Measure | None:
    kind, watched = plan.column.field.type.grammar, plan.watch
    if plan.longest is not None and max(map(len, cells)) > plan.longest:
        return None
    joined = b"\n".join(cells)
    if joined.count(b"\n") >= len(cells):
        return None
    classes, wanted = grammar.classes_of(kind), plan.format
    shapes = _shapes(joined, classes)
    if wanted and not _all_fit(
        shapes if wanted.classes is classes else _shapes(joined, wanted.classes), wanted
    ):
        return None
    if kind in grammar.FREE_TEXT:
        return _NOTHING if grammar.is_text(joined, kind) else None
    verdict = _judge_all(shapes, kind)
    if verdict is Verdict.MALFORMED:
        return None
    if verdict is Verdict.UNDECIDED and not _are_sound(cells, joined, shapes, kind):
        return None
    if watched is None or not watched.wants_values:
        return _NOTHING
    return _measure_text(watched, cells, kind) if verdict is Verdict.SOUND else None


def _shapes(joined: bytes, classes: bytes) -> frozenset[bytes]:
    return frozenset(joined.translate(classes).split(b"\n"))


@lru_cache(256)
def _all_fit(shapes: frozenset[bytes], wanted: Format) -> bool:
    return not any(fieldformat.faults(shape, wanted) for shape in shapes)


@lru_cache(256)
def _judge_all(shapes: frozenset[bytes], kind: Grammar) -> Verdict:
    """MALFORMED if a shape has any fault, and else the least certain of their verdicts."""
    verdicts = {grammar.judge_shape(shape, kind) for shape in shapes}
    return Verdict.MALFORMED if Verdict.MALFORMED in verdicts else max(verdicts)


def _are_sound(cells: _Cells, joined: bytes, shapes: frozenset[bytes], kind: Grammar) -> bool:
    if kind in clock.TIME_GRAMMARS and len(shapes) == 1:
        (shape,) = shapes
        if len(shape) < 64 and _ordinary_times(shape, kind).fullmatch(joined + b"\n"):
            return True
    return all(grammar.judge(cell, kind) <= Verdict.ABSENT for cell in set(cells))


@lru_cache(64)
def _ordinary_times(shape: bytes, kind: Grammar) -> re.Pattern[bytes]:
    """Matches lines of that shape that hold no leap day, leap second or fault."""
    found = grammar.match(shape, kind)
    assert found
    pattern, at = b"", 0
    for name, (start, stop) in sorted(clock.spans(found).items(), key=lambda each: each[1]):
        if name in _EVERY_YEAR_HAS:
            pattern += b"." * (start - at) + _EVERY_YEAR_HAS[name]
            at = stop
    return re.compile(b"(?:%s.{%d})*+" % (pattern, len(shape) - at + 1), re.DOTALL)


def _measure_text(watched: Watch, cells: _Cells, kind: Grammar) -> Measure | None:
    values: list[Number]
    try:
        if kind in INTEGER_GRAMMARS:
            values = list(map(int, cells))
        elif kind in REAL_GRAMMARS:
            values = list(map(float, cells))
        else:
            return None
    except ValueError:
        return None
    return measure_few(watched, values)
