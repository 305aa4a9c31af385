"""Find the file that a label names, whatever its case on disk."""

from __future__ import annotations

import os
import posixpath
import re
import stat
import sys
from collections.abc import Mapping
from enum import StrEnum
from typing import NamedTuple

from pdscheck.storage.trace import remembered, touch
from pdscheck.storage.walking import is_litter

# Elsewhere a look-up may succeed in the wrong case, so only the listing shows the true name.
_LOOKUPS_KEEP_CASE = sys.platform == "linux"
_ABSOLUTE = re.compile(r"[/\\]|[A-Za-z]:[/\\]")


class Problem(StrEnum):
    NONE = ""
    ABSENT = "does not exist"
    FOLDER = "is a folder"
    SPECIAL = "is not a regular file"
    UNREADABLE = "cannot be read"
    OUTSIDE = "lies outside the delivery"


class Found(NamedTuple):
    path: str
    size: int | None
    problem: Problem = Problem.NONE
    case_differs: bool = False


def probe(path: str) -> Found:
    """What is at exactly this path. A dangling or circular link is absent."""
    touch(path)
    try:
        status = os.stat(path)
    except PermissionError:
        return Found(path, None, Problem.UNREADABLE)
    except (OSError, ValueError):
        return Found(path, None, Problem.ABSENT)
    if stat.S_ISREG(status.st_mode):
        return Found(path, status.st_size)
    return Found(path, None, Problem.FOLDER if stat.S_ISDIR(status.st_mode) else Problem.SPECIAL)


def is_folder(path: str) -> bool:
    return probe(path).problem is Problem.FOLDER


@remembered(32)
def listing(folder: str) -> Mapping[str, tuple[str, ...]]:
    """A folder's names but litter, sorted, under their lower case; empty if it cannot be listed."""
    touch(folder)
    try:
        names = sorted(name for name in os.listdir(folder) if not is_litter(name))
    except (OSError, ValueError):
        return {}
    by_lower: dict[str, tuple[str, ...]] = {}
    for name in names:
        by_lower[name.lower()] = (*by_lower.get(name.lower(), ()), name)
    return by_lower


def find(folder: str, name: str, within: str | None = None) -> Found:
    """Look for `name`, which may hold slashes, from `folder`.

    The name is judged as written: it may not be absolute, nor climb out of `within` (by
    default `folder`). The user's own symbolic links are followed.
    """
    if _ABSOLUTE.match(name):
        return Found(os.path.join(folder, os.path.basename(name)), None, Problem.OUTSIDE)
    parts = posixpath.normpath(name).split("/")
    exact = os.path.join(folder, *parts)
    if parts[0] in ("..", "."):
        exact = os.path.normpath(exact)
        if not os.path.join(exact, "").startswith(os.path.join(within or folder, "")):
            return Found(os.path.join(folder, parts[-1]), None, Problem.OUTSIDE)
    if _LOOKUPS_KEEP_CASE:
        found = probe(exact)
        if found.problem is not Problem.ABSENT:
            return found
    path = folder
    for part in parts:
        spellings = (part,) if part in ("..", ".") else listing(path).get(part.lower())
        if not spellings:
            return Found(exact, None, Problem.ABSENT)
        path = os.path.normpath(os.path.join(path, part if part in spellings else spellings[0]))
    return probe(path)._replace(case_differs=path != exact)
