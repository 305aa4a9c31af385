"""Tell whether a unit is known, and whether two units measure the same kind of thing.

Case is ignored, because PDS3 labels are written in capitals.
"""

from __future__ import annotations

import re
from collections import Counter
from functools import lru_cache

# Each kind's units, separated by spaces; the spellings of one unit are joined by a slash.
_KINDS = {
    "length": "M/METER/METRE KM/KILOMETER/KILOMETRE CM/CENTIMETER MM/MILLIMETER NM/NANOMETER "
    "UM/MICRON/MICROMETER ANGSTROM AU/ASTRONOMICALUNIT",
    "time": "S/SEC/SECOND MS/MSEC/MILLISECOND US/USEC/MICROSECOND NS/NANOSECOND MIN/MINUTE "
    "H/HR/HOUR D/DAY YR/YEAR",
    "angle": "DEG/DEGREE RAD/RADIAN MRAD/MILLIRADIAN URAD/MICRORADIAN ARCSEC/ARCSECOND "
    "ARCMIN/ARCMINUTE",
    "temperature": "K/KELVIN/DEGK DEGC/CELSIUS/DEGREECELSIUS",
    "frequency": "HZ/HERTZ KHZ/KILOHERTZ MHZ/MEGAHERTZ GHZ/GIGAHERTZ",
    "voltage": "V/VOLT MV/MILLIVOLT KV/KILOVOLT",
    "current": "A/AMP/AMPERE MA/MILLIAMPERE",
    "mass": "G/GRAM KG/KILOGRAM",
    "pixel": "PIX/PIXEL",
}
_UNITS = {
    spelling: (kind, unit)
    for kind, units in _KINDS.items()
    for unit in units.split()
    for spelling in unit.split("/")
}
_FACTOR = r"(^|[/*.])([A-Z]+)(?:\*\*(-?\d))?"
# Hours measure right ascension and longitude as well, and a degree may be of temperature.
_SECOND_USES = {("H/HR/HOUR", "angle"), ("DEG/DEGREE", "temperature")}

Factors = list[tuple[str, str, int]]
"""The kind, the unit and the power of each factor."""


def _look_up(word: str) -> tuple[str, str] | None:
    return _UNITS.get(word) or _UNITS.get(word.removesuffix("S"))


def _factors(unit: str) -> Factors | None:
    text = re.sub(r"[\s_]", "", unit.upper())
    if not re.fullmatch(f"(?:{_FACTOR})+", text):
        return None
    factors = []
    for operator, word, power in re.findall(_FACTOR, text):
        found = _look_up(word)
        if found is None:
            return None
        factors.append((*found, int(power or 1) * (-1 if operator == "/" else 1)))
    return factors


@lru_cache(1024)
def is_known(unit: str, words: frozenset[str]) -> bool:
    """Whether it is made of common units and of the dictionary's `words`."""
    parts = re.findall("[A-Z]+", unit.upper())
    return _factors(unit) is not None or all(
        part in words or part + "S" in words or part.removesuffix("S") in words or _look_up(part)
        for part in parts
    )


@lru_cache(1024)
def is_same(unit: str, other: str) -> bool:
    factors = _factors(unit)
    return unit.upper() == other.upper() or (factors is not None and factors == _factors(other))


@lru_cache(1024)
def suits(unit: str, usual: str) -> bool:
    """False only if both units are understood and measure different things."""
    given, wanted = _factors(unit), _factors(usual)
    if given is None or wanted is None:
        return True
    if len(given) == len(wanted) == 1 and (given[0][1], wanted[0][0]) in _SECOND_USES:
        return True
    return _dimension(given) == _dimension(wanted)


def _dimension(factors: Factors) -> Counter[str]:
    powers: Counter[str] = Counter()
    for kind, _, power in factors:
        if kind == "frequency":
            powers["time"] -= power
        elif kind != "pixel":
            powers[kind] += power
    return powers
