"""The number of records that a PDS4 label gives for a whole file."""

from __future__ import annotations

from collections.abc import Iterator

from pdscheck import storage
from pdscheck.model import File, Finding, Header, Severity, Table
from pdscheck.rules import Context, rule

_MOST_HEADER_BYTES = 2**20
_FITS_RECORD_BYTES = 2880


@rule("file.records", Severity.WARNING, on=File)
def file_records(file: File, context: Context) -> Iterator[Finding]:
    """The `records` of a file that holds only tables and headers is not the sum of theirs.

    The lines of a header may be counted or not, and a FITS file may count its blocks. No reader
    goes by this number, but one of the counts is stale.

    Source: PDS4 Information Model, File.
    Fix: Correct the file's records, or those of its table.
    """
    stated = file.source.get("File/records")
    if stated is None or not stated.text.isdecimal() or len(stated.text) > 19 or not file.size:
        return
    tables = [each for each in file.objects if isinstance(each, Table)]
    counts = [each.rows for each in tables]
    headers = [each for each in file.objects if isinstance(each, Header)]
    if not counts or None in counts or len(counts) + len(headers) < len(file.objects):
        return
    declared, rows = int(stated.text), sum(filter(None, counts))
    if declared == rows or declared * _FITS_RECORD_BYTES == file.size:
        return
    stride = min(max(each.stride or 1, 1) for each in tables)
    if not rows < declared <= rows + sum(_most_records(each, stride) for each in headers):
        message = f"{file.name} is said to have {declared:,} records, but its tables have {rows:,}"
        yield Finding(message, stated.at, found=declared, expected=rows)


def _most_records(header: Header, stride: int) -> int:
    """Its lines, or the rows that it would fill."""
    offset, size = header.offset or 0, header.size or 0
    if not (0 <= offset < 2**62 and 0 < size <= _MOST_HEADER_BYTES):
        return max(size, 0)
    with storage.Reader(header.path) as reader:
        text = reader.read(offset, size)
    return len(text.splitlines()) if b"\n" in text else -(-size // stride)
