"""Find and count the records of files whose records differ in length."""

from __future__ import annotations

from collections.abc import Iterator

from pdscheck import storage

_CHUNK_BYTES = 2**16


def line_start(path: str, number: int) -> int | None:
    """The offset of a line, counted from 1; None if the file has too few. Raises OSError."""
    to_pass, offset = number - 1, 0
    with storage.Reader(path) as reader:
        for chunk in reader.chunks(size=_CHUNK_BYTES):
            lines = chunk.count(b"\n")
            if lines >= to_pass:
                return offset + len(chunk) - len(chunk.split(b"\n", to_pass)[-1])
            to_pass -= lines
            offset += len(chunk)
    return None


def variable_records(path: str) -> Iterator[tuple[int, int]]:
    """The offset and length of each record's content, which may overrun the file.

    A record is a two-byte length, least significant byte first, then the content, then one
    more byte if the length is odd. Raises OSError.
    """
    with storage.Reader(path) as reader:
        position, start, chunk = 0, 0, b""
        while position < reader.size:
            if position + 2 > start + len(chunk):
                start, chunk = position, reader.read(position, _CHUNK_BYTES)
            length = int.from_bytes(chunk[position - start : position - start + 2], "little")
            yield position + 2, length
            position += 2 + length + length % 2
