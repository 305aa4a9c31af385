"""The MARSIS requirements that need arithmetic, the partner file or the volume's listing.

The modules that read rows are imported only when there are rows to read, as they need numpy.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from typing import Any

from pdscheck.profiles.api import (
    NOT_TESTED,
    Delivery,
    Finding,
    Location,
    Partners,
    Product,
    Scope,
    Table,
    View,
    as_number,
    find,
    grouped,
    record_faults,
    rule,
    unlabelled,
)

from . import pairs
from .tables import clock_offset, index_word

_DATA_FILE = r"(FRM|GEO)_(AIS|CAL|RXO|SS\d)_\w+\.DAT"
_LOG = r"(?:LOG_(?P<set>\w{3})|MARSIS_APID20_[CTV])_(?P<decade>\d{3})\d\.CSV"


@rule(
    "marsis.records",
    "MARSIS-28",
    "MARSIS-30",
    on=Product,
    silences=["object.extent:table", "object.leftover"],
)
def records(product: Product, view: View) -> Iterator[Any]:
    """A MARSIS table is not placed by record number, or does not fill the records after its label.

    Each record is one frame, so readers count frames by the record keywords.
    Source: MARSIS ICD, section 4.3.1 and appendix E.
    Fix: give ^TABLE as LABEL_RECORDS + 1, and ROWS as FILE_RECORDS - LABEL_RECORDS.
    """
    yield NOT_TESTED
    yield from record_faults(view, "MARSIS-28", "MARSIS-30")


@rule("marsis.footprint", "MARSIS-24", on=Product)
def footprint(product: Product, view: View) -> Iterator[Any]:
    """A footprint has more latitudes than longitudes, or fewer.

    The points cannot then be put together, and a search by place misses the product.
    Source: MARSIS ICD, appendix E.
    Fix: give both coordinates of every point.
    """
    yield NOT_TESTED
    latitudes, longitudes = (
        view.node(f"label.{name}") or view.node(f"label.TABLE/{name}")
        for name in ("FOOTPRINT_POINT_LATITUDE", "FOOTPRINT_POINT_LONGITUDE")
    )
    if latitudes is None or longitudes is None or len(latitudes.items) == len(longitudes.items):
        return
    if all(any(as_number(item) is not None for item in n.items) for n in (latitudes, longitudes)):
        found, expected = len(longitudes.items), len(latitudes.items)
        message = f"the footprint has {expected} latitudes, but {found} longitudes"
        yield view.finding("MARSIS-24", message, longitudes.at, found=found, expected=expected)


@rule("marsis.clock_span", "MARSIS-44", on=Table, content=True, when="paired")
def clock_span(table: Table, view: View) -> Iterator[Any]:
    """A label's clock counts are far from those of its first and last row.

    The label may be another product's, or rows were added or lost after it was written.
    Source: MARSIS ICD, appendix E.
    Fix: take the two counts from the rows.
    """
    yield NOT_TESTED
    if (offset := clock_offset(table, view)) is not None:
        from .rows import ClockSpan

        yield ClockSpan(table, offset, view)


@rule("marsis.echo_counter", "MARSIS-43", on=Table, content=True, when="unprocessed")
def echo_counter(table: Table, view: View) -> Iterator[Any]:
    """The echoes of an IND or RAW file are not numbered 0, 1, 2 and so on in each channel.

    Echoes are missing or out of order. The ICD does not place the index word, so this is checked
    only if the format file has a two-byte column named like ECHO_INDEX, INDEX_DATA or PRI_NUMBER.
    Source: MARSIS ICD, sections 2.6.4, 2.6.5 and 4.3.2.
    Fix: restore the missing echoes as rows of zeros, and keep the echoes in time order.
    """
    yield NOT_TESTED
    form = (view.part("form") or "").upper()
    if form != "UNC" and (column := index_word(table)):
        from .rows import EchoCounter

        yield EchoCounter(table, column, view, names_channel=form == "IND")


@rule("marsis.geometry", "MARSIS-49", on=Table, content=True, when="geometry")
def geometry(table: Table, view: View) -> Iterator[Any]:
    """A GEO row has an epoch that is no instant, a unit vector that is not 1 long, or a NaN.

    The geometry of that frame was not computed, or its bytes are damaged.
    Source: MARSIS ICD, appendix D.
    Fix: compute the geometry again; if the product is damaged, say so in DATA_QUALITY_ID.
    """
    yield NOT_TESTED
    if len(table.columns) == 19 and clock_offset(table, view) is not None:
        from .rows import Geometry

        yield Geometry(table, view)


@rule("marsis.pair", "MARSIS-46", "MARSIS-47", "MARSIS-50", on=Partners)
def pair(partners: Partners, view: View) -> Iterator[Finding]:
    """A FRM file and its GEO file differ in their rows, their clock counts or their labels.

    Readers take the geometry of frame n from row n, so every later frame would be misplaced.
    Source: MARSIS ICD, sections 4.3.1 and 4.5.1.
    Fix: write the GEO file again from this FRM file.
    """
    return pairs.compare(partners, view)


@pair.also(on=Product)
def _note_partner(product: Product, view: View) -> Iterator[Any]:
    yield NOT_TESTED
    yield from pairs.note(product, view)


@pair.also(on=Delivery)
def _find_pairs(delivery: Delivery, view: View) -> Iterator[Any]:
    yield NOT_TESTED
    yield from pairs.doubtful(delivery, view)


@rule("marsis.attached_label", "MARSIS-10", on=Product)
def attached_label(product: Product, view: View) -> Iterator[Any]:
    """A file that is named as MARSIS data has no label, or its END has no line end.

    Readers look for END and CR LF. Without a label, nothing else about the file is checked.
    Source: MARSIS ICD, sections 4.1 and 4.3.1.
    Fix: mend the label; for bare frames, `pdscheck label` writes one.
    """
    if product.label.raw.rstrip(b" \0").endswith(b"\nEND"):
        at = view.place()._replace(line=product.label.raw.count(b"\n") + 1)
        yield view.finding("MARSIS-10", "END is not followed by CR LF", at, variant="line_end")


@attached_label.also(on=Delivery)
def _unlabelled(delivery: Delivery, view: View) -> Iterator[Any]:
    yield NOT_TESTED
    yield from unlabelled(delivery, view, "MARSIS-10", _DATA_FILE)


@rule("marsis.calib", "MARSIS-08", on=Delivery, when="science")
def calib(delivery: Delivery, view: View) -> Iterator[Any]:
    """A log in CALIB is not in its orbit's directory, or it or an engineering table has no label.

    These files are found by the orbit's number alone.
    Source: MARSIS ICD, section 3.4.3.6.
    Fix: move LOG_EDR_1886.CSV, say, to CALIB/EDR188X, with LOG_EDR_1886.LBL beside it.
    """
    yield NOT_TESTED
    if delivery.scope is Scope.VOLUME:
        yield from grouped(_calib_faults(delivery, view))


def _calib_faults(delivery: Delivery, view: View) -> Iterator[Finding]:
    tables = delivery.database.query(
        "SELECT path FROM entries WHERE delivery = ? AND name LIKE '%.CSV' ORDER BY path",
        delivery.id,
    )
    for (path,) in tables:
        folder, name = os.path.split(path)
        shelf = os.path.relpath(folder, delivery.root).replace(os.sep, "/").upper()
        match = re.fullmatch(_LOG, name.upper())
        if match is None or shelf.partition("/")[0] != "CALIB":
            continue
        view.tested("MARSIS-08")
        shelves = [f"CALIB/{match['set']}{zero}{match['decade']}X" for zero in ("", "0")]
        if match["set"] and shelf not in shelves:
            message = f"{name} is in {shelf}; the ICD expects {shelves[0]}"
            yield view.finding("MARSIS-08", message, Location(path), variant="directory")
        if find(folder, label := f"{name[:-4]}.LBL").size is None:
            message = f"{name} has no {label} beside it"
            yield view.finding("MARSIS-08", message, Location(path), variant="label")
