import struct
import subprocess
import sys

import pytest

from pdscheck.data import chunks, scanner
from tests.support import pds3, pds4
from tests.support.contents import content_findings, verdicts, write_column


def write_field(folder, cells, data_type, *children, delimited=False, **values):
    data = b"".join(each + b"\r\n" for each in cells)
    if delimited:
        field = pds4.field("v", None, None, data_type, *children, **values)
        return pds4.write_product(folder / "a.csv", data, pds4.delimited_table(len(cells), field))
    field = pds4.field("v", 1, len(cells[0]), data_type, *children, **values)
    table = pds4.character_table(len(cells), len(cells[0]) + 2, field)
    return pds4.write_product(folder / "a.tab", data, table)


def write_binary(folder, code, values, data_type, *inner, **keywords):
    size = struct.calcsize(code)
    column = pds3.column("V", data_type, 1, size, *inner, **keywords)
    table = pds3.table(column, rows=len(values), row_bytes=size)
    data = b"".join(struct.pack(code, each) for each in values)
    return pds3.write_detached(folder / "A.DAT", data, table, record_bytes=size)


@pytest.mark.parametrize("threaded", [False, True])
def test_many_bad_cells_are_one_finding(tmp_path, monkeypatch, threaded):
    monkeypatch.setattr(chunks, "CHUNK_BYTES", 50)
    monkeypatch.setattr(scanner, "_THREADED_FROM_BYTES", 0 if threaded else 10**9)
    label = write_column(tmp_path, [b"123", b"456", b"7x9"] * 100, "ASCII_INTEGER")
    [finding] = content_findings(label)
    assert (finding.code, finding.count, finding.found) == ("field.type", 100, "7x9")
    assert (finding.at.field, finding.at.record, finding.at.offset) == ("V", 3, 10)
    assert finding.examples[4] == "record 15 (offset 70): 7x9"
    assert finding.excerpt == "DATA_TYPE = ASCII_INTEGER"


@pytest.mark.parametrize(
    ("data_type", "cells", "keywords", "expected"),
    [
        ("ASCII_REAL", [b"1.5D3", b"N/A", b'"UNK"', b"", b"7"], {}, []),
        ("ASCII_REAL", [b"1.5", b"***"], {}, ["error field.type:malformed"]),
        (
            "ASCII_REAL",
            [b"1.5", b"***", b"?"],
            {"MISSING_CONSTANT": '"***"', "INVALID_CONSTANT": '"?"'},
            [],
        ),
        ("TIME", [b"2001-02-29T00:00"], {}, ["error field.type:no_such_time"]),
        ("TIME", [b"0000-00-00T00:00"], {}, ["warning field.zero_date"]),
        ("TIME", [b"0000-00-00T00:00"], {"MISSING_CONSTANT": '"0000-00-00T00:00"'}, []),
        (
            "TIME",
            [b"2001-001", b"2001-03-01"],
            {"VALID_MAXIMUM": "2001-059"},
            ["error field.range:maximum"],
        ),
        ("CHARACTER", [b"caf\xe9"], {}, ["warning field.type:encoding"]),
        ("ASCII_INTEGER", [b"0", b"7"], {"VALID_MINIMUM": 0, "VALID_MAXIMUM": 7}, []),
        ("ASCII_INTEGER", [b"0", b"8"], {"VALID_MAXIMUM": 7}, ["error field.range:maximum"]),
        ("ASCII_INTEGER", [b"0"], {"VALID_MINIMUM": 0.5}, ["error field.range:minimum"]),
        ("ASCII_REAL", [b"90.01"], {"VALID_MAXIMUM": "90.0"}, ["error field.range:maximum"]),
        ("ASCII_REAL", [b"1", b"-9.990E2"], {"VALID_MINIMUM": 0, "MISSING_CONSTANT": -999}, []),
        ("ASCII_REAL", [b"1.04"], {"MINIMUM": "0.0", "MAXIMUM": "1.0"}, []),
        ("ASCII_REAL", [b"1.06"], {"MAXIMUM": "1.0"}, ["error field.statistics:maximum"]),
        ("ASCII_REAL", [b"9"], {"VALID_MAXIMUM": 5, "MAXIMUM": 4}, ["error field.range:maximum"]),
        ("ASCII_REAL", [b"1"], {"VALID_MAXIMUM": "HIGH"}, ["warning field.constant"]),
    ],
)
def test_pds3_text(tmp_path, data_type, cells, keywords, expected):
    assert verdicts(write_column(tmp_path, cells, data_type, **keywords)) == expected


TENTHS = {"SCALING_FACTOR": 0.1, "VALID_MINIMUM": 0, "VALID_MAXIMUM": "30.0"}
NULL = struct.unpack(">f", bytes.fromhex("FF7FFFFB"))[0]
NAN = float("nan")


@pytest.mark.parametrize(
    ("code", "data_type", "values", "keywords", "expected"),
    [
        (">h", "MSB_INTEGER", [0, 300], TENTHS, []),
        (">h", "MSB_INTEGER", [0, 301], TENTHS, ["error field.range:maximum"]),
        (">h", "MSB_INTEGER", [-300], {**TENTHS, "SCALING_FACTOR": -0.1}, []),
        (">h", "MSB_INTEGER", [4444], {**TENTHS, "MISSING_CONSTANT": 444.4}, []),
        (">h", "MSB_INTEGER", [-990], {**TENTHS, "MISSING_CONSTANT": -99}, []),
        ("<h", "LSB_INTEGER", [-32768], {"VALID_MINIMUM": 0, "MISSING_CONSTANT": "16#8000#"}, []),
        (">f", "IEEE_REAL", [NAN, 0.1], {"VALID_MAXIMUM": 0.1}, []),
        (">f", "IEEE_REAL", [NAN, 0.2], {"VALID_MAXIMUM": 0.1}, ["error field.range:maximum"]),
        ("<f", "PC_REAL", [NULL], {"VALID_MINIMUM": 0, "MISSING_CONSTANT": "16#FF7FFFFB#"}, []),
        (">f", "IEEE_REAL", [NULL], {"VALID_MINIMUM": 0, "MISSING_CONSTANT": "-3.40282E38"}, []),
        (">f", "IEEE_REAL", [NULL, -1], {"VALID_MINIMUM": 4286578682, "NULL": 4286578683}, []),
        (">f", "IEEE_REAL", [-1e32], {"VALID_MINIMUM": 0, "MISSING_CONSTANT": "-1E32"}, []),
        (
            ">Q",
            "MSB_UNSIGNED_INTEGER",
            [2**64 - 1],
            {"VALID_MAXIMUM": 2**64 - 2},
            ["error field.range:maximum"],
        ),
        (">B", "MSB_UNSIGNED_INTEGER", [1], {"MISSING_CONSTANT": 999}, ["warning field.constant"]),
        (
            ">B",
            "MSB_UNSIGNED_INTEGER",
            [255],
            {"MISSING_CONSTANT": -1, "VALID_MAXIMUM": 9},
            ["warning field.constant:sign"],
        ),
        (
            ">f",
            "IEEE_REAL",
            [1],
            {"MISSING_CONSTANT": "1E300", "VALID_MAXIMUM": "1E300"},
            ["warning field.constant"],
        ),
    ],
)
@pytest.mark.filterwarnings("error")
def test_pds3_binary(tmp_path, monkeypatch, code, data_type, values, keywords, expected):
    label = write_binary(tmp_path, code, values, data_type, **keywords)
    assert verdicts(label) == expected
    monkeypatch.setattr(scanner, "SMALL_TABLE_BYTES", 0)
    assert verdicts(label) == expected


def test_a_bit_column_has_its_own_range(tmp_path):
    keywords = {"NAME": "MODE", "BIT_DATA_TYPE": "MSB_UNSIGNED_INTEGER", "VALID_MAXIMUM": 5}
    bits = pds3.block("BIT_COLUMN", START_BIT=2, BITS=3, **keywords)
    label = write_binary(tmp_path, "<H", [0xDFFF, 0x6000], "LSB_BIT_STRING", bits)
    [finding] = content_findings(label)
    assert (finding.at.field, finding.at.record, finding.found) == ("MODE", 2, "6")


def test_a_cell_of_a_nested_group_is_placed(tmp_path):
    inner = pds4.group(2, 2, 2, pds4.field("v", 1, 1))
    table = pds4.character_table(2, 8, pds4.group(2, 1, 6, inner))
    [finding] = content_findings(
        pds4.write_product(tmp_path / "a.tab", b"-12-34\r\n-56-7x\r\n", table)
    )
    assert (finding.at.record, finding.at.offset, finding.count) == (2, 13, 1)


@pytest.mark.parametrize("delimited", [False, True])
@pytest.mark.parametrize(
    ("data_type", "cells", "form", "fault"),
    [
        ("ASCII_Real", [b" 1.50", b"-2.25", b"     "], "%5.2f", None),
        ("ASCII_Real", [b" 1.50", b"1.505"], "%5.2f", "precision"),
        ("ASCII_Real", [b" 1.50", b"11.50"], "%4.2f", "width"),
        ("ASCII_Real", [b"1.5e3", b"150.0"], "%5.1e", "specifier"),
        ("ASCII_Integer", [b"17", b"18"], "%2o", "specifier"),
        ("ASCII_Integer", [b" 1", b"2 "], "%+2d", "right"),
        ("ASCII_String", [b"a ", b" b"], "%-2s", "left"),
    ],
)
def test_formats(tmp_path, delimited, data_type, cells, form, fault):
    for keyword, verdict in (
        ("field_format", "warning field.format"),
        ("validation_format", "error field.validation_format"),
    ):
        label = write_field(tmp_path, cells, data_type, delimited=delimited, **{keyword: form})
        assert verdicts(label) == ([f"{verdict}:{fault}"] if fault else [])


def test_only_a_validation_format_asks_for_every_decimal(tmp_path):
    assert verdicts(write_field(tmp_path, [b"1.5"], "ASCII_Real", field_format="%4.2f")) == []
    label = write_field(tmp_path, [b"1.5"], "ASCII_Real", validation_format="%4.2f")
    assert verdicts(label) == ["error field.validation_format:precision"]


@pytest.mark.parametrize(("cell", "expected"), [(b'"abc"', []), (b"abcd", ["error field.length"])])
def test_maximum_field_length(tmp_path, cell, expected):
    label = write_field(tmp_path, [cell], "ASCII_String", delimited=True, maximum_field_length=3)
    assert verdicts(label) == expected


@pytest.mark.parametrize(
    ("stated", "expected"),
    [
        ({"maximum": 6, "minimum": 1, "mean": "3.0", "median": 2}, []),
        ({"standard_deviation": "2.160"}, []),
        ({"standard_deviation": "2.646"}, []),
        ({"standard_deviation": "2.400"}, ["warning field.statistics:standard_deviation"]),
        ({"mean": "3.2"}, ["warning field.statistics:mean"]),
        ({"median": "5.0"}, ["warning field.statistics:median"]),
        ({"maximum": 7}, ["warning field.statistics:unreached"]),
        ({"minimum": 2, "mean": 9}, ["error field.statistics:minimum"]),
    ],
)
def test_pds4_statistics_leave_out_special_constants(tmp_path, stated, expected):
    children = (
        pds4.element("Special_Constants", missing_constant=-9),
        pds4.element("Field_Statistics", **stated),
    )
    label = write_field(tmp_path, [b" 1", b"-9", b" 2", b" 6"], "ASCII_Integer", *children)
    assert verdicts(label) == expected


def test_the_valid_range_is_a_warning_in_pds4(tmp_path):
    limit = pds4.element("Special_Constants", valid_maximum=5)
    label = write_field(tmp_path, [b"6"], "ASCII_Integer", limit)
    assert verdicts(label) == ["warning field.range:maximum"]


def test_a_small_sound_table_needs_no_numpy(tmp_path):
    label = write_column(tmp_path, [b"1", b"2"], "ASCII_INTEGER", VALID_MAXIMUM=2)
    script = "import pdscheck, sys; pdscheck.check([sys.argv[1]], jobs=1); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script, label], text=True).split()
    assert "pdscheck.data.skimming" in modules
    assert "numpy" not in modules
