"""What layouts cannot say of the raw tables: their set, their hexadecimal runs, their records."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from pdscheck.profiles.api import (
    NOT_TESTED,
    Column,
    Finding,
    Form,
    Location,
    Product,
    Rows,
    Severity,
    Table,
    TableSubscriber,
    Tally,
    View,
    rule,
)

_OF_BLOCKS = ("AA", "EA", "EB", "EC", "ED")
TABLES = {"nir": _OF_BLOCKS, "mir": _OF_BLOCKS, "tir": ("AAAA", "BBBB", "BBBC")}
DIGITS = {
    ("nir", "AA"): ("RESERVED", 2),
    ("mir", "AA"): ("RESERVED", 32),
    ("nir", "EC"): ("ROW_DATA", 2560),
    ("mir", "EC"): ("ROW_DATA", 2560),
}
"""The hexadecimal column of a table, and how many digits it has in all."""
_TRANSFER_ERROR = 0x02
_OF_RECORD = ("FRAME", "OBT", "PACKET_NUMBER")


def _column(table: Table, name: str) -> Column | None:
    grouped = (each for each in table.columns for g in each.groups if g.name.upper() == name)
    return table.column(name) or next(grouped, None)


@rule("acs.raw_tables", "ACS-42", on=Product)
def raw_tables(product: Product, view: View) -> Iterator[Finding]:
    """A raw ACS product lacks the table of one sort of block.

    That is right only if the observation had no such block.
    Source: ACS ICD, Tables 55 and 66.
    Fix: add the table, unless it would have no rows.
    """
    present = {(view.of(file).part("table") or "").upper() for file in product.files}
    expected = TABLES[(view.part("channel") or "").lower()]
    if names := ", ".join(each for each in expected if each not in present):
        message = f"the product has no table {names}; only one without rows may be left out"
        yield view.finding("ACS-42", message, view.place(), expected=names)


@rule("acs.hex_digits", "ACS-44", "ACS-45", on=Table, silences=["field.type"])
def hex_digits(table: Table, view: View) -> Iterator[object]:
    """A raw table's run of hexadecimal digits has the wrong length, or other characters in it.

    The detector row cannot then be rebuilt. The run may be split into fields in any way.
    Source: ACS ICD, Tables 56, 59, 61 and 64.
    Fix: describe 2560 digits of ROW_DATA, of which the first 2 x SIZE hold the row.
    """
    yield NOT_TESTED
    key = (view.part("channel") or "").lower(), (view.part("table") or "").upper()
    name, digits = DIGITS.get(key, ("", 0))
    if not name or table.form is Form.BINARY or not (column := _column(table, name)):
        return
    cells, width = column.cells, column.field.size or 0
    if table.form is Form.DELIMITED:
        fits = digits % cells == 0 and (not width or cells * width >= digits)
    else:
        fits = digits in (cells, cells * width)
    if not fits:
        found = f"{cells} x {width}" if width else f"{cells} fields of"
        message = f"{name} has {found} hexadecimal digits; the ICD expects {digits} in all"
        yield view.finding("ACS-44", message, column.field.at, found=found, expected=digits)
    elif name == "ROW_DATA" and (size := _column(table, "SIZE")) and size.cells == 1:
        yield _RowData(table, view, column, size, digits)


def _numbers(rows: Rows, column: Column | None) -> Any:
    """A column of whole numbers, with 0 for those that other rules report."""
    import numpy as np

    cells = rows.cells(column) if column and column.cells == 1 else None
    if cells is None or cells.stored.dtype.kind not in "iu":
        return np.zeros(rows.count, np.uint64), np.zeros(rows.count, bool)
    usable = cells.usable.reshape(-1) & (cells.stored.reshape(-1) >= 0)
    return np.where(usable, cells.stored.reshape(-1), 0).astype(np.uint64), usable


class _RowData(TableSubscriber):
    def __init__(self, table: Table, view: View, data: Column, size: Column, digits: int) -> None:
        super().__init__(table)
        self.data, self.size, self.digits = data, size, digits
        self.status = _column(table, "STATUS")
        self.errors = Tally(view, "ACS-45", declared_at=data.field.at)
        self.warnings = Tally(view, "ACS-45", declared_at=data.field.at, severity=Severity.WARNING)

    def feed(self, rows: Rows) -> None:
        import numpy as np

        if (cells := rows.cells(self.data)) is None:
            return
        width = self.digits // self.data.cells
        raw = cells.raw
        if raw.shape[-1] != width:
            raw = np.ascontiguousarray(cells.text.astype(f"S{width}")).view(np.uint8)
        raw = raw.reshape(rows.count, self.digits)
        is_digit = (raw - np.uint8(ord("0")) < 10) | ((raw | 0x20) - np.uint8(ord("a")) < 6)
        if is_digit.all():
            return
        sound = np.where(is_digit.all(axis=1), self.digits, is_digit.argmin(axis=1))
        sizes = _numbers(rows, self.size)[0]
        bad = sound < 2 * np.minimum(sizes, self.digits // 2)
        flagged = _numbers(rows, self.status)[0] & _TRANSFER_ERROR != 0

        def explain(row: int) -> tuple[str, Location]:
            found = chr(raw[row, sound[row]])
            message = (
                f"digit {sound[row] + 1} of ROW_DATA is {found!a}, "
                f"but SIZE promises {2 * sizes[row]} hexadecimal digits"
            )
            record, offset = rows.first + row + 1, rows.offset_of(row, self.data)
            return message, self.table.locate(field=self.data.name, record=record, offset=offset)

        self.errors.add(bad & ~flagged, explain)
        self.warnings.add(bad & flagged, explain)

    def finish(self) -> Iterable[Finding]:
        return (*self.errors.findings(), *self.warnings.findings())


@rule("acs.record_fields", "ACS-46", on=Table, content=True)
def record_fields(table: Table, view: View) -> Iterator[object]:
    """Rows of a raw product have the same FRAME, but differ in OBT or PACKET_NUMBER.

    All three are copied from the telemetry record in which a block begins, so they go together.
    Source: ACS ICD, sections 5.1.2.1 and 5.1.2.2.
    Fix: decode the telemetry again.
    """
    columns = [_column(table, name) for name in _OF_RECORD]
    yield _Records(table, view, columns) if all(columns) else NOT_TESTED


class _Records(TableSubscriber):
    """Keeps four numbers for each record, and judges them against the tables before it."""

    def __init__(self, table: Table, view: View, columns: list[Column | None]) -> None:
        super().__init__(table)
        self.view = view
        self.columns = columns
        self.chunks: list[Any] = []

    def feed(self, rows: Rows) -> None:
        import numpy as np

        values, usable = zip(*(_numbers(rows, each) for each in self.columns), strict=True)
        numbers = np.arange(rows.first + 1, rows.first + rows.count + 1, dtype=np.uint64)
        chunk = np.stack([*values, numbers], axis=1)[np.logical_and.reduce(usable)]
        is_new = np.ones(len(chunk), bool)
        is_new[1:] = (chunk[1:, :3] != chunk[:-1, :3]).any(axis=1)
        self.chunks.append(chunk[is_new])

    def finish(self) -> Iterable[Finding]:
        if not self.chunks:
            return ()
        import numpy as np

        earlier: list[Any] = self.view.context.shared(_Records, list)
        every = np.concatenate([*earlier, *self.chunks])
        _, firsts, frames = np.unique(every[:, 0], return_index=True, return_inverse=True)
        models = every[firsts]
        differs = every[:, :3] != models[frames, :3]
        earlier[:] = [models]

        def explain(index: int) -> tuple[str, Location]:
            which = int(differs[index].argmax())
            name, row = _OF_RECORD[which], every[index]
            message = (
                f"{name} is {row[which]}, but another row with FRAME {row[0]} "
                f"has {models[frames[index], which]}"
            )
            return message, self.table.locate(field=name, record=int(row[3]))

        tally = Tally(self.view, "ACS-46")
        tally.add(differs.any(axis=1), explain)
        return tally.findings()
