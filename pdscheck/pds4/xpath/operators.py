"""Closures for comparisons and arithmetic."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

from pdscheck.pds4.xpath.nodes import NODE_TYPES, Element, Frame, string_value
from pdscheck.pds4.xpath.values import (
    NUMBER_TYPES,
    XML_SPACE,
    Compiled,
    DynamicError,
    Shape,
    Untyped,
    as_double,
    as_text,
    only,
)

Operation = Callable[[Any, Any], Any]

_ORDERINGS = (operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge)
GENERAL = dict(zip(("=", "!=", "<", "<=", ">", ">="), _ORDERINGS, strict=True))
VALUE = dict(zip(("eq", "ne", "lt", "le", "gt", "ge"), _ORDERINGS, strict=True))
ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul}
_BOOLEANS = {"true": True, "1": True, "false": False, "0": False}


def general_comparison(symbol: str, left: Compiled, right: Compiled) -> Compiled:
    """True if any pair of their items compares so."""
    holds = GENERAL[symbol]
    if left.shape is right.shape and not left.is_sequence:
        return value_comparison(holds, left, right)
    lefts, rights = left.atoms(), right.atoms()

    def any_pair(item: Any, frame: Frame) -> bool:
        firsts = lefts(item, frame)
        seconds = rights(item, frame) if firsts else ()
        return any(
            _compare(holds, _cast(first, second), _cast(second, first))
            for first in firsts
            for second in seconds
        )

    texts = right.constant or ()
    is_membership = symbol == "=" or (symbol == "!=" and len(texts) == 1)
    if not is_membership or {type(each) for each in texts} != {str}:
        return Compiled(any_pair, Shape.BOOLEAN)
    listed, items, wanted = frozenset(texts), left.items(), symbol == "="

    # Most of all published assertions have this form.
    def any_listed(item: Any, frame: Frame) -> bool:
        for each in items(item, frame):
            if type(each) is Element and not len(each):
                each = each.text or ""
            elif type(each) in NODE_TYPES:
                each = string_value(each)
            elif not isinstance(each, str):
                return any_pair(item, frame)
            if (each in listed) is wanted:
                return True
        return False

    return Compiled(any_listed, Shape.BOOLEAN)


def _cast(value: Any, other: Any) -> Any:
    """A node's text takes the type of what it is compared with."""
    if type(value) is not Untyped or isinstance(other, str):
        return value
    if type(other) is not bool:
        return as_double(value)
    if value.strip(XML_SPACE) not in _BOOLEANS:
        raise DynamicError(f"'{value[:60]}' is neither true nor false")
    return _BOOLEANS[value.strip(XML_SPACE)]


def _compare(holds: Operation, first: Any, second: Any) -> Any:
    if type(first) is type(second) or (isinstance(first, str) and isinstance(second, str)):
        return holds(first, second)
    if type(first) in NUMBER_TYPES and type(second) in NUMBER_TYPES:
        return _on_numbers(holds, first, second)
    raise DynamicError(
        f"'{as_text(first)[:60]}' and '{as_text(second)[:60]}' are of types that cannot be compared"
    )


def _on_numbers(operation: Operation, first: Any, second: Any) -> Any:
    if type(first) is float or type(second) is float:
        return operation(float(first), float(second))
    return operation(first, second)


def value_comparison(holds: Operation, left: Compiled, right: Compiled) -> Compiled:
    compared = _on_single_items(lambda first, second: _compare(holds, first, second), left, right)
    if compared.shape is Shape.NUMBER:
        return compared._replace(shape=Shape.BOOLEAN)
    run = compared.run
    return compared._replace(quick_test=lambda item, frame: True in run(item, frame))


def arithmetic(operation: Operation, left: Compiled, right: Compiled) -> Compiled:
    return _on_single_items(
        lambda first, second: _on_numbers(operation, _number(first), _number(second)), left, right
    )


def _number(value: Any) -> Any:
    if type(value) is Untyped:
        return as_double(value)
    if type(value) not in NUMBER_TYPES:
        raise DynamicError(f"'{as_text(value)[:60]}' is not a number")
    return value


def _on_single_items(operation: Operation, left: Compiled, right: Compiled) -> Compiled:
    """Nothing if either side is empty; its shape is NUMBER where neither can be."""
    if not left.is_sequence and not right.is_sequence:
        first, second = left.run, right.run
        return Compiled(
            lambda item, frame: operation(first(item, frame), second(item, frame)), Shape.NUMBER
        )
    lefts, rights = left.atoms(), right.atoms()

    def run(item: Any, frame: Frame) -> tuple[Any, ...]:
        firsts = lefts(item, frame)
        seconds = rights(item, frame) if firsts else ()
        return (operation(only(firsts), only(seconds)),) if seconds else ()

    return Compiled(run, Shape.ITEMS)
