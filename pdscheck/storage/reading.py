"""Read files in bounded pieces. Nothing here blocks on a FIFO or maps memory."""

from __future__ import annotations

import errno
import hashlib
import io
import os
import stat
import sys
import threading
from collections.abc import Iterator
from typing import Self

from pdscheck.model import LimitExceeded, UsageError
from pdscheck.model.errors import MAX_LABEL_BYTES
from pdscheck.storage.encodings import wide_encoding
from pdscheck.storage.trace import touch

_FLAGS = os.O_RDONLY | getattr(os, "O_NONBLOCK", 0) | getattr(os, "O_BINARY", 0)
_CHUNK_BYTES = 2**20


class Reader:
    """Ranged reads of one regular file, safe from several threads. Raises OSError."""

    def __init__(self, path: str) -> None:
        touch(path)
        descriptor = os.open(path, _FLAGS)
        status = os.fstat(descriptor)
        if not stat.S_ISREG(status.st_mode):
            os.close(descriptor)
            raise OSError(errno.EINVAL, "not a regular file", path)
        self.path = path
        self.size = status.st_size
        self._descriptor = descriptor
        self._file: io.FileIO | None = None
        self._position_lock = threading.Lock()

    @property
    def file(self) -> io.FileIO:
        """For a library that wants a file object."""
        if self._file is None:
            self._file = io.FileIO(self._descriptor)
        return self._file

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        descriptor, self._descriptor = self._descriptor, -1
        if self._file is not None:
            self._file.close()
        elif descriptor >= 0:
            os.close(descriptor)

    def read(self, offset: int, length: int) -> bytes:
        """The bytes of that range that the file holds."""
        length = min(length, self.size - offset)
        if offset < 0 or length <= 0:
            return b""
        data = self._read_some(offset, length)
        while len(data) < length and (
            more := self._read_some(offset + len(data), length - len(data))
        ):
            data += more
        return data

    def _read_some(self, offset: int, length: int) -> bytes:
        if sys.platform != "win32":
            return os.pread(self._descriptor, length, offset)
        with self._position_lock:
            self.file.seek(offset)
            return self.file.read(length)

    def read_into(self, offset: int, buffer: memoryview) -> int:
        """Fill a buffer of bytes as far as the file goes, and give the count."""
        if not 0 <= offset < self.size:
            return 0
        filled = 0
        with self._position_lock:
            self.file.seek(offset)
            while filled < len(buffer) and (count := self.file.readinto(buffer[filled:])):
                filled += count
        return filled

    def chunks(
        self, start: int = 0, stop: int | None = None, size: int = _CHUNK_BYTES
    ) -> Iterator[bytes]:
        stop = self.size if stop is None else min(stop, self.size)
        while start < stop and (data := self.read(start, min(size, stop - start))):
            yield data
            start += len(data)


def read_head(path: str, length: int) -> bytes:
    with Reader(path) as reader:
        return reader.read(0, length)


def read_bytes(path: str, limit: int = MAX_LABEL_BYTES) -> bytes:
    """A whole file; raises LimitExceeded, before reading, if it is over the limit."""
    with Reader(path) as reader:
        if reader.size > limit:
            name = os.path.basename(path)
            raise LimitExceeded(f"{name} has {reader.size:,} bytes; the limit is {limit:,}")
        return reader.read(0, reader.size)


def read_text(path: str, limit: int = MAX_LABEL_BYTES) -> str:
    """A file that a person typed, with LF line ends, however their editor saved it.

    Raises UsageError.
    """
    try:
        raw = read_bytes(path, limit)
    except OSError as error:
        raise UsageError(f"{path}: {error.strerror}") from None
    except LimitExceeded as error:
        raise UsageError(str(error)) from None
    wide = wide_encoding(raw)
    for encoding in (wide,) if wide else ("utf-8-sig", "cp1252"):
        try:
            text = raw.decode(encoding)
        except UnicodeDecodeError:
            continue
        return text.replace("\r\n", "\n").replace("\r", "\n")
    raise UsageError(f"{path}: the text is in no known encoding; save it as UTF-8")


def md5_of(path: str) -> str:
    digest = hashlib.md5(usedforsecurity=False)
    with Reader(path) as reader:
        for chunk in reader.chunks():
            digest.update(chunk)
    return digest.hexdigest()
