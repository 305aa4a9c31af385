"""The tree of an ODL label. Values stay as written; places are worked out on demand."""

from __future__ import annotations

import re
from collections.abc import Sequence

from pdscheck.model import Location, Node

PLACEHOLDERS = frozenset({"N/A", "UNK", "NULL"})
"""They may stand for a value of any type."""

_MEMBER = re.compile(
    r"""/\*.*?\*/|("[^"]*+"|'[^'\n]*+'|(?:[^\s,(){}<>"'/]++|/(?!\*))++)(?:\s*+<([^<>]*+)>)?""",
    re.DOTALL,
)
_BASED = re.compile(r"([+-]?)([0-9]{1,2})#([+-]?[0-9A-Fa-f]{1,100})#")
_WHOLE = re.compile(r"([+-]?[0-9]{1,30})(?:\.0*)?")
_BRACKETS = ("(", "{")
_PAGE = 1024


class Source:
    """The text of one label or format file."""

    __slots__ = ("_line_end", "_pages", "path", "text")

    def __init__(self, path: str, text: str) -> None:
        self.path = path
        self.text = text
        self._line_end = "\n" if "\n" in text else "\r"
        self._pages = [(1, -1)]
        """At the start of each page so far visited: the line, and where the one before it ends."""

    def locate(self, offset: int, keyword: str | None = None) -> Location:
        page, pages = offset // _PAGE, self._pages
        while len(pages) <= page:
            pages.append(self._from_page(len(pages) - 1, len(pages) * _PAGE))
        line, previous_end = self._from_page(page, offset)
        return Location(self.path, line, offset - previous_end, None, None, None, None, keyword)

    def _from_page(self, page: int, offset: int) -> tuple[int, int]:
        line, previous_end = self._pages[page]
        ends = self.text.count(self._line_end, page * _PAGE, offset)
        if ends:
            previous_end = self.text.rfind(self._line_end, 0, offset)
        return line + ends, previous_end


class Statement(Node):
    """`NAME = value`, or a pointer.

    `opener` is the value's first character if that is a quote or a bracket, else empty.
    """

    __slots__ = ("name", "offset", "opener", "source", "text", "unit")
    name: str
    text: str
    unit: str

    def __init__(
        self, name: str, text: str, opener: str, unit: str, source: Source, offset: int
    ) -> None:
        self.name = name
        self.text = text
        self.opener = opener
        self.unit = unit
        self.source = source
        self.offset = offset

    def __repr__(self) -> str:
        return f"<{self.name} = {self.text!r}>"

    @property
    def at(self) -> Location:
        return self.source.locate(self.offset, self.name)

    @property
    def is_list(self) -> bool:
        return self.opener in _BRACKETS

    @property
    def items(self) -> Sequence[str]:
        return [text for text, _, _ in self.members] if self.opener in _BRACKETS else (self.text,)

    @property
    def members(self) -> list[tuple[str, str, str]]:
        """The text, the quote mark and the unit of each value, flattened."""
        if self.opener not in _BRACKETS:
            return [(self.text, self.opener, self.unit)]
        return [
            (written[1:-1].strip(), written[0], unit or self.unit)
            if written[0] in "\"'"
            else (written, "", unit or self.unit)
            for written, unit in _MEMBER.findall(self.text)
            if written
        ]

    def respelled(self, name: str, text: str) -> Statement:
        return Statement(name, text, self.opener, self.unit, self.source, self.offset)


class Block(Node):
    """An OBJECT or a GROUP, as `kind` says."""

    __slots__ = (
        "_keywords",
        "_pointers",
        "blocks",
        "children",
        "kind",
        "name",
        "offset",
        "source",
        "whole",
    )
    name: str
    children: list[Statement | Block]

    def __init__(self, name: str, kind: str, source: Source, offset: int) -> None:
        self.name = name
        self.kind = kind
        self.source = source
        self.offset = offset
        self.children = []
        self.blocks: list[Block] = []
        self.whole = True
        """False if a format file that it includes could not be read."""
        self._keywords: dict[str, Statement] | None = None
        self._pointers: list[Statement] | None = None

    def __repr__(self) -> str:
        return f"<{self.kind} {self.name}>"

    @property
    def at(self) -> Location:
        return self.source.locate(self.offset, self.name or None)

    @property
    def keywords(self) -> dict[str, Statement]:
        """This block's own statements by name; of a repeated keyword, the first."""
        if self._keywords is None:
            self._keywords = {
                each.name: each for each in reversed(self.children) if isinstance(each, Statement)
            }
        return self._keywords

    @property
    def pointers(self) -> list[Statement]:
        if self._pointers is None:
            self._pointers = [
                each
                for each in self.children
                if "^" in each.name and each.name[0] == "^" and isinstance(each, Statement)
            ]
        return self._pointers

    def value(self, path: str) -> str:
        if "/" in path:
            return super().value(path)
        found = self.keywords.get(path)
        return "" if found is None else found.text

    def named(self, name: str) -> Sequence[Node]:
        keywords = self.keywords
        if len(keywords) + len(self.blocks) != len(self.children):
            return super().named(name)
        blocks = [each for each in self.blocks if each.name == name]
        if name not in keywords:
            return blocks
        return super().named(name) if blocks else [keywords[name]]

    def get(self, path: str) -> Node | None:
        found = self.keywords.get(path)
        if found is None and (self.blocks or "/" in path):
            return super().get(path)
        return found

    def word(self, keyword: str) -> str:
        """A symbolic value in capitals with underscores for spaces, or an empty string."""
        found = self.keywords.get(keyword)
        return "" if found is None else "_".join(found.text.upper().split())

    def integer(self, keyword: str) -> int | None:
        found = self.keywords.get(keyword)
        return None if found is None else to_integer(found.text)

    def count(self, keyword: str) -> int | None:
        """An integer that is not negative."""
        value = self.integer(keyword)
        return None if value is None or value < 0 else value

    def extra(self, keyword: str, default: int = 0) -> int | None:
        """An optional count; None only if it is given and is no count."""
        found = self.keywords.get(keyword)
        return default if found is None or found.text in PLACEHOLDERS else self.count(keyword)

    def with_children(self, children: list[Statement | Block]) -> Block:
        return self._filled(Block(self.name, self.kind, self.source, self.offset), children)

    @staticmethod
    def _filled(block: Block, children: list[Statement | Block]) -> Block:
        block.children = children
        block.blocks = [each for each in children if isinstance(each, Block)]
        return block


class Root(Block):
    """A whole label or format file."""

    __slots__ = ("depth", "ended", "sfdu", "statements", "variable_records")

    def __init__(self, source: Source) -> None:
        super().__init__("", "", source, 0)
        self.sfdu = ""
        """The SFDU line, which is not among the children."""
        self.ended = False
        """An END statement closes it."""
        self.variable_records = False
        self.statements = 0
        self.depth = 0

    def with_children(self, children: list[Statement | Block]) -> Block:
        root = Root(self.source)
        for name in Root.__slots__:
            setattr(root, name, getattr(self, name))
        return self._filled(root, children)


def to_integer(text: str) -> int | None:
    """The value of a decimal or based integer, or of a real with nothing after its point."""
    if text.isdigit() and text.isascii() and len(text) <= 30:
        return int(text)
    if whole := _WHOLE.fullmatch(text):
        return int(whole[1])
    based = _BASED.fullmatch(text)
    if based is None or not 2 <= int(based[2]) <= 16:
        return None
    try:
        value = int(based[3], int(based[2]))
    except ValueError:
        return None
    return -value if based[1] == "-" else value
