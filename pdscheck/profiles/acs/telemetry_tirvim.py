"""TIRVIM blocks, of which each record holds one, and the interferograms that they add up to."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from pdscheck.profiles.api import Location, Records

from .telemetry_channel import DATA, Break, Channel, column

if TYPE_CHECKING:
    from pdscheck.profiles.api import FrameReader

CODE = "acs.tirvim_blocks"
_HEADER, _DATA, _SHORT, _DUMP = 0xAAAA, 0xBBBB, 0xBBBC, 0xDDDDDDDD
_NAMES = {_HEADER: "Header", _DATA: "Data", _SHORT: "Short Data", _DUMP: "Dump"}
_FRAGMENT_POINTS = 1000
_POINT_BYTES = 2
_LOW_NUMBER, _OFFSET, _NUMBER, _SIZE, _POINTS = 2, 4, 6, 8, 22
"""Where fields start in a block, from 0."""


@dataclass
class Interferogram:
    number: int
    points: int
    at: Location
    fragments: int = 0
    size: int | None = 0
    """The bytes of its fragments so far; None if one of them states an impossible size."""
    has_ended: bool = False
    is_in_order: bool = True


class Tirvim(Channel):
    def __init__(self, reader: FrameReader) -> None:
        super().__init__(reader, CODE, 2, "TIRVIM")
        self._open: Interferogram | None = None
        self._broken_by = Break.START
        """Why no interferogram is open."""

    def decode(self, records: Records, breaks: list[int]) -> None:
        blocks = records.data[:, DATA]
        labels = column(blocks, 0, ">u4")
        labels[labels != _DUMP] >>= 16
        self.tested("ACS-35")
        self._test_fields(records, labels)
        fields = (_LOW_NUMBER, "<u2"), (_OFFSET, "<u4"), (_SIZE, "<u2")
        values = (column(blocks, *each).tolist() for each in fields)
        rows = zip(breaks, labels.tolist(), *values, strict=True)
        for row, (cause, label, low_number, offset, size) in enumerate(rows):
            if cause:
                self._break(Break(cause))
            if label in (_DATA, _SHORT):
                self._fragment(records, row, label, low_number, offset, size)
            elif label == _HEADER:
                self._header(records, row, low_number)
            elif label != _DUMP:
                found = f"a TIRVIM block begins with {blocks[row, :4].tobytes().hex().upper()}"
                message = f"{found}; the ICD expects AAAA, BBBB, BBBC or DDDDDDDD"
                self.note("ACS-35", "label", message, records.place(row, DATA.start))
                self._break(Break.DAMAGE)

    def _test_fields(self, records: Records, labels: NDArray[Any]) -> None:
        for label, name in _NAMES.items():
            rows = np.flatnonzero(labels == label)

            def locate(row: int, byte: int, rows: NDArray[Any] = rows) -> Location:
                return records.place(rows[row], DATA.start + byte)

            self.reader.judge(CODE, f"TIRVIM {name}", records.data[rows, DATA], locate)

    def _break(self, cause: Break) -> None:
        if self._open and cause is Break.GAP and self._lacks_points(self._open):
            self.blame_gap("ACS-41")
        self._open, self._broken_by = None, cause

    def _header(self, records: Records, row: int, low_number: int) -> None:
        self.end(damaged=False)
        block = records.data[row, DATA].tobytes()
        number, points = (int.from_bytes(block[at : at + 4], "little") for at in (_NUMBER, _POINTS))
        self._open = Interferogram(number, points, records.place(row, DATA.start))
        self.tested("ACS-38", "ACS-41")
        if low_number != number % 2**16:
            self._wrong_number(self._open, _HEADER, low_number, records, row)

    def _fragment(
        self, records: Records, row: int, label: int, low_number: int, offset: int, size: int
    ) -> None:
        current = self._open
        if current is None:
            return self._without_header(low_number, records.place(row, DATA.start))
        due = current.fragments * _FRAGMENT_POINTS
        is_next = offset == due and not current.has_ended
        if low_number != current.number % 2**16:
            self._wrong_number(current, label, low_number, records, row)
            if current.fragments and not offset:
                # It starts another interferogram, whose Header is missing.
                self.reader.faults.also_breaks("ACS-38", "number", "ACS-40", "ACS-41")
                return self._break(Break.DAMAGE)
        if not current.fragments:
            self.tested("ACS-40")
        if current.is_in_order and not is_next:
            current.is_in_order = False
            found = f"a fragment of interferogram {current.number}"
            message = f"{found} has the offset {offset}; the next in order is {due}"
            if current.has_ended:
                message = f"{found} follows its Short Data block, which must be the last"
            self.note("ACS-40", "order", message, records.place(row, DATA.start + _OFFSET))
        current.fragments += 1
        current.has_ended = label == _SHORT
        full = _FRAGMENT_POINTS * _POINT_BYTES
        is_possible = size == full or (size < full and label == _SHORT)
        current.size = current.size + size if is_possible and current.size is not None else None
        return None

    def _without_header(self, low_number: int, at: Location) -> None:
        if self._broken_by is Break.GAP:
            self.blame_gap("ACS-41")
        elif self._broken_by is Break.START:
            message = (
                f"the file begins with fragments of interferogram {low_number}, not its Header"
            )
            self.note("ACS-41", "header", message, at)
        self._broken_by = Break.DAMAGE

    def _wrong_number(
        self, current: Interferogram, label: int, found: int, records: Records, row: int
    ) -> None:
        message = (
            f"a TIRVIM {_NAMES[label]} block has the number {found}, but the low 16 bits "
            f"of interferogram {current.number} are {current.number % 2**16}"
        )
        self.note("ACS-38", "number", message, records.place(row, DATA.start + _LOW_NUMBER))

    def _lacks_points(self, current: Interferogram) -> bool:
        return current.size not in (None, current.points * _POINT_BYTES)

    def end(self, damaged: bool) -> None:
        current = self._open
        if damaged or current is None or not self._lacks_points(current):
            return
        if not current.is_in_order:
            self.reader.faults.also_breaks("ACS-40", "order", "ACS-41")
            return
        message = (
            f"the fragments of interferogram {current.number} hold "
            f"{(current.size or 0) / _POINT_BYTES:.12g} points; its Header says {current.points}"
        )
        self.note("ACS-41", "points", message, current.at)
