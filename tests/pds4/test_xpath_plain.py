"""Whatever the quick parser accepts, it must read as elementpath does."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from pdscheck.pds4.xpath.plain import parse_plain
from pdscheck.pds4.xpath.syntax import parse_fully
from pdscheck.pds4.xpath.values import Unsupported

PREFIXES = {"p": "urn:p"}
ATOMS = st.sampled_from(
    [
        *("p:a", "p:text", "@unit", "@p:b", "@*", "*", ".", "..", "/p:a", "//p:a", "$x", "2"),
        *("1.50", "'it''s'", '""', "parent::p:a", "current()", "()"),
        # elementpath takes a `*` or `+` just after these tests for a count of occurrences.
        *("(text())", "self::node()[1]"),
    ]
)
FORMS = [
    *(f"{{}} {each} {{}}" for each in ("or", "and", "=", "lt", "+", "-", "*", "div", "mod", "|")),
    *("{}/{}", "{}//{}", "{}[{}]", "({}, {})", "fn:contains({}, {})", "not({})", "({})", "{}>={}"),
    *("if ({0}) then {1} else {0}", "every $x in {} satisfies {}", "{}-{}", "{}*{}"),
]
EXPRESSIONS = st.recursive(
    ATOMS, lambda inner: st.builds(str.format, st.sampled_from(FORMS), inner, inner), max_leaves=6
)


@settings(max_examples=300, deadline=None)
@given(EXPRESSIONS)
def test_it_agrees_with_elementpath(source):
    plain = parse_plain(source, PREFIXES)
    try:
        full = parse_fully(source, tuple(PREFIXES.items()))
    except Unsupported:
        return  # It evaluates as it parses; our closures meet such faults later.
    assert plain is None or repr(plain) == repr(full)


@pytest.mark.parametrize(
    "source",
    [
        *("", "p:a p:b", "p:a =", "(p:a", "p:a)", "p:a[]", "q:a", "1 = 2 = 3", "'open", "p:a/"),
        *("count()", "count(., .)", "doc('x')", "(: note :) 1", "if (.) then 1", "p:a/'b'", "1x"),
        *("sideways::p:a", "some p:a in . satisfies .", "(1,)", "p:a ! p:b", "@", "$"),
        *("1 div 0", "'a' = 1", "'a' + p:a", "contains(2, '')"),
    ],
)
def test_it_leaves_faulty_and_rare_forms_alone(source):
    assert parse_plain(source, PREFIXES) is None


@pytest.mark.slow
def test_it_reads_the_published_dictionaries_as_elementpath_does(resources):
    expressions = {}
    for path in resources.rglob("*.sch"):
        root = etree.parse(path).getroot()
        prefixes = {each.get("prefix"): each.get("uri") for each in root.iter("{*}ns")}
        expressions |= dict.fromkeys(root.xpath("//@test | //@value | //@select"), prefixes)
    parsed = 0
    for source, prefixes in expressions.items():
        if plain := parse_plain(source, prefixes):
            assert repr(plain) == repr(parse_fully(source, tuple(prefixes.items()))), source
            parsed += 1
    assert parsed > 0.9 * len(expressions)
