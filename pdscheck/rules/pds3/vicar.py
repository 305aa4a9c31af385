"""A VICAR header, which states its own length, against the object that describes it."""

from __future__ import annotations

import re
from collections.abc import Iterator

from pdscheck import storage
from pdscheck.model import Finding, Header, Severity
from pdscheck.rules import Context, rule

_HEAD_BYTES = 128
_SEARCHED_BYTES = 2**20


@rule("object.vicar", Severity.ERROR, on=Header)
def vicar_header(header: Header, context: Context) -> Iterator[Finding]:
    """A VICAR header is not where its pointer leads, or is not as long as its BYTES.

    Every VICAR header opens with LBLSIZE, its own length. If that lies at another `offset`, the
    pointer is wrong or the data have moved. It is a warning if the file has `none`, or if the
    header has another `size`, since readers go by LBLSIZE.

    Source: PDS3 Standards Reference, HEADER; the VICAR file format.
    Fix: Correct the pointer or BYTES. If the label was edited, pad it to its records again.
    """
    if not header.standard.upper().startswith("VICAR") or header.offset is None:
        return
    file = context.product.file_of(header)
    is_in_pieces = file.records is not None and file.records.type == "VARIABLE_LENGTH"
    if is_in_pieces or not 0 <= header.offset < (file.size or 0):
        return
    with storage.Reader(header.path) as reader:
        stated = re.search(rb"LBLSIZE *= *(\d+)", reader.read(header.offset, _HEAD_BYTES))
    if stated is None:
        start = storage.read_head(header.path, _SEARCHED_BYTES).find(b"LBLSIZE=", file.label_bytes)
        where = "no VICAR header does" if start < 0 else f"the VICAR header starts at {start:,}"
        yield Finding(
            f"{header.name} starts at offset {header.offset:,}, but {where}",
            header.at._replace(keyword=f"^{header.name}"),
            severity=Severity.WARNING if start < 0 else Severity.DEFAULT,
            variant="none" if start < 0 else "offset",
        )
    elif header.size not in (None, size := int(stated[1])):
        yield Finding(
            f"{header.name} has LBLSIZE = {size:,}; the label declares {header.size:,} bytes",
            (header.source.get("BYTES") or header.source).at,
            severity=Severity.WARNING,
            found=size,
            expected=header.size,
            variant="size",
        )
