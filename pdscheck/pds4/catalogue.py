"""The products of one bundle or collection and who lists whom, as scratch tables of the run.

Members and references are looked up in the view `known`, which also holds the products of
the previous delivery, if one is given. Memory is flat in the number of
products: nothing is held here but the labels of bundles and collections, one at a time.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from typing import NamedTuple

from pdscheck import storage
from pdscheck.model import LimitExceeded, Product
from pdscheck.pds4 import identifiers
from pdscheck.pds4.members import BUNDLE, COLLECTION, members_of
from pdscheck.pds4.parser import parse_label
from pdscheck.pds4.reader import read_product
from pdscheck.storage.database import Database

# `major` and `minor` are NULL where no version is given, and -1 where it is malformed.
_TABLES = """
CREATE TABLE present (path TEXT, kind TEXT, lid TEXT, vid TEXT, major INTEGER, minor INTEGER);
CREATE TABLE listed (parent INTEGER, of_bundle INTEGER, status TEXT, identifier TEXT,
                     position INTEGER, lid TEXT, major INTEGER, minor INTEGER);
CREATE TABLE cited (path TEXT, line INTEGER, lid TEXT, vid TEXT, major INTEGER, minor INTEGER);
CREATE TABLE salvaged (path TEXT PRIMARY KEY);
CREATE VIEW known AS SELECT kind, lid, vid, major, minor FROM present {};
CREATE INDEX present_by_lid ON present (lid, major, minor);
CREATE INDEX listed_by_lid ON listed (lid, major, minor);
"""
_EARLIER = "UNION ALL SELECT kind, key, vid, major, minor FROM earlier WHERE standard = 'pds4'"
_EMPTY_TABLES = "DELETE FROM present; DELETE FROM listed; DELETE FROM cited; DELETE FROM salvaged"
_SALVAGED_BYTES = 2**20


class Parent(NamedTuple):
    """The label of a bundle or a collection."""

    path: str
    lid: str
    vid: str
    version: tuple[int, int]


def numbers(vid: str) -> tuple[int | None, int | None]:
    return (identifiers.version_numbers(vid) or (-1, -1)) if vid else (None, None)


class Catalogue:
    """`chosen` is the label that the user named, which is in force even if it is not the newest."""

    def __init__(self, database: Database, delivery: int, root: str, chosen: str) -> None:
        self.database = database
        self.root = root
        self.chosen = chosen
        self.in_force: list[Parent] = []
        """Those whose members are in `listed`, where `parent` is an index into this."""
        self.set_aside: list[tuple[Parent, Parent]] = []
        """Each superseded label, and the one that is used in its place."""
        self.unread: list[Parent] = []
        """Those in force whose members could not be told."""
        is_set_up = database.one("SELECT 1 FROM sqlite_master WHERE name = 'known'")
        self.has_previous = bool(database.one("SELECT 1 FROM sqlite_master WHERE name = 'earlier'"))
        tables = _TABLES.format(_EARLIER if self.has_previous else "")
        database.script(_EMPTY_TABLES if is_set_up else tables)
        database.insert("present", 6, self._present(delivery))
        self.bundles = self._choose(BUNDLE)
        self.collections = self._choose(COLLECTION)

    def read(self, parent: Parent) -> Product:
        return read_product(parse_label(parent.path), self.root)

    def _present(self, delivery: int) -> Iterator[tuple[object, ...]]:
        products = """SELECT path, kind, identifier, version FROM products
            WHERE delivery = ? AND standard = 'pds4'"""
        for path, kind, lid, vid in self.database.query(products, delivery):
            if not kind:
                lid, vid = self._salvage(path)
            if lid or not kind:
                yield path, kind, lid, vid, *(identifiers.version_numbers(vid) or (-1, -1))

    def _salvage(self, path: str) -> tuple[str, str]:
        """What a broken label seems to name, so that its product is not also called missing."""
        try:
            text = storage.read_head(path, _SALVAGED_BYTES).decode(errors="replace")
        except OSError:
            return "", ""

        def values(name: str) -> list[str]:
            return re.findall(rf"<{name}>\s*([^<\s]{{1,255}})", text)

        files = ((os.path.join(os.path.dirname(path), name),) for name in values("file_name"))
        self.database.insert("salvaged", 1, files, skip_repeats=True)
        return [*values("logical_identifier"), ""][0], [*values("version_id"), ""][0]

    def _choose(self, kind: str) -> list[Parent]:
        versions: dict[str, list[Parent]] = {}
        labels = """SELECT path, lid, vid, major, minor FROM present WHERE kind = ?
            ORDER BY lid, major, minor, path"""
        for path, lid, vid, major, minor in self.database.query(labels, kind):
            versions.setdefault(lid, []).append(Parent(path, lid, vid, (major, minor)))
        looks_back = any(old.version > used.version for old, used in self.set_aside)
        chosen = [each for same in versions.values() for each in self._among(same, looks_back)]
        for parent in chosen:
            self._list(parent, kind == BUNDLE)
        return chosen

    def _among(self, versions: list[Parent], looks_back: bool) -> list[Parent]:
        """The versions of one LID that are in force.

        One newer than the bundle lists stays in force, to be reported as unlisted, unless the
        bundle is itself not the newest.
        """
        wanted = {each.version for each in versions if each.path == self.chosen}
        if not wanted:
            named = "SELECT major, minor FROM listed WHERE lid = ? AND of_bundle"
            listed = set(self.database.query(named, versions[0].lid))
            wanted = listed & {each.version for each in versions}
            if not wanted or not looks_back or (None, None) in listed:
                wanted.add(versions[-1].version)
        used = [each for each in versions if each.version in wanted]
        self.set_aside += [(each, used[-1]) for each in versions if each.version not in wanted]
        return used

    def _list(self, parent: Parent, of_bundle: bool) -> None:
        number = len(self.in_force)
        self.in_force.append(parent)
        try:
            members = members_of(self.read(parent))
            rows = (
                (number, of_bundle, *member, lid, *numbers(vid))
                for member in members or ()
                for lid, vid in [identifiers.split(member.identifier)]
            )
            self.database.insert("listed", 8, rows)
        except (OSError, LimitExceeded):
            members = None
        if members is None:
            self.unread.append(parent)
