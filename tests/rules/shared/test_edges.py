import pytest

from pdscheck.data import chunks
from tests.support import pds3, pds4
from tests.support.contents import content_findings, verdicts

ROW = b'"SITE1", -12.50,2004-05-01 AB12\r\n'


def write(folder, data_type, start, size, data=ROW * 2):
    column = pds3.column("V", data_type, start, size)
    table = pds3.table(column, rows=data.count(b"\n"), row_bytes=len(ROW), form="ASCII")
    return pds3.write_detached(folder / "A.TAB", data, table, record_bytes=len(ROW))


@pytest.mark.parametrize(
    ("data_type", "start", "size", "expected"),
    [
        ("ASCII_REAL", 9, 7, []),
        ("ASCII_REAL", 10, 6, []),
        ("ASCII_REAL", 11, 5, ["error field.cut:number"]),
        ("ASCII_REAL", 12, 4, ["error field.cut:number"]),
        ("ASCII_REAL", 9, 6, ["error field.cut:number"]),
        ("ASCII_INTEGER", 22, 2, []),
        ("ASCII_INTEGER", 27, 1, ["error field.cut:number"]),
        ("ASCII_INTEGER", 30, 2, []),
        ("DATE", 18, 9, ["error field.type:malformed"]),
        ("CHARACTER", 2, 5, []),
        ("CHARACTER", 2, 4, ["error field.cut:quoted"]),
        ("CHARACTER", 27, 1, ["warning field.cut:text"]),
        ("CHARACTER", 28, 2, ["warning field.cut:text"]),
    ],
)
def test_a_field_that_cuts_its_value(tmp_path, data_type, start, size, expected):
    assert verdicts(write(tmp_path, data_type, start, size)) == expected


def test_one_value_that_outgrew_its_field_is_found_in_a_later_chunk(tmp_path, monkeypatch):
    monkeypatch.setattr(chunks, "CHUNK_BYTES", 100)
    data = ROW * 20 + ROW.replace(b" -12", b"-112") + ROW
    [finding] = content_findings(write(tmp_path, "ASCII_REAL", 10, 6, data))
    assert finding.message == "V cuts '112.50' out of '-112.50'"
    assert (finding.at.record, finding.at.offset, finding.count) == (21, 20 * len(ROW) + 8, 1)


@pytest.mark.parametrize(("width", "expected"), [(3, []), (2, ["error field.cut:number"])])
def test_each_repetition_of_a_group_has_edges(tmp_path, width, expected):
    table = pds4.character_table(1, 10, pds4.group(2, 1, 8, pds4.field("n", 1, width)))
    assert verdicts(pds4.write_product(tmp_path / "a.tab", b"12  345 \r\n", table)) == expected


def test_fields_that_touch_cut_nothing(tmp_path):
    table = pds4.character_table(1, 6, pds4.field("a", 1, 2), pds4.field("b", 3, 2))
    assert verdicts(pds4.write_product(tmp_path / "a.tab", b"1234\r\n", table)) == []
