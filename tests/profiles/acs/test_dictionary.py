"""The local dictionary: the profile's check, the files in xsd/, and that they agree."""

import pytest
from lxml import etree

from pdscheck import profiles
from pdscheck.profiles import schemas
from tests.support import acs, pds4
from tests.support.acs import NO_SCHEMAS, RENDERING, acs_data, write_plain, xml
from tests.support.requirements import check, described
from tests.support.shared import REPOSITORY

XSD = REPOSITORY / "xsd"
NIR, MIR, TIR, GEO = acs.CLASSES
NIL = ("", 'xsi:nil="true" nilReason="unknown"')
BAR, POINT = acs.NIR["Frame"]["Bar"], acs.NIR["Points"]["Point"][:1]
TARGETS = "Minimal_Geometry/Targets"
TARGET = acs.GEOMETRY["Minimal_Geometry"]["Targets"]["Target"]

SOUND = [
    *(acs_data(name) for name in acs.CLASSES),
    "".join(acs_data(name) for name in acs.CLASSES),
    acs_data(NIR, {"Detector": None, "NIR_Detector": acs.NIR["Detector"]}),
    acs_data(NIR, {"Frame/Bar": BAR * 5, "Points/Point": []}),
    acs_data(NIR, {"Timing/delay": NIL, "Observation/type": NIL, "Command/start": " +01 "}),
    acs_data(NIR, {"Timing/time": 65536, "Detector/substrate": "3.2992", "Timing/interval": "1e1"}),
    acs_data(NIR, {"Points/Point/0/frequency": (84150000, 'unit="Hz"')}),
    acs_data(MIR, {"Detector/offset": (-304.8, 'unit="Mili-Volt"'), "Timing/time": 655360}),
    acs_data(MIR, {"Detector/mir_gain": 1.5, "Positions/Position/0/position_or_steps": 0}),
    acs_data(MIR, {"Cooling/cooling_time": (600, 'unit="Second"')}),
    acs_data(TIR, {"acquisition_time": "2016-12-31T23:59:60.5Z", "scanner_position": 10**12}),
    acs_data(GEO, {f"{TARGETS}/Observation_Target": TARGET * 30}),
]
BROKEN = [
    ("ACS-62", "error", acs_data(TIR) * 5),
    ("ACS-63", "error", xml("ACS_Data", {NIR: acs.NIR, TIR: acs.TIR})),
    ("ACS-63", "warning", xml("ACS_Data", {})),
    ("ACS-64", "error", acs_data(NIR, {"Command/pack": None})),
    ("ACS-64", "error", acs_data(NIR, {"AOM/disable": None})),
    ("ACS-64", "error", acs_data(MIR, {"Timing": None})),
    ("ACS-64", "error", acs_data(MIR, {"MIR_Timing": acs.MIR["Timing"]})),
    ("ACS-64", "error", acs_data(NIR, {"Frame/Bar": BAR * 6})),
    ("ACS-64", "error", acs_data(NIR, {"Points/Point": POINT * 11})),
    ("ACS-64", "error", acs_data(TIR, {"centered": [0, 1]})),
    ("ACS-64", "error", acs_data(GEO, {f"{TARGETS}/Target": []})),
    ("ACS-65", "error", acs_data(NIR, {"Observation/type": "nadir"})),
    ("ACS-65", "error", acs_data(NIR, {"Observation/telecommand": "0g" * 64})),
    ("ACS-65", "error", acs_data(NIR, {"Observation/observation_time": "2018-02-29T00:00:00Z"})),
    ("ACS-65", "error", acs_data(NIR, {"Observation/observation_time": "2018-02-27T00:00:00"})),
    ("ACS-65", "error", acs_data(NIR, {"Command/start": 0})),
    ("ACS-65", "error", acs_data(NIR, {"Control/cut": "1.0"})),
    ("ACS-65", "error", acs_data(NIR, {"Control/cut": ""})),
    ("ACS-65", "error", acs_data(NIR, {"Timing/delay": (1280, 'unit="Second"')})),
    ("ACS-65", "error", acs_data(NIR, {"Timing/time": 256})),
    ("ACS-65", "error", acs_data(NIR, {"Detector/substrate": 3.3})),
    ("ACS-65", "error", acs_data(NIR, {"Detector/offset": 60})),
    ("ACS-65", "error", acs_data(NIR, {"Points/Point/0/nir_accumulation": 12})),
    ("ACS-65", "error", acs_data(MIR, {"Detector/mir_gain": 6.1})),
    ("ACS-65", "error", acs_data(TIR, {"data_valid": "TRUE"})),
    ("ACS-65", "error", acs_data(TIR, {"wall_temperature": "NaN"})),
    ("ACS-65", "error", acs_data(TIR, {"amplifier_factor": 0})),
    ("ACS-65", "warning", acs_data(TIR, {"amplifier_factor": 256})),
    ("ACS-65", "warning", acs_data(TIR, {"interferogram_number": 65536})),
    ("ACS-65", "error", acs_data(GEO, {f"{TARGETS}/Target/0/target_type": "Limb"})),
    ("ACS-54", "warning", acs_data(NIR, {"Frame/Bar/0/end": 104})),
    ("ACS-54", "warning", acs_data(MIR, {"Detector/mir_exposition": 1.3})),
    ("ACS-66", "warning", acs_data(TIR, {"apodisation": "Hamming"})),
    ("ACS-66", "warning", xml(TIR, {})),
]


def verdicts(report):
    return [(each.requirements, each.severity) for each in report.findings]


def test_the_files_in_xsd_are_current():
    shipped = {each.name: each.read_bytes() for each in XSD.glob(f"{RENDERING}.*")}
    advice = "run: python -m pdscheck.profiles.schemas acs xsd"
    assert schemas.rendered(profiles.load("acs")) == shipped, advice


def test_the_schema_stands_alone_and_has_the_28_classes():
    tree = etree.parse(XSD / f"{RENDERING}.xsd")
    etree.XMLSchema(tree)
    assert (
        len([each for each in tree.findall("{*}complexType") if "." not in each.get("name")]) == 28
    )


@pytest.mark.parametrize("mission", SOUND, ids=range(len(SOUND)))
def test_sound_classes_pass_the_profile(mission, tmp_path):
    assert check(write_plain(tmp_path, mission=mission), ignore=NO_SCHEMAS).findings == []


@pytest.mark.parametrize(("broken", "severity", "mission"), BROKEN, ids=range(len(BROKEN)))
def test_a_fault_is_found_with_no_schema(broken, severity, mission, tmp_path):
    report = check(write_plain(tmp_path, mission=mission), ignore=NO_SCHEMAS)
    assert verdicts(report) == [((broken,), severity)]


def test_the_rendering_agrees_with_the_profile_and_adds_no_finding(tmp_path, resources):
    expected = {}
    for number, (broken, severity, mission) in enumerate([*((0, 0, e) for e in SOUND), *BROKEN]):
        stem = f"acs_raw_hk_nir_{acs.PERIOD}".replace("20181027", f"{1900 + number}0101", 1)
        path = write_plain(tmp_path, stem, mission=mission, dictionary=RENDERING)
        # An XML schema has no warnings, and admits nothing that it does not list.
        expected[str(path)] = broken, "error" if broken == "ACS-66" else severity
    for each in check(tmp_path, profile="none").products:
        severity = expected[each.path][1]
        assert {f.severity for f in each.findings} == {severity} - {0}, described(each.findings)
    for each in check(tmp_path).products:
        broken, severity = expected[each.path]
        assert verdicts(each) == [((broken,), severity)] * bool(broken), described(each.findings)


def test_a_label_passes_without_the_dictionary_that_it_cites(tmp_path, resources):
    report = check(write_plain(tmp_path, mission=acs_data(NIR)))
    assert (report.findings, report.exit_code) == ([], 0)
    assert any("checked by the profile alone" in each for each in report.summary.notes)


def test_a_label_that_cites_no_dictionary_is_warned_and_still_checked(tmp_path, resources):
    label = write_plain(tmp_path, mission=acs_data(TIR, {"motion_mode": 6}))
    pds4.edit(label, f"{acs.NAMESPACE} {acs.PUBLISHED}.xsd ", "")
    pds4.edit(label, f'<?xml-model href="{acs.PUBLISHED}.sch"', "<?other")
    found = {(each.code, each.severity) for each in check(label).findings}
    assert found == {("schema.uncited", "warning"), ("icd.class_value", "error")}


@pytest.mark.slow
def test_saxon_and_libxml2_alone_tell_sound_from_broken(tmp_path):
    from tests.support.saxon import ERROR, by_saxon

    schema = etree.XMLSchema(file=str(XSD / f"{RENDERING}.xsd"))

    def passes(mission):
        root = etree.parse(write_plain(tmp_path, mission=mission)).getroot()
        fired = by_saxon(root, str(XSD / f"{RENDERING}.sch"))
        assert fired is not None and ERROR not in str(fired)
        return not fired and all(map(schema.validate, root.find(".//{*}Mission_Area")))

    assert [each for each in SOUND if not passes(each)] == []
    assert [each for _, _, each in BROKEN if passes(each)] == []


def test_the_published_dictionary_is_applied_where_it_is_at_hand(tmp_path, resources):
    for each in XSD.glob(f"{RENDERING}.*"):
        stricter = each.read_text().replace('<xs:enumeration value="SO"/>', "")
        (tmp_path / f"published{each.suffix}").write_text(stricter)
    report = check(write_plain(tmp_path, mission=acs_data(NIR), dictionary="published"))
    assert [(each.code, each.found) for each in report.findings] == [("schema.invalid", "SO")]
