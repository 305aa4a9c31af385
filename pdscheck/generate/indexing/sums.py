"""What a volume's checksum tables record, and which of its files no longer agree."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import closing

from pdscheck import storage
from pdscheck.generate.indexing.tree import Tree
from pdscheck.pds3.volume_tables import file_name
from pdscheck.rules.earlier_content import md5_if_readable
from pdscheck.rules.pds3.volume_checksums import entries_of, is_checksum_table
from pdscheck.storage.database import Database

_TABLES = """
CREATE TABLE sums (path TEXT, md5 TEXT, place TEXT);
CREATE INDEX sums_by_path ON sums (path);
"""


class RecordedSums:
    def __init__(self, volume: Tree) -> None:
        self.volume = volume
        self._database = Database()
        self._database.script(_TABLES)
        self._database.insert("sums", 3, _recorded(volume))

    def close(self) -> None:
        self._database.close()

    def lists(self, path: str) -> bool:
        return bool(self._database.one("SELECT 1 FROM sums WHERE path = ?", path))

    def contradiction(self, path: str, md5: str) -> str:
        """Empty unless a table gives the file another MD5."""
        other = "SELECT place || ' gives ' || md5 FROM sums WHERE path = ? AND md5 != ?"
        said = self._database.one(other, path, md5)
        return f"{self.volume.relative(path)} has the MD5 {md5}, but {said}" if said else ""


def damaged_files(volume: Tree) -> dict[str, str]:
    """Each path with what is wrong. A new label would vouch for these with a fresh MD5."""
    with closing(RecordedSums(volume)) as sums:
        return {
            path: fault
            for path, md5 in volume.read_each(md5_if_readable, sums.lists)
            if md5 and (fault := sums.contradiction(path, md5))
        }


def _recorded(volume: Tree) -> Iterator[tuple[str, str, str]]:
    for folder in (volume.root, storage.find(volume.root, "INDEX").path):
        names = sorted(name for each in storage.listing(folder).values() for name in each)
        for table in filter(is_checksum_table, (os.path.join(folder, name) for name in names)):
            for entry in entries_of(table, volume.root):
                path = entry.md5 and _found(volume.root, folder, file_name(entry.name))
                if path and path != table:
                    yield path, entry.md5, f"line {entry.line} of {volume.relative(table)}"


def _found(root: str, folder: str, name: str) -> str:
    """A name may start at the root, at the table's folder, or with the volume's own folder."""
    first, _, rest = name.partition("/")
    places = [(root, name), (folder, name)]
    if rest and first.lower() not in storage.listing(root):
        places.append((root, rest))
    found = (storage.find(*place) for place in places)
    return next((each.path for each in found if each.size is not None), "")
