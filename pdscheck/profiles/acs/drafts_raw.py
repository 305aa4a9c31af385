"""Draft the raw science tables. The ICD gives their columns, but the places are the file's own."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from pdscheck.model.draft import Draft, DraftFile, Part, Refused, kept
from pdscheck.profiles.api import Field, Form, Group, Reader, Table

from .raw import DIGITS, TABLES
from .tables import data_type, lines_of, listed_columns, size_of

Run = tuple[int, int]
"""The start and stop of bytes that are not blank in every row."""
Members = tuple[Field | Group, ...]

_CHUNK_BYTES = 2**22
_SEPARATORS = bytes.maketrans(b",;", b"  ")


class Listed(NamedTuple):
    """A table's columns. At most one of them repeats, and the others stand before or after it."""

    fields: list[Field]
    repeated: int | None
    digits: int
    """Of a hexadecimal one."""

    @classmethod
    def of(cls, channel: str, code: str) -> Listed:
        rows = listed_columns("raw.toml", {"part": {"table": code, "channel": channel}})
        repeated = next((n for n, each in enumerate(rows) if each["items"] != "1"), None)
        fields = [Field(name=each["name"], type=data_type(each["type"])) for each in rows]
        return cls(fields, repeated, DIGITS.get((channel, code), ("", 0))[1])

    def split(self, count: int) -> list[range] | None:
        """Which of so many values belong to each column."""
        extra = count - len(self.fields)
        if self.repeated is None:
            return None if extra else [range(n, n + 1) for n in range(count)]
        if extra < (-1 if self.digits else 0):
            return None
        edges = [n + extra * (n > self.repeated) for n in range(len(self.fields) + 1)]
        return list(map(range, edges, edges[1:]))


def draft(channel: str, codes: dict[str, str]) -> Draft:
    files, warnings = [], []
    for path, code in codes.items():
        name = os.path.basename(path)
        if code not in TABLES.get(channel, ()):
            suffixes = ", ".join(TABLES.get(channel, ()))
            raise Refused(f"{name} does not end in the suffix of a raw table ({suffixes})")
        if not size_of(path):
            warnings.append(f"{name} is left out, since it has no rows")
        elif table := _in_place(path, code, listed := Listed.of(channel, code)):
            files.append(kept(path, table))
        else:
            warnings.append(f"{name} is copied to fixed width, since PDS4 cannot split at blanks")
            files.append(DraftFile(name=name, parts=(_aligned(path, code, listed),)))
    return Draft(stem="", files=tuple(files), warnings=tuple(warnings))


def _table(code: str, members: Members, rows: int, width: int, ending: bytes) -> Table:
    shape = {"rows": rows, "row_bytes": width, "size": rows * width}
    return Table(
        name=code,
        kind="",
        form=Form.CHARACTER,
        members=members,
        record_delimiter=ending,
        **shape,  # type: ignore[arg-type]
    )


def _in_place(path: str, code: str, listed: Listed) -> Table | None:
    """None unless each column keeps to its own bytes throughout."""
    import numpy as np

    first, size = next(lines_of(path)), size_of(path)
    width, ending = len(first), b"\r\n" if first.endswith(b"\r\n") else b"\n"
    if size % width or b"," in first or b"\t" in first or not first.endswith(ending):
        return None
    used = np.zeros(width - len(ending), bool)
    with Reader(path) as reader:
        for chunk in reader.chunks(0, None, max(_CHUNK_BYTES // width, 1) * width):
            rows = np.frombuffer(chunk, np.uint8).reshape(-1, width)
            if (rows[:, len(used) :] != list(ending)).any():
                return None
            used |= (rows[:, : len(used)] != ord(" ")).any(axis=0)
    runs = [each.span() for each in re.finditer(b"\1+", used.tobytes())]
    members = _placed(listed, runs, len(used)) if len(runs) == len(first.split()) else None
    return members and replace(_table(code, members, size // width, width, ending), path=path)  # type: ignore[return-value]


def _placed(listed: Listed, runs: list[Run], room: int) -> Members | None:
    shares = listed.split(len(runs))
    members: list[Field | Group] = []
    cursor = 0
    for number, (field, share) in enumerate(zip(listed.fields, shares or (), strict=False)):
        own = runs[share.start : share.stop]
        if not own or own[0][0] < cursor:
            return None
        if number != listed.repeated:
            start = min(cursor + bool(cursor), own[0][0])
            members.append(replace(field, offset=start, size=own[0][1] - start))
        elif group := _repeats(field, own, listed.digits, cursor):
            members.append(group)
        else:
            return None
        cursor = (members[-1].offset or 0) + (members[-1].size or 0)
    return tuple(members) if shares and cursor <= room else None


def _group(field: Field, start: int, count: int, size: int, stride: int) -> Field | Group:
    if count == 1:
        return replace(field, offset=start, size=size)
    members = (replace(field, offset=0, size=size),)
    place = {"offset": start, "stride": stride, "size": count * stride}
    return Group(name=field.name, members=members, repetitions=count, **place)  # type: ignore[arg-type]


def _repeats(field: Field, runs: list[Run], digits: int, cursor: int) -> Field | Group | None:
    (first, stop), count = runs[0], len(runs)
    if count == 1:
        is_pairs = digits and stop - first <= digits and (stop - first) % 2 == 0
        return _group(field, first, digits // 2, 2, 2) if is_pairs else None
    if digits and digits != count * (stop - first):
        return None
    for side in (1, 0):
        stride = runs[1][side] - runs[0][side]
        size = stop - first if digits else stride - 1
        start = max(stop - size, cursor) if side else first
        places = (start + n * stride for n in range(count))
        if all(at <= a and b <= at + size for at, (a, b) in zip(places, runs, strict=True)):
            return _group(field, start, count, size, stride)
    return None


def _cells(path: str, listed: Listed) -> Iterator[list[list[bytes]]]:
    """Each row as the values of each column."""
    for number, line in enumerate(lines_of(path), 1):
        if not (values := line.translate(_SEPARATORS).split()):
            continue
        if (shares := listed.split(len(values))) is None:
            raise Refused(
                f"line {number} of {os.path.basename(path)} has {len(values)} values, "
                f"but the ICD lists {len(listed.fields)} columns"
            )
        cells = [values[each.start : each.stop] for each in shares]
        if listed.digits and listed.repeated:
            cells[listed.repeated] = [b"".join(cells[listed.repeated]).ljust(listed.digits)]
        yield cells


def _aligned(path: str, code: str, listed: Listed) -> Part:
    widths, counts, rows = [1] * len(listed.fields), None, 0
    for rows, cells in enumerate(_cells(path, listed), 1):
        widths = [max(width, *map(len, each)) for width, each in zip(widths, cells, strict=True)]
        if (counts := counts or list(map(len, cells))) != list(map(len, cells)):
            raise Refused(f"row {rows} of {os.path.basename(path)} is not as long as the first")
    members: list[Field | Group] = []
    start = 0
    for number, (field, width, count) in enumerate(
        zip(listed.fields, widths, counts or (), strict=False)
    ):
        if listed.digits and number == listed.repeated and width % 2 == 0:
            members.append(_group(field, start, width // 2, 2, 2))
        else:
            members.append(_group(field, start, count, width, width + 1))
        start += count * (width + 1)
    table = _table(code, tuple(members), rows, start + 1, b"\r\n")
    return Part(table, partial(_aligned_lines, path, listed, widths))


def _aligned_lines(path: str, listed: Listed, widths: list[int]) -> Iterator[bytes]:
    for cells in _cells(path, listed):
        pairs = zip(widths, cells, strict=True)
        yield b" ".join(each.rjust(width) for width, values in pairs for each in values) + b"\r\n"
