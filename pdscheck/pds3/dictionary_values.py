"""Hold one keyword's values to its definition in the data dictionary."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from pdscheck.model import Location
from pdscheck.pds3 import dictionary_units as units
from pdscheck.pds3.dictionary import Dictionary, Element, folded
from pdscheck.pds3.faults import shown
from pdscheck.pds3.nodes import PLACEHOLDERS, Statement, to_integer
from pdscheck.pds3.times import looks_like_time, time_fault
from pdscheck.pds3.tokens import NUMBER

_NUMBER = re.compile(NUMBER)
_NUMERIC = {
    "INTEGER": "an integer",
    "ASCIIINTEGER": "an integer",
    "REAL": "a number",
    "DOUBLE": "a number",
    "DECIMAL": "a number",
    "EXPONENTIAL": "a number",
    "NONDECIMAL": "a based integer such as 2#0101#",
}
_FREE_TEXT = ("CHARACTER", "IDENTIFIER")
_TEXTUAL = (*_FREE_TEXT, "ALPHANUMERIC", "ALPHABET")
_LISTS = {"STATIC": "closed", "DYNAMIC": "open", "SUGGESTED": "open"}
_TIMES_BUILT_IN = ("START_TIME", "STOP_TIME", "PRODUCT_CREATION_TIME")
_LONGEST_LIST_SHOWN = 6
_FILL = 1e32
"""As a real number, N/A is written -1.E32 and UNK +1.E32."""


class Fault(NamedTuple):
    """A finding without its place, which can be remembered for the next label."""

    code: str
    message: str
    variant: str = ""
    found: str | None = None
    expected: str | None = None


def value_faults(statement: Statement, element: Element, dictionary: Dictionary) -> Iterator[Fault]:
    usual_unit, is_numeric = element.unit, element.type in _NUMERIC
    free_length = _free_length(element)
    for text, quote, unit in statement.members:
        if unit and unit != usual_unit:
            yield from _unit_faults(unit, element, dictionary)
        if (len(text) <= free_length if quote else not text) or text.upper() in PLACEHOLDERS:
            continue
        if is_numeric:
            fault = _number_fault(text, bool(quote), unit, element)
        elif element.type in _TEXTUAL:
            fault = _text_fault(text, bool(quote), element)
        elif element.type in ("TIME", "DATE"):
            fault = _time_fault(text, bool(quote), element)
        else:
            fault = None
        if fault:
            yield fault


def _free_length(element: Element) -> float:
    """Up to this length any quoted text will do."""
    if element.type not in _FREE_TEXT or element.shortest or element.value_type in _LISTS:
        return -1
    return math.inf if element.longest is None else element.longest


def _wrong_type(text: str, element: Element, wanted: str, variant: str = "") -> Fault:
    message = f"{element.name} is {shown(text)}; the dictionary wants {wanted}"
    return Fault("dictionary.type", message, variant, shown(text), wanted)


def _number_fault(text: str, quoted: bool, unit: str, element: Element) -> Fault | None:
    value: float | None = None
    if element.type == "NONDECIMAL":
        value = to_integer(text) if "#" in text else None
    elif element.type.endswith("INTEGER") or "#" in text:
        value = to_integer(text)
    elif _NUMBER.fullmatch(text):
        value = float(text)
    if value is None:
        return _wrong_type(text, element, _NUMERIC[element.type])
    if quoted:
        return _wrong_type(text, element, "it without quote marks", "quoted")
    if abs(value) == _FILL:
        return None
    if element.minimum is not None and value < element.minimum:
        limit = f"at least {element.minimum:.15g}"
    elif element.maximum is not None and value > element.maximum:
        limit = f"at most {element.maximum:.15g}"
    else:
        return _length_fault(text, element)
    has_unit = element.unit.upper() not in ("", "NONE", *PLACEHOLDERS)
    if unit and has_unit and not units.is_same(unit, element.unit):
        return None
    message = f"{element.name} is {shown(text)}; the dictionary wants {limit}"
    return Fault("dictionary.range", message, "", shown(text), limit)


def _time_fault(text: str, quoted: bool, element: Element) -> Fault | None:
    judged = element.name in _TIMES_BUILT_IN or (not quoted and looks_like_time(text))
    if judged or time_fault(text, Location()) is None:
        return None
    return _wrong_type(text, element, "a date or time")


def _text_fault(text: str, quoted: bool, element: Element) -> Fault | None:
    if element.type == "ALPHABET" and not text.isalpha():
        return _wrong_type(text, element, "letters only")
    if element.type == "ALPHANUMERIC":
        if not text.replace("_", "").isalnum():
            return _wrong_type(text, element, "letters and digits only")
    elif not quoted and _NUMBER.fullmatch(text):
        return _wrong_type(text, element, "text, in quote marks", "unquoted")
    if element.value_type in _LISTS and element.lists(folded(text)):
        is_free = text == text.upper() or element.value_type == "SUGGESTED"
        return None if is_free else _spelling_fault(text, element)
    return _length_fault(text, element) or _list_fault(text, element)


def _length_fault(text: str, element: Element) -> Fault | None:
    if element.shortest is None and (element.longest is None or len(text) <= element.longest):
        return None
    length = len(" ".join(text.split()))
    if element.longest is not None and length > element.longest:
        limit = f"at most {element.longest}"
    elif element.shortest is not None and length < element.shortest:
        limit = f"at least {element.shortest}"
    else:
        return None
    message = f"{element.name} has {length} characters; the dictionary wants {limit}"
    return Fault("dictionary.length", message, "", str(length), limit)


def _spelling_fault(text: str, element: Element, standard: str = "") -> Fault:
    standard = standard or folded(text)
    message = f"{element.name} is {shown(text)}; the dictionary spells it {standard}"
    return Fault("dictionary.value", message, "spelling", shown(text), standard)


def _list_fault(text: str, element: Element) -> Fault | None:
    variant = _LISTS.get(element.value_type)
    if variant is None or not element.values:
        return None
    value = folded(text)
    for spelling in (value.replace(" ", "_"), value.replace("_", " ")):
        if spelling in element.values:
            # A bare word cannot hold a space, so an underscore may stand for one.
            return None if " " not in value else _spelling_fault(text, element, spelling)
    few = len(element.values) <= _LONGEST_LIST_SHOWN
    expected = ", ".join(sorted(element.values)) if few else None
    message = f"{element.name} is {shown(text)}, which is not among its standard values"
    message += f" ({expected})" if few else ""
    message += "; that list can grow" if variant == "open" else ""
    return Fault("dictionary.value", message, variant, shown(text), expected)


def _unit_faults(unit: str, element: Element, dictionary: Dictionary) -> Iterator[Fault]:
    if units.is_same(unit, element.unit):
        return
    said = f"{element.name} is in <{unit[:60]}>"
    if dictionary.complete and not units.is_known(unit, dictionary.unit_words):
        yield Fault("dictionary.unit", f"{said}, which is not a known unit", "unknown", unit)
    elif not units.suits(unit, element.unit):
        message = f"{said}, which does not measure what its usual <{element.unit}> does"
        yield Fault("dictionary.unit", message, "unsuitable", unit, element.unit)
