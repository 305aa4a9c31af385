"""Read a column of a small fixed-width table without numpy, whose calls would cost more.

This only ever shows that values pass. Whatever it cannot read or doubts is left to the scanner.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from pdscheck.data.constants import scaling
from pdscheck.data.skimming import binary_numbers, fixed_cells
from pdscheck.model import BitField, Field, Grammar, Kind, Table
from pdscheck.profiles.quantities import as_number
from pdscheck.profiles.selectors import Bound

_MOST_CELLS = 600
_FROM_TEXT = {
    **dict.fromkeys((Grammar.PDS3_INTEGER, Grammar.INTEGER, Grammar.NON_NEGATIVE_INTEGER), int),
    **dict.fromkeys((Grammar.PDS3_REAL, Grammar.REAL), float),
    **dict.fromkeys((Grammar.PDS3_CHARACTER, Grammar.STRING), lambda cell: cell.strip(b" ")),
}


def skimmed(bound: Bound, table: Table, data: bytes, stored: bool) -> Sequence[Any] | None:
    """The column's values, as numbers or as bytes, less those that are plainly fill."""
    column, stride, selector = bound.column, table.stride, bound.selector
    if column is None or selector.bits or selector.mask or not stride or len(data) % stride:
        return None
    field, size = column.field, column.field.size or 0
    inside = 0 <= column.offset <= column.last_offset <= stride - size and size > 0
    if not (inside and 0 < len(data) // stride * column.cells <= _MOST_CELLS):
        return None
    values = _values(field, fixed_cells(column, stride, data))
    if not values or bound.bit_field:
        return _bits(bound.bit_field, size, values) if bound.bit_field and values else None
    if isinstance(values[0], bytes):
        return values
    if field.meaning.special:
        fill = {
            as_number(each.text) for each in field.meaning.special.values() if "#" not in each.text
        }
        values = [each for each in values if each not in fill]
    if stored or not (factors := scaling(field.meaning)):
        return values
    return [each * factors[0] + factors[1] for each in values]


def _values(field: Field, cells: Sequence[bytes]) -> Sequence[Any] | None:
    data_type = field.type
    if data_type.kind is not Kind.TEXT:
        kind = Kind.UNSIGNED if data_type.kind is Kind.BITS else data_type.kind
        return binary_numbers(cells, kind, data_type.little_endian)
    read = _FROM_TEXT.get(data_type.grammar)
    try:
        return list(map(read, cells)) if read and len(cells[0]) < 100 else None
    except ValueError:
        return None


def _bits(bits: BitField, size: int, values: Sequence[Any]) -> list[int] | None:
    if bits.signed or bits.repetitions != 1 or bits.start is None or not bits.bits:
        return None
    shift = 8 * size - bits.start - bits.bits
    if min(shift, bits.start, bits.bits) < 0 or not isinstance(values[0], int):
        return None
    mask = (1 << bits.bits) - 1
    return [each >> shift & mask for each in values]
