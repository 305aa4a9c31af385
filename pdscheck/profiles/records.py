"""Checks that ICDs with attached labels have in common, for their Python rules."""

from __future__ import annotations

import re
from collections.abc import Iterator

from pdscheck.model import Finding, Location
from pdscheck.profiles.quantities import as_integer
from pdscheck.profiles.view import View
from pdscheck.rules import Delivery
from pdscheck.rules.grouping import grouped


def record_faults(view: View, pointer_id: str, rows_id: str) -> Iterator[Finding]:
    """^TABLE must count records, and ROWS be the number of records after the label."""
    pointer = view.node("label.^TABLE")
    if pointer is not None and (pointer.unit or "<" in pointer.text):
        yield view.finding(pointer_id, "^TABLE counts bytes; the ICD expects records", pointer.at)
    elif pointer is not None and len(pointer.items) > 1 and view.value("in_place"):
        message = "^TABLE names the label's own file; the ICD expects the record number alone"
        yield view.finding(pointer_id, message, pointer.at)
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


def unlabelled(delivery: Delivery, view: View, requirement: str, pattern: str) -> Iterator[Finding]:
    """Files that are named as data, and that no label describes."""
    unclaimed = delivery.database.query(
        """SELECT path, name FROM entries e WHERE delivery = ? AND type = 'file'
           AND NOT EXISTS (SELECT 1 FROM claims c WHERE c.path = e.path) ORDER BY path""",
        delivery.id,
    )
    yield from grouped(
        view.finding(requirement, f"{name} does not open with a PDS3 label", Location(path))
        for path, name in unclaimed
        if re.fullmatch(pattern, name, re.IGNORECASE)
    )
