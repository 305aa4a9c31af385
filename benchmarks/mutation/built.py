"""Sound products of the forms that the examples and workloads lack, from the tests' builders."""

from __future__ import annotations

import importlib
import struct
from collections.abc import Callable
from pathlib import Path
from typing import Any

pds3: Any = importlib.import_module("tests.support.pds3")
pds4: Any = importlib.import_module("tests.support.pds4")
fits: Any = importlib.import_module("tests.support.fits")
tes: Any = importlib.import_module("tests.support.tes")

_PIXELS = struct.pack(">48h", *range(100, 4900, 100))
_ROWS = b"".join(struct.pack(">Hf3hB", n, n / 4, n, 2 * n, -n, 17 * n) for n in range(1, 7))
_TEXT = b"".join(b'"SITE%d",%5d,%7.2f\r\n' % (n, 7**n, -(3.5**n)) for n in range(1, 6))
_CSV = b"".join(b'"SITE %d",%d,%.2f\r\n' % (n, 7**n, -(3.5**n)) for n in range(1, 6))
_FITS = fits.primary((8, 6), 16, _PIXELS) + fits.table(6, 13, "I", "E", "3I", "B", data=_ROWS)


def _binary_table(**values: object) -> Any:
    bits = [
        pds3.block(
            "BIT_COLUMN",
            NAME=name,
            BIT_DATA_TYPE="UNSIGNED_INTEGER",
            START_BIT=start,
            BITS=4,
            DESCRIPTION='"Bits."',
        )
        for name, start in (("MODE", 1), ("GAIN", 5))
    ]
    return pds3.table(
        pds3.column("N", "MSB_INTEGER", 1, 2, VALID_MINIMUM=1, VALID_MAXIMUM=6),
        pds3.column("LEVEL", "IEEE_REAL", 3, 4, MINIMUM=0.25, MAXIMUM=1.5),
        pds3.column("VECTOR", "MSB_INTEGER", 7, 6, ITEMS=3, ITEM_BYTES=2),
        pds3.column("FLAGS", "MSB_UNSIGNED_INTEGER", 13, 1, *bits),
        rows=6,
        row_bytes=13,
        **values,
    )


def _pds3_binary(folder: Path) -> None:
    pds3.write_detached(folder / "HK.DAT", _ROWS, _binary_table(), record_bytes=13)


def _pds3_container(folder: Path) -> None:
    pair = pds3.column("X", "MSB_INTEGER", 1, 2), pds3.column("Y", "MSB_INTEGER", 3, 2)
    place = {"START_BYTE": 3, "BYTES": 4, "REPETITIONS": 3, "DESCRIPTION": '"Points."'}
    points = pds3.block("CONTAINER", *pair, NAME="POINTS", **place)
    first = pds3.column("N", "MSB_INTEGER", 1, 2)
    table = pds3.table(first, points, rows=6, row_bytes=14, ROW_PREFIX_BYTES=2)
    pds3.write_attached(folder / "PATH.DAT", _PIXELS, table, record_bytes=16)


def _pds3_text(folder: Path) -> None:
    table = pds3.table(
        pds3.column("SITE", "CHARACTER", 2, 5),
        pds3.column("N", "ASCII_INTEGER", 9, 5, VALID_MAXIMUM=20000),
        pds3.column("LEVEL", "ASCII_REAL", 15, 7),
        rows=5,
        row_bytes=23,
        form="ASCII",
    )
    pds3.write_attached(folder / "SITES.TAB", _TEXT, table, record_bytes=23)


def _pds3_spreadsheet(folder: Path) -> None:
    kinds = (("SITE", "CHARACTER", 6), ("N", "ASCII_INTEGER", 5), ("LEVEL", "ASCII_REAL", 7))
    fields = [
        pds3.block("FIELD", NAME=name, FIELD_NUMBER=number, DATA_TYPE=kind, BYTES=size)
        for number, (name, kind, size) in enumerate(kinds, 1)
    ]
    shape = {"ROWS": 5, "ROW_BYTES": 24, "FIELDS": 3, "FIELD_DELIMITER": '"COMMA"'}
    sheet = pds3.block("SPREADSHEET", *fields, **shape)
    records = {"RECORD_TYPE": "STREAM", "FILE_RECORDS": 5}
    pds3.write_detached(folder / "SITES.CSV", _CSV, sheet, record_bytes=24, **records)


def _pds3_image(folder: Path) -> None:
    bands = {"BANDS": 2, "BAND_STORAGE_TYPE": "BAND_SEQUENTIAL", "LINE_PREFIX_BYTES": 4}
    image = pds3.image(3, 6, **bands)
    pds3.write_attached(folder / "VIEW.IMG", _PIXELS, image, record_bytes=16)


def _pds3_qube(folder: Path) -> None:
    qube = pds3.block(
        "QUBE",
        AXES=3,
        AXIS_NAME="(SAMPLE,LINE,BAND)",
        CORE_ITEMS="(6,3,2)",
        CORE_ITEM_BYTES=2,
        CORE_ITEM_TYPE="MSB_INTEGER",
        CORE_VALID_MINIMUM=100,
        SUFFIX_ITEMS="(1,0,0)",
        SUFFIX_BYTES=4,
    )
    pds3.write_attached(folder / "CUBE.QUB", _PIXELS, qube, record_bytes=16)


def _pds3_fits(folder: Path) -> None:
    header = {"BYTES": fits.BLOCK, "HEADER_TYPE": "FITS"}
    objects = {
        "HEADER": pds3.block("HEADER", **header),
        "IMAGE": pds3.image(6, 8),
        "TABLE_HEADER": pds3.block("TABLE_HEADER", **header),
        "TABLE": _binary_table(),
    }
    pointers = {f"_{name}": f'("SKY.FIT",{n})' for n, name in enumerate(objects, 1)}
    path = folder / "SKY.FIT"
    pds3.write_detached(path, _FITS, *objects.values(), record_bytes=fits.BLOCK, **pointers)


def _grouped_table(offset: int) -> Any:
    return pds4.binary_table(
        6,
        13,
        pds4.field("n", 1, 2, "SignedMSB2"),
        pds4.field("level", 3, 4, "IEEE754MSBSingle"),
        pds4.group(3, 7, 6, pds4.field("vector", 1, 2, "SignedMSB2")),
        pds4.field("flags", 13, 1, "UnsignedByte"),
        offset=offset,
    )


def _pds4_objects(folder: Path) -> None:
    limits = pds4.element("Special_Constants", valid_maximum=4800, valid_minimum=100)
    cube = pds4.array((2, 3, 8), "SignedMSB2", limits, tag="Array_3D")
    pds4.write_product(folder / "cube.dat", _PIXELS + _ROWS, cube, _grouped_table(len(_PIXELS)))


def _pds4_fits(folder: Path) -> None:
    pds4.write_product(
        folder / "sky.fits",
        _FITS,
        pds4.header(fits.BLOCK),
        pds4.array((6, 8), "SignedMSB2", offset=fits.BLOCK, tag="Array_2D"),
        pds4.header(fits.BLOCK, offset=2 * fits.BLOCK),
        _grouped_table(3 * fits.BLOCK),
    )


def _tes(folder: Path) -> None:
    for name in ("OBS", "BOL", "RAD"):
        tes.write_table(folder, name)


BUILDERS: dict[str, Callable[[Path], None]] = {
    "pds3-binary": _pds3_binary,
    "pds3-container": _pds3_container,
    "pds3-text": _pds3_text,
    "pds3-spreadsheet": _pds3_spreadsheet,
    "pds3-image": _pds3_image,
    "pds3-qube": _pds3_qube,
    "pds3-fits": _pds3_fits,
    "pds4-objects": _pds4_objects,
    "pds4-fits": _pds4_fits,
    "tes": _tes,
}
