"""A check under an instrument's profile, against the same check with `--profile none`.

The general rules find little to read in a binary table, so without its profile a MARSIS or TES
check skips most of the data. The `-md5` cases add a list of checksums, so that both read it all.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from benchmarks.harness import Bench, pdscheck, run
from benchmarks.results import Result, Target


@dataclass(frozen=True)
class Overhead:
    name: str
    workload: str
    """Its defect must be one that only the profile finds."""
    with_checksums: bool = False

    def __call__(self, bench: Bench) -> Iterator[Result]:
        with bench.workload(self.workload, bench.scale, defect=True) as root:
            run(pdscheck("check", root, exit_code=1))
            run(pdscheck("check", root, "--profile", "none"))
        with bench.workload(self.workload, bench.scale) as root:
            check = (
                "check",
                root,
                *(("--manifest", _manifest(root)) if self.with_checksums else ()),
            )
            ours, plain = bench.time(pdscheck(*check), pdscheck(*check, "--profile", "none"))
        yield Result(self.name, ours, "`--profile none`", plain, Target(1.5))


def _manifest(root: Path) -> Path:
    lines = []
    for path in sorted(root.rglob("*.*")):
        with path.open("rb") as file:
            digest = hashlib.file_digest(file, "md5").hexdigest()
        lines.append(f"{digest}  {path.relative_to(root).as_posix()}\n")
    manifest = root.with_suffix(".md5")
    manifest.write_text("".join(lines))
    return manifest


COMPARISONS = {
    case.name: case
    for case in (
        Overhead("profile-alice", "pds3-alice"),
        Overhead("profile-marsis", "pds3-marsis"),
        Overhead("profile-tes", "pds3-tes"),
        Overhead("profile-marsis-md5", "pds3-marsis", with_checksums=True),
        Overhead("profile-tes-md5", "pds3-tes", with_checksums=True),
    )
}
