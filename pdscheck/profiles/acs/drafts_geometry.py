"""Draft the geometry tables, and sum them up as a Geometry_Description."""

from __future__ import annotations

import itertools
import os
from collections.abc import Callable, Iterator
from typing import Any

from pdscheck.model import Meaning
from pdscheck.model.draft import DraftFile, Refused, kept
from pdscheck.profiles.api import DataObject, Field, Form, Header, Table, as_number

from .tables import data_type, lines_of, listed_columns, size_of

Values = dict[str, Any]

_SOURCES = {
    "time_moment": "UTC",
    "spacecraft_time": "TGO On-board Time",
    "solar_martian_distance": "Sun to Mars Distance",
    "spacecraft_altitude": "TGO Altitude above Mars Ellipsoid",
    "target_local_time": "{} Occultation Target Planetocentric Local Time",
    "target_altitude": "{} Occultation Target to Mars Ellipsoid Distance",
    "target_topography": "Sub-{} Occultation Target Planetocentric Topology",
    "target_distance": "{} Occultation Target to TGO Distance",
}
"""The column that gives each attribute."""
_MOMENTS = ("Initial_Geometry", "Medial_Geometry", "Final_Geometry")
_EXTREMES: dict[str, Callable[..., Any]] = {"Minimal_Geometry": min, "Maximal_Geometry": max}


def draft(channel: str, sights: dict[str, str]) -> tuple[list[DraftFile], dict[str, Any]]:
    fields = tuple(
        Field(
            name=each["name"].replace("*", ", cspice_npedln"),
            type=data_type(each["type"]),
            meaning=Meaning(unit=each["unit"]),
        )
        for each in listed_columns("products.toml", channel)
    )
    files = [_file(path, fields) for path in sights]
    summaries = [
        (int(sight) if sight.isdecimal() else None, _summary(file.objects[-1], channel))
        for file, sight in zip(files, sights.values(), strict=True)
    ]
    first = summaries[0][1]
    description = {}
    for name in first:
        targets = [
            {"target_type": "Occultation", "target_sight_index": sight}
            | {key: value for key, value in each[name].items() if key.startswith("target_")}
            for sight, each in summaries
        ]
        geometry = {
            key: first[name][key] for key in ("solar_martian_distance", "spacecraft_altitude")
        }
        geometry["Targets"] = {"Target": targets}
        times = {key: first[name][key] for key in ("time_moment", "spacecraft_time")}
        description[name] = times | {"Geometry_ACS": geometry} if name in _MOMENTS else geometry
    return files, {"Geometry_Description": description}


def _file(path: str, fields: tuple[Field, ...]) -> DraftFile:
    """Lines before the first that starts with a digit are headings."""
    name, size = os.path.basename(path), size_of(path)
    offset = rows = 0
    ending = b"\r\n"
    for number, line in enumerate(lines_of(path), 1):
        if not rows and not line.lstrip(b' "')[:1].isdigit():
            offset += len(line)
        elif (count := line.count(b"\t") + 1) == len(fields):
            rows += 1
            ending = ending if rows > 1 or line.endswith(ending) else b"\n"
        elif line.strip():
            raise Refused(
                f"line {number} of {name} has {count} fields between tabs; "
                f"the ICD lists {len(fields)}"
            )
    if not rows:
        raise Refused(f"{name} has no line that starts with a time")
    headings = Header(name="Headings", kind="", path=path, offset=0, size=offset)
    table = Table(
        name="Geometry",
        kind="",
        path=path,
        offset=offset,
        size=size - offset,
        form=Form.DELIMITED,
        rows=rows,
        members=fields,
        record_delimiter=ending,
        field_delimiter=b"\t",
    )
    return kept(path, headings, table) if offset else kept(path, table)


def _rows(table: Table, channel: str) -> Iterator[Values]:
    names = [each.name for each in table.members]
    ranks = {key: names.index(each.format(channel.upper())) for key, each in _SOURCES.items()}
    lines = (each for each in lines_of(table.path) if each.lstrip(b' "')[:1].isdigit())
    for line in lines:
        cells = line.decode("ascii", "replace").split("\t")
        yield {key: _value(key, cells[rank].strip(' "\r\n')) for key, rank in ranks.items()}


def _value(key: str, text: str) -> Any:
    if key == "time_moment":
        return text
    if key != "target_local_time":
        return as_number(text)
    parts = [as_number(each) for each in text.rstrip("Z").split(":")]
    hours = sum((each or 0) / 60**rank for rank, each in enumerate(parts))
    return None if None in parts else round(hours, 6)


def _summary(table: DataObject, channel: str) -> dict[str, Values]:
    assert isinstance(table, Table)
    count = table.rows or 0
    chosen = dict(zip(_MOMENTS, (0, (count - 1) // 2, count - 1), strict=True))
    summary: dict[str, Values] = {name: dict.fromkeys(_SOURCES) for name in (*_MOMENTS, *_EXTREMES)}
    for number, row in enumerate(_rows(table, channel)):
        summary.update((name, row) for name, wanted in chosen.items() if wanted == number)
        for (name, pick), (key, value) in itertools.product(_EXTREMES.items(), row.items()):
            if value is not None:
                so_far = summary[name][key]
                summary[name][key] = value if so_far is None else pick(so_far, value)
    return summary
