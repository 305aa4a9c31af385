"""Keep outcomes on disk, so that memory is flat in their number."""

from __future__ import annotations

import pickle
from collections.abc import Iterable, Iterator, Sequence
from typing import overload

from pdscheck.generate.request import Outcome
from pdscheck.storage.database import Database


class Ledger(Sequence[Outcome]):
    """Only this process can reach its scratch database, so what it unpickles is its own."""

    def __init__(self) -> None:
        self._database = Database()
        self._database.script("CREATE TABLE outcomes (outcome BLOB)")
        self._length = 0
        self.labels = 0

    def extend(self, outcomes: Iterable[Outcome]) -> None:
        for outcome in outcomes:
            self._database.insert("outcomes", 1, [(pickle.dumps(outcome),)])
            self._length += 1
            self.labels += bool(outcome.label)

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[Outcome]:
        return (pickle.loads(row[0]) for row in self._database.query("SELECT * FROM outcomes"))

    @overload
    def __getitem__(self, index: int) -> Outcome: ...

    @overload
    def __getitem__(self, index: slice) -> list[Outcome]: ...

    def __getitem__(self, index: int | slice) -> Outcome | list[Outcome]:
        if isinstance(index, slice):
            return [self[each] for each in range(self._length)[index]]
        query = "SELECT outcome FROM outcomes WHERE rowid = ?"
        outcome: Outcome = pickle.loads(self._database.one(query, range(self._length)[index] + 1))
        return outcome
