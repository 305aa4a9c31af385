"""A file's MD5, which takes longer than all else, and so runs beside the other work."""

from __future__ import annotations

import contextlib
import hashlib
import queue
import threading

from pdscheck.data.subscribers import DigestSubscriber
from pdscheck.storage import Reader

HEAD_START_FROM_BYTES = 2**26
_INLINE_BELOW = 2**22
_BACKLOG = 10
_HEAD_BYTES = 2**29
_HEAD_BLOCK = 2**24
"""Large, because the thread waits its turn for the interpreter twice a block."""


class HeadStart(DigestSubscriber):
    """Starts to hash a file at once, while its label is still being checked.

    The scan takes over where it catches up. It reads that beginning again, from the
    system's cache.
    """

    def __init__(self, path: str) -> None:
        super().__init__(path)
        self.state = hashlib.md5(usedforsecurity=False)
        self.reach = 0
        """The end of the bytes that it has hashed or is hashing."""
        self._wanted = True
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    def _run(self) -> None:
        # The scan meets the same fault, and reports it.
        with contextlib.suppress(OSError), Reader(self.path) as reader:
            buffer = memoryview(bytearray(_HEAD_BLOCK))
            while self._wanted and self.reach < _HEAD_BYTES:
                count = reader.read_into(self.reach, buffer)
                if not count:
                    return
                self.reach += count
                self.state.update(buffer[:count])

    def stop(self) -> None:
        self._wanted = False
        self._thread.join()


class Digest:
    """Is given the whole file in order. A large one is hashed on a thread of its own."""

    def __init__(self, size: int, head: HeadStart | None = None) -> None:
        self._md5 = head.state if head else hashlib.md5(usedforsecurity=False)
        self._head = head
        self._offset = 0
        self._thread: threading.Thread | None = None
        if size >= _INLINE_BELOW:
            self._backlog: queue.Queue[bytes | None] = queue.Queue(_BACKLOG)
            self._thread = threading.Thread(target=self._drain, daemon=True)
            self._thread.start()

    def _drain(self) -> None:
        while (block := self._backlog.get()) is not None:
            self._hash(block)

    def _hash(self, block: bytes) -> None:
        done = 0
        if self._head:
            if self._offset + len(block) > self._head.reach:
                self._head.stop()
            done = max(self._head.reach - self._offset, 0)
        if done < len(block):
            self._md5.update(memoryview(block)[done:])
        self._offset += len(block)

    def update(self, block: bytes) -> None:
        if self._thread is None:
            self._hash(block)
        else:
            self._backlog.put(block)

    def close(self) -> str:
        if self._thread is not None:
            self._backlog.put(None)
            self._thread.join()
        if self._head:
            self._head.stop()
        return self._md5.hexdigest()
