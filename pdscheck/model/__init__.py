"""What every label says, whatever its standard: these bytes of that file are laid out so.

Offsets count from 0 and paths are absolute. Wrong values are kept as written, with their
place in the label, for the rules to judge; a value that is absent or no number is None.
"""

from pdscheck.model.draft import Draft, DraftFile, Part, Refused
from pdscheck.model.errors import LimitExceeded, PdscheckError, UsageError
from pdscheck.model.finding import Finding, Location, Severity, Status
from pdscheck.model.label import Dialect, Label, Node, Standard
from pdscheck.model.objects import Array, Axis, DataObject, Header, Stream
from pdscheck.model.product import File, Product, Records, Role
from pdscheck.model.table import BitField, Column, Field, Form, Group, Repeat, Table
from pdscheck.model.values import Constant, DataType, Grammar, Kind, Meaning

__all__ = [
    "Array",
    "Axis",
    "BitField",
    "Column",
    "Constant",
    "DataObject",
    "DataType",
    "Dialect",
    "Draft",
    "DraftFile",
    "Field",
    "File",
    "Finding",
    "Form",
    "Grammar",
    "Group",
    "Header",
    "Kind",
    "Label",
    "LimitExceeded",
    "Location",
    "Meaning",
    "Node",
    "Part",
    "PdscheckError",
    "Product",
    "Records",
    "Refused",
    "Repeat",
    "Role",
    "Severity",
    "Standard",
    "Status",
    "Stream",
    "Table",
    "UsageError",
]
