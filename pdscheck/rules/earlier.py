"""What is known of the delivery before this one, as tables of the run's database.

The engine fills them under `--against`, and they do not exist without it. A `root` is the
folder that earlier names start from: a volume's, or else PREVIOUS itself.
"""

from __future__ import annotations

from pdscheck.storage.database import Database

SCHEMA = """
-- One version of a product. `label` is the path of its label, or '' if only a list names it.
-- `key` is its LID or PRODUCT_ID; `major` and `minor` are NULL where its version is unknown.
-- `name` is the path of its label from `root`, and `stamp` holds a PDS3 product's keywords.
CREATE TABLE earlier (id INTEGER PRIMARY KEY, standard TEXT, kind TEXT, key TEXT, vid TEXT,
                      major INTEGER, minor INTEGER, label TEXT, label_md5 TEXT,
                      root TEXT, name TEXT COLLATE NOCASE, stamp TEXT);
CREATE INDEX earlier_by_key ON earlier (key, major, minor);
CREATE INDEX earlier_by_name ON earlier (name);
-- The data files of an earlier label. `md5` is what the label states, or ''.
CREATE TABLE earlier_files (product INTEGER, path TEXT, size INTEGER, md5 TEXT);
CREATE INDEX earlier_files_by_product ON earlier_files (product);
CREATE INDEX earlier_files_by_path ON earlier_files (path COLLATE NOCASE);
-- Each file that it holds or lists. `tail` is the name, reversed so that endings can be sought.
-- `path` is '' unless it is on disk, and `md5` unless a list of checksums gives it.
-- An inventory without a label also goes by the LID of its collection.
CREATE TABLE earlier_names (tail TEXT, root TEXT, path TEXT, md5 TEXT);
CREATE INDEX earlier_names_by_tail ON earlier_names (tail);
-- The members of earlier bundles and collections, and the version of the one that lists them.
CREATE TABLE earlier_members (parent TEXT, parent_major INTEGER, parent_minor INTEGER,
                              lid TEXT, vid TEXT, major INTEGER, minor INTEGER);
CREATE INDEX earlier_members_by_parent ON earlier_members (parent, parent_major, parent_minor);
CREATE INDEX earlier_members_by_lid ON earlier_members (lid);
-- The rows of its PDS3 indexes, and the VOLUME_ID of each root that has one.
CREATE TABLE earlier_rows (root TEXT, name TEXT, stamp TEXT, cumulative INTEGER);
CREATE TABLE earlier_volumes (root TEXT, id TEXT);
CREATE TABLE earlier_catalog (path TEXT);
CREATE TABLE earlier_faults (message TEXT);
"""

AFTER_LABEL = "after label"
"""In place of an MD5: an attached label states that of the data which follow it."""


def tail(name: str) -> str:
    return name.lower()[::-1]


def is_given(database: Database) -> bool:
    return bool(database.one("SELECT 1 FROM sqlite_master WHERE name = 'earlier'"))


def holds(database: Database, name: str) -> bool:
    """Whether it has a file of that name, which may leave out leading folders."""
    found = "SELECT 1 FROM earlier_names WHERE tail = ?1 OR (tail > ?1 || '/' AND tail < ?1 || '0')"
    return bool(name and database.one(found, tail(name)))


def stated_md5(database: Database, name: str, root: str | None = None) -> str:
    """What its lists of checksums give for a name, or for the only longer one that ends in it."""
    for match in ("tail = ?1", "tail > ?1 || '/' AND tail < ?1 || '0'"):
        stated = f"""SELECT DISTINCT md5 FROM earlier_names
            WHERE {match} AND md5 != '' AND root = coalesce(?2, root) LIMIT 2"""
        if sums := [md5 for (md5,) in database.query(stated, tail(name), root)]:
            return str(sums[0]) if len(sums) == 1 else ""
    return ""


def path_of(database: Database, name: str) -> str:
    """Where it keeps the file of that name; of several volumes, the last one's."""
    kept = "SELECT max(path) FROM earlier_names WHERE tail = ?"
    return str(database.one(kept, tail(name)) or "")
