"""What a new MARSIS label can take from the rows: clock counts, times and the ground track."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from pdscheck.profiles.api import Rows, Table, as_time, iter_rows

from .rows import clocks_in
from .tables import EPOCH, GEO_CLOCK, LATITUDE, LONGITUDE, clock_text

_TRACK_POINTS = 12
_FIRST_PARTITION = "2003-05-03T00:00:00"  # its count 0, by the sample label of appendix A
_DRIFT = 86400


def clock_counts(table: Table, offset: int) -> dict[str, Any]:
    """Without a partition, which the rows do not hold."""
    ends: list[int] = []
    for rows in iter_rows(table):
        clocks = clocks_in(rows.records, offset)
        if len(clocks := clocks[clocks != 0]):
            ends = [ends[0] if ends else clocks[0], clocks[-1]]
    keywords = ("SPACECRAFT_CLOCK_START_COUNT", "SPACECRAFT_CLOCK_STOP_COUNT")
    return {key: clock_text(each) for key, each in zip(keywords, ends, strict=False)}


def in_first_partition(count: str, time: str) -> bool:
    """Whether the clock, if never reset, showed that count at about that time."""
    elapsed = (as_time(time) or 0) - (as_time(_FIRST_PARTITION) or 0)
    return abs(elapsed - int(count.partition(".")[0])) <= _DRIFT


def has_epochs(table: Table) -> bool:
    """Whether its first rows, so cut, each hold a time or only zeros."""
    for rows in iter_rows(table):
        cells = rows.cells(table.columns[EPOCH])
        texts = cells.text[:_TRACK_POINTS] if cells else [b"?"]
        return all(not each or as_time(each.decode("latin-1")) is not None for each in texts)
    return False


def geometry(table: Table) -> tuple[dict[str, str], dict[str, Any]]:
    """The first and last time, and the footprint's keywords, from the rows that have a clock."""
    points = list(_track(table))
    if not points:
        return {}, {}
    epochs, latitudes, longitudes = zip(*points, strict=True)
    times = {"start": epochs[0], "stop": epochs[-1]}
    footprint = {"FOOTPRINT_POINT_LATITUDE": latitudes, "FOOTPRINT_POINT_LONGITUDE": longitudes}
    is_sound = np.isfinite([latitudes, longitudes]).all()
    return (
        {key: each for key, each in times.items() if as_time(each) is not None},
        footprint if is_sound else {},
    )


def _track(table: Table) -> Iterator[tuple[str, float, float]]:
    """Evenly spaced rows, with the first and the last."""
    step, seen = max(-(-(table.rows or 0) // (_TRACK_POINTS - 1)), 1), 0
    last = None
    for rows in iter_rows(table):
        timed = clocks_in(rows.records, GEO_CLOCK).nonzero()[0]
        if len(timed):
            yield from filter(None, (_point(rows, row) for row in timed[-seen % step :: step]))
            seen += len(timed)
            last = _point(rows, timed[-1]) if (seen - 1) % step else None
    if last:
        yield last


def _point(rows: Rows, row: int) -> tuple[str, float, float] | None:
    epoch, latitude, longitude = (
        rows.cells(rows.table.columns[rank]) for rank in (EPOCH, LATITUDE, LONGITUDE)
    )
    if not (epoch and latitude and longitude and epoch.stored.dtype.kind == "S"):
        return None
    north, east = (round(float(each.scaled[row].flat[0]), 3) for each in (latitude, longitude))
    return epoch.text[row : row + 1].flat[0].decode("latin-1"), north, east
