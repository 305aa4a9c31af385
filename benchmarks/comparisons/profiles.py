"""A check under an instrument's profile, against the same check with `--profile none`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from benchmarks.harness import Bench, pdscheck, run
from benchmarks.results import Result, Target


@dataclass(frozen=True)
class Overhead:
    name: str
    workload: str
    """Its defect must be one that only the profile finds."""

    def __call__(self, bench: Bench) -> Iterator[Result]:
        with bench.workload(self.workload, bench.scale, defect=True) as root:
            run(pdscheck("check", root, exit_code=1))
            run(pdscheck("check", root, "--profile", "none"))
        with bench.workload(self.workload, bench.scale) as root:
            ours, plain = bench.time(
                pdscheck("check", root), pdscheck("check", root, "--profile", "none")
            )
        yield Result(self.name, ours, "`--profile none`", plain, Target(1.5))


COMPARISONS = {
    case.name: case
    for case in (
        Overhead("profile-alice", "pds3-alice"),
        Overhead("profile-marsis", "pds3-marsis"),
        Overhead("profile-tes", "pds3-tes"),
    )
}
