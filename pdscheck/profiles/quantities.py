"""Read the text of a label or a name as a number, a time or a clock count."""

from __future__ import annotations

import datetime
import math
import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

_INTEGER = r"[+-]?[0-9]{1,100}"
_BASED = r"(2|8|16)#([+-]?[0-9A-Fa-f]{1,100})#|0[xX]([0-9A-Fa-f]{1,100})"
_REAL = r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_TIME = (
    r"([0-9]{4})-?(?:([0-9]{2})-?([0-9]{2})|([0-9]{3}))"
    r"(?:[Tt]([0-9]{2})(?::?([0-9]{2})(?::?([0-9]{2}(?:\.[0-9]*)?))?)?)?[Zz]?"
)
_CLOCK = r"(?:([0-9]{1,9})/)?([0-9]{1,30})(?:[.:]([0-9]{1,30}))?"
_LONGEST = 400
_DAY = 86400


class Clock(NamedTuple):
    partition: int
    seconds: int
    ticks: int
    """The digits after the point as a count, since their unit differs between missions."""


def as_integer(text: str) -> int | None:
    if re.fullmatch(_INTEGER, text):
        return int(text)
    if based := re.fullmatch(_BASED, text):
        try:
            return int(based[2] or based[3], int(based[1] or 16))
        except ValueError:
            return None
    return None


@lru_cache(256)
def as_number(text: str) -> float | None:
    """An integer keeps all its digits; leading zeros are decimal."""
    if not text or text[0] not in "0123456789+-." or len(text) > _LONGEST:
        return None
    if (whole := as_integer(text)) is not None:
        return whole
    return float(text) if re.fullmatch(_REAL, text) and math.isfinite(float(text)) else None


@lru_cache(64)
def as_time(text: str) -> float | None:
    """Seconds since 1970, leap seconds not counted, of a calendar or day-of-year time."""
    match = re.fullmatch(_TIME, text)
    if match is None:
        return None
    year, month, day, day_of_year, hour, minute = (int(each or 0) for each in match.groups()[:6])
    second = float(match[7] or 0)
    try:
        if match[4]:
            date = datetime.date(year, 1, 1) + datetime.timedelta(day_of_year - 1)
        else:
            date = datetime.date(year, month, day)
    except (ValueError, OverflowError):
        return None
    if date.year != year or hour > 23 or minute > 59 or second >= 61:
        return None
    return (date - datetime.date(1970, 1, 1)).days * _DAY + hour * 3600 + minute * 60 + second


def as_clock(text: str) -> Clock | None:
    """`[partition/]seconds[.ticks]`; an absent partition is 1."""
    match = re.fullmatch(_CLOCK, text)
    return match and Clock(int(match[1] or 1), int(match[2]), int(match[3] or 0))


def as_boolean(text: str) -> int | None:
    return {"true": 1, "1": 1, "false": 0, "0": 0}.get(text.lower())


def _clock_in_seconds(text: str) -> float | None:
    from fractions import Fraction

    clock = as_clock(text)
    if clock is None:
        return None
    # Exact, so that counts are ordered by partition, seconds and ticks whatever their size.
    return clock.partition * 10**30 + clock.seconds + Fraction(clock.ticks, 10**30)  # type: ignore[return-value]


TYPES: dict[str, tuple[Callable[[str], float | None], str]] = {
    "integer": (as_integer, "a whole number"),
    "real": (as_number, "a number"),
    "time": (as_time, "a real date and time"),
    "clock": (_clock_in_seconds, "a clock count"),
    "boolean": (as_boolean, "true or false"),
}


def folded(text: str) -> str:
    """The form in which texts are compared: without regard to case or to runs of blanks."""
    return " ".join(text.split()).casefold()
