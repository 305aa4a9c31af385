"""The metadata file, templates, and what a profile adds."""

import tomllib
from pathlib import Path

import pvl
import pytest

from pdscheck.generate.metadata import load_metadata, stub
from pdscheck.generate.times import utc
from pdscheck.model import UsageError
from tests.support.generating import METADATA, label, refusal, types, written

EXTENDS = '{% extends "pds4/product.xml.j2" %}\n'
AWKWARD = 'a <b> & "c" \u00e9 /* d */ well-\nEND\n' + "long- " * 30 + "x" * 90


@pytest.fixture
def source(tmp_path):
    rows = "2007-056T01:00:00.090Z,5\r\n2007-056T00:00:00.009Z,-1\r\n"
    (tmp_path / "t.csv").write_bytes(b"TIME,N\r\n" + rows.encode())
    return tmp_path / "t.csv"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2007-056T01:02:01.009", "2007-02-25T01:02:01.009"),
        ("2008-366T23:59:60.1234567890Z", "2008-12-31T23:59:60.1234567890"),
        ("2007-01-01 00:30:00+02:00", "2006-12-31T22:30:00"),
        ("2007-01-01T00:00-0130", "2007-01-01T01:30"),
        ("1987-04-03", "1987-04-03"),
    ],
)
def test_times_are_converted_as_text(text, expected):
    assert utc(text) == expected


def test_all_that_is_missing_is_listed_at_once_with_a_stub(source):
    result = label(source, meta={"product": {"stop": "{{ header['DATE-END'] }}", "start": "now"}})
    assert result.exit_code == 2
    assert {
        name: set(keys)
        for name, keys in tomllib.loads(stub(result.missing)).items()
        if name != "version"
    } == {
        "product": {"title", "start", "stop"},
        "pds4": {"collection", "investigation", "host", "instrument", "target"},
    }
    assert "DATE-END" in result.missing["product.stop"]


def test_strings_are_templates_over_the_fields(source):
    values = {
        "product.start": "{{ fields.TIME.least }}",
        "product.stop": "{{ fields.TIME.first }}",
        "pds3.ORBIT_NUMBER": "{{ fields.N.greatest }}",
        "fields.n.unit": "K",
    }
    product = written(label(source, "pds3", values))
    root = product.label.root
    assert root.value("START_TIME") == "2007-02-25T00:00:00.009"
    assert root.value("STOP_TIME") == "2007-02-25T01:00:00.090"
    assert pvl.load(product.path)["ORBIT_NUMBER"] == 5
    assert product.tables[0].column("N").field.meaning.unit == "K"


def test_an_unknown_time_is_nil_with_a_warning(source, resources):
    result = label(source, values={"product.start": "UNK", "product.stop": "N/A"})
    times = written(result).label.root.get("//Time_Coordinates").children
    assert [each.attributes["nilReason"] for each in times] == ["unknown", "inapplicable"]
    assert len(result.outcomes[0].warnings) == 2


def test_context_products_are_looked_up_by_name_or_lid(source, resources):
    values = {
        "pds4.investigation": "MGS",
        "pds4.host": "urn:nasa:pds:context:instrument_host:spacecraft.mgs",
        "pds4.instrument": "Magnetometer",
        "pds4.target": ["Mars", "phobos"],
    }
    result = label(source, values=values)
    assert [
        each.text.split(":")[-1] for each in written(result).label.root.all("//lid_reference")
    ] == [
        "mission.mars_global_surveyor",
        "spacecraft.mgs",
        "mgs.mag",
        "planet.mars",
        "satellite.mars.phobos",
    ]
    assert list(result.report.findings) == []
    assert list(label(source, values={"pds4.target": "Vulcan"}).missing) == ["pds4.target"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "code"), [("1.11", "1B00"), ("1.16.0.0", "1G00"), ("1Q00", "1Q00")]
)
def test_the_model_agrees_with_the_schemas_cited(tmp_path, resources, model, code):
    (tmp_path / "t.csv").write_bytes(b"a,b\n1,2\n")
    result = label(tmp_path / "t.csv", values={"pds4.model": model})
    assert written(result).label.raw.count(f"PDS4_PDS_{code}.".encode()) == 2
    assert result.exit_code == 0


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("version = 2", "up to version 1"),
        ("[product]\ntitel = 'x'", "m.toml, line 2: product.titel: .* did you mean 'title'"),
        ("[product]\nversion = 1.10", "expected text in quotes"),
        ("[product]\nstart = 2007-01-01T00:00:00.1234567Z", "in quotes"),
        ("[pds3]\n'A = 1' = 2", "only letters"),
    ],
)
def test_a_faulty_file_is_explained(tmp_path, text, message):
    (tmp_path / "m.toml").write_text(text)
    with pytest.raises(UsageError, match=message):
        load_metadata(tmp_path / "m.toml")


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("[product]\nkind = 'dat'", "product.kind: unknown value"),
        ("[product]\ntitle = '{{ stem }'", "product.title: "),
        ("[product]\ntitle = '{{ stem.upper }}'", "a function is no value"),
        ("[product]\ntitle = '{{ fields.N }}'", "expected one value"),
        ("[product]\nstart = '1/2/2007'", "is no time"),
        ("[text]\ndelimiter = 'colon'", "text.delimiter: unknown value"),
        ("[fields.'n']\nunit = '{{ header.BUNIT }}'", '[fields."n"]\nunit = ""'),
        ("[fields]\nn = {scale = '0,5'}", "fields.N.scale: expected a number"),
    ],
)
def test_a_fault_that_shows_with_the_data_names_its_line(source, text, said):
    meta = source.with_name("m.toml")
    meta.write_text(text)
    values = {f"pds4.{key}": each for key, each in METADATA["pds4"].items()}
    values |= {f"product.{key}": "UNK" for key in ("title", "start", "stop") if key not in text}
    result = label(source, values=values, meta=meta)
    told = result.outcomes[0].reason + stub(result.missing)
    assert (result.exit_code, f"{meta}, line 2" in told, said in told) == (2, True, True), told


def test_a_purpose_is_not_dropped_for_want_of_a_level(source):
    result = label(source, values={"pds4.purpose": "Science"})
    assert list(result.missing) == ["pds4.processing_level"]


def test_set_keeps_text_as_typed():
    settings = [
        "product.version=1.10",
        "pds3.a=007",
        "pds3.b=7",
        "fields.x.y.unit=K",
        "text.widths=[1]",
    ]
    assert load_metadata(None, settings) == {
        "product": {"version": "1.10"},
        "pds3": {"A": "007", "B": 7},
        "fields": {"x.y": {"unit": "K"}},
        "text": {"widths": [1]},
    }


def test_keywords_may_come_from_pvl(source):
    keywords = pvl.loads("DISTANCE = 2.5 <km>\nDAY = 2007-01-02\nKINDS = {B, A}\nEND")
    assert load_metadata({"pds3": keywords}) == {
        "pds3": {"DISTANCE": "2.5 <km>", "DAY": "2007-01-02", "KINDS": ["A", "B"]}
    }


def test_text_stays_text_in_both_standards(source):
    values = {"product.description": AWKWARD}
    assert written(label(source, values=values)).label.root.value("//comment") == AWKWARD
    path = Path(written(label(source, "pds3", values)).path)
    lines = path.read_bytes().split(b"\r\n")
    assert max(map(len, lines)) <= 78
    assert not any(b"\n" in line for line in lines)
    assert pvl.load(path)["DESCRIPTION"].startswith("a <b> & 'c' e /* d */ well- END long- long-")
    assert "cannot" in refusal(label(source, values={"product.title": "a\x1b"}))


def template(source, text):
    (source.parent / "own.j2").write_text(text)
    return source.parent / "own.j2"


def test_a_template_adds_a_mission_area(source):
    own = template(
        source,
        '{% extends "pds4/product.xml.j2" %}'
        '{% set dictionaries = [{"prefix": "m", "namespace": "urn:m", "url": "https://x.test/M"}'
        "] %}"
        "{% block mission_area %}<m:phase>{{ extra.phase }}</m:phase>{% endblock %}",
    )
    product = written(label(source, values={"extra.phase": "<1>"}, template=own))
    assert product.label.root.value("//Mission_Area/phase") == "<1>"
    assert b"urn:m https://x.test/M.xsd" in product.label.raw


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n{{ header.absent }}", "own.j2, line 2: there is no 'absent'"),
        ("{{ fields }}", "line 1: expected one value"),
        (
            f"{EXTENDS}{{% block mision_area %}}{{% endblock %}}",
            "line 2: pds4/product.xml.j2 has no",
        ),
        (f"{EXTENDS}{{{{ stem }}}}", "line 2: text outside a block"),
        (f"{EXTENDS}{{% block references %}}\n<a>x</b>\n{{% endblock %}}", "j2, near line 3: the"),
        ('{% extends "pds3/product.lbl.j2" %}', "own.j2: it is for PDS3"),
        ("\n{% include 'x.j2' %}", "own.j2, line 2: the template x.j2 does not"),
        ("{{ none }}", "none"),
        ("{{ stem.__class__ }}", "unsafe"),
        ("{{ 'x' * 10**9 }}", "too large"),
        ("{% include '../../etc/hosts' %}", "does not exist"),
        ("{% if %}", "line 1"),
        ("<a>", "well-formed"),
    ],
)
def test_a_faulty_template_stops_the_product(source, text, message):
    [outcome] = label(source, template=template(source, text)).outcomes
    assert outcome.state == "stopped"
    assert message in outcome.reason


def test_all_that_a_template_lacks_is_listed_at_once(source):
    uses = "{{ extra.a }}{{ extra.b | default(1) }}{{ extra.c }}\n{{ extra.d }}"
    own = template(source, f"{EXTENDS}{{% block references %}}{uses}{{% endblock %}}")
    result = label(source, values={"extra.c": 1}, template=own)
    assert result.missing == {"extra.a": f"for {own}, line 2", "extra.d": f"for {own}, line 3"}


def test_faulty_odl_is_traced_to_its_template(source):
    text = '{% extends "pds3/product.lbl.j2" %}{% block keywords %}\nNOTE = a b\n{% endblock %}'
    [outcome] = label(source, "pds3", template=template(source, text)).outcomes
    assert "own.j2, near line 2: the new label is faulty: 'b' follows" in outcome.reason


def test_a_template_that_misdescribes_the_data_fails_the_proof(source):
    own = template(
        source,
        '{% extends "pds3/product.lbl.j2" %}'
        "{% block object %}{{ super() | replace('ROWS = 2', 'ROWS = 1') }}{% endblock %}",
    )
    assert "gives the rows as (1," in refusal(label(source, "pds3", template=own))
    assert not (source.parent / "pds3").exists()


def test_a_profile_describes_a_bare_file_and_its_companion(tmp_path):
    folder = tmp_path / "probe"
    folder.mkdir()
    (folder / "profile.toml").write_text(
        'version = 1\nname = "probe"\ntitle = "Probe"\n'
        '[generate.pds3]\nINSTRUMENT_ID = "P"\nNOTE = "{{ label.NOTE }}"\nDATA_SET_ID = "LOSES"\n'
        '[generate.template]\npds3 = "probe.lbl.j2"\n'
    )
    (folder / "probe.lbl.j2").write_text(
        '{% extends "pds3/product.lbl.j2" %}'
        "{% block keywords %}FRAMES = {{ extra.n }}{% endblock %}"
    )
    (folder / "generate.py").write_text(
        """
import os
from pdscheck.model import DataType, Field, Form, Kind, Table
from pdscheck.model.draft import Draft, DraftFile

def describe(path, to, usual):
    if path.endswith(".aux"):
        return None
    field = Field(name="N", type=DataType("", Kind.SIGNED, 2), offset=0, size=2)
    files = []
    for each in (path, path.replace(".dat", ".aux")):
        table = Table(name="table", kind="", path=each, size=4, form=Form.BINARY, rows=2,
                      row_bytes=2, members=(field,))
        files.append(DraftFile(name=os.path.basename(each), source=each, objects=(table,)))
    return Draft(stem="p", files=tuple(files), stated={"extra": {"n": 2}},
                 wanted={"pds3.ORBIT_NUMBER": "the orbit"})
"""
    )
    (tmp_path / "data").mkdir()
    for name in ("p.aux", "p.dat"):
        (tmp_path / "data" / name).write_bytes(b"\0\1\0\2")

    assert list(label(tmp_path / "data", "pds3", profile=folder).missing) == ["pds3.ORBIT_NUMBER"]
    result = label(tmp_path / "data", "pds3", {"pds3.ORBIT_NUMBER": 1}, profile=folder)

    assert [each.state for each in result.outcomes] == ["covered", "written"]
    assert result.exit_code == 0
    said = pvl.load(result.labels[0])
    assert (said["INSTRUMENT_ID"], said["FRAMES"], "NOTE" in said) == ("P", 2, False)
    assert said["DATA_SET_ID"] == "MGS-M-MAG-3-TEST-V1.0"
    assert [each["FILE_NAME"] for each in said.getall("FILE")] == ["p.dat", "p.aux"]


def test_a_column_can_be_given_another_type(source):
    [table] = written(label(source, values={"fields.N.type": "text"})).tables
    assert types(table) == {"TIME": "ASCII_Date_Time_DOY_UTC", "N": "ASCII_String"}
