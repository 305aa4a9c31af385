"""Which stored types can be decoded, and what they can hold."""

from __future__ import annotations

from collections.abc import Container, Mapping

from pdscheck.model import BitField, Column, DataType, Form, Grammar, Kind, Table

INTEGER_KINDS = frozenset((Kind.SIGNED, Kind.UNSIGNED, Kind.BITS, Kind.SIGNED_BITS, Kind.BOOLEAN))
SIGNED_KINDS = frozenset((Kind.SIGNED, Kind.SIGNED_BITS))
REAL_KINDS = frozenset((Kind.IEEE, Kind.VAX, Kind.VAX_G, Kind.IBM))
COMPLEX_PARTS = {
    Kind.IEEE_COMPLEX: Kind.IEEE,
    Kind.VAX_COMPLEX: Kind.VAX,
    Kind.VAX_G_COMPLEX: Kind.VAX_G,
}

INTEGER_GRAMMARS = frozenset((Grammar.INTEGER, Grammar.NON_NEGATIVE_INTEGER, Grammar.PDS3_INTEGER))
REAL_GRAMMARS = frozenset((Grammar.REAL, Grammar.PDS3_REAL))
DECIMAL_GRAMMARS = INTEGER_GRAMMARS | REAL_GRAMMARS
RADIXES = {Grammar.BASE2: 2, Grammar.BASE8: 8, Grammar.BASE16: 16}

_SIZES: Mapping[Kind, Container[int]] = {
    Kind.SIGNED: range(1, 9),
    Kind.UNSIGNED: range(1, 9),
    Kind.BOOLEAN: range(1, 9),
    Kind.IEEE: (2, 4, 8, 10),
    Kind.IEEE_COMPLEX: (8, 16, 20),
    Kind.VAX: (4, 8, 16),
    Kind.VAX_G: (8,),
    Kind.VAX_COMPLEX: (8, 16, 32),
    Kind.VAX_G_COMPLEX: (16,),
    Kind.IBM: (4, 8),
}


def is_decodable(data_type: DataType, size: int) -> bool:
    """Whether so many bytes are a number of this type."""
    if data_type.kind in (Kind.BITS, Kind.SIGNED_BITS):
        return 1 <= size <= 8
    return size in _SIZES.get(data_type.kind, ())


def is_readable(table: Table, column: Column) -> bool:
    """Whether a column has a known type and cells of its own inside the row."""
    field = column.field
    if column.offset < 0 or any(times < 1 or step < 0 for times, step in column.repeats):
        return False
    if table.form is Form.DELIMITED:
        return field.type.kind is Kind.TEXT and column.last_offset < table.cells
    size, stride = field.size or 0, table.stride or 0
    if not column.repeats:
        inside = size > 0 and column.offset + size <= stride
    else:
        inside = size > 0 and column.last_offset + size <= stride and column.cells <= stride
        inside = inside and column.cells * size <= 4 * stride
    return inside and (
        field.type.kind in (Kind.TEXT, Kind.BITS, Kind.SIGNED_BITS, Kind.OPAQUE)
        or is_decodable(field.type, size)
    )


def integer_range(bits: int, signed: bool) -> range:
    return range(-(2 ** (bits - 1)), 2 ** (bits - 1)) if signed else range(2**bits)


def fits(field: BitField, size: int) -> bool:
    """Whether a bit field has at most 64 bits, and lies inside a field of so many bytes."""
    if field.start is None or field.bits is None or field.repetitions < 1 or field.stride < 0:
        return False
    end = field.start + (field.repetitions - 1) * (field.stride or field.bits) + field.bits
    return field.start >= 0 and 1 <= field.bits <= 64 and end <= 8 * size
