"""The subjects of rules across products, which see only what is in the run's database.

A finding goes to the product whose label is `at.file`, or which claims that file, or
else to the entry of the volume, bundle or folder.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple

from pdscheck.model import Product
from pdscheck.storage.database import Database

SCHEMA = """
-- One row for each label. `profile` is the profile's name, or ''.
CREATE TABLE products (id INTEGER PRIMARY KEY, delivery INTEGER, path TEXT, standard TEXT,
                       profile TEXT, kind TEXT, identifier TEXT, version TEXT);
CREATE TABLE facts (product INTEGER, kind TEXT, key TEXT, value TEXT, detail TEXT, line INTEGER);
-- The files that a product names or holds, its label among them (role 'label'). `size` is
-- NULL for one that is absent; `md5` is '' unless the file was hashed.
CREATE TABLE claims (product INTEGER, path TEXT, role TEXT, size INTEGER, md5 TEXT, line INTEGER);
-- All that the walk met. `type` is 'file', 'folder', 'empty folder' or 'foreign xml'.
CREATE TABLE entries (delivery INTEGER, path TEXT, name TEXT, type TEXT);
"""

INDEXES = """
CREATE INDEX products_by_path ON products (path);
CREATE INDEX products_by_identifier ON products (identifier, version);
CREATE INDEX facts_by_key ON facts (kind, key);
CREATE INDEX facts_by_product ON facts (product, kind);
CREATE INDEX claims_by_path ON claims (path);
CREATE INDEX entries_by_path ON entries (path);
"""


class Scope(StrEnum):
    """What a product was reached through."""

    LABEL = "label"
    FOLDER = "folder"
    VOLUME = "volume"
    COLLECTION = "collection"
    BUNDLE = "bundle"


@dataclass(frozen=True, kw_only=True)
class Run:
    """Every product of the run, whichever target it came from."""

    database: Database
    notes: set[str] = field(default_factory=set)
    exercised: set[str] = field(default_factory=set)


@dataclass(frozen=True, kw_only=True)
class Delivery:
    """A volume, bundle, collection or folder of loose products; or all the single labels."""

    id: int
    scope: Scope
    root: str
    label: str = ""
    """VOLDESC.CAT, or the bundle or collection label: the one named, or else the newest."""
    database: Database
    notes: set[str] = field(default_factory=set)
    exercised: set[str] = field(default_factory=set)


class Partners(NamedTuple):
    """Products whose data must be compared, yielded by a rule on a Delivery.

    A worker reads the labels at `paths` into `products`, and runs the check on Partners
    that has the rule `code`.
    """

    code: str
    paths: tuple[str, ...]
    detail: Any = None
    products: tuple[Product, ...] = ()
