"""Catalog files against their templates, which needs no dictionary and no volume."""

from __future__ import annotations

from collections.abc import Iterator

from pdscheck.model import Finding, Product, Severity
from pdscheck.pds3.nodes import Block
from pdscheck.pds3.volume_catalog import TEMPLATES, catalog_objects
from pdscheck.rules import Context, rule
from pdscheck.rules.grouping import grouped


@rule("catalog.template", Severity.WARNING, on=Product)
def template(product: Product, context: Context) -> Iterator[Finding]:
    """A catalog object lacks a keyword or an inner object that its template requires.

    The archive cannot load such a file into its catalog.

    Source: the object definitions of the PDS3 data dictionary.
    Fix: Add what is named; N/A or UNK will do for a value that does not apply or is unknown.
    """
    if product.kind in ("catalog", "volume"):
        objects = catalog_objects(product.label.root)
        yield from grouped(finding for block in objects for finding in _gaps(block))


def _gaps(block: Block) -> Iterator[Finding]:
    wanted = TEMPLATES.get(block.name)
    if wanted is None or not block.whole:
        return
    inner = {each.name for each in block.blocks}
    absent = [name for name in wanted.keywords.split() if name not in block.keywords]
    absent += [f"the object {name}" for name in wanted.objects.split() if name not in inner]
    if absent:
        yield Finding(f"{block.name} lacks {', '.join(absent)}", block.at, variant=block.name)
    for each in block.blocks:
        yield from _gaps(each)
