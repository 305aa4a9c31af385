"""Tell from an expression alone which elements' text its result may depend on.

Names, attributes and the shape of the tree do not count. The answer errs towards more: for
whatever is not known here, it is ANY.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from pdscheck.pds4.xpath import functions, operators
from pdscheck.pds4.xpath.compiler import is_downward
from pdscheck.pds4.xpath.terms import Term

Tags = frozenset[str]

NOTHING: Tags = frozenset()
ANY: Tags = frozenset({"*"})
FOCUS: Tags = frozenset({"."})
"""The node that the rule fired on."""

_BLIND_TO_TEXT = frozenset(
    {"not", "true", "false", "boolean", "exists", "empty", "count", "name", "local-name"}
)
_OPERATORS = frozenset({*operators.GENERAL, *operators.VALUE, *operators.ARITHMETIC})
_UPWARD_AXES = frozenset({"self", "parent", "ancestor", "ancestor-or-self"})


class Reach(NamedTuple):
    gives: Tags = NOTHING
    """The nodes that may be in the result, whose text is read only if it is used as a value."""
    reads: Tags = NOTHING


Lookup = Callable[[str], Reach]


def reach(term: Term, context: Tags, lookup: Lookup) -> Reach:
    form = term.form
    if form in ("literal", ".", "root"):
        return Reach({".": context, "root": ANY}.get(form, NOTHING))
    if form == "variable":
        return lookup(term.value)
    if form == "step":
        axis, test = term.value
        return _step(axis, test)
    if form in ("/", "//", "["):
        return _path(term, context, lookup)
    if form in ("some", "every", "for"):
        return _binding(term, context, lookup)
    parts = [reach(each, context, lookup) for each in term.operands]
    gives = NOTHING.union(*(each.gives for each in parts))
    reads = NOTHING.union(*(each.reads for each in parts))
    if form in ("sequence", "|", "union"):
        return Reach(gives, reads)
    if form == "if":
        return Reach(parts[1].gives | parts[2].gives, reads)
    if form in ("and", "or") or (form == "call" and term.value in _BLIND_TO_TEXT):
        return Reach(NOTHING, reads)
    if form in _OPERATORS or (form == "call" and functions.has_closure(term.value, len(parts))):
        return Reach(gives, reads | (gives if parts else context))
    return Reach(ANY, ANY)


def _step(axis: str, test: str) -> Reach:
    if not test.endswith(")"):
        return Reach(NOTHING if axis == "attribute" else ANY if "*" in test else frozenset({test}))
    # Whether an element has a text node at all depends on its text.
    return Reach(ANY, NOTHING if axis in _UPWARD_AXES else ANY)


def _path(term: Term, context: Tags, lookup: Lookup) -> Reach:
    start, rest = term.operands
    left = reach(start, context, lookup)
    if term.form == "//" and not is_downward(rest):
        return Reach(ANY, ANY)
    right = reach(rest, ANY if term.form == "//" else left.gives, lookup)
    return Reach((left if term.form == "[" else right).gives, left.reads | right.reads)


def _binding(term: Term, context: Tags, lookup: Lookup) -> Reach:
    variable, domain, *rest = term.operands
    source = reach(domain, context, lookup)
    body = reach(
        rest[0] if len(rest) == 1 else Term(term.form, tuple(rest)),
        context,
        lambda name: source if name == variable.value else lookup(name),
    )
    return Reach(body.gives if term.form == "for" else NOTHING, source.reads | body.reads)
