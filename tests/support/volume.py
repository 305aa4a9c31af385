"""Whole PDS3 volumes for tests: the sound example, as a dict of files that a test may change."""

import hashlib

from tests.support import pds3
from tests.support.shared import REPOSITORY

SOUND = REPOSITORY / "examples" / "pds3-sound"
DATA_SET_ID = "DEMO-M-DUST-3-IMPACTS-V1.0"
FIRST, SECOND, MAP = "DUST_20240301", "DUST_20240302", "DUST_MAP"


def volume_files():
    """Contents by relative path, without the checksum table."""
    return {
        path.relative_to(SOUND).as_posix(): path.read_bytes()
        for path in sorted(SOUND.rglob("*.*"))
        if path.stem != "CHECKSUM"
    }


def edit(files, name, old, new):
    assert old.encode() in files[name]
    files[name] = files[name].replace(old.encode(), new.encode())


def index_row(stem, **cells):
    return {
        "FILE_SPECIFICATION_NAME": f"DATA/{stem}.LBL",
        "PRODUCT_ID": stem,
        "VOLUME_ID": "DEMO_0001",
        "DATA_SET_ID": DATA_SET_ID,
        "PRODUCT_CREATION_TIME": "2024-06-01T12:00:00",
        **cells,
    }


def listing(rows, stem="INDEX", name="INDEX_TABLE", index_type="SINGLE"):
    """A table in INDEX and its label, from rows as dicts; a cell of None drops its column."""
    names = [key for key, cell in rows[0].items() if cell is not None]
    widths = [max(len(row[key]) for row in rows) for key in names]
    lines = [
        ",".join(f'"{row[key]:<{width}}"' for key, width in zip(names, widths, strict=True))
        + "\r\n"
        for row in rows
    ]
    columns = [
        pds3.column(key, "CHARACTER", 2 + sum(widths[:i]) + 3 * i, widths[i])
        for i, key in enumerate(names)
    ]
    size = len(lines[0])
    head = pds3.keywords(
        PDS_VERSION_ID="PDS3",
        RECORD_TYPE="FIXED_LENGTH",
        RECORD_BYTES=size,
        FILE_RECORDS=len(rows),
        **{f"_{name}": f'"{stem}.TAB"'},
    )
    table = pds3.table(
        *columns, rows=len(rows), row_bytes=size, name=name, form="ASCII", INDEX_TYPE=index_type
    )
    return {
        f"INDEX/{stem}.TAB": "".join(lines).encode(),
        f"INDEX/{stem}.LBL": f"{head}{table}END\r\n".encode(),
    }


def md5(data):
    return hashlib.md5(data).hexdigest()


def save(root, files):
    for name, content in files.items():
        pds3.write(root / name, content)
    return root
