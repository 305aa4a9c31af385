"""Draft a housekeeping table: the ICD's column names, at the places where its rows have values."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from typing import Any

from pdscheck.model.draft import Draft, DraftFile, Part, kept
from pdscheck.pds4.types import DATA_TYPES
from pdscheck.profiles.api import Field, Form, Header, Reader, Standard, Table, read_head
from pdscheck.storage import probe
from pdscheck.storage.toml import load_toml

_LONGEST_HEADER = 2**16
_CHUNK_ROWS = 4096
_TIMES = ("ScetC", "PresScet")
_INTEGER, _REAL = b" +-0123456789", b" +-0123456789.Ee"


def draft(path: str, to: Standard) -> Draft | None:
    """None unless the rows are of one length, and have the ICD's number of columns."""
    import numpy as np

    size = probe(path).size or 0
    head = read_head(path, _LONGEST_HEADER) if size else b""
    header = re.search(rb"^ *START DATA *\r?\n", head, re.MULTILINE)
    offset = header.end() if header else 0
    line = head[offset : head.find(b"\n", offset) + 1]
    if not line or (size - offset) % len(line):
        return None
    ending = b"\r\n" if line.endswith(b"\r\n") else b"\n"
    width = len(line) - len(ending)
    seen: Any = np.zeros((len(line), 256), bool)
    is_end = np.zeros(width, bool)
    for rows in _chunks(path, offset, len(line)):
        seen[np.arange(len(line)), rows] = True
        # Values are set to the right, and one that fills its field touches the one before it.
        is_end |= ((rows[:, :width] > ord(" ")) & (rows[:, 1 : width + 1] <= ord(" "))).any(axis=0)
    names, ends = _names(), (np.flatnonzero(is_end) + 1).tolist()
    if len(ends) != len(names) or seen[width:].sum() != len(ending):
        return None
    fields = {
        name: _field(name, start, end, bytes(seen[start:end].any(axis=0).nonzero()[0].tolist()))
        for name, start, end in zip(names, (0, *ends), ends, strict=False)
    }
    table = Table(
        name="HOUSEKEEPING_TABLE",
        kind="",
        path=path,
        offset=offset,
        size=size - offset,
        form=Form.CHARACTER,
        rows=(size - offset) // len(line),
        row_bytes=len(line),
        members=tuple(fields.values()),
        record_delimiter=ending,
    )
    file = _file(table, offset, to)
    stated = _span(_chunks(path, offset, len(line)), fields["ScetC"], fields["InstTime"])
    copied = f"{file.name} is copied without its text header, which fixed records cannot hold"
    warnings = (copied,) if file.parts else ()
    return Draft(
        stem=os.path.splitext(file.name)[0], files=(file,), stated=stated, warnings=warnings
    )


def _file(table: Table, offset: int, to: Standard) -> DraftFile:
    path = table.path
    if not offset:
        return kept(path, table)
    if to is Standard.PDS3:
        rows = Part(table, lambda: map(bytes, _chunks(path, offset, table.stride or 1)))
        return DraftFile(name=os.path.basename(path), parts=(rows,))
    header = Header(
        name="HOUSEKEEPING_HEADER", kind="", standard="TEXT", path=path, offset=0, size=offset
    )
    return kept(path, header, table)


def _names() -> list[str]:
    entries = load_toml(os.path.join(os.path.dirname(__file__), "housekeeping.toml"))
    [layout] = entries.sections("layouts")
    return layout.text("columns").split()[1:]


def _chunks(path: str, offset: int, length: int) -> Iterator[Any]:
    import numpy as np

    with Reader(path) as reader:
        for chunk in reader.chunks(offset, size=length * _CHUNK_ROWS):
            yield np.frombuffer(chunk, np.uint8).reshape(-1, length)


def _field(name: str, start: int, end: int, characters: bytes) -> Field:
    if name in _TIMES:
        kind = "ASCII_Date_Time_YMD"
    elif not characters.strip(_INTEGER):
        kind = "ASCII_Integer"
    else:
        kind = "ASCII_String" if characters.strip(_REAL) else "ASCII_Real"
    return Field(name=name, type=DATA_TYPES[kind], offset=start, size=end - start)


def _span(chunks: Iterator[Any], time: Field, clock: Field) -> dict[str, dict[str, str]]:
    """Rows need not be in order."""
    extremes: list[tuple[str, str]] = []
    for rows in chunks:
        extremes += zip(_texts(rows, time), _texts(rows, clock), strict=True)
        extremes = [min(extremes), max(extremes)]
    (start, first), (stop, last) = extremes
    counts = {"START": first, "STOP": last}
    return {
        "product": {"start": start, "stop": stop},
        "pds3": {f"SPACECRAFT_CLOCK_{end}_COUNT": f"1/{count}" for end, count in counts.items()},
    }


def _texts(rows: Any, field: Field) -> Iterator[str]:
    cells = rows[:, field.offset :][:, : field.size]
    return (each.tobytes().decode("latin-1").strip() for each in cells)
