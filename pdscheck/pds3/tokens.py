"""Read one statement token by token, and explain what is wrong with it.

The parser comes here only for what its one regular expression does not accept.
"""

from __future__ import annotations

import re

from pdscheck.model import Finding, LimitExceeded
from pdscheck.model.errors import MAX_NESTING, MAX_STATEMENTS
from pdscheck.pds3.faults import Faults, shown
from pdscheck.pds3.nodes import Source, to_integer
from pdscheck.pds3.times import looks_like_time, time_fault

NUMBER = r"[+-]?+(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[Ee][+-]?+[0-9]++)?+"
COMMENT = r"/\*[^\n*]*+(?:\*(?!/)[^\n*]*+)*+\*/"
CLOSERS = ("END", "END_OBJECT", "END_GROUP")
_LONGEST_NAME = 30

_KEY = r"\^?[A-Za-z][\w:]{0,200}+"
_OPENING = rf"(?:{_KEY}[ \t]*+=|(?i:END(?:_OBJECT|_GROUP)?)[ \t;]*+(?:[\r\n]|\Z))"
_STATEMENT = re.compile(_OPENING)
_STATEMENT_LINE = re.compile(rf"\n[ \t]*+{_OPENING}")
_ENDS_IN_ASSIGNMENT = re.compile(rf"\n[ \t]*+{_KEY}[ \t]*+=[\s({{]*+\Z")
_SPACE = re.compile(rf"[ \t\r\n\f\v]*+(?:{COMMENT}[ \t\r\n\f\v]*+)*+")
_SPACE_IN_LINE = re.compile(rf"[ \t]*+(?:{COMMENT}[ \t]*+)*+")
_BLANKS = re.compile(r"[ \t]*+")
_LINE = re.compile(r"[^\r\n]*+")
_WORD = re.compile(r"""(?:[^\x00-\x20=,(){}<>"';/]++|/(?!\*))++""")
_UNIT = re.compile(r"\s*+<([^<>\r\n]*+)(>?)")
_SYMBOL = re.compile(r"'([^'\r\n]*+)('?)")
_WRAPPED_SYMBOL = re.compile(r"'([^']{1,2000}+)'(?=\s|[,)}])")
_NAME = re.compile(r"\^?(?:[A-Z][A-Z0-9_]*:)?[A-Z][A-Z0-9_]*")
_PLAIN = re.compile(rf"[A-Za-z][A-Za-z0-9_]*+|N/A|{NUMBER}")
_ZONE = re.compile(r"[T:][0-9.]+[+-]")
_LIKE_BASED = re.compile(r"[+-]?[0-9]*+#.*")
_AFTER_STRING = re.compile(r"[ \t]*+(?:[\r\n,)};<]|/\*|\Z)")

Value = tuple[str, str, str]
"""Text, opening quote or bracket, and unit."""


class Tokens:
    def __init__(self, source: Source, faults: Faults) -> None:
        self.source = source
        self.text = source.text
        self.faults = faults
        self.position = 0
        self.keyword: str | None = None
        self.ran_out = False
        """Something was still open where the text ends."""
        self._comment_end = 0
        """The next `*/`, or -1; kept so that many unclosed comments do not each search for it."""
        self._members = 0

    def error(self, code: str, message: str, offset: int, variant: str = "") -> None:
        at = self.source.locate(offset, self.keyword)
        self.faults.add(Finding(message, at, code, variant=variant))

    def slip(self, code: str, message: str, offset: int, variant: str = "") -> None:
        if not self.faults.tally(code, variant, self.source.path):
            at = self.source.locate(offset, self.keyword)
            self.faults.group(Finding(message, at, code, variant=variant))

    def take(self, pattern: re.Pattern[str]) -> str:
        match = pattern.match(self.text, self.position)
        if match is None:
            return ""
        self.position = match.end()
        return match[0]

    def peek(self) -> str:
        return self.text[self.position : self.position + 1]

    def word(self) -> str:
        return self.take(_WORD)

    def rest_of_line(self) -> str:
        return self.take(_LINE)

    def at_statement(self) -> bool:
        return _STATEMENT.match(self.text, self.position) is not None

    def skip(self, *, lines: bool = True) -> None:
        """Pass white space and comments."""
        space = _SPACE if lines else _SPACE_IN_LINE
        self.take(space)
        while self.text.startswith("/*", self.position):
            self._faulty_comment()
            self.take(space)

    def _faulty_comment(self) -> None:
        start = self.position
        if 0 <= self._comment_end < start + 2:
            self._comment_end = self.text.find("*/", start + 2)
        end = self._comment_end
        self.rest_of_line()
        if end >= 0 and self.text.find("/*", self.position, end) < 0:
            self.slip("syntax.comment", "a comment runs over several lines", start, "multiline")
            self.position = end + 2
        else:
            self.slip("syntax.comment", "a comment is not closed by */", start, "unclosed")

    def check_name(self, written: str, offset: int) -> None:
        name = written.upper()
        if not _NAME.fullmatch(name):
            self.error("syntax.name", f"{shown(written)} is not a legal name", offset)
            return
        if name != written:
            self.slip("syntax.name_case", f"{shown(written)} is not in capitals", offset)
        longest = max(map(len, name.lstrip("^").replace(":", ": ").split()))
        if longest > _LONGEST_NAME:
            message = f"{shown(written)} has a name of {longest} characters; the limit is 30"
            self.slip("syntax.name_length", message, offset)

    def value(self, depth: int = 0) -> Value | None:
        """The value that starts here, if one does."""
        start, opener = self.position, self.peek()
        if opener in ("(", "{"):
            text = self._list(depth)
        elif opener == '"':
            text = self._string()
        elif opener == "'":
            text = self._symbol()
        else:
            text, opener = self.word(), ""
            if not text:
                return None
            self._check_bare(text, start)
        return text.strip(), opener, self._unit()

    def _unit(self) -> str:
        match = _UNIT.match(self.text, self.position)
        if match is None:
            return ""
        self.position = match.end()
        if not match[2]:
            self.error("syntax.value", "a unit is not closed by >", match.start(1) - 1, "unit")
        elif not match[1].strip():
            self.error("syntax.value", "a unit is empty", match.start(1) - 1, "unit")
        return match[1].strip()

    def _string(self) -> str:
        start = self.position + 1
        end = self.text.find('"', start)
        if end < 0:
            self.ran_out = True
            end = len(self.text)
        elif _AFTER_STRING.match(self.text, end + 1):
            self.position = end + 1
            return self.text[start:end]
        elif not _ENDS_IN_ASSIGNMENT.search(self.text, start, end):
            return self._string_with_more(start, end)
        self.error("syntax.quote", "a quoted text is never closed", start - 1, "unclosed")
        following = _STATEMENT_LINE.search(self.text, start, end)
        self.position = following.start() if following else end
        return self.text[start : self.position]

    def _string_with_more(self, start: int, end: int) -> str:
        """A string with more on its line: other values, or the rest of a text with inner quotes."""
        self.position = end + 1
        self.take(_BLANKS)
        if not (self.at_statement() or self.peek() == '"'):
            inner = end
            for _ in range(100):
                inner = self.text.find('"', inner + 1)
                if inner < 0 or _ENDS_IN_ASSIGNMENT.search(self.text, end, inner):
                    break
                closes = (
                    not self.text[inner - 1].isspace() or self.text[inner + 1 : inner + 2] in "\r\n"
                )
                if closes and _BLANKS.fullmatch(_line_from(self.text, inner + 1).split("/*")[0]):
                    self.error("syntax.quote", "a quoted text holds a quote mark", end, "inner")
                    self.position = inner + 1
                    return self.text[start:inner]
        return self.text[start:end]

    def _symbol(self) -> str:
        start = self.position
        written = self.take(_SYMBOL)
        if len(written) > 1 and written.endswith("'"):
            return written[1:-1]
        wrapped = _WRAPPED_SYMBOL.match(self.text, start)
        if wrapped and not _STATEMENT_LINE.search(wrapped[1]):
            self.slip("syntax.extension", "a symbol runs over several lines", start, "symbol")
            self.position = wrapped.end()
            return wrapped[1]
        self.error("syntax.quote", "a symbol is not closed by ' on its line", start, "symbol")
        return written[1:]

    def _list(self, depth: int) -> str:
        if depth >= MAX_NESTING:
            raise LimitExceeded(f"{self.keyword} nests its lists more than {MAX_NESTING} deep")
        start, closer = self.position, ")" if self.peek() == "(" else "}"
        if depth == 2:
            self.error("syntax.list", "lists are nested more than two deep", start, "depth")
        self.position += 1
        previous = ""
        while True:
            end = self.position
            self.skip()
            here, char = self.position, self.peek()
            if char in (")", "}"):
                self._close_list(closer, previous)
                return self.text[start : self.position]
            if char == ",":
                if previous != "value":
                    self.error("syntax.list", "a list lacks a value before a comma", here, "comma")
                self.position += 1
                previous = "comma"
            elif self.at_statement() or self.value(depth + 1) is None:
                self.ran_out |= not char
                self.error("syntax.list", f"a list is not closed by {closer}", start, "unclosed")
                self.position = end
                return self.text[start:end]
            else:
                if previous == "value":
                    self.error("syntax.list", "a list lacks a comma between values", here, "comma")
                previous = "value"
            self._members += 1
            if self._members > MAX_STATEMENTS:
                raise LimitExceeded(f"{self.keyword} has more than {MAX_STATEMENTS:,} members")

    def _close_list(self, closer: str, previous: str) -> None:
        here = self.position
        if self.peek() != closer:
            self.error("syntax.list", f"a list ends in {self.peek()}, not {closer}", here, "closer")
        elif previous == "comma":
            self.error("syntax.list", "a list ends in a comma", here, "comma")
        elif not previous and closer == ")":
            self.slip("syntax.extension", "a sequence is empty", here, "empty_sequence")
        self.position += 1

    def _check_bare(self, text: str, start: int) -> None:
        if _PLAIN.fullmatch(text):
            return
        if _LIKE_BASED.fullmatch(text):
            if to_integer(text) is None:
                message = f"{shown(text)} is not a based integer such as 16#FF#"
                self.error("syntax.value", message, start, "based")
            elif "-" in text or "+" in text or text.split("#")[0] not in ("2", "8", "16"):
                message = f"{shown(text)} should have no sign, and a base of 2, 8 or 16"
                self.slip("syntax.extension", message, start, "based")
        elif not looks_like_time(text):
            self.slip("syntax.unquoted", f"{shown(text)} needs quote marks", start)
        elif fault := time_fault(text, self.source.locate(start, self.keyword)):
            (self.faults.add if fault.variant in ("form", "value") else self.faults.group)(fault)
        elif _ZONE.search(text):
            self.slip("syntax.extension", f"{shown(text)} is not in UTC", start, "zone")


def _line_from(text: str, start: int) -> str:
    match = _LINE.match(text, start, start + 200)
    return match[0] if match else ""
