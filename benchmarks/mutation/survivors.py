"""What a surviving change did, worked out from layouts and bytes alone."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from pathlib import Path

import pdscheck
from benchmarks.mutation import decoding
from benchmarks.mutation.mutants import Mutant, Sample
from pdscheck.model import Column, DataObject, Field, File, Form, Kind, Product, Standard, Table

PADDING = b"\0 \r\n\x1a^"
_AROUND_VALUES = b' \t\r\n\0,"'
_SHAPES = {
    "INTEGER": rb"[+-]?\d+",
    "REAL": rb"[+-]?(\d+\.?\d*|\.\d+)([eEdD][+-]?\d+)?",
    "DOY": rb"\d{4}(-\d{3}(T.*)?)?Z?",
    "YMD": rb"\d{4}(-\d\d(-\d\d(T.*)?)?)?Z?",
}


@dataclass(frozen=True)
class Survivor:
    """Valid only while its change is applied."""

    sample: Sample
    mutant: Mutant
    before: Product

    @cached_property
    def after(self) -> Product:
        return pdscheck.read(self.mutant.label)

    @property
    def keyword(self) -> str:
        return self.mutant.entry.name if self.mutant.entry else ""

    @property
    def owner(self) -> str:
        return self.mutant.entry.owner if self.mutant.entry else ""

    @property
    def is_pds3(self) -> bool:
        return self.before.standard is Standard.PDS3

    @cached_property
    def changed(self) -> list[tuple[DataObject, DataObject]]:
        """The objects that a change to a label lays out otherwise, before and after."""
        if not self.mutant.entry or self.mutant.kind in ("range", "checksum", "name"):
            return []
        if len(self.before.objects) != len(self.after.objects):
            return []
        pairs = zip(self.before.objects, self.after.objects, strict=True)
        return [(old, new) for old, new in pairs if old != new]

    @cached_property
    def changed_columns(self) -> list[tuple[Table, Column, Column]]:
        """Empty unless all that changed lies inside the rows of tables."""
        found = []
        for old, new in self.changed:
            if not (isinstance(old, Table) and isinstance(new, Table)):
                return []
            shapes = {(t.offset, t.rows, t.stride, len(t.columns)) for t in (old, new)}
            if len(shapes) > 1:
                return []
            pairs = zip(old.columns, new.columns, strict=True)
            found += [(new, was, now) for was, now in pairs if was[:3] != now[:3]]
        return found

    @property
    def files(self) -> list[File]:
        """The files whose size or bytes the change bears on, as they are now."""
        described = [file for file in self.after.files if file.objects]
        path = str(self.mutant.splices[0].path)
        return described if self.mutant.entry else [f for f in described if f.path == path]

    def file_of(self, data_object: DataObject) -> File:
        return self.after.file_of(data_object)


def content(file: File) -> bytes:
    return Path(file.path).read_bytes()


def record_bytes(file: File) -> int:
    records = file.records
    return (records.size or 0) if records and records.type == "FIXED_LENGTH" else 0


def objects_fit(file: File) -> bool:
    """They lie inside the file, and apart from each other."""
    spans = sorted(
        (each.offset or 0, each.end or each.offset or 0)
        for each in file.objects
        if not each.interleaved and each.size != 0
    )
    spans = [(0, 0), *spans, (file.size or 0, 0)]
    return all(end <= start for (_, end), (start, _) in pairwise(spans))


def columns_fit(table: Table) -> bool:
    """They lie inside the row, and apart from each other; their bit fields likewise."""
    places = [
        start + byte
        for column in table.columns
        for start in decoding.offsets(column.offset, column.repeats)
        for byte in range(column.field.size or 0)
    ]
    fields = (column.field for column in table.columns)
    return _fit(places, table.stride or 0) and all(
        _fit(list(_bits(field)), 8 * (field.size or 0)) for field in fields
    )


def _bits(field: Field) -> Iterator[int]:
    for each in field.bit_fields:
        for start in decoding.offsets(each.start or 0, [(each.repetitions, each.stride)]):
            yield from range(start, start + (each.bits or 0))


def _fit(places: list[int], room: int) -> bool:
    return len(set(places)) == len(places) and all(0 <= each < room for each in places)


def values(table: Table, column: Column) -> list[bytes]:
    """Text cells without what surrounds them, or adds nothing to a number or a time."""
    stripped = (cell.strip(_AROUND_VALUES) for cell in decoding.cells(table, column))
    return [re.sub(rb"^\+|(?<=\d)[.Z]$", b"", cell) for cell in stripped]


def suits_its_type(table: Table, column: Column) -> bool:
    field = column.field
    if field.type.kind is not Kind.TEXT:
        return table.form is Form.BINARY and field.type.kind is not Kind.UNKNOWN
    name = field.type.name.upper()
    shape = next((each for word, each in _SHAPES.items() if word in name), rb"(?s).*")
    allowed = {b"", b"N/A", b"UNK", b"NULL"}
    allowed |= {each.text.encode() for each in field.meaning.special.values()}
    return all(cell in allowed or re.fullmatch(shape, cell) for cell in values(table, column))
