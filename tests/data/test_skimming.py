"""The path for small tables may pass only what the path for large ones passes."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pdscheck.data import delimited
from pdscheck.data.plans import plans_for
from pdscheck.data.rows import FixedRows
from pdscheck.data.skimming import skim
from pdscheck.data.surveys import survey
from pdscheck.model import Constant, Form, Grammar, Meaning
from tests.support.layouts import table_of, text_field

LIMITS = Meaning(
    special={"missing_constant": Constant("-99")},
    valid_minimum=Constant("0"),
    valid_maximum=Constant("60"),
    statistics={"standard_deviation": Constant("1")},
)
FIELDS = (
    text_field(Grammar.INTEGER, "n", 0, 3, meaning=LIMITS, format="%+3d"),
    text_field(Grammar.REAL, "x", 4, 6, meaning=LIMITS, validation_format="%6.2f"),
    text_field(Grammar.DATE_TIME_YMD, "t", 11, 19),
    text_field(Grammar.DATE_DOY, "d", 31, 8),
    text_field(Grammar.STRING, "s", 40, 3, format="%-3s"),
)
ROWS = [
    b"  7, 12.50,2016-12-31T23:59:59,2015-365,ab \r\n",
    b"-99,-99.00,2015-02-28T00:00:00,2016-001,c  \r\n",
    b" 60,  0.00,2016-04-30T19:30:09,2016-360,def\r\n",
]


def both_ways(data, form):
    table = table_of("unused", *FIELDS, rows=len(ROWS), row_bytes=len(ROWS[0]), form=form)
    plans = plans_for(table, lenient=False)
    if form is Form.DELIMITED:
        [(rows,)] = delimited.split(table, 0, 0, memoryview(data), len(ROWS))
    else:
        rows = FixedRows(table, 0, 0, data)
    return skim(table, plans, data), survey(plans, rows)


@pytest.mark.parametrize("form", [Form.CHARACTER, Form.DELIMITED])
def test_a_sound_table_is_skimmed(form):
    skimmed, surveyed = both_ways(b"".join(ROWS), form)
    assert skimmed == surveyed
    assert (skimmed[0].count, skimmed[0].mean) == (2, 33.5)


@settings(max_examples=400)
@given(
    st.lists(
        st.tuples(st.integers(0, 2), st.integers(0, 42), st.sampled_from(b'0123469 -._,"e\xff')),
        min_size=1,
        max_size=2,
    ),
    st.sampled_from([Form.CHARACTER, Form.DELIMITED]),
)
def test_what_is_skimmed_has_no_fault(edits, form):
    rows = [bytearray(each) for each in ROWS]
    for row, place, byte in edits:
        rows[row][place] = byte
    skimmed, surveyed = both_ways(b"".join(rows), form)
    for few, many in zip(skimmed or (), surveyed, strict=False):
        assert (many.tallies, many.count, many.low, many.high) == ({}, few.count, few.low, few.high)
        assert (many.mean, many.squares) == pytest.approx((few.mean, few.squares))
