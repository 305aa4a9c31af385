"""Sort the cells of a column by their shape, so that each shape is judged only once.

Cells come as *planes*: a byte matrix with one row for each character position, on which
numpy works at the speed of memory.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from pdscheck.data.binary import Bytes
from pdscheck.data.grammar import DIGITS

_MOST_PEELED = 12
_STRAYS_BEFORE_LUMPING = 2
_MIX = 0x9E3779B97F4A7C15


class Shapes(NamedTuple):
    distinct: list[bytes]
    which: NDArray[Any]
    """For each cell, the index of its shape."""

    def spread(self, values: Sequence[Any], dtype: DTypeLike) -> NDArray[Any]:
        """A value for each cell, from one for each shape."""
        table = np.array(values, dtype)
        usual = table[0]
        unusual = [index for index, value in enumerate(values) if value != values[0]]
        if len(unusual) > 4 or (unusual and table.itemsize > 1):
            return table.take(self.which)
        spread = np.full(len(self.which), usual, dtype)
        for index in unusual:
            spread ^= (self.which == index) * (table[index] ^ usual)
        return spread


def to_planes(cells: Bytes) -> Bytes:
    """From cells along the last axis to planes, with the other axes flattened."""
    width = cells.shape[-1]
    packed = np.ascontiguousarray(cells.view(f"V{width}")).view(np.uint8)
    return np.ascontiguousarray(packed.reshape(-1, width).T)


def shapes_of(planes: Bytes, classes: bytes, alphabet: bytes = b"") -> Shapes:
    """Shapes with a byte outside the alphabet, if one is given, may be lumped together."""
    if classes is DIGITS:
        shaped = planes - 48
        shaped *= (shaped < 10).view(np.uint8)
        np.subtract(planes, shaped, out=shaped)
    else:
        shaped = np.frombuffer(planes.tobytes().translate(classes), np.uint8).reshape(planes.shape)
    firsts, which = _group(shaped, alphabet)
    text, width = shaped[:, firsts].T.tobytes(), len(planes)
    return Shapes([text[at : at + width] for at in range(0, len(text), width)], which)


def _foreign(shaped: Bytes, alphabet: bytes) -> NDArray[Any]:
    flags = bytes(code not in alphabet for code in range(256))
    outside = np.frombuffer(shaped.tobytes().translate(flags), bool).reshape(shaped.shape)
    return np.asarray(outside.any(axis=0))


def _group(shaped: Bytes, alphabet: bytes) -> tuple[list[int], NDArray[Any]]:
    """The first cell of each kind, and every cell's kind. Common kinds are peeled off in turn."""
    planes = shaped[shaped.min(axis=1) != shaped.max(axis=1)]
    count = planes.shape[1]
    which = np.zeros(count, np.uint8)
    firsts = [0]
    if not len(planes):
        return firsts, which
    left = np.ones(count, bool)
    strays = 0
    while True:
        first = firsts[-1]
        strays += bool(alphabet and shaped[:, first].tobytes().translate(None, alphabet))
        if strays == _STRAYS_BEFORE_LUMPING:
            left &= ~_foreign(shaped, alphabet)
            strays += 1
        else:
            left &= (planes != planes[:, first : first + 1]).any(axis=0)
        following = int(left.argmax())
        if not left[following]:
            return firsts, which
        which += left.view(np.uint8)
        if len(firsts) == _MOST_PEELED:
            break
        firsts.append(following)
    rest = np.flatnonzero(left)
    more, kinds = _sort_out(planes.take(rest, axis=1))
    wide = which.astype(np.intp)
    wide[rest] += kinds
    return firsts + rest[more].tolist(), wide


def _sort_out(planes: Bytes) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    width, count = planes.shape
    cells = np.zeros((count, -(-width // 8) * 8), np.uint8)
    cells[:, :width] = planes.T
    words = cells.view(np.uint64)
    keys = np.zeros(count, np.uint64)
    for word in words.T:
        keys = (keys ^ keys >> 29) * _MIX + word
    distinct, kinds = np.unique(keys, return_inverse=True)
    samples = np.empty(len(distinct), np.intp)
    samples[kinds] = np.arange(count)
    if not np.array_equal(words.take(samples[kinds], axis=0), words):
        whole = cells.view(f"V{cells.shape[1]}")[:, 0]
        _, samples, kinds = np.unique(whole, return_index=True, return_inverse=True)
    return samples, kinds
