"""`[[keywords]]`: the PDS3 keywords or PDS4 elements that a label must have, and their values."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache

from pdscheck.model import Finding, Location, Node, Product, Severity
from pdscheck.profiles.book import Book
from pdscheck.profiles.entries.base import Entry, needs_one_of, split_names
from pdscheck.profiles.entries.rows import Sought
from pdscheck.profiles.sources import is_built_in
from pdscheck.profiles.values import Test
from pdscheck.profiles.view import View, is_nil
from pdscheck.rules import declare
from pdscheck.storage.toml import Section, nearest

MISSING = declare(
    "icd.keyword_missing",
    Severity.ERROR,
    """A label or FITS header lacks a keyword that the ICD requires.

    Indexes and search services are built from these keywords.
    Source: the ICD requirement that the finding cites.
    Fix: add the keyword.
    """,
)
VALUE = declare(
    "icd.keyword_value",
    Severity.ERROR,
    """A keyword has a value that the ICD does not allow, or disagrees with another value.

    A product with a wrong identifier, time or mode is not found, or is taken for another.
    Source: the ICD requirement that the finding cites.
    Fix: correct the value, or the name or keyword that it must agree with.
    """,
    restates=(
        *("time", "label.time_order", "syntax.version", "records.type", "object.choice"),
        *("keyword.data_set_id", "keyword.null", "dictionary", "records.keyword", "object.count"),
    ),
)


class KeywordEntry(Entry):
    KEYS: tuple[str, ...] = ("required", "forbidden", "expect", "optional")  # type: ignore[misc]
    RULES = (VALUE, MISSING)

    def __init__(self, section: Section, book: Book) -> None:
        super().__init__(section, book)
        needs_one_of(section, "required", "forbidden", "expect")
        self.required = [split_names(each) for each in section.texts("required")]
        self.forbidden = section.texts("forbidden")
        expect = section.section("expect")
        self.tests = [(split_names(key), Test.at(expect, key, book)) for key in expect]
        self.wanted: list[tuple[tuple[str, ...], int]] = []
        # The tests vouch for the spelling of the built-in profiles.
        if not section.flag("optional", is_built_in(section.path)):
            for key in expect:
                if split_names(key) not in self.required:
                    self.wanted.append((split_names(key), len(book.wanted_keywords)))
                    book.wanted_keywords.append(f"{section.path}: {expect.place(key)}")

    def codes(self) -> Iterable[tuple[str, str]]:
        used = ((MISSING, self.required), (VALUE, self.tests or self.forbidden))
        return [(self.id, rule.code) for rule, members in used if members]

    def holder(self, view: View) -> tuple[Node, str, Location] | None:
        """What holds the keywords, its name for messages, and its place."""
        if self.object and (data_object := view.main_object):
            return data_object.source, data_object.name, view.place("object")
        return (view.product.label.root, "the label", view.place()) if view.product else None

    def check(self, subject: Product, view: View) -> Iterator[Finding]:
        if (holder := self.holder(view)) is None:
            return
        root, name, at = holder
        if self.required or self.forbidden:
            view.tested(self.id)
        for paths, index in self.wanted:
            hints = Sought.of(view).keywords
            if hints.get(index) != "":
                hints[index] = "" if _has(root, paths) else _hint(root, paths[0])
        missing = [paths for paths in self.required if not _has(root, paths)]
        if missing:
            yield self._missing(view, missing, name, at)
        for path in self.forbidden:
            for node in root.all(path)[:1]:
                message = f"{name} has {node.name}, which the ICD does not allow here"
                yield self.finding(view, message, _within(node, at), variant="forbidden")
        for paths, test in self.tests:
            for path in paths:
                # A format file may repeat a keyword of the object that includes it.
                faults: dict[tuple[object, str], Finding] = {}
                for node in root.all(path):
                    for finding in self._judge_items(view, test, node, at):
                        first = faults.setdefault((finding.found, node.name), finding)
                        if first is finding or first.at.file == finding.at.file:
                            yield finding

    def _missing(
        self, view: View, missing: list[tuple[str, ...]], name: str, at: Location
    ) -> Finding:
        names = [" or ".join(path.lstrip("/") for path in paths) for paths in missing]
        keyword = missing[0][0].rpartition("/")[2] if len(missing) == 1 else None
        return self.finding(
            view,
            f"{name} lacks {', '.join(names)}, which the ICD requires",
            at._replace(keyword=keyword),
            code=MISSING.code,
            expected=", ".join(names),
            count=len(names),
        )

    def _judge_items(self, view: View, test: Test, node: Node, at: Location) -> Iterator[Finding]:
        for item in () if is_nil(node) else node.items:
            if test.fault(item, view) == "":
                view.tested(self.id)
            elif finding := self.judge(view, test, node.name, item, _within(node, at)):
                yield finding
                return


def _hint(root: Node, path: str) -> str:
    """For a path that leads nowhere."""
    name = path.rpartition("/")[2].removeprefix("label.")
    for each in (name, name.rpartition(":")[2]):
        if root.all(f"//{each}"):
            return f"did you mean '//{each}'?"
    return _nearest(name, frozenset(each.name for each in root.descendants()))


_nearest = lru_cache(64)(nearest)


def _has(root: Node, paths: tuple[str, ...]) -> bool:
    return root.get(paths[0]) is not None or any(map(root.all, paths[1:]))


def _within(node: Node, holder: Location) -> Location:
    return node.at._replace(object=holder.object) if holder.object else node.at
