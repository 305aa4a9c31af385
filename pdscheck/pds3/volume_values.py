"""Whether a cell of an index says the same as a label, however differently each writes it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from datetime import date

from pdscheck.pds3.dictionary import folded
from pdscheck.pds3.nodes import PLACEHOLDERS
from pdscheck.pds3.times import Time, parse_time

_SECONDS_IN = (86_400, 3_600, 60, 1)


def time_of(text: str) -> Time | None:
    try:
        return parse_time(text)
    except ValueError:
        return None


def agrees(keyword: str, cell: str, values: Sequence[str]) -> bool:
    """A cell may give one of the label's values, several of them, or a placeholder."""
    if cell in values or not cell or cell.upper() in PLACEHOLDERS:
        return True
    if keyword.endswith("_TIME"):
        return any(_same_time(cell, value) for value in values)
    if keyword.endswith(("_COUNT", "_NUMBER")):
        return _numbers(cell) in map(_numbers, values)
    rest = _words(cell)
    for value in sorted(map(_words, values), key=len, reverse=True):
        rest = re.sub(rf"(?:^|(?<=[,{{(])) ?{re.escape(value)} ?(?=$|[,}})])", "", rest)
    return not rest.strip("{(,)} ")


def _words(text: str) -> str:
    return folded(re.sub("[\"']", "", text).replace("_", " "))


def _numbers(text: str) -> list[str]:
    """The fields of a clock count, without its partition and padding zeros."""
    fields = [each.lstrip("0") for each in re.split(r"[.:\s-]+", text.rpartition("/")[2])]
    if len(fields) == 2:
        fields[1] = fields[1].rstrip("0")
    return fields[:-1] if fields[-1] == "" else fields


def _same_time(cell: str, value: str) -> bool:
    """One may be the other cut short or rounded."""
    first, second = time_of(cell.replace(" ", "T")), time_of(value)
    if first is None or second is None:
        # A label's time that is none has its own finding.
        return second is None
    if not (first.is_after(second) or second.is_after(first)):
        return True
    if min(len(first.parts), len(second.parts)) < 5:
        return False
    days, other_days = (date(*each.parts[:3]).toordinal() for each in (first, second))
    apart = (days - other_days) * _SECONDS_IN[0] + _seconds(first) - _seconds(second)
    return abs(apart) <= max(_step(first), _step(second)) * 0.5001


def _seconds(time: Time) -> float:
    whole = sum(part * unit for part, unit in zip(time.parts[3:], _SECONDS_IN[1:], strict=False))
    return whole + float(f"0.{time.fraction}")


def _step(time: Time) -> float:
    return _SECONDS_IN[len(time.parts) - 3] * 0.1 ** len(time.fraction)
