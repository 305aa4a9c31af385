"""All that a profile's rules.py needs. Nothing here imports numpy until it is used."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from pdscheck.data.subscribers import (
    ArraySubscriber,
    ByteSubscriber,
    Cells,
    Rows,
    Subscriber,
    TableSubscriber,
)
from pdscheck.formats.fits import Fits, Unit
from pdscheck.model import (
    Array,
    BitField,
    Column,
    DataObject,
    DataType,
    Field,
    File,
    Finding,
    Form,
    Group,
    Header,
    Kind,
    Label,
    Location,
    Node,
    Product,
    Role,
    Severity,
    Standard,
    Stream,
    Table,
)
from pdscheck.pds3.detect import has_attached_label
from pdscheck.profiles.custom import NOT_TESTED, rule
from pdscheck.profiles.entries.frames import decode_frames
from pdscheck.profiles.frames.records import Decoder, Records
from pdscheck.profiles.headers import fits_in
from pdscheck.profiles.quantities import Clock, as_clock, as_integer, as_number, as_time, folded
from pdscheck.profiles.records import record_faults, unlabelled
from pdscheck.profiles.tally import Tally
from pdscheck.profiles.units import is_other_scale
from pdscheck.profiles.values import on_step
from pdscheck.profiles.view import View
from pdscheck.rules import Delivery, Partners, Scope
from pdscheck.rules.grouping import grouped
from pdscheck.storage import Reader, find, listing, read_head

if TYPE_CHECKING:
    from pdscheck.profiles.frames.reading import FrameReader

__all__ = [
    "NOT_TESTED",
    "Array",
    "ArraySubscriber",
    "BitField",
    "ByteSubscriber",
    "Cells",
    "Clock",
    "Column",
    "DataObject",
    "DataType",
    "Decoder",
    "Delivery",
    "Field",
    "File",
    "Finding",
    "Fits",
    "Form",
    "FrameReader",
    "Group",
    "Header",
    "Kind",
    "Label",
    "Location",
    "Node",
    "Partners",
    "Product",
    "Reader",
    "Records",
    "Role",
    "Rows",
    "Scope",
    "Severity",
    "Standard",
    "Stream",
    "Subscriber",
    "Table",
    "TableSubscriber",
    "Tally",
    "Unit",
    "View",
    "as_clock",
    "as_integer",
    "as_number",
    "as_time",
    "decode_frames",
    "find",
    "fits_in",
    "folded",
    "grouped",
    "has_attached_label",
    "is_other_scale",
    "iter_rows",
    "listing",
    "on_step",
    "read_head",
    "read_odl",
    "record_faults",
    "rule",
    "unlabelled",
]


def __getattr__(name: str) -> Any:
    if name != "FrameReader":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from pdscheck.profiles.frames.reading import FrameReader

    return FrameReader


def iter_rows(table: Table) -> Iterator[Rows]:
    """A table in chunks, for a rule on Partners; a rule on one product subscribes instead."""
    from pdscheck.data import reading

    return reading.iter_rows(table)


def read_odl(path: str) -> Node:
    """The statements of another PDS3 label, such as VOLDESC.CAT, as far as they can be parsed."""
    from pdscheck.pds3.parser import parse_label

    return parse_label(path).root
