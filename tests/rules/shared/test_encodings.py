import pytest

from tests.support import pds3, pds4
from tests.support.contents import content_findings, verdicts

ROWS = "  12\r\n  34\r\n"
HEADING = "size\r\n"
FIELD = pds4.field("n", 1, 4)


def fixed3(folder, data, offset):
    table = pds3.table(pds3.column("N", "ASCII_INTEGER", 1, 4), rows=2, row_bytes=6, form="ASCII")
    place = f'("A.TAB", {offset + 1} <BYTES>)'
    return pds3.write_detached(folder / "A.TAB", data, table, record_bytes=6, _TABLE=place)


def fixed4(folder, data, offset):
    table = pds4.character_table(2, 6, FIELD, offset=offset)
    return pds4.write_product(folder / "a.tab", data, table)


def delimited4(folder, data, offset):
    table = pds4.delimited_table(2, pds4.field("n", data_type="UTF8_String"), offset=offset)
    return pds4.write_product(folder / "a.csv", data, table)


each_table = pytest.mark.parametrize("write", [fixed3, fixed4, delimited4])


@each_table
@pytest.mark.parametrize("heading", ["", HEADING], ids=["bare", "headed"])
@pytest.mark.parametrize(
    ("codec", "cause"),
    [
        ("utf-8-sig", "byte order mark"),
        ("utf-16", "UTF-16"),
        ("utf-16-be", "UTF-16"),
        ("utf-32", "UTF-32"),
    ],
)
def test_a_table_saved_in_another_encoding_gets_one_finding(tmp_path, write, heading, codec, cause):
    label = write(tmp_path, (heading + ROWS).encode(codec), len(heading))

    [finding] = content_findings(label)

    assert (finding.code, finding.severity) == ("table.encoding", "error")
    assert cause in finding.message


@each_table
@pytest.mark.parametrize(
    "before",
    [b"", b"\xef\xbb\xbf", HEADING.encode("utf-8-sig"), b"\xff\xfe\0\1", "size".encode("utf-16")],
)
def test_what_the_label_places_before_a_table_may_be_anything(tmp_path, write, before):
    assert verdicts(write(tmp_path, before + ROWS.encode(), len(before))) == []
