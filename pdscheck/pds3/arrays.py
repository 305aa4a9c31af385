"""Turn IMAGE, QUBE, ARRAY and HISTOGRAM into the model's arrays."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any

from pdscheck.model import Array, Axis, DataType, Kind, LimitExceeded, Table
from pdscheck.pds3.datatypes import data_type
from pdscheck.pds3.kinds import kind_of_name
from pdscheck.pds3.meanings import meaning_of, prefixed
from pdscheck.pds3.nodes import Block, Statement, to_integer
from pdscheck.pds3.tables import axis_lengths, read_collections

BAND_ORDERS = {
    "BAND_SEQUENTIAL": ("Band", "Line", "Sample"),
    "LINE_INTERLEAVED": ("Line", "Band", "Sample"),
    "SAMPLE_INTERLEAVED": ("Line", "Sample", "Band"),
}
_MOST_PLANES = 1000


def _element_type(written: str, size: int | None, block: Block) -> DataType:
    stored = data_type(written, size)
    if stored.kind is Kind.TEXT or block.word("INTERCHANGE_FORMAT") == "ASCII":
        return DataType(written, Kind.OPAQUE, size)
    return stored


def _packed(names: Sequence[str], lengths: Sequence[int], size: int) -> tuple[Axis, ...]:
    """Axes with no gaps, slowest first."""
    return tuple(
        Axis(name, length, size * math.prod(lengths[index + 1 :]))
        for index, (name, length) in enumerate(zip(names, lengths, strict=True))
    )


def read_image(block: Block, common: dict[str, Any]) -> Array:
    """A line's prefix and suffix enclose all of its bands, unless the bands are sequential."""
    bits = block.count("SAMPLE_BITS")
    width = bits // 8 if bits and bits % 8 == 0 else None
    stored = _element_type(block.value("SAMPLE_TYPE"), width, block)
    common = {**common, "type": stored, "meaning": meaning_of(block.keywords)}
    lines, samples = block.count("LINES"), block.count("LINE_SAMPLES")
    bands = block.extra("BANDS", 1)
    prefix, suffix = block.extra("LINE_PREFIX_BYTES"), block.extra("LINE_SUFFIX_BYTES")
    if lines == 0:
        return Array(**common, size=0)
    if lines is None or samples is None or bands is None or not bits:
        return Array(**common)
    if prefix is None or suffix is None:
        return Array(**common)
    order = BAND_ORDERS.get(block.word("BAND_STORAGE_TYPE"), BAND_ORDERS["BAND_SEQUENTIAL"])
    lengths = {"Band": bands, "Line": lines, "Sample": samples}
    names = [name for name in order if name != "Band" or bands != 1]
    cut = names.index("Line") + 1
    outer, inner = ([lengths[name] for name in part] for part in (names[:cut], names[cut:]))
    line_bytes = prefix + -(-math.prod(inner) * bits // 8) + suffix
    axes = (*_packed(names[:cut], outer, line_bytes), *_packed(names[cut:], inner, width or 0))
    return Array(
        **common, size=math.prod(outer) * line_bytes, first=prefix, axes=axes if width else ()
    )


def read_histogram(block: Block, common: dict[str, Any]) -> Array:
    items = block.count("ITEMS")
    width = block.count("ITEM_BYTES") or (block.count("ITEM_BITS") or 0) // 8 or None
    stored = _element_type(block.value("DATA_TYPE") or block.value("ITEM_TYPE"), width, block)
    common = {**common, "type": stored, "meaning": meaning_of(block.keywords)}
    if items is None or width is None:
        return Array(**common, size=block.count("BYTES"))
    return Array(**common, size=items * width, axes=(Axis("Item", items, width),))


def read_array(block: Block, common: dict[str, Any]) -> Array | Table:
    """The last axis varies fastest. An ARRAY of ARRAYs has the axes of both."""
    names: list[str] = []
    lengths: list[int] | None = []
    element = block
    while lengths is not None and kind_of_name(element.name) == "ARRAY":
        own = axis_lengths(element, "AXIS_ITEMS")
        if own is None or len(element.blocks) != 1:
            lengths = None
        else:
            names += _axis_names(element, len(own))
            lengths += own
            element = element.blocks[0]
    if kind_of_name(element.name) == "COLLECTION":
        return read_collections(block, common, element, math.prod(lengths or ()))
    width = element.count("BYTES")
    stored = _element_type(element.value("DATA_TYPE"), width, block)
    meaning = meaning_of({**block.keywords, **element.keywords})
    if lengths is None or not width:
        return Array(**common, type=stored, size=block.count("BYTES"))
    axes = _packed(names, lengths, width)
    return Array(**common, type=stored, meaning=meaning, size=math.prod(lengths) * width, axes=axes)


def _axis_names(block: Block, count: int) -> list[str]:
    statement = block.keywords.get("AXIS_NAME")
    names = list(statement.items) if statement else []
    return names if len(names) == count else [f"Axis {n + 1}" for n in range(count)]


def read_qube(block: Block, common: dict[str, Any]) -> Array:
    """The first axis varies fastest, and along each axis the suffix items follow the core."""
    width = block.count("CORE_ITEM_BYTES")
    stored = _element_type(block.value("CORE_ITEM_TYPE"), width, block)
    meaning = meaning_of(prefixed(block.keywords, "CORE_"))
    core = axis_lengths(block, "CORE_ITEMS") or []
    suffixes = axis_lengths(block, "SUFFIX_ITEMS") or []
    if "SUFFIX_ITEMS" not in block.keywords:
        suffixes = [0] * len(core)
    suffix_bytes = block.extra("SUFFIX_BYTES", 4)
    if not width or not core or len(suffixes) != len(core) or suffix_bytes is None:
        return Array(**common, type=stored, meaning=meaning)
    if sum(suffixes) > _MOST_PLANES:
        raise LimitExceeded(f"{block.name} has more than {_MOST_PLANES:,} suffix planes")
    names = _axis_names(block, len(core))
    steps, suffix_steps = [width], [suffix_bytes]
    for length, extra in zip(core, suffixes, strict=True):
        steps.append(length * steps[-1] + extra * suffix_steps[-1])
        suffix_steps.append((length + extra) * suffix_steps[-1])
    common = {**common, "size": steps[-1]}
    planes: list[Array] = []
    for index in range(len(core)):
        axes = tuple(
            Axis(names[n].title(), core[n], (suffix_steps if n < index else steps)[n])
            for n in reversed(range(len(core)))
            if n != index
        )
        for item, keywords in enumerate(_plane_keywords(block, names[index], suffixes[index])):
            first = core[index] * steps[index] + item * suffix_steps[index]
            planes.append(_plane(keywords, {**common, "axes": axes, "first": first}, suffix_bytes))
    axes = tuple(Axis(names[n].title(), core[n], steps[n]) for n in reversed(range(len(core))))
    return Array(**common, type=stored, meaning=meaning, axes=axes, planes=tuple(planes))


def _plane_keywords(qube: Block, axis: str, count: int) -> Iterator[dict[str, Statement]]:
    """The keywords of each suffix plane of one axis, with its own member of every list."""
    name = f"{axis.upper()}_SUFFIX"
    keywords = prefixed(qube.keywords, f"{name}_")
    for group in qube.blocks:
        if group.name == name:
            keywords |= prefixed(group.keywords, "SUFFIX_")
    values = {key: (each, each.items) for key, each in keywords.items()}
    for item in range(count):
        yield {
            key: Statement(each.name, items[item % len(items)], "", "", each.source, each.offset)
            for key, (each, items) in values.items()
            if len(items) in (1, count)
        }


def _plane(keywords: dict[str, Statement], common: dict[str, Any], suffix_bytes: int) -> Array:
    texts = {name: each.text for name, each in keywords.items()}
    written = texts.get("ITEM_TYPE", "")
    # Labels do not say where a narrower value sits in its suffix item.
    fills = to_integer(texts.get("ITEM_BYTES", "")) in (suffix_bytes, None)
    stored = data_type(written, suffix_bytes)
    if not (written and fills) or stored.kind is Kind.TEXT:
        stored = DataType(written, Kind.OPAQUE, suffix_bytes)
    name = texts.get("NAME") or f"{common['name']} suffix"
    return Array(**{**common, "name": name}, type=stored, meaning=meaning_of(keywords))
