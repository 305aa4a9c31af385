import pytest

from pdscheck.data import chunks
from tests.support import pds3, pds4
from tests.support.contents import content_findings, verdicts

LF = "Line-Feed"


def write_character(folder, data, records, length, **more):
    table = pds4.character_table(
        records, length, pds4.field("a", 1, 1), pds4.field("b", 3, 1), **more
    )
    return pds4.write_product(folder / "a.tab", data, table)


def write_delimited(folder, data, records=2, *after, **more):
    fields = pds4.field("a"), pds4.field("b", data_type="ASCII_String")
    table = pds4.delimited_table(records, *fields, **more)
    return pds4.write_product(folder / "a.csv", data, table, *after)


@pytest.mark.parametrize(
    ("data", "length", "delimiter", "expected"),
    [
        (b"1 2\r\n" * 9, 5, pds4.CRLF, []),
        (b"1 2\n" * 9, 4, LF, []),
        (b"1 2 \n" * 9, 5, pds4.CRLF, ["error table.record_delimiter:crlf"]),
        (b"1 2\r\n" * 9, 5, LF, ["error table.record_delimiter:lf"]),
        (b"1 2\r\n1 2  1 2\r\n", 5, pds4.CRLF, ["error table.record_delimiter:crlf"]),
        (b"1 2 x\r\n" * 9, 5, pds4.CRLF, ["error table.record_length"]),
        (b"1 2\n" * 9, 5, pds4.CRLF, ["error table.record_length:lost_cr"]),
        (b"1 2\r\n" * 9, 4, LF, ["error table.record_length:gained_cr"]),
    ],
)
def test_line_ends(tmp_path, data, length, delimiter, expected):
    label = write_character(tmp_path, data, len(data) // length, length, delimiter=delimiter)
    assert verdicts(label) == expected


def test_a_wrong_length_is_told_once_from_where_it_starts(tmp_path, monkeypatch):
    monkeypatch.setattr(chunks, "CHUNK_BYTES", 20)
    label = write_character(tmp_path, b"1 2\r\n" * 6 + b"1  2\r\n" + b"1 2\r\n" * 30, 37, 5)
    [finding] = content_findings(label)
    assert (finding.at.record, finding.found, finding.expected, finding.count) == (7, 6, 5, 31)
    assert "error field.type:malformed" in verdicts(label, ignore=["table.record_length"])


def test_bare_line_feeds_that_are_counted_are_harmless_in_pds3(tmp_path):
    table = pds3.table(pds3.column("A", "ASCII_INTEGER", 1, 1), rows=2, row_bytes=3, form="ASCII")
    label = pds3.write_detached(tmp_path / "A.TAB", b"1 \n2 \n", table, record_bytes=3)
    assert verdicts(label) == ["warning table.record_delimiter:crlf"]


@pytest.mark.parametrize("damaged", [b"2\r ", b"2 \n"])
def test_one_row_that_ends_unlike_the_others_is_damaged(tmp_path, damaged):
    table = pds3.table(pds3.column("A", "ASCII_INTEGER", 1, 1), rows=3, row_bytes=3, form="ASCII")
    data = b"1\r\n" + damaged + b"3\r\n"
    label = pds3.write_detached(tmp_path / "A.TAB", data, table, record_bytes=3)
    assert verdicts(label) == ["error table.record_delimiter:crlf"]


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (b'1,a\r\n2,"b,c"\r\n', []),
        (b",\r\n  ,\r\n\r\n", []),
        (b"1,a\r\n2,b", ["error table.record_delimiter:crlf"]),
        (b"1,a\n2,b\r\n", ["error table.record_delimiter:crlf"]),
        (b"1,a\r\nx,2,b\r\n", ["error table.fields"]),
        (b'1,a\r\n2,"b\r\n', ["error table.quote"]),
        (b'1,a\r\n2,"b""c"\r\n', ["error table.quote"]),
        (b"1,a\r\n", ["error table.records:fewer"]),
        (b"", ["error table.records:fewer"]),
        (b"1,a\r\n2,b\r\n3,c\r\n", ["warning table.records:more"]),
        (b'1,"a,b"\r\nx,b\r\n', ["error field.type:malformed"]),
    ],
)
def test_delimited_records(tmp_path, data, expected):
    assert verdicts(write_delimited(tmp_path, data)) == expected


def test_a_delimited_table_ends_where_the_next_object_starts(tmp_path):
    data, following = b"1,a\r\n2,b\r\n3,c\r\n", pds4.header(5, "7-Bit ASCII Text", offset=10)
    assert verdicts(write_delimited(tmp_path, data, 2, following)) == []
    assert verdicts(write_delimited(tmp_path, data, 3, following)) == ["error table.records:fewer"]


def test_an_absurd_count_of_records(tmp_path):
    [finding] = content_findings(write_delimited(tmp_path, b"1,a\r\n", 10**18))
    assert (finding.code, finding.found, finding.expected) == ("table.records", 1, 10**18)


@pytest.mark.parametrize(
    ("rows", "row_bytes", "expected"),
    [(2, 6, []), (2, 5, ["error table.longest_record"]), (1, 6, ["error table.records:more"])],
)
def test_spreadsheet(tmp_path, rows, row_bytes, expected):
    field = pds3.block(
        "FIELD", NAME="A", DATA_TYPE="ASCII_INTEGER", BYTES=2, ITEMS=2, FIELD_NUMBER=1
    )
    keywords = {"ROWS": rows, "ROW_BYTES": row_bytes, "FIELDS": 1, "FIELD_DELIMITER": "SEMICOLON"}
    sheet = pds3.block("SPREADSHEET", field, **keywords)
    label = pds3.write_detached(tmp_path / "A.CSV", b"1;2\r\n3;44\r\n", sheet, record_bytes=6)
    assert verdicts(label) == expected


@pytest.mark.parametrize(("gap", "variant"), [(b" ", ""), (b",", "separator"), (b"-", "text")])
def test_text_between_fields_is_reported_on_request(tmp_path, gap, variant):
    label = write_character(tmp_path, b"1 2\r\n1" + gap + b"2\r\n", 2, 5)
    assert verdicts(label) == []
    found = content_findings(label, also=("table.gap_text",))
    assert [(each.variant, each.at.offset) for each in found] == [(variant, 6)] * bool(variant)
