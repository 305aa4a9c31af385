"""Decide which files are kept and which are new, once their objects have been fitted."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial

from pdscheck import storage
from pdscheck.generate.members import end_of, fields_of
from pdscheck.generate.names import Unique, identifier
from pdscheck.generate.notes import Notes
from pdscheck.generate.rewriting import copied
from pdscheck.model import Array, DataObject, Field, Form, Group, Header, Kind, Role, Table
from pdscheck.model.draft import Draft, DraftFile, Part, Refused

Fitted = Iterable[DataObject | Part]
"""Objects that describe bytes where they lie, and parts that must be written anew."""

ATTACHED_LABEL = "PDS3 label"
"""The name of the Header that stands for a source's attached label."""


def fit_files(draft: Draft, fit: Callable[[DataObject], Fitted], notes: Notes) -> Draft:
    names = Unique(*(file.name for file in draft.files))
    files: list[DraftFile] = []
    for file in draft.files:
        if file.role not in (Role.DATA, Role.DOCUMENT):
            files.append(file)
            continue
        fitted = [each for placed in _placed(file, notes) for each in fit(placed)]
        files += _arranged(file, fitted, draft.stem, names)
    described = (each for file in files for each in (*file.objects, *file.parts))
    if all(isinstance(each, Header) for each in described):
        raise Refused("it holds no table, array or other data")
    if _has_attached_label(draft.files) and not _has_attached_label(files):
        files = [file for file in files if file.role in (Role.DATA, Role.DOCUMENT)]
    return replace(draft, files=tuple(files))


def _has_attached_label(files: Iterable[DraftFile]) -> bool:
    return any(each.name == ATTACHED_LABEL for file in files for each in file.objects)


def _placed(file: DraftFile, notes: Notes) -> Iterator[DataObject]:
    """The objects in file order, each with a size and inside the file."""
    length = storage.probe(file.source).size or 0
    for each in file.objects:
        if each.offset is None or each.offset < 0:
            raise Refused(f"the place of {each.name} in {file.name} is not known")
    starts = sorted({each.offset or 0 for each in file.objects} | {length})
    for each in sorted(file.objects, key=lambda each: each.offset or 0):
        offset = each.offset or 0
        if each.size == 0 or (isinstance(each, Table) and each.rows == 0):
            notes.drop(f"{each.name}, which is empty")
            continue
        _check_layout(each)
        size = each.size or next((start for start in starts if start > offset), offset + 1) - offset
        if offset + size > length:
            raise Refused(
                f"{each.name} ends at byte {offset + size:,}, but {file.name} has only {length:,}"
            )
        yield each if size == each.size else replace(each, size=size)


def _check_layout(placed: DataObject) -> None:
    if isinstance(placed, Array):
        if placed.type.kind is Kind.UNKNOWN:
            raise Refused(f"{placed.name} has the unknown type {placed.type.name!r}")
        if not placed.elements:
            raise Refused(f"{placed.name} has no shape in whole bytes")
    if not isinstance(placed, Table):
        return
    is_fixed = placed.form is not Form.DELIMITED
    if placed.rows is None or placed.rows < 0 or (is_fixed and (placed.row_bytes or 0) < 1):
        raise Refused(f"{placed.name} has no usable number or length of rows")
    if not is_fixed and not placed.field_delimiter:
        raise Refused(f"{placed.name} has no known field delimiter")
    fields = list(fields_of(placed.members))
    if not fields:
        raise Refused(f"{placed.name} has no columns")
    if len(fields) != len(placed.columns):
        known = {id(column.field) for column in placed.columns}
        lost = next(field for field in fields if id(field) not in known)
        raise Refused(f"{lost.name} in {placed.name} has no usable place, size or count{_at(lost)}")
    for field in fields:
        if field.type.kind is Kind.UNKNOWN:
            unknown = f"the unknown type {field.type.name!r}{_at(field)}"
            raise Refused(f"{field.name} in {placed.name} has {unknown}")
    for member in placed.members if is_fixed else ():
        is_empty = isinstance(member, Group) and not member.members
        if not is_empty and placed.prefix_bytes + end_of(member) > (placed.stride or 0):
            raise Refused(
                f"{member.name} ends past the {placed.stride} bytes of {placed.name}'s row"
            )


def _at(field: Field) -> str:
    place = field.at
    return f" ({os.path.basename(place.file)}, line {place.line})" if place.line else ""


def _is_text(placed: DataObject) -> bool:
    if isinstance(placed, Table):
        return placed.form is not Form.BINARY
    return not isinstance(placed, Array) and "FITS" not in getattr(placed, "standard", "")


def _arranged(
    file: DraftFile, fitted: list[DataObject | Part], stem: str, names: Unique
) -> Iterator[DraftFile]:
    """A text file is mended as a whole. From any other, each rewritten object gets its own."""
    kept = tuple(each for each in fitted if isinstance(each, DataObject))
    worth_keeping = any(each.name != ATTACHED_LABEL for each in kept)
    objects = [each.object if isinstance(each, Part) else each for each in fitted]
    if len(kept) < len(fitted) and all(map(_is_text, objects)):
        parts = tuple(
            each if isinstance(each, Part) else Part(each, partial(copied, each))
            for each, placed in zip(fitted, objects, strict=True)
            if placed.name != ATTACHED_LABEL
        )
        yield DraftFile(name=file.name, parts=parts, role=file.role)
        return
    if worth_keeping:
        yield replace(file, objects=kept)
    is_upper = os.path.splitext(file.name)[1].isupper()
    for each in fitted:
        if isinstance(each, Part):
            suffix, ending = (
                identifier(each.object.name),
                ".tab" if _is_text(each.object) else ".dat",
            )
            case = str.upper if is_upper else str.lower
            yield DraftFile(name=names(f"{stem}_{case(suffix)}", case(ending)), parts=(each,))
