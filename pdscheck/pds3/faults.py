"""Collect the faults met while reading, so that a damaged file cannot flood the report."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

from pdscheck.model import Finding
from pdscheck.model.errors import MAX_FAULTS, Allowance

_MOST_LISTED = 100
_MOST_EXAMPLES = 5
_MOST_QUOTED = 60


def shown(text: str) -> str:
    """A piece of a label, short enough for a message."""
    text = " ".join(text[: 4 * _MOST_QUOTED].split())
    return repr(text if len(text) <= _MOST_QUOTED else text[:_MOST_QUOTED] + "...")


class Faults:
    def __init__(self) -> None:
        self._listed: list[Finding] = []
        self._counts: defaultdict[str, int] = defaultdict(int)
        self._groups: dict[tuple[str, str, str], list[Finding]] = {}
        self._sizes: defaultdict[tuple[str, str, str], int] = defaultdict(int)
        self._allowance = Allowance(MAX_FAULTS, "faults of syntax")

    def add(self, finding: Finding) -> None:
        """Report it by itself, unless very many of its code came before."""
        self._counts[finding.code] += 1
        if self._counts[finding.code] <= _MOST_LISTED:
            self._listed.append(finding)
        else:
            self.group(finding)

    def group(self, finding: Finding) -> None:
        """Report it together with the others of its code, variant and file."""
        self._allowance.spend()
        key = (finding.code, finding.variant, finding.at.file)
        self._sizes[key] += finding.count
        first = self._groups.setdefault(key, [])
        if len(first) < _MOST_EXAMPLES:
            first.append(finding)

    def tally(self, code: str, variant: str, file: str) -> bool:
        """Count one more of a group that has its examples; False if it still wants the finding."""
        key = (code, variant, file)
        if self._sizes[key] < _MOST_EXAMPLES:
            return False
        self._allowance.spend()
        self._sizes[key] += 1
        return True

    def findings(self) -> tuple[Finding, ...]:
        if not (self._listed or self._groups):
            return ()
        merged = [_merged(first, self._sizes[key]) for key, first in self._groups.items()]
        return tuple(sorted([*self._listed, *merged], key=lambda f: (f.at.file, f.at.line or 0)))


def _merged(first: list[Finding], count: int) -> Finding:
    if count == first[0].count:
        return first[0]
    examples = tuple(dict.fromkeys(each.message for each in first))
    return replace(first[0], count=count, examples=examples if len(examples) > 1 else ())
