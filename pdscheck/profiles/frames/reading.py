"""Check a file of framed records as the scanner feeds it, and pass the sound ones on."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from pdscheck.data.frames import Cut, Damage, Framer, Run
from pdscheck.data.subscribers import ByteSubscriber
from pdscheck.model import Finding, Location, Severity
from pdscheck.profiles.frames import codes
from pdscheck.profiles.frames.counters import Follower
from pdscheck.profiles.frames.faults import Faults, Locate, first_values
from pdscheck.profiles.frames.records import Decoder, Records
from pdscheck.profiles.frames.spec import RecordKind
from pdscheck.profiles.values import listed
from pdscheck.profiles.view import View

if TYPE_CHECKING:
    from pdscheck.profiles.entries.frames import FramesEntry

# Where bytes were dropped, there is no telling how many records went with them.
_UNKNOWN_LOSS = 2**24


class FrameReader(ByteSubscriber):
    def __init__(self, entry: FramesEntry, view: View, path: str, span: range) -> None:
        super().__init__(path, span.start, span.stop)
        self.entry = entry
        self.faults = Faults(view, entry.withdrawn, entry.severity)
        self._framer = Framer([kind.shape for kind in entry.kinds], entry.checksum, span.start)
        self._decoders: list[tuple[str, Decoder]] = []
        self._followers = [[Follower(c, self.faults) for c in k.counters] for k in entry.kinds]
        self._lost = [0] * len(entry.kinds)
        self._fitting_given = self._fitting_other = self._fitting_neither = 0
        self._first_fitting_other = Location()

    def decode(self, kind: str, decoder: Decoder) -> None:
        """Have the sound records of the kind with that name fed to a decoder."""
        self._decoders.append((kind, decoder))

    def judge(self, code: str, block: str, rows: NDArray[Any], locate: Locate) -> None:
        """Test the fields that the entry lists for a block, given a matrix of such blocks."""
        if len(rows) and block in self.entry.blocks:
            for field in self.entry.blocks[block].fields:
                self.faults.judge(code, f"{block} block", field, rows, locate)

    def feed(self, offset: int, data: memoryview) -> None:
        self._take(self._framer.feed(data))

    def finish(self) -> Iterable[Finding]:
        self._take(self._framer.close())
        for name, decoder in self._decoders:
            kinds = zip(self.entry.kinds, self._lost, strict=True)
            decoder.close(max(lost for kind, lost in kinds if kind.name == name))
        self._name_other_checksum()
        return self.faults.findings()

    def _take(self, cut: Cut) -> None:
        if not (cut.runs or cut.damages):
            return
        self.faults.tested(codes.LENGTH.code, self.entry.id)
        self.faults.tested(codes.MARKER.code, self.entry.ids["marker"])
        for damage in cut.damages:
            self._report(damage)
        places = np.array([each.offset for each in cut.damages], np.int64)
        losses = np.cumsum([0, *(each.records or _UNKNOWN_LOSS for each in cut.damages)])
        for index, kind in enumerate(self.entry.kinds):
            if runs := [each for each in cut.runs if each.shape == index]:
                records = self._gathered(runs, kind.shape.size)
                sound = self._screened(kind, records)
                damaged_before = losses[np.searchsorted(places, records.offsets)]
                records.lost[:] = self._lost[index] + np.cumsum(~sound) + damaged_before
                self._lost[index] += int((~sound).sum())
                if sound.any():
                    self._pass_on(index, records.where(sound))
            self._lost[index] += int(losses[-1])

    def _gathered(self, runs: list[Run], size: int) -> Records:
        joined = runs[0].data if len(runs) == 1 else b"".join(each.data for each in runs)
        data = np.frombuffer(joined, np.uint8).reshape(-1, size)
        counts = np.array([len(each.data) // size for each in runs])
        ranks = np.arange(len(data)) - np.repeat(np.cumsum(counts) - counts, counts)
        numbers = np.repeat([each.number for each in runs], counts) + ranks
        offsets = np.repeat([each.offset for each in runs], counts) + ranks * size
        return Records(self.path, data, numbers, offsets, np.zeros_like(numbers))

    def _screened(self, kind: RecordKind, records: Records) -> NDArray[Any]:
        """Test checksums and fields, and give the records whose content can be trusted."""
        flagged = self.faults.holds(kind.flagged_where, records.data)
        sound = self._adding_up(kind, records, flagged)
        if sound.any():
            rows, whole = np.flatnonzero(sound), records.where(sound)
            for field in kind.fields:
                code = codes.FIELD.code
                failing = self.faults.judge(code, kind.title, field, whole.data, whole.place)
                if field.discards:
                    sound[rows[failing]] = False
        sound[flagged] = False
        return sound

    def _adding_up(self, kind: RecordKind, records: Records, flagged: NDArray[Any]) -> NDArray[Any]:
        shape, given, checksum = kind.shape, self.entry.checksum, self._framer.checksum
        if given is None or checksum is None or not shape.covered:
            return np.ones(len(records), bool)
        self.faults.tested(codes.CHECKSUM.code, kind.checksum_id)
        covered = records.data[:, shape.covered.start : shape.covered.stop]
        field = records.data[:, shape.checksum_at : shape.checksum_at + checksum.size]
        stored, computed = checksum.stored_in(field), checksum.of_rows(covered)
        good: NDArray[Any] = stored == computed
        if checksum != given:
            as_given = given.stored_in(field) == given.of_rows(covered)
            self._count_fits(records, good & ~as_given, as_given & ~good, ~good & ~as_given)
            good |= as_given

        def explain(row: int) -> tuple[str, Location]:
            message = (
                f"a {kind.title} has the checksum {checksum.hex(stored[row])}, "
                f"but its bytes give {checksum.hex(computed[row])}"
            )
            return message + ("; it is flagged as damaged" * int(flagged[row])), records.place(row)

        causes = ("", ~flagged, None), ("flagged", flagged, Severity.WARNING)
        for variant, chosen, severity in causes:
            if (bad := chosen & ~good).any():
                code, row = codes.CHECKSUM.code, bad.argmax()
                tally = self.faults.tally(
                    code, kind.checksum_id, variant, of=kind, severity=severity
                )
                first_values(tally, checksum.hex(stored[row]), checksum.hex(computed[row]))
                tally.add(bad, explain)
        return good

    def _count_fits(
        self, records: Records, other: NDArray[Any], given: NDArray[Any], neither: NDArray[Any]
    ) -> None:
        if other.any():
            first = records.place(int(other.argmax()))
            earlier = self._first_fitting_other if self._fitting_other else first
            self._first_fitting_other = min(first, earlier, key=lambda at: at.offset or 0)
        self._fitting_other += int(other.sum())
        self._fitting_given += int(given.sum())
        self._fitting_neither += int(neither.sum())

    def _name_other_checksum(self) -> None:
        given, other, count = self.entry.checksum, self._framer.checksum, self._fitting_other
        if given is None or not count:
            return
        fit = "1 record fits" if count == 1 else f"{count} records fit"
        variant, severity = "other", None
        if self._fitting_given:
            variant = "mixed"
            message = f"{fit} {other}, and only {self._fitting_given} the expected {given}"
        else:
            fit = fit if self._fitting_neither else "every record fits"
            message = f"{fit} {other}, and none the expected {given}"
            if other in given.variants():
                variant, severity = "variant", self.entry.variant_severity
        requirement = self.entry.ids["checksum"]
        tally = self.faults.tally(codes.CHECKSUM.code, requirement, variant, severity=severity)
        tally.note(message, self._first_fitting_other)

    def _pass_on(self, index: int, records: Records) -> None:
        for follower in self._followers[index]:
            follower.feed(records)
        for name, decoder in self._decoders:
            if name == self.entry.kinds[index].name:
                decoder.feed(records)

    def _report(self, damage: Damage) -> None:
        entry, head = self.entry, damage.head.hex().upper()
        at = Location(self.path, record=damage.number, offset=damage.offset)
        kind = None if damage.shape is None else entry.kinds[damage.shape]
        if not damage.records:
            variant, message = _of_length(damage, kind)
            tally = self.faults.tally(codes.LENGTH.code, entry.id, variant)
            first_values(tally, damage.size, kind.shape.size if kind else 0)
            tally.note(message, at)
            if variant == "stray":
                self.faults.also_breaks(entry.id, variant, entry.ids["marker"])
            return
        markers = listed(dict.fromkeys(each.shape.marker.hex().upper() for each in entry.kinds))
        if kind:
            message = (
                f"a record of {damage.size} bytes has the marker {head} "
                f"of a {kind.title}, which has {kind.shape.size}"
            )
        else:
            message = f"a record begins with {head}; the ICD expects {markers}"
        if damage.records > 1:
            message += f"; the {damage.records - 1} after it have no marker either"
        tally = self.faults.tally(codes.MARKER.code, entry.ids["marker"])
        first_values(tally, head, None if kind else markers)
        tally.note(message, at)
        tally.count += damage.records - 1


def _of_length(damage: Damage, kind: RecordKind | None) -> tuple[str, str]:
    size = damage.size
    if kind is None:
        stray = "1 byte belongs" if size == 1 else f"{size} bytes belong"
        if damage.at_end:
            return "trailing", f"the last {stray} to no whole record with a marker"
        return "stray", f"{stray} to no record with a marker; the next record follows them"
    if damage.at_end and size < kind.shape.size:
        return "cut", f"the file ends after {size} of the {kind.shape.size} bytes of a {kind.title}"
    found = f"a {kind.title} has {size} bytes, not {kind.shape.size}"
    if size < kind.shape.size:
        return "short", f"{found}: some were dropped"
    return "long", f"{found}: some were added, or the next record has lost its start"
