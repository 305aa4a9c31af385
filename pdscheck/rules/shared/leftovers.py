"""Data that go on after the table or array that should hold them."""

from __future__ import annotations

import string
from collections.abc import Iterator

from pdscheck import storage
from pdscheck.model import Array, DataObject, File, Finding, Form, Severity, Standard, Stream, Table
from pdscheck.rules import Context, rule
from pdscheck.rules.grouping import grouped
from pdscheck.rules.shared.extents import is_padding

_IN_VALUES = f'{string.ascii_letters}{string.digits}+-."'.encode()
_DELIMITERS = b",;|\t"
_TRAILERS = (b"LBLSIZE", b"CCSD", b"NJPL")
"""VICAR and SFDU labels, which may close a file that a PDS label describes."""
_CONTAINERS = (b"SIMPLE  =", b"II*\0", b"MM\0*", b"\xcd\xf3", b"\xcd\xf2", b"\x89HDF", b"CDF")
"""FITS, TIFF, CDF, HDF and netCDF files hold structures of their own between their arrays."""


@rule(
    "object.leftover",
    Severity.ERROR,
    on=File,
    silences=("width>field", "width>array", "width>layout.outside"),
)
def leftover(file: File, context: Context) -> Iterator[Finding]:
    """A table, an array or a text of stated length is followed by data that no object describes.

    If they make whole `rows` or lines, a count is too small and readers lose them. If they make
    the same number of bytes for each row, the `width` is too small and every row but the first
    is misread. Both are errors in PDS3. It is a warning for `other` bytes, and in PDS4, where a
    label may describe only part of a file. Padding, and the rest of a last record, are allowed.

    Source: PDS3 Standards Reference, data objects; PDS4 Standards Reference, data structures.
    Fix: Correct the object's dimensions or position, or describe those bytes as an object.
    """
    if file.size is None or any(each.offset is None for each in file.objects):
        return iter(())
    if file.records and file.records.type == "VARIABLE_LENGTH":
        return iter(())
    strict = context.product.standard is Standard.PDS3
    return grouped(
        finding
        for before, stop in _gaps(file, file.size)
        if (finding := _judge(file, before, stop, strict))
    )


def _gaps(file: File, size: int) -> Iterator[tuple[DataObject, int]]:
    """Each object that stops short of the next object or the file's end, and that place."""
    declared = file.declared_size
    if declared is not None and declared != size and not is_padding(file, declared, size):
        return
    objects = sorted(file.objects, key=lambda each: each.offset or 0)
    objects[1:] = (each for each in objects[1:] if each.size != 0)
    reach, stops = -1, [*(each.offset or 0 for each in objects[1:]), size]
    for each, stop in zip(objects, stops, strict=False):
        end = -1 if each.end is None or (each.size or 0) < 0 else each.end
        is_text = isinstance(each, Stream) and each.kind == "Stream_Text"
        if (is_text or isinstance(each, Table | Array)) and reach < end < stop <= size:
            yield each, stop
        reach = max(reach, end)


def _judge(file: File, before: DataObject, stop: int, strict: bool) -> Finding | None:
    start = before.end or 0
    if is_padding(file, start, stop):
        return None
    rows, stride = _rows_of(before)
    with storage.Reader(file.path) as reader:
        if reader.read(0, 16).startswith(_CONTAINERS):
            return None
        if reader.read(start, 16).startswith(_TRAILERS):
            return None
        ends_a_line = reader.read(start + stride - 1, 1) == b"\n"
    gap, records = stop - start, file.records
    record = (records.size or 1) if records and records.type == "FIXED_LENGTH" else 1
    is_text = isinstance(before, Table) and before.form is not Form.BINARY
    more = gap // stride if stride and (ends_a_line if is_text else rows and gap >= record) else 0
    wider = stride + gap // rows if not is_text and rows > 1 and gap % rows == 0 else 0
    unit = "row" if isinstance(before, Table) else "line"
    variant, hint = "other", ""
    if more and wider != record and is_padding(file, start + more * stride, stop):
        variant, hint = "rows", f", which would make {more:,} more {unit}{'s' * (more > 1)}"
    elif wider and (gap >= record or wider == record):
        variant, hint = "width", f"; they would fit {unit}s of {wider:,} bytes, not {stride:,}"
    if variant == "other" and gap < record:
        return None
    return Finding(
        f"{before.name} ends at offset {start:,} of {file.name}, "
        f"but no object describes the next {gap:,} bytes{hint}",
        before.at._replace(object=before.name),
        severity=Severity.DEFAULT if strict and hint else Severity.WARNING,
        found=stop,
        expected=start,
        variant=variant,
    )


@rule("table.start", Severity.ERROR, on=Table, content=True)
def start_of_line(table: Table, context: Context) -> Iterator[Finding]:
    """A delimited table starts inside a word or a number, or just after it.

    Its offset is too large, so the first value loses its first characters.

    Source: PDS3 Standards Reference, pointers; PDS4 Standards Reference, offsets.
    Fix: Correct the offset or pointer. PDS4 counts bytes from 0, and PDS3 from 1.
    """
    offset = table.offset or 0
    if table.form is not Form.DELIMITED or offset <= 0:
        return
    file = context.product.file_of(table)
    if offset >= (file.size or 0) or any(each.end == offset for each in file.objects):
        return
    with storage.Reader(file.path) as reader:
        before, first = reader.read(offset - 1, 2)
    if before in _IN_VALUES and first in _IN_VALUES + _DELIMITERS:
        message = f"{table.name} starts at offset {offset:,}, after the start of its first value"
        yield Finding(message, table.at._replace(object=table.name), found=offset)


def _rows_of(data_object: DataObject) -> tuple[int, int]:
    """How many rows or lines it has, and the bytes of one; zeros if that is not fixed."""
    if isinstance(data_object, Table):
        return data_object.rows or 0, max(data_object.stride or 0, 0)
    axes = data_object.axes if isinstance(data_object, Array) else ()
    stride = axes[-2].stride if len(axes) > 1 else 0
    return ((data_object.size or 0) // stride, stride) if stride > 0 else (0, 0)
