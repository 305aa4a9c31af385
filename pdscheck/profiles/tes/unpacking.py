"""Turn the .VAR records of one pointer column into a table, which PDS4 can describe."""

from __future__ import annotations

import os
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from pdscheck.model import Meaning
from pdscheck.model.draft import Part, Refused
from pdscheck.pds3.datatypes import data_type
from pdscheck.profiles.api import (
    Column,
    DataObject,
    DataType,
    Field,
    Form,
    Group,
    Kind,
    Reader,
    Table,
    iter_rows,
)

from . import records
from .records import NO_RECORD, WORD, Integers
from .tables import is_q15

_AT_ONCE = 256
_HEAD_BYTES = 8
_COUNT = data_type("MSB_UNSIGNED_INTEGER", 4)
_BYTE = data_type("MSB_UNSIGNED_INTEGER", 1)
_LETTERS = {Kind.SIGNED: "i", Kind.UNSIGNED: "u", Kind.IEEE: "f"}
# The exponents with which any 16-bit mantissa is exact in each precision.
_EXPONENTS = {4: range(-134, 128), 8: range(-1059, 1024)}


def _dtype(stored: DataType) -> np.dtype[np.generic]:
    return np.dtype(f"{'<' if stored.little_endian else '>'}{_LETTERS[stored.kind]}{stored.size}")


def pointed(table: Table, column: Column) -> Iterator[tuple[Integers, Integers]]:
    """The numbers, from 1, of some rows that have a record, and their pointers."""
    for rows in iter_rows(table):
        if (cells := rows.cells(column)) is None:
            raise Refused(f"the pointers of {column.name} cannot be decoded")
        pointers = records.pointers_in(cells)
        found = (pointers != NO_RECORD).nonzero()[0]
        for start in range(0, len(found), _AT_ONCE):
            some = found[start : start + _AT_ONCE]
            yield some + rows.first + 1, pointers[some]


class Spectra:
    """Surveys the records at once. Raises Refused if one is broken."""

    def __init__(self, table: Table, column: Column, path: str) -> None:
        self.table = table
        self.column = column
        self.path = path
        self.is_q15 = is_q15(column)
        self.stored = data_type("MSB_INTEGER", WORD) if self.is_q15 else self._declared_type()
        self.count = self.points = 0
        exponents: set[int] = set()
        for _, sizes, items in self._batches():
            self.count += len(sizes)
            self.points = max(self.points, items.shape[1] - self.is_q15)
            exponents.update(items[:, 0].tolist() if self.is_q15 else ())
        self.type = self._exact_type(exponents) if self.is_q15 else self.stored

    def _declared_type(self) -> DataType:
        source = self.column.field.source
        size = source.value("VAR_ITEM_BYTES")
        declared = data_type(source.value("VAR_DATA_TYPE"), int(size) if size.isdecimal() else 0)
        least = 4 if declared.kind is Kind.IEEE else 1
        is_plain = declared.kind in _LETTERS and declared.size in (1, 2, 4, 8)
        return declared if is_plain and (declared.size or 0) >= least else _BYTE

    def _exact_type(self, exponents: set[int]) -> DataType:
        for size, exact in _EXPONENTS.items():
            if all(each in exact for each in exponents):
                return data_type("IEEE_REAL", size)
        extreme = max(exponents, key=abs)
        raise Refused(f"{self.column.name} has the exponent {extreme}, which no real can hold")

    def _batches(self) -> Iterator[tuple[Integers, Integers, NDArray[np.generic]]]:
        """Row numbers, each record's count of items, and the items, filled up with zeros."""
        item = _dtype(self.stored)
        with Reader(self.path) as reader:
            for numbers, pointers in pointed(self.table, self.column):
                bodies = [
                    self._record(reader, *each)
                    for each in zip(numbers.tolist(), pointers.tolist(), strict=True)
                ]
                sizes = np.array(list(map(len, bodies)))
                packed = b"".join(each.ljust(sizes.max(), b"\0") for each in bodies)
                items = np.frombuffer(packed, item).reshape(
                    len(bodies), sizes.max() // item.itemsize
                )
                yield numbers, sizes // item.itemsize, items

    def _record(self, reader: Reader, number: int, pointer: int) -> bytes:
        try:
            body = records.read_record(reader, pointer)
            if len(body) % (self.stored.size or 1) or len(body) < WORD * self.is_q15:
                raise ValueError(f"the record at offset {pointer} has {len(body)} bytes")
        except ValueError as error:
            name = os.path.basename(self.path)
            raise Refused(f"{self.column.name} in row {number:,}: in {name}, {error}") from None
        return body

    def part(self) -> Part:
        name, size = self.column.name, self.type.size or 1
        filler = "NaN" if self.is_q15 else "zero"
        value = Field(
            name=name,
            type=self.type,
            offset=0,
            size=size,
            meaning=Meaning(unit=self.column.field.meaning.unit),
            description=f"The record's values, and then {filler}.",
        )
        counts = {
            "TABLE_ROW": f"The row of {self.table.name}, counted from 1, that has this record.",
            "POINTS": "The number of values in the record.",
        }
        members: tuple[Field | Group, ...] = (
            *(
                Field(name=each, type=_COUNT, offset=4 * index, size=4, description=text)
                for index, (each, text) in enumerate(counts.items())
            ),
            Group(
                name=name,
                members=(value,),
                repetitions=self.points,
                offset=_HEAD_BYTES,
                stride=size,
            ),
        )
        table = Table(
            name=name,
            kind="",
            form=Form.BINARY,
            rows=self.count,
            row_bytes=_HEAD_BYTES + self.points * size,
            members=members,
            description=f"The records of {os.path.basename(self.path)} that {name} points to.",
        )
        return Part(table, self._content, check=self._check)

    def _content(self) -> Iterator[bytes]:
        row = np.dtype(
            [("row", ">u4"), ("points", ">u4"), ("values", _dtype(self.type), (self.points,))]
        )
        for numbers, counts, items in self._batches():
            rows = np.zeros(len(numbers), row)
            rows["row"], rows["points"] = numbers, counts - self.is_q15
            if self.is_q15:
                words = items.astype(np.int32)
                values = np.ldexp(words[:, 1:].astype(np.float64), words[:, :1] - 15)
                rows["values"][:, : values.shape[1]] = values
                rows["values"][np.arange(self.points) >= rows["points"][:, None]] = np.nan
            else:
                rows["values"][:, : items.shape[1]] = items
            yield rows.tobytes()

    def _check(self, written: DataObject) -> None:
        """Decode each record by itself, and compare it with what is read from the new table."""
        assert isinstance(written, Table)
        batches = pointed(self.table, self.column)
        pointers = (pair for each in batches for pair in zip(*each, strict=True))
        with Reader(self.path) as reader:
            for (row, points, values), (number, pointer) in zip(
                _rows(written), pointers, strict=True
            ):
                body = records.read_record(reader, int(pointer))
                true = (
                    records.q15_values(body)
                    if self.is_q15
                    else np.frombuffer(body, _dtype(self.type))
                )
                if row != number or not np.array_equal(values[:points], true, not self.is_q15):
                    raise Refused(f"{self.column.name} in row {number:,} does not keep its values")


def _rows(table: Table) -> Iterator[tuple[int, int, NDArray[np.generic]]]:
    for rows in iter_rows(table):
        numbers, points, values = (
            cells.stored for cells in map(rows.cells, table.columns) if cells
        )
        yield from zip(numbers.tolist(), points.tolist(), values, strict=True)
