"""A delivery's files, and work on many of them on all cores."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from typing import NoReturn, TypeVar

from pdscheck import storage
from pdscheck.engine import detect
from pdscheck.engine.executors import open_executor
from pdscheck.engine.run import Progress
from pdscheck.engine.settings import Settings
from pdscheck.model import Standard, UsageError
from pdscheck.storage.database import Database

Found = TypeVar("Found")


def label_standard(path: str) -> Standard | None:
    """The standard of a product's label, as a walk of its folder judges it."""
    name = path.lower()
    if name.endswith(detect.PDS4_EXTENSIONS):
        return None if detect.is_other_xml(path) else Standard.PDS4
    is_label = name.endswith(".lbl") or (not name.endswith(".fmt") and detect.is_attached(path))
    return Standard.PDS3 if is_label else None


@dataclass(frozen=True)
class Tree:
    root: str
    settings: Settings
    progress: Progress | None = None

    def folders(self, but: str = "") -> Iterator[storage.Folder]:
        """Raises UsageError for one that cannot be listed."""
        for folder in storage.walk(self.root):
            if folder.error:
                raise UsageError(f"{folder.path}: {folder.error}")
            folder.folders[:] = [
                name
                for name in folder.folders
                if name not in storage.TOOL_FOLDERS and os.path.join(folder.path, name) != but
            ]
            yield folder

    def files(self) -> Iterator[str]:
        for folder in self.folders():
            yield from (os.path.join(folder.path, name) for name in folder.files)

    def relative(self, path: str) -> str:
        return path.removeprefix(os.path.join(self.root, "")).replace(os.sep, "/")

    def read_each(
        self, function: Callable[[str], Found], wanted: Callable[[str], bool]
    ) -> Iterator[tuple[str, Found]]:
        """Each wanted path with the function's result, in the order of the walk."""
        with closing(Database()) as database:
            database.script("CREATE TABLE paths (path TEXT)")
            database.insert("paths", 1, ((path,) for path in self.files() if wanted(path)))
            total = database.one("SELECT count(*) FROM paths")

            def paths() -> Iterator[str]:
                return (path for (path,) in database.query("SELECT path FROM paths"))

            with open_executor(self.settings, total) as executor:
                results = executor.map(function, paths(), _worker_died)
                for done, pair in enumerate(zip(paths(), results, strict=True), 1):
                    yield pair
                    if self.progress:
                        self.progress(done, total)


def _worker_died(path: str) -> NoReturn:
    raise UsageError(f"{path}: the process that read it died, perhaps for want of memory")
