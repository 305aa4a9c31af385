"""A loaded profile, as the engine uses it."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass, replace
from types import ModuleType
from typing import Any

from pdscheck import storage
from pdscheck.model import Dialect, File, Finding, Label, Product, Severity, Standard
from pdscheck.profiles import custom, facts
from pdscheck.profiles.book import OUTSIDE, Book, Requirement
from pdscheck.profiles.review import Reviewer, without_echoes
from pdscheck.profiles.selection import Selection
from pdscheck.profiles.view import View
from pdscheck.rules import Context, Delivery, RuleSet, declare

NOT_COVERED = declare(
    "icd.not_covered",
    Severity.WARNING,
    """A product comes from a profile's instrument, but is of a design that its ICD does not cover.

    Only the general rules were applied to it.
    Source: the profile.
    Fix: none is needed; to check it against its own ICD, write a profile for that.
    """,
)

_CUT_SHORT = ("internal.crash", "file.unreadable")
"""After one of these, a quiet check may be one that never finished."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Profile:
    name: str
    title: str
    document: str
    """The ICD's title, number and issue."""
    notes: str
    """How it reads the ICD where that is unclear, in Markdown."""
    source: str
    """What `load` takes."""
    digest: str
    folders: tuple[str, ...]
    """Its own, and then those of the profiles that it extends."""
    dialect: Dialect
    declared_namespaces: frozenset[str]
    generate: Mapping[str, Any]
    rules: RuleSet
    requirements: tuple[Requirement, ...]
    selection: Selection
    book: Book
    reviewer: Reviewer
    outside_reason: str = ""

    @property
    def folder(self) -> str:
        return self.folders[0]

    @property
    def settings(self) -> Mapping[str, Any]:
        return self.book.settings

    def module(self, name: str) -> ModuleType | None:
        """The Python file of that name in its folder, or in that of a profile that it extends."""
        paths = (os.path.join(folder, name) for folder in self.folders)
        return next((custom.import_file(path) for path in paths if os.path.isfile(path)), None)

    def view(self, product: Product) -> View:
        """A product's kinds and name parts, outside any check."""
        return View(self.book, product)

    def bare_frames(self, label: Label) -> Product | None:
        """A file that has no label as a product, if its markers tell how to read it."""
        size = storage.probe(label.path).size or 0
        file = File(name=os.path.basename(label.path), path=label.path, size=size)
        entries = (each for each in self.book.frames.values() if each.if_marked)
        if not size or not any(each.is_marked(file, range(size)) for each in entries):
            return None
        products = (
            Product(label=replace(label, standard=each), files=(file,)) for each in Standard
        )
        return next((each for each in products if not self.view(each).is_a(OUTSIDE)), None)

    def review(self, findings: list[Finding], context: Context) -> list[Finding]:
        """The last use of a product's view."""
        with closing(View.of_context(self.book, context)) as view:
            return self._review(findings, context, view)

    def _review(self, findings: list[Finding], context: Context, view: View) -> list[Finding]:
        facts.leave_facts(view)
        if view.is_a(OUTSIDE):
            return findings
        context.exercised.update(self.reviewer.exercised(context.ran, view))
        context.exercised.difference_update(self.reviewer.untestable(view))
        if any(each.code in _CUT_SHORT for each in findings):
            context.exercised.clear()
        viewed = ((each, view) for each in findings)
        return without_echoes(self._reviewed(viewed, context.notes, context.exercised))

    def review_across(
        self, findings: list[Finding], delivery: Delivery, ran: set[str]
    ) -> list[Finding]:
        whole = facts.view_of_delivery(self.book, delivery)
        if whole.is_a(OUTSIDE):
            return findings
        delivery.exercised.update(self.reviewer.exercised(ran, whole))
        delivery.exercised.difference_update(self.reviewer.untestable(whole))
        viewed = ((each, facts.view_of_finding(each, whole, delivery)) for each in findings)
        return self._reviewed(viewed, delivery.notes, delivery.exercised)

    def _reviewed(
        self, findings: Iterator[tuple[Finding, View]], notes: set[str], exercised: set[str]
    ) -> list[Finding]:
        kept = []
        for finding, view in findings:
            if (
                reviewed := finding
                if view.is_a(OUTSIDE)
                else self.reviewer.reviewed(finding, view, notes)
            ):
                kept.append(reviewed)
                if reviewed.severity is not Severity.INCOMPLETE:
                    exercised.update(reviewed.requirements)
        return kept
