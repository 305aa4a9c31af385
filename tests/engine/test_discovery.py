import os

import pytest

import pdscheck
from tests.support import pds3, pds4
from tests.support.counts import BAD, write_counts
from tests.support.running import codes


def found(*targets, **settings):
    report = pdscheck.check(targets, jobs=1, **settings)
    return [os.path.basename(product.path) for product in report.products]


def test_a_folder_holds_detached_attached_and_pds4_labels(tmp_path):
    write_counts(tmp_path / "b" / "B.TAB")
    image = pds3.image(1, 40)
    pds3.write_attached(tmp_path / "A.IMG", bytes(80), image, record_bytes=80)
    pds4.write_product(tmp_path / "c.tab")
    (tmp_path / "notes.txt").write_text("no label")
    assert found(tmp_path) == ["A.IMG", "c.xml", "B.LBL"]


def test_litter_other_xml_and_links_to_folders_are_no_products(tmp_path):
    write_counts(tmp_path / "A.TAB")
    (tmp_path / "._A.LBL").write_bytes(b"\0\5\26\7")
    (tmp_path / ".DS_Store").write_bytes(b"\0")
    (tmp_path / "pom.xml").write_text("<project/>")
    (tmp_path / "again").symlink_to(tmp_path)
    write_counts(tmp_path / ".git" / "B.TAB")
    assert found(tmp_path) == ["A.LBL"]


@pytest.mark.parametrize("name", ["empty.lbl", "empty.xml", "empty.lblx"])
def test_an_empty_label_fails_and_its_neighbour_is_checked(tmp_path, name):
    write_counts(tmp_path / "A.TAB")
    (tmp_path / name).touch()
    report = pdscheck.check(tmp_path, jobs=1)
    assert [product.status for product in report.products] == ["pass", "fail"]


def test_a_dangling_link_is_a_missing_file(tmp_path):
    (tmp_path / "A.LBL").symlink_to("nowhere")
    assert codes(tmp_path) == ["file.missing"]


def test_a_label_that_is_a_fifo_is_incomplete(tmp_path):
    os.mkfifo(tmp_path / "A.LBL")
    assert codes(tmp_path) == ["file.unreadable"]
    assert pdscheck.check(tmp_path).exit_code == 3
    assert pdscheck.check(tmp_path, allow_incomplete=True).exit_code == 0


def test_a_label_over_the_limit_is_refused(tmp_path):
    with open(tmp_path / "huge.xml", "wb") as file:
        file.truncate(65 * 2**20)
    assert codes(tmp_path) == ["input.limit"]


def test_a_data_file_leads_to_its_label(tmp_path):
    label = write_counts(tmp_path / "A.TAB", BAD)
    assert found(tmp_path / "A.TAB") == ["A.LBL"]
    label.rename(tmp_path / "OTHER.LBL")
    assert found(tmp_path / "A.TAB") == ["OTHER.LBL"]


def test_a_data_file_without_a_label_fails(tmp_path):
    (tmp_path / "A.TAB").write_text("1")
    assert codes(tmp_path / "A.TAB") == ["label.missing"]


def test_a_product_named_twice_is_checked_once(tmp_path):
    label = write_counts(tmp_path / "sub" / "A.TAB")
    assert found(label, tmp_path, tmp_path / "sub", label.with_suffix(".TAB")) == ["A.LBL"]


def test_absent_and_empty_targets_cannot_be_checked(tmp_path):
    with pytest.raises(pdscheck.UsageError, match="no such file"):
        pdscheck.check(tmp_path / "absent")
    with pytest.raises(pdscheck.UsageError, match="no PDS3 or PDS4 product"):
        pdscheck.check(tmp_path)


def test_only_a_folder_with_voldesc_draws_volume_rules(tmp_path):
    write_counts(tmp_path / "VOL" / "DATA" / "A.TAB")
    assert codes(tmp_path) == []
    pds3.write(tmp_path / "VOL" / "VOLDESC.CAT", "PDS_VERSION_ID = PDS3\r\nEND\r\n")
    volume = pdscheck.check(tmp_path, jobs=1).products[-1]
    assert (volume.path, volume.kind) == (str(tmp_path / "VOL"), "volume")
    assert "volume.missing_folder" in [each.code for each in volume.findings]


def test_select_cannot_pass_a_label_that_was_never_read(tmp_path):
    (tmp_path / "a.xml").write_text("<Product_")
    assert pdscheck.check(tmp_path, select=["file.size"]).exit_code == 3


def test_a_misspelt_code_is_refused(tmp_path):
    with pytest.raises(pdscheck.UsageError, match=r"did you mean 'file\.size'"):
        pdscheck.check(write_counts(tmp_path / "A.TAB"), ignore=["file.sise"])


def test_no_content_skips_the_cells_and_says_so(tmp_path):
    label = write_counts(tmp_path / "A.TAB", BAD)
    report = pdscheck.check(label, content=False)
    assert (pdscheck.check(label).exit_code, report.exit_code) == (1, 0)
    assert "Data content and checksums were not checked." in report.summary.notes
