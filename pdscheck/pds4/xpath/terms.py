"""A parsed expression."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

FUNCTIONS = "http://www.w3.org/2005/xpath-functions"

CURRENT = "pdscheck-current"
"""The variable that stands for XSLT's `current()`."""


class Term(NamedTuple):
    """An operator's symbol, or one of: literal, variable, sequence, step, root, call, other.

    A step's `value` is its axis and its test: a name as lxml matches it, `node()` or `text()`.
    """

    form: str
    operands: tuple[Term, ...] = ()
    value: Any = None

    def walk(self) -> Iterator[Term]:
        yield self
        for operand in self.operands:
            yield from operand.walk()
