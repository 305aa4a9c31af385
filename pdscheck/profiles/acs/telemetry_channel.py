"""What the decoders of the three channels share: their records, and the breaks between them."""

from __future__ import annotations

from abc import abstractmethod
from enum import IntEnum
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from pdscheck.profiles.api import Decoder, Location, Records

if TYPE_CHECKING:
    from pdscheck.profiles.api import FrameReader

DATA = slice(16, 2044)
_CHANNEL = 4
_FRAME = 5
_BATCH = 512
"""Records decoded at a time, which bounds the memory even if all their blocks are tiny."""


class Break(IntEnum):
    """Why a record does not carry on from the channel's last."""

    NONE = 0
    START = 1
    GAP = 2
    """Its Frame number jumps."""
    DAMAGE = 3
    """What went before was reported as damaged, so that nothing more is said of its effects."""


def column(rows: NDArray[Any], start: int, dtype: str) -> NDArray[np.int64]:
    stop = start + np.dtype(dtype).itemsize
    return np.ascontiguousarray(rows[:, start:stop]).view(dtype)[:, 0].astype(np.int64)


class Channel(Decoder):
    def __init__(self, reader: FrameReader, code: str, number: int, name: str) -> None:
        self.reader = reader
        self.code = code
        self.number = number
        self.name = name
        self._frame: int | None = None
        self._lost = 0

    def feed(self, records: Records) -> None:
        own = records.where(records.data[:, _CHANNEL] == self.number)
        if not len(own):
            return
        frames = column(own.data, _FRAME, ">u4")
        jumps = np.diff(frames, prepend=self._frame or 0) % 2**32 != 1
        breaks = np.where(jumps, Break.GAP, Break.NONE)
        if self._frame is None:
            breaks[0] = Break.START
        breaks[(breaks != Break.NONE) & (np.diff(own.lost, prepend=self._lost) > 0)] = Break.DAMAGE
        self._frame, self._lost = int(frames[-1]), int(own.lost[-1])
        for first in range(0, len(own), _BATCH):
            batch = slice(first, first + _BATCH)
            self.decode(own.where(batch), breaks[batch].tolist())

    def close(self, lost: int) -> None:
        if self._frame is not None:
            self.end(damaged=lost > self._lost)

    @abstractmethod
    def decode(self, records: Records, breaks: list[int]) -> None: ...

    @abstractmethod
    def end(self, damaged: bool) -> None:
        """The file has ended, perhaps after damage that took the channel's last records."""

    def tested(self, *requirements: str) -> None:
        self.reader.faults.tested(self.code, *requirements)

    def note(self, requirement: str, variant: str, message: str, at: Location) -> None:
        self.reader.faults.tally(self.code, requirement, variant, of=self.name).note(message, at)

    def blame_gap(self, requirement: str) -> None:
        """Missing records are one cause, which the finding on Frame reports."""
        self.reader.faults.also_breaks("ACS-22", "Frame", requirement)
