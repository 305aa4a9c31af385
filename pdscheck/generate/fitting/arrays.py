"""Take apart an array that shares its bytes with line prefixes, suffixes or suffix planes."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from pdscheck.formats.npy import packed_axes
from pdscheck.generate.rewriting import elements_as
from pdscheck.model import Array, Axis, DataObject, DataType, Kind, Meaning
from pdscheck.model.draft import Part
from pdscheck.model.values import PLAIN

BYTE = DataType("UnsignedByte", Kind.UNSIGNED, 1)
_AS_UNSIGNED = (Kind.BITS, Kind.BOOLEAN)


def as_bytes(placed: DataObject) -> Array:
    """Bytes that cannot be described any better."""
    return Array(
        name=placed.name,
        kind="",
        path=placed.path,
        offset=placed.offset,
        size=placed.size,
        description=placed.description,
        type=BYTE,
        axes=(Axis("Byte", placed.size or 0, 1),),
    )


def taken_apart(array: Array) -> Iterator[Array]:
    """The core, and then all else that lies among it, each still in its place."""
    for each in (array, *array.planes):
        if each.type.kind is Kind.OPAQUE:
            axes = (*each.axes, Axis("Byte", each.type.size or 1, 1))
            each = replace(each, type=BYTE, axes=axes, meaning=PLAIN)
        yield replace(each, planes=())
    names = [axis.name for axis in array.axes]
    if array.planes or "Line" not in names[:-1]:
        return
    cut = names.index("Line") + 1
    line, inner = array.axes[cut - 1], array.axes[cut]
    end = array.first + inner.length * inner.stride
    for name, first, length in (("prefix", 0, array.first), ("suffix", end, line.stride - end)):
        if length > 0:
            margin = replace(as_bytes(array), name=f"{array.name} line {name}", description="")
            yield replace(margin, first=first, axes=(*array.axes[:cut], Axis("Byte", length, 1)))


def with_type(array: Array, data_type: DataType, kind: str, meaning: Meaning) -> Array | Part:
    """The array where it lies if that can be, and else as a part with no gaps."""
    size = data_type.size or 0
    axes = tuple(
        packed._replace(name=axis.name)
        for axis, packed in zip(array.axes, packed_axes(array.shape, size), strict=True)
    )
    target = replace(
        array,
        type=data_type,
        axes=axes,
        first=0,
        offset=(array.offset or 0) + array.first,
        size=array.elements * size,
        kind=kind,
        meaning=meaning,
    )
    is_alike = array.type.size == size and array.type.kind in (data_type.kind, *_AS_UNSIGNED)
    if is_alike and array.contiguous:
        return target
    return Part(target, partial(elements_as, array, data_type), (array, target))
