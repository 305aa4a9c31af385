import pytest

from tests.support.dictionaries import OURS, SAMPLE, install, must, pattern, sch, write_label
from tests.support.pds4 import write
from tests.support.running import findings

NEVER = must("false()")


@pytest.fixture
def judge(tmp_path, monkeypatch):
    site = install(tmp_path, monkeypatch)

    def judge(rules, body=SAMPLE):
        write(site / "LAB_1000.sch", sch(rules))
        found = findings(write_label(tmp_path / "a.xml", body), select=OURS)
        return sorted((each.code, each.at.line, each.message) for each in found)

    return judge


@pytest.mark.parametrize(
    ("context", "lines"),
    [
        ("lab:Sample", [8]),
        ("//pds:Mission_Area/lab:Sample/lab:count", [11]),
        ("pds:Identification_Area/lab:Sample/lab:count", []),
        ("/lab:Sample", []),
        ("/pds:Product_Context/pds:Mission_Area", [7]),
        ("Sample", []),
        ("lab:Sample/*[2]", [10]),
        ("lab:Sample[lab:count = 3]/lab:state", [10]),
        ("lab:Sample[lab:count = 4]", []),
        ("pds:Mission_Area//lab:count | lab:state", [10, 11]),
        ("lab:state/text()", [10]),
        ("/", [4]),
    ],
)
def test_contexts(judge, context, lines):
    assert [line for _, line, _ in judge(pattern(context, NEVER))] == lines


def test_only_the_first_matching_rule_of_a_pattern_fires(judge):
    contexts = ["lab:state[. = 'Ice']", "lab:Sample/lab:*[1]", "lab:state", "lab:count"]
    rules = "".join(
        f'<rule context="{c}">{must("false()", n)}</rule>' for n, c in enumerate(contexts)
    )
    found = judge(f"<pattern>{rules}</pattern>")
    assert [(line, message[0]) for _, line, message in found] == [(10, "1"), (11, "3")]


def test_variables_of_each_level_and_values_in_messages(judge):
    text = '<name/> has <value-of select="$n, $all"/> <emph>of</emph> pds:count'
    rules = f"""<let name="limit" value="1"/>
        <pattern><let name="all" value="count(*/pds:Mission_Area/*) + $limit"/>
        <rule context="lab:Sample">
          <let name="n" value="lab:count"/><let name="n" value="$n * 2"/>
          <let name="unused" value="lab:state + 1"/>
          <report test="$n > $all + 3">{text}</report>
        </rule></pattern>"""
    assert judge(rules, SAMPLE + SAMPLE.replace(">3<", ">4<")) == [
        ("schematron.error", 12, "lab:Sample has 8 3 of count")
    ]


@pytest.mark.parametrize(
    ("role", "code"), [("WARN", "warning"), ("warning", "warning"), ("info", "info"), ("", "error")]
)
def test_roles(judge, role, code):
    expected = [(f"schematron.{code}", 8, "no")]
    assert judge(pattern("lab:Sample", NEVER, role=role)) == expected
    on_assert = f'<assert test="false()" role="{role or "error"}">no</assert>'
    assert judge(pattern("lab:Sample", on_assert, role="info")) == expected


def test_abstract_rules_and_current(judge):
    base = must("//lab:state[.. is current()] = 'Ice'")
    rules = f"""<pattern><rule abstract="true" id="base">{base}</rule>
        <rule context="lab:Sample"><extends rule="base"/></rule></pattern>"""
    assert judge(rules, SAMPLE + SAMPLE.replace("Solid", "Ice")) == [("schematron.error", 8, "no")]


@pytest.mark.parametrize(
    "test",
    [
        "1 +",
        "unknown(.)",
        "$undefined",
        "other:name",
        "lab:state > 1",
        "doc('a.xml')",
        "doc-available('a.xml')",
        "unparsed-text('a.xml')",
        "(" * 2000 + "1" + ")" * 2000,
    ],
    ids=lambda test: test[:20],
)
def test_what_cannot_be_evaluated_is_incomplete_and_stops_no_other_rule(judge, test):
    found = judge(pattern("lab:Sample", must(test), NEVER) + pattern("lab:mass", must(test)))
    assert [code for code, _, _ in found] == ["schematron.error", "schematron.unevaluated"]


@pytest.mark.parametrize(
    ("rules", "code"),
    [
        (pattern("other:name", NEVER), "schematron.unevaluated"),
        ('<include href="PDS4_PDS_1O00.sch"/>', "schema.unusable"),
        ('<pattern is-a="other"/>', "schema.unusable"),
        ("<pattern>", "schema.unusable"),
    ],
)
def test_parts_that_cannot_be_applied_are_incomplete(judge, rules, code):
    assert [each[0] for each in judge(rules)] == [code]
