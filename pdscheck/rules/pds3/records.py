"""A PDS3 file's record keywords, and whether its lines or records agree with them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from pdscheck.data.subscribers import ByteSubscriber, Subscriber
from pdscheck.model import (
    Array,
    DataObject,
    File,
    Finding,
    Form,
    Location,
    Product,
    Records,
    Severity,
    Table,
)
from pdscheck.pds3.faults import shown
from pdscheck.pds3.files import areas_of
from pdscheck.pds3.kinds import STRUCTURED_KINDS
from pdscheck.pds3.nodes import PLACEHOLDERS, Block, Root
from pdscheck.pds3.records import variable_records
from pdscheck.rules import Context, check, declare, rule

KEYWORD = declare(
    "records.keyword",
    Severity.ERROR,
    """RECORD_TYPE, RECORD_BYTES, FILE_RECORDS or LABEL_RECORDS is absent or is no count.

    Files of fixed- or variable-length records need the first three, and the last too if the label
    is attached. Without them pointers cannot be followed, nor a cut file told from a whole one.
    It is a warning for a label with no data, and where the value is "UNK" or the like.

    Source: PDS3 Standards Reference, data product labels and record formats.
    Fix: Add the keyword, with a whole number.
    """,
)
TYPE = declare(
    "records.type",
    Severity.ERROR,
    """RECORD_TYPE is not FIXED_LENGTH, VARIABLE_LENGTH, STREAM or UNDEFINED.

    Source: PDS3 Standards Reference, record formats.
    Fix: Write the one that describes the data file.
    """,
)

_TYPES = ("FIXED_LENGTH", "VARIABLE_LENGTH", "STREAM", "UNDEFINED")
_MOST_EMPTY_RECORDS = 2**16


@check(KEYWORD, TYPE, on=Product)
def keywords(product: Product, context: Context) -> Iterator[Finding]:
    root = product.label.root
    if not isinstance(root, Root) or product.kind == "format":
        return
    files = {id(file.source): file for file in product.files if file.records}
    for area in areas_of(root):
        file = files.get(id(area))
        has_data = file is not None and any(isinstance(o, Table | Array) for o in file.objects)
        yield from _record_type(area, described=file is not None and bool(file.objects))
        yield from _counts(area, has_data, attached=file is not None and file.label_bytes > 0)


def _record_type(area: Block, *, described: bool) -> Iterator[Finding]:
    statement = area.keywords.get("RECORD_TYPE")
    if statement is None:
        if described:
            at = area.at._replace(keyword="RECORD_TYPE")
            message = "the label has no RECORD_TYPE for its file"
            yield Finding(message, at, severity=Severity.WARNING, variant="missing")
    elif (written := area.word("RECORD_TYPE")) not in _TYPES and written not in PLACEHOLDERS:
        message = f"RECORD_TYPE is {shown(statement.text)}, not one of {', '.join(_TYPES)}"
        yield Finding(message, statement.at, TYPE.code, found=statement.text)


def _counts(area: Block, has_data: bool, *, attached: bool) -> Iterator[Finding]:
    record_type = area.word("RECORD_TYPE")
    counted = record_type in ("FIXED_LENGTH", "VARIABLE_LENGTH")
    severity = Severity.DEFAULT if has_data else Severity.WARNING
    for name, least in (("RECORD_BYTES", 1), ("FILE_RECORDS", 0), ("LABEL_RECORDS", 0)):
        needed = counted and (has_data or name == "RECORD_BYTES")
        needed &= attached or name != "LABEL_RECORDS"
        statement = area.keywords.get(name)
        if statement is None:
            if needed:
                at = area.keywords["RECORD_TYPE"].at._replace(keyword=name)
                message = f"{name} is absent; {record_type} records need it"
                yield Finding(message, at, severity=severity, variant="missing")
        elif statement.text.upper() in PLACEHOLDERS:
            if needed:
                message = f"{name} is {statement.text}; {record_type} records need a number"
                yield Finding(message, statement.at, severity=Severity.WARNING, variant="unknown")
        elif (value := area.count(name)) is None or (counted and value < least):
            message = f"{name} is {shown(statement.text)}, not a whole number of at least {least}"
            yield Finding(
                message, statement.at, severity=severity, found=statement.text, variant="value"
            )


@rule("records.count", Severity.ERROR, on=File, content=True)
def line_count(file: File, context: Context) -> Iterator[Subscriber]:
    """A STREAM file has more or fewer lines than FILE_RECORDS.

    Too few is an error, since the file may have been cut. It is a warning if there are more, or
    if the file holds a table, whose own count of rows shows whether data are lost.

    Source: PDS3 Standards Reference, record formats.
    Fix: Fetch the file again. If it is right, correct FILE_RECORDS.
    """
    records = file.records
    if file.size is None or records is None or records.type != "STREAM" or records.total is None:
        return
    if not any(_is_binary(each) for each in file.objects):
        yield _Lines(file, records.total)


def _is_binary(data_object: DataObject) -> bool:
    if isinstance(data_object, Table):
        return data_object.form is Form.BINARY
    declared = data_object.source.value("INTERCHANGE_FORMAT")
    return isinstance(data_object, Array) or declared.upper() == "BINARY"


class _Lines(ByteSubscriber):
    def __init__(self, file: File, declared: int) -> None:
        super().__init__(file.path, 0)
        self.file = file
        self.declared = declared
        self.line_ends = 0
        self.open_line = False

    def feed(self, offset: int, data: memoryview) -> None:
        chunk = bytes(data)
        self.line_ends += chunk.count(b"\n")
        self.open_line = not chunk.endswith(b"\n")

    def finish(self) -> Iterator[Finding]:
        lines = self.line_ends + self.open_line
        if lines != self.declared:
            has_table = any(isinstance(each, Table) for each in self.file.objects)
            lost = lines < self.declared and not has_table
            yield _miscount(self.file, "lines", lines, self.declared, lost=lost)


@rule("records.line_length", Severity.WARNING, on=File, content=True)
def line_length(file: File, context: Context) -> Iterator[Subscriber]:
    """A STREAM file has a line that is longer than RECORD_BYTES.

    For such a file the keyword is optional, and gives the longest line with its line end.
    Software that sizes a buffer from it will cut that line short.

    Source: PDS3 Standards Reference, record formats.
    Fix: Raise RECORD_BYTES to the length of the longest line, or leave it out.
    """
    records = file.records
    if file.size is None or records is None or records.type != "STREAM":
        return
    limit, objects = records.size or 0, file.objects
    is_text = all(isinstance(each, Table) or each.kind in ("TEXT", "HEADER") for each in objects)
    # Rows that the label keeps within the limit are held to that by the rules on tables.
    fit = all(isinstance(each, Table) and 0 < (each.row_bytes or 0) <= limit for each in objects)
    if limit > 0 and is_text and not fit and not any(map(_is_binary, objects)):
        yield _LongestLine(file, limit)


class _LongestLine(ByteSubscriber):
    def __init__(self, file: File, limit: int) -> None:
        super().__init__(file.path, file.label_bytes)
        self.file = file
        self.limit = limit
        self.longest = 0
        self.open_line = 0

    def feed(self, offset: int, data: memoryview) -> None:
        lengths = list(map(len, bytes(data).split(b"\n")))
        lengths[0] += self.open_line
        self.open_line = lengths.pop()
        self.longest = max(self.longest, max(lengths, default=-1) + 1)

    def finish(self) -> Iterator[Finding]:
        longest = max(self.longest, self.open_line)
        if longest > self.limit:
            yield Finding(
                f"{self.file.name} has a line of {longest:,} bytes; RECORD_BYTES is {self.limit:,}",
                (self.file.source.get("RECORD_BYTES") or self.file.source).at,
                found=longest,
                expected=self.limit,
            )


def _miscount(file: File, what: str, found: int, declared: int, *, lost: bool) -> Finding:
    at = (file.source.get("FILE_RECORDS") or file.source).at
    tables = [each.name for each in file.objects if isinstance(each, Table)]
    return Finding(
        f"{file.name} has {found:,} {what}; FILE_RECORDS is {declared:,}",
        at._replace(object=tables[0]) if len(tables) == 1 else at,
        severity=Severity.DEFAULT if lost else Severity.WARNING,
        found=found,
        expected=declared,
        variant="short" if found < declared else "long",
    )


@rule("records.chain", Severity.ERROR, on=File, content=True)
def chain(file: File, context: Context) -> Iterator[Finding]:
    """A VARIABLE_LENGTH file's records do not agree with its label.

    Each record opens with its length, so one wrong length loses all that follows. A record may
    not run past the end of the file (`cut`) nor exceed RECORD_BYTES (`length`), and their number
    is FILE_RECORDS; more is a warning, as is a broken chain in a file of mere text or headers.
    Objects that span such records are not decoded.

    Source: PDS3 Standards Reference, record formats.
    Fix: Fetch the file again. If it is a text file with lines, its RECORD_TYPE is STREAM.
    """
    records = file.records
    if file.size is None or records is None or records.type != "VARIABLE_LENGTH":
        return
    context.notes.add("Objects that span variable-length records were located, but not decoded.")
    total = records.total
    count = filled = 0
    for count, (offset, length) in enumerate(variable_records(file.path), 1):
        if fault := _broken_record(file, records, count, offset, length):
            has_data = any(each.kind in STRUCTURED_KINDS for each in file.objects)
            yield fault if has_data else replace(fault, severity=Severity.WARNING)
            return
        filled = count if length else filled
        if count - filled > _MOST_EMPTY_RECORDS:
            break
    # Zeros that fill the last block read as empty records.
    if total is not None and not filled <= total <= count:
        yield _miscount(file, "records", filled, total, lost=filled < total)


def _broken_record(
    file: File, records: Records, number: int, offset: int, length: int
) -> Finding | None:
    if length and offset + length > (file.size or 0):
        why, variant = "runs past the end of the file", "cut"
    elif records.size and length > records.size:
        why, variant = f"is longer than RECORD_BYTES of {records.size:,}", "length"
    else:
        return None
    return Finding(
        f"record {number:,} of {file.name} has {length:,} bytes, and {why}",
        Location(file.path, record=number, offset=offset - 2),
        found=length,
        variant=variant,
    )
