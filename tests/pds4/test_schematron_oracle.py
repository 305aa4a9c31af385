import os
import random

import pytest

from pdscheck.pds4.parser import parse_label
from tests.support.shared import needs_corpus

pytest.importorskip("saxonche")

from tests.support.saxon import ERROR, by_pdscheck, by_saxon, corpus_pairs, mutated

pytestmark = [pytest.mark.slow, needs_corpus]


def sample():
    """Saxon takes a second to compile a core, so few files; PDSCHECK_TEST_ALL=1 takes all."""
    pairs = list(corpus_pairs())
    if os.environ.get("PDSCHECK_TEST_ALL"):
        return pairs
    chance = random.Random(3)
    files = sorted({file for _, file in pairs})
    cores = [file for file in files if "_PDS_" in file.name]
    chosen = [*cores[::6], *chance.sample([file for file in files if file not in cores], 12)]
    small = [pair for pair in pairs if pair[0].stat().st_size < 100_000]
    return [pair for file in chosen for pair in [p for p in small if p[1] == file][:5]]


def test_verdicts_equal_saxons_on_labels_and_mutated_copies(resources):
    compared, fired, differing = 0, 0, []
    for path, schematron in sample():
        root = parse_label(str(path)).root.element
        for seed, variant in enumerate([root, *(mutated(root, seed) for seed in (1, 2, 3))]):
            theirs, ours = by_saxon(variant, schematron), by_pdscheck(variant, schematron)
            compared += 1
            if theirs is None:
                assert any(outcome == ERROR for _, outcome in ours), (path, seed)
                continue
            fired += theirs.total()
            if ours != theirs:
                differing.append((str(path), schematron.name, seed, ours - theirs, theirs - ours))
    print(f"{compared} comparisons, in which {fired} assertions fired")
    assert differing == []
    assert fired > compared / 4
