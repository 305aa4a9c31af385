"""Read a pointer's value, and find the files that it names."""

from __future__ import annotations

import os
import re
from typing import NamedTuple

from pdscheck import storage
from pdscheck.model import File, Role
from pdscheck.pds3.nodes import PLACEHOLDERS, Statement, to_integer

_VMS_PATH = re.compile(r"\[([^\]]+)\](.+)")
_NUMBER = re.compile(r"[+-]?[0-9]*\.?[0-9]+")
_LIBRARIES = {
    Role.FORMAT: ("LABEL", "CATALOG", "DOCUMENT"),
    Role.CATALOG: ("CATALOG", "LABEL", "DOCUMENT"),
    Role.DESCRIPTION: ("DOCUMENT", "LABEL", "CATALOG"),
}


class Pointer(NamedTuple):
    statement: Statement
    names: tuple[str, ...] = ()
    """The files; none if it points into the label's own."""
    position: int | None = 1
    """A record or byte, counted from 1; None if it cannot be read."""
    in_bytes: bool = False
    fault: str = ""
    """Why its value is of no legal form."""


def read_pointer(statement: Statement) -> Pointer | None:
    """None for a pointer to nothing, as `"N/A"`."""
    members = [each for each in statement.members if each[0].upper() not in PLACEHOLDERS]
    if not members or not (statement.text or statement.opener):
        return None
    text, quote, unit = members[-1]
    numeric = _NUMBER.fullmatch(text) or to_integer(text) is not None
    # A lone quoted number may be a file's name; after a name it can only be a position.
    placed = bool(unit) or (bool(numeric) and (not quote or len(members) == 2))
    names = tuple(name for name, _, _ in (members[:-1] if placed else members))
    if "" in names:
        return Pointer(statement, (), None, fault="names no file")
    if not placed:
        if any(not quote and _NUMBER.fullmatch(name) for name, quote, _ in members):
            return Pointer(statement, names[-1:], None, fault="has its position before its file")
        if statement.opener == "(" and len(members) == 2 and members[0][1] and not quote:
            return Pointer(statement, names[:1], None, fault="has a position that is no number")
        return Pointer(statement, names)
    position = to_integer(text)
    if position is None or len(names) > 1:
        return Pointer(statement, names[:1], None, fault="has no whole number for its position")
    if unit.upper() not in ("", "BYTES", "BYTE", "RECORDS"):
        return Pointer(statement, names, None, fault="has a unit other than <BYTES>")
    return Pointer(statement, names, position, unit.upper().startswith("BYTE"))


def find_file(name: str, role: Role, statement: Statement, folder: str, root: str) -> File:
    """Look beside the label and then, for all but data, where a volume keeps such files."""
    if name.startswith("[") and (vms := _VMS_PATH.fullmatch(name)):
        name = f"{vms[1].strip('.').replace('.', '/')}/{vms[2]}"
        if storage.find(folder, name, root).problem is storage.Problem.ABSENT:
            folder = root
    if role in _LIBRARIES:
        found = _find_included(name, role, folder, os.path.dirname(statement.source.path), root)
    else:
        found = storage.find(folder, name, root)
    return File(
        name=name,
        path=found.path,
        size=found.size,
        problem=found.problem,
        role=role,
        at=statement.at,
    )


@storage.remembered(256)
def _find_included(name: str, role: Role, folder: str, includer: str, root: str) -> storage.Found:
    beside = storage.find(folder, name, root)
    if beside.problem is not storage.Problem.ABSENT:
        return beside
    if includer != folder and (found := storage.find(includer, name)).size is not None:
        return found
    while True:
        for library in _LIBRARIES[role]:
            for path in _library_folders(folder, library):
                if (found := storage.find(path, name)).size is not None:
                    return found
        folder, below = os.path.split(folder)
        if not below:
            return beside


@storage.remembered(256)
def _library_folders(parent: str, library: str) -> tuple[str, ...]:
    """The folder of that name, and those directly in it, as CATALOG/TARGETS."""
    folders: list[str] = []
    for spelling in (library, library.lower(), library.title()):
        if storage.is_folder(path := os.path.join(parent, spelling)):
            names = (name for each in storage.listing(path).values() for name in each)
            inner = (os.path.join(path, name) for name in names if "." not in name)
            folders += (path, *filter(storage.is_folder, inner))
    return tuple(folders)
