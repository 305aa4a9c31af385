"""Single cells against the standards, and whole columns against single cells."""

from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pdscheck.data import clock
from pdscheck.data.cells import FixedTextCells
from pdscheck.data.grammar import Verdict, judge
from pdscheck.model import Grammar
from tests.support.layouts import text_field

G = Grammar
LID = "urn:nasa:pds:my_bundle"
EXAMPLES = {
    G.INTEGER: (
        "0|+5|-9223372036854775808|0009223372036854775807",
        "1.0|1_000|1 2|0x1F|12\0|N/A|-|9223372036854775808|18446744073709551617",
    ),
    G.NON_NEGATIVE_INTEGER: ("0|18446744073709551615", "-1|18446744073709551616"),
    G.REAL: ("1|1.|.5|-1.5e-3|1E+308|1e-999", "nan|INF|1D3|.|1e|1e999|1,5|\t1|1-3"),
    G.PDS3_INTEGER: ('-7|"12"|N/A|UNK|NULL|12\0', "1.0|NONE|1-"),
    G.PDS3_REAL: ("1D3|-1.5d-2|7|unk", "****|1.2.3|E5"),
    G.PDS3_COMPLEX: ("1.5,-2|(1, 2E3)", "1.5|(1,2"),
    G.BOOLEAN: ("true|false|1|0", "TRUE|2|T"),
    G.PDS3_BOOLEAN: ("TRUE|F|0", "2|MAYBE"),
    G.BASE2: ("0101", "2|-1"),
    G.BASE8: ("0177", "8"),
    G.BASE16: ("0FfA", "G|0x1"),
    G.MD5: ("aF" * 16, "a" * 31 + "|" + "g" * 32),
    G.LID: (LID, f"urn:nasa|URN:nasa:pds:a|{LID}::1.0|{LID}:A|urn:a:b:{'c' * 250}"),
    G.LIDVID: (f"{LID}::1.0", f"{LID}|{LID}::1"),
    G.LIDVID_LID: (f"{LID}|{LID}::10.2", f"{LID}::"),
    G.VID: ("1.0|0.1|12.34", "0.0|01.0|1|1."),
    G.DOI: ("10.17189/1522", "11.1/2|10.17189"),
    G.BIB_CODE: ("2001JGR...10623823C", "2001JGR...10623823c|2001"),
    G.FILE_NAME: ("a_1.tab", "a|_a.tab|a/b.tab"),
    G.DIRECTORY_PATH_NAME: ("data/raw/", "/data/|a b/"),
    G.FILE_SPECIFICATION_NAME: ("data/a.tab", "dätä/a.tab"),
    G.ANY_URI: ("https://example.org/a", "é"),
    G.STRING: ('a "b"', "é"),
    G.PDS3_CHARACTER: ("a", "é"),
    G.UTF8_STRING: ("é", "\udcc3|\udcff"),
    G.DATE: ("2004-366|2004-02-29", "2004-02-29T00"),
    G.DATE_DOY: ("2004-366|2004|2004-001Z", "2005-366|2004-000|2004-01-01"),
    G.DATE_YMD: ("2000-02-29|2007-02|-0044-03-15", "1900-02-29|2007-04-31|2007-13-01|20070225|now"),
    G.TIME: ("07|07:20|23:59:60.5Z", "24:00|12:60|12:00:60|7:20|07:20:01."),
    G.DATE_TIME: ("2004-001T24:00:00|2004-01-01T01", "2004-001T24:00:01|2004-01T01"),
    G.DATE_TIME_UTC: ("2004-001T01Z", "2004-001T01"),
    G.DATE_TIME_DOY: ("2012-182T23:59:60|2015-181T23:59:60", "2012-181T23:59:60|2004T01"),
    G.DATE_TIME_DOY_UTC: ("2016-366T23:59:60.25Z", "2016-366T23:59:59"),
    G.DATE_TIME_YMD: (
        "2016-12-31T23:59:60|9999-08-31T00:00:00.123456789",
        "2017-12-31T23:59:60|2016-12-31 10:00|0000-00-00",
    ),
    G.DATE_TIME_YMD_UTC: ("2007-02-25T07:20:38Z|2007Z", "2007-02-25T07:20:38|2007-02-30T07Z"),
    G.PDS3_DATE: ('1999-059|"1999-02-28"|N/A', "1999-02-29|28/02/99"),
    G.PDS3_TIME: (
        "1999-059T01:02:03.4Z|1999-02-28T01:02|12:30:00|1998-12-31T23:59:60",
        "1999-059T25:00|Z|1999-02-28T|12",
    ),
}


def examples(grammar):
    return [each.encode(errors="surrogateescape").split(b"|") for each in EXAMPLES[grammar]]


def column(texts, grammar, pad=bytes.rjust):
    width = max(map(len, texts)) + 1
    raw = np.frombuffer(b"".join(pad(each, width) for each in texts), np.uint8).reshape(-1, width)
    return FixedTextCells(text_field(grammar, size=width), raw, all_ascii=False)


def test_every_grammar_has_examples():
    assert set(EXAMPLES) == set(Grammar) - {Grammar.NONE}


@pytest.mark.parametrize("grammar", EXAMPLES)
def test_examples_alone_and_in_a_column(grammar):
    sound, faulty = examples(grammar)
    assert [each for each in sound if judge(each, grammar) > Verdict.ABSENT] == []
    assert [each for each in faulty if judge(each, grammar) <= Verdict.ABSENT] == []
    cells = [*sound, *faulty, b""]
    for pad in (bytes.rjust, bytes.ljust):
        assert column(cells, grammar, pad).verdicts.tolist() == [judge(c, grammar) for c in cells]


@st.composite
def mutated_columns(draw):
    grammar = draw(st.sampled_from(list(EXAMPLES)))
    seeds = [each for group in examples(grammar) for each in group]
    random = draw(st.randoms(use_true_random=True))
    cells = []
    for _ in range(draw(st.integers(1, 80))):
        cell = bytearray(random.choice(seeds))
        at = random.randrange(len(cell))
        cell[at : at + random.randrange(2)] = random.choice(
            [b"", b"0", b"3", b"6", b"9", b"-", b".", b" ", b"e", b"x", b"\xe9"]
        )
        cells.append(bytes(cell))
    return grammar, cells


@settings(max_examples=300)
@given(mutated_columns())
def test_a_column_is_judged_as_its_cells_are(case):
    grammar, cells = case
    expected = [judge(each, grammar) for each in cells]
    found = column(cells, grammar).verdicts.tolist()
    assert [max(each, Verdict.ABSENT) for each in found] == [
        max(each, Verdict.ABSENT) for each in expected
    ]


FORMATS = st.sampled_from(["{!r}", "{:.3f}", "{:+.0f}", "{:.4E}", "{:.17e}", "{:.25f}", "{:.8g}  "])


@given(
    st.lists(
        st.tuples(st.floats(-1e300, 1e300) | st.floats(-1e4, 1e4), FORMATS), min_size=1, max_size=30
    )
)
def test_reals_are_rounded_correctly(values):
    texts = [form.format(value).encode() for value, form in values]
    assert column(texts, G.REAL).stored.tolist() == [float(each) for each in texts]


@given(
    st.lists(st.integers(-(2**63), 2**63 - 1), min_size=1),
    st.sampled_from([bytes.ljust, bytes.rjust]),
)
def test_integers_are_exact(values, pad):
    assert column([b"%d" % each for each in values], G.INTEGER, pad).stored.tolist() == values


def test_other_numbers():
    assert column([b'"1.5D2"', b"-2d-30"], G.PDS3_REAL).stored.tolist() == [150, -2e-30]
    assert column([b"fF", b"F" * 16], G.BASE16).stored.tolist() == [255, 2**64 - 1]
    assert column([b"17", b"7" * 30], G.BASE8).usable.tolist() == [True, False]
    assert column([b"(1, -2D1)"], G.PDS3_COMPLEX).stored.tolist() == [1 - 20j]


def test_cells_without_a_value_are_not_usable():
    cells = column([b"7", b"", b"UNK", b"x"], G.PDS3_INTEGER)
    assert cells.usable.tolist() == [True, False, False, False]


@given(
    st.lists(
        st.tuples(st.datetimes(datetime(1000, 1, 1)), st.sampled_from(["%Y-%m-%d", "%Y-%j"])),
        min_size=1,
    )
)
def test_times_count_microseconds(moments):
    epoch, tick = datetime(1970, 1, 1, tzinfo=UTC), timedelta(microseconds=1)
    texts = [moment.strftime(f"{date}T%H:%M:%S.%f").encode() for moment, date in moments]
    expected = [(moment.replace(tzinfo=UTC) - epoch) // tick for moment, _ in moments]
    assert column(texts, G.PDS3_CHARACTER).times.tolist() == expected
    assert [clock.microseconds(each) for each in texts] == expected


def test_a_leap_second_keeps_its_place():
    texts = [b"2016-12-31T23:59:59.9", b"2016-12-31T23:59:60.5", b"2017-01-01", b"2017-02-30"]
    before, leap, after, none = column(texts, G.DATE_TIME_YMD).times.tolist()
    assert before < leap < after
    assert none == clock.NOT_A_TIME
