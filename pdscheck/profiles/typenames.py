"""Compare a column's type with one that a profile names, in either standard's words."""

from __future__ import annotations

from functools import lru_cache

from pdscheck.model import DataType, Grammar, Kind

ANY = ("any integer", "any real", "any time", "any text")
_INTEGERS = (Grammar.PDS3_INTEGER, Grammar.INTEGER, Grammar.NON_NEGATIVE_INTEGER)


def type_names() -> list[str]:
    from pdscheck.pds3 import datatypes
    from pdscheck.pds4 import types

    return [*ANY, *datatypes.DATA_TYPES, *types.DATA_TYPES]


@lru_cache(256)
def _readings(name: str, size: int | None) -> tuple[DataType, ...]:
    from pdscheck.pds3 import datatypes
    from pdscheck.pds4 import types

    # ASCII_REAL is a name in both, but for its case.
    readings = [each for key, each in types.DATA_TYPES.items() if key.upper() == name.upper()]
    if name.upper() in datatypes.DATA_TYPES:
        readings.append(datatypes.data_type(name, size))
    return tuple(readings)


def is_type_name(name: str) -> bool:
    return name in ANY or bool(_readings(name, None))


def _family(data_type: DataType) -> str:
    grammar = data_type.grammar
    if data_type.kind in (Kind.SIGNED, Kind.UNSIGNED) or grammar in _INTEGERS:
        return "integer"
    if data_type.kind in (Kind.IEEE, Kind.VAX, Kind.VAX_G, Kind.IBM) or "REAL" in grammar.name:
        return "real"
    if "DATE" in grammar.name or "TIME" in grammar.name:
        return "time"
    if grammar in (Grammar.PDS3_CHARACTER, Grammar.STRING, Grammar.UTF8_STRING):
        return "text"
    return grammar.name.removeprefix("PDS3_") or data_type.kind.value


@lru_cache(1024)
def is_of_type(found: DataType, name: str) -> bool:
    if name in ANY:
        return name == f"any {_family(found)}"
    return found.name.upper() == name.upper() or any(
        _alike(found, wanted) for wanted in _readings(name, found.size)
    )


def _alike(found: DataType, wanted: DataType) -> bool:
    if Kind.TEXT in (found.kind, wanted.kind):
        in_pds3 = [each.grammar.name.startswith("PDS3_") for each in (found, wanted)]
        loosely = in_pds3[0] != in_pds3[1] or wanted.grammar in _INTEGERS
        same = _family(found) == _family(wanted) if loosely else found.grammar is wanted.grammar
        return found.kind is wanted.kind and same
    kinds = {found.kind, wanted.kind}
    return (
        (len(kinds) == 1 or kinds == {Kind.BITS, Kind.UNSIGNED})
        and (wanted.size is None or found.size in (None, wanted.size))
        and (found.little_endian == wanted.little_endian or found.size == 1)
    )
