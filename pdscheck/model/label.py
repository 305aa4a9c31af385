"""A parsed label as a tree that reads alike for ODL and XML."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from pdscheck.model.finding import Finding, Location


class Standard(StrEnum):
    PDS3 = "pds3"
    PDS4 = "pds4"


class Node:
    """An ODL statement, OBJECT or GROUP, or an XML element. This base class is an empty one.

    A path is names joined by `/`, from this node's children down, as `TABLE/ROWS` or
    `Identification_Area/title`. A leading `//` lets it start at any depth.
    """

    __slots__ = ()

    @property
    def name(self) -> str:
        """A keyword in capitals (a pointer keeps its `^`), a block's name, or a local name."""
        return ""

    @property
    def namespace(self) -> str:
        """An XML element's namespace URI."""
        return ""

    @property
    def text(self) -> str:
        """The value as written, less its quotes, its unit and the white space around it."""
        return ""

    @property
    def items(self) -> Sequence[str]:
        """The members of a set or sequence, flattened; otherwise `text` alone."""
        return (self.text,)

    @property
    def unit(self) -> str:
        return ""

    @property
    def attributes(self) -> Mapping[str, str]:
        """An XML element's attributes, by local name."""
        return {}

    @property
    def at(self) -> Location:
        """The file and line, with `keyword` set to `name`."""
        return Location()

    @property
    def children(self) -> Sequence[Node]:
        return ()

    def named(self, name: str) -> Sequence[Node]:
        """The children of that name."""
        return [child for child in self.children if child.name == name]

    def descendants(self) -> Iterator[Node]:
        pending = list(reversed(self.children))
        while pending:
            node = pending.pop()
            yield node
            pending.extend(reversed(node.children))

    def all(self, path: str) -> Sequence[Node]:
        if "/" not in path:
            return self.named(path)
        first, *rest = path.lstrip("/").split("/")
        if path.startswith("//"):
            nodes: Sequence[Node] = [node for node in self.descendants() if node.name == first]
        else:
            nodes = self.named(first)
        for name in rest:
            nodes = [child for node in nodes for child in node.named(name)]
        return nodes

    def get(self, path: str) -> Node | None:
        nodes = self.all(path)
        return nodes[0] if nodes else None

    def value(self, path: str) -> str:
        """The text of the first node at that path, or an empty string."""
        node = self.get(path)
        return "" if node is None else node.text


EMPTY = Node()


@dataclass(frozen=True, slots=True)
class Label:
    """A label that has been parsed, as far as it could be."""

    path: str
    standard: Standard
    root: Node = EMPTY
    raw: bytes = b""
    """The label's own bytes: of an attached one, up to and including the line of END."""
    findings: tuple[Finding, ...] = ()
    usable: bool = True
    """False when nothing could be made of it, which `findings` then explains."""
    unpacked: bytes = b""
    """Its lines, if it is stored in variable-length records."""


@dataclass(frozen=True, slots=True)
class Dialect:
    """Misspellings that an ICD rules to be read as what they mean, with a warning.

    Keys are `WRITTEN`, or `OBJECT/WRITTEN` to hold only inside objects of that name.
    """

    keywords: Mapping[str, str] = field(default_factory=dict)
    data_types: Mapping[str, str] = field(default_factory=dict)
