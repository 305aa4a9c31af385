"""Read the records of a .VAR file: a size word N, N bytes, and N again, all big-endian."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pdscheck.profiles.api import Cells, Reader

NO_RECORD = -1
WORD = 2
FRAME = 2 * WORD
"""The bytes of a record besides its N."""

_WINDOW = 4 * 2**20
_LONGEST = 0xFFFF + FRAME

Integers = NDArray[np.int64]


class Frames(NamedTuple):
    """The size words before and after each record; -1 for one that lies outside the file."""

    sizes: Integers
    closing: Integers

    @property
    def whole(self) -> NDArray[np.bool_]:
        return (self.sizes >= 0) & (self.sizes == self.closing)  # type: ignore[no-any-return]


def pointers_in(cells: Cells) -> Integers:
    """A pointer column's offsets. Its -1 may be declared unsigned."""
    stored = cells.stored
    pointers = stored.astype(np.int64)
    if stored.dtype.kind == "u":
        pointers[stored == np.iinfo(stored.dtype).max] = NO_RECORD
    return pointers


def frames_at(reader: Reader, pointers: Integers) -> Frames:
    """Look at each pointer's record, reading the file in windows and in order."""
    frames = Frames(np.full(len(pointers), -1), np.full(len(pointers), -1))
    inside = ((pointers >= 0) & (pointers <= reader.size - WORD)).nonzero()[0]
    inside = inside[np.argsort(pointers[inside], kind="stable")]
    offsets = pointers[inside]
    done = 0
    while done < len(offsets):
        start = int(offsets[done])
        stop = int(np.searchsorted(offsets, start + _WINDOW))
        length = int(offsets[stop - 1]) - start + _LONGEST
        window = np.frombuffer(reader.read(start, length), np.uint8)
        at = offsets[done:stop] - start
        sizes = _words(window, at)
        frames.sizes[inside[done:stop]] = sizes
        frames.closing[inside[done:stop]] = _words(window, at + WORD + sizes)
        done = stop
    return frames


def _words(window: NDArray[np.uint8], at: NDArray[Any]) -> Integers:
    inside = at + WORD <= len(window)
    at = np.where(inside, at, 0)
    return np.where(inside, window[at].astype(np.int64) << 8 | window[at + 1], -1)


def points_of(sizes: Integers) -> Integers:
    """The mantissas in Q15 records of these sizes, which take in the exponent."""
    return sizes // WORD - 1


def read_record(reader: Reader, pointer: int) -> bytes:
    """The N bytes of one record. Raises ValueError if no whole record starts there."""
    opening = reader.read(pointer, WORD)
    size = int.from_bytes(opening)
    rest = reader.read(pointer + WORD, size + WORD)
    if len(opening) < WORD or rest[size:] != opening:
        raise ValueError(f"no whole record starts at offset {pointer}")
    return rest[:size]


def q15_values(record: bytes) -> NDArray[np.float64]:
    """Each mantissa times 2 to the power of the record's exponent less 15."""
    if len(record) < WORD or len(record) % WORD:
        raise ValueError(f"a Q15 record cannot have {len(record)} bytes")
    words = np.frombuffer(record, ">i2")
    with np.errstate(over="ignore"):
        return np.ldexp(words[1:].astype(np.float64), int(words[0]) - 15)
