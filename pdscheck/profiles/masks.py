"""Put whole arrays of values to a test."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pdscheck.data.clock import NOT_A_TIME
from pdscheck.profiles.quantities import as_number, as_time
from pdscheck.profiles.selectors import Values
from pdscheck.profiles.values import Choices, Test, on_step
from pdscheck.profiles.view import View

Mask = NDArray[np.bool_]


_FEW = 512


def plainly_pass(test: Test, values: NDArray[Any], view: View) -> bool:
    """A quick look that settles most sound chunks; False says only that `passing` must decide."""
    if not (test.is_plain_list and values.size) or values.dtype.kind not in "Siuf":
        return False
    if values.size <= _FEW and values.dtype.kind != "f":
        return test.plainly_passes(values.ravel().tolist(), view)
    return values.dtype.kind != "S" and test.spans(values.min().item(), values.max().item(), view)


def passing(test: Test, read: Values, view: View) -> Mask | None:
    """Where the values pass; None if the test refers to something that the product lacks."""
    if any(each.filled(view) is None for each in (test.values, test.excluded, test.also)):
        return None
    values = read.array
    numeric = values.dtype.kind in "iufb"
    if not numeric and read.cells and _is_about_times(test, view):
        return _times(test, read, view)
    if not numeric or test.pattern or test.max_length or test.type in ("time", "clock"):
        return _by_distinct_value(test, values, view)
    with np.errstate(all="ignore"):
        return _numbers(test, values, view)


def _is_about_times(test: Test, view: View) -> bool:
    choices = test.values.filled(view) or ()
    ends = [end for each in choices for end in (each.low, each.high) if end]
    timed = all(as_time(end) is not None and as_number(end) is None for end in ends)
    plain = not (test.pattern or test.max_length or test.excluded)
    return plain and timed and (test.type == "time" or bool(ends))


def _times(test: Test, read: Values, view: View) -> Mask:
    """The scanner reads times a column at once; only those that fail are looked at singly."""
    microseconds = read.cells.times
    good: Mask = microseconds != NOT_A_TIME
    if test.values:
        within = np.zeros(good.shape, bool)
        for choice in test.values.filled(view) or ():
            low = (as_time(choice.low) or 0) - test.tolerance if choice.low else -math.inf
            high = (as_time(choice.high) or 0) + test.tolerance if choice.high else math.inf
            within |= (microseconds >= low * 1e6) & (microseconds <= high * 1e6)
        good &= within
    if not good.all():
        good[~good] = _by_distinct_value(test, read.array[~good], view)
    return good


def _numbers(test: Test, values: NDArray[Any], view: View) -> Mask | None:
    good = _among(test, test.values, values, view) if test.values else np.ones(values.shape, bool)
    if good is None:
        return None
    if test.type == "integer":
        good &= values % 1 == 0
    elif test.type == "boolean":
        good &= (values == 0) | (values == 1)
    if test.step:
        singles = [as_number(each.low) for each in test.values.members if not each.is_range]
        listed = np.isin(values, [each for each in singles if each is not None])
        good &= on_step(values, test.step_from, test.step) | listed
    if test.excluded and (barred := _among(test, test.excluded, values, view)) is not None:
        good &= ~barred
    if test.also and (allowed := _among(test, test.also, values, view)) is not None:
        good |= allowed
    return good


def _among(test: Test, choices: Choices, values: NDArray[Any], view: View) -> Mask | None:
    among = np.zeros(values.shape, bool)
    for choice in choices.filled(view) or ():
        low, high = choice.ends()
        if low is None or high is None:
            if choices.refers:
                return None
            continue
        slack_below, slack_above = test.slack(low), test.slack(high)
        if low == high and not slack_below:
            among |= values == low
            continue
        within = (values >= low - slack_below) & (values <= high + slack_above)
        among |= within & on_step(values, low, choice.by) if choice.by else within
    return among


def _by_distinct_value(test: Test, values: NDArray[Any], view: View) -> Mask:
    """Texts in data are codes, so that a listed one must also have the listed case."""
    listed = [each.low for each in (*test.values.members, *test.also.members) if not each.is_range]
    good = np.zeros(values.shape, bool)
    if values.dtype.kind == "S":
        for text in listed:
            if test.fault(text, view) == "":
                good |= values == text.encode()
    if not good.all():
        other_case = {each.casefold() for each in listed}
        distinct, inverse = np.unique(values[~good], return_inverse=True)
        verdicts = [
            (text in listed or text.casefold() not in other_case) and not test.fault(text, view)
            for text in map(shown, distinct)
        ]
        good[~good] = np.array(verdicts, bool)[inverse]
    return good


def shown(value: Any) -> str:
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace")
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def aligned(mask: Mask, shape: tuple[int, ...]) -> Mask:
    """A condition on other cells, spread over these: repeat by repeat if both repeat alike."""
    if mask.shape != shape[: mask.ndim]:
        mask = mask.reshape(len(mask), -1).all(axis=1)  # type: ignore[assignment]
    return np.broadcast_to(mask.reshape(mask.shape + (1,) * (len(shape) - mask.ndim)), shape)
