"""Parse XPath 2 with elementpath, and reduce its tokens to a few plain terms."""

from __future__ import annotations

import functools
import re
from collections.abc import Iterator
from typing import Any

from pdscheck.pds4.xpath.plain import parse_plain
from pdscheck.pds4.xpath.terms import CURRENT, FUNCTIONS, Term
from pdscheck.pds4.xpath.values import Unsupported

Namespaces = tuple[tuple[str, str], ...]
"""Pairs of prefix and URI."""

_CODEPOINTS = FUNCTIONS + "/collation/codepoint"
_READ_FILES = frozenset({"doc", "doc-available", "collection"})
_CURRENT_CALL = re.compile(r"""('[^']*'|"[^"]*")|(?<![\w:.-])current\s*\(\s*\)""")
_LITERALS = frozenset({"(string)", "(integer)", "(decimal)", "(float)"})


@functools.lru_cache(64)
def _parser(namespaces: Namespaces) -> Any:
    from elementpath import XPath2Parser

    return XPath2Parser(dict(namespaces), default_collation=_CODEPOINTS)


def parse_token(source: str, namespaces: Namespaces) -> Any:
    """Raises Unsupported."""
    from elementpath import ElementPathError

    source = _CURRENT_CALL.sub(lambda match: match[1] or f"${CURRENT} ", source)
    code = re.sub(r"""'[^']*'|"[^"]*\"""", "''", source)
    # The parser evaluates what it can, so these are refused before it sees them.
    if called := _READ_FILES.intersection(re.findall(r"([\w-]+)\s*\(", code)):
        raise Unsupported(f"{min(called)}() would read another file")
    try:
        return _parser(namespaces).parse(source)
    except ElementPathError as error:
        raise Unsupported(error.message) from None
    except RecursionError:
        raise Unsupported("it is nested too deeply") from None


@functools.lru_cache(4096)
def parse(source: str, namespaces: Namespaces) -> Term:
    """Raises Unsupported."""
    return parse_plain(source, dict(namespaces)) or parse_fully(source, namespaces)


def parse_fully(source: str, namespaces: Namespaces) -> Term:
    """Raises Unsupported."""
    return _term(parse_token(source, namespaces), dict(namespaces))


def _term(token: Any, prefixes: dict[str, str]) -> Term:
    symbol, label = token.symbol, str(token.label)
    if symbol in _LITERALS:
        return Term("literal", value=token.value)
    if symbol == "$":
        return Term("variable", value=token[0].value)
    if symbol in ("(", ","):
        return Term("sequence", tuple(_term(each, prefixes) for each in _members(token)))
    if symbol == ":" and "function" in str(token[1].label):
        call = _term(token[1], prefixes)
        is_standard = prefixes.get(token[0].value, token[0].value) in ("fn", FUNCTIONS)
        return call if is_standard else call._replace(form="other")
    if step := _step(token, prefixes):
        return Term("step", value=step)
    operands = tuple(_term(each, prefixes) for each in token)
    if "function" in label:
        return Term("call", operands, symbol)
    if symbol in ("/", "//") and len(operands) < 2:
        return Term(symbol, (Term("root"), *operands)) if operands else Term("root")
    return Term(symbol, operands)


def _members(token: Any) -> Iterator[Any]:
    """The items of a list, which may be too long for recursion."""
    pending = list(token)[::-1]
    while pending:
        member = pending.pop()
        if member.symbol == ",":
            pending += list(member)[::-1]
        else:
            yield member


def _step(token: Any, prefixes: dict[str, str]) -> tuple[str, str] | None:
    if token.symbol == "..":
        return "parent", "node()"
    axis = "child"
    if token.symbol == "@" or str(token.label) == "axis":
        axis, token = "attribute" if token.symbol == "@" else token.symbol, token[0]
    test = _node_test(token, prefixes)
    return None if test is None else (axis, test)


def _node_test(token: Any, prefixes: dict[str, str]) -> str | None:
    if token.symbol == "(name)":
        return str(token.value)
    if token.symbol == "*" and not len(token):
        return "*"
    if token.symbol in ("node", "text") and str(token.label) == "kind test":
        return f"{token.symbol}()"
    if token.symbol == ":":
        prefix = token[0].value
        if prefix == "*" or prefix in prefixes:
            return f"{{{prefixes.get(prefix, '*')}}}{token[1].value}"
    return None
