"""Turn TABLE and its kin, SPREADSHEET and COLLECTION into the model's tables.

START_BYTE and START_BIT count from 1; model offsets count from 0.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from pdscheck.model import BitField, Field, Form, Group, Kind, Table
from pdscheck.pds3.datatypes import DATA_TYPES, GENERIC_NAMES, data_type
from pdscheck.pds3.kinds import kind_of_name
from pdscheck.pds3.meanings import meaning_of
from pdscheck.pds3.nodes import Block, to_integer

FIELD_DELIMITERS = {"COMMA": b",", "SEMICOLON": b";", "TAB": b"\t", "VERTICAL_BAR": b"|"}
MOST_AXES = 32

Members = tuple[Field | Group, ...]


def read_table(block: Block, common: dict[str, Any], *, in_fits: bool) -> Table:
    form = form_of(block)
    rows, row_bytes = block.count("ROWS"), block.count("ROW_BYTES")
    if (
        "ROWS" not in block.keywords
        and "ROW_BYTES" not in block.keywords
        and "BYTES" in block.keywords
    ):
        rows, row_bytes = 1, block.count("BYTES")
    prefix, suffix = block.extra("ROW_PREFIX_BYTES"), block.extra("ROW_SUFFIX_BYTES")
    size = None
    if prefix is None or suffix is None:
        row_bytes = None
    elif rows is not None and row_bytes is not None:
        size = rows * (prefix + row_bytes + suffix)
    return Table(
        **common,
        size=size,
        form=form,
        rows=rows,
        members=members_of(tuple(block.blocks), form),
        row_bytes=row_bytes,
        prefix_bytes=prefix or 0,
        suffix_bytes=suffix or 0,
        # Where rows have a suffix, the line ends there, if anywhere.
        record_delimiter=b"\r\n" if form is Form.CHARACTER and not (suffix or in_fits) else b"",
    )


def read_spreadsheet(block: Block, common: dict[str, Any]) -> Table:
    fields = block.blocks
    if all(each.integer("FIELD_NUMBER") for each in fields):
        fields = sorted(fields, key=lambda each: each.integer("FIELD_NUMBER") or 0)
    written = block.value("FIELD_DELIMITER").encode("latin-1")
    literal = written if written in FIELD_DELIMITERS.values() else b""
    return Table(
        **common,
        form=Form.DELIMITED,
        rows=block.count("ROWS"),
        members=members_of(tuple(fields), Form.DELIMITED),
        row_bytes=block.count("ROW_BYTES"),
        record_delimiter=b"\r\n",
        field_delimiter=FIELD_DELIMITERS.get(block.word("FIELD_DELIMITER"), literal),
    )


def read_collections(
    block: Block, common: dict[str, Any], collection: Block, count: int | None
) -> Table:
    """A COLLECTION is one row, and an ARRAY of them one row for each."""
    form = Form.CHARACTER if block.word("INTERCHANGE_FORMAT") == "ASCII" else Form.BINARY
    row_bytes = collection.count("BYTES")
    return Table(
        **common,
        size=_product(count, row_bytes),
        form=form,
        rows=count,
        members=members_of(tuple(collection.blocks), form),
        row_bytes=row_bytes,
    )


def form_of(table: Block) -> Form:
    """Where INTERCHANGE_FORMAT does not say, the columns' types do."""
    written = table.word("INTERCHANGE_FORMAT")
    if written in ("ASCII", "BINARY"):
        return Form.CHARACTER if written == "ASCII" else Form.BINARY
    names = {each.word("DATA_TYPE") for each in table.blocks} - GENERIC_NAMES
    kinds = {DATA_TYPES[name].kind for name in names if name in DATA_TYPES}
    return Form.CHARACTER if kinds == {Kind.TEXT} else Form.BINARY


@lru_cache(16)
def members_of(blocks: tuple[Block, ...], form: Form) -> Members:
    """Tables that share a format file get the very same tuple."""
    return tuple(_members(blocks, form))


def _members(blocks: tuple[Block, ...] | list[Block], form: Form) -> Iterator[Field | Group]:
    for block in blocks:
        kind = kind_of_name(block.name) if block.kind == "OBJECT" else ""
        if kind in ("COLUMN", "FIELD", "ELEMENT"):
            yield _column(block, form, _start(block, "START_BYTE", kind == "ELEMENT"))
        elif kind == "CONTAINER":
            start = _start(block, "START_BYTE")
            yield _group(block, form, start, block.count("REPETITIONS"), block.count("BYTES"))
        elif kind == "COLLECTION":
            yield _group(block, form, _start(block, "START_BYTE", True), 1, block.count("BYTES"))
        elif kind == "ARRAY":
            start = _start(block, "START_BYTE", True)
            yield _group(block, form, start, element_count(block), _element_bytes(block))


def axis_lengths(block: Block, keyword: str) -> list[int] | None:
    statement = block.keywords.get(keyword)
    lengths = [to_integer(each) for each in statement.items] if statement else []
    counts = [each for each in lengths if each is not None and each >= 0]
    return counts if 0 < len(counts) == len(lengths) <= MOST_AXES else None


def element_count(array: Block) -> int | None:
    lengths = axis_lengths(array, "AXIS_ITEMS")
    return None if lengths is None else math.prod(lengths)


def _element_bytes(array: Block) -> int | None:
    if len(array.blocks) != 1:
        return None
    inner = array.blocks[0]
    if kind_of_name(inner.name) == "ARRAY":
        return _product(element_count(inner), _element_bytes(inner))
    return inner.count("BYTES")


def _product(first: int | None, second: int | None) -> int | None:
    return None if first is None or second is None else first * second


def _start(block: Block, keyword: str, optional: bool = False) -> int | None:
    if optional and keyword not in block.keywords:
        return 0
    start = block.count(keyword)
    return start - 1 if start else None


def _described(block: Block) -> dict[str, Any]:
    return {
        "name": " ".join(block.value("NAME").split()) or block.name,
        "description": block.value("DESCRIPTION"),
        "at": block.at,
        "source": block,
    }


def _group(
    block: Block, form: Form, start: int | None, times: int | None, size: int | None
) -> Group:
    return Group(
        **_described(block),
        members=tuple(_members(block.blocks, form)),
        repetitions=times,
        offset=start,
        stride=size,
        size=_product(times, size),
    )


def item_bytes(column: Block, form: Form) -> int | None:
    """The width of one value. Without ITEM_BYTES, old labels give it as BYTES."""
    size, items = column.count("BYTES"), column.count("ITEMS")
    if "ITEM_BYTES" in column.keywords and (items or size is None):
        return column.count("ITEM_BYTES")
    if not items or not size or form is Form.DELIMITED:
        return size
    step = column.count("ITEM_OFFSET")
    if step and 0 < size - (items - 1) * step <= step:
        return size - (items - 1) * step
    definition = DATA_TYPES.get(column.word("DATA_TYPE"))
    sizes = definition.sizes if definition and form is Form.BINARY else ()
    return size // items if size % items == 0 and (not sizes or size // items in sizes) else size


def _column(block: Block, form: Form, start: int | None) -> Field | Group:
    described = _described(block)
    size, items = item_bytes(block, form) or None, block.count("ITEMS")
    stored = data_type(block.value("DATA_TYPE"), size, form is not Form.BINARY)
    repeated = items is not None and items > 1
    field = Field(
        **described,
        type=stored,
        offset=0 if repeated else start,
        size=size,
        meaning=meaning_of(block.keywords, text=stored.kind is Kind.TEXT),
        bit_fields=tuple(
            _bit_field(each) for each in block.blocks if each.name in ("BIT_COLUMN", "BIT_ELEMENT")
        ),
        format=block.value("FORMAT"),
    )
    if not repeated:
        return field
    stride, declared = block.count("ITEM_OFFSET") or size, block.count("BYTES")
    return Group(
        **described,
        members=(field,),
        repetitions=items,
        offset=start,
        stride=stride,
        size=None if declared == size else declared,
        items=True,
    )


def _bit_field(block: Block) -> BitField:
    bits, items = block.count("BITS"), block.count("ITEMS") or 1
    if "ITEM_BITS" in block.keywords and "ITEMS" in block.keywords:
        bits = block.count("ITEM_BITS")
    elif bits and bits % items == 0:
        bits //= items
    definition = DATA_TYPES.get(block.word("BIT_DATA_TYPE"))
    return BitField(
        **_described(block),
        start=_start(block, "START_BIT"),
        bits=bits or None,
        signed=definition is not None and definition.kind is Kind.SIGNED,
        repetitions=items,
        stride=block.count("ITEM_OFFSET") or bits or 0,
        meaning=meaning_of(block.keywords),
    )
