"""A seeded slice of each fuzz target, which needs no atheris."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.fuzz.mutations import mutated
from tests.fuzz.targets import TARGETS


@pytest.mark.parametrize("name", TARGETS)
def test_damaged_input_gives_findings_or_a_refusal(tmp_path, name):
    """The targets assert; any exception that they let through is a bug."""
    target = TARGETS[name]
    seeds = list(target.seeds())
    some_seed = st.integers(0, len(seeds) - 1).map(seeds.__getitem__)

    @settings(max_examples=30)
    @given(some_seed, some_seed, st.randoms(use_true_random=True), st.binary(max_size=4))
    def survives(data, other, random, noise):
        for _ in range(random.randrange(3)):
            data = mutated(data, other, random, target.width)
        at = random.randrange(len(data) + 1)
        target.run(data[:at] + noise + data[at + len(noise) :], tmp_path)

    survives()
