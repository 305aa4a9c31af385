"""A check that ICDs with attached labels have in common, for their Python rules."""

from __future__ import annotations

from collections.abc import Iterator

from pdscheck.model import Finding
from pdscheck.profiles.quantities import as_integer
from pdscheck.profiles.view import View


def record_faults(view: View, pointer_id: str, rows_id: str) -> Iterator[Finding]:
    """^TABLE must count records, and ROWS be the number of records after the label."""
    pointer = view.node("label.^TABLE")
    if pointer is not None and (pointer.unit or "<" in pointer.text):
        yield view.finding(pointer_id, "^TABLE counts bytes; the ICD expects records", pointer.at)
    total, label, rows = (
        as_integer(view.value(f"label.{path}") or "")
        for path in ("FILE_RECORDS", "LABEL_RECORDS", "TABLE/ROWS")
    )
    if total is None or label is None or rows is None:
        return
    view.tested(rows_id)
    if rows != total - label:
        message = f"ROWS is {rows:,}; FILE_RECORDS - LABEL_RECORDS is {total - label:,}"
        at = view.place("label.TABLE/ROWS")
        yield view.finding(rows_id, message, at, found=rows, expected=total - label)
