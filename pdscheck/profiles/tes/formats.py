"""Write the format file of a version 1.0 table, from the layouts that the profile checks."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Mapping
from typing import Any

from pdscheck import storage
from pdscheck.storage.toml import load_toml

from .tables import SPECTRA

_POINTERS = (*SPECTRA, "SURFACE_RADIANCE")
_OF_POINTER = {"VAR_DATA_TYPE": "MSB_INTEGER", "VAR_ITEM_BYTES": 2, "VAR_RECORD_TYPE": "Q15"}


@storage.remembered(2)
def _data(name: str) -> Mapping[str, Any]:
    return load_toml(os.path.join(os.path.dirname(__file__), name)).data


def layouts() -> dict[str, Mapping[str, Any]]:
    """By the table's code."""
    return {each["when"]["part"]["table"]: each for each in _data("layouts.toml")["layouts"]}


def row_sizes(code: str) -> list[int]:
    """The one that the ICD states comes first."""
    sizes = layouts()[code]["row_bytes"]
    return sorted(sizes, reverse=True) if isinstance(sizes, list) else [sizes]


def format_text(code: str, row_bytes: int) -> bytes:
    headings, *grid = (
        [cell.strip() for cell in line.split("|")]
        for line in layouts()[code]["columns"].strip().split("\n")
    )
    columns: list[list[dict[str, str]]] = []
    for cells in grid:
        if not cells[0].startswith("."):
            columns.append([])
        columns[-1].append(dict(zip(headings, cells, strict=False)))
    lines = [f"COLUMNS = {len(columns)}", f"ROW_BYTES = {row_bytes}"]
    lines += [line for column, *bits in columns for line in ("", *_column(column, bits))]
    return "".join(f"{line}\r\n" for line in lines).encode()


def _block(name: str, keywords: Mapping[str, object], inside: list[str]) -> Iterator[str]:
    yield f"OBJECT = {name}"
    yield from (f"  {keyword} = {value}" for keyword, value in keywords.items())
    yield from (f"  {line}" for line in inside)
    yield f"END_OBJECT = {name}"


def _column(listed: Mapping[str, str], bits: list[dict[str, str]]) -> Iterator[str]:
    name, items = listed["name"], int(listed["items"])
    keywords: dict[str, object] = {
        "NAME": name,
        "DATA_TYPE": listed["type"].split()[0],
        "START_BYTE": listed["start"],
        "BYTES": items * int(listed["bytes"]),
    }
    if items > 1:
        keywords |= {"ITEMS": items, "ITEM_BYTES": listed["bytes"]}
    for keyword, key, neutral in (("SCALING_FACTOR", "scale", "1"), ("OFFSET", "offset", "0")):
        if listed.get(key, neutral) != neutral:
            keywords[keyword] = listed[key]
    units = (unit for pattern, unit in _data("units.toml").items() if re.fullmatch(pattern, name))
    if unit := next(units, ""):
        keywords["UNIT"] = f'"{unit}"'
    keywords |= _OF_POINTER if name in _POINTERS else {}
    keywords["DESCRIPTION"] = _description(name)
    return _block("COLUMN", keywords, [line for each in bits for line in _bit_column(each)])


def _bit_column(listed: Mapping[str, str]) -> Iterator[str]:
    name = listed["name"].removeprefix(".")
    place = {"START_BIT": listed["start"], "BITS": listed["bytes"]}
    keywords = {"NAME": name, "BIT_DATA_TYPE": "MSB_UNSIGNED_INTEGER", **place}
    return _block("BIT_COLUMN", keywords | {"DESCRIPTION": _description(name)}, [])


def _description(name: str) -> str:
    return f'"{name.replace("_", " ").capitalize()}; see the ICD."'
