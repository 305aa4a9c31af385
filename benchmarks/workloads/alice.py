"""Rosetta Alice products: those of examples/alice/sound, repeated day after day."""

from __future__ import annotations

import datetime
from pathlib import Path

_EXAMPLES = Path(__file__).resolve().parents[2] / "examples" / "alice" / "sound"
_FIRST_DAY = datetime.date(2004, 4, 19)
_DAYS = 700
_MOST_DAYS = 34_000
"""The names have only two digits for the year."""
_FIRST_PIXEL = 6 * 2880


def alice_products(root: Path, scale: float, defect: bool) -> None:
    examples = {path.name: path.read_bytes() for path in sorted(_EXAMPLES.iterdir())}
    days = min(max(round(_DAYS * scale), 1), _MOST_DAYS)
    for number in range(days):
        day = _FIRST_DAY + datetime.timedelta(number)
        folder = root / "DATA" / f"{day:%Y}" / f"{day:%m}"
        folder.mkdir(parents=True, exist_ok=True)
        for name, content in examples.items():
            dated = bytearray(_on(day, content))
            if defect and number == days - 1 and name.endswith("PIX0_ENG.FIT"):
                dated[_FIRST_PIXEL + 1] += 1
            (folder / _on(day, name.encode()).decode()).write_bytes(dated)


def _on(day: datetime.date, content: bytes) -> bytes:
    for form in ("RA_%y%m%d", "%Y-%m-%dT"):
        content = content.replace(f"{_FIRST_DAY:{form}}".encode(), f"{day:{form}}".encode())
    return content
