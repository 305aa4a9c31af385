import io

import pytest
from PIL import Image

from tests.support import pds4
from tests.support.running import findings

PIXELS = bytes(range(101, 125))


def tiff(**options):
    saved = io.BytesIO()
    Image.frombytes("L", (6, 4), PIXELS).save(saved, "TIFF", **options)
    return saved.getvalue()


def variants(folder, data, shape, offset):
    array = pds4.array(shape, "UnsignedByte", offset=offset)
    label = pds4.write_product(folder / "a.tif", data, array)
    return [each.variant for each in findings(label, select=["object.tiff"])]


@pytest.mark.parametrize("strips", [{}, {"tiffinfo": {278: 1}}])
@pytest.mark.parametrize(
    ("shape", "shift", "expected"),
    [((4, 6), 0, []), ((4, 6), -1, ["offset"]), ((3, 6), 0, ["size"])],
)
def test_an_array_lies_on_the_pixels(tmp_path, strips, shape, shift, expected):
    data = tiff(**strips)
    assert variants(tmp_path, data, shape, data.index(PIXELS) + shift) == expected


def test_compressed_pixels_are_no_array(tmp_path):
    assert variants(tmp_path, tiff(compression="packbits"), (4, 6), 8) == ["compressed"]


@pytest.mark.parametrize("kept", [0, 6, 9, 30])
def test_a_broken_directory_is_not_compared(tmp_path, kept):
    assert variants(tmp_path, tiff()[:kept] + b"\xff" * 24, (4, 6), 0) == []
