"""Note a finished product with the state of its files, and recall it while that holds."""

from __future__ import annotations

import hashlib
import json
import os
from collections.abc import Container, Iterable
from typing import Any

from pdscheck.generate.indexing.summary import Member
from pdscheck.generate.request import Outcome, State


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:32]


def signature(path: str) -> str:
    """Without the time of the last change of status, which each new hard link moves."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return "absent"
    return f"{status.st_size} {status.st_mtime_ns} {status.st_ino}"


def note(
    key: str, outcome: Outcome, member: Member, claims: tuple[str, ...], read: Iterable[str]
) -> str:
    paths = sorted({*read, outcome.label, *outcome.files})
    body = json.dumps([paths, vars(outcome), member, claims])
    return _seal(key, body, paths) + body


def _seal(key: str, body: str, paths: list[str]) -> str:
    """It breaks if the memo is damaged, or if any of the files changes."""
    return digest(" ".join([key, body, *map(signature, paths)]))


def recall(
    key: str, memo: str, damaged: Container[str]
) -> tuple[Outcome, Member, tuple[str, ...]] | None:
    seal, body = memo[:32], memo[32:]
    try:
        paths, stored, member, claims = json.loads(body)
        if seal != _seal(key, body, paths) or any(each in damaged for each in paths):
            return None
    except (ValueError, TypeError):
        return None
    fields: dict[str, Any] = {
        name: tuple(each) if isinstance(each, list) else each for name, each in stored.items()
    }
    fields["state"] = State.UNCHANGED
    return Outcome(**fields), Member(*member), tuple(claims)
