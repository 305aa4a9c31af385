"""Walk a tree in a fixed order."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import NamedTuple

TOOL_FOLDERS = frozenset({".git", ".hg", ".svn", ".github", ".venv", "__MACOSX"})
"""Folders that tools leave in a tree, and that are never part of a delivery."""


class Folder(NamedTuple):
    path: str
    files: list[str]
    """Sorted names of all but folders, links to folders and desktop litter."""
    folders: list[str]
    """Sorted names; remove one to keep the walk out of it."""
    error: str = ""
    """Why it could not be listed."""


def is_litter(name: str) -> bool:
    return name == ".DS_Store" or name.startswith("._")


def walk(top: str) -> Iterator[Folder]:
    """Each folder before those inside it. Links to folders are not followed."""
    pending = [top]
    while pending:
        folder = _list(pending.pop())
        yield folder
        pending.extend(os.path.join(folder.path, name) for name in reversed(folder.folders))


def _list(path: str) -> Folder:
    files, folders = [], []
    try:
        with os.scandir(path) as entries:
            for entry in entries:
                if is_litter(entry.name):
                    continue
                if entry.is_dir(follow_symlinks=False):
                    folders.append(entry.name)
                elif not (entry.is_symlink() and os.path.isdir(entry)):
                    files.append(entry.name)
    except OSError as error:
        return Folder(path, [], [], error.strerror or str(error))
    return Folder(path, sorted(files), sorted(folders))
