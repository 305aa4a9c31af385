"""Read the tables that list a volume's files: its indexes and its checksum table."""

from __future__ import annotations

import codecs
import os
import posixpath
import re
import zlib
from collections.abc import Container, Iterable, Iterator, Sequence
from typing import NamedTuple

from pdscheck import storage
from pdscheck.data.reading import iter_records, iter_rows
from pdscheck.data.types import is_readable
from pdscheck.model import Column, Form, Kind, Product, Table
from pdscheck.pds3.parser import parse_label
from pdscheck.pds3.reader import read_product

_PADDING = '\0 "\t\r\n'
_PATH_COLUMNS = (
    ("FILE_SPECIFICATION_NAME",),
    ("PATH_NAME", "FILE_NAME"),
    ("DIRECTORY_NAME", "FILE_NAME"),
    ("FILE_NAME",),
)


class Row(NamedTuple):
    number: int
    """Counted from 1."""
    name: str
    """The file that it names, with forward slashes."""
    values: dict[str, str]
    digest: int
    """Equal for rows that are equal."""


class Listing:
    """The first table of a label. Raises OSError and LimitExceeded."""

    def __init__(self, label_path: str, root: str) -> None:
        label = parse_label(label_path)
        self.product = read_product(label, root) if label.usable else Product(label=label)
        tables = sorted(self.product.tables, key=lambda table: table.kind != "INDEX_TABLE")
        self.table = tables[0] if tables else None
        self.columns = _text_columns(self.table) if self.table else {}
        self.path_columns = path_columns_among(self.columns)

    @property
    def path(self) -> str:
        return self.table.path if self.table else self.product.path

    @property
    def is_cumulative(self) -> bool:
        """By its label, or by its name."""
        stem = _stem(self.product.path)
        index_type = self.product.label.root.value("//INDEX_TYPE").upper()
        return index_type == "CUMULATIVE" or stem.startswith("CUM") or "CMIDX" in stem

    @property
    def obstacle(self) -> str:
        """Why its rows cannot be trusted, if so."""
        table = self.table
        if table is None:
            return "its label describes no table"
        size = self.product.file_of(table).size
        if size is None:
            return "the file is not there"
        if table.offset is None or table.rows is None:
            return "its label does not say where its rows are"
        if table.offset == 0 and table.form is not Form.BINARY:
            head = storage.read_head(table.path, storage.ENCODING_TOLD_BY)
            if head.startswith(codecs.BOM_UTF8) or storage.wide_encoding(head):
                return "it is not saved as plain ASCII"
        if table.form is Form.DELIMITED:
            return ""
        if not table.stride or table.stride < 0:
            return "its label gives no usable ROW_BYTES"
        if size < (table.end or 0) and (size - table.offset) % table.stride:
            return "its size does not fit its label's rows"
        return ""

    def rows(self, wanted: Sequence[str]) -> Iterator[Row]:
        """Each row, with its cells in those of the `wanted` columns that the table has."""
        table = self.table
        assert table is not None
        columns = {
            name: column
            for name in (*self.path_columns, *wanted)
            if (column := self.columns.get(name)) and is_readable(table, column)
        }
        read = _delimited_rows if table.form is Form.DELIMITED else _fixed_rows
        rows = read(table, columns.values()) if columns else ()
        for number, (cells, raw) in enumerate(rows, 1):
            values = dict(zip(columns, cells, strict=True))
            name = file_name(*[values.get(each, "") for each in self.path_columns])
            yield Row(number, name, values, zlib.crc32(raw))


def _fixed_rows(table: Table, columns: Iterable[Column]) -> Iterator[tuple[list[str], bytes]]:
    """Without numpy, whose import takes longer than the index of most volumes."""
    spans = [slice(each.offset, each.offset + (each.field.size or 0)) for each in columns]
    for raw in iter_records(table):
        if raw.isascii():
            text = raw.decode()
            yield [text[span].strip(_PADDING) for span in spans], raw
        else:
            yield [os.fsdecode(raw[span]).strip(_PADDING) for span in spans], raw


def _delimited_rows(table: Table, columns: Iterable[Column]) -> Iterator[tuple[list[str], bytes]]:
    for chunk in iter_rows(table):
        texts = [
            [b""] * chunk.count if cells is None else cells.text.tolist()
            for cells in map(chunk.cells, columns)
        ]
        for row in zip(*texts, strict=True):
            yield list(map(os.fsdecode, row)), ascii(row).encode()


def path_columns_among(columns: Container[str]) -> tuple[str, ...]:
    """The columns that together name a row's file."""
    return next((names for names in _PATH_COLUMNS if all(name in columns for name in names)), ())


def _stem(path: str) -> str:
    return os.path.splitext(os.path.basename(path))[0].upper()


def is_index_name(path: str, kind: str) -> bool:
    """Whether a file of an INDEX folder is an index, by its name and its product's kind."""
    stem = _stem(path)
    is_named = any(word in stem for word in ("INDEX", "IDX")) and kind != "text"
    return "CHECKSUM" not in stem and (is_named or kind == "index")


def _text_columns(table: Table) -> dict[str, Column]:
    return {
        "_".join(column.name.upper().split()): column
        for column in reversed(table.columns)
        if not column.repeats
        and (table.form is not Form.BINARY or column.field.type.kind is Kind.TEXT)
    }


def file_name(*parts: str) -> str:
    """A path from the volume's root, however it is written: `[DATA.A]B.LBL;1` is `DATA/A/B.LBL`."""
    name = "/".join(filter(None, parts)).replace("\\", "/").removesuffix(";1")
    if vms := name.startswith("[") and re.fullmatch(r"\[([^\]]*)\](.*)", name):
        name = f"{vms[1].replace('.', '/')}/{vms[2]}"
    return posixpath.normpath(name).lstrip("/") if name else ""
