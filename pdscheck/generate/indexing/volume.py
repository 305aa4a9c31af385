"""A PDS3 volume's index, cumulative index and checksum table."""

from __future__ import annotations

import json
import os
import posixpath
from collections.abc import Iterator, Mapping
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from pdscheck import storage
from pdscheck.engine import reading
from pdscheck.generate import odl
from pdscheck.generate.emitting import guarded
from pdscheck.generate.indexing.sheets import Row, Sheet, heading
from pdscheck.generate.indexing.sums import RecordedSums
from pdscheck.generate.indexing.tree import Tree, label_standard
from pdscheck.generate.names import to_ascii
from pdscheck.generate.notes import Notes
from pdscheck.generate.rendering import printable, render
from pdscheck.generate.request import Metadata, MissingValues, Outcome, State
from pdscheck.model import LimitExceeded, Node, Standard, UsageError
from pdscheck.pds3.nodes import PLACEHOLDERS
from pdscheck.pds3.parser import parse_label
from pdscheck.pds3.volume_tables import file_name, path_columns_among
from pdscheck.profiles import select
from pdscheck.rules.pds3.volume_tree import SUPPORT_FOLDERS
from pdscheck.storage.database import Database
from pdscheck.storage.staging import Stage

_PATH = "FILE_SPECIFICATION_NAME"
_REQUIRED = {
    "PRODUCT_ID": "The product's identifier.",
    "VOLUME_ID": "The volume that holds the product.",
    "DATA_SET_ID": "The data set that the product belongs to.",
    "PRODUCT_CREATION_TIME": "When the product was made.",
}
_USUAL = {
    "START_TIME": "When the observation began.",
    "STOP_TIME": "When the observation ended.",
    "TARGET_NAME": "What was observed.",
}
_TABLES = """
CREATE TABLE old (name TEXT, row TEXT);
CREATE INDEX old_by_name ON old (name);
CREATE TABLE products (path TEXT PRIMARY KEY, facts TEXT);
CREATE TABLE described (path TEXT PRIMARY KEY);
"""


class Facts(NamedTuple):
    kind: str
    """Empty if the label cannot be read."""
    files: list[str]
    values: dict[str, list[str]]


def index_volume(tree: Tree, metadata: Metadata) -> Iterator[Outcome]:
    """The checksum table comes last, since it covers the others."""
    voldesc = storage.find(tree.root, "VOLDESC.CAT")
    description = parse_label(voldesc.path).root if voldesc.size else Node()
    volume = description.get("VOLUME") or description
    is_lower = os.path.basename(voldesc.path).islower()
    folder = storage.find(tree.root, "index" if is_lower else "INDEX").path
    stems = ["INDEX"] + ["CUMINDEX"] * bool(storage.find(folder, "CUMINDEX.LBL").size)
    for stem in stems:
        outcome = guarded(folder, partial(_Index(tree, volume, metadata).write, folder, stem))
        yield outcome
        if not outcome.label:
            return
    storage.forget()
    information = storage.find(folder, "indxinfo.txt" if folder[-1].islower() else "INDXINFO.TXT")
    if information.problem is storage.Problem.ABSENT:
        yield guarded(information.path, partial(_information, information.path, volume))
    yield guarded(folder, partial(_checksums, tree, folder))


def _facts(root: str, keywords: tuple[str, ...], path: str) -> Facts | None:
    if label_standard(path) is not Standard.PDS3:
        return None
    try:
        label = reading.parse(path, Standard.PDS3)
        product = reading.build(label, root, select("auto", label) if label.usable else None)
    except (OSError, LimitExceeded):
        return Facts("", [], {})
    top = product.label.root
    found = {name: top.get(name) or top.get(f"//{name}") for name in keywords}
    values = {name: list(node.items) for name, node in found.items() if node and node.text}
    return Facts(product.kind, [file.path for file in product.files if file.objects], values)


def _cell(text: str) -> str:
    return " ".join(printable(to_ascii(text)).replace('"', "'").split())


def _as_bytes(name: str) -> str:
    """Raises UsageError."""
    if any(mark in name for mark in '"\r\n'):
        raise UsageError(f"a table cannot hold the name {name!r}; rename the file")
    return os.fsencode(name).decode("latin-1")


class _Index:
    def __init__(self, tree: Tree, volume: Node, metadata: Metadata) -> None:
        self.tree = tree
        self.volume = volume
        self.metadata = metadata
        self.given = {key: each for key, each in metadata.get("pds3", {}).items() if each != ""}
        self.volume_id = str(self.given.get("VOLUME_ID", "")) or volume.value("VOLUME_ID")
        self.notes = Notes()
        self.in_labels: set[str] = set()
        self.database = Database()
        self.database.script(_TABLES)

    def write(self, folder: str, stem: str) -> Outcome:
        sheet = Sheet(self.tree.root, folder, stem, "INDEX_TABLE")
        self.volume_id = self.volume_id or sheet.keywords.get("VOLUME_ID", "").strip('"')
        if not self.volume_id:
            raise MissingValues({"pds3.VOLUME_ID": "the volume's identifier, such as MGS_0001"})
        self.old_paths = path_columns_among(sheet.headings)
        self._complete(sheet)
        self.paths = path_columns_among(sheet.headings)
        self._read_labels(tuple(sheet.headings))
        is_cumulative = "CUMULATIVE" in sheet.table_keywords["INDEX_TYPE"].upper()
        own = sheet.headings.keys() - {*self.in_labels, *self.paths, *_REQUIRED, *_USUAL}
        try:
            rows = ((self._name_in(row).lower(), json.dumps(row)) for row in sheet.old_rows())
            self.database.insert("old", 2, rows)
        except UsageError:
            if own or is_cumulative:
                raise
            self.database.one("DELETE FROM old")
        outcome = sheet.write(self._rows(sheet, is_cumulative), quoted=True)
        return replace(outcome, warnings=self.notes.warnings)

    def _complete(self, sheet: Sheet) -> None:
        """Add the columns and keywords that the standard or the user asks for."""
        described = {
            name.upper(): entry.get("description", "") or "As in the product's label."
            for name, entry in self.metadata.get("fields", {}).items()
        }
        wanted = {} if self.old_paths else {_PATH: "The path of the product's label."}
        wanted |= {name: text for name, text in _REQUIRED.items() if name not in sheet.keywords}
        wanted |= {} if sheet.old else _USUAL
        for name, description in (wanted | described).items():
            data_type = "TIME" if name.endswith("_TIME") else "CHARACTER"
            sheet.headings.setdefault(name, heading(name, description, data_type))
        sets = [each for node in self.volume.named("DATA_SET_ID") for each in node.items]
        stated = {"VOLUME_ID": self.volume_id, "DATA_SET_ID": sets[0] if len(sets) == 1 else sets}
        for keyword, value in (stated | self.given).items():
            if value and sheet.keywords.get(keyword) != value:
                sheet.keywords[keyword] = odl.value(value)
        sheet.table_keywords.setdefault("INDEX_TYPE", "SINGLE")

    def _read_labels(self, keywords: tuple[str, ...]) -> None:
        function = partial(_facts, self.tree.root, keywords)
        for path, facts in self.tree.read_each(function, lambda path: True):
            if facts and facts.kind in ("data", ""):
                self.in_labels |= facts.values.keys()
                self.database.insert("products", 2, [(path, json.dumps(facts))])
                others = ((each,) for each in facts.files if each != path)
                self.database.insert("described", 1, others, skip_repeats=True)

    def _name_in(self, row: Row) -> str:
        return file_name(*(row[name][0] for name in self.old_paths))

    def _is_elsewhere(self, row: Row) -> bool:
        if "VOLUME_ID" in row:
            return row["VOLUME_ID"][0].upper() not in (self.volume_id.upper(), *PLACEHOLDERS, "")
        return storage.find(self.tree.root, self._name_in(row)).size is None

    def _old_row(self, paths: list[str], is_cumulative: bool) -> Row:
        for name in (_as_bytes(self.tree.relative(path)).lower() for path in paths):
            for spelling in (name, name.partition("/")[2], posixpath.basename(name)):
                for (text,) in self.database.query("SELECT row FROM old WHERE name = ?", spelling):
                    row: Row = json.loads(text)
                    if spelling and not (is_cumulative and self._is_elsewhere(row)):
                        return row
        return {}

    def _rows(self, sheet: Sheet, is_cumulative: bool) -> Iterator[Row]:
        unknown = {name: ["UNK"] for name in sheet.headings}
        for (text,) in self.database.query("SELECT row FROM old WHERE ?", is_cumulative):
            if self._is_elsewhere(row := json.loads(text)):
                yield unknown | row
        products = "SELECT * FROM products WHERE path NOT IN described ORDER BY path"
        for path, text in self.database.query(products):
            facts, name = Facts(*json.loads(text)), self.tree.relative(path)
            old = self._old_row([path, *facts.files], is_cumulative)
            top, inside, _ = name.upper().partition("/")
            if old or not (inside and top in SUPPORT_FOLDERS):
                cells = self._own_cells(name, facts)
                yield {
                    column: cells.get(column) or self._cells(sheet, column, facts, old, name)
                    for column in sheet.headings
                }

    def _own_cells(self, name: str, facts: Facts) -> Row:
        folder, base = posixpath.split(_as_bytes(name))
        cells = {"VOLUME_ID": self.volume_id, _PATH: _as_bytes(name)}
        cells |= dict.fromkeys(("PATH_NAME", "DIRECTORY_NAME"), f"{folder or '.'}/")
        if _PATH not in self.paths:
            cells["FILE_NAME"] = base
        elif facts.files and "FILE_NAME" not in facts.values:
            cells["FILE_NAME"] = _as_bytes(os.path.basename(facts.files[0]))
        return {column: [cell] for column, cell in cells.items()}

    def _cells(self, sheet: Sheet, column: str, facts: Facts, old: Row, name: str) -> list[str]:
        if column not in facts.values:
            is_keyword = column in self.in_labels or column in _REQUIRED or column in _USUAL
            if column not in old and not is_keyword:
                self.notes.warn(f"no label gives {column}, so it is UNK", name)
            return old.get(column) or ["UNK"] * sheet.headings[column].items
        items = list(map(_cell, facts.values[column]))
        if len(items) == 1 or sheet.headings[column].items > 1:
            return items
        return ["{" + ", ".join(items) + "}"]


def _information(path: str, volume: Node) -> Outcome:
    context = {"published": volume.value("PUBLICATION_DATE") or "UNK"}
    folder, name = os.path.split(path)
    with Stage(folder, name) as stage:
        with stage.create(name) as file:
            file.write(render(Standard.PDS3, "pds3/indxinfo.txt.j2", context))
        stage.commit(force=False)
    return Outcome(source=path, state=State.WRITTEN, label=path)


def _sum(path: str) -> tuple[str, int] | None:
    size = storage.probe(path).size
    return None if size is None else (storage.md5_of(path), size)


def _checksums(tree: Tree, folder: str) -> Outcome:
    sheet = Sheet(tree.root, folder, "CHECKSUM", "CHECKSUM_TABLE")
    if not sheet.headings:
        sheet.headings["CHECKSUM"] = heading("CHECKSUM", "The MD5 of the file.")
        sheet.headings[_PATH] = heading(_PATH, "The path of the file, from the volume's root.")

    notes = Notes()

    def rows(old: RecordedSums) -> Iterator[Row]:
        for path, found in tree.read_each(_sum, lambda path: path not in (sheet.path, sheet.label)):
            if found:
                name = _as_bytes(tree.relative(path))
                if os.path.dirname(path) != folder and old.contradiction(path, found[0]):
                    notes.warn("changed since the table was last written", tree.relative(path))
                yield {
                    each: [_about_file(each, sheet.headings, name, *found)]
                    for each in sheet.headings
                }

    with closing(RecordedSums(tree)) as old:
        outcome = sheet.write(rows(old), quoted=len(sheet.headings) > 2)
    return replace(outcome, warnings=notes.warnings)


def _about_file(column: str, columns: Mapping[str, object], name: str, md5: str, size: int) -> str:
    """Raises UsageError."""
    paths = path_columns_among(columns)
    if column in paths:
        return name if len(paths) == 1 else posixpath.split(name)[paths.index(column)]
    if "TYPE" in column:
        return "MD5"
    if "CHECKSUM" in column or "MD5" in column:
        return md5
    if "SIZE" in column or "BYTES" in column:
        return str(size)
    raise UsageError(f"the column {column} of the checksum table cannot be worked out")
