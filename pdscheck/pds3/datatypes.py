"""PDS3's data types: what each name means, and the widths that it may have."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

from pdscheck.model import DataType, Grammar, Kind


class Definition(NamedTuple):
    kind: Kind
    sizes: tuple[int, ...] = ()
    """The legal widths in bytes; empty if any will do."""
    little_endian: bool = False
    grammar: Grammar = Grammar.NONE


_INTEGER = (1, 2, 4, 8)
_STANDARD = {
    "MSB_INTEGER": Definition(Kind.SIGNED, _INTEGER),
    "MSB_UNSIGNED_INTEGER": Definition(Kind.UNSIGNED, _INTEGER),
    "LSB_INTEGER": Definition(Kind.SIGNED, _INTEGER, True),
    "LSB_UNSIGNED_INTEGER": Definition(Kind.UNSIGNED, _INTEGER, True),
    "IEEE_REAL": Definition(Kind.IEEE, (4, 8, 10)),
    "PC_REAL": Definition(Kind.IEEE, (4, 8, 10), True),
    "IEEE_COMPLEX": Definition(Kind.IEEE_COMPLEX, (8, 16, 20)),
    "PC_COMPLEX": Definition(Kind.IEEE_COMPLEX, (8, 16, 20), True),
    "VAX_REAL": Definition(Kind.VAX, (4, 8, 16), True),
    "VAXG_REAL": Definition(Kind.VAX_G, (8,), True),
    "VAX_COMPLEX": Definition(Kind.VAX_COMPLEX, (8, 16, 32), True),
    "VAXG_COMPLEX": Definition(Kind.VAX_G_COMPLEX, (16,), True),
    "IBM_REAL": Definition(Kind.IBM, (4, 8, 16)),
    "IBM_COMPLEX": Definition(Kind.OPAQUE, (8, 16, 32)),
    "MSB_BIT_STRING": Definition(Kind.BITS),
    "LSB_BIT_STRING": Definition(Kind.BITS, (), True),
    "BOOLEAN": Definition(Kind.BOOLEAN, _INTEGER),
    "BINARY_CODED_DECIMAL": Definition(Kind.OPAQUE),
    "EBCDIC_CHARACTER": Definition(Kind.OPAQUE),
    "N/A": Definition(Kind.OPAQUE),
    "CHARACTER": Definition(Kind.TEXT, grammar=Grammar.PDS3_CHARACTER),
    "ASCII_INTEGER": Definition(Kind.TEXT, grammar=Grammar.PDS3_INTEGER),
    "ASCII_REAL": Definition(Kind.TEXT, grammar=Grammar.PDS3_REAL),
    "ASCII_COMPLEX": Definition(Kind.TEXT, grammar=Grammar.PDS3_COMPLEX),
    "ASCII_NUMERIC_BASE2": Definition(Kind.TEXT, grammar=Grammar.BASE2),
    "ASCII_NUMERIC_BASE8": Definition(Kind.TEXT, grammar=Grammar.BASE8),
    "ASCII_NUMERIC_BASE16": Definition(Kind.TEXT, grammar=Grammar.BASE16),
    "DATE": Definition(Kind.TEXT, grammar=Grammar.PDS3_DATE),
    "TIME": Definition(Kind.TEXT, grammar=Grammar.PDS3_TIME),
}
_ALIASES = {
    "MSB_INTEGER": "INTEGER MAC_INTEGER SUN_INTEGER IBM_INTEGER",
    "MSB_UNSIGNED_INTEGER": "UNSIGNED_INTEGER MAC_UNSIGNED_INTEGER SUN_UNSIGNED_INTEGER "
    "IBM_UNSIGNED_INTEGER",
    "LSB_INTEGER": "PC_INTEGER VAX_INTEGER",
    "LSB_UNSIGNED_INTEGER": "PC_UNSIGNED_INTEGER VAX_UNSIGNED_INTEGER",
    "IEEE_REAL": "REAL FLOAT MAC_REAL SUN_REAL",
    "IEEE_COMPLEX": "COMPLEX MAC_COMPLEX SUN_COMPLEX",
    "VAX_REAL": "VAX_DOUBLE",
    "MSB_BIT_STRING": "BIT_STRING",
    "LSB_BIT_STRING": "VAX_BIT_STRING",
    "BINARY_CODED_DECIMAL": "BCD",
}
DATA_TYPES = _STANDARD | {
    alias: _STANDARD[name] for name, aliases in _ALIASES.items() for alias in aliases.split()
}
"""Every legal name, the preferred ones first."""

GENERIC_NAMES = frozenset({"INTEGER", "UNSIGNED_INTEGER", "REAL", "FLOAT", "COMPLEX"})
"""They name no byte order, and old labels use them for numbers in ASCII tables."""

_ASCII_KIN = {
    Kind.SIGNED: Grammar.PDS3_INTEGER,
    Kind.UNSIGNED: Grammar.PDS3_INTEGER,
    Kind.IEEE: Grammar.PDS3_REAL,
    Kind.VAX: Grammar.PDS3_REAL,
    Kind.VAX_G: Grammar.PDS3_REAL,
    Kind.IBM: Grammar.PDS3_REAL,
    Kind.IEEE_COMPLEX: Grammar.PDS3_COMPLEX,
    Kind.VAX_COMPLEX: Grammar.PDS3_COMPLEX,
    Kind.VAX_G_COMPLEX: Grammar.PDS3_COMPLEX,
    Kind.BOOLEAN: Grammar.PDS3_BOOLEAN,
}


def standard_spelling(written: str) -> str:
    return "_".join(written.upper().split())


@lru_cache(1024)
def data_type(written: str, size: int | None, in_text: bool = False) -> DataType:
    """What a type name means at that width. In a text table, binary names mean their ASCII kin.

    A binary number of a width that cannot be decoded is opaque.
    """
    definition = DATA_TYPES.get(standard_spelling(written))
    if definition is None:
        return DataType(written, Kind.UNKNOWN, None if in_text else size)
    kind = definition.kind
    if kind is Kind.TEXT:
        return DataType(written, kind, grammar=definition.grammar)
    if in_text and kind is not Kind.OPAQUE:
        return DataType(written, Kind.TEXT, grammar=_ASCII_KIN.get(kind, Grammar.PDS3_CHARACTER))
    odd_integer = kind in (Kind.SIGNED, Kind.UNSIGNED) and size in (3, 5, 6, 7)
    if definition.sizes and (size in (10, 20) or size not in definition.sizes) and not odd_integer:
        kind = Kind.OPAQUE
    return DataType(written, kind, size, definition.little_endian)


def type_name(wanted: DataType) -> str | None:
    """The preferred PDS3 name of a type from any standard, if PDS3 has one."""
    for name, each in _STANDARD.items():
        if wanted.kind is Kind.TEXT:
            if each.kind is Kind.TEXT and each.grammar == wanted.grammar:
                return name
        elif (
            each.kind is wanted.kind
            and (not each.sizes or wanted.size in each.sizes)
            and (each.little_endian == wanted.little_endian or wanted.size == 1)
        ):
            return name
    return None
