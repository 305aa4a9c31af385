"""What text of each character type may look like.

A cell is judged by its *shape*: its bytes, with those that the type treats alike made the
same, so that `-12.50` becomes `-00.00`. A column has few shapes, however long it is. What
a shape cannot tell (is this a day of the calendar? does it fit 64 bits?) is `UNDECIDED`.
"""

from __future__ import annotations

import math
import re
import string
from enum import IntEnum
from functools import cache, lru_cache

from pdscheck.data import clock
from pdscheck.data.types import INTEGER_GRAMMARS, REAL_GRAMMARS, integer_range
from pdscheck.model import Grammar


class Verdict(IntEnum):
    SOUND = 0
    ABSENT = 1
    """Blank, or in PDS3 one of N/A, UNK and NULL."""
    MALFORMED = 2
    NO_SUCH_TIME = 3
    ZERO_DATE = 4
    OVERFLOW = 5
    UNDECIDED = 6


def classes(*groups: str) -> bytes:
    """A table for `bytes.translate` that turns each group of characters into its first."""
    return bytes.maketrans(
        "".join(groups).encode("latin-1"),
        "".join(group[0] * len(group) for group in groups).encode("latin-1"),
    )


DIGITS = classes(string.digits)
OCTAL_DIGITS = classes(string.octdigits, "89")
HEX_DIGITS = classes(string.hexdigits)
_ALPHANUMERIC = classes(string.digits + string.ascii_letters)
_URN = classes(string.digits, "abcdefghijklmopqstvwxyz-_")
_HIGH = "".join(map(chr, range(128, 256)))
_VISIBLE = classes("".join(map(chr, range(35, 127))) + "!", _HIGH)
_EXACT = classes()

_MANTISSA = r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)"
_PDS3_REAL = rf"{_MANTISSA}(?:[EeDd][+-]?\d+)?"
_LID = r"urn(?::[a-z0-9._-]+){3,5}"
_SHORT = r"(?=.{1,255}\Z)"
_ASCII = r"[\x00-\x7f]+"
_SYNTAX = {
    Grammar.INTEGER: (r"[+-]?\d+", DIGITS),
    Grammar.PDS3_INTEGER: (r"[+-]?\d+", DIGITS),
    Grammar.NON_NEGATIVE_INTEGER: (r"\+?\d+", DIGITS),
    Grammar.REAL: (rf"{_MANTISSA}(?:[Ee][+-]?\d+)?", DIGITS),
    Grammar.PDS3_REAL: (_PDS3_REAL, DIGITS),
    Grammar.PDS3_COMPLEX: (rf"(\()? *{_PDS3_REAL}(?: *, *| +){_PDS3_REAL} *(?(1)\))", DIGITS),
    Grammar.BOOLEAN: ("true|false|1|0", _EXACT),
    Grammar.PDS3_BOOLEAN: ("(?i)true|false|yes|no|[tfyn10]", _EXACT),
    Grammar.BASE2: ("[01]{1,255}", classes("01", "23456789")),
    Grammar.BASE8: ("[0-7]{1,255}", OCTAL_DIGITS),
    Grammar.BASE16: ("[0-9A-Fa-f]{1,255}", HEX_DIGITS),
    Grammar.MD5: ("[0-9A-Fa-f]{32}", HEX_DIGITS),
    Grammar.LID: (_SHORT + _LID, _URN),
    Grammar.LIDVID: (rf"{_SHORT}{_LID}::\d+\.\d+", _URN),
    Grammar.LIDVID_LID: (rf"{_SHORT}{_LID}(?:::\d+\.\d+)?", _URN),
    Grammar.VID: (r"(?=.{3,100}\Z)(?:0\.(?:[1-9]|\d\d+)|[1-9]\d*\.\d+)", classes("123456789")),
    Grammar.DOI: (r"(?=[!-~]+\Z)10\..+/.+", classes("23456789" + string.ascii_letters)),
    Grammar.BIB_CODE: (
        r"\d{4}[A-Za-z0-9&.]{5}[A-Za-z0-9.]{9}[A-Z.]",
        classes(string.digits, string.ascii_lowercase, string.ascii_uppercase),
    ),
    Grammar.FILE_NAME: (rf"{_SHORT}[A-Za-z0-9][\w.-]*\.[A-Za-z0-9]+", _ALPHANUMERIC),
    Grammar.DIRECTORY_PATH_NAME: (rf"{_SHORT}[A-Za-z0-9][\w/-]*", _ALPHANUMERIC),
    Grammar.FILE_SPECIFICATION_NAME: (_SHORT + _ASCII, _VISIBLE),
}
FREE_TEXT = frozenset(Grammar) - _SYNTAX.keys() - clock.TIME_GRAMMARS
"""The types that ask only for ASCII, or for UTF-8."""
LENIENT = frozenset(each for each in Grammar if each.name.startswith("PDS3_"))
_PDS3_PADDING = b' "\0\t\r\n'
_PLACEHOLDERS = (b"N/A", b"UNK", b"NULL")
INTEGER_RANGES = {
    each: integer_range(64, each is not Grammar.NON_NEGATIVE_INTEGER) for each in INTEGER_GRAMMARS
}
_D_TO_E = bytes.maketrans(b"Dd", b"Ee")
_MAY_OVERFLOW = re.compile(rb"[EeDd]\+?\d{3}|\d{200}")


def classes_of(grammar: Grammar) -> bytes:
    """The table that turns a cell of this type into its shape."""
    return _SYNTAX[grammar][1] if grammar in _SYNTAX else DIGITS


def alphabet_of(grammar: Grammar) -> bytes:
    """All bytes that the shape of a number or a time may have; empty for other types."""
    if grammar in clock.TIME_GRAMMARS:
        own = b" 0+-.:TZ"
    elif grammar in INTEGER_GRAMMARS:
        own = b" 0+-"
    elif grammar in REAL_GRAMMARS:
        own = b" 0+-.EeDd"
    else:
        return b""
    words = b"".join(_PLACEHOLDERS)
    return own + _PDS3_PADDING + words + words.lower() if grammar in LENIENT else own


@cache
def _pattern(grammar: Grammar) -> re.Pattern[bytes]:
    if grammar in clock.TIME_GRAMMARS:
        return clock.pattern(grammar)
    return re.compile(_SYNTAX[grammar][0].encode(), re.DOTALL)


def trim(cell: bytes, grammar: Grammar) -> bytes:
    """A cell without its padding. PDS3 columns often take in their quotes or line end."""
    return cell.strip(_PDS3_PADDING if grammar in LENIENT else b" ")


def match(cell: bytes, grammar: Grammar) -> re.Match[bytes] | None:
    """The value within a padded cell, if it has the type's form."""
    text = trim(cell, grammar)
    start = cell.find(text)
    return _pattern(grammar).fullmatch(cell, start, start + len(text))


@lru_cache(4096)
def judge_shape(shape: bytes, grammar: Grammar) -> Verdict:
    text = trim(shape, grammar)
    if not text or (grammar in LENIENT and text.upper() in _PLACEHOLDERS):
        return Verdict.ABSENT
    if not _pattern(grammar).fullmatch(text):
        return Verdict.MALFORMED
    undecided = (
        grammar in clock.TIME_GRAMMARS
        or (grammar in INTEGER_GRAMMARS and len(text.lstrip(b"+-")) > 18)
        or (grammar in REAL_GRAMMARS and _MAY_OVERFLOW.search(text))
    )
    return Verdict.UNDECIDED if undecided else Verdict.SOUND


def judge(cell: bytes, grammar: Grammar) -> Verdict:
    """The verdict on one cell, which is never UNDECIDED."""
    text = trim(cell, grammar)
    if grammar in FREE_TEXT:
        if not text:
            return Verdict.ABSENT
        return Verdict.SOUND if is_text(text, grammar) else Verdict.MALFORMED
    verdict = judge_shape(cell.translate(classes_of(grammar)), grammar)
    if verdict is not Verdict.UNDECIDED:
        return verdict
    if grammar in clock.TIME_GRAMMARS and (found := _pattern(grammar).fullmatch(text)):
        parts = clock.parts_of(found)
        if clock.exists(parts, grammar):
            return Verdict.SOUND
        return Verdict.ZERO_DATE if clock.is_zero_date(parts) else Verdict.NO_SUCH_TIME
    if grammar in INTEGER_GRAMMARS:
        fits = len(text) < 1000 and int(text) in INTEGER_RANGES[grammar]
    else:
        fits = math.isfinite(real(text))
    return Verdict.SOUND if fits else Verdict.OVERFLOW


def is_text(text: bytes, grammar: Grammar) -> bool:
    if text.isascii() or grammar is not Grammar.UTF8_STRING:
        return text.isascii()
    try:
        text.decode()
    except UnicodeDecodeError:
        return False
    return True


def real(text: bytes) -> float:
    """The value of text that has been judged a real."""
    return float(text.translate(_D_TO_E))
