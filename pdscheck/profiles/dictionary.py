"""The classes of a PDS4 local dictionary, as a profile's `[[classes]]` states them."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from typing import NamedTuple

from pdscheck.profiles.book import Book
from pdscheck.profiles.entries.base import split_names
from pdscheck.profiles.quantities import as_number
from pdscheck.profiles.values import Choices, listed, on_step
from pdscheck.profiles.view import View
from pdscheck.storage.toml import Section, nearest

KEYS = ("namespace", "prefix", "schema", "top", "members", "choices", "relative_tolerance")

_DAY = (
    "[0-9]{4}-((0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31)"
    "|([0-9]{2}(0[48]|[2468][048]|[13579][26])|([02468][048]|[13579][26])00)-02-29"
)
_CLOCK = r"([01][0-9]|2[0-3])(:[0-5][0-9](:[0-5][0-9](\.[0-9]+)?)?)?|23:59:60(\.[0-9]+)?"


class ValueType(NamedTuple):
    base: str
    """In XML Schema."""
    pattern: str
    """It means the same to Python and to XML Schema."""
    words: str


TYPES = {
    "integer": ValueType("integer", r"[+\-]?[0-9]+", "a whole number"),
    "real": ValueType(
        "double", r"[+\-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+\-]?[0-9]+)?", "a number"
    ),
    "boolean": ValueType("boolean", "true|false|1|0", "true, false, 1 or 0"),
    "time": ValueType(
        "token",
        f"([0-9]{{4}}(-(0[1-9]|1[0-2]))?|({_DAY})(T({_CLOCK}))?)Z",
        "a UTC time such as 2018-04-21T12:00:00Z",
    ),
    "text": ValueType("token", ".+", "some text"),
}
_NUMBERS = ("integer", "real")
_NAME = r"[A-Za-z_][A-Za-z0-9_.-]*"
_OF_NUMBERS = ("tolerated", "step", "step_from", "unit")
_OF_VALUES = ("type", "values", "pattern", "form", *_OF_NUMBERS)


class Span(NamedTuple):
    """The numbers from `low` to `high`; with `by`, only each so many of them."""

    low: float
    high: float
    by: float = 0

    def holds(self, number: float) -> bool:
        within = self.low <= number <= self.high
        return within and (not self.by or on_step(number, self.low, self.by))


@dataclass(frozen=True, slots=True)
class Value:
    """What an attribute may hold."""

    type: str
    expected: str
    spans: tuple[Span, ...] = ()
    tolerated: tuple[Span, ...] = ()
    """Beyond `spans`, but only worth a warning."""
    texts: tuple[str, ...] = ()
    pattern: str = ""
    step: float = 0
    step_from: float = 0
    unit: str = ""

    def is_well_formed(self, text: str) -> bool:
        return re.fullmatch(TYPES[self.type].pattern, text) is not None

    def is_listed(self, text: str) -> bool:
        if self.spans:
            return any(each.holds(float(text)) for each in self.spans)
        fits = not self.pattern or re.fullmatch(self.pattern, text) is not None
        return fits and (not self.texts or text in self.texts)

    @property
    def singles(self) -> list[float]:
        """The numbers that are listed one by one, which need be on no step."""
        return [each.low for each in self.spans if each.low == each.high]

    @property
    def steps(self) -> str:
        return f"steps of {self.step:g} from {self.step_from:g}"


@dataclass(frozen=True, slots=True)
class Member:
    names: tuple[str, ...]
    least: int
    most: float
    holds: str | Value
    """The name of a class, or an attribute's value."""

    @property
    def name(self) -> str:
        return " or ".join(self.names)

    @property
    def times(self) -> str:
        if self.least == self.most:
            return f"exactly {self.least}"
        if self.most == math.inf:
            return f"at least {self.least}"
        return f"{self.least} to {self.most}" if self.least else f"at most {self.most}"


class Class:
    def __init__(self, name: str, members: list[Member], is_choice: bool = False) -> None:
        self.name = name
        self.members = members
        self.is_choice = is_choice
        """It holds one of its members."""
        self.by_name = {name: each for each in members for name in each.names}

    @property
    def may_be_empty(self) -> bool:
        return not any(each.least for each in self.members)


class Dictionary:
    def __init__(self, section: Section, book: Book) -> None:
        self._book = book
        self._tolerance = section.number("relative_tolerance", 0)
        written = book.check_template(section.text("namespace"), section, "namespace")
        self.namespace = View(book, None).fill(written) or ""
        if not re.fullmatch(r"[^\s{}]+", self.namespace):
            section.fail("namespace", "expected a URI, or a {setting.NAME} that holds one")
        self.prefix = _name(section, "prefix", section.text("prefix", "local"))
        self.schema = _name(section, "schema", section.text("schema", self.prefix))
        """The stem of the files that are generated from it."""
        members, choices = section.section("members"), section.texts("choices")
        self._class_names = list(members)
        for name in choices:
            self._check_class(section, "choices", name)
        self.classes = {
            name: Class(_name(members, name, name), self._members(members, name), name in choices)
            for name in members
        }
        self.top = Class("the label", self._members(section, "top"))
        if not self.top.members:
            section.fail("top", "missing; list the elements that may stand in a label")

    def _check_class(self, section: Section, key: str, name: str) -> str:
        if name not in self._class_names:
            section.fail(key, f"there is no class '{name}'; {nearest(name, self._class_names)}")
        return name

    def _members(self, owner: Section, key: str) -> list[Member]:
        table = owner.section(key)
        names = [_name(table, each, name) for each in table for name in split_names(each)]
        if len(set(names)) < len(names):
            table.fail("", "it lists a member twice")
        return [self._member(split_names(each), table.section(each)) for each in table]

    def _member(self, names: tuple[str, ...], table: Section) -> Member:
        table.only("occurs", "class", *_OF_VALUES)
        written = str(table.typed("occurs", (str, int), "a number or a range", 1))
        occurs = re.fullmatch(r"(\d{1,6})(\.\.(\d{1,6})?)?", written)
        least = int(occurs[1]) if occurs else 0
        most = occurs and (int(occurs[3]) if occurs[3] else math.inf if occurs[2] else least)
        if not most or most < least:
            table.fail("occurs", f"expected such as 1, '0..1' or '1..'; found '{written}'")
        if "type" in table and "class" not in table:
            return Member(names, least, most, self._value(table))
        for key in filter(table.__contains__, _OF_VALUES):
            table.fail(key, "a class has no value; an attribute needs a type and no class")
        holds = self._check_class(table, "class", table.text("class", names[-1]))
        return Member(names, least, most, holds)

    def _value(self, table: Section) -> Value:
        kind = table.choice("type", TYPES)
        barred = {"text": _OF_NUMBERS[:3], **dict.fromkeys(_NUMBERS, ("pattern",))}
        for key in filter(
            table.__contains__, barred.get(kind, ("values", "pattern", *_OF_NUMBERS))
        ):
            table.fail(key, f"it does not go with the type {kind}")
        choices = Choices(table, "values", self._book).members
        pattern = table.pattern("pattern").pattern if "pattern" in table else ""
        words = listed(choices) or (pattern and f"a match for {pattern}") or TYPES[kind].words
        expected, unit = table.text("form", words), table.text("unit", "")
        if kind not in _NUMBERS:
            texts = tuple(each.low for each in choices)
            return Value(kind, expected, texts=texts, pattern=pattern, unit=unit)
        spans, tolerated = (self._spans(table, key, kind) for key in ("values", "tolerated"))
        lows = (as_number(each.low) for each in choices if each.is_range)
        step, origin = table.number("step", 0), table.number("step_from", next(lows, 0) or 0)
        if not 0 <= step < math.inf:
            table.fail("step", "expected a number above 0")
        return Value(kind, expected, spans, tolerated, step=step, step_from=origin, unit=unit)

    def _spans(self, table: Section, key: str, kind: str) -> tuple[Span, ...]:
        spans = []
        for choice in Choices(table, key, self._book).members:
            ends = [end for end in (choice.low, choice.high) if end]
            if not all(re.fullmatch(TYPES[kind].pattern, end) for end in ends):
                table.fail(key, f"expected {TYPES[kind].words} at each end of {choice}")
            low, high = float(choice.low or "-inf"), float(choice.high or "inf")
            if kind == "real" and self._tolerance and not choice.by:
                low, high = low - abs(low) * self._tolerance, high + abs(high) * self._tolerance
            spans.append(Span(low, high, choice.by))
        return tuple(spans)


def _name(section: Section, key: str, name: str) -> str:
    if not re.fullmatch(_NAME, name):
        section.fail(key, f"'{name}' is no XML name; leave out any prefix")
    return name
