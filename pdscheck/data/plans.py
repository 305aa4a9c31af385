"""What is to be checked in each column of a table. Tables that share their fields share this."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from pdscheck.data import limits
from pdscheck.data.constants import Domain
from pdscheck.data.fieldformat import Format, parse_format
from pdscheck.data.limits import Watch
from pdscheck.data.types import fits, is_readable
from pdscheck.model import BitField, Column, Field, Form, Kind, Meaning, Table

_REMEMBERED = 16
"""Few, because each keeps its label in memory."""


class Plan(NamedTuple):
    """The checks on a column, or on one of its bit fields."""

    column: Column
    watch: Watch | None
    """None where the label has no constants for it."""
    bit_field: BitField | None = None
    is_text: bool = False
    format: Format | None = None
    longest: int | None = None
    """The most bytes of a delimited cell."""

    @property
    def subject(self) -> Field | BitField:
        return self.bit_field or self.column.field

    @property
    def wants_cells(self) -> bool:
        return self.is_text or (self.watch is not None and self.watch.wants_values)


_plans: dict[object, tuple[object, tuple[Plan, ...]]] = {}


def plans_for(table: Table, lenient: bool) -> tuple[Plan, ...]:
    """`lenient` is for PDS3, where a FORMAT only says how to show a value."""
    key = (id(table.members), table.form, table.stride, table.prefix_bytes, lenient)
    known = _plans.get(key)
    if known is None:
        if len(_plans) >= _REMEMBERED:
            _plans.clear()
        # The members are kept so that nothing else can come to have their id.
        known = _plans[key] = table.members, tuple(_plan(table, lenient))
    return known[1]


def _plan(table: Table, lenient: bool) -> Iterator[Plan]:
    for column in table.columns:
        if not is_readable(table, column):
            continue
        field = column.field
        watch = _watch(field, lenient)
        if field.type.kind is Kind.TEXT:
            longest = field.size if table.form is Form.DELIMITED else None
            yield Plan(column, watch, None, True, None if lenient else _format(field), longest)
            continue
        if watch:
            yield Plan(column, watch)
        for bit_field in field.bit_fields:
            if fits(bit_field, field.size or 0) and (watch := _watch(bit_field, lenient)):
                yield Plan(column, watch, bit_field)


def _watch(field: Field | BitField, lenient: bool) -> Watch | None:
    meaning = field.meaning
    return limits.watch(meaning, Domain.of(field), lenient) if has_constants(meaning) else None


def has_constants(meaning: Meaning) -> bool:
    return bool(
        meaning.special or meaning.statistics or meaning.valid_minimum or meaning.valid_maximum
    )


def _format(field: Field) -> Format | None:
    """A validation_format takes the place of the field_format."""
    text = field.validation_format or field.format
    wanted = text and parse_format(text, bool(field.validation_format))
    return wanted if wanted and not wanted.fits_any(field.size) else None
