"""Turn ODL text into a tree, reporting each fault and carrying on.

One regular expression takes a whole sound statement. Whatever it refuses goes to `Tokens`.
"""

from __future__ import annotations

import re

from pdscheck.model import LimitExceeded
from pdscheck.model.errors import MAX_NESTING, MAX_STATEMENTS
from pdscheck.pds3.faults import Faults, shown
from pdscheck.pds3.nodes import Block, Root, Source, Statement
from pdscheck.pds3.tokens import CLOSERS, COMMENT, NUMBER, Tokens

_GAP = r"[ \t\r\n]*+"
_NAME = r"[A-Z][A-Z0-9_]{0,29}+"
_NAMESPACE = r"[A-Z][A-Z0-9_]{0,28}+:"
_SURELY_A_TIME = (
    r"[12][0-9]{3}-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1[0-9]|2[0-8])|(?!000)[0-2][0-9][0-9])"
    r"(?:T(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:\.[0-9]++)?Z?)?"
)
_BARE = rf"(?![Ee][Nn][Dd](?:\b|_))[A-Za-z][A-Za-z0-9_]*+|{_SURELY_A_TIME}|{NUMBER}"
_UNIT = r"[^<>\s][^<>\r\n]*+"
_MEMBER = rf"""{_GAP}(?:"[^"]*+"|'[^'\r\n]*+'|{_BARE})(?:[ ]*+<{_UNIT}>)?+{_GAP}"""
_SOUND = re.compile(
    rf"""{_GAP}(?:{COMMENT}{_GAP})*+
    (\^?(?:{_NAMESPACE})?+{_NAME})[ \t]*+={_GAP}
    (?:"([^"]*+)"|({_BARE})|([({{](?:{_MEMBER}(?:,(?!\s*+[)}}])|(?=[)}}])))++[)}}]))
    (?:[ ]*+<({_UNIT})>)?+
    [ \t]*+(?:{COMMENT}[ \t]*+)?+(?=[\r\n])(?!\s*+<)""",
    re.VERBOSE,
)
_SFDU = re.compile(r"\s*+((?:CCSD|NJPL)[0-9][!-<>-~]{7,}+)(?:[ \t]*+=[ \t]*+\w*SFDU\w*)?")
_END_OF_LINE = re.compile(r"[ \t;]*+(?:/\*[^\n]*?\*/[ \t]*+)?(?:\r\n|\n|\r)")
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_BYTE_ORDER_MARK = "\xef\xbb\xbf"

_OPENERS = {"OBJECT": "OBJECT", "GROUP": "GROUP", "BEGIN_OBJECT": "OBJECT", "BEGIN_GROUP": "GROUP"}
_STRUCTURAL = frozenset((*_OPENERS, *CLOSERS))
_NEVER_IN_THEMSELVES = ("COLUMN", "BIT_COLUMN", "FIELD")
_MOST_STRAY_LINES = 100


class Parser:
    """With `past_end`, END statements are passed over, as a data dictionary needs."""

    def __init__(self, source: Source, *, past_end: bool = False) -> None:
        self.root = Root(source)
        self.faults = Faults()
        self.tokens = Tokens(source, self.faults)
        self.end = len(source.text)
        """Where the label stops: after the line of END, or where data seem to start."""
        self._past_end = past_end
        self._open: list[Block] = [self.root]
        self._stray_lines = 0
        self._first_stray = 0

    def parse(self) -> Root:
        self._opening()
        self._sound_statements()
        while self._careful_statement():
            self._sound_statements()
        while len(self._open) > 1:
            self._abandon()
        return self.root

    def _opening(self) -> None:
        tokens = self.tokens
        if tokens.text.startswith(_BYTE_ORDER_MARK):
            tokens.position = len(_BYTE_ORDER_MARK)
        if sfdu := _SFDU.match(tokens.text, tokens.position):
            self.root.sfdu = sfdu[0].strip()
            tokens.position = sfdu.end()

    def _sound_statements(self) -> None:
        source, match_at = self.root.source, _SOUND.match
        text, position = source.text, self.tokens.position
        children, count = self._open[-1].children, self.root.statements
        while count <= MAX_STATEMENTS and (match := match_at(text, position)):
            name, quoted, bare, listed, unit = match.groups("")
            if name in _STRUCTURAL:
                if (
                    not (bare.isupper() and bare.isidentifier() and len(bare) <= 30)
                    or name == "END"
                ):
                    break
                self._structure(name, bare, match.start(1))
                children = self._open[-1].children
            else:
                if bare:
                    value, opener = bare, ""
                elif not listed:
                    value, opener = quoted.strip(), '"'
                elif listed[0] + listed[-1] in ("()", "{}"):
                    value, opener = listed, listed[0]
                else:
                    break
                children.append(
                    Statement(name, value, opener, unit.strip(), source, match.start(1))
                )
            count += 1
            position = match.end()
        if count > MAX_STATEMENTS:
            raise LimitExceeded(f"the label has more than {MAX_STATEMENTS:,} statements")
        if count > self.root.statements:
            self._stray_lines = 0
        self.root.statements, self.tokens.position = count, position

    def _careful_statement(self) -> bool:
        """Read one statement, or pass one faulty line. False once the label is over."""
        tokens = self.tokens
        tokens.keyword = None
        tokens.skip()
        start = tokens.position
        if not tokens.peek():
            return False
        written = tokens.word()
        name = written.upper()
        if name == "END" or (name.startswith("END") and not name[3].isascii()):
            return self._finish(written[:3], start)
        after_name = tokens.position
        tokens.skip(lines=name not in CLOSERS)
        assigned = tokens.peek() == "="
        if not (written and (assigned or name in CLOSERS)) or not name.isprintable():
            tokens.position = after_name
            return self._stray(written, start)
        tokens.keyword = name
        tokens.check_name(written, start)
        self.root.statements += 1
        self._stray_lines = 0
        if assigned:
            tokens.position += 1
            self._assignment(name, start)
        else:
            self._structure(name, "", start)
        self._after_statement()
        return True

    def _assignment(self, name: str, start: int) -> None:
        tokens = self.tokens
        after_equals = tokens.position
        tokens.skip()
        value_start = tokens.position
        value = None if tokens.at_statement() else tokens.value()
        if value is None:
            tokens.error("syntax.value", f"{shown(name)} has no value", start, "missing")
            tokens.position = after_equals
        text, opener, unit = value or ("", "", "")
        if name in _STRUCTURAL:
            if text and name in _OPENERS:
                tokens.check_name(text, value_start)
            self._structure(name, text.upper(), start)
        else:
            self._open[-1].children.append(
                Statement(name, text, opener, unit, tokens.source, start)
            )

    def _after_statement(self) -> None:
        tokens = self.tokens
        tokens.skip(lines=False)
        here = tokens.position
        if tokens.peek() == ";":
            tokens.slip("syntax.extension", "a statement ends in a semicolon", here, "semicolon")
            tokens.position += 1
            tokens.skip(lines=False)
        if tokens.peek() in "\r\n\f\v":
            return
        if tokens.at_statement():
            tokens.slip("syntax.extension", "two statements share a line", here, "shared_line")
        else:
            message = f"{shown(tokens.rest_of_line())} follows the end of the statement"
            tokens.error("syntax.statement", message, here, "extra")

    def _stray(self, written: str, start: int) -> bool:
        tokens = self.tokens
        tokens.position = start
        line = tokens.rest_of_line()
        self._stray_lines += 1
        if self._stray_lines == 1:
            self._first_stray = start
        if _BINARY.search(line) or self._stray_lines > _MOST_STRAY_LINES:
            if line.strip("\0 ") or tokens.text[start:].strip("\0 \r\n"):
                message = "what follows is not ODL, and was not read"
                tokens.error("syntax.statement", message, start, "data")
            self.end = self._first_stray
            return False
        if line.strip("\x1a ") and self._stray_lines <= _MOST_STRAY_LINES // 10:
            lacks = "a keyword" if line[0] == "=" else "an equals sign" if written else ""
            what = f"lacks {lacks}" if lacks else "is not a statement"
            variant = "keyword" if line[0] == "=" else "equals"
            tokens.error("syntax.statement", f"{shown(line)} {what}", start, variant)
        return True

    def _finish(self, written: str, start: int) -> bool:
        tokens = self.tokens
        tokens.check_name(written, start)
        tokens.position = start + len(written)
        tokens.take(_END_OF_LINE)
        self.root.ended = True
        if not self._past_end:
            self.end = tokens.position
        return self._past_end

    def _structure(self, keyword: str, name: str, start: int) -> None:
        kind = _OPENERS.get(keyword)
        if kind is None:
            self._close(keyword[len("END_") :], name, start)
            return
        if kind != keyword:
            self.tokens.slip("syntax.extension", f"{keyword} is PVL, not ODL", start, "begin")
        if name == self._open[-1].name and name in _NEVER_IN_THEMSELVES:
            self._abandon()
        if len(self._open) > MAX_NESTING:
            raise LimitExceeded(f"objects and groups are nested more than {MAX_NESTING} deep")
        block, parent = Block(name, kind, self.root.source, start), self._open[-1]
        parent.children.append(block)
        parent.blocks.append(block)
        self.root.depth = max(self.root.depth, len(self._open))
        self._open.append(block)

    def _close(self, kind: str, name: str, start: int) -> None:
        block = self._open[-1]
        if block.kind == kind and name in (block.name, ""):
            self._open.pop()
            return
        self.tokens.keyword = f"END_{kind}"
        closing = f"END_{kind} = {shown(name)}" if name else f"END_{kind}"
        if block is self.root:
            self.tokens.error("syntax.block", f"{closing} closes nothing", start, "unopened")
            return
        if any(each.kind == kind and each.name == name for each in self._open):
            while (self._open[-1].kind, self._open[-1].name) != (kind, name):
                self._abandon()
        else:
            message = f"{closing} closes {block.kind} = {shown(block.name)}"
            self.tokens.error("syntax.block", message, start, "mismatch")
        self._open.pop()

    def _abandon(self) -> None:
        block = self._open.pop()
        self.tokens.keyword = block.name
        message = f"{block.kind} = {shown(block.name)} has no END_{block.kind}"
        self.tokens.error("syntax.block", message, block.offset, "unclosed")
