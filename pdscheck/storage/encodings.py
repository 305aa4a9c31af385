"""Tell UTF-16 and UTF-32 from a file's first bytes."""

from __future__ import annotations

import codecs

ENCODING_TOLD_BY = 32
"""So many bytes are enough."""

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_TYPED = b"\t\r\n" + bytes(range(0x20, 0x7F)) + bytes(range(0xA0, 0x100))


def wide_encoding(head: bytes) -> str:
    """The codec of text with a mark, or with a zero beside each letter; else empty."""
    head = head[:ENCODING_TOLD_BY]
    if b"\0" not in head and not head.startswith((b"\xff", b"\xfe")):
        return ""
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    for name, letters, zeros in (("utf-16-le", 0, 1), ("utf-16-be", 1, 0)):
        if len(head) >= 8 and not any(head[zeros::2]) and not head[letters::2].strip(_TYPED):
            return name
    return ""
