"""XPath's values and their conversions, and what an expression compiles to."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from enum import Enum, auto
from typing import Any, NamedTuple

from pdscheck.pds4.xpath.nodes import NODE_TYPES, Element, Frame, string_value

Run = Callable[[Any, Frame], Any]
"""Evaluate with a context item."""

NUMBER_TYPES = frozenset({int, float, Decimal})
XML_SPACE = " \t\r\n"
_DOUBLE = re.compile(r"[+-]?(([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?|INF)|NaN")


class Unsupported(Exception):
    """An expression cannot be evaluated for any label."""


class NotCompiled(Exception):
    """A sound form that has no closure, and so is left to elementpath."""


class DynamicError(Exception):
    """An expression cannot be evaluated on the values of this label."""


class Untyped(str):
    """The text of a node, which turns into a number where one is needed."""

    __slots__ = ()


class Shape(Enum):
    """What a closure returns: one bare value, or for the last two a sequence."""

    BOOLEAN = auto()
    STRING = auto()
    NUMBER = auto()
    NODES = auto()
    ITEMS = auto()


class Compiled(NamedTuple):
    run: Run
    shape: Shape
    constant: tuple[Any, ...] | None = None
    """Its items, if they are the same for every label."""
    flat: bool = False
    """None of its nodes lies inside another."""
    quick_test: Run | None = None
    foreign: bool = False
    """It may give types that only elementpath knows."""

    @property
    def is_sequence(self) -> bool:
        return self.shape is Shape.NODES or self.shape is Shape.ITEMS

    def items(self) -> Run:
        run = self.run
        return run if self.is_sequence else lambda item, frame: (run(item, frame),)

    def test(self) -> Run:
        """A closure whose result is truthy when the effective boolean value is true."""
        if self.quick_test is not None:
            return self.quick_test
        if self.shape in (Shape.BOOLEAN, Shape.STRING, Shape.NODES):
            return self.run
        items = self.items()
        return lambda item, frame: truth(items(item, frame))

    def atoms(self) -> Run:
        if self.constant is not None or not self.is_sequence:
            return self.items()
        run = self.run
        return lambda item, frame: [atom(each) for each in run(item, frame)]

    def string(self) -> Run:
        """As an argument that must be at most one string; none counts as the empty one."""
        if self.shape is Shape.STRING:
            return self.run
        items = self.items()

        def one_string(item: Any, frame: Frame) -> str:
            found = items(item, frame)
            if not found:
                return ""
            value = found[0] if len(found) == 1 else only(found)
            if type(value) is Element and not len(value):
                return value.text or ""
            if type(value) in NODE_TYPES:
                return string_value(value)
            if not isinstance(value, str):
                raise DynamicError(f"{as_text(value)} is not a string")
            return str(value)

        return one_string


def constant(*items: Any) -> Compiled:
    if len(items) != 1:
        return Compiled(lambda item, frame: items, Shape.ITEMS, items)
    [value] = items
    shape = {bool: Shape.BOOLEAN, str: Shape.STRING}.get(type(value), Shape.NUMBER)
    return Compiled(lambda item, frame: value, shape, items)


def only(items: Sequence[Any]) -> Any:
    """The one item, or None if there is none."""
    if len(items) > 1:
        raise DynamicError(f"there are {len(items)} values where one is expected")
    return items[0] if items else None


def atom(item: Any) -> Any:
    return Untyped(string_value(item)) if type(item) in NODE_TYPES else item


def truth(items: Sequence[Any]) -> bool:
    if not items:
        return False
    first = items[0]
    if type(first) in NODE_TYPES:
        return True
    if len(items) > 1:
        raise DynamicError(f"{len(items)} values are neither true nor false")
    return bool(first) and first == first


def as_double(value: Any) -> float:
    if not isinstance(value, str):
        return float(value)
    text = value.strip(XML_SPACE)
    if not _DOUBLE.fullmatch(text):
        raise DynamicError(f"'{text[:60]}' is not a number")
    return float(text)


def as_text(item: Any) -> str:
    """What `string()` gives."""
    if type(item) in NODE_TYPES:
        return string_value(item)
    if type(item) is bool:
        return "true" if item else "false"
    if type(item) is float:
        return _double_text(item)
    return f"{item.normalize():f}" if type(item) is Decimal else str(item)


def _double_text(value: float) -> str:
    if not math.isfinite(value):
        return "NaN" if math.isnan(value) else "INF" if value > 0 else "-INF"
    exact = Decimal(repr(value)).normalize()
    if value == 0 or 1e-6 <= abs(value) < 1e6:
        return f"{exact:f}"
    mantissa, _, exponent = f"{exact:E}".partition("E")
    return f"{mantissa}{'' if '.' in mantissa else '.0'}E{int(exponent)}"
