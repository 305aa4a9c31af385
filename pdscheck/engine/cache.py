"""Reuse a product's outcome while all that it read or looked for is unchanged.

Each entry is a file of its own, so workers on any machine need no lock: a digest on the
first line, then JSON. One that is damaged or of another version is a miss.
"""

from __future__ import annotations

import contextlib
import dataclasses
import hashlib
import json
import os
import shutil
import stat
from typing import Any

from pdscheck import __version__, profiles, storage
from pdscheck.engine.discovery import Job
from pdscheck.engine.outcome import Outcome
from pdscheck.engine.product import check_product
from pdscheck.engine.settings import Settings
from pdscheck.model import Finding, Location, Severity
from pdscheck.resources import cache_folder

VERSION = 1
_PACKAGE = os.path.dirname(os.path.dirname(__file__))
_FINE_TICK_NS = 20_000_000
_COARSE_TICK_NS = 2_000_000_000


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def settings_key(settings: Settings) -> str:
    """All that an outcome depends on, besides its job and the paths that it touched."""
    chosen = settings.profile
    parts = (
        __version__,
        _installed_at(),
        settings.options,
        settings.severities,
        profiles.available() if chosen == "auto" else chosen,
        "" if chosen in ("auto", "none") else profiles.load(chosen).digest,
        os.environ.get("PDSCHECK_RESOURCES") and os.path.abspath(os.environ["PDSCHECK_RESOURCES"]),
        shutil.which("verapdf"),
    )
    return _digest(ascii(parts).encode())


def _installed_at() -> int:
    """Two installs from a git URL can differ under one version number."""
    return max(
        os.stat(os.path.join(folder.path, name)).st_mtime_ns
        for folder in storage.walk(_PACKAGE)
        if not folder.path.endswith("__pycache__")
        for name in folder.files
    )


@storage.remembered(512)
def _signature(path: str) -> tuple[str, int]:
    """What stands for the path's content, and when that last changed."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return "absent", 0
    if stat.S_ISDIR(status.st_mode):
        return _digest(ascii(storage.listing(path)).encode())[:32], 0
    marks = (status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino)
    return " ".join(map(str, marks)), status.st_ctime_ns


def _is_settled(changed: int, started: int) -> bool:
    """A file that changed in the same clock tick as we read it could change again unseen."""
    tick = _FINE_TICK_NS if changed % 1_000_000_000 else _COARSE_TICK_NS
    return changed + tick < started


def check_or_reuse(key: str, started: int, settings: Settings, job: Job) -> Outcome:
    name = _digest(ascii((key, *job[1:])).encode())
    entry = os.path.join(cache_folder(), f"results-v{VERSION}", name[:2], name[2:40])
    if reused := _load(entry):
        return reused
    with storage.tracing() as touched:
        outcome = check_product(settings, job)
    signatures = {path: _signature(path) for path in sorted(touched)}
    is_whole = all(each.severity is not Severity.INCOMPLETE for each in outcome.findings)
    if is_whole and all(_is_settled(changed, started) for _, changed in signatures.values()):
        _save(entry, outcome, {path: signature for path, (signature, _) in signatures.items()})
    return outcome


def _profile_digest(outcome: Outcome) -> str:
    return profiles.load(outcome.profile_source).digest if outcome.profile_source else ""


def _save(entry: str, outcome: Outcome, paths: dict[str, str]) -> None:
    findings = [dataclasses.asdict(finding) for finding in outcome.findings]
    stored = {**outcome._asdict(), "findings": findings}
    document = {"version": VERSION, "paths": paths, "profile": _profile_digest(outcome)}
    with contextlib.suppress(OSError, TypeError):
        body = json.dumps({**document, "outcome": stored}).encode()
        storage.write_bytes(entry, _digest(body).encode() + b"\n" + body)


def _load(entry: str) -> Outcome | None:
    try:
        digest, _, body = storage.read_bytes(entry, limit=2**32).partition(b"\n")
        if digest != _digest(body).encode():
            return None
        document = json.loads(body)
        if document["version"] != VERSION:
            return None
        if any(_signature(path)[0] != known for path, known in document["paths"].items()):
            return None
        stored = document["outcome"]
        findings = tuple(map(_finding, stored["findings"]))
        outcome = Outcome(**{**stored, "findings": findings, "cached": True})
        return outcome if _profile_digest(outcome) == document["profile"] else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def _finding(stored: dict[str, Any]) -> Finding:
    fields: dict[str, Any] = {
        name: tuple(each) if isinstance(each, list) else each for name, each in stored.items()
    }
    for name in ("at", "declared_at"):
        fields[name] = fields[name] and Location(*fields[name])
    fields["severity"] = Severity(fields["severity"])
    return Finding(**fields)
