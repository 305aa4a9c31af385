"""The contents of a calibrated NIR or MIR file (Tables 70 to 83), for checking and for labelling.

The ICD numbers these fields but does not name them. Each is named here by its place under
NIR_Observation or MIR_Observation, where it has one.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

INTEGER, SINGLE, DOUBLE = "SignedLSB4", "IEEE754LSBSingle", "IEEE754LSBDouble"
SIZES = {INTEGER: 4, SINGLE: 4, DOUBLE: 8}


class Spec(NamedTuple):
    path: str
    type: str = INTEGER
    span: tuple[float, float] | None = None
    listed: tuple[float, ...] = ()
    """Values that are allowed besides the span."""
    step: float = 0
    unit: str = ""
    label_unit: str = ""
    """Where the label's differs."""
    origin: float | None = None
    """Of the steps, if not the span's lower end."""

    @property
    def name(self) -> str:
        return self.path.rpartition("/")[2]


class Repeated(NamedTuple):
    path: str
    times: int
    members: tuple[Spec, ...]


Layout = tuple[Spec | Repeated, ...]


def _flags(*paths: str) -> Iterator[Spec]:
    return (Spec(path, listed=(0, 1)) for path in paths)


def _frames(name: str, most: int) -> Spec:
    return Spec(name, listed=(1, *range(8, most + 1, 8)))


def _duration(step: int, label_unit: str) -> Spec:
    codes = (*range(1, 256), 65536)
    return Spec("Timing/time", INTEGER, None, tuple(step * n for n in codes), 0, "s", label_unit)


_COMMAND = (Spec("Command/start"), *_flags("Command/single", "Command/pack", "Command/mode"))
_COMPRESSION = tuple(
    _flags(*(f"Configuration/Compression/{each}" for each in ("add", "scale", "compress")))
)
_CONTROL = (
    Spec("Control/segment", listed=(16, 32, 64, 128)),
    Spec("Control/truncation", span=(0, 3)),
    Spec("Control/cut", span=(0, 15)),
)
_DELAY = Spec("Timing/delay", span=(0, 1275), step=5, unit="s")
BARS = Repeated(
    "Frame/Bar",
    5,
    (Spec("begin", span=(0, 510), step=2), Spec("end", span=(3, 511), listed=(0,), step=2)),
)
POINTS = Repeated(
    "Points/Point",
    10,
    (
        Spec("frequency", span=(64000, 156000), step=50, unit="kHz"),
        _frames("nir_accumulation", 96),
    ),
)
POSITIONS = Repeated(
    "Positions/Position",
    10,
    (
        *_flags("positioning_mode", "plane"),
        Spec("position_or_steps", span=(0, 15)),
        *_flags("allowance"),
        _frames("mir_accumulation", 200),
    ),
)
_COUNTS = (Spec("check_byte"), Spec("cycles"), Spec("allotments", span=(1, 10)), Spec("rows"))
_CLOCK = Spec("clock_difference", DOUBLE, unit="s")
_LOCAL_TIME = Spec("local_time", DOUBLE, unit="s")
_VIDEO = (
    Spec("Detector/offset", DOUBLE, (-304.8, 304.8), step=2.4, unit="mV"),
    Spec("Detector/mir_exposition", DOUBLE, (0.1268, 32.4608), step=0.1268, unit="ms"),
)

COOLING = Spec("cooling_target", DOUBLE)
COOLING_BY_MODE = {
    0: Spec(
        "Detector/mir_temperature", DOUBLE, (0.94, 1.11), (), 160 / 65535, "V", "", 62255 / 65535
    ),
    1: Spec("Detector/cooling_rate", DOUBLE, listed=(50, 58, 66, 74), unit="%"),
}
"""What COOLING holds, by the value of temperature_control."""
POSITION = Spec("position", listed=(3, 4, 5, 6, 7, 9, 10, 11, 12, 13))

TABLES: Mapping[str, Mapping[str, Layout]] = {
    "nir": {
        "Header": (
            *_COMMAND,
            *_COMPRESSION,
            *_flags("Configuration/difference", "Configuration/dark"),
            *_CONTROL,
            _DELAY,
            Spec("Timing/interval", DOUBLE, (0, 127.5), step=0.5, unit="s"),
            _duration(60, "min"),
            *_flags("Detector/nir_gain"),
            Spec("Detector/nir_exposition", span=(63, 131071), step=64, unit="microseconds"),
            Spec("Detector/nir_temperature", DOUBLE, (2.55, 655.35), step=2.56, unit="K"),
            Spec("Detector/substrate", DOUBLE, (0, 3.2992), step=3.3 / 4096, unit="V"),
            Spec("Detector/reference", DOUBLE, (0, 3.2992), step=3.3 / 4096, unit="V"),
            Spec(
                "Detector/offset",
                listed=(14, 28, 59, 73, 103, 117, 148, 162, 192, 206, 237, 251),
                unit="nA",
            ),
            *_flags("AOM/disable"),
            Spec("AOM/power", span=(0, 15), unit="dB"),
            BARS,
            POINTS,
            Spec("commentary"),
            *_COUNTS,
            Spec("columns"),
            _CLOCK,
        ),
        "Frames": (_LOCAL_TIME,),
        "Orders": (Spec("order"), Spec("wavelength", SINGLE)),
    },
    "mir": {
        "Header": (
            Spec("format_version"),
            *_COMMAND,
            *_COMPRESSION,
            *_flags("Configuration/driver"),
            *_CONTROL,
            _DELAY,
            _duration(10, ""),
            *_flags("Detector/video_mode"),
            Spec("Detector/mir_gain", DOUBLE, (1, 6)),
            *_VIDEO,
            *_flags("Detector/temperature_control", "Detector/speed_control"),
            COOLING,
            BARS,
            POSITIONS,
            Spec("Cooling/cooling_time", span=(480, 1380), unit="s", label_unit="min"),
            *_COUNTS,
            Spec("orders"),
            Spec("first_column"),
            Spec("columns"),
            _CLOCK,
        ),
        "Frames": (
            _LOCAL_TIME,
            Spec("allotment", span=(0, 10)),
            Spec("cycle"),
            *_COMPRESSION,
            *_flags("driver"),
            *_CONTROL,
            *_flags("video_mode"),
            Spec("mir_gain", span=(1, 6)),
            *_VIDEO,
            _frames("mir_accumulation", 200),
            Spec("sensor_voltage", DOUBLE, (0, 2.5), unit="V"),
            *_flags("position_confirmed", "position_error", "plane"),
            POSITION,
            Spec("position_code"),
            *_flags("current_protection"),
        ),
    },
}

SHAPES: Mapping[str, Mapping[str, tuple[str, ...]]] = {
    "nir": {
        "Header": (),
        "Reference": ("allotments", "pair", "rows", "columns"),
        "Frames": ("frames",),
        "Orders": ("frames",),
        "Wavelength": ("frames", "columns"),
        "Data": ("frames", "pair", "rows", "columns"),
    },
    "mir": {
        "Header": (),
        "Reference": ("allotments", "rows", "columns"),
        "Frames": ("frames",),
        "Data": ("frames", "rows", "pair", "columns"),
        "Wavelength": ("allotments", "rows", "columns"),
        "Orders": ("allotments", "orders", "pair"),
    },
}
"""The objects in file order, each with the counts that give its rows or its axes."""


class Slot(NamedTuple):
    """One value of a row, once the groups are spelled out."""

    spec: Spec
    group: Repeated | None = None
    number: int = 0
    """Of the group's repetition, from 1."""

    @property
    def key(self) -> str:
        if self.group is None:
            return self.spec.name
        return f"{self.spec.name} of {self.group.path.rpartition('/')[2]} {self.number}"


@functools.cache
def slots_of(channel: str, table: str) -> list[Slot]:
    slots = []
    for each in TABLES[channel][table]:
        if isinstance(each, Spec):
            slots.append(Slot(each))
        else:
            slots += [Slot(spec, each, n + 1) for n in range(each.times) for spec in each.members]
    return slots


class Header:
    """The values of a Header's row."""

    def __init__(self, channel: str, values: list[float]) -> None:
        self.channel = channel
        self.slots = slots_of(channel, "Header")
        self.values = {slot.key: value for slot, value in zip(self.slots, values, strict=True)}

    def shape(self, name: str) -> tuple[int, ...]:
        counts = {**self.values, "pair": 2}
        counts["frames"] = math.prod(counts[each] for each in ("cycles", "allotments"))
        return tuple(int(counts[each]) for each in SHAPES[self.channel][name])

    def uses(self, group: Repeated | None, index: int) -> bool:
        if group is POSITIONS:
            return self.values[f"allowance of Position {index}"] == 1
        if group is not POINTS:
            return True
        # A count that is out of range does not tell which groups are in use.
        return index <= self.values["allotments"] <= POINTS.times

    @property
    def counts_steps(self) -> bool:
        """Whether the MIR grating is moved by steps, and so not to numbered positions."""
        used = (n for n in range(1, POSITIONS.times + 1) if self.uses(POSITIONS, n))
        return any(self.values[f"positioning_mode of Position {n}"] == 1 for n in used)

    def settings(self) -> Iterator[tuple[int, Slot, float]]:
        """The values that mean something, each with its position in the row, from 0."""
        for position, slot in enumerate(self.slots):
            value = self.values[slot.key]
            if slot.spec is COOLING:
                if spec := COOLING_BY_MODE.get(int(self.values["temperature_control"])):
                    yield position, Slot(spec), value
            elif self.uses(slot.group, slot.number) or slot.spec.name == "allowance":
                yield position, slot, value


def in_label_units(spec: Spec, value: float) -> float:
    return value / 60 if spec.label_unit == "min" else value
