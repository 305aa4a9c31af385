"""What a rule on content hands to the scanner, and what it is fed.

This module does not import numpy, so that a rule module costs nothing until data are read.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from pdscheck.model import Array, BitField, Column, Finding, Table

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

T = TypeVar("T")


class Cells(ABC):
    """One column of one chunk, decoded on first use and shared by all subscribers.

    Every array has the shape (rows, *repeats).
    """

    @property
    @abstractmethod
    def stored(self) -> NDArray[Any]:
        """Unscaled values: numbers for numeric types, binary or text, and else as `text`."""

    @property
    @abstractmethod
    def scaled(self) -> NDArray[Any]:
        """`stored` with the label's scale and offset applied."""

    @property
    @abstractmethod
    def text(self) -> NDArray[np.bytes_]:
        """The cells without the blanks and quotes around them."""

    @property
    @abstractmethod
    def raw(self) -> NDArray[np.uint8]:
        """The bytes, along one more axis; delimited cells are padded with blanks."""

    @property
    @abstractmethod
    def usable(self) -> NDArray[np.bool_]:
        """Where a cell holds a value: it parses, and is not blank, NaN or a special constant."""

    @property
    @abstractmethod
    def times(self) -> NDArray[np.int64]:
        """Text as `clock.microseconds` reads it; `clock.NOT_A_TIME` where it is no time."""

    @abstractmethod
    def bits(self, bit_field: BitField) -> NDArray[Any]:
        """A bit field's values, along one more axis if it repeats."""


class Rows(ABC):
    """A chunk of whole rows, valid only during the call that is given it."""

    table: Table
    first: int
    """The index of its first row in the table, from 0."""
    count: int

    @property
    @abstractmethod
    def records(self) -> NDArray[np.uint8]:
        """The bytes of fixed-width rows, prefix and suffix included, as (rows, stride)."""

    @abstractmethod
    def cells(self, column: Column) -> Cells | None:
        """None if the column cannot be decoded: an unknown type, or outside the row.

        The column need not be one of the table's own.
        """

    @abstractmethod
    def offset_of(self, row: int, column: Column | None = None) -> int:
        """The file offset of a row of this chunk, or of the column's first cell in it."""

    @abstractmethod
    def place_of(self, column: Column, index: int) -> tuple[int, int]:
        """The row in this chunk and the file offset of a cell, by its flat index."""


class Subscriber:
    """Is fed part of one file, in order, and then asked for its findings."""

    path: str
    failure: Exception | None = None
    """What it raised while it was fed, or why its object cannot be read; it is then dropped."""

    def finish(self) -> Iterable[Finding]:
        return ()


class TableSubscriber(Subscriber, ABC):
    """Is fed those rows of a table that the file holds."""

    is_sparing = False
    """It decodes only a few values of each row, so that wide rows may come in large chunks."""

    def __init__(self, table: Table) -> None:
        self.path = table.path
        self.table = table

    @abstractmethod
    def feed(self, rows: Rows) -> None: ...

    def skim(self, data: bytes) -> bool:
        """Is offered all the bytes of a small table first; True says that it needs no `feed`."""
        return False


class ArraySubscriber(Subscriber, ABC):
    """Is fed those elements of an array that the file holds, flat and in storage order."""

    def __init__(self, array: Array) -> None:
        self.path = array.path
        self.array = array

    @abstractmethod
    def feed(self, first: int, stored: NDArray[Any]) -> None: ...


class Surveyor(ABC, Generic[T]):
    """A subscriber whose work on one chunk needs no other chunk, and so can use every core."""

    @abstractmethod
    def survey(self, *chunk: Any) -> T:
        """Sum up what `feed` is given, on any thread and in any order, changing nothing."""

    @abstractmethod
    def merge(self, summary: T) -> None:
        """Take in the summaries, one at a time and in file order."""

    def feed(self, *chunk: Any) -> None:
        self.merge(self.survey(*chunk))


class ByteSubscriber(Subscriber, ABC):
    """Is fed a range of the file, in pieces of any length that are valid only during the call."""

    def __init__(self, path: str, start: int = 0, stop: int | None = None) -> None:
        self.path = path
        self.start = start
        self.stop = stop

    @abstractmethod
    def feed(self, offset: int, data: memoryview) -> None: ...


class DigestSubscriber(Subscriber):
    """Finds the whole file's MD5, computed once for all who ask, in `md5` when it finishes."""

    def __init__(self, path: str) -> None:
        self.path = path
        self.md5 = ""
