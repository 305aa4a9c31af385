"""Find the values in ODL, XML and FITS text, with their spans, without pdscheck's parsers."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

_ODL = re.compile(
    rb"/\*[^\n]*|(?P<end>^[ \t]*END[ \t]*\r?$)|(?P<name>\^?[A-Z][\w:]*)\s*=\s*"
    rb'(?P<value>"[^"]*"|\([^)]*\)|\{[^}]*\}|[^\s/]+(?:/A)?(?:[ \t]*<[^>]*>)?)'
    rb"|(?P<close>\bEND_(?:OBJECT|GROUP)\b)",
    re.MULTILINE,
)
_XML = re.compile(
    rb"<!--.*?-->|<(?P<name>[\w:]+)[^<>]*(?<!/)>(?:\s*(?P<value>[^<]*?)\s*</[\w:]+>)?"
    rb"|(?P<close></)",
    re.DOTALL,
)
_CARD = re.compile(rb"(?P<name>BITPIX|NAXIS\d*|TFIELDS|TBCOL\d+) *= +(?P<value>-?\d+)")
_CARD_BYTES = 80


class Entry(NamedTuple):
    path: Path
    line: int
    name: str
    value: str
    start: int
    owners: tuple[str, ...] = ()
    """The objects or classes around it, outermost first; a group goes by `GROUP`."""

    @property
    def end(self) -> int:
        return self.start + len(self.value)

    @property
    def owner(self) -> str:
        return self.owners[-1] if self.owners else ""


def entries(path: Path) -> Iterator[Entry]:
    text = path.read_bytes()
    is_xml = path.suffix.lower() in (".xml", ".lblx")
    owners: list[str] = []
    line, counted = 1, 0
    for match in (_XML if is_xml else _ODL).finditer(text):
        if match.lastgroup == "end":
            return
        name = (match["name"] or b"").decode()
        if match["value"] is not None:
            start = match.start("value")
            line, counted = line + text.count(b"\n", counted, start), start
            value = match["value"].decode("latin-1")
            yield Entry(path, line, name, value, start, tuple(owners))
            if name in ("OBJECT", "GROUP"):
                owners.append(value if name == "OBJECT" else name)
        elif name:
            owners.append(name)
        if match["close"] or name in ("END_OBJECT", "END_GROUP"):
            del owners[-1:]


def cards(path: Path) -> Iterator[Entry]:
    """The cards that give the shape of a FITS file's units."""
    text = path.read_bytes()
    for match in _CARD.finditer(text) if text.startswith(b"SIMPLE  =") else ():
        if match.start() % _CARD_BYTES == 0:
            name, value = match["name"].decode(), match["value"].decode()
            yield Entry(path, 0, name, value, match.start("value"), ("FITS",))


def end_of_label(text: bytes) -> int:
    """Where the line of END ends."""
    ends = (match.end() + 1 for match in _ODL.finditer(text) if match.lastgroup == "end")
    return next(ends, len(text))
