"""Split a chunk of delimited records into cells, without a loop over either.

A record ends at a line feed, even inside quotes: neither standard lets a value hold one.
A record with a stray quote or the wrong number of fields has only empty cells, since
nobody can say which value is which.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pdscheck.data.binary import Bytes
from pdscheck.data.cells import Mask, TextCells, lazy
from pdscheck.data.rows import SharedRows, within_row
from pdscheck.data.subscribers import Cells
from pdscheck.model import Column, Field, LimitExceeded, PdscheckError, Table

Index = NDArray[np.intp]

_LF, _CR, _QUOTE, _BLANK = b'\n\r" '
_MOST_PADDED_BYTES = 2**25
_MOST_EMPTY_CELLS = 2**21


def count_lines(data: bytes, length: int) -> int:
    feeds = np.count_nonzero(np.frombuffer(data, np.uint8, length) == _LF)
    return int(feeds) + (data[length - 1] != _LF)


def end_of_line(data: bytes, number: int) -> int:
    return int(np.flatnonzero(np.frombuffer(data, np.uint8) == _LF)[number - 1]) + 1


def split(
    table: Table, first: int, offset: int, data: memoryview, count: int
) -> list[tuple[DelimitedRows]]:
    """One chunk of rows, or several where a long cell would make the padded columns huge."""
    rows = DelimitedRows(table, first, offset, data, count)
    if count == 1 or not rows.pads_too_much():
        return [(rows,)]
    del rows
    half = count // 2
    cut = end_of_line(bytes(data), half)
    return [
        *split(table, first, offset, data[:cut], half),
        *split(table, first + half, offset + cut, data[cut:], count - half),
    ]


class DelimitedRows(SharedRows):
    def __init__(self, table: Table, first: int, offset: int, data: memoryview, count: int) -> None:
        super().__init__(table, first, count)
        self.offset = offset
        self.size = len(data)
        self.terminated = data[-1] == _LF
        """Whether the last record has its line feed."""
        self.bytes: Bytes = np.frombuffer(data if self.terminated else bytes(data) + b"\n", "u1")
        self.all_ascii = bool(self.bytes.max() < 128)
        self.width = max(table.cells, 1)
        self.stray_quotes: Mask = np.zeros(count, bool)
        self._delimiter = (table.field_delimiter or b",")[0]
        self._quoted: dict[int, Mask] = {}
        marks = np.flatnonzero((self.bytes == self._delimiter) | (self.bytes == _LF))
        quotes = int(np.count_nonzero(self.bytes == _QUOTE))
        if not self._split_plainly(marks, quotes):
            self._split_carefully(marks, quotes)

    def _set_lines(self, feeds: Index) -> None:
        self.line_starts: Index = np.concatenate(([0], feeds[:-1] + 1))
        self.line_lengths: Index = feeds + 1 - self.line_starts
        """With the record delimiter."""
        self.carriage_returns: Mask = (self.bytes[feeds - 1] == _CR) & (self.line_lengths > 1)

    def _split_plainly(self, marks: Index, quotes: int) -> bool:
        """Every record has its fields, and quotes are only the first and last bytes of cells."""
        if len(marks) != self.count * self.width:
            return False
        self._ends: Index = marks.reshape(self.count, self.width).T.copy()
        if not (self.bytes.take(self._ends[-1]) == _LF).all():
            return False
        self._set_lines(self._ends[-1])
        self._ends[-1] -= self.carriage_returns
        self.field_counts: Index = np.full(self.count, self.width)
        self.sound: Mask | None = None
        """The records that could be split; None for all."""
        if quotes:
            starts = np.concatenate((self.line_starts[:1], self._ends[:-1, 0] + 1))
            likely = np.flatnonzero(self.bytes[starts] == _QUOTE)
            for position in likely.tolist() if len(likely) <= 64 else ():
                start, end = (each[0] for each in self._bounds(np.array([position])))
                opens, closes = (self.bytes.take(at) == _QUOTE for at in (start, end - 1))
                self._quoted[position] = opens & closes & (end - start > 1)
                quotes -= 2 * int(np.count_nonzero(self._quoted[position]))
        return not quotes

    def _split_carefully(self, marks: Index, quotes: int) -> None:
        self._quoted.clear()
        is_feed = self.bytes[marks] == _LF
        feeds = marks[is_feed]
        self._set_lines(feeds)
        quote_at = np.flatnonzero(self.bytes == _QUOTE) if quotes else marks[:0]
        if quotes:
            quote_at = self._pair_quotes(quote_at, feeds)
            toggles = np.zeros(len(self.bytes), np.uint8)
            toggles[quote_at] = 1
            outside = np.bitwise_xor.accumulate(toggles).take(marks) == 0
            marks, is_feed = marks[outside], is_feed[outside]
        lasts = np.flatnonzero(is_feed)
        self.field_counts = np.diff(lasts, prepend=-1)
        marks[lasts] -= self.carriage_returns
        self.sound = (self.field_counts == self.width) & ~self.stray_quotes
        starts = np.concatenate(([0], marks[:-1] + 1))
        starts[lasts[:-1] + 1] = self.line_starts[1:]
        quoted = np.searchsorted(marks, quote_at[::2])
        starts[quoted], marks[quoted] = quote_at[::2] + 1, quote_at[1::2]
        own = np.repeat(self.sound, self.field_counts)
        shape = (-1, self.width) if self.sound.any() else (0, 0)
        self._starts, self._ends = starts[own].reshape(shape).T, marks[own].reshape(shape).T

    def _pair_quotes(self, quote_at: Index, feeds: Index) -> Index:
        """Mark the records whose quotes do not enclose whole cells, and give the other quotes."""
        lines = np.searchsorted(feeds, quote_at)
        self.stray_quotes = np.bincount(lines, minlength=self.count) % 2 == 1
        even = ~self.stray_quotes[lines]
        quote_at, lines = quote_at[even], lines[even]
        before = self._past_blanks(quote_at[::2] - 1, -1)
        after = self._past_blanks(quote_at[1::2] + 1, 1)
        edges = (self._delimiter, _LF)
        enclosing = np.isin(before, edges) & np.isin(after, (*edges, _CR))
        self.stray_quotes[lines[::2][~enclosing]] = True
        return np.asarray(quote_at.compress(~self.stray_quotes[lines]))

    def _past_blanks(self, places: Index, step: int) -> Bytes:
        """The first byte from each place on that is no blank; index -1 is a line feed."""
        found = self.bytes[places]
        if (found == _BLANK).any():
            solid = np.flatnonzero(self.bytes != _BLANK)
            nearest = np.searchsorted(solid, places, "left" if step > 0 else "right") - (step < 0)
            found = self.bytes[solid[nearest]]
        return found

    def _bounds(self, positions: Index) -> tuple[Index, Index]:
        """Where the cells at some positions start and end, as (positions, rows), less quotes."""
        if self.sound is not None:
            starts = np.tile(self.line_starts, (len(positions), 1))
            ends = starts.copy()
            if self._ends.size:
                starts[:, self.sound] = self._starts[positions]
                ends[:, self.sound] = self._ends[positions]
            return starts, ends
        starts, ends = self._ends[positions - 1], self._ends[positions]
        starts += 1
        if positions[0] == 0:
            starts[0] = self.line_starts
        for position, quoted in self._quoted.items():
            for index in np.flatnonzero(positions == position):
                starts[index] += quoted
                ends[index] -= quoted
        return starts, ends

    def pads_too_much(self) -> bool:
        """Whether a column might be huge once all its cells are as wide as its widest."""
        cells = self.count * max((column.cells for column in self.table.columns), default=1)
        if not self._ends.size or cells * int(self.line_lengths.max()) <= _MOST_PADDED_BYTES:
            return False
        if self.sound is None:
            starts, ends = self._bounds(np.arange(self.width))
        else:
            starts, ends = self._starts, self._ends
        return cells * max(int((ends - starts).max()), 16) > _MOST_PADDED_BYTES

    @property
    def intact(self) -> int:
        return self.count if self.sound is None else int(np.count_nonzero(self.sound))

    @property
    def records(self) -> Bytes:
        raise PdscheckError(f"{self.table.name} is delimited, so its rows have no fixed width")

    def unshared(self, column: Column) -> Cells | None:
        if not self.intact and column.cells * self.count > _MOST_EMPTY_CELLS:
            return None
        return super().unshared(column)

    def _cells(self, column: Column) -> Cells:
        positions = np.array([column.offset])
        for times, stride in column.repeats:
            positions = (positions[:, None] + np.arange(times) * stride).reshape(-1)
        starts, ends = (each.T.reshape(-1) for each in self._bounds(positions))
        shape = (self.count, *(times for times, _ in column.repeats))
        return DelimitedCells(column.field, shape, self, starts, ends)

    def offset_of(self, row: int, column: Column | None = None) -> int:
        if column is None:
            return self.offset + int(self.line_starts[row])
        return self.place_of(column, int(row) * column.cells)[1]

    def place_of(self, column: Column, index: int) -> tuple[int, int]:
        row, position = within_row(column, index)
        starts, _ = self._bounds(np.array([min(position, self.width - 1)]))
        return row, self.offset + int(starts[0, row])

    def line(self, row: int) -> bytes:
        start = self.line_starts[row]
        return self.bytes[start : min(start + self.line_lengths[row], self.size)].tobytes()

    @lazy
    def windows(self) -> _Windows:
        return _Windows(self.bytes)


class _Windows:
    """Apart from the rows, so that their cells do not refer back to them and outlive the chunk."""

    def __init__(self, chunk: Bytes) -> None:
        self.bytes = chunk

    def __call__(self, starts: Index, width: int) -> Bytes:
        """So many bytes from each start, which may lie up to `width` outside the chunk."""
        margin = max(width, 256)
        padded = self._padded if margin == 256 else np.pad(self.bytes, margin)
        view: NDArray[Any] = np.ndarray(len(padded) - width + 1, f"V{width}", padded, 0, (1,))
        return view[starts + margin].view(np.uint8).reshape(-1, width)

    @lazy
    def _padded(self) -> Bytes:
        margin = np.zeros(256, np.uint8)
        return np.concatenate((margin, self.bytes, margin))


class DelimitedCells(TextCells):
    def __init__(
        self, field: Field, shape: tuple[int, ...], rows: DelimitedRows, starts: Index, ends: Index
    ) -> None:
        super().__init__(field, shape, rows.all_ascii)
        self._windows = rows.windows
        self._bytes = rows.bytes
        self.starts = starts
        self.ends = ends
        self.lengths = ends - starts

    @lazy
    def _width(self) -> int:
        width = max(int(self.lengths.max()), 1)
        if width * len(self.lengths) > 4 * _MOST_PADDED_BYTES:
            raise LimitExceeded(f"a value of the repeated {self.field.name} has {width:,} bytes")
        return width

    def cell(self, index: int) -> bytes:
        return self._bytes[self.starts[index] : self.ends[index]].tobytes()

    def starts_with_blank(self) -> Mask:
        """Tells a cell's own blanks from those that pad its planes."""
        return np.asarray(self._bytes.take(self.starts) == _BLANK)

    @lazy
    def raw(self) -> Bytes:
        cells = self._windows(self.starts, self._width)
        cells[np.arange(self._width) >= self.lengths[:, None]] = _BLANK
        return cells.reshape(*self.shape, self._width)

    def make_planes(self) -> Bytes:
        """Aligned at the right, where numbers of one format have the same shape."""
        width = self._width
        taken = -(-width // 8) * 8
        planes = np.ascontiguousarray(self._windows(self.ends - taken, taken)[:, -width:].T)
        ragged = width - int(self.lengths.min())
        if ragged:
            dtype = np.uint8 if width < 256 else np.intp
            places = np.arange(width, width - ragged, -1, dtype=dtype)[:, None]
            head = planes[:ragged]
            head -= _BLANK
            head *= (places <= self.lengths.astype(dtype)).view(np.uint8)
            head += _BLANK
        return planes
