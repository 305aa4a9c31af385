"""Cut cells and numbers out of a file in the plainest way, without pdscheck's scanner."""

from __future__ import annotations

import csv
import itertools
import math
import struct
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from pdscheck.model import Array, Column, DataType, Form, Kind, Meaning, Table

_REALS = {4: "f", 8: "d"}


def offsets(first: int, repeats: Iterable[tuple[int, int]]) -> Iterator[int]:
    steps = ([index * stride for index in range(times)] for times, stride in repeats)
    return (first + sum(each) for each in itertools.product(*steps))


def lines(table: Table) -> list[bytes]:
    """The records of a delimited table, with their line ends."""
    return Path(table.path).read_bytes()[table.offset :].splitlines(keepends=True)[: table.rows]


def cells(table: Table, column: Column) -> list[bytes]:
    if table.form is Form.DELIMITED:
        text = (line.decode("latin-1") for line in lines(table))
        rows = csv.reader(text, delimiter=table.field_delimiter.decode())
        places = list(offsets(column.offset, column.repeats))
        return [row[at].encode("latin-1") for row in rows for at in places if at < len(row)]
    data, size = Path(table.path).read_bytes(), column.field.size or 0
    repeats = ((table.rows or 0, table.stride or 0), *column.repeats)
    return [data[at : at + size] for at in offsets((table.offset or 0) + column.offset, repeats)]


def elements(array: Array) -> list[bytes]:
    data, size = Path(array.path).read_bytes(), array.type.size or 0
    repeats = ((axis.length, axis.stride) for axis in array.axes)
    return [data[at : at + size] for at in offsets((array.offset or 0) + array.first, repeats)]


def _number(cell: bytes, data_type: DataType) -> float:
    """Raises ValueError for what is no number, or is one of a rare type."""
    if data_type.kind is Kind.TEXT:
        return float(cell)
    little = data_type.little_endian
    if data_type.kind in (Kind.SIGNED, Kind.UNSIGNED):
        signed = data_type.kind is Kind.SIGNED
        return int.from_bytes(cell, "little" if little else "big", signed=signed)
    if data_type.kind is Kind.IEEE and len(cell) in _REALS:
        return float(struct.unpack("><"[little] + _REALS[len(cell)], cell)[0])
    raise ValueError(data_type.name)


def _is_special(cell: bytes, number: float, constant: str) -> bool:
    if "#" in constant or constant.lower().startswith("0x"):
        digits = constant.lower().removeprefix("16#").removeprefix("0x").rstrip("#")
        return digits.zfill(2 * len(cell)) in (cell.hex(), cell[::-1].hex())
    with suppress(ValueError):
        return math.isclose(number, float(constant), rel_tol=1e-6)
    return False


def measurements(stored: Iterable[bytes], data_type: DataType, meaning: Meaning) -> list[float]:
    """The stored numbers that are finite and are no special constant."""
    numbers = []
    for cell in set(stored):
        with suppress(ValueError):
            number = _number(cell, data_type)
            constants = (each.text for each in meaning.special.values())
            if math.isfinite(number) and not any(_is_special(cell, number, c) for c in constants):
                numbers.append(number)
    return numbers
