"""Draft raw binary from a layout that a format file or the metadata give."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from pdscheck import storage
from pdscheck.formats import npy
from pdscheck.generate.members import Members, end_of
from pdscheck.generate.sources.garbles import garbles, worded
from pdscheck.generate.sources.statements3 import unknown_within
from pdscheck.model import Array, DataObject, DataType, Field, Form, Group, Kind, Table, UsageError
from pdscheck.model.draft import Refused
from pdscheck.pds3 import datatypes, tables
from pdscheck.pds3.nodes import Block
from pdscheck.pds3.parser import parse_label
from pdscheck.pds3.reader import read_product
from pdscheck.pds4.types import DATA_TYPES
from pdscheck.storage.toml import Section, nearest

_NUMPY = re.compile(r"[<>][iufc](?:1|2|4|8|16)|[iu]1|S[1-9]\d{0,5}")


def object_of(path: str, layout: Mapping[str, Any]) -> tuple[DataObject, tuple[str, ...]]:
    """Also gives what a format file says besides.

    Raises UsageError for a faulty layout, and Refused if the file does not fit it.
    """
    section = Section(layout, "metadata", "layout")
    offset = _count(section, "offset", 0, least=0)
    length = (storage.probe(path).size or 0) - offset
    place: dict[str, Any] = {"kind": "", "path": path, "offset": offset, "size": length}
    if "shape" in section:
        return _array(section, length, place), ()
    if "format" in section:
        form, members, row_bytes, dropped = _from_format_file(section.text("format"))
    else:
        form, members, row_bytes, dropped = Form.BINARY, _columns(section), 0, ()
    if not members:
        section.fail("", "expected format, columns, or type and shape")
    packed = max(map(end_of, members)) + 2 * (form is Form.CHARACTER)
    row_bytes = _count(section, "row_bytes", row_bytes or max(packed, 1))
    if length <= 0 or length % row_bytes:
        raise Refused(f"its {max(length, 0):,} bytes of data are not whole rows of {row_bytes:,}")
    rows = length // row_bytes
    table = Table(name="table", form=form, rows=rows, row_bytes=row_bytes, members=members, **place)
    return table, dropped


def _count(section: Section, key: str, default: int | None = None, least: int = 1) -> int:
    count = section.integer(key, default)
    if count < least:
        section.fail(key, f"expected at least {least}, found {count}")
    return count


def _from_format_file(path: str) -> tuple[Form, Members, int, tuple[str, ...]]:
    if storage.probe(path).size is None:
        raise UsageError(f"{path}: no such format file")
    product = read_product(parse_label(path), os.path.dirname(path))
    block = product.label.root
    if absent := [
        file.name for file in product.files if file.role == "format" and file.size is None
    ]:
        raise UsageError(f"{path}: the format file {absent[0]} that it includes is missing")
    if not product.label.usable or not isinstance(block, Block):
        raise UsageError(f"{path}: {product.label.findings[0].message}")
    if faults := garbles(product):
        raise UsageError(worded(faults[0]))
    if len(block.blocks) == 1 and block.blocks[0].name.endswith("TABLE"):
        block = block.blocks[0]
    form, parts = tables.form_of(block), tuple(block.blocks)
    for part in parts:
        if part.kind == "OBJECT" and not tables.members_of((part,), form):
            raise UsageError(f"{path}, line {part.at.line}: {part.name} is no COLUMN or CONTAINER")
    if not parts:
        raise UsageError(f"{path}: it describes no column")
    row_bytes = block.count("ROW_BYTES") or 0
    return form, tables.members_of(parts, form), row_bytes, unknown_within(parts)


def _type(section: Section) -> tuple[DataType, int]:
    """From PDS4's name, NumPy's code with its byte order, or PDS3's name and `bytes`."""
    written = section.text("type")
    if _NUMPY.fullmatch(written):
        import numpy as np

        try:
            return npy.type_of(np.dtype(written)), np.dtype(written).itemsize
        except TypeError:
            section.fail("type", f"NumPy has no type {written}")
    if known := DATA_TYPES.get(written):
        return known, known.size or _count(section, "bytes")
    if written.upper() not in datatypes.DATA_TYPES:
        choices = [*DATA_TYPES, *datatypes.DATA_TYPES]
        section.fail("type", f"unknown type '{written}'; {nearest(written, choices)}")
    size = _count(section, "bytes")
    return datatypes.data_type(written, size), size


def _columns(layout: Section) -> Members:
    members: list[Field | Group] = []
    for column in layout.sections("columns"):
        column.only("name", "type", "bytes", "items", "start")
        data_type, size = _type(column)
        offset = _count(column, "start", (end_of(members[-1]) if members else 0) + 1) - 1
        field = Field(name=column.text("name"), type=data_type, offset=offset, size=size)
        items = _count(column, "items", 1)
        repeated = Group(
            name=field.name,
            members=(replace(field, offset=0),),
            repetitions=items,
            offset=offset,
            stride=size,
        )
        members.append(repeated if items > 1 else field)
    return tuple(members)


def _array(section: Section, length: int, place: dict[str, Any]) -> Array:
    data_type, size = _type(section)
    shape = section.typed("shape", (list,), "a list")
    if data_type.kind is Kind.TEXT:
        section.fail("type", "an array holds numbers, not text")
    if not shape or not all(type(each) is int and (each > 0 or each == -1) for each in shape):
        section.fail("shape", "expected lengths, slowest first; one may be -1, for the rest")
    if shape.count(-1) == 1:
        rest = max(length // (-math.prod(shape) * size), 1)
        shape = [rest if each == -1 else each for each in shape]
    if math.prod(shape) * size != length or -1 in shape:
        raise Refused(f"it has {length:,} bytes of data, which do not fit the shape {shape}")
    names = section.texts("axes") or (("Line", "Sample") if len(shape) == 2 else [""] * len(shape))
    if len(names) != len(shape):
        section.fail("axes", f"expected {len(shape)} names, one for each length of the shape")
    packed = npy.packed_axes(tuple(shape), size)
    axes = tuple(axis._replace(name=name) for axis, name in zip(packed, names, strict=True))
    return Array(name="array", type=data_type._replace(size=size), axes=axes, **place)
