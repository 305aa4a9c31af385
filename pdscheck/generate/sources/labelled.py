"""Draft a product that has a label of the other standard."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from pdscheck import storage
from pdscheck.formats import fits
from pdscheck.generate.fitting.files import ATTACHED_LABEL
from pdscheck.generate.names import stem_of
from pdscheck.generate.sources import documents, statements3, statements4
from pdscheck.generate.sources.fits import corrected
from pdscheck.generate.sources.garbles import harmless_garbles
from pdscheck.model import File, Header, Node, Product, Role, Standard
from pdscheck.model.draft import Draft, DraftFile, Refused

# With these faults an object or its place is lost, so a new label would silently lack it.
_LOSSES = (
    "pointer.no_object",
    "object.no_pointer",
    "pointer.form",
    "pointer.position",
    "pointer.circular",
    "file.unreadable",
)
_WHOLE_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,17})")
_DEEPEST = 8


def draft_of(product: Product) -> Draft:
    """Raises Refused."""
    is_pds3 = product.standard is Standard.PDS3
    stated, dropped = (statements3 if is_pds3 else statements4).read(product)
    for file in product.files:
        if file.size is None and (file.objects or file.role is Role.FORMAT):
            raise Refused(f"{file.name}, which the label names, {file.problem}")
    for finding in product.findings:
        if finding.code in _LOSSES and finding.variant != "name":
            raise Refused(finding.message)
    warnings = [f"the source is faulty: {each}" for each in harmless_garbles(product)[:1]]
    if stated["product"]["kind"] == "document":
        files = [
            replace(documents.document_file(file.path), md5=_recorded_md5(file))
            for file in product.files
            if file.objects
        ] or [documents.document_file(product.path)]
    else:
        files = [_data_file(file, warnings) for file in product.files if file.objects]
    warnings += _lost_columns(product)
    if not files:
        raise Refused("its label describes no data")
    if any(file.label_bytes and file.objects for file in product.files):
        # The attached label stays in its file, where it must still find its format files.
        files += [
            DraftFile(name=os.path.basename(file.path), source=file.path, role=Role.FORMAT)
            for file in product.files
            if file.role is Role.FORMAT
        ]
    return Draft(
        stem=stem_of(product.path),
        files=tuple(files),
        stated=stated,
        label=plain(product.label.root),
        header=next(_fits_headers(product), {}),
        sources=tuple(file.path for file in product.files),
        warnings=tuple(warnings),
        dropped=tuple(dropped),
    )


def _lost_columns(product: Product) -> Iterator[str]:
    """Labels count items and repetitions in several ways, but none gives more than the cells."""
    for table in product.tables:
        declared = table.source.value("COLUMNS")
        if _WHOLE_NUMBER.fullmatch(declared) and int(declared) > len(table.columns):
            cells = sum(each.cells + len(each.field.bit_fields) for each in table.columns)
            if int(declared) > cells:
                yield f"{table.name} declares {declared} columns, but describes {cells}"


def _has_fits_header(file: File) -> bool:
    is_likely = any(isinstance(each, Header) or each.offset for each in file.objects)
    return (
        is_likely and not file.label_bytes and fits.has_signature(storage.read_head(file.path, 80))
    )


def _fits_headers(product: Product) -> Iterator[dict[str, Any]]:
    for file in filter(_has_fits_header, product.files):
        yield from (unit.cards.as_dict() for unit in fits.walk(file.path).units[:1])


def _data_file(file: File, warnings: list[str]) -> DraftFile:
    objects = file.objects
    if file.records and _has_fits_header(file):
        objects, corrections = corrected(file.path, objects)
        warnings += corrections
    if file.declared_size not in (None, file.size):
        if file.records is None:
            raise Refused(
                f"{file.name} has {file.size:,} bytes; its label records {file.declared_size:,}"
            )
        warnings.append(
            f"{file.name} has {file.size:,} bytes, not the {file.declared_size:,} declared"
        )
    if file.label_bytes:
        first = min(each.offset or 0 for each in objects)
        if first < file.label_bytes and all(each.offset is not None for each in objects):
            raise Refused(f"an object starts at byte {first:,}, inside the attached label")
        header = Header(name=ATTACHED_LABEL, kind="", path=file.path, size=first, standard="PDS3")
        objects = (header, *objects)
    name, md5 = os.path.basename(file.path), _recorded_md5(file)
    return DraftFile(name=name, source=file.path, objects=objects, md5=md5)


def _recorded_md5(file: File) -> str:
    return file.md5.text if file.md5 and re.fullmatch(r"[0-9a-fA-F]{32}", file.md5.text) else ""


def plain(node: Node, depth: int = 0) -> dict[str, Any]:
    """A label as nested dictionaries; of members with one name, the first."""
    members: dict[str, Any] = {}
    for child in node.children:
        if child.name in members:
            continue
        if child.children:
            members[child.name] = plain(child, depth + 1) if depth < _DEEPEST else {}
        else:
            items = [int(each) if _WHOLE_NUMBER.fullmatch(each) else each for each in child.items]
            members[child.name] = items[0] if len(items) == 1 else items
    return members
