"""FITS, NumPy, raw binary, documents and images."""

import struct

import numpy as np
import pytest
from astropy.io import fits
from PIL import Image

from tests.support.generating import independent, label, refusal, types, written


def test_every_fits_unit_reads_as_astropy_reads_it(tmp_path):
    image = np.array([[0, 40_000, 65_535], [1, 2, 3]], "u2")
    columns = [
        fits.Column("n", "J", array=[1, -9], null=-9, unit="s"),
        fits.Column("v", "3E", array=[[1, 2, 3], [4, 5, 6.5]]),
        fits.Column("s", "4A", array=["ab", "cdef"]),
        fits.Column("ok", "L", array=[True, False]),
    ]
    text = [fits.Column("x", "D12.4", array=[1.5e10, -2.0]), fits.Column("i", "I4", array=[7, 8])]
    units = [fits.PrimaryHDU(image), fits.ImageHDU(np.ones((2, 3, 4), "f4"), name="CUBE")]
    units += [fits.BinTableHDU.from_columns(columns), fits.TableHDU.from_columns(text)]
    fits.HDUList(units).writeto(tmp_path / "a.fits")

    product = written(label(tmp_path / "a.fits"))

    first, cube, binary, ascii_table = independent(product)
    assert first.data.tolist() == image.tolist()
    assert cube.data.shape == (2, 3, 4)
    assert binary["v"].tolist() == [[1, 2, 3], [4, 5, 6.5]]
    assert binary["ok"].tolist() == ["T", "F"]
    assert ascii_table["x"].tolist() == [1.5e10, -2.0]
    primary, meaning = product.objects[1], product.tables[0].column("n").field.meaning
    assert (primary.type.name, primary.meaning.offset.text) == ("SignedMSB2", "32768")
    assert (meaning.unit, meaning.special["missing_constant"].text) == ("s", "-9")
    assert product.label.root.value("//vertical_display_direction") == "Bottom to Top"
    assert len(written(label(tmp_path / "a.fits", "pds3")).objects) == 8


def test_the_fits_header_gives_times_and_the_display_can_be_overridden(tmp_path):
    header = fits.Header({"DATE-OBS": "2007-02-25", "TIME-OBS": "01:02:03.040", "EXPTIME": 2.5})
    fits.writeto(tmp_path / "a.fit", np.zeros((2, 2), "i2"), header)
    values = {
        "product.start": "",
        "product.display_vertical": "Top to Bottom",
        "pds3.EXPOSURE_DURATION": "{{ header.EXPTIME }} <s>",
    }
    root = written(label(tmp_path / "a.fit", "pds3", values)).label.root
    assert root.value("START_TIME") == "2007-02-25T01:02:03.040"
    assert (root.value("EXPOSURE_DURATION"), root.get("EXPOSURE_DURATION").unit) == ("2.5", "s")
    assert root.value("PRIMARY_IMAGE/LINE_DISPLAY_DIRECTION") == "DOWN"


@pytest.mark.parametrize(
    ("unit", "cause"),
    [
        (lambda: fits.CompImageHDU(np.zeros((4, 4), "i2")), "tile-compressed"),
        (
            lambda: fits.BinTableHDU.from_columns([fits.Column("v", "PJ()", array=[[1], [2, 3]])]),
            "variable-length",
        ),
        (fits.ImageHDU, "no table, array"),
    ],
)
def test_fits_that_no_label_can_describe_is_refused(tmp_path, unit, cause):
    fits.HDUList([fits.PrimaryHDU(), unit()]).writeto(tmp_path / "a.fits")
    assert cause in refusal(label(tmp_path / "a.fits"))


def test_array_statistics_leave_out_special_values(tmp_path):
    np.save(tmp_path / "a.npy", np.array([[1, 3], [-999, np.nan]], "<f4"))
    [array] = written(label(tmp_path / "a.npy", values={"objects.array.missing": -999})).objects
    assert {name: float(each.text) for name, each in array.meaning.statistics.items()} == {
        "minimum": 1,
        "maximum": 3,
        "mean": 2,
        "standard_deviation": 1,
    }


def test_fortran_order_reverses_the_axes(tmp_path):
    values = np.asfortranarray(np.arange(6, dtype="i2").reshape(2, 3))
    np.save(tmp_path / "a.npy", values)
    result = label(tmp_path / "a.npy")
    assert independent(written(result))[0].data.tolist() == values.T.tolist()
    assert "Fortran order" in result.outcomes[0].warnings[0]


@pytest.mark.parametrize("dtype", [object, "f2", "U3", "M8[s]"])
def test_numpy_types_that_pds_lacks_are_refused(tmp_path, dtype):
    np.save(tmp_path / "a.npy", np.zeros(2, dtype))
    assert "no PDS type" in refusal(label(tmp_path / "a.npy"))


def test_raw_rows_take_their_layout_from_the_metadata_or_a_format_file(tmp_path):
    source = tmp_path / "hk.dat"
    source.write_bytes(struct.pack(">I2h", 1, -2, 3) + struct.pack(">I2h", 4, 5, 6))
    assert "[layout]" in refusal(label(source))
    columns = [{"name": "T", "type": "UnsignedMSB4"}, {"name": "V", "type": ">i2", "items": 2}]
    [table] = independent(written(label(source, values={"layout.columns": columns})))
    assert table.data.tolist()[1][0] == 4
    assert table["V"].tolist() == [[-2, 3], [5, 6]]
    too_wide = {"layout.columns": columns, "layout.row_bytes": 9}
    assert "not whole rows of 9" in refusal(label(source, values=too_wide))

    (tmp_path / "HK.FMT").write_text(
        "OBJECT = COLUMN\nNAME = W\nDATA_TYPE = PC_REAL\nSTART_BYTE = 1\nBYTES = 4\nEND_OBJECT\n"
    )
    [table] = written(label(source, "pds3")).tables
    assert (table.rows, types(table)) == (4, {"W": "PC_REAL"})


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("0.5", "0,5", "hk.fmt, line 6: ',5' follows"),
        ("FACTOR =", "FACTOR", "hk.fmt, line 6: "),
        ("= COLUMN", "= COLUM", "hk.fmt, line 1: COLUM is no COLUMN"),
        ("PC_REAL", "PC_RAEL", "'PC_RAEL' (hk.fmt, line 1)"),
        ("FACTOR", "FACTR", "COLUMN/SCALING_FACTR"),
    ],
)
def test_a_slip_in_a_format_file_is_never_passed_over(tmp_path, old, new, said):
    text = "OBJECT = COLUMN\nNAME = W\nDATA_TYPE = PC_REAL\nSTART_BYTE = 1\nBYTES = 4\n"
    (tmp_path / "hk.fmt").write_text(f"{text}SCALING_FACTOR = 0.5\nEND_OBJECT\n".replace(old, new))
    (tmp_path / "hk.dat").write_bytes(bytes(4))
    [outcome] = label(tmp_path / "hk.dat").outcomes
    assert said in outcome.reason or (said,) == outcome.dropped


def test_a_raw_array_may_leave_one_length_open(tmp_path):
    (tmp_path / "a.raw").write_bytes(b"head" + struct.pack("<6H", *range(6)))
    layout = {"layout.type": "<u2", "layout.shape": [-1, 2], "layout.offset": 4}
    [array] = independent(written(label(tmp_path / "a.raw", values=layout)))
    assert array.data.tolist() == [[0, 1], [2, 3], [4, 5]]


def test_images_are_browse_products_and_prose_is_a_document(tmp_path, resources):
    Image.new("L", (2, 2)).save(tmp_path / "a.png")
    (tmp_path / "b.txt").write_text("How the instrument works, in brief.\nIt counts.\n")
    assert list(label(tmp_path / "b.txt").missing) == ["product.published"]
    for name, kind in (("a.png", "Product_Browse"), ("b.txt", "Product_Document")):
        values = {"product.published": "2020-01-02"}
        assert written(label(tmp_path / name, values=values)).kind == kind
        assert written(label(tmp_path / name, "pds3", values)).kind == "document"
