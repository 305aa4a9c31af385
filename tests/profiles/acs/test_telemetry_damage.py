"""How ACS telemetry is read through damage, other CRCs, any label and any size of chunk."""

import binascii
import struct

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from pdscheck.data import chunks
from tests.support import pds4
from tests.support import telemetry as tm
from tests.support.profiles import write_profile
from tests.support.running import findings
from tests.support.telemetry import MIR, NIR, TIRVIM, patched

SOUND = tm.mixed()
WHOLE = b"".join(SOUND)
CODES = ["icd", "acs.spectrometer_blocks", "acs.tirvim_blocks"]
TELEMETRY = {f"ACS-{number}" for number in range(17, 42)}
seeded = settings(
    derandomize=True,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)


@pytest.fixture
def check(tmp_path):
    def check(data, *objects, stem=tm.STEM, select=CODES, **more):
        found = findings(
            tm.write_telemetry(tmp_path, data, *objects, stem=stem), select=select, **more
        )
        assert [each for each in found if each.severity == "incomplete"] == []
        return [each for each in found if TELEMETRY & set(each.requirements)]

    return check


def places(found):
    return [(*each.requirements, each.at.record, each.at.offset) for each in found]


def flipped(data, bit):
    return patched(data, **{f"at{bit // 8 + 1}": data[bit // 8] ^ 1 << bit % 8})


def table(records):
    return pds4.binary_table(records, 2048, pds4.field("sync", 1, 4, "UnsignedMSB4"))


@seeded
@given(st.integers(0, len(SOUND) - 1), st.integers(0, 2048 * 8 - 1))
def test_any_flipped_bit_is_one_finding_at_its_record(check, index, bit):
    [finding] = check(flipped(WHOLE, index * 2048 * 8 + bit))
    assert (finding.at.record, finding.at.offset, finding.count) == (index + 1, index * 2048, 1)
    is_error_flag = bit == 2045 * 8 + 1
    assert finding.severity == ("warning" if is_error_flag else "error")


@pytest.mark.parametrize("index", [0, len(SOUND) - 1])
def test_every_flipped_bit_of_marker_and_status_is_one_finding(check, index):
    for bit in (*range(32), *range(2045 * 8, 2046 * 8)):
        found = check(flipped(WHOLE, index * 2048 * 8 + bit))
        assert places(found) == [("ACS-18" if bit < 32 else "ACS-21", index + 1, index * 2048)]


def test_a_file_of_one_record_is_recognised_with_a_flipped_marker(check):
    assert places(check(flipped(SOUND[0], 9))) == [("ACS-18", 1, 0)]


@seeded
@given(st.integers(0, len(SOUND) - 1), st.integers(4, 2040), st.integers(-2040, 5000))
def test_bytes_dropped_or_added_are_one_finding_and_the_rest_is_decoded(check, index, at, more):
    record = SOUND[index]
    record = record[:at] + b"\x55" * more + record[min(2040, at - min(more, 0)) :]
    last = tm.record(TIRVIM, 19, tm.dump(2001))
    found = check([*SOUND[:index], record, *SOUND[index + 1 :], last])
    end = len(WHOLE) + len(record) - 2048
    if len(record) % 2048:
        assert places(found) == [("ACS-17", index + 1, index * 2048), ("ACS-39", 20, end + 24)]
    else:
        assert places(found)[-1][::2] == ("ACS-39", end + 24)


def test_a_marker_inside_a_damaged_record_is_not_taken_for_the_next(check):
    record = patched(SOUND[3], at100=tm.SCIENTIFIC)[:-5]
    assert places(check([*SOUND[:3], record, *SOUND[4:]])) == [("ACS-17", 4, 6144)]


def test_neighbouring_damaged_records_are_each_counted(check):
    wiped = [flipped(SOUND[3], 999), bytes(4096)]
    found = check([*SOUND[:3], *wiped, *SOUND[6:]])
    assert places(found) == [("ACS-21", 4, 6144), ("ACS-18", 5, 8192)]
    assert [each.count for each in found] == [1, 2]


def test_like_faults_are_one_finding_with_the_place_of_each(check):
    [finding] = check(flipped(flipped(WHOLE, 2048 * 8 + 999), 7 * 2048 * 8 + 999))
    assert (finding.count, finding.found) == (2, f"0x{SOUND[1][-2:].hex().upper()}")
    starts = [each.split(":")[0] for each in finding.examples]
    assert starts == ["record 2, byte 2048", "record 8, byte 14336"]


def test_damage_in_one_channel_leaves_the_others_checked(check):
    records = [*SOUND]
    records[3], records[4] = flipped(records[3], 999), tm.resealed(records[4], at19=b"\0\5")
    assert places(check(records)) == [("ACS-21", 4, 6144), ("ACS-25", 5, 8192 + 18)]


def test_a_flagged_record_is_not_decoded(check):
    garbled = tm.resealed(SOUND[3], at17=b"\x77" * 2028, at2046=0x0E)
    assert places(check([*SOUND[:3], garbled, *SOUND[4:]])) == [("ACS-23", 4, 6144 + 2045)]


def test_free_status_bits_and_wrapping_counters_pass(check):
    fields = tm.packets(tm.observation(NIR), first=2**16 - 2)
    records = tm.records(NIR, fields, first=2**32 - 3)
    assert check([tm.resealed(each, at2046=0xF1) for each in records]) == []


@pytest.mark.parametrize("cut", range(1, 10))
def test_a_row_may_be_cut_within_its_first_bytes(check, cut):
    filler = 2024 - cut - 58 - 17 - 1288 - 8
    blocks = [tm.command(MIR), *tm.frame(MIR, sizes=(1280, filler, 300))]
    assert check(tm.records(MIR, tm.packets(blocks))) == []

    blocks[4] = patched(blocks[4], at5=b"\2\0")
    offset = 2044 - cut + 4 if cut > 4 else 2048 + 20 + 4 - cut
    assert places(check(tm.records(MIR, tm.packets(blocks)))) == [
        ("ACS-28", 1 if cut > 4 else 2, offset)
    ]


def test_a_command_that_is_cut_is_checked_whole(check):
    lead = [tm.system(NIR)] * 64
    assert check(tm.records(NIR, tm.packets([*lead, tm.command(NIR)]))) == []
    found = check(tm.records(NIR, tm.packets([*lead, patched(tm.command(NIR), at2=0)])))
    assert places(found) == [("ACS-30", 2, 2048 + 20 + 57 - 40)]


@pytest.mark.parametrize("first", [0, 1, 700])
@pytest.mark.parametrize("systems", [0, 70])
def test_packet_restarts_with_an_observation(check, first, systems):
    second = tm.packets([*[tm.system(NIR)] * systems, *tm.observation(NIR)], first)
    assert check(tm.records(NIR, [*tm.packets(tm.observation(NIR)), *second])) == []


def test_a_command_ends_a_frame(check):
    blocks = [*tm.observation(NIR)[:4], *tm.observation(NIR)]
    assert check(tm.records(NIR, tm.packets(blocks))) == []


def test_a_file_may_begin_inside_a_block_and_a_frame(check):
    found = check(tm.records(NIR, tm.packets(tm.observation(NIR))[1:]))
    assert [(each.requirements, each.severity) for each in found] == [(("ACS-33",), "warning")]


def test_after_a_break_a_large_anp_means_that_no_block_starts(check):
    fields = [struct.pack(">HH", 0, 3000), *tm.packets(tm.observation(NIR), first=1)]
    assert check(tm.records(NIR, fields)) == []


def test_an_interferogram_may_have_more_than_65535_points(check):
    assert check(tm.records(TIRVIM, tm.interferogram(points=127_600))) == []


def reflected(initial, final=0):
    def mirrored(value, bits):
        return int(f"{value:0{bits}b}"[::-1], 2)

    table = bytes(mirrored(each, 8) for each in range(256))
    return lambda data: mirrored(binascii.crc_hqx(data.translate(table), initial), 16) ^ final


VARIANTS = {
    "CRC-16/XMODEM": lambda data: binascii.crc_hqx(data, 0),
    "CRC-16/SPI-FUJITSU": lambda data: binascii.crc_hqx(data, 0x1D0F),
    "CRC-16/GENIBUS": lambda data: binascii.crc_hqx(data, 0xFFFF) ^ 0xFFFF,
    "CRC-16/KERMIT": reflected(0),
    "CRC-16/MCRF4XX": reflected(0xFFFF),
    "CRC-16/IBM-SDLC": reflected(0xFFFF, 0xFFFF),
}
XMODEM = [tm.resealed(each, VARIANTS["CRC-16/XMODEM"]) for each in SOUND]


@pytest.mark.parametrize("name", VARIANTS)
def test_another_common_crc_is_named_in_one_warning(check, name):
    [finding] = check([tm.resealed(each, VARIANTS[name]) for each in SOUND])
    assert (finding.requirements, finding.severity) == (("ACS-21",), "warning")
    assert finding.message.startswith(f"every record fits {name} (polynomial 0x1021")


def test_decoding_goes_on_under_the_other_crc(check):
    bad = tm.resealed(tm.record(TIRVIM, 19, tm.dump(2001)), VARIANTS["CRC-16/XMODEM"])
    found = check([flipped(XMODEM[0], 999), *XMODEM[1:], bad])
    assert sorted((*each.requirements, each.severity, each.at.record) for each in found) == [
        ("ACS-21", "error", 1),
        ("ACS-21", "warning", 2),
        ("ACS-39", "error", 20),
    ]


@pytest.mark.parametrize("records", [[*XMODEM[:-1], SOUND[-1]], [SOUND[0], *XMODEM[1:]]])
def test_a_mixture_of_crcs_is_an_error(check, records):
    assert [(*each.requirements, each.severity) for each in check(records)] == [("ACS-21", "error")]


def test_a_little_endian_crc_is_named_but_an_error(check):
    [finding] = check([each[:2046] + each[:-3:-1] for each in SOUND])
    assert finding.severity == "error"
    assert "stored little-endian" in finding.message


def test_the_crc_is_a_setting(check, tmp_path):
    profile = write_profile(tmp_path, "[settings]\ncrc.initial = 0", head='extends = "acs"')
    assert check(XMODEM, profile=profile) == []
    assert [each.variant for each in check(SOUND, profile=profile)] == ["variant"]


def test_blocks_are_decoded_when_only_their_rule_is_selected(check):
    data = [flipped(SOUND[0], 999), tm.record(TIRVIM, 0, tm.dump(2001))]
    assert places(check(data, select=["acs.tirvim_blocks"])) == [("ACS-39", 2, 2048 + 24)]


@pytest.mark.parametrize(
    "described",
    [table(len(SOUND)), pds4.header(2048), pds4.element("Encoded_Byte_Stream", offset=0)],
    ids=["table", "header", "stream"],
)
def test_a_marked_file_is_decoded_whatever_its_label_says(check, described):
    found = check(flipped(WHOLE, 999), described, stem="acs_raw_hk_be_any")
    assert places(found) == [("ACS-21", 1, 0)]


def test_an_unmarked_file_is_telemetry_only_as_a_table_of_the_main_unit(check):
    assert check(tm.noise(4096)) == []
    assert check(tm.noise(4096), table(2), stem="acs_raw_hk_be_any") == []
    [finding] = check(tm.noise(4096), table(2))
    assert (finding.requirements, finding.count) == (("ACS-18",), 2)


def test_a_file_without_a_label_is_not_passed(tmp_path):
    path = pds4.write(tmp_path / "ACS.EXM", WHOLE)
    assert [each.code for each in findings(path, profile="acs")] == ["label.missing"]


labels = st.sampled_from([b"\xaa", b"\xea", b"\xeb", b"\xec", b"\xed", b"\0", b"\xbb", b"\xbb\xbc"])
scribbles = st.tuples(st.integers(5, 2030) | st.integers(5, 30), labels | st.binary(max_size=8))


@st.composite
def scribbled_records(draw):
    """Nonsense behind a right CRC, so that it reaches the decoders."""
    changes = {f"at{at}": value for at, value in draw(st.lists(scribbles, max_size=3))}
    return tm.resealed(draw(st.sampled_from(SOUND)), **changes)


pieces = st.one_of(
    scribbled_records(),
    st.tuples(st.integers(0, 18), st.integers(1, 19)).map(
        lambda n: b"".join(SOUND[n[0] :][: n[1]])
    ),
    st.sampled_from([tm.SCIENTIFIC, tm.LONG, tm.SHORT, tm.long_record(), tm.short_record()]),
    st.integers(0, 5000).map(tm.noise),
    st.binary(max_size=20),
)


@seeded
@given(st.lists(pieces, max_size=12), st.sampled_from([509, 2048, 5000]))
def test_any_bytes_get_the_same_verdict_in_chunks_of_any_size(check, parts, chunk):
    data = b"".join([*SOUND * 2, *parts]) if len(parts) % 2 else b"".join(parts)
    whole = check(data, table(len(data) // 2048))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(chunks, "CHUNK_BYTES", chunk)
        assert check(data, table(len(data) // 2048)) == whole
    assert all(0 <= each.at.offset < len(data) for each in whole)


@pytest.mark.parametrize("chunk", [7, 2047, 2048, 2049, 10_000])
def test_sound_telemetry_passes_in_chunks_of_any_size(check, monkeypatch, chunk):
    nir, mir = (tm.packets(tm.observation(channel) * 5) for channel in (NIR, MIR))
    records = tm.mixed(nir, mir, tm.interferograms() * 3)
    records[50:50] = [tm.long_record(4096), tm.short_record(), tm.long_record(4080)]
    monkeypatch.setattr(chunks, "CHUNK_BYTES", chunk)
    assert check(records) == []


@pytest.mark.parametrize("unit", [tm.SCIENTIFIC + b"\0", tm.LONG, tm.LONG + b"\1\2\3"])
def test_a_file_of_nothing_but_markers_fails(check, unit):
    assert "error" in [each.severity for each in check(unit * 20_000)]


def test_a_cut_record_after_the_table_is_one_finding(tmp_path):
    label = tm.write_telemetry(tmp_path, WHOLE[:-1000], table(len(SOUND) - 1))
    found = findings(label, select=[*CODES, "object.leftover"])
    assert [each.code for each in found] == ["icd.record_length"]


@pytest.mark.parametrize(
    ("name", "data", "expected"),
    [
        ("X.EXM", WHOLE, [("label.missing", "warning")]),
        (
            "X.EXM",
            flipped(WHOLE, 800),
            [("icd.record_checksum", "error"), ("label.missing", "warning")],
        ),
        ("X.EXM", bytes(4096), [("label.missing", "error")]),
        (f"{tm.STEM}.dat", WHOLE, [("label.missing", "error")]),
    ],
    ids=["sound", "damaged", "unmarked", "named as a product"],
)
def test_a_file_with_no_label_is_decoded(name, data, expected, tmp_path):
    (tmp_path / name).write_bytes(data)
    found = findings(tmp_path / name, profile="acs")
    assert sorted((each.code, each.severity) for each in found) == expected
