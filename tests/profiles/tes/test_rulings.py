"""What real archives, and the ICD's own slips, must not be failed for; and the joins at scale."""

import re

import numpy as np
import pytest

import pdscheck
from pdscheck.profiles.tes import records
from pdscheck.storage import Reader
from tests.support import pds3, volume
from tests.support.requirements import broken_ids, check
from tests.support.running import codes, findings
from tests.support.shared import PDS3_CORPUS, needs_corpus
from tests.support.tes import (
    CLOCK,
    COLUMNS,
    FIRST_CLOCK,
    NO_RECORD,
    make_rows,
    q15_record,
    write_table,
)

V2 = {"DATA_SET_ID": '"MGS-M-TES-3-TSDR-V2.0"'}


def test_all_ten_tables_pass_together(tmp_path):
    sizes = {name: make_rows(name).itemsize for name in COLUMNS}
    assert list(sizes.values()) == [113, 28, 9, 43, 9, 1592, 42, 70, 28, 109]
    for name in COLUMNS:
        write_table(tmp_path, name)

    report = check(tmp_path)

    assert report.findings == []
    assert {each.state for each in report.coverage} == {"held"}


@needs_corpus
@pytest.mark.parametrize(
    ("name", "expected"),
    [("rad/RAD37306.TAB", ["tes.var_file"]), ("pos/pos10001.tab", ["file.name_case"])],
)
def test_archived_tables_pass_with_the_profile_chosen_unasked(name, expected):
    [product] = check(PDS3_CORPUS / "instruments" / "tes" / name).products
    assert (product.profile, product.status) == ("tes", "pass")
    assert [each.code for each in product.findings] == expected


def test_the_spellings_of_the_icd_are_read_with_a_warning(tmp_path):
    rows = make_rows("OBS")
    rows["OBSERVATION_CLASSIFICATION"][3] |= 10 << 25
    as_printed = [
        *[("BIT_DATA_TYPE", "DATA_TYPE"), ("START_BIT", "START_BYTE"), ("BITS =", "BYTES =")] * 13,
        ("MSB_UNSIGNED_INTEGER", "MSB_UNSIGNED_INTERGER"),
        ("ITEM_BYTES", "ITEM_SIZE"),
    ]
    no_caret = {"_STRUCTURE": None, "STRUCTURE": '"OBS.FMT"'}
    write_table(tmp_path, "OBS", rows, fmt=as_printed, table=no_caret)

    found = {(each.code, each.severity, each.requirements) for each in findings(tmp_path)}

    assert found == {
        ("keyword.misspelling", "warning", ()),
        ("icd.field_value", "error", ("TES-34",)),
    }


def test_a_later_version_has_other_layouts_and_milder_codes(tmp_path):
    rows = make_rows("OBS")
    rows["TEMPORAL_AVERAGE_COUNT"] = 3
    rows["OBSERVATION_CLASSIFICATION"] = 7 << 29
    write_table(tmp_path, "OBS", rows, fmt=[("IMC_COUNT", "IMC")], **V2)
    rows = make_rows("RAD")
    rows["RAW_RADIANCE"][0] = 286
    write_table(tmp_path, "RAD", rows, **V2)

    assert broken_ids(tmp_path) == {"TES-33": "warning", "TES-43": "warning"}


def test_swapped_var_keywords_are_a_warning(tmp_path):
    swap = [
        ("VAR_DATA_TYPE = MSB_INTEGER", "VAR_DATA_TYPE = Q15"),
        ("D_TYPE = Q15", "D_TYPE = MSB_INTEGER"),
    ]
    write_table(tmp_path, "CMP", fmt=swap)
    assert broken_ids(tmp_path) == {"TES-23": "warning"}


def test_a_key_part_that_is_no_column_is_a_warning(tmp_path):
    keys = {
        "START_PRIMARY_KEY": f"({FIRST_CLOCK}, 1)",
        "STOP_PRIMARY_KEY": f"({FIRST_CLOCK + 6}, 6)",
    }
    write_table(tmp_path, "OBS", fmt=[('COUNT")', 'COUNT", "DETECTOR_NUMBER")')], table=keys)
    assert broken_ids(tmp_path) == {"TES-28": "warning"}


def test_no_var_file_is_needed_without_pointers(tmp_path):
    rows = make_rows("CMP")
    rows["FFT_COMPLEX_DATA"] = NO_RECORD
    write_table(tmp_path, "CMP", rows)
    assert codes(tmp_path) == []


@pytest.mark.parametrize("content", [True, False])
def test_a_var_file_is_not_unlabelled(tmp_path, content):
    write_table(tmp_path / "DATA", "CMP")
    (tmp_path / "VOLDESC.CAT").write_bytes(b"PDS_VERSION_ID = PDS3\r\nEND\r\n")
    assert "volume.unlabelled" not in codes(tmp_path, content=content)


@pytest.mark.parametrize("slack", [False, True])
def test_a_lone_raw_spectrum_may_take_two_more_bytes(tmp_path, slack):
    rows = make_rows("RAD")
    rows["RAW_RADIANCE"][0], rows["CALIBRATED_RADIANCE"][0] = 144, NO_RECORD
    var = write_table(tmp_path, "RAD", rows).with_suffix(".VAR")
    write_table(tmp_path, "OBS")
    if slack:
        var.write_bytes(q15_record(range(143)) + b"\0\0" + var.read_bytes()[294:])
    assert codes(tmp_path) == []


@pytest.mark.parametrize(("counter", "number"), [(1683, 1683), (1683, 0), (1684, 1), (1700, 16)])
def test_the_orbit_count_starts_again(tmp_path, counter, number):
    rows = make_rows("OBS")
    rows["ORBIT_COUNTER_KEEPER"], rows["ORBIT_NUMBER"] = counter, number
    write_table(tmp_path, "OBS", rows, STOP_ORBIT_NUMBER=1700)
    assert codes(tmp_path) == []


def test_fill_is_not_geometry(tmp_path):
    rows = make_rows("GEO")
    rows["LONGITUDE"][:2], rows["LATITUDE"][0] = (44440, 65535), -32768
    fill = [("SCALING_FACTOR = 0.01", "SCALING_FACTOR = 0.01\r\nNOT_APPLICABLE_CONSTANT = 444.4")]
    write_table(tmp_path, "GEO", rows, fmt=fill)
    write_table(tmp_path, "OBS")
    assert broken_ids(tmp_path) == {}


def test_an_averaged_set_may_be_filed_in_either_way(tmp_path):
    obs, bol = make_rows("OBS", 6), make_rows("BOL", 6)
    obs["TEMPORAL_AVERAGE_COUNT"] = 2
    bol["TEMPORAL_INTEGRATION_SCAN_NUMBER"] = np.arange(36) // 6 % 2
    bol[CLOCK][6:12] = FIRST_CLOCK
    write_table(tmp_path, "OBS", obs[[0, 2, 4, 5]])
    write_table(tmp_path, "BOL", bol)
    write_table(tmp_path, "GEO", make_rows("GEO", 6)[np.arange(36) // 6 % 2 == 0])
    assert codes(tmp_path) == []


def test_tables_are_joined_across_files_cut_at_other_clocks(tmp_path):
    obs, bol = make_rows("OBS", 12), make_rows("BOL", 14)
    write_table(tmp_path, "OBS", obs[:5], number="00001")
    write_table(tmp_path, "OBS", np.delete(obs, 8)[5:], number="00002")
    write_table(tmp_path, "BOL", bol[:15], number="00007")
    write_table(tmp_path, "BOL", bol[15:], number="00008")

    [finding] = findings(tmp_path)

    assert finding.message == f"the scan at clock {FIRST_CLOCK + 16} has no OBS row"
    assert (finding.at.file, finding.at.record) == (str(tmp_path / "BOL00008.DAT"), 34)


def test_faults_are_found_in_tables_of_many_chunks(tmp_path):
    scans = 60_000
    write_table(tmp_path, "OBS", np.delete(make_rows("OBS", scans), scans - 2))
    write_table(tmp_path, "BOL", np.delete(make_rows("BOL", scans), 6 * (scans - 5)))
    write_table(tmp_path, "GEO", np.delete(make_rows("GEO", scans), 6 * (scans - 4)))

    found = sorted((each.requirements, each.count) for each in findings(tmp_path))

    assert found == [(("TES-45",), 1), (("TES-45",), 1), (("TES-46",), 1), (("TES-47",), 1)]


def test_q15_records_are_decoded(tmp_path):
    path = tmp_path / "A.VAR"
    path.write_bytes(q15_record([1]) + q15_record([16384, -32768], exponent=-1))
    with Reader(str(path)) as reader:
        assert records.q15_values(records.read_record(reader, 8)).tolist() == [0.25, -0.5]
        with pytest.raises(ValueError, match="no whole record starts at offset 2"):
            records.read_record(reader, 2)


def test_another_tes_data_set_gets_only_the_general_rules(tmp_path):
    path = write_table(
        tmp_path, "OBS", fmt=[("= OBS", "= ALBEDO")], DATA_SET_ID='"MGS-M-TES-5-MAP-V1.0"'
    )
    assert codes(path.rename(tmp_path / "ALBEDO.DAT")) == ["icd.not_covered"]


def test_a_detached_label_of_no_tes_table_gets_only_the_general_rules(tmp_path):
    table = pds3.table(pds3.column("A", "MSB_INTEGER", 1, 2), rows=1, row_bytes=2)
    for name, profiled in (("NOTES.DAT", False), ("OBS1.DAT", True)):
        label = pds3.write_detached(tmp_path / name, b"\0\1", table, record_bytes=2, **V2)
        assert (codes(label) == ["icd.not_covered"]) is not profiled


def test_the_tables_of_a_volume_may_share_their_product_id(tmp_path):
    for name in ("OBS", "BOL"):
        write_table(tmp_path / "DATA", name)
    volume.save(tmp_path, {"VOLDESC.CAT": "PDS_VERSION_ID = PDS3\r\nEND\r\n"})
    assert "catalog.duplicate_product" in codes(tmp_path, profile="none")
    assert "catalog.duplicate_product" not in codes(tmp_path)


def test_a_table_without_a_label_fails_alone_and_in_its_folder(tmp_path):
    write_table(tmp_path, "OBS")
    bare = pds3.write(tmp_path / "BOL04101.DAT", make_rows("BOL").tobytes())
    assert broken_ids(tmp_path) == broken_ids(bare) == {"TES-05": "error"}


def test_an_indented_label_without_its_version_is_still_a_product(tmp_path):
    path = write_table(tmp_path, "POS")
    content = path.read_bytes()
    head = content[: content.index(b"RECORD_BYTES")]
    opening = b" NOTE = X\r\n RECORD_TYPE = FIXED_LENGTH".ljust(len(head) - 2) + b"\r\n"
    path.write_bytes(content.replace(head, opening))
    assert broken_ids(tmp_path) == {"TES-06": "error"}


@pytest.mark.parametrize(
    ("defect", "requirement"),
    [
        ({"_TABLE": 3}, "TES-13"),
        ({"fmt": [("BINARY", "ASCII")]}, "TES-08"),
        ({"table": {"ROWS": 3}}, "TES-15"),
        ({"LABEL_RECORDS": "UNK"}, "TES-12"),
        ({"table": {"COLUMNS": 19}}, "TES-18"),
    ],
)
def test_one_wrong_keyword_is_one_error_in_the_whole_folder(tmp_path, defect, requirement):
    write_table(tmp_path, "OBS", **defect)
    write_table(tmp_path, "BOL")
    errors = [each for each in findings(tmp_path) if each.severity == "error"]
    assert [each.requirements for each in errors] == [(requirement,)]


def test_a_misplaced_table_does_not_stop_the_joins_of_others(tmp_path):
    write_table(tmp_path, "OBS", make_rows("OBS")[[0, 1, 3]])
    write_table(tmp_path, "BOL")
    write_table(tmp_path, "POS", _TABLE=3)
    assert broken_ids(tmp_path) == {"TES-13": "error", "TES-45": "error"}


def test_a_name_that_the_format_file_repeats_is_judged_once(tmp_path):
    write_table(tmp_path, "POS", table={"NAME": "XYZ"}, fmt=[("= POS", "= XYZ")])
    assert [each.requirements for each in findings(tmp_path)].count(("TES-03",)) == 1


@pytest.mark.parametrize(("keyword", "requirement"), [("BYTE", "TES-19"), ("BIT", "TES-22")])
def test_a_place_counted_from_zero_is_outside(tmp_path, keyword, requirement):
    write_table(tmp_path, "OBS", fmt=[(f"START_{keyword} = 1\r", f"START_{keyword} = 0\r")])
    assert broken_ids(tmp_path)[requirement] == "error"


def test_a_pointer_that_names_its_own_file_is_no_record_number(tmp_path):
    record = pdscheck.read(write_table(tmp_path, "LMB")).label.root.value("^TABLE")
    write_table(tmp_path, "LMB", _TABLE=f'("LMB04101.DAT", {record})')
    assert broken_ids(tmp_path) == {"TES-13": "error"}


def test_columns_may_be_listed_in_any_order(tmp_path):
    write_table(tmp_path, "POS")
    head, *blocks = re.split(rb"(?m)^(?= *OBJECT)", (tmp_path / "POS.FMT").read_bytes())
    assert len(blocks) == 7
    (tmp_path / "POS.FMT").write_bytes(head + b"".join(blocks[::-1]))
    assert findings(tmp_path) == []


def test_a_table_without_bit_columns_does_not_exercise_their_requirement(tmp_path):
    coverage = check(write_table(tmp_path, "POS")).coverage
    assert {each.id: each.state for each in coverage}["TES-22"] == "not exercised"


@pytest.mark.parametrize(
    ("name", "defect", "requirement"),
    [
        ("OBS", {"RECORD_TYPE": "STREAM"}, "TES-08"),
        ("OBS", {"START_ORBIT_NUMBER": 9999}, "TES-09"),
        ("OBS", {"SPACECRAFT_CLOCK_START_COUNT": FIRST_CLOCK + 100}, "TES-09"),
        ("RAD", {"table": {"ROWS": 6}}, "TES-15"),
    ],
)
def test_a_wrong_keyword_breaks_no_requirement_that_rests_on_it(
    tmp_path, name, defect, requirement
):
    assert broken_ids(write_table(tmp_path, name, **defect)) == {requirement: "error"}


def test_a_pointer_into_an_even_spectrum_is_not_only_a_wrong_length(tmp_path):
    path = write_table(tmp_path, "IFG", make_rows("IFG")[:1])
    path.with_suffix(".VAR").write_bytes(b"\x0c\x82" + b"\0\x10" * 1601 + b"\x0c\x82")
    assert broken_ids(path) == {}
    path.write_bytes(path.read_bytes()[:-1] + b"\x06")
    assert broken_ids(path)["TES-40"] == "error"


def test_columns_that_were_never_read_exercise_nothing(tmp_path):
    path = write_table(tmp_path, "POS", table={"COLUMNS": 7, "ROW_BYTES": 70})
    (tmp_path / "POS.FMT").unlink()
    states = {each.id: each.state for each in check(path).coverage}
    assert states["TES-18"] == states["TES-19"] == "not exercised"
