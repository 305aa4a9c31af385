"""What a label says that the values of a field or array stay within, and what they came to."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from pdscheck.data import clock, constants
from pdscheck.data.constants import Domain, Number, Specials, Written
from pdscheck.model import Constant, Meaning

EXAMPLES = 5

VALID, STATED, SCALED, MEDIAN = "valid", "stated", "scaled", "median"


class Example(NamedTuple):
    position: int
    """The index of the row or element."""
    offset: int
    value: str


@dataclass(slots=True)
class Tally:
    """How often one thing is wrong, and the first few times."""

    total: int
    examples: list[Example]

    def add(self, later: Tally) -> None:
        self.total += later.total
        self.examples += later.examples[: EXAMPLES - len(self.examples)]


def add_tallies(tallies: dict[Cause, Tally], later: dict[Cause, Tally]) -> None:
    for cause, tally in later.items():
        if cause in tallies:
            tallies[cause].add(tally)
        else:
            tallies[cause] = tally


Cause = tuple[str, str]
"""What is checked, and the way in which it fails."""


class Limit(NamedTuple):
    """One reading of one bound: labels give theirs in stored units or in scaled ones."""

    group: str
    side: str
    """`minimum` or `maximum`."""
    constant: Constant
    scaled: bool
    upper: bool
    """Whether it bounds stored values from above; a negative scale turns it round."""
    threshold: Number
    """In stored units, with any allowance for rounding."""

    @property
    def cause(self) -> Cause:
        return f"{self.group} scaled" if self.scaled else self.group, self.side

    def admits(self, low: Number, high: Number) -> bool:
        return not (high > self.threshold if self.upper else low < self.threshold)


class Watch(NamedTuple):
    """All that is to be found out about the values of a field or array."""

    domain: Domain
    meaning: Meaning
    specials: Specials
    limits: tuple[Limit, ...]
    """Those of the valid range come first."""
    mean: bool
    spread: bool
    misfits: tuple[Constant, ...]
    """Constants that are no value of the type."""

    @property
    def wants_values(self) -> bool:
        return bool(self.limits) or self.mean


@dataclass(slots=True)
class Measure:
    """The values that are neither special nor outside the valid range, summed up."""

    count: int = 0
    low: Number = math.inf
    high: Number = -math.inf
    mean: float = 0.0
    squares: float = 0.0
    """The sum of the squared distances from the mean."""
    tallies: dict[Cause, Tally] = field(default_factory=dict)

    def add(self, later: Measure) -> None:
        add_tallies(self.tallies, later.tallies)
        if not later.count:
            return
        share = later.count / (self.count + later.count)
        step = later.mean - self.mean
        self.squares += later.squares + (step * step * self.count * share if self.count else 0)
        self.mean += step * share
        self.count += later.count
        self.low, self.high = min(self.low, later.low), max(self.high, later.high)


def watch(meaning: Meaning, domain: Domain, lenient: bool) -> Watch:
    """`lenient` is for PDS3, whose statistics may be rounded and may be of scaled values."""
    specials = constants.specials(meaning, domain)
    misfits = [meaning.special[name] for name in specials.misfits]
    limits: list[Limit] = []
    scaling = constants.scaling(meaning)
    for group, side, constant in _bounds(meaning) if domain.is_number or domain.is_time else ():
        written = _read(constant.text, domain)
        if written is None or written.value != written.value:
            if not constants.is_placeholder(constant.text):
                misfits.append(constant)
            continue
        limit = Limit(group, side, constant, False, side == "maximum", 0)
        slack = _slack(written, group, domain, lenient)
        if group != SCALED or scaling is None:
            limits.append(_as_stored(limit, written, slack, domain))
        if scaling and scaling[0] and domain.is_number and (lenient or group != STATED):
            if written.based:
                limits.append(_as_stored(limit, written, slack, domain)._replace(scaled=True))
            else:
                limits.append(_as_scaled(limit, written, slack, scaling, domain))
    spread = domain.is_number and "standard_deviation" in meaning.statistics
    mean = spread or (domain.is_number and "mean" in meaning.statistics)
    return Watch(domain, meaning, specials, tuple(limits), mean, spread, tuple(misfits))


_STATED = (
    (STATED, "minimum", "minimum"),
    (STATED, "maximum", "maximum"),
    (SCALED, "minimum", "minimum_scaled_value"),
    (SCALED, "maximum", "maximum_scaled_value"),
    (MEDIAN, "minimum", "median"),
    (MEDIAN, "maximum", "median"),
)


def _bounds(meaning: Meaning) -> Iterator[tuple[str, str, Constant]]:
    """A median is a pair of bounds, each of which up to half of the values may break."""
    if meaning.valid_minimum:
        yield VALID, "minimum", meaning.valid_minimum
    if meaning.valid_maximum:
        yield VALID, "maximum", meaning.valid_maximum
    for group, side, name in _STATED if meaning.statistics else ():
        if name in meaning.statistics:
            yield group, side, meaning.statistics[name]


def _read(text: str, domain: Domain) -> Written | None:
    if not domain.is_time:
        written = constants.parse(text)
        if written and constants.decimal_pattern(written, domain) is not None:
            return written._replace(based=True)
        return written
    moment = clock.microseconds(text)
    return None if moment is None else Written(moment)


def _slack(written: Written, group: str, domain: Domain, lenient: bool) -> float:
    """How far beyond the written number a value may lie because the label rounds it."""
    if written.based or not math.isfinite(written.last_place):
        return 0.0
    if group == MEDIAN:
        return written.last_place + abs(written.value) * 1e-3
    if isinstance(written.value, int):
        return 0.0
    rounded = domain.bits > 0 and written.digits >= 6
    if group != VALID:
        rounded = rounded or lenient or group == SCALED
    return written.last_place / 2 if rounded else 0.0


def _as_stored(limit: Limit, written: Written, slack: float, domain: Domain) -> Limit:
    threshold = constants.stored_value(written, domain)
    if slack or not written.based:
        loose = written.value + (slack if limit.upper else -slack) if slack else written.value
        threshold = max(threshold, loose) if limit.upper else min(threshold, loose)
    return Limit(*limit[:5], threshold)


def _as_scaled(
    limit: Limit, written: Written, slack: float, scaling: tuple[Number, Number], domain: Domain
) -> Limit:
    scale, offset = scaling
    upper = limit.upper == (scale > 0)
    noise = 1e-6 if domain.bits == 32 and not domain.is_integer else 1e-12
    slack = (slack + noise * (abs(written.value) + abs(offset))) / abs(scale)
    if limit.group != VALID and domain.is_integer:
        slack += 0.499  # The label may give the value as it was before it was quantised.
    threshold = (written.value - offset) / scale + (slack if upper else -slack)
    return limit._replace(scaled=True, upper=upper, threshold=threshold)


def measure_few(watched: Watch, values: Sequence[Number]) -> Measure | None:
    """Sum up a few values without numpy; None if any breaks a limit, and so needs explaining."""
    for low, high in watched.specials.spans:
        if low != high or low in values:
            values = [each for each in values if not low <= each <= high]
    if not values:
        return Measure()
    measure = Measure(len(values), min(values), max(values))
    for limit in watched.limits:
        if not limit.admits(measure.low, measure.high):
            return None
    if watched.mean:
        measure.mean = mean = sum(values) / len(values)
    if watched.spread:
        measure.squares = sum((each - mean) * (each - mean) for each in values)
    return measure
