"""Get the bytes at a URL: only from allowed hosts, within time limits, with retries."""

from __future__ import annotations

import http.client
import queue
import threading
import time
import urllib.error
import urllib.request
from collections.abc import Collection
from typing import Any
from urllib.parse import urlsplit

from pdscheck import __version__

ARCHIVE_HOSTS = (
    "pds.nasa.gov",
    "starbase.jpl.nasa.gov",
    "psa.esa.int",
    "archives.esac.esa.int",
    "darts.isas.jaxa.jp",
    "data.darts.isas.jaxa.jp",
)
MAX_BYTES = 64 * 2**20
TRANSFER_SECONDS = 120.0
RETRY_PAUSES = (0.2, 0.8)


class Refused(Exception):
    """This URL cannot be had, though others of its host may."""


class Unreachable(Exception):
    """The host does not answer, or keeps failing."""


class _Interrupted(Exception):
    """A fault that another try may not meet."""


def permitted(url: str, allowed_hosts: Collection[str]) -> str:
    """The URL to ask for, as https unless `http://HOST` itself is allowed. Raises Refused."""
    parts = urlsplit(url)
    host = parts.netloc.lower()
    allowed = {each.lower().rstrip("/").removeprefix("https://") for each in allowed_hosts}
    if parts.scheme not in ("http", "https"):
        raise Refused("only https addresses are downloaded")
    if parts.scheme == "http" and f"http://{host}" in allowed:
        return url
    if host in ARCHIVE_HOSTS or host in allowed or f"http://{host}" in allowed:
        return parts._replace(scheme="https").geturl()
    raise Refused(f"{host} is not an archive's host; allow it with --allow-host")


def download(url: str, allowed_hosts: Collection[str], patience: float) -> bytes:
    """Raises Refused, or Unreachable; at once if no answer begins within `patience` seconds."""
    url = permitted(url, allowed_hosts)
    opener = urllib.request.build_opener(_Redirects(allowed_hosts))
    opener.addheaders = [("User-Agent", f"pdscheck/{__version__}")]
    pauses = list(RETRY_PAUSES)
    while True:
        try:
            with _open(opener, url, patience) as response:
                return _body(response)
        except _Interrupted as error:
            if not pauses:
                raise Unreachable(f"{urlsplit(url).netloc}: {error}") from None
            time.sleep(pauses.pop(0))


class _Redirects(urllib.request.HTTPRedirectHandler):
    def __init__(self, allowed_hosts: Collection[str]) -> None:
        self.allowed_hosts = allowed_hosts

    def redirect_request(
        self, req: Any, fp: Any, code: int, msg: str, headers: Any, newurl: str
    ) -> urllib.request.Request | None:
        try:
            target = permitted(newurl, self.allowed_hosts)
        except Refused as error:
            fp.close()
            raise Refused(f"it redirects to {newurl}, and {error}") from None
        return super().redirect_request(req, fp, code, msg, headers, target)


def _open(opener: urllib.request.OpenerDirector, url: str, patience: float) -> Any:
    # A socket's time-out covers neither the name look-up nor the sum over a host's addresses.
    outcomes: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def ask() -> None:
        try:
            outcomes.put(opener.open(url, timeout=patience * 1.5))
        except Exception as error:
            outcomes.put(error)

    threading.Thread(target=ask, daemon=True).start()
    try:
        outcome = outcomes.get(timeout=patience)
    except queue.Empty:
        raise Unreachable(f"{urlsplit(url).netloc} gave no answer in {patience:g} s") from None
    if isinstance(outcome, urllib.error.HTTPError):
        outcome.close()
        passing = outcome.code >= 500 or outcome.code in (408, 429)
        raise (_Interrupted if passing else Refused)(f"the server answers {outcome.code}")
    if isinstance(outcome, ValueError | http.client.InvalidURL):
        raise Refused(f"the address is not valid: {outcome}")
    if isinstance(outcome, OSError | http.client.HTTPException):
        raise _Interrupted(getattr(outcome, "reason", outcome))
    if isinstance(outcome, Exception):
        raise outcome
    return outcome


def _body(response: http.client.HTTPResponse) -> bytes:
    deadline = time.monotonic() + TRANSFER_SECONDS
    body = bytearray()
    try:
        while chunk := response.read1(2**16):
            body += chunk
            if len(body) > MAX_BYTES:
                raise Refused(f"it is larger than {MAX_BYTES:,} bytes")
            if time.monotonic() > deadline:
                raise Unreachable(f"the transfer took over {TRANSFER_SECONDS:g} s")
    except TimeoutError:
        raise Unreachable("the transfer stalled") from None
    except (OSError, http.client.HTTPException) as error:
        raise _Interrupted(f"the transfer broke off: {error}") from None
    if response.length:
        raise _Interrupted(f"the transfer broke off {response.length:,} bytes early")
    return bytes(body)
