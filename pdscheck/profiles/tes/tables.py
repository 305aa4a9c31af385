"""What the TES rules know of a table: its key, and the columns that point into its .VAR file."""

from __future__ import annotations

import os
from typing import NamedTuple

from pdscheck.profiles.api import Column, Kind, Table, View, find

CLOCK = "SPACECRAFT_CLOCK_START_COUNT"
DETECTOR = "DETECTOR_NUMBER"
DETECTORS = 6
VAR_KEYWORDS = ("VAR_DATA_TYPE", "VAR_ITEM_BYTES", "VAR_RECORD_TYPE")
RECORD_TYPES = ("Q15", "VAX_VARIABLE_LENGTH")

KEYS_FACT = "tes.keys"
"""Left by a table whose rows are in clock order: its name, and the clocks that bound it."""
DOUBTFUL_GEOMETRY_FACT = "tes.doubtful_geometry"


class Spectrum(NamedTuple):
    requirement: str
    points: int
    """In a single scan; a double one has twice as many."""


SPECTRA = {
    "RAW_RADIANCE": Spectrum("TES-43", 143),
    "CALIBRATED_RADIANCE": Spectrum("TES-43", 143),
    "FFT_COMPLEX_DATA": Spectrum("TES-44", 286),
    "INTERFEROGRAM_DATA": Spectrum("TES-44", 1600),
}


def number_column(table: Table, name: str) -> Column | None:
    """The column of that name, if it holds one binary integer a row."""
    column = table.column(name)
    usable = column and column.field.type.kind in (Kind.SIGNED, Kind.UNSIGNED)
    return column if usable and column and not column.repeats else None


def pointer_columns(table: Table) -> list[Column]:
    return [
        column
        for column in table.columns
        if column.name.upper() in SPECTRA or any(map(column.field.source.get, VAR_KEYWORDS))
        if number_column(table, column.name) is column
    ]


def is_q15(column: Column) -> bool:
    """One of the ICD's figures has the record type under VAR_DATA_TYPE."""
    stated = {column.field.source.value(keyword).upper() for keyword in VAR_KEYWORDS}
    return "VAX_VARIABLE_LENGTH" not in stated


def var_name(table: Table) -> str:
    stem, extension = os.path.splitext(os.path.basename(table.path))
    return stem + (".var" if extension.islower() else ".VAR")


def var_file(table: Table) -> str | None:
    found = find(os.path.dirname(table.path), var_name(table))
    return None if found.size is None else found.path


def leaves_rows_out(table: Table, view: View) -> bool:
    """Whether the file has records after the table's last row, so that ROWS is too small."""
    file = view.main_file
    records = file.records if file else None
    if not (file and records and records.total and records.size):
        return False
    return (table.offset or 0) + (table.size or 0) < records.total * records.size == file.size
