"""The format file of a product that is being labelled: one that is at hand, or the ICD's."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from typing import NamedTuple

from pdscheck import storage
from pdscheck.model import DataType, Field, Form, Group, Kind, Meaning
from pdscheck.model.draft import Refused
from pdscheck.pds3 import tables
from pdscheck.pds3.datatypes import data_type, type_name
from pdscheck.pds3.nodes import Block
from pdscheck.pds3.parser import parse_bytes
from pdscheck.storage.toml import Section, load_toml

Members = tuple[Field | Group, ...]

_TYPES = {
    "u": "MSB_UNSIGNED_INTEGER",
    "i": "MSB_INTEGER",
    "f": "IEEE_REAL",
    "s": "CHARACTER",
    "x": "MSB_BIT_STRING",
}
_GEOMETRIES = ({"real": "f4", "orbit": "f4"}, {"real": "f8", "orbit": "u4"})


class Format(NamedTuple):
    text: bytes
    members: Members
    row_bytes: int


def read_format(text: bytes, name: str) -> Format:
    """Raises Refused."""
    root = parse_bytes(text, name).root
    if not isinstance(root, Block) or root.pointers:
        raise Refused(f"{name} is not a list of COLUMN objects")
    members = tables.members_of(tuple(root.blocks), Form.BINARY)
    ends = [(each.offset or 0) + (each.size or 0) for each in members]
    if max(ends, default=0) < 1:
        raise Refused(f"{name} defines no columns")
    return Format(text, members, root.count("ROW_BYTES") or max(ends))


def at_hand(path: str, *names: str) -> Format | None:
    """Beside the data file, or in a LABEL directory of one of its parents."""
    folder = os.path.dirname(path)
    places = [(folder, name) for name in names]
    while True:
        places += [(folder, f"LABEL/{name}") for name in names]
        if folder == os.path.dirname(folder):
            break
        folder = os.path.dirname(folder)
    for place in places:
        if (found := storage.find(*place)).size is not None:
            return read_format(storage.read_bytes(found.path), os.path.basename(found.path))
    return None


def of_geometry() -> list[Format]:
    return [_built(_layouts().text("geometry").format(**each)) for each in _GEOMETRIES]


def of_frames(mode: str, state: str) -> Format | None:
    layouts = _layouts()
    samples = layouts.section("samples").text(f"{mode}_{state}" if state else mode, "")
    columns = (layouts.text("frame"), layouts.text(state or "unsounded"), samples)
    return _built(" ".join(columns)) if samples else None


def of_members(members: Members, row_bytes: int) -> Format:
    """Raises Refused."""
    text = "".join(f"{line}\r\n" for member in members for line in _column(member))
    return read_format(text.encode("ascii", "replace"), "its layout")._replace(row_bytes=row_bytes)


@storage.remembered(1)
def _layouts() -> Section:
    return load_toml(os.path.join(os.path.dirname(__file__), "formats.toml"))


@storage.remembered(16)
def _built(columns: str) -> Format:
    members: list[Field | Group] = []
    units, offset = _layouts().section("units"), 0
    for name, code, width, repeat in re.findall(r"(\w+):(\w)(\d+)(?:\*(\d+))?", columns):
        size, times = int(width), int(repeat or 1)
        field = Field(
            name=name,
            type=data_type(_TYPES[code], size),
            offset=0 if repeat else offset,
            size=size,
            meaning=Meaning(unit=units.text(name, "")),
        )
        items = Group(name=name, members=(field,), repetitions=times, offset=offset, stride=size)
        members.append(items if repeat else field)
        offset += size * times
    return of_members(tuple(members), offset)


def _type(stored: DataType, size: int) -> str:
    if stored.kind is Kind.TEXT:
        return type_name(stored) or "CHARACTER"
    return type_name(stored._replace(size=size)) or '"N/A"'


def _quoted(text: str) -> str:
    return '"' + " ".join(text.replace('"', "'").split()) + '"'


def _column(member: Field | Group) -> Iterator[str]:
    field = member.members[0] if isinstance(member, Group) and len(member.members) == 1 else member
    if not isinstance(field, Field):
        raise Refused(f"{member.name} is a group of several fields, which no MARSIS format has")
    size, meaning = field.size or 0, field.meaning
    keywords: dict[str, object] = {
        "NAME": _quoted(field.name),
        "DATA_TYPE": _type(field.type, size),
        "START_BYTE": (member.offset or 0) + 1,
        "BYTES": size,
    }
    if isinstance(member, Group):
        times, stride = member.repetitions or 1, member.stride or size
        keywords["START_BYTE"] = (member.offset or 0) + (field.offset or 0) + 1
        keywords |= {"BYTES": (times - 1) * stride + size, "ITEMS": times, "ITEM_BYTES": size}
        keywords["ITEM_OFFSET"] = stride if stride != size else None
    keywords["UNIT"] = _quoted(meaning.unit) if meaning.unit else None
    keywords["SCALING_FACTOR"] = meaning.scale and meaning.scale.text
    keywords["OFFSET"] = meaning.offset and meaning.offset.text
    yield "OBJECT = COLUMN"
    yield from (f"  {key} = {value}" for key, value in keywords.items() if value is not None)
    for bits in field.bit_fields:
        yield "  OBJECT = BIT_COLUMN"
        yield f"    NAME = {_quoted(bits.name)}"
        yield f"    BIT_DATA_TYPE = {_TYPES['i' if bits.signed else 'u']}"
        yield f"    START_BIT = {(bits.start or 0) + 1}"
        yield f"    BITS = {bits.bits}"
        yield '    DESCRIPTION = "N/A"'
        yield "  END_OBJECT = BIT_COLUMN"
    yield "END_OBJECT = COLUMN"
