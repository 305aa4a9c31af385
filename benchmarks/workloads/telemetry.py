"""ExoMars ACS encoded telemetry: three channels that observe at once, in one file."""

from __future__ import annotations

import binascii
import itertools
import random
import struct
from collections.abc import Iterable, Iterator
from functools import reduce
from operator import xor
from pathlib import Path

from benchmarks.workloads.pds4_labels import file_class, leaf, leaves, node, write_xml
from benchmarks.workloads.tables import Lines, Written, write

TELEMETRY_BYTES = 500_000_000
RECORD_BYTES = 2048
STEM = "acs_raw_sc_be_20200101T000000-20200102T000000-9400-1"
NIR, MIR, TIRVIM = range(3)
_SHARES = {NIR: 0.35, MIR: 0.45, TIRVIM: 0.2}
_BLOCK_BYTES = 2024
_FRAMES_PER_OBSERVATION = 400
_RECORDS_PER_WRITE = 1024


class _Source(random.Random):
    def __init__(self, seed: int) -> None:
        super().__init__(seed)
        self._pool = self.randbytes(2**20)

    def data(self, size: int) -> bytes:
        start = self.randrange(len(self._pool) - size)
        return self._pool[start : start + size]


def _command(channel: int) -> bytes:
    if channel == NIR:
        ranges = b"".join(struct.pack(">HB", 300 + 150 * i, 4) for i in range(10))
        body = struct.pack(">6BHBHHBB", 16, 32, 0, 2, 4, 20, 31, 90, 2800, 2000, 4, 3)
        body += bytes([100, 112]) + bytes(8) + ranges + b"\0"
    else:
        body = bytes([16, 32, 0, 2, 120, 20, 5, 40, 30, 80, 130]) + bytes(8)
        body += b"\x31\x05" + bytes(34) + b"\x04"
    body = b"\xaa" + body
    return body + bytes([reduce(xor, body)])


def _frame(channel: int, number: int, source: _Source) -> Iterator[bytes]:
    """A System block and a frame of compressed rows: 24 for NIR, and 100 for MIR."""
    time = (50 * number).to_bytes(3)
    if channel == NIR:
        index, rows, sizes = (number % 10 + 1) << 12 | number // 10, 24, (400, 900)
        system, tail = source.data(27), source.data(6)
        settings = struct.pack(">BBHHBHH", 32, 0, 31, 23_000, 4, 300 + number % 10 * 150, 2900)
    else:
        index, rows, sizes = 1 << 12 | number, 100, (600, 1280)
        system, tail = source.data(9) + b"\x3e" + source.data(13), b""
        settings = struct.pack(">6BHBH", 32, 0, 20, 5, 40, 5, 27_000, 0x98, 0x7D00)
    yield b"\xea" + time + system
    yield b"\xeb" + time + index.to_bytes(2) + settings
    for line in range(200, 200 + rows):
        size = source.randint(*sizes)
        yield struct.pack(">BHBHH", 0xEC, index, 0x20, line, size) + source.data(size)
    yield b"\xed" + index.to_bytes(2) + tail


def _packets(blocks: Iterable[bytes]) -> Iterator[bytes]:
    """One observation's Data fields; the last is closed by an End block."""
    held, tail, packet = b"", 0, 0
    for block in blocks:
        held += block
        if len(held) >= _BLOCK_BYTES:
            yield struct.pack(">HH", packet % 2**16, 4 + tail) + held[:_BLOCK_BYTES]
            held = held[_BLOCK_BYTES:]
            tail, packet = len(held), packet + 1
    yield struct.pack(">HH", packet % 2**16, 4 + tail) + held.ljust(_BLOCK_BYTES, b"\0")


def _spectrometer(channel: int, records: float) -> Iterator[bytes]:
    source, written = _Source(channel), 0

    def observation() -> Iterator[bytes]:
        yield _command(channel)
        for number in range(_FRAMES_PER_OBSERVATION):
            yield from _frame(channel, number, source)
            if written >= records:
                return

    while written < records:
        for packet in _packets(observation()):
            written += 1
            yield packet


def _tirvim(records: float) -> Iterator[bytes]:
    source, written, points = _Source(TIRVIM), 0, 20_480
    for number in itertools.count(1):
        low = number % 2**16
        head = struct.pack("<HHHIIIII", 0xAAAA, low, 2000, number, 2 * number, 250, 0x210, points)
        head += bytes(24) + struct.pack("<III7H", 0x230, 0xB4A, 2600, *[2100] * 7)
        yield head.ljust(142, b"\0") + struct.pack("<I", 0xDEADBEEF) + source.data(1882)
        for offset in range(0, points, 1000):
            size = 2 * min(1000, points - offset)
            label = b"\xbb\xbb" if size == 2000 else b"\xbb\xbc"
            yield label + struct.pack("<HIH", low, offset, size) + source.data(2018)
        written += 2 + points // 1000
        if written >= records:
            return


def _records(count: float, defect: bool) -> Iterator[bytes]:
    channels = {each: _spectrometer(each, count * _SHARES[each]) for each in (NIR, MIR)}
    channels[TIRVIM] = _tirvim(count * _SHARES[TIRVIM])
    turns, frames, clock = random.Random(0), [0, 0, 0], 120_000_000 << 24

    def record(channel: int, data: bytes) -> bytes:
        nonlocal clock
        frames[channel] += 1
        clock += 2**22
        head = struct.pack(">IBI", 0x7C6EA12D, channel, frames[channel]) + clock.to_bytes(7)
        body = head + data + b"\0\0"
        return body + binascii.crc_hqx(body, 0xFFFF).to_bytes(2)

    while channels:
        [channel] = turns.choices(list(channels), [_SHARES[each] for each in channels])
        if data := next(channels[channel], None):
            yield record(channel, data)
        else:
            del channels[channel]
    frame = list(_frame(MIR, 0, _Source(0)))
    last_row = frame[2][:4] + (512 if defect else 511).to_bytes(2) + frame[2][6:]
    for data in _packets([_command(MIR), frame[1], last_row, frame[-1]]):
        yield record(MIR, data)


def acs_telemetry(root: Path, scale: float, defect: bool) -> None:
    records = _records(TELEMETRY_BYTES * scale / RECORD_BYTES, defect)
    chunks = iter(lambda: b"".join(itertools.islice(records, _RECORDS_PER_WRITE)), b"")
    _write_label(write(root / f"{STEM}.dat", chunks))


def _context() -> Lines:
    def item(tag: str, name: str, kind: str, lid: str, role: str) -> Lines:
        link = node("Internal_Reference", leaves(lid_reference=lid, reference_type=role))
        return node(tag, leaves(name=name, type=kind), link)

    esa, part = "urn:esa:psa:context", "Observing_System_Component"
    times = leaves(start_date_time="2020-01-01T00:00:00Z", stop_date_time="2020-01-02T00:00:00Z")
    mission = f"{esa}:investigation:mission.em16"
    host = f"{esa}:instrument_host:spacecraft.tgo"
    mars = "urn:nasa:pds:context:target:planet.mars"
    return [
        *node("Time_Coordinates", times),
        *node("Primary_Result_Summary", leaves(purpose="Science", processing_level="Telemetry")),
        *item("Investigation_Area", "ExoMars 2016", "Mission", mission, "data_to_investigation"),
        *node(
            "Observing_System",
            item(part, "Trace Gas Orbiter", "Host", host, "is_instrument_host"),
            item(part, "ACS", "Instrument", f"{esa}:instrument:tgo.acs", "is_instrument"),
        ),
        *item("Target_Identification", "Mars", "Planet", mars, "data_to_target"),
    ]


def _write_label(file: Written) -> None:
    fields, at = [], 1
    layout = ("Marker", 4), ("Channel", 1), ("Frame", 4), ("OBT", 7), ("Data", 2028)
    for name, size in (*layout, ("Reserved", 1), ("Status", 1), ("CRC", 2)):
        data_type = {1: "UnsignedByte", 2: "UnsignedMSB2", 4: "UnsignedMSB4"}
        fields += node(
            "Field_Binary",
            leaf("name", name) + leaf("field_location", at, "byte"),
            leaf("data_type", data_type.get(size, "UnsignedBitString")),
            leaf("field_length", size, "byte"),
        )
        at += size
    length = leaf("record_length", RECORD_BYTES, "byte")
    table = node(
        "Table_Binary",
        leaf("offset", 0, "byte") + leaf("records", file.size // RECORD_BYTES),
        node("Record_Binary", leaves(fields=8, groups=0), length, fields),
    )
    write_xml(
        file.path.with_suffix(".xml"),
        "Product_Observational",
        f"urn:esa:psa:em16_tgo_acs:data_raw:{STEM.lower()}",
        node("Observation_Area", _context()),
        node("File_Area_Observational", file_class(file), table),
    )
