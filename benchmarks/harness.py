"""Write workloads, and time commands on them as whole processes.

A child's peak memory starts at its parent's, so this process stays small: it imports no
numpy, and has another process write the workloads.
"""

from __future__ import annotations

import os
import shlex
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

REPOSITORY = Path(__file__).resolve().parents[1]
_MAXRSS_UNIT = 1 if sys.platform == "darwin" else 1024

_WITH_BYTECODE = {"PYTHONDONTWRITEBYTECODE": ""}
"""As after `pip install`; a checkout would otherwise be compiled anew for each run."""


class BenchmarkError(Exception):
    """A command did not end as it must, so its time means nothing."""


@dataclass(frozen=True)
class Command:
    arguments: tuple[str, ...]
    exit_code: int = 0
    environment: Mapping[str, str] = field(default_factory=dict)


class Timing(NamedTuple):
    seconds: float
    """Wall time."""
    megabytes: float
    """Peak resident memory of the largest process: the command's own, or a worker's."""


def median(timings: Sequence[Timing]) -> Timing:
    """The median time, and the greatest memory."""
    seconds = statistics.median(each.seconds for each in timings)
    return Timing(seconds, max(each.megabytes for each in timings))


def program(*arguments: object, exit_code: int = 0) -> Command:
    return Command(tuple(map(str, arguments)), exit_code)


def python(*arguments: object) -> Command:
    return program(sys.executable, *arguments)


def pdscheck(*arguments: object, exit_code: int = 0) -> Command:
    return program(Path(sys.executable).with_name("pdscheck"), *arguments, exit_code=exit_code)


def run(command: Command) -> Timing:
    """Run a command once. Raises BenchmarkError on another exit code than it should have."""
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        try:
            process = subprocess.Popen(
                command.arguments,
                cwd=REPOSITORY,
                env={**os.environ, **_WITH_BYTECODE, **command.environment},
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
            )
        except OSError as error:
            raise BenchmarkError(f"{command.arguments[0]}: {error.strerror}") from None
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != command.exit_code:
            output.seek(max(0, output.seek(0, os.SEEK_END) - 2_000))
            raise BenchmarkError(
                f"{shlex.join(command.arguments)} exited with {process.returncode}, "
                f"not {command.exit_code}:\n{output.read().decode(errors='replace')}"
            )
    return Timing(seconds, usage.ru_maxrss * _MAXRSS_UNIT / 1e6)


@dataclass(frozen=True)
class Bench:
    """What a comparison is given."""

    folder: Path
    """Scratch space of its own, removed afterwards."""
    scale: float = 1.0
    """Multiplies the size at which each comparison states its target."""
    repeats: int = 3
    peers: bool = False
    """Whether to time the slow readers too."""

    @contextmanager
    def workload(self, name: str, scale: float, *, defect: bool = False) -> Iterator[Path]:
        """A workload at exactly that scale, on disk for as long as the block lasts."""
        out = Path(tempfile.mkdtemp(dir=self.folder))
        options = ("--scale", scale, *(("--defect",) if defect else ()))
        try:
            run(python("-m", "benchmarks.workloads", name, out, *options))
            yield out / name
        finally:
            shutil.rmtree(out)

    def time(self, *commands: Command, repeats: int | None = None) -> list[Timing]:
        """Each command's median time and greatest memory.

        The commands take turns, so that a change in the machine's load reaches them all.
        """
        rounds = [[run(each) for each in commands] for _ in range(repeats or self.repeats)]
        return [median(timings) for timings in zip(*rounds, strict=True)]
