"""Run the rules on content alone."""

from tests.support import pds3
from tests.support.running import findings

CONTENT_CODES = ("field", "table", "array", "input", "internal", "file.unreadable")


def content_findings(label, **settings):
    return findings(label, select=CONTENT_CODES + settings.pop("also", ()), **settings)


def verdicts(label, **settings):
    """Each finding as `severity code:variant`."""
    return [
        f"{each.severity} {each.code}:{each.variant}".rstrip(":")
        for each in content_findings(label, **settings)
    ]


def write_column(folder, cells, data_type, **keywords):
    """A PDS3 ASCII table of one column."""
    width = max(map(len, cells))
    data = b"".join(each.rjust(width) + b"\r\n" for each in cells)
    column = pds3.column("V", data_type, 1, width, **keywords)
    table = pds3.table(column, rows=len(cells), row_bytes=width + 2, form="ASCII")
    return pds3.write_detached(folder / "A.TAB", data, table, record_bytes=width + 2)
