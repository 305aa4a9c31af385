"""The rows of a collection's inventory: the old ones that still hold, and then the new."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterator
from typing import Any

from pdscheck import storage
from pdscheck.generate.notes import Notes
from pdscheck.model import File, Form, Product, Table, UsageError
from pdscheck.model.label import Label, Standard
from pdscheck.pds4 import identifiers
from pdscheck.pds4.members import COLLECTION, members_of
from pdscheck.storage.database import Database
from pdscheck.storage.staging import Stage

_SCRATCH = """
CREATE TABLE IF NOT EXISTS listed (status TEXT, lid TEXT, vid TEXT, UNIQUE (lid, vid));
DELETE FROM listed;
"""
_NEWEST = """SELECT vid FROM products WHERE lid = ? AND parent = ?
             ORDER BY major DESC, minor DESC LIMIT 1"""


def plain_inventory(path: str) -> Table:
    """The layout of an inventory that has no label yet."""
    delimiters = {"field_delimiter": b",", "record_delimiter": b"\r\n"}
    place: dict[str, Any] = {"path": path, **delimiters}
    return Table(name="", kind="Inventory", form=Form.DELIMITED, rows=None, **place)


class Inventory:
    """`database` has the table `products`. While a label is `unread`, no row is given up."""

    def __init__(self, database: Database, lid: str, table: Table, unread: bool) -> None:
        self.database = database
        self.lid = lid
        self.table = table
        self.unread = unread
        self.notes = Notes()
        self.longest = 0

    def write(self, stage: Stage) -> dict[str, Any]:
        """Stage the file, and give its name, size, MD5 and records. Raises UsageError."""
        name = os.path.basename(self.table.path)
        between = self.table.field_delimiter or b","
        ending = self.table.record_delimiter or b"\r\n"
        digest, records = hashlib.md5(usedforsecurity=False), 0
        self._load_old_rows()
        with stage.create(name) as file:
            for status, identifier in self._rows():
                row = status.encode() + between + identifier.encode() + ending
                file.write(row)
                digest.update(row)
                records += 1
                self.longest = max(self.longest, len(row))
            size = file.tell()
        if not records:
            raise UsageError(f"no product of {self.lid} is here, and an inventory cannot be empty")
        return {"name": name, "size": size, "md5": digest.hexdigest(), "records": records}

    def _load_old_rows(self) -> None:
        self.database.script(_SCRATCH)
        path = self.table.path
        file = File(name="", path=path, size=storage.probe(path).size, objects=(self.table,))
        product = Product(label=Label(path, Standard.PDS4), kind=COLLECTION, files=(file,))
        for status, identifier, position in members_of(product) or ():
            if status.upper() in ("P", "S") and identifier:
                row = status.upper(), *identifiers.split(identifier)
                self.database.insert("listed", 3, [row], skip_repeats=True)
            elif position > 1 or "urn:" in f"{status}{identifier}":
                raise UsageError(f"{path}, row {position}: expected P or S, and an identifier")

    def _rows(self) -> Iterator[tuple[str, str]]:
        query, one = self.database.query, self.database.one
        is_listed = "SELECT 1 FROM listed WHERE lid = ? AND vid = ?"
        is_first = "SELECT min(rowid) = ? FROM listed WHERE lid = ? AND status = 'P'"
        is_here = "SELECT 1 FROM products WHERE lid = ? AND vid = ?"
        for number, status, lid, vid in query("SELECT rowid, * FROM listed ORDER BY rowid"):
            newest = one(_NEWEST, lid, self.lid)
            written = f"{lid}::{vid}" if vid else lid
            if status == "S" or vid == newest or (self.unread and newest is None):
                yield status, written
            elif newest is None:
                self.notes.warn("not here, and so no longer listed", written)
            elif not one(is_listed, lid, newest):
                if one(is_first, number, lid):
                    yield status, f"{lid}::{newest}"
            elif one(is_here, lid, vid):
                yield status, written
        unlisted = """SELECT DISTINCT lid FROM products WHERE parent = ?
                      AND lid NOT IN (SELECT lid FROM listed) ORDER BY lid"""
        for (lid,) in query(unlisted, self.lid):
            yield "P", f"{lid}::{one(_NEWEST, lid, self.lid)}"
