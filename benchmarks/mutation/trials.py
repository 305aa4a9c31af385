"""Draw a sample's mutants, check each, and judge those that survive."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path
from random import Random
from typing import NamedTuple

import pdscheck
from benchmarks.mutation import in_data, in_labels
from benchmarks.mutation.harmless import excuse_for
from benchmarks.mutation.mutants import Mutant, Sample, applied
from benchmarks.mutation.survivors import Survivor
from pdscheck.model import Finding, Severity

_MOST_PRODUCTS = 12
_MOST_CHECKS = 2000
"""Of single products, for each mutant asked of a topic; it bounds the time of a large volume."""


class Trial(NamedTuple):
    sample: str
    kind: str
    what: str
    errors: tuple[str, ...]
    warnings: tuple[str, ...]
    """The codes of new findings below an error."""
    excuse: str = ""
    """Why it is harmless, if it survived."""

    @property
    def is_false_pass(self) -> bool:
        return not self.errors and not self.excuse


def draw(sample: Sample, seed: int, each: int) -> list[Mutant]:
    """Up to `each` mutants of every topic, so that a wide table's columns do not swamp the rest."""
    random = Random(f"{seed} {sample.name}")
    topics: dict[tuple[str, str], dict[str, Mutant]] = {}
    for label in _some_of_each_kind(sample, random):
        product = sample.products[label]
        mutants = *in_labels.changes(sample, product), *in_data.changes(sample, product, random)
        for mutant in mutants:
            topics.setdefault((mutant.kind, mutant.topic), {})[mutant.what] = mutant
    drawn = [
        mutant
        for mutants in topics.values()
        for mutant in random.sample(list(mutants.values()), min(each, len(mutants)))
    ]
    most = each * _MOST_CHECKS // len(sample.labels)
    return drawn if len(drawn) <= most else random.sample(drawn, most)


def _some_of_each_kind(sample: Sample, random: Random) -> Iterator[Path]:
    kinds: dict[str, list[Path]] = {}
    for label, product in sample.products.items():
        kinds.setdefault(product.kind, []).append(label)
    for labels in kinds.values():
        yield from random.sample(labels, min(_MOST_PRODUCTS, len(labels)))


def _findings(sample: Sample) -> list[Finding]:
    return pdscheck.check(sample.target, jobs=1).findings


def _key(finding: Finding) -> tuple[object, ...]:
    return finding.code, finding.at.file, finding.message, finding.count


def _code(finding: Finding) -> str:
    return f"{finding.code}:{finding.variant}".rstrip(":")


def try_out(sample: Sample, mutants: Iterable[Mutant]) -> Iterator[Trial]:
    known = set(map(_key, _findings(sample)))
    for mutant in mutants:
        before = sample.products[mutant.label]
        with applied(sample, mutant):
            new = [each for each in _findings(sample) if _key(each) not in known]
            errors = tuple(_code(each) for each in new if each.severity is Severity.ERROR)
            warnings = tuple(_code(each) for each in new if each.severity is not Severity.ERROR)
            excuse = "" if errors else excuse_for(Survivor(sample, mutant, before), bool(warnings))
        yield Trial(sample.name, mutant.kind, mutant.what, errors, warnings, excuse)
