"""Convert times as text, so that no digit and no leap second is lost."""

from __future__ import annotations

import re
from datetime import datetime, timedelta

from pdscheck.pds3.times import parse_time

NIL_REASONS = {"N/A": "inapplicable", "UNK": "unknown", "NULL": "anticipated"}
_PLACEHOLDERS = {reason: word for word, reason in NIL_REASONS.items()} | {"missing": "UNK"}


def placeholder(text: str) -> str:
    """PDS3's word for a placeholder or a nilReason; empty for a real value."""
    word = text.strip()
    return word.upper() if word.upper() in NIL_REASONS else _PLACEHOLDERS.get(word.lower(), "")


def utc(text: str) -> str:
    """Year, month and day, and the time as far as it is given, with no Z. Raises ValueError."""
    text = re.sub(r"(?<=\d) +(?=\d\d:)", "T", text.strip())
    time = parse_time(re.sub(r"(T[\d:.]+[+-]\d\d)(\d\d)$", r"\1:\2", text))
    parts = time.parts
    if time.zone not in ("", "Z"):
        hours, _, minutes = time.zone[1:].partition(":")
        shift = timedelta(hours=int(hours), minutes=int(minutes or 0))
        year, month, day, hour, minute = (*parts, 0)[:5]
        local = datetime(year, month, day, hour, minute)
        try:
            moved = local - shift if time.zone[0] == "+" else local + shift
        except OverflowError:
            raise ValueError("the calendar has no such date") from None
        parts = (*moved.timetuple()[:5], *parts[5:])
    marked = zip("--T::", parts[1:], strict=False)
    whole = f"{parts[0]:04}" + "".join(f"{mark}{part:02}" for mark, part in marked)
    return f"{whole}.{time.fraction}" if time.fraction else whole
