"""What is kept of each sample: its name, its label's values, its layouts and its ranges."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from pdscheck.model import Column, Constant, Form, Kind, Node, Product, Role, Standard, Table
from pdscheck.profiles.quantities import as_number
from pdscheck.profiles.typenames import is_type_name
from pdscheck.profiles.view import is_nil

MOST_CODES = 6
"""A text field with more distinct values than this is not taken for a code."""

_PDS4_AREAS = ("Identification_Area", "Observation_Area", "Context_Area")
_PDS4_PROSE = ("Modification_History", "Citation_Information")

Grid = tuple[tuple[str, ...], ...]
HEADINGS = ("name", "type", "start", "bytes", "items", "scale", "offset", "unit")


@dataclass
class Seen:
    """The values of one column."""

    low: float = math.inf
    high: float = -math.inf
    texts: set[bytes] = field(default_factory=set)
    count: int = 0

    def take(self, other: Seen) -> None:
        self.low, self.high = min(self.low, other.low), max(self.high, other.high)
        self.texts = set(sorted(self.texts | other.texts)[: MOST_CODES + 1])
        self.count += other.count


class Layout(NamedTuple):
    form: Form
    row_bytes: int | None
    grid: Grid


class SampledTable(NamedTuple):
    name: str
    layout: Layout
    columns: list[tuple[str, Seen]]


@dataclass
class Sample:
    standard: Standard
    names: dict[str, str]
    """By reference: `stem`, `file` and `data_file`."""
    values: dict[str, list[str]]
    objects: tuple[str, ...]
    tables: list[SampledTable]

    @classmethod
    def of(cls, product: Product) -> Sample:
        file = os.path.basename(product.path)
        names = {"stem": os.path.splitext(file)[0], "file": file}
        if data := [each for each in product.files if each.role is Role.DATA]:
            names["data_file"] = os.path.basename(data[0].path)
        values: dict[str, list[str]] = {}
        for path, node in _leaves(product):
            values.setdefault(path, []).extend(() if is_nil(node) else node.items)
        tables = [
            SampledTable(each.name, _layout(each), _seen_in(each, product))
            for each in product.tables
            if each.columns
        ]
        objects = tuple(each.name for each in product.objects)
        return cls(product.standard, names, values, objects, tables)


def _leaves(product: Product) -> Iterator[tuple[str, Node]]:
    root = product.label.root
    if product.standard is Standard.PDS3:
        yield from ((each.name, each) for each in root.children if not each.children)
        return
    pending = [(each.name, each) for each in reversed(root.children) if each.name in _PDS4_AREAS]
    while pending:
        path, node = pending.pop()
        if not node.children:
            yield path, node
        elif node.name not in _PDS4_PROSE:
            pending += [(f"{path}/{each.name}", each) for each in reversed(node.children)]


def is_plain(text: str) -> bool:
    """Whether a text stands for itself in a grid or a list of values."""
    return text.isprintable() and not re.search(r"[|{}*?\[,]|\.\.|'''| or |^[.#]|^\s|\s$", text)


def _number(constant: Constant | None) -> str:
    value = as_number(constant.text) if constant else None
    return "" if value is None else repr(value)


def _layout(table: Table) -> Layout:
    fixed = table.form is not Form.DELIMITED
    rows: list[tuple[str, ...]] = []
    for column in table.columns:
        own, meaning = column.field, column.field.meaning
        cells = (
            own.name,
            own.type.name if is_type_name(own.type.name) else "",
            column.offset - table.prefix_bytes + 1 if fixed else "",
            own.size if fixed else "",
            column.cells if column.repeats else "",
            _number(meaning.scale),
            _number(meaning.offset),
            " ".join(meaning.unit.split()) if meaning.unit != "N/A" else "",
        )
        rows.append(tuple(text if is_plain(text) else "" for text in map(str, cells)))
        rows += [
            (f".{bits.name}", "", str(bits.start + 1), str(bits.bits), "", "", "", "")
            for bits in own.bit_fields
            if bits.start is not None and bits.bits and is_plain(bits.name)
            if sum(other.name == bits.name for other in own.bit_fields) == 1
        ]
    return Layout(table.form, table.row_bytes if fixed else None, tuple(rows))


def _seen_in(table: Table, product: Product) -> list[tuple[str, Seen]]:
    import numpy as np

    from pdscheck.data.reading import iter_rows

    seen = [Seen() for _ in table.columns]
    for rows in iter_rows(table) if product.file_of(table).size else ():
        for column, total in zip(table.columns, seen, strict=True):
            cells = rows.cells(column) if _has_values(column) else None
            if cells is None:
                continue
            if cells.stored.dtype.kind == "S":
                if len(total.texts) <= MOST_CODES:
                    texts = np.unique(cells.stored)[: MOST_CODES + 1].tolist()
                    total.take(Seen(texts=set(texts), count=cells.stored.size))
            elif cells.stored.dtype.kind in "iuf" and (values := cells.scaled[cells.usable]).size:
                total.take(Seen(values.min().item(), values.max().item(), count=values.size))
    return [(column.name, each) for column, each in zip(table.columns, seen, strict=True)]


def _has_values(column: Column) -> bool:
    data_type = column.field.type
    is_time = "TIME" in data_type.grammar.name or "DATE" in data_type.grammar.name
    return not (is_time or column.field.bit_fields or data_type.kind in (Kind.BITS, Kind.OPAQUE))
