"""List what the resource folders hold, and put files into one."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import unquote

from pdscheck import storage
from pdscheck.model import LimitExceeded, UsageError
from pdscheck.resources.folders import CONTEXT_LIST, PDS3_DICTIONARY
from pdscheck.resources.kinds import Kind, identify

_NAMES = {Kind.CONTEXT_LIST: CONTEXT_LIST, Kind.PDS3_DICTIONARY: PDS3_DICTIONARY}
_KINDS = {name: kind for kind, name in _NAMES.items()}
_BY_EXTENSION = {".xsd": Kind.XSD, ".sch": Kind.SCHEMATRON}


class Held(NamedTuple):
    path: str
    relative: str
    kind: Kind

    @property
    def address(self) -> str:
        """The host and path that it stands for; empty if it is found by its name."""
        host, *names = self.relative.split(os.sep)
        return "/".join([unquote(host), *names]) if names and "." in host else ""


def kind_by_name(name: str) -> Kind | None:
    return _KINDS.get(name) or _BY_EXTENSION.get(os.path.splitext(name)[1].lower())


def held_in(folder: str) -> Iterator[Held]:
    for each in storage.walk(folder):
        for name in each.files:
            if kind := kind_by_name(name):
                path = os.path.join(each.path, name)
                yield Held(path, os.path.relpath(path, folder), kind)


def name_for(raw: bytes, name: str) -> str:
    """What to call a file that is kept by name. Raises ValueError if it is no resource."""
    return _NAMES.get(identify(raw).kind, name)


def additions(source: str) -> Iterator[tuple[str, bytes]]:
    """A file, or a folder's resources, each with its place in a resource folder.

    Raises UsageError.
    """
    places = [(source, "")]
    if storage.is_folder(source):
        places = [(each.path, each.relative if each.address else "") for each in held_in(source)]
    if not places:
        raise UsageError(f"{source}: it holds no .xsd, .sch, {' or '.join(_KINDS)}")
    for path, relative in places:
        try:
            raw = storage.read_bytes(path)
            name = name_for(raw, os.path.basename(path))
        except (OSError, ValueError, LimitExceeded) as error:
            raise UsageError(f"{path}: {getattr(error, 'strerror', error)}") from None
        yield relative or name, raw


def keep(folder: str, relative: str, raw: bytes) -> str:
    """Write a resource unless it is there already, and give its path. Raises OSError."""
    path = os.path.join(folder, relative)
    if storage.probe(path).size != len(raw) or storage.read_bytes(path) != raw:
        storage.write_bytes(path, raw)
    return path
