"""What the drafts share: the columns that the profile's layouts list, and a file's lines."""

from __future__ import annotations

import functools
import os
from collections.abc import Iterator
from typing import Any

from pdscheck.model.draft import Refused
from pdscheck.pds4.types import DATA_TYPES
from pdscheck.profiles.api import DataType, Reader
from pdscheck.storage import probe
from pdscheck.storage.toml import Section, load_toml

_LONGEST_LINE = 2**20


@functools.cache
def _file(name: str) -> Section:
    return load_toml(os.path.join(os.path.dirname(__file__), name))


def setting(name: str) -> Any:
    return _file("profile.toml").section("settings").data[name]


def listed_columns(file: str, when: object) -> list[dict[str, str]]:
    """The lines of the layout that has this condition, each by its headings."""
    [layout] = (each for each in _file(file).sections("layouts") if each.data["when"] == when)
    headings, *rows = (
        [cell.strip() for cell in line.split("|")] for line in layout.text("columns").splitlines()
    )
    return [dict.fromkeys(headings, "") | dict(zip(headings, row, strict=False)) for row in rows]


def data_type(name: str) -> DataType:
    return DATA_TYPES[name]


def size_of(path: str) -> int:
    found = probe(path)
    if found.size is None:
        raise Refused(f"{os.path.basename(path)} {found.problem}")
    return found.size


def lines_of(path: str) -> Iterator[bytes]:
    """With their ends."""
    rest = b""
    with Reader(path) as reader:
        for chunk in reader.chunks(0, None, _LONGEST_LINE):
            *lines, rest = (rest + bytes(chunk)).split(b"\n")
            yield from (each + b"\n" for each in lines)
            if len(rest) > _LONGEST_LINE:
                raise Refused(f"{os.path.basename(path)} is no text table: its lines do not end")
    if rest:
        yield rest
