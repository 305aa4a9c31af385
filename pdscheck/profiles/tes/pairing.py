"""Find the TES tables whose clocks overlap, from the facts that each has left."""

from __future__ import annotations

import json
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from pdscheck.profiles.api import Delivery

from .tables import DOUBTFUL_GEOMETRY_FACT, KEYS_FACT

_JOINED = {
    "BOL": ("TES-45", "TES-46"),
    "RAD": ("TES-45",),
    "GEO": ("TES-45", "TES-48", "TES-50"),
    "SRF": ("TES-45", "TES-48"),
    "TLM": ("TES-45", "TES-50"),
    "IFG": ("TES-45",),
    "CMP": ("TES-45",),
}
"""The requirements that a table's join with OBS puts to the test."""

_FACTS = (
    "SELECT key, detail, path, standard FROM facts JOIN products ON id = product "
    "WHERE facts.kind = ? AND delivery = ? ORDER BY path"
)

Span = tuple[float, float]


class Pairing(NamedTuple):
    """One table, and the tables of the `other` name that it is held against."""

    name: str
    other: str
    has_doubtful_geometry: bool
    span: Span = (0, 0)
    other_spans: Sequence[Span] = ()
    sibling_spans: Sequence[Span] = ()
    """Of the tables of its own name that share clocks with it."""

    @property
    def requirements(self) -> tuple[str, ...]:
        if not self.other_spans:
            return ()
        return _JOINED[self.name] if self.other == "OBS" else ("TES-50",)


class _Tables:
    """The files of one table, in clock order."""

    def __init__(self, members: list[tuple[Span, str]]) -> None:
        self.members = sorted(members)
        self.starts = [start for (start, _), _ in self.members]
        self.reach = list(accumulate((stop for (_, stop), _ in self.members), max))

    def overlapping(self, span: Span) -> dict[str, Span]:
        near = self.members[bisect_left(self.reach, span[0]) : bisect_right(self.starts, span[1])]
        return {path: other for other, path in near if other[1] >= span[0]}


def pairings(delivery: Delivery) -> Iterator[tuple[tuple[str, ...], Pairing]]:
    """Each join to be made, with the labels' paths. A PDS4 copy is joined only with copies."""
    database = delivery.database
    doubtful = {row[2] for row in database.query(_FACTS, DOUBTFUL_GEOMETRY_FACT, delivery.id)}
    found: dict[tuple[str, str], list[tuple[Span, str]]] = defaultdict(list)
    for name, bounds, path, standard in database.query(_FACTS, KEYS_FACT, delivery.id):
        found[name, standard].append((tuple(json.loads(bounds)), path))
    tables = {key: _Tables(members) for key, members in found.items()}
    for (name, standard), own in tables.items():
        others = ("OBS", "RAD") if name == "SRF" else ("OBS",) if name in _JOINED else ()
        for other in (each for each in others if (each, standard) in tables):
            for span, path in own.members:
                if partners := tables[other, standard].overlapping(span):
                    siblings = [each for at, each in own.overlapping(span).items() if at != path]
                    spans = span, list(partners.values()), siblings
                    yield (path, *partners), Pairing(name, other, path in doubtful, *spans)
                    doubtful.discard(path)
    for path in sorted(doubtful):
        yield (path,), Pairing("GEO", "OBS", has_doubtful_geometry=True)
