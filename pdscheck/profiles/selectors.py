"""Choose values of a row by a column's name or rank, or by byte position; and bits of them."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

from pdscheck.data.subscribers import Rows
from pdscheck.model import BitField, Column, Form, Table
from pdscheck.profiles.memory import ByLayout
from pdscheck.storage.toml import Section

if TYPE_CHECKING:
    from numpy.typing import NDArray

_SELECTOR = re.compile(
    r"(?:bytes? (?P<first>\d{1,9})(?:-(?P<last>\d{1,9}))?(?: as (?P<dtype>\S+))?"
    r"|column (?P<rank>\d{1,9})|(?P<names>.+?))"
    r"(?: bits? (?P<bit>\d{1,9})(?:-(?P<last_bit>\d{1,9}))?| mask (?P<mask>\S+))?"
)
_DTYPE = re.compile(r"[<>]?(?:[ui][1248]|f[48])")
_WIDEST = 8
_FEW_BYTES = 32


class Values(NamedTuple):
    array: NDArray[Any]
    cells: Any = None
    """The column's Cells, which tell fill from values; None for bytes taken by position."""

    @property
    def usable(self) -> NDArray[Any] | None:
        if self.cells is None:
            return None
        usable: NDArray[Any] = self.cells.usable
        if self.array.dtype.kind == "S" and not usable.all():
            # A blank is no number, but it is a text, and seldom a listed one.
            usable = usable | (self.cells.raw == ord(" ")).all(axis=-1)
        return usable if usable.ndim == self.array.ndim else usable[..., None]


@dataclass(frozen=True, slots=True, eq=False)
class Selector:
    text: str
    names: tuple[str, ...] = ()
    rank: int = 0
    start: int = 0
    """Bytes from the start of the row."""
    size: int = 0
    dtype: str = ""
    bits: tuple[int, int] | None = None
    """The first and last, counted from 1 at the most significant."""
    mask: int = 0

    @classmethod
    def parse(cls, text: str, section: Section, key: str) -> Selector:
        match = _SELECTOR.fullmatch(text.strip())
        if match is None or re.match(r"bytes? \d", match["names"] or ""):
            section.fail(key, f"expected a name, 'column 3' or 'bytes 5-6 as u2'; found '{text}'")
        first, last = _span(match["first"], match["last"], section, key) or (1, 0)
        bits = _span(match["bit"], match["last_bit"], section, key)
        size, dtype = last - first + 1, match["dtype"] or ""
        if dtype and (not _DTYPE.fullmatch(dtype) or size % int(dtype[-1])):
            section.fail(key, f"'{dtype}' is no type that fills {size} bytes, as u2, <i4 or f8")
        width = int(dtype[-1]) if dtype else size
        if bits and size and bits[1] > 8 * width:
            section.fail(key, f"there is no bit {bits[1]} in {width} bytes")
        if ((bits[1] - 1) // 8 - (bits[0] - 1) // 8 + 1 if bits else width) > _WIDEST:
            section.fail(key, f"a value has at most {_WIDEST} bytes; add a type such as 'as u2'")
        mask = match["mask"] or "0"
        if match["mask"] and not re.fullmatch("0x0*[1-9A-Fa-f][0-9A-Fa-f]{0,15}", mask):
            section.fail(key, f"expected a mask such as 0x0E, found '{mask}'")
        if match["rank"] and not int(match["rank"]):
            section.fail(key, "columns count from 1")
        names = (
            tuple(each.strip() for each in match["names"].split(" or ")) if match["names"] else ()
        )
        rank = int(match["rank"] or 0)
        return cls(text.strip(), names, rank, first - 1, size, dtype, bits, int(mask, 0))

    def bind(self, table: Table) -> Bound | None:
        """Its place in that table, if it has one."""
        if self.size:
            fits = table.form is not Form.DELIMITED and self.start + self.size <= (
                table.row_bytes or 0
            )
            return Bound(self, self.text) if fits else None
        if self.rank:
            # A field that has no place is not among the columns, and would shift their ranks.
            is_known = max(self.rank, len(table.members)) <= len(table.columns)
            column = table.columns[self.rank - 1] if is_known else None
            return column and self._bound(column.name, column)
        for name in self.names:
            if found := _by_name(table).get(name_key(name)):
                return self._bound(found[0], table.columns[found[1]], found[2])
        return None

    def _bound(self, name: str, column: Column, bit_field: BitField | None = None) -> Bound:
        bits = re.search(r" (bits? \S+|mask \S+)$", self.text) if self.bits or self.mask else None
        return Bound(self, name + (bits[0] if bits else ""), column, bit_field)

    def from_records(self, records: NDArray[Any], base: int = 0) -> NDArray[Any]:
        """The values at this byte position of a (rows, bytes) matrix."""
        import numpy as np

        raw = records[:, base + self.start : base + self.start + self.size]
        if self.dtype:
            dtype = self.dtype if self.dtype[0] in "<>" else ">" + self.dtype
            values = np.ascontiguousarray(raw).view(dtype)
            return self.cut(values[:, 0] if values.shape[1] == 1 else values, int(dtype[-1]))
        skipped = 0
        if self.bits:
            skipped = (self.bits[0] - 1) // 8
            raw = raw[:, skipped : (self.bits[1] - 1) // 8 + 1]
        if raw.shape[1] == 1:
            return self.cut(raw[:, 0].astype("u8"), skipped + 1)
        padded = np.zeros((len(raw), _WIDEST), np.uint8)
        padded[:, _WIDEST - raw.shape[1] :] = raw
        return self.cut(padded.view(">u8")[:, 0], skipped + raw.shape[1])

    def cut(self, values: NDArray[Any], size: int) -> NDArray[Any]:
        """The chosen bits of values that end with byte number `size`."""
        if not (self.bits or self.mask):
            return values
        if self.bits:
            shift, mask = 8 * size - self.bits[1], (1 << (self.bits[1] - self.bits[0] + 1)) - 1
        else:
            shift = (self.mask & -self.mask).bit_length() - 1
            mask = self.mask >> shift
        cut: NDArray[Any] = (values.astype("u8") >> shift) & mask
        return cut


def _span(
    first: str | None, last: str | None, section: Section, key: str
) -> tuple[int, int] | None:
    if first is None:
        return None
    span = int(first), int(last or first)
    if span[0] < 1:
        section.fail(key, "bytes and bits count from 1")
    if span[0] > span[1]:
        section.fail(key, f"{first}-{last} is upside down")
    return span


@lru_cache(4096)
def name_key(name: str) -> str:
    """Column names are compared without regard to case, blanks or underscores."""
    return "".join(name.casefold().replace("_", "").split())


_Named = dict[str, tuple[str, int, BitField | None]]
"""By key: a name as written, the rank of its column from 0, and its bit field."""
_names: ByLayout[_Named] = ByLayout()


def _by_name(table: Table) -> _Named:
    return _names.get(table) or _names.put(table, dict(reversed(list(_named(table)))))


def _named(table: Table) -> Iterable[tuple[str, tuple[str, int, BitField | None]]]:
    for rank, column in enumerate(table.columns):
        yield name_key(column.name), (column.name, rank, None)
    for rank, column in enumerate(table.columns):
        for bits in column.field.bit_fields:
            yield name_key(bits.name), (bits.name, rank, bits)
            yield name_key(f"{column.name}/{bits.name}"), (bits.name, rank, bits)
        for group in column.groups:
            yield name_key(f"{group.name}/{column.name}"), (column.name, rank, None)
            yield name_key(group.name), (column.name, rank, None)


def column_names(table: Table) -> list[str]:
    return list(dict.fromkeys(name for name, _, _ in _by_name(table).values()))


class Bound(NamedTuple):
    """A selector with its column in one table."""

    selector: Selector
    name: str
    column: Column | None = None
    bit_field: BitField | None = None

    @property
    def is_sparing(self) -> bool:
        """It reads only a few values of each row."""
        return self.column is None and self.selector.size <= _FEW_BYTES

    def read(self, rows: Rows, stored: bool = False) -> Values | None:
        selector = self.selector
        if self.column is None:
            return Values(selector.from_records(rows.records, rows.table.prefix_bytes))
        cells = rows.cells(self.column)
        if cells is None:
            return None
        if self.bit_field:
            from pdscheck.data.types import fits

            inside = fits(self.bit_field, self.column.field.size or 0)
            return Values(cells.bits(self.bit_field), cells) if inside else None
        if not (selector.bits or selector.mask):
            return Values(cells.stored if stored else cells.scaled, cells)
        size = self.column.field.type.size or 0
        if cells.stored.dtype.kind not in "iu" or (selector.bits and selector.bits[1] > 8 * size):
            return None
        return Values(selector.cut(cells.stored, size), cells)

    def offset(self, rows: Rows, row: int) -> int:
        if self.column:
            return rows.offset_of(row, self.column)
        return rows.offset_of(row) + rows.table.prefix_bytes + self.selector.start
