"""What a profile declares by name, and its entries refer to: requirements, kinds and parts."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from pdscheck.model import Severity
from pdscheck.storage.toml import Section, nearest

if TYPE_CHECKING:
    from pdscheck.profiles.conditions import Condition

REFERENCE = re.compile(r"\{([^{}\s]+)\}")
FAMILIES = ("label", "block", "header", "unit", "part", "setting")
"""References that take a name after a dot."""
PLAIN_REFERENCES = (
    *("file", "stem", "data_file", "directory", "path", "subfolder", "standard", "scope"),
    *("product", "identifier", "object", "class", "rows", "row_bytes", "columns"),
    *("element_type", "axes", "shape", "elements", "column", "offset", "head", "in_place"),
)
OUTSIDE = "outside"
"""The kind of a product that was selected, but that the ICD does not describe."""
MISPLACED = "misplaced"
"""If a profile defines this kind, it leaves the data of such a product unread."""
BUILT_IN_KINDS = ("pds3", "pds4")
SEVERITIES = {each.value: each for each in (Severity.ERROR, Severity.WARNING, Severity.INFO)}


@dataclass(frozen=True, slots=True)
class Requirement:
    id: str
    section: str
    severity: Severity
    summary: str
    checks: tuple[str, ...] = ()
    """The codes of the rules that check it."""
    declared: bool = True
    """No Python rule of the profile's own is among them."""


class Part(NamedTuple):
    """A pattern whose named groups are parts."""

    of: str
    pattern: re.Pattern[str]


@dataclass(eq=False)
class Book:
    name: str
    requirements: dict[str, Requirement] = field(default_factory=dict)
    applies: dict[str, Condition] = field(default_factory=dict)
    """By requirement id, where the requirement has a condition."""
    testable: dict[str, tuple[Condition, ...]] = field(default_factory=dict)
    """By requirement id, the conditions of which one must hold for quiet checks to be a test."""
    kinds: dict[str, Condition] = field(default_factory=dict)
    parts: dict[str, list[Part]] = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)
    withdrawn: set[tuple[str, str]] = field(default_factory=set)
    """The rule codes and requirement ids that an extending profile has parted."""
    frames: dict[str, Any] = field(default_factory=dict)
    """The `[[frames]]` entries that have a name, for the rules that decode their records."""
    wanted_columns: list[tuple[str, str]] = field(default_factory=list)
    """Each column that an entry names, with the entry's place in its file."""
    wanted_keywords: list[str] = field(default_factory=list)
    """The place in its file of each path whose value an entry tests."""
    file_wide: dict[str, bool] = field(default_factory=dict)
    """By reference or `kind.NAME`, whether it is the same for all the objects of a file."""

    def requirement(self, section: Section, key: str, name: str | None = None) -> str:
        name = section.text(key) if name is None else name
        if name not in self.requirements:
            hint = nearest(name, self.requirements) if self.requirements else "declare it there"
            section.fail(key, f"'{name}' is not under [requirements]; {hint}")
        return name

    def check_kind(self, name: str, section: Section, key: str) -> None:
        known = (*BUILT_IN_KINDS, *self.kinds)
        if name not in known:
            section.fail(key, f"'{name}' is no kind declared before it; {nearest(name, known)}")

    def check_reference(self, reference: str, section: Section, key: str) -> None:
        family, dot, name = reference.partition(".")
        if (family in FAMILIES and not name) or family not in (
            FAMILIES if dot else PLAIN_REFERENCES
        ):
            known = (*PLAIN_REFERENCES, *(f"{each}.{name or 'NAME'}" for each in FAMILIES))
            hint = f"did you mean 'label.{reference}'?" if reference.isupper() else ""
            hint = f"did you mean 'part.{reference}'?" if reference in self.parts else hint
            section.fail(
                key, f"unknown reference '{reference}'; {hint or nearest(reference, known)}"
            )
        declared = {"part": self.parts, "setting": self.settings}.get(family)
        if declared is not None and name not in declared:
            hint = nearest(name, declared) if declared else "the profile declares none"
            section.fail(key, f"unknown {family} '{name}'; {hint}")

    def check_template(self, text: str, section: Section, key: str) -> str:
        if "{" in text:
            if re.search(r"\{[^{}\s]+$", text):
                section.fail(key, f"a brace is not closed in '{text}'")
            for reference in REFERENCE.findall(text):
                self.check_reference(reference, section, key)
        return text
