"""Keywords of a PDS3 label that need no dictionary to judge: repeats, identifiers, misspellings."""

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache

from pdscheck.model import Finding, Product, Role, Severity
from pdscheck.pds3.faults import shown
from pdscheck.pds3.files import areas_of
from pdscheck.pds3.kinds import role_of_pointer
from pdscheck.pds3.nodes import PLACEHOLDERS, Block, Root, Statement
from pdscheck.rules import Context, declare, rule
from pdscheck.rules.grouping import grouped

MISSPELLING = declare(
    "keyword.misspelling",
    Severity.WARNING,
    """A keyword or data type is misspelled in a way that the product's ICD itself shows.

    The profile has it read as what it means, but other software will not know it.

    Source: The profile's dialect.
    Fix: Write the standard spelling.
    """,
)

_IDENTIFICATION = {
    "DATA_SET_ID": (),
    "PRODUCT_ID": (),
    "INSTRUMENT_HOST_NAME": ("INSTRUMENT_HOST_ID", "SPACECRAFT_NAME", "SPACECRAFT_ID"),
    "INSTRUMENT_NAME": ("INSTRUMENT_ID",),
    "TARGET_NAME": (),
    "START_TIME": (),
    "STOP_TIME": (),
    "PRODUCT_CREATION_TIME": (),
}
"""Each keyword, with those that may stand in for it."""
_CLOCKS = ("SPACECRAFT_CLOCK_START_COUNT", "SPACECRAFT_CLOCK_STOP_COUNT")
_ANCILLARY_FOLDERS = (
    "CALIB",
    "CATALOG",
    "DOCUMENT",
    "EXTRAS",
    "GEOMETRY",
    "INDEX",
    "LABEL",
    "SOFTWARE",
)
_PART = r"[A-Z0-9_/]+"
_DATA_SET_ID = re.compile(
    rf"(?:{_PART}-){{3,4}}[1-8N](?:/[1-8N])*(?:-[A-Z0-9_/.]+)*-V[0-9]+\.[0-9]+"
)
_VERSION = re.compile(r"V(?:ERSION)? ?([0-9]+\.[0-9]+)\Z")
_LONGEST = {"DATA_SET_ID": 40, "DATA_SET_NAME": 60}
_LAYOUT = re.compile(r".*(BYTES?|BITS?|RECORDS|_TYPE|ITEMS|_OFFSET)|ROWS|LINES|LINE_SAMPLES|BANDS")


@rule("keyword.repeated", Severity.WARNING, on=Product)
def repeated(product: Product, context: Context) -> Iterator[Finding]:
    """A keyword is given twice in one object.

    Some readers take the first value and some the last, so it is an error where the values differ
    and say how the data are laid out. A format file may repeat a value of the object that
    includes it.

    Source: PDS3 Standards Reference, Object Description Language.
    Fix: Keep one; give several values as a set or sequence.
    """
    root = product.label.root
    if isinstance(root, Root):
        yield from grouped(_repeats(root))


def _repeats(block: Block) -> Iterator[Finding]:
    if len(block.keywords) + len(block.blocks) < len(block.children):
        objects = Counter(f"^{each.name}" for each in block.blocks)
        for each in block.children:
            if isinstance(each, Statement) and objects[each.name] < 2:
                yield from _repeat(block, block.keywords[each.name], each)
    if block.blocks:
        yield from _repeats_within(tuple(block.blocks))


@lru_cache(16)
def _repeats_within(blocks: tuple[Block, ...]) -> tuple[Finding, ...]:
    return tuple(finding for block in blocks for finding in _repeats(block))


def _repeat(block: Block, first: Statement, again: Statement) -> Iterator[Finding]:
    if first is again:
        return
    name = again.name
    same = first.text == again.text or (again.is_list and first.items == again.items)
    is_pointer = name.startswith("^")
    if is_pointer and role_of_pointer(name) is not Role.DATA:
        return
    if same and first.source is not again.source:
        return
    if same:
        yield Finding(f"{name} is given twice", again.at, variant="same")
        return
    misleads = is_pointer or (_LAYOUT.fullmatch(name) and (block.name or "RECORD" in name))
    yield Finding(
        f"{name} is given twice: as {shown(first.text)} and as {shown(again.text)}",
        again.at,
        severity=Severity.ERROR if misleads and block.kind != "GROUP" else Severity.DEFAULT,
        variant="different",
    )


@rule("keyword.identification", Severity.WARNING, on=Product)
def identification(product: Product, context: Context) -> Iterator[Finding]:
    """A data product's label lacks keywords that identify it.

    Catalogs and searches rest on the data set, product, host, instrument, target and times.
    Products in a volume's ancillary folders, such as INDEX and CALIB, are exempt.

    Source: PDS3 Standards Reference, data product labels.
    Fix: Add the keywords; "N/A" and "UNK" are legal values.
    """
    root = product.label.root
    if product.kind != "data" or not isinstance(root, Root):
        return
    given = root.keywords.keys()
    if len(areas := areas_of(root)) > 1:
        given = {name: each for area in areas for name, each in area.keywords.items()}.keys()
    absent = [
        name
        for name, others in _IDENTIFICATION.items()
        if name not in given and given.isdisjoint(others)
    ]
    if not given.isdisjoint(_CLOCKS):
        absent += [name for name in _CLOCKS if name not in given]
    if absent and not _is_ancillary(product, context.root):
        at = root.at._replace(keyword=absent[0])
        yield Finding(f"the label lacks {', '.join(absent)}", at, expected=", ".join(absent))


def _is_ancillary(product: Product, root: str) -> bool:
    below_root = product.path.removeprefix(root).lstrip(os.sep).split(os.sep)[0]
    own = os.path.basename(os.path.dirname(product.path))
    return below_root.upper() in _ANCILLARY_FOLDERS or own.upper() in _ANCILLARY_FOLDERS


@rule("keyword.data_set_id", Severity.WARNING, on=Product)
def data_set(product: Product, context: Context) -> Iterator[Finding]:
    """DATA_SET_ID or DATA_SET_NAME is not well formed.

    An identifier is host, target, instrument, processing level, any description and version,
    joined by hyphens, in at most 40 characters. A name has at most 60, and ends in that version.

    Source: PDS3 Standards Reference, data set names.
    Fix: Use the identifier and name agreed with the archive, as MGS-M-MOLA-3-PEDR-L1A-V1.0.
    """
    root = product.label.root
    if not isinstance(root, Root):
        return
    for block in (root, *root.blocks) if product.kind in ("catalog", "volume") else (root,):
        for keyword in _LONGEST:
            statement = block.keywords.get(keyword)
            for text in statement.items if statement else ():
                if statement and (
                    fault := _data_set_fault(keyword, text, block.value("DATA_SET_ID"))
                ):
                    yield Finding(f"{keyword} {shown(text)} {fault}", statement.at, found=text)


@lru_cache(64)
def _data_set_fault(keyword: str, text: str, identifier: str) -> str:
    text = " ".join(text.split())
    if not text or text.upper() in PLACEHOLDERS:
        return ""
    if len(text) > _LONGEST[keyword]:
        return f"has {len(text)} characters; the limit is {_LONGEST[keyword]}"
    if keyword == "DATA_SET_ID":
        return (
            "" if _DATA_SET_ID.fullmatch(text) else "is not HOST-TARGET-INSTRUMENT-LEVEL-...-Vn.m"
        )
    own, expected = _VERSION.search(text.upper()), _VERSION.search(identifier)
    if own is None:
        return "does not end in a version such as V1.0"
    return (
        f"is not of version {expected[1]}, as DATA_SET_ID is"
        if expected and own[1] != expected[1]
        else ""
    )


@rule("keyword.null", Severity.WARNING, on=Product)
def null(product: Product, context: Context) -> Iterator[Finding]:
    """A keyword has the value NULL, which stands for a value that is yet to come.

    It is legal for any keyword, but should be gone from a product by the time it is archived.

    Source: PDS3 Standards Reference, N/A, UNK and NULL.
    Fix: Give the value, or "UNK" if it will never be known, or "N/A" if none applies.
    """
    root = product.label.root
    if isinstance(root, Root) and "NULL" in root.source.text:
        yield from grouped(
            Finding(f"{each.name} is NULL, a value yet to come", each.at)
            for each in root.descendants()
            if isinstance(each, Statement)
            and each.source is root.source
            and "NULL" in each.text
            and "NULL" in each.items
            and not each.name.endswith("_CONSTANT")
        )
