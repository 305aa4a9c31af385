"""Gather files that belong together in a hidden folder, and move them into place at the end."""

from __future__ import annotations

import contextlib
import filecmp
import os
import shutil
from typing import BinaryIO, Self

from pdscheck.model import UsageError


class Stage:
    """Its name is fixed, so that the next run clears what a killed one left. Raises OSError."""

    def __init__(self, folder: str, name: str) -> None:
        self.folder = folder
        self.hidden = os.path.join(folder, f"._{name[:200]}.part")
        self._pending: list[str] = []
        self._made: list[str] = []
        self._scratches = 0

    def __enter__(self) -> Self:
        absent = self.folder
        while not os.path.lexists(absent):
            self._made.append(absent)
            absent = os.path.dirname(absent)
        self._make()
        return self

    def _make(self) -> None:
        try:
            os.makedirs(self.hidden)
        except FileExistsError:
            shutil.rmtree(self.hidden)
            os.mkdir(self.hidden)
        except FileNotFoundError:
            # Another process has just given up, and removed the empty folder that it made.
            os.makedirs(self.hidden)

    def __exit__(self, *exception: object) -> None:
        try:
            os.rmdir(self.hidden)
        except OSError:
            shutil.rmtree(self.hidden, ignore_errors=True)
        with contextlib.suppress(OSError):
            for folder in self._made:
                os.rmdir(folder)

    def path(self, name: str) -> str:
        return os.path.join(self.hidden, name)

    def create(self, name: str) -> BinaryIO:
        self._pending.append(name)
        return open(self.path(name), "xb")

    def link(self, source: str, name: str) -> None:
        """Hard-link or copy a file, unless it is in place already."""
        if os.path.dirname(source) == self.hidden:
            self._pending.append(name)
            return os.rename(source, self.path(name))
        in_place = same_file(source, os.path.join(self.folder, name))
        if not in_place:
            self._pending.append(name)
        real = os.path.realpath(source) if os.path.islink(source) else source
        for make in (os.link, os.symlink) if in_place else (os.link,):
            with contextlib.suppress(OSError):
                return make(real, self.path(name))
        shutil.copyfile(real, self.path(name))
        return None

    def scratch(self) -> BinaryIO:
        """A file that goes nowhere unless its `name` is given to `link`."""
        self._scratches += 1
        return open(self.path(f"._{self._scratches}"), "xb")

    def commit(self, force: bool, protected: tuple[str, ...] = ()) -> bool:
        """Move the files in the order of their making, and say whether any was new.

        Raises UsageError, before any move, if one would replace a file that differs.
        """
        moves = []
        for name in self._pending:
            target = os.path.join(self.folder, name)
            if os.path.lexists(target):
                if os.path.isfile(target) and filecmp.cmp(self.path(name), target, shallow=False):
                    continue
                if any(same_entry(target, each) for each in protected):
                    raise UsageError(f"{target} is a source, which is never replaced")
                if not force:
                    raise UsageError(f"{target} exists and differs; --force replaces it")
            moves.append((self.path(name), target))
        for staged, target in moves:
            os.replace(staged, target)
        self._made.clear()
        return bool(moves)


def same_file(one: str, other: str) -> bool:
    try:
        return os.path.samefile(one, other)
    except OSError:
        return False


def same_entry(target: str, source: str) -> bool:
    """Whether replacing `target` would take the source away, as it would not for a hard link."""
    return same_file(target, source) and any(
        same_file(os.path.dirname(target), os.path.dirname(path))
        and os.path.basename(target).lower() == os.path.basename(path).lower()
        for path in (source, os.path.realpath(source))
    )
