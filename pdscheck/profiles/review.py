"""Tag the general rules' findings with requirements, change their severity, or excuse them."""

from __future__ import annotations

import os
import re
from collections.abc import Collection, Iterable
from dataclasses import replace

from pdscheck.model import Finding, Severity, Standard
from pdscheck.profiles import conditions
from pdscheck.profiles.book import SEVERITIES, Book
from pdscheck.profiles.values import Test
from pdscheck.profiles.view import View
from pdscheck.rules import general_rules
from pdscheck.rules.registry import covers
from pdscheck.storage.toml import Section, nearest

_FILTERS = ("variant", "keyword", "object", "column", "found", "file", "count")
_ON_ABSENT_KEYWORDS = (
    "keyword.identification",
    "records.keyword",
    "object.keyword",
    "syntax.version",
)
_MATCH_KEYS = ("code", *_FILTERS, *conditions.KEYS)


class Match:
    """The findings that a tag or an adjustment is about."""

    def __init__(self, section: Section, book: Book) -> None:
        self.section = section
        self.codes = section.texts("code")
        self.filters = [(key, Test.at(section, key, book)) for key in _FILTERS if key in section]
        self.condition = conditions.read_condition(section, book)

    def takes(self, finding: Finding, view: View) -> bool:
        if self.codes and not covers(self.codes, finding.code):
            return False
        at = finding.at
        texts = {
            "variant": finding.variant,
            "keyword": at.keyword,
            "object": at.object,
            "column": at.field,
            "count": str(finding.count),
            "file": os.path.basename(at.file),
            "found": None if finding.found is None else str(finding.found),
        }
        passed = all(test.passes(texts[key], view) for key, test in self.filters)
        return passed and self.condition.holds(view)

    def check_codes(self, own: Collection[str]) -> None:
        if not self.codes:
            return
        known = {*general_rules(*Standard).rules, *own}
        for code in self.codes:
            if not any(covers((code,), each) for each in known):
                self.section.fail("code", f"there is no rule '{code}'; {nearest(code, known)}")


class Tag(Match):
    """A general rule that checks a requirement."""

    def __init__(self, requirement: str, section: Section, book: Book) -> None:
        section.only(*_MATCH_KEYS, "severity")
        super().__init__(section, book)
        if not self.codes:
            section.fail("code", "missing; name the general rule")
        self.id = requirement
        self.severity = section.choice("severity", (*SEVERITIES, "keep"), "")

    def applied(self, finding: Finding, book: Book) -> Finding:
        severity = finding.severity
        if severity is not Severity.INCOMPLETE and self.severity != "keep":
            at_least = (severity, book.requirements[self.id].severity)
            severity = SEVERITIES.get(self.severity) or max(at_least, key=lambda each: each.rank)
        requirements = tuple(sorted({*finding.requirements, self.id}))
        return replace(finding, severity=severity, requirements=requirements)


def read_tags(requirement: str, section: Section, book: Book) -> list[Tag]:
    """Each is `code`, `code:variant`, or a table."""
    value = section.typed("tags", (str, dict, list), "a list of rule codes", [])
    tags = []
    for number, member in enumerate(value if isinstance(value, list) else [value], 1):
        if isinstance(member, str):
            code, colon, variant = member.partition(":")
            member = {"code": code, **({"variant": variant} if colon else {})}
        if not isinstance(member, dict):
            section.fail("tags", f"expected a rule code or a table, found {member!r:.80}")
        place = f"{section.place('tags')}[{number}]"
        tags.append(Tag(requirement, Section(member, section.path, place), book))
    return tags


class Adjustment(Match):
    def __init__(self, section: Section, book: Book) -> None:
        section.only("id", *_MATCH_KEYS, "severity", "excuse")
        super().__init__(section, book)
        self.ids = {book.requirement(section, "id", each) for each in section.texts("id")}
        self.severity = SEVERITIES.get(section.choice("severity", SEVERITIES, ""))
        self.excuse = section.text("excuse", "").strip()
        if not (self.ids or self.codes):
            section.fail("", "say which findings are meant, by id or code")
        if bool(self.severity) == bool(self.excuse):
            section.fail("", "give either a severity, or an excuse that says why")

    def takes(self, finding: Finding, view: View) -> bool:
        named = not self.ids or not self.ids.isdisjoint(finding.requirements)
        return named and super().takes(finding, view)


class Reviewer:
    def __init__(self, book: Book, tags: list[Tag], adjustments: list[Adjustment]) -> None:
        self.book = book
        self.tags = tags
        self.adjustments = adjustments
        self._tags_by_ran: dict[frozenset[str], list[Tag]] = {}
        self._by_code: dict[str, tuple[list[Tag], list[Adjustment]]] = {}

    def _about(self, code: str) -> tuple[list[Tag], list[Adjustment]]:
        if code not in self._by_code:
            self._by_code[code] = (
                [each for each in self.tags if covers(each.codes, code)],
                [each for each in self.adjustments if not each.codes or covers(each.codes, code)],
            )
        return self._by_code[code]

    def reviewed(self, finding: Finding, view: View, notes: set[str]) -> Finding | None:
        """The finding as the profile ranks it; None if it is excused, or does not apply."""
        view = _view_of(finding, view)
        book = self.book
        own = [each for each in finding.requirements if each in book.requirements]
        left = [each for each in own if (finding.code, each) not in book.withdrawn]
        if own and not any(map(view.applies, left)):
            return None
        if left != own:
            finding = replace(finding, requirements=tuple(left))
        tags, adjustments = self._about(finding.code)
        for tag in tags:
            if tag.takes(finding, view) and view.applies(tag.id):
                finding = tag.applied(finding, self.book)
        if finding.severity is Severity.INCOMPLETE:
            return finding
        for adjustment in adjustments:
            if not adjustment.takes(finding, view):
                continue
            if adjustment.severity is None:
                view.exercised.difference_update(finding.requirements)
                notes.add(
                    f"The {self.book.name} profile excuses {finding.code}: {adjustment.excuse}"
                )
                return None
            finding = replace(finding, severity=adjustment.severity)
        return finding

    def exercised(self, ran: Collection[str], view: View) -> Iterable[str]:
        """The requirements that the general rules in `ran` have put to the test."""
        if _was_not_read(view):
            return ()
        key = frozenset(ran)
        if key not in self._tags_by_ran:
            tags = [tag for tag in self.tags if any(covers(tag.codes, code) for code in key)]
            self._tags_by_ran[key] = [*{(tag.id, tag.condition): tag for tag in tags}.values()]
        return [
            tag.id
            for tag in self._tags_by_ran[key]
            if view.applies(tag.id) and tag.condition.holds(view)
        ]

    def untestable(self, view: View) -> list[str]:
        """The requirements whose checks were quiet only because `tested_when` does not hold."""
        return [
            requirement
            for requirement, any_of in self.book.testable.items()
            if requirement in view.exercised and not any(each.holds(view) for each in any_of)
        ]


def _was_not_read(view: View) -> bool:
    """Rules are quiet on a label that cannot be parsed, and on data that are not there."""
    if view.product is None or not view.in_check:
        return False
    file = view.main_file
    return not view.product.label.usable or (file is not None and file.size is None)


def without_echoes(findings: list[Finding]) -> list[Finding]:
    """Fold a general finding of absent keywords into the ICD's finding of the same ones."""
    lacking = {
        name: index
        for index, finding in enumerate(findings)
        if finding.code == "icd.keyword_missing" and not finding.variant
        for name in re.findall(r"([^\s,/]+)(?=,| or |$)", str(finding.expected))
    }
    kept: list[Finding | None] = [*findings]
    for index, echo in enumerate(findings if lacking else ()):
        if echo.code not in _ON_ABSENT_KEYWORDS or echo.found is not None:
            continue
        names = str(echo.expected or "").split(", ")
        names = names if names[0] in lacking else [echo.at.keyword or ""]
        if all(name in lacking for name in names) and (own := kept[lacking[names[0]]]):
            kept[index] = None
            kept[lacking[names[0]]] = replace(
                own,
                severity=max(own.severity, echo.severity, key=lambda each: each.rank),
                requirements=tuple(sorted({*own.requirements, *echo.requirements})),
                silenced=(*own.silenced, echo.code),
            )
    return [each for each in kept if each]


def _view_of(finding: Finding, view: View) -> View:
    at = finding.at
    if view.product and at.object:
        named = [each for each in view.product.objects if each.name == at.object]
        in_file = [each for each in named if each.path in (finding.subject, at.file)]
        view = view.of((in_file or named)[0]) if named else view
    return view.at_column(at.field) if at.field else view
