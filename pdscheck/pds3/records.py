"""Find and count the records of files whose records differ in length."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator

from pdscheck import storage

_CHUNK_BYTES = 2**16
_STEP_BYTES = 2**12


class Starts:
    """Where a file's lines or records start, counted from 1; None if it has too few.

    It leaves a mark every few kilobytes, so that many pointers cost one pass. Raises OSError.
    """

    def __init__(self, path: str) -> None:
        self._path = path
        self._marks = [(1, 0)]
        """Offsets, each after the number of the line that holds it or the record that it opens."""

    def _mark_before(self, number: int) -> tuple[int, int]:
        return self._marks[max(bisect_left(self._marks, (number, 0)) - 1, 0)]

    def _mark(self, number: int, offset: int) -> None:
        # Further apart in a larger file, so that they stay few.
        if offset - self._marks[-1][1] >= max(_STEP_BYTES, offset >> 10):
            self._marks.append((number, offset))

    def of_line(self, number: int) -> int | None:
        line, offset = self._mark_before(number)
        with storage.Reader(self._path) as reader:
            for chunk in reader.chunks(offset, size=_STEP_BYTES):
                ends = chunk.count(b"\n")
                if line + ends >= number:
                    return offset + len(chunk) - len(chunk.split(b"\n", number - line)[-1])
                line, offset = line + ends, offset + len(chunk)
                self._mark(line, offset)
        return None

    def of_record(self, number: int) -> tuple[int, int] | None:
        """The offset and length of a variable-length record's content."""
        first, start = self._mark_before(number)
        for index, (offset, length) in enumerate(variable_records(self._path, start), first):
            if index == number:
                return offset, length
            if index % 32 == 0:
                self._mark(index, offset - 2)
        return None


def variable_records(path: str, position: int = 0) -> Iterator[tuple[int, int]]:
    """The offset and length of each record's content, which may overrun the file.

    A record is a two-byte length, least significant byte first, then the content, then one
    more byte if the length is odd. Raises OSError.
    """
    with storage.Reader(path) as reader:
        start, chunk = position, b""
        while position < reader.size:
            if position + 2 > start + len(chunk):
                start, chunk = position, reader.read(position, _CHUNK_BYTES)
            length = int.from_bytes(chunk[position - start : position - start + 2], "little")
            yield position + 2, length
            position += 2 + length + length % 2
