"""Files and trees as editors, shells and desktops save them."""

import hashlib
import shutil
import unicodedata

import pytest

import pdscheck
from pdscheck.model import UsageError
from tests.fuzz.seeds import EXAMPLES
from tests.support import pds3, pds4, tes
from tests.support.counts import write_counts, write_mixed
from tests.support.generating import UNCHECKED
from tests.support.running import codes, findings

FOLDER = "données d'été"
SAVED = {
    "plain": str.encode,
    "byte_order_mark": lambda text: text.encode("utf-8-sig"),
    "utf16": lambda text: text.encode("utf-16"),
    "utf16_unmarked": lambda text: text.encode("utf-16-le"),
    "utf32": lambda text: text.encode("utf-32"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old_mac": lambda text: text.replace("\n", "\r").encode(),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "padded": lambda text: text.replace("\n", "  \n\n").rstrip().encode(),
}
each_way = pytest.mark.parametrize("saved", SAVED.values(), ids=SAVED)


@each_way
def test_a_configuration(tmp_path, saved):
    write_mixed(tmp_path / FOLDER)
    text = f'version = 1\nexclude = ["{FOLDER}/BAD.*"]\n[severity]\n"file.name_case" = "error"\n'
    config = pds3.write(tmp_path / "pdscheck.toml", saved(text))

    found = findings(tmp_path / FOLDER, config=config)

    assert [(each.code, each.severity) for each in found] == [("file.name_case", "error")]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("version = 1,0", "decimal point"),
        ("exclude = [007]", "leading zeros"),
        ("```toml", "the line reads '```toml'"),
    ],
)
def test_a_configuration_that_is_no_toml(tmp_path, line, cause):
    config = pds3.write(tmp_path / "pdscheck.toml", f"{line}\n")

    with pytest.raises(UsageError, match=cause):
        findings(tmp_path, config=config)


@each_way
def test_a_baseline(tmp_path, saved):
    folder, baseline = write_mixed(tmp_path / "delivery" / FOLDER), tmp_path / "baseline.json"
    findings(folder.parent, write_baseline=baseline)
    baseline.write_bytes(saved(baseline.read_text().replace("\\u00e9", "é")))

    assert [each.waived for each in findings(folder.parent, baseline=baseline)] == ["baseline"] * 2


@each_way
def test_a_manifest(tmp_path, saved):
    label = write_counts(tmp_path / "delivery" / FOLDER / "A.TAB")
    paths = sorted(label.parent.iterdir())
    lines = (
        f"{hashlib.md5(each.read_bytes()).hexdigest()}  {FOLDER}/{each.name}\n" for each in paths
    )
    manifest = pds3.write(tmp_path / "sums.md5", saved("".join(lines)))
    assert codes(tmp_path / "delivery", manifest=manifest) == []

    write_counts(label.with_suffix(".TAB"), 1, 2, 4)

    assert codes(tmp_path / "delivery", manifest=manifest) == ["file.checksum"]


@pytest.mark.parametrize(
    ("way", "expected"),
    [
        *((way, []) for way in ("plain", "byte_order_mark", "old_mac", "decomposed", "padded")),
        ("utf16", ["xml.encoding"]),
        ("windows", ["xml.encoding"]),
    ],
)
def test_a_pds4_label(tmp_path, way, expected):
    label = pds4.edit(pds4.write_product(tmp_path / FOLDER / "a.tab"), "A sample", "Été")
    label.write_bytes(SAVED[way](label.read_text("utf-8")))

    assert codes(label.parent, ignore=UNCHECKED) == expected


@pytest.mark.parametrize(
    ("way", "expected"),
    [
        ("byte_order_mark", {"syntax.character", "syntax.line_end"}),
        *((way, {"syntax.not_a_label"}) for way in ("utf16", "utf16_unmarked", "utf32")),
        ("windows", set()),
        ("old_mac", {"syntax.line_end"}),
        ("padded", {"syntax.line_end"}),
    ],
)
def test_a_pds3_label(tmp_path, way, expected):
    label = write_counts(tmp_path / FOLDER / "A.TAB")
    label.write_bytes(SAVED[way](label.read_text()))

    assert set(codes(label.parent)) == expected


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("\xa0".encode(), "in UTF-8 it stands for no-break space"),
        ("\u201c".encode("cp1252"), "in Windows-1252 it stands for left double quotation mark"),
    ],
)
def test_a_character_that_looks_plain_in_a_pds3_label_is_named(tmp_path, typed, cause):
    label = write_counts(tmp_path / "A.TAB", NOTE='"a?b"')
    label.write_bytes(label.read_bytes().replace(b"?", typed))

    assert [cause in each.message for each in findings(label)] == [True]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"1;2\r\n3;4\r\n", "separated by semicolons"),
        (b"1\t2\r\n3\t4\r\n", "separated by tabs"),
        (b"1,2,\r\n3,4,\r\n", "ends in a field delimiter"),
        (b"\r\n3,4\r\n", "the line is empty"),
        (b"1,2\r\n3      ,4\r\n", "with the blanks around it"),
        (b"1,2\r3,4\r", "end in CR alone"),
        (b"1,2\r\n3,4", "the last line is not ended"),
    ],
)
def test_a_delimited_table(tmp_path, data, cause):
    table = pds4.delimited_table(2, pds4.field("a", maximum_field_length=4), pds4.field("b"))

    found = findings(pds4.write_product(tmp_path / "a.csv", data, table), ignore=UNCHECKED)

    assert [cause in each.message for each in found] == [True], found


@pytest.mark.parametrize("way", ["utf16", "utf16_unmarked", "utf32"])
def test_an_attached_label_in_wide_text_is_still_a_product(tmp_path, way):
    write_counts(tmp_path / "SOUND.TAB")
    path = pds3.write_attached(tmp_path / "A.IMG", bytes(16), pds3.image(2, 4), record_bytes=8)
    path.write_bytes(SAVED[way](path.read_bytes().decode()))

    assert codes(tmp_path) == ["syntax.not_a_label"]


@pytest.mark.parametrize("way", ["byte_order_mark", "utf16"])
def test_an_index_is_not_misread(tmp_path, way):
    index = shutil.copytree(EXAMPLES / "pds3-sound", tmp_path / "volume") / "INDEX" / "INDEX.TAB"
    index.write_bytes(SAVED[way](index.read_bytes().decode()))

    found = codes(tmp_path, ignore=["file.size", "file.checksum"])

    assert sorted(found) == ["index.unreadable", "table.encoding"]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("A sample", "Dust & gas", "write & as &amp;"),
        ('"byte"', "\u201cbyte\u201d", "curly"),
        (" unit=", "\xa0unit=", "no-break space"),
    ],
)
def test_a_slip_in_a_pds4_label_is_named(tmp_path, old, new, cause):
    label = pds4.edit(pds4.write_product(tmp_path / "a.tab"), old, new)

    assert [cause in each.message for each in findings(label)] == [True]


def test_an_inventory_without_its_second_column(tmp_path):
    found = findings(pds4.write_collection(tmp_path, ["P,"]), select=["inventory"])

    assert [each.message for each in found] == ["a primary member is listed without any identifier"]


@pytest.mark.parametrize(
    ("way", "cause"),
    [("byte_order_mark", "byte order mark"), ("utf16", "UTF-16"), ("plain", "not in CR LF")],
)
def test_an_inventory(tmp_path, way, cause):
    pds4.write_bundle(tmp_path)
    inventory = tmp_path / "data" / "collection_data.csv"
    text = inventory.read_text().replace("\n", "\n" if way == "plain" else "\r\n")
    inventory.write_bytes(SAVED[way](text))

    found = findings(tmp_path, ignore=(*UNCHECKED, "file.size", "file.checksum"))

    assert [(each.severity, cause in each.message) for each in found] == [("error", True)], found


def litter(root):
    for path in list(root.rglob("*")):
        pds3.write(path.with_name(f"._{path.name}"), b"\0\5\26\7\0\2\0\0Mac OS X")
        pds3.write(path.with_name(".DS_Store"), b"\0\0\0\1Bud1")


@pytest.mark.parametrize("example", ["pds3-sound", "acs-bundle/em16_tgo_acs", "marsis/faulty"])
def test_litter_and_an_accented_path_change_nothing(tmp_path, example):
    copy = shutil.copytree(EXAMPLES / example, tmp_path / FOLDER / example)
    litter(tmp_path)

    assert codes(copy, ignore=UNCHECKED) == codes(EXAMPLES / example, ignore=UNCHECKED)


def test_litter_is_no_company_for_a_lone_table(tmp_path):
    tes.write_table(tmp_path, "RAD").with_suffix(".VAR").unlink()
    before = [(each.code, each.severity) for each in findings(tmp_path)]
    litter(tmp_path)

    assert ("tes.var_file", "warning") in before
    assert [(each.code, each.severity) for each in findings(tmp_path)] == before


@pytest.mark.parametrize("example", ["pds3-sound", "pds3-faulty", "alice/faulty", "marsis/faulty"])
def test_a_lower_cased_copy_has_the_same_errors(tmp_path, example):
    original = EXAMPLES / example
    for path in filter(lambda each: each.is_file(), original.rglob("*")):
        pds3.write(tmp_path / str(path.relative_to(original)).lower(), path.read_bytes())

    def errors(folder):
        found = pdscheck.check(folder, jobs=1).findings
        return [each.code for each in found if each.severity in ("error", "incomplete")]

    assert errors(tmp_path) == errors(original)
