"""A tiny PDS3 product that is easily spoiled, for tests of everything but the rules."""

from tests.support import pds3

BAD = "  x1"


def write_counts(path, *cells, **keywords):
    """An ASCII table of four-byte integers, sound unless a cell is BAD; give its label."""
    rows = [f"{cell:>4}\r\n".encode() for cell in cells or (1, 2, 3)]
    count = pds3.column("COUNT", "ASCII_INTEGER", 1, 4)
    table = pds3.table(count, rows=len(rows), row_bytes=6, form="ASCII")
    return pds3.write_detached(path, b"".join(rows), table, record_bytes=6, **keywords)


def write_mixed(folder):
    """A sound product, one with a bad cell, and one that has only a warning."""
    write_counts(folder / "GOOD.TAB")
    write_counts(folder / "BAD.TAB", 1, BAD, 3)
    write_counts(folder / "ODD.TAB")
    (folder / "ODD.TAB").rename(folder / "odd.tab")
    return folder
