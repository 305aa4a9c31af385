"""XPath's nodes over an lxml tree that holds no comments or processing instructions."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

from lxml import etree

Element = etree._Element


class Document:
    __slots__ = ("root",)

    def __init__(self, root: Element) -> None:
        self.root = root


class Attribute(NamedTuple):
    parent: Element
    name: str
    text: str


class Text(NamedTuple):
    parent: Element
    after: Element | None
    """The sibling whose tail it is."""
    text: str


NODE_TYPES = frozenset({Element, Document, Attribute, Text})


class Frame:
    """The state of evaluation for one label."""

    __slots__ = ("document", "focus", "local", "shared")

    def __init__(self, root: Element) -> None:
        self.document = Document(root)
        self.focus: Any = self.document
        """The node that the current rule fired on."""
        self.local: dict[object, Any] = {}
        """The variables of the current rule, and the steps that it has taken."""
        self.shared: dict[object, Any] = {}
        """Whatever depends on the label alone."""


def string_value(node: Any) -> str:
    if type(node) is Document:
        node = node.root
    if type(node) is Element and len(node):
        return "".join(node.itertext())  # type: ignore[arg-type]
    return node.text or ""


def parent_of(node: Any, frame: Frame) -> Any:
    if type(node) is Element:
        parent = node.getparent()
        return frame.document if parent is None else parent
    return None if type(node) is Document else node.parent


def child_nodes(node: Any) -> list[Any]:
    if type(node) is not Element:
        return [node.root] if type(node) is Document else []
    children: list[Any] = [Text(node, None, node.text)] if node.text else []
    for child in node:
        children.append(child)
        if child.tail:
            children.append(Text(node, child, child.tail))
    return children


def written_name(node: Any) -> str:
    """The name with the prefix that the label gives it."""
    if type(node) is Element:
        local = node.tag.rpartition("}")[2]
        return f"{node.prefix}:{local}" if node.prefix else local
    if type(node) is not Attribute:
        return ""
    namespace, _, local = node.name[1:].partition("}")
    if not local:
        return node.name
    prefixes = (prefix for prefix, uri in node.parent.nsmap.items() if prefix and uri == namespace)
    return f"{next(prefixes, 'xml')}:{local}"


def in_document_order(nodes: Iterable[Any], frame: Frame) -> list[Any]:
    """Sorted, and each once."""
    distinct = list(dict.fromkeys(nodes))
    if len(distinct) < 2:
        return distinct
    ranks = frame.shared.get("ranks")
    if ranks is None:
        elements = frame.document.root.iter()
        ranks = frame.shared["ranks"] = {each: rank for rank, each in enumerate(elements)}

    def place(node: Any) -> tuple[int, ...]:
        if type(node) is Element:
            return (ranks[node],)
        if type(node) is Document:
            return (-1,)
        if type(node) is Attribute:
            return (ranks[node.parent], 0)
        if node.after is None:
            return (ranks[node.parent], 1)
        *_, last = node.after.iter()
        return (ranks[last], 2, -ranks[node.after])

    return sorted(distinct, key=place)
