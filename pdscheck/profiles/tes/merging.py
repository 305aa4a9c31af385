"""Walk tables that are in clock order side by side, a window of whole scans at a time."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pdscheck.profiles.api import Rows, Table, iter_rows

from .rows import integers
from .tables import CLOCK, number_column

Batch = dict[str, NDArray[Any]]
"""Columns of equal length. `CLOCK` is always there, and `ROW` holds each row's index."""
Extract = Callable[[Rows], Batch]

ROW = "row"
_END = np.iinfo(np.int64).max


def batches(table: Table, extract: Extract) -> Iterator[Batch]:
    column = number_column(table, CLOCK)
    for rows in iter_rows(table) if column else ():
        if column and (clocks := integers(rows, column)) is not None:
            yield {CLOCK: clocks, ROW: np.arange(rows.count) + rows.first, **extract(rows)}


def taken(batch: Batch, index: Any) -> Batch:
    return {name: values[index] for name, values in batch.items()}


def joined(parts: Sequence[Batch]) -> Batch:
    return {name: np.concatenate([each[name] for each in parts]) for name in parts[0]}


def windows(sources: Sequence[Iterator[Batch]]) -> Iterator[list[Batch]]:
    """For each span of clocks in turn, every source's rows in it; nothing if one has no rows."""
    buffers = [first for source in sources if (first := next(source, None))]
    if len(buffers) < len(sources):
        return
    live = set(range(len(sources)))
    while live:
        behind = min(live, key=lambda index: buffers[index][CLOCK][-1])
        if more := next(sources[behind], None):
            buffers[behind] = joined([buffers[behind], more])
        else:
            live.remove(behind)
        edge = min((buffers[index][CLOCK][-1] for index in live), default=_END)
        cuts = [int(np.searchsorted(each[CLOCK], edge)) for each in buffers]
        if any(cuts):
            yield [taken(each, slice(cut)) for each, cut in zip(buffers, cuts, strict=True)]
            buffers = [
                taken(each, slice(cut, None)) for each, cut in zip(buffers, cuts, strict=True)
            ]


def within(clocks: NDArray[Any], spans: Sequence[Sequence[float]]) -> NDArray[np.bool_]:
    inside = np.zeros(len(clocks), bool)
    for start, stop in spans:
        inside |= (clocks >= start) & (clocks <= stop)
    return inside
