import os
import re
import shutil
import sys

import pytest

import pdscheck
from tests.support.running import codes, findings
from tests.support.shared import PDS3_CORPUS, needs_corpus
from tests.support.volume import FIRST, SOUND, edit, save, volume_files

LAYOUT = ["volume", "index", "catalog", "checksum", "file.checksum"]


def found_in(root, **settings):
    return [(each.code, each.variant, each.severity.value) for each in findings(root, **settings)]


@pytest.mark.parametrize(
    ("prefix", "expected"),
    [
        ("AAREADME", ("volume.missing_file", "AAREADME.TXT", "error")),
        ("INDEX/INDXINFO", ("volume.missing_file", "INDXINFO.TXT", "warning")),
        ("LABEL/LABINFO", ("volume.missing_file", "LABINFO.TXT", "warning")),
        ("INDEX/", ("volume.missing_folder", "INDEX", "error")),
    ],
)
def test_a_standard_part_is_missing(tmp_path, prefix, expected):
    files = {name: data for name, data in volume_files().items() if not name.startswith(prefix)}
    assert found_in(save(tmp_path, files)) == [expected]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("DATA/STRAY.DAT", [("volume.unlabelled", "data", "error")]),
        (f"DATA/{FIRST}.BAK", [("volume.unlabelled", "data", "error")]),
        ("ERRATA.TXT", [("volume.unlabelled", "other", "warning")]),
        ("DATA/.DS_Store", []),
        ("EXTRAS/any name.html", []),
    ],
)
def test_a_file_without_a_label(tmp_path, name, expected):
    files = volume_files() | {name: b"something"}
    files["EXTRAS/EXTRINFO.TXT"] = files["AAREADME.TXT"]
    assert found_in(save(tmp_path, files)) == expected


def test_a_mistyped_pointer_is_not_also_an_unlabelled_file(tmp_path):
    files = volume_files()
    edit(files, f"DATA/{FIRST}.LBL", f"{FIRST}.TAB", f"{FIRST}.TBA")
    assert codes(save(tmp_path, files)) == ["file.missing"]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        (f"DATA/{'A' * 27}.TXT", None),
        (f"DATA/{'A' * 28}.TXT", ("volume.file_name", "length")),
        ("DATA/A-B.TXT", ("volume.file_name", "")),
        ("DATA/A.TEXT", ("volume.file_name", "")),
        (f"DATA/{'A' * 29}/A.TXT", None),
        (f"DATA/{'A' * 30}/A.TXT", ("volume.folder_name", "name")),
        ("DATA/3/4/5/6/7/8/A.TXT", None),
        ("DATA/3/4/5/6/7/8/9/A.TXT", ("volume.folder_name", "depth")),
        ("DATA/a.TXT", ("volume.name_case", "lower")),
    ],
)
def test_names(tmp_path, name, expected):
    files = volume_files()
    files[name] = files["AAREADME.TXT"]
    assert found_in(save(tmp_path, files)) == ([(*expected, "warning")] if expected else [])


def test_names_that_differ_only_in_case(tmp_path):
    files = volume_files()
    save(tmp_path, files | {"aareadme.txt": files["AAREADME.TXT"]})
    if len(os.listdir(tmp_path)) == len(os.listdir(SOUND)):
        pytest.skip("this file system ignores case")
    assert {each.variant for each in findings(tmp_path)} == {"lower", "clash"}


def test_empty_files_and_folders(tmp_path):
    save(tmp_path, volume_files() | {"LABEL/UNUSED.FMT": b""})
    (tmp_path / "DATA" / "LATER").mkdir()
    assert sorted(found_in(tmp_path)) == [
        ("volume.empty", "file", "warning"),
        ("volume.empty", "folder", "warning"),
        ("volume.unlabelled", "other", "warning"),
    ]


def test_a_description_without_its_volume_object(tmp_path):
    files = volume_files() | {"VOLDESC.CAT": b"PDS_VERSION_ID = PDS3\r\nEND\r\n"}
    assert codes(save(tmp_path, files), select=LAYOUT) == ["volume.description"]


def test_an_ill_formed_volume_id(tmp_path):
    files = volume_files()
    for name in ("VOLDESC.CAT", "INDEX/INDEX.LBL"):
        edit(files, name, "DEMO_0001", "DEMO1")
    assert codes(save(tmp_path, files)) == ["volume.id"]


def test_loose_products_draw_no_volume_rules(tmp_path):
    files = volume_files() | {"DATA/stray.dat": b""}
    del files["VOLDESC.CAT"]
    assert codes(save(tmp_path, files), select=LAYOUT) == []


def test_a_copy_in_lower_case_passes_with_grouped_warnings(tmp_path):
    paths = [path for path in SOUND.rglob("*") if path.is_file()]
    save(tmp_path, {str(path.relative_to(SOUND)).lower(): path.read_bytes() for path in paths})
    assert pdscheck.check([tmp_path], jobs=1).exit_code == 0
    assert sorted((each.code, each.count) for each in findings(tmp_path, select=LAYOUT)) == [
        ("checksum.name_case", len(paths) - 2),
        ("index.name_case", 3),
        ("volume.name_case", len(paths) + 4),
    ]


@needs_corpus
@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "absent_targets"), [("IANNINISPEC", 0), ("FBIRTFSPEC", 49), ("MSPECTRA", 31)]
)
def test_real_volumes_pass_with_true_warnings(name, absent_targets, resources):
    [root] = (PDS3_CORPUS / "volumes").glob(f"*{name}*")
    found = findings(root)
    assert {each.severity for each in found} == {"warning"}
    absent = [each for each in found if each.code == "file.missing_reference"]
    assert sum(each.count for each in absent) == absent_targets
    others = {each.code for each in found if each not in absent}
    assert others == {"dictionary.type", "dictionary.value", "volume.name_case"}


@needs_corpus
@pytest.mark.slow
def test_the_faults_of_a_real_volumes_description():
    """It has LF line ends, swaps two catalog pointers, and names files without their `.cat`."""
    [root] = (PDS3_CORPUS / "volumes").glob("*SAWYER*")
    found = findings(root, ignore=["keyword.data_set_id"])
    assert {(each.code, os.path.basename(each.at.file)) for each in found} == {
        ("syntax.line_end", "voldesc.cat"),
        ("catalog.pointer", "voldesc.cat"),
        ("pointer.extension", "voldesc.cat"),
        ("catalog.template", "dataset.cat"),
        ("volume.name_case", root.name),
    }


@needs_corpus
@pytest.mark.slow
def test_one_changed_digit_in_a_real_volume_is_caught(tmp_path):
    [source] = (PDS3_CORPUS / "volumes").glob("*IANNINI*")
    root = shutil.copytree(source, tmp_path / "volume", copy_function=shutil.copyfile)
    table = root / "data" / "122633.tab"
    table.write_bytes(table.read_bytes().replace(b"7", b"8", 1))
    errors = [each for each in findings(root) if each.severity == "error"]
    assert [(each.code, each.at.file) for each in errors] == [("file.checksum", str(table))]


@pytest.mark.skipif(sys.platform != "linux", reason="needs pipes and names that are not UTF-8")
def test_odd_files_are_named_and_stop_nothing(tmp_path):
    odd = os.fsdecode(b"DATA/\xff.DAT")
    sums = f"{'0' * 32}  DATA/PIPE.DAT\n{'0' * 32}  {odd}\n{'0' * 32}  A\0B\n"
    save(tmp_path, volume_files() | {odd: b"x", "MD5.TAB": os.fsencode(sums)})
    for name in ("DATA/PIPE.DAT", "INDEX/CHECKSUM.TAB", "LABEL/PIPE.FUL"):
        os.mkfifo(tmp_path / name)
    assert set(codes(tmp_path)) == {
        "checksum.absent_file",
        "checksum.unlisted",
        "dictionary.unreadable",
        "file.checksum",
        "file.unreadable",
        "volume.file_name",
        "volume.unlabelled",
    }


@pytest.mark.parametrize("value", ["1000000000000000000", "-1", "0", "MANY"])
@pytest.mark.parametrize("keyword", ["ROWS", "ROW_BYTES", "START_BYTE", "BYTES"])
def test_an_index_with_absurd_counts_never_passes(tmp_path, keyword, value):
    files = volume_files()
    pattern = rf"(?m)^( *{keyword} *= )\d+".encode()
    files["INDEX/INDEX.LBL"] = re.sub(pattern, rf"\g<1>{value}".encode(), files["INDEX/INDEX.LBL"])
    assert pdscheck.check([save(tmp_path, files)], jobs=1).exit_code == 1
