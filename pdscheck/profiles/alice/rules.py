"""The Alice requirements on a label that need arithmetic, or a look at all its pointers."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from typing import Any

from pdscheck.profiles.api import NOT_TESTED, Finding, Product, Role, View, as_number, as_time, rule

_CLOCK = r"(?:(\d{1,9})/)?(\d{1,30}(?:\.\d*)?)"
_SLACK = 1.000001  # a second, and the rounding of a float


@rule("alice.data_file", "ALICE-04", on=Product)
def data_file(product: Product, view: View) -> Iterator[Finding]:
    """An Alice label is attached, or does not point to just one file of its own name beside it.

    Source: Alice ICD, sections 3.4.3.12 and 4.
    Fix: keep the label in a .LBL file beside the data, and name that file in every pointer.
    """
    files = [each for each in product.files if each.role is Role.DATA]
    wanted = os.path.splitext(product.path)[0].casefold()
    if not files:
        yield Finding("the label points to no data file", view.place())
    strays = [each for each in files if os.path.splitext(each.path)[0].casefold() != wanted]
    for file in files:
        if file.path == product.path:
            yield Finding("the data are in the label's own file; the ICD detaches labels", file.at)
        elif file.size is None:
            continue
        elif file in strays:
            message = f"the data file is {file.name}, not one of the label's name beside it"
            yield Finding(message, file.at, found=file.name)
        elif file is not files[0] and not strays:
            yield Finding(f"the pointers name both {files[0].name} and {file.name}", file.at)


@rule("alice.exposure", "ALICE-23", on=Product, silences=["time.order:clock"])
def exposure(product: Product, view: View) -> Iterator[Any]:
    """An Alice label's times or clock counts do not span its EXPOSURE_DURATION.

    A clock count is a partition and decimal seconds. It is not compared with UTC, from which it
    drifted early in the mission.
    Source: Alice ICD, sections 3.2.2, 4.1 and 4.10.
    Fix: correct the time, the count or the duration.
    """
    yield NOT_TESTED
    duration = as_number(view.value("label.EXPOSURE_DURATION") or "")
    if duration is None:
        return
    for what, span in (("times", _time_span(view)), ("clock counts", _clock_span(view))):
        if span is None:
            continue
        view.tested("ALICE-23")
        if abs(span - duration) > _SLACK:
            message = f"the {what} span {span:,.3f} s, but EXPOSURE_DURATION is {duration}"
            at = view.place("label.EXPOSURE_DURATION")
            yield view.finding("ALICE-23", message, at, found=round(span, 3), expected=duration)


def _time_span(view: View) -> float | None:
    """None too for a bare date or times that run backwards, which are faults of their own."""
    texts = (view.value(f"label.{end}_TIME") or "" for end in ("START", "STOP"))
    start, stop = (as_time(text) if "T" in text else None for text in texts)
    return None if start is None or stop is None or stop < start else stop - start


def _clock_span(view: View) -> float | None:
    start, stop = (
        re.fullmatch(_CLOCK, view.value(f"label.SPACECRAFT_CLOCK_{end}_COUNT") or "", re.ASCII)
        for end in ("START", "STOP")
    )
    if start is None or stop is None or int(start[1] or 1) != int(stop[1] or 1):
        return None
    return float(stop[2]) - float(start[2])
