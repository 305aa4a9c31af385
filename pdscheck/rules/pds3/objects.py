"""The definitions of PDS3 objects: required keywords, counts, and the axes of qubes and arrays."""

from __future__ import annotations

import re
from collections.abc import Iterator

from pdscheck.model import Array, Finding, Product, Severity, Table
from pdscheck.pds3.faults import shown
from pdscheck.pds3.kinds import QUBE_KINDS, STRUCTURED_KINDS
from pdscheck.pds3.nodes import PLACEHOLDERS, Statement, to_integer
from pdscheck.pds3.objects import is_encoded
from pdscheck.pds3.requirements import CHOICES, LEAST_COUNTS, REQUIRED, STAND_INS
from pdscheck.pds3.tables import MOST_AXES
from pdscheck.rules import Context, check, declare
from pdscheck.rules.pds3.definitions import Definition, Inspection

KEYWORD = declare(
    "object.keyword",
    Severity.ERROR,
    """A standard object lacks a keyword or a sub-object that it must have.

    It is an error where the data cannot be read without it (`layout`), and otherwise a warning.
    This needs no data dictionary.

    Source: PDS3 Standards Reference, data object definitions; Planetary Science Data Dictionary.
    Fix: Add the keyword to the object or to its format file.
    """,
)
COUNT = declare(
    "object.count",
    Severity.ERROR,
    """A size, position or count in an object is not a whole number, or is too small.

    Source: PDS3 Standards Reference, data object definitions.
    Fix: Write a whole number. START_BYTE and START_BIT count from 1.
    """,
)
CHOICE = declare(
    "object.choice",
    Severity.ERROR,
    """INTERCHANGE_FORMAT, BAND_STORAGE_TYPE or FIELD_DELIMITER has a value that PDS3 lacks.

    A reader would have to guess how the data are laid out.

    Source: PDS3 Standards Reference, data object definitions.
    Fix: Write one of the values that the message lists.
    """,
)
UNKNOWN_LAYOUT = declare(
    "object.unknown_layout",
    Severity.INCOMPLETE,
    """A size, position or type that is needed to read an object is "UNK", "N/A" or "NULL".

    That is legal, but the data could not be checked. Nor can an array of more than 32 axes be.

    Source: PDS3 Standards Reference, N/A, UNK and NULL.
    Fix: Give the true value.
    """,
)
AXES = declare(
    "qube.axes",
    Severity.ERROR,
    """The lists that give a qube's or array's axes differ in length from each other or from AXES.

    It is a warning if only the names of an ARRAY's axes are too few or too many.

    Source: PDS3 Standards Reference, QUBE and ARRAY.
    Fix: Give AXIS_NAME, CORE_ITEMS, SUFFIX_ITEMS or AXIS_ITEMS one member for each axis.
    """,
)

_POSITIVE = re.compile(r"[1-9][0-9]{0,30}")
_LISTS = ("CORE_ITEMS", "SUFFIX_ITEMS", "AXIS_ITEMS")


def _inspect(definition: Definition) -> Iterator[Finding]:
    block, kind = definition.block, definition.kind
    if kind not in REQUIRED:
        return
    if block.whole:
        yield from _absent(definition)
    if kind == "IMAGE" and block.count("LINES") == 0:
        return
    for name in sorted(LEAST_COUNTS.keys() & block.keywords.keys()):
        statement = block.keywords[name]
        if not _POSITIVE.fullmatch(statement.text):
            yield from _count(definition, statement)
    if kind in STRUCTURED_KINDS:
        yield from _choices(definition)
    if kind in QUBE_KINDS or kind == "ARRAY":
        yield from _axes(definition)


def _absent(definition: Definition) -> Iterator[Finding]:
    block, required = definition.block, REQUIRED[definition.kind]
    given = block.keywords
    needed: list[str] = []
    others = [name for name in required.others if name not in given]
    for name in required.layout:
        if name not in given:
            readable = is_encoded(block) or any(each in given for each in STAND_INS.get(name, ()))
            (others if readable else needed).append(name)
    if (
        definition.kind == "IMAGE"
        and (block.count("BANDS") or 1) > 1
        and "BAND_STORAGE_TYPE" not in given
    ):
        others.append("BAND_STORAGE_TYPE")
    if definition.kind == "ARRAY" and len(block.blocks) != 1:
        needed.append("its one ELEMENT, COLLECTION or ARRAY")
    if required.part and not block.blocks and not block.count(f"{required.part}S"):
        others.append(f"a {required.part} object")
    for names, severity, variant in (
        (needed, Severity.DEFAULT, "layout"),
        (others, Severity.WARNING, "descriptive"),
    ):
        if names:
            message = f"lacks {', '.join(names)}"
            yield definition.finding(KEYWORD, message, names[0], severity=severity, variant=variant)


def _count(definition: Definition, statement: Statement) -> Iterator[Finding]:
    name, text = statement.name, statement.text
    if text.upper() in PLACEHOLDERS:
        if name in REQUIRED[definition.kind].layout and not is_encoded(definition.block):
            yield definition.finding(UNKNOWN_LAYOUT, f"was not checked: its {name} is {text}", name)
        return
    least = LEAST_COUNTS[name]
    if definition.kind in ("HEADER", "TEXT", "HISTOGRAM") or definition.block.count("ROWS") == 0:
        least = 0
    values = [to_integer(each) for each in (statement.items if name in _LISTS else (text,))]
    unreadable = not values or any(value is None or value < least for value in values)
    if unreadable and (text or statement.opener):
        message = f"has {name} = {shown(text)}, not a whole number of at least {least}"
        yield definition.finding(COUNT, message, name, found=text)


def _choices(definition: Definition) -> Iterator[Finding]:
    block = definition.block
    for name, choices in CHOICES.items():
        word = block.word(name)
        if name not in block.keywords or word in choices:
            continue
        if name == "FIELD_DELIMITER" and definition.kind != "SPREADSHEET":
            continue
        if name == "BAND_STORAGE_TYPE" and (block.count("BANDS") or 1) == 1:
            continue
        if word in PLACEHOLDERS and name == "INTERCHANGE_FORMAT":
            continue
        text = block.value(name)
        message = f"has {name} = {shown(text)}, not one of {', '.join(choices)}"
        severity = Severity.WARNING if text in (",", ";", "|") else Severity.DEFAULT
        yield definition.finding(CHOICE, message, name, found=text, severity=severity)


def _axes(definition: Definition) -> Iterator[Finding]:
    block = definition.block
    lengths = {
        name: len(statement.items)
        for name in (*_LISTS, "AXIS_NAME")
        if (statement := block.keywords.get(name)) and statement.text.upper() not in PLACEHOLDERS
    }
    axes = block.count("AXES") or next(iter(lengths.values()), 0)
    for name, length in lengths.items():
        if length != axes:
            message = f"has {axes} axes, but its {name} lists {length}"
            only_names = name == "AXIS_NAME" and definition.kind == "ARRAY"
            severity = Severity.WARNING if only_names else Severity.DEFAULT
            yield definition.finding(
                AXES, message, name, found=length, expected=axes, severity=severity
            )
    if axes > MOST_AXES:
        yield definition.finding(UNKNOWN_LAYOUT, f"was not checked: it has {axes} axes", "AXES")


_INSPECTION = Inspection(_inspect)


@check(KEYWORD, COUNT, CHOICE, UNKNOWN_LAYOUT, AXES, on=Product)
def definitions(product: Product, context: Context) -> Iterator[Finding]:
    for each in product.objects:
        if not isinstance(each, Table | Array) and each.kind in STRUCTURED_KINDS:
            context.notes.add("Compressed or encoded PDS3 objects were located, but not decoded.")
    return _INSPECTION.of(product)
