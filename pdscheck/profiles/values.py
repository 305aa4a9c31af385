"""A test of one value: the same for a keyword, a name, a field and a condition."""

from __future__ import annotations

import datetime
import math
import re
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from pdscheck.profiles.book import Book
from pdscheck.profiles.quantities import TYPES, as_boolean, as_number, as_time, folded
from pdscheck.profiles.view import View
from pdscheck.storage.toml import Section

STEP_SLACK = 0.01
"""How far off its step a value may be, as a share of the step."""

_RANGE = re.compile(r"(|\{[^{}]+\}|[-+\d]\S*?) ?\.\. ?(|\{[^{}]+\}|[-+\d]\S*)(?: by (\S+))?")
_MISWRITTEN_RANGE = (
    r"[-+\d\u2212\u2013][^\s/]* ?\.\..*|-?[\d.]+\s*(to|[\u2013\u2026])\s*-?[\d.]+|\d{1,3}-[1-9]\d*"
)
_SCALARS = (str, int, float, bool, datetime.datetime, datetime.date)


class Choice(NamedTuple):
    """One allowed value, or a range whose open ends are empty."""

    low: str
    high: str
    is_range: bool = False
    by: float = 0

    def __str__(self) -> str:
        if not self.is_range:
            return self.low
        if not (self.low and self.high):
            return f"at least {self.low}" if self.low else f"at most {self.high}"
        return f"{self.low} to {self.high}" + (f" in steps of {self.by:g}" if self.by else "")

    def filled(self, view: View) -> Choice | None:
        low = view.fill(self.low)
        high = view.fill(self.high) if self.is_range else low
        return None if low is None or high is None else Choice(low, high, self.is_range, self.by)

    def ends(self) -> tuple[float | None, float | None]:
        """As numbers, where they are."""
        if not self.is_range:
            value = as_number(self.low)
            value = as_boolean(self.low) if value is None else value
            return value, value
        low = as_number(self.low) if self.low else -math.inf
        return low, as_number(self.high) if self.high else math.inf


class Choices:
    def __init__(self, section: Section, key: str, book: Book) -> None:
        value = section.data.get(key, [])
        members = value if isinstance(value, list) else [value]
        if key in section and not members:
            section.fail(key, "the list is empty")
        self.members = [_choice(member, section, key, book) for member in members]
        self.refers = any("{" in each.low + each.high for each in self.members)
        self._spans: list[tuple[float, float]] | None = None
        self.texts = {folded(each.low) for each in self.members if not each.is_range}
        self.plain = not self.refers and not any(
            each.is_range or each.low[:1].isdigit() or as_number(each.low) is not None
            for each in self.members
        )

    @cached_property
    def exact(self) -> frozenset[bytes]:
        """The single values, as a table would hold them."""
        singles = (each.low for each in self.members if not each.is_range)
        return frozenset(each.encode() for each in singles if "{" not in each)

    def spans(self, view: View) -> list[tuple[float, float]]:
        """The stretches in which every number is one of the choices."""
        if self.refers or self._spans is None:
            ends = (each.ends() for each in self.filled(view) or () if not each.by)
            self._spans = [
                (low, high) for low, high in ends if low is not None and high is not None
            ]
        return self._spans

    def __bool__(self) -> bool:
        return bool(self.members)

    def filled(self, view: View) -> list[Choice] | None:
        """None if one of them refers to a value that this product does not have."""
        if not self.refers:
            return self.members
        filled = [choice for each in self.members if (choice := each.filled(view))]
        return filled if len(filled) == len(self.members) else None


def _choice(member: Any, section: Section, key: str, book: Book) -> Choice:
    if not isinstance(member, _SCALARS):
        section.fail(key, f"expected a value, a range such as '1..6' or a list; found {member!r}")
    text = str(member)
    if isinstance(member, datetime.date):
        text = member.isoformat().replace("+00:00", "Z")
    book.check_template(text, section, key)
    match = _RANGE.fullmatch(text.strip()) if ".." in text else None
    if match is None or not (match[1] or match[2]) or "..." in text:
        if re.fullmatch(_MISWRITTEN_RANGE, text):
            section.fail(key, f"'{text}' is no range; write it as '1..6', '1..' or '0..96 by 8'")
        return Choice(text, text)
    written = [end for end in match.groups()[:2] if end and "{" not in end]
    for read in (as_number, as_time, TYPES["clock"][0]):
        ends = [value for end in written if (value := read(end)) is not None]
        if len(ends) == len(written):
            break
    else:
        section.fail(key, f"the ends of the range '{text}' must be two numbers, times or clocks")
    if len(ends) == 2 and ends[0] > ends[1]:
        section.fail(key, f"the range '{text}' is upside down; write '{match[2]}..{match[1]}'")
    by = as_number(match[3]) if match[3] else 0
    if by is None or (match[3] and (by <= 0 or not match[1])):
        section.fail(key, f"'{text}' needs a lower end and a step above 0")
    return Choice(match[1], match[2], True, by)


def listed(choices: Iterable[object]) -> str:
    texts = [str(each) or "an empty value" for each in choices]
    if len(texts) > 16:
        return ", ".join(texts[:16]) + ", ..."
    return " or ".join(filter(None, (", ".join(texts[:-1]), *texts[-1:])))


class Test:
    __test__ = False

    KEYS = (
        *("values", "excluded", "also", "pattern", "form", "type", "max_length"),
        *("step", "step_from", "tolerance", "relative_tolerance"),
    )

    def __init__(self, section: Section, book: Book, values_key: str = "values") -> None:
        self.values = Choices(section, values_key, book)
        self.excluded = Choices(section, "excluded", book)
        self.also = Choices(section, "also", book)
        self.pattern = section.pattern("pattern", re.IGNORECASE) if "pattern" in section else None
        self.form = section.text("form", "")
        self.type = section.choice("type", TYPES, "")
        self.max_length = section.integer("max_length", 0)
        self.step = section.number("step", 0)
        lows = (as_number(each.low) for each in self.values.members if each.is_range)
        self.step_from = section.number("step_from", next(lows, 0) or 0)
        self.tolerance = section.number("tolerance", 0)
        self.relative_tolerance = section.number("relative_tolerance", 0)
        for key in ("max_length", "step", "tolerance", "relative_tolerance"):
            if not 0 <= getattr(self, key) < float("inf"):
                section.fail(key, "expected a number that is not negative")
        self.present = section.flag("present", True)
        self.is_plain_list = not (
            self.excluded or self.pattern or self.type or self.max_length or self.step
        )
        """Whatever is among its `values` passes."""
        self._verdicts: dict[str, str | None] = {}
        self._fixed = not (self.values.refers or self.excluded.refers or self.also.refers)

    @classmethod
    def at(cls, section: Section, key: str, book: Book, *more_keys: str) -> Test:
        """The test under that key: a value, a list, or a table of the keys above."""
        value = section.data[key]
        if isinstance(value, dict):
            table = section.section(key)
            table.only(*cls.KEYS, *more_keys)
            if not value.keys() - {"form", "also", "step_from", "tolerance", "relative_tolerance"}:
                section.fail(key, "the test is empty; give it values, a pattern or a type")
            return cls(table, book)
        # Under a name of its own, so that a field may be called `step` or `type`.
        alone = Section({" ": value}, section.path, section.place(key))
        alone.place = lambda _: alone.where  # type: ignore[method-assign,assignment]
        return cls(alone, book, " ")

    def only_steps(self) -> Test:
        """The test of its steps alone, which lets pass the values that it lists singly."""
        self.also.members += [each for each in self.values.members if not each.is_range]
        self.also.plain = False
        self.values.members = []
        return self

    def fault(self, text: str, view: View) -> str | None:
        """What was expected instead; empty if the value passes, None if it cannot be judged."""
        if not self._fixed:
            return self._fault(text, view)
        if text not in self._verdicts:
            if len(self._verdicts) > 256:
                self._verdicts = {}
            self._verdicts[text] = verdict = self._fault(text, view)
            return verdict
        return self._verdicts.get(text)

    def plainly_passes(self, values: Sequence[Any], view: View) -> bool:
        """Whether all these numbers, or cells of text, are sure to pass."""
        if not self.is_plain_list:
            return False
        if isinstance(values[0], bytes):
            return self.values.exact.issuperset(values)
        if self.spans(min(values), max(values), view):
            return True
        spans = self.values.spans(view)
        return len(spans) > 1 and all((each, each) in spans for each in set(values))

    def spans(self, least: float, most: float, view: View) -> bool:
        """Whether one of its ranges holds both."""
        return any(low <= least and most <= high for low, high in self.values.spans(view))

    def rules_out(self, text: str, view: View) -> bool:
        """Whether the text fails in every view."""
        return self._fixed and not self.passes(text, view)

    def passes(self, text: str | None, view: View) -> bool:
        if text is None:
            return not self.present
        return self.present and self.fault(text, view) == ""

    def _fault(self, text: str, view: View) -> str | None:
        if self.also and self._among(self.also, text, view):
            return ""
        if fault := self._fault_of_form(text):
            return self.form or fault
        if self.excluded and self._among(self.excluded, text, view):
            return self.form or f"anything but {listed(self.excluded.filled(view) or ())}"
        if self.values:
            among = self._among(self.values, text, view)
            if among is None:
                return None
            if not among:
                return self.expected(view)
        if self.step and not self._on_step(text):
            return self.steps
        return ""

    def _fault_of_form(self, text: str) -> str:
        if self.type and TYPES[self.type][0](text) is None:
            return TYPES[self.type][1]
        if self.pattern or self.max_length:
            text = " ".join(text.split())
            if self.pattern and not self.pattern.fullmatch(text):
                return f"a match for {self.pattern.pattern}"
            if self.max_length and len(text) > self.max_length:
                return f"at most {self.max_length} characters, not {len(text)}"
        return ""

    def _on_step(self, text: str) -> bool:
        number = as_number(text)
        singles = (as_number(each.low) for each in self.values.members if not each.is_range)
        return number is None or number in singles or on_step(number, self.step_from, self.step)

    def _among(self, choices: Choices, text: str, view: View) -> bool | None:
        if folded(text) in choices.texts:
            return True
        if choices.plain and self.type != "boolean":
            return False
        filled = choices.filled(view)
        if filled is None:
            return None
        if any(text == each.low and not each.is_range for each in filled):
            return True
        verdicts = [self._is(text, choice) for choice in filled]
        if any(verdicts):
            return True
        # A value that cannot be compared with another of the label's is a fault of its form.
        return None if choices.refers and None in verdicts else False

    def _is(self, text: str, choice: Choice) -> bool | None:
        if not choice.is_range and folded(text) == folded(choice.low):
            return True
        readers: tuple[Callable[[str], float | None], ...] = (as_number, as_time)
        if self.type in ("time", "clock", "boolean"):
            readers = (TYPES[self.type][0],)
        for read in readers:
            value = read(text)
            low = read(choice.low) if choice.low else float("-inf")
            high = read(choice.high) if choice.high else float("inf")
            if value is None or low is None or high is None:
                continue
            if not (choice.is_range or choice.low):
                return False
            within = low - self.slack(low) <= value <= high + self.slack(high)
            return within and (not choice.by or on_step(value, low, choice.by))
        return None if choice.is_range or self.tolerance or self.type else False

    def slack(self, limit: float) -> float:
        if not self.relative_tolerance or abs(limit) == float("inf"):
            return self.tolerance
        return max(self.tolerance, abs(limit) * self.relative_tolerance)

    @property
    def steps(self) -> str:
        return f"steps of {self.step:g} from {self.step_from:g}"

    def expected(self, view: View | None = None) -> str:
        """The test in words; with a view, references give way to their values and sources."""
        if self.form:
            return self.form
        written = listed(self.values.members)
        values = listed(self.values.filled(view) or self.values.members) if view else written
        if self.tolerance and values:
            values += f" within {self.tolerance:g}"
        if view and self.values.refers:
            sources = dict.fromkeys(re.findall(r"\{([^{}]+)\}", written))
            values += f" (from {' and '.join(map(_source, sources))})"
        words = (
            values or (TYPES[self.type][1] if self.type else ""),
            f"anything but {listed(self.excluded.members)}" if self.excluded else "",
            f"a match for {self.pattern.pattern}" if self.pattern else "",
            f"at most {self.max_length} characters" if self.max_length else "",
            self.steps if self.step else "",
        )
        return ", ".join(filter(None, words)) or ("present" if self.present else "absent")


def _source(reference: str) -> str:
    family, _, name = reference.partition(".")
    if family in ("label", "block"):
        return name.rpartition("/")[2]
    return {
        "header": f"the header's {name}",
        "unit": f"the header's {name}",
        "part": f"the {name} part",
    }.get(family, "the " + {"file": "file's name", "stem": "file's name"}.get(family, reference))


def on_step(value: Any, origin: float, step: float) -> Any:
    """For a number or an array of them."""
    steps = (value - float(origin)) / step
    return abs((steps + 0.5) % 1 - 0.5) <= STEP_SLACK
