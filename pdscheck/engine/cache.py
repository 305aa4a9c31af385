"""Reuse a product's outcome while all that it read or looked for is unchanged.

Each entry is a file of its own, so workers on any machine need no lock: a digest on the
first line, then JSON. One that is damaged or of another version is a miss. The paths outside
a product's delivery, such as schemas, are alike for many products, so an entry only names a
list of them, which is stored and looked through once.
"""

from __future__ import annotations

import contextlib
import dataclasses
import hashlib
import json
import os
import shutil
import stat
from collections.abc import Iterable
from typing import Any

from pdscheck import __version__, profiles, storage
from pdscheck.engine.discovery import Job
from pdscheck.engine.outcome import Outcome
from pdscheck.engine.product import check_product
from pdscheck.engine.settings import Settings
from pdscheck.model import Finding, Location, Severity
from pdscheck.resources import cache_folder

VERSION = 2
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


def _installed_at(folder: str = _PACKAGE) -> int:
    """Two installs from a git URL can differ under one version number."""
    with os.scandir(folder) as entries:
        times = [
            _installed_at(each.path) if each.is_dir() else each.stat().st_mtime_ns
            for each in entries
            if each.name != "__pycache__"
        ]
    return max(times, default=0)


def _signature(path: str) -> tuple[str, int]:
    """What stands for the path's content, and when that last changed."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return "absent", 0
    if stat.S_ISDIR(status.st_mode):
        return _folder_signature(path), 0
    changed = status.st_ctime_ns
    return f"{status.st_size} {status.st_mtime_ns} {changed} {status.st_ino}", changed


@storage.remembered(512)
def _folder_signature(path: str) -> str:
    return _digest(ascii(storage.listing(path)).encode())[:32]


def _is_settled(changed: int, started: int) -> bool:
    """A file that changed in the same clock tick as we read it could change again unseen."""
    tick = _FINE_TICK_NS if changed % 1_000_000_000 else _COARSE_TICK_NS
    return changed + tick < started


def check_or_reuse(key: str, started: int, settings: Settings, job: Job) -> Outcome:
    name = _digest(
        f"{key} {job.path!a} {job.standard} {job.scope} {job.root!a} {job.hashed}".encode()
    )
    entry = f"{_folder()}/{name[:2]}/{name[2:40]}"
    if reused := _load(entry):
        return reused
    with storage.tracing() as touched:
        outcome = check_product(settings, job)
    if all(each.severity is not Severity.INCOMPLETE for each in outcome.findings):
        inside = {path for path in touched if path.startswith(job.root)}
        with contextlib.suppress(OSError, TypeError):
            own, common = _settled(inside, started), _listed(frozenset(touched - inside), started)
            if own is not None and common:
                _save(entry, outcome, own, common)
    return outcome


@storage.remembered(1)
def _folder() -> str:
    return os.path.join(cache_folder(), f"results-v{VERSION}")


def _settled(paths: Iterable[str], started: int) -> dict[str, str] | None:
    signatures = {}
    for path in sorted(paths):
        signatures[path], changed = _signature(path)
        if not _is_settled(changed, started):
            return None
    return signatures


@storage.remembered(64)
def _listed(paths: frozenset[str], started: int) -> str:
    """Store the signatures of these paths, and give the list's name; empty if it would not hold."""
    signatures = _settled(paths, started)
    if signatures is None:
        return ""
    body = json.dumps(signatures).encode()
    name = _digest(body)[:40]
    _write(f"{_folder()}/lists/{name}", body)
    return name


@storage.remembered(64)
def _list_holds(name: str) -> bool:
    return _are_unchanged(_read(f"{_folder()}/lists/{os.path.basename(name)}"))


def _are_unchanged(signatures: dict[str, str]) -> bool:
    return all(_signature(path)[0] == known for path, known in signatures.items())


def _write(path: str, body: bytes) -> None:
    storage.write_bytes(path, _digest(body).encode() + b"\n" + body)


def _read(path: str) -> Any:
    """Raises OSError and ValueError."""
    digest, _, body = storage.read_bytes(path, limit=2**32).partition(b"\n")
    if digest != _digest(body).encode():
        raise ValueError("it is damaged")
    return json.loads(body.decode())


def _profile_digest(outcome: Outcome) -> str:
    return profiles.load(outcome.profile_source).digest if outcome.profile_source else ""


def _save(entry: str, outcome: Outcome, own: dict[str, str], common: str) -> None:
    findings = [dataclasses.asdict(finding) for finding in outcome.findings]
    stored = [VERSION, own, common, _profile_digest(outcome), findings, *outcome[1:-1]]
    _write(entry, json.dumps(stored).encode())


def _load(entry: str) -> Outcome | None:
    try:
        version, own, common, profile, findings, *rest = _read(entry)
        if version != VERSION or not (_list_holds(common) and _are_unchanged(own)):
            return None
        outcome = Outcome._make((tuple(map(_finding, findings)), *rest, True))
        return outcome if _profile_digest(outcome) == profile else None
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
