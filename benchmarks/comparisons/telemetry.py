"""Decoding and checking ACS telemetry, against computing nothing but its CRCs."""

from __future__ import annotations

from benchmarks.comparisons.checking import Baseline, Case
from benchmarks.harness import python
from benchmarks.results import Target

_BARE_LOOP = """
import binascii, sys

with open(sys.argv[1], "rb") as file:
    while chunk := memoryview(file.read(2**20)):
        for at in range(0, len(chunk), 2048):
            binascii.crc_hqx(chunk[at : at + 2046], 0xFFFF)
"""

CRCS = Baseline(
    "`binascii.crc_hqx` of each record",
    lambda root: python("-c", _BARE_LOOP, next(root.glob("*.dat"))),
)

COMPARISONS = {"pds4-acs": Case("pds4-acs", "pds4-acs", 1, CRCS, Target(4, megabytes=300))}
