"""Large synthetic products for timing.

  pds4-bundle   bundle, collection and 2,000 small products (10 kB labels)
  pds4-char     one 200 MB Table_Character
  pds4-delim    one 200 MB Table_Delimited
  pds4-binary   one 200 MB Table_Binary
  pds4-array    one 400 MB Array_2D_Image
  pds4-acs      one 500 MB file of ExoMars ACS telemetry, its three channels mixed
  pds3-volume   a volume of 2,000 small products that share a ^STRUCTURE file
  pds3-table    one 200 MB ASCII TABLE
  pds3-alice    2,100 Rosetta Alice products: pixel lists, count rates and housekeeping
  pds3-marsis   60 orbits of MARSIS frames and geometry, 963 rows to a file: 410 MB
  pds3-tes      20 sets of TES OBS, BOL, GEO and POS tables, 20,000 scans to a set: 220 MB

The same arguments always give the same bytes. The values are made up; the LRO CRaTER
names are borrowed only because identifiers must be registered ones.

Every workload is valid. --defect plants one fault at the very end of the data and keeps
sizes and checksums right, so that only a full content scan finds it:

  text tables   a letter in the integer field COUNTS of the last (product's last) record
  pds4-binary   month 13 in the field UTC of the last record
  pds4-array    the last pixel is above the maximum in Object_Statistics
  pds3-alice    the last image has one count more than its pixel list
  pds4-acs      Line is 512 in the last MIR Row block, behind a CRC that fits
  pds3-marsis   K_PIM is 6 in the last frame
  pds3-tes      SCHEDULE_TYPE is X in the last OBS row
"""

from __future__ import annotations

import shutil
from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks.workloads.alice import alice_products
from benchmarks.workloads.instruments import marsis_products, tes_products
from benchmarks.workloads.pds3 import pds3_table, pds3_volume
from benchmarks.workloads.pds4 import pds4_array, pds4_bundle, pds4_table
from benchmarks.workloads.telemetry import acs_telemetry

WORKLOADS: dict[str, Callable[[Path, float, bool], None]] = {
    "pds4-bundle": pds4_bundle,
    "pds4-char": partial(pds4_table, "Character"),
    "pds4-delim": partial(pds4_table, "Delimited"),
    "pds4-binary": partial(pds4_table, "Binary"),
    "pds4-array": pds4_array,
    "pds4-acs": acs_telemetry,
    "pds3-volume": pds3_volume,
    "pds3-table": pds3_table,
    "pds3-alice": alice_products,
    "pds3-marsis": marsis_products,
    "pds3-tes": tes_products,
}


def write_workload(name: str, out: Path, scale: float = 1.0, defect: bool = False) -> Path:
    """Write one workload to `out/name`, replacing what is there."""
    root = out / name
    if root.exists():
        shutil.rmtree(root)
    WORKLOADS[name](root, scale, defect)
    return root
