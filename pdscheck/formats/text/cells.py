"""Find the narrowest type that all cells of a column have."""

from __future__ import annotations

import functools
import re
import unicodedata
from collections.abc import Sequence
from itertools import repeat

from pdscheck.model import Grammar
from pdscheck.model.draft import Refused

# A leading zero or a nineteenth digit marks an identifier, which a number would spoil.
_INTEGER = r"[+-]?(?:0|[1-9][0-9]{0,17})"
_EXPONENT = r"(?:[eE][+-]?[0-9]{1,3})"
_REAL = rf"[+-]?(?:[0-9]+\.[0-9]*|\.[0-9]+){_EXPONENT}?|{_INTEGER}{_EXPONENT}?|NaN|nan"
_YMD = r"[0-9]{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12][0-9]|3[01])"
_DOY = r"[0-9]{4}-(?:00[1-9]|0[1-9][0-9]|[12][0-9][0-9]|3[0-5][0-9]|36[0-6])"
_CLOCK = r"(?:[01][0-9]|2[0-3]):[0-5][0-9](?::(?:[0-5][0-9]|60)(?:\.[0-9]{1,6})?)?"
DECIMAL_COMMA = "decimal comma"
_FORMS: dict[str, str] = {
    Grammar.INTEGER: _INTEGER,
    Grammar.REAL: _REAL,
    DECIMAL_COMMA: rf"[+-]?[0-9]*,[0-9]+{_EXPONENT}?|{_INTEGER}",
    Grammar.BOOLEAN: "true|false",
    Grammar.DATE_YMD: _YMD,
    Grammar.DATE_DOY: _DOY,
    Grammar.DATE_TIME_YMD_UTC: f"{_YMD}T{_CLOCK}Z",
    Grammar.DATE_TIME_YMD: f"{_YMD}(?:T{_CLOCK}Z?)?",
    Grammar.DATE_TIME_DOY_UTC: f"{_DOY}T{_CLOCK}Z",
    Grammar.DATE_TIME_DOY: f"{_DOY}(?:T{_CLOCK}Z?)?",
    Grammar.TIME: f"{_CLOCK}Z?",
}
_VALUE = re.compile(r"[+-]?[.,]?\d[\d.,:TZeE+/ -]*")
_NEAR_VALUE = re.compile(r"[\d.,+ -]+(?:%|[dD][+-]?\d+)|\d\d?[ -][A-Za-z]{3}[ -]\d[\d :.]+")
_CLEAR_POINT = re.compile(r"^(?![+-]?[1-9][0-9]{0,2}\.[0-9]{3}$)[+-]?[0-9]*\.", re.MULTILINE)
_COMMA_NUMBER = re.compile(r"^[+-]?[0-9.]*[0-9],[0-9]+$", re.MULTILINE)
_CLEAR_COMMA = re.compile(r"^[+-]?(?:0?,[0-9]|[0-9]{4,},|[0-9]+,(?![0-9]{3}$))", re.MULTILINE)
_NOT_A_NUMBER = re.compile(r"^(?:NaN|nan)$", re.MULTILINE)
_CONTROL = re.compile(r"[\0-\x09\x0b-\x1f\x7f]")


@functools.cache
def _run_of(form: str) -> re.Pattern[str]:
    """Matches the leading cells that have this form or are empty."""
    return re.compile(rf"(?:(?:{_FORMS[form]})?\n)*+")


def is_value(cell: str) -> bool:
    """It looks like a number or a time, and so not like a column's name."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).replace("\u2212", "-").replace("\u2013", "-")
    return _VALUE.fullmatch(cell.strip()) is not None


def _is_meant_as_value(cell: str) -> bool:
    """Also `5%`, `1.0D+03` and `4 Mar 2007`, which above a column are names."""
    return is_value(cell) or _NEAR_VALUE.fullmatch(cell) is not None


class ColumnSurvey:
    def __init__(self, name: str, missing: Sequence[str] = ()) -> None:
        self.name = name
        self.forms = list(_FORMS)
        self.is_empty = True
        self.is_ascii = True
        self.has_blank_cells = False
        self.has_clear_commas = False
        self.has_points = False
        self.has_clear_points = False
        """Some point cannot mark thousands, as that of `12.000` can."""
        self.has_comma_numbers = False
        self.not_numbers: set[str] = set()
        self.breaker: tuple[int, str] | None = None
        """The line and the cell that made it text."""
        self.looks_like_values = False
        self._missing = frozenset(missing)

    def feed(self, cells: Sequence[str], numbers: Sequence[int]) -> None:
        """`numbers` are the lines that the cells are on."""
        stripped = list(map(str.strip, cells, repeat(" ")))
        self.has_blank_cells |= stripped.count("") != cells.count("")
        if self._missing and not self._missing.isdisjoint(stripped):
            stripped = ["" if cell in self._missing else cell for cell in stripped]
        text = "\n".join(stripped) + "\n"
        self.is_ascii &= text.isascii()
        if len(text) == len(cells):
            return
        if self.is_empty:
            sample = [cell for cell in stripped[:200] if cell]
            self.looks_like_values = 2 * sum(map(_is_meant_as_value, sample)) >= len(sample)
            self.is_empty = False
        if self.looks_like_values and not self.has_comma_numbers and "," in text:
            self.has_comma_numbers = _COMMA_NUMBER.search(text) is not None
        if self.forms:
            self._narrow(text, stripped, numbers)
        if not self.forms and (control := _CONTROL.search(text)):
            line = numbers[text.count("\n", 0, control.start())]
            raise Refused(f"line {line}: {self.name} holds the control character {control[0]!r}")

    def _narrow(self, text: str, cells: Sequence[str], numbers: Sequence[int]) -> None:
        if self.forms[0] == Grammar.INTEGER and _matched(Grammar.INTEGER, text) == len(text):
            self.forms = self.forms[:3]
            return
        reach = {form: _matched(form, text) for form in self.forms}
        self.forms = [form for form in self.forms if reach[form] == len(text)]
        if not self.forms:
            index = text.count("\n", 0, max(reach.values()))
            self.breaker = numbers[index], cells[index]
        elif self.forms[0] == DECIMAL_COMMA:
            self.has_clear_commas |= _CLEAR_COMMA.search(text) is not None
        elif self.forms[0] == Grammar.REAL:
            self.has_points |= "." in text
            self.has_clear_points = self.has_clear_points or bool(_CLEAR_POINT.search(text))
            self.not_numbers.update(_NOT_A_NUMBER.findall(text) if "a" in text else ())

    @property
    def form(self) -> str:
        """A grammar, or DECIMAL_COMMA."""
        if self.forms and not self.is_empty:
            return self.forms[0]
        return Grammar.STRING if self.is_ascii else Grammar.UTF8_STRING


def _matched(form: str, text: str) -> int:
    run = _run_of(form).match(text)
    return run.end() if run else 0
