"""Cut a stream of bytes into records that begin with a marker, and find the step again.

Each decision looks a fixed distance ahead, so that none depends on how the stream is fed.
Records count from 1; a damaged stretch counts as the records that would fill it.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from pdscheck.data.checksums import Checksum

_SAMPLE_RECORDS = 16
_MARKER_BYTES_TO_GUESS = 4


class Shape(NamedTuple):
    """One layout of a record. Several may have the same marker."""

    marker: bytes
    size: int
    covered: range = range(0)
    """The bytes that the checksum is worked out from; none if it has no checksum."""
    checksum_at: int = 0


class Run(NamedTuple):
    """Whole records of one shape, one after another. Their checksums are still to be tested."""

    shape: int
    number: int
    offset: int
    data: bytes | memoryview


class Damage(NamedTuple):
    """Bytes that are no whole record with a marker."""

    number: int
    offset: int
    size: int
    records: int
    """How many records would fill it; 0 if no whole number of them does."""
    head: bytes
    shape: int | None
    """The shape whose marker it begins with."""
    at_end: bool


@dataclass
class Cut:
    runs: list[Run] = field(default_factory=list)
    damages: list[Damage] = field(default_factory=list)


def looks_framed(head: bytes, size: int, shapes: Sequence[Shape]) -> bool:
    """Whether a stream of that size holds such records, even if its first one is damaged.

    `head` is its start, for the length of three of the longest records.
    """
    markers = tuple(each.marker for each in shapes)
    if head.startswith(markers):
        return True
    for marker, record_size, *_ in shapes:
        flipped = int.from_bytes(head[: len(marker)]) ^ int.from_bytes(marker)
        if len(marker) >= _MARKER_BYTES_TO_GUESS and flipped.bit_count() == 1:
            return True
        for match in re.finditer(re.escape(marker), head):
            end = match.start() + record_size
            if end == size or head.startswith(markers, end):
                return True
    return False


class Framer:
    """The first shape is the usual one, by which damaged stretches are measured."""

    def __init__(self, shapes: Sequence[Shape], checksum: Checksum | None, start: int = 0) -> None:
        self.shapes = shapes
        self.checksum = checksum
        """The one given, or another that the first records were found to have."""
        self._markers = tuple(dict.fromkeys(each.marker for each in shapes))
        self._any_marker = re.compile(b"|".join(map(re.escape, self._markers)))
        sizes = [each.size for each in shapes]
        # No record can hide inside one of these, so the next marker is proof enough.
        self._plain = [i for i, size in enumerate(sizes) if size == min(sizes)]
        self._lookahead = 2 * (max(sizes) + max(map(len, self._markers)))
        self._sample_bytes = _SAMPLE_RECORDS * max(sizes)
        self._data = b""
        self._base = start
        self._ended = False
        self._number = 1
        self._lost: tuple[int, bytes] | None = None
        """While the step is lost: since which offset, and the bytes there."""

    def feed(self, data: bytes | memoryview) -> Cut:
        self._data += data
        return self._cut(len(self._data) - self._lookahead)

    def close(self) -> Cut:
        self._ended = True
        cut = self._cut(len(self._data))
        if self._lost:
            self._regain(self._base, cut, at_end=True)
        return cut

    def _cut(self, limit: int) -> Cut:
        cut, at = Cut(), 0
        if self._sample_bytes:
            if len(self._data) < self._sample_bytes and not self._ended:
                return cut
            self._choose_checksum(self._data[: self._sample_bytes])
            self._sample_bytes = 0
        while at < limit:
            at = self._search(at, limit, cut) if self._lost else self._step(at, limit, cut)
        self._data, self._base = self._data[at:], self._base + at
        return cut

    def _step(self, start: int, limit: int, cut: Cut) -> int:
        data, markers, at = self._data, self._markers, start
        for index in self._plain:
            marker, size = self.shapes[index][:2]
            while (
                at < limit and data.startswith(marker, at) and data.startswith(markers, at + size)
            ):
                at += size
            if at > start:
                break
        else:
            found = self._whole_at(start)
            if found is None:
                self._lost = self._base + start, data[start : start + self._lookahead]
                return start + 1
            index, at = found, start + self.shapes[found].size
        self._emit(cut, index, self._base + start, memoryview(data)[start:at])
        return at

    def _emit(self, cut: Cut, index: int, offset: int, data: bytes | memoryview) -> None:
        cut.runs.append(Run(index, self._number, offset, data))
        self._number += len(data) // self.shapes[index].size

    def _whole_at(self, at: int) -> int | None:
        """The shape of the record there, if what follows it or its checksum vouches for it."""
        evidence = [
            (self._is_followed(at + shape.size), self._adds_up(shape, at), -index)
            for index, shape in self._shapes_at(at)
        ]
        for followed, adds_up, rank in sorted(evidence, reverse=True):
            shape = self.shapes[-rank]
            unproven = at + (shape.covered.stop if adds_up else 1)
            plausible = followed or adds_up or not shape.covered
            if plausible and self._find(unproven, at + shape.size) is None:
                return -rank
        return None

    def _shapes_at(self, at: int) -> Iterator[tuple[int, Shape]]:
        for index, shape in enumerate(self.shapes):
            if self._data.startswith(shape.marker, at) and at + shape.size <= len(self._data):
                yield index, shape

    def _is_followed(self, end: int) -> bool:
        return (self._ended and end == len(self._data)) or self._data.startswith(self._markers, end)

    def _adds_up(self, shape: Shape, at: int, checksum: Checksum | None = None) -> bool:
        checksum = checksum or self.checksum
        if checksum is None or not shape.covered or len(shape.covered) % checksum.word:
            return False
        stored = self._data[at + shape.checksum_at : at + shape.checksum_at + checksum.size]
        covered = self._data[at + shape.covered.start : at + shape.covered.stop]
        return checksum.of(covered) == int.from_bytes(stored, checksum.byte_order)

    def _find(self, start: int, stop: int) -> int | None:
        """The first place in that range where a record begins, and not just a marker's bytes."""
        end = stop + max(map(len, self._markers))
        while (match := self._any_marker.search(self._data, start, end)) and match.start() < stop:
            at = match.start()
            for _, shape in self._shapes_at(at):
                if self._is_followed(at + shape.size) or self._adds_up(shape, at):
                    return at
            start = at + 1
        return None

    def _search(self, start: int, limit: int, cut: Cut) -> int:
        found = self._find(start, limit)
        if found is None:
            return limit
        self._regain(self._base + found, cut)
        return found

    def _regain(self, stop: int, cut: Cut, at_end: bool = False) -> None:
        """Account for the bytes from where the step was lost."""
        assert self._lost
        (start, head), self._lost = self._lost, None
        usual = self.shapes[0].size
        marked = [i for i, each in enumerate(self.shapes) if head.startswith(each.marker)]
        for index in marked:
            size = self.shapes[index].size
            if stop - start > size and (stop - start - size) % usual == 0:
                self._emit(cut, index, start, head[:size])
                start, head, marked = start + size, head[size:], []
                break
        span = stop - start
        records = span // usual if span % usual == 0 else 0
        if not records and any(span == each.size for each in self.shapes):
            records = 1
        shape = min(marked, key=lambda i: abs(self.shapes[i].size - span), default=None)
        head = head[: min(span, max(map(len, self._markers)))]
        cut.damages.append(Damage(self._number, start, span, records, head, shape, at_end))
        if records:
            self._number += records
        elif shape is None:
            self._number += round(span / usual)
        else:
            self._number += 1

    def _choose_checksum(self, sample: bytes) -> None:
        """Go over to another checksum if the given one fits no record here, and that one most."""
        given = self.checksum
        places = [each for each in self._sampled(sample) if any(s.covered for s in each[1])]
        if given is None or not places:
            return

        def fitting(checksum: Checksum) -> int:
            return sum(any(self._adds_up(s, at, checksum) for s in shapes) for at, shapes in places)

        if fitting(given):
            return
        # Among so many strangers, one might fit a single record by chance.
        for others, least in ((given.variants(), 1), (given.strangers(), 2)):
            best = max(others, key=fitting, default=given)
            if fitting(best) >= max(least, len(places) // 2 + 1):
                self.checksum = best
                return

    def _sampled(self, sample: bytes) -> Iterator[tuple[int, list[Shape]]]:
        at = 0
        for _ in range(_SAMPLE_RECORDS):
            match = self._any_marker.search(sample, at)
            if match is None:
                return
            at = match.start()
            shapes = [each for _, each in self._shapes_at(at) if at + each.size <= len(sample)]
            if not shapes:
                return
            yield at, shapes
            at += min(each.size for each in shapes)
