"""The structure of images, sound and video: their chunks are walked, but nothing is decoded."""

from __future__ import annotations

import zlib
from collections.abc import Callable, Iterator
from typing import NamedTuple

from pdscheck import storage
from pdscheck.formats.signatures import SIGNATURES
from pdscheck.model import LimitExceeded

_MAX_PARTS = 1_000_000
_JPEG_FRAMES = set(range(0xC0, 0xD0)) - {0xC4, 0xC8, 0xCC} | {0xF7}
_JPEG_SCAN, _JPEG_END = 0xDA, 0xD9
_MP4_FIRST_BOXES = (b"ftyp", b"styp", b"moov", b"mdat", b"free", b"skip", b"wide")
_TRACKS = {"video": b"vide", "sound": b"soun"}


class Flaw(NamedTuple):
    kind: str
    """`foreign` if it is not of this format at all, `damaged`, or `length` for a mere slip."""
    message: str


class _Span:
    """The part of a file that holds the encoded data, with offsets from its start."""

    def __init__(self, reader: storage.Reader, start: int, size: int | None) -> None:
        self.reader = reader
        self.start = start
        self.size = max(reader.size - start if size is None else min(size, reader.size - start), 0)
        self.parts = 0

    def read(self, offset: int, length: int) -> bytes:
        return self.reader.read(self.start + offset, min(length, self.size - offset))

    def next_part(self, offset: int, length: int) -> bytes:
        self.parts += 1
        if self.parts > _MAX_PARTS:
            raise LimitExceeded(f"an encoded file has more than {_MAX_PARTS:,} chunks")
        return self.read(offset, length)

    def chunks(self, offset: int, stop: int) -> Iterator[bytes]:
        return self.reader.chunks(self.start + offset, self.start + stop)


def flaw_in(
    path: str, form: str, start: int = 0, size: int | None = None, tracks: tuple[str, ...] = ()
) -> Flaw | None:
    """The first flaw of data in that format: `mp4`, or a key of SIGNATURES.

    `tracks` are those that an MP4 file must have: `video`, `sound` or both.
    """
    with storage.Reader(path) as reader:
        span = _Span(reader, start, size)
        if not span.size:
            return Flaw("foreign", "it is empty")
        if form == "mp4":
            return _mp4(span, tracks)
        if not span.read(0, 16).startswith(SIGNATURES[form]):
            return Flaw("foreign", "it does not begin with that format's signature")
        return _WALKS[form](span) if form in _WALKS else None


def _name(tag: bytes) -> str:
    return ascii(tag.decode("latin-1"))


def _png(span: _Span) -> Flaw | None:
    offset = 8
    seen: set[bytes] = set()
    while b"IEND" not in seen:
        head = span.next_part(offset, 8)
        if len(head) < 8:
            return Flaw("damaged", "it ends before its IEND chunk")
        tag, end = head[4:], offset + 8 + int.from_bytes(head[:4])
        if end + 4 > span.size:
            return Flaw("damaged", f"it ends inside the {_name(tag)} chunk at offset {offset:,}")
        crc = 0
        for piece in span.chunks(offset + 4, end):
            crc = zlib.crc32(piece, crc)
        if crc != int.from_bytes(span.read(end, 4)):
            return Flaw("damaged", f"the {_name(tag)} chunk at offset {offset:,} fails its CRC")
        if not seen and tag != b"IHDR":
            return Flaw("damaged", "its first chunk is not IHDR")
        seen.add(tag)
        offset = end + 4
    return None if b"IDAT" in seen else Flaw("damaged", "it has no image data")


def _jpeg(span: _Span) -> Flaw | None:
    offset, has_frame = 2, False
    while True:
        head = span.next_part(offset, 4)
        if head[:2] == bytes((0xFF, _JPEG_END)):
            return Flaw("damaged", "it has no image data")
        if len(head) < 4:
            return Flaw("foreign", "it ends before its image data")
        if head[0] != 0xFF:
            return Flaw("damaged", f"it has no marker at offset {offset:,}, where one must be")
        if head[1] == _JPEG_SCAN:
            break
        has_frame = has_frame or head[1] in _JPEG_FRAMES
        offset += 1 if head[1] == 0xFF else 2 + int.from_bytes(head[2:])
    if not has_frame:
        return Flaw("damaged", "it has no frame header")
    last = b""
    for piece in span.chunks(offset, span.size):
        if b"\xff\xd9" in piece or last + piece[:1] == b"\xff\xd9":
            return None
        last = piece[-1:]
    return Flaw("foreign", "it ends before its end-of-image marker")


def _wav(span: _Span) -> Flaw | None:
    head = span.read(0, 12)
    if head[8:] != b"WAVE":
        return Flaw("foreign", "it has no WAVE mark")
    has_long_sizes = head.startswith(b"RF64")
    offset = 12
    seen: set[bytes] = set()
    while not {b"fmt ", b"data"} <= seen and len(chunk := span.next_part(offset, 8)) == 8:
        tag, length = chunk[:4], int.from_bytes(chunk[4:], "little")
        if has_long_sizes and tag == b"data":
            length = int.from_bytes(span.read(28, 8), "little")
        if offset + 8 + length > span.size:
            return Flaw("damaged", f"it ends inside the {_name(tag)} chunk at offset {offset:,}")
        seen.add(tag)
        offset += 8 + length + length % 2
    if b"fmt " not in seen:
        return Flaw("foreign", "it has no fmt chunk")
    if b"data" not in seen:
        return Flaw("damaged", "it has no data chunk")
    stated = int.from_bytes(head[4:8], "little") + 8
    if stated != span.size and not has_long_sizes:
        return Flaw("length", f"its header gives {stated:,} bytes, but it has {span.size:,}")
    return None


class _Box(NamedTuple):
    tag: bytes
    start: int
    """Of its content."""
    end: int


def _boxes(span: _Span, offset: int, stop: int) -> Iterator[_Box]:
    while offset + 8 <= stop:
        head = span.next_part(offset, 16)
        length, start = int.from_bytes(head[:4]), offset + 8
        if length == 1:
            length, start = int.from_bytes(head[8:]), offset + 16
        offset = offset + length if length else stop
        yield _Box(head[4:8], start, offset)
        if offset < start:
            return


def _inside(span: _Span, box: _Box, path: tuple[bytes, ...]) -> Iterator[_Box]:
    for child in _boxes(span, box.start, box.end):
        if child.tag == path[0] and child.end <= box.end:
            yield from _inside(span, child, path[1:]) if path[1:] else (child,)


def _mp4(span: _Span, tracks: tuple[str, ...]) -> Flaw | None:
    if span.read(4, 4) not in _MP4_FIRST_BOXES:
        return Flaw("foreign", "it does not begin with an MP4 box")
    movie = None
    for box in _boxes(span, 0, span.size):
        if not box.start <= box.end <= span.size:
            return Flaw("damaged", f"its {_name(box.tag)} box does not fit in the file")
        movie = box if box.tag == b"moov" else movie
    if movie is None:
        return Flaw("foreign", "it has no moov box, and so no tracks")
    handlers = _inside(span, movie, (b"trak", b"mdia", b"hdlr"))
    present = {span.read(box.start + 8, 4) for box in handlers}
    absent = [track for track in tracks if _TRACKS[track] not in present]
    return Flaw("foreign", f"it has no {' or '.join(absent)} track") if absent else None


_WALKS: dict[str, Callable[[_Span], Flaw | None]] = {"png": _png, "jpeg": _jpeg, "wav": _wav}
