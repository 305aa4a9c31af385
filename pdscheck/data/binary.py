"""Decode binary numbers and bit fields from arrays of bytes, whose last axis is one value."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pdscheck.data.types import COMPLEX_PARTS, INTEGER_KINDS, SIGNED_KINDS, fits
from pdscheck.model import BitField, DataType, Kind, PdscheckError

Bytes = NDArray[np.uint8]


def strided(
    data: bytes | bytearray, offset: int, steps: Sequence[tuple[int, int]], size: int
) -> Bytes:
    """A view of values of `size` bytes, along axes that are given as (length, stride)."""
    shape = (*(length for length, _ in steps), size)
    strides = (*(stride if length > 1 else 0 for length, stride in steps), 1)
    return np.ndarray(shape, np.uint8, data, offset, strides)


def decode(raw: Bytes, data_type: DataType) -> NDArray[Any]:
    """Numbers in the machine's byte order. Reals wider than a double are rounded to one."""
    kind, size, little = data_type.kind, raw.shape[-1], data_type.little_endian
    if kind in INTEGER_KINDS:
        return _integers(raw, kind in SIGNED_KINDS, little)
    with np.errstate(all="ignore"):
        if kind in COMPLEX_PARTS:
            part = data_type._replace(kind=COMPLEX_PARTS[kind])
            parts = decode(raw[..., : size // 2], part), decode(raw[..., size // 2 :], part)
            return np.stack(parts, -1).view(f"c{2 * parts[0].itemsize}")[..., 0]
        if kind is Kind.IEEE:
            return _extended(raw, little) if size == 10 else _native(raw, "f", little)
        if kind is Kind.IBM:
            return _ibm(raw)
        return _vax(raw, 11 if kind is Kind.VAX_G else 15 if size == 16 else 8)


def _native(raw: Bytes, letter: str, little: bool) -> NDArray[Any]:
    code = f"{letter}{raw.shape[-1]}"
    return raw.view(("<" if little else ">") + code)[..., 0].astype(code, order="C", copy=False)


def _integers(raw: Bytes, signed: bool, little: bool) -> NDArray[Any]:
    size, letter = raw.shape[-1], "i" if signed else "u"
    if size in (1, 2, 4, 8):
        return _native(raw, letter, little)
    wide = np.zeros((*raw.shape[:-1], 4 if size < 4 else 8), np.uint8)
    wide[..., :size] = raw[..., ::-1] if little else raw
    return np.asarray(_native(wide, letter, False) >> 8 * (wide.shape[-1] - size))


def _left_aligned(raw: Bytes) -> NDArray[np.uint64]:
    """Up to eight big-endian bytes, at the top of a word."""
    return np.asarray(_integers(raw, False, False).astype(np.uint64) << 64 - 8 * raw.shape[-1])


def _vax(raw: Bytes, exponent_bits: int) -> NDArray[np.float64]:
    """Little-endian 16-bit words, the most significant first; the fraction is 0.1fff..."""
    ordered = np.ascontiguousarray(raw[..., np.arange(raw.shape[-1]) ^ 1])
    word = _left_aligned(ordered[..., :8])
    exponent = (word << 1 >> 64 - exponent_bits).astype(np.int32)
    fraction = word << exponent_bits | 1 << 63
    if raw.shape[-1] > 8:
        fraction |= _left_aligned(ordered[..., 8:]) >> 64 - exponent_bits
    size = np.ldexp(fraction.astype(np.float64), exponent - 2 ** (exponent_bits - 1) - 64)
    negative = word >> 63 == 1
    reserved_or_zero = np.where(negative, np.nan, 0.0)
    return np.where(exponent == 0, reserved_or_zero, np.where(negative, -size, size))


def _ibm(raw: Bytes) -> NDArray[np.float64]:
    word = _left_aligned(raw)
    exponent = (word << 1 >> 57).astype(np.int32)
    size = np.ldexp((word << 8).astype(np.float64), 4 * (exponent - 64) - 64)
    return np.where(word >> 63 == 1, -size, size)


def _extended(raw: Bytes, little: bool) -> NDArray[np.float64]:
    """The 80-bit real, whose leading one is stored."""
    ordered = np.ascontiguousarray(raw[..., ::-1]) if little else raw
    head = _native(ordered[..., :2], "u", False).astype(np.int32)
    fraction = _native(ordered[..., 2:], "u", False)
    size = np.ldexp(fraction.astype(np.float64), (head & 0x7FFF) - 16383 - 63)
    size = np.where((head & 0x7FFF == 0x7FFF) & (fraction << 1 != 0), np.nan, size)
    return np.where(head >> 15 == 1, -size, size)


def bit_values(raw: Bytes, little: bool, field: BitField) -> NDArray[Any]:
    """Raises PdscheckError if the bit field does not `fit`."""
    if not fits(field, raw.shape[-1]):
        raise PdscheckError(f"the bit field {field.name} does not lie within 64 bits of its field")
    ordered = raw[..., ::-1] if little else raw
    bits = field.bits or 0
    starts = (field.start or 0) + np.arange(field.repetitions) * (field.stride or bits)
    last = raw.shape[-1] - 1
    shifts = (starts % 8).astype(np.uint64)
    word = np.zeros((*raw.shape[:-1], len(starts)), np.uint64)
    for index in range((int(shifts.max()) + bits + 7) // 8):
        byte = ordered[..., np.minimum(starts // 8 + index, last)].astype(np.uint64)
        word |= byte << 56 - 8 * index << shifts if index < 8 else byte >> 8 - shifts
    values = (word.view(np.int64) if field.signed else word) >> 64 - bits
    if bits < 64:
        values = values.view(np.int64)
    return values if field.repetitions > 1 else values[..., 0]
