"""Data objects other than tables."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from pdscheck.model.finding import NOWHERE, Location
from pdscheck.model.label import EMPTY, Node
from pdscheck.model.values import PLAIN, DataType, Meaning


@dataclass(frozen=True, kw_only=True)
class DataObject:
    """A run of bytes in a file."""

    name: str
    kind: str
    """The standard's class: `TABLE` for an OBJECT named `HK_TABLE`, or `Table_Binary`."""
    path: str = ""
    """The `path` of the File that holds it."""
    offset: int | None = 0
    size: int | None = None
    """Its length in bytes, prefixes and suffixes included; None where the label does not say."""
    description: str = ""
    at: Location = field(default=NOWHERE, compare=False)
    source: Node = field(default=EMPTY, compare=False, repr=False)
    """Its part of the label, for what this model does not hold."""
    interleaved: bool = False
    """It shares its bytes with another object by design, as a line prefix table does."""

    @property
    def end(self) -> int | None:
        return None if self.offset is None or self.size is None else self.offset + self.size

    def locate(
        self, *, field: str | None = None, record: int | None = None, offset: int | None = None
    ) -> Location:
        """A place in this object's data."""
        return Location(self.path, object=self.name, field=field, record=record, offset=offset)


@dataclass(frozen=True, kw_only=True)
class Header(DataObject):
    standard: str = ""
    """HEADER_TYPE or parsing_standard_id, as written."""


@dataclass(frozen=True, kw_only=True)
class Stream(DataObject):
    """Text, a document, or encoded data: bytes that the label does not take apart."""

    standard: str = ""
    """The encoding, document format or parsing standard, as written."""
    record_delimiter: bytes = b""


class Axis(NamedTuple):
    name: str
    length: int
    stride: int
    """Bytes from one element to the next along this axis."""


@dataclass(frozen=True, kw_only=True)
class Array(DataObject):
    """Values of one type. Strides step over line prefixes and suffix planes."""

    type: DataType
    axes: tuple[Axis, ...] = ()
    """In storage order, slowest first; empty where the label gives no usable shape."""
    first: int = 0
    """Bytes from `offset` to the first element."""
    meaning: Meaning = PLAIN
    planes: tuple[Array, ...] = ()
    """A qube's suffix planes, each with the same `offset` and its own `first` and strides."""

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(axis.length for axis in self.axes)

    @property
    def elements(self) -> int:
        return math.prod(self.shape) if self.axes else 0

    @property
    def contiguous(self) -> bool:
        step = self.type.size or 0
        for axis in reversed(self.axes):
            if axis.length > 1 and axis.stride != step:
                return False
            step *= axis.length
        return True
