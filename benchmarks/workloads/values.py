"""The fields of every table, and the made-up values that fill them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Bytes = NDArray[np.uint8]
Columns = dict[str, Ints]


EPOCH = np.datetime64("2010-01-01T00:00:00.000")
STEP_MS = 1_237
MODES = ("NOMINAL", "BURST", "CAL", "STANDBY", "HIGH_GAIN")
ABOUT = (
    "Synthetic particle measurements for timing archive validators. Each record holds "
    "the time of one integration, the position of the spacecraft, the count and flux "
    "in the detector stack, and the state of the instrument. The values are not real."
)


@dataclass(frozen=True)
class Field:
    """A table field. Numbers are held as integers in units of 10**-decimals."""

    name: str
    kind: str  # int, real, exp, time or text
    width: int
    description: str
    dtype: str = ""  # in a binary table; text if empty
    low: int = 0
    high: int = 0
    decimals: int = 0
    unit: str = ""
    missing: int | None = None
    statistics: bool = False

    def show(self, value: float) -> str:
        return f"{value / 10**self.decimals:.{self.decimals}f}"


# fmt: off
FIELDS = (
    Field("SEQUENCE", "int", 10, "Running number of the record.", ">u4"),
    Field("UTC", "time", 24, "Time at the middle of the integration."),
    Field("ORBIT", "int", 6, "Orbit number.", ">i4"),
    Field("LATITUDE", "real", 8, "Sub-spacecraft latitude.", ">f8",
          -900_000, 900_000, 4, "deg", statistics=True),
    Field("LONGITUDE", "real", 8, "Sub-spacecraft east longitude.", ">f8",
          0, 3_599_999, 4, "deg"),
    Field("ALTITUDE", "real", 8, "Height above the reference sphere.", ">f8",
          20_000, 210_000, 3, "km", missing=-999_000, statistics=True),
    Field("FLUX", "exp", 10, "Relative particle flux.", ">f4", 0, 9_999_999),
    Field("COUNTS", "int", 7, "Events in the integration.", ">i4", 100, 999_999),
    Field("TEMPERATURE", "real", 7, "Detector temperature.", ">f4",
          25_000, 31_000, 2, "K", missing=-99_900),
    Field("MODE", "text", 9, "Instrument mode.", "", 0, len(MODES) - 1),
    Field("QUALITY", "int", 2, "Quality flag; 0 is best.", ">i2", 0, 15, missing=-1),
)
# fmt: on


def noise(index: Ints, salt: int) -> Ints:
    """SplitMix64, because numpy's generators may change between its releases."""
    x = (index.astype(np.uint64) + np.uint64(salt << 40)) * np.uint64(0x9E3779B97F4A7C15)
    x = (x ^ (x >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    x = (x ^ (x >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.asarray((x ^ (x >> np.uint64(31))) >> np.uint64(1), np.int64)


def columns(first: int, count: int) -> Columns:
    row = np.arange(first, first + count, dtype=np.int64)
    out = {"SEQUENCE": row + 1, "UTC": row * STEP_MS, "ORBIT": row // 5_500 + 1}
    for salt, field in enumerate(FIELDS):
        if field.name not in out:
            values = field.low + noise(row, salt) % (field.high - field.low + 1)
            if field.missing is not None:
                values[(row + salt) % 97 == 96] = field.missing
            out[field.name] = values
    return out


def utc(row: int) -> str:
    return str(EPOCH + np.timedelta64(row * STEP_MS, "ms"))
