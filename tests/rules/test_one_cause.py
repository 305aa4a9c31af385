"""One defect in a sound product gives one finding among all rules, on the line that has it."""

import shutil

import pytest

from benchmarks.mutation.built import BUILDERS
from tests.support import pds3, pds4, volume
from tests.support.running import codes, findings

DEFECTS = [
    ("pds3-binary", "HK.LBL", "ROWS = 6", "ROWS = 2#6#", "syntax.value"),
    ("pds3-binary", "HK.LBL", "TARGET_NAME", "A:B:C = 1\r\nTARGET_NAME", "syntax.name"),
    ("pds3-binary", "HK.LBL", '"HK.DAT"', '("HK.DAT", 2 <BYTES>)', "object.extent"),
    ("pds3-binary", "HK.LBL", "START_BYTE = 3", "START_BYTE = 2", "layout.overlap"),
    ("pds3-spreadsheet", "SITES.LBL", "FIELD_NUMBER = 3", "FIELD_NUMBER = 4", "table.field_number"),
    ("pds3-spreadsheet", "SITES.CSV", '"SITE 2",49,-12.25\r\n', "", "table.records"),
    ("pds3-image", "VIEW.IMG", "SAMPLE_BITS = 16", "SAMPLE_BITS = 15", "type.width"),
]


@pytest.mark.parametrize(("sample", "name", "old", "new", "code"), DEFECTS)
def test_in_a_pds3_product(tmp_path, sample, name, old, new, code):
    BUILDERS[sample](tmp_path)
    assert codes(tmp_path) == []
    pds4.edit(tmp_path / name, old, new)
    assert [(each.severity, each.code) for each in findings(tmp_path)] == [("error", code)]


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("<axes>3", "<axes>2", "label.count"),
        ("<fields>3", "<fields>4", "label.count"),
        ("MSBSingle", "MSBDouble", "layout.type_size"),
    ],
)
def test_in_a_pds4_product(tmp_path, resources, old, new, code):
    BUILDERS["pds4-objects"](tmp_path)
    pds4.edit(tmp_path / "cube.xml", old, new)
    [finding] = findings(tmp_path)
    assert finding.code == code
    assert "axes" not in new or new in finding.excerpt


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ({"INTERCHANGE_FORMAT": "BINARY"}, []),
        ({"INTERCHANGE_FORMAT": "ASCII"}, ["type.binary_in_ascii"]),
        ({"SAMPLE_TYPE": "ASCII_REAL"}, ["object.unknown_layout"]),
    ],
)
def test_an_image_of_text_is_never_passed_unread(tmp_path, values, expected):
    image = pds3.image(1, 2, **values)
    assert (
        codes(pds3.write_detached(tmp_path / "A.IMG", b"abcd", image, record_bytes=4)) == expected
    )


def test_a_lost_data_file_of_a_volume_with_checksums(tmp_path):
    shutil.copytree(volume.SOUND, tmp_path, dirs_exist_ok=True)
    (tmp_path / "DATA" / "DUST_MAP.IMG").unlink()
    assert codes(tmp_path) == ["file.missing"]


def test_a_lost_catalog_file(tmp_path):
    files = volume.volume_files()
    del files["CATALOG/INST.CAT"]
    assert codes(volume.save(tmp_path, files)) == ["file.missing_reference"]
