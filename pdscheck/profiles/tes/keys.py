"""The keys of one TES table: each once, within the label's bounds, and in whole scans."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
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

from .records import Integers
from .rows import cell, integers
from .tables import CLOCK, DETECTOR, DETECTORS, KEYS_FACT, leaves_rows_out, number_column

_CLOCK_KEYWORDS = ("label.SPACECRAFT_CLOCK_START_COUNT", "label.SPACECRAFT_CLOCK_STOP_COUNT")
_DETECTOR_BITS = np.array([0, *(1 << each for each in range(DETECTORS)), 0], np.uint8)
_LONGEST_SCAN = 2**16
"""Rows of one clock that are held back for the next chunk; a sound scan has at most 24."""


def scans_of(clocks: Integers) -> tuple[Integers, Integers]:
    """The first row of each run of equal clocks, and its length."""
    starts = np.append(True, clocks[1:] != clocks[:-1])[: len(clocks)].nonzero()[0]
    return starts, np.diff(starts, append=len(clocks))


def detectors_of(detectors: Integers, starts: Integers) -> Integers:
    """How many of the six occur in each scan."""
    bits = _DETECTOR_BITS.take(detectors, mode="clip")
    return np.bitwise_count(np.bitwise_or.reduceat(bits, starts)).astype(np.int64)


def place(table: Table, row: int, name: str = CLOCK) -> Location:
    column = table.column(name)
    offset = (table.offset or 0) + row * (table.stride or 0) + (column.offset if column else 0)
    return table.locate(field=name, record=int(row) + 1, offset=int(offset))


class Keys(TableSubscriber):
    def __init__(self, table: Table, clock: Column, view: View) -> None:
        super().__init__(table)
        self.view = view
        names = [DETECTOR, *(["TEMPORAL_INTEGRATION_SCAN_NUMBER"] if view.is_a("bol") else [])]
        self.columns = [clock, *filter(None, (number_column(table, each) for each in names))]
        self.counts_detectors = view.is_a("geo") and len(self.columns) > 1
        self.repeats = Tally(view, "TES-25")
        self.short = Tally(view, "TES-47")
        self.short_at_end = Tally(view, "TES-47", severity=Severity.WARNING, variant="end")
        self.pending = np.zeros((len(self.columns), 0), np.int64)
        self.done = 0
        self.first_clock = 0
        self.in_order = True

    def feed(self, rows: Rows) -> None:
        read = [each for column in self.columns if (each := integers(rows, column)) is not None]
        if len(read) < len(self.columns):
            return
        keys = np.concatenate([self.pending, np.stack(read)], axis=1)
        if not rows.first:
            self.first_clock = int(keys[0, 0])
        self.in_order &= bool((keys[0, 1:] >= keys[0, :-1]).all())
        tail = keys[0, -_LONGEST_SCAN:][::-1] != keys[0, -1]
        held = int(tail.argmax()) if tail.any() else len(tail)
        self._check(keys[:, :-held])
        self.pending = keys[:, -held:].copy()

    def _check(self, keys: Integers) -> None:
        if not keys.size:
            return
        self.view.tested("TES-25")
        if not precedes(keys[:, :-1], keys[:, 1:]).all():
            self._find_repeats(keys)
        if self.counts_detectors:
            self._count_detectors(keys)
        self.done += keys.shape[1]

    def _find_repeats(self, keys: Integers) -> None:
        order = np.lexsort(keys[::-1])
        repeated = np.zeros(len(order), bool)
        repeated[order[1:]] = (keys[:, order[1:]] == keys[:, order[:-1]]).all(axis=0)
        self.repeats.add(
            repeated,
            lambda row: (
                f"an earlier row has the same key ({', '.join(map(str, keys[:, row]))})",
                place(self.table, self.done + row),
            ),
        )

    def _count_detectors(self, keys: Integers) -> None:
        self.view.tested("TES-47")
        starts, lengths = scans_of(keys[0])
        present = detectors_of(keys[1], starts)
        first_rows = self.done + starts
        at_end = (first_rows == 0) | (first_rows + lengths == self.table.rows)
        at_end &= lengths < DETECTORS
        bad = (present != DETECTORS) | (lengths != DETECTORS)

        def explain(scan: int) -> tuple[str, Location]:
            message = (
                f"the scan at clock {keys[0, starts[scan]]} has {lengths[scan]} rows, for "
                f"{present[scan]} detectors; the ICD expects one for each of the {DETECTORS}"
            )
            return message, place(self.table, first_rows[scan])

        self.short.add(bad & ~at_end, explain)
        self.short_at_end.add(bad & at_end, explain)

    def finish(self) -> Iterator[Finding]:
        self._check(self.pending)
        for tally in (self.repeats, self.short, self.short_at_end):
            yield from tally.findings()
        if not self.done or self.done != self.table.rows or leaves_rows_out(self.table, self.view):
            return
        clocks = self.first_clock, int(self.pending[0, -1])
        stated = [as_number(self.view.value(each) or "") for each in _CLOCK_KEYWORDS]
        bounds = [own if said is None else said for said, own in zip(stated, clocks, strict=True)]
        name = (self.view.part("table") or "").upper()
        if not self.in_order:
            self.view.context.notes.add("TES tables that are out of clock order were not joined.")
            return
        self.view.context.fact(KEYS_FACT, name, detail=bounds)
        if None not in stated and self.view.applies("TES-29"):
            yield from self._loose_bounds(bounds, clocks)

    def _loose_bounds(self, bounds: list[float], clocks: tuple[int, int]) -> Iterator[Finding]:
        """Bounds that are too tight leave rows outside them, which is reported there."""
        self.view.tested("TES-29")
        for end, which in enumerate(("first", "last")):
            if (int(bounds[0]) < clocks[0], int(bounds[1]) > clocks[1])[end]:
                at = self.view.place(_CLOCK_KEYWORDS[end])
                message = f"{at.keyword} is {bounds[end]}; the {which} row has {clocks[end]}"
                yield self.view.finding(
                    "TES-29", message, at, found=bounds[end], expected=clocks[end]
                )


def precedes(left: Sequence[Any] | Integers, right: Sequence[Any] | Integers) -> NDArray[np.bool_]:
    """Compare keys as tuples, each part an array or a number."""
    less: NDArray[np.bool_] = left[-1] < right[-1]
    for index in range(len(left) - 2, -1, -1):
        less = (left[index] < right[index]) | ((left[index] == right[index]) & less)
    return less


class Bounded(TableSubscriber):
    def __init__(
        self, table: Table, keyword: str, bound: list[tuple[Column, float]], view: View
    ) -> None:
        super().__init__(table)
        self.keyword = keyword
        self.columns = [column for column, _ in bound]
        self.bound = [value for _, value in bound]
        self.tally = Tally(view, "TES-28", declared_at=view.place(f"block.{keyword}"))

    def feed(self, rows: Rows) -> None:
        keys = [cells.stored for column in self.columns if (cells := rows.cells(column))]
        if len(keys) < len(self.columns):
            return
        self.tally.view.tested("TES-28")
        is_start = self.keyword.startswith("START")
        self.tally.add(
            precedes(keys, self.bound) if is_start else precedes(self.bound, keys),
            lambda row: (
                f"the key ({', '.join(str(each[row]) for each in keys)}) is "
                f"{'before' if is_start else 'after'} "
                f"{self.keyword} ({', '.join(map(str, self.bound))})",
                cell(rows, row, self.columns[0]),
            ),
        )

    def finish(self) -> Iterator[Finding]:
        return self.tally.findings()
