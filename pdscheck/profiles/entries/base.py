"""What all entries have: a requirement, a condition and perhaps a severity of their own."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, ClassVar

from pdscheck.data.subscribers import Subscriber
from pdscheck.model import DataObject, Finding, Location, Product
from pdscheck.profiles import conditions
from pdscheck.profiles.book import SEVERITIES, Book
from pdscheck.profiles.values import Test
from pdscheck.profiles.view import View
from pdscheck.rules import Rule
from pdscheck.storage.toml import Section


class Entry:
    """One `[[table]]` of a profile. A subclass reads its own keys, and checks one subject."""

    KEYS: ClassVar[tuple[str, ...]] = ()
    RULES: ClassVar[tuple[Rule, ...]]
    """A finding without a code belongs to the first."""
    ON: ClassVar[type] = Product
    """Product, File, a kind of DataObject, or Delivery."""
    CONTENT: ClassVar[bool] = False
    """It does nothing but read data."""
    ON_ROWS: ClassVar[bool] = False
    """It judges nothing but the values in a table's rows."""

    def __init__(self, section: Section, book: Book) -> None:
        section.only("id", "severity", "object", *conditions.KEYS, *self.KEYS)
        self.id = book.requirement(section, "id")
        self.condition = conditions.read_condition(section, book)
        self.object = Test.at(section, "object", book) if "object" in section else None
        self.severity = SEVERITIES.get(section.choice("severity", SEVERITIES, ""))

    def codes(self) -> Iterable[tuple[str, str]]:
        """Each requirement that this entry checks, with the code that it reports."""
        return [(self.id, self.RULES[0].code)]

    def withdraw(self, ids: set[str]) -> bool:
        """Stop checking these requirements, and say whether any others are left."""
        return self.id not in ids

    def check(self, subject: Any, view: View) -> Iterable[Finding | Subscriber]:
        """Call `view.tested` for what is put to the test."""
        raise NotImplementedError

    def views(self, view: View) -> Iterable[View]:
        """The views to check: of a product, one for each object that `object` chooses."""
        if self.object and view.product and not issubclass(self.ON, DataObject):
            test, objects = self.object, view.product.objects
            return [view.of(each) for each in objects if not test.rules_out(each.name, view)]
        return (view,)

    def run(self, subject: Any, view: View) -> list[Finding | Subscriber]:
        views = self.views(view)
        if self.object is None and views == (view,):
            holds = self.condition is conditions.ALWAYS or self.condition.holds(view)
            return [*self.check(subject, view)] if holds and self.applies(view) else []
        return [
            item
            for each in views
            if self.condition is conditions.ALWAYS or self.condition.holds(each)
            if self.object is None or self.object.passes(each.value("object"), each)
            if self.applies(each)
            for item in self.check(subject, each)
        ]

    def applies(self, view: View) -> bool:
        return view.applies(self.id)

    def finding(self, view: View, message: str, at: Location, **more: Any) -> Finding:
        more.setdefault("code", self.RULES[0].code)
        more.setdefault("severity", self.severity)
        return view.finding(more.pop("requirement", self.id), message, at, **more)

    def judge(
        self, view: View, test: Test, what: str, text: str, at: Location, **more: Any
    ) -> Finding | None:
        """Put a value to a test, and give the finding if it fails."""
        fault = test.fault(text, view)
        if fault is not None:
            view.tested(more.get("requirement", self.id))
        if not fault:
            return None
        shown = " ".join(text.split())
        shown = shown[:77] + "..." if len(shown) > 80 else shown
        message = f"{what} is {shown or 'empty'}; the ICD expects {fault}"
        return self.finding(view, message, at, found=shown, expected=fault, **more)


def split_names(text: str) -> tuple[str, ...]:
    """The alternatives of `A or B`."""
    return tuple(each.strip() for each in text.split(" or "))


def needs_one_of(section: Section, *keys: str) -> None:
    if not any(section.data.get(key) not in (None, [], {}, "") for key in keys):
        section.fail("", f"this entry checks nothing; give it {' or '.join(keys)}")
