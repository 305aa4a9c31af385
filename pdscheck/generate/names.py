"""Make names that the standards allow."""

from __future__ import annotations

import os
import re
import unicodedata
from zlib import crc32

_SPELLED = str.maketrans(
    {"\u00b0": " deg", "\u00b1": "+/-", "\u00d7": "x", "\u00df": "ss", "\u00f8": "o"}
    | {"\u00b5": "u", "\u00b2": "**2", "\u00b3": "**3", "\u00b7": "*", "\u00d8": "O"}
    | dict.fromkeys("\u2010\u2011\u2013\u2014\u2212", "-")
    | dict.fromkeys("\u2018\u2019\u201c\u201d", "'")
)


def to_ascii(text: str) -> str:
    """Drop accents, and spell out what has no ASCII letter."""
    if text.isascii():
        return text
    letters = unicodedata.normalize("NFKD", text.translate(_SPELLED))
    return "".join(map(_spelled, letters))


def _spelled(letter: str) -> str:
    if letter.isascii():
        return letter
    if unicodedata.combining(letter):
        return ""
    name = unicodedata.name(letter, "")
    return name.split()[-1].lower() if name.startswith("GREEK") else f"U+{ord(letter):04X}"


def legal_stem(stem: str) -> str:
    return re.sub(r"[^A-Za-z0-9._-]+", "_", to_ascii(stem)).strip("._-") or "data"


def legal_file_name(name: str) -> str:
    stem, extension = os.path.splitext(os.path.basename(name))
    return f"{legal_stem(stem)}.{legal_stem(extension) if extension else 'dat'}"


def shortened(stem: str, longest: int) -> str:
    """Cut to length, with a checksum in place of its end so that like names stay apart."""
    return stem if len(stem) <= longest else f"{stem[: longest - 9]}_{crc32(stem.encode()):08x}"


def stem_of(path: str) -> str:
    return os.path.splitext(os.path.basename(path))[0]


def lid_part(text: str) -> str:
    return legal_stem(text).lower()


def identifier(text: str) -> str:
    """A name that is both an ODL identifier and an XML one."""
    word = re.sub(r"[^A-Za-z0-9]+", "_", to_ascii(text)).strip("_")
    return word if word[:1].isalpha() else f"N{word}"


class Unique:
    """Hands out names, and numbers those that were taken, whatever their case."""

    def __init__(self, *taken: str) -> None:
        self._counts = dict.fromkeys(map(str.lower, taken), 1)

    def __call__(self, name: str, ending: str = "") -> str:
        first = (name + ending).lower()
        chosen = name + ending
        while chosen.lower() in self._counts:
            self._counts[first] += 1
            chosen = f"{name}_{self._counts[first]}{ending}"
        self._counts[chosen.lower()] = 1
        return chosen
