import itertools

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pdscheck.model import LimitExceeded, Repeat
from pdscheck.rules import strides
from pdscheck.rules.strides import Runs, Search

REPEATS = st.lists(st.builds(Repeat, st.integers(1, 4), st.integers(0, 15)), max_size=3)
RUNS = st.builds(Runs, st.integers(0, 20), st.integers(1, 3), REPEATS.map(tuple))


def units(runs):
    shifts = itertools.product(*([n * stride for n in range(k)] for k, stride in runs.repeats))
    return {runs.start + sum(shift) + unit for shift in shifts for unit in range(runs.size)}


@settings(max_examples=300)
@given(RUNS, RUNS)
def test_agrees_with_listing_every_byte(one, other):
    assert Search("T").meet(one, other) == bool(units(one) & units(other))


@pytest.mark.parametrize(("start", "meets"), [(1, False), (2, True)])
def test_a_billion_repetitions_take_a_few_steps(start, meets):
    search = Search("T")
    one, other = Runs(0, 1, (Repeat(10**9, 6),)), Runs(start, 1, (Repeat(10**9, 4),))
    assert search.meet(one, other) is meets
    assert search.steps < 10


def test_the_search_is_bounded(monkeypatch):
    monkeypatch.setattr(strides, "_MAX_STEPS", 50)
    with pytest.raises(LimitExceeded):
        Search("T").meet(Runs(0, 1, (Repeat(999, 1009),)), Runs(500, 1, (Repeat(999, 1008),)))
