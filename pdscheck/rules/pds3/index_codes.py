"""The rules on a volume's index, which `index` checks in one pass over its rows."""

from pdscheck.model import Severity
from pdscheck.rules import declare

MISSING = declare(
    "index.missing",
    Severity.ERROR,
    """The INDEX folder holds no index table with a label.

    The index is how catalogues and users find the products of a volume.

    Source: PDS3 Standards Reference, volume organisation.
    Fix: Add INDEX.TAB and INDEX.LBL; `pdscheck index` writes them.
    """,
)

UNREADABLE = declare(
    "index.unreadable",
    Severity.INCOMPLETE,
    """An index table could not be read, so it was not compared with the volume.

    Source: PDS3 Standards Reference, INDEX_TABLE.
    Fix: Mend the faults that are reported for the index's own label.
    """,
)

COLUMNS = declare(
    "index.columns",
    Severity.WARNING,
    """The index lacks a column that every index has.

    These are PRODUCT_ID, VOLUME_ID, DATA_SET_ID and PRODUCT_CREATION_TIME, though a value that
    all rows share may stand in the label. It is an error if no column names the files.

    Source: PDS3 Standards Reference, INDEX_TABLE.
    Fix: Add the column.
    """,
)

ABSENT_FILE = declare(
    "index.absent_file",
    Severity.ERROR,
    """The index lists a file that is not on the volume.

    A product was lost or renamed, or the index belongs to another delivery.

    Source: PDS3 Standards Reference, volume organisation.
    Fix: Restore the file, or write the index again.
    """,
)

UNLISTED = declare(
    "index.unlisted",
    Severity.ERROR,
    """A data product is in no index table of its volume.

    No search will find it. Products in the root and in CALIB, BROWSE, GEOMETRY and the other
    supporting folders need no row. One that only an `other_index` lists is merely noted.

    Source: PDS3 Standards Reference, volume organisation.
    Fix: Write the index again.
    """,
)

NOT_PRODUCT = declare(
    "index.not_product",
    Severity.WARNING,
    """The index lists a file that is neither the label nor the data of a data product.

    Source: PDS3 Standards Reference, volume organisation.
    Fix: Remove the row, or have it name the product's label.
    """,
)

DUPLICATE = declare(
    "index.duplicate",
    Severity.ERROR,
    """The index lists a product more than once.

    Rows that differ, such as one for each target, draw only a warning.

    Source: PDS3 Standards Reference, INDEX_TABLE.
    Fix: Keep one row for each product.
    """,
)

NAME_CASE = declare(
    "index.name_case",
    Severity.WARNING,
    """Names in the index differ in case from the files on disk.

    pdscheck finds the files all the same; software on a case-sensitive file system may not.

    Source: PDS3 Standards Reference, file names.
    Fix: Restore the case of the files, or write the index again.
    """,
)

VALUE = declare(
    "index.value",
    Severity.ERROR,
    """A row of the index disagrees with the label that it names.

    Searches use the index, so they would return the wrong products. PRODUCT_ID, DATA_SET_ID,
    START_TIME and STOP_TIME are errors; other identifying keywords are warnings. A time may be
    cut short, rounded, or given by day of year.

    Source: PDS3 Standards Reference, INDEX_TABLE.
    Fix: Write the index again from the labels.
    """,
)

CUMULATIVE = declare(
    "index.cumulative",
    Severity.ERROR,
    """The cumulative index lacks a row of this volume's index.

    It must hold the rows of this volume and of all earlier ones in the set.

    Source: PDS3 Standards Reference, volume organisation.
    Fix: Append the rows of INDEX.TAB to CUMINDEX.TAB.
    """,
)

VOLUME_ID = declare(
    "volume.id_mismatch",
    Severity.ERROR,
    """The index gives another VOLUME_ID than VOLDESC.CAT.

    Its rows would send a user to the wrong volume.

    Source: PDS3 Standards Reference, volume organisation.
    Fix: Use one VOLUME_ID throughout the volume.
    """,
)

ALL = (
    MISSING,
    UNREADABLE,
    COLUMNS,
    ABSENT_FILE,
    UNLISTED,
    NOT_PRODUCT,
    DUPLICATE,
    NAME_CASE,
    VALUE,
    CUMULATIVE,
    VOLUME_ID,
)
