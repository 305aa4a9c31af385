"""Changes to the bytes of data files, and files and rows that are taken away."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from random import Random

from benchmarks.mutation import decoding
from benchmarks.mutation.entries import entries
from benchmarks.mutation.mutants import Mutant, Sample, Splice
from pdscheck.model import Array, Column, File, Form, Kind, Product, Role, Table

_NUMBER_OR_TIME = re.compile("INTEGER|REAL|TIME|DATE", re.IGNORECASE)
_ROW_COUNTS = ("ROWS", "FILE_RECORDS", "records")


def changes(sample: Sample, product: Product, random: Random) -> Iterator[Mutant]:
    label = Path(product.path)

    def mutant(kind: str, topic: str, *splices: Splice) -> Mutant:
        path, start, _, new = splices[0]
        where = "" if new is None else f" at offset {start:,}"
        return Mutant(kind, topic, f"{path.name}: {topic}{where}", label, splices)

    if sample.is_delivery:
        yield mutant("file removed", f"{product.kind} label", Splice(label, 0, 0, None))
    for file in product.files:
        path = Path(file.path)
        if not file.size:
            continue
        if path != label and (file.role is not Role.DESCRIPTION or sample.is_delivery):
            yield mutant("file removed", f"{file.role} file", Splice(path, 0, 0, None))
        if file.role is Role.DATA:
            for kind, topic, splice in _in_file(file, random):
                yield mutant(kind, topic, splice)
    for table in product.tables:
        if not table.rows or not Path(table.path).is_file():
            continue
        for kind, topic, splice in _in_table(table, random):
            yield mutant(kind, topic, splice)
        if sample.is_delivery and (table.kind == "Inventory" or table.name == "INDEX_TABLE"):
            yield mutant("row removed", f"{table.kind} row", *_unlisted(table, label, random))


def _in_file(file: File, random: Random) -> Iterator[tuple[str, str, Splice]]:
    path, size = Path(file.path), file.size or 0
    for each in file.objects:
        start, end = each.offset or 0, min(each.end or size, size)
        if not isinstance(each, Table | Array) or start >= end:
            continue
        at = random.randrange(start, end)
        yield "byte dropped", "byte dropped", Splice(path, at, at + 1, b"")
        yield "byte dropped", "last byte dropped", Splice(path, size - 1, size, b"")
        yield "byte added", "digit added", Splice(path, at, at, b"7")
        yield "byte added", "digit appended", Splice(path, size, size, b"7")
        if file.md5:
            flipped = bytes([path.read_bytes()[at] ^ 1])
            yield "checksum", "bit flipped", Splice(path, at, at + 1, flipped)


def _row(table: Table, random: Random) -> tuple[int, bytes]:
    """The offset and the bytes of one row."""
    index, first = random.randrange(table.rows or 0), table.offset or 0
    if table.stride:
        start = first + index * table.stride
        return start, Path(table.path).read_bytes()[start : start + table.stride]
    lines = decoding.lines(table)
    return first + sum(map(len, lines[:index])), lines[index]


def _in_table(table: Table, random: Random) -> Iterator[tuple[str, str, Splice]]:
    path = Path(table.path)
    start, row = _row(table, random)
    end = start + len(row)
    yield "row removed", "table row", Splice(path, start, end, b"")
    yield "byte added", "row repeated", Splice(path, start, start, row)
    if table.form is not Form.BINARY and row.endswith(b"\r\n"):
        yield "delimiter", "CR to blank", Splice(path, end - 2, end - 1, b" ")
        yield "delimiter", "LF to blank", Splice(path, end - 1, end, b" ")
    if table.form is Form.DELIMITED and (at := row.find(table.field_delimiter)) >= 0:
        yield "delimiter", "separator to blank", Splice(path, start + at, start + at + 1, b" ")
    for column in table.columns:
        data_type = column.field.type
        if data_type.kind is Kind.TEXT and _NUMBER_OR_TIME.search(data_type.name):
            first, last = _span(table, column, row)
            if digits := [at for at in range(first, last) if row[at : at + 1].isdigit()]:
                at = start + random.choice(digits)
                yield "digit", f"letter in {data_type.name}", Splice(path, at, at + 1, b"O")
            if inner := [at for at in digits if at - 1 in digits and at + 1 in digits]:
                at = start + random.choice(inner)
                yield "digit", f"blank in {data_type.name}", Splice(path, at, at + 1, b" ")


def _span(table: Table, column: Column, row: bytes) -> tuple[int, int]:
    if table.form is not Form.DELIMITED:
        return column.offset, column.offset + (column.field.size or 0)
    separator = re.escape(table.field_delimiter)
    cell = rb'(?:^|%s)( *"[^"]*"|[^%s]*)' % (separator, separator)
    spans = [match.span(1) for match in re.finditer(cell, row)]
    return spans[column.offset] if column.offset < len(spans) else (0, 0)


def _unlisted(table: Table, label: Path, random: Random) -> Iterator[Splice]:
    """A row goes, and the label's counts and size follow, so that only its absence can tell."""
    start, row = _row(table, random)
    yield Splice(Path(table.path), start, start + len(row), b"")
    for entry in entries(label):
        if entry.name in (*_ROW_COUNTS, "file_size"):
            fewer = int(entry.value) - (len(row) if entry.name == "file_size" else 1)
            yield Splice(label, entry.start, entry.end, b"%d" % fewer)
