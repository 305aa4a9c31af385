"""How time and memory grow with the size of a delivery, and with the number of its faults."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.harness import Bench, pdscheck, run
from benchmarks.results import Result, Target

_FLAT = Target(11, memory_factor=1.5)
_FORMATS = ("text", "json", "sarif", "junit", "html", "github")
_WARNING_FOR_EVERY_PRODUCT = """\
version = 1
requirements.B-1 = { summary = "A keyword that no label has.", severity = "warning" }
keywords = [{ id = "B-1", required = ["ABSENT"] }]
"""


def _products(workload: str, bench: Bench) -> Iterator[Result]:
    """One run writes every format, so its peak is that of the hungriest; each has work to do."""
    profile = bench.folder / "warning.toml"
    profile.write_text(_WARNING_FOR_EVERY_PRODUCT)
    reports = [f"--format={each}={bench.folder / each}" for each in _FORMATS]
    timings = []
    for scale in (10, 100):
        with bench.workload(workload, scale * bench.scale) as root:
            timings.append(run(pdscheck("check", root, "--profile", profile, *reports)))
    few, many = (f"{round(count * bench.scale):,} products" for count in (20_000, 200_000))
    yield Result(f"{workload}, {many}, all formats", timings[1], few, timings[0], _FLAT)


def _table(bench: Bench) -> Iterator[Result]:
    timings = []
    for scale in (1, 10):
        with bench.workload("pds4-char", scale * bench.scale) as root:
            timings += bench.time(pdscheck("check", root))
    small, large = (f"{round(megabytes * bench.scale):,} MB" for megabytes in (200, 2000))
    yield Result(f"pds4-char, {large}", timings[1], small, timings[0], _FLAT)


def _spoil_every_row(root: Path) -> None:
    """Each row's date starts with the year 2010, which becomes no number."""
    largest = max(root.iterdir(), key=lambda path: path.stat().st_size)
    with largest.open("r+b") as file:
        while chunk := file.read(2**20) + file.readline(2**10):
            file.seek(-len(chunk), 1)
            file.write(chunk.replace(b"2010-", b"201x-"))


def _bad_rows(workload: str, bench: Bench) -> Iterator[Result]:
    with (
        bench.workload(workload, bench.scale) as sound,
        bench.workload(workload, bench.scale) as bad,
    ):
        _spoil_every_row(bad)
        ours, baseline = bench.time(pdscheck("check", bad, exit_code=1), pdscheck("check", sound))
    yield Result(f"{workload}, every row bad", ours, "the sound table", baseline, Target(2))


def _all_bad_rows(bench: Bench) -> Iterator[Result]:
    for workload in ("pds3-table", "pds4-delim", "pds4-binary"):
        yield from _bad_rows(workload, bench)


COMPARISONS = {
    "growth-bundle": partial(_products, "pds4-bundle"),
    "growth-volume": partial(_products, "pds3-volume"),
    "growth-table": _table,
    "bad-rows": _all_bad_rows,
}
