"""Dates, times and clock counts in a PDS3 label."""

from __future__ import annotations

import re
from collections.abc import Iterator

from pdscheck.model import Finding, Product, Severity
from pdscheck.pds3.faults import shown
from pdscheck.pds3.nodes import PLACEHOLDERS, Block, Root, Statement
from pdscheck.pds3.times import Time, looks_like_time, parse_time, time_fault
from pdscheck.rules import Context, check, declare

ORDER = declare(
    "time.order",
    Severity.ERROR,
    """A start time or clock count is after its stop.

    A search by time would never find the product. Times are compared to the precision that both
    have, and clock counts only if they have one form.

    Source: PDS3 START_TIME, STOP_TIME and SPACECRAFT_CLOCK_START_COUNT.
    Fix: Correct the one that is wrong; they may have been swapped.
    """,
)
INVALID = declare(
    "time.invalid",
    Severity.ERROR,
    """A date or time in a label does not exist, or is not of a legal form.

    It is an error if no such date or time exists (`value`), or if a bare value cannot be read as
    one (`form`). Missing leading zeros (`digits`) and free text (`text`) are warnings.

    Source: PDS3 Standards Reference, date and time formats.
    Fix: Write YYYY-MM-DDThh:mm:ss.fff or YYYY-DDDThh:mm:ss.fff, or "UNK".
    """,
)
ZERO = declare(
    "time.zero",
    Severity.WARNING,
    """A date in a label is all zeros.

    It stands for an unknown date, but no calendar has it.

    Source: PDS3 Standards Reference, date and time formats.
    Fix: Write the true date, or "UNK" or "N/A".
    """,
)

_CLOCKS = ("SPACECRAFT_CLOCK_START_COUNT", "SPACECRAFT_CLOCK_STOP_COUNT")
_CLOCK = re.compile(r"(?:[0-9]{1,9}/)?[0-9]{1,30}(?:[.:][0-9]{1,30}){0,5}")
_DIGITS = re.compile(r"[0-9]+")


@check(ORDER, INVALID, ZERO, on=Product)
def times(product: Product, context: Context) -> Iterator[Finding]:
    root = product.label.root
    if not isinstance(root, Root):
        return
    pending: list[Block] = [root]
    while pending:
        block = pending.pop()
        yield from _times_of(block)
        if not block.name.endswith("TABLE"):
            pending += reversed(block.blocks)


def _times_of(block: Block) -> Iterator[Finding]:
    keywords = block.keywords
    for name in ("START_TIME", "STOP_TIME", "PRODUCT_CREATION_TIME"):
        if name in keywords:
            yield from _unparsed(keywords[name])
    start, stop = _time(block, "START_TIME"), _time(block, "STOP_TIME")
    if start and stop and start.zone.strip("Z") == stop.zone.strip("Z") and start.is_after(stop):
        yield _reversed(keywords["START_TIME"], keywords["STOP_TIME"], "time")
    if _clock_is_after(*map(block.value, _CLOCKS)):
        yield _reversed(keywords[_CLOCKS[0]], keywords[_CLOCKS[1]], "clock")


def _unparsed(statement: Statement) -> Iterator[Finding]:
    """Judge what the parser did not take for a time: quoted values, and bare words."""
    text = statement.text
    if statement.is_list or not text or text.upper() in PLACEHOLDERS:
        return
    if (statement.opener or not looks_like_time(text)) and (
        fault := time_fault(text, statement.at)
    ):
        if fault.variant == "form":
            message = f"{statement.name} is {shown(text)}, not a time such as 2001-04-07T15:02:22"
            fault = Finding(message, fault.at, INVALID.code, Severity.WARNING, variant="text")
        yield fault


def _time(block: Block, keyword: str) -> Time | None:
    try:
        return parse_time(block.value(keyword)) if keyword in block.keywords else None
    except ValueError:
        return None


def _clock_is_after(start: str, stop: str) -> bool:
    """What follows a point may be ticks or a decimal fraction, so both readings must agree."""
    if not (_CLOCK.fullmatch(start) and _CLOCK.fullmatch(stop)):
        return False
    if ("/" in start) != ("/" in stop):
        return False
    first, last = _DIGITS.findall(start), _DIGITS.findall(stop)
    if not any(map(int, last)):
        return False
    for index, (one, other) in enumerate(zip(first, last, strict=False)):
        if int(one) != int(other):
            is_fraction = "." in start and index == len(first) - 1
            return int(one) > int(other) and (not is_fraction or one > other)
    return False


def _reversed(start: Statement, stop: Statement, variant: str) -> Finding:
    return Finding(
        f"{start.name} {start.text} is after {stop.name} {stop.text}",
        start.at,
        found=start.text,
        expected=f"at most {stop.text}",
        variant=variant,
    )
