"""Turn fitted files and objects into the plain data that templates are given."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from pdscheck import storage
from pdscheck.generate.fitting.pds3 import has_items
from pdscheck.generate.fitting.values import SPECIAL_KEYWORDS
from pdscheck.generate.measuring import MEASURED
from pdscheck.generate.members import Members, Shared, fields_of
from pdscheck.generate.names import Unique, identifier
from pdscheck.generate.rendering import printable
from pdscheck.model import (
    Array,
    BitField,
    DataObject,
    Field,
    Group,
    Header,
    Kind,
    Meaning,
    Role,
    Standard,
    Table,
)
from pdscheck.model.draft import DraftFile
from pdscheck.pds3.arrays import BAND_ORDERS
from pdscheck.pds3.kinds import kind_of_name
from pdscheck.pds3.tables import FIELD_DELIMITERS as PDS3_DELIMITERS
from pdscheck.pds4.types import FIELD_DELIMITERS, RECORD_DELIMITERS

CONTEXT_VERSION = 1
"""It rises only when a key of the context is removed or changes its meaning."""

View = dict[str, Any]
_DELIMITER_NAMES = {
    Standard.PDS3: {mark: name for name, mark in PDS3_DELIMITERS.items()},
    Standard.PDS4: {mark: name for name, mark in {**FIELD_DELIMITERS, **RECORD_DELIMITERS}.items()},
}
_BAND_STORAGE: dict[tuple[str, ...], str] = {order: name for name, order in BAND_ORDERS.items()}
_LONGEST_OBJECT_NAME = 28


def paragraphs(text: str) -> str:
    """A description less the indenting and the padding of the label that it came from."""
    if "\n" not in text:
        return printable(text).strip()
    first, *rest = (printable(line.rstrip()).expandtabs() for line in text.split("\n"))
    margin = min((len(line) - len(line.lstrip()) for line in rest if line), default=0)
    return "\n".join([first, *(line[margin:] for line in rest)]).strip()


class Viewer:
    def __init__(self, standard: Standard) -> None:
        self.standard = standard
        self._ids = Unique()

    def files(self, files: Sequence[DraftFile]) -> list[View]:
        return [
            {
                "name": file.name,
                "size": storage.probe(file.source).size,
                "md5": file.md5,
                "objects": list(map(self._object, file.objects)),
            }
            for file in files
            if file.role in (Role.DATA, Role.DOCUMENT)
        ]

    def _id(self, placed: DataObject) -> str:
        name = identifier(placed.name)
        if self.standard is Standard.PDS4:
            return self._ids(name)
        name, kind = name.upper(), placed.kind
        if name in ("TABLE", "ARRAY", "IMAGE") or name.startswith(("TABLE_", "ARRAY_")):
            name = kind
        if kind_of_name(name) == kind and len(name) <= _LONGEST_OBJECT_NAME:
            chosen = self._ids(name)
            if chosen == name:
                return name
        stem = name.removesuffix(kind)[: _LONGEST_OBJECT_NAME - len(kind) - 4].strip("_")
        if kind_of_name(f"{stem}_{kind}") != kind or not stem:
            stem = f"{stem}_DATA".strip("_")
        return self._ids(stem, f"_{kind}")

    def _object(self, placed: DataObject) -> View:
        view = {
            "is": "header" if isinstance(placed, Header) else type(placed).__name__.lower(),
            "class": placed.kind,
            "name": printable(placed.name),
            "id": self._id(placed),
            "offset": placed.offset,
            "size": placed.size,
            "description": paragraphs(placed.description),
        }
        if isinstance(placed, Array):
            return view | self._array(placed)
        names = _DELIMITER_NAMES[self.standard]
        ending = getattr(placed, "record_delimiter", b"")
        view["record_delimiter"] = _DELIMITER_NAMES[Standard.PDS4].get(ending, "")
        if not isinstance(placed, Table):
            return view | {"standard": getattr(placed, "standard", "")}
        return view | {
            "form": placed.form.value,
            "rows": placed.rows,
            "row_bytes": placed.row_bytes or "",
            "field_delimiter": names.get(placed.field_delimiter, ""),
            **_columns(Shared(placed.members), self.standard),
        }

    def _array(self, array: Array) -> View:
        return {
            "type": array.type.name,
            "element_bytes": array.type.size,
            "axes": [{"name": printable(axis.name), "length": axis.length} for axis in array.axes],
            "lengths": {axis.name: axis.length for axis in array.axes},
            "band_storage": _BAND_STORAGE.get(tuple(axis.name for axis in array.axes), ""),
            "is_text": False,
            **self._meaning(array.meaning),
        }

    def members(self, members: Members) -> View:
        views, fields = [], 0
        for member in members:
            fields += isinstance(member, Field)
            view = self._field(member, fields) if isinstance(member, Field) else self._group(member)
            view["name"] = printable(member.name)
            view["start"] = "" if member.offset is None else member.offset + 1
            view["size"] = member.size or ""
            view["description"] = paragraphs(member.description)
            views.append(view)
        return {"members": views, "field_count": fields, "group_count": len(views) - fields}

    def _group(self, group: Group) -> View:
        return {
            "is_group": True,
            "items": has_items(group),
            "repetitions": group.repetitions,
            "stride": group.stride or "",
            **self.members(group.members),
        }

    def _field(self, field: Field, number: int) -> View:
        return {
            "is_group": False,
            "number": number,
            "type": field.type.name,
            "is_text": field.type.kind is Kind.TEXT
            and field.type.name in ("CHARACTER", "ASCII_String"),
            "format": field.format,
            "bits": list(map(self._bits, field.bit_fields)),
            **self._meaning(field.meaning),
        }

    def _bits(self, bits: BitField) -> View:
        return {
            "name": printable(bits.name),
            "start": (bits.start or 0) + 1,
            "bits": bits.bits,
            "signed": bits.signed,
            "is_text": False,
            "description": paragraphs(bits.description),
            **self._meaning(bits.meaning),
        }

    def _meaning(self, meaning: Meaning) -> View:
        special = {}
        is_pds3 = self.standard is Standard.PDS3
        if meaning.special or meaning.valid_minimum or meaning.valid_maximum:
            limits = {
                "valid_minimum": meaning.valid_minimum,
                "valid_maximum": meaning.valid_maximum,
            }
            for name, keyword in SPECIAL_KEYWORDS.items():
                if constant := meaning.special.get(name) or limits.get(name):
                    special[keyword if is_pds3 else name] = printable(constant.text)
        return {
            "unit": printable(meaning.unit),
            "scale": meaning.scale.text if meaning.scale else "",
            "value_offset": meaning.offset.text if meaning.offset else "",
            "special": special,
            "statistics": {
                name.upper() if is_pds3 else name: constant.text
                for name, constant in meaning.statistics.items()
                if constant.at is MEASURED
            },
        }


@lru_cache(64)
def _columns(shared: Shared, standard: Standard) -> View:
    count = sum(1 for _ in fields_of(shared.members))
    return {"column_count": count, **Viewer(standard).members(shared.members)}
