"""Draft a FITS file: a header for each unit, and its image or table."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from pdscheck.data import constants
from pdscheck.formats import fits
from pdscheck.generate.members import with_fields
from pdscheck.generate.names import Unique, stem_of
from pdscheck.generate.times import utc
from pdscheck.model import Array, DataObject, Field, Grammar, Kind, Table
from pdscheck.model.draft import Draft, Refused, kept

Typed = TypeVar("Typed", Field, Array)
_AXES = {2: ("Line", "Sample"), 3: ("Band", "Line", "Sample")}
# FITS is as lenient about text cells as PDS3 is, so they get the same look before PDS4.
_LENIENT = {
    Grammar.STRING: Grammar.PDS3_CHARACTER,
    Grammar.INTEGER: Grammar.PDS3_INTEGER,
    Grammar.REAL: Grammar.PDS3_REAL,
}
_CONTEXT_KEYWORDS = {
    "investigation": ("MISSION",),
    "host": ("TELESCOP",),
    "instrument": ("INSTRUME",),
    "target": ("TARGET", "OBJECT"),
}


def draft_of(path: str) -> Draft:
    walked = fits.walk(path)
    for fault in walked.faults:
        if not fault.harmless:
            raise Refused(fault.message)
    header = walked.units[0].cards.as_dict()
    context = {
        role: {"name": str(header[keyword]).strip()}
        for role, keywords in _CONTEXT_KEYWORDS.items()
        for keyword in reversed(keywords)
        if str(header.get(keyword, "")).strip()
    }
    objects = tuple(_objects(walked))
    return Draft(
        stem=stem_of(path),
        files=(kept(path, *objects),),
        stated={
            "product": {"display_vertical": "Bottom to Top", **_times(header)},
            "pds4": context,
        },
        header=header,
        warnings=tuple(fault.message for fault in walked.faults),
    )


def _objects(walked: fits.Fits) -> Iterator[DataObject]:
    unique = Unique()
    for unit in walked.units:
        _refuse_what_no_label_can_describe(unit)
        name = unique(
            unit.cards.text("EXTNAME") or f"EXTENSION_{unit.index}" * bool(unit.index) or "PRIMARY"
        )
        yield replace(unit.header, name=f"{name}_HEADER", standard="FITS")
        if isinstance(unit.data, Array):
            names = _AXES.get(len(unit.data.axes), [axis.name for axis in unit.data.axes])
            axes = (
                axis._replace(name=each) for axis, each in zip(unit.data.axes, names, strict=True)
            )
            yield replace(unit.data, name=name, axes=tuple(axes))
        elif isinstance(unit.data, Table):
            yield with_fields(replace(unit.data, name=name), _lenient)


def _refuse_what_no_label_can_describe(unit: fits.Unit) -> None:
    if unit.is_compressed:
        raise Refused(f"{unit.title} is tile-compressed; expand it first, as with funpack")
    if unit.has_heap:
        raise Refused(f"{unit.title} has variable-length arrays; PDS records have one length")
    if unit.data is None and unit.data_size:
        what = "random groups" if unit.has_random_groups else f"data of the kind {unit.kind}"
        raise Refused(f"{unit.title} has {what}, which PDS cannot describe")


def _lenient(field: Field) -> Field:
    grammar = _LENIENT.get(field.type.grammar, field.type.grammar)
    return replace(field, type=field.type._replace(grammar=grammar))


def _times(header: Mapping[str, Any]) -> dict[str, str]:
    """Only what is plainly UTC, and no date alone where the time of day may be elsewhere."""
    is_utc = str(header.get("TIMESYS", "UTC")).strip().upper() in ("UTC", "UT")
    found = {}
    for key, suffix in (("start", "-OBS"), ("start", "-BEG"), ("stop", "-END"), ("created", "")):
        text = str(header.get(f"DATE{suffix}", "")).strip()
        text = re.sub(r"^(\d\d)/(\d\d)/([5-9]\d)$", r"19\3-\2-\1", text)
        if suffix and "T" not in text and f"TIME{suffix}" in header:
            text += f"T{str(header[f'TIME{suffix}']).strip()}"
        if is_utc or not suffix:
            with contextlib.suppress(ValueError):
                found[key] = utc(text)
    return found


def corrected(
    path: str, objects: tuple[DataObject, ...]
) -> tuple[tuple[DataObject, ...], list[str]]:
    """A PDS3 label's objects, with the header's type and scaling where it has the sign wrong.

    FITS bytes are unsigned and its wider integers signed; an offset stands for the others.
    """
    own = {unit.data_offset: unit.data for unit in fits.walk(path).units}
    warnings: list[str] = []

    def mended(said: Typed, true: Typed | None) -> Typed:
        kinds = true and {said.type.kind, true.type.kind}
        if not true or kinds != {Kind.SIGNED, Kind.UNSIGNED} or said.type.size != true.type.size:
            return said
        warnings.append(f"{said.name}: labelled as {true.type.kind}, as its FITS header says")
        meaning = said.meaning
        if constants.scaling(true.meaning):
            meaning = replace(meaning, scale=true.meaning.scale, offset=true.meaning.offset)
        return replace(said, type=true.type, meaning=meaning)

    def mended_object(placed: DataObject) -> DataObject:
        true = own.get(placed.offset or 0)
        if isinstance(placed, Table) and isinstance(true, Table):
            by_offset = {column.offset: column.field for column in true.columns}
            partners = {id(each.field): by_offset.get(each.offset) for each in placed.columns}
            return with_fields(placed, lambda field: mended(field, partners.get(id(field))))
        if isinstance(placed, Array) and isinstance(true, Array):
            return mended(placed, true)
        return placed

    return tuple(map(mended_object, objects)), warnings
