"""A header and data unit of a FITS file, and a fault in the file's structure."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from pdscheck.formats.fits.cards import Cards
from pdscheck.model import Array, Header, Kind, Table

BLOCK_BYTES = 2880


def padded(length: int) -> int:
    return -(-length // BLOCK_BYTES) * BLOCK_BYTES


def unit_title(index: int) -> str:
    return f"extension {index}" if index else "the primary unit"


class Fault(NamedTuple):
    kind: str
    """Data cannot be trusted after `signature`, `end`, `keyword`, `columns` or `cut`; they can
    after `order`, `unpadded`, `fill` or `trailing`."""
    message: str
    offset: int

    @property
    def harmless(self) -> bool:
        return self.kind in ("order", "unpadded", "fill", "trailing")


class Malformed(Exception):
    """A header's structural keywords make no sense; the text completes "<unit> ..."."""


@dataclass(frozen=True, kw_only=True)
class Unit:
    index: int
    """0 for the primary unit."""
    kind: str
    """`PRIMARY`, or the value of XTENSION."""
    cards: Cards
    header: Header
    """Its `size` includes the padding."""
    data_offset: int
    data_size: int
    """With any heap, without the padding. The file may hold less."""
    axes: tuple[int, ...]
    """NAXIS1 first."""
    data: Array | Table | None
    """None if there are none, or they are random groups, of an unknown kind, or ill described."""

    @property
    def title(self) -> str:
        """How a message names it."""
        name = self.cards.text("EXTNAME")
        return f"{unit_title(self.index)} ({name})" if name else unit_title(self.index)

    @property
    def offset(self) -> int:
        return self.header.offset or 0

    @property
    def end(self) -> int:
        return self.data_offset + padded(self.data_size)

    @property
    def has_heap(self) -> bool:
        """It has variable-length arrays, whose descriptors are opaque fields of `data`."""
        return isinstance(self.data, Table) and (
            self.data_size != self.data.size
            or any(each.field.type.kind is Kind.OPAQUE for each in self.data.columns)
        )

    @property
    def is_compressed(self) -> bool:
        """It is a table that stands for a tile-compressed image or table."""
        return "T" in (self.cards.text("ZIMAGE"), self.cards.text("ZTABLE"))

    @property
    def has_random_groups(self) -> bool:
        return is_random_groups(self.cards, self.axes)


def is_random_groups(cards: Cards, axes: tuple[int, ...]) -> bool:
    return axes[:1] == (0,) and "SIMPLE" in cards and cards.text("GROUPS") == "T"
