"""Dates and times as text, and the calendar.

The arithmetic here takes plain integers and numpy arrays alike, so that one value and a
whole column are judged by the same lines. `datetime64` is of no use: it has no leap
seconds or days of the year, and takes much that is no date.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

from pdscheck.model import Grammar

NOT_A_TIME = -(2**63)

Parts = Mapping[str, Any]
"""Those that are written of year, month, day, doy, hour, minute, second and fraction."""

_YEAR = r"(?P<era>-)?(?P<year>\d{4})"
_YMD = r"-(?P<month>\d\d)(?:-(?P<day>\d\d))?"
_DOY = r"-(?P<doy>\d{3})"
_CLOCK = r"(?P<hour>\d\d)(?::(?P<minute>\d\d)(?::(?P<second>\d\d)(?:\.(?P<fraction>\d+))?)?)?"
_AFTER_DAY = rf"(?:(?(day)|(?!))T{_CLOCK})?"
_AFTER_DOY = rf"(?:(?(doy)|(?!))T{_CLOCK})?"
_AFTER_EITHER = rf"(?:(?(day)|(?(doy)|(?!)))T{_CLOCK})?"
_PDS3_CLOCK = _CLOCK.replace(r"\.(?P<fraction>\d+)", r"\.(?P<fraction>\d+)?")
_PDS3 = (
    rf"(?:(?P<year>\d{{4}})(?:{_DOY}|{_YMD})?)?"
    rf"(?:(?(year)(?(day)|(?(doy)|(?!)))T|(?=\d\d:)){_PDS3_CLOCK})?(?<=[\d.])"
    r"(?:Z|(?(minute)[+-]\d\d?(?::\d\d)?|(?!)))?"
)
_PATTERNS = {
    Grammar.DATE: rf"{_YEAR}(?:{_DOY}|{_YMD})?Z?",
    Grammar.DATE_DOY: rf"{_YEAR}(?:{_DOY})?Z?",
    Grammar.DATE_YMD: rf"{_YEAR}(?:{_YMD})?Z?",
    Grammar.DATE_TIME: rf"{_YEAR}(?:{_DOY}|{_YMD})?{_AFTER_EITHER}Z?",
    Grammar.DATE_TIME_UTC: rf"{_YEAR}(?:{_DOY}|{_YMD})?{_AFTER_EITHER}Z",
    Grammar.DATE_TIME_DOY: rf"{_YEAR}(?:{_DOY})?{_AFTER_DOY}Z?",
    Grammar.DATE_TIME_DOY_UTC: rf"{_YEAR}(?:{_DOY})?{_AFTER_DOY}Z",
    Grammar.DATE_TIME_YMD: rf"{_YEAR}(?:{_YMD})?{_AFTER_DAY}Z?",
    Grammar.DATE_TIME_YMD_UTC: rf"{_YEAR}(?:{_YMD})?{_AFTER_DAY}Z",
    Grammar.TIME: rf"{_CLOCK}Z?",
    Grammar.PDS3_DATE: _PDS3,
    Grammar.PDS3_TIME: _PDS3,
}
TIME_GRAMMARS = frozenset(_PATTERNS)
_ANY_LEAP_SECOND = (Grammar.PDS3_DATE, Grammar.PDS3_TIME, Grammar.DATE_TIME, Grammar.DATE_TIME_UTC)
_HOUR_24 = (Grammar.DATE_TIME, Grammar.DATE_TIME_UTC)
_LEAP_JUNES = (1972, 1981, 1982, 1983, 1985, 1992, 1993, 1994, 1997, 2012, 2015)
_LEAP_DECEMBERS = (*range(1971, 1980), 1987, 1989, 1990, 1995, 1998, 2005, 2008, 2016)


@cache
def pattern(grammar: Grammar) -> re.Pattern[bytes]:
    """Matches the form of a time, whatever its digits, with a group for each of its `Parts`."""
    return re.compile(_PATTERNS[grammar].encode())


def spans(match: re.Match[bytes]) -> dict[str, tuple[int, int]]:
    """Where each part lies; a fraction is cut to microseconds."""
    return {
        name: (match.start(name), min(match.end(name), match.start(name) + 6))
        for name, text in match.groupdict().items()
        if text and name != "era"
    }


def parts_of(match: re.Match[bytes]) -> dict[str, int]:
    return {name: int(match.string[start:stop]) for name, (start, stop) in spans(match).items()}


def _is_leap(year: Any) -> Any:
    return ((year & 3) == 0) & ((year // 100 * 100 != year) | ((year & 15) == 0))


def exists(parts: Parts, grammar: Grammar, anywhere: Callable[[Any], Any] = bool) -> Any:
    """Whether the calendar and the clock have this moment. For arrays, pass `numpy.any`."""
    sound: Any = True
    if "doy" in parts:
        doy = parts["doy"]
        sound = (doy >= 1) & ((doy <= 365) | ((doy == 366) & _is_leap(parts["year"])))
    if "month" in parts:
        month, day = parts["month"], parts.get("day", 1)
        long_month = ((month + month // 8) & 1) == 1
        fits = (day <= 28) | ((month != 2) & (day <= 30)) | (long_month & (day == 31))
        if anywhere(leap_day := (month == 2) & (day == 29)):
            fits = fits | (leap_day & _is_leap(parts["year"]))
        sound = (month >= 1) & (month <= 12) & (day >= 1) & fits
    if "hour" not in parts:
        return sound
    hour = parts["hour"]
    minute, second = (parts[name] if name in parts else hour * 0 for name in ("minute", "second"))
    on_clock = (hour <= 23) & (minute <= 59) & (second <= 59)
    if anywhere(sixty := second == 60):
        on_clock = on_clock | (sixty & (hour == 23) & (minute == 59) & _leaps(parts, grammar))
    if grammar in _HOUR_24:
        midnight = (minute == 0) & (second == 0) & (parts.get("fraction", 0) == 0)
        on_clock = on_clock | ((hour == 24) & midnight)
    return sound & on_clock


def _leaps(parts: Parts, grammar: Grammar) -> Any:
    """Whether the day may end in a leap second."""
    if grammar in _ANY_LEAP_SECOND or "year" not in parts:
        return True
    year = parts["year"]
    if "doy" in parts:
        common_doy = parts["doy"] - _is_leap(year)
        june, december = common_doy == 181, common_doy == 365
    else:
        june = (parts["month"] == 6) & (parts["day"] == 30)
        december = (parts["month"] == 12) & (parts["day"] == 31)
    found: Any = False
    for day, years in ((june, _LEAP_JUNES), (december, _LEAP_DECEMBERS)):
        for each in years:
            found = found | (day & (year == each))
    return found


def is_zero_date(parts: Parts) -> Any:
    """Whether every digit is 0, as some archives write for a time that is not known."""
    zero: Any = "month" in parts or "doy" in parts
    for value in parts.values():
        zero = zero & (value == 0)
    return zero


def count_microseconds(parts: Parts, match: re.Match[bytes]) -> Any:
    """See `microseconds`. Arrays must be of 64 bits."""
    days = 0
    if "year" in parts:
        month = parts.get("month", 1)
        year = (-parts["year"] if match.groupdict().get("era") else parts["year"]) - (month <= 2)
        days = year * 365 + year // 4 - year // 100 + year // 400 - 719_469
        days += (153 * ((month + 9) % 12) + 2) // 5 + parts.get("day", parts.get("doy", 1))
    second = parts.get("second", 0)
    start, stop = spans(match).get("fraction", (0, 6))
    within = second * 10**6 + parts.get("fraction", 0) * 10 ** (6 - stop + start)
    within -= (second == 60) * (within - 59_999_999)
    return ((days * 24 + parts.get("hour", 0)) * 60 + parts.get("minute", 0)) * 60 * 10**6 + within


def microseconds(text: str | bytes, grammar: Grammar = Grammar.PDS3_TIME) -> int | None:
    """A time as microseconds from 1970, or from midnight if it has no date; None if it is none.

    Days have 86,400 seconds: all of a leap second counts as the last microsecond before it.
    The default grammar takes both date forms, with or without Z.
    """
    raw = text.encode(errors="replace") if isinstance(text, str) else text
    match = pattern(grammar).fullmatch(raw.strip())
    if match is None or not exists(parts := parts_of(match), grammar):
        return None
    return int(count_microseconds(parts, match))
