"""The 80-byte cards of one FITS header, as they are written."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterator
from functools import cache, cached_property

CARD_BYTES = 80
PRINTABLE = bytes(range(32, 127))

Value = str | int | float | bool

_NUMBER = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[ED][+-]?\d+)?"
_STRING = r"'((?:[^']|'')*)'"


@cache
def _pattern(name: str) -> re.Pattern[str]:
    patterns = {
        "number": _NUMBER,
        "string": _STRING,
        "plain card": rf"(?=[A-Z0-9_-]* *(?<=^.{{8}}))(?:COMMENT .*|HISTORY .*| {{8}}.*"
        rf"|.{{8}}(?!= ).*|.{{8}}= +(?:(?:{_STRING}|[TF]|{_NUMBER}) *)?(?:/.*)?)",
    }
    return re.compile(patterns[name], re.ASCII)


class Cards:
    """Look-ups give the first card of a keyword, as FITS readers do."""

    def __init__(self, raw: bytes) -> None:
        self.raw = raw
        """The cards before END."""

    @cached_property
    def images(self) -> list[str]:
        text = self.raw.decode("latin-1")
        return [text[start : start + CARD_BYTES] for start in range(0, len(text), CARD_BYTES)]

    @cached_property
    def keywords(self) -> list[str]:
        return [image[:8].rstrip() for image in self.images]

    @cached_property
    def _by_keyword(self) -> dict[str, str]:
        return dict(zip(reversed(self.keywords), reversed(self.images), strict=True))

    def __contains__(self, keyword: str) -> bool:
        return keyword in self._by_keyword

    def text(self, keyword: str) -> str:
        """The value as written, less quotes, comment and outer blanks; empty if there is none."""
        image = self._by_keyword.get(keyword, "")
        if image[8:9] != "=":
            return ""
        value = image[9:].lstrip()
        if string := _pattern("string").match(value):
            return string[1].replace("''", "'").strip()
        return value.partition("/")[0].strip()

    def integer(self, keyword: str) -> int | None:
        text = self.text(keyword)
        digits = text[1:] if text[:1] in "+-" else text
        return int(text) if digits.isascii() and digits.isdigit() else None

    def decimal(self, keyword: str) -> str:
        """A number with all its digits, and E for Fortran's D; empty if there is none."""
        text = self.text(keyword).upper()
        return text.replace("D", "E") if _pattern("number").fullmatch(text) else ""

    def number(self, keyword: str) -> float | None:
        text = self.decimal(keyword)
        return float(text) if text else None

    def as_dict(self) -> dict[str, Value]:
        """Every value that astropy can read, long strings and HIERARCH keywords included.

        COMMENT and HISTORY give their lines joined. Importing astropy takes about 0.4 s.
        """
        from astropy.io import fits

        values: dict[str, Value] = {}
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            for card in fits.Header.fromstring(self.raw).cards:
                try:
                    keyword, value = card.rawkeyword, card.rawvalue
                except (fits.VerifyError, ValueError):
                    continue
                if keyword in ("COMMENT", "HISTORY") and keyword in values:
                    values[keyword] = f"{values[keyword]}\n{value}"
                elif keyword and isinstance(value, Value | complex):
                    values.setdefault(keyword, str(value) if isinstance(value, complex) else value)
        return values

    def malformed(self) -> Iterator[tuple[int, str]]:
        """The index of each card that breaks the standard, and how it does."""
        all_printable = not self.raw.translate(None, PRINTABLE)
        is_plain = _pattern("plain card").fullmatch
        for index, image in enumerate(self.images):
            if not (all_printable or (image.isascii() and image.isprintable())):
                yield index, "holds a byte that is not printable ASCII"
            elif not is_plain(image) and not _astropy_accepts(image):
                yield index, "has an illegal keyword or value"


def _astropy_accepts(image: str) -> bool:
    from astropy.io import fits

    with warnings.catch_warnings():
        warnings.simplefilter("error")
        try:
            fits.Card.fromstring(image).verify("exception")
        except (fits.VerifyError, ValueError, Warning):
            return False
    return True
