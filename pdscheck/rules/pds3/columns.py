"""What PDS3 asks of columns and samples: their number, their ITEMS and their data types."""

from __future__ import annotations

from collections.abc import Iterator

from pdscheck.model import Finding, Form, Kind, Product, Severity
from pdscheck.pds3.datatypes import DATA_TYPES, GENERIC_NAMES
from pdscheck.pds3.faults import shown
from pdscheck.pds3.kinds import TABLE_KINDS, kind_of_name
from pdscheck.pds3.nodes import PLACEHOLDERS, Block
from pdscheck.pds3.objects import is_encoded
from pdscheck.pds3.tables import item_bytes
from pdscheck.rules import Context, check, declare
from pdscheck.rules.pds3.definitions import Definition, Inspection
from pdscheck.rules.pds3.objects import UNKNOWN_LAYOUT

COLUMN_COUNT = declare(
    "table.column_count",
    Severity.ERROR,
    """COLUMNS or FIELDS is not the number of columns that the label and its format files define.

    A column may have been lost, or the wrong format file found. Bit columns do not count. Archives
    count containers in several ways, and any of them is accepted. It is a warning for a table
    with `containers`, or if the count takes in each of a column's `items`.

    Source: PDS3 Standards Reference, TABLE and SPREADSHEET.
    Fix: Correct the count, or add the missing COLUMN or FIELD object.
    """,
)
FIELD_NUMBER = declare(
    "table.field_number",
    Severity.ERROR,
    """Two fields of a SPREADSHEET have the same FIELD_NUMBER, or one has a number `beyond` the row.

    The number gives a field's place in the row, so a field would be misread.

    Source: PDS3 Standards Reference, FIELD.
    Fix: Number the fields from 1, in the order of the row.
    """,
)
ITEM_BYTES = declare(
    "table.item_bytes",
    Severity.ERROR,
    """A column's BYTES does not agree with its ITEMS, ITEM_BYTES and ITEM_OFFSET.

    BYTES runs from the first byte of the first item to the last of the last; BITS of a bit column
    likewise. It is a warning where the meaning is still plain: BYTES is that of `one_item`, or
    leaves out the `gaps` between items.

    Source: PDS3 Standards Reference, COLUMN and BIT_COLUMN.
    Fix: Make BYTES equal (ITEMS - 1) x ITEM_OFFSET + ITEM_BYTES.
    """,
    silences=("layout.outside",),
)
UNKNOWN = declare(
    "type.unknown",
    Severity.ERROR,
    """A data type is not one of PDS3's, so the values cannot be read.

    A legal name with spaces for its underscores is read, with a warning (`spelling`).

    Source: PDS3 Standards Reference, data types.
    Fix: Use a standard name, such as MSB_INTEGER, IEEE_REAL, ASCII_REAL or CHARACTER.
    """,
)
WIDTH = declare(
    "type.width",
    Severity.ERROR,
    """A binary number has a width that its data type does not come in.

    Integers have 1, 2, 4 or 8 bytes, and IEEE reals 4, 8 or 10. An `integer` of other whole
    bytes, or of 1, 2 or 4 bits, is a warning, since its meaning is plain.

    Source: PDS3 Standards Reference, data types.
    Fix: Correct the width or the type. Give several values in one column as ITEMS.
    """,
    silences=("object.leftover",),
)
BINARY_IN_ASCII = declare(
    "type.binary_in_ascii",
    Severity.ERROR,
    """A column of an ASCII table or spreadsheet, or an ASCII image, has a binary data type.

    Readers that trust the type take the digits for bits. pdscheck reads the column as its ASCII
    kin. The old `generic` names, such as INTEGER and REAL, are a warning.

    Source: PDS3 Standards Reference, data types and TABLE.
    Fix: Write ASCII_INTEGER or ASCII_REAL, or INTERCHANGE_FORMAT = BINARY if the table is so.
    """,
)

_TYPE_KEYWORDS = {
    "COLUMN": "DATA_TYPE",
    "FIELD": "DATA_TYPE",
    "ELEMENT": "DATA_TYPE",
    "HISTOGRAM": "DATA_TYPE",
    "BIT_COLUMN": "BIT_DATA_TYPE",
    "IMAGE": "SAMPLE_TYPE",
    "QUBE": "CORE_ITEM_TYPE",
    "SPECTRAL_QUBE": "CORE_ITEM_TYPE",
}


def _inspect(definition: Definition) -> Iterator[Finding]:
    block, kind = definition.block, definition.kind
    if kind in TABLE_KINDS and block.whole:
        yield from _column_count(definition, "COLUMNS")
    elif kind == "SPREADSHEET" and block.whole:
        yield from _column_count(definition, "FIELDS")
        yield from _field_numbers(definition)
    elif kind in _TYPE_KEYWORDS:
        is_old = kind == "HISTOGRAM" and "DATA_TYPE" not in block.keywords
        yield from _data_type(definition, "ITEM_TYPE" if is_old else _TYPE_KEYWORDS[kind])
        if "ITEMS" in block.keywords and kind in ("COLUMN", "BIT_COLUMN"):
            yield from _items(definition, "BYTES" if kind == "COLUMN" else "BITS")


def _tally(
    block: Block, *, repeats: bool = False, items: bool = False, containers: bool = False
) -> int:
    total = 0
    for part in block.blocks:
        kind = kind_of_name(part.name)
        if kind in ("COLUMN", "FIELD"):
            total += (part.count("ITEMS") or 1) if items else 1
        elif kind == "CONTAINER":
            inner = _tally(part, repeats=repeats, items=items, containers=containers)
            total += containers + inner * ((part.count("REPETITIONS") or 1) if repeats else 1)
    return total


def _column_count(definition: Definition, keyword: str) -> Iterator[Finding]:
    block = definition.block
    declared, plain = block.count(keyword), _tally(block)
    if declared is None or declared == plain:
        return
    kinds = [kind_of_name(part.name) for part in block.blocks]
    variant = ""
    if "CONTAINER" in kinds:
        direct, variant = kinds.count("COLUMN"), "containers"
        own = (direct, direct + kinds.count("CONTAINER"))
        if declared in (*own, _tally(block, repeats=True), _tally(block, containers=True)):
            return
    if declared == _tally(block, repeats=True, items=True):
        if keyword == "FIELDS":
            return
        variant = "items"
    yield definition.finding(
        COLUMN_COUNT,
        f"has {keyword} = {declared:,}, but defines {plain:,}",
        keyword,
        severity=Severity.WARNING if variant else Severity.DEFAULT,
        found=plain,
        expected=declared,
        variant=variant,
    )


def _field_numbers(definition: Definition) -> Iterator[Finding]:
    seen: set[int | None] = set()
    most = max(_tally(definition.block, items=True), definition.block.count("FIELDS") or 0)
    for part in definition.block.blocks:
        number = part.count("FIELD_NUMBER")
        field = Definition(part, "FIELD", definition.form)
        if number is not None and number > most:
            message = f"has the number {number:,}, but a row has {most:,} fields"
            yield field.finding(FIELD_NUMBER, message, "FIELD_NUMBER", variant="beyond")
        elif number is not None and number in seen:
            yield field.finding(FIELD_NUMBER, f"is the second of number {number}", "FIELD_NUMBER")
        seen.add(number)


def _items(definition: Definition, unit: str) -> Iterator[Finding]:
    block = definition.block
    size, items, step = block.count(unit), block.count("ITEMS"), block.count("ITEM_OFFSET")
    if not size or not items:
        return
    width = block.count(f"ITEM_{unit}")
    if unit == "BYTES":
        width = item_bytes(block, definition.form or Form.BINARY)
    elif width is None:
        width = size if size % items else size // items
    if not width:
        return
    needed = (items - 1) * (step or width) + width
    if needed <= size <= max(needed, items * (step or width)):
        return
    variant = {items * width: "gaps", width: "one_item"}.get(size, "")
    spacing = f", {step:,} apart," if step and step != width else ""
    yield definition.finding(
        ITEM_BYTES,
        f"has {unit} = {size:,}, but {items:,} items of {width:,}{spacing} take {needed:,}",
        unit,
        severity=Severity.WARNING if variant else Severity.DEFAULT,
        found=size,
        expected=needed,
        variant=variant,
    )


def _data_type(definition: Definition, keyword: str) -> Iterator[Finding]:
    block = definition.block
    name, written = block.word(keyword), block.value(keyword)
    if (
        keyword not in block.keywords
        or name == "N/A"
        or not (name or block.keywords[keyword].opener)
    ):
        return
    known = DATA_TYPES.get(name)
    if name in PLACEHOLDERS:
        yield definition.finding(
            UNKNOWN_LAYOUT, f"was not checked: its {keyword} is {name}", keyword
        )
    elif known is None:
        message = f"has {keyword} = {shown(written)}, which is no PDS3 type"
        yield definition.finding(UNKNOWN, message, keyword, found=written)
    else:
        if name != written.upper() and not name.startswith("BINARY_CODED"):
            message = f"has {keyword} = {shown(written)}, which is read as {name}"
            details = {"found": written, "expected": name, "variant": "spelling"}
            yield definition.finding(
                UNKNOWN, message, keyword, severity=Severity.WARNING, **details
            )
        if known.kind is not Kind.TEXT and definition.kind != "BIT_COLUMN":
            yield from _binary_type(definition, keyword, name)
        elif keyword in ("SAMPLE_TYPE", "CORE_ITEM_TYPE"):
            message = f"was not checked: its samples are text, of the type {name}"
            yield definition.finding(UNKNOWN_LAYOUT, message, keyword)


def _binary_type(definition: Definition, keyword: str, name: str) -> Iterator[Finding]:
    known, generic = DATA_TYPES[name], name in GENERIC_NAMES or name == "BOOLEAN"
    block = definition.block
    is_text_image = definition.kind == "IMAGE" and block.word("INTERCHANGE_FORMAT") == "ASCII"
    if definition.form in (Form.CHARACTER, Form.DELIMITED) or is_text_image:
        if name != "BOOLEAN":
            yield definition.finding(
                BINARY_IN_ASCII,
                f"has the binary type {name} in an ASCII {'image' if is_text_image else 'table'}",
                keyword,
                severity=Severity.WARNING if generic else Severity.DEFAULT,
                found=name,
                variant="generic" if generic else "binary",
            )
        return
    may_be_text = generic and definition.form is None and definition.kind in ("COLUMN", "FIELD")
    bits = _bits(definition)
    if may_be_text or is_encoded(block) or block.word("INTERCHANGE_FORMAT") == "ASCII":
        return
    if bits and known.sizes and (bits % 8 or bits // 8 not in known.sizes):
        is_integer = known.kind in (Kind.SIGNED, Kind.UNSIGNED, Kind.BOOLEAN)
        plain = is_integer and (bits % 8 == 0 or 8 % bits == 0)
        legal = " or ".join(", ".join(map(str, known.sizes)).rsplit(", ", 1))
        width = f"{bits:,} bits" if bits % 8 else f"{bits // 8:,} bytes"
        yield definition.finding(
            WIDTH,
            f"has values of {width}, but {name} comes in {legal} bytes",
            keyword,
            severity=Severity.WARNING if plain else Severity.DEFAULT,
            found=width,
            variant="integer" if is_integer else "real",
        )


def _bits(definition: Definition) -> int:
    block = definition.block
    if definition.kind == "IMAGE":
        return block.count("SAMPLE_BITS") or 0
    if definition.kind == "HISTOGRAM" and "ITEM_BYTES" not in block.keywords:
        return block.count("ITEM_BITS") or 0
    return 8 * (block.count("CORE_ITEM_BYTES") or item_bytes(block, Form.BINARY) or 0)


_INSPECTION = Inspection(_inspect)


@check(
    COLUMN_COUNT,
    FIELD_NUMBER,
    ITEM_BYTES,
    UNKNOWN,
    WIDTH,
    BINARY_IN_ASCII,
    UNKNOWN_LAYOUT,
    on=Product,
)
def columns(product: Product, context: Context) -> Iterator[Finding]:
    return _INSPECTION.of(product)
