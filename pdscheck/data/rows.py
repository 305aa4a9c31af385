"""A chunk of fixed-width rows, of a binary or a character table."""

from __future__ import annotations

from abc import abstractmethod

import numpy as np

from pdscheck.data.binary import Bytes, strided
from pdscheck.data.cells import BinaryCells, FixedTextCells, lazy
from pdscheck.data.subscribers import Cells, Rows
from pdscheck.data.types import is_readable
from pdscheck.model import Column, Form, Kind, Table


class SharedRows(Rows):
    """Rows that decode a column once for all who ask."""

    def __init__(self, table: Table, first: int, count: int) -> None:
        self.table = table
        self.first = first
        self.count = count
        self._decoded: dict[int, tuple[Column, Cells | None]] = {}

    @property
    def intact(self) -> int:
        """How many of the rows could be split into cells."""
        return self.count

    def cells(self, column: Column) -> Cells | None:
        if id(column) not in self._decoded:
            self._decoded[id(column)] = column, self.unshared(column)
        return self._decoded[id(column)][1]

    def unshared(self, column: Column) -> Cells | None:
        """Cells that are not kept, for one who goes through every column in little memory."""
        return self._cells(column) if is_readable(self.table, column) else None

    @abstractmethod
    def _cells(self, column: Column) -> Cells: ...


def within_row(column: Column, index: int) -> tuple[int, int]:
    """The row of a cell, by its flat index, and its offset there as the column counts it."""
    offset = column.offset
    for times, stride in reversed(column.repeats):
        index, repetition = divmod(index, times)
        offset += repetition * stride
    return index, offset


class FixedRows(SharedRows):
    def __init__(self, table: Table, first: int, offset: int, data: bytes) -> None:
        self.stride = table.stride or 1
        super().__init__(table, first, len(data) // self.stride)
        self.offset = offset
        self.data = data

    @property
    def records(self) -> Bytes:
        return np.frombuffer(self.data, np.uint8).reshape(self.count, self.stride)

    @lazy
    def _all_ascii(self) -> bool:
        return self.table.form is Form.CHARACTER and bool(self.records.max() < 128)

    def _cells(self, column: Column) -> Cells:
        field = column.field
        steps = [(self.count, self.stride), *column.repeats]
        raw = strided(self.data, column.offset, steps, field.size or 0)
        if field.type.kind is Kind.TEXT:
            return FixedTextCells(field, raw, self._all_ascii)
        return BinaryCells(field, raw)

    def offset_of(self, row: int, column: Column | None = None) -> int:
        return self.offset + int(row) * self.stride + (column.offset if column else 0)

    def place_of(self, column: Column, index: int) -> tuple[int, int]:
        row, offset = within_row(column, index)
        return row, self.offset_of(row) + offset
