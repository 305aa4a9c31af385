"""Closures for the XPath functions that the published dictionaries use."""

from __future__ import annotations

import functools
import math
import re
from collections.abc import Callable, Sequence
from typing import Any

from pdscheck.pds4.xpath.nodes import NODE_TYPES, Frame, written_name
from pdscheck.pds4.xpath.values import (
    Compiled,
    DynamicError,
    NotCompiled,
    Run,
    Shape,
    as_double,
    as_text,
    constant,
    only,
)

_SPACES = re.compile(r"[ \t\r\n]+")


def collapsed(text: str) -> str:
    return _SPACES.sub(" ", text).strip(" ")


@functools.lru_cache(256)
def _translation(sources: str, targets: str) -> dict[int, str | None]:
    return {
        ord(source): targets[place : place + 1] or None
        for place, source in reversed(list(enumerate(sources)))
    }


@functools.lru_cache(256)
def _regex(pattern: str) -> re.Pattern[str]:
    if re.fullmatch(r"[\w:,;/ ]+", pattern):
        return re.compile(pattern)
    from elementpath.regex import RegexError, translate_pattern

    try:
        return re.compile(translate_pattern(pattern))
    except (RegexError, re.error) as error:
        raise DynamicError(f"'{pattern}' is no regular expression: {error}") from None


def _tokenize(text: str, pattern: str) -> list[str]:
    separator = _regex(pattern)
    if separator.match(""):
        raise DynamicError(f"the separator '{pattern}' matches an empty string")
    return separator.split(text)[:: separator.groups + 1] if text else []


def _part(whole: Any, start: Sequence[Any], length: Sequence[Any] = (math.inf,)) -> Any:
    """A substring or subsequence: places count from 1, and halves round up."""
    first = _rounded(start)
    end = first + _rounded(length)
    if math.isnan(end):
        return whole[:0]
    begin, stop = (int(min(max(place - 1, 0), len(whole))) for place in (first, end))
    return whole[begin:stop]


def _rounded(atoms: Sequence[Any]) -> float:
    value = only(atoms)
    if value is None or type(value) in (str, bool):
        raise DynamicError("a position is not a number")
    number = as_double(value)
    return math.floor(number + 0.5) if math.isfinite(number) else number


def _number(atoms: Sequence[Any]) -> float:
    value = only(atoms)
    try:
        return math.nan if value is None else as_double(value)
    except DynamicError:
        return math.nan


def _name(items: Sequence[Any]) -> str:
    node = only(items)
    if node is not None and type(node) not in NODE_TYPES:
        raise DynamicError("only a node has a name")
    return written_name(node)


def _distinct(atoms: Sequence[Any]) -> list[Any]:
    firsts: dict[Any, Any] = {}
    for each in atoms:
        firsts.setdefault((type(each) is bool, each if each == each else None), each)
    return list(firsts.values())


_ITEMS, _ATOMS, _STRING, _TEST = Compiled.items, Compiled.atoms, Compiled.string, Compiled.test
_Signature = tuple[Callable[..., Any], Shape, tuple[Callable[[Compiled], Run], ...]]

# By name and count of arguments: the function, the shape of its result, and what it takes.
_FUNCTIONS: dict[tuple[str, int], _Signature] = {
    (name, len(takes)): (function, shape, tuple(takes))
    for name, function, shape, *takes in (
        ("boolean", bool, Shape.BOOLEAN, _TEST),
        ("exists", bool, Shape.BOOLEAN, _ITEMS),
        ("empty", lambda items: not items, Shape.BOOLEAN, _ITEMS),
        ("count", len, Shape.NUMBER, _ITEMS),
        ("data", list, Shape.ITEMS, _ATOMS),
        ("distinct-values", _distinct, Shape.ITEMS, _ATOMS),
        ("subsequence", _part, Shape.ITEMS, _ITEMS, _ATOMS),
        ("subsequence", _part, Shape.ITEMS, _ITEMS, _ATOMS, _ATOMS),
        ("number", _number, Shape.NUMBER, _ATOMS),
        ("name", _name, Shape.STRING, _ITEMS),
        ("local-name", lambda items: _name(items).rpartition(":")[2], Shape.STRING, _ITEMS),
        ("string", lambda items: as_text(only(items)) if items else "", Shape.STRING, _ITEMS),
        ("string-length", len, Shape.NUMBER, _STRING),
        ("lower-case", str.lower, Shape.STRING, _STRING),
        ("upper-case", str.upper, Shape.STRING, _STRING),
        ("normalize-space", collapsed, Shape.STRING, _STRING),
        ("contains", str.__contains__, Shape.BOOLEAN, _STRING, _STRING),
        ("starts-with", str.startswith, Shape.BOOLEAN, _STRING, _STRING),
        ("ends-with", str.endswith, Shape.BOOLEAN, _STRING, _STRING),
        ("substring", _part, Shape.STRING, _STRING, _ATOMS),
        ("substring", _part, Shape.STRING, _STRING, _ATOMS, _ATOMS),
        ("tokenize", _tokenize, Shape.ITEMS, _STRING, _STRING),
        (
            "matches",
            lambda text, pattern: _regex(pattern).search(text) is not None,
            *(Shape.BOOLEAN, _STRING, _STRING),
        ),
        (
            "translate",
            lambda text, sources, targets: text.translate(_translation(sources, targets)),
            *(Shape.STRING, _STRING, _STRING, _STRING),
        ),
        (
            "string-join",
            lambda atoms, separator: separator.join(map(as_text, atoms)),
            *(Shape.STRING, _ATOMS, _STRING),
        ),
    )
}
_OF_CONTEXT = ("name", "local-name", "number", "string", "string-length", "normalize-space")


def has_closure(name: str, arguments: int) -> bool:
    if not arguments:
        return name in ("true", "false", *_OF_CONTEXT)
    return (name, arguments) in _FUNCTIONS or (name, arguments) == ("not", 1)


def call(name: str, arguments: Sequence[Compiled], context_item: Compiled) -> Compiled:
    if name in ("true", "false"):
        return constant(name == "true")
    if name == "not":
        test = arguments[0].test()
        return Compiled(lambda item, frame: not test(item, frame), Shape.BOOLEAN)
    arguments = arguments or [context_item]
    if (name, len(arguments)) not in _FUNCTIONS:
        raise NotCompiled
    function, shape, takes = _FUNCTIONS[name, len(arguments)]
    runs = [take(argument) for take, argument in zip(takes, arguments, strict=True)]
    return Compiled(_applied(function, runs), shape)


def _applied(function: Callable[..., Any], runs: Sequence[Run]) -> Run:
    first, second, third = (*runs, *runs, *runs)[:3]

    def of_one(item: Any, frame: Frame) -> Any:
        return function(first(item, frame))

    def of_two(item: Any, frame: Frame) -> Any:
        return function(first(item, frame), second(item, frame))

    def of_three(item: Any, frame: Frame) -> Any:
        return function(first(item, frame), second(item, frame), third(item, frame))

    return (of_one, of_two, of_three)[len(runs) - 1]
