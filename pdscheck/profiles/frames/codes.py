"""The rules that a `[[frames]]` entry reports under."""

from pdscheck.model import Severity
from pdscheck.rules import declare

LENGTH = declare(
    "icd.record_length",
    Severity.ERROR,
    """A file of framed records holds a record of the wrong length, or bytes between records.

    Bytes were dropped or added, so that a reader who counts records misreads all that follow.
    Source: the ICD requirement that the finding cites.
    Fix: transfer the file again, or leave the damaged record out.
    """,
    silences=("object.leftover",),
)
MARKER = declare(
    "icd.record_marker",
    Severity.ERROR,
    """A framed record does not begin with a marker that the ICD lists.

    The record is damaged or of an unknown kind, and nothing in it can be trusted.
    Source: the ICD requirement that the finding cites.
    Fix: transfer the file again, or leave the damaged record out.
    """,
)
CHECKSUM = declare(
    "icd.record_checksum",
    Severity.ERROR,
    """A framed record's checksum does not fit its bytes.

    The record changed after it was made. If the records fit another checksum, the finding names
    it, and they are checked by that one.
    Source: the ICD requirement that the finding cites.
    Fix: transfer the file again; or, if another checksum is the right one, set it in the profile.
    """,
)
FIELD = declare(
    "icd.record_field",
    Severity.ERROR,
    """A field of a framed record holds a value that the ICD does not allow.

    The checksum fits, so the value was written so, or reports a fault on board.
    Source: the ICD requirement that the finding cites.
    Fix: correct the program that writes the records, or document the value.
    """,
)
COUNTER = declare(
    "icd.record_counter",
    Severity.ERROR,
    """A counter or clock of framed records does not advance as the ICD says.

    Records are missing, repeated or out of order.
    Source: the ICD requirement that the finding cites.
    Fix: restore the records and their order, or document the gap.
    """,
)
