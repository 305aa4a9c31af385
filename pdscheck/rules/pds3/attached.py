"""The room that an attached PDS3 label takes, and what lies between it and the data."""

from __future__ import annotations

from collections.abc import Iterator

from pdscheck import storage
from pdscheck.model import DataObject, File, Finding, Location, Severity
from pdscheck.pds3.nodes import Root
from pdscheck.rules import Context, check, declare

LABEL_SIZE = declare(
    "records.label_size",
    Severity.ERROR,
    """An attached label does not fit in its LABEL_RECORDS.

    Usually it was edited and not padded again, so that all the data have moved. It is a warning if
    only the line end after END is left over (`line_end`), or if a STREAM label has more `lines`.

    Source: PDS3 Standards Reference, data product labels.
    Fix: Pad the label to whole records, then correct LABEL_RECORDS, FILE_RECORDS and the pointers.
    """,
)
DATA_START = declare(
    "records.data_start",
    Severity.ERROR,
    """The data do not start where the attached label's records end.

    An object that starts `inside` the label is an error: text would be read as data. A `gap` of
    whole records before the first object is a warning.

    Source: PDS3 Standards Reference, data product labels.
    Fix: Point the first object at record LABEL_RECORDS + 1, or correct LABEL_RECORDS.
    """,
    silences=("object.leftover", "object.vicar"),
)
PADDING = declare(
    "records.padding",
    Severity.WARNING,
    """An attached label is padded with something other than spaces.

    `nul` bytes do no harm. `other` bytes may be data that LABEL_RECORDS wrongly covers. A `tab` and
    line ends (`white_space`) are only noted, since some ICDs forbid them.

    Source: PDS3 Standards Reference, data product labels.
    Fix: Fill the rest of the label's records with spaces.
    """,
)

_WHITE = b" \t\r\n"


@check(LABEL_SIZE, DATA_START, PADDING, on=File)
def attached_label(file: File, context: Context) -> Iterator[Finding]:
    label, root, records = context.product.label, context.product.label.root, file.records
    if not file.label_bytes or not isinstance(root, Root) or not root.ended:
        return
    placed = [each for each in file.objects if each.offset is not None]
    first = min(placed, key=lambda each: each.offset or 0, default=None)
    start = None if first is None else first.offset
    through_end = len(label.raw.rstrip(_WHITE + b"\0"))
    room = None
    if records and records.label is not None:
        if records.type == "FIXED_LENGTH" and records.size:
            room = records.label * records.size
        elif records.type in ("STREAM", "VARIABLE_LENGTH"):
            yield from _too_many_lines(file, root, records.label)
    if room is not None and file.label_bytes > room and (room or placed):
        yield _overflow(file, room, only_line_end=through_end <= room)
        if start is None or start <= room:
            return
    if first is None or start is None:
        return
    if start < max(through_end, room or 0):
        # A header or text may take in the label on purpose.
        if start or first.kind not in ("HEADER", "TEXT"):
            yield _inside(first, start, max(through_end, room or 0), in_text=start < through_end)
        return
    if room is not None and records and start >= room + (records.size or 0) and room >= through_end:
        message = f"{first.name} starts {start - room:,} bytes after the last of the LABEL_RECORDS"
        yield _misplaced(first, message, start, room, "gap", Severity.WARNING)
    if not root.variable_records:
        yield from _padding(file, start if room is None else room)


def _label_records_at(file: File) -> Location:
    return (file.source.get("LABEL_RECORDS") or file.source).at


def _too_many_lines(file: File, root: Root, declared: int) -> Iterator[Finding]:
    length = len(root.source.text) if root.variable_records else file.label_bytes
    lines = root.source.locate(length - 1).line or 0
    if lines > declared:
        yield Finding(
            f"the label takes {lines:,} records; LABEL_RECORDS is {declared:,}",
            _label_records_at(file),
            severity=Severity.DEFAULT if root.variable_records else Severity.WARNING,
            found=lines,
            expected=declared,
            variant="lines",
        )


def _overflow(file: File, room: int, *, only_line_end: bool) -> Finding:
    return Finding(
        f"the label takes {file.label_bytes:,} bytes; LABEL_RECORDS x RECORD_BYTES is {room:,}",
        _label_records_at(file),
        severity=Severity.WARNING if only_line_end else Severity.DEFAULT,
        found=file.label_bytes,
        expected=room,
        variant="line_end" if only_line_end else "bytes",
    )


def _inside(first: DataObject, start: int, end: int, *, in_text: bool) -> Finding:
    what = "label, which takes" if in_text else "LABEL_RECORDS, which take"
    message = f"{first.name} starts at offset {start:,}, inside the {what} {end:,} bytes"
    return _misplaced(first, message, start, end, "inside", Severity.DEFAULT)


def _misplaced(
    first: DataObject, message: str, start: int, expected: int, variant: str, severity: Severity
) -> Finding:
    at = first.at._replace(object=first.name, keyword=f"^{first.name}")
    return Finding(message, at, DATA_START.code, severity, start, expected, variant=variant)


def _padding(file: File, stop: int) -> Iterator[Finding]:
    """The worst kind of byte between the line of END and `stop`."""
    worst: tuple[int, int, int] | None = None
    offset = file.label_bytes
    with storage.Reader(file.path) as reader:
        for chunk in reader.chunks(offset, stop):
            if offset == file.label_bytes and chunk.lstrip(_WHITE).startswith(b"CCSD"):
                return
            for rank, allowed in enumerate((_WHITE + b"\0", _WHITE, b" \r\n", b" ")):
                if (rest := chunk.lstrip(allowed)) and (worst is None or rank < worst[0]):
                    worst = rank, offset + len(chunk) - len(rest), rest[0]
            if worst and worst[0] == 0:
                break
            offset += len(chunk)
    if worst is not None:
        rank, offset, byte = worst
        yield Finding(
            f"the padding after END holds byte 0x{byte:02X}, not only spaces",
            Location(file.path, offset=offset),
            PADDING.code,
            Severity.INFO if rank >= 2 else Severity.DEFAULT,
            variant=("other", "nul", "tab", "white_space")[rank],
        )
