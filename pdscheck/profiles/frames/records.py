"""What a rule that decodes the inside of framed records is fed, and what it must be."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from pdscheck.model import Location

if TYPE_CHECKING:
    from numpy.typing import NDArray


@dataclass(frozen=True)
class Records:
    """Records of one kind, in file order."""

    path: str
    data: NDArray[Any]
    """Their bytes, a row for each."""
    numbers: NDArray[Any]
    offsets: NDArray[Any]
    lost: NDArray[Any]
    """How many records at most were lost to damage before each, since the start of the file."""

    def __len__(self) -> int:
        return len(self.data)

    def where(self, chosen: NDArray[Any] | slice) -> Records:
        if not isinstance(chosen, slice) and chosen.all():
            return self
        arrays = self.data, self.numbers, self.offsets, self.lost
        return Records(self.path, *(each[chosen] for each in arrays))

    def place(self, row: int, byte: int = 0) -> Location:
        offset = int(self.offsets[row]) + byte
        return Location(self.path, record=int(self.numbers[row]), offset=offset)


class Decoder(ABC):
    """Is fed the sound records of one kind."""

    @abstractmethod
    def feed(self, records: Records) -> None: ...

    @abstractmethod
    def close(self, lost: int) -> None:
        """The file has ended; `lost` is as in `Records`, for the whole of it."""
