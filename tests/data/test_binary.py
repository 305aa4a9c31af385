import math
import struct

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pdscheck.data.binary import bit_values, decode
from pdscheck.model import BitField, DataType, Kind, PdscheckError


def value(raw, kind, little_endian=False):
    cells = np.frombuffer(raw, np.uint8).reshape(1, -1)
    return decode(cells, DataType("", kind, len(raw), little_endian))[0].item()


@pytest.mark.parametrize("size", range(1, 9))
@pytest.mark.parametrize("order", ["big", "little"])
def test_integers_at_their_extremes(size, order):
    half = 2 ** (8 * size - 1)
    for number in (-half, -2, 0, 1, half - 1):
        assert (
            value(number.to_bytes(size, order, signed=True), Kind.SIGNED, order == "little")
            == number
        )
    for number in (1, half, 2 * half - 1):
        assert value(number.to_bytes(size, order), Kind.UNSIGNED, order == "little") == number


@pytest.mark.parametrize(
    ("kind", "digits", "expected"),
    [
        (Kind.IEEE, "c0200000", -2.5),
        (Kind.IEEE, "7ff0000000000000", math.inf),
        (Kind.IEEE, "400eac44000000000000", 44100.0),
        (Kind.IEEE_COMPLEX, "3f8000007f800000", complex(1, math.inf)),
        (Kind.VAX, "80400000", 1.0),
        (Kind.VAX, "20c10000", -2.5),
        (Kind.VAX, "80400100", 1 + 2**-23),
        (Kind.VAX, "ff7fffff", (1 - 2**-24) * 2**127),
        (Kind.VAX, "80000000", 2.0**-128),
        (Kind.VAX, "7f001234", 0.0),
        (Kind.VAX, "8040000000000800", 1 + 2**-52),
        (Kind.VAX_G, "1040000000000100", 1 + 2**-52),
        (Kind.VAX_G, "24c0000000000000", -2.5),
        (Kind.VAX, "02c00040" + "00" * 12, -2.5),
        (Kind.VAX, "0140000000000000" + "0010" + "00" * 6, 1 + 2**-52),
        (Kind.VAX_COMPLEX, "8040000020c10000", 1 - 2.5j),
        (Kind.VAX_G_COMPLEX, "104000000000000024c0000000000000", 1 - 2.5j),
        (Kind.IBM, "c276a000", -118.625),
        (Kind.IBM, "4110000000000001", 1 + 2**-52),
    ],
)
def test_reals(kind, digits, expected):
    assert value(bytes.fromhex(digits), kind) == expected


def test_little_endian_parts_are_each_turned_round():
    assert value(struct.pack("<2d", 1.5, -3), Kind.IEEE_COMPLEX, True) == 1.5 - 3j


def test_the_vax_reserved_operand_is_not_a_number():
    assert math.isnan(value(bytes.fromhex("00800000"), Kind.VAX))


@given(
    st.binary(min_size=20, max_size=20),
    st.integers(0, 31),
    st.integers(1, 64),
    st.booleans(),
    st.booleans(),
)
def test_bit_fields_agree_with_whole_numbers(raw, start, bits, signed, little):
    whole = int.from_bytes(raw, "little" if little else "big")
    expected = [whole >> 160 - first - bits & 2**bits - 1 for first in (start, start + bits)]
    if signed:
        expected = [each - (each >> bits - 1 << bits) for each in expected]
    field = BitField(name="b", start=start, bits=bits, signed=signed, repetitions=2, stride=bits)
    assert bit_values(np.frombuffer(raw, np.uint8)[None], little, field).tolist() == [expected]


def test_64_bits_over_nine_bytes():
    raw = np.frombuffer(bytes.fromhex("aFEDCBA9876543210b"), np.uint8)[None]
    assert bit_values(raw, False, BitField(name="b", start=4, bits=64))[0] == 0xFEDCBA9876543210
    with pytest.raises(PdscheckError):
        bit_values(raw, False, BitField(name="b", start=9, bits=64))
