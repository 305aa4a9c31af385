"""Find what is wrong with the records of a text table, as opposed to their values."""

from __future__ import annotations

import numpy as np

from pdscheck.data.binary import strided
from pdscheck.data.cells import Mask
from pdscheck.data.delimited import DelimitedRows, Index
from pdscheck.data.limits import Cause, Example, Tally
from pdscheck.data.measuring import tally
from pdscheck.data.rows import FixedRows
from pdscheck.data.subscribers import Rows
from pdscheck.data.surveys import shown
from pdscheck.data.types import is_readable
from pdscheck.model import Table

_LF, _CR = b"\n\r"
_SEPARATORS = list(b",;|\t\"'")


def survey_fixed(rows: FixedRows) -> dict[Cause, Tally]:
    """Rows that lack their delimiter: because their length is another, or just so."""
    table, stride = rows.table, rows.stride
    ending = table.record_delimiter
    if not ending or stride < len(ending):
        return {}
    records = rows.records
    wrong: Mask = records[:, -1] != _LF
    unaligned = int(wrong.argmax()) if wrong.any() else None
    if stride > 1:
        wrong |= (records[:, -2] == _CR) != (ending == b"\r\n")
    if not wrong.any():
        return {}
    if unaligned is not None:
        start = unaligned * stride
        length = rows.data.find(b"\n", start) + 1 - start
        if length > 0 and length % stride:
            found = b"\r\n" if rows.data.endswith(b"\r\n", 0, start + length) else b"\n"
            converted = length - stride == len(found) - len(ending)
            variant = ("lost_cr" if found == b"\n" else "gained_cr") if converted else ""
            first = Example(rows.first + unaligned, rows.offset_of(unaligned), str(length))
            total = int(np.count_nonzero(wrong))
            return {("length", variant): Tally(total, [first])}

    def explain(row: int) -> Example:
        end = rows.offset_of(row + 1) - min(stride, 2)
        return Example(rows.first + row, end, repr(records[row, -2:].tobytes())[2:-1])

    return {("delimiter", ""): tally(wrong, explain)}


def survey_delimited(rows: DelimitedRows) -> dict[Cause, Tally]:
    table = rows.table
    found: dict[Cause, Tally] = {}

    def note(check: str, wrong: Mask, numbers: Index | None = None) -> None:
        def explain(row: int) -> Example:
            line = rows.line(row)
            text = repr(line[-2:])[2:-1] if check == "delimiter" else shown(line.rstrip(b"\r\n"))
            value = text if numbers is None else str(numbers[row])
            return Example(rows.first + row, rows.offset_of(row), value)

        if wrong.any():
            found[check, ""] = tally(wrong, explain)

    if table.record_delimiter:
        wrong = rows.carriage_returns != (table.record_delimiter == b"\r\n")
        wrong[-1] |= not rows.terminated
        note("delimiter", wrong)
    note("quote", rows.stray_quotes)
    if table.cells:
        note("fields", (rows.field_counts != table.cells) & ~rows.stray_quotes, rows.field_counts)
    if table.row_bytes is not None:
        note("longest", rows.line_lengths > min(table.row_bytes, 2**62), rows.line_lengths)
    return found


def gaps_of(table: Table) -> Index:
    """The offsets in a row that lie between its first and last fields, but in none."""
    covered = bytearray(table.stride or 0)
    for column in table.columns:
        if is_readable(table, column):
            strided(covered, column.offset, column.repeats, column.field.size or 0)[...] = 1
    first, last = covered.find(1), covered.rfind(1)
    return np.flatnonzero(np.frombuffer(covered, np.uint8)[: max(last, 0)][first:] == 0) + first


def survey_gaps(rows: Rows, gaps: Index) -> dict[Cause, Tally]:
    between = rows.records[:, gaps]

    def explain(index: int) -> Example:
        row, gap = divmod(index, len(gaps))
        text = shown(bytes([between[row, gap]]))
        return Example(rows.first + row, rows.offset_of(row) + int(gaps[gap]), text)

    separators = np.isin(between, _SEPARATORS).reshape(-1)
    text = ~separators & ~np.isin(between, list(b" \r\n")).reshape(-1)
    kinds = {"separator": separators, "text": text}
    return {("gap", kind): tally(wrong, explain) for kind, wrong in kinds.items() if wrong.any()}
