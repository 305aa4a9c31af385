"""Put NIR or MIR blocks together across records, and test their fields as arrays.

The block bytes of a batch of records are joined into one stream, after those of the record
before the batch. No block is longer than a record, so each is whole in some such stream.
"""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pdscheck.profiles.api import Location, Records

from .telemetry_channel import DATA, Break, Channel, column
from .telemetry_sequence import BREAK, COMMAND, END, FRAME1, FRAME2, JUMP, ROW, SYSTEM, Sequence

if TYPE_CHECKING:
    from pdscheck.profiles.api import FrameReader

CODE = "acs.spectrometer_blocks"
_NO_TAIL = 4
"""ANP when it points to its own last byte."""
_BLOCKS = slice(DATA.start + _NO_TAIL, DATA.stop)
_STEP = _BLOCKS.stop - _BLOCKS.start
_ROW_HEAD = 8
_MAX_ROW_DATA = 1280
_NAMES = {COMMAND: "Command", SYSTEM: "System", FRAME1: "Frame1", ROW: "Row", FRAME2: "Frame2"}


class Design(NamedTuple):
    number: int
    name: str
    sizes: dict[int, int]
    """Of each block by its label; of a Row, without its data."""


NIR = Design(0, "NIR", {COMMAND: 58, SYSTEM: 31, FRAME1: 17, ROW: _ROW_HEAD, FRAME2: 9})
MIR = Design(1, "MIR", {COMMAND: 58, SYSTEM: 27, FRAME1: 17, ROW: _ROW_HEAD, FRAME2: 3})


class Batch:
    """A stream, and the starts of the whole blocks that were found in it."""

    def __init__(self, records: Records, before: Batch | None) -> None:
        self.path = records.path
        self.array = np.zeros((len(records) + 1) * _STEP, np.uint8)
        self.array[_STEP:].reshape(-1, _STEP)[:] = records.data[:, _BLOCKS]
        self.numbers: list[int] = [before.numbers[-1] if before else 0, *records.numbers.tolist()]
        self.offsets: list[int] = [before.offsets[-1] if before else 0, *records.offsets.tolist()]
        if before:
            self.array[:_STEP] = before.array[-_STEP:]
        self.stream = self.array.data
        self.rows: list[int] = []
        self.marks: list[tuple[int, int, int, Any]] = []
        """Other blocks and events: the label, its start, how many rows went before, a detail."""

    def mark(self, label: int, start: int, detail: Any = None) -> None:
        self.marks.append((label, start, len(self.rows), detail))

    def place(self, at: int, shift: int = 0) -> Location:
        """Of a byte of the stream; `shift` reaches the bytes before a record's blocks."""
        record, byte = divmod(int(at), _STEP)
        offset = self.offsets[record] + _BLOCKS.start + byte + shift
        return Location(self.path, record=self.numbers[record], offset=offset)

    def blocks(self, starts: NDArray[Any], size: int) -> NDArray[Any]:
        blocks: NDArray[Any] = self.array[starts[:, None] + np.arange(size)]
        return blocks


class Spectrometer(Channel):
    def __init__(self, reader: FrameReader, design: Design) -> None:
        super().__init__(reader, CODE, design.number, design.name)
        self.sizes = design.sizes
        self.sequence = Sequence(self)
        self._batch: Batch | None = None
        self._next: int | None = None
        """Where in the stream the first block starts that is not whole yet; None after a break."""
        self._packet = 0

    def decode(self, records: Records, breaks: list[int]) -> None:
        if self._batch and self._next is not None:
            self._next -= len(self._batch.array) - _STEP
        self._batch = batch = Batch(records, self._batch)
        packets = column(records.data, DATA.start, ">u2").tolist()
        anps = column(records.data, DATA.start + 2, ">u2").tolist()
        begins = range(_STEP, len(batch.array), _STEP)
        for begin, cause, packet, anp in zip(begins, breaks, packets, anps, strict=True):
            if cause:
                self._next = None
                batch.mark(BREAK, begin, cause)
            if (packet - self._packet) % 2**16 != 1 and cause in (Break.NONE, Break.GAP):
                batch.mark(JUMP, begin, (self._packet, packet, cause))
            self._packet = packet
            start = self._first_start(batch, begin, anp)
            self._next = None if start is None else self._walk(batch, start, begin + _STEP)
        self.tested("ACS-25", "ACS-34")
        rows = np.array(batch.rows, np.int64)
        self._test_fields(batch, rows)
        self.sequence.follow(batch, rows)

    def _first_start(self, batch: Batch, begin: int, anp: int) -> int | None:
        """Where the walk through a record starts, which is in the last one if a block runs on."""
        start, tail = self._next, anp - _NO_TAIL
        if start is None and tail >= 0:
            return begin + tail if tail < _STEP else None
        if start is None:
            variant, expected = "low", f"the ICD expects at least {_NO_TAIL}"
        elif start == begin:
            if not tail:
                return start
            variant, expected = "tail", f"no block is unfinished, so it should be {_NO_TAIL}"
        else:
            label = batch.stream[start]
            size = self.sizes[label] + (_row_size(batch.stream, start) if label == ROW else 0)
            owed = start + size - begin
            is_oversize = size > _ROW_HEAD + _MAX_ROW_DATA and start + _ROW_HEAD <= begin + tail
            if tail == owed or is_oversize:
                return start
            variant = "tail"
            expected = (
                f"{owed} bytes of a {_NAMES[label]} block are still to come, "
                f"so it should be {owed + _NO_TAIL}"
            )
        message = f"ANP of a {self.name} record is {anp}; {expected}"
        self._lose(batch, begin, "ACS-25", variant, message, batch.place(begin, -2))
        return None

    def _walk(self, batch: Batch, at: int, end: int) -> int | None:
        """Note the blocks that end in this record, and give the start of the next."""
        stream, rows, sizes = batch.stream, batch.rows, self.sizes
        while at < end:
            label = stream[at]
            if label == ROW:
                if at + _ROW_HEAD > end:
                    break
                size = _row_size(stream, at)
                if size > _MAX_ROW_DATA:
                    found = f"Size of a {self.name} Row block is {size}"
                    message = f"{found}; the ICD expects 0 to {_MAX_ROW_DATA}"
                    self._lose(batch, at, "ACS-29", "size", message, batch.place(at + 6))
                    return None
                if at + _ROW_HEAD + size > end:
                    break
                rows.append(at)
                at += _ROW_HEAD + size
            elif label in sizes:
                if at + sizes[label] > end:
                    break
                batch.mark(label, at)
                at += sizes[label]
            elif label == END:
                return end
            else:
                found = f"a {self.name} block has the label {label:02X}"
                message = f"{found}; the ICD expects AA, EA, EB, EC, ED or 00"
                self._lose(batch, at, "ACS-26", "label", message, batch.place(at))
                return None
        return at

    def _lose(
        self, batch: Batch, start: int, requirement: str, variant: str, message: str, at: Location
    ) -> None:
        """The edges of the record's other blocks are unknown, so they are skipped."""
        self.note(requirement, variant, message, at)
        batch.mark(BREAK, start, Break.DAMAGE)

    def _test_fields(self, batch: Batch, rows: NDArray[Any]) -> None:
        for label, size in self.sizes.items():
            marked = (start for each, start, _, _ in batch.marks if each == label)
            starts = rows if label == ROW else np.fromiter(marked, np.int64)
            if not len(starts):
                continue
            blocks, locate = batch.blocks(starts, size), partial(_locate, batch, starts)
            self.tested("ACS-26", *(["ACS-29"] if label == ROW else []))
            self.reader.judge(CODE, f"{self.name} {_NAMES[label]}", blocks, locate)
            if label == COMMAND:
                self._test_v_bytes(blocks, locate)

    def _test_v_bytes(self, blocks: NDArray[Any], locate: partial[Location]) -> None:
        self.tested("ACS-30")
        stored, computed = blocks[:, -1], np.bitwise_xor.reduce(blocks[:, :-1], axis=1)

        def explain(row: int) -> tuple[str, Location]:
            found = f"the V-byte of a {self.name} Command block is 0x{stored[row]:02X}"
            message = f"{found}, but the XOR of its other bytes is 0x{computed[row]:02X}"
            return message, locate(row, blocks.shape[1] - 1)

        tally = self.reader.faults.tally(CODE, "ACS-30", "v_byte", of=self.name)
        tally.add(stored != computed, explain)

    def end(self, damaged: bool) -> None:
        batch, start = self._batch, self._next
        unfinished = None
        if batch and start is not None and start < len(batch.array):
            unfinished = f"{_NAMES[batch.stream[start]]} block", batch.place(start)
        self.sequence.end(damaged, unfinished)


def _row_size(stream: memoryview, start: int) -> int:
    return stream[start + 6] << 8 | stream[start + 7]


def _locate(batch: Batch, starts: NDArray[Any], row: int, byte: int) -> Location:
    return batch.place(starts[row] + byte)
