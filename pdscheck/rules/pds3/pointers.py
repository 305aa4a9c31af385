"""PDS3 pointers and the objects that they point at. The reader makes these findings."""

from __future__ import annotations

from pdscheck.model import Severity
from pdscheck.rules import declare

FORM = declare(
    "pointer.form",
    Severity.ERROR,
    """A pointer's value is of no legal form, so its object cannot be found.

    Source: PDS3 Standards Reference, pointers.
    Fix: Write 12, 600 <BYTES>, "A.DAT", ("A.DAT", 12) or ("A.DAT", 600 <BYTES>).
    """,
)
POSITION = declare(
    "pointer.position",
    Severity.ERROR,
    """A pointer is below 1, or counts records that have no length.

    Source: PDS3 Standards Reference, pointers.
    Fix: Count the first record or byte as 1. Give RECORD_BYTES, or the position in <BYTES>.
    """,
)
EXTENSION = declare(
    "pointer.extension",
    Severity.WARNING,
    """A pointer names a catalog file without its extension .CAT.

    pdscheck finds the file all the same, but other software will not.

    Source: PDS3 Standards Reference, pointers.
    Fix: Write the file's whole name.
    """,
)
CIRCULAR = declare(
    "pointer.circular",
    Severity.ERROR,
    """A format file includes itself, directly or through others.

    A reader that follows the pointers never finishes.

    Source: PDS3 Standards Reference, pointers.
    Fix: Remove or correct the ^STRUCTURE that closes the circle.
    """,
)
NO_OBJECT = declare(
    "pointer.no_object",
    Severity.ERROR,
    """A pointer to a table, image or other structured data has no object of the same name.

    Readers match the two by name. If one object of that class lacks a pointer, pdscheck takes it
    for the one meant (`name`), so that its data are still checked.

    Source: PDS3 Standards Reference, pointers.
    Fix: Give the pointer and its OBJECT one name.
    """,
)
UNDESCRIBED = declare(
    "pointer.undescribed",
    Severity.WARNING,
    """A pointer to a header, a document or something non-standard has no object of its name.

    The data can be read without it, but nothing says what it points at.

    Source: PDS3 Standards Reference, pointers.
    Fix: Add the OBJECT, or end the pointer's name in _DESC if it cites a description.
    """,
)
NO_POINTER = declare(
    "object.no_pointer",
    Severity.ERROR,
    """A table, image or other structured object has no pointer, so its data cannot be found.

    The only object of an attached label, or of a file that FILE_NAME names, needs none.

    Source: PDS3 Standards Reference, pointers.
    Fix: Add a pointer with the object's name.
    """,
)
UNPLACED = declare(
    "object.unplaced",
    Severity.WARNING,
    """A header, text or document object has no pointer.

    The data can be read without it.

    Source: PDS3 Standards Reference, pointers.
    Fix: Add a pointer with the object's name, or remove the object.
    """,
)
