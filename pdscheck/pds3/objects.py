"""Turn an OBJECT block into a data object of the model."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from pdscheck.model import Array, DataObject, Header, Records, Stream, Table
from pdscheck.pds3 import arrays, tables
from pdscheck.pds3.kinds import QUBE_KINDS, TABLE_KINDS, kind_of
from pdscheck.pds3.nodes import PLACEHOLDERS, Block

_NOT_ENCODED = PLACEHOLDERS | {"", "NONE", "RAW", "NO_COMPRESSION"}
_MOST_COMPARED = 200


def is_encoded(block: Block) -> bool:
    encoding = block.word("ENCODING_TYPE")
    return encoding not in _NOT_ENCODED and not encoding.endswith(("UNCOMPRESSED", "DECOMPRESSED"))


def read_object(
    block: Block, path: str, offset: int | None, records: Records, *, in_fits: bool = False
) -> DataObject:
    kind = kind_of(block)
    common: dict[str, Any] = {
        "name": block.name,
        "kind": kind or block.name,
        "path": path,
        "offset": offset,
        "description": block.value("DESCRIPTION"),
        "at": block.at,
        "source": block,
    }
    if is_encoded(block):
        return Stream(**common, standard=block.value("ENCODING_TYPE"))
    if kind in TABLE_KINDS:
        return tables.read_table(block, common, in_fits=in_fits)
    if kind in QUBE_KINDS:
        return arrays.read_qube(block, common)
    match kind:
        case "SPREADSHEET":
            return tables.read_spreadsheet(block, common)
        case "IMAGE":
            return arrays.read_image(block, common)
        case "HISTOGRAM":
            return arrays.read_histogram(block, common)
        case "ARRAY":
            return arrays.read_array(block, common)
        case "COLLECTION":
            return tables.read_collections(block, common, block, 1)
    size, count = block.count("BYTES"), block.count("RECORDS")
    if size is None and count is not None and records.type == "FIXED_LENGTH" and records.size:
        size = count * records.size
    if kind == "HEADER":
        return Header(**common, size=size, standard=block.value("HEADER_TYPE"))
    return Stream(**common, size=size, standard=block.value("DOCUMENT_FORMAT"))


def as_stream(scattered: DataObject, standard: str) -> Stream:
    """An object whose bytes do not lie as its description says, so that none can be decoded."""
    return Stream(
        name=scattered.name,
        kind=scattered.kind,
        path=scattered.path,
        offset=scattered.offset,
        description=scattered.description,
        at=scattered.at,
        source=scattered.source,
        standard=standard,
    )


def mark_interleaved(objects: list[DataObject]) -> tuple[DataObject, ...]:
    """Mark the tables whose rows lie in the prefixes or suffixes of another object."""
    if len(objects) == 1:
        return (objects[0],)
    others = objects[:_MOST_COMPARED]
    return tuple(
        replace(each, interleaved=True)
        if isinstance(each, Table)
        and (each.prefix_bytes or each.suffix_bytes)
        and any(_interleaves(each, other) for other in others if other is not each)
        else each
        for each in objects
    )


def _interleaves(table: Table, other: DataObject) -> bool:
    if table.offset is None or other.offset is None or not (table.stride and table.row_bytes):
        return False
    if table.offset >= (other.end or 0) or other.offset >= (table.end or 0):
        return False
    if isinstance(other, Array):
        line = next((axis.stride for axis in other.axes if axis.name == "Line"), 0)
        return not other.contiguous and line > 0 and table.stride % line == 0
    if not isinstance(other, Table) or other.stride != table.stride or not other.row_bytes:
        return False
    gap = (other.offset + other.prefix_bytes - table.offset - table.prefix_bytes) % table.stride
    return table.row_bytes <= gap <= table.stride - other.row_bytes
