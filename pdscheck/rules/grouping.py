"""Fold findings of one kind into one, with a count and the first few as examples."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from pdscheck.model import Finding

_EXAMPLES = 5


def grouped(findings: Iterable[Finding]) -> Iterator[Finding]:
    """One finding for each code, variant and severity, placed where the first of them is."""
    kinds: dict[tuple[str, str, str], tuple[list[Finding], int]] = {}
    for finding in findings:
        kind = (finding.code, finding.variant, finding.severity)
        first, count = kinds.get(kind) or ([], 0)
        if count < _EXAMPLES:
            first.append(finding)
        kinds[kind] = first, count + 1
    for first, count in kinds.values():
        if count == 1:
            yield first[0]
        else:
            yield replace(first[0], count=count, examples=tuple(each.message for each in first))
