"""Subscribers to the rows of one MARSIS table."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterable, Iterator
from functools import partial

import numpy as np
from numpy.typing import NDArray

from pdscheck.profiles.api import (
    Column,
    Finding,
    Kind,
    Location,
    Rows,
    Table,
    TableSubscriber,
    Tally,
    View,
    as_clock,
    as_time,
)

from .tables import CLOCK_BYTES, EPOCH, GEO_CLOCK, LATITUDE, LONGITUDE, TICKS, clock_text

Clocks = NDArray[np.int64]

_RANGED = (4, 6, LONGITUDE, LATITUDE, 15, 16)
_UNIT_VECTORS = (17, 18)
_VECTOR_BYTES = 24
_NOT_A_TIME = -(2**63)
_TIME_GRAMMARS = ("PDS3_TIME", "PDS3_DATE", "DATE")
_CHANNELS, _COUNTS = 2**6, 2**10


def clocks_in(records: NDArray[np.uint8], offset: int) -> Clocks:
    """In ticks."""
    padded = np.zeros((len(records), 8), np.uint8)
    padded[:, -CLOCK_BYTES:] = records[:, offset : offset + CLOCK_BYTES]
    return padded.view(">i8")[:, 0]


def place(rows: Rows, row: int, name: str, offset: int) -> Location:
    record = rows.first + row + 1
    return rows.table.locate(field=name, record=record, offset=rows.offset_of(row) + offset)


class ClockDigest(TableSubscriber):
    """Sums up a table's clock counts, so that two tables which agree need not be read again."""

    is_sparing = True

    def __init__(self, table: Table, offset: int, deliver: Callable[[str], None]) -> None:
        super().__init__(table)
        self.span = slice(offset, offset + CLOCK_BYTES)
        self.deliver = deliver
        self.digest = hashlib.sha256()
        self.has_clock = False

    def feed(self, rows: Rows) -> None:
        clocks = rows.records[:, self.span].tobytes()
        self.digest.update(clocks)
        self.has_clock = self.has_clock or any(clocks)

    def finish(self) -> Iterable[Finding]:
        self.deliver(self.digest.hexdigest() if self.has_clock else "")
        return ()


class ClockSpan(TableSubscriber):
    is_sparing = True

    def __init__(self, table: Table, offset: int, view: View) -> None:
        super().__init__(table)
        self.offset = offset
        self.view = view
        self.ends: dict[str, int] = {}
        self.seen = 0

    def feed(self, rows: Rows) -> None:
        self.seen += rows.count
        clocks = clocks_in(rows.records, self.offset)
        if len(clocks := clocks[clocks != 0]):
            self.ends.setdefault("START", int(clocks[0]))
            self.ends["STOP"] = int(clocks[-1])

    def finish(self) -> Iterator[Finding]:
        if self.seen != self.table.rows:
            self.ends.pop("STOP", None)
        for end, found in self.ends.items():
            keyword = f"SPACECRAFT_CLOCK_{end}_COUNT"
            stated = as_clock(self.view.value(f"label.{keyword}") or "")
            if stated is None:
                continue
            self.view.tested("MARSIS-44")
            gap = abs(stated.seconds * TICKS + stated.ticks - found) / TICKS
            if gap > self.view.settings["clock_slack"]:
                row = f"{'first' if end == 'START' else 'last'} row's {clock_text(found)}"
                message = f"{keyword} is {gap:,.1f} s from the {row}"
                at = self.view.place(f"label.{keyword}")
                yield self.view.finding("MARSIS-44", message, at, expected=clock_text(found))


class EchoCounter(TableSubscriber):
    """A row of zeros may be echo 0 or a lost one, so each lets a count skip by one more.

    Where the low bits do not name the channel, a count may also start again, or go on from the
    row before.
    """

    def __init__(self, table: Table, column: Column, view: View, *, names_channel: bool) -> None:
        super().__init__(table)
        self.column = column
        self.view = view
        self.names_channel = names_channel
        self.tally = Tally(view, "MARSIS-43")
        self.lost = 0
        self.last = np.tile([-1, 0], (_CHANNELS + 1, 1))
        """By channel, and then of any: the last count, and the rows lost up to it."""

    def feed(self, rows: Rows) -> None:
        records, offset = rows.records, self.column.offset
        high, low = records[:, offset : offset + 2].astype(np.int64).T
        words = low << 8 | high if self.column.field.type.little_endian else high << 8 | low
        filled = records.any(axis=1)
        lost = self.lost + np.cumsum(~filled)
        self.lost = int(lost[-1])
        kept = np.flatnonzero(filled)
        if not len(kept):
            return
        self.view.tested("MARSIS-43")
        counts, channels = np.divmod(words[kept], _CHANNELS)
        marks = np.column_stack([counts, lost[kept]])
        good, due = np.zeros(len(kept), bool), np.zeros(len(kept), np.int64)
        for channel in np.unique(channels):
            own = channels == channel
            good[own], due[own] = self._follow(channel, marks[own])
        if not self.names_channel:
            good |= self._follow(_CHANNELS, marks)[0] | (counts == 0)

        def explain(at: int) -> tuple[str, Location]:
            message = f"the echo counter is {counts[at]}; the ICD expects {due[at]}"
            return message, place(rows, int(kept[at]), self.column.name, offset)

        self.tally.add(~good, explain)

    def _follow(self, channel: int, marks: Clocks) -> tuple[NDArray[np.bool_], Clocks]:
        before = np.vstack([self.last[channel], marks[:-1]])
        self.last[channel] = marks[-1]
        due = (before[:, 0] + 1) % _COUNTS
        return (marks[:, 0] - due) % _COUNTS <= marks[:, 1] - before[:, 1], due

    def finish(self) -> Iterable[Finding]:
        return self.tally.findings()


class Geometry(TableSubscriber):
    def __init__(self, table: Table, view: View) -> None:
        super().__init__(table)
        self.view = view
        self.tallies: dict[str, Tally] = {}

    def feed(self, rows: Rows) -> None:
        columns = self.table.columns
        self._epochs(rows, columns[EPOCH])
        for column in (columns[rank] for rank in _RANGED):
            if column.field.type.kind is Kind.IEEE and (cells := rows.cells(column)):
                bad = np.isnan(cells.stored.reshape(rows.count, -1)[:, 0])
                self._count(rows, column, bad, lambda _: "is NaN")
        for column in (columns[rank] for rank in _UNIT_VECTORS):
            if (vectors := _vectors(rows, column)) is not None:
                with np.errstate(all="ignore"):
                    lengths = np.sqrt(np.einsum("ij,ij->i", vectors, vectors))
                    good = abs(lengths - 1) <= self.view.settings["unit_slack"]
                self._count(rows, column, ~good & (lengths != 0), partial(_too_long, lengths))

    def _epochs(self, rows: Rows, column: Column) -> None:
        cells = rows.cells(column)
        if not cells or column.field.type.kind is not Kind.TEXT or cells.raw.shape[1:] != (23,):
            return
        raw, times = cells.raw, cells.times
        tens = np.where(raw[:, 8] == ord("T"), raw[:, 15], raw[:, 17])
        unreadable = times == _NOT_A_TIME
        bad = unreadable | (tens < ord("0")) | (tens > ord("5"))
        if not bad.any():
            return
        for row in np.flatnonzero(~unreadable & (tens == ord("6"))):
            day = as_time(cells.text[row].partition(b"T")[0].decode())
            bad[row] = day not in map(as_time, self.view.settings["leap_days"])
        if column.field.type.grammar.name.startswith(_TIME_GRAMMARS):
            # The general rules judge a column that is declared to hold times.
            bad &= cells.usable

        def fault(row: int) -> str:
            text = bytes(raw[row]).decode("latin-1").strip()
            return f"is {text!a}; the ICD expects a real date and time, to the second or finer"

        self._count(rows, column, bad & raw.any(axis=1), fault)

    def _count(
        self, rows: Rows, column: Column, bad: NDArray[np.bool_], fault: Callable[[int], str]
    ) -> None:
        if not bad.any():
            return
        name, timed = column.name, clocks_in(rows.records, self.table.prefix_bytes + GEO_CLOCK) != 0
        self.tallies.setdefault(name, Tally(self.view, "MARSIS-49")).add(
            bad & timed, lambda at: (f"{name} {fault(at)}", place(rows, at, name, column.offset))
        )

    def finish(self) -> Iterable[Finding]:
        return [finding for tally in self.tallies.values() for finding in tally.findings()]


def _too_long(lengths: NDArray[np.float64], at: int) -> str:
    return f"has the length {lengths[at]:.6g}; the ICD expects 1"


def _vectors(rows: Rows, column: Column) -> NDArray[np.float64] | None:
    """Appendix D has each as one field of 24 bytes; format files usually give it three items."""
    if column.cells == 3:
        cells = rows.cells(column)
        if cells is None or cells.scaled.dtype.kind not in "iuf":
            return None
        return cells.scaled.reshape(rows.count, 3).astype(np.float64)
    raw = rows.records[:, column.offset : column.offset + _VECTOR_BYTES]
    if not column.field.size == raw.shape[1] == _VECTOR_BYTES:
        return None
    order = "<" if column.field.type.little_endian else ">"
    return np.ascontiguousarray(raw).view(f"{order}f8").astype(np.float64)
