"""What is reused between sibling labels must never change a result."""

import random
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pdscheck
from benchmarks.workloads import write_workload
from pdscheck import storage
from pdscheck.pds4.families import sibling_of
from pdscheck.pds4.parser import NAMESPACE, parse_bytes, parse_label
from pdscheck.pds4.reader import read_product
from pdscheck.pds4.schematron import Schematron
from pdscheck.pds4.schematron_siblings import outcomes_of
from pdscheck.pds4.schematron_walk import RuleIndex


def label(body):
    return parse_bytes(f'<r xmlns="{NAMESPACE}">{body}</r>'.encode(), "a.xml")


def varying(*bodies):
    storage.forget()
    *_, sibling = (sibling_of(label(each)) for each in bodies)
    return sibling and sorted(tag.rpartition("}")[2] for tag in sibling.family.varying_tags)


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("<a>1</a><b>1</b>", "<a>1</a><b>1</b>", []),
        ("<a>1</a><b><c>1</c></b>", "<a>1</a><b><c></c></b>", ["b", "c", "r"]),
        ("<!--<a>1</a>--><b>1</b><c/>", "<!--<a>1</a>--><b>2</b><c/>", ["b", "r"]),
        ("<a x='>'/><b>1\n</b>", "<a x='>'/><b>\n2</b>", ["b", "r"]),
        ("<a><![CDATA[<b>]]></a><c>1</c>", "<a><![CDATA[<b>]]></a><c>2</c>", ["c", "r"]),
        ("<a>1</a>", "<b>1</b>", None),
        ("<a>1</a>", "<a>1\n</a>", None),
        ("<a>\r\n</a>", "<a>\r \n</a>", None),
        ("<a x='>1'>1</a>", "<a x='>2'>1</a>", None),
        ("<a/>1", "<a/>2", None),
        ("<a>1<b/></a>", "<a>2<b/></a>", None),
        ("<a><![CDATA[<b>1</b>]]></a>", "<a><![CDATA[<b>2</b>]]></a>", None),
    ],
)
def test_siblings_differ_only_in_the_text_of_leaves(first, second, expected):
    assert varying(first, second) == expected
    if expected is None:
        assert varying(first, first.replace("1<", "3<"), second) is None


def test_a_family_gathers_the_leaves_that_vary():
    bodies = "<a>1</a><b>1</b>", "<a>2</a><b>1</b>", "<other/>", "<a>1</a><b>2</b>"
    assert varying(*bodies) == ["a", "b", "r"]


TESTS = [
    *("p:a = '1'", ". != '2'", "string-length() < 4", "contains(.., '2')", "p:b/p:c = ../p:a"),
    *("not(p:a/text())", "count(.//node()) > 4", "count(//..) = 8", "* = '2'", "p:b = '11'"),
    *("$near = '1'", "$far = '1'", "every $x in p:b/p:c satisfies $x != '2'", "p:a[. = '2']"),
    *("(for $x in p:a return $x) = '1'", "//p:c[. = current()/p:a]", "(p:a | p:z) = '1'"),
    *("(if (p:z) then p:z else p:a) = '1'", "@k/.. = '1'", "sum(.//p:c) = 2", "p:a + 1 = 2"),
    *("following-sibling::*[1] = '1'", "string(/) = '11111'", "p:a/string() = '1'", "p:z"),
    *("name(*[. = '2'][1]) = 'a'", "deep-equal(p:a, p:d)", "root(.) = '11111'", "@k = 'v'"),
]
CONTEXTS = ["/p:r", "p:a", "p:b", "p:g/p:a", "p:g[p:a = '1']", "*[@k]", "@k", "p:a/text()"]
BODY = "<a k='v'>{}</a><g><a>{}</a><b><c>{}</c><c>{}</c></b></g><d>{}</d>"
RULES = st.tuples(st.sampled_from(CONTEXTS), st.lists(st.sampled_from(TESTS), max_size=4))
VALUES = st.lists(st.sampled_from(["1", "1", "1", "1", "2", "", "x"]), min_size=5, max_size=5)


def rule_index(patterns):
    def rule(context, tests):
        asserts = "".join(f'<assert test="{each.replace("<", "&lt;")}"/>' for each in tests)
        return f'<rule context="{context}"><let name="near" value="p:a"/>{asserts}</rule>'

    body = "".join(f"<pattern>{''.join(rule(*r) for r in each)}</pattern>" for each in patterns)
    text = (
        f'<schema xmlns="http://purl.oclc.org/dsdl/schematron"><ns prefix="p" uri="{NAMESPACE}"/>'
        f'<let name="far" value="p:r/p:d"/>{body}</schema>'
    )
    return RuleIndex([Schematron(text.encode(), "a.sch")])


def assert_as_cold(rules, labels):
    storage.forget()
    for values in labels:
        parsed = label(BODY.format(*values))
        root = parsed.root.element
        warm, cold = outcomes_of(rules, root, sibling_of(parsed)), rules.apply(root)
        assert [(*each[:5], str(each.failure)) for each in warm] == [
            (*each[:5], str(each.failure)) for each in cold
        ]


@pytest.mark.parametrize("test", TESTS)
def test_an_assertion_sees_each_leaf_change(test):
    rules = rule_index([[(context, [test, f"not({test})"])] for context in CONTEXTS])
    for leaf in range(5):
        texts = ("1", "2", "1", "", "x")
        assert_as_cold(rules, [["1"] * leaf + [text] + ["1"] * (4 - leaf) for text in texts])


@settings(max_examples=60, deadline=None)
@given(st.lists(st.lists(RULES, min_size=1, max_size=2), max_size=4), st.lists(VALUES, max_size=6))
def test_outcomes_come_in_the_order_of_a_full_walk(patterns, labels):
    assert_as_cold(rule_index(patterns), labels)


def test_fields_taken_from_a_sibling_lie_in_their_own_label(tmp_path):
    folder = min(write_workload("pds4-bundle", tmp_path, 0.002, False).glob("data/d*"))
    paths = sorted(map(str, folder.glob("*.xml")))

    def fields(path):
        [table] = read_product(parse_label(path), str(folder)).objects
        return [(repr(each), each.source.at) for each in table.members]

    storage.forget()
    together = [fields(path) for path in paths]
    for path, read in zip(paths, together, strict=True):
        storage.forget()
        assert fields(path) == read


ACROSS = ("file.claimed_twice", "identifier.duplicate", "label.mixed_models")
LEAF = re.compile(rb"(?<=>)[^<\n]+(?=</)")


@pytest.mark.parametrize("step", [pytest.param(1, marks=pytest.mark.slow), 9])
def test_a_spoilt_label_draws_the_same_findings_among_its_siblings(tmp_path, resources, step):
    folder = min(write_workload("pds4-bundle", tmp_path, 0.001, False).glob("data/d*"))
    sound = min(folder.glob("*.xml")).read_bytes()
    choose = random.Random(1).choice
    spoilt = 0
    for leaf in list(LEAF.finditer(sound))[::step]:
        texts = (leaf[0], leaf[0] + b" ", leaf[0], choose([b"7", b"-1"]), b"", b"urn:X")
        paths = [folder / f"twin{number}.xml" for number in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_bytes(sound[: leaf.start()] + text + sound[leaf.end() :])
        together = pdscheck.check(paths, jobs=1, ignore=ACROSS).products
        for path, product in list(zip(paths, together, strict=True))[3:]:
            [alone] = pdscheck.check([path], jobs=1, ignore=ACROSS).products
            assert product.findings == alone.findings
            spoilt += bool(alone.findings)
    assert spoilt > 100 / step
