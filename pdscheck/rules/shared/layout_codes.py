"""The rules on a table's layout, which `layout` checks in one pass."""

from pdscheck.model import Severity
from pdscheck.rules import declare

OUTSIDE = declare(
    "layout.outside",
    Severity.ERROR,
    """A field or group lies outside its row, or outside the group that holds it.

    It would be read from its neighbour's bytes, or from the next row.

    Source: PDS3 START_BYTE, BYTES and ROW_BYTES; PDS4 field_location, field_length,
    group_length and record_length.
    Fix: Correct its start or length, or the length of the row or group. Starts count from 1.
    """,
)
ON_DELIMITER = declare(
    "layout.on_delimiter",
    Severity.ERROR,
    """A field of a character table takes in the line end.

    The row's length counts the line end, and the fields must stop before it. PDS3 readers strip
    it as white space, so there this is a warning.

    Source: PDS3 ROW_BYTES; PDS4 record_length.
    Fix: Shorten the field, or count the line end in the row's length.
    """,
)
GROUP_LENGTH = declare(
    "layout.group_length",
    Severity.ERROR,
    """A group's length does not suit its repetitions.

    A PDS4 group_length covers all repetitions, and so must divide by their number. The BYTES of
    a PDS3 CONTAINER is that of one, and not the `total`. Otherwise every repetition but the first
    is read from the wrong place.

    Source: PDS3 CONTAINER object; PDS4 group_length.
    Fix: In PDS4 give the length of all repetitions, and in PDS3 that of one.
    """,
)
OVERLAP = declare(
    "layout.overlap",
    Severity.ERROR,
    """Two fields share bytes.

    One of them would be read from the other's data. Repeated fields may interleave, as long as
    no byte is claimed twice. In PDS3 it is a warning if one of the two is a `spare`.

    Source: PDS3 Standards Reference, TABLE object; PDS4 Standards Reference, tables.
    Fix: Correct the start of the later field, or the length of the earlier one.
    """,
    silences=("field.range", "field.statistics"),
)
DUPLICATE_NAME = declare(
    "layout.duplicate_name",
    Severity.WARNING,
    """Two fields of one table or group have the same name.

    Software that looks a field up by name finds only one of them. Spares may share a name.

    Source: PDS3 Standards Reference, COLUMN object; PDS4 Standards Reference, tables.
    Fix: Give each field a name of its own.
    """,
)
TYPE_SIZE = declare(
    "layout.type_size",
    Severity.ERROR,
    """A binary field's length is not that of its data type.

    Readers differ in which of the two they believe, so the values would be misread.

    Source: PDS4 Standards Reference, binary data types.
    Fix: Correct the field's length or its type.
    """,
    restates=("schematron.error",),
)
BITS_OUTSIDE = declare(
    "layout.bits_outside",
    Severity.ERROR,
    """A bit field lies outside the field that holds it, or ends before it starts.

    Source: PDS3 BIT_COLUMN; PDS4 Field_Bit.
    Fix: Correct its first bit or its width. Bits count from 1, at the most significant.
    """,
)
BITS_OVERLAP = declare(
    "layout.bits_overlap",
    Severity.ERROR,
    """Two bit fields share bits.

    One of them would be read from the other's data. In PDS3 it is a warning if one of the two
    is a `spare`.

    Source: PDS3 BIT_COLUMN; PDS4 Field_Bit.
    Fix: Correct the first bit of the later one, or the width of the earlier one.
    """,
)
