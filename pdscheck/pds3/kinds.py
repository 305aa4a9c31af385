"""Tell the standard class of an object, and the purpose of a pointer, from their names."""

from __future__ import annotations

from functools import lru_cache

from pdscheck.model import Role
from pdscheck.pds3.nodes import Block

TABLE_KINDS = frozenset(
    {"TABLE", "INDEX_TABLE", "GAZETTEER_TABLE", "SERIES", "SPECTRUM", "PALETTE"}
)
QUBE_KINDS = frozenset({"QUBE", "SPECTRAL_QUBE"})
STRUCTURED_KINDS = TABLE_KINDS | QUBE_KINDS | {"IMAGE", "SPREADSHEET", "ARRAY", "COLLECTION"}
DATA_KINDS = STRUCTURED_KINDS | {
    "HISTOGRAM",
    "HEADER",
    "HISTORY",
    "TEXT",
    "DOCUMENT",
    "SPICE_KERNEL",
}
"""The classes that stand for bytes of a file."""

_PARTS = {"COLUMN", "BIT_COLUMN", "CONTAINER", "FIELD", "ELEMENT", "BIT_ELEMENT", "FILE"}
_ENDINGS = [f"_{kind}" for kind in sorted(DATA_KINDS | _PARTS, key=len, reverse=True)]
_BY_SHAPE = (
    ("IMAGE", "LINES", "LINE_SAMPLES"),
    ("TABLE", "ROWS", "ROW_BYTES"),
    ("QUBE", "CORE_ITEMS", "CORE_ITEM_BYTES"),
)


@lru_cache(1024)
def kind_of_name(name: str) -> str:
    """`TABLE` for `HK_TABLE`; empty if the name ends in no standard class."""
    if name == "CUBE":
        return "QUBE"
    ending = "_" + name
    return next(filter(ending.endswith, _ENDINGS), "_")[1:]


def kind_of(block: Block) -> str:
    """An object's class by its name or, where that tells none, by the keywords of its shape."""
    if block.kind != "OBJECT":
        return ""
    kind = kind_of_name(block.name)
    if not kind or (kind == "ARRAY" and not block.blocks):
        for shaped, first, second in _BY_SHAPE:
            if first in block.keywords and second in block.keywords:
                return shaped
    return kind


@lru_cache(1024)
def role_of_pointer(name: str) -> Role:
    """What a pointer's file is for; `name` has its caret."""
    last = name[1:].rpartition(":")[2].rpartition("_")[2]
    if last == "STRUCTURE":
        return Role.FORMAT
    if last == "CATALOG" or name.endswith("MAP_PROJECTION"):
        return Role.CATALOG
    if last in ("DESCRIPTION", "DESC"):
        return Role.DESCRIPTION
    return Role.DOCUMENT if last == "DOCUMENT" else Role.DATA
