"""The records of character and delimited tables: their ends, their number and their fields."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, partial
from typing import TYPE_CHECKING, Any, NamedTuple

from pdscheck import storage
from pdscheck.data.subscribers import Rows, Subscriber, Surveyor, TableSubscriber
from pdscheck.model import Finding, Form, Location, Severity, Standard, Table
from pdscheck.rules import Context, check, declare, rule

if TYPE_CHECKING:
    from pdscheck.data.limits import Cause, Tally

RECORD_LENGTH = declare(
    "table.record_length",
    Severity.ERROR,
    """The lines of a character table are not as long as the label declares.

    Each row is then read from further off its true start, so the faults in its fields are not
    reported. Lines that are one byte short and end in a bare line feed have lost their carriage
    returns (`lost_cr`), as happens in a text-mode transfer or a git checkout; the reverse is
    `gained_cr`.

    Source: PDS3 ROW_BYTES; PDS4 record_length. Both count the line end.
    Fix: Restore the file's line ends, or correct the length or the table's offset.
    """,
    silences=(
        "field",
        "table.record_delimiter",
        "table.gap_text",
        "layout.on_delimiter",
        "object.leftover",
    ),
)
RECORD_DELIMITER = declare(
    "table.record_delimiter",
    Severity.ERROR,
    """A record does not end in the delimiter that it should: `crlf` or `lf`.

    In PDS3 this is a warning, since every value can still be read, unless only some rows of a
    fixed-width table lack it: those have been damaged.

    Source: PDS3 Standards Reference, ASCII tables; PDS4 record_delimiter.
    Fix: End every record, the last one too, with the delimiter.
    """,
)
RECORDS = declare(
    "table.records",
    Severity.ERROR,
    """A delimited table has `fewer` or `more` records than the label declares.

    Either data were lost, or readers leave some out. PDS4 lets a label describe only the first
    records of a file, so there `more` is a warning, except in an inventory. Blank lines after the
    last record are ignored.

    Source: PDS3 SPREADSHEET, ROWS; PDS4 records.
    Fix: Correct the count, or restore the file. A heading line needs a header object of its own.
    """,
    silences=("records.count",),
)
FIELDS = declare(
    "table.fields",
    Severity.ERROR,
    """A delimited record has another number of fields than the label declares.

    Nobody can tell which of its values is which, so they are not checked.

    Source: PDS3 SPREADSHEET; PDS4 Standards Reference, delimiter-separated values.
    Fix: Check the field delimiter, and put quotes around values that hold it.
    """,
)
QUOTE = declare(
    "table.quote",
    Severity.ERROR,
    """A delimited record has a double quote that does not enclose a whole value.

    A value may hold neither a quote nor a line break, and readers differ in what they make of one.

    Source: PDS3 SPREADSHEET; PDS4 Standards Reference, delimiter-separated values.
    Fix: Close the quote, or take quotes and line breaks out of the value.
    """,
)
LONGEST_RECORD = declare(
    "table.longest_record",
    Severity.ERROR,
    """A delimited record is longer than the label allows.

    Readers that size their buffers from the label cut it short. The line end counts.

    Source: PDS3 SPREADSHEET, ROW_BYTES; PDS4 maximum_record_length.
    Fix: Raise the limit to the length of the longest record.
    """,
)

_CONVERSIONS = {
    "lost_cr": "; the table has lost its carriage returns",
    "gained_cr": "; the table has gained carriage returns",
}
_SEPARATORS = {b",": "commas", b";": "semicolons", b"\t": "tabs", b"|": "vertical bars"}
_LINE_EXPLAINED = 2**16
_PADDING = b" \t\r\n\0\x1a"


@check(
    *(RECORD_DELIMITER, RECORD_LENGTH, RECORDS, FIELDS, QUOTE, LONGEST_RECORD),
    on=Table,
    content=True,
)
def records(table: Table, context: Context) -> Iterator[Subscriber]:
    lenient = context.product.standard is Standard.PDS3
    if table.form is Form.CHARACTER and table.record_delimiter:
        yield _Records(table, lenient)
    elif table.form is Form.DELIMITED and table.offset is not None:
        file = context.product.file_of(table)
        if file.size is not None and 0 <= table.offset <= file.size:
            later = (each.offset or 0 for each in file.objects)
            ends = (each for each in (*later, table.end or 0) if each > table.offset)
            yield _Records(table, lenient, min([file.size, *ends]))


class _Summary(NamedTuple):
    rows: int
    end: int
    tallies: dict[Cause, Tally]


class _Records(Surveyor[_Summary], TableSubscriber):
    def __init__(self, table: Table, lenient: bool, room_ends: int = 0) -> None:
        super().__init__(table)
        self.lenient = lenient
        self.room_ends = room_ends
        """Where a delimited table must end: at its length, the next object or the file's end."""
        self.rows = 0
        self.end = table.offset or 0
        self.tallies: dict[Cause, Tally] = {}

    def skim(self, data: bytes) -> bool:
        table = self.table
        if stride := table.stride:
            returns = data[stride - 2 :: stride]
            if table.record_delimiter == b"\r\n":
                return not (returns.strip(b"\r") or data[stride - 1 :: stride].strip(b"\n"))
            return not (b"\r" in returns or data[stride - 1 :: stride].strip(b"\n"))
        from pdscheck.data.skimming import split_plainly

        longest = max(map(len, data.split(b"\n"))) + 1
        if table.row_bytes is not None and longest > table.row_bytes:
            return False
        if self.end + len(data) > self.room_ends or not split_plainly(table, data):
            return False
        self.rows, self.end = table.rows or 0, self.end + len(data)
        return True

    def survey(self, *chunk: Any) -> _Summary:
        from pdscheck.data import framing

        (rows,) = chunk
        if self.table.form is Form.CHARACTER:
            return _Summary(0, 0, framing.survey_fixed(rows))
        inside = int((rows.line_starts < self.room_ends - rows.offset).sum())
        return _Summary(inside, rows.offset + rows.size, framing.survey_delimited(rows))

    def merge(self, summary: _Summary) -> None:
        from pdscheck.data.limits import add_tallies

        self.rows += summary.rows
        self.end = summary.end
        tallies = summary.tallies
        known = next((cause for cause in self.tallies if cause[0] == "length"), None)
        if known:
            # Later chunks start inside a line, so only the first one tells the true length.
            for tally in tallies.values():
                self.tallies[known].total += tally.total
        else:
            add_tallies(self.tallies, tallies)

    def finish(self) -> Iterator[Finding]:
        ends = self.tallies.get(("delimiter", ""))
        if ends and self._has_only_returns(ends):
            yield self._finding("delimiter", "", ends)
            return
        for (fault, variant), tally in self.tallies.items():
            yield self._finding(fault, variant, tally)
        table = self.table
        if table.form is Form.DELIMITED and table.rows is not None:
            found = self.rows + _count_lines(table.path, self.end, self.room_ends)
            if found != table.rows:
                yield Finding(
                    f"{table.name} has {found:,} records; the label declares {table.rows:,}",
                    table.locate(),
                    RECORDS.code,
                    Severity.WARNING
                    if found > table.rows and self._may_stop_early()
                    else Severity.DEFAULT,
                    found=found,
                    expected=table.rows,
                    declared_at=self._line("records", "ROWS"),
                    variant="fewer" if found < table.rows else "more",
                )

    def _has_only_returns(self, ends: Tally) -> bool:
        """Such a table reads as one record, whose fields and number mean nothing."""
        if self.table.form is not Form.DELIMITED or ends.examples[0].position:
            return False
        line = self._first_faulty(ends)
        return b"\n" not in line and b"\r" in line[:-1]

    def _first_faulty(self, tally: Tally) -> bytes:
        with storage.Reader(self.path) as reader:
            text, end, _ = reader.read(tally.examples[0].offset, _LINE_EXPLAINED).partition(b"\n")
        return text + end

    def _may_stop_early(self) -> bool:
        return not self.lenient and self.table.kind != "Inventory"

    def _finding(self, fault: str, variant: str, tally: Tally) -> Finding:
        from pdscheck.rules.contents import Subject

        table = self.table
        subject, record = Subject(table), f"a record of {table.name}"
        if fault == "delimiter":
            name = "CR LF" if table.record_delimiter == b"\r\n" else "LF"
            wording = f"{record} ends in '@@', not in {name}{' alone' * (name == 'LF')}"
            if self._has_only_returns(tally):
                wording = f"the records of {table.name} end in CR alone, not in {name}"
            elif table.form is Form.DELIMITED and not tally.examples[0].value.endswith(r"\n"):
                wording += "; the last line is not ended"
            return subject.tallied(
                tally,
                RECORD_DELIMITER.code,
                wording,
                self._line("record_delimiter", "INTERCHANGE_FORMAT"),
                variant=name.replace(" ", "").lower(),
                expected=name,
                warning=self.lenient and not (table.stride and tally.total < (table.rows or 0)),
            )
        if fault == "quote":
            return subject.tallied(tally, QUOTE.code, f"{record} has a stray quote: @@", table.at)
        code, expected, wording, keywords = {
            "length": (RECORD_LENGTH, table.stride, "bytes", ("//record_length", "ROW_BYTES")),
            "fields": (FIELDS, table.cells, "fields", ("//fields", "FIELDS")),
            "longest": (
                *(LONGEST_RECORD, table.row_bytes, "bytes"),
                ("//maximum_record_length", "ROW_BYTES"),
            ),
        }[fault]
        wording = f"{record} has @@ {wording}; the label declares "
        wording += f"{'at most ' * (fault == 'longest')}{expected:,}"
        wording += _CONVERSIONS.get(variant, "")
        if fault == "fields":
            wording += _why_other_fields(self._first_faulty(tally), table)
        at = self._line(*keywords)
        return subject.tallied(
            tally, code.code, wording, at, variant=variant, expected=expected, numeric=True
        )

    def _line(self, *paths: str) -> Location:
        source = self.table.source
        return next((node.at for each in paths if (node := source.get(each))), self.table.at)


def _why_other_fields(line: bytes, table: Table) -> str:
    line, own = line.strip(b" \r\n"), table.field_delimiter
    if not line:
        return "; the line is empty"
    for other, name in _SEPARATORS.items():
        if other != own and 0 < line.count(other) == table.cells - 1:
            return f"; its fields are separated by {name}"
    if line.endswith(own) and line.count(own) == table.cells:
        return "; it ends in a field delimiter"
    return ""


def _count_lines(path: str, start: int, stop: int) -> int:
    """The lines in a range of a file, up to the last that is not blank."""
    if start >= stop:
        return 0
    lines = feeds = 0
    with storage.Reader(path) as reader:
        for chunk in reader.chunks(start, stop):
            if text := chunk.rstrip(_PADDING):
                lines = feeds + text.count(b"\n") + 1
            feeds += chunk.count(b"\n")
    return lines


@rule("table.gap_text", Severity.WARNING, on=Table, content=True, optional=True)
def gap_text(table: Table, context: Context) -> Iterator[Subscriber]:
    """A character table has text between its fields.

    A quote, comma or other `separator` is usual there. Other `text` suggests that a field is
    declared too narrow or in the wrong place, so that readers lose a sign or a digit.

    Source: PDS3 START_BYTE and BYTES; PDS4 field_location and field_length.
    Fix: Correct the position or width of the field beside the text.
    """
    if table.form is Form.CHARACTER:
        yield _Gaps(table)


class _Gaps(TableSubscriber):
    def __init__(self, table: Table) -> None:
        from pdscheck.data import framing

        super().__init__(table)
        self.gaps = cache(partial(framing.gaps_of, table))
        self.tallies: dict[Cause, Tally] = {}

    def feed(self, rows: Rows) -> None:
        from pdscheck.data import framing, limits

        limits.add_tallies(self.tallies, framing.survey_gaps(rows, self.gaps()))

    def finish(self) -> Iterator[Finding]:
        from pdscheck.rules.contents import Subject

        table = self.table
        for (_, kind), tally in self.tallies.items():
            wording = f"{table.name} has '@@' between two fields"
            yield Subject(table).tallied(tally, "table.gap_text", wording, table.at, variant=kind)
