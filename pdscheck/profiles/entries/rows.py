"""What the entries on a table's rows share: conditions on rows, and columns that none has."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from pdscheck.data.subscribers import Rows
from pdscheck.model import Severity, Table
from pdscheck.profiles.book import Book
from pdscheck.profiles.entries.base import Entry
from pdscheck.profiles.selectors import Bound, Selector, column_names
from pdscheck.profiles.tally import Tally
from pdscheck.profiles.values import Test
from pdscheck.profiles.view import View
from pdscheck.storage.toml import Section

if TYPE_CHECKING:
    from pdscheck.profiles.masks import Mask

ROW_KEYS = ("where", "except_where", "warn_where", "optional", "stored")


class RowEntry(Entry):
    ON = Table

    def __init__(self, section: Section, book: Book) -> None:
        super().__init__(section, book)
        self.book = book
        self.optional = section.flag("optional")
        self.stored = section.flag("stored")
        self._wanted: dict[Selector, int] = {}
        self.row_conditions = {key: self.tests(section, key) for key in ROW_KEYS[:3]}

    def selector(self, text: str, section: Section, key: str) -> Selector:
        selector = Selector.parse(text, section, key)
        if not self.optional:
            self._wanted[selector] = len(self.book.wanted_columns)
            place = f"{section.path}: {section.place(key)}"
            self.book.wanted_columns.append((" or ".join(selector.names) or selector.text, place))
        return selector

    def tests(self, section: Section, key: str) -> list[tuple[Selector, Test]]:
        table = section.section(key)
        return [
            (self.selector(each, table, each), Test.at(table, each, self.book)) for each in table
        ]

    def bind(self, selector: Selector, table: Table, view: View) -> Bound | None:
        bound = selector.bind(table)
        if selector in self._wanted and table.columns:
            sought = Sought.of(view)
            sought.wanted |= 1 << self._wanted[selector]
            if bound:
                sought.found |= 1 << self._wanted[selector]
            elif not sought.names:
                sought.names = column_names(table)
        return bound

    def row_filter(self, table: Table, view: View) -> RowFilter | None:
        """None if `where` asks for a column that the table does not have."""
        if not any(self.row_conditions.values()):
            return RowFilter(view, {}, self.stored)
        bound = {
            key: [(self.bind(selector, table, view), test) for selector, test in tests]
            for key, tests in self.row_conditions.items()
        }
        if not all(each for each, _ in bound["where"]):
            return None
        return RowFilter(view, bound, self.stored)

    def tallies(self, view: View, requirement: str, **fields: Any) -> tuple[Tally, Tally]:
        """For the rows in general, and for those that only merit a warning."""
        return (
            Tally(view, requirement, severity=self.severity, **fields),
            Tally(view, requirement, severity=Severity.WARNING, **fields),
        )


class Sought:
    """Which of the book's `wanted_columns` were looked for in one product, and which found."""

    def __init__(self) -> None:
        self.wanted = self.found = 0
        self.names: list[str] = []
        """The columns of a table that lacked one."""
        self.keywords: dict[int, str] = {}
        """By rank in `wanted_keywords`: a hint if the label lacks it, and else empty."""

    @classmethod
    def of(cls, view: View) -> Sought:
        return view.context.shared(cls, cls)


class _Spans:
    """The least and greatest value at some bytes of the latest chunk, which many entries ask."""

    def __init__(self) -> None:
        self.chunk: tuple[int, int] | None = None
        self.known: dict[str, tuple[float, float]] = {}

    def of(self, bound: Bound, rows: Rows) -> tuple[float, float]:
        if self.chunk != (chunk := (id(rows.table), rows.first)):
            self.chunk, self.known = chunk, {}
        if bound.name not in self.known:
            array = bound.selector.from_records(rows.records, rows.table.prefix_bytes)
            self.known[bound.name] = array.min().item(), array.max().item()
        return self.known[bound.name]


class RowFilter:
    def __init__(
        self, view: View, conditions: dict[str, list[tuple[Bound | None, Test]]], stored: bool
    ) -> None:
        self.view = view
        self.conditions = conditions
        self.stored = stored
        bounds = (bound for tests in conditions.values() for bound, _ in tests)
        self.is_sparing = all(each is None or each.is_sparing for each in bounds)

    def holds(self, key: str, rows: Rows, shape: tuple[int, ...]) -> Mask | None:
        """Where all the tests under that key pass; None if there are none."""
        if not self.conditions.get(key):
            return None
        import numpy as np

        from pdscheck.profiles.masks import aligned, passing

        result = None
        for bound, test in self.conditions[key]:
            values = bound and bound.read(rows, self.stored)
            good = passing(test, values, self.view) if values else None
            if values is None or good is None:
                return np.zeros(shape, bool)
            usable = values.usable
            good = aligned(good if usable is None else good & usable, shape)
            result = good if result is None else result & good
        return result

    def keeps_all(self, rows: Rows) -> bool:
        """A quick look, for an entry that leaves out only rows with a rare mark such as 0."""
        if self.conditions.get("where"):
            return False
        if not (tests := self.conditions.get("except_where")):
            return True
        bound, test = tests[0]
        if bound is None or bound.column or not test.is_plain_list or test.also:
            return False
        span = self.view.context.shared(_Spans, _Spans).of(bound, rows)
        listed = test.values.spans(self.view)
        is_exact = not (test.tolerance or test.relative_tolerance)
        is_apart = all(high < span[0] or low > span[1] for low, high in listed)
        return is_exact and is_apart and 0 < len(listed) == len(test.values.members)

    def keep(self, rows: Rows, mask: Mask) -> Mask:
        """The mask, less the rows that the entry leaves out."""
        if self.keeps_all(rows):
            return mask
        if (chosen := self.holds("where", rows, mask.shape)) is not None:
            mask = mask & chosen
        if (left_out := self.holds("except_where", rows, mask.shape)) is not None:
            mask = mask & ~left_out
        return mask
