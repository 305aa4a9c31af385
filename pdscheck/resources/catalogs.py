"""OASIS XML catalogs, which map the addresses of schemas to other places."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import quote, unquote, urljoin, urlsplit

from lxml import etree

from pdscheck import storage
from pdscheck.model import LimitExceeded, UsageError
from pdscheck.resources.kinds import parse_xml

_CATALOG = "{urn:oasis:names:tc:entity:xmlns:xml:catalog}"
_BASE = "{http://www.w3.org/XML/1998/namespace}base"
# For each entry: how it matches, the attribute that it matches, and the one that it gives.
_ENTRIES = {
    "uri": ("whole", "name", "uri"),
    "system": ("whole", "systemId", "uri"),
    "public": ("whole", "publicId", "uri"),
    "rewriteURI": ("start", "uriStartString", "rewritePrefix"),
    "rewriteSystem": ("start", "systemIdStartString", "rewritePrefix"),
    "uriSuffix": ("end", "uriSuffix", "uri"),
    "systemSuffix": ("end", "systemIdSuffix", "uri"),
    "delegateURI": ("delegate", "uriStartString", "catalog"),
    "delegateSystem": ("delegate", "systemIdStartString", "catalog"),
    "nextCatalog": ("delegate", "", "catalog"),
}
_PRECEDENCE = ("whole", "start", "end", "delegate")


class Entry(NamedTuple):
    match: str
    key: str
    target: str


def mapped(catalogs: tuple[str, ...], address: str) -> Iterator[str]:
    """The paths or URLs that the catalogs give for an address, best first. Raises UsageError."""
    pending = list(catalogs)
    for catalog in pending:
        for match, key, target in read_catalog(catalog):
            if (match == "whole" and address == key) or (match == "end" and address.endswith(key)):
                yield _path_or_url(target)
            elif match == "start" and address.startswith(key):
                rest = address[len(key) :]
                if ".." not in unquote(rest).replace("\\", "/").split("/"):
                    yield _path_or_url(target + rest)
            elif match == "delegate" and address.startswith(key):
                further = _path_or_url(target)
                if further not in pending and storage.probe(further).size is not None:
                    pending.append(further)


@storage.remembered(32)
def read_catalog(path: str) -> list[Entry]:
    """Its entries in order of precedence. Raises UsageError."""
    try:
        root = parse_xml(storage.read_bytes(path), doctype=True)
    except (OSError, ValueError, LimitExceeded) as error:
        raise UsageError(f"{path}: {getattr(error, 'strerror', error)}") from None
    if root.tag != _CATALOG + "catalog":
        raise UsageError(f"{path}: it is not an OASIS XML catalog")
    base = "file:///" + quote(os.fsencode(os.path.abspath(path).replace(os.sep, "/").lstrip("/")))
    return sorted(
        _entries(root, base), key=lambda entry: (_PRECEDENCE.index(entry.match), -len(entry.key))
    )


def _entries(element: etree._Element, base: str) -> Iterator[Entry]:
    base = urljoin(base, element.get(_BASE, ""))
    if form := _ENTRIES.get(etree.QName(element).localname):
        match, key, target = form
        matched = element.get(key) if key else ""
        if matched is not None:
            yield Entry(match, matched, urljoin(base, element.get(target, "")))
    for child in element.iterchildren(_CATALOG + "*"):
        yield from _entries(child, base)


def _path_or_url(uri: str) -> str:
    if not uri.startswith("file:"):
        return uri
    path = unquote(urlsplit(uri).path, errors="surrogateescape")
    return os.path.normpath(path.lstrip("/") if os.name == "nt" else path)
