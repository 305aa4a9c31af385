"""Follow a table's pointers into its .VAR file."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pdscheck.profiles.api import (
    Column,
    Finding,
    Location,
    Reader,
    Rows,
    Scope,
    Severity,
    Table,
    TableSubscriber,
    Tally,
    View,
    listing,
)

from .records import FRAME, NO_RECORD, WORD, Frames, Integers, frames_at, pointers_in, points_of
from .rows import cell
from .tables import SPECTRA, is_q15, leaves_rows_out, var_name


def may_have_spare(name: str, pointers: Mapping[str, Integers]) -> NDArray[np.bool_]:
    """An archived raw spectrum with no calibrated one is two bytes longer than the others."""
    calibrated = pointers.get("CALIBRATED_RADIANCE")
    if name != "RAW_RADIANCE" or calibrated is None:
        return np.zeros(len(pointers[name]), bool)
    return calibrated == NO_RECORD  # type: ignore[no-any-return]


def has_points(points: Integers, wanted: int, spare: NDArray[np.bool_]) -> NDArray[np.bool_]:
    return (points == wanted) | (spare & (points == wanted + 1))  # type: ignore[no-any-return]


class LostFile(TableSubscriber):
    """Counts the pointers of a table whose .VAR file is absent."""

    def __init__(self, table: Table, columns: list[Column], view: View) -> None:
        super().__init__(table)
        self.columns = columns
        self.view = view
        self.pointers = 0

    def feed(self, rows: Rows) -> None:
        for column in self.columns:
            if cells := rows.cells(column):
                self.view.tested("TES-04")
                self.pointers += int((pointers_in(cells) != NO_RECORD).sum())

    def _is_alone(self) -> bool:
        """A table that was fetched on its own is not a delivery that has lost a file."""
        scope, names = self.view.context.scope, listing(os.path.dirname(self.path))
        tables = sum(name.endswith((".dat", ".tab", ".var")) for name in names)
        return scope is Scope.LABEL or (scope is Scope.FOLDER and tables == 1)

    def finish(self) -> Iterator[Finding]:
        if self.pointers:
            name, alone = var_name(self.table), self._is_alone()
            yield self.view.finding(
                "TES-04",
                f"{name} is not beside the table, so {self.pointers:,} pointers lead nowhere",
                Location(self.path),
                severity=Severity.WARNING if alone else None,
                expected=name,
            )


class Pointers(TableSubscriber):
    def __init__(self, table: Table, columns: list[Column], path: str, view: View) -> None:
        super().__init__(table)
        self.columns = {column.name.upper(): column for column in columns}
        self.var_path = path
        self.var_name = os.path.basename(path)
        self.var_size = 0
        self.view = view
        self.astray = Tally(view, "TES-40", variant="outside")
        self.broken = Tally(view, "TES-41", variant="frame")
        self.lengths = {
            name: Tally(view, SPECTRA[name].requirement, variant="points")
            for name in self.columns.keys() & SPECTRA.keys()
        }
        self.cover = _Cover()
        self.rows_seen = 0

    def feed(self, rows: Rows) -> None:
        read = {name: rows.cells(column) for name, column in self.columns.items()}
        pointers = {name: pointers_in(cells) for name, cells in read.items() if cells}
        if not pointers:
            return
        with Reader(self.var_path) as reader:
            self.var_size = reader.size
            both = frames_at(reader, np.concatenate(list(pointers.values())))
        self.view.tested("TES-40", "TES-41")
        if len(pointers) == len(read):
            self.rows_seen += rows.count
        extents = []
        for index, name in enumerate(pointers):
            frames = Frames(*(each[index * rows.count :][: rows.count] for each in both))
            spare = may_have_spare(name, pointers)
            whole = self._check_frames(rows, self.columns[name], pointers[name], frames)
            if name in self.lengths and is_q15(self.columns[name]) and whole.any():
                self._check_lengths(rows, name, points_of(frames.sizes), whole, spare)
            starts = pointers[name][whole]
            extents.append(np.stack([starts, starts + frames.sizes[whole] + FRAME, spare[whole]]))
        self.cover.add(np.concatenate(extents, axis=1))

    def _check_frames(
        self, rows: Rows, column: Column, pointers: Integers, frames: Frames
    ) -> NDArray[np.bool_]:
        inside = (pointers >= 0) & (pointers < self.var_size)
        whole = frames.whole
        if is_q15(column):
            whole &= (frames.sizes >= WORD) & (frames.sizes % WORD == 0)

        def outside(row: int) -> tuple[str, Location]:
            message = f"{column.name} is {pointers[row]}, outside the {self.var_size:,} bytes of"
            return f"{message} {self.var_name}", cell(rows, row, column)

        def unframed(row: int) -> tuple[str, Location]:
            size, closing = frames.sizes[row], frames.closing[row]
            if closing < 0:
                fault = "runs past the end of the file"
            elif closing != size:
                fault = f"opens with the size {size} but closes with {closing}"
            else:
                fault = f"has {size} bytes, which are no exponent and mantissas"
            message = f"{column.name} points to offset {pointers[row]} of {self.var_name}"
            return f"{message}, where the record {fault}", cell(rows, row, column)

        self.astray.add(~inside & (pointers != NO_RECORD), outside)
        self.broken.add(inside & ~whole, unframed)
        return whole

    def _check_lengths(
        self, rows: Rows, name: str, points: Integers, whole: Any, spare: Any
    ) -> None:
        requirement, single = SPECTRA[name]
        self.view.tested(requirement)
        legal = has_points(points, single, spare) | has_points(points, 2 * single, spare)
        self.lengths[name].add(
            whole & ~legal,
            lambda row: (
                f"the {name} record has {points[row]} points; "
                f"the ICD expects {single} or {2 * single}",
                cell(rows, row, self.columns[name]),
            ),
        )

    def finish(self) -> Iterator[Finding]:
        yield from self.astray.findings()
        # The bytes cannot tell a damaged record from a pointer into the middle of a sound one.
        for finding in self.broken.findings():
            yield replace(finding, requirements=("TES-40", "TES-41"))
        has_all = self.rows_seen == self.table.rows and not leaves_rows_out(self.table, self.view)
        is_framed = not (self.astray.count or self.broken.count)
        uncovered = list(self._check_cover()) if has_all and is_framed else []
        # Within an even spectrum, equal values look like the sizes around a shorter record.
        doubted = ("TES-40",) if uncovered else ()
        for _, tally in sorted(self.lengths.items()):
            for finding in tally.findings():
                yield replace(finding, requirements=(*doubted, *finding.requirements))
        yield from uncovered

    def _check_cover(self) -> Iterator[Finding]:
        with Reader(self.var_path) as reader:
            size = reader.size
        self.view.tested("TES-42")
        if self.cover.shared:
            message = f"a record of {self.var_name} shares its bytes with that of another pointer"
            at = Location(self.var_path, offset=self.cover.first_shared)
            yield self.view.finding(
                "TES-42", message, at, variant="shared", count=self.cover.shared
            )
        gaps = Tally(self.view, "TES-42", variant="unused")
        starts, stops, unused = self.cover.gaps(size)
        gaps.add(
            unused,
            lambda gap: (
                f"no pointer leads to the {stops[gap] - starts[gap]:,} bytes of {self.var_name} "
                f"from offset {starts[gap]:,}",
                Location(self.var_path, offset=int(starts[gap])),
            ),
        )
        yield from gaps.findings()


class _Cover:
    """The bytes that records take, as rows of start, stop and whether a spare word may follow.

    Records that touch are merged, so that a sound file needs only a few runs.
    """

    def __init__(self) -> None:
        self.runs = np.zeros((3, 0), np.int64)
        self.shared = 0
        self.first_shared: int | None = None

    def add(self, extents: Integers) -> None:
        runs = np.concatenate([self.runs, extents], axis=1)
        if not runs.size:
            return
        starts, stops, spare = runs[:, np.argsort(runs[0], kind="stable")]
        reach = np.maximum.accumulate(stops)
        distance = starts[1:] - reach[:-1]
        if (overlaps := distance < 0).any():
            self.first_shared = self.first_shared if self.shared else int(starts[1:][overlaps][0])
            self.shared += int(overlaps.sum())
        apart = (distance > 0) & ~((distance == WORD) & (spare[:-1] == 1))
        first, last = np.append(True, apart), np.append(apart, True)
        self.runs = np.stack([starts[first], reach[last], spare[last]])

    def gaps(self, size: int) -> tuple[Integers, Integers, NDArray[np.bool_]]:
        starts, stops = np.append(0, self.runs[1]), np.append(self.runs[0], size)
        spare = (np.append(0, self.runs[2]) == 1) & (stops - starts == WORD)
        return starts, stops, (stops > starts) & ~spare
