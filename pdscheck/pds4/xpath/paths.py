"""Closures for steps, paths, predicates and unions."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from lxml import etree

from pdscheck.pds4.xpath.nodes import (
    NODE_TYPES,
    Attribute,
    Document,
    Element,
    Frame,
    Text,
    child_nodes,
    in_document_order,
    parent_of,
)
from pdscheck.pds4.xpath.values import Compiled, DynamicError, NotCompiled, Run, Shape

REVERSE_AXES = frozenset({"ancestor", "ancestor-or-self", "preceding-sibling"})
_FLAT_AXES = frozenset(
    {"child", "attribute", "self", "parent", "following-sibling", "preceding-sibling"}
)

ROOT = Compiled(lambda item, frame: (frame.document,), Shape.NODES, flat=True)


def step(axis: str, test: str) -> Compiled:
    return Compiled(_step(axis, test), Shape.NODES, flat=axis in _FLAT_AXES)


def _step(axis: str, test: str) -> Run:
    passes = _node_test(test)
    names_elements = not test.endswith(")")
    if axis == "attribute":
        return _attributes(test)
    if axis == "child" and names_elements:
        return _children(test, passes)
    if axis == "descendant" and names_elements:
        return lambda node, frame: _descendants(node, test)
    if axis not in _AXES:
        raise NotCompiled
    along = _AXES[axis]
    return lambda node, frame: [each for each in along(_node(node), frame) if passes(each)]


def _node(item: Any) -> Any:
    if type(item) not in NODE_TYPES:
        raise DynamicError("a path starts from a value that is no node")
    return item


def _node_test(test: str) -> Callable[[Any], bool]:
    if test == "node()":
        return lambda node: node is not None
    if test == "text()":
        return lambda node: type(node) is Text
    matches = _name_test(test)
    return lambda node: type(node) is Element and matches(node.tag)


def _name_test(test: str) -> Callable[[str], bool]:
    if test == "*":
        return bool
    if test.endswith("}*"):
        return lambda name: name.startswith(test[:-1])
    if test.startswith("{*}"):
        return lambda name: name.rpartition("}")[2] == test[3:]
    return lambda name: name == test


def _children(test: str, passes: Callable[[Any], bool]) -> Run:
    def children(node: Any, frame: Frame) -> Any:
        if type(node) is Element:
            # A rule's assertions ask for the same children again and again.
            key = (node, test)
            found = frame.local.get(key)
            if found is None:
                found = frame.local[key] = [*node.iterchildren(test)]
            return found
        return [each for each in child_nodes(_node(node)) if passes(each)]

    return children


def _descendants(node: Any, test: str) -> list[Any]:
    if type(node) is Document:
        return [*node.root.iter(test)]
    return [*node.iterdescendants(test)] if type(_node(node)) is Element else []


def _attributes(test: str) -> Run:
    def named(node: Any, frame: Frame) -> tuple[Attribute, ...]:
        value = node.get(test) if type(node) is Element else None
        return () if value is None else (Attribute(node, test, value),)

    if test.endswith(")"):
        raise NotCompiled
    matches = _name_test(test)

    def matching(node: Any, frame: Frame) -> list[Attribute]:
        pairs: Any = node.items() if type(node) is Element else ()
        return [Attribute(node, name, value) for name, value in pairs if matches(name)]

    return matching if "*" in test else named


def _ancestors(node: Any, frame: Frame) -> list[Any]:
    chain = []
    while (node := parent_of(node, frame)) is not None:
        chain.append(node)
    return chain[::-1]


def _siblings(node: Any, frame: Frame, later: bool) -> list[Any]:
    if type(node) not in (Element, Text):
        return []
    siblings = child_nodes(parent_of(node, frame))
    place = siblings.index(node)
    return siblings[place + 1 :] if later else siblings[:place]


_AXES: dict[str, Run] = {
    "self": lambda node, frame: (node,),
    "child": lambda node, frame: child_nodes(node),
    "parent": lambda node, frame: (parent_of(node, frame),),
    "ancestor": _ancestors,
    "ancestor-or-self": lambda node, frame: [*_ancestors(node, frame), node],
    "following-sibling": lambda node, frame: _siblings(node, frame, later=True),
    "preceding-sibling": lambda node, frame: _siblings(node, frame, later=False),
}


def _containers(node: Any) -> Iterator[Any]:
    if type(node) is Document:
        yield node
        node = node.root
    if type(_node(node)) is Element:
        yield from node.iter()


CONTAINERS = Compiled(lambda node, frame: [*_containers(node)], Shape.NODES)
"""`descendant-or-self::node()` less the text nodes, from which no step leads down."""

PARENTS = Compiled(
    lambda item, frame: [
        each
        for each in _containers(frame.document)
        if type(each) is Document or len(each) or each.text
    ],
    Shape.NODES,
)
"""`//parent::node()`."""


def with_attribute(name: str) -> Compiled:
    """`//*[@name]`, which libxml2 finds without a Python object for each element."""
    select = etree.ETXPath(f"/descendant::*/@{name}/..")
    return Compiled(lambda item, frame: select(frame.document.root), Shape.NODES)


def path(left: Compiled, right: Compiled, downward: bool) -> Compiled:
    """`left/right`; `downward` if `right` never leaves the node that it starts from."""
    if right.shape is not Shape.NODES:
        raise NotCompiled
    starts, follow = left.items(), right.run
    ordered = left.flat and downward

    def run(item: Any, frame: Frame) -> Any:
        nodes = starts(item, frame)
        if len(nodes) == 1:
            return follow(nodes[0], frame)
        if not nodes:
            return nodes
        found = [each for node in nodes for each in follow(node, frame)]
        return found if ordered else in_document_order(found, frame)

    return Compiled(run, Shape.NODES, flat=ordered and right.flat)


def filtered(base: Compiled, predicate: Compiled, backward: bool) -> Compiled:
    """`base[predicate]`; on a reverse axis, positions count `backward`."""
    items, test, position = base.items(), predicate.test(), predicate.run

    def by_test(item: Any, frame: Frame) -> list[Any]:
        return [each for each in items(item, frame) if test(each, frame)]

    def by_position(item: Any, frame: Frame) -> list[Any]:
        found = items(item, frame)
        places = range(len(found), 0, -1) if backward else range(1, len(found) + 1)
        pairs = zip(found, places, strict=True)
        return [each for each, place in pairs if position(each, frame) == place]

    if predicate.shape is Shape.ITEMS and predicate.quick_test is None:
        raise NotCompiled
    return Compiled(
        by_position if predicate.shape is Shape.NUMBER else by_test,
        Shape.NODES if base.shape is Shape.NODES else Shape.ITEMS,
        flat=base.flat,
    )


def union(left: Compiled, right: Compiled) -> Compiled:
    if left.shape is not Shape.NODES or right.shape is not Shape.NODES:
        raise NotCompiled
    first, second = left.run, right.run

    def run(item: Any, frame: Frame) -> Any:
        some, others = first(item, frame), second(item, frame)
        return in_document_order((*some, *others), frame) if some and others else some or others

    return Compiled(run, Shape.NODES)


def once_a_label(compiled: Compiled) -> Compiled:
    """For a path from the root that uses no variable."""
    compute = compiled.run

    def run(item: Any, frame: Frame) -> Any:
        nodes = frame.shared.get(compute)
        if nodes is None:
            nodes = frame.shared[compute] = compute(item, frame)
        return nodes

    return compiled._replace(run=run)
