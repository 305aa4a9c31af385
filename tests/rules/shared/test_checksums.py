import pytest

from benchmarks.workloads import write_workload
from pdscheck.rules.shared.checksums import read_checksums
from tests.support import pds3
from tests.support.running import findings
from tests.support.volume import md5

SUMS = ["checksum", "file.checksum"]
DATA = b"\x01\x02\x03\x04"


def write_product(tmp_path, **values):
    path = tmp_path / "delivery" / "A.IMG"
    return pds3.write_detached(path, DATA, pds3.image(1, 2), record_bytes=4, **values)


def check(label, lines, target=None, **settings):
    manifest = label.parents[1] / "sums.txt"
    manifest.write_text("".join(f"{line}\n" for line in lines))
    found = findings(target or label, manifest=manifest, select=SUMS, **settings)
    return [(each.code, each.variant, each.severity.value) for each in found]


@pytest.mark.parametrize("folder", ["", "./", "delivery\\", "{absolute}/"])
def test_files_are_held_to_the_manifest(tmp_path, folder):
    label = write_product(tmp_path)
    folder = folder.format(absolute=label.parent)
    lines = [f"{md5(label.read_bytes())}  {folder}A.LBL", f"{'0' * 32}  elsewhere.dat"]
    for target in (label, label.parent):
        assert check(label, [*lines, f"{md5(DATA).upper()} {folder}A.IMG"], target) == []
        wrong = [*lines, f"{md5(b'')} {folder}A.IMG"]
        assert check(label, wrong, target) == [("file.checksum", "manifest", "error")]
    assert check(label, wrong, content=False) == []


def test_an_omitted_file_is_an_error_only_if_its_label_has_a_sum(tmp_path):
    for values, expected in (
        ({}, ("manifest", "warning")),
        ({"MD5_CHECKSUM": f'"{md5(DATA)}"'}, ("declared", "error")),
    ):
        label = write_product(tmp_path, **values)
        lines = [f"{md5(label.read_bytes())}  A.LBL"]
        assert check(label, lines) == [("checksum.unlisted", *expected)]


def test_a_manifest_of_other_files_does_not_pass(tmp_path):
    found = check(write_product(tmp_path), [f"{md5(DATA)}  B.IMG"])
    assert ("checksum.unusable", "", "incomplete") in found


def test_a_line_without_a_name_and_a_name_in_another_case(tmp_path):
    label = write_product(tmp_path)
    lines = [f"{md5(label.read_bytes())}  a.lbl", f"{md5(DATA)}  A.IMG", md5(DATA)]
    assert sorted(check(label, lines)) == [
        ("checksum.name_case", "", "warning"),
        ("checksum.syntax", "", "error"),
    ]


def test_a_binary_file_is_read_in_bounded_lines(tmp_path):
    path = pds3.write(tmp_path / "sums", b"\xff, " * 1_000_000 + b"\n" + b"f" * 32 + b" a b")
    junk, entry = read_checksums(str(path))
    assert (junk.md5, len(junk.name) <= 4096) == ("", True)
    assert entry == (2, "f" * 32, "a b")


def test_a_pds4_delivery_is_held_to_a_manifest_too(tmp_path):
    root = write_workload("pds4-binary", tmp_path, 1e-6)
    lines = [f"{md5(path.read_bytes())}  {root.name}/{path.name}" for path in root.iterdir()]
    label = root / "table.xml"
    assert check(label, lines) == []
    label.write_bytes(label.read_bytes() + b"\r\n")
    assert check(label, lines) == [("file.checksum", "manifest", "error")]
