"""Parse a PDS3 label, format file or catalog, reading no more of a data file than it must.

Each byte is one character of the text (Latin-1), so columns and offsets count bytes.
"""

from __future__ import annotations

import os
import re

from pdscheck import storage
from pdscheck.model import Finding, Label, LimitExceeded, Location, Standard
from pdscheck.model.errors import MAX_LABEL_BYTES
from pdscheck.pds3.detect import in_variable_records
from pdscheck.pds3.grammar import Parser
from pdscheck.pds3.lines import line_faults
from pdscheck.pds3.nodes import Root, Source

_DETACHED = (".lbl", ".fmt", ".cat")
_FIRST_READ = 2**16
_LOOKAHEAD = 2**12


def parse_label(path: str) -> Label:
    """Faults become findings. Raises OSError and LimitExceeded."""
    name = os.path.basename(path)
    detached = name.lower().endswith(_DETACHED)
    with storage.Reader(path) as reader:
        if detached and reader.size > MAX_LABEL_BYTES:
            raise LimitExceeded(
                f"{name} has {reader.size:,} bytes; the limit is {MAX_LABEL_BYTES:,}"
            )
        length = reader.size if detached else _FIRST_READ
        while True:
            data = reader.read(0, length)
            label, complete = _parse(data, path)
            if complete or length >= reader.size:
                return label
            if length > MAX_LABEL_BYTES:
                raise LimitExceeded(f"the label of {name} is over {MAX_LABEL_BYTES:,} bytes long")
            length = min(length * 8, MAX_LABEL_BYTES + _LOOKAHEAD)


def parse_bytes(data: bytes, path: str = "") -> Label:
    """Parse a label that is in memory."""
    return _parse(data, path)[0]


def parse_definitions(data: bytes, path: str = "") -> Root:
    """Parse a data dictionary, which has an END after each definition. Faults are passed over."""
    return Parser(Source(path, data.decode("latin-1")), past_end=True).parse()


def _parse(data: bytes, path: str) -> tuple[Label, bool]:
    """The label, and whether more bytes could not change it."""
    if wide := storage.wide_encoding(data):
        fault = f"is {wide[:6].upper()} text; a label is 7-bit ASCII"
        return _unusable(path, fault, "encoding"), True
    in_records = in_variable_records(data[:512])
    text, length = _unpack_records(data) if in_records else (data, 0)
    source = Source(path, text.decode("latin-1"))
    parser = Parser(source)
    root = parser.parse()
    root.variable_records = in_records
    reached = length if in_records else max(parser.end, parser.tokens.position)
    complete = not parser.tokens.ran_out and reached + _LOOKAHEAD <= len(data)
    if not root.children and not root.ended:
        if data.strip():
            return _unusable(path, "holds no ODL statement", "foreign"), complete
        return _unusable(path, "is empty", "empty"), complete
    own = text[: parser.end]
    findings = (*parser.faults.findings(), *line_faults(own, source))
    if path.lower().endswith(".fmt"):
        findings += _objects_after_end(text, parser.end, path)
    if in_records:
        return Label(path, Standard.PDS3, root, data[:length], findings, unpacked=own), complete
    return Label(path, Standard.PDS3, root, own, findings), complete


def _objects_after_end(text: bytes, end: int, path: str) -> tuple[Finding, ...]:
    found = re.compile(rb"(?im)^[ \t]*OBJECT[ \t]*=").search(text, end)
    if found is None:
        return ()
    at = Location(path, text.count(b"\n", 0, found.start()) + 1)
    return (Finding("this OBJECT comes after END, so it is not read", at, "syntax.block"),)


def _unusable(path: str, why: str, variant: str) -> Label:
    message = f"{os.path.basename(path)} {why}"
    finding = Finding(message, Location(path), "syntax.not_a_label", variant=variant)
    return Label(path, Standard.PDS3, findings=(finding,), usable=False)


def _unpack_records(data: bytes) -> tuple[bytes, int]:
    """The variable-length records up to END as lines, and the bytes that they take."""
    lines = []
    position = 0
    while position + 2 <= len(data):
        length = int.from_bytes(data[position : position + 2], "little")
        line = data[position + 2 : position + 2 + length].rstrip(b"\r\n")
        lines.append(line + b"\r\n")
        position += 2 + length + length % 2
        if line.strip() == b"END" or b"\0" in line or len(lines) > 2**20:
            break
    return b"".join(lines), min(position, len(data))
