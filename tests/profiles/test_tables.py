"""The vocabulary on a table's layout and rows."""

import struct
from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import pds3, pds4
from tests.support.profiles import icd_findings, icd_messages

BITS = pds3.block("BIT_COLUMN", NAME="GAIN", BIT_DATA_TYPE="UNSIGNED_INTEGER", START_BIT=2, BITS=3)
COLUMNS = (
    pds3.column("CLOCK", "MSB_UNSIGNED_INTEGER", 1, 4),
    pds3.column(
        "TEMP", "MSB_INTEGER", 5, 4, ITEMS=2, ITEM_BYTES=2, SCALING_FACTOR=0.5, MISSING_CONSTANT=-1
    ),
    pds3.column("STATUS", "MSB_BIT_STRING", 9, 2, BITS),
    pds3.column("MODE", "CHARACTER", 11, 2),
)
ROWS = [(10, 2, 4, 0x1001, b"A "), (11, -1, 6, 0x2001, b"A "), (13, 8, 300, 0x7003, b"b ")]


def binary(folder, rows=ROWS, name="A.DAT"):
    data = b"".join(struct.pack(">IhhH2s", *row) for row in rows)
    table = pds3.table(*COLUMNS, rows=len(rows), row_bytes=12)
    return pds3.write_detached(folder / name, data, table, record_bytes=12, LIMIT=11)


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ('expect.CLOCK = "10..13"', []),
        ('expect.clock = "..{label.LIMIT}"', [("13", 3, 24, 1)]),
        ('expect.CLOCK = { values = "10..20", step = 3 }', [("11", 2, 12, 1)]),
        ('expect.CLOCK = "-99999999999999999999..99999999999999999999"', []),
        ('expect.TEMP = "1..4"', [("150", 3, 28, 1)]),
        ('expect.TEMP = "1..4"\nstored = true', [("6", 2, 16, 3)]),
        ('expect."column 2" = { excluded = 1 }', [("1", 1, 4, 1)]),
        ("expect.GAIN = [1, 2]", [("7", 3, 32, 1)]),
        ('expect."STATUS bits 2-4" = [1, 7]', [("2", 2, 20, 1)]),
        ('expect."STATUS mask 0x06" = 0', [("1", 3, 32, 1)]),
        ('expect."bytes 5-8 as i2" = "-1..8"', [("300", 3, 28, 1)]),
        ('expect."bytes 1-4 as <u4" = "167772160.."', []),
        ('expect."bytes 2-4" = [10, 13]', [("11", 2, 13, 1)]),
        ('expect."bytes 1-12 bits 66-68" = "1..2"', [("7", 3, 24, 1)]),
        ('expect.MODE = ["A", "B"]', [("b", 3, 34, 1)]),
        ("expect.MODE.pattern = '[b-z]'", [("A", 1, 10, 2)]),
        ('expect.CLOCK = 10\nwhere.MODE = "A"', [("11", 2, 12, 1)]),
        ("expect.CLOCK = 10\nexcept_where.GAIN = 2", [("13", 3, 24, 1)]),
        ('expect.TEMP = 0\nwhere."bytes 5-8 as i2" = 4', [("2", 1, 4, 1)]),
    ],
)
def test_fields(tmp_path, lines, expected):
    found = icd_findings(binary(tmp_path), f'[[fields]]\nid = "R-1"\n{lines}')
    assert [(each.found, each.at.record, each.at.offset, each.count) for each in found] == expected


def test_some_rows_only_merit_a_warning(tmp_path):
    body = '[[fields]]\nid = "R-1"\nexpect.CLOCK = 10\nwarn_where.GAIN = 7'
    found = icd_findings(binary(tmp_path), body)
    assert sorted((each.at.record, each.severity, each.found) for each in found) == [
        (2, "error", "11"),
        (3, "warning", "13"),
    ]


def test_times_in_a_text_table(tmp_path):
    rows = "1999-03-01T00:30:00\r\n1999-060T01:00:01  \r\n1999-02-30T00:00:00\r\n"
    table = pds3.table(pds3.column("UTC", "CHARACTER", 1, 19), rows=3, row_bytes=21, form="ASCII")
    label = pds3.write_detached(tmp_path / "A.TAB", rows, table, record_bytes=21)
    for test, expected in (
        ('{ type = "time" }', (3, 1)),
        ('{ type = "time", values = "{label.START_TIME}..{label.STOP_TIME}" }', (2, 2)),
    ):
        [finding] = icd_findings(label, f'[[fields]]\nid = "R-1"\nexpect.UTC = {test}')
        assert (finding.at.record, finding.count) == expected


@pytest.mark.parametrize(
    ("lines", "records"),
    [
        ('by = "CLOCK"\nmust = "rise"', []),
        ('by = "CLOCK"\nmust = "rise by one"', [3]),
        ('by = "CLOCK"\nmust = "not rise"\nwithin = "MODE"', [2]),
        ('by = "MODE"\nmust = "change"', [2]),
        ('by = ["MODE", "GAIN"]\nmust = "rise"', []),
        ('by = "CLOCK"\nmust = "fall"\nexcept_where.CLOCK = 11', [3]),
    ],
)
def test_order(tmp_path, lines, records):
    found = icd_findings(binary(tmp_path), f'[[order]]\nid = "R-1"\n{lines}')
    assert [each.at.record for each in found] == records


def test_order_is_kept_across_chunks(tmp_path):
    label = binary(tmp_path, [(number // 2, 0, 0, 0, b"A ") for number in range(400_000)])
    body = '[[order]]\nid = "R-1"\nby = "CLOCK"\nmust = "fall"'
    assert [each.count for each in icd_findings(label, body)] == [399_999]


GRID = """
name   | type                 | start | bytes | items | scale | values
Clock  | MSB_UNSIGNED_INTEGER | 1     | 4
TEMP   | SignedMSB2           | 5     | 2     | 2     | .5    | 0..150
STATUS | MSB_BIT_STRING       | 9     | 2
.GAIN  |                      | 2     | 3     |       |       | 1, 2, 7
MO*    | any text
"""


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("", "", []),
        ("Clock ", "TICKS ", ["column 1 is named CLOCK; the ICD expects TICKS"]),
        (
            "SignedMSB2",
            "SignedLSB2",
            ["the type of TEMP is MSB_INTEGER; the ICD expects SignedLSB2"],
        ),
        ("| 9 ", "| 8 ", ["the first byte of STATUS is 9; the ICD expects 8"]),
        ("| 2     | 3", "| 1     | 3", ["the first bit of GAIN is 2; the ICD expects 1"]),
        ("| 2     | .5", "| 3     | .5", ["the item count of TEMP is 2; the ICD expects 3"]),
        ("| .5", "| 1", ["the scaling factor of TEMP is 0.5; the ICD expects 1"]),
        ("1, 2, 7", "1, 2", ["GAIN is 7; the ICD expects 1 or 2"]),
        (".GAIN", ".LOSS", ["STATUS has no bit field LOSS, which the ICD lists"]),
        ("MO*    | any text", "", ["TABLE has a column MODE that the ICD does not list"]),
        ("any text", "any text\nSPARE", ["TABLE has no SPARE, which the ICD lists"]),
    ],
)
def test_layout(tmp_path, old, new, expected):
    body = f'[[layouts]]\nid = "R-1"\nrow_bytes = 12\ncolumns = """{GRID.replace(old, new)}"""'
    assert icd_messages(binary(tmp_path), body) == expected


def test_columns_out_of_order(tmp_path):
    body = '[[layouts]]\nid = "R-1"\nextra = true\ncolumns = "name\\nTEMP\\nCLOCK"'
    assert icd_messages(binary(tmp_path), body) == [
        "CLOCK comes before TEMP; the ICD puts it after"
    ]


def test_a_layout_without_names_serves_a_pds4_table_and_several_requirements(tmp_path):
    fields = pds4.field("a", 1, 2), pds4.field("b", 4, 3, "ASCII_Real")
    label = pds4.write_product(
        tmp_path / "a.tab", b"12 1.5\r\n", pds4.character_table(1, 8, *fields, name="T")
    )
    body = '''[[layouts]]
        id = "R-1"
        ids.step = "R-2"
        form = "delimited"
        columns = """
        type          | values | step
        ASCII_INTEGER | 2..99  | 4
        any real      | 0..1
        """'''
    assert sorted((each.requirements, each.message) for each in icd_findings(label, body)) == [
        (("R-1",), "b is 1.5; the ICD expects 0 to 1"),
        (("R-1",), "the form of T is character; the ICD expects delimited"),
        (("R-2",), "a is 12; the ICD expects steps of 4 from 2"),
    ]


def test_a_column_that_no_product_has_is_reported_once(tmp_path):
    folder = tmp_path / "data"
    binary(folder), binary(folder, name="B.DAT")
    body = '[[fields]]\nid = "R-1"\nexpect.TMEP = 1\nexpect.VOLTS = 1\n'
    assert len(icd_findings(folder, body)) == 2
    assert icd_findings(folder, body + "optional = true") == []

    other = pds3.table(pds3.column("VOLTS", "MSB_INTEGER", 1, 1), rows=1, row_bytes=1)
    pds3.write_detached(folder / "C.DAT", b"\1", other, record_bytes=1)

    [finding] = icd_findings(folder, body)
    assert (finding.code, finding.severity) == ("icd.unknown_column", "warning")
    assert finding.message == (
        "rex.toml, fields[1].expect.TMEP: no table has TMEP, so it was not checked; "
        "did you mean 'TEMP'?"
    )


@pytest.mark.parametrize(
    "grid", ["Name\tStart\nTEMP\t6", "| name | start |\n|:--|--:|\n| TEMP\u00a0| 6 |"]
)
def test_a_grid_pasted_from_a_spreadsheet_or_markdown(tmp_path, grid):
    body = f'[[layouts]]\nid = "R-1"\nextra = true\ncolumns = """{grid}"""'
    assert icd_messages(binary(tmp_path), body) == [
        "the first byte of TEMP is 5; the ICD expects 6"
    ]


def test_a_remembered_layout_does_not_vouch_for_another(tmp_path):
    folder = tmp_path / "data"
    for name in "ABC":
        label = binary(folder, ROWS[: 3 if name == "B" else 2], f"{name}.DAT")
    label.write_bytes(label.read_bytes().replace(b"START_BIT = 2", b"START_BIT = 3"))
    body = f'[[layouts]]\nid = "R-1"\ncolumns = """{GRID.replace("1, 2, 7", "0..6")}"""'
    assert icd_messages(folder, body) == [
        "GAIN is 7; the ICD expects 0 to 6",
        "the first bit of GAIN is 3; the ICD expects 2",
    ]


@given(
    st.lists(st.sampled_from(["  1", "2.5", "-3 ", "  9", "nan", "1_0", "   ", "1e1"]), min_size=1),
    st.sampled_from(["ASCII_INTEGER", "ASCII_REAL", "CHARACTER", "MSB_INTEGER"]),
    st.sampled_from(['"1..9"', "[1, 9]", '"-7..20"', '"2.5.."']),
    st.sampled_from([None, -2]),
)
def test_skimming_a_small_table_changes_no_finding(tmp_path_factory, cells, data_type, test, scale):
    size = 2 if data_type == "MSB_INTEGER" else 3
    column = pds3.column("A", data_type, 1, size, SCALING_FACTOR=scale, MISSING_CONSTANT=-3)
    table = pds3.table(column, rows=len(cells), row_bytes=3)
    path = tmp_path_factory.mktemp("skim") / "A.DAT"
    label = pds3.write_detached(path, "".join(cells), table, record_bytes=3)
    body = f'[[fields]]\nid = "R-1"\nexpect.A = {test}\n'
    body += '[[order]]\nid = "R-2"\nby = "A"\nmust = "rise"'
    skimmed = icd_findings(label, body)
    with mock.patch("pdscheck.profiles.skimming._MOST_CELLS", 0):
        assert icd_findings(label, body) == skimmed
