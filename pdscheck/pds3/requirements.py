"""The keywords that the standard objects must have, and the values that decide their layout."""

from __future__ import annotations

from typing import NamedTuple

from pdscheck.pds3.arrays import BAND_ORDERS
from pdscheck.pds3.tables import FIELD_DELIMITERS


class Required(NamedTuple):
    layout: tuple[str, ...]
    """Without these the object's bytes cannot be read."""
    others: tuple[str, ...]
    part: str = ""
    """The class of object that it must hold."""


def _required(layout: str, others: str = "", part: str = "") -> Required:
    return Required(tuple(layout.split()), tuple(others.split()), part)


def _table(others: str = "") -> Required:
    return _required("ROWS ROW_BYTES", f"INTERCHANGE_FORMAT COLUMNS {others}", "COLUMN")


_CORE = "CORE_ITEMS CORE_ITEM_BYTES CORE_ITEM_TYPE"
REQUIRED = {
    "TABLE": _table(),
    "SPECTRUM": _table(),
    "PALETTE": _table(),
    "GAZETTEER_TABLE": _table(),
    "INDEX_TABLE": _table("INDEX_TYPE"),
    "SERIES": _table("SAMPLING_PARAMETER_NAME SAMPLING_PARAMETER_UNIT SAMPLING_PARAMETER_INTERVAL"),
    "COLUMN": _required("DATA_TYPE START_BYTE BYTES", "NAME"),
    "BIT_COLUMN": _required("START_BIT BITS", "NAME BIT_DATA_TYPE DESCRIPTION"),
    "CONTAINER": _required("START_BYTE BYTES REPETITIONS", "NAME DESCRIPTION"),
    "SPREADSHEET": _required("ROWS FIELD_DELIMITER", "ROW_BYTES FIELDS", "FIELD"),
    "FIELD": _required("DATA_TYPE", "NAME BYTES"),
    "IMAGE": _required("LINES LINE_SAMPLES SAMPLE_TYPE SAMPLE_BITS"),
    "HISTOGRAM": _required("ITEMS DATA_TYPE ITEM_BYTES"),
    "ARRAY": _required("AXIS_ITEMS", "AXES NAME"),
    "COLLECTION": _required("BYTES", "NAME"),
    "ELEMENT": _required("DATA_TYPE BYTES", "NAME"),
    "SPECTRAL_QUBE": _required(_CORE, "AXES AXIS_NAME SUFFIX_ITEMS"),
    "QUBE": _required(
        _CORE,
        "AXES AXIS_NAME SUFFIX_ITEMS SUFFIX_BYTES CORE_BASE CORE_MULTIPLIER CORE_NULL "
        "CORE_VALID_MINIMUM CORE_LOW_REPR_SATURATION CORE_LOW_INSTR_SATURATION "
        "CORE_HIGH_REPR_SATURATION CORE_HIGH_INSTR_SATURATION",
    ),
    "HEADER": _required("", "BYTES HEADER_TYPE"),
    "TEXT": _required("", "NOTE PUBLICATION_DATE"),
    "DOCUMENT": _required(
        "", "DOCUMENT_NAME DOCUMENT_FORMAT DOCUMENT_TOPIC_TYPE INTERCHANGE_FORMAT PUBLICATION_DATE"
    ),
    "SPICE_KERNEL": _required("", "DESCRIPTION INTERCHANGE_FORMAT KERNEL_TYPE"),
}

STAND_INS = {
    "BYTES": ("ITEM_BYTES",),
    "BITS": ("ITEM_BITS",),
    "DATA_TYPE": ("ITEM_TYPE",),
    "ITEM_BYTES": ("ITEM_BITS",),
    "ROWS": ("BYTES",),
    "ROW_BYTES": ("BYTES",),
}
"""Older keywords from which the reader can still work out the layout."""

LEAST_COUNTS = {
    **dict.fromkeys(("ROWS", "COLUMNS", "FIELDS", "LINES", "LINE_SAMPLES", "REPETITIONS"), 0),
    **dict.fromkeys(("ROW_PREFIX_BYTES", "ROW_SUFFIX_BYTES", "RECORDS", "SUFFIX_BYTES"), 0),
    **dict.fromkeys(("LINE_PREFIX_BYTES", "LINE_SUFFIX_BYTES", "CORE_ITEMS", "SUFFIX_ITEMS"), 0),
    **dict.fromkeys(("ROW_BYTES", "START_BYTE", "START_BIT", "BITS", "BANDS", "SAMPLE_BITS"), 1),
    **dict.fromkeys(("ITEMS", "ITEM_BYTES", "ITEM_BITS", "ITEM_OFFSET", "CORE_ITEM_BYTES"), 1),
    **dict.fromkeys(("BYTES", "AXES", "FIELD_NUMBER"), 1),
    "AXIS_ITEMS": 0,
}

CHOICES = {
    "INTERCHANGE_FORMAT": ("ASCII", "BINARY", "EBCDIC"),
    "BAND_STORAGE_TYPE": tuple(BAND_ORDERS),
    "FIELD_DELIMITER": tuple(FIELD_DELIMITERS),
}
