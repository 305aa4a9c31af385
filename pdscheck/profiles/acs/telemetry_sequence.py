"""The order of a NIR or MIR channel's blocks: commands, frames with their rows, and packets."""

from __future__ import annotations

from enum import Enum, auto
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pdscheck.profiles.api import Location

from .telemetry_channel import Break, Channel, column

if TYPE_CHECKING:
    from .telemetry_spectrometers import Batch

COMMAND, SYSTEM, FRAME1, ROW, FRAME2, END = 0xAA, 0xEA, 0xEB, 0xEC, 0xED, 0x00
BREAK, JUMP = -1, -2
"""Events among the blocks: the channel lost its thread, or Packet did not rise by one."""

_FRAME1_INDEX, _OTHER_INDEX = 4, 1
_NO_INDEX = -1
_FIRST_PACKETS = (0, 1)


class State(Enum):
    UNKNOWN = auto()
    BETWEEN_FRAMES = auto()
    IN_FRAME = auto()
    ASTRAY = auto()
    """In a frame that was reported to lack its Frame1."""


class Jump(NamedTuple):
    """A jump in Packet, which a Command block may yet show to be a new observation."""

    before: int
    after: int
    at: Location
    then_frames: bool = False


class Sequence:
    def __init__(self, channel: Channel) -> None:
        self.channel = channel
        self.state = State.UNKNOWN
        self.index = _NO_INDEX
        self.last = END
        """The label of the latest block but System blocks, since the last break."""
        self.needs_command = True
        self.jump: Jump | None = None
        self.ending = Location()

    def follow(self, batch: Batch, rows: NDArray[Any]) -> None:
        """Rows are taken a run at a time, so that the loop is over the other blocks only."""
        due = np.full(len(rows), _NO_INDEX)
        footers: list[tuple[int, int]] = []
        done = 0
        batch.mark(END, 0)
        for label, start, rows_before, detail in batch.marks:
            if rows_before > done:
                self._within_frame(ROW, batch, batch.rows[done])
                due[done:rows_before], done = self.index, rows_before
            if label == FRAME1:
                self._frame1(batch, start)
            elif label == FRAME2:
                self._within_frame(FRAME2, batch, start)
                footers.append((start, self.index))
                self._enter(State.BETWEEN_FRAMES if self.state is State.IN_FRAME else self.state)
            elif label == COMMAND:
                self._command(batch.place(start))
            elif label == JUMP:
                self._packet_jumps(batch.place(start, -4), *detail)
            elif label == BREAK:
                self._settle_jump()
                self._enter(State.UNKNOWN)
                self.last = END
                self.needs_command &= detail != Break.DAMAGE
        self._test_indexes(batch, np.concatenate([np.stack([rows, due], 1), _pairs(footers)]))
        self.ending = batch.place(len(batch.array) - 1)

    def _enter(self, state: State, index: int = _NO_INDEX) -> None:
        self.state, self.index = state, index

    def _frame_data(self, label: int) -> None:
        self.last = label
        if self.jump and not self.jump.then_frames:
            self.jump = self.jump._replace(then_frames=True)

    def _frame1(self, batch: Batch, start: int) -> None:
        channel = self.channel
        if self.state is State.IN_FRAME:
            message = f"a {channel.name} frame begins, but the one before it has had no Frame2"
            channel.note("ACS-31", "nested", message, batch.place(start))
        else:
            self._first_frame(batch, start)
        at = start + _FRAME1_INDEX
        self._enter(State.IN_FRAME, batch.stream[at] << 8 | batch.stream[at + 1])
        self._frame_data(FRAME1)

    def _first_frame(self, batch: Batch, start: int) -> None:
        if self.last in (END, COMMAND) or self.needs_command:
            self.channel.tested("ACS-31", "ACS-33")
        if self.needs_command:
            self.needs_command = False
            message = f"the first {self.channel.name} frame has no Command block before it"
            self.channel.note("ACS-33", "command", message, batch.place(start))

    def _within_frame(self, label: int, batch: Batch, start: int) -> None:
        if self.state is State.BETWEEN_FRAMES:
            block = f"{self.channel.name} {'Row' if label == ROW else 'Frame2'} block"
            message = f"a {block} stands outside a frame: no Frame1 has opened one"
            self.channel.note("ACS-31", "outside", message, batch.place(start))
            self._enter(State.ASTRAY)
        self._frame_data(label)

    def _command(self, at: Location) -> None:
        jump = self.jump
        if jump and (not jump.then_frames or jump.at.record == at.record):
            self.jump = None
        self._settle_jump()
        self._enter(State.BETWEEN_FRAMES)
        self.last, self.needs_command = COMMAND, False

    def _packet_jumps(self, at: Location, before: int, after: int, cause: Break) -> None:
        self._settle_jump()
        if cause == Break.GAP:
            if after not in _FIRST_PACKETS:
                self.channel.blame_gap("ACS-34")
        elif not (self.last == COMMAND and after in _FIRST_PACKETS):
            self.jump = Jump(before, after, at)

    def _settle_jump(self) -> None:
        jump, self.jump = self.jump, None
        # System blocks may lead an observation, so its Command block can lie beyond a break.
        if jump and (jump.then_frames or jump.after not in _FIRST_PACKETS):
            found = f"Packet of {self.channel.name} goes from {jump.before} to {jump.after}"
            message = f"{found}, and no Command block starts a new observation"
            self.channel.note("ACS-34", "packet", message, jump.at)

    def _test_indexes(self, batch: Batch, pairs: NDArray[Any]) -> None:
        """Each pair is the start of a Row or Frame2 block, and the index of its Frame1."""
        pairs = pairs[pairs[:, 1] != _NO_INDEX]
        if not len(pairs):
            return
        channel = self.channel
        channel.tested("ACS-32")
        starts, due = pairs[np.argsort(pairs[:, 0], kind="stable")].T
        found = column(batch.blocks(starts + _OTHER_INDEX, 2), 0, ">u2")

        def explain(row: int) -> tuple[str, Location]:
            block = "Row" if batch.array[starts[row]] == ROW else "Frame2"
            message = (
                f"Frame Index of a {channel.name} {block} block is 0x{found[row]:04X}, "
                f"but that of its Frame1 is 0x{due[row]:04X}"
            )
            return message, batch.place(starts[row] + _OTHER_INDEX)

        tally = channel.reader.faults.tally(channel.code, "ACS-32", "index", of=channel.name)
        tally.add(found != due, explain)

    def end(self, damaged: bool, unfinished: tuple[str, Location] | None) -> None:
        self._settle_jump()
        if self.state is State.IN_FRAME or (self.state is State.UNKNOWN and self.last == ROW):
            unfinished = unfinished or ("frame", self.ending)
        if unfinished and not damaged:
            message = f"the file ends inside a {self.channel.name} {unfinished[0]}"
            self.channel.note("ACS-34", "unfinished", message, unfinished[1])


def _pairs(pairs: list[tuple[int, int]]) -> NDArray[Any]:
    return np.array(pairs, np.int64).reshape(-1, 2)
