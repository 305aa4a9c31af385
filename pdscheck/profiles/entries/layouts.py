"""`[[layouts]]`: the columns of a table, with their names, places, types and values."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from pdscheck.data.subscribers import Subscriber
from pdscheck.model import BitField, Column, Finding, Form, Kind, Location, Severity, Table
from pdscheck.profiles.book import Book
from pdscheck.profiles.entries.base import needs_one_of
from pdscheck.profiles.entries.fields import FIELD_VALUE, watch
from pdscheck.profiles.entries.rows import ROW_KEYS, RowEntry
from pdscheck.profiles.grid import MEASURES, Listed, read_grid
from pdscheck.profiles.memory import ByLayout
from pdscheck.profiles.selectors import Bound, Selector
from pdscheck.profiles.typenames import is_of_type
from pdscheck.profiles.values import Test
from pdscheck.profiles.view import View
from pdscheck.rules import declare
from pdscheck.rules.grouping import grouped
from pdscheck.storage.toml import Section

LAYOUT = declare(
    "icd.layout",
    Severity.ERROR,
    """A table's columns differ from those that the ICD lists, in name, order, place or type.

    Software written to the ICD reads the wrong bytes from such a table.
    Source: the ICD requirement that the finding cites.
    Fix: correct the label or format file if it misdescribes the data; else rewrite the table.
    """,
)

_OF_TABLE = ("form", "delimiter", "rows", "row_bytes")
_ASPECTS = (*_OF_TABLE, "missing", "extra", "order", "name", "type", *MEASURES, "values", "step")
_WHOLE = Selector("")


class _Match(NamedTuple):
    """The outcome for a table that had the listed layout."""

    ids: dict[str, str]
    tested: set[str]
    tests: list[tuple[Bound, Test, str]]
    ranks: list[int]


class LayoutEntry(RowEntry):
    KEYS = (
        *("columns", "match", "extra", "ids", *_OF_TABLE),
        *("tolerance", "relative_tolerance", *ROW_KEYS),
    )
    RULES = (LAYOUT, FIELD_VALUE)

    def __init__(self, section: Section, book: Book) -> None:
        super().__init__(section, book)
        needs_one_of(section, "columns", *_OF_TABLE)
        self.listed = read_grid(section, "columns", book)
        self.refers = "{" in section.text("columns", "")
        self.matches: ByLayout[_Match] = ByLayout()
        named = all(each.names for each in self.listed)
        self.by_name = (
            section.choice("match", ("name", "rank"), "name" if named else "rank") == "name"
        )
        if self.by_name and not named:
            section.fail("match", "some columns have no name")
        self.extra = section.flag("extra")
        for form in section.texts("form"):
            Section({"form": form}, section.path, section.where).choice("form", tuple(Form))
        self.of_table = {key: Test.at(section, key, book) for key in _OF_TABLE if key in section}
        ids = section.section("ids")
        ids.only(*_ASPECTS)
        self.ids = {
            each: book.requirement(ids, each) if each in ids else self.id for each in _ASPECTS
        }

    def codes(self) -> Iterable[tuple[str, str]]:
        lines = [line for each in self.listed for line in (each, *each.bit_fields)]
        on_data = [key for key in ("values", "step") if any(getattr(each, key) for each in lines)]
        return {
            (requirement, FIELD_VALUE.code if aspect in on_data else LAYOUT.code): None
            for aspect, requirement in self.ids.items()
            if aspect in on_data or aspect not in ("values", "step")
        }

    def withdraw(self, ids: set[str]) -> bool:
        self.ids = {aspect: each for aspect, each in self.ids.items() if each not in ids}
        return bool(self.ids)

    def applies(self, view: View) -> bool:
        return any(map(view.applies, set(self.ids.values())))

    def check(self, subject: Table, view: View) -> Iterator[Finding | Subscriber]:
        measured = {
            "form": subject.form.value,
            "delimiter": subject.field_delimiter.decode("latin-1").replace("\t", "tab"),
            "rows": subject.rows,
            "row_bytes": subject.row_bytes,
        }
        for key, test in self.of_table.items():
            requirement = self.ids.get(key)
            if measured[key] not in (None, "") and requirement and view.applies(requirement):
                what = f"the {_WORDS.get(key, key)} of {subject.name}"
                at = (subject.source.get(key.upper()) or subject).at._replace(object=subject.name)
                text = str(measured[key])
                if found := self.judge(
                    view, test, what, text, at, requirement=requirement, variant=key
                ):
                    yield found
        # A table without any columns has lost its format file, which a general rule reports.
        if self.listed and subject.columns:
            comparison = _Comparing(self, subject, view)
            yield from comparison.findings()
            yield from watch(self, subject, view, comparison.tests)


_WORDS = {
    "rows": "row count",
    "row_bytes": "row length",
    "start": "first byte",
    "bytes": "size",
    "items": "item count",
    "scale": "scaling factor",
}


class _Comparing:
    def __init__(self, entry: LayoutEntry, table: Table, view: View) -> None:
        self.entry = entry
        self.table = table
        self.view = view
        self.tests: list[tuple[Bound, Test, str]] = []
        self.tested: set[str] = set()
        applying = set(filter(view.applies, set(entry.ids.values())))
        self.ids = {aspect: each for aspect, each in entry.ids.items() if each in applying}

    def findings(self) -> list[Finding]:
        entry, table = self.entry, self.table
        match = entry.matches.get(table)
        if match and match.ids == self.ids:
            self.view.tested(*match.tested)
            self.tests = [
                (bound._replace(column=table.columns[rank]), test, requirement)
                for rank, (bound, test, requirement) in zip(match.ranks, match.tests, strict=True)
            ]
            return []
        findings = list(grouped(self._compare()))
        self.view.tested(*self.tested)
        if not (findings or entry.refers):
            ranks = {id(column): rank for rank, column in enumerate(table.columns)}
            watched = [ranks[id(bound.column)] for bound, _, _ in self.tests]
            entry.matches.put(table, _Match(self.ids, self.tested, self.tests, watched))
        return findings

    def _compare(self) -> Iterator[Finding]:
        entry, columns = self.entry, self.table.columns
        if "missing" in self.ids:
            self.tested.add(self.ids["missing"])
        ranks = self._ranks_by_name() if entry.by_name else range(len(entry.listed))
        last = -1
        for number, (listed, rank) in enumerate(zip(entry.listed, ranks, strict=True), 1):
            name = " or ".join(listed.names) or f"column {number}"
            if rank is None or rank >= len(columns):
                message = f"{self.table.name} has no {name}, which the ICD lists"
                yield from self._report("missing", message, self.table.at, name, expected=name)
                continue
            column = columns[rank]
            if rank < last:
                message = f"{column.name} comes before {columns[last].name}; the ICD puts it after"
                yield from self._report("order", message, column.field.at, column.name)
            last = rank
            yield from self._column(listed, column, number)
        for rank in () if entry.extra else sorted(set(range(len(columns))) - set(ranks)):
            name = columns[rank].name
            message = f"{self.table.name} has a column {name} that the ICD does not list"
            yield from self._report("extra", message, columns[rank].field.at, name, found=name)

    def _ranks_by_name(self) -> list[int | None]:
        """A column whose name is wrong is still matched if it stands in its right place."""
        names = [_names_of(column) for column in self.table.columns]
        free = dict.fromkeys(range(len(names)))
        ranks: list[int | None] = []
        for listed in self.entry.listed:
            rank = next((each for each in free if listed.is_named(*names[each])), None)
            free.pop(rank, None)  # type: ignore[arg-type]
            ranks.append(rank)
        if len(ranks) == len(names):
            return [n if rank is None and n in free else rank for n, rank in enumerate(ranks)]
        return ranks

    def _column(self, listed: Listed, column: Column, number: int) -> Iterator[Finding]:
        field, meaning = column.field, column.field.meaning
        if listed.names and not listed.is_named(*_names_of(column)):
            wanted = " or ".join(listed.names)
            message = f"column {number} is named {field.name}; the ICD expects {wanted}"
            yield from self._report("name", message, field.at, field.name, field.name, wanted)
        if listed.types and "type" in self.ids and field.type.kind is not Kind.UNKNOWN:
            self.tested.add(self.ids["type"])
            if not any(is_of_type(field.type, each) for each in listed.types):
                found, wanted = field.type.name, " or ".join(listed.types)
                message = f"the type of {field.name} is {found}; the ICD expects {wanted}"
                yield from self._report("type", message, field.at, field.name, found, wanted)
        fixed = self.table.form is not Form.DELIMITED
        measured = {
            "start": column.offset - self.table.prefix_bytes + 1 if fixed else None,
            "bytes": field.size if fixed else None,
            "items": column.cells,
            "scale": meaning.scale.text if meaning.scale else 1,
            "offset": meaning.offset.text if meaning.offset else 0,
            "unit": meaning.unit if meaning.unit not in ("", "N/A") else None,
        }
        yield from self._measures(listed, measured, field.name, field.at)
        self._watch(listed, Bound(_WHOLE, field.name, column))
        for rank, bits in enumerate(listed.bit_fields):
            named = (each for each in field.bit_fields if bits.is_named(each.name))
            found_bits = next(named if bits.names else iter(field.bit_fields[rank:]), None)
            if found_bits:
                yield from self._bits(bits, found_bits, column)
            else:
                name = " or ".join(bits.names) or f"bit field {rank + 1}"
                message = f"{field.name} has no bit field {name}, which the ICD lists"
                yield from self._report("missing", message, field.at, field.name, expected=name)

    def _bits(self, listed: Listed, bits: BitField, column: Column) -> Iterator[Finding]:
        start = None if bits.start is None else bits.start + 1
        measured = {"start": start, "bytes": bits.bits, "items": bits.repetitions}
        yield from self._measures(listed, measured, bits.name, bits.at, "bit")
        self._watch(listed, Bound(_WHOLE, bits.name, column, bits))

    def _measures(
        self,
        listed: Listed,
        measured: Mapping[str, object],
        name: str,
        at: Location,
        unit: str = "byte",
    ) -> Iterator[Finding]:
        for aspect, test in listed.measures.items():
            if measured.get(aspect) is None or aspect not in self.ids:
                continue
            text = str(measured[aspect])
            self.tested.add(self.ids[aspect])
            if test.fault(text, self.view):
                what, wanted = (
                    _WORDS.get(aspect, aspect).replace("byte", unit),
                    test.expected(self.view),
                )
                message = f"the {what} of {name} is {text}; the ICD expects {wanted}"
                yield from self._report(aspect, message, at, name, text, wanted)

    def _watch(self, listed: Listed, bound: Bound) -> None:
        for aspect, test in (("values", listed.values), ("step", listed.step)):
            if test and aspect in self.ids:
                self.tests.append((bound, test, self.ids[aspect]))

    def _report(
        self,
        aspect: str,
        message: str,
        at: Location,
        column: str,
        found: str | None = None,
        expected: str | None = None,
    ) -> Iterator[Finding]:
        if aspect in self.ids:
            yield self.entry.finding(
                self.view,
                message,
                at._replace(object=self.table.name, field=column),
                requirement=self.ids[aspect],
                variant=aspect,
                found=found,
                expected=expected,
            )


def _names_of(column: Column) -> tuple[str, ...]:
    return column.name, *(group.name for group in column.groups)
