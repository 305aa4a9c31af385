"""Turn what stops a check into a finding, so that the run goes on."""

from __future__ import annotations

import os

from pdscheck.model import Finding, LimitExceeded, Location, PdscheckError, UsageError
from pdscheck.rules import Rule
from pdscheck.rules.shared.input import CRASH, FILE_UNREADABLE, INPUT_LIMIT


def raised(rule: Rule, message: str, path: str) -> Finding:
    return Finding(message, Location(path), rule.code, rule.severity)


def finding_for(error: BaseException, doing: str, path: str) -> Finding:
    """With PDSCHECK_DEBUG set, an exception that is our own fault is raised again."""
    if isinstance(error, LimitExceeded):
        return raised(INPUT_LIMIT, str(error), path)
    if isinstance(error, OSError):
        file = os.fsdecode(error.filename) if isinstance(error.filename, str | bytes) else path
        cause = error.strerror or str(error)
        return raised(FILE_UNREADABLE, f"{os.path.basename(file)} cannot be read: {cause}", file)
    if type(error) is PdscheckError:
        return raised(FILE_UNREADABLE, str(error), path)
    if isinstance(error, UsageError) or os.environ.get("PDSCHECK_DEBUG"):
        raise error
    return raised(CRASH, f"{doing} stopped with {type(error).__name__}: {error!s:.200}", path)


def worker_died(path: str) -> Finding:
    message = "the process that was checking this died; it may have run out of memory"
    return raised(CRASH, message, path)
