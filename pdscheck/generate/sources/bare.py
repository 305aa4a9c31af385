"""Draft a data file that has no label, by what its first bytes show it to be."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from pdscheck import storage
from pdscheck.engine import detect
from pdscheck.formats import fits, npy, text
from pdscheck.formats.text.shapes import BLANKS, DELIMITERS
from pdscheck.generate.names import stem_of
from pdscheck.generate.request import Metadata
from pdscheck.generate.sources import documents, raw
from pdscheck.generate.sources import fits as fits_source
from pdscheck.model import Array, Role
from pdscheck.model.draft import Draft, DraftFile, Refused, kept
from pdscheck.storage.toml import Section

_TABLE_EXTENSIONS = (".csv", ".tsv", ".tab")
_PACKED = {b"\x1f\x8b": "gzip", b"BZh9": "bzip2", b"PK\3\4": "zip", b"\xfd7zXZ": "xz"}
_DELIMITERS = {**DELIMITERS, "space": BLANKS, **{mark: mark for mark in ",;|\t "}}


def draft_of(path: str, metadata: Metadata) -> Draft:
    """Raises Refused, UsageError and OSError."""
    head = storage.read_head(path, 4096)
    kind = metadata.get("product", {}).get("kind")
    layout = metadata.get("layout", {})
    if not head:
        raise Refused("it is empty")
    if kind == "document":
        return _alone(documents.document_file(path), kind)
    if fits.has_signature(head):
        return fits_source.draft_of(path)
    if head.startswith(npy.SIGNATURE):
        return _numpy(path)
    if detect.is_attached(path) or path.lower().endswith(".lbl") or detect.pds4_root(path):
        raise Refused("it is a label or begins with one; pdscheck convert takes those")
    if layout:
        return _raw(path, layout)
    if standard := documents.format_of(path):
        if standard in documents.IMAGES or kind in ("browse", "ancillary"):
            return _alone(documents.document_file(path, Role.DATA), "browse")
        if "Excel" in standard:
            raise Refused('it is a workbook; save it as CSV, or set product.kind = "document"')
        return _alone(documents.document_file(path), "document")
    beside = storage.find(os.path.dirname(path), f"{stem_of(path)}.fmt")
    if beside.size and beside.path != path:
        return _raw(path, {"format": beside.path})
    if text.is_text(head):
        return _text(path, metadata)
    if packing := next((name for start, name in _PACKED.items() if head.startswith(start)), ""):
        raise Refused(f"it is compressed with {packing}; unpack it first")
    if path.lower().endswith((".csv", ".tsv")):
        return _text(path, metadata)
    raise Refused(
        "it is binary in no format that describes itself; give its layout in [layout] of the "
        "metadata file, in a format file of the same stem, or with --profile"
    )


def _alone(file: DraftFile, kind: str = "data", *warnings: str) -> Draft:
    stated = {"product": {"kind": kind}}
    return Draft(stem=stem_of(file.name), files=(file,), stated=stated, warnings=warnings)


def _raw(path: str, layout: Mapping[str, Any]) -> Draft:
    placed, dropped = raw.object_of(path, layout)
    file = kept(path, placed)
    return replace(_alone(file), dropped=dropped)


def _numpy(path: str) -> Draft:
    placed, is_fortran = npy.layout(path)
    warnings = ["it is in Fortran order, so the label lists its axes in reverse"] * is_fortran
    if isinstance(placed, Array) and len(placed.axes) == 2:
        names = ("Sample", "Line") if is_fortran else ("Line", "Sample")
        axes = (axis._replace(name=name) for axis, name in zip(placed.axes, names, strict=True))
        placed = replace(placed, axes=tuple(axes))
    file = kept(path, placed)
    return _alone(file, "data", *warnings)


def _text(path: str, metadata: Metadata) -> Draft:
    section = Section(metadata.get("text", {}), "metadata", "text")
    file = text.TextFile(path, section.text("encoding", ""))
    is_told = section.data or metadata.get("product", {}).get("kind")
    if not (is_told or path.lower().endswith(_TABLE_EXTENSIONS) or text.looks_tabular(file)):
        return _alone(documents.document_file(path), "document", "it is taken for a document")
    described, warnings = text.describe(file, _hints(section), metadata.get("fields", {}))
    return _alone(described, "data", *warnings)


def _hints(section: Section) -> text.Hints:
    widths = section.typed("widths", (list,), "a list", [])
    if not all(type(each) is int and 0 < each < 2**20 for each in widths):
        section.fail("widths", f"expected the columns' widths in characters, found {widths!r:.60}")
    for key, least in (("header_line", 0), ("first_line", section.integer("header_line", 0) + 1)):
        if section.integer(key, least) < least:
            section.fail(key, f"expected at least {least}")
    return text.Hints(
        delimiter=_DELIMITERS.get(section.choice("delimiter", _DELIMITERS, ""), ""),
        decimal=section.choice("decimal", (".", ","), ""),
        header_line=section.data.get("header_line"),
        first_line=section.data.get("first_line"),
        names=section.texts("names"),
        widths=widths,
    )
