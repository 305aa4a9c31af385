"""Whether two repeated runs of bytes or bits meet, worked out without listing the repetitions."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from pdscheck.model import LimitExceeded, Repeat

_MAX_STEPS = 1_000_000


class Runs(NamedTuple):
    """`size` units from `start`, and again at every combination of the repeats."""

    start: int
    size: int
    repeats: tuple[Repeat, ...] = ()

    @property
    def end(self) -> int:
        return self.start + self.size + sum((times - 1) * stride for times, stride in self.repeats)


class _Term(NamedTuple):
    stride: int
    least: int
    most: int


class Search:
    """Compares runs within one budget of steps, so that no layout can make it hang."""

    def __init__(self, subject: str) -> None:
        self.subject = subject
        self.steps = 0

    def meet(self, one: Runs, other: Runs) -> bool:
        """They do if some shift of `one`, less some shift of `other`, lays one on the other."""
        multiples: dict[int, list[int]] = {}
        for times, stride in one.repeats:
            multiples.setdefault(stride, [0, 0])[1] += times - 1
        for times, stride in other.repeats:
            multiples.setdefault(stride, [0, 0])[0] -= times - 1
        terms = [_Term(stride, *span) for stride, span in multiples.items() if stride > 0]
        distance = other.start - one.start
        low, high = distance - one.size + 1, distance + other.size - 1
        return self._reaches(sorted(terms, reverse=True), low, high)

    def _reaches(self, terms: Sequence[_Term], low: int, high: int) -> bool:
        """Whether one multiple of each term's stride can be chosen to sum to within the bounds."""
        self.steps += 1
        if self.steps > _MAX_STEPS:
            raise LimitExceeded(f"{self.subject} interleaves too many fields to compare them all")
        if not terms:
            return low <= 0 <= high
        grain = math.gcd(*(term.stride for term in terms))
        if high // grain * grain < low:
            return False
        (stride, least, most), rest = terms[0], terms[1:]
        rest_least = sum(term.least * term.stride for term in rest)
        rest_most = sum(term.most * term.stride for term in rest)
        first = max(least, -((rest_most - low) // stride))
        last = min(most, (high - rest_least) // stride)
        return any(
            self._reaches(rest, low - k * stride, high - k * stride) for k in range(first, last + 1)
        )
