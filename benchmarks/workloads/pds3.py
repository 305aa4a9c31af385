"""The PDS3 workloads."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from benchmarks.workloads.pds3_catalog import catalog_objects, volume_description
from benchmarks.workloads.pds3_labels import (
    DATA_SET_ID,
    DATE,
    STREAM,
    VOLUME_ID,
    fixed_head,
    keys,
    obj,
    pds3_columns,
    write_pds3_label,
)
from benchmarks.workloads.records import fixed_records
from benchmarks.workloads.tables import (
    PRODUCTS_PER_FOLDER,
    ROWS_PER_PRODUCT,
    Written,
    big_table,
    crlf,
    product_count,
    small_tables,
    write,
    write_lines,
)
from benchmarks.workloads.values import ABOUT, utc


def pds3_table(root: Path, scale: float, defect: bool) -> None:
    table = big_table(root / "TABLE.TAB", fixed_records, scale, defect)
    write_pds3_label(table, pds3_columns())


def write_listing(
    path: Path,
    kind: str,
    layout: Sequence[tuple[str, str, int]],
    rows: Iterable[Sequence[str]],
) -> list[Written]:
    """An INDEX_TABLE (commas, quotes) or a CHECKSUM_TABLE (as md5sum prints one)."""
    index = kind == "INDEX_TABLE"
    gap, at, body, cells = "," if index else "  ", 0, [], []
    for number, (name, data_type, width) in enumerate(layout, 1):
        quote = '"' if index and data_type == "CHARACTER" else ""
        cells.append(f"{quote}{{:<{width}}}{quote}")
        body += obj(
            "COLUMN",
            COLUMN_NUMBER=number,
            NAME=name,
            DATA_TYPE=data_type,
            START_BYTE=at + len(quote) + 1,
            BYTES=width,
            FORMAT=f'"A{width}"',
            DESCRIPTION=f'"The {"MD5 " * (name == "CHECKSUM")}{name} of the file."',
        )
        at += width + 2 * len(quote) + len(gap)
    row_bytes, template = at - len(gap) + 2, gap.join(cells)
    file = write(path, crlf(template.format(*row) for row in rows))
    count = file.size // row_bytes
    lines = [
        *fixed_head(row_bytes, count),
        *keys(**{f"_{kind}": f'"{path.name}"'}),
        *keys(VOLUME_ID=VOLUME_ID, DATA_SET_ID=DATA_SET_ID),
        *obj(
            kind,
            keys(INDEX_TYPE="SINGLE") if index else [],
            body,
            INTERCHANGE_FORMAT="ASCII",
            ROWS=count,
            COLUMNS=len(layout),
            ROW_BYTES=row_bytes,
        ),
        "END",
    ]
    return [file, write_lines(path.with_suffix(".LBL"), lines)]


def pds3_volume(root: Path, scale: float, defect: bool) -> None:
    count = product_count(scale)
    sums: list[tuple[str, str]] = []

    def note(file: Written) -> str:
        sums.append((file.md5, file.path.relative_to(root).as_posix()))
        return sums[-1][1]

    def path_of(i: int) -> Path:
        return root / "DATA" / f"D{i // PRODUCTS_PER_FOLDER:04d}" / f"P{i:07d}.TAB"

    def index_rows() -> Iterator[Sequence[str]]:
        for table in small_tables(path_of, count, defect):
            note(table.file)
            label = note(write_pds3_label(table, keys(_STRUCTURE='"SCIENCE.FMT"')))
            ids = table.file.path.stem, VOLUME_ID, DATA_SET_ID.strip('"')
            yield (label, *ids, f"{DATE}T00:00:00", *table.span)

    for name, text in {
        "AAREADME.TXT": ABOUT,
        "CATALOG/CATINFO.TXT": "The catalog files of this volume.",
        "INDEX/INDXINFO.TXT": "The product index and the MD5 checksum table.",
        "LABEL/LABINFO.TXT": "SCIENCE.FMT describes the columns of every data table.",
    }.items():
        head = obj("TEXT", PUBLICATION_DATE=DATE, NOTE=f'"{text}"')
        note(write_lines(root / name, [*STREAM, *head, "END", *textwrap.wrap(text)]))
    note(write_lines(root / "VOLDESC.CAT", [*STREAM, *volume_description(), "END"]))
    revision = keys(LABEL_REVISION_NOTE=f'"{DATE} A. Bench"')
    for name, body in catalog_objects(utc(count * ROWS_PER_PRODUCT - 1)).items():
        lines = [*STREAM, *revision, *body, "END"]
        note(write_lines(root / "CATALOG" / f"{name}.CAT", lines))
    note(write_lines(root / "LABEL" / "SCIENCE.FMT", pds3_columns()))
    file_column = ("FILE_SPECIFICATION_NAME", "CHARACTER", 24)
    layout = [
        file_column,
        ("PRODUCT_ID", "CHARACTER", 8),
        ("VOLUME_ID", "CHARACTER", len(VOLUME_ID)),
        ("DATA_SET_ID", "CHARACTER", len(DATA_SET_ID) - 2),
        ("PRODUCT_CREATION_TIME", "TIME", 19),
        ("START_TIME", "TIME", 23),
        ("STOP_TIME", "TIME", 23),
    ]
    folder = root / "INDEX"
    for file in write_listing(folder / "INDEX.TAB", "INDEX_TABLE", layout, index_rows()):
        note(file)
    layout = [("CHECKSUM", "CHARACTER", 32), file_column]
    write_listing(folder / "CHECKSUM.TAB", "CHECKSUM_TABLE", layout, sums)
