import re

import pytest

import pdscheck
from pdscheck.rules import Context
from pdscheck.rules.pds4.schemas import schemas
from tests.support.dictionaries import (
    CORE_SCH,
    LAB,
    LAB_BODY,
    LAB_XSD,
    OURS,
    OVEN,
    OVEN_XSD,
    SAMPLE,
    SCHEMATRON,
    SITE,
    install,
    must,
    pattern,
    sch,
    write_label,
    xsd,
)
from tests.support.pds4 import NAMESPACE, edit, write, write_product
from tests.support.running import findings, run

STATE = "<lab:state>Solid</lab:state>"
COUNT = "<lab:count>3</lab:count>"
TAG = "\n<lab:tag>a</lab:tag>"
HEAT = "<oven:heat>hot</oven:heat>"


@pytest.fixture
def site(tmp_path, monkeypatch):
    return install(tmp_path, monkeypatch)


@pytest.fixture
def label(tmp_path, site):
    return write_label(tmp_path / "delivery" / "a.xml")


def seen(label):
    return [(each.code, each.at.line, each.message) for each in findings(label, select=OURS)]


def kinds(label):
    return sorted((each.code, each.variant) for each in findings(label, select=OURS))


def test_a_valid_label_draws_nothing(label):
    assert seen(label) == []


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        (STATE, "", 8, "lab:Sample has 0 lab:state; the schema requires exactly 1"),
        ("<name>one</name>", "", 8, "lab:Sample has 0 name; the schema requires exactly 1"),
        (STATE, f"{STATE}\n{STATE}", 11, "lab:Sample has 2 lab:state; the schema allows exactly 1"),
        (COUNT, COUNT + TAG * 4, 14, "lab:Sample has 4 lab:tag; the schema allows at most 2"),
        (COUNT, "", 8, "lab:Sample has 0 of lab:count or lab:mass; the schema requires at least 1"),
        (
            COUNT,
            TAG,
            8,
            "lab:Sample has 0 of lab:count or lab:mass; the schema requires at least 1",
        ),
    ],
)
def test_cardinality_names_class_member_and_counts(label, old, new, line, message):
    assert seen(edit(label, old, new)) == [("schema.cardinality", line, message)]


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        (
            STATE,
            "<lab:stat/>",
            10,
            "lab:stat is not a member of lab:Sample; did you mean lab:state",
        ),
        (STATE, "<state/>", 10, f"it belongs in the namespace {LAB}"),
        (f"{STATE}\n{COUNT}", f"{COUNT}\n{STATE}", 10, "lab:count is out of order"),
        (">3<", ">many<", 11, "lab:count: 'many' is not a valid value"),
        (">3<", ">-<!-- cut -->1<", 11, "'-1' is not a valid value"),
        (COUNT, f"{COUNT}<lab:tag>{'X' * 9999}</lab:tag>", 11, "lab:tag: the value"),
        (COUNT, f"{COUNT}<lab:tag>A</lab:tag>", 11, "the pattern '[a-z]{1,3}'"),
        ("<lab:count>", '<lab:count unit="m">', 11, "unit of lab:count"),
        ("<lab:Sample>", "<lab:Other/><lab:Sample>", 8, "lab:Other is not a top-level class"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_other_faults_are_one_plain_finding(label, old, new, line, words):
    [(code, found_line, message)] = seen(edit(label, old, new))
    assert (code, found_line) == ("schema.invalid", line)
    assert words in message
    assert "{http" not in message
    assert len(message) <= 400


def test_one_fault_in_many_places_is_one_finding(label):
    [finding] = findings(write_label(label, SAMPLE.replace(STATE, "") * 300), select=OURS)
    assert (finding.count, finding.examples[:2]) == (300, ("line 8", "line 12"))


def test_far_down_a_label_the_path_is_given_too(label):
    [(_, _, message)] = seen(write_label(label, SAMPLE + "\n" * 70_000 + SAMPLE.replace(STATE, "")))
    assert message.endswith("(at Mission_Area/Sample[2])")


def test_schematron_gives_line_and_value(label):
    assert seen(edit(label, "Solid", "Gas")) == [
        ("schematron.error", 10, "It must be Solid or Ice; found 'Gas'")
    ]


def test_white_space_around_a_value_is_a_warning_and_hides_no_error(label, site):
    assert kinds(edit(label, "Solid", "\n Solid\t")) == [("schematron.warning", "white_space")]
    rule = pattern("lab:Sample[lab:state = 'Solid']", must("lab:mass"))
    edit(site / "LAB_1000.sch", "</schema>", f"{rule}</schema>")
    assert kinds(label) == [("schematron.error", ""), ("schematron.warning", "white_space")]


def test_a_prefixed_root_is_named_as_the_cause(label):
    edit(label, "<Product_Context", f'<p:Product_Context xmlns:p="{NAMESPACE}"')
    [(code, _, message)] = seen(edit(label, "</Product_Context", "</p:Product_Context"))
    assert code == "schematron.error"
    assert "without a prefix" in message


def test_a_missing_schema_spares_only_its_own_namespace(label, site):
    cited = f"{OVEN} {SITE}/OVEN_1000.xsd"
    write_label(label, HEAT + SAMPLE.replace(">3<", ">-3<").replace("Solid", "Gas"), more=cited)
    others = [("schema.versions", "no_schematron"), ("schematron.error", "")]
    assert kinds(label) == [("schema.invalid", "value"), ("schema.unavailable", "xsd"), *others]

    write(site / "OVEN_1000.xsd", OVEN_XSD)
    assert kinds(label) == [("schema.invalid", "value"), ("schema.invalid", "value"), *others]


def test_a_missing_import_is_reported_and_not_skipped(label, site):
    write(site / "LAB_1000.xsd", xsd(LAB, LAB_BODY, [(NAMESPACE, "x"), (OVEN, "OVEN_1000.xsd")]))
    [finding] = findings(label, select=OURS)
    assert (finding.code, finding.resource) == ("schema.unavailable", f"{SITE}/OVEN_1000.xsd")


def test_a_missing_schema_is_one_line_a_run(label, site):
    (site / "LAB_1000.xsd").unlink()
    write_label(label.with_name("b.xml"))
    result = run("check", label.parent, "--select", ",".join(OURS))
    assert result.returncode == 3
    assert len(re.findall(rf"fetch\s+{SITE}/LAB_1000.xsd", result.stdout)) == 1


def test_a_profile_may_stand_in_for_a_missing_schema(label, site):
    (site / "LAB_1000.xsd").unlink()
    (site / "LAB_1000.sch").unlink()
    context = Context(pdscheck.read(label), declared_namespaces=frozenset({LAB}))
    assert list(schemas.function(context.product, context)) == []
    assert all("by the profile" in note for note in context.notes)
    assert len(context.notes) == 2


def test_the_cited_version_wins_over_an_imported_one(label, site):
    write(site / "OVEN_1000.xsd", OVEN_XSD.replace("LAB_1000", "LAB_0900"))
    write(site / "LAB_0900.xsd", xsd(LAB, ""))
    write_label(label, more=f"{OVEN} {SITE}/OVEN_1000.xsd")
    assert kinds(label) == [("schema.versions", "no_schematron")]


def test_included_files_are_applied(label, site):
    write(site / "parts" / "sample.xsd", xsd(LAB, LAB_BODY, [(NAMESPACE, "../PDS4_PDS_1O00.xsd")]))
    write(site / "LAB_1000.xsd", xsd(LAB, '<xs:include schemaLocation="parts/sample.xsd"/>'))
    assert kinds(label) == []
    assert kinds(edit(label, STATE, "")) == [("schema.cardinality", "missing")]


@pytest.mark.parametrize(
    "text", [LAB_XSD[:99], LAB_XSD.replace("pds:Named", "pds:Absent"), CORE_SCH, "entity"]
)
def test_a_broken_dictionary_is_incomplete_and_the_core_still_applies(label, site, text):
    if text == "entity":
        body = write(site / "body.txt", LAB_BODY)
        text = f'<!DOCTYPE s [<!ENTITY e SYSTEM "{body.as_uri()}">]>' + xsd(LAB, "&e;")
    write(site / "LAB_1000.xsd", text)
    edit(label, "<version_id>1.0</version_id>", "")
    assert kinds(label) == [("schema.cardinality", "missing"), ("schema.unusable", "xsd")]


@pytest.mark.parametrize("element", [HEAT, '<heat xmlns="urn:inner"/>'])
def test_an_uncited_namespace_fails_even_where_the_schema_is_lax(label, site, element):
    assert kinds(write_label(label, element)) == [("schema.uncited", "namespace")]
    edit(site / "PDS4_PDS_1O00.xsd", "<xs:any ", '<xs:any processContents="lax" ')
    assert kinds(label) == [("schema.uncited", "namespace")]


def test_a_label_that_cites_no_schema_fails(label):
    label.write_text(re.sub(r'xsi:schemaLocation="[^"]*"', "", label.read_text()))
    assert kinds(label) == [("schema.uncited", "label"), ("schema.uncited", "namespace")]


@pytest.mark.parametrize(("namespace", "variant"), [("", "odd"), ("urn:wrong", "namespace")])
def test_a_mispaired_schema_still_applies(label, namespace, variant):
    edit(edit(label, f" {LAB} {SITE}", f" {namespace} {SITE}"), STATE, "")
    assert kinds(label) == [("schema.cardinality", "missing"), ("schema.pairing", variant)]


@pytest.mark.parametrize(
    ("written", "variant"),
    [
        ("", "no_type"),
        (' schematypens="urn:x"', "bad_type"),
        (f' schematype="{SCHEMATRON}"', "bad_type"),
        (f'schematypens="{SCHEMATRON}"', "spacing"),
    ],
)
def test_a_faulty_xml_model_does_not_switch_its_rules_off(label, written, variant):
    edit(label, f'LAB_1000.sch" schematypens="{SCHEMATRON}"', f'LAB_1000.sch"{written}')
    edit(label, "Solid", "Gas")
    assert kinds(label) == [("schematron.error", ""), ("schematron.reference", variant)]


def test_the_core_rules_apply_without_xml_model(label, site):
    label.write_text(re.sub(r"<\?xml-model.*", "", label.read_text()))
    edit(site / "PDS4_PDS_1O00.sch", "Product_Context", "Product_Other")
    assert kinds(label) == [("schematron.error", ""), ("schematron.reference", "absent")]


@pytest.mark.parametrize(
    ("old", "new", "variant"),
    [
        ("LAB_1000.sch", "LAB_1100.sch", "differ"),
        ("/LAB_1000.sch", "//LAB_1000.sch", "folder"),
        ("1.24.0.0", "1.23.0.0", "model"),
    ],
)
def test_versions_that_differ(label, site, old, new, variant):
    write(site / "LAB_1100.sch", sch(""))
    assert kinds(edit(label, old, new)) == [("schema.versions", variant)]


def test_the_published_core(tmp_path, resources):
    label = write_product(tmp_path / "a.tab")
    assert seen(label) == []
    edit(edit(label, "<title>A sample</title>", ""), "Science", "Fun")
    cardinality, rule = sorted(seen(label))
    assert cardinality[2] == "Identification_Area has 0 title; the schema requires exactly 1"
    assert rule[0] == "schematron.error"
    assert rule[2].endswith("found 'Fun'")
    assert "pds:" not in rule[2]
