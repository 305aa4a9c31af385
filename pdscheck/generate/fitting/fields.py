"""Describe a table's fields in PDS4's types, as their bytes lie."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache, partial

from pdscheck.data.constants import Domain
from pdscheck.data.types import COMPLEX_PARTS, SIGNED_KINDS
from pdscheck.generate.fitting import arrays, groups, values
from pdscheck.generate.members import (
    Members,
    Shared,
    map_fields,
)
from pdscheck.generate.notes import Notes
from pdscheck.model import (
    DataType,
    Field,
    Form,
    Grammar,
    Group,
    Kind,
)
from pdscheck.model.draft import Refused
from pdscheck.model.values import PLAIN
from pdscheck.pds4.types import DATA_TYPES

_BINARY = {each[1:4]: each for each in DATA_TYPES.values() if each.size}


def binary_type(kind: Kind, size: int | None, little_endian: bool) -> DataType | None:
    return _BINARY.get((kind, size, little_endian and size != 1))


@lru_cache(64)
def described(shared: Shared, form: Form, room: int) -> tuple[Members, Notes]:
    """`room` is the length of a row less its delimiter."""
    notes = Notes()
    members = map_fields(shared.members, partial(_field, form, notes))
    if form is not Form.DELIMITED:
        members = groups.laid_out(members, room, notes)
    return groups.named_apart(members, notes), notes


def _field(form: Form, notes: Notes, field: Field) -> Field | Group:
    stored = field.type
    if stored.kind is Kind.OPAQUE and form is not Form.BINARY:
        return replace(field, type=DATA_TYPES[Grammar.STRING], meaning=PLAIN, format="")
    if stored.kind is Kind.OPAQUE and stored.name.upper() != "N/A":
        notes.warn(f"labelled as bytes, since PDS4 has no {stored.name} so wide", field.name)
    if stored.kind is Kind.TEXT:
        data_type = DATA_TYPES[stored.grammar or Grammar.STRING]
    elif name := bit_string(field):
        if (field.size or 0) > 8 and not field.bit_fields:
            return _run_of_bytes(field)
        data_type = DATA_TYPES[name]
    else:
        data_type = element_type(stored._replace(size=field.size))
    if field.bit_fields:
        notes.warn("kept as packed bits, which some archives accept only by consent", field.name)
    bits = tuple(
        replace(bit, meaning=values.carried(bit.meaning, Domain.of(bit), False, bit.name, notes))
        for bit in groups.single_bits(field)
    )
    return replace(
        field,
        type=data_type,
        size=None if form is Form.DELIMITED else field.size,
        bit_fields=bits,
        meaning=values.carried(field.meaning, Domain.of(field), False, field.name, notes),
        format=values.printf_format(field, form, notes) if field.format else "",
    )


def has_values(field: Field) -> bool:
    return field.type.kind is not Kind.OPAQUE and bool(field.bit_fields or (field.size or 0) <= 8)


def bit_string(field: Field) -> str:
    """The name of the bit string type that a field needs, if no other type describes it."""
    stored = field.type
    if stored.kind is Kind.TEXT:
        return ""
    if field.bit_fields or stored.kind is Kind.OPAQUE:
        return "UnsignedBitString"
    if field.size not in (1, 2, 4, 8) and stored.kind not in COMPLEX_PARTS:
        return "SignedBitString" if stored.kind in SIGNED_KINDS else "UnsignedBitString"
    return ""


def element_type(stored: DataType) -> DataType:
    """An integer of 3, 5, 6 or 7 bytes gets the next wider type."""
    kind = Kind.SIGNED if stored.kind in SIGNED_KINDS else Kind.UNSIGNED
    kind = stored.kind if stored.kind in (Kind.IEEE, Kind.IEEE_COMPLEX) else kind
    size = next((each for each in (1, 2, 4, 8, 16) if each >= (stored.size or 0)), None)
    if found := binary_type(kind, size, stored.little_endian):
        return found
    raise Refused(f"PDS4 has no type for {stored.name} of {stored.size} bytes")


def _run_of_bytes(field: Field) -> Group:
    byte = Field(name=field.name, type=arrays.BYTE, offset=0, size=1, description=field.description)
    return Group(
        name=field.name, members=(byte,), repetitions=field.size, offset=field.offset, stride=1
    )
