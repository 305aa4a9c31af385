"""The fuzz targets. Each takes any bytes and a scratch folder, and raises only on a bug.

They need PDSCHECK_DEBUG=1, or a crash would come back as a finding.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

import pdscheck
from pdscheck.formats import fits, text
from pdscheck.model import LimitExceeded, UsageError
from pdscheck.model.draft import Refused
from pdscheck.profiles import describing, load
from pdscheck.report import layout
from tests.fuzz import seeds
from tests.support import generating, pds3, pds4, tes
from tests.support import telemetry as tm
from tests.support.running import findings


class Target(NamedTuple):
    run: Callable
    seeds: Callable
    width: int | None = None
    """The length of a line, if the format has no line ends."""


def _checked(label, **settings):
    found = findings(label, **settings)
    assert all(each.message and each.at.file and each.count > 0 for each in found)
    return found


def _shown(label):
    with suppress(UsageError, LimitExceeded):
        list(layout.tree(pdscheck.read(label, profile="none"), 2))


def odl(data, folder):
    if not (folder / "A.FMT").exists():
        pds3.write(folder / "DATA.DAT", b"  1.5,2,3,4,5 \r\n" * 2 + bytes(range(224, 256)))
        pds3.write(folder / "A.FMT", pds3.column("A", "ASCII_REAL", 1, 5))
    label = pds3.write(folder / "DATA.LBL", data)
    _checked(label)
    _shown(label)


def fits_blocks(data, folder):
    path = pds3.write(folder / "A.FIT", data)
    units = fits.walk(str(path)).units
    assert all(0 <= unit.offset < unit.data_offset <= unit.end for unit in units)
    objects = (
        pds3.block("HEADER", BYTES=2880, HEADER_TYPE="FITS"),
        pds3.image(2, 4, OFFSET=32768),
        pds3.table(pds3.column("A", "MSB_INTEGER", 1, 2), rows=2, row_bytes=31),
    )
    places = {"_IMAGE": '("A.FIT", 2)', "_TABLE": '("A.FIT", 3)'}
    _checked(pds3.write_detached(path, data, *objects, record_bytes=2880, **places))
    _labelled(path)


def _labelled(path, to="pds4"):
    """A file that cannot be labelled is among the outcomes, or a UsageError."""
    with suppress(UsageError):
        generating.label(path, to, force=True, profile="none")


def delimited(data, folder):
    kinds = ("ASCII_Integer", "ASCII_Real", "ASCII_Date_Time_YMD_UTC", "UTF8_String")
    fields = [pds4.field(kind, data_type=kind, maximum_field_length=24) for kind in kinds]
    table = pds4.delimited_table(data.count(b"\n"), *fields)
    label = pds4.write_product(folder / "a.csv", data, table)
    _checked(label, select=["table", "field", "object", "internal"])
    _shown(label)
    with suppress(Refused):
        text.describe(text.TextFile(str(folder / "a.csv"), ""), text.Hints(), {})
    _labelled(folder / "a.csv", ("pds3", "pds4")[len(data) % 2])


def telemetry(data, folder):
    """Most inputs get right CRCs, since a record with a wrong one is not decoded."""
    records = [data[at : at + 2048] for at in range(0, len(data), 2048)]
    if sum(data) % 8:
        records = [tm.resealed(each) if len(each) == 2048 else each for each in records]
    _checked(tm.write_telemetry(folder, records), select=["icd", "acs", "internal"])


_PRODUCTS = {
    b"# acs": "acs-bundle/**/acs_[rc]*_sc_[bn]*-1.xml",
    b"# ali": "alice/sound/*.LBL",
    b"# mar": "marsis/sound/*.DAT",
}


def profile(data, folder):
    """A profile is refused with a UsageError, or can be described and applied."""
    path = pds3.write(folder / "fuzzed.toml", data)
    pdscheck.storage.forget()
    with suppress(UsageError):
        describing.as_markdown(load(path))
        if pattern := _PRODUCTS.get(data[:5]):
            labels = sorted(seeds.EXAMPLES.glob(pattern))
        else:
            labels = sorted(folder.glob("*.DAT")) or [tes.write_table(folder, "OBS")]
        _checked(labels[len(data) % len(labels)], profile=path)


TARGETS = {
    "odl": Target(odl, seeds.odl),
    "fits": Target(fits_blocks, seeds.fits_files, 80),
    "delimited": Target(delimited, seeds.delimited),
    "telemetry": Target(telemetry, seeds.telemetry, 2048),
    "profile": Target(profile, seeds.profiles),
}
