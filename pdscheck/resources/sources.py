"""Find the schema at an address: through catalogs, in the resource folders, or by download."""

from __future__ import annotations

import contextlib
import os
import posixpath
from dataclasses import dataclass
from typing import NamedTuple
from urllib.parse import quote, unquote, urlsplit

from pdscheck import storage
from pdscheck.model import LimitExceeded
from pdscheck.resources import fetching
from pdscheck.resources.fetching import Unavailable, fetch
from pdscheck.resources.folders import CONTEXT_LIST, download_folder, kept, resource_folders
from pdscheck.resources.kinds import Kind, verify
from pdscheck.storage.shipped import shipped_folder


class Resource(NamedTuple):
    address: str
    """The URL or path that the references in it start from."""
    path: str
    raw: bytes
    note: str = ""
    """What the user should know about where it came from."""


class NotInCatalog(Unavailable):
    """A catalog maps the address to a file that is absent, and no other source has it."""


def is_url(address: str) -> bool:
    return address[:8].lower().startswith(("http://", "https://"))


def base_name(address: str) -> str:
    return posixpath.basename(address.replace("\\", "/"))


def relative_path(url: str) -> str:
    """Where a resource folder keeps a URL. Raises Unavailable."""
    try:
        parts = urlsplit(url)
    except ValueError as error:
        raise Unavailable(f"the address is not valid: {error}") from None
    path = posixpath.normpath("/" + unquote(parts.path)).strip("/")
    if not path or not parts.netloc[:1].isalnum():
        raise Unavailable("the address names no host or no file")
    names = [parts.netloc.lower(), *(path + (f"?{parts.query}" if parts.query else "")).split("/")]
    if ".." in names:
        raise Unavailable("the address climbs out of its host")
    return os.path.join(*(quote(name, safe="+") for name in names))


def read_resource(path: str, address: str = "") -> Resource:
    """Raises Unavailable."""
    try:
        return Resource(address or path, path, storage.read_bytes(path))
    except (OSError, ValueError, LimitExceeded) as error:
        raise Unavailable(f"{path} cannot be read: {getattr(error, 'strerror', error)}") from None


@dataclass(frozen=True)
class Sources:
    catalogs: tuple[str, ...] = ()
    allowed_hosts: tuple[str, ...] = ()
    refresh: bool = False
    """Download again, once a run, what the cache holds."""
    patience: float | None = None
    """The seconds to wait for a host's answer, if not the usual few."""

    def find(
        self, address: str, kind: Kind, namespace: str = "", folder: str = "", within: str = ""
    ) -> Resource:
        """An address that is no URL is looked for from `folder`, inside `within`.

        Raises Unavailable.
        """
        targets = self._targets(address, namespace)
        for target in targets:
            if is_url(target):
                with contextlib.suppress(Unavailable):
                    return self._published(target, kind, namespace)
            elif storage.probe(target).size is not None:
                return read_resource(target)
        try:
            if is_url(address):
                found = self._published(address, kind, namespace)
            else:
                found = _local(address, kind, namespace, folder, within)
        except Unavailable as error:
            if not targets:
                raise
            raise NotInCatalog(
                f"the catalog gives {targets[0]}, which is absent; {error}"
            ) from None
        if not targets:
            return found
        return found._replace(
            note=f"The catalog maps {address} to {targets[0]}, which is absent; "
            f"{found.path} was used instead."
        )

    def _targets(self, address: str, namespace: str) -> list[str]:
        if not self.catalogs:
            return []
        from pdscheck.resources.catalogs import mapped

        by_namespace = mapped(self.catalogs, namespace) if namespace else ()
        return [
            *mapped(self.catalogs, address),
            # A rewrite meant for locations also matches namespaces, and gives a folder.
            *(each for each in by_namespace if storage.probe(each).size or each.endswith(".xsd")),
        ]

    def _published(self, url: str, kind: Kind, namespace: str) -> Resource:
        relative = relative_path(url)
        cache = download_folder()
        stale = self.refresh and relative not in _refreshed()
        for folder in resource_folders():
            if found := _by_name(folder, url, kind, namespace):
                return found
            path = os.path.join(folder, relative)
            if folder != cache and storage.probe(path).size is not None:
                return read_resource(path, url)
            # A damaged download is replaced; a damaged file of the user's own is reported.
            if folder == cache and not stale and (found := _sound(path, url, kind, "")):
                return found
        try:
            found = self.download(url, kind, namespace, relative)
        except Unavailable:
            if found := _by_name(shipped_folder("xsd"), url, kind, namespace):
                return found
            raise
        _refreshed().add(relative)
        return found

    def download(self, url: str, kind: Kind | None, namespace: str, relative: str) -> Resource:
        """Into the cache, unless `relative` is empty. Raises Unavailable."""
        path = os.path.join(download_folder(), relative) if relative else ""
        raw = fetch(
            url,
            kind,
            namespace,
            allowed_hosts=self.allowed_hosts,
            patience=self.patience,
            keep_as=path,
            refresh=self.refresh,
        )
        return Resource(url, path, raw)

    def context_list(self) -> Resource:
        """The registered context products, downloaded if need be. Raises Unavailable."""
        path = kept(CONTEXT_LIST)
        if path and not (self.refresh and os.path.dirname(path) == download_folder()):
            return read_resource(path)
        return self.download(fetching.CONTEXT_LIST_URL, Kind.CONTEXT_LIST, "", CONTEXT_LIST)


@storage.remembered(1)
def _refreshed() -> set[str]:
    return set()


def _local(address: str, kind: Kind, namespace: str, folder: str, within: str) -> Resource:
    problem = storage.Problem.OUTSIDE
    if folder and not address.lower().startswith("file:"):
        beside = storage.find(folder, unquote(address), within or None)
        if beside.size is not None:
            return read_resource(beside.path)
        problem = beside.problem
    for each in (*resource_folders(), shipped_folder("xsd")):
        if found := _by_name(each, address, kind, namespace):
            return found._replace(address=found.path)
    raise Unavailable(f"it is cited as a local file, which {problem}")


def _by_name(folder: str, address: str, kind: Kind, namespace: str) -> Resource | None:
    """A file at the top of a folder stands for any address that ends in its name."""
    return _sound(os.path.join(folder, base_name(address)), address, kind, namespace)


def _sound(path: str, address: str, kind: Kind, namespace: str) -> Resource | None:
    if storage.probe(path).size is None:
        return None
    try:
        found = read_resource(path, address)
        verify(found.raw, kind, namespace)
    except (Unavailable, ValueError):
        return None
    return found
