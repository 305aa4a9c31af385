import json

import pytest

import pdscheck
from pdscheck.pds3.dictionary import Dictionary
from pdscheck.pds3.dictionary_units import suits
from pdscheck.pds3.parser import parse_definitions
from tests.support import pds3
from tests.support.pds3 import block
from tests.support.running import codes, findings
from tests.support.shared import PDS3_CORPUS, needs_corpus
from tests.support.volume import FIRST, edit, save, volume_files


def element(name, data_type, **values):
    return block("ELEMENT_DEFINITION", NAME=name, GENERAL_DATA_TYPE=data_type, **values) + "END\r\n"


def listed(name, value_type, values):
    return element(name, "CHARACTER", STANDARD_VALUE_TYPE=value_type, STANDARD_VALUE_SET=values)


def object_class(name, **values):
    return block("GENERIC_OBJECT_DEFINITION", NAME=name, **values) + "END\r\n"


DICTIONARY = "".join(
    (
        block(
            "ALIAS_LIST",
            OBJECT_ALIAS_SEQUENCE="(\n('BOX','CRATE')\n('CAN','TIN'))",
            ELEMENT_ALIAS_SEQUENCE="(('TALLY','CRATE','COUNT'))",
        ),
        block("UNIT_LIST", UNIT_SEQUENCE="(('Pa','pascal')\n('m','meter'))"),
        object_class(
            "CRATE",
            REQUIRED_ELEMENT_SET="{COUNT}",
            OPTIONAL_ELEMENT_SET="{PSDD}",
            OPTIONAL_OBJECT_SET="{TIN}",
        ),
        object_class("TIN", OPTIONAL_ELEMENT_SET="{MODE}"),
        object_class("SHELF", REQUIRED_OBJECT_SET="{CRATE}"),
        element("PDS_VERSION_ID", "IDENTIFIER"),
        element("RECORD_TYPE", "IDENTIFIER"),
        element("START_BYTE", "INTEGER"),
        element("COUNT", "INTEGER", MINIMUM=1, MAXIMUM=9),
        element("HEIGHT", "REAL", UNIT_ID="KM", MAXIMUM=100, MINIMUM="NULL"),
        element("MASK", "NON_DECIMAL"),
        element("DAY", "DATE"),
        element("TAG", "CHARACTER", MINIMUM_LENGTH=2, MAXIMUM_LENGTH=5),
        listed("MODE", "STATIC", '{"FULL SCAN", "IDLE_TIME"}'),
        listed("FILTER", "DYNAMIC", '{"RED"}'),
    )
)


@pytest.fixture
def check(tmp_path, monkeypatch):
    pds3.write(tmp_path / "resources" / "pdsdd.full", DICTIONARY)
    monkeypatch.setenv("PDSCHECK_RESOURCES", str(tmp_path / "resources"))

    def run(text, **settings):
        label = pds3.write(tmp_path / "A.LBL", f"PDS_VERSION_ID = PDS3\r\n{text}\r\nEND\r\n")
        return findings(label, select=["dictionary"], **settings)

    return run


@pytest.mark.parametrize(
    "text",
    [
        "COUNT = (1, 9, 2#11#, UNK)",
        'DAY = "N/A"',
        "DAY = 2024-061",
        "HEIGHT = 1.0E2 <KILOMETERS>",
        "HEIGHT = 5000 <m>",
        "MASK = 2#0110#",
        'TAG = "A\r\n     B"',
        "MODE = FULL_SCAN",
        '^ANYTHING = "A.TXT"',
        block("BIG_CRATE", block("TIN", MODE='"FULL SCAN"'), COUNT=2, TAG="AB"),
        block("SHELF", _CRATE_CATALOG='"A.CAT"'),
        block("ANY_NAME", kind="GROUP", COUNT=2),
    ],
)
def test_what_is_allowed(check, text):
    assert check(text) == []


@pytest.mark.parametrize(
    ("text", "rule", "variant"),
    [
        ("COLOUR = RED", "unknown_keyword", "standard"),
        ("DEMO:COLOUR = RED", "unknown_keyword", "local"),
        (block("BARREL"), "unknown_object", ""),
        (block("BOX", COUNT=1), "alias", ""),
        (block("CRATE", TALLY=1), "alias", ""),
        ("COUNT = 1.5", "type", ""),
        ('COUNT = "1"', "type", "quoted"),
        ("HEIGHT = (1.0, HIGH)", "type", ""),
        ("MASK = 6", "type", ""),
        ('DAY = "2024-02-30"', "type", ""),
        ("TAG = 42", "type", "unquoted"),
        ("TAG = A", "length", ""),
        ("TAG = ABCDEF", "length", ""),
        ("COUNT = 0", "range", ""),
        ("HEIGHT = 100.1 <KM>", "range", ""),
        (f"COUNT = {'9' * 19}", "range", ""),
        ("MODE = ASLEEP", "value", "closed"),
        ('MODE = "IDLE TIME"', "value", "spelling"),
        ('FILTER = "red"', "value", "spelling"),
        ("FILTER = {RED, TEAL}", "value", "open"),
        ("HEIGHT = 1 <CUBIT>", "unit", "unknown"),
        ("HEIGHT = 1 <KM/S>", "unit", "unsuitable"),
        (block("CRATE"), "required", ""),
        (block("SHELF"), "required", ""),
        (block("TIN", COUNT=1), "misplaced", "keyword"),
        (block("TIN", block("CRATE", COUNT=1)), "misplaced", "object"),
    ],
)
def test_each_fault_is_one_warning(check, text, rule, variant):
    [found] = check(text)
    assert (found.code, found.variant, found.severity) == (f"dictionary.{rule}", variant, "warning")


def test_faults_of_one_kind_are_grouped_at_the_first(check):
    [found] = check("COUNT = 1\r\nA = 1\r\nB = 2\r\n" + block("G", kind="GROUP", A=3))
    assert (found.at.line, found.at.keyword, found.count) == (3, "A", 2)


def test_a_fault_in_a_shared_format_file_reaches_every_label(check, tmp_path):
    pds3.write(tmp_path / "set" / "S.FMT", block("TIN", MODE="ASLEEP"))
    for name in "AB":
        text = "PDS_VERSION_ID = PDS3\r\n" + block("CRATE", COUNT=1, _STRUCTURE='"S.FMT"') + "END"
        pds3.write(tmp_path / "set" / f"{name}.LBL", text)
    found = findings(tmp_path / "set", select=["dictionary"])
    assert [(each.at.file[-5:], each.at.line) for each in found] == [("S.FMT", 2)] * 2


def test_a_local_dictionary_adds_keywords_and_values(check, tmp_path):
    gain = block("ELEMENT_DEFINITION", DESCRIPTION='"NAME = X"', NAME='"DEMO:GAIN"')
    local = pds3.write(tmp_path / "local.ful", gain + listed("FILTER", "DYNAMIC", "{TEAL}"))
    assert check("DEMO:GAIN = 2\r\nFILTER = {RED, TEAL}", dictionaries=[local]) == []


def test_a_named_dictionary_that_is_none_makes_the_check_incomplete(check, tmp_path):
    [found] = check("", dictionaries=[pds3.write(tmp_path / "local.ful", "Some prose.")])
    assert (found.code, found.severity) == ("dictionary.unreadable", "incomplete")


def test_a_volumes_own_dictionary_is_used_without_the_published_one(tmp_path):
    files = volume_files() | {"LABEL/DEMO.FUL": element('"DEMO:GAIN"', "INTEGER", MAXIMUM=4)}
    edit(files, f"DATA/{FIRST}.LBL", "= MARS", "= MARS\r\nDEMO:GAIN = 5")
    assert codes(save(tmp_path, files), select=["dictionary"]) == ["dictionary.range"]


def test_an_absent_dictionary_is_noted_and_not_incomplete(tmp_path):
    report = pdscheck.check([save(tmp_path, volume_files())], jobs=1)
    assert report.exit_code == 0
    assert any("dictionary was not at hand" in note for note in report.summary.notes)


@pytest.mark.parametrize(
    ("unit", "usual", "expected"),
    [
        ("ASTRONOMICAL_UNIT", "KM", True),
        ("meters/second", "KM/S", True),
        ("m.s**-1", "KM/S", True),
        ("HOURS", "DEG", True),
        ("KM", "M/PIXEL", True),
        ("DN", "K", True),
        ("DEG", "MS", False),
        ("M/S", "M/S**2", False),
    ],
)
def test_which_units_suit(unit, usual, expected):
    assert suits(unit, usual) is expected


def test_the_index_finds_every_published_definition(resources):
    path = resources / "pdsdd.full"
    dictionary = Dictionary([str(path)])
    blocks = parse_definitions(path.read_bytes()).blocks
    [file] = dictionary.files
    names = [each.value("NAME") for each in blocks if each.name.endswith("DEFINITION")]
    assert sorted([*file.elements, *file.objects]) == sorted(names)
    assert dictionary.element("DECLINATION").maximum == 90
    assert dictionary.object_class("HK_INDEX_TABLE").name == "INDEX_TABLE"


@needs_corpus
def test_labels_broken_in_the_dictionary_layer_draw_a_finding(resources):
    entries = json.loads((PDS3_CORPUS / "labels.json").read_text())
    paths = [PDS3_CORPUS / e["path"] for e in entries if e.get("broken_in") == "dictionary"]
    found = {path.stem: set(codes(path, select=["dictionary", "keyword.null"])) for path in paths}
    assert len(found) == 22
    # Its <S> is meant as siemens, but labels in capitals write seconds so.
    assert [name for name in found if not found[name]] == ["unknownUnits"]
    assert all(codes(path) for path in paths)
