"""Tell whether a stated unit is another scale of the one that an ICD lists."""

from __future__ import annotations

import functools

LONGEST_SYMBOL = 3
"""Case counts in a symbol, as in mV and MV, but not in a longer name."""

_PREFIXES = {"n": "nano", "u": "micro", "m": "milli mili", "": "", "k": "kilo", "M": "mega"}
_PREFIXED = {"s": "second sec", "V": "volt", "A": "ampere", "Hz": "hertz", "m": "meter metre"}
_OTHERS = {
    "s": ("min minute minutes", "hr h hour hours", "day days"),
    "m": ("cm", "AU"),
    "K": ("K kelvin", "degc C celsius"),
    "deg": ("deg degree degrees", "rad radian radians", "mrad", "arcmin", "arcsec"),
}


def _spellings(prefix: str, symbol: str) -> set[str]:
    starts, ends = _PREFIXES[prefix].split() or [""], _PREFIXED[symbol].split()
    names = {start + end + plural for start in starts for end in ends for plural in ("", "s")}
    micro = {f"\u00b5{symbol}", f"\u03bc{symbol}"} if prefix == "u" else set()
    return {prefix + symbol, *names, *micro}


def _comparable(unit: str) -> str:
    name = unit.replace("-", "")
    return name.lower() if len(name) > LONGEST_SYMBOL else name


@functools.cache
def other_scales(unit: str) -> frozenset[str]:
    """The names of that quantity's other units, without hyphens; none if it is not known."""
    for symbol in {*_PREFIXED, *_OTHERS}:
        units = [set(each.split()) for each in _OTHERS.get(symbol, ())]
        units += [_spellings(prefix, symbol) for prefix in _PREFIXES if symbol in _PREFIXED]
        if any(_comparable(unit) in each for each in units):
            others = (each for each in units if _comparable(unit) not in each)
            return frozenset().union(*others)
    return frozenset()


def is_other_scale(stated: str, listed: str) -> bool:
    return bool(stated) and _comparable(stated) in other_scales(listed)
