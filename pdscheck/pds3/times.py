"""PDS3 dates and times: `YYYY-MM-DD` or `YYYY-DDD`, then `Thh:mm:ss.fff`, cut short anywhere."""

from __future__ import annotations

import operator
import re
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from pdscheck.model import Finding, Location, Severity
from pdscheck.pds3.faults import shown

_CLOCK = r"(\d\d)(?::(\d\d)(?::(\d\d)(?:\.(\d*))?)?)?(Z|[+-]\d\d?(?::\d\d)?)?"
_DATE_TIME = re.compile(rf"(\d{{4}})(?:-(\d{{3}})|-(\d\d)(?:-(\d\d))?)?(?:T{_CLOCK}|Z)?", re.ASCII)
_TIME_OF_DAY = re.compile(_CLOCK, re.ASCII)
_LIKE_TIME = re.compile(
    r"[0-9]{4}-(?:[0-9]{2,3}|[0-9]{1,2}-[0-9]{1,2}|[0-9]{1,3}(?:-[0-9]+)?T[0-9:.Z+-]*)Z?"
    r"|[0-9]{1,2}:[0-9]{2}(?::[0-9]{1,2}(?:\.[0-9]*)?)?(?:Z|[+-][0-9:]+)?"
)
_LEAP_SECOND = (23, 59, 60)
_ONE_DIGIT = re.compile(r"(?<![0-9.])[0-9](?![0-9])")
_ZEROS = re.compile(r"0000-0[01]-0[01](?:T[0:.]*Z?)?|0000-00[01](?:T[0:.]*Z?)?")


class Time(NamedTuple):
    parts: tuple[int, ...]
    """Year, month, day, hour, minute and second, as far as they are given."""
    fraction: str = ""
    zone: str = ""

    def is_after(self, other: Time) -> bool:
        """Compare only to the precision that both have."""
        if self.parts != other.parts and len(self.parts) == len(other.parts):
            return self.parts > other.parts
        shared = min(len(self.parts), len(other.parts))
        digits = min(len(self.fraction), len(other.fraction))
        return (self.parts[:shared], self.fraction[:digits]) > (
            other.parts[:shared],
            other.fraction[:digits],
        )


class _Malformed(ValueError):
    pass


def is_zero_date(text: str) -> bool:
    return _ZEROS.fullmatch(text) is not None


def looks_like_time(text: str) -> bool:
    """Whether a bare value can only be meant as a date or a time of day."""
    return _LIKE_TIME.fullmatch(text) is not None


def time_fault(text: str, at: Location) -> Finding | None:
    """What is wrong with a label's date or time of day, if anything."""
    if is_zero_date(text):
        return Finding(f"{text} stands for no real date", at, "time.zero")
    error = _error_in(text)
    if error is None:
        return None
    if _error_in(_ONE_DIGIT.sub(r"0\g<0>", text)) is None:
        message = f"{shown(text)} lacks a leading zero"
        return Finding(message, at, "time.invalid", Severity.WARNING, text, variant="digits")
    variant = "form" if isinstance(error, _Malformed) else "value"
    message = f"{shown(text)} is not a date or time: {error}"
    return Finding(message, at, "time.invalid", found=text, variant=variant)


def _error_in(text: str) -> ValueError | None:
    try:
        if ":" in text and (match := _TIME_OF_DAY.fullmatch(text)):
            _clock(match[1], match[2], match[3])
        else:
            parse_time(text)
    except ValueError as error:
        return error
    return None


@lru_cache(16)
def parse_time(text: str) -> Time:
    """Raises ValueError, whose text says what is wrong."""
    match = _DATE_TIME.fullmatch(text)
    if match is None or (match[5] and not (match[2] or match[4])):
        raise _Malformed("the form is not YYYY-MM-DDThh:mm:ss.fff or YYYY-DDDThh:mm:ss.fff")
    year, day_of_year, month, day, hour, minute, second, fraction, zone = match.groups()
    try:
        parts = _calendar(int(year), day_of_year, month, day)
    except (ValueError, OverflowError):
        raise ValueError("the calendar has no such date") from None
    return Time((*parts, *_clock(hour, minute, second)), fraction or "", zone or "")


def _calendar(
    year: int, day_of_year: str | None, month: str | None, day: str | None
) -> tuple[int, ...]:
    if day_of_year is None:
        found = date(year, int(month or 1), int(day or 1))
        return (year, found.month, found.day)[: 3 if day else 2 if month else 1]
    found = date.fromordinal(date(year, 1, 1).toordinal() + int(day_of_year) - 1)
    if found.year != year:
        raise ValueError(day_of_year)
    return year, found.month, found.day


def _clock(*fields: str | None) -> tuple[int, ...]:
    values = tuple(map(int, filter(None, fields)))
    if any(map(operator.gt, values, (23, 59, 59))) and values != _LEAP_SECOND:
        raise ValueError("a day has no such time")
    return values
