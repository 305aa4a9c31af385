"""The identifiers in one PDS4 label: its own, those it refers to, and the local ones."""

from __future__ import annotations

from collections.abc import Iterator

from pdscheck.model import Finding, Product, Severity
from pdscheck.pds4 import identifiers
from pdscheck.pds4.elements import Element, model_version, name_of, place, root_of, text_of
from pdscheck.pds4.parser import PDS
from pdscheck.rules import Context, check, declare
from pdscheck.rules.grouping import grouped
from pdscheck.rules.siblings import suspects

SYNTAX = declare(
    "identifier.syntax",
    Severity.ERROR,
    """A LID, a VID or a LIDVID is malformed.

    The registry could not hold or follow it. A LID is `urn` and three to five fields of lower-case
    letters, digits, dots, dashes and underscores, joined by colons. A VID is major.minor.
    Source: PDS4 Standards Reference, identifiers; ASCII_LID and ASCII_LIDVID in the core schema.
    Fix: Correct the identifier. A version belongs in lidvid_reference, not in lid_reference.
    """,
    restates=("schema.invalid", "schematron.error"),
)
LINE_BREAK = declare(
    "identifier.line_break",
    Severity.ERROR,
    """A reference to a product has a line break inside its element.

    A schema forgives that, but software that takes the text as it stands looks for a product
    whose identifier ends in a line break. The archive refuses such labels.
    Source: PDS4 Standards Reference, identifiers.
    Fix: Put the identifier and both its tags on one line.
    """,
)
LOCAL_UNKNOWN = declare(
    "identifier.local_unknown",
    Severity.ERROR,
    """A local reference names no local_identifier of its label.

    Display settings, geometry and the like are then attached to nothing.
    Source: PDS4 Information Model, local_identifier_reference.
    Fix: Give the object that local_identifier, or correct the reference. Case matters.
    """,
)
LOCAL_DUPLICATE = declare(
    "identifier.local_duplicate",
    Severity.ERROR,
    """Two classes of one label have the same local_identifier.

    A reference to it could mean either. Before information model 1.9, whose schema first
    demands that they differ, this is a warning.
    Source: ASCII_Local_Identifier in the PDS4 core schema.
    Fix: Give each class an identifier of its own.
    """,
)

_FAULT_OF = {
    PDS + "logical_identifier": identifiers.lid_fault,
    PDS + "lid_reference": identifiers.lid_fault,
    PDS + "lidvid_reference": identifiers.lidvid_fault,
    PDS + "version_id": identifiers.vid_fault,
}
_VERSIONED = (PDS + "Identification_Area", PDS + "Modification_Detail")
_LOCAL_REFERENCES = (
    "{*}local_identifier_reference",
    PDS + "id_reference_from",
    PDS + "id_reference_to",
)


@check(SYNTAX, LINE_BREAK, on=Product)
def product_identifiers(product: Product, context: Context) -> Iterator[Finding]:
    return grouped(_identifier_faults(product))


def _identifier_faults(product: Product) -> Iterator[Finding]:
    for element in suspects(product, _FAULT_OF, _is_faulty):
        text = text_of(element)
        if fault := _FAULT_OF[element.tag](text):
            message = f"{name_of(element)} {text[:300]!r} {fault}"
            yield Finding(message, place(element, product.path), SYNTAX.code, found=text[:300])
        else:
            message = f"{name_of(element)} has a line break beside {text}"
            yield Finding(message, place(element, product.path), LINE_BREAK.code, found=text)


def _is_faulty(element: Element) -> bool:
    tag = element.tag
    if tag.endswith("version_id") and not _is_product_version(element):
        return False
    is_broken = tag.endswith("reference") and "\n" in (element.text or "")
    return is_broken or bool(_FAULT_OF[tag](text_of(element)))


def _is_product_version(element: Element) -> bool:
    parent = element.getparent()
    return parent is not None and parent.tag in _VERSIONED


@check(LOCAL_UNKNOWN, LOCAL_DUPLICATE, on=Product)
def local_identifiers(product: Product, context: Context) -> Iterator[Finding]:
    return grouped(_local_faults(product))


def _local_faults(product: Product) -> Iterator[Finding]:
    root = root_of(product)
    defined: set[str] = set()
    in_core: set[str] = set()
    for element in root.iter("{*}local_identifier"):
        text = text_of(element)
        defined.add(text)
        if not element.tag.startswith(PDS):
            continue
        if text in in_core:
            yield Finding(
                f"local_identifier {text!r} is given to more than one class",
                place(element, product.path),
                LOCAL_DUPLICATE.code,
                Severity.DEFAULT if model_version(product) >= (1, 9) else Severity.WARNING,
                found=text,
            )
        in_core.add(text)
    for element in root.iter(*_LOCAL_REFERENCES):
        if (text := text_of(element)) not in defined:
            message = f"{name_of(element)} {text!r} is no local_identifier of this label"
            yield Finding(message, place(element, product.path), LOCAL_UNKNOWN.code, found=text)
