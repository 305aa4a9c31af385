"""Hold a chunk of values to their limits, and sum them up."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pdscheck.data.cells import Mask, ordinary
from pdscheck.data.limits import EXAMPLES, MEDIAN, VALID, Example, Limit, Measure, Tally, Watch

Explain = Callable[[int], Example]
"""Gives the place and text of a value, from its flat index."""

_CACHED_ELEMENTS = 2**17


def tally(wrong: Mask, explain: Explain) -> Tally:
    total = int(np.count_nonzero(wrong))
    examples, index = [], -1
    for _ in range(min(total, EXAMPLES)):
        index += 1 + int(wrong[index + 1 :].argmax())
        examples.append(explain(index))
    return Tally(total, examples)


def measure(watched: Watch, values: NDArray[Any], usable: Mask, explain: Explain) -> Measure:
    """Both arrays are flat."""
    result = Measure()
    kept = values if usable.all() else values[usable]
    if not len(kept):
        return result
    low, high = kept.min().item(), kept.max().item()
    broken = [limit for limit in watched.limits if not limit.admits(low, high)]
    if broken:
        valid = _explain(watched, broken, values, usable, explain, result)
        if valid is not usable:
            kept = values[valid]
            if not len(kept):
                return result
            low, high = kept.min().item(), kept.max().item()
    result.count, result.low, result.high = len(kept), low, high
    if watched.mean:
        with np.errstate(all="ignore"):
            result.mean, result.squares = _moments(kept, watched.spread)
    return result


def _moments(values: NDArray[Any], spread: bool) -> tuple[float, float]:
    reals = values.astype(np.float64, copy=spread)
    mean = float(np.einsum("i->", reals)) / len(reals)
    if not spread:
        return mean, 0.0
    reals -= mean
    return mean, float(np.einsum("i,i->", reals, reals))


def _explain(
    watched: Watch,
    broken: list[Limit],
    values: NDArray[Any],
    usable: Mask,
    explain: Explain,
    result: Measure,
) -> Mask:
    """Tally the broken limits. Gives the values that statistics are about: the valid ones."""
    excused = usable
    for constant in watched.specials.if_scaled:
        excused = excused & (values != constant)
    invalid: dict[bool, Any] = {
        each.scaled: False for each in watched.limits if each.group == VALID
    }
    for limit in broken:
        if limit.group == VALID:
            beyond = _beyond(values, limit) & usable
            invalid[limit.scaled] |= beyond
            if (found := tally(beyond & excused, explain)).total:
                result.tallies[limit.cause] = found
    if invalid and all(each is not False for each in invalid.values()):
        usable = usable & ~np.logical_and.reduce(list(invalid.values()))
        excused = excused & usable
    for limit in broken:
        if limit.group == MEDIAN:
            total = int(np.count_nonzero(_beyond(values, limit) & usable))
            result.tallies[limit.cause] = Tally(total, [])
        elif (
            limit.group != VALID
            and (found := tally(_beyond(values, limit) & excused, explain)).total
        ):
            result.tallies[limit.cause] = found
    return usable


def _beyond(values: NDArray[Any], limit: Limit) -> Mask:
    threshold: Any = limit.threshold
    if values.dtype.kind == "f" or not abs(threshold) < 2**65:
        threshold = np.float64(threshold)
    else:
        threshold = int(threshold // 1 if limit.upper else -(-threshold // 1))
    with np.errstate(invalid="ignore"):  # Widening a signalling NaN would print a warning.
        return np.asarray(values > threshold if limit.upper else values < threshold)


def measure_elements(watched: Watch, values: NDArray[Any], explain: Explain) -> Measure:
    """Measure an array's elements, in pieces that stay in the processor's cache."""
    result = Measure()
    for start in range(0, len(values), _CACHED_ELEMENTS):
        piece = values[start : start + _CACHED_ELEMENTS]

        def explain_piece(index: int, start: int = start) -> Example:
            return explain(start + index)

        result.add(measure(watched, piece, ordinary(piece, watched.specials), explain_piece))
    return result
