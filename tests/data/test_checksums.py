import zlib

import numpy as np
import pytest

from pdscheck.data.checksums import Checksum

ONES = 0xFFFFFFFF
DIGITS = b"123456789"


@pytest.mark.parametrize(
    ("checksum", "data", "value"),
    [
        (Checksum("crc", 16, 0x1021, 0xFFFF), DIGITS, 0x29B1),
        (Checksum("crc", 16, 0x8005, reflected=True), DIGITS, 0xBB3D),
        (Checksum("crc", 8, 0x07), DIGITS, 0xF4),
        (Checksum("crc", 32, 0x04C11DB7, ONES, True, ONES), DIGITS, zlib.crc32(DIGITS)),
        (Checksum("xor", 8), b"\x0f\xf1\x02", 0xFC),
        (Checksum("xor", 16, word=2), b"\x12\x34\x00\xff", 0x12CB),
        (Checksum("xor", 16, word=2, byte_order="little"), b"\x12\x34\x00\xff", 0xCB12),
        (Checksum("sum", 8), b"\xff\x03", 0x02),
        (Checksum("sum", 16), b"\xff\x03", 0x102),
        (Checksum("sum", 8, initial=0xFF, final_xor=0xFF), b"\x01\x02", 256 - 3),
        (Checksum("sum", 64, word=8), b"\xff" * 16, 2**64 - 2),
    ],
)
def test_known_values(checksum, data, value):
    assert checksum.of(data) == value
    records = np.frombuffer((b"\x55" + data + b"\x55") * 3, np.uint8).reshape(3, -1)
    assert checksum.of_rows(records[:, 1:-1]).tolist() == [value] * 3


@pytest.mark.parametrize(("order", "value"), [("big", 0x010203), ("little", 0x030201)])
def test_stored_values(order, value):
    rows = np.array([[1, 2, 3]], np.uint8)
    assert Checksum("sum", 24, byte_order=order).stored_in(rows).tolist() == [value]


def test_variants_keep_the_polynomial_and_strangers_are_all_others():
    given = Checksum("crc", 16, 0x1021, 0xFFFF)
    assert {(each.polynomial, each.byte_order) for each in given.variants()} == {(0x1021, "big")}
    assert len(given.variants()) == 3 * 2 * 2 - 1
    assert Checksum("crc", 16, 0x8005, reflected=True) in given.strangers()
    assert {given, *given.variants()}.isdisjoint(given.strangers())


def test_a_checksum_is_described_by_name_and_parameters():
    assert str(Checksum("crc", 16, 0x1021)) == (
        "CRC-16/XMODEM (polynomial 0x1021, initial value 0x0000, not reflected, final XOR 0x0000)"
    )
    assert str(Checksum("crc", 16, 0x1021, 5)).startswith("CRC-16 (")
