"""Evaluate with elementpath what the compiler has no closure for."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from elementpath import ElementPathError, XPathContext, get_node_tree
from elementpath.datatypes import UntypedAtomic
from elementpath.xpath_nodes import AttributeNode, DocumentNode, ElementNode, TextNode

from pdscheck.pds4.xpath.nodes import Attribute, Document, Element, Frame, Text, child_nodes
from pdscheck.pds4.xpath.values import Compiled, DynamicError, Shape, Untyped


def interpreted(token: Any, variables: Mapping[str, Compiled]) -> Compiled:
    sources = {name: variable.items() for name, variable in variables.items()}

    def run(item: Any, frame: Frame) -> list[Any]:
        tree = frame.shared.get("tree")
        if tree is None:
            tree = frame.shared["tree"] = get_node_tree(frame.document.root.getroottree())
        values = {
            name: [_theirs(each, tree) for each in items(item, frame)]
            for name, items in sources.items()
        }
        bound = {name: each[0] if len(each) == 1 else each for name, each in values.items()}
        try:
            context = XPathContext(tree, item=_theirs(item, tree), variables=bound)
            return [_ours(each, frame) for each in token.select(context)]
        except ElementPathError as error:
            raise DynamicError(error.message) from None
        except (ArithmeticError, TypeError, ValueError) as error:
            raise DynamicError(str(error)) from None

    return Compiled(run, Shape.ITEMS, foreign=True)


def _theirs(item: Any, tree: Any) -> Any:
    if type(item) is Element:
        return tree.elements[item]
    if type(item) is Attribute:
        return next(
            each for each in tree.elements[item.parent].attributes if each.name == item.name
        )
    if type(item) is Text:
        return tree.elements[item.parent].children[child_nodes(item.parent).index(item)]
    if type(item) is Document:
        return tree
    return UntypedAtomic(str(item)) if type(item) is Untyped else item


def _ours(item: Any, frame: Frame) -> Any:
    node: Any = item
    if isinstance(item, ElementNode):
        return node.elem
    if isinstance(item, AttributeNode):
        return Attribute(node.parent.elem, node.name, node.string_value)
    if isinstance(item, TextNode):
        return child_nodes(node.parent.elem)[node.parent.children.index(node)]
    if isinstance(item, DocumentNode):
        return frame.document
    return Untyped(node.value) if isinstance(item, UntypedAtomic) else item
