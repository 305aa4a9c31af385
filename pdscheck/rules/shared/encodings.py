"""Text tables that an editor or a spreadsheet saved with a byte order mark, or in wide units."""

from __future__ import annotations

import codecs
from collections.abc import Iterator

from pdscheck import storage
from pdscheck.data.subscribers import ByteSubscriber, Subscriber
from pdscheck.model import File, Finding, Form, Severity, Table
from pdscheck.rules import Context, rule


@rule(
    "table.encoding",
    Severity.ERROR,
    on=File,
    content=True,
    silences=("field", "table", "object.leftover"),
)
def encoding(file: File, context: Context) -> Iterator[Subscriber]:
    """A text table is saved as UTF-16 or UTF-32 (`wide`), or behind a byte order mark (`mark`).

    Spreadsheets, Notepad and PowerShell do that unasked. Readers take the mark for part of the
    first value, and look for fixed-width fields three bytes early. A mark that the label counts
    as part of a header does no harm, and is not reported.

    Source: PDS3 Standards Reference, ASCII tables; PDS4 Standards Reference, character and
    delimited tables.
    Fix: Save the file as ASCII, or in PDS4 as UTF-8 without a byte order mark.
    """
    offsets = [
        each.offset
        for each in file.objects
        if isinstance(each, Table) and each.form is not Form.BINARY and each.offset is not None
    ]
    if offsets and min(offsets) >= 0 and file.path != context.product.path:
        yield _Head(file, min(offsets))


class _Head(ByteSubscriber):
    def __init__(self, file: File, table_starts: int) -> None:
        super().__init__(file.path, 0, storage.ENCODING_TOLD_BY)
        self.file = file
        self.table_starts = table_starts
        self.head = b""

    def feed(self, offset: int, data: memoryview) -> None:
        self.head += data

    def finish(self) -> Iterator[Finding]:
        name, at = self.file.name, self.file.at
        if self.head.startswith(codecs.BOM_UTF8) and self._is_displaced():
            message = f"{name} begins with a byte order mark, which the label does not allow for"
            yield Finding(message, at, found="UTF-8 with a byte order mark", variant="mark")
        elif (wide := storage.wide_encoding(self.head)) and self._is_wide():
            found = wide[:6].upper()
            message = f"{name} is {found} text; a table is ASCII or UTF-8"
            yield Finding(message, at, found=found, variant="wide")

    def _is_displaced(self) -> bool:
        """Behind a header, the line that should end before the table ends three bytes into it."""
        if self.table_starts <= len(codecs.BOM_UTF8):
            return self.table_starts < len(codecs.BOM_UTF8)
        around = self._read(self.table_starts - 1, 4)
        return not around.startswith(b"\n") and around.endswith(b"\n")

    def _is_wide(self) -> bool:
        """A binary header may begin as wide text does, so the table itself must show it."""
        return b"\0" in self._read(self.table_starts, 4) or self.table_starts == 0

    def _read(self, offset: int, length: int) -> bytes:
        with storage.Reader(self.path) as reader:
            return reader.read(offset, length)
