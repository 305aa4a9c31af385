"""Read a profile's files, and refuse any mistake in them with the file and the key."""

from __future__ import annotations

import hashlib
import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from pdscheck import storage
from pdscheck.model import Dialect, UsageError
from pdscheck.profiles import conditions, custom, sources
from pdscheck.profiles.book import BUILT_IN_KINDS, OUTSIDE, SEVERITIES, Book, Part, Requirement
from pdscheck.profiles.checks import rule_set
from pdscheck.profiles.entries import ENTRIES, entry_class
from pdscheck.profiles.entries.base import Entry
from pdscheck.profiles.profile import Profile
from pdscheck.profiles.review import Adjustment, Reviewer, Tag, read_tags
from pdscheck.profiles.selection import Selection
from pdscheck.rules import Rule
from pdscheck.storage.toml import Section, nearest, parse_toml

VERSION = 1
_BODY_KEYS = (
    *("requirements", "kinds", "parts", "adjust", "dialect", "settings", "generate"),
    *ENTRIES,
)
_MAIN_KEYS = (
    *("version", "name", "title", "document", "notes", "extends", "replaces", "include", "rules"),
    *("namespaces", "select", "outside", *_BODY_KEYS),
)


class Layer(NamedTuple):
    """A profile's main file, and the files that it includes."""

    main: Section
    sections: tuple[Section, ...]
    code: tuple[str, ...]
    texts: tuple[str, ...]

    @property
    def folder(self) -> str:
        return os.path.dirname(self.main.path)


def read_layers(path: str, extending: tuple[str, ...] = ()) -> list[Layer]:
    """The profiles that this one extends, oldest first, and then itself."""
    texts = [storage.read_text(path)]
    main = parse_toml(texts[0], path)
    main.version(VERSION)
    main.only(*_MAIN_KEYS)
    folder = os.path.dirname(path)
    sections = [main]
    for name in main.texts("include"):
        texts.append(storage.read_text(os.path.join(folder, name)))
        sections.append(parse_toml(texts[-1], os.path.join(folder, name)))
        sections[-1].only(*_BODY_KEYS)
    code = tuple(os.path.join(folder, name) for name in main.texts("rules"))
    if code and not sources.is_built_in(path):
        siblings = [each for names in storage.listing(folder).values() for each in names]
        python = {*code, *(os.path.join(folder, each) for each in siblings if each.endswith(".py"))}
        texts += [storage.read_text(each) for each in sorted(python)]
    layer = Layer(main, tuple(sections), code, tuple(texts))
    if "extends" not in main:
        return [layer]
    try:
        parent = sources.locate(main.text("extends"), folder)
    except UsageError as error:
        main.fail("extends", str(error))
    if os.path.realpath(parent) in (extending := (*extending, os.path.realpath(path))):
        main.fail("extends", "a profile cannot extend itself")
    return [*read_layers(parent, extending), layer]


def digest_of(layers: list[Layer]) -> str:
    texts = "\0".join(text for layer in layers for text in layer.texts)
    return hashlib.sha256(texts.encode()).hexdigest()


def build(layers: list[Layer], source: str) -> Profile:
    return _Building(layers, source).profile()


class _Building:
    def __init__(self, layers: list[Layer], source: str) -> None:
        self.source = source
        self.layers = layers
        self.main = layers[-1].main
        self.sections = [section for layer in layers for section in layer.sections]
        stem = os.path.splitext(os.path.basename(self.main.path))[0]
        own = os.path.basename(layers[-1].folder) if stem == "profile" else stem
        name = self.main.text("name", own if sources.is_path(source) else source)
        if not name.strip() or name in ("auto", "none"):
            self.main.fail("name", f"a profile cannot be called '{name}'")
        self.book = Book(name, settings=self._merged("settings"))
        self.entries: list[Entry] = []
        self.tags: list[Tag] = []
        self.rules: list[tuple[custom.CustomRule, Rule]] = []

    def profile(self) -> Profile:
        book = self.book
        _check_settings(self.layers)
        self._declare_parts()
        self._declare_kinds()
        outside_reason = self._declare_outside()
        for layer in self.layers:
            self._read_layer(layer)
        adjustments = [Adjustment(each, book) for each in self._tables("adjust")]
        rules = rule_set(book, self.entries, self.rules, outside_reason)
        for match in (*self.tags, *adjustments):
            # The tests hold the built-in profiles to this, which imports every rule there is.
            if not sources.is_built_in(match.section.path):
                match.check_codes(rules.rules)
        mains = [layer.main for layer in reversed(self.layers)]
        select = next((each for each in mains if "select" in each), self.main).section("select")
        namespaces = (
            re.sub(r"\{setting\.(\w+)\}", lambda match: str(book.settings[match[1]]), text)
            for each in mains
            for text in each.texts("namespaces")
            if book.check_template(text, each, "namespaces")
        )
        return Profile(
            name=book.name,
            title=self.main.text("title", book.name),
            document=next((each.text("document") for each in mains if "document" in each), ""),
            notes=self.main.text("notes", "").strip(),
            source=self.source,
            digest=digest_of(self.layers),
            folders=tuple(layer.folder for layer in reversed(self.layers)),
            dialect=self._dialect(),
            declared_namespaces=frozenset(namespaces),
            generate=self._merged("generate"),
            rules=rules,
            requirements=tuple(self._requirements()),
            selection=Selection(select),
            book=book,
            reviewer=Reviewer(book, self.tags, adjustments),
            outside_reason=outside_reason,
        )

    def _tables(self, key: str) -> Iterator[Section]:
        return (table for section in self.sections for table in section.sections(key))

    def _merged(self, key: str) -> dict[str, Any]:
        merged: dict[str, Any] = {}
        for section in self.sections:
            merged = _overlaid(merged, section.section(key).data)
        return merged

    def _declare_parts(self) -> None:
        tables = list(self._tables("parts"))
        for table in tables:
            table.only("of", "pattern")
            if not table.pattern("pattern").groupindex:
                table.fail("pattern", "it names no part; write one as (?P<name>...)")
        tables += [each for each in self._tables("names") if "(?P<" in each.text("pattern", "")]
        for table in tables:
            part = Part(table.text("of", "{file}"), table.pattern("pattern", re.IGNORECASE))
            for name in part.pattern.groupindex:
                self.book.parts.setdefault(name, []).append(part)
        for table in tables:
            self.book.check_template(table.text("of", ""), table, "of")

    def _declare_kinds(self) -> None:
        """A kind that is declared again keeps its place, and sees only the kinds before it."""
        latest = {
            name: kinds
            for each in self.sections
            if (kinds := each.section("kinds"))
            for name in kinds
        }
        for name, kinds in latest.items():
            if name in (*BUILT_IN_KINDS, OUTSIDE) or not re.fullmatch(r"[\w.-]+", name):
                kinds.fail(name, "a kind needs a name of one word that is not built in")
            any_of = conditions.alternatives(kinds, name, self.book)
            self.book.kinds[name] = (
                any_of[0] if len(any_of) == 1 else conditions.Condition(any_of=any_of)
            )

    def _declare_outside(self) -> str:
        self.book.kinds[OUTSIDE] = conditions.Condition(none_of=(conditions.ALWAYS,))
        for layer in reversed(self.layers):
            if "outside" in layer.main:
                outside = layer.main.section("outside")
                outside.only("reason", *conditions.KEYS)
                if not outside.data:
                    break
                if not any(key in outside for key in conditions.KEYS):
                    outside.fail("when", "missing; say which products lie outside the ICD")
                del self.book.kinds[OUTSIDE]
                self.book.kinds[OUTSIDE] = conditions.read_condition(outside, self.book)
                return outside.text("reason").rstrip(".")
        return ""

    def _read_layer(self, layer: Layer) -> None:
        book = self.book
        replaced = {
            book.requirement(layer.main, "replaces", each) for each in layer.main.texts("replaces")
        }
        if replaced:
            self._withdraw(replaced)
        for section in layer.sections:
            requirements = section.section("requirements")
            for name in requirements:
                self._read_requirement(name, requirements.section(name))
        for section in layer.sections:
            for key in filter(section.__contains__, ENTRIES):
                self.entries += [entry_class(key)(table, book) for table in section.sections(key)]
        for path in layer.code:
            self.rules += [(each, each.declared(book, path)) for each in custom.rules_in(path)]

    def _withdraw(self, ids: set[str]) -> None:
        """The checks so far go on for the other requirements that they serve."""
        self.tags = [each for each in self.tags if each.id not in ids]
        self.entries = [each for each in self.entries if each.withdraw(ids)]
        self.book.withdrawn |= {(rule.code, each) for _, rule in self.rules for each in ids}
        self.rules = [
            (replace(custom_rule, requirements=kept), replace(rule, requirements=kept))
            for custom_rule, rule in self.rules
            if (kept := tuple(each for each in rule.requirements if each not in ids))
        ]
        for each in ids:
            self.book.applies.pop(each, None)
            self.book.testable.pop(each, None)

    def _read_requirement(self, name: str, table: Section) -> None:
        """One that is declared again changes in the keys that are given."""
        table.only("section", "severity", "summary", "tags", "tested_when", *conditions.KEYS)
        old = self.book.requirements.get(name)
        if old is None and "summary" not in table and len(self.layers) > 1:
            hint = nearest(name, self.book.requirements)
            table.fail("summary", f"missing, and no requirement '{name}' is inherited; {hint}")
        self.book.requirements[name] = Requirement(
            name,
            table.text("section", old.section if old else ""),
            SEVERITIES[table.choice("severity", SEVERITIES, old.severity if old else "error")],
            " ".join(table.text("summary", old.summary if old else None).split()),
        )
        if any(key in table for key in conditions.KEYS):
            self.book.applies[name] = conditions.read_condition(table, self.book)
        if testable := conditions.alternatives(table, "tested_when", self.book):
            self.book.testable[name] = testable
        self.tags += read_tags(name, table, self.book)

    def _requirements(self) -> Iterator[Requirement]:
        checks: dict[str, dict[str, None]] = {name: {} for name in self.book.requirements}
        in_python = [(name, rule.code) for _, rule in self.rules for name in rule.requirements]
        tagged = [(tag.id, code) for tag in self.tags for code in tag.codes]
        declared = [pair for entry in self.entries for pair in entry.codes()]
        for name, code in (*declared, *tagged, *in_python):
            checks[name][code] = None
        coded = {name for name, _ in in_python}
        for name, requirement in sorted(self.book.requirements.items(), key=_by_number):
            yield replace(requirement, checks=tuple(checks[name]), declared=name not in coded)

    def _dialect(self) -> Dialect:
        spellings: dict[str, dict[str, str]] = {"keywords": {}, "data_types": {}}
        for section in self.sections:
            dialect = section.section("dialect")
            dialect.only(*spellings)
            for key, found in spellings.items():
                table = dialect.section(key)
                found.update((each.upper(), table.text(each).upper()) for each in table)
        return Dialect(**spellings)


def _check_settings(layers: list[Layer]) -> None:
    """Refuse what would be passed over in silence, or stop an inherited rule."""
    inherited: dict[str, Any] = {}
    for layer in layers:
        tables = [section.section("settings") for section in layer.sections]
        for table, key in ((each, name) for each in tables for name in each):
            if key in ("rules", "include", "extends", "replaces"):
                table.fail(key, "put this key at the top of the file, before any [table]")
            if key in inherited:
                if _sort_of(table.data[key]) != _sort_of(inherited[key]):
                    table.fail(key, f"expected a value like the inherited {inherited[key]!r:.60}")
            elif inherited and not _may_read(layers, layer, key):
                hint = nearest(key, inherited)
                if hint.startswith("did you mean"):
                    table.fail(key, f"nothing reads this setting; {hint}")
        for table in tables:
            inherited |= table.data


def _sort_of(value: object) -> type:
    return float if type(value) is int else type(value)


def _may_read(layers: list[Layer], layer: Layer, setting: str) -> bool:
    """Python rules may read any setting; those of a parent know only the parent's."""
    is_referred_to = any(f"setting.{setting}" in text for each in layers for text in each.texts)
    return is_referred_to or any(each.code for each in layers[layers.index(layer) :])


def _by_number(item: tuple[str, Requirement]) -> list[str]:
    return [each.zfill(12) if each.isdigit() else each for each in re.split(r"(\d+)", item[0])]


def _overlaid(below: Mapping[str, Any], above: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(below)
    for key, value in above.items():
        both = isinstance(value, dict) and isinstance(below.get(key), dict)
        merged[key] = _overlaid(below[key], value) if both else value
    return merged
