"""All that a profile's rules.py needs. Nothing here imports numpy until it is used."""

from __future__ import annotations

from collections.abc import Iterator

from pdscheck.data.subscribers import (
    ArraySubscriber,
    ByteSubscriber,
    Cells,
    Rows,
    Subscriber,
    TableSubscriber,
)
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
from pdscheck.profiles.custom import NOT_TESTED, rule
from pdscheck.profiles.entries.frames import decode_frames
from pdscheck.profiles.frames.records import Decoder, Records
from pdscheck.profiles.quantities import Clock, as_clock, as_integer, as_number, as_time, folded
from pdscheck.profiles.records import record_faults, unlabelled
from pdscheck.profiles.tally import Tally
from pdscheck.profiles.units import is_other_scale
from pdscheck.profiles.values import on_step
from pdscheck.profiles.view import View
from pdscheck.rules import Delivery, Partners, Scope
from pdscheck.rules.grouping import grouped
from pdscheck.storage import Reader, find, listing, read_head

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
    "Form",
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
    "View",
    "as_clock",
    "as_integer",
    "as_number",
    "as_time",
    "decode_frames",
    "find",
    "folded",
    "grouped",
    "is_other_scale",
    "iter_rows",
    "listing",
    "on_step",
    "read_head",
    "record_faults",
    "rule",
    "unlabelled",
]


def iter_rows(table: Table) -> Iterator[Rows]:
    """A table in chunks, for a rule on Partners; a rule on one product subscribes instead."""
    from pdscheck.data import reading

    return reading.iter_rows(table)
