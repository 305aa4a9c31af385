"""Describe bare TES rows: their layout, and the label values that the rows themselves give."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from pdscheck import profiles, storage
from pdscheck.model.draft import DraftFile, Part, Refused
from pdscheck.pds3.detect import has_attached_label
from pdscheck.pds3.parser import parse_bytes, parse_label
from pdscheck.pds3.reader import read_product
from pdscheck.profiles.api import Product, Role, Stream, Table, iter_rows

from . import formats
from .tables import CLOCK, DETECTOR, number_column

_NAME = re.compile(r"(OBS|RAD|BOL|GEO|POS|TLM|IFG|CMP|SRF|LMB|ATM)_?(\d+)", re.IGNORECASE)
_ORBIT = "ORBIT_COUNTER_KEEPER"
_CLASS = "OBSERVATION_CLASSIFICATION"
_MOONS = {3: "Phobos", 4: "Deimos"}
_LABEL = """PDS_VERSION_ID = PDS3
^TABLE = "{name}"
OBJECT = TABLE
{columns}
INTERCHANGE_FORMAT = BINARY
END_OBJECT = TABLE
END
"""


class Observed(NamedTuple):
    """What the OBS rows say of a table's scans."""

    orbits: tuple[int, int]
    moons: list[str] | None
    """Those that were viewed; None if the rows do not tell."""


def code_and_number(path: str) -> tuple[str, str] | None:
    named = _NAME.match(os.path.basename(path))
    return (named[1].upper(), named[2]) if named else None


def is_bare(path: str) -> bool:
    is_text = path.lower().endswith((".csv", ".txt"))
    return not is_text and not has_attached_label(storage.read_head(path, 512))


def _product(path: str, columns: str) -> Product:
    text = _LABEL.format(name=os.path.basename(path), columns=columns)
    label = parse_bytes(os.fsencode(text), f"{path}.LBL")
    return read_product(label, os.path.dirname(path), profiles.load("tes").dialect)


def layout_of(path: str, code: str) -> tuple[Table, DraftFile, set[str]]:
    """The table, its format file, and the keywords in that. Raises Refused.

    The format file is the team's own if it lies where a label would find it, and else the ICD's.
    """
    name, length = f"{code}.FMT", storage.probe(path).size or 0
    product = _product(path, f'^STRUCTURE = "{name}"')
    own = next((file for file in product.files if file.role is Role.FORMAT and file.size), None)
    if own:
        file = DraftFile(name=os.path.basename(own.path), source=own.path, role=Role.FORMAT)
        root = parse_label(own.path).root
    elif code in formats.layouts():
        sizes = formats.row_sizes(code)
        text = formats.format_text(code, next((n for n in sizes if length % n == 0), sizes[0]))
        product, root = _product(path, text.decode()), parse_bytes(text, name).root
        part = Part(Stream(name=name, kind=""), lambda: [text])
        file = DraftFile(name=name, parts=(part,), role=Role.FORMAT)
    else:
        raise Refused(f"the ICD has no layout for {code}; put {name} beside it")
    if not product.tables or not product.tables[0].columns:
        raise Refused(f"{name} describes no columns")
    table = product.tables[0]
    size = table.row_bytes or max(
        each.last_offset + (each.field.size or 0) for each in table.columns
    )
    if not length or length % size:
        hint = "" if own else f"; if they are not of version 1.0, put their {name} beside them"
        raise Refused(f"its {length:,} bytes are not whole {code} rows of {size}{hint}")
    place: dict[str, Any] = {"path": path, "offset": 0, "size": length}
    table = replace(table, name=code, rows=length // size, row_bytes=size, **place)
    return table, file, {each.name for each in root.children}


def key_names(table: Table) -> list[str]:
    return [name for name in (CLOCK, DETECTOR) if number_column(table, name)]


def _values(table: Table, names: list[str]) -> Iterator[list[Any]]:
    columns = [column for name in names if (column := number_column(table, name))]
    for rows in iter_rows(table):
        yield [cells.stored for cells in map(rows.cells, columns) if cells]


def key_range(table: Table) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """The least and the greatest key. Raises Refused."""
    import numpy as np

    if CLOCK not in key_names(table):
        raise Refused(f"its rows have no column {CLOCK}")
    ends = []
    for columns in _values(table, key_names(table)):
        order = np.lexsort(columns[::-1])
        ends += [tuple(int(each[row]) for each in columns) for row in (order[0], order[-1])]
    return min(ends), max(ends)


def time_of(clock: int) -> str:
    """Raises Refused."""
    epoch = datetime.fromisoformat(profiles.load("tes").settings["clock_epoch"])
    try:
        return (epoch + timedelta(seconds=clock)).isoformat()
    except OverflowError:
        raise Refused(f"{clock} is no possible clock count") from None


def has_icd_layout(table: Table) -> bool:
    """Later versions have rows of the same size with other columns."""
    if table.name not in formats.layouts() or table.row_bytes not in formats.row_sizes(table.name):
        return False
    listed = _product(table.path, formats.format_text(table.name, table.row_bytes).decode())
    own, icd = ({(c.name, c.offset) for c in each.columns} for each in (table, *listed.tables))
    return own == icd


def observed(table: Table, number: str, first: int, last: int) -> Observed | None:
    """From the table itself, or from the OBS table of its number if that covers its clocks."""
    source = table if number_column(table, _ORBIT) else _observations(table.path, number)
    if source is None or not (number_column(source, _ORBIT) and number_column(source, CLOCK)):
        return None
    orbits: list[int] = []
    moons: set[str] = set()
    has_first = has_last = False
    target_at = _target_offset(source)
    columns = [each for name in (CLOCK, _ORBIT) if (each := number_column(source, name))]
    for rows in iter_rows(source):
        read = [cells.stored for cells in map(rows.cells, columns) if cells]
        if len(read) < len(columns):
            return None
        clocks, counts = read
        inside = (clocks >= first) & (clocks <= last)
        orbits += [int(counts[inside].min()), int(counts[inside].max())] if inside.any() else []
        if target_at is not None:
            targets = rows.records[inside, target_at] >> 1 & 0xF
            moons.update(name for code, name in _MOONS.items() if (targets == code).any())
        has_first |= bool((clocks == first).any())
        has_last |= bool((clocks == last).any())
    if not (has_first and has_last):
        return None
    return Observed((min(orbits), max(orbits)), None if target_at is None else sorted(moons))


def _target_offset(table: Table) -> int | None:
    """Of the byte whose bits 4 to 7 are INTENDED_TARGET."""
    column = table.column(_CLASS)
    bits = (
        {(each.name, each.start, each.bits) for each in column.field.bit_fields} if column else ()
    )
    if column and ("INTENDED_TARGET", 3, 4) in bits and 0 <= column.offset < (table.stride or 0):
        return column.offset
    return None


def _observations(path: str, number: str) -> Table | None:
    folder = os.path.dirname(path)
    for extension in (os.path.splitext(path)[1], ".DAT", ".TAB"):
        found = storage.find(folder, f"OBS{number}{extension}")
        if not found.size:
            continue
        if not is_bare(found.path):
            product = read_product(parse_label(found.path), folder, profiles.load("tes").dialect)
            return next(iter(product.tables), None)
        try:
            return layout_of(found.path, "OBS")[0]
        except Refused:
            return None
    return None
