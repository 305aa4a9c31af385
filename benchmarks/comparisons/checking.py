"""A full check of each workload, against the least that any tool must do with it."""

from __future__ import annotations

import os
import shutil
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from benchmarks.harness import (
    Bench,
    BenchmarkError,
    Command,
    Timing,
    pdscheck,
    program,
    python,
    run,
)
from benchmarks.results import Result, Target
from pdscheck.resources.folders import resource_folders

_FIFTY_ROWS = 2.9e-5


class Baseline(NamedTuple):
    name: str
    command: Callable[[Path], Command]


def _md5sum(root: Path) -> Command:
    largest = max(root.iterdir(), key=lambda path: path.stat().st_size)
    return program(shutil.which("md5sum") or "md5", largest)


def _reader(name: str, root: Path) -> Command:
    return python("-m", "benchmarks.baselines", name, root)


def _xsd(root: Path) -> Command:
    folders = {"SCHEMA_FOLDERS": os.pathsep.join(resource_folders())}
    return replace(_reader("xsd", root), environment=folders)


MD5SUM = Baseline("`md5sum`", _md5sum)
PVL = Baseline("`pvl.load` of its labels", lambda root: _reader("pvl", root))
XSD = Baseline("lxml parse and XSD of its labels", _xsd)
IMPORTS = Baseline("`import numpy, lxml.etree`", lambda _: python("-c", "import numpy, lxml.etree"))


@dataclass(frozen=True)
class Case:
    name: str
    workload: str
    scale: float
    baseline: Baseline
    target: Target

    def __call__(self, bench: Bench) -> Iterator[Result]:
        small = self.scale == _FIFTY_ROWS
        scale = self.scale if small else self.scale * bench.scale
        # This also warms the caches of bytecode and schemas.
        with bench.workload(self.workload, scale, defect=True) as root:
            run(pdscheck("check", root, exit_code=1))
        with bench.workload(self.workload, scale) as root:
            commands = pdscheck("check", root), self.baseline.command(root)
            ours, baseline = bench.time(*commands, repeats=bench.repeats * (5 if small else 1))
            peers = self._peers(root) if bench.peers else {}
        yield Result(self.name, ours, self.baseline.name, baseline, self.target, peers)

    def _peers(self, root: Path) -> dict[str, Timing | None]:
        timings: dict[str, Timing | None] = {}
        for peer in ("pdr", "pds4_tools") if self.workload.startswith("pds4") else ("pdr",):
            try:
                timings[peer] = run(_reader(peer, root))
            except BenchmarkError:
                timings[peer] = None
        return timings


COMPARISONS = {
    case.name: case
    for case in (
        Case("pds3-volume", "pds3-volume", 1, PVL, Target(60, faster=True)),
        Case("pds4-bundle", "pds4-bundle", 1, XSD, Target(4)),
        Case("pds3-table", "pds3-table", 2, MD5SUM, Target(2.5)),
        Case("pds4-char", "pds4-char", 2, MD5SUM, Target(2.5)),
        Case("pds4-delim", "pds4-delim", 2, MD5SUM, Target(4)),
        Case("pds4-binary", "pds4-binary", 2, MD5SUM, Target(1.5)),
        Case("pds4-array", "pds4-array", 2, MD5SUM, Target(1.5)),
        Case("pds3-small", "pds3-table", _FIFTY_ROWS, IMPORTS, Target(3)),
        Case("pds4-small", "pds4-char", _FIFTY_ROWS, IMPORTS, Target(5)),
    )
}
