"""Tell from a label which profile is its own, without loading any."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from typing import NamedTuple

from pdscheck import storage
from pdscheck.model import Label, Standard
from pdscheck.profiles import sources
from pdscheck.storage.toml import Section, nearest, parse_toml

_SIGNS = ("file", "data_set_id", "instrument", "host", "lid", "context")
_OTHER_LABELS = ("bundle", "collection", "document", "catalog", "index", "text", "volume")
_PDS4_LABELS = {
    "Product_Bundle": "bundle",
    "Product_Collection": "collection",
    "Product_Document": "document",
    "Product_Context": "document",
    "Product_XML_Schema": "document",
    "Product_File_Text": "text",
}
_CONTEXTS = tuple(
    f"{area}/Observing_System/Observing_System_Component/Internal_Reference/lid_reference"
    for area in ("Observation_Area", "Context_Area")
)
_HOSTS = ("INSTRUMENT_HOST_ID", "SPACECRAFT_ID", "INSTRUMENT_HOST_NAME", "SPACECRAFT_NAME")
_PDS3_SIGNS = {
    "DATA_SET_ID": "data_set_id",
    "VOLUME": "data_set_id",
    "INSTRUMENT_ID": "instrument",
    **dict.fromkeys(_HOSTS, "host"),
}
_SELECT_TABLE = re.compile(r"^\[select\].*?(?=^\[|\Z)", re.MULTILINE | re.DOTALL)


class Signs(NamedTuple):
    """What a label says of its origin."""

    file: tuple[str, ...]
    data_set_id: tuple[str, ...] = ()
    instrument: tuple[str, ...] = ()
    host: tuple[str, ...] = ()
    lid: tuple[str, ...] = ()
    context: tuple[str, ...] = ()

    @classmethod
    def of(cls, label: Label) -> Signs:
        file = (os.path.basename(label.path),)
        if label.standard is Standard.PDS4:
            contexts = tuple(node.text for path in _CONTEXTS for node in label.root.all(path))
            lid = label.root.value("Identification_Area/logical_identifier")
            return cls(file, lid=(lid,) if lid else (), context=contexts)
        found: dict[str, tuple[str, ...]] = {}
        for node in label.root.children:
            if sign := _PDS3_SIGNS.get(node.name):
                own = node.named("DATA_SET_ID") if node.name == "VOLUME" else (node,)
                found[sign] = (*found.get(sign, ()), *(item for each in own for item in each.items))
        return cls(file, **found)


class Selection:
    """A profile's `[select]` table."""

    def __init__(self, section: Section) -> None:
        section.only(*_SIGNS, "labels")
        self.patterns = {
            key: section.pattern(key, re.IGNORECASE) for key in _SIGNS if key in section
        }
        self._pointers = [
            (Signs._fields.index(key), pattern.fullmatch)
            for key, pattern in self.patterns.items()
            if key != "host"
        ]
        if "host" in section and "instrument" not in section:
            section.fail("host", "a host selects nothing without an instrument")
        self.labels = section.texts("labels")
        for name in self.labels:
            if name not in _OTHER_LABELS:
                section.fail("labels", f"unknown value '{name}'; {nearest(name, _OTHER_LABELS)}")

    def score(self, signs: Signs) -> int:
        """How many signs point to this profile. Any one will do, so that no typo hides it."""
        for place, matches in self._pointers:
            for text in signs[place]:
                if matches(text):
                    return self._agreement(signs)
        return 0

    def _agreement(self, signs: Signs) -> int:
        agrees = {
            key: any(map(pattern.fullmatch, texts))
            for key, pattern in self.patterns.items()
            if (texts := getattr(signs, key))
        }
        on_host = agrees.get("host", "host" not in self.patterns)
        identified = sum(agrees.get(key, False) for key in ("data_set_id", "lid", "context"))
        identified += on_host and agrees.get("instrument", False)
        # Short names recur between missions, and a label that disowns one throughout is no typo.
        others = [agreed for key, agreed in agrees.items() if key != "file"]
        disowned = len(others) >= 2 and not any(others)
        return 2 * identified + (agrees.get("file", False) and not disowned)

    def covers(self, label: Label) -> bool:
        if label.standard is Standard.PDS4:
            kind = _PDS4_LABELS.get(label.root.name, "data")
        else:
            from pdscheck.pds3.reader import product_kind

            kind = product_kind(label.path, label.root)  # type: ignore[arg-type]
        return kind == "data" or kind in self.labels


def _selection_in(path: str) -> Selection:
    text = storage.read_text(path)
    if table := _SELECT_TABLE.search(text):
        return Selection(parse_toml(table[0], path).section("select"))
    return Selection(parse_toml(text, path).section("select"))


@storage.remembered(1)
def _selections() -> list[tuple[str, Selection]]:
    return [(name, _selection_in(path)) for name, path in sources.named().items()]


def candidates(signs: Signs) -> Iterator[tuple[str, Selection]]:
    """The named profiles that the signs point to, best first; in a tie, a plug-in first."""
    scored = [(score, name, each) for name, each in _selections() if (score := each.score(signs))]
    for _, name, selection in sorted(scored, key=lambda each: each[0])[::-1]:
        yield name, selection
