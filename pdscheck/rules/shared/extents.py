"""Sizes and places: a file against its declared size, and its objects against it and each other."""

from __future__ import annotations

from collections.abc import Iterator

from pdscheck import storage
from pdscheck.model import Array, DataObject, File, Finding, Form, Severity, Standard, Table
from pdscheck.rules import Context, rule
from pdscheck.rules.grouping import grouped

_PADDING = b"\0 \r\n\x1a^"
_MAX_PADDING_BYTES = 2**20
_FITS_SLIPS = ("fits.structure:unpadded", "fits.structure:trailing")
_SAME_CAUSE = ("fits.structure:cut", "table.record_length:lost_cr")
_MISREAD = ("table>field.range", "table>field.statistics")
_LOST_CR = "its lines end in LF alone, so it has probably lost its carriage returns"


@rule(
    "file.size",
    Severity.ERROR,
    on=File,
    silences=("object.extent:cut", "long_rows>table.record_length", *_SAME_CAUSE, *_FITS_SLIPS),
)
def file_size(file: File, context: Context) -> Iterator[Finding]:
    """A file's size differs from the size that its label declares.

    Usually a transfer was cut short, line ends were converted, or the label is stale. It is an
    error where data are lost or would be misread: the file is `short`, has lost its carriage
    returns (`lost_cr`), has rows longer than declared (`long_rows`), or goes on with data that
    the label leaves out (`long`). So is a wrong `count` of records, which cannot be told from a
    cut file. In PDS3 it is a warning if the excess is only `padding`, or if every object is whole
    and only the last record is not filled up (`slip`). In PDS4 it is always an error.

    Source: PDS3 FILE_RECORDS x RECORD_BYTES; PDS4 file_size.
    Fix: Fetch the file again, in binary mode. If the file is right, correct the label.
    """
    size, declared = file.size, file.declared_size
    if size is None or declared is None or size == declared:
        return
    variant, cause = _why_short(file, size) if size < declared else _why_long(file, size, declared)
    harmless = variant in ("padding", "slip") and context.product.standard is Standard.PDS3
    message = f"{file.name} has {size:,} bytes; the label declares {declared:,}"
    if file.records and file.records.total is not None and file.records.size is not None:
        message += f" ({file.records.total:,} records of {file.records.size:,})"
    yield Finding(
        f"{message}; {cause}" if cause else message,
        file.size_at or file.at,
        severity=Severity.WARNING if harmless else Severity.DEFAULT,
        found=size,
        expected=declared,
        variant=variant,
    )


def _why_short(file: File, size: int) -> tuple[str, str]:
    if _lost_carriage_returns(file):
        return "lost_cr", _LOST_CR
    if lost := [each for each in file.objects if is_past_the_end(each, size)]:
        others = f" and {len(lost) - 1:,} more" if len(lost) > 1 else ""
        return "short", f"it lacks bytes of {lost[0].name}{others}"
    if _described_end(file) is None:
        return "short", ""
    record = (file.records and file.records.size) or 0
    if (file.declared_size or 0) - size < record:
        return "slip", "every object is whole, but the last record is not filled up"
    return "count", "every object is whole"


def _why_long(file: File, size: int, declared: int) -> tuple[str, str]:
    for table in _text_tables(file):
        length = _first_line_length(table)
        if length and table.stride and length > table.stride:
            excess = length - table.stride
            if size - declared >= excess * (table.rows or 0):
                return "long_rows", f"its rows have {length:,} bytes, not {table.stride:,}"
        if length == table.stride and not _ends_with_a_line(table):
            return "long", f"the last row of {table.name} does not end where it should"
    end = _described_end(file)
    described = max(declared, end or 0, 0)
    if described >= size or (described > declared and is_padding(file, described, size)):
        return "count", "every object is whole"
    if is_padding(file, described, size):
        return "padding", "the excess is only padding"
    return "long", "" if end is None else "it goes on with data that the label leaves out"


def _described_end(file: File) -> int | None:
    """Where the last object ends, if the label says."""
    if not file.objects or any(each.offset is None for each in file.objects):
        return None
    if max(file.objects, key=lambda each: each.offset or 0).size is None:
        return None
    return max(each.end or 0 for each in file.objects)


def is_padding(file: File, start: int, stop: int) -> bool:
    if start < 0 or not 0 <= stop - start <= _MAX_PADDING_BYTES:
        return False
    with storage.Reader(file.path) as reader:
        return not reader.read(start, stop - start).strip(_PADDING)


def _text_tables(file: File) -> Iterator[Table]:
    for each in file.objects:
        if isinstance(each, Table) and each.form is Form.CHARACTER and each.stride and each.rows:
            yield each


def _first_line_length(table: Table) -> int:
    """The length of the table's first line, if that ends within twice the declared length."""
    with storage.Reader(table.path) as reader:
        window = min(2 * (table.stride or 0), _MAX_PADDING_BYTES)
        return reader.read(table.offset or 0, window).find(b"\n") + 1


def _ends_with_a_line(table: Table) -> bool:
    with storage.Reader(table.path) as reader:
        return reader.read((table.end or 0) - 1, 1) in (b"\n", b"")


def _lost_carriage_returns(file: File) -> bool:
    """Whether a text table's file is short by about a byte a line, and has bare line feeds."""
    for table in _text_tables(file):
        rows, stride, size = table.rows or 0, table.stride or 0, file.size or 0
        if table.record_delimiter == b"\n" or (table.end or 0) - size < rows:
            continue
        with storage.Reader(file.path) as reader:
            window = min(2 * stride, _MAX_PADDING_BYTES)
            lines = reader.read(max(size - window, 0), window).split(b"\n")
        if size >= rows * (stride - 1) and len(lines) > 1 and not lines[-1]:
            last = lines[-2]
            if len(last) == stride - 2 and not last.endswith(b"\r"):
                return True
    return False


def is_past_the_end(data_object: DataObject, size: int) -> bool:
    offset, length = data_object.offset, data_object.size
    if offset is None:
        return False
    if length is None and isinstance(data_object, Table) and data_object.rows:
        length = 1
    return offset + max(length or 0, 0) > size


@rule("object.extent", Severity.ERROR, on=File, silences=(*_SAME_CAUSE, *_MISREAD))
def object_extent(file: File, context: Context) -> Iterator[Finding]:
    """An object starts or ends past the end of its file.

    Part of the data that the label promises is not there: the file was cut short, or the
    object's offset or dimensions are wrong. An empty object may lie just past the last byte.

    Source: PDS3 Standards Reference, pointers and data objects; PDS4 Standards Reference, offsets.
    Fix: Fetch the file again. If the file is right, correct the object's offset or dimensions.
    """
    size = file.size
    if size is not None and (
        lost := [each for each in file.objects if is_past_the_end(each, size)]
    ):
        lost_cr = _lost_carriage_returns(file)
        yield from grouped(_extent(each, file, size, lost_cr) for each in lost)


def _extent(data_object: DataObject, file: File, size: int, lost_cr: bool) -> Finding:
    offset = data_object.offset or 0
    end = max(data_object.end or 0, offset)
    if offset >= size:
        message = f"{data_object.name} starts at offset {offset:,}"
    else:
        message = f"{data_object.name} takes {end - offset:,} bytes from offset {offset:,}"
    message += f", but {file.name} has only {size:,} bytes"
    if isinstance(data_object, Table):
        variant = "delimited" if data_object.form is Form.DELIMITED else "table"
        if lost_cr:
            message += f"; {_LOST_CR}"
        elif offset < size and (data_object.stride or 0) > 0 and data_object.rows:
            whole = (size - offset) // (data_object.stride or 1)
            message += f": {whole:,} of its {data_object.rows:,} rows"
    else:
        variant = "array" if isinstance(data_object, Array) else "other"
    if file.declared_size is not None and size < file.declared_size and end <= file.declared_size:
        variant = "cut"
    at = data_object.at._replace(object=data_object.name)
    return Finding(message, at, found=size, expected=end, variant=variant)


def _by_offset(file: File) -> list[tuple[int, int | None, DataObject]]:
    placed = [(each.offset, each.end, each) for each in file.objects if each.offset is not None]
    return sorted(placed, key=lambda each: each[0])


@rule("object.overlap", Severity.ERROR, on=File, silences=("object.leftover", "object.vicar"))
def object_overlap(file: File, context: Context) -> Iterator[Finding]:
    """Two objects claim the same bytes of a file.

    One of them would be read from the other's data. Objects that interleave by design, such as
    a PDS3 image and its line prefix table, are exempt.

    Source: PDS3 Standards Reference, data objects; PDS4 Standards Reference, data structures.
    Fix: Correct the offset of the later object, or the size of the earlier one.
    """
    return grouped(_overlaps(file)) if len(file.objects) > 1 else iter(())


def _overlaps(file: File) -> Iterator[Finding]:
    reach, holder = 0, None
    for offset, end, each in _by_offset(file):
        if each.interleaved or offset < 0 or (end is not None and end <= offset):
            continue
        if holder is not None and offset < reach:
            yield Finding(
                f"{each.name} starts at offset {offset:,}, inside {holder.name}, "
                f"which takes {holder.size:,} bytes from offset {holder.offset:,}",
                each.at._replace(object=each.name),
                found=offset,
                expected=reach,
            )
        # An object that runs off the file is reported for that, not for all that follow it.
        if end is not None and end > reach and (file.size is None or end <= file.size):
            reach, holder = end, each


@rule("object.order", Severity.WARNING, on=File)
def object_order(file: File, context: Context) -> Iterator[Finding]:
    """A PDS4 label lists a file's objects in another order than they are stored in.

    Some readers take the objects one after another, and go astray.

    Source: PDS4 Standards Reference, data structures.
    Fix: List the objects by increasing offset.
    """
    if context.product.standard is not Standard.PDS4:
        return
    for earlier, later in zip(file.objects, file.objects[1:], strict=False):
        if later.offset is not None and later.offset < (earlier.offset or 0):
            yield Finding(
                f"{later.name} at offset {later.offset:,} is listed after "
                f"{earlier.name} at offset {earlier.offset:,}",
                later.at._replace(object=later.name),
            )
            return


@rule("file.undescribed", Severity.WARNING, on=File, optional=True, silences=("object.leftover",))
def undescribed(file: File, context: Context) -> Iterator[Finding]:
    """Some bytes of a file belong to no object.

    The standards allow it, but it may mean that the label leaves out a header or the last rows.
    An attached label counts as described, and so does the padding that ends a FITS unit.

    Source: PDS4 Standards Reference, data structures.
    Fix: Describe those bytes as an object, or remove them.
    """
    if file.size is None or not file.objects:
        return iter(())
    return grouped(
        Finding(
            f"no object describes the {stop - start:,} bytes of {file.name} from offset {start:,}",
            file.at,
            found=stop - start,
        )
        for start, stop in _gaps(file, file.size)
    )


def _gaps(file: File, size: int) -> Iterator[tuple[int, int]]:
    from pdscheck.formats import fits

    records = file.records
    reach: int | None = file.label_bytes
    if file.label_bytes and records and records.label and records.size:
        reach = records.label * records.size
    is_fits = fits.has_signature(storage.read_head(file.path, fits.CARD_BYTES))
    for offset, end, _ in (*_by_offset(file), (size, size, None)):
        stop = min(offset, size)
        if reach is not None and (fits.padded(reach) if is_fits else reach) < stop:
            yield reach, stop
        reach = None if end is None else max(reach or 0, end)
