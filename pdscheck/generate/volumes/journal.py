"""What earlier runs have written into one bundle. It lies in the cache, and may be lost."""

from __future__ import annotations

import contextlib
import os
import sqlite3
import time
from collections.abc import Mapping
from dataclasses import replace

from pdscheck import storage
from pdscheck.engine.cache import settings_key
from pdscheck.engine.settings import Settings
from pdscheck.generate.request import Request
from pdscheck.generate.volumes.catalog import Catalog
from pdscheck.generate.volumes.memos import digest, signature
from pdscheck.generate.volumes.tasks import Done, Task
from pdscheck.resources import cache_folder, context_list

VERSION = 1
_SAVE_SECONDS = 0.5
_SET_UP = """
PRAGMA synchronous = OFF;
CREATE TABLE IF NOT EXISTS memos (source TEXT PRIMARY KEY, memo TEXT);
"""


class Journal:
    """Any fault of its own only makes it forget."""

    def __init__(self, output: str, request: Request, catalogs: Mapping[str, Catalog]) -> None:
        folder = os.path.join(cache_folder(), f"conversions-v{VERSION}")
        self._path = os.path.join(folder, digest(ascii(output)))
        settings = (
            settings_key(Settings(profile=request.profile)),
            replace(request, force=False),
            catalogs,
            _templates(request.template),
            context_list() is None,
        )
        self._key = digest(ascii(settings))
        self._unsaved: list[tuple[str, str]] = []
        self._saved_at = time.monotonic()
        self._connection: sqlite3.Connection | None = None
        try:
            os.makedirs(folder, exist_ok=True)
            self._connection = sqlite3.connect(self._path, timeout=1)
            self._connection.executescript(_SET_UP)
        except (OSError, sqlite3.Error):
            self._give_up()

    def with_memo(self, task: Task) -> Task:
        row = None
        try:
            if self._connection:
                query = "SELECT memo FROM memos WHERE source = ?"
                row = self._connection.execute(query, [ascii(task.source)]).fetchone()
        except sqlite3.Error:
            self._give_up()
        return task._replace(key=digest(self._key + ascii(task)), memo=str(row[0]) if row else "")

    def keep(self, done: Done) -> None:
        if done.memo:
            self._unsaved.append((ascii(done.outcome.source), done.memo))
        if time.monotonic() > self._saved_at + _SAVE_SECONDS:
            self._save()

    def _save(self) -> None:
        rows, self._unsaved, self._saved_at = self._unsaved, [], time.monotonic()
        try:
            if self._connection:
                with self._connection:
                    self._connection.executemany("REPLACE INTO memos VALUES (?, ?)", rows)
        except sqlite3.Error:
            self._give_up()

    def _give_up(self) -> None:
        """Remove the file, so that the next run can start a sound one."""
        if self._connection:
            self._connection.close()
        self._connection = None
        with contextlib.suppress(OSError):
            os.unlink(self._path)

    def close(self) -> None:
        self._save()
        if self._connection:
            self._connection.close()


def _templates(template: str) -> list[str]:
    """A template may include those beside it."""
    folder = os.path.dirname(template)
    beside = (names[0] for name, names in storage.listing(folder).items() if name.endswith(".j2"))
    return [signature(os.path.join(folder, name)) for name in (template, *beside) if template]
