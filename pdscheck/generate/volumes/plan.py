"""Give each file of a volume its collection, its folder, a legal name and a unique LID.

The plan rests on names alone, so it is the same whichever products then fail.
"""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Iterator
from dataclasses import replace

from pdscheck import storage
from pdscheck.generate.indexing.tree import Tree, label_standard
from pdscheck.generate.names import Unique, legal_stem, lid_part, stem_of
from pdscheck.generate.volumes.catalog import Catalog
from pdscheck.generate.volumes.tasks import Task, allowed_name
from pdscheck.model import LimitExceeded, Standard
from pdscheck.pds3.nodes import Block
from pdscheck.pds3.parser import parse_label
from pdscheck.pds3.reader import product_kind
from pdscheck.rules.pds3.volume_tree import SUPPORT_FOLDERS
from pdscheck.rules.pds4.names import COLLECTION_FOLDERS, is_system_name
from pdscheck.storage.database import Database

_COLLECTIONS = {
    **dict.fromkeys(("DOCUMENT", "DOCUMENTS", "CATALOG", ""), "document"),
    **dict.fromkeys(("CALIB", "CALIBRATION"), "calibration"),
    "BROWSE": "browse",
    "GEOMETRY": "geometry",
}
_OTHER = "miscellaneous"
_AT_THE_TOP = ("DATA", "DOCUMENT", "CALIB", "BROWSE", "GEOMETRY")
"""Folders that become their collection's own; any other becomes one inside it."""
_ROOM_FOR_LID = 240
_TABLES = """
CREATE TABLE files (root TEXT, path TEXT, is_label, collection TEXT, stem TEXT, renamed TEXT);
CREATE INDEX files_by_stem ON files (collection, stem, is_label);
CREATE INDEX files_by_root ON files (root);
CREATE TABLE places (collection TEXT, source TEXT, folder TEXT, PRIMARY KEY (collection, source));
CREATE TABLE taken (scope TEXT, name TEXT, count INTEGER, PRIMARY KEY (scope, name));
CREATE TABLE claims (path TEXT PRIMARY KEY);
"""


class Plan:
    """Raises UsageError if a folder cannot be listed."""

    def __init__(self, roots: list[str], output: Tree, catalog: Catalog) -> None:
        self.roots = roots
        self.output = output.root
        self.catalog = catalog
        self.database = Database()
        self.database.script(_TABLES)
        for volume in (replace(output, root=root) for root in roots):
            for folder in volume.folders(but=output.root):
                rows = ((volume.root, *row) for row in self._rows(volume, folder))
                self.database.insert("files", 6, rows)
        self.total: int = self.database.one("SELECT count(*) FROM files WHERE is_label")

    def _rows(self, volume: Tree, folder: storage.Folder) -> Iterator[tuple[object, ...]]:
        top = volume.relative(os.path.join(folder.path, "")).partition("/")[0].upper()
        data = self.catalog.data_collection
        collection = _COLLECTIONS.get(top, _OTHER) if top in SUPPORT_FOLDERS else data
        renamed = json.dumps(_clashes(folder.files))
        # A detached label has the first claim to its stem.
        for name in sorted(folder.files, key=lambda name: not name.lower().endswith(".lbl")):
            path = os.path.join(folder.path, name)
            is_label = label_standard(path) is Standard.PDS3
            if not is_label:
                yield path, False, _OTHER if collection == data else collection, "", renamed
            else:
                owner = data if not top and _is_data(path) else collection
                yield path, True, owner, lid_part(stem_of(name)), renamed

    def labelled(self, root: str) -> Iterator[Task]:
        repeated = """SELECT path, collection, renamed, EXISTS (SELECT 1 FROM files other
            WHERE other.collection = files.collection AND other.stem = files.stem AND other.is_label
            AND other.rowid != files.rowid) FROM files WHERE is_label AND root = ? ORDER BY rowid"""
        for path, collection, renamed, is_repeated in self.database.query(repeated, root):
            yield self._task(path, collection, json.loads(renamed), is_repeated)

    def claim(self, paths: Iterable[str]) -> None:
        self.database.insert("claims", 1, ((path,) for path in paths), skip_repeats=True)

    def left_over(self, root: str) -> Iterator[Task]:
        """The files that no label has claimed."""
        unclaimed = "FROM files WHERE root = ? AND NOT is_label AND path NOT IN claims"
        self.total += self.database.one(f"SELECT count(*) {unclaimed}", root)
        rows = f"SELECT path, collection, renamed {unclaimed} ORDER BY rowid"
        for path, collection, renamed in self.database.query(rows, root):
            yield self._task(path, collection, json.loads(renamed), False)._replace(is_label=False)

    def _task(self, path: str, collection: str, renamed: dict[str, str], is_repeated: bool) -> Task:
        source, name = os.path.split(path)
        folder = self._place(collection, source)
        stem = self._unique(folder, stem_of(allowed_name(name)))
        inside = folder.split("/")[1:] if is_repeated else []
        above = f"{self.catalog.lid}:{collection}"
        own = lid_part("_".join([*inside, stem])[len(above) - _ROOM_FOR_LID :])
        lid = f"{above}:{self._unique(above, own)}"
        is_data = collection == self.catalog.data_collection
        target = os.path.join(self.output, *folder.split("/"))
        return Task(path, target, stem, lid, is_data, renamed)

    def _place(self, collection: str, source: str) -> str:
        """The folder, from the bundle's root, for this collection's share of a source folder."""
        known = "SELECT folder FROM places WHERE collection = ? AND source = ?"
        folder: str | None = self.database.one(known, collection, source)
        if folder is not None:
            return folder
        outer, name = os.path.split(source)
        own = collection.replace(".", "_")
        is_alone = len(self.roots) == 1
        if source in self.roots:
            outer, name = own, "volume" if is_alone else name
        elif outer not in self.roots or not is_alone:
            outer = self._place(collection, outer)
        elif name.upper() in _AT_THE_TOP and collection != _OTHER and self._is_free("/", own):
            outer, name = "", own
        else:
            outer = own
        folder = f"{outer}/{self._unique(f'{outer}/', _folder_name(name))}" if outer else name
        self.database.insert("places", 3, [(collection, source, folder)])
        return folder

    def _is_free(self, scope: str, name: str) -> bool:
        return self._unique(scope, name) == name

    def _unique(self, scope: str, name: str) -> str:
        """The name, numbered if it was taken in that scope, whatever its case."""
        take = """INSERT INTO taken VALUES (?, ?, 1)
                  ON CONFLICT DO UPDATE SET count = count + 1 RETURNING count"""
        count = self.database.one(take, scope, name.lower())
        return name if count == 1 else self._unique(scope, f"{name}_{count}")


def _folder_name(name: str) -> str:
    legal = legal_stem(name).replace(".", "_").lower()[:200]
    return f"{legal}_files" if legal in COLLECTION_FOLDERS or is_system_name(legal) else legal


def _clashes(names: list[str]) -> dict[str, str]:
    """New names for the files that would otherwise share one. A name that is legal is kept."""
    unique, renamed = Unique(), {}
    allowed = {name: allowed_name(name) for name in names}
    for name in sorted(names, key=lambda name: allowed[name] != name):
        if (chosen := unique(*os.path.splitext(allowed[name]))) != allowed[name]:
            renamed[name] = chosen
    return renamed


def _is_data(path: str) -> bool:
    try:
        root = parse_label(path).root
    except (OSError, LimitExceeded):
        return False
    return isinstance(root, Block) and product_kind(path, root) == "data"
