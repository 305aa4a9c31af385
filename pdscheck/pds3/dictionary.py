"""Read PDS3 data dictionaries: the published `pdsdd.full`, and local ones in its format.

A file is only indexed when it is opened. Each definition is parsed when first asked for.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from pdscheck import storage
from pdscheck.model import LimitExceeded
from pdscheck.pds3.nodes import Block
from pdscheck.pds3.parser import parse_definitions

# It starts with a literal, which lets the search skip through 2 MB in a few milliseconds.
_DEFINITION = (
    rb"""_DEFINITION\s++(?:/\*[^\n]*+\s++|(?!END|OBJECT\b|NAME\b)\w++\s*+=\s*+"""
    rb"""(?:"[^"]*+"|\{[^}]*+\}|\S++)\s++){0,30}+NAME\s*+=\s*+["']?([\w:]++)"""
)
_LOCAL_FOLDERS = ("document", "label", "catalog")
_LOCAL_SUFFIXES = (".ful", ".full")


def folded(value: str) -> str:
    """A value in capitals, with single spaces."""
    return " ".join(value.upper().split())


@dataclass(frozen=True)
class Element:
    """A keyword's definition."""

    name: str
    type: str
    unit: str
    minimum: float | None
    maximum: float | None
    shortest: int | None
    longest: int | None
    value_type: str
    """STATIC for a closed list of standard values; DYNAMIC or SUGGESTED for one that can grow."""
    definitions: Sequence[Block]

    def lists(self, value: str) -> bool:
        """Whether a folded value is standard. Finding it as written saves parsing the list."""
        if value[:1].isalnum() and '"' not in value:
            quoted = f'"{value}"'
            if any(quoted in each.value("STANDARD_VALUE_SET") for each in self.definitions):
                return True
        return value in self.values

    @cached_property
    def values(self) -> frozenset[str]:
        """The standard values, folded. A local dictionary adds to the published ones."""
        return frozenset(
            folded(value)
            for definition in self.definitions
            for value in _members(definition, "STANDARD_VALUE_SET")
        )


@dataclass(frozen=True)
class ObjectClass:
    name: str
    required_keywords: tuple[str, ...]
    required_objects: tuple[str, ...]
    keywords: frozenset[str] | None
    """All that it may hold; None if it may hold any."""
    objects: frozenset[str]
    takes_prefix: bool


class DictionaryFile:
    """Raises OSError, LimitExceeded, and ValueError for a file that defines nothing."""

    def __init__(self, path: str) -> None:
        self.data = data = storage.read_bytes(path)
        self.elements: dict[str, slice] = {}
        self.objects: dict[str, slice] = {}
        matches = list(re.finditer(_DEFINITION, data))
        starts = [data.rfind(b"OBJECT", max(0, m.start() - 200), m.start() - 6) for m in matches]
        for match, start, stop in zip(matches, starts, [*starts[1:], len(data)], strict=False):
            is_element = data.endswith(b"ELEMENT", 0, match.start())
            index = self.elements if is_element else self.objects
            index[match[1].decode().upper()] = slice(start, stop if stop > start else len(data))
        if not matches:
            raise ValueError("it holds no ELEMENT_DEFINITION or OBJECT_DEFINITION")

    def definition(self, span: slice | None) -> list[Block]:
        return [] if span is None else parse_definitions(self.data[span]).blocks[:1]

    def sequence(self, keyword: bytes) -> Iterator[list[str]]:
        """The rows of an alias or unit list, which are not ODL: they have no commas between."""
        start = self.data.find(keyword)
        if start >= 0:
            text = self.data[start : self.data.find(b"END_OBJECT", start)].decode("latin-1")
            own = re.split(r"\w+_SEQUENCE", text)[1]
            for row in re.findall(r"""\(\s*((?:['"][^'"]*['"][\s,]*)+)\)""", own):
                yield re.findall(r"""['"]([^'"]*)['"]""", row)


class Dictionary:
    """Several files as one. Where they define the same name, the last wins."""

    def __init__(self, paths: Sequence[str]) -> None:
        self.files: list[DictionaryFile] = []
        self.unreadable: dict[str, str] = {}
        """Why, for each path that could not be used."""
        for path in paths:
            try:
                self.files.append(DictionaryFile(path))
            except OSError as error:
                self.unreadable[path] = error.strerror or str(error)
            except (ValueError, LimitExceeded) as error:
                self.unreadable[path] = str(error)
        self.complete = all(
            any(name in file.elements for file in self.files)
            for name in ("PDS_VERSION_ID", "RECORD_TYPE", "START_BYTE")
        )
        """It has the standard's own keywords, so that a name that it lacks is undefined."""
        self._elements: dict[str, Element] = {}
        self._classes: dict[str, ObjectClass] = {}

    def element(self, name: str) -> Element | None:
        if name not in self._elements:
            blocks = [b for file in self.files for b in file.definition(file.elements.get(name))]
            if not blocks:
                return None
            self._elements[name] = _element(name, blocks)
        return self._elements[name]

    def object_class(self, name: str) -> ObjectClass | None:
        """The class of an object, whose name may have a prefix, as `HK_TABLE` has."""
        for each in class_names(name):
            found = self._exact_class(each) or self._exact_class(self.object_aliases.get(each, ""))
            if found and (each == name or found.takes_prefix):
                return found
        return None

    def _exact_class(self, name: str) -> ObjectClass | None:
        if name not in self._classes:
            blocks = [b for file in self.files for b in file.definition(file.objects.get(name))]
            if not blocks:
                return None
            self._classes[name] = _object_class(name, blocks[-1])
        return self._classes[name]

    @cached_property
    def object_aliases(self) -> dict[str, str]:
        return {row[0]: row[-1] for row in self._rows(b"OBJECT_ALIAS_SEQUENCE")}

    @cached_property
    def keyword_aliases(self) -> dict[tuple[str, str], str]:
        """Today's keyword, by object class and old keyword."""
        rows = self._rows(b"ELEMENT_ALIAS_SEQUENCE")
        return {(row[1], row[0]): row[2] for row in rows if len(row) == 3}

    @cached_property
    def unit_words(self) -> frozenset[str]:
        """The symbols and words that its units are made of, in capitals."""
        text = " ".join(each for row in self._rows(b"UNIT_SEQUENCE") for each in row)
        return frozenset(re.findall("[A-Z]+", text.upper()))

    def _rows(self, keyword: bytes) -> Iterator[list[str]]:
        return (row for file in self.files for row in file.sequence(keyword))


def class_names(name: str) -> list[str]:
    """A name, and what is left as each word is taken off its front."""
    words = name.rpartition(":")[2].split("_")[-10:]
    return [name, *("_".join(words[start:]) for start in range(len(words)))]


@storage.remembered(8)
def local_dictionaries(volume: str) -> tuple[str, ...]:
    """The `.FUL` files in a volume's root, and in its DOCUMENT, LABEL and CATALOG folders."""
    top = storage.listing(volume)
    folders = [os.path.join(volume, name) for each in _LOCAL_FOLDERS for name in top.get(each, ())]
    return tuple(
        os.path.join(folder, names[0])
        for folder in (volume, *folders)
        for lower, names in storage.listing(folder).items()
        if lower.endswith(_LOCAL_SUFFIXES) and not lower.startswith("._")
    )


def _members(block: Block, keyword: str) -> tuple[str, ...]:
    statement = block.keywords.get(keyword)
    return () if statement is None else tuple(filter(None, statement.items))


def _limit(block: Block, keyword: str) -> float | None:
    try:
        return float(block.value(keyword))
    except ValueError:
        return None


def _element(name: str, definitions: Sequence[Block]) -> Element:
    last = definitions[-1]
    return Element(
        name,
        last.word("GENERAL_DATA_TYPE").replace("_", ""),
        last.value("UNIT_ID"),
        _limit(last, "MINIMUM"),
        _limit(last, "MAXIMUM"),
        last.integer("MINIMUM_LENGTH"),
        last.integer("MAXIMUM_LENGTH"),
        last.word("STANDARD_VALUE_TYPE"),
        definitions,
    )


def _object_class(name: str, block: Block) -> ObjectClass:
    keywords = _members(block, "REQUIRED_ELEMENT_SET")
    objects = _members(block, "REQUIRED_OBJECT_SET")
    allowed = frozenset((*keywords, *_members(block, "OPTIONAL_ELEMENT_SET")))
    return ObjectClass(
        name,
        keywords,
        objects,
        None if "PSDD" in allowed or block.word("OBJECT_TYPE").endswith("GROUP") else allowed,
        frozenset((*objects, *_members(block, "OPTIONAL_OBJECT_SET"))),
        not block.name.startswith("SPECIFIC") and name not in ("CATALOG", "VOLUME"),
    )
