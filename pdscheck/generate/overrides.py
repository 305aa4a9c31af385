"""Lay the metadata's `[fields]` and `[objects]` over a draft."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeVar

from pdscheck.data import constants
from pdscheck.generate.members import fields_of, with_fields
from pdscheck.generate.request import Metadata
from pdscheck.model import (
    Array,
    Constant,
    DataObject,
    DataType,
    Field,
    Grammar,
    Kind,
    Meaning,
    Table,
    UsageError,
)
from pdscheck.model.draft import Draft
from pdscheck.storage.toml import nearest

Named = TypeVar("Named", bound=Field | DataObject)
_TEXT_TYPES = {each.value.lower(): each for each in Grammar if each} | {
    "text": Grammar.PDS3_CHARACTER,
    "integer": Grammar.INTEGER,
    "real": Grammar.REAL,
    "ascii_integer": Grammar.INTEGER,
    "ascii_real": Grammar.REAL,
}


def names_in(draft: Draft) -> dict[str, list[str]]:
    objects = [each for file in draft.files for each in file.objects]
    tables = (each for each in objects if isinstance(each, Table))
    return {
        "objects": [each.name for each in objects],
        "fields": [field.name for table in tables for field in fields_of(table.members)],
    }


def unmatched(draft: Draft, given: Metadata) -> list[str]:
    """Warnings on entries that name nothing; one metadata file may serve unlike products."""
    if not (given.get("fields") or given.get("objects")):
        return []
    return [
        f"{section}.{name} names nothing in this product; {nearest(name, names)}"
        for section, names in names_in(draft).items()
        for name in given.get(section, ())
        if names and name.lower() not in map(str.lower, names)
    ]


def overridden(draft: Draft, metadata: Metadata) -> Draft:
    fields, objects = (
        {name.lower(): entry for name, entry in metadata.get(section, {}).items()}
        for section in ("fields", "objects")
    )
    if not (fields or objects):
        return draft

    def changed(placed: DataObject) -> DataObject:
        if isinstance(placed, Table):
            placed = with_fields(
                placed, lambda each: _field(each, fields.get(each.name.lower(), {}))
            )
        return _changed(placed, objects.get(placed.name.lower(), {}))

    files = (replace(file, objects=tuple(map(changed, file.objects))) for file in draft.files)
    return replace(draft, files=tuple(files))


def _changed(subject: Named, entry: Mapping[str, Any]) -> Named:
    changes: dict[str, Any] = {
        key: str(entry[key]) for key in ("name", "description", "format") if entry.get(key)
    }
    if entry and isinstance(subject, Field | Array):
        section = "fields" if isinstance(subject, Field) else "objects"
        changes["meaning"] = _meaning(subject.meaning, entry, f"{section}.{subject.name}")
    return replace(subject, **changes) if changes else subject


def _field(field: Field, entry: Mapping[str, Any]) -> Field:
    if written := entry.get("type"):
        if field.type.kind is not Kind.TEXT:
            raise UsageError(f"fields.{field.name}.type: the file fixes this binary field's type")
        if written.lower() not in _TEXT_TYPES:
            raise UsageError(
                f"fields.{field.name}.type: expected text, integer, real or a PDS4 type such as "
                f"ASCII_Date_YMD, found {written!r:.60}"
            )
        field = replace(
            field, type=DataType(written, Kind.TEXT, None, False, _TEXT_TYPES[written.lower()])
        )
    return _changed(field, entry)


def _meaning(meaning: Meaning, entry: Mapping[str, Any], name: str) -> Meaning:
    given = {key: Constant(str(each)) for key, each in entry.items() if each != ""}
    numbers = {
        key: given[key]
        for key in given.keys() & {"scale", "offset", "valid_minimum", "valid_maximum"}
    }
    for key, constant in numbers.items():
        if constants.parse(constant.text) is None:
            raise UsageError(f"{name}.{key}: expected a number, found {constant.text!r:.60}")
    special = {f"{key}_constant": given[key] for key in ("missing", "invalid") if key in given}
    unit = str(entry.get("unit", meaning.unit))
    return replace(meaning, unit=unit, special={**meaning.special, **special}, **numbers)  # type: ignore[arg-type]
