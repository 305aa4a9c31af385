"""The checks of a TES table's rows that compare one field with another, or with other rows."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pdscheck.profiles.api import (
    Column,
    Finding,
    Location,
    Rows,
    Severity,
    Table,
    TableSubscriber,
    Tally,
    View,
    as_number,
)

from .tables import DOUBTFUL_GEOMETRY_FACT

_DOMAINS = (
    (("LONGITUDE",), 0, 360),
    (("LATITUDE",), -90, 90),
    (("PHASE_ANGLE", "EMISSION_ANGLE", "INCIDENCE_ANGLE"), 0, 180),
    (("LOCAL_TIME",), 0, 24),
)
_ROUNDING = 1e-9


def cell(rows: Rows, row: int, column: Column) -> Location:
    record, offset = rows.first + row + 1, rows.offset_of(row, column)
    return rows.table.locate(field=column.name, record=record, offset=offset)


def integers(rows: Rows, column: Column) -> NDArray[np.int64] | None:
    cells = rows.cells(column)
    return None if cells is None else cells.stored.astype(np.int64)


class Text(TableSubscriber):
    def __init__(self, table: Table, column: Column, view: View) -> None:
        super().__init__(table)
        self.column = column
        self.view = view
        self.unprintable = Tally(view, "TES-30", variant="unprintable")
        self.empty = Tally(view, "TES-30", variant="nul", severity=Severity.WARNING)

    def feed(self, rows: Rows) -> None:
        cells = rows.cells(self.column)
        if cells is None:
            return
        self.view.tested("TES-30")
        raw = np.ascontiguousarray(cells.raw)
        if not raw.size or (raw.min() >= ord(" ") and raw.max() <= ord("~")):
            return
        raw = raw.reshape(-1, raw.shape[-1])
        bad = (raw < ord(" ")) | (raw > ord("~"))
        all_nul = raw.max(axis=1) == 0

        def explain(index: int) -> tuple[str, Location]:
            byte = raw[index][bad[index]][0]
            fault = "is all NUL" if all_nul[index] else f"holds the byte 0x{byte:02X}"
            message = f"{self.column.name} {fault}; the ICD expects printable text and spaces"
            return message, cell(rows, index // self.column.cells, self.column)

        self.unprintable.add(bad.any(axis=1) & ~all_nul, explain)
        self.empty.add(all_nul, explain)

    def finish(self) -> list[Finding]:
        return [*self.unprintable.findings(), *self.empty.findings()]


class Orbits(TableSubscriber):
    def __init__(self, table: Table, number: Column, counter: Column, view: View) -> None:
        super().__init__(table)
        self.columns = number, counter
        self.restart = view.settings["last_aerobraking_orbit"]
        self.tally = Tally(view, "TES-37")

    def feed(self, rows: Rows) -> None:
        number, counter = (integers(rows, each) for each in self.columns)
        if number is None or counter is None:
            return
        self.tally.view.tested("TES-37")
        # The two counts step at different instants, so either may be one ahead.
        before = (counter <= self.restart + 1) & (abs(number - counter) <= 1)
        after = (counter >= self.restart) & (abs(number - (counter - self.restart)) <= 1)

        def explain(row: int) -> tuple[str, Location]:
            expected = counter[row] - self.restart * (counter[row] > self.restart)
            message = f"ORBIT_NUMBER is {number[row]}; ORBIT_COUNTER_KEEPER {counter[row]} gives"
            return f"{message} {expected}", cell(rows, row, self.columns[0])

        self.tally.add(~(before | after), explain)

    def finish(self) -> Iterator[Finding]:
        return self.tally.findings()


def domains(table: Table) -> list[tuple[Column, int, int]]:
    return [
        (column, low, high)
        for column in table.columns
        for endings, low, high in _DOMAINS
        if column.name.upper().endswith(endings) and not column.repeats
    ]


def out_of_domain(rows: Rows, column: Column, low: int, high: int) -> NDArray[Any] | None:
    """The scaled values, NaN where they are in their domain or are fill; None if all are."""
    cells = rows.cells(column)
    if cells is None or cells.stored.dtype.kind not in "iuf":
        return None
    meaning = column.field.meaning
    factor = as_number(meaning.scale.text) if meaning.scale else 1
    if cells.stored.size and factor is not None and meaning.offset is None:
        ends = np.array([cells.stored.min(), cells.stored.max()], np.float64) * factor
        if ((ends >= low) & (ends <= high)).all():
            return None
    scaled = cells.scaled
    bad = (scaled < low - _ROUNDING) | (scaled > high + _ROUNDING)
    if not bad.any():
        return None
    bad &= cells.usable
    if cells.stored.dtype.kind != "f":
        limits = np.iinfo(cells.stored.dtype)
        bad &= (cells.stored != limits.min) & (cells.stored != limits.max)
    for constant in meaning.special.values():
        if (fill := as_number(constant.text)) is not None:
            bad &= ~np.isclose(scaled, float(fill), rtol=1e-7)
    return np.where(bad, scaled, np.nan) if bad.any() else None


class Geometry(TableSubscriber):
    """Only notes that a value is doubtful: how much that matters depends on the scan's OBS row."""

    def __init__(self, table: Table, view: View) -> None:
        super().__init__(table)
        self.view = view
        self.domains = domains(table)
        self.doubtful = False

    def feed(self, rows: Rows) -> None:
        if self.domains and not self.doubtful:
            self.view.tested("TES-38")
            self.doubtful = any(out_of_domain(rows, *each) is not None for each in self.domains)

    def finish(self) -> tuple[Finding, ...]:
        if self.doubtful:
            self.view.context.fact(DOUBTFUL_GEOMETRY_FACT, "GEO")
        return ()
