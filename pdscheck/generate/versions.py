"""The versions of the PDS4 information model that labels can be written for."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from pdscheck.model import UsageError

DEFAULT = "1.21.0.0"
"""The newest for which the display dictionary is known too."""

_OLDEST, _NEWEST = 10, 26
_DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
_DISPLAY = {
    9: "1900",
    11: "1B00",
    16: "1G00_1500",
    17: "1H00_1510",
    18: "1I00_1510",
    19: "1J00_1510",
    21: "1L00_1510",
}
_HOME = "https://pds.nasa.gov/pds4"


class Model(NamedTuple):
    minor: int
    patch: int = 0

    @property
    def has_line_feed(self) -> bool:
        """Records may end in LF alone."""
        return self.minor >= 16

    @property
    def has_host(self) -> bool:
        """One component type, Host, stands for spacecraft, observatories and the like."""
        return self.minor >= 14

    def view(self) -> dict[str, Any]:
        code = f"1{_DIGITS[self.minor]}{self.patch}0"
        display = _DISPLAY[max(minor for minor in _DISPLAY if minor <= self.minor)]
        return {
            "version": f"1.{self.minor}.{self.patch}.0",
            "code": code,
            "core": f"{_HOME}/pds/v1/PDS4_PDS_{code}",
            "display": f"{_HOME}/disp/v1/PDS4_DISP_{display}",
        }


def model_of(text: str) -> Model:
    """From `1.21`, `1.21.0.0` or `1L00`. Raises UsageError."""
    model = Model(0)
    if dotted := re.fullmatch(r"1\.(\d\d?)(?:\.(\d)(?:\.0)?)?", text or DEFAULT):
        model = Model(int(dotted[1]), int(dotted[2] or 0))
    elif coded := re.fullmatch(r"1([0-9A-Z])(\d)0", text.upper()):
        model = Model(_DIGITS.index(coded[1]), int(coded[2]))
    if not _OLDEST <= model.minor <= _NEWEST or model.patch > (model.minor in (10, 11)):
        raise UsageError(
            f"pds4.model: labels are written for the published versions from 1.{_OLDEST}.0.0 "
            f"to 1.{_NEWEST}.0.0, not for {text}"
        )
    return model
