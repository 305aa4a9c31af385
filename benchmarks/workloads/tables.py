"""Write data files, and keep what their labels must say of them."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from benchmarks.workloads.records import ROW_BYTES, fixed_records
from benchmarks.workloads.values import FIELDS, Columns, columns, utc

Lines = list[str]

TABLE_BYTES = 200_000_000
PRODUCTS = 2_000
PRODUCTS_PER_FOLDER = 100
ROWS_PER_PRODUCT = 50
ROWS_PER_CHUNK = 20_000


@dataclass
class Tally:
    """Exact running statistics of integers."""

    low: float = math.inf
    high: float = -math.inf
    total: int = 0
    count: int = 0

    def add(self, values: NDArray[Any]) -> None:
        if values.size:
            self.low = min(self.low, int(values.min()))
            self.high = max(self.high, int(values.max()))
            self.total += int(values.sum(dtype=np.int64))
            self.count += values.size


def tally_fields(tallies: dict[str, Tally], data: Columns) -> dict[str, Tally]:
    for field in FIELDS:
        if field.statistics:
            values = data[field.name]
            if field.missing is not None:
                values = values[values != field.missing]
            tallies.setdefault(field.name, Tally()).add(values)
    return tallies


@dataclass(frozen=True)
class Written:
    path: Path
    size: int
    md5: str


@dataclass(frozen=True)
class Table:
    file: Written
    first: int
    rows: int
    tallies: dict[str, Tally]

    @property
    def span(self) -> tuple[str, str]:
        return utc(self.first), utc(self.first + self.rows - 1)


def write(path: Path, chunks: Iterable[bytes]) -> Written:
    path.parent.mkdir(parents=True, exist_ok=True)
    md5, size = hashlib.md5(usedforsecurity=False), 0
    with path.open("wb") as stream:
        for chunk in chunks:
            md5.update(chunk)
            size += stream.write(chunk)
    return Written(path, size, md5.hexdigest())


def crlf(lines: Iterable[str]) -> Iterator[bytes]:
    return (f"{line}\r\n".encode("ascii") for line in lines)


def write_lines(path: Path, lines: Iterable[str]) -> Written:
    return write(path, ["".join(f"{line}\r\n" for line in lines).encode("ascii")])


def big_table(
    path: Path, encode: Callable[[Columns, bool], bytes], scale: float, defect: bool
) -> Table:
    row_bytes = len(encode(columns(500_000, 1_000), False)) / 1_000
    rows = max(1, round(TABLE_BYTES * scale / row_bytes))
    tallies: dict[str, Tally] = {}

    def chunks() -> Iterator[bytes]:
        for first in range(0, rows, ROWS_PER_CHUNK):
            count = min(ROWS_PER_CHUNK, rows - first)
            data = columns(first, count)
            tally_fields(tallies, data)
            yield encode(data, defect and first + count == rows)

    return Table(write(path, chunks()), 0, rows, tallies)


def product_count(scale: float) -> int:
    return max(1, round(PRODUCTS * scale))


def small_tables(path_of: Callable[[int], Path], count: int, defect: bool) -> Iterator[Table]:
    rows = ROWS_PER_PRODUCT
    for base in range(0, count, PRODUCTS_PER_FOLDER):
        batch = min(PRODUCTS_PER_FOLDER, count - base)
        data = columns(base * rows, batch * rows)
        text = fixed_records(data, defect and base + batch == count)
        for i in range(batch):
            part = {name: v[i * rows : (i + 1) * rows] for name, v in data.items()}
            chunk = text[i * rows * ROW_BYTES : (i + 1) * rows * ROW_BYTES]
            file = write(path_of(base + i), [chunk])
            yield Table(file, (base + i) * rows, rows, tally_fields({}, part))
