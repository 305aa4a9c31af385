"""ACS encoded telemetry, built from the numbers of the ICD's Tables 13 to 54.

`patched(block, at14=101)` overwrites bytes at an offset, which counts from 1 as in the ICD.
"""

import binascii
import random
import struct
from functools import reduce
from itertools import zip_longest
from operator import xor

from tests.support import pds4

NIR, MIR, TIRVIM = 0, 1, 2
SCIENTIFIC, SHORT, LONG = (bytes.fromhex(each) for each in ("7C6EA12D", "7C6EA130", "7C6EA12F"))
STEM = "acs_raw_sc_be_20200101T000000-20200101T060000-100-1"


def patched(data, **changes):
    data = bytearray(data)
    for key, value in changes.items():
        at, value = int(key[2:]) - 1, bytes([value]) if isinstance(value, int) else value
        data[at : at + len(value)] = value
    return bytes(data)


def noise(size, seed=0):
    return random.Random(seed).randbytes(size)


def ccitt(data):
    return binascii.crc_hqx(data, 0xFFFF)


def sealed(body, crc=ccitt):
    return body + crc(body).to_bytes(2)


def resealed(record, crc=ccitt, **changes):
    return sealed(patched(record, **changes)[:2046], crc)


def record(channel, frame, data):
    head = SCIENTIFIC + struct.pack(">BII", channel, frame % 2**32, 500_000) + bytes(3)
    return sealed(head + data + noise(2028 - len(data), frame) + b"\0\0")


def short_record():
    return sealed(SHORT + noise(2042))


def long_record(size=4080, **changes):
    body = patched(LONG + noise(62) + bytes(size - 2116), **changes)
    return sealed(body) + bytes(2046) + b"\x5a\xa5"


def command(channel, **changes):
    """Every field is at its upper limit, and every unused bit is set."""
    if channel == NIR:
        ranges = struct.pack(">HB", 1840, 12) * 3 + b"\x3f\xff\xff" * 6 + b"\xff\xff\xff"
        body = b"\xff" * 9 + struct.pack(">HHB", 4095, 4095, 15) + b"\xff" * 11 + ranges + b"\xff"
    else:
        body = b"\xff" * 19 + b"\xff\x19" * 10 + b"\xff" * 16 + b"\x0f"
    body = patched(b"\xaa" + body, **changes)
    assert len(body) == 57
    return body + bytes([reduce(xor, body)])


def system(channel):
    return b"\xea" + b"\xff" * 30 if channel == NIR else patched(b"\xea" + b"\xff" * 26, at14=100)


def frame1(channel, index=0x1001):
    block = patched(b"\xeb" + b"\xff" * 16, at5=index.to_bytes(2))
    if channel == NIR:
        return patched(block, at13=struct.pack(">BH", 12, 1840))
    return patched(block, at12=25)


def row(channel, index=0x1001, size=1280):
    line = 0xFFFF if channel == NIR else 511
    return struct.pack(">BHBHH", 0xEC, index, 0xFF, line, size) + noise(size, size)


def frame2(channel, index=0x1001):
    return b"\xed" + index.to_bytes(2) + (b"\xff" * 6 if channel == NIR else b"")


def frame(channel, index=0x1001, sizes=(1280, 700, 0, 1280)):
    rows = [row(channel, index, size) for size in sizes]
    return [frame1(channel, index), *rows, frame2(channel, index)]


def observation(channel):
    """Blocks 0 and 1 are Command and System; frames take 2 to 7, 9 to 14 and 15 to 20."""
    first, second, third = (frame(channel, index) for index in (0x0000, 0x1001, 0xA3FF))
    return [command(channel), system(channel), *first, system(channel), *second, *third]


def packets(blocks, first=0):
    """The Data fields that carry the blocks, each cut wherever it meets the end of a field."""
    stream, ends, fields = b"".join(blocks), [0], []
    for block in blocks:
        ends.append(ends[-1] + len(block))
    for number, at in enumerate(range(0, len(stream), 2024), first):
        tail = min(end for end in ends if end >= at) - at
        piece = (stream[at : at + 2024] + b"\0")[:2024]
        fields.append(struct.pack(">HH", number % 2**16, 4 + tail) + piece)
    return fields


def header(number=0x1_0007, points=2500):
    block = struct.pack(
        "<HHHIIIII", 0xAAAA, number % 2**16, 2000, number, 77, 999, 2**32 - 1, points
    )
    temperatures = struct.pack("<7H", *[4095] * 7)
    block += b"\xff" * 24 + struct.pack("<III", 0xFFFF_F5FF, 4095, 4095)
    block += temperatures + b"\0\0" + temperatures + b"\xff" * 4 + b"\0\0" + b"\xff" * 4 + b"\0\0"
    block += b"\xff" * 14 + struct.pack("<III", 999, 2**32 - 1, 999) + b"\xff" * 12
    assert len(block) == 142
    return block + bytes.fromhex("EFBEADDE")


def fragment(offset, points=1000, number=0x1_0007):
    label = b"\xbb\xbb" if points == 1000 else b"\xbb\xbc"
    return label + struct.pack("<HIH", number % 2**16, offset, 2 * points)


def dump(size=2000):
    return b"\xdd" * 4 + struct.pack("<IH", 0x4000_0000, size)


def interferogram(number=0x1_0007, points=2500):
    pieces = [fragment(at, min(1000, points - at), number) for at in range(0, points, 1000)]
    return [header(number, points), *pieces]


def interferograms():
    """Blocks 0 to 3 and 5 to 8 are interferograms, and 4 is a dump."""
    return [*interferogram(), dump(), *interferogram(0x1_0009, 3000)]


def records(channel, fields, first=10):
    return [record(channel, number, data) for number, data in enumerate(fields, first)]


def mixed(nir=None, mir=None, tirvim=None):
    """The records of all three channels by turns, NIR first, from lists of Data fields."""
    channels = (
        records(NIR, nir or packets(observation(NIR))),
        records(MIR, mir or packets(observation(MIR))),
        records(TIRVIM, tirvim or interferograms()),
    )
    return [each for turn in zip_longest(*channels) for each in turn if each]


def write_telemetry(folder, data, *objects, stem=STEM):
    """A product of these bytes or records, as one array of bytes unless objects are given."""
    data = data if isinstance(data, bytes) else b"".join(data)
    objects = objects or [pds4.array([len(data)], "UnsignedByte")]
    lid = f"urn:esa:psa:em16_tgo_acs:data_raw:{stem.lower()}"
    return pds4.write_product(folder / f"{stem}.dat", data, *objects, lid=lid)
