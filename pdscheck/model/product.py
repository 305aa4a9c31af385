"""A product: one label, and the files that it describes."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from pdscheck.model.finding import NOWHERE, Finding, Location
from pdscheck.model.label import EMPTY, Label, Node, Standard
from pdscheck.model.objects import DataObject
from pdscheck.model.table import Table
from pdscheck.model.values import Constant


class Role(StrEnum):
    DATA = "data"
    DOCUMENT = "document"
    """A file of a document product."""
    FORMAT = "format"
    """Included in the label by ^STRUCTURE."""
    CATALOG = "catalog"
    DESCRIPTION = "description"
    """Only cited, as by ^DESCRIPTION."""


class Records(NamedTuple):
    """A PDS3 file's record keywords."""

    type: str = ""
    size: int | None = None
    total: int | None = None
    label: int | None = None


@dataclass(frozen=True, kw_only=True)
class File:
    name: str
    """As the label writes it."""
    path: str
    """Where it was found, in the case that it has on disk, or else where it should be."""
    size: int | None
    """Its size on disk; None if there is no regular file that may be read."""
    problem: str = ""
    """Why `size` is None, as `storage.Found.problem` gives it."""
    role: Role = Role.DATA
    objects: tuple[DataObject, ...] = ()
    declared_size: int | None = None
    size_at: Location | None = field(default=None, compare=False)
    md5: Constant | None = None
    records: Records | None = None
    label_bytes: int = 0
    """The length of an attached label, through the line of END."""
    at: Location = field(default=NOWHERE, compare=False)
    source: Node = field(default=EMPTY, compare=False, repr=False)
    """The PDS4 file area, or the ODL block that holds its record keywords."""


@dataclass(frozen=True, kw_only=True)
class Product:
    label: Label
    kind: str = ""
    """The PDS4 root element. In PDS3: `data`, `catalog`, `volume`, `index`, `text`,
    `document` or `format`."""
    identifier: str = ""
    """The LID or PRODUCT_ID."""
    version: str = ""
    files: tuple[File, ...] = ()
    findings: tuple[Finding, ...] = ()
    """What was met while reading, besides the label's own findings."""

    @property
    def path(self) -> str:
        return self.label.path

    @property
    def standard(self) -> Standard:
        return self.label.standard

    @cached_property
    def objects(self) -> tuple[DataObject, ...]:
        return tuple(each for file in self.files for each in file.objects)

    @property
    def tables(self) -> tuple[Table, ...]:
        return tuple(each for each in self.objects if isinstance(each, Table))

    def file_of(self, data_object: DataObject) -> File:
        return next(file for file in self.files if file.path == data_object.path)
