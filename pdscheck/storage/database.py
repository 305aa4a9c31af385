"""A scratch SQLite database on disk, whose text may hold names that are not UTF-8."""

from __future__ import annotations

import functools
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

# SQLite refuses the lone surrogates that stand for undecodable bytes, so they are stored as
# private-use characters.
_TO_STORED = {0xDC80 + byte: 0x10FF00 + byte for byte in range(128)}
_FROM_STORED = {stored: surrogate for surrogate, stored in _TO_STORED.items()}


def _loaded(raw: bytes) -> str:
    return raw.decode() if raw.isascii() else raw.decode().translate(_FROM_STORED)


@functools.cache
def _insertion(table: str, width: int, skip_repeats: bool) -> str:
    verb = "INSERT OR IGNORE" if skip_repeats else "INSERT"
    return f"{verb} INTO {table} VALUES ({', '.join('?' * width)})"


class Database:
    """It lives in the system's temporary folder and vanishes with its process."""

    def __init__(self) -> None:
        self.connection = sqlite3.connect("", check_same_thread=False)
        self.script("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA temp_store = FILE")

    def _stored(self, row: Sequence[Any]) -> Sequence[Any]:
        for each in row:
            if isinstance(each, str) and not each.isascii():
                # Until now SQLite could decode all text itself, which is quicker.
                self.connection.text_factory = _loaded
                return [
                    each.translate(_TO_STORED) if isinstance(each, str) else each for each in row
                ]
        return row

    def script(self, statements: str) -> None:
        self.connection.executescript(statements)

    def query(self, statement: str, *parameters: Any) -> Iterator[Any]:
        return self.connection.execute(statement, self._stored(parameters))

    def one(self, statement: str, *parameters: Any) -> Any:
        """The first value of the first row, or None."""
        row = next(self.query(statement, *parameters), None)
        return None if row is None else row[0]

    def insert(
        self, table: str, width: int, rows: Iterable[Sequence[Any]], skip_repeats: bool = False
    ) -> None:
        self.connection.executemany(_insertion(table, width, skip_repeats), map(self._stored, rows))

    def close(self) -> None:
        self.connection.close()
