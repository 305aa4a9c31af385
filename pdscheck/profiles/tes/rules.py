"""The TES requirements that need arithmetic, the .VAR file or another table.

The modules that read rows are imported only when there are rows to read, as they need numpy.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from pdscheck.profiles.api import (
    NOT_TESTED,
    Delivery,
    Finding,
    Kind,
    Partners,
    Product,
    Severity,
    Table,
    View,
    as_number,
    as_time,
    grouped,
    record_faults,
    rule,
    unlabelled,
)

from . import tables
from .pairing import Pairing, pairings
from .tables import CLOCK, DETECTOR, RECORD_TYPES, VAR_KEYWORDS, number_column

_TABLE_FILE = r"(OBS|RAD|BOL|GEO|POS|TLM|IFG|CMP|SRF|LMB|ATM)\d+\.(DAT|TAB)"


@rule("tes.attached_label", "TES-05", on=Delivery)
def attached_label(delivery: Delivery, view: View) -> Iterator[Any]:
    """A file that is named as a TES table has no label.

    Without one, nothing else about the file is checked.
    Source: TES ICD, sections 3 and 3.1.
    Fix: mend the label; for bare rows, `pdscheck label` writes one.
    """
    yield NOT_TESTED
    yield from unlabelled(delivery, view, "TES-05", _TABLE_FILE)


@rule("tes.clock_time", "TES-10", on=Product)
def clock_time(product: Product, view: View) -> Iterator[Any]:
    """A TES label's START_TIME or STOP_TIME is far from the time that its clock count gives.

    The clock counts seconds from 1980, and has run less than a minute ahead of UTC.
    Source: TES ICD, sections 2.3.1 and 3.1.
    Fix: correct the time or the clock count.
    """
    yield NOT_TESTED
    epoch = as_time(view.settings["clock_epoch"]) or 0
    for end in ("START", "STOP"):
        time = as_time(view.value(f"label.{end}_TIME") or "")
        clock = as_number(view.value(f"label.SPACECRAFT_CLOCK_{end}_COUNT") or "")
        if time is None or clock is None:
            continue
        view.tested("TES-10")
        if abs(drift := time - epoch - clock) > view.settings["clock_drift"]:
            message = f"{end}_TIME is {abs(drift):,.0f} s from the time of the clock count {clock}"
            yield view.finding("TES-10", message, view.place(f"label.{end}_TIME"))


@rule(
    "tes.records",
    "TES-13",
    "TES-15",
    on=Product,
    silences=["object.extent:table", "object.leftover"],
)
def records(product: Product, view: View) -> Iterator[Any]:
    """A TES table is not placed by record number, or does not fill the records after its label.

    Readers find the rows, and count them, from the record keywords alone.
    Source: TES ICD, section 3.1.
    Fix: give ^TABLE as LABEL_RECORDS + 1, and ROWS as FILE_RECORDS - LABEL_RECORDS.
    """
    yield NOT_TESTED
    yield from record_faults(view, "TES-13", "TES-15")


@rule("tes.pointer_column", "TES-23", on=Table)
def pointer_column(table: Table, view: View) -> Iterator[Any]:
    """A column that points into a .VAR file does not say how its records are to be read.

    It is a warning if the values of VAR_RECORD_TYPE and VAR_DATA_TYPE have only changed places,
    as in one of the ICD's figures.
    Source: TES ICD, section 3.
    Fix: give VAR_DATA_TYPE, VAR_ITEM_BYTES, and VAR_RECORD_TYPE as Q15 or VAX_VARIABLE_LENGTH.
    """
    yield NOT_TESTED
    if path := tables.var_file(table):
        view.context.claims.append(path)
    yield from grouped(_pointer_faults(table, view))


def _pointer_faults(table: Table, view: View) -> Iterator[Finding]:
    for column in table.columns:
        source = column.field.source
        missing = [each for each in VAR_KEYWORDS if source.get(each) is None]
        if len(missing) == len(VAR_KEYWORDS):
            continue
        view.tested("TES-23")
        at, stated = column.field.at._replace(field=column.name), source.value("VAR_RECORD_TYPE")
        if missing:
            message = f"{column.name} lacks {' and '.join(missing)}"
            yield view.finding("TES-23", message, at, variant="missing")
        elif stated.upper() not in RECORD_TYPES:
            swapped = source.value("VAR_DATA_TYPE").upper() in RECORD_TYPES
            yield view.finding(
                "TES-23",
                f"VAR_RECORD_TYPE of {column.name} is {stated}; "
                f"the ICD expects {' or '.join(RECORD_TYPES)}",
                at,
                severity=Severity.WARNING if swapped else None,
                variant="swapped" if swapped else "type",
            )


@rule(
    "tes.var_file",
    "TES-04",
    "TES-40",
    "TES-41",
    "TES-42",
    "TES-43",
    "TES-44",
    on=Table,
    content=True,
)
def var_file(table: Table, view: View) -> Iterator[Any]:
    """A table's .VAR file is absent, or its records do not match the table's pointers.

    The spectra are there, and the table holds only their offsets. An absent file is a warning if
    the table is checked on its own.
    Source: TES ICD, section 3 and appendices A.3, A.5 and A.9.
    Fix: deliver the table with the .VAR file that was written with it.
    """
    yield NOT_TESTED
    if columns := tables.pointer_columns(table):
        from .spectra import LostFile, Pointers

        if path := tables.var_file(table):
            view.tested("TES-04")
            yield Pointers(table, columns, path, view)
        else:
            yield LostFile(table, columns, view)


@rule("tes.keys", "TES-25", "TES-28", "TES-29", "TES-47", on=Table, content=True)
def keys(table: Table, view: View) -> Iterator[Any]:
    """A table repeats a key, lacks rows of a scan, or has keys that its label does not bound.

    Readers choose files by the label's keys, and join tables by those of the rows.
    Source: TES ICD, sections 2.2 and 3.1.
    Fix: remove repeated rows and restore lost ones; give the label the first and the last key.
    """
    yield NOT_TESTED
    clock = number_column(table, CLOCK)
    if clock is None:
        return
    from .keys import Bounded, Keys

    yield Keys(table, clock, view)
    stated = view.node("block.PRIMARY_KEY")
    names = list(stated.items) if stated else [CLOCK, DETECTOR]
    columns = [number_column(table, name) for name in names]
    if stated and None in columns:
        message = f"PRIMARY_KEY names {names[columns.index(None)]}, which is not a column"
        yield view.finding("TES-28", message, stated.at, severity=Severity.WARNING, variant="part")
    for keyword in ("START_PRIMARY_KEY", "STOP_PRIMARY_KEY"):
        node = view.node(f"block.{keyword}")
        parts = list(zip(columns, map(as_number, node.items if node else ()), strict=False))
        bound = [(column, value) for column, value in parts if column and value is not None]
        if node and any(value is None for _, value in parts):
            yield view.finding("TES-28", f"{keyword} is not a list of numbers", node.at)
        elif bound:
            yield Bounded(table, keyword, bound, view)


@rule("tes.text", "TES-30", on=Table, content=True, silences=["field", "icd.field_value"])
def text(table: Table, view: View) -> Iterator[Any]:
    """A text field holds a byte that is not printable ASCII.

    A field of nothing but NUL may mean "no value", and is a warning.
    Source: TES ICD, section 2.3.4.
    Fix: pad text with spaces.
    """
    from .rows import Text

    yield NOT_TESTED
    yield from (Text(table, c, view) for c in table.columns if c.field.type.kind is Kind.TEXT)


@rule("tes.orbit", "TES-37", on=Table, content=True, when="obs")
def orbit(table: Table, view: View) -> Iterator[Any]:
    """ORBIT_NUMBER does not follow from ORBIT_COUNTER_KEEPER.

    The project's count began again when mapping did; the instrument's ran on.
    Source: TES ICD, section 2.3.3 and appendix A.7.
    Fix: correct the one that is wrong.
    """
    from .rows import Orbits

    yield NOT_TESTED
    number, counter = (number_column(table, n) for n in ("ORBIT_NUMBER", "ORBIT_COUNTER_KEEPER"))
    if number and counter:
        yield Orbits(table, number, counter, view)


@rule(
    "tes.scans",
    "TES-38",
    "TES-43",
    "TES-44",
    "TES-45",
    "TES-46",
    "TES-48",
    "TES-50",
    on=Partners,
    content=True,
)
def scans(partners: Partners, view: View) -> Iterator[Finding]:
    """A table's rows do not fit the scans that the OBS table lists, or its geometry is impossible.

    Tables are joined on the clock, wherever the labels of both cover it. Impossible geometry is an
    error in a day or night view of the planet, and otherwise a warning, as it may be fill.
    Source: TES ICD, sections 2.2 and 2.3.2 and appendix A.
    Fix: write the tables of these clocks again, in one run.
    """
    from .joins import WithScans, WithSpectra

    join = WithScans if Pairing(*partners.detail).other == "OBS" else WithSpectra
    return join(partners, view).run()


@scans.also(on=Table, content=True)
def _note_doubtful_geometry(table: Table, view: View) -> Iterator[Any]:
    yield NOT_TESTED
    if view.is_a("geo"):
        from .rows import Geometry

        yield Geometry(table, view)


@scans.also(on=Delivery, content=True)
def _find_partners(delivery: Delivery, view: View) -> Iterator[Any]:
    yield NOT_TESTED
    for paths, pairing in pairings(delivery):
        view.tested(*pairing.requirements)
        yield Partners(scans.code, paths, pairing)
