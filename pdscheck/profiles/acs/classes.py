"""Find the local dictionary's elements in a label, by namespace and under either of their names."""

from __future__ import annotations

from pdscheck.profiles.api import Node, Product, View

_OF_A_CHANNEL = ("Configuration", "Timing", "Detector")


def described(product: Product, view: View, name: str) -> list[Node]:
    """The children of that class of each ACS_Data in Mission_Area."""
    nodes = product.label.root.all("//Mission_Area/ACS_Data")
    ours = (each for each in nodes if each.namespace == view.settings["namespace"])
    return [child for each in ours for child in members(each, name)]


def members(node: Node, path: str) -> list[Node]:
    nodes = [node]
    for name in path.split("/"):
        names = (name, f"NIR_{name}", f"MIR_{name}") if name in _OF_A_CHANNEL else (name,)
        children = (child for each in nodes for either in names for child in each.named(either))
        nodes = [each for each in children if each.namespace == node.namespace]
    return nodes
