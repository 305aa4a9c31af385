"""The hard cases of converting one product, each built from the standard's own numbers."""

import hashlib
import struct
from pathlib import Path

import numpy as np
import pytest

from pdscheck.generate import rewriting
from tests.support.generating import convert, independent, label, refusal, types, written
from tests.support.shared import RESOURCES

VAX_F = {1.0: b"\x80\x40\0\0", -2.5: b"\x20\xc1\0\0"}


def block(kind, *inner, **keywords):
    lines = [f"{keyword} = {value}" for keyword, value in keywords.items()]
    return "\n".join([f"OBJECT = {kind}", *lines, *inner, f"END_OBJECT = {kind}"])


def column(name, data_type, start, size, *inner, **more):
    return block(
        "COLUMN", *inner, NAME=name, DATA_TYPE=data_type, START_BYTE=start, BYTES=size, **more
    )


def table(rows, row_bytes, *columns, form="BINARY", **more):
    return block("TABLE", *columns, INTERCHANGE_FORMAT=form, ROWS=rows, ROW_BYTES=row_bytes, **more)


def product(tmp_path, data, definition, *lines):
    name = definition.split()[2]
    text = ["PDS_VERSION_ID = PDS3", "RECORD_TYPE = UNDEFINED", f'^{name} = "P.DAT"', *lines]
    (tmp_path / "P.DAT").write_bytes(data)
    (tmp_path / "P.LBL").write_text("\n".join([*text, definition, "END\n"]), newline="\r\n")
    return tmp_path / "P.LBL"


@pytest.fixture(autouse=True)
def schemas_if_at_hand(isolated, monkeypatch):
    if RESOURCES.is_dir():
        monkeypatch.setenv("PDSCHECK_RESOURCES", str(RESOURCES))


def test_meaning_carries_over_and_the_rest_is_listed(tmp_path):
    described = column(
        "V", "MSB_INTEGER", 1, 2, UNIT='"K"', SCALING_FACTOR=0.5, OFFSET=10,
        MISSING_CONSTANT="16#FFFF#", DESCRIPTION='"Heat."', SAMPLING_FACTOR=2,
    )  # fmt: skip
    lines = ("START_TIME = 2005-365T23:59:60.090", "STOP_TIME = UNK", "ORBIT_NUMBER = 5")
    source = product(
        tmp_path,
        b"pp\0\4s" * 2,
        table(2, 2, described, ROW_PREFIX_BYTES=2, ROW_SUFFIX_BYTES=1),
        *lines,
    )
    result = convert(source, values={"product.start": "", "product.stop": ""})
    new = written(result)
    field = new.tables[0].members[0]
    assert Path(new.files[0].path).samefile(tmp_path / "P.DAT")
    assert independent(new)[0]["V"].tolist() == [12.0, 12.0]
    assert (field.meaning.unit, field.description) == ("K", "Heat.")
    assert field.meaning.special["missing_constant"].text == "-1"
    assert new.label.root.value("//start_date_time") == "2005-12-31T23:59:60.090Z"
    assert result.outcomes[0].dropped == ("ORBIT_NUMBER", "TABLE/COLUMN/SAMPLING_FACTOR")
    back = written(convert(new.path, "pds3", {"product.start": "", "product.stop": ""}))
    assert back.label.root.value("START_TIME") == "2005-12-31T23:59:60.090"
    assert back.label.root.value("STOP_TIME") == "UNK"


def test_vax_and_ibm_reals_are_rewritten(tmp_path):
    rows = VAX_F[1.0] + b"\x41\x10\0\0ab" + VAX_F[-2.5] + b"\x7f\x10\0\0cd"
    columns = (
        column("F", "VAX_REAL", 1, 4),
        column("I", "IBM_REAL", 5, 4),
        column("C", "CHARACTER", 9, 2),
    )
    new = written(convert(product(tmp_path, rows, table(2, 10, *columns))))
    assert types(new.tables[0]) == {
        "F": "IEEE754MSBSingle",
        "I": "IEEE754MSBDouble",
        "C": "ASCII_String",
    }
    assert independent(new)[0].data.tolist() == [(1.0, 1.0, "ab"), (-2.5, 16.0**62, "cd")]
    assert (tmp_path / "P.DAT").read_bytes() == rows


def test_a_rewrite_that_changes_a_value_is_caught(tmp_path, monkeypatch):
    source = product(tmp_path, VAX_F[1.0], table(1, 4, column("F", "VAX_REAL", 1, 4)))
    monkeypatch.setattr(rewriting, "rows_as", lambda *tables: [struct.pack(">f", 4.0)])
    assert "does not keep its values" in refusal(convert(source))


@pytest.mark.parametrize(
    ("name", "data"), [("MSB_BIT_STRING", b"\x12\x34"), ("LSB_BIT_STRING", b"\x34\x12")]
)
def test_bits_are_counted_in_file_order(tmp_path, name, data):
    bits = block("BIT_COLUMN", NAME="B", BIT_DATA_TYPE="MSB_UNSIGNED_INTEGER", START_BIT=5, BITS=8)
    new = written(convert(product(tmp_path, data, table(1, 2, column("W", name, 1, 2, bits)))))
    assert Path(new.files[0].path).read_bytes() == b"\x12\x34"
    assert [new.label.root.value(f"//{end}_bit_location") for end in ("start", "stop")] == [
        "5",
        "12",
    ]


def test_items_and_containers_become_groups(tmp_path):
    items = column("S", "CHARACTER", 2, 6, ITEMS=2, ITEM_BYTES=1, ITEM_OFFSET=5)
    inner = column("N", "ASCII_INTEGER", 2, 1)
    container = block("CONTAINER", inner, NAME="C", START_BYTE=9, BYTES=2, REPETITIONS=2)
    source = product(tmp_path, b'"a",,"b",1,2\r\n', table(1, 14, items, container, form="ASCII"))
    [read] = independent(written(convert(source)))
    assert [field.ravel().tolist() for field in read.fields] == [["a"], ["b"], [1, 2]]


def test_text_columns_get_the_type_that_their_cells_have(tmp_path):
    rows = b"2007-056T01:02:03Z 1.5D1 UNK\r\n2007-057T01:02:03Z 2.0d0  12\r\n"
    columns = (
        column("T", "TIME", 1, 18),
        column("R", "ASCII_REAL", 20, 5),
        column("N", "ASCII_INTEGER", 26, 3),
    )
    new = written(convert(product(tmp_path, rows, table(2, 30, *columns, form="ASCII"))))
    assert list(types(new.tables[0]).values()) == [
        "ASCII_Date_Time_DOY_UTC",
        "ASCII_Real",
        "ASCII_String",
    ]
    assert Path(new.files[0].path).read_bytes() == rows.replace(b"D1", b"E1").replace(b"d0", b"e0")
    assert new.tables[0].members[2].meaning.special["unknown_constant"].text == "UNK"


def test_line_prefixes_and_suffixes_become_arrays_of_their_own(tmp_path):
    image = block(
        "IMAGE", LINES=2, LINE_SAMPLES=2, SAMPLE_TYPE="LSB_INTEGER", SAMPLE_BITS=16,
        LINE_PREFIX_BYTES=1, LINE_SUFFIX_BYTES=2,
    )  # fmt: skip
    data = struct.pack("<B2h2B", 9, 1, -2, 7, 7) + struct.pack("<B2h2B", 8, 3, 4, 6, 6)
    arrays = independent(written(convert(product(tmp_path, data, image))))
    assert [each.data.tolist() for each in arrays] == [
        [[1, -2], [3, 4]],
        [[9], [8]],
        [[7, 7], [6, 6]],
    ]


def test_suffix_planes_become_arrays_of_their_own(tmp_path):
    qube = block(
        "QUBE", AXES=3, AXIS_NAME="(SAMPLE, LINE, BAND)", CORE_ITEMS="(2, 1, 2)", CORE_ITEM_BYTES=2,
        CORE_ITEM_TYPE="MSB_INTEGER", SUFFIX_ITEMS="(1, 0, 0)", SUFFIX_BYTES=4,
        SAMPLE_SUFFIX_NAME="DARK", SAMPLE_SUFFIX_ITEM_TYPE="IEEE_REAL", SAMPLE_SUFFIX_ITEM_BYTES=4,
    )  # fmt: skip
    data = struct.pack(">2hf2hf", 1, 2, 0.5, 3, 4, 1.5)
    core, dark = independent(written(convert(product(tmp_path, data, qube))))
    assert (core.data.tolist(), dark.data.tolist()) == ([[[1, 2]], [[3, 4]]], [[0.5], [1.5]])


def test_band_order_is_the_order_of_the_axes_and_patterns_stay_patterns(tmp_path):
    image = block(
        "IMAGE", LINES=2, LINE_SAMPLES=4, BANDS=3, BAND_STORAGE_TYPE="LINE_INTERLEAVED",
        SAMPLE_TYPE="PC_REAL", SAMPLE_BITS=32, MISSING_CONSTANT="16#FF7FFFFB#",
    )  # fmt: skip
    new = written(convert(product(tmp_path, bytes(96), image)))
    assert [axis[:2] for axis in new.objects[0].axes] == [("Line", 2), ("Band", 3), ("Sample", 4)]
    back = written(convert(new.path, "pds3")).label.root
    assert back.value("IMAGE/BAND_STORAGE_TYPE") == "LINE_INTERLEAVED"
    assert back.value("IMAGE/MISSING_CONSTANT") == "16#FF7FFFFB#"


def test_an_attached_label_becomes_a_header(tmp_path):
    np.save(tmp_path / "a.npy", np.eye(2, dtype="u1"))
    attached = written(label(tmp_path / "a.npy", "pds3", attach=True))
    header, image = written(convert(attached.path)).objects
    assert (header.standard, header.size) == ("PDS3", image.offset)


def test_unsigned_fits_integers_are_distrusted(tmp_path):
    from astropy.io import fits

    fits.writeto(tmp_path / "source.fit", np.array([[1, 65_535]], "u2"))
    image = block(
        "IMAGE", LINES=1, LINE_SAMPLES=2, SAMPLE_TYPE="MSB_UNSIGNED_INTEGER", SAMPLE_BITS=16
    )
    source = product(tmp_path, (tmp_path / "source.fit").read_bytes(), image)
    source.write_bytes(source.read_bytes().replace(b'"P.DAT"', b'("P.DAT", 2881 <BYTES>)'))
    assert independent(written(convert(source)))[0].data.tolist() == [[1, 65_535]]


@pytest.mark.parametrize(
    ("data", "definition", "line", "cause"),
    [
        (b"1", table(2, 1, column("A", "MSB_INTEGER", 1, 1)), "", "has only 1"),
        (b"1", table(10**18, 1, column("A", "MSB_INTEGER", 1, 1)), "", "has only 1"),
        (b"1", table(1, 1, column("A", "NONESUCH", 1, 1)), "", "unknown type"),
        (b"1", table(1, 1, column("A", "MSB_INTEGER", 1, 2)), "", "ends past"),
        (b"1", table(1, 1, '^STRUCTURE = "X.FMT"'), "", "X.FMT"),
        (b"x\r\n", table(1, 3, column("A", "ASCII_REAL", 1, 1), form="ASCII"), "", "no number"),
        (
            b"123",
            table(1, 3, column("A", "MSB_INTEGER", 1, 2), column("B", "MSB_INTEGER", 2, 2)),
            "",
            "overlap",
        ),
        (
            b"ab\r\n" * 2,
            table(2, 3, column("A", "CHARACTER", 1, 1), form="ASCII"),
            "",
            "the lines of",
        ),
        (b"1", block("IMAGE", ENCODING_TYPE="HUFFMAN_FIRST_DIFFERENCE"), "", "encoded as"),
        (
            b"1",
            table(1, 1, column("A", "MSB_INTEGER", 1, 1)),
            f'MD5_CHECKSUM = "{hashlib.md5(b"2").hexdigest()}"',
            "MD5",
        ),
        (
            VAX_F[1.0],
            table(1, 4, column("A", "VAX_REAL", 1, 4)),
            f'MD5_CHECKSUM = "{hashlib.md5(VAX_F[-2.5]).hexdigest()}"',
            "MD5",
        ),
        (
            b"Words.\r\n",
            block("DOCUMENT", PUBLICATION_DATE="2001-01-01", DOCUMENT_FORMAT="TEXT"),
            f'MD5_CHECKSUM = "{hashlib.md5(b"Other words.").hexdigest()}"',
            "MD5",
        ),
        (
            b"1",
            table(1, 1, column("A", "MSB_INTEGER", 1, 1, SCALING_FACTOR="0,5")),
            "",
            "P.LBL, line 14: ',5' follows",
        ),
    ],
)
def test_a_source_that_cannot_be_trusted_is_refused(tmp_path, data, definition, line, cause):
    assert cause in refusal(convert(product(tmp_path, data, definition, line)))
    assert not (tmp_path / "pds4").exists()


def test_faults_that_leave_the_values_as_they_are_draw_warnings(tmp_path):
    definition = table(1, 2, column("A", "MSB_INTEGER", 1, 1), COLUMNS=2)
    result = convert(product(tmp_path, b"12", definition, "ORBIT_NUMBER = 1 200"))
    assert result.outcomes[0].warnings == (
        "the source is faulty: P.LBL, line 4: '200' follows the end of the statement",
        "TABLE declares 2 columns, but describes 1",
    )


def test_nested_delimited_groups_are_spelt_out_and_lf_is_mended(tmp_path):
    (tmp_path / "t.csv").write_bytes(b"1,2,3,4\n")
    path = Path(written(label(tmp_path / "t.csv")).path)
    text = path.read_text()
    fields = "".join(
        f"<Field_Delimited><name>{name}</name><data_type>ASCII_Integer</data_type></Field_Delimited>"
        for name in "xy"
    )
    record = (
        "<Record_Delimited><fields>0</fields><groups>1</groups><Group_Field_Delimited><repetitions>2"
        f"</repetitions><fields>2</fields><groups>0</groups>{fields}</Group_Field_Delimited>"
    )
    path.write_text(text[: text.index("<Record_D")] + record + text[text.index("</Record_D") :])
    result = convert(path, "pds3")
    back = written(result)
    assert list(types(back.tables[0])) == ["x_1", "y_1", "x_2", "y_2"]
    assert Path(back.files[0].path).read_bytes() == b"1,2,3,4\r\n"
    assert "logical_identifier" in result.outcomes[0].dropped
    assert list(convert(path, "pds3", meta=None).missing) == ["pds3.DATA_SET_ID"]
