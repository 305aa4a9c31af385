"""One forward pass over a file, shared by all who want ranges of it, with its MD5."""

from __future__ import annotations

from collections import deque

from pdscheck.data.digest import Digest
from pdscheck.storage import Reader

_LEAST_READ = 2**18
_GAP_READ = 2**22


class Window:
    """Serves ranges in the order of their starts, and forgets what lies before the latest."""

    def __init__(self, reader: Reader, digest: Digest | None = None) -> None:
        self.size = reader.size
        self._reader = reader
        self._digest = digest
        self._blocks: deque[tuple[int, bytes]] = deque()
        self._start = 0
        self._end = 0

    def get(self, start: int, stop: int) -> bytes:
        """As much of that range as the file holds."""
        stop = min(stop, self.size)
        if stop <= start:
            return b""
        if start < self._start:
            return self._read(start, stop)
        self.skip_to(start)
        if stop > self._end:
            self._blocks.append((self._end, self._next(max(stop, self._end + _LEAST_READ))))
        at, block = self._blocks[0]
        if stop <= at + len(block):
            return block[start - at : stop - at]
        return b"".join(
            memoryview(block)[max(start - at, 0) : stop - at]
            for at, block in self._blocks
            if at < stop
        )

    def skip_to(self, offset: int) -> None:
        while self._blocks and self._blocks[0][0] + len(self._blocks[0][1]) <= offset:
            self._blocks.popleft()
        while self._digest is not None and self._end < offset:
            self._next(min(offset, self._end + _GAP_READ))
        self._start = offset
        self._end = max(self._end, offset)

    def _next(self, stop: int) -> bytes:
        block = self._read(self._end, min(stop, self.size))
        self._end += len(block)
        if self._digest is not None:
            self._digest.update(block)
        return block

    def _read(self, start: int, stop: int) -> bytes:
        block = self._reader.read(start, stop - start)
        if len(block) < stop - start:
            raise OSError(0, "it shrank while it was being read", self._reader.path)
        return block
