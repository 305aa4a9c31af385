"""Values of a character table that go on past the edge of their field."""

from __future__ import annotations

import re
import string
from collections.abc import Iterator
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

from pdscheck.data.subscribers import Subscriber, Surveyor, TableSubscriber
from pdscheck.model import Finding, Form, Repeat, Severity, Table
from pdscheck.rules import Context, rule

if TYPE_CHECKING:
    from pdscheck.data.limits import Cause, Tally
    from pdscheck.data.rows import FixedRows

_SEPARATORS = b" \t\r\n\0,;|\"'"
_DIGITS = string.digits.encode()
_LETTERS = _DIGITS + string.ascii_letters.encode()
_MOST_CELLS = 10_000
_MOST_SHOWN = 40

_Place = tuple[int, int | None, tuple[Repeat, ...]]


class _Edge(NamedTuple):
    outside: int
    """The byte of the row, beside the cell, that belongs to no field."""
    inside: int
    column: int
    cell: range


@rule("field.cut", Severity.ERROR, on=Table, content=True)
def cut(table: Table, context: Context) -> Iterator[Subscriber]:
    """A value of a character table goes on past the edge of its field.

    The field is too narrow or in the wrong place, so readers lose a digit or the sign of a
    `number`, or part of a `quoted` text, and what is left still looks right. It is a warning for
    other `text`, since a label may describe only part of a longer code.

    Source: PDS3 START_BYTE and BYTES; PDS4 field_location and field_length.
    Fix: Correct the field's position or length.
    """
    if table.form is Form.CHARACTER and table.row_bytes and table.cells <= _MOST_CELLS:
        places = tuple([(each.offset, each.field.size, each.repeats) for each in table.columns])
        if edges := _edges(places, table.prefix_bytes, table.prefix_bytes + table.row_bytes):
            yield _Edges(table, edges)


@lru_cache(32)
def _edges(places: tuple[_Place, ...], first: int, end: int) -> tuple[_Edge, ...]:
    cells: list[tuple[range, int]] = []
    for column, (offset, size, repeats) in enumerate(places):
        starts = [offset]
        for times, stride in repeats:
            starts = [start + index * stride for start in starts for index in range(times)]
        cells += ((range(start, start + (size or 0)), column) for start in starts)
    cells.sort(key=lambda each: each[0].start)
    edges, reach = [], first
    for index, (cell, column) in enumerate(cells):
        if cell.start < reach or not cell.start < cell.stop <= end:
            return ()  # The rules on layout report that.
        if cell.start > reach:
            edges.append(_Edge(cell.start - 1, cell.start, column, cell))
        reach = cell.stop
        if reach < (cells[index + 1][0].start if index + 1 < len(cells) else end):
            edges.append(_Edge(reach, reach - 1, column, cell))
    return tuple(edges)


class _Edges(Surveyor["dict[Cause, Tally]"], TableSubscriber):
    is_sparing = True

    def __init__(self, table: Table, edges: tuple[_Edge, ...]) -> None:
        super().__init__(table)
        self.edges = edges
        self.tallies: dict[Cause, Tally] = {}

    def _not_separators(self, data: bytes) -> set[int]:
        stride, places = self.table.stride, {edge.outside for edge in self.edges}
        return {at for at in places if data[at::stride].translate(None, _SEPARATORS)}

    def skim(self, data: bytes) -> bool:
        return not self._not_separators(data)

    def survey(self, *chunk: Any) -> dict[Cause, Tally]:
        (rows,) = chunk
        doubtful = self._not_separators(rows.data)
        found: dict[Cause, Tally] = {}
        for edge in self.edges:
            if edge.outside in doubtful:
                found = dict(self._cuts(rows, edge)) | found
        return found

    def _cuts(self, rows: FixedRows, edge: _Edge) -> Iterator[tuple[Cause, Tally]]:
        from pdscheck.data.limits import Example
        from pdscheck.data.measuring import tally
        from pdscheck.data.surveys import shown

        def among(at: int, allowed: bytes) -> Any:
            import numpy as np

            return np.isin(rows.records[:, at], list(allowed)) & (at >= 0)

        def around(row: int) -> tuple[bytes, bytes, bytes]:
            line, cell = rows.records[row].tobytes(), edge.cell
            before = line[max(cell.start - _MOST_SHOWN, 0) : cell.start]
            return before, line[cell.start : cell.stop], line[cell.stop : cell.stop + _MOST_SHOWN]

        def explain(row: int) -> Example:
            before, cell, after = around(row)
            if edge.outside < edge.inside:
                whole = re.split(rb"[\s,;|\"]", before)[-1] + cell.rstrip()
            else:
                whole = cell.lstrip() + re.split(rb"[\s,;|\"]", after)[0]
            text = f"'{shown(cell.strip())}' out of '{shown(whole)}'"
            return Example(rows.first + row, rows.offset_of(row) + edge.outside, text)

        field = self.table.columns[edge.column].field
        is_number = re.search("INTEGER|REAL|TIME|DATE", field.type.grammar.upper())
        if not is_number:
            wrong = among(edge.inside, _LETTERS + b"_.") & among(edge.outside, _LETTERS)
        elif edge.outside > edge.inside:
            wrong = among(edge.inside, _DIGITS + b".+-:") & among(edge.outside, _DIGITS)
        else:
            # Between the parts of a date or a clock count, these are separators.
            signed = among(edge.outside, b"-.") & ~among(edge.outside - 1, _LETTERS)
            wrong = among(edge.inside, _DIGITS + b".") & (among(edge.outside, _DIGITS) | signed)
        is_blank = (rows.records[:, edge.cell.start : edge.cell.stop] <= ord(" ")).all(axis=1)
        if is_number:
            wrong |= is_blank & among(edge.outside, _DIGITS)
        elif is_blank.all():
            wrong |= ~among(edge.outside, _SEPARATORS)
        if wrong.any():
            before, _, after = around(int(wrong.argmax()))
            quoted = re.search(rb'"\w*$', before) and re.match(rb'\w* *"', after)
            variant = "number" if is_number else "quoted" if quoted else "text"
            yield (str(edge.column), variant), tally(wrong, explain)

    def merge(self, summary: dict[Cause, Tally]) -> None:
        from pdscheck.data.limits import add_tallies

        add_tallies(self.tallies, summary)

    def finish(self) -> Iterator[Finding]:
        for (column, variant), tally in self.tallies.items():
            from pdscheck.rules.contents import Subject

            field = self.table.columns[int(column)].field
            yield Subject(self.table, field.name).tallied(
                tally,
                "field.cut",
                f"{field.name} cuts @@",
                field.at,
                variant=variant,
                warning=variant == "text",
            )
