"""Parse the everyday forms of XPath 2 into the terms that elementpath's tokens are reduced to.

Importing elementpath takes longer than checking fifty labels. It still gets every expression
that is not parsed here, and so is the one that explains a faulty one.
"""

from __future__ import annotations

import re
from decimal import Decimal

from pdscheck.pds4.xpath import functions
from pdscheck.pds4.xpath.operators import ARITHMETIC
from pdscheck.pds4.xpath.terms import CURRENT, FUNCTIONS, Term

_NAME = r"[A-Za-z_][A-Za-z0-9_.-]*+"
_TOKEN = re.compile(
    rf"""[ \t\r\n]*+ ( '(?:[^']|'')*+' | "(?:[^"]|"")*+" | [0-9]{{1,18}}+(?:\.[0-9]++)?+(?![\w.])
    | \${_NAME} | (?:{_NAME}::|@)? (?:\*|{_NAME}(?::{_NAME})?+) (?![:*\w])
    | // | \.\.(?![\w.]) | \.(?![\w.]) | != | <= | >= | [-+=<>|/,()\[\]] | (?=[^ \t\r\n]) )""",
    re.VERBOSE,
)
_COMPARISONS = ("=", "!=", "<", "<=", ">", ">=", "eq", "ne", "lt", "le", "gt", "ge")
_LEVELS = (("or",), ("and",), _COMPARISONS, ("+", "-"), ("*", "div", "mod"), ("|",))
_LEVEL_OF = {symbol: level for level, symbols in enumerate(_LEVELS) for symbol in symbols}
_AXES = (
    *("child", "descendant", "self", "parent", "ancestor", "ancestor-or-self"),
    *("following-sibling", "preceding-sibling"),
)
_END = " "


class _NotPlain(Exception):
    pass


def parse_plain(source: str, prefixes: dict[str, str]) -> Term | None:
    tokens = _TOKEN.findall(source)
    if not all(tokens):
        return None
    parser = _Parser(tokens, prefixes)
    try:
        term = parser.single()
        parser.expect(_END)
    except (_NotPlain, RecursionError):
        return None
    return term


class _Parser:
    def __init__(self, tokens: list[str], prefixes: dict[str, str]) -> None:
        self._tokens = [_END, _END, *reversed(tokens)]
        self._prefixes = prefixes

    def _accept(self, *symbols: str) -> str:
        return self._tokens.pop() if self._tokens[-1] in symbols else ""

    def expect(self, symbol: str) -> None:
        if not self._accept(symbol):
            raise _NotPlain

    def single(self) -> Term:
        if self._accept("if"):
            self.expect("(")
            condition = self.single()
            for symbol in (")", "then"):
                self.expect(symbol)
            when_true = self.single()
            self.expect("else")
            return Term("if", (condition, when_true, self.single()))
        if quantifier := self._accept("some", "every"):
            variable = self._primary()
            if variable.form != "variable" or variable.value == CURRENT:
                raise _NotPlain
            self.expect("in")
            domain = self.single()
            self.expect("satisfies")
            return Term(quantifier, (variable, domain, self.single()))
        return self._operation(0)

    def _operation(self, least: int) -> Term:
        left = self._path()
        while (level := _LEVEL_OF.get(self._tokens[-1], -1)) >= least:
            symbol = self._tokens.pop()
            if symbol in _COMPARISONS and left.form in _COMPARISONS:
                raise _NotPlain
            left = Term(symbol, (left, self._operation(level + 1)))
            kinds = [type(each.value) for each in left.operands if each.form == "literal"]
            if len(kinds) == 2 or (str in kinds and symbol in ARITHMETIC):
                raise _NotPlain  # It may hold a static error.
        return left

    def _path(self) -> Term:
        term = Term("root") if self._tokens[-1] in ("/", "//") else self._filtered()
        while symbol := self._accept("/", "//"):
            if term.form == "literal" or not _starts_a_step(self._tokens[-1]):
                raise _NotPlain
            term = Term(symbol, (term, self._filtered()))
        return term

    def _filtered(self) -> Term:
        term = self._primary()
        while self._accept("["):
            term = Term("[", (term, self.single()))
            self.expect("]")
        return term

    def _primary(self) -> Term:
        token = self._tokens.pop()
        first = token[0]
        if first in "'\"":
            return Term("literal", value=token[1:-1].replace(2 * first, first))
        if first.isdigit():
            return Term("literal", value=Decimal(token) if "." in token else int(token))
        if first == "$":
            return Term("variable", value=token[1:])
        if first == ".":
            return Term(".") if token == "." else Term("step", value=("parent", "node()"))
        if first == "(":
            return Term("sequence", self._list())
        if self._accept("("):
            return self._call(token, self._list())
        return self._step(token)

    def _list(self) -> tuple[Term, ...]:
        if self._accept(")"):
            return ()
        members = [self.single()]
        while self._accept(","):
            members.append(self.single())
        self.expect(")")
        return tuple(members)

    def _call(self, name: str, arguments: tuple[Term, ...]) -> Term:
        if name == "current" and not arguments:
            return Term("variable", value=CURRENT)
        axis, _, test = name.rpartition("::")
        if test in ("text", "node") and not arguments and axis in ("", *_AXES):
            return Term("step", value=(axis or "child", f"{test}()"))
        if self._prefixes.get("fn", FUNCTIONS) == FUNCTIONS:
            name = name.removeprefix("fn:")
        if not functions.has_closure(name, len(arguments)):
            raise _NotPlain
        numbers = [each.form == "literal" and type(each.value) is not str for each in arguments]
        if any(numbers[:1] if name in ("substring", "subsequence") else numbers):
            raise _NotPlain  # It may hold a static error.
        return Term("call", arguments, name)

    def _step(self, token: str) -> Term:
        axis, _, test = token.replace("@", "attribute::").rpartition("::")
        prefix, _, local = test.rpartition(":")
        if axis not in ("", "attribute", *_AXES):
            raise _NotPlain
        if prefix in self._prefixes and prefix:
            test = f"{{{self._prefixes[prefix]}}}{local}"
        elif prefix or not (test == "*" or axis == "attribute"):
            # Without a prefix, a name may be a keyword.
            raise _NotPlain
        return Term("step", value=(axis or "child", test))


def _starts_a_step(token: str) -> bool:
    return token[0].isalpha() or token[0] in "_@*.("
