"""The housekeeping table: its first time, its end, and the fields that general rules let pass."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from pdscheck.profiles.api import (
    NOT_TESTED,
    Column,
    Finding,
    Form,
    Location,
    Reader,
    Rows,
    Table,
    TableSubscriber,
    Tally,
    View,
    as_time,
    rule,
)

_TIME = rb"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?"
_LONGEST_LINE = 4096


def _as_in_file(table: Table, view: View) -> Table | None:
    """The table by its lines, which start after any text header; None if it has none."""
    size = view.main_file.size if view.main_file else None
    if size is None or table.offset is None or table.form is not Form.CHARACTER:
        return None
    if not view.is_a("by_line"):
        return table if 0 <= table.offset < size else None
    header = re.search(r"^ *START DATA *\r?\n", view.value("head") or "", re.MULTILINE)
    offset = header.end() if header else min(table.offset, size)
    with Reader(table.path) as reader:
        length = reader.read(offset, _LONGEST_LINE).find(b"\n") + 1
    if not length:
        return None
    rows = (size - offset) // length
    return replace(table, offset=offset, row_bytes=length, rows=rows, size=rows * length)


@rule("alice.first_row", "ALICE-03", on=Table, content=True, when="housekeeping")
def first_row(table: Table, view: View) -> Iterator[Any]:
    """An Alice housekeeping file is not named by the time of its first row.

    Source: Alice ICD, section 2.4.3.1.4.
    Fix: rename the product, or restore the rows that are missing from its start.
    """
    yield NOT_TESTED
    named = as_time(view.fill("20{part.day}T{part.time}") or "")
    lines, column = _as_in_file(table, view), table.column("ScetC")
    if named is None or lines is None or column is None:
        return
    with Reader(table.path) as reader:
        row = reader.read(lines.offset or 0, _LONGEST_LINE)
    # Sample 4.9 puts the column a byte too early.
    written = re.search(_TIME, row[column.offset : column.offset + (column.field.size or 0) + 1])
    first = as_time(written[0].decode()) if written else None
    if written and first is not None and abs(first - named) >= 2:
        message = f"the first ScetC, {written[0].decode()}, is 2 s or more from the name's time"
        offset = (lines.offset or 0) + column.offset
        at = table.locate(field=column.name, record=1, offset=offset)
        yield view.finding("ALICE-03", message, at)


@rule("alice.table_end", "ALICE-46", on=Table, when="pds3", silences=["object.leftover"])
def table_end(table: Table, view: View) -> Iterator[Finding]:
    """An Alice housekeeping file goes on after the rows that its label declares.

    Source: Alice ICD, sections 2.4.3.1.4 and 4.9.
    Fix: correct ROWS, or the pointer.
    """
    file = view.main_file
    if file is None or file.size is None or table.end is None or table.end >= file.size:
        return
    # Where the record keywords stop with the table, it is the file's size that is reported.
    if file.declared_size != table.end:
        message = f"{file.name} has {file.size - table.end:,} bytes after the {table.rows:,} rows"
        yield Finding(message, view.place("block.ROWS"), found=file.size, expected=table.end)


@rule("alice.field", "ALICE-47", on=Table, content=True)
def fields(table: Table, view: View) -> Iterator[Any]:
    """A number or time of an Alice housekeeping row is absent, or cannot be read.

    Every packet gives every value, so a blank or "N/A" is no more allowed than a misprint.
    Source: Alice ICD, sections 2.4.3.1.4 and 4.9.
    Fix: write the table again from the telemetry, or correct the column's place and type.
    """
    yield NOT_TESTED
    lines = _as_in_file(table, view)
    if lines is not None and lines.stride:
        yield _Fields(lines, view)


class _Fields(TableSubscriber):
    """Unless the table is read by line, general rules report all but what is blank or a word."""

    def __init__(self, table: Table, view: View) -> None:
        super().__init__(table)
        self.view = view
        self.by_line = view.is_a("by_line")
        self.columns = [
            each
            for each in table.columns
            if each.field.type.grammar not in ("", "CHARACTER", "ASCII_String", "UTF8_String")
            and each.field.size
            and not each.repeats
            and 0 <= each.offset <= (table.stride or 0) - each.field.size
        ]
        # Values are set to the right, so a field that ends in a digit is neither.
        self.ends = [each.offset + (each.field.size or 0) - 1 for each in self.columns]
        self.tallies: dict[str, Tally] = {}

    def skim(self, data: bytes) -> bool:
        stride = self.table.stride
        return not self.by_line and all(data[end::stride].isdigit() for end in self.ends)

    def feed(self, rows: Rows) -> None:
        records = rows.records
        doubtful = self.columns
        if not self.by_line:
            no_digit = (records.take(self.ends, axis=1) - ord("0")).max(axis=0) > 9
            doubtful = [self.columns[index] for index in no_digit.nonzero()[0]]
        is_line = records[:, -1] == ord("\n")
        for column in doubtful:
            cells = rows.cells(column)
            if cells is not None and not cells.usable.all():
                bad = is_line & ~cells.usable & self._is_fault(cells.text, column)
                fresh = Tally(self.view, "ALICE-47", declared_at=column.field.at)
                explain = partial(_explain, rows, column, cells.text)
                self.tallies.setdefault(column.name, fresh).add(bad, explain)

    def _is_fault(self, text: Any, column: Column) -> Any:
        import numpy as np

        declared = [each.text.strip().encode() for each in column.field.meaning.special.values()]
        fault = ~np.isin(text, declared) if declared else np.ones(len(text), bool)
        return fault if self.by_line else fault & np.isin(text, [b"", b"N/A", b"UNK", b"NULL"])

    def finish(self) -> Iterator[Finding]:
        for tally in self.tallies.values():
            yield from tally.findings()


def _explain(rows: Rows, column: Column, text: Any, row: int) -> tuple[str, Location]:
    value = repr(text[row].decode("latin-1")) if text[row] else "blank"
    at = rows.table.locate(
        field=column.name, record=rows.first + row + 1, offset=rows.offset_of(row, column)
    )
    return f"{column.name} is {value}, which is no {column.field.type.name}", at
