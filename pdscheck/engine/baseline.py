"""Baselines: the findings that are known already, so that only new ones fail.

An entry has no line number, and its path runs from the root of its delivery.
"""

from __future__ import annotations

import hashlib
import json
import os
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from pdscheck import storage
from pdscheck.engine.results import ProductResult
from pdscheck.model import Finding, Severity, UsageError
from pdscheck.storage.toml import Section

VERSION = 1


class _Key(NamedTuple):
    code: str
    variant: str
    file: str
    object: str
    field: str
    keyword: str


def _key(finding: Finding, owner: str) -> _Key:
    at = finding.at
    file = "" if at.file == owner else os.path.basename(at.file)
    return _Key(
        finding.code, finding.variant, file, at.object or "", at.field or "", at.keyword or ""
    )


def _identity(finding: Finding) -> str:
    """The message, unless it tells of occurrences whose number and first example may change."""
    is_counted = finding.count > 1 or finding.at.record is not None
    return "" if is_counted else finding.message


def fingerprint(product: ProductResult, finding: Finding) -> str:
    """A digest that outlives moved lines and a moved tree."""
    parts = (product.relative, *_key(finding, product.path), _identity(finding))
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:32]


@dataclass(slots=True)
class _Known:
    path: str
    message: str
    count: int
    is_error: bool


class Baseline:
    def __init__(self, path: str) -> None:
        self._known: dict[tuple[str, _Key], list[_Known]] = {}
        document = _load(path)
        document.version(VERSION)
        document.typed("findings", (list,), "a list")
        for entry in document.sections("findings"):
            entry.only("path", "message", "count", "severity", *_Key._fields)
            key = _Key(entry.text("code"), *(entry.text(name, "") for name in _Key._fields[1:]))
            is_error = entry.choice("severity", ("error", "warning", "info")) == "error"
            owner = _composed(entry.text("path"))
            known = _Known(owner, entry.text("message", ""), entry.integer("count"), is_error)
            self._known.setdefault((known.path.rpartition("/")[2], key), []).append(known)

    def takes(self, owner: str, finding: Finding) -> bool:
        """Whether the finding is known. It then uses up that much of the entry's count."""
        key = _key(finding, owner)
        path = "/" + _composed(owner).replace(os.sep, "/")
        name = "." if os.path.isdir(owner) else path.rpartition("/")[2]
        candidates = [
            known
            for known in self._known.get((name, key), ())
            if (name == "." or path.endswith("/" + known.path))
            and known.message in ("", finding.message)
            and known.count >= finding.count
            and (known.is_error or finding.severity is not Severity.ERROR)
        ]
        if candidates:
            closest = max(candidates, key=lambda each: (len(each.path), each.message, -each.count))
            closest.count -= finding.count
        return bool(candidates)


def _composed(path: str) -> str:
    """macOS may store an accent apart from its letter."""
    return unicodedata.normalize("NFC", path)


def _load(path: str) -> Section:
    try:
        document = json.loads(storage.read_text(path, limit=2**32))
    except (ValueError, RecursionError) as error:
        raise UsageError(f"{path}: not a baseline: {error}") from None
    if not isinstance(document, dict):
        raise UsageError(f"{path}: not a baseline: expected a JSON object")
    return Section(document, path)


def _entries(products: Iterable[ProductResult]) -> Iterator[dict[str, Any]]:
    for product in products:
        for finding in product.findings:
            if finding.severity is not Severity.INCOMPLETE and finding.waived in ("", "baseline"):
                entry = {
                    "path": product.relative,
                    **_key(finding, product.path)._asdict(),
                    "severity": finding.severity.value,
                    "message": _identity(finding),
                    "count": finding.count,
                }
                yield {name: value for name, value in entry.items() if value != ""}


def write_baseline(path: str, products: Iterable[ProductResult]) -> None:
    """One finding a line, so that a change to it reads well in a diff."""
    try:
        with storage.atomic(path) as file:
            file.write(b'{"version": %d, "findings": [' % VERSION)
            for number, entry in enumerate(_entries(products)):
                file.write((b",\n" if number else b"\n") + json.dumps(entry).encode())
            file.write(b"\n]}\n")
    except OSError as error:
        raise UsageError(f"{path}: cannot be written: {error.strerror}") from None
