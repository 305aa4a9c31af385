"""Every form that the ICD or the archive gives a MARSIS product must pass, in silence."""

import shutil

import pytest

import pdscheck
from tests.support import pds3, volume
from tests.support.marsis import (
    FRM,
    GEO,
    START,
    TOTALS,
    UNC_TOTALS,
    clock,
    geo_columns,
    write_echoes,
    write_frames,
    write_geometry,
    write_pair,
    write_volume,
)
from tests.support.running import codes, findings
from tests.support.shared import REPOSITORY


def faults(target, **settings):
    report = pdscheck.check([target], jobs=1, **settings)
    assert "marsis" in report.summary.profiles
    return [(each.code, each.message) for each in report.findings]


@pytest.mark.parametrize("mode", TOTALS)
def test_each_mode_of_fixed_size(tmp_path, mode):
    write_pair(tmp_path, f"FRM_{mode}{'_CMP' * ('_' in mode)}_EDR_1886")
    assert faults(tmp_path) == []


@pytest.mark.parametrize("mode", UNC_TOTALS)
@pytest.mark.parametrize("number", ["1886", f"{START:010}"])
def test_each_unprocessed_form(tmp_path, mode, number):
    write_frames(tmp_path, f"FRM_{mode}_UNC_EDR_{number}", put={1: b"\xee" * 256})
    write_echoes(tmp_path, f"FRM_{mode}_IND_EDR_{number}", words=[0, 1, 64, 65, None, 129, 192])
    write_echoes(tmp_path, f"FRM_{mode}_RAW_EDR_{number}", words=[0, 64, 0, 64], samples=3920)
    assert faults(tmp_path) == []


@pytest.mark.parametrize("design", ["SS1", "SS2_TRK", "SS3_TRK_CMP", "SS4", "SS5_TRK"])
def test_each_reduced_mode(tmp_path, design):
    write_pair(tmp_path, f"FRM_{design}_RDR_1886")
    assert faults(tmp_path) == []


FOOTPRINT = {"FOOTPRINT_POINT_LATITUDE": "-90", "FOOTPRINT_POINT_LONGITUDE": "360.0"}
ONE_FIELD = ("ITEMS = 3\r\nITEM_BYTES = 8\r\n", "")
ALLOWED = {
    "later geometry": {"geo": {"later": True}},
    "renamed column": {"geo": {"edit_format": ("SOLAR_ZENITH_ANGLE", "SZA")}},
    "vectors as one field": {"geo": {"columns": [c.replace(*ONE_FIELD) for c in geo_columns()]}},
    "format file with END": {"geo": {"columns": [*geo_columns()[:-1], geo_columns()[-1] + "END"]}},
    "phobos": {"stem": f"{FRM}_PH"},
    "phobos format": {
        "stem": f"{FRM}_PH",
        "frm": {"table": {"_STRUCTURE": '"FRM_SS3_TRK_CMP_EDR_PH.FMT"'}},
    },
    "extension": {
        "DATA_SET_ID": '"MEX-M-MARSIS-2-EDR-EXT3-V1.0"',
        "DATA_SET_NAME": '"MARS EXPRESS MARSIS EDR DATA EXTENSION_3 V1.0"',
        "MISSION_PHASE_NAME": '"EXTENDED MISSION"',
    },
    "quoted": {"RELEASE_ID": '"9999"', "DATA_QUALITY_ID": '"-1"', "PROCESSING_LEVEL_ID": '"2"'},
    "lower case": {"frm": {"TARGET_NAME": '"Mars"', "FILE_NAME": f'"{FRM.lower()}.dat"'}},
    "padded orbit": {"frm": {"ORBIT_NUMBER": "01886"}},
    "institution": {
        "PRODUCER_INSTITUTION_NAME": None,
        "INSTITUTION_NAME": '"UNIVERSITY OF ROME LA SAPIENZA"',
        "INSTRUMENT_TYPE": None,
    },
    "footprint in the table": {"table": FOOTPRINT, **dict.fromkeys(FOOTPRINT)},
    "footprint unknown": {"FOOTPRINT_POINT_LATITUDE": '"N/A"'},
    "listed mode": {"INSTRUMENT_MODE_ID": '"SS3_TRK"'},
    "times": {"START_TIME": "2005-185T20:08:58Z", "STOP_TIME": "2005-12-31T23:59:60.5"},
    "short clock": {"SPACECRAFT_CLOCK_START_COUNT": f'"{START}.9"'},
    "ticks are no decimals": {
        "count": 1,
        "SPACECRAFT_CLOCK_START_COUNT": f'"1/{START}.6000"',
    },
    "clock reset": {
        "SPACECRAFT_CLOCK_STOP_COUNT": '"2/0000325.39008"',
        "frm": {"put": {(4, 33): clock(325)}},
        "geo": {"put": {4: clock(325)}},
    },
    "spare label records": {"spare": 2},
    "lost frames": {
        "frm": {"put": {1: bytes(6912), 3: bytes(6912)}},
        "geo": {"put": {4: bytes(199)}},
    },
    "row without a clock": {"frm": {"put": {2: b"\xee" * 256, (2, 33): bytes(6)}}},
    "zero fields": {
        "frm": {"put": {(2, 9): bytes(12), (2, 39): bytes(218)}},
        "geo": {"put": {(2, 7): bytes(193)}},
    },
    "failed threshold": {"frm": {"put": {(2, 167): b"\xff" * 4}}},
    "second band of SS4": {
        "stem": "FRM_SS4_TRK_CMP_EDR_1886",
        "frm": {"put": {(2, byte): b"\xee\xee" for byte in (83, 95, 99, 103, 107, 157, 169)}},
    },
    "second band of SS5": {
        "stem": "FRM_SS5_ACQ_CMP_EDR_1886",
        "frm": {"put": {(2, 153): b"\x1f", (2, 231): b"\xee"}},
    },
    "a second apart": {"geo": {"put": {2: clock(START + 3)}}},
    "leap second": {"geo": {"cells": {"GEOMETRY_EPOCH": b"2005-365T23:59:60.067  "}}},
    "no rows": {"count": 0},
}


@pytest.mark.parametrize("name", ALLOWED)
def test_allowed_forms(tmp_path, name):
    write_pair(tmp_path, **ALLOWED[name])
    assert faults(tmp_path) == []


def test_the_sample_label_draws_nothing_from_the_dictionary(tmp_path, resources):
    write_pair(tmp_path)
    assert faults(tmp_path) == []


def test_an_excused_keyword_hides_no_other(tmp_path, resources):
    write_pair(tmp_path, frm={"ORBIT_NUMBR": 1})
    assert codes(tmp_path) == ["dictionary.unknown_keyword"]


def test_names_in_lower_case(tmp_path):
    write_pair(tmp_path / "data" / "edr188x", formats=tmp_path / "label")
    for path in list(tmp_path.rglob("*.*")):
        path.rename(path.with_name(path.name.lower()))
    assert {each.code for each in findings(tmp_path)} <= {"file.name_case"}


def test_a_folder_that_happens_to_be_called_data(tmp_path):
    write_pair(tmp_path / "data")
    assert faults(tmp_path) == []


@pytest.mark.parametrize("shelf", ["DATA/EDR188X", "DATA/EDR0188X"])
def test_a_whole_volume(tmp_path, shelf):
    write_volume(tmp_path, shelf)
    thin_catalog = ["catalog.template"]
    assert faults(tmp_path, ignore=thin_catalog) == []


def test_a_cumulative_geometry_index_need_not_list_every_file(tmp_path):
    write_volume(tmp_path)
    rows = [{"FILE_NAME": f"{FRM}.DAT"}] * 4
    volume.save(tmp_path, volume.listing(rows, "GEO_MARS", index_type="CUMULATIVE"))
    assert faults(tmp_path, ignore=["catalog.template"]) == []


def test_a_fault_in_a_late_chunk_is_placed(tmp_path):
    changes = {(1, 33): bytes(6), (700, 33): clock(START), (1300, 249): b"\6"}
    write_frames(tmp_path, count=1300, put=changes)
    found = findings(tmp_path, select=["icd.field_value", "icd.row_order"])
    assert sorted((each.requirements, each.at.record) for each in found) == [
        (("MARSIS-38",), 700),
        (("MARSIS-40",), 1300),
    ]


def test_a_log_on_its_own(tmp_path):
    write_volume(tmp_path)
    assert faults(tmp_path / "CALIB" / "EDR188X" / "LOG_EDR_1886.LBL") == []


@pytest.mark.parametrize(
    ("name", "data_set"),
    [
        ("E_16847_AIS_M.DAT", "MEX-M-MARSIS-2-EDR-EXT6-V1.0"),
        ("R_05154_SS3_TRK_CMP_M.DAT", "MEX-M-MARSIS-3-RDR-SS-EXT2-V1.0"),
        ("FRM_AIS_RDR_5367.DAT", "MEX-M-MARSIS-3-RDR-AIS-EXT2-V1.0"),
        (f"{FRM}.DAT", "MEX-M-MARSIS-2-EDR-V2.0"),
    ],
)
def test_other_designs_get_one_warning(tmp_path, name, data_set):
    table = pds3.table(pds3.column("A", "MSB_INTEGER", 1, 4), rows=1, row_bytes=4)
    pds3.write_detached(
        tmp_path / name, bytes(4), table, record_bytes=4, DATA_SET_ID=f'"{data_set}"'
    )
    assert [(each.code, each.severity) for each in findings(tmp_path)] == [
        ("icd.not_covered", "warning")
    ]


def test_pairs_are_compared_across_chunks(tmp_path):
    write_pair(tmp_path, count=1500, geo={"put": {1499: clock(START + 2997, 60000)}})
    [finding] = findings(tmp_path)
    assert (finding.requirements, finding.at.record, finding.count) == (("MARSIS-47",), 1499, 1)
    content = (tmp_path / f"{GEO}.DAT").read_bytes()
    assert content[finding.at.offset :][:6] == clock(START + 2997, 60000)


def test_without_content_only_the_labels_of_a_pair_are_compared(tmp_path):
    write_pair(tmp_path, geo={"put": {4: clock(START + 9)}})
    assert faults(tmp_path, content=False) == []
    write_geometry(tmp_path, count=3)
    assert [each.requirements for each in findings(tmp_path, content=False)] == [("MARSIS-46",)]


def test_a_file_that_is_cut_short_is_one_finding(tmp_path):
    write_pair(tmp_path, count=20)
    path = tmp_path / f"{FRM}.DAT"
    path.write_bytes(path.read_bytes()[: 3 * 6912 + 40])
    assert codes(tmp_path) == ["file.size"]


def test_the_examples():
    assert faults(REPOSITORY / "examples" / "marsis" / "sound") == []
    found = findings(REPOSITORY / "examples" / "marsis" / "faulty")
    assert sorted(name for each in found for name in each.requirements) == [
        f"MARSIS-{number}" for number in (18, 26, 39, 47, 49)
    ]


def states(target):
    return {each.id: each.state for each in pdscheck.check(target, jobs=1).coverage}


@pytest.mark.parametrize("file", ["frm", "geo"])
@pytest.mark.parametrize(
    ("defect", "requirement"),
    [
        ({"_TABLE": 1}, "MARSIS-28"),
        ({"table": {"INTERCHANGE_FORMAT": "ASCII"}}, "MARSIS-12"),
        ({"FILE_RECORDS": "UNK"}, "MARSIS-29"),
    ],
)
def test_one_wrong_keyword_is_one_finding_in_the_pair(tmp_path, file, defect, requirement):
    write_pair(tmp_path, **{file: defect})
    for target in (tmp_path, tmp_path / f"{file.upper()}{FRM[3:]}.DAT"):
        report = pdscheck.check(target, jobs=1)
        assert [each.requirements for each in report.findings] == [(requirement,)]


def test_the_rows_of_a_misplaced_table_are_not_exercised(tmp_path):
    write_pair(tmp_path, frm={"_TABLE": 1})
    found = states(tmp_path)
    assert {found[f"MARSIS-{each}"] for each in (39, 40, 42, 47)} == {"not exercised"}


def test_rows_that_end_with_the_file_are_checked_whatever_label_records_says(tmp_path):
    write_pair(tmp_path, frm={"LABEL_RECORDS": 2, "put": {(2, 249): b"\6"}})
    assert states(tmp_path)["MARSIS-40"] == "broken"


def test_loose_products_do_not_exercise_the_volume(tmp_path):
    write_pair(tmp_path)
    found = states(tmp_path)
    assert {found[f"MARSIS-0{each}"] for each in range(5, 10)} == {"not exercised"}


def test_a_pair_with_another_extension_is_still_a_pair(tmp_path):
    write_pair(tmp_path, edit=(".DAT", ".BIN"))
    for path in tmp_path.glob("*.DAT"):
        path.rename(path.with_suffix(".BIN"))
    assert [key for key, state in states(tmp_path).items() if state == "broken"] == ["MARSIS-01"]


def test_a_data_set_id_may_be_in_lower_case(tmp_path):
    write_pair(tmp_path, DATA_SET_ID='"mex-m-marsis-2-edr-v1.0"')
    assert pdscheck.check(tmp_path, jobs=1).findings == []


def test_an_absent_directory_is_one_finding(tmp_path):
    write_volume(tmp_path, without="DOCUMENT")
    found = pdscheck.check(tmp_path, jobs=1).findings
    assert [each.expected for each in found if "MARSIS-07" in each.requirements] == ["DOCUMENT/"]


def errors(target):
    return [each.requirements for each in findings(target) if each.severity == "error"]


def test_a_partner_whose_label_does_not_open_its_file_is_a_finding(tmp_path):
    write_pair(tmp_path, frm={"edit": ("PDS_VERSION_ID", "\0junk\r\nPDS_VERSION_ID")})
    assert errors(tmp_path) == [("MARSIS-10",)]


@pytest.mark.parametrize(
    ("defect", "requirement"),
    [({"RECORD_TYPE": "STREAM"}, "MARSIS-12"), ({"table": {"_STRUCTURE": None}}, "MARSIS-11")],
)
def test_a_wrong_keyword_breaks_no_requirement_that_rests_on_it(tmp_path, defect, requirement):
    write_pair(tmp_path, frm=defect)
    assert errors(tmp_path) == [(requirement,)]


def test_a_column_without_a_place_does_not_shift_the_ranges_of_the_rest(tmp_path):
    write_pair(tmp_path, geo={"edit_format": ("BYTES = 23\r\n", "")})
    assert errors(tmp_path)
    assert "icd.field_value" not in codes(tmp_path)


def test_a_lost_catalog_folder_is_one_error(tmp_path):
    write_volume(tmp_path)
    shutil.rmtree(tmp_path / "CATALOG")
    assert errors(tmp_path).count(("MARSIS-06",)) == 1


def not_exercised(target):
    coverage = pdscheck.check([target], jobs=1).coverage
    return {int(each.id[-2:]) for each in coverage if each.state == "not exercised"}


def test_what_is_absent_exercises_nothing(tmp_path):
    write_pair(tmp_path)
    always = not_exercised(tmp_path)
    write_pair(tmp_path, LABEL_RECORDS=None, FILE_RECORDS=None)
    assert not_exercised(tmp_path) - always == {27, 28, 29, 30}
    write_pair(tmp_path, count=1, frm={"put": {(1, 33): bytes(6)}}, geo={"put": {(1, 1): bytes(6)}})
    assert 47 in not_exercised(tmp_path) - always
    write_pair(tmp_path)
    for path in tmp_path.glob("*.FMT"):
        path.unlink()
    assert not_exercised(tmp_path) - always == {34, 35, 48, 49}
