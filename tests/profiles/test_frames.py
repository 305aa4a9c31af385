"""`[[frames]]` in a profile of a user's own."""

import binascii
import re
import struct
import zlib
from functools import reduce
from operator import xor

import pytest

from pdscheck import profiles
from pdscheck.model import UsageError
from tests.support import pds4
from tests.support.profiles import write_profile
from tests.support.running import findings
from tests.support.shared import REPOSITORY

SYNC = bytes.fromhex("1ACFFC1D")
SUM = '{ type = "sum", bits = 8 }'


def entry(checksum=SUM, record='marker = "1ACFFC1D"\nbytes = 16', keys=""):
    checksum = checksum and f"checksum = {checksum}"
    return f'[[frames]]\nid = "R-1"\n{checksum}\n{keys}\n[[frames.records]]\n{record}\n'


def with_keys(keys):
    return entry(record=f'marker = "1ACFFC1D"\nbytes = 16\n{keys}')


def summed(body):
    return body + bytes([sum(body) % 256])


def packets(*payloads):
    return b"".join(summed(SYNC + each.ljust(11, b"\1")) for each in payloads)


def brief(label, profile):
    found = findings(label, profile=profile, select=["icd"])
    return [(f.code.removeprefix("icd.record_"), f.at.record, f.at.offset) for f in found]


@pytest.fixture
def check(tmp_path):
    def check(data, body, *objects):
        objects = objects or [pds4.array([len(data)], "UnsignedByte")]
        label = pds4.write_product(tmp_path / "a.dat", data, *objects)
        return brief(label, write_profile(tmp_path, body))

    return check


@pytest.mark.parametrize(
    ("checksum", "seal"),
    [
        (SUM, summed),
        ('{ type = "xor", bits = 8 }', lambda body: body + bytes([reduce(xor, body)])),
        (
            '{ type = "sum", bits = 16, word = 2, byte_order = "little" }',
            lambda body: body + struct.pack("<H", sum(struct.unpack("<6H", body)) % 2**16),
        ),
        (
            '{ type = "crc", bits = 16, polynomial = 0x1021 }',
            lambda body: body + binascii.crc_hqx(body, 0).to_bytes(2),
        ),
        (
            '{ type = "crc", bits = 32, polynomial = 0x04C11DB7, reflected = true, '
            "initial = 0xFFFFFFFF, final_xor = 0xFFFFFFFF }",
            lambda body: body + zlib.crc32(body).to_bytes(4),
        ),
    ],
)
def test_each_type_of_checksum(check, checksum, seal):
    records = [seal(SYNC + bytes(range(n, n + 8))) for n in range(4)]
    size = len(records[0])
    body = entry(checksum, f'marker = "1ACFFC1D"\nbytes = {size}')
    assert check(b"".join(records), body) == []

    records[2] = records[2][:6] + b"\xee" + records[2][7:]
    assert check(b"".join(records), body) == [("checksum", 3, 2 * size)]


def test_a_checksum_may_stand_anywhere_and_cover_part(check):
    body = with_keys('checksum_at = 5\nchecksum_over = "bytes 6-8"')
    assert check(SYNC + b"\6\1\2\3" + b"free....", body) == []
    assert check(SYNC + b"\6\1\2\4" + b"free....", body) == [("checksum", 1, 0)]


def test_markers_alone(check):
    record, body = SYNC + bytes(12), entry(checksum="")
    assert check(record * 3, body) == []
    assert check(record + record[:9] + record * 2, body) == [("length", 2, 16)]
    assert check(record + bytes(16) + record, body) == [("marker", 2, 16)]


def test_checksums_alone(check):
    data, body = summed(b"abc") * 3, entry(record="bytes = 4")
    assert check(data, body) == []
    assert check(data + b"abcd" + data + b"ab", body) == [("checksum", 4, 12), ("length", 8, 28)]


def test_a_variant_is_an_error_unless_the_entry_says_otherwise(tmp_path):
    data = b"".join(
        each + bytes([-sum(each) % 256]) for each in (SYNC + b"a" * 11, SYNC + b"b" * 11)
    )
    label = pds4.write_product(tmp_path / "a.dat", data, pds4.array([32], "UnsignedByte"))
    for name, keys in (("error", ""), ("warning", 'variants = "warning"')):
        profile = write_profile(tmp_path, entry(keys=keys), name=f"{name}.toml")
        [finding] = findings(label, profile=profile, select=["icd"])
        assert (finding.severity, finding.variant) == (name, "variant")


def test_fields_repeat_and_have_exceptions(check):
    body = with_keys(
        'fields = [{ at = "byte 6", repeat = 2, every = 2, values = "1..3", '
        'except_where."byte 5" = 9 }]'
    )
    assert check(packets(b"\1\3\x09\7"), body) == []
    assert check(packets(b"", b"\x09\3\1\7"), body) == [("field", 2, 23)]


@pytest.mark.parametrize(
    ("must", "sound", "faulty"),
    [
        ("rise by one", [14, 15, 0], [1, 2, 4]),
        ("rise", [1, 5], [1, 5, 5]),
        ("not fall", [5, 5], [5, 5, 4]),
    ],
)
def test_counters_in_channels(check, must, sound, faulty):
    body = with_keys(
        f'counters = [{{ at = "byte 6 mask 0x0F", within = "byte 5", must = "{must}" }}]'
    )

    def stream(values):
        return packets(*(bytes([channel, 0xF0 | each]) for each in values for channel in (7, 2)))

    assert check(stream(sound), body) == []
    assert check(stream(faulty), body) == [("counter", 5, 69)]


def test_a_damaged_record_excuses_a_gap_of_one_only(check):
    body = with_keys('counters = [{ at = "byte 5" }]')
    damaged = SYNC + bytes(12)
    assert check(packets(b"\1") + damaged + packets(b"\3"), body) == [("checksum", 2, 16)]
    assert check(packets(b"\1") + damaged + packets(b"\4"), body)[1:] == [("counter", 3, 36)]


def test_only_the_chosen_object_is_framed(check):
    objects = pds4.header(5), pds4.array([32], "UnsignedByte", offset=5, name="packets")
    body = entry(keys='object = "packets"')
    assert check(b"head:" + packets(b"", b"") + b"end", body, *objects) == []
    assert check(b"head:" + packets(b"") + SYNC + bytes(12), body, *objects) == [
        ("checksum", 2, 21)
    ]


def test_if_marked_leaves_other_files_alone(check):
    body = entry(keys="if_marked = true")
    assert check(bytes(64), entry()) == [("marker", 1, 0)]
    assert check(bytes(64), body) == []
    assert check(bytes(5) + packets(b"", b""), body) == [("length", 1, 0)]


def test_an_attached_pds3_label_is_no_record(tmp_path):
    text = b"PDS_VERSION_ID = PDS3\r\n^HEADER = 201 <BYTES>\r\n"
    text += b"OBJECT = HEADER\r\nBYTES = 32\r\nEND_OBJECT\r\nEND\r\n"
    path = pds4.write(tmp_path / "A.DAT", text.ljust(200) + packets(b"") + SYNC + bytes(12))
    assert brief(path, write_profile(tmp_path, entry())) == [("checksum", 2, 216)]


def test_a_replaced_requirement_is_no_longer_checked(tmp_path):
    write_profile(tmp_path, entry(keys='ids.checksum = "R-2"'))
    head = 'extends = "rex.toml"\nreplaces = ["R-2"]'
    child = write_profile(tmp_path, "", head=head, name="child.toml", requirements="")
    label = pds4.write_product(tmp_path / "a.dat", SYNC + bytes(12) + packets(b"") + b"x")
    assert brief(label, child) == [("length", 3, 32)]


@pytest.mark.parametrize(
    ("body", "problem"),
    [
        ('[[frames]]\nid = "R-1"', "records: missing"),
        (entry(record='marker = "1ACFF"\nbytes = 16'), "marker: expected bytes in hexadecimal"),
        (entry(record='marker = "1ACF"\nbytes = 0'), "bytes: expected 1 to"),
        (entry(record="bytes = 8", keys="if_marked = true"), "marker: missing"),
        (entry('{ type = "crc", bits = 12, polynomial = 1 }'), "bits: expected a multiple of 8"),
        (entry('{ type = "crc", bits = 16, polynomial = 0x11021 }'), "does not fit 16 bits"),
        (entry('{ type = "crc", bits = 16, polynomial = 0x8408 }'), "such as 0x1021"),
        (entry('{ type = "sum", bits = 8, initial = -1 }'), "does not fit 8 bits"),
        (entry('{ type = "xor", bits = 16 }', "bytes = 9"), "no whole words"),
        (entry('"{setting.crc}"'), "unknown setting"),
        (entry('"CRC-16"'), "expected a table"),
        (with_keys("checksum_at = 17"), "outside the record"),
        (with_keys('checksum_over = "bytes 1-16"'), "cannot cover its own bytes"),
        (with_keys('fields = [{ at = "bytes 16-17", values = 0 }]'), "lies outside"),
        (with_keys('fields = [{ at = "GAIN", values = 0 }]'), "expected a position"),
        (with_keys('fields = [{ at = "byte 5" }]'), "values: missing"),
        (with_keys('counters = [{ at = "bytes 5-8 as u2" }]'), "one unsigned number"),
    ],
)
def test_mistakes_name_their_key(tmp_path, body, problem):
    with pytest.raises(UsageError, match=f"rex.toml: frames.*{problem}"):
        profiles.load(write_profile(tmp_path, body))


def test_the_example_of_the_manual_works(tmp_path):
    page = (REPOSITORY / "docs" / "telemetry.md").read_text()
    profile = pds4.write(tmp_path / "rex.toml", re.search("```toml\n(.*?)```", page, re.S)[1])

    def sealed(head, size):
        body = head.ljust(size - 2, b"\0")
        return body + binascii.crc_hqx(body, 0xFFFF).to_bytes(2)

    science = [sealed(SYNC + struct.pack(">BH", 3, count), 64) for count in (1, 2, 4)]
    data = sealed(bytes.fromhex("1ACFFC1E"), 32).join(science)
    label = pds4.write_product(tmp_path / "a.dat", data, pds4.array([len(data)], "UnsignedByte"))
    assert brief(label, profile) == [("counter", 5, 2 * 96 + 5)]
