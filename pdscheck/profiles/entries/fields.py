"""`[[fields]]`: the values that a table's fields may hold, in every row."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

from pdscheck.data.subscribers import Rows, Subscriber, TableSubscriber
from pdscheck.model import Finding, Kind, Location, Severity, Table
from pdscheck.profiles.book import Book
from pdscheck.profiles.entries.base import needs_one_of
from pdscheck.profiles.entries.rows import ROW_KEYS, RowEntry, RowFilter
from pdscheck.profiles.selectors import Bound, Values
from pdscheck.profiles.skimming import skimmed
from pdscheck.profiles.tally import Tally
from pdscheck.profiles.values import Test
from pdscheck.profiles.view import View
from pdscheck.rules import declare
from pdscheck.storage.toml import Section

FIELD_VALUE = declare(
    "icd.field_value",
    Severity.ERROR,
    """A field holds a value outside the range or set that the ICD gives for it.

    Such a value is damaged, was decoded wrongly, or is a code that no user can look up.
    Source: the ICD requirement that the finding cites.
    Fix: correct the data; if the value is a fill, declare it as a special constant in the label.
    """,
)


_NEVER_BLANK = (Kind.SIGNED, Kind.UNSIGNED, Kind.BITS)


@cache
def _masks() -> Any:
    """The module that needs numpy, without the cost of an import statement for each chunk."""
    from pdscheck.profiles import masks

    return masks


class FieldEntry(RowEntry):
    KEYS = ("expect", *ROW_KEYS)
    RULES = (FIELD_VALUE,)
    ON_ROWS = True

    def __init__(self, section: Section, book: Book) -> None:
        super().__init__(section, book)
        needs_one_of(section, "expect")
        self.expected = self.tests(section, "expect")

    def check(self, subject: Table, view: View) -> Iterator[Subscriber]:
        bound = ((self.bind(selector, subject, view), test) for selector, test in self.expected)
        yield from watch(self, subject, view, [(b, test, self.id) for b, test in bound if b])


def watch(
    entry: RowEntry, table: Table, view: View, tests: list[tuple[Bound, Test, str]]
) -> Iterator[Subscriber]:
    """The subscriber that puts columns to their tests, each for a requirement."""
    row_filter = entry.row_filter(table, view) if tests else None
    if row_filter and view.options.content:
        yield _Watcher(table, [_Watched(entry, *each, row_filter) for each in tests])


class _Watcher(TableSubscriber):
    def __init__(self, table: Table, watched: list[_Watched]) -> None:
        super().__init__(table)
        self.watched = watched
        self.is_sparing = all(w.bound.is_sparing and w.row_filter.is_sparing for w in watched)

    def skim(self, data: bytes) -> bool:
        self.watched = [each for each in self.watched if not each.settled_by(self.table, data)]
        return not self.watched

    def feed(self, rows: Rows) -> None:
        for each in self.watched:
            each.feed(rows)

    def finish(self) -> Iterable[Finding]:
        return [finding for each in self.watched for finding in each.findings()]


class _Watched:
    def __init__(
        self, entry: RowEntry, bound: Bound, test: Test, requirement: str, row_filter: RowFilter
    ) -> None:
        self.entry = entry
        self.bound = bound
        self.test = test
        self.requirement = requirement
        self.row_filter = row_filter
        self.view = row_filter.view
        self.tallies: tuple[Tally, ...] = ()

    def settled_by(self, table: Table, data: bytes) -> bool:
        conditions = self.row_filter.conditions
        if conditions.get("where") or conditions.get("except_where") or not self.test.is_plain_list:
            return False
        values = skimmed(self.bound, table, data, self.entry.stored)
        if values and self.test.plainly_passes(values, self.view):
            self.view.tested(self.requirement)
            return True
        return False

    def feed(self, rows: Rows) -> None:
        values = self.bound.read(rows, self.entry.stored)
        if values is None:
            return
        masks, good = _masks(), None
        if not masks.plainly_pass(self.test, values.array, self.view):
            good = masks.passing(self.test, values, self.view)
            if good is None:
                return
        if self.requirement not in self.view.exercised and self._any_judged(rows, values):
            self.view.tested(self.requirement)
        if good is None or good.all():
            return
        bad = self._judged(rows, values) & ~good
        if bad.any():
            self._count(rows, values, bad)

    def _any_judged(self, rows: Rows, values: Values) -> bool:
        column = self.bound.column
        never_fill = column is None or (
            column.field.type.kind in _NEVER_BLANK and not column.field.meaning.special
        )
        return (never_fill and self.row_filter.keeps_all(rows)) or self._judged(rows, values).any()

    def _judged(self, rows: Rows, values: Values) -> Any:
        import numpy as np

        usable, shape = values.usable, values.array.shape
        mask = np.ones(shape, bool) if usable is None else np.broadcast_to(usable, shape)
        return self.row_filter.keep(rows, mask)

    def _count(self, rows: Rows, values: Values, bad: Any) -> None:
        from pdscheck.profiles.masks import shown

        bound, expected = self.bound, self.test.expected(self.view)

        def explain(index: int) -> tuple[str, Location]:
            row, item = divmod(index, bad.size // len(bad))
            name = f"item {item + 1} of {bound.name}" if bad.size > len(bad) else bound.name
            message = f"{name} is {shown(values.array.flat[index])}; the ICD expects {expected}"
            at = rows.table.locate(
                field=bound.column.name if bound.column else bound.name,
                record=rows.first + row + 1,
                offset=bound.offset(rows, row),
            )
            return message, at

        self.tallies = self.tallies or self.entry.tallies(
            self.view,
            self.requirement,
            code=FIELD_VALUE.code,
            expected=expected,
            declared_at=bound.column.field.at if bound.column else None,
        )
        mild = self.row_filter.holds("warn_where", rows, bad.shape)
        masks = (bad,) if mild is None else (bad & ~mild, bad & mild)
        for tally, mask in zip(self.tallies, masks, strict=False):
            if tally.found is None and mask.any():
                tally.found = shown(values.array[mask][0])
            tally.add(mask, explain)

    def findings(self) -> Iterator[Finding]:
        for tally in self.tallies:
            yield from tally.findings()
