"""What a PDS3 label states under the metadata file's keys, and what it says besides."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from pdscheck.generate.identity import HORIZONTAL, VERTICAL
from pdscheck.generate.names import stem_of
from pdscheck.generate.rendering import printable
from pdscheck.generate.times import placeholder
from pdscheck.generate.views import paragraphs
from pdscheck.model import Array, Node, Product, Role
from pdscheck.pds3.files import areas_of
from pdscheck.pds3.kinds import kind_of
from pdscheck.pds3.meanings import KEYWORDS as MEANING_KEYWORDS
from pdscheck.pds3.nodes import Block, Statement

_KINDS = {"data": "data", "index": "ancillary"}
_HOSTS = ("INSTRUMENT_HOST_NAME", "SPACECRAFT_NAME", "INSTRUMENT_HOST_ID", "SPACECRAFT_ID")
_STRUCTURAL = MEANING_KEYWORDS | frozenset(
    re.findall(
        r"\w+",
        """PDS_VERSION_ID RECORD_TYPE RECORD_BYTES FILE_RECORDS LABEL_RECORDS FILE_NAME
        MD5_CHECKSUM NAME DESCRIPTION INTERCHANGE_FORMAT ROWS COLUMNS ROW_BYTES
        ROW_PREFIX_BYTES ROW_SUFFIX_BYTES COLUMN_NUMBER DATA_TYPE START_BYTE BYTES ITEMS
        ITEM_BYTES ITEM_OFFSET ITEM_TYPE ITEM_BITS FORMAT REPETITIONS BIT_DATA_TYPE START_BIT
        BITS FIELDS FIELD_DELIMITER FIELD_NUMBER LINES LINE_SAMPLES SAMPLE_TYPE SAMPLE_BITS
        BANDS BAND_STORAGE_TYPE LINE_PREFIX_BYTES LINE_SUFFIX_BYTES AXES AXIS_ITEMS AXIS_NAME
        CORE_ITEMS CORE_ITEM_BYTES CORE_ITEM_TYPE SUFFIX_ITEMS SUFFIX_BYTES HEADER_TYPE
        RECORDS DOCUMENT_FORMAT LINE_DISPLAY_DIRECTION SAMPLE_DISPLAY_DIRECTION""",
    )
)
_PART_OF_QUBE = re.compile(r"^(?:CORE|(?:SAMPLE|LINE|BAND)_SUFFIX)_")
_PARTS = ("COLUMN", "BIT_COLUMN", "CONTAINER", "FIELD", "ELEMENT", "ARRAY", "COLLECTION")


class _Reader:
    """Remembers which statements were used."""

    def __init__(self, blocks: list[Block]) -> None:
        self._blocks = blocks
        self.used: set[Statement] = set()

    def find(self, *keywords: str, real: bool = True) -> Statement | None:
        """The first of these that has a value, which must be `real` and no placeholder."""
        for keyword in keywords:
            for block in self._blocks:
                found = block.keywords.get(keyword)
                if found and found.text and not (real and placeholder(found.text)):
                    self.used.add(found)
                    return found
        return None

    def text(self, *keywords: str, real: bool = True) -> str:
        found = self.find(*keywords, real=real)
        return printable(" ".join(found.text.split())) if found else ""

    def named(self, *keywords: str) -> list[dict[str, str]]:
        found = self.find(*keywords)
        return [{"name": printable(each)} for each in (found.items if found else ()) if each]


def read(product: Product) -> tuple[dict[str, dict[str, Any]], list[str]]:
    root = product.label.root
    if not isinstance(root, Block):
        return {"product": {"kind": "data"}}, []
    kind = _KINDS.get(product.kind, "document")
    areas = areas_of(root)
    reader = _Reader([*areas, *(each for each in root.blocks if kind == "document")])
    described = reader.find("DESCRIPTION", "NOTE")
    version = re.fullmatch(r"V?0*(\d+)(?:\.(\d+))?", reader.text("PRODUCT_VERSION_ID"))
    about = {
        "kind": kind,
        "title": reader.text("PRODUCT_NAME", "DOCUMENT_NAME", "TITLE")[:255]
        or _title(reader, product),
        "description": paragraphs(described.text) if described else "",
        "version": f"{version[1]}.{version[2] or 0}" if version else "",
        "start": reader.text("START_TIME", "IMAGE_TIME", real=False),
        "stop": reader.text("STOP_TIME", real=False),
        "created": reader.text("PRODUCT_CREATION_TIME"),
        "published": reader.text("PUBLICATION_DATE") if kind == "document" else "",
        **_display(product),
    }
    targets, types = reader.named("TARGET_NAME"), reader.named("TARGET_TYPE")
    if len(types) in (1, len(targets)):
        for index, target in enumerate(targets):
            target["type"] = types[index % len(types)]["name"].replace("_", " ").title()
    context = {
        "investigation": reader.named("MISSION_NAME", *_HOSTS),
        "host": reader.named(*_HOSTS),
        "instrument": reader.named("INSTRUMENT_NAME", "INSTRUMENT_ID"),
        "target": targets,
    }
    stated: dict[str, dict[str, Any]] = {"product": about, "pds4": context}
    return (
        {name: {key: each for key, each in part.items() if each} for name, part in stated.items()},
        list(_dropped(product, areas, reader.used)),
    )


def _title(reader: _Reader, product: Product) -> str:
    parts = (reader.text("DATA_SET_ID"), reader.text("PRODUCT_ID") or stem_of(product.path))
    return ": ".join(filter(None, parts))[:255]


def _display(product: Product) -> dict[str, str]:
    """The directions, if every image gives the same."""
    images = [each.source for each in product.objects if isinstance(each, Array)]
    found = {}
    for key, keyword, words in (
        ("display_vertical", "LINE_DISPLAY_DIRECTION", VERTICAL),
        ("display_horizontal", "SAMPLE_DISPLAY_DIRECTION", HORIZONTAL),
    ):
        written = {each.value(keyword).upper() for each in images} - {""}
        found[key] = next((name for name, word in words.items() if written == {word}), "")
    return found


def _dropped(product: Product, areas: list[Block], used: set[Statement]) -> Iterator[str]:
    placed: set[Node] = {each.source for each in product.objects}
    for area in areas:
        yield from (name for name in _unknown(area) if area.keywords[name] not in used)
        for block in area.blocks:
            if block in placed:
                unused = [name for name in _unknown(block) if block.keywords[name] not in used]
                within = unknown_within(tuple(block.blocks))
                yield from (f"{block.name}/{name}" for name in (*unused, *within))
            elif block not in areas and product.kind != "catalog":
                yield block.name
    for file in product.files:
        if not file.objects and file.role is not Role.FORMAT:
            yield f"the reference to {file.name}"


def _unknown(block: Block) -> list[str]:
    return [
        name
        for name in reversed(block.keywords)
        if name[0] != "^" and _PART_OF_QUBE.sub("", name) not in _STRUCTURAL
    ]


@lru_cache(16)
def unknown_within(blocks: tuple[Block, ...]) -> tuple[str, ...]:
    """The keywords and objects among a table's parts that no new label gets."""
    names: list[str] = []
    for block in blocks:
        if kind_of(block) in _PARTS:
            inner = (*_unknown(block), *unknown_within(tuple(block.blocks)))
            names += [f"{block.name}/{name}" for name in inner]
        else:
            names.append(block.name)
    return tuple(dict.fromkeys(names))
