"""Rules that the engine raises when it cannot get through a product."""

from pdscheck.model import Severity
from pdscheck.rules.registry import declare

INPUT_LIMIT = declare(
    "input.limit",
    Severity.ERROR,
    """A label, or a part of its data, is larger or more deeply nested than pdscheck reads.

    The limits are 64 MiB of label, nesting of 100, and a million statements once format
    files are included. Reading also stops after 100,000 faults of syntax, or 10,000 missing
    files, in one label, and at a row of over 128 MiB or a delimited record of over 8 MiB. The
    message names the limit that was met.

    Source: pdscheck's own limits.
    Fix: check that the file is a label, and that its format files do not multiply.
    """,
)

FILE_UNREADABLE = declare(
    "file.unreadable",
    Severity.INCOMPLETE,
    """A file or folder exists but could not be read, so it was not checked.

    Source: the operating system's error, which the message gives.
    Fix: mend its permissions or the storage that holds it, and run again.
    """,
)

CRASH = declare(
    "internal.crash",
    Severity.INCOMPLETE,
    """A check stopped unexpectedly, so the product was not checked in full.

    Either a rule raised an exception, or the worker process died, as it does when memory
    runs out. The other products are still checked.

    Source: pdscheck itself, or a profile's rules.py.
    Fix: run again with PDSCHECK_DEBUG=1 and -j 1 for a traceback, and report it.
    """,
)

NO_LABEL = declare(
    "label.missing",
    Severity.ERROR,
    """A data file given as a target has no label.

    Its label is looked for in the file itself, under the same stem with .LBL, .xml or .lblx,
    and then among the labels of its folder.

    Source: PDS3 and PDS4 both demand a label for every data file.
    Fix: put the label beside the file, or write one with `pdscheck label`.
    """,
)
