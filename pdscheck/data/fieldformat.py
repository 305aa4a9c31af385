"""PDS4's field formats, such as `%-8s` and `%10.4f`, and the shapes of cell that fit them."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from pdscheck.data import grammar

_FORMAT = re.compile(r"%([+-]?)(\d{1,9})(?:\.(\d{1,9}))?([doxfeEs])", re.ASCII)
_DECIMAL = rb"[+-]?(?=\.?\d)\d*(?:\.(\d*))?"
_VALUES = {
    "d": rb"[+-]?\d+",
    "o": rb"\+?[0-7]+",
    "x": rb"\+?[0-9A-Fa-f]+",
    "f": _DECIMAL,
    "e": _DECIMAL + rb"[Ee][+-]?\d+",
    "s": rb"(?s).*",
}
_CLASSES = {
    "o": grammar.OCTAL_DIGITS,
    "x": grammar.HEX_DIGITS,
    "s": grammar.classes("".join(chr(code) for code in range(33, 256))),
}


class Format(NamedTuple):
    text: str
    flag: str
    width: int
    precision: int | None
    letter: str
    exact: bool
    """A validation_format, whose precision is to be met; a field_format's is only a ceiling."""

    @property
    def classes(self) -> bytes:
        """The table that turns a cell into the shape that `faults` needs."""
        return _CLASSES.get(self.letter, grammar.DIGITS)

    def fits_any(self, size: int | None) -> bool:
        """Whether no cell of at most that size can break it."""
        return self.letter == "s" and not self.flag and size is not None and size <= self.width


@lru_cache(512)
def parse_format(text: str, exact: bool) -> Format | None:
    found = _FORMAT.fullmatch(text)
    if found is None:
        return None
    flag, width, precision, letter = found.groups()
    decimals = int(precision) if precision else None
    return Format(text, flag, int(width), decimals, letter.lower(), exact)


@lru_cache(4096)
def faults(shape: bytes, wanted: Format) -> tuple[str, ...]:
    """Those of left, right, specifier, width and precision that a cell gets wrong."""
    value = shape.strip(b" ")
    if not value:
        return ()
    found = []
    if wanted.flag == "-" and shape.startswith(b" "):
        found.append("left")
    if wanted.flag == "+" and shape.endswith(b" "):
        found.append("right")
    if len(value) > wanted.width:
        found.append("width")
    number = re.fullmatch(_VALUES[wanted.letter], value)
    if number is None:
        found.append("specifier")
    elif wanted.precision is not None and wanted.letter in "fe":
        decimals = len(number[1] or b"")
        if decimals > wanted.precision or (wanted.exact and decimals < wanted.precision):
            found.append("precision")
    return tuple(found)
