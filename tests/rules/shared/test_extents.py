import json

import pytest

from tests.support import fits, pds3, pds4
from tests.support.running import findings
from tests.support.shared import PDS3_CORPUS, needs_corpus

OURS = ["file.size", "object.extent", "object.overlap", "object.order"]
ROWS = b" 12\r\n 34\r\n 56\r\n"
COLUMN = pds3.column("N", "ASCII_INTEGER", 1, 3)
TEXT_TABLE = pds3.table(COLUMN, rows=3, row_bytes=5, form="ASCII")


def verdicts(label, select=OURS, **settings):
    return [(f.code, f.variant, f.severity) for f in findings(label, select=select, **settings)]


@pytest.mark.parametrize(
    ("data", "records", "verdict"),
    [
        (ROWS, 3, None),
        (ROWS[:-1], 3, ("short", "error")),
        (ROWS[:-3], 3, ("short", "error")),
        (b"", 3, ("short", "error")),
        (ROWS.replace(b"\r", b""), 3, ("lost_cr", "error")),
        (ROWS.replace(b"\r", b"\r\r"), 3, ("long_rows", "error")),
        (ROWS + b" 78\r\n", 3, ("long", "error")),
        (ROWS.replace(b"34", b"345"), 3, ("long", "error")),
        (ROWS + bytes(497), 3, ("padding", "warning")),
        (ROWS, 4, ("count", "error")),
        (ROWS, 2, ("count", "error")),
    ],
)
def test_pds3_size_ranks_lost_data_above_padding(tmp_path, data, records, verdict):
    path = tmp_path / "A.TAB"
    label = pds3.write_detached(path, data, TEXT_TABLE, record_bytes=5, FILE_RECORDS=records)
    assert verdicts(label) == ([("file.size", *verdict)] if verdict else [])


def test_a_last_record_that_is_not_filled_up_is_a_slip(tmp_path):
    path = tmp_path / "A.TAB"
    label = pds3.write_detached(path, ROWS, TEXT_TABLE, record_bytes=10, FILE_RECORDS=2)
    assert verdicts(label) == [("file.size", "slip", "warning")]


@pytest.mark.parametrize("longer", [b"\r\r", b" \r"])
def test_long_rows_are_reported_once(tmp_path, longer):
    data = ROWS.replace(b"\r", longer)
    label = pds3.write_detached(
        tmp_path / "A.TAB", data, TEXT_TABLE, record_bytes=5, FILE_RECORDS=3
    )
    [finding] = findings(label, select=["file", "table", "field"])
    assert (finding.code, finding.variant) == ("file.size", "long_rows")
    assert "table.record_length" in finding.silenced


def test_a_short_file_is_an_error_when_its_last_object_has_no_known_length(tmp_path):
    encoded = pds3.image(9, 9, ENCODING_TYPE="HUFFMAN_FIRST_DIFFERENCE")
    label = pds3.write_detached(tmp_path / "A.IMG", ROWS, encoded, record_bytes=5, FILE_RECORDS=4)
    assert verdicts(label) == [("file.size", "short", "error")]


def test_lost_carriage_returns_are_one_finding_among_all_rules(tmp_path):
    data = ROWS.replace(b"\r", b"")
    label = pds3.write_detached(
        tmp_path / "A.TAB", data, TEXT_TABLE, record_bytes=5, FILE_RECORDS=3
    )
    assert verdicts(label, select=()) == [("file.size", "lost_cr", "error")]


def test_pds4_size_is_always_an_error(tmp_path):
    label = pds4.write_product(tmp_path / "a.tab", b"7\r\n")
    assert verdicts(label) == []
    (tmp_path / "a.tab").write_bytes(b"7\r\n\0")
    [finding] = findings(label, select=OURS)
    assert (finding.severity, finding.expected, finding.found) == ("error", 3, 4)


def test_a_cut_file_is_one_finding_unless_the_label_also_contradicts_itself(tmp_path):
    label = pds4.write_product(tmp_path / "a.img", bytes(8), pds4.array((2, 2), "SignedMSB2"))
    (tmp_path / "a.img").write_bytes(bytes(6))
    assert verdicts(label) == [("file.size", "short", "error")]
    assert verdicts(label, ["object.extent"]) == [("object.extent", "cut", "error")]
    pds4.edit(label, "<elements>2", "<elements>3")
    assert [code for code, *_ in verdicts(label)] == ["file.size", "object.extent"]


@pytest.mark.parametrize(
    ("rows", "record", "codes"),
    [
        (3, 1, []),
        (0, 4, []),
        (4, 1, ["object.extent"]),
        (3, 2, ["object.extent"]),
        (0, 5, ["object.extent"]),
        (10**18, 1, ["object.extent"]),
    ],
)
def test_extent(tmp_path, rows, record, codes):
    table = pds3.table(COLUMN, rows=rows, row_bytes=5, form="ASCII")
    pointer = f'("A.TAB", {record})'
    label = pds3.write_detached(tmp_path / "A.TAB", ROWS, table, record_bytes=5, _TABLE=pointer)
    assert [code for code, *_ in verdicts(label)] == codes


def test_extent_names_lost_carriage_returns_where_no_size_is_declared(tmp_path):
    stream = {"RECORD_TYPE": "STREAM", "FILE_RECORDS": None}
    data = ROWS.replace(b"\r", b"")
    label = pds3.write_detached(tmp_path / "A.TAB", data, TEXT_TABLE, record_bytes=5, **stream)
    [finding] = findings(label, select=OURS)
    assert (finding.code, finding.expected, finding.found) == ("object.extent", 15, 12)
    assert "carriage returns" in finding.message


@pytest.mark.parametrize(
    ("offsets", "codes"),
    [
        ((0, 4), []),
        ((0, 3), ["object.overlap"]),
        ((0, 0), ["object.overlap"]),
        ((4, 0), ["object.order"]),
    ],
)
def test_overlap_and_order(tmp_path, offsets, codes):
    arrays = [pds4.array((4,), "UnsignedByte", offset=offset) for offset in offsets]
    label = pds4.write_product(tmp_path / "a.img", bytes(8), *arrays)
    assert [code for code, *_ in verdicts(label)] == codes


def test_a_line_prefix_table_may_interleave_with_its_image(tmp_path):
    image = pds3.image(2, 2, LINE_PREFIX_BYTES=2)
    counter = pds3.column("N", "MSB_INTEGER", 1, 2)
    table = pds3.table(counter, rows=2, row_bytes=2, name="LINE_PREFIX_TABLE", ROW_SUFFIX_BYTES=4)
    pointer = {"_LINE_PREFIX_TABLE": '"A.IMG"'}
    label = pds3.write_detached(
        tmp_path / "A.IMG", bytes(12), image, table, record_bytes=6, **pointer
    )
    assert verdicts(label) == []


def test_undescribed_bytes_are_reported_only_on_request(tmp_path):
    array = pds4.array((4,), "UnsignedByte", offset=1)
    label = pds4.write_product(tmp_path / "a.img", bytes(8), array)
    assert verdicts(label, ["file"]) == []
    [finding] = findings(label, select=["file.undescribed"])
    assert (finding.count, finding.found) == (2, 1)


def test_attached_labels_and_fits_padding_count_as_described(tmp_path):
    pds3.write_attached(tmp_path / "A.TAB", ROWS, TEXT_TABLE, record_bytes=5)
    objects = pds4.header(2880), pds4.array((4,), "SignedMSB2", offset=2880)
    pds4.write_product(tmp_path / "b.fit", fits.primary((4,)), *objects)
    assert verdicts(tmp_path, ["file.undescribed"]) == []


@pytest.mark.slow
@needs_corpus
def test_real_products_draw_exactly_their_known_defects():
    wrong = {}
    for product in json.loads((PDS3_CORPUS / "products.json").read_text()):
        label = PDS3_CORPUS / product["label"]
        select = ["file.size", "object.extent", "file.missing"]
        found = findings(label, select=select, profile="none", content=False)
        defects = {each["kind"] for each in product["defects"]}
        damage = [each for each in found if each.code in select[:2]]
        expected = ("missing_file" in defects, bool(defects - {"missing_file"}))
        is_lost = bool(defects & {"object_past_eof", "pointer_past_eof"})
        if (any(each.code == "file.missing" for each in found), bool(damage)) != expected or (
            is_lost and all(each.severity != "error" for each in damage)
        ):
            wrong[product["name"]] = [each.message for each in found]
    assert wrong == {}
