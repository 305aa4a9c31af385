import hashlib
import os

import pytest

from pdscheck import storage
from tests.support import pds3, pds4
from tests.support.running import findings

DATA = bytes(range(8))
MD5 = hashlib.md5(DATA).hexdigest()
IMAGE = pds3.image(2, 2)


def product(folder, **values):
    return pds3.write_detached(folder / "A.IMG", DATA, IMAGE, record_bytes=4, **values)


def verdicts(*targets, **settings):
    return [(f.code, f.variant, f.severity) for f in findings(*targets, **settings)]


def test_sound_products_draw_nothing(tmp_path):
    assert verdicts(product(tmp_path, MD5_CHECKSUM=f'"{MD5.upper()}"')) == []


@pytest.mark.parametrize(
    ("put_in_its_place", "variant"),
    [
        (lambda path: None, "data"),
        (lambda path: path.symlink_to("nowhere"), "data"),
        (os.mkdir, "folder"),
        (os.mkfifo, "special"),
    ],
)
def test_missing_data_file(tmp_path, put_in_its_place, variant):
    label = product(tmp_path, MD5_CHECKSUM=f'"{MD5}"')
    (tmp_path / "A.IMG").unlink()
    put_in_its_place(tmp_path / "A.IMG")
    assert verdicts(label) == [("file.missing", variant, "error")]


@pytest.mark.parametrize("name", ["../A.IMG", "{folder}/A.IMG"])
def test_a_name_may_not_leave_the_delivery(tmp_path, name):
    (tmp_path / "A.IMG").write_bytes(DATA)
    label = product(tmp_path / "inner", _IMAGE=f'"{name.format(folder=tmp_path)}"')
    assert verdicts(label, select=["file"]) == [("file.missing", "outside", "error")]


def test_missing_format_file_is_an_error_and_a_missing_description_a_warning(tmp_path):
    table = pds3.table(rows=2, row_bytes=4, COLUMNS=1, _STRUCTURE='"A.FMT"', _DESCRIPTION='"A.TXT"')
    label = pds3.write_detached(tmp_path / "A.DAT", DATA, table, record_bytes=4)
    assert sorted(verdicts(label)) == [
        ("file.missing", "format", "error"),
        ("file.missing_reference", "description", "warning"),
    ]


def test_a_volume_must_hold_the_descriptions_that_it_cites(tmp_path):
    product(tmp_path / "DATA", _DESCRIPTION='"A.TXT"')
    pds3.write(tmp_path / "VOLDESC.CAT", pds3.label(pds3.block("VOLUME", VOLUME_ID="V_0001")))
    code = "file.missing_reference"
    assert verdicts(tmp_path, select=[code]) == [(code, "description", "error")]


def test_absent_target_catalogs_are_one_warning(tmp_path):
    catalog = pds3.block("CATALOG", _TARGET_CATALOG='{"CERES.CAT", "VESTA.CAT"}')
    pds3.write(tmp_path / "VOLDESC.CAT", pds3.label(pds3.block("VOLUME", catalog)))
    [finding] = findings(tmp_path, select=["file.missing_reference"])
    assert (finding.severity, finding.count) == ("warning", 2)


def test_a_file_that_may_not_be_read_is_incomplete(tmp_path, monkeypatch):
    label, stat = product(tmp_path), os.stat

    def guarded(path, **options):
        if str(path).endswith("A.IMG"):
            raise PermissionError
        return stat(path, **options)

    monkeypatch.setattr(storage.lookup.os, "stat", guarded)
    assert verdicts(label) == [("file.unreadable", "", "incomplete")]


def test_a_file_that_will_not_open_is_incomplete(tmp_path, monkeypatch):
    label, open_file = product(tmp_path, MD5_CHECKSUM=f'"{MD5}"'), os.open

    def guarded(path, *arguments, **options):
        if str(path).endswith("A.IMG"):
            raise PermissionError(13, "Permission denied", path)
        return open_file(path, *arguments, **options)

    monkeypatch.setattr(os, "open", guarded)
    assert verdicts(label) == [("file.unreadable", "", "incomplete")]


def test_name_in_another_case_is_found_with_a_warning(tmp_path):
    label = product(tmp_path, MD5_CHECKSUM=f'"{MD5}"')
    (tmp_path / "A.IMG").rename(tmp_path / "a.img")
    [finding] = findings(label)
    assert (finding.code, finding.severity, finding.found) == ("file.name_case", "warning", "a.img")


def test_changed_byte_breaks_the_checksum(tmp_path):
    label = product(tmp_path, MD5_CHECKSUM=f'"{MD5}"')
    (tmp_path / "A.IMG").write_bytes(b"x" + DATA[1:])
    [finding] = findings(label)
    assert (finding.code, finding.expected) == ("file.checksum", MD5)
    assert findings(label, content=False) == []


def test_checksum_in_an_attached_label_covers_what_follows_it(tmp_path):
    path = tmp_path / "A.IMG"
    pds3.write_attached(path, DATA, IMAGE, record_bytes=4, MD5_CHECKSUM=f'"{MD5}"')
    assert verdicts(path) == []
    path.write_bytes(path.read_bytes()[:-1] + b"x")
    assert verdicts(path) == [("file.checksum", "", "error")]


@pytest.mark.parametrize("wrong", [None, "HEADER", "TABLE"])
def test_checksums_of_pds3_objects_that_share_a_file(tmp_path, wrong):
    parts = {"HEADER": DATA[:4], "TABLE": DATA[4:], wrong: DATA}
    sums = {name: f'"{hashlib.md5(part).hexdigest()}"' for name, part in parts.items()}
    header = pds3.block("HEADER", BYTES=4, HEADER_TYPE="TEXT", MD5_CHECKSUM=sums["HEADER"])
    column = pds3.column("N", "MSB_INTEGER", 1, 4)
    table = pds3.table(column, rows=1, row_bytes=4, MD5_CHECKSUM=sums["TABLE"])
    path = tmp_path / "A.DAT"
    label = pds3.write_detached(path, DATA, header, table, record_bytes=4, _TABLE='("A.DAT", 2)')
    found = [(each.code, each.at.object) for each in findings(label, select=["file", "object"])]
    assert found == ([("object.checksum", wrong)] if wrong else [])


@pytest.mark.parametrize(("covered", "codes"), [(DATA[2:5], []), (DATA, ["object.checksum"])])
def test_checksum_of_one_object(tmp_path, covered, codes):
    digest = hashlib.md5(covered).hexdigest()
    first = pds4.element("Stream_Text", md5_checksum=digest, offset=2)
    label = pds4.write_product(tmp_path / "a.dat", DATA, first, pds4.header(3, "PDS3", offset=5))
    assert [each.code for each in findings(label, select=["file", "object"])] == codes
