"""Tables: rows of fields and of repeated groups of fields."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from pdscheck.model.finding import NOWHERE, Location
from pdscheck.model.label import EMPTY, Node
from pdscheck.model.objects import DataObject
from pdscheck.model.values import PLAIN, DataType, Meaning


class Form(StrEnum):
    BINARY = "binary"
    CHARACTER = "character"
    DELIMITED = "delimited"


@dataclass(frozen=True, slots=True, kw_only=True)
class BitField:
    """Bits of a field, counted from 0 at its most significant once its bytes are in order."""

    name: str
    start: int | None
    bits: int | None
    signed: bool = False
    repetitions: int = 1
    stride: int = 0
    """Bits from one repetition to the next; `bits` is the width of one."""
    meaning: Meaning = PLAIN
    description: str = ""
    at: Location = field(default=NOWHERE, compare=False)
    source: Node = field(default=EMPTY, compare=False, repr=False)


@dataclass(frozen=True, slots=True, kw_only=True)
class Field:
    name: str
    type: DataType
    offset: int | None = None
    """From the start of its group's repetition, or of the row after any prefix."""
    size: int | None = None
    """In a delimited table, the greatest length if the label gives one."""
    meaning: Meaning = PLAIN
    bit_fields: tuple[BitField, ...] = ()
    format: str = ""
    """FORMAT or field_format, as written."""
    validation_format: str = ""
    description: str = ""
    at: Location = field(default=NOWHERE, compare=False)
    source: Node = field(default=EMPTY, compare=False, repr=False)


@dataclass(frozen=True, slots=True, kw_only=True)
class Group:
    """Members that repeat: a PDS4 group, a CONTAINER, or a COLUMN with ITEMS."""

    name: str
    members: tuple[Field | Group, ...]
    repetitions: int | None
    offset: int | None = None
    stride: int | None = None
    """Bytes from one repetition to the next."""
    size: int | None = None
    """Bytes of all repetitions, as the label declares them."""
    items: bool = False
    """It is one PDS3 column with ITEMS, whose one member has the same name."""
    description: str = ""
    at: Location = field(default=NOWHERE, compare=False)
    source: Node = field(default=EMPTY, compare=False, repr=False)


class Repeat(NamedTuple):
    times: int
    stride: int


class Column(NamedTuple):
    """A field with its place in the whole record, and the repeats of the groups around it.

    `offset` and the strides count bytes from the start of the record, its prefix included;
    in a delimited table they count cells.
    """

    field: Field
    offset: int
    repeats: tuple[Repeat, ...] = ()
    groups: tuple[Group, ...] = ()

    @property
    def name(self) -> str:
        return self.field.name

    @property
    def cells(self) -> int:
        return math.prod(repeat.times for repeat in self.repeats)

    @property
    def last_offset(self) -> int:
        return self.offset + sum((times - 1) * stride for times, stride in self.repeats)


@dataclass(frozen=True, kw_only=True)
class Table(DataObject):
    form: Form
    rows: int | None
    members: tuple[Field | Group, ...] = ()
    row_bytes: int | None = None
    """With the record delimiter, without prefix and suffix; if delimited, the greatest."""
    prefix_bytes: int = 0
    suffix_bytes: int = 0
    record_delimiter: bytes = b""
    field_delimiter: bytes = b""

    @property
    def stride(self) -> int | None:
        """Bytes from one row to the next, where that is fixed."""
        if self.row_bytes is None or self.form is Form.DELIMITED:
            return None
        return self.prefix_bytes + self.row_bytes + self.suffix_bytes

    @cached_property
    def columns(self) -> tuple[Column, ...]:
        """Every field whose place is known, in label order. It may lie outside the row."""
        if self.form is Form.DELIMITED:
            return tuple(_by_cell(self.members, 0, (), ()))
        return tuple(_by_byte(self.members, self.prefix_bytes, (), ()))

    @cached_property
    def cells(self) -> int:
        """Values in one row, with every repetition counted."""
        return _count_cells(self.members)

    def column(self, name: str) -> Column | None:
        """The first column of that name, whatever its case."""
        wanted = name.casefold()
        return next((each for each in self.columns if each.name.casefold() == wanted), None)


def _count_cells(members: tuple[Field | Group, ...]) -> int:
    return sum(
        1 if isinstance(member, Field) else (member.repetitions or 0) * _count_cells(member.members)
        for member in members
    )


def _by_byte(
    members: tuple[Field | Group, ...],
    base: int,
    repeats: tuple[Repeat, ...],
    groups: tuple[Group, ...],
) -> Iterator[Column]:
    for member in members:
        if member.offset is None:
            continue
        if isinstance(member, Field):
            if member.size is not None:
                yield Column(member, base + member.offset, repeats, groups)
        elif member.repetitions and member.repetitions > 0 and member.stride is not None:
            inner = (*repeats, Repeat(member.repetitions, member.stride))
            yield from _by_byte(member.members, base + member.offset, inner, (*groups, member))


def _by_cell(
    members: tuple[Field | Group, ...],
    position: int,
    repeats: tuple[Repeat, ...],
    groups: tuple[Group, ...],
) -> Iterator[Column]:
    for member in members:
        if isinstance(member, Field):
            yield Column(member, position, repeats, groups)
            position += 1
        elif member.repetitions and member.repetitions > 0:
            width = _count_cells(member.members)
            inner = (*repeats, Repeat(member.repetitions, width))
            yield from _by_cell(member.members, position, inner, (*groups, member))
            position += width * member.repetitions
