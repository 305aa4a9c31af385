"""Faults of ODL syntax, past which the parser has guessed its way."""

from __future__ import annotations

import os

from pdscheck.model import Finding, Node, Product
from pdscheck.model.draft import Refused

_CODES = ("syntax.statement", "syntax.value", "syntax.list", "syntax.quote", "syntax.block")


def garbles(product: Product) -> list[Finding]:
    """Those of the label and of its format files."""
    return [each for each in (*product.label.findings, *product.findings) if each.code in _CODES]


def worded(fault: Finding) -> str:
    return f"{os.path.basename(fault.at.file)}, line {fault.at.line}: {fault.message}"


def harmless_garbles(product: Product) -> list[str]:
    """Raises Refused for one in a description of data: `SCALING_FACTOR = 0,5` would read as 0."""
    faults = garbles(product)
    if faults and product.kind in ("data", "index"):
        described = {
            node
            for placed in product.objects
            for node in (placed.source, *placed.source.descendants())
        }
        for fault in faults:
            is_end_missing = fault.variant == "data"
            if fault.at.file != product.path or (
                not is_end_missing and _node_before(fault, product.label.root) in described
            ):
                raise Refused(worded(fault))
    return list(map(worded, faults))


def _node_before(fault: Finding, root: Node) -> Node:
    earlier = [
        each
        for each in root.descendants()
        if each.at.file == fault.at.file and (each.at.line or 0) <= (fault.at.line or 0)
    ]
    return max(earlier, key=lambda each: each.at.line or 0, default=root)
