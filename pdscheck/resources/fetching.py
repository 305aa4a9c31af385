"""Download a resource into the cache: once for all the processes of a run, and verified."""

from __future__ import annotations

import contextlib
import os
import sys
import time
from collections.abc import Collection, Iterator
from io import StringIO
from typing import TextIO
from urllib.parse import quote, urlsplit

from pdscheck import storage
from pdscheck.resources.folders import download_folder
from pdscheck.resources.kinds import Kind, verify

CONTEXT_LIST_URL = (
    "https://raw.githubusercontent.com/NASA-PDS/validate/main"
    "/src/main/resources/util/registered_context_products.json"
)
PATIENCE_SECONDS = 5.0


class Unavailable(Exception):
    """A resource is not at hand; the text says why."""


def is_offline() -> bool:
    return os.environ.get("PDSCHECK_OFFLINE", "").lower() not in ("", "0", "false", "no")


@storage.remembered(1)
def _unreachable_hosts() -> dict[str, str]:
    """Why each was given up, for the length of one run."""
    return {}


def fetch(
    url: str,
    kind: Kind | None,
    namespace: str = "",
    *,
    allowed_hosts: Collection[str] = (),
    patience: float | None = None,
    keep_as: str = "",
    refresh: bool = False,
) -> bytes:
    """The verified bytes, also written to `keep_as` if that can be done. Raises Unavailable."""
    if is_offline():
        raise Unavailable("PDSCHECK_OFFLINE forbids a download")
    from pdscheck.resources.download import Refused, Unreachable, download, permitted

    host = urlsplit(url).netloc.lower()
    given_up = _unreachable_hosts()
    if host in given_up:
        raise Unavailable(given_up[host])
    if url == CONTEXT_LIST_URL:
        allowed_hosts = (*allowed_hosts, host)
    began = time.time()
    try:
        permitted(url, allowed_hosts)
        with _turn(host) as log:
            if not refresh and (raw := _kept_meanwhile(keep_as, kind, namespace)):
                return raw
            when, _, reason = log.read().partition(" ")
            if when.isdigit() and began <= int(when) / 1000 <= time.time():
                raise Unreachable(reason)
            try:
                raw = download(url, allowed_hosts, patience or PATIENCE_SECONDS)
            except Unreachable as error:
                log.truncate(0)
                log.write(f"{int(time.time() * 1000)} {error}")
                raise
            _verify_download(raw, url, kind, namespace)
            if keep_as:
                # A cache that cannot be written costs a download next time, and no more.
                with contextlib.suppress(OSError):
                    storage.write_bytes(keep_as, raw)
            return raw
    except Unreachable as error:
        given_up[host] = f"the download failed ({error})"
        raise Unavailable(given_up[host]) from None
    except Refused as error:
        raise Unavailable(f"it was not downloaded: {error}") from None
    except ValueError as error:
        raise Unavailable(f"the download was discarded: {error}") from None


def _verify_download(raw: bytes, url: str, kind: Kind | None, namespace: str) -> None:
    defined = verify(raw, kind).namespace
    # A schema that its own address vouches for is genuine, though a label pairs it wrongly.
    if defined != namespace and "/{}/".format("/".join(defined.split("/")[-2:])) not in url:
        verify(raw, kind, namespace)


def _kept_meanwhile(path: str, kind: Kind | None, namespace: str) -> bytes | None:
    try:
        raw = storage.read_bytes(path)
        verify(raw, kind, namespace)
    except (OSError, ValueError):
        return None
    return raw


@contextlib.contextmanager
def _turn(host: str) -> Iterator[TextIO]:
    """Wait for other processes that ask this host; the file tells of their last failure."""
    folder = os.path.join(download_folder(), ".locks")
    with contextlib.ExitStack() as stack:
        log: TextIO
        try:
            os.makedirs(folder, exist_ok=True)
            path = os.path.join(folder, quote(host, safe=""))
            log = stack.enter_context(open(path, "a+", encoding="utf-8", errors="replace"))
            if sys.platform != "win32":
                import fcntl

                fcntl.flock(log, fcntl.LOCK_EX)
            log.seek(0)
        except OSError:
            log = StringIO()
        yield log
