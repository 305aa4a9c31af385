"""Read the misspellings that a profile excuses as what they mean."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from pdscheck.model import Dialect, Finding
from pdscheck.pds3.faults import Faults
from pdscheck.pds3.kinds import kind_of_name
from pdscheck.pds3.nodes import Block, Statement


class Spellings(NamedTuple):
    """A Dialect that can be part of a cache's key."""

    keywords: tuple[tuple[str, str], ...] = ()
    data_types: tuple[tuple[str, str], ...] = ()

    @classmethod
    def of(cls, dialect: Dialect | None) -> Spellings:
        if dialect is None:
            return cls()
        return cls(tuple(dialect.keywords.items()), tuple(dialect.data_types.items()))


def respell(root: Block, spellings: Spellings) -> tuple[Block, tuple[Finding, ...]]:
    words = [key.rpartition("/")[2] for key, _ in (*spellings.keywords, *spellings.data_types)]
    written = root.source.text.upper() if words else ""
    if not any(word in written for word in words):
        return root, ()
    faults = Faults()
    keywords, data_types = dict(spellings.keywords), dict(spellings.data_types)
    suspects = {key.rpartition("/")[2] for key in keywords}

    def mended(statement: Statement, block: Block) -> Statement:
        name, text = statement.name, statement.text
        if name in suspects:
            meant = _meaning(keywords, block, name)
            if meant and meant not in block.keywords:
                faults.group(_misspelling(statement, name, meant))
                name = meant
        if name.endswith("_TYPE") and (meant := _meaning(data_types, block, text.upper())):
            faults.group(_misspelling(statement, text.upper(), meant))
            text = meant
        unchanged = name is statement.name and text is statement.text
        return statement if unchanged else statement.respelled(name, text)

    def visit(block: Block) -> Block:
        children = [
            visit(each) if isinstance(each, Block) else mended(each, block)
            for each in block.children
        ]
        return block if children == block.children else block.with_children(children)

    return visit(root), faults.findings()


def _meaning(meanings: Mapping[str, str], block: Block, written: str) -> str | None:
    return (
        meanings.get(f"{block.name}/{written}")
        or meanings.get(f"{kind_of_name(block.name)}/{written}")
        or meanings.get(written)
    )


def _misspelling(statement: Statement, written: str, meant: str) -> Finding:
    return Finding(
        f"{written} is read as {meant}",
        statement.at,
        "keyword.misspelling",
        found=written,
        expected=meant,
        variant=written,
    )
