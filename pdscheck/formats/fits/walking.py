"""Walk a FITS file from header to header, reading no data and trusting no size."""

from __future__ import annotations

import math
import os
from bisect import bisect_right
from dataclasses import dataclass
from operator import attrgetter

from pdscheck import storage
from pdscheck.formats.fits.cards import CARD_BYTES, PRINTABLE, Cards
from pdscheck.formats.fits.layout import PIXEL_KINDS, data_layout
from pdscheck.formats.fits.units import (
    BLOCK_BYTES,
    Fault,
    Malformed,
    Unit,
    is_random_groups,
    padded,
    unit_title,
)
from pdscheck.formats.signatures import FITS_SIGNATURE
from pdscheck.model import Array, Header, LimitExceeded, Location, Table
from pdscheck.model.errors import MAX_LABEL_BYTES

_EXTENSION = b"XTENSION="
_END = b"END     "
_MAX_AXES = 999
_MAX_DATA_BYTES = 2**63


@dataclass(frozen=True)
class Fits:
    path: str
    size: int
    units: tuple[Unit, ...]
    """Those whose header is whole and gives a size."""
    faults: tuple[Fault, ...]
    complete: bool
    """The walk reached the last unit. Otherwise nothing is known of what follows `units`."""

    def unit_at(self, offset: int | None) -> Unit | None:
        """The unit whose header, data or padding holds that byte."""
        if offset is None:
            return None
        index = bisect_right(self.units, offset, key=attrgetter("offset")) - 1
        return self.units[index] if index >= 0 and offset < self.units[index].end else None


def has_signature(head: bytes) -> bool:
    return head.startswith(FITS_SIGNATURE)


def walk(path: str) -> Fits:
    """Raises OSError, or LimitExceeded if the headers together are over the limit for a label."""
    with storage.Reader(path) as reader:
        walker = _Walker(reader)
        complete = walker.run()
        return Fits(path, reader.size, tuple(walker.units), tuple(walker.faults), complete)


class _Walker:
    def __init__(self, reader: storage.Reader) -> None:
        self.reader = reader
        self.units: list[Unit] = []
        self.faults: list[Fault] = []
        self.header_bytes = 0

    def fault(self, kind: str, message: str, offset: int) -> None:
        self.faults.append(Fault(kind, f"{unit_title(len(self.units))} {message}", offset))

    def run(self) -> bool:
        if not has_signature(self.reader.read(0, CARD_BYTES)):
            self.fault("signature", "does not begin with the keyword SIMPLE", 0)
            return False
        offset = 0
        while True:
            unit = self.read_unit(offset)
            if unit is None:
                return False
            whole = self.check_end(unit)
            self.units.append(unit)
            offset = unit.end
            if not whole or offset >= self.reader.size:
                return whole
            head = self.reader.read(offset, BLOCK_BYTES)
            if not _EXTENSION.startswith(head[: len(_EXTENSION)]):
                return self.check_rest(head, offset)

    def check_rest(self, head: bytes, offset: int) -> bool:
        """Judge what follows the last unit, and say whether it really was the last."""
        if head[CARD_BYTES:].startswith(b"BITPIX  ="):
            self.fault("signature", "does not begin with the keyword XTENSION", offset)
            return False
        if (later := self.next_extension(offset)) is not None:
            message = (
                f"should begin at offset {offset:,}, where {unit_title(len(self.units) - 1)} ends "
                f"by its own header, but the next XTENSION is at {later:,}"
            )
            self.fault("signature", message, offset)
            return False
        message = f"{self.reader.size - offset:,} byte(s) follow the last unit"
        self.faults.append(Fault("trailing", message, offset))
        return True

    def next_extension(self, offset: int) -> int | None:
        """A header near here, as when a data unit has another length than its header says."""
        start = max(offset - BLOCK_BYTES, self.units[-1].data_offset)
        found = self.reader.read(start, 2**20).find(_EXTENSION + b" '")
        return start + found if found >= 0 else None

    def read_cards(self, start: int) -> Cards | None:
        blocks: list[bytes] = []
        while True:
            offset = start + len(blocks) * BLOCK_BYTES
            block = self.reader.read(offset, BLOCK_BYTES)
            self.header_bytes += len(block)
            if self.header_bytes > MAX_LABEL_BYTES:
                name = os.path.basename(self.reader.path)
                raise LimitExceeded(f"{name} has over {MAX_LABEL_BYTES:,} bytes of FITS headers")
            if blocks and (block.startswith(_EXTENSION) or _is_binary(block)):
                self.fault("end", "has no END card to close its header", start)
                return None
            end = block.find(_END)
            while end > 0 and end % CARD_BYTES:
                end = block.find(_END, end + 1)
            if end >= 0:
                if block[end + len(_END) :].strip(b" "):
                    self.fault("fill", "has other bytes than blanks after END", offset + end)
                return Cards(b"".join(blocks) + block[:end])
            if len(block) < BLOCK_BYTES:
                kind = "cut" if block else "end"
                self.fault(kind, "has no END card before the end of the file", start)
                return None
            blocks.append(block)

    def read_unit(self, offset: int) -> Unit | None:
        cards = self.read_cards(offset)
        if cards is None:
            return None
        index, path = len(self.units), self.reader.path
        kind = cards.text("XTENSION").upper() if index else "PRIMARY"
        try:
            axes = _axes(cards)
            data_size = _data_size(cards, axes, index)
        except Malformed as error:
            self.fault("keyword", str(error), offset)
            return None
        self.check_mandatory(cards, kind, len(axes), offset)
        name = cards.text("EXTNAME") or (f"EXTENSION_{index}" if index else "PRIMARY")
        size = padded(len(cards.raw) + CARD_BYTES)
        data: Array | Table | None = None
        try:
            data = data_layout(kind, cards, axes, name, path, offset + size)
        except Malformed as error:
            self.fault("columns", str(error), offset)
        header = Header(
            name=f"{name}_HEADER",
            kind="HEADER",
            path=path,
            offset=offset,
            size=size,
            at=Location(path, offset=offset),
            standard="FITS",
        )
        return Unit(
            index=index,
            kind=kind,
            cards=cards,
            header=header,
            data_offset=offset + size,
            data_size=data_size,
            axes=axes,
            data=data,
        )

    def check_mandatory(self, cards: Cards, kind: str, rank: int, offset: int) -> None:
        wanted = ["BITPIX", "NAXIS", *(f"NAXIS{n}" for n in range(1, rank + 1))]
        if self.units:
            wanted += ["PCOUNT", "GCOUNT"]
        elif cards.text("SIMPLE") != "T":
            self.fault("keyword", f"has SIMPLE = {cards.text('SIMPLE')}, not T", offset)
        if kind in ("TABLE", "BINTABLE") and "TFIELDS" in cards:
            wanted.append("TFIELDS")
        for number, keyword in enumerate(wanted, 1):
            if keyword not in cards:
                self.fault("keyword", f"has no {keyword}", offset)
                return
            if cards.keywords[number] != keyword:
                found = cards.keywords[number] or "a blank keyword"
                message = f"has {found} as card {number + 1}, where {keyword} must be"
                self.fault("order", message, offset + number * CARD_BYTES)
                return
        fixed = {"IMAGE": (0, 1), "TABLE": (0, 1), "BINTABLE": (None, 1)}.get(kind, ())
        for keyword, value in zip(("PCOUNT", "GCOUNT"), fixed, strict=False):
            if value not in (None, cards.integer(keyword)):
                message = f"has {keyword} = {cards.text(keyword)}; in {kind} it must be {value}"
                self.fault("keyword", message, offset)

    def check_end(self, unit: Unit) -> bool:
        """Judge the end of a unit's data, and say whether the file holds them all."""
        size, data_end = self.reader.size, unit.data_offset + unit.data_size
        if unit.data_size and data_end > size:
            held = max(size - unit.data_offset, 0)
            message = f"has {unit.data_size:,} bytes of data, but the file ends after {held:,}"
            self.fault("cut", message, unit.data_offset)
            return False
        filler, name = (b" ", "blanks") if unit.kind == "TABLE" else (b"\0", "zeros")
        if unit.end > size:
            message = f"lacks {unit.end - size:,} byte(s) of the padding to a 2,880-byte block"
            self.fault("unpadded", message, min(data_end, size))
        elif self.reader.read(data_end, unit.end - data_end).strip(filler):
            self.fault("fill", f"has other bytes than {name} after its data", data_end)
        return True


def _is_binary(block: bytes) -> bool:
    """Whether a block is data: many of its would-be keywords are not text, and none is END."""
    initials = block[::CARD_BYTES] + block[1::CARD_BYTES]
    return len(initials.translate(None, PRINTABLE)) > len(initials) / 4 and _END not in block


def _count(cards: Cards, keyword: str, default: int | None = None) -> int:
    if keyword not in cards:
        if default is None:
            raise Malformed(f"has no {keyword}")
        return default
    value = cards.integer(keyword)
    if value is None or value < 0:
        raise Malformed(f"has {keyword} = {cards.text(keyword)}, which is not a count")
    return value


def _axes(cards: Cards) -> tuple[int, ...]:
    if cards.integer("BITPIX") not in PIXEL_KINDS:
        found = f"BITPIX = {cards.text('BITPIX')}" if "BITPIX" in cards else "no BITPIX"
        raise Malformed(f"has {found}; it must be 8, 16, 32, 64, -32 or -64")
    rank = _count(cards, "NAXIS")
    if rank > _MAX_AXES:
        raise Malformed(f"has NAXIS = {rank}; the most is {_MAX_AXES}")
    return tuple(_count(cards, f"NAXIS{n}") for n in range(1, rank + 1))


def _data_size(cards: Cards, axes: tuple[int, ...], index: int) -> int:
    if not axes:
        return 0
    groups = is_random_groups(cards, axes)
    elements = math.prod(axes[1:] if groups else axes)
    if index or groups:
        elements = _count(cards, "GCOUNT", 1) * (_count(cards, "PCOUNT", 0) + elements)
    size = elements * abs(cards.integer("BITPIX") or 0) // 8
    if size >= _MAX_DATA_BYTES:
        raise Malformed("has axes that make more data than any file can hold")
    return size
