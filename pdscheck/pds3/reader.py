"""Turn a parsed PDS3 label into a Product.

The product's label has its format files merged in, each after the pointer that names it.
"""

from __future__ import annotations

from dataclasses import replace

from pdscheck.model import Dialect, Label, Product
from pdscheck.pds3.dialects import Spellings
from pdscheck.pds3.files import Placer, areas_of
from pdscheck.pds3.includes import Includes, format_file_faults
from pdscheck.pds3.kinds import DATA_KINDS, kind_of
from pdscheck.pds3.nodes import Block, Root

_CATALOG_OBJECTS = frozenset(
    (
        "DATA_SET",
        "DATA_SET_COLLECTION",
        "DATA_SET_MAP_PROJECTION",
        "INSTRUMENT",
        "INSTRUMENT_HOST",
        "INVENTORY",
        "MISSION",
        "PERSONNEL",
        "REFERENCE",
        "SOFTWARE",
        "TARGET",
    )
)


def read_product(
    label: Label, root: str, dialect: Dialect | None = None, previous: str = ""
) -> Product:
    """`root` is the folder that names may not climb out of. Raises LimitExceeded and OSError.

    A format file that is not found is looked for in the `previous` delivery.
    """
    if not isinstance(label.root, Root):
        return Product(label=label)
    includes = Includes(label.path, root, Spellings.of(dialect), previous)
    tree = includes.expand(label.root)
    merged = label if tree is label.root else replace(label, root=tree)
    kind = product_kind(label.path, tree)
    if kind == "format":
        files, findings = [], tuple(format_file_faults(label.root))
    else:
        placer = Placer(label, tree, root, includes.side_objects)
        files, findings = placer.files(), placer.faults.findings()
    placed = {file.path for file in files}
    return Product(
        label=merged,
        kind=kind,
        identifier=tree.value("PRODUCT_ID"),
        version=tree.value("PRODUCT_VERSION_ID"),
        files=(*files, *(file for path, file in includes.files.items() if path not in placed)),
        findings=(*includes.findings, *findings),
    )


def product_kind(path: str, tree: Block) -> str:
    """One of the values of `Product.kind`."""
    if path.lower().endswith(".fmt"):
        return "format"
    names = {block.name for block in tree.blocks}
    if "VOLUME" in names:
        return "volume"
    kinds = {kind_of(block) for area in areas_of(tree) for block in area.blocks}
    opening = "PDS_VERSION_ID" in tree.keywords or "RECORD_TYPE" in tree.keywords
    old_format = isinstance(tree, Root) and tree.sfdu and names and not tree.pointers
    if not opening and (kinds & {"COLUMN", "CONTAINER"} or old_format):
        return "format"
    data = kinds & DATA_KINDS
    if "INDEX_TABLE" in data:
        return "index"
    if not data - {"TEXT"} and (path.lower().endswith(".cat") or names & _CATALOG_OBJECTS):
        return "catalog"
    if data == {"TEXT"}:
        return "text"
    return "document" if data - {"TEXT"} == {"DOCUMENT"} else "data"
