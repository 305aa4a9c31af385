"""Visit the object definitions of a PDS3 label, those of a shared format file only once."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

from pdscheck.model import Finding, Form, Product
from pdscheck.pds3.files import areas_of
from pdscheck.pds3.kinds import DATA_KINDS, TABLE_KINDS, kind_of
from pdscheck.pds3.nodes import Block, Root
from pdscheck.pds3.tables import form_of
from pdscheck.rules import Rule
from pdscheck.rules.grouping import grouped


class Definition(NamedTuple):
    block: Block
    kind: str
    form: Form | None
    """That of the table which it is or lies in; None elsewhere, as in a format file alone."""

    def finding(self, rule: Rule, predicate: str, keyword: str, **details: Any) -> Finding:
        """The message is this object's name followed by `predicate`."""
        block = self.block
        field = None if self.kind in DATA_KINDS else " ".join(block.value("NAME").split()) or None
        at = block.keywords.get(keyword, block).at._replace(keyword=keyword, field=field)
        title = f"{block.name} {field}" if field else block.name
        return Finding(f"{title} {predicate}", at, rule.code, **details)


class Inspection:
    def __init__(self, inspect: Callable[[Definition], Iterable[Finding]]) -> None:
        self._inspect = inspect
        self._parts = lru_cache(16)(self._inspect_parts)

    def of(self, product: Product) -> Iterator[Finding]:
        root = product.label.root
        if not isinstance(root, Root):
            return
        if product.kind == "format":
            form = form_of(root) if "INTERCHANGE_FORMAT" in root.keywords else None
            yield from grouped(self._inspect_parts(tuple(root.blocks), form))
            return
        for area in areas_of(root):
            for block in area.blocks:
                if kind_of(block) in DATA_KINDS:
                    for finding in grouped(self._visit(block, None)):
                        yield replace(finding, at=finding.at._replace(object=block.name))

    def _visit(self, block: Block, form: Form | None) -> Iterator[Finding]:
        kind = kind_of(block)
        if kind in TABLE_KINDS:
            form = form_of(block)
        elif kind == "SPREADSHEET":
            form = Form.DELIMITED
        yield from self._inspect(Definition(block, kind, form))
        if block.blocks and kind:
            parts = self._parts if kind in DATA_KINDS else self._inspect_parts
            yield from parts(tuple(block.blocks), form)

    def _inspect_parts(self, blocks: tuple[Block, ...], form: Form | None) -> tuple[Finding, ...]:
        return tuple(finding for block in blocks for finding in self._visit(block, form))
