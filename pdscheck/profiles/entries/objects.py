"""`[[objects]]`: the data objects or FITS units of a product, their order, types and shapes."""

from __future__ import annotations

import fnmatch
import itertools
from collections.abc import Iterator

from pdscheck.model import DataObject, Finding, Product, Severity
from pdscheck.profiles.book import Book
from pdscheck.profiles.conditions import references
from pdscheck.profiles.entries.base import Entry, needs_one_of, split_names
from pdscheck.profiles.values import Test
from pdscheck.profiles.view import View
from pdscheck.rules import declare
from pdscheck.storage.toml import Section

OBJECTS = declare(
    "icd.objects",
    Severity.ERROR,
    """A product lacks a data object that the ICD lists, or has one of another kind or shape.

    Software written to the ICD takes each object by its name or place, and assumes its shape.
    Source: the ICD requirement that the finding cites.
    Fix: write the product with the listed objects, or correct the label.
    """,
)

_WORDS = {"rows": "row count", "columns": "column count", "axes": "axis count"}


class ObjectEntry(Entry):
    KEYS = ("required", "order", "allowed", "count", "expect")
    RULES = (OBJECTS,)

    def __init__(self, section: Section, book: Book) -> None:
        super().__init__(section, book)
        needs_one_of(section, *self.KEYS)
        self.required = section.texts("required")
        self.order = section.texts("order")
        self.allowed = section.texts("allowed")
        self.count = Test.at(section, "count", book) if "count" in section else None
        self.tests = [
            (reference, Test.at(owner, key, book))
            for reference, owner, key in references(section.section("expect"), book)
        ]
        if self.object and (self.required or self.order or self.allowed or self.count):
            section.fail("object", "only `expect` is about one object; make two entries")

    def check(self, subject: Product, view: View) -> Iterator[Finding]:
        if self.required or self.order or self.allowed:
            view.tested(self.id)
            yield from self._check_list(subject, view)
        if self.count:
            what, count = "the number of data objects", str(len(subject.objects))
            if finding := self.judge(view, self.count, what, count, view.place(), variant="count"):
                yield finding
        for reference, test in self.tests:
            if (text := view.value(reference)) is None:
                continue
            name = reference.rpartition(".")[2]
            name = _WORDS.get(name, name if "." in reference else name.replace("_", " "))
            what = f"the {name} of {view.value('object') or 'the product'}"
            at = view.place(reference)._replace(object=view.value("object"))
            if finding := self.judge(view, test, what, text, at, variant=reference):
                yield finding

    def _check_list(self, product: Product, view: View) -> Iterator[Finding]:
        for names in self.required:
            if not any(_rank(each, (names,)) is not None for each in product.objects):
                message = f"the product has no {names}, which the ICD requires"
                yield self.finding(view, message, view.place(), variant="missing", expected=names)
        for each in product.objects if self.allowed else ():
            if _rank(each, (*self.allowed, *self.required, *self.order)) is None:
                message = f"{each.name} is not among the objects that the ICD lists"
                at = view.of(each).place("object")
                yield self.finding(view, message, at, variant="extra", found=each.name)
        for file in product.files:
            placed = sorted(file.objects, key=lambda each: each.offset or 0)
            ranked = [(r, each) for each in placed if (r := _rank(each, self.order)) is not None]
            for (rank, first), (next_rank, second) in itertools.pairwise(ranked):
                if next_rank < rank:
                    message = f"{second.name} lies after {first.name}; the ICD puts it before"
                    at = view.of(second).place("object")
                    yield self.finding(view, message, at, variant="order")
                    break


def _rank(data_object: DataObject, listed: tuple[str, ...]) -> int | None:
    name = data_object.name.upper()
    for rank, names in enumerate(listed):
        if any(fnmatch.fnmatchcase(name, each.upper()) for each in split_names(names)):
            return rank
    return None
