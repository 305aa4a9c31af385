"""Time pdscheck and each baseline as whole processes, and print a Markdown table.

Each workload must pass, and fail with a defect in its last record. The exit code is 1 if one
does not; a missed target shows in the table only.
"""

from __future__ import annotations

import argparse
import os
import platform
import sys
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path

from benchmarks.comparisons import all_comparisons
from benchmarks.harness import Bench, BenchmarkError
from benchmarks.results import Result, markdown


def _arguments(given: Sequence[str] | None, names: Iterable[str]) -> argparse.Namespace:
    known = ", ".join(names)
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"by default all of: {known}")
    parser.add_argument("--scale", type=float, default=1.0, help="multiplies each case's size")
    parser.add_argument("--repeats", type=int, default=3, help="runs of each command (3)")
    parser.add_argument("--peers", action="store_true", help="time pdr and pds4_tools too (slow)")
    parser.add_argument("--folder", type=Path, help="where to write the workloads for a while")
    arguments = parser.parse_args(given)
    for name in arguments.names:
        if name not in names:
            parser.error(f"there is no comparison {name}; choose from {known}")
    if not arguments.scale > 0 or arguments.repeats < 1:
        parser.error("--scale and --repeats must be above 0")
    if arguments.folder and not arguments.folder.is_dir():
        parser.error(f"{arguments.folder} is not a folder")
    return arguments


def main(given: Sequence[str] | None = None) -> int:
    comparisons = all_comparisons()
    arguments = _arguments(given, comparisons)
    results: list[Result] = []
    failed = False
    for name in arguments.names or comparisons:
        print(f"{name} ...", file=sys.stderr)
        with tempfile.TemporaryDirectory(prefix="pdscheck-bench-", dir=arguments.folder) as folder:
            bench = Bench(
                Path(folder).resolve(), arguments.scale, arguments.repeats, arguments.peers
            )
            try:
                results.extend(comparisons[name](bench))
            except BenchmarkError as error:
                print(f"{name} failed: {error}", file=sys.stderr)
                failed = True
    print(markdown(results))
    print(
        f"\nMedian wall time of {arguments.repeats} runs at scale {arguments.scale:g}; "
        f"{os.cpu_count()} cores, {platform.system()} {platform.machine()}, "
        f"Python {platform.python_version()}."
    )
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
