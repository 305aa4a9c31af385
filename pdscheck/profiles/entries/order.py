"""`[[order]]`: how a key must change from one row to the next."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from pdscheck.data.subscribers import Rows, Subscriber, TableSubscriber
from pdscheck.model import Finding, Location, Severity, Table
from pdscheck.profiles.book import Book
from pdscheck.profiles.entries.base import needs_one_of
from pdscheck.profiles.entries.rows import ROW_KEYS, RowEntry, RowFilter
from pdscheck.profiles.selectors import Bound
from pdscheck.profiles.skimming import skimmed
from pdscheck.profiles.view import View
from pdscheck.rules import declare
from pdscheck.storage.toml import Section

if TYPE_CHECKING:
    from numpy.typing import NDArray

ROW_ORDER = declare(
    "icd.row_order",
    Severity.ERROR,
    """Rows are not in the order that the ICD promises, or a key repeats or skips.

    Readers search and join such tables by their key, and miss rows that are out of place.
    Source: the ICD requirement that the finding cites.
    Fix: sort the rows and remove the repeats; a skipped count means that rows were lost.
    """,
)

_HOLDS = {
    "rise": operator.lt,
    "not fall": operator.le,
    "fall": operator.gt,
    "not rise": operator.ge,
    "change": operator.ne,
}
_MUSTS = (*_HOLDS, "rise by one")


class OrderEntry(RowEntry):
    KEYS = ("by", "must", "within", *ROW_KEYS)
    RULES = (ROW_ORDER,)
    ON_ROWS = True

    def __init__(self, section: Section, book: Book) -> None:
        super().__init__(section, book)
        needs_one_of(section, "by")
        self.by = [self.selector(each, section, "by") for each in section.texts("by")]
        self.within = [self.selector(each, section, "within") for each in section.texts("within")]
        self.must = section.choice("must", _MUSTS)
        if self.must == "rise by one" and len(self.by) > 1:
            section.fail("by", "only one field can rise by one")

    def check(self, subject: Table, view: View) -> Iterator[Subscriber]:
        keys = [self.bind(each, subject, view) for each in (*self.by, *self.within)]
        bound = [each for each in keys if each]
        row_filter = self.row_filter(subject, view)
        if len(bound) == len(keys) and row_filter and view.options.content:
            yield _Sequence(subject, self, bound, row_filter)


class _Sequence(TableSubscriber):
    def __init__(
        self, table: Table, entry: OrderEntry, keys: list[Bound], row_filter: RowFilter
    ) -> None:
        super().__init__(table)
        self.entry = entry
        self.keys = keys
        self.row_filter = row_filter
        self.is_sparing = row_filter.is_sparing and all(each.is_sparing for each in keys)
        self.last: list[NDArray[Any]] = []
        self.tallies = entry.tallies(row_filter.view, entry.id, code=ROW_ORDER.code)

    def skim(self, data: bytes) -> bool:
        holds = _HOLDS.get(self.entry.must)
        columns = (each.column for each in self.keys)
        is_intricate = any(
            each and (each.field.meaning.special or each.repeats) for each in columns
        )
        if holds is None or self.entry.within or self.row_filter.conditions or is_intricate:
            return False
        read = [skimmed(each, self.table, data, self.entry.stored) for each in self.keys]
        numbers = [each for each in read if each and isinstance(each[0], int)]
        keys = list(zip(*numbers, strict=True))
        if len(numbers) < len(read) or not all(map(holds, keys, keys[1:])):
            return False
        self.row_filter.view.tested(self.entry.id)
        return True

    def feed(self, rows: Rows) -> None:
        import numpy as np

        kept = np.ones(rows.count, bool)
        keys = []
        for bound in self.keys:
            values = bound.read(rows, self.entry.stored)
            if values is None:
                return
            keys.append(values.array.reshape(rows.count, -1)[:, 0])
            if (usable := values.usable) is not None:
                kept &= usable.reshape(rows.count, -1)[:, 0]
        kept = self.row_filter.keep(rows, kept)
        if not kept.all():
            keys = [each[kept] for each in keys]
        if not len(keys[0]):
            return
        carried = bool(self.last)
        if carried:
            keys = [np.concatenate(pair) for pair in zip(self.last, keys, strict=True)]
        self.last = [each[-1:].copy() for each in keys]
        self.row_filter.view.tested(self.entry.id)
        bad = self._out_of_order(keys)
        if bad.any():
            self._count(rows, keys, bad, kept.nonzero()[0][0 if carried else 1 :])

    def _out_of_order(self, keys: list[NDArray[Any]]) -> Any:
        by, within = keys[: len(self.entry.by)], keys[len(self.entry.by) :]
        rises, same = by[0][1:] > by[0][:-1], by[0][1:] == by[0][:-1]
        for key in by[1:]:
            rises |= same & (key[1:] > key[:-1])
            same &= key[1:] == key[:-1]
        match self.entry.must:
            case "rise":
                bad = ~rises
            case "not fall":
                bad = ~(rises | same)
            case "fall":
                bad = rises | same
            case "not rise":
                bad = rises
            case "change":
                bad = same
            case _ if by[0].dtype.kind in "iuf":
                bad = ~rises | (by[0][1:] - by[0][:-1] != 1)
            case _:
                bad = ~rises
        for key in within:
            bad &= key[1:] == key[:-1]
        return bad

    def _count(self, rows: Rows, keys: list[NDArray[Any]], bad: Any, row_of: Any) -> None:
        from pdscheck.profiles.masks import shown

        width, first = len(self.entry.by), self.keys[0]
        names = [each.name for each in self.keys]
        group = f" within one {' and '.join(names[width:])}" if names[width:] else ""

        def explain(index: int) -> tuple[str, Location]:
            before, after = (
                ", ".join(shown(key[at]) for key in keys[:width]) for at in (index, index + 1)
            )
            row = int(row_of[index])
            message = (
                f"{', '.join(names[:width])} is {after} after {before}; "
                f"the ICD says that it must {self.entry.must}{group}"
            )
            at = self.table.locate(
                field=first.column.name if first.column else first.name,
                record=rows.first + row + 1,
                offset=first.offset(rows, row),
            )
            return message, at

        mild = self.row_filter.holds("warn_where", rows, (rows.count,))
        if mild is not None:
            self.tallies[1].add(bad & mild[row_of], explain)
        self.tallies[0].add(bad if mild is None else bad & ~mild[row_of], explain)

    def finish(self) -> Iterable[Finding]:
        return [finding for tally in self.tallies for finding in tally.findings()]
