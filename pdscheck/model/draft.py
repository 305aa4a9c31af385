"""A product that is to be written: its files, their objects, and what its source says of it.

It belongs to neither standard. Types go by their kind, size, byte order and grammar, not by
their names, and the generator rewrites whatever the chosen standard cannot describe.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from pdscheck.model.errors import PdscheckError
from pdscheck.model.objects import DataObject
from pdscheck.model.product import Role

Content = Callable[[], Iterable[bytes]]
"""Gives an object's bytes in bounded pieces, afresh at each call."""


class Refused(PdscheckError):
    """A file cannot be labelled or converted. The text gives the cause."""


@dataclass(frozen=True)
class Part:
    """An object of a new file. Its path, offset and size are set as it is written."""

    object: DataObject
    content: Content
    same_values: tuple[DataObject, DataObject] | None = None
    """A table or array of the source, and its like in these bytes; their values are compared."""
    check: Callable[[DataObject], None] | None = None
    """Is given the object as written, and raises Refused unless it holds the right values."""


@dataclass(frozen=True, kw_only=True)
class DraftFile:
    """Either `source`, kept byte for byte and holding `objects`, or a new file of `parts`."""

    name: str
    source: str = ""
    objects: tuple[DataObject, ...] = ()
    parts: tuple[Part, ...] = ()
    role: Role = Role.DATA
    """A format, catalog or description file is only put beside the label."""
    md5: str = ""
    """The checksum that the source must have, where one is on record."""


def kept(path: str, *objects: DataObject) -> DraftFile:
    """A data file under its own name, byte for byte."""
    return DraftFile(name=os.path.basename(path), source=path, objects=objects)


@dataclass(frozen=True, kw_only=True)
class Draft:
    stem: str
    files: tuple[DraftFile, ...]
    stated: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    """What the source says, under the metadata file's keys, as values and not templates."""
    wanted: Mapping[str, str] = field(default_factory=dict)
    """Keys such as `pds3.ORBIT_NUMBER` that the metadata must give, each with what it is."""
    assumed: Mapping[str, str] = field(default_factory=dict)
    """Keys whose value the data do not give, each with the warning if the user gives none."""
    label: Mapping[str, Any] = field(default_factory=dict)
    """The source label, as plain data."""
    header: Mapping[str, Any] = field(default_factory=dict)
    """The primary FITS header, as plain data."""
    sources: tuple[str, ...] = ()
    """Files that were read besides those kept, which must never be replaced."""
    warnings: tuple[str, ...] = ()
    dropped: tuple[str, ...] = ()
    """What the source says that the new label does not."""
