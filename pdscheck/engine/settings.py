"""All that can be set for one run."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from typing import NamedTuple

from pdscheck.model import Severity, Standard
from pdscheck.rules import Options, Scope


class Waiver(NamedTuple):
    rules: tuple[str, ...]
    """Codes, prefixes or requirement ids."""
    paths: tuple[str, ...]
    """Glob patterns from `Settings.base`; none means everywhere."""
    reason: str


@dataclass(frozen=True, kw_only=True)
class Settings:
    options: Options = field(default_factory=Options)
    profile: str = "auto"
    severities: tuple[tuple[str, Severity], ...] = ()
    """By code, prefix or requirement id; the last that fits wins."""
    strict: bool = False
    allow_incomplete: bool = False

    base: str = ""
    """The folder that the patterns of `exclude` and `waivers` start from."""
    exclude: tuple[str, ...] = ()
    own_files: frozenset[str] = frozenset()
    """The run's configuration, baseline and reports, which are no part of a delivery."""
    waivers: tuple[Waiver, ...] = ()
    baseline: str = ""
    write_baseline: str = ""

    jobs: int | None = None
    """None is a worker for each core; 1 keeps all work in this process."""
    threads: int = 1
    """For one large file; a run sets it from the cores that its products leave free."""
    scheduler: str = ""
    cache: bool = False

    scope: Scope | None = None
    """Take each target as this, whatever it holds. A label's folder is walked for any but LABEL."""
    standard: Standard | None = None
    """Look for labels of this standard only, and take each file target as one."""
    extensions: tuple[str, ...] = (".xml", ".lblx")
    """Of PDS4 labels, in lower case."""
    recurse: bool = True
    every_nth: int = 1
    """Check only every nth label that a walk finds."""

    @property
    def cores(self) -> int:
        if self.jobs:
            return self.jobs
        if hasattr(os, "sched_getaffinity"):
            return len(os.sched_getaffinity(0))
        return os.cpu_count() or 1
