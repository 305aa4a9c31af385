"""MARSIS and TES products of the archive's sizes, from the builders that the tests use."""

from __future__ import annotations

import importlib
from pathlib import Path
from typing import Any

_ORBITS, _FRAMES = 60, 963
"""The frames are those of the ICD's sample label."""
_MOST_ORBITS = 8000
_TES_SETS, _SCANS = 20, 20_000


def _builders(name: str) -> Any:
    return importlib.import_module(f"tests.support.{name}")


def marsis_products(root: Path, scale: float, defect: bool) -> None:
    marsis = _builders("marsis")
    orbits = range(1886, 1886 + min(max(round(_ORBITS * scale), 1), _MOST_ORBITS))
    for orbit in orbits:
        k_pim = {(_FRAMES, 249): b"\6"} if defect and orbit == orbits[-1] else None
        in_rows = {(row, 54): orbit.to_bytes(4) for row in range(1, _FRAMES + 1)}
        marsis.write_pair(
            root / "DATA" / f"EDR{orbit // 10}X",
            f"FRM_SS3_TRK_CMP_EDR_{orbit}",
            formats=root / "LABEL",
            count=_FRAMES,
            ORBIT_NUMBER=orbit,
            frm={"put": k_pim},
            geo={"put": in_rows, "later": True},
        )


def tes_products(root: Path, scale: float, defect: bool) -> None:
    tes = _builders("tes")
    sets = max(round(_TES_SETS * scale), 1)
    for number in range(sets):
        for name in ("OBS", "BOL", "GEO", "POS"):
            rows = tes.make_rows(name, _SCANS)
            rows[tes.CLOCK] += 2 * _SCANS * number
            if defect and name == "OBS" and number == sets - 1:
                rows["SCHEDULE_TYPE"][-1] = b"X"
            tes.write_table(root, name, rows, number=f"{4101 + number:05}")
