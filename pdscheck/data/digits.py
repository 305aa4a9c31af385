"""Turn planes of text into numbers and times by digit arithmetic.

Cells whose shape is not of the type come out as arbitrary numbers.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pdscheck.data import clock, grammar
from pdscheck.data.binary import Bytes
from pdscheck.data.grammar import Verdict
from pdscheck.data.shapes import Shapes
from pdscheck.model import Grammar

_NUMBER = re.compile(rb"([+-]?)(0*)\.?(0*)(?:[EeDd]([+-]?)(0+))?")
_POWERS = np.array([float(10**power) for power in range(23)])
"""The powers of ten that a double holds exactly."""
_FOR_FLOAT = bytes.maketrans(b'Dd"\0\t\r\n', b"Ee     ")


class _Layout(NamedTuple):
    sound: bool = False
    negative: bool = False
    digits: int = 0
    decimals: int = 0
    mantissa_end: int = 0
    exponent_sign: int = 0
    exponent_digits: int = 0


@lru_cache(4096)
def _layout(shape: bytes, kind: Grammar) -> _Layout:
    value = grammar.match(shape, kind)
    found = value and _NUMBER.fullmatch(shape, *value.span())
    if not found:
        return _Layout()
    sign, whole, fraction, exponent_sign, exponent = found.groups(b"")
    return _Layout(
        True,
        sign == b"-",
        len(whole) + len(fraction),
        len(fraction),
        found.end(3),
        (-1 if exponent_sign == b"-" else 1) if exponent else 0,
        len(exponent),
    )


def _layouts(shapes: Shapes, kind: Grammar) -> list[_Layout]:
    """Unsound shapes borrow a sound one's layout, which keeps a uniform column uniform."""
    layouts = [_layout(shape, kind) for shape in shapes.distinct]
    usual = next((each for each in layouts if each.sound), _Layout())._replace(sound=False)
    return [each if each.sound else usual for each in layouts]


def _join(planes: Bytes, among: NDArray[np.bool_] | None = None) -> NDArray[Any]:
    """The digits of each cell as one number, modulo 2^64; other characters are passed over.

    Neighbours are joined in pairs, so that most of the work is on narrow integers.
    """
    values: NDArray[Any] = planes - 48
    is_digit = values < 10
    if among is not None:
        is_digit &= among
    values *= is_digit.view(np.uint8)
    weights: NDArray[Any] = is_digit.view(np.uint8) * 9 + 1
    size = 1
    while len(values) > 1:
        odd = len(values) % 2
        values, weights = (each.astype(f"u{size}", copy=False) for each in (values, weights))
        low, low_weights = values[odd + 1 :: 2], weights[odd + 1 :: 2]
        low += values[odd::2] * low_weights
        low_weights *= weights[odd::2]
        values, weights = values[1 - odd :: 2], weights[1 - odd :: 2]
        size = min(2 * size, 8)
    return np.asarray(values[0])


def _signs(shapes: Shapes, layouts: list[_Layout]) -> NDArray[np.int8] | None:
    if not any(each.negative for each in layouts):
        return None
    return shapes.spread([-1 if each.negative else 1 for each in layouts], np.int8)


def integers(
    planes: Bytes, shapes: Shapes, kind: Grammar
) -> tuple[NDArray[Any], NDArray[np.bool_] | None]:
    """The values, and where they overflow if they can."""
    layouts = _layouts(shapes, kind)
    sizes = _join(planes).astype(np.uint64)
    signs = _signs(shapes, layouts)
    overflow = None
    allowed = grammar.INTEGER_RANGES[kind]
    if any(each.digits > 18 for each in layouts):
        overflow = sizes > allowed[-1]
        if signs is not None:
            overflow &= (signs > 0) | (sizes != 2**63)
        wide = shapes.spread([each.sound and each.digits > 19 for each in layouts], bool)
        if wide.any():
            overflow[wide] |= np.abs(_cast(planes[:, wide]) - sizes[wide]) > 2.0**62
    values = sizes.view(np.int64) if allowed.start else sizes
    return values if signs is None else values * signs, overflow


def reals(planes: Bytes, shapes: Shapes, kind: Grammar) -> NDArray[np.float64]:
    """Correctly rounded: one exact multiplication or division, or else the C library's."""
    layouts = _layouts(shapes, kind)
    decimals = [each.decimals for each in layouts]
    inexact = shapes.spread(
        [each.digits > 19 or each.decimals > 22 or each.exponent_digits > 4 for each in layouts],
        bool,
    )
    if any(each.exponent_sign for each in layouts):
        ends = shapes.spread([each.mantissa_end for each in layouts], np.int32)
        in_mantissa = np.arange(len(planes), dtype=np.int32)[:, None] < ends
        mantissas = _join(planes, in_mantissa)
        start = min(min(each.mantissa_end for each in layouts), len(planes) - 1)
        powers = _join(planes[start:], ~in_mantissa[start:]).astype(np.int32)
        powers *= shapes.spread([each.exponent_sign for each in layouts], np.int8)
        powers -= shapes.spread(decimals, np.int32)
        inexact |= np.abs(powers) > 22
        values = mantissas * _POWERS.take(powers, mode="clip") / _POWERS.take(-powers, mode="clip")
    else:
        mantissas = _join(planes)
        divisors = _POWERS.take(decimals, mode="clip")
        uniform = len(set(decimals)) == 1
        values = mantissas / (divisors[0] if uniform else divisors.take(shapes.which))
    if (signs := _signs(shapes, layouts)) is not None:
        values *= signs
    if any(each.digits > 15 for each in layouts):
        inexact |= mantissas > 2**53
    if inexact.any():
        inexact &= shapes.spread([each.sound for each in layouts], bool)
        values[inexact] = _cast(planes[:, inexact])
    return np.asarray(values)


def _cast(planes: Bytes) -> NDArray[np.float64]:
    text = planes.T.tobytes().translate(_FOR_FLOAT)
    with np.errstate(all="ignore"):
        return np.frombuffer(text, f"S{len(planes)}").astype(np.float64)


def _part(planes: Bytes) -> NDArray[Any]:
    dtype = np.uint8 if len(planes) <= 2 else np.uint16 if len(planes) <= 4 else np.uint32
    value: NDArray[Any] = (planes[0] - 48).astype(dtype, copy=False)
    for plane in planes[1:]:
        value *= 10
        value += plane - 48
    return value


def _time_parts(
    planes: Bytes, shapes: Shapes, kind: Grammar
) -> Iterator[tuple[Any, re.Match[bytes], clock.Parts]]:
    """For each shape of a time: an index of its cells, its form and their parts."""
    for index, shape in enumerate(shapes.distinct):
        if found := grammar.match(shape, kind):
            alone = len(shapes.distinct) == 1
            where = slice(None) if alone else np.flatnonzero(shapes.which == index)
            own = planes if alone else planes.take(where, axis=1)  # type: ignore[arg-type]
            spans = clock.spans(found).items()
            yield where, found, {name: _part(own[start:stop]) for name, (start, stop) in spans}


def judge_times(planes: Bytes, shapes: Shapes, kind: Grammar, verdicts: Bytes) -> None:
    """Decide the verdicts of the cells that have the form of a time."""
    for where, _, parts in _time_parts(planes, shapes, kind):
        exists = clock.exists(parts, kind, np.any)
        if np.all(exists):
            verdicts[where] = Verdict.SOUND
        else:
            faults = clock.is_zero_date(parts).view(np.uint8) + np.uint8(Verdict.NO_SUCH_TIME)
            verdicts[where] = faults * ~exists


def times(planes: Bytes, shapes: Shapes, kind: Grammar) -> NDArray[np.int64]:
    values = np.full(planes.shape[1], clock.NOT_A_TIME)
    for where, found, parts in _time_parts(planes, shapes, kind):
        wide = {name: part.astype(np.int64) for name, part in parts.items()}
        exists = clock.exists(parts, kind, np.any)
        values[where] = np.where(exists, clock.count_microseconds(wide, found), clock.NOT_A_TIME)
    return values


def based(planes: Bytes, radix: int) -> tuple[NDArray[np.uint64], NDArray[np.bool_]]:
    """Values in base 2, 8 or 16, and where they need more than 64 bits."""
    bits = radix.bit_length() - 1
    values = np.zeros(planes.shape[1], np.uint64)
    overflow = np.zeros(planes.shape[1], bool)
    for plane in planes[(planes != 32).any(axis=1)]:
        is_digit = plane != 32
        overflow |= is_digit & (values >> 64 - bits != 0)
        values = np.where(is_digit, values << bits | (plane & 15) + 9 * (plane >> 6), values)
    return values, overflow
