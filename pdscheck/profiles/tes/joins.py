"""Hold one TES table against the OBS or RAD tables that cover the same clocks."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from pdscheck.profiles.api import Finding, Kind, Partners, Reader, Rows, Severity, Tally, View

from .keys import detectors_of, place, scans_of
from .merging import ROW, Batch, batches, joined, taken, windows, within
from .pairing import Pairing
from .records import NO_RECORD, frames_at, pointers_in, points_of
from .rows import domains, integers, out_of_domain
from .spectra import has_points, may_have_spare
from .tables import CLOCK, DETECTOR, DETECTORS, SPECTRA, is_q15, number_column, var_file

_TYPE, _LENGTH, _PACKET = "OBSERVATION_TYPE", "SCAN_LENGTH", "DATA_PACKET_TYPE"
_AVERAGED = "TEMPORAL_AVERAGE_COUNT"
_CALIBRATED = "CALIBRATED_RADIANCE"
_INTERNAL = [b"B", b"1", b"2"]
_SCAN_SECONDS = 4
"""Of a double scan, the longer kind."""
_MOST_AVERAGED = 4
_NO_SCAN: Batch = {
    CLOCK: np.array([-(2**62)]),
    ROW: np.array([0]),
    _AVERAGED: np.array([1]),
    **{name: np.array([b""]) for name in (_TYPE, _LENGTH, _PACKET)},
}


def _numbers(rows: Rows, name: str, default: int) -> Any:
    column = number_column(rows.table, name)
    values = integers(rows, column) if column else None
    return np.full(rows.count, default) if values is None else values


def _of_obs(rows: Rows) -> Batch:
    batch: Batch = {_AVERAGED: _numbers(rows, _AVERAGED, 1)}
    for name in (_TYPE, _LENGTH, _PACKET):
        column = rows.table.column(name)
        cells = rows.cells(column) if column and not column.repeats else None
        if cells and cells.raw.shape[-1] == 1 and column and column.field.type.kind is Kind.TEXT:
            batch[name] = cells.raw[:, 0].view("S1").copy()
        else:
            batch[name] = cells.stored.astype("S1") if cells else np.zeros(rows.count, "S1")
    return batch


class Join:
    def __init__(self, partners: Partners, view: View) -> None:
        self.table, *self.others = (product.tables[0] for product in partners.products)
        self.pairing = Pairing(*partners.detail)
        self.name = self.pairing.name
        self.view = view
        self.tallies: dict[tuple[str, ...], Tally] = {}

    def report(
        self,
        requirement: str,
        bad: Any,
        rows: Any,
        explain: Any,
        severity: Severity | None = None,
        column: str = CLOCK,
        variant: str = "",
    ) -> None:
        key = (requirement, severity or "", column, variant)
        if key not in self.tallies:
            self.tallies[key] = Tally(self.view, requirement, severity=severity, variant=variant)
        self.tallies[key].add(bad, lambda at: (explain(at), place(self.table, rows[at], column)))

    def findings(self) -> Iterator[Finding]:
        for tally in self.tallies.values():
            yield from tally.findings()


class WithSpectra(Join):
    def run(self) -> Iterator[Finding]:
        def of_rad(rows: Rows) -> Batch:
            column = number_column(rows.table, _CALIBRATED)
            cells = rows.cells(column) if column else None
            present = pointers_in(cells) != NO_RECORD if cells else np.ones(rows.count, bool)
            return {DETECTOR: _numbers(rows, DETECTOR, 0), _CALIBRATED: present}

        sources = [batches(each, of_rad) for each in (self.table, *self.others)]
        for own, *others in windows(sources):
            self._check(own, joined(others))
        return self.findings()

    def _check(self, own: Batch, rad: Batch) -> None:
        keys, rad_keys = (each[CLOCK] << 8 | each[DETECTOR] & 0xFF for each in (own, rad))
        bad = within(own[CLOCK], self.pairing.other_spans) & ~np.isin(
            keys, rad_keys[rad[_CALIBRATED]]
        )
        self.report(
            "TES-50",
            bad,
            own[ROW],
            lambda at: (
                f"RAD has no calibrated spectrum of clock {own[CLOCK][at]}, "
                f"detector {own[DETECTOR][at]}"
            ),
            variant="spectrum",
        )


class WithScans(Join):
    def run(self) -> Iterator[Finding]:
        self.var_path = var_file(self.table)
        self.domains = domains(self.table) if self.pairing.has_doubtful_geometry else []
        self.last_row = 0
        sources = [batches(self.table, self._of_own), *(batches(t, _of_obs) for t in self.others)]
        previous = _NO_SCAN
        # A table that stands alone need not be in clock order.
        for own, *others in windows(sources) if self.others else zip(sources[0], strict=True):
            scans = joined([previous, *others])
            scans = taken(scans, np.argsort(scans[CLOCK], kind="stable"))
            self._check_rows(own, scans)
            if self.name in ("BOL", "GEO"):
                self._check_scans(own, scans)
            previous = taken(scans, slice(-1, None))
        return self.findings()

    def _of_own(self, rows: Rows) -> Batch:
        batch: Batch = {DETECTOR: _numbers(rows, DETECTOR, 0)}
        for column, low, high in self.domains:
            values = out_of_domain(rows, column, low, high)
            batch[column.name] = np.full(rows.count, np.nan, "f4") if values is None else values
        columns = (number_column(rows.table, name) for name in SPECTRA)
        read = {each.name.upper(): rows.cells(each) for each in columns if each and is_q15(each)}
        pointers = {name: pointers_in(cells) for name, cells in read.items() if cells}
        if pointers and self.var_path:
            with Reader(self.var_path) as reader:
                for name in pointers:
                    frames = frames_at(reader, pointers[name])
                    batch[name] = np.where(frames.whole, points_of(frames.sizes), -1)
                    batch[f"spare {name}"] = may_have_spare(name, pointers)
        return batch

    def _check_rows(self, own: Batch, scans: Batch) -> None:
        """Each row against its scan's OBS row."""
        if not self.domains and own.keys().isdisjoint(SPECTRA):
            # All that is left is judged once for each scan.
            own = taken(own, scans_of(own[CLOCK])[0])
        clocks, rows = own[CLOCK], own[ROW]
        scan = taken(scans, np.searchsorted(scans[CLOCK], clocks, "right") - 1)
        known = scan[CLOCK] == clocks
        kind = np.where(known, scan[_TYPE], b"")
        opens = np.append(True, clocks[1:] != clocks[:-1])[: len(clocks)]

        def report(requirement: str, bad: Any, fault: Any, **more: Any) -> None:
            explain = lambda at: f"the scan at clock {clocks[at]} {fault(at)}"  # noqa: E731
            self.report(requirement, bad & opens, rows, explain, **more)

        lost = ~known & within(clocks, self.pairing.other_spans)
        if self.name == "BOL":
            lost &= clocks - scan[CLOCK] > (scan[_AVERAGED] - 1) * _SCAN_SECONDS
        report("TES-45", lost, lambda _: "has no OBS row")

        def of_type(at: int) -> str:
            return f"is of OBSERVATION_TYPE {kind[at].decode()}, which has no {self.name} rows"

        if self.name in ("GEO", "SRF"):
            report("TES-48", np.isin(kind, _INTERNAL), of_type)
        if self.name == "GEO":
            report("TES-50", kind == b"S", of_type, variant="space")
        if self.name == "TLM":
            short = known & (scan[_PACKET] == b"S")
            report("TES-50", short, lambda _: "came in short packets, which carry no TLM row")
        for column, low, high in self.domains:
            self._check_domain(own, column.name, f"{low} to {high}", np.isin(kind, [b"D", b"N"]))
        for name in own.keys() & SPECTRA.keys():
            self._check_points(own, name, np.where(known, scan[_LENGTH], b""))

    def _check_domain(self, own: Batch, name: str, domain: str, of_planet: Any) -> None:
        values = own[name]
        for severity, chosen in ((None, of_planet), (Severity.WARNING, ~of_planet)):
            explain = lambda at: f"{name} is {values[at]:.6g}; the ICD expects {domain}"  # noqa: E731
            self.report("TES-38", ~np.isnan(values) & chosen, own[ROW], explain, severity, name)

    def _check_points(self, own: Batch, name: str, lengths: Any) -> None:
        """A length that suits no scan at all is reported with the table itself."""
        requirement, single = SPECTRA[name]
        points, spare = own[name], own[f"spare {name}"]
        too_long = (lengths == b"1") & has_points(points, 2 * single, spare)
        self.report(
            requirement,
            too_long | ((lengths == b"2") & has_points(points, single, spare)),
            own[ROW],
            lambda at: (
                f"the {name} record has {points[at]} points; "
                f"SCAN_LENGTH {int(lengths[at])} gives {single * int(lengths[at])}"
            ),
            column=name,
        )

    def _check_scans(self, own: Batch, with_previous: Batch) -> None:
        """Each OBS row within this table's span against the rows that it has here."""
        previous, scans = taken(with_previous, slice(-1)), taken(with_previous, slice(1, None))
        clocks = scans[CLOCK]
        first = np.searchsorted(own[CLOCK], clocks)
        count = np.searchsorted(own[CLOCK], clocks, "right") - first
        near = np.append(own[ROW], own[ROW][-1] if len(own[ROW]) else self.last_row)
        rows, self.last_row = near[first], int(near[-1])
        ours = within(clocks, [self.pairing.span]) & ~within(clocks, self.pairing.sibling_spans)
        if self.name == "GEO":
            in_set = (previous[_AVERAGED] > 1) & (clocks - previous[CLOCK] <= _SCAN_SECONDS)
            self.report(
                "TES-50",
                ours & (count == 0) & np.isin(scans[_TYPE], [b"D", b"N", b"L"]) & ~in_set,
                rows,
                lambda at: (
                    f"the scan at clock {clocks[at]} is of OBSERVATION_TYPE "
                    f"{scans[_TYPE].item(at).decode()}, but has no GEO rows"
                ),
                variant="absent",
            )
            return
        starts, _ = scans_of(own[CLOCK])
        per_scan = np.append(detectors_of(own[DETECTOR], starts) if len(starts) else [], 0)
        present = np.where(count > 0, per_scan[np.searchsorted(starts, first)], 0).astype(int)
        most = np.where(scans[_AVERAGED] > 1, _MOST_AVERAGED, 1) * DETECTORS
        bad = ours & ((present != DETECTORS) | (count % DETECTORS != 0) | (count > most))
        at_end = (
            (rows == 0) | (rows + count == self.table.rows) | np.isin(clocks, self.pairing.span)
        )
        at_end &= (count < most) & ((count > 0) | np.isin(clocks, self.pairing.span))
        for severity, chosen in ((None, ~at_end), (Severity.WARNING, at_end)):
            self.report(
                "TES-46",
                bad & chosen,
                rows,
                lambda at: (
                    f"the scan at clock {clocks[at]} has {count[at]} BOL rows, for "
                    f"{present[at]} detectors; the ICD expects one for each of the {DETECTORS}"
                ),
                severity,
            )
