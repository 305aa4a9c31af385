"""Compare the clock counts of a FRM table and a GEO table, a chunk of each at a time."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from functools import partial

from pdscheck.profiles.api import Finding, Location, Severity, Table, Tally, View, iter_rows

from .rows import Clocks, clocks_in
from .tables import TICKS, clock_text

_NAMES = ("SCET_FRAME", "SCET_GEO")


def _clocks(table: Table, offset: int) -> Iterator[Clocks]:
    return (clocks_in(rows.records, offset) for rows in iter_rows(table) if rows.count)


def _abreast(ours: Iterator[Clocks], theirs: Iterator[Clocks]) -> Iterator[tuple[Clocks, Clocks]]:
    """Pieces of equal length, until either ends."""
    left, right = next(ours, None), next(theirs, None)
    while left is not None and right is not None:
        count = min(len(left), len(right))
        yield left[:count], right[:count]
        left = left[count:] if len(left) > count else next(ours, None)
        right = right[count:] if len(right) > count else next(theirs, None)


def clock_faults(
    tables: Sequence[Table],
    offsets: Sequence[int],
    own: int,
    view: View,
    severity: Severity | None,
) -> Iterator[Finding]:
    """The finding is placed in the table of rank `own`."""
    table, other = tables[own], 1 - own
    partner = f"{_NAMES[other]} in {os.path.basename(tables[other].path)}"

    def explain(first: int, ours: Clocks, theirs: Clocks, at: int) -> tuple[str, Location]:
        gap = abs(ours[at] - theirs[at]) / TICKS
        offset = (table.offset or 0) + (first + at) * (table.stride or 0) + offsets[own]
        return (
            f"{_NAMES[own]} is {clock_text(ours[at])}, {gap:,.1f} s from {partner}",
            table.locate(field=_NAMES[own], record=first + at + 1, offset=offset),
        )

    tally, first = Tally(view, "MARSIS-47", severity=severity), 0
    for ours, theirs in _abreast(*(_clocks(tables[each], offsets[each]) for each in (own, other))):
        apart = abs(ours - theirs) > view.settings["pair_slack"] * TICKS
        tally.add(apart & (ours != 0) & (theirs != 0), partial(explain, first, ours, theirs))
        first += len(ours)
    yield from tally.findings()
