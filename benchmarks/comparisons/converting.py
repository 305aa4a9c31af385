"""Converting a volume, proof included, against checking that volume and the bundle made from it."""

from __future__ import annotations

import shutil
from collections.abc import Iterator

from benchmarks.harness import Bench, Timing, median, pdscheck, run
from benchmarks.results import Result, Target


def convert_volume(bench: Bench) -> Iterator[Result]:
    ours, baseline = [], []
    bundle = bench.folder / "bundle"
    with bench.workload("pds3-volume", bench.scale) as volume:
        # The first round only warms the caches. Each starts with no bundle, and so does it all.
        for _ in range(bench.repeats + 1):
            ours.append(run(pdscheck("convert", volume, "--to", "pds4", "-o", bundle)))
            first, second = run(pdscheck("check", volume)), run(pdscheck("check", bundle))
            baseline.append(Timing(first.seconds + second.seconds, second.megabytes))
            shutil.rmtree(bundle)
    name = "checking the volume, and then the bundle"
    yield Result("convert-volume", median(ours[1:]), name, median(baseline[1:]), Target(2))


COMPARISONS = {"convert-volume": convert_volume}
