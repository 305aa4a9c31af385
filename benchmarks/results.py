"""A comparison's result, its target, and the Markdown table of them all."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from benchmarks.harness import Timing


class Target(NamedTuple):
    factor: float
    """pdscheck takes at most this many times as long as the baseline."""
    faster: bool = False
    """Instead, it is at least `factor` times faster."""
    megabytes: float | None = 200
    memory_factor: float | None = None
    """Its peak memory is at most this many times the baseline's."""

    def __str__(self) -> str:
        speed = f"≥ {self.factor:g}x faster" if self.faster else f"≤ {self.factor:g}x"
        return speed + (f", memory ≤ {self.memory_factor:g}x" if self.memory_factor else "")


@dataclass(frozen=True)
class Result:
    name: str
    timing: Timing
    baseline_name: str
    baseline: Timing
    target: Target
    peers: Mapping[str, Timing | None] = field(default_factory=dict)
    """Other tools on the same input; None for one that could not read it."""

    @property
    def ratio(self) -> float:
        ratio = self.timing.seconds / self.baseline.seconds
        return 1 / ratio if self.target.faster else ratio

    @property
    def memory_ratio(self) -> float:
        return self.timing.megabytes / self.baseline.megabytes

    @property
    def missed(self) -> list[str]:
        target, missed = self.target, []
        if self.ratio < target.factor if target.faster else self.ratio > target.factor:
            missed.append("time")
        too_large = target.megabytes is not None and self.timing.megabytes > target.megabytes
        if too_large or (target.memory_factor and self.memory_ratio > target.memory_factor):
            missed.append("memory")
        return missed


def _cells(result: Result, peers: Sequence[str]) -> list[str]:
    ratio = f"{result.ratio:.2f}x" + (" faster" if result.target.faster else "")
    if result.target.memory_factor:
        ratio += f", memory {result.memory_ratio:.2f}x"
    return [
        result.name,
        f"{result.timing.seconds:.2f} s",
        f"{result.timing.megabytes:.0f} MB",
        result.baseline_name,
        f"{result.baseline.seconds:.2f} s",
        ratio,
        str(result.target),
        f"no: {' and '.join(result.missed)}" if result.missed else "yes",
        *(_peer_cell(result, peer) for peer in peers),
    ]


def _peer_cell(result: Result, peer: str) -> str:
    if peer not in result.peers:
        return ""
    timing = result.peers[peer]
    return "failed" if timing is None else f"{timing.seconds:.2f} s, {timing.megabytes:.0f} MB"


def markdown(results: Sequence[Result]) -> str:
    peers = list(dict.fromkeys(peer for result in results for peer in result.peers))
    head = ["Case", "pdscheck", "Peak a process", "Baseline", "Its time", "Ratio", "Target", "Met"]
    head += peers
    rows = [head, ["---"] * len(head), *(_cells(result, peers) for result in results)]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)
