"""Hold a FRM file against its GEO file.

Each leaves a summary of its label and clock counts while it is checked. Only a pair whose
summaries differ, or of which one file is not in the run, is read again and compared row by row.
"""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import Any

from pdscheck.profiles.api import (
    Delivery,
    Finding,
    Partners,
    Product,
    Severity,
    Table,
    View,
    as_number,
    find,
    folded,
    has_attached_label,
    read_head,
)

from .tables import clock_offset

_FACT = "marsis.pair"
_SHARED_KEYWORDS = ("DATA_SET_ID", "ORBIT_NUMBER", "TARGET_NAME")


def _stated(view: View, keyword: str) -> object:
    text = view.value(f"label.{keyword}")
    number = as_number(text or "")
    return text and folded(text) if number is None else number


def note(product: Product, view: View) -> Iterator[Any]:
    """Leave the fact of a file whose partner lies beside it."""
    if not view.is_a("paired"):
        return
    folder, name = os.path.split(product.path)
    is_geo = view.is_a("geo")
    partner = find(folder, ("FRM" if is_geo else "GEO") + name[3:])
    if partner.size is None:
        return
    frames, geometry = (partner.path, product.path) if is_geo else (product.path, partner.path)
    table = next(iter(product.tables), None)
    stated = [table and table.rows, *(_stated(view, each) for each in _SHARED_KEYWORDS)]

    def leave(digest: str) -> None:
        view.context.fact(_FACT, frames, f"{digest} {stated!a}")

    view.context.fact(f"{_FACT}.member", frames, geometry)
    offset = clock_offset(table, view) if table and view.options.content else None
    if table and offset is not None:
        from .rows import ClockDigest

        yield ClockDigest(table, offset, leave)
    else:
        leave("")


def doubtful(delivery: Delivery, view: View) -> Iterator[Partners]:
    """`detail` is the rank of the file that gets the findings: GEO, if that is in the run."""
    pairs = delivery.database.query(
        """SELECT m.key, m.value, max(p.path = m.value), count(s.value), count(DISTINCT s.value),
                  min(s.value), p.standard
           FROM facts m JOIN products p ON p.id = m.product
           LEFT JOIN facts s ON s.product = m.product AND s.kind = ?
           WHERE m.kind = ? AND p.delivery = ? GROUP BY m.key, m.value ORDER BY m.key""",
        _FACT,
        f"{_FACT}.member",
        delivery.id,
    )
    for frames, geometry, has_geometry, summaries, different, summary, standard in pairs:
        agree = (summaries, different) == (2, 1)
        if not (agree or standard == "pds4" or all(map(_has_label, (frames, geometry)))):
            continue
        view.tested("MARSIS-46")
        if standard == "pds3":
            view.tested("MARSIS-50")
        if view.options.content and not (summary or "").startswith(" "):
            view.tested("MARSIS-47")
        if not agree:
            yield Partners(_FACT, (frames, geometry), has_geometry)


def _has_label(path: str) -> bool:
    """A file that cannot be read is let through, so that it is reported as such."""
    try:
        return has_attached_label(read_head(path, 512))
    except OSError:
        return True


def compare(partners: Partners, view: View) -> Iterator[Finding]:
    views = [view.of(each) for each in partners.products]
    own, other = views[partners.detail], views[1 - partners.detail]
    name = other.value("file")
    for keyword in _SHARED_KEYWORDS:
        values = {_stated(each, keyword) for each in views}
        if len(values) > 1 and None not in values:
            found, expected = own.value(f"label.{keyword}"), other.value(f"label.{keyword}")
            message = f"{keyword} is {found}, but {expected} in {name}"
            at = own.place(f"label.{keyword}")
            yield view.finding("MARSIS-50", message, at, found=found, expected=expected)
    tables = [product.tables[0] for product in partners.products if product.tables]
    if len(tables) < 2 or None in (tables[0].rows, tables[1].rows):
        return
    if tables[0].rows != tables[1].rows:
        found, expected = own.value("rows"), other.value("rows")
        message = f"the table has {found} rows, but {expected} in {name}"
        at = own.place("block.ROWS")
        yield view.finding("MARSIS-46", message, at, found=found, expected=expected)
    elif view.options.content:
        yield from _row_by_row(tables, views, partners.detail)


def _row_by_row(tables: list[Table], views: list[View], own: int) -> Iterator[Finding]:
    offsets = [clock_offset(table, view) for table, view in zip(tables, views, strict=True)]
    if offsets[0] is None or offsets[1] is None:
        return
    from .merging import clock_faults

    is_mild = any(each.is_a("damaged") or each.is_a("rdr") for each in views)
    severity = Severity.WARNING if is_mild else None
    yield from clock_faults(tables, (offsets[0], offsets[1]), own, views[own], severity)
