"""ACS-17 to ACS-41: each case changes one thing in a sound file of all three channels."""

import struct

from tests.support import telemetry as tm
from tests.support.requirements import Suite
from tests.support.telemetry import MIR, NIR, patched

suite = Suite("acs", ignore=["schema.unavailable", "context.unavailable"])


def sound():
    return [*tm.mixed(), tm.short_record(), tm.long_record(4080), tm.long_record(4096)]


def write(folder, **defect):
    return tm.write_telemetry(folder, next(iter(defect.values()), sound)())


def case(requirement, name, build, **expected):
    suite.add(requirement, write, **expected, **{name: build})


def swapped(items, index, *new):
    return [*items[:index], *new, *items[index + 1 :]]


def edited(index, change):
    return lambda: swapped(sound(), index, change(sound()[index]))


def in_record(index, **changes):
    return edited(index, lambda record: tm.resealed(record, **changes))


def with_blocks(channel, index, *new):
    def build():
        fields = tm.packets(swapped(tm.observation(channel), index, *new))
        return tm.mixed(**{"nir" if channel == NIR else "mir": fields})

    return build


def in_block(channel, index, **changes):
    return with_blocks(channel, index, patched(tm.observation(channel)[index], **changes))


def in_command(channel, **changes):
    return with_blocks(channel, 0, tm.command(channel, **changes))


def with_tirvim(index, *new):
    return lambda: tm.mixed(tirvim=swapped(tm.interferograms(), index, *new))


def in_tirvim(index, **changes):
    return with_tirvim(index, patched(tm.interferograms()[index], **changes))


def big(value):
    return value.to_bytes(2)


def little(value, size=2):
    return value.to_bytes(size, "little")


case("ACS-17", "cut", lambda: b"".join(tm.mixed())[:-100])
case("ACS-17", "trailing", lambda: [*sound(), b"\r\n"])
case("ACS-17", "dropped", edited(3, lambda record: record[:500] + record[507:]))
case("ACS-17", "added", edited(3, lambda record: record[:500] + b"\r" + record[500:]))
case("ACS-17", "between", edited(3, lambda record: record + bytes(9)), also=["ACS-18"])
case("ACS-18", "marker", in_record(3, at4=0x2E))
case("ACS-18", "first_marker", in_record(0, at1=b"\0\0\0\0"))
case("ACS-18", "long_marker", in_record(3, at4=0x2F))
case("ACS-19", "channel", in_record(3, at5=3))
case("ACS-20", "reserved", in_record(3, at2045=1))
case("ACS-21", "crc", edited(3, lambda record: patched(record, at900=record[899] ^ 1)))
case("ACS-21", "short", lambda: [*sound(), patched(tm.short_record(), at9=b"\0\0\0")])
case("ACS-21", "flagged", edited(3, lambda r: patched(r, at2046=0x0E)), severity="warning")
case("ACS-22", "frame", in_record(14, at6=struct.pack(">I", 99)))
case("ACS-22", "clock", in_record(3, at10=struct.pack(">I", 499_999)))
case("ACS-22", "lost_nir", lambda: swapped(sound(), 3), also=["ACS-34"])
case("ACS-22", "lost_tirvim", lambda: swapped(sound(), 5), also=["ACS-41"])
case("ACS-23", "flag", in_record(3, at2046=0x02))
case("ACS-23", "type", in_record(3, at2046=0x08))
case("ACS-24", "crc", lambda: [patched(tm.long_record(), at9=b"\0\0"), *sound()])
case("ACS-24", "crc_4096", lambda: [patched(tm.long_record(4096), at9=b"\0\0"), *sound()])
case("ACS-24", "trail", lambda: [*sound(), tm.long_record(at67=1)])
case("ACS-24", "trail_4096", lambda: [*sound(), tm.long_record(4096, at2030=1)])
case("ACS-24", "reserved", lambda: [*sound(), patched(tm.long_record(), at4078=1)])
case("ACS-24", "reserved_4096", lambda: [*sound(), patched(tm.long_record(4096), at4094=1)])
case("ACS-25", "low", in_record(0, at19=big(3)))
case("ACS-25", "wrong", in_record(3, at19=big(5)))
case("ACS-25", "none", in_record(4, at19=big(4)))
case("ACS-25", "huge", in_record(4, at19=big(65535)))
case("ACS-26", "label", in_block(NIR, 8, at1=0xEE))
case("ACS-26", "nir_size_in_mir", with_blocks(MIR, 8, tm.system(MIR) + b"\xff" * 4))

case("ACS-27", "substrate", in_command(NIR, at11=big(4096)))
case("ACS-27", "reference", in_command(NIR, at13=big(4096)))
case("ACS-27", "offset", in_command(NIR, at15=16))
case("ACS-27", "frequency", in_command(NIR, at27=big(1841)))
case("ACS-27", "last_frequency", in_command(NIR, at54=big(16382) + b"\0"))
case("ACS-27", "accumulation", in_command(NIR, at35=13))
case("ACS-27", "frame_accumulation", in_block(NIR, 9, at13=13))
case("ACS-27", "frame_frequency", in_block(NIR, 9, at14=big(1841)))
case("ACS-28", "cooling_rate", in_block(MIR, 8, at14=101))
case("ACS-28", "accumulation", in_command(MIR, at22=26))
case("ACS-28", "last_accumulation", in_command(MIR, at40=26))
case("ACS-28", "cooling_time", in_command(MIR, at57=16))
case("ACS-28", "frame_accumulation", in_block(MIR, 9, at12=26))
case("ACS-28", "line", in_block(MIR, 10, at5=big(512)))

for channel, name, ranges in ((NIR, "nir", "ACS-27"), (MIR, "mir", "ACS-28")):
    case(ranges, "range", with_blocks(channel, 8, *tm.frame(channel, 0xB000)))
    case(ranges, "series", with_blocks(channel, 8, *tm.frame(channel, 1024)), severity="warning")
    case("ACS-29", name, with_blocks(channel, 10, tm.row(channel, size=1281)))
    case("ACS-30", name, in_block(channel, 0, at2=0))
    case("ACS-31", f"{name}_no_frame1", with_blocks(channel, 9))
    case("ACS-31", f"{name}_no_frame2", with_blocks(channel, 7))
    case("ACS-31", f"{name}_stray_frame2", with_blocks(channel, 8, tm.frame2(channel)))
    case("ACS-31", f"{name}_row_after_command", with_blocks(channel, 1, tm.row(channel)))
    case("ACS-32", f"{name}_row", in_block(channel, 11, at2=big(0x1002)))
    case("ACS-32", f"{name}_frame2", in_block(channel, 14, at2=big(0x2001)))
    case("ACS-33", name, with_blocks(channel, 0))
    case("ACS-34", f"{name}_ends_in_frame", with_blocks(channel, 20))

case("ACS-34", "packet", in_record(3, at17=big(7)))
case("ACS-34", "restart_without_command", in_record(9, at17=big(0)))
case("ACS-34", "ends_in_block", lambda: tm.mixed(nir=tm.packets(tm.observation(NIR))[:-1]))
case("ACS-35", "label", in_tirvim(1, at2=0xBD))
case("ACS-35", "half_a_dump", in_tirvim(4, at4=0))

for name, changes in {
    "size": {"at5": big(2000)},
    "byte_77": {"at78": 1},
    "byte_97": {"at97": 1},
    "byte_103": {"at103": 1},
    "marker": {"at143": bytes.fromhex("DEADBEEF")},
}.items():
    case("ACS-36", name, in_tirvim(0, **changes))
for at in (15, 119, 127):
    case("ACS-37", f"millisecond_{at}", in_tirvim(0, **{f"at{at}": little(1000, 4)}))
for at in (55, 57, 59, 63, 75, 79, 91):
    case("ACS-37", f"twelve_bits_{at}", in_tirvim(0, **{f"at{at}": little(4096)}))
case("ACS-37", "filter", in_tirvim(0, at52=6))

case("ACS-38", "header", in_tirvim(0, at3=little(8)))
case("ACS-38", "data", in_tirvim(1, at3=little(8)))
case("ACS-38", "short", in_tirvim(3, at3=little(8)))
case("ACS-38", "no_header", with_tirvim(5), also=["ACS-40", "ACS-41"])
case("ACS-39", "data", in_tirvim(1, at9=little(1000)))
case("ACS-39", "short", in_tirvim(3, at9=little(2002)))
case("ACS-39", "dump", with_tirvim(4, tm.dump(2001)))
case("ACS-40", "first_offset", in_tirvim(1, at5=little(1000, 4)))
case("ACS-40", "next_offset", in_tirvim(2, at5=little(2000, 4)))
case("ACS-40", "after_short", with_tirvim(4, tm.fragment(3000, 0)))
case("ACS-40", "left_out", with_tirvim(2), also=["ACS-41"])
case("ACS-41", "no_header", with_tirvim(0))
case("ACS-41", "too_few", with_tirvim(3))
case("ACS-41", "too_many", with_tirvim(0, tm.header(points=2499)))
case("ACS-41", "ends_early", with_tirvim(8))

test_holds, test_breaks = suite.tests()


def test_every_telemetry_requirement_has_a_case():
    assert {each.requirement for each in suite.cases} == {f"ACS-{n}" for n in range(17, 42)}
