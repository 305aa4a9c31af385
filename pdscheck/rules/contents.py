"""Word the findings on the values of a field or an array, which are judged alike."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from pdscheck.data import constants
from pdscheck.data.limits import MEDIAN, SCALED, STATED, VALID, Limit, Measure, Tally, Watch
from pdscheck.model import Constant, DataObject, Finding, Location, Severity, Table

_RELATIVE_TOLERANCE = 1e-4
"""Covers sums that were taken in single precision."""


class Subject(NamedTuple):
    """A table, one of its fields, or an array."""

    data_object: DataObject
    field: str | None = None

    @property
    def topic(self) -> str:
        return "field" if isinstance(self.data_object, Table) else "array"

    @property
    def name(self) -> str:
        return self.field or self.data_object.name

    def tallied(
        self,
        tally: Tally,
        code: str,
        wording: str,
        declared_at: Location,
        *,
        variant: str = "",
        expected: str | int | None = None,
        warning: bool = False,
        numeric: bool = False,
    ) -> Finding:
        """One finding for all the occurrences; the first one's value takes the place of `@@`."""
        first = tally.examples[0]
        in_table = isinstance(self.data_object, Table)
        unit = "record" if in_table else "element"
        place = self.data_object.locate(
            field=self.field, record=first.position + 1 if in_table else None, offset=first.offset
        )
        examples = (
            f"{unit} {each.position + 1:,} (offset {each.offset:,}): {each.value}"
            for each in tally.examples
        )
        return Finding(
            wording.replace("@@", first.value, 1),
            place._replace(keyword=declared_at.keyword),
            code,
            Severity.WARNING if warning else Severity.DEFAULT,
            found=int(first.value) if numeric else first.value,
            expected=expected,
            count=tally.total,
            examples=tuple(examples) if len(tally.examples) > 1 else (),
            declared_at=declared_at,
            variant=variant,
        )

    def at(self, constant: Constant) -> Location:
        return constant.at._replace(object=self.data_object.name, field=self.field)


def misfit_findings(subject: Subject, watched: Watch) -> Iterator[Finding]:
    for constant in watched.misfits:
        type_name = watched.domain.type.name
        yield Finding(
            f"{_keyword(constant)} of {subject.name} is {constant.text:.60}, "
            f"which is not a value of its type, {type_name}",
            subject.at(constant),
            f"{subject.topic}.constant",
            found=constant.text,
            expected=type_name,
            variant="sign" if _fits_but_for_sign(constant, watched.domain) else "",
        )


def _fits_but_for_sign(constant: Constant, domain: constants.Domain) -> bool:
    written = constants.parse(constant.text)
    if written is None or not isinstance(written.value, int) or not domain.is_integer:
        return False
    return bool(-(2 ** (domain.bits - 1)) <= written.value < 2**domain.bits)


def _keyword(constant: Constant) -> str:
    return constant.at.keyword or "a constant"


def value_findings(
    subject: Subject, watched: Watch, measure: Measure, *, lenient: bool, whole: bool
) -> Iterator[Finding]:
    """`whole` says that every value was seen, without which statistics cannot be compared."""
    outside = False
    for group in (VALID, STATED, SCALED) if measure.tallies else ():
        for limit in _likelier_reading(watched, measure, group):
            if tally := measure.tallies.get(limit.cause):
                outside = True
                yield _beyond(subject, limit, tally, lenient)
    if whole and measure.count and watched.meaning.statistics and not outside:
        yield from _summary(subject, watched, measure, lenient)


def _likelier_reading(watched: Watch, measure: Measure, group: str) -> list[Limit]:
    """A group's limits as stored or as scaled, whichever fewer values break."""

    def breaches(limits: list[Limit]) -> int:
        return sum(
            measure.tallies[each.cause].total for each in limits if each.cause in measure.tallies
        )

    readings = (
        [each for each in watched.limits if each.group == group and each.scaled is scaled]
        for scaled in (False, True)
    )
    return min(filter(None, readings), key=breaches, default=[])


def _beyond(subject: Subject, limit: Limit, tally: Tally, lenient: bool) -> Finding:
    constant = limit.constant
    valid = limit.group == VALID
    wording = (
        f"{subject.name} holds @@, which{', once scaled,' if limit.scaled else ''} is "
        f"{'above' if limit.side == 'maximum' else 'below'} "
        f"the label's {constant.at.keyword or limit.side} of {constant.text}"
    )
    return subject.tallied(
        tally,
        f"{subject.topic}.{'range' if valid else 'statistics'}",
        wording,
        constant.at,
        variant=f"scaled_{limit.side}" if limit.group == SCALED else limit.side,
        expected=constant.text,
        warning=valid and not lenient,
    )


def _summary(
    subject: Subject, watched: Watch, measure: Measure, lenient: bool
) -> Iterator[Finding]:
    """Stated statistics that the values do not come to, as stored or as scaled."""
    if not watched.domain.is_number:
        return
    scale, offset = constants.scaling(watched.meaning) or (1, 0)
    size = max(abs(measure.mean), (measure.high - measure.low) / 4)
    deviation = math.sqrt(max(measure.squares, 0) / measure.count)
    of_sample = deviation * math.sqrt(measure.count / max(measure.count - 1, 1))
    actual = {"mean": (measure.mean,), "standard_deviation": (deviation, of_sample)}
    # A PDS3 column's MINIMUM and MAXIMUM often serve a whole data set, as mere bounds.
    if not (lenient and subject.field):
        actual |= {"minimum": (measure.low,), "maximum": (measure.high,)}
    for name, constant in watched.meaning.statistics.items():
        written = constants.parse(constant.text) if name in actual else None
        if written is None or written.based or not math.isfinite(actual[name][0]):
            continue
        if any(low <= written.value <= high for low, high in watched.specials.spans):
            continue  # The label has counted a special constant in, or has left this unknown.
        spread = name == "standard_deviation"
        tolerance = _RELATIVE_TOLERANCE * (10 * deviation if spread else size)
        candidates = [(value, tolerance) for value in actual[name]]
        if (scale, offset) != (1, 0):
            extremes = (measure.low, measure.high) if name in ("minimum", "maximum") else None
            candidates += [
                (value * abs(scale) if spread else value * scale + offset, tolerance * abs(scale))
                for value in extremes or actual[name]
            ]
        exact = isinstance(written.value, int) and name in ("minimum", "maximum")
        last_place = written.last_place / (2 if exact else 1)
        if all(abs(value - written.value) > slack + last_place for value, slack in candidates):
            variant = name if spread or name == "mean" else "unreached"
            found = float(f"{actual[name][0]:.9g}")
            finding = _stated(subject, constant, variant, f"the values give {found:.9g}")
            yield replace(finding, found=found)
    yield from _median(subject, watched, measure)


def _median(subject: Subject, watched: Watch, measure: Measure) -> Iterator[Finding]:
    worst: dict[bool, tuple[int, str]] = {}
    for limit in watched.limits:
        if limit.group == MEDIAN:
            tally = measure.tallies.get(limit.cause)
            beyond = (tally.total if tally else 0, "above" if limit.side == "maximum" else "below")
            worst[limit.scaled] = max(worst.get(limit.scaled, beyond), beyond)
    total, side = min(worst.values(), default=(0, ""))
    if 2 * total > measure.count:
        fault = f"{total:,} of the {measure.count:,} values are {side} it"
        yield _stated(subject, watched.meaning.statistics["median"], "median", fault)


def _stated(subject: Subject, constant: Constant, variant: str, fault: str) -> Finding:
    return Finding(
        f"{_keyword(constant)} of {subject.name} is {constant.text}, but {fault}",
        subject.at(constant),
        f"{subject.topic}.statistics",
        Severity.WARNING,
        expected=constant.text,
        variant=variant,
    )
