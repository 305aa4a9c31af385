"""Look at a text object's bytes for what labels leave unsaid: line ends, encoding, widths."""

from __future__ import annotations

import codecs
from dataclasses import replace
from functools import partial

from pdscheck import storage
from pdscheck.data.reading import iter_rows
from pdscheck.generate.rewriting import cells_of, copied, with_crlf
from pdscheck.model import DataObject, Form, Header, Stream, Table
from pdscheck.model.draft import Part, Refused

_SAMPLE_BYTES = 2**16


def line_end(placed: DataObject) -> bytes:
    """How its first row or line ends: in CR LF, in LF, or in neither."""
    stride = placed.stride if isinstance(placed, Table) else None
    with storage.Reader(placed.path) as reader:
        if stride is not None:
            line = reader.read((placed.offset or 0) + max(stride - 2, 0), min(stride, 2))
        else:
            chunks = reader.chunks(placed.offset or 0, placed.end, _SAMPLE_BYTES)
            line = b""
            while b"\n" not in line and (chunk := next(chunks, b"")):
                line = line[-1:] + chunk
            line = line[: line.find(b"\n") + 1]
    return next((each for each in (b"\r\n", b"\n") if line.endswith(each)), b"")


def row_end(table: Table) -> bytes:
    """Like `line_end`, but lines of another length than the label's rows are refused."""
    ending = line_end(table)
    is_due = table.form is Form.CHARACTER and table.record_delimiter
    if is_due and not ending and b"\n" in next(copied(table), b""):
        raise Refused(f"the lines of {table.name} do not have the {table.stride} bytes declared")
    return ending


def crlf_part(placed: Table | Stream | Header) -> Part:
    """A copy in which every line ends in CR LF."""
    content = partial(with_crlf, placed)
    if isinstance(placed, Header):
        return Part(placed, content)
    mended = replace(placed, record_delimiter=b"\r\n")
    if isinstance(mended, Table) and mended.row_bytes:
        mended = replace(mended, row_bytes=mended.row_bytes + 2 - len(placed.record_delimiter))
    return Part(mended, content, (placed, mended))


def text_standard(placed: DataObject) -> str:
    """PDS4's name for its encoding; empty if it is not text."""
    decoder, is_ascii = codecs.getincrementaldecoder("utf-8")(), True
    try:
        for chunk in copied(placed):
            is_ascii &= decoder.decode(chunk).isascii()
    except UnicodeDecodeError:
        return ""
    return "7-Bit ASCII Text" if is_ascii else "UTF-8 Text"


def line_beyond_ascii(placed: DataObject) -> int:
    """The first, from 1; 0 if it is all ASCII."""
    line = 1
    for chunk in copied(placed):
        if not chunk.isascii():
            return line + chunk.count(b"\n", 0, len(chunk) - len(chunk.lstrip(bytes(range(128)))))
        line += chunk.count(b"\n")
    return 0


def trimmed(table: Table) -> tuple[Table, bool]:
    """A delimited table less the padding after its rows, and whether its last line is ended."""
    left, size, is_open = table.rows or 0, 0, False
    for chunk in copied(table):
        count = chunk.count(b"\n")
        rest = b"" if left > count else chunk.split(b"\n", left)[-1]
        if rest.strip(b"\0\x1a \r\n"):
            lines = sum(each.count(b"\n") for each in copied(table))
            raise Refused(
                f"{table.name} has more than the {table.rows:,} rows that are declared: "
                f"{lines:,} lines end in it"
            )
        left, size, is_open = max(left - count, 0), size + len(chunk) - len(rest), chunk[-1] != 10
    if left > is_open:
        raise Refused(f"{table.name} has fewer than the {table.rows:,} rows that are declared")
    return replace(table, size=size), not left


def longest(table: Table) -> tuple[list[int], int]:
    """Of a delimited table: the bytes of each column's longest cell, and of its longest line."""
    import numpy as np

    widths = [1] * len(table.columns)
    for rows in iter_rows(table):
        for index, column in enumerate(table.columns):
            widths[index] = max(widths[index], cells_of(rows, column).raw.shape[-1])
    line = last = position = 0
    for chunk in copied(table):
        ends = np.flatnonzero(np.frombuffer(chunk, np.uint8) == ord("\n")) + position + 1
        position += len(chunk)
        if len(ends):
            line, last = max(line, int(np.diff(ends, prepend=last).max())), int(ends[-1])
    return widths, line
