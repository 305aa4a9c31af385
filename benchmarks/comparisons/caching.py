"""A second run with `--cache`, after one product has changed, against the first."""

from __future__ import annotations

import shutil
import time
from collections.abc import Iterator
from dataclasses import replace

from benchmarks.harness import Bench, median, pdscheck, run
from benchmarks.results import Result, Target

_SETTLING_SECONDS = 2.1
"""A file that has only just changed is not cached."""


def _second_run(bench: Bench) -> Iterator[Result]:
    cache = bench.folder / "cache"
    firsts, seconds = [], []
    with bench.workload("pds4-bundle", bench.scale) as root:
        command = replace(
            pdscheck("check", root, "--cache"), environment={"PDSCHECK_CACHE": str(cache)}
        )
        label = max(root.glob("data/*/*.xml"))
        for _ in range(bench.repeats):
            shutil.rmtree(cache, ignore_errors=True)
            time.sleep(_SETTLING_SECONDS)
            firsts.append(run(command))
            label.write_bytes(label.read_bytes().replace(b"<title>", b"<title>New ", 1))
            seconds.append(run(command))
    name = "pds4-bundle, cached, one product changed"
    yield Result(name, median(seconds), "the first run", median(firsts), Target(0.2))


COMPARISONS = {"cache": _second_run}
