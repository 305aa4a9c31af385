import struct

import numpy as np
import pvl
import pytest

import pdscheck
from pdscheck.profiles.tes import unpacking
from tests.support import tes
from tests.support.generating import independent, refusal, written
from tests.support.shared import PDS3_CORPUS, needs_corpus

GIVEN = {
    "product.created": "1998-08-18T17:30:00",
    "pds3.PRODUCT_RELEASE_DATE": "1998-08-18",
    "pds3.MISSION_PHASE_NAME": "MAPPING",
    "pds3.START_ORBIT_NUMBER": 28,
    "pds3.STOP_ORBIT_NUMBER": 29,
}


def convert(path, output=None):
    return pdscheck.convert(path, to="pds4", output=output or path.parent / "out", jobs=1)


def label(path, to="pds3", values=GIVEN, **choices):
    output = (path if path.is_dir() else path.parent) / "out"
    return pdscheck.label(path, to=to, output=output, values=values, jobs=1, **choices)


def write_bare(folder, name, rows=None):
    """The rows of a sound table without their label and format file."""
    path = tes.write_table(folder, name, rows)
    path.write_bytes(path.read_bytes()[pdscheck.read(path).tables[0].offset :])
    (folder / f"{name}.FMT").unlink()
    return path


def with_records(folder, *records):
    """A CMP table whose rows point to these records; None is a row without one."""
    path = tes.write_table(folder, "CMP", tes.make_rows("CMP", len(records)))
    data, var = bytearray(path.read_bytes()), b""
    for index, record in enumerate(records):
        at = len(data) - 9 * (len(records) - index) + 5
        data[at : at + 4] = struct.pack(">I", tes.NO_RECORD if record is None else len(var))
        var += record or b""
    path.write_bytes(data)
    path.with_suffix(".VAR").write_bytes(var)
    return path


@pytest.mark.parametrize("name", tes.COLUMNS)
def test_each_table_converts_with_no_metadata_and_passes_under_the_profile(tmp_path, name):
    result = convert(tes.write_table(tmp_path, name))
    product = written(result)
    assert result.report.summary.profiles == {"tes": 1}
    assert len(product.tables) == 1 + tes.COLUMNS[name].count(":p4")


def test_converted_spectra_pass_the_schemas_and_so_does_their_folder(tmp_path, resources):
    assert convert(tes.write_table(tmp_path, "RAD")).report.findings == []
    assert pdscheck.check(tmp_path / "out", jobs=1).exit_code == 0


def test_a_new_label_passes_the_dictionary(tmp_path, resources):
    assert label(write_bare(tmp_path, "OBS")).report.findings == []


def test_spectra_keep_their_values_rows_and_lengths(tmp_path):
    records = tes.q15_record([-32768, 32767, 1], -20), None, tes.q15_record([3, -5], 17)
    _, spectra = independent(written(convert(with_records(tmp_path, *records))))
    assert spectra["TABLE_ROW"].tolist() == [1, 3]
    assert spectra["POINTS"].tolist() == [3, 2]
    expected = [[-(2.0**-20), 32767 * 2.0**-35, 2.0**-35], [12, -20, np.nan]]
    np.testing.assert_array_equal(spectra.field(2), expected)


def test_an_exponent_beyond_single_precision_gives_doubles(tmp_path):
    _, spectra = independent(written(convert(with_records(tmp_path, tes.q15_record([3, 1], 200)))))
    assert spectra.field(2).tolist() == [[3 * 2.0**185, 2.0**185]]


def test_plain_variable_length_records_keep_their_items(tmp_path):
    path = with_records(tmp_path, tes.q15_record([7, -8], 6))
    fmt = tmp_path / "CMP.FMT"
    fmt.write_bytes(fmt.read_bytes().replace(b"Q15", b"VAX_VARIABLE_LENGTH"))
    assert independent(written(convert(path)))[1].field(2).tolist() == [[6, 7, -8]]


@pytest.mark.parametrize(
    ("record", "cause"),
    [
        (tes.q15_record([1, 2])[:-1], "row 1: in CMP04101.VAR, no whole record starts at offset 0"),
        (b"\0\3abc\0\3", "the record at offset 0 has 3 bytes"),
        (tes.q15_record([1], 2000), "the exponent 2000"),
    ],
)
def test_a_broken_record_refuses_the_table(tmp_path, record, cause):
    assert cause in refusal(convert(with_records(tmp_path, record)))
    assert not (tmp_path / "out").exists()


def test_spectra_that_are_written_wrongly_are_caught(tmp_path, monkeypatch):
    content = unpacking.Spectra._content
    monkeypatch.setattr(
        unpacking.Spectra, "_content", lambda self: (each[:-1] + b"\1" for each in content(self))
    )
    assert "does not keep its values" in refusal(convert(tes.write_table(tmp_path, "CMP")))


def test_without_its_var_file_a_table_converts_with_a_warning(tmp_path):
    path = tes.write_table(tmp_path, "RAD")
    path.with_suffix(".VAR").unlink()
    result = convert(path)
    assert len(written(result).tables) == 1
    warning = "RAD04101.VAR is not beside it, so it is converted without its spectra"
    assert warning in result.outcomes[0].warnings


@pytest.mark.parametrize("name", tes.COLUMNS)
def test_bare_rows_get_the_attached_label_of_the_icd(tmp_path, name):
    path = write_bare(tmp_path, name)
    result = label(path)
    [table] = written(result).tables
    assert result.report.findings == []
    assert result.report.summary.profiles == {"tes": 1}
    assert (tmp_path / "out" / path.name).read_bytes()[table.offset :] == path.read_bytes()


def test_the_label_is_worked_out_from_the_rows(tmp_path):
    write_bare(tmp_path, "OBS")
    write_bare(tmp_path, "RAD")
    result = label(tmp_path, values={})
    assert [each.state for each in result.outcomes] == ["written"] * 2
    assert result.exit_code == 0
    text = (tmp_path / "out" / "RAD04101.DAT").read_bytes().partition(b"\r\nEND\r\n")[0]
    read = pvl.loads(text.decode())
    assert (read["START_ORBIT_NUMBER"], read["PRODUCT_ID"]) == (28, "TES04101")
    assert read["START_TIME"].isoformat().startswith("1997-10-26T08:34:02")
    assert read["TABLE"]["STOP_PRIMARY_KEY"] == [tes.FIRST_CLOCK + 6, 6]


def test_orbits_that_no_table_gives_are_asked_for(tmp_path):
    result = label(write_bare(tmp_path, "POS"), values={})
    assert list(result.missing) == ["pds3.START_ORBIT_NUMBER", "pds3.STOP_ORBIT_NUMBER"]


def test_a_format_file_beside_the_rows_is_used(tmp_path):
    path = write_bare(tmp_path, "GEO")
    own = tes.format_text("GEO", 43, [tes.CLOCK, "DETECTOR_NUMBER"]).encode()
    (tmp_path / "GEO.FMT").write_bytes(own)
    assert label(path).report.findings == []
    assert (tmp_path / "out" / "GEO.FMT").read_bytes() == own


def test_rows_of_another_size_are_refused(tmp_path):
    (tmp_path / "POS04101.DAT").write_bytes(bytes(54))
    assert "not whole POS rows of 70" in refusal(label(tmp_path / "POS04101.DAT"))


def test_another_layout_of_the_same_size_is_not_called_version_1(tmp_path):
    path = write_bare(tmp_path, "GEO")
    own = tes.format_text("GEO", 43, [tes.CLOCK, "DETECTOR_NUMBER"])
    (tmp_path / "GEO.FMT").write_bytes(own.replace("TARGET_ALTITUDE", "HEIGHT").encode())
    assert list(label(path).missing) == ["pds3.DATA_SET_ID"]


@pytest.mark.parametrize(("to", "key"), [("pds3", "pds3.TARGET_NAME"), ("pds4", "pds4.target")])
def test_the_target_is_asked_for_if_a_moon_was_viewed(tmp_path, to, key):
    rows = tes.make_rows("OBS")
    rows["OBSERVATION_CLASSIFICATION"][2] |= 3 << 25
    write_bare(tmp_path, "OBS", rows)
    assert list(label(write_bare(tmp_path, "BOL"), to).missing) == [key]


@pytest.mark.parametrize("with_scans", [True, False])
def test_a_target_that_no_scan_confirms_is_a_warning(tmp_path, with_scans):
    if with_scans:
        write_bare(tmp_path, "OBS")
    [outcome] = label(write_bare(tmp_path, "BOL")).outcomes
    assert any("pds3.TARGET_NAME" in each for each in outcome.warnings) is not with_scans


def test_bare_rows_get_a_pds4_label_with_their_spectra(tmp_path):
    assert len(written(label(write_bare(tmp_path, "RAD"), "pds4", {})).tables) == 3


@needs_corpus
@pytest.mark.parametrize("name", ["rad/RAD37306.TAB", "pos/pos10001.tab"])
def test_the_real_tables_convert(tmp_path, resources, name):
    source = PDS3_CORPUS / "instruments" / "tes" / name
    result = convert(source, tmp_path)
    assert (result.exit_code, result.report.summary.profiles) == (0, {"tes": 1})
    [table], [old] = independent(written(result)), pdscheck.read(source).tables
    rows = np.fromfile(source, [("clock", ">u4"), ("", f"V{old.row_bytes - 4}")], offset=old.offset)
    np.testing.assert_array_equal(table[tes.CLOCK], rows["clock"])
