"""Write ODL: values that stay values, and lines that end in CR LF within 80 bytes."""

from __future__ import annotations

import math
import re
import textwrap
from collections.abc import Iterator
from typing import Any

from pdscheck.generate.names import to_ascii
from pdscheck.model.draft import Refused

WIDTH = 78
_EQUALS_AT = 30
_DECIMAL = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[Ee][+-]?\d+)?"
_NUMBER = re.compile(rf"{_DECIMAL}|(?:2|8|16)#[+-]?[0-9A-Fa-f]+#", re.ASCII)
_BARE = re.compile(
    r"\d{4}-(?:\d\d-\d\d|\d{3})(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?Z?)?"
    rf"|{_DECIMAL} <[\w*/^(). -]+>",
    re.ASCII,
)
_STATEMENT = re.compile(r'\s*((?:/\*[^\n]*?\*/|"[^"]*"|\([^()"]*\)|[^\n])+)')
_ASSIGNMENT = re.compile(r"([\w:^]+) *=\s*(.*)", re.DOTALL)
# A hyphen at the end of a line would join it to the next, so no line is broken after one.
_AFTER_HYPHEN = re.compile(r"-\s+")
_UNBROKEN = re.compile(r"^\^|(?:_ID|FILE_NAME)$")
_GLUE = "\0"


def inner_text(text: str) -> str:
    """Text that can stand between double quotes."""
    return to_ascii(text).replace('"', "'")


def quoted(text: Any) -> str:
    return f'"{inner_text(str(text))}"'


def number(text: Any) -> str:
    """A constant as its source wrote it: bare if it is a number, else quoted."""
    written = re.sub(r"^0[xX]([0-9A-Fa-f]+)$", r"16#\1#", str(text))
    return written.upper() if _NUMBER.fullmatch(written) else quoted(written)


def value(given: Any) -> str:
    """Numbers, times and quantities are bare, other text is quoted; a list of texts is a set."""
    if isinstance(given, bool):
        return "TRUE" if given else "FALSE"
    if isinstance(given, float) and math.isfinite(given):
        return re.sub(r"^(-?\d+)E", r"\1.0E", repr(given).upper())
    if isinstance(given, int):
        return str(given)
    if isinstance(given, list | tuple):
        members = list(map(value, given))
        is_set = len(set(members)) == len(members) and all(each[0] == '"' for each in members)
        return ("{%s}" if is_set and isinstance(given, list) else "(%s)") % ", ".join(members)
    return given if isinstance(given, str) and _BARE.fullmatch(given) else quoted(given)


def tidy(text: str) -> bytes:
    """Indent, align and wrap what a template wrote, one statement to a line."""
    lines: list[str] = []
    depth = 0
    for match in _STATEMENT.finditer(to_ascii(text).expandtabs()):
        statement = match[1].strip()
        assignment = _ASSIGNMENT.fullmatch(statement)
        keyword = assignment[1].upper() if assignment else statement.upper()
        if keyword in ("END_OBJECT", "END_GROUP"):
            depth = max(depth - 1, 0)
        indent = "  " * min(depth, 10)
        if keyword in ("OBJECT", "GROUP"):
            lines += [""] * (depth < 2)
            depth += 1
        if assignment:
            lines += _assigned(indent, assignment[1], assignment[2])
        elif statement:
            lines.append(indent + statement)
    if long := next((line for line in lines if len(line) > WIDTH), None):
        raise Refused(f"a line of the label cannot be kept within 80 bytes: {long.strip():.60}...")
    return "".join(f"{line}\r\n" for line in lines).encode("ascii")


def _assigned(indent: str, keyword: str, text: str) -> Iterator[str]:
    head = f"{indent + keyword:<{_EQUALS_AT}} ="
    if "\n" not in text and len(head) + len(text) < WIDTH:
        yield f"{head} {text}"
        return
    yield head
    longest = max(map(len, text.split()), default=0)
    margin = (indent + "  ")[: max(WIDTH - longest, 0)]
    for line in _AFTER_HYPHEN.sub("-" + _GLUE, text).split("\n"):
        wrapped = textwrap.wrap(
            line,
            WIDTH - len(margin),
            break_on_hyphens=False,
            break_long_words=text[:1] == '"' and not _UNBROKEN.search(keyword),
        )
        yield from (margin + each.replace(_GLUE, " ") for each in wrapped or [""])
