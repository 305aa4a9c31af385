"""Where a TIFF file keeps the pixels of its first image."""

from __future__ import annotations

import struct
from typing import NamedTuple

from pdscheck import storage

_ORDERS = {b"II*\0": "<", b"MM\0*": ">"}
_INTEGERS = {3: "H", 4: "I"}
_SUBFILE, _COMPRESSION, _STRIP_OFFSETS, _STRIP_BYTES = 254, 259, 273, 279
_ENTRY_BYTES = 12
_MOST_STRIPS = 2**20


class Pixels(NamedTuple):
    offset: int
    size: int
    is_compressed: bool


def pixels_of(path: str) -> Pixels | None:
    """None unless it is a classic TIFF whose main image comes first, in one run of strips."""
    with storage.Reader(path) as reader:
        try:
            tags = _integer_tags(reader)
        except struct.error:
            return None
    starts, sizes = tags.get(_STRIP_OFFSETS, ()), tags.get(_STRIP_BYTES, ())
    if not starts or len(starts) != len(sizes) or tags.get(_SUBFILE, (0,))[0] & 1:
        return None
    if any(at + size != then for at, size, then in zip(starts, sizes, starts[1:], strict=False)):
        return None
    return Pixels(starts[0], sum(sizes), tags.get(_COMPRESSION, (1,))[0] != 1)


def _integer_tags(reader: storage.Reader) -> dict[int, tuple[int, ...]]:
    order = _ORDERS.get(reader.read(0, 4))
    if order is None:
        return {}
    (directory,) = struct.unpack(f"{order}I", reader.read(4, 4))
    (entries,) = struct.unpack(f"{order}H", reader.read(directory, 2))
    listed = reader.read(directory + 2, entries * _ENTRY_BYTES)
    tags: dict[int, tuple[int, ...]] = {}
    for tag, kind, count, value in struct.iter_unpack(f"{order}HHI4s", listed):
        is_wanted = tag in (_SUBFILE, _COMPRESSION, _STRIP_OFFSETS, _STRIP_BYTES)
        if is_wanted and tag not in tags and kind in _INTEGERS and 0 < count <= _MOST_STRIPS:
            values = struct.Struct(f"{order}{count}{_INTEGERS[kind]}")
            if values.size > len(value):
                value = reader.read(struct.unpack(f"{order}I", value)[0], values.size)
            tags[tag] = values.unpack_from(value)
    return tags
