"""PDS4's data types and delimiters, by the names that labels give them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from pdscheck.model import DataType, Grammar, Kind


def _data_types() -> Iterator[DataType]:
    yield DataType("SignedByte", Kind.SIGNED, 1)
    yield DataType("UnsignedByte", Kind.UNSIGNED, 1)
    yield DataType("SignedBitString", Kind.SIGNED_BITS)
    yield DataType("UnsignedBitString", Kind.BITS)
    for order, little_endian in (("MSB", False), ("LSB", True)):
        for size in (2, 4, 8):
            yield DataType(f"Signed{order}{size}", Kind.SIGNED, size, little_endian)
            yield DataType(f"Unsigned{order}{size}", Kind.UNSIGNED, size, little_endian)
        yield DataType(f"IEEE754{order}Single", Kind.IEEE, 4, little_endian)
        yield DataType(f"IEEE754{order}Double", Kind.IEEE, 8, little_endian)
        for size in (8, 16):
            yield DataType(f"Complex{order}{size}", Kind.IEEE_COMPLEX, size, little_endian)
    for grammar in Grammar:
        if grammar and not grammar.name.startswith("PDS3_"):
            yield DataType(grammar.value, Kind.TEXT, grammar=grammar)


DATA_TYPES: Mapping[str, DataType] = {each.name: each for each in _data_types()}
"""Every type that a field or an array element has had since information model 1.0."""

RECORD_DELIMITERS: Mapping[str, bytes] = {"Carriage-Return Line-Feed": b"\r\n", "Line-Feed": b"\n"}
FIELD_DELIMITERS: Mapping[str, bytes] = {
    "Comma": b",",
    "Horizontal Tab": b"\t",
    "Semicolon": b";",
    "Vertical Bar": b"|",
}
_DELIMITERS = {
    name.lower(): value for name, value in {**RECORD_DELIMITERS, **FIELD_DELIMITERS}.items()
}


def data_type(name: str) -> DataType:
    return DATA_TYPES.get(name) or DataType(name, Kind.UNKNOWN)


def delimiter(name: str) -> bytes:
    """The bytes of a delimiter, which early models name in lower case; empty if unknown."""
    return _DELIMITERS.get(name.lower(), b"")
