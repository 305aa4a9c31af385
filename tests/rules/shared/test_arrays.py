import hashlib
import struct

import numpy as np
import pytest

from pdscheck.data import chunks
from tests.support import pds3, pds4
from tests.support.contents import content_findings, verdicts

PIXELS = struct.pack(">6h", 1, 2, -99, 3, 4, 300)


def write_image(folder, data=PIXELS, **keywords):
    image = pds3.image(2, 3, MISSING_CONSTANT=-99, **keywords)
    return pds3.write_detached(folder / "A.IMG", data, image, record_bytes=len(data) // 2)


@pytest.mark.parametrize(
    ("keywords", "expected"),
    [
        (
            {
                "MINIMUM": 1,
                "MAXIMUM": 300,
                "MEAN": "62.0",
                "MEDIAN": 3,
                "STANDARD_DEVIATION": 119.0,
            },
            [],
        ),
        ({"SCALING_FACTOR": 2, "OFFSET": 1, "MINIMUM": 3, "MAXIMUM": 601, "MEAN": "125.0"}, []),
        ({"MINIMUM": -99}, []),
        ({"MAXIMUM": 299}, ["error array.statistics:maximum"]),
        ({"MAXIMUM": 400}, ["warning array.statistics:unreached"]),
        ({"MEAN": "62.5"}, ["warning array.statistics:mean"]),
        ({"STANDARD_DEVIATION": 125.0}, ["warning array.statistics:standard_deviation"]),
        ({"VALID_MINIMUM": 2}, ["error array.range:minimum"]),
        ({"INVALID_CONSTANT": 1.5}, ["warning array.constant"]),
        ({"CHECKSUM": 211}, []),
        ({"CHECKSUM": sum(PIXELS)}, []),
        ({"CHECKSUM": 212}, ["error array.checksum:sum"]),
        ({"CHECKSUM": "2.1E2"}, []),
        ({"CHECKSUM": "9.1E2"}, ["warning array.checksum:sum"]),
    ],
)
def test_pds3_image(tmp_path, keywords, expected):
    assert verdicts(write_image(tmp_path, **keywords)) == expected


def test_line_prefixes_are_not_pixels(tmp_path):
    data = b"\x7f\x7f" + PIXELS[:6] + b"\x7f\x7f" + PIXELS[6:]
    [finding] = content_findings(write_image(tmp_path, data, LINE_PREFIX_BYTES=2, MAXIMUM=4))
    assert (finding.found, finding.count, finding.at.offset) == ("300", 1, 14)


def test_statistics_of_a_cut_image_are_not_compared(tmp_path):
    assert verdicts(write_image(tmp_path, PIXELS[:8], MEAN="62.0", CHECKSUM=211)) == []


@pytest.mark.parametrize(("suffix", "expected"), [(7, []), (-7, ["error array.range:minimum"])])
def test_a_suffix_plane_has_its_own_range(tmp_path, suffix, expected):
    qube = pds3.block(
        "QUBE",
        AXES=3,
        AXIS_NAME="(SAMPLE,LINE,BAND)",
        CORE_ITEMS="(2,2,1)",
        CORE_ITEM_BYTES=2,
        CORE_ITEM_TYPE="MSB_INTEGER",
        CORE_VALID_MINIMUM=100,
        SUFFIX_ITEMS="(1,0,0)",
        SUFFIX_BYTES=4,
        SAMPLE_SUFFIX_NAME="DARK",
        SAMPLE_SUFFIX_ITEM_BYTES=4,
        SAMPLE_SUFFIX_ITEM_TYPE="MSB_INTEGER",
        SAMPLE_SUFFIX_VALID_MINIMUM=0,
    )
    data = struct.pack(">2hi2hi", 100, 101, 5, 102, 103, suffix)
    assert verdicts(pds3.write_detached(tmp_path / "A.QUB", data, qube, record_bytes=8)) == expected


VALUES = np.array([0.1, np.nan, 2.5, -3.4028227e38, 1.0, 0.4], "<f4")


@pytest.mark.parametrize(
    ("stated", "expected"),
    [
        ({"maximum": 2.5, "minimum": 0.1, "mean": "1.000"}, []),
        ({"maximum": 2.4}, ["error array.statistics:maximum"]),
        ({"maximum_scaled_value": "25.0", "minimum_scaled_value": "1.0"}, []),
        ({"maximum_scaled_value": "24.9"}, ["error array.statistics:scaled_maximum"]),
        ({"md5_checksum": hashlib.md5(VALUES.tobytes()).hexdigest().upper()}, []),
        ({"md5_checksum": "0" * 32}, ["error array.checksum:md5"]),
    ],
)
def test_pds4_array(tmp_path, stated, expected):
    children = (
        pds4.element("Special_Constants", missing_constant="0xFF7FFFFB"),
        pds4.element("Object_Statistics", **stated),
    )
    array = pds4.array((1, 2, 3), "IEEE754LSBSingle", *children, offset=3, scaling_factor=10)
    label = pds4.write_product(tmp_path / "a.img", b"abc" + VALUES.tobytes(), array)
    assert verdicts(label) == expected


def test_a_small_spread_about_a_large_mean_survives_chunking(tmp_path, monkeypatch):
    monkeypatch.setattr(chunks, "CHUNK_BYTES", 64)
    values = 1e12 + np.arange(100.0)
    for deviation, count in ((f"{values.std():.4f}", 0), ("29.5000", 1)):
        stated = pds4.element("Object_Statistics", standard_deviation=deviation)
        array = pds4.array((100,), "IEEE754MSBDouble", stated)
        label = pds4.write_product(tmp_path / "a.img", values.astype(">f8").tobytes(), array)
        assert len(verdicts(label)) == count
