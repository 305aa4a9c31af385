"""A volume's index tables against its tree and its labels."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Iterator

from pdscheck.model import Finding, LimitExceeded, Location, Product, Severity
from pdscheck.pds3 import versions
from pdscheck.pds3.nodes import PLACEHOLDERS
from pdscheck.pds3.volume_tables import Listing, Row, is_index_name
from pdscheck.pds3.volume_values import agrees
from pdscheck.rules import Context, Delivery, Options, Scope, check
from pdscheck.rules.grouping import grouped
from pdscheck.rules.pds3 import index_codes as codes
from pdscheck.rules.pds3.volume_tree import (
    IDENTITY,
    IDENTITY_KEYWORDS,
    Identity,
    Volume,
    leave_identity,
    stated,
)

_REQUIRED_COLUMNS = ("PRODUCT_ID", "VOLUME_ID", "DATA_SET_ID", "PRODUCT_CREATION_TIME")
_FIRM = ("PRODUCT_ID", "DATA_SET_ID", "START_TIME", "STOP_TIME")
_SCRATCH = """
CREATE TABLE IF NOT EXISTS index_rows (main INTEGER, listing TEXT, number INTEGER, name TEXT,
                                       path TEXT, product_id TEXT, digest INTEGER);
CREATE INDEX IF NOT EXISTS index_rows_by_path ON index_rows (path);
CREATE TABLE IF NOT EXISTS cumulative_rows (path TEXT, product_id TEXT);
CREATE INDEX IF NOT EXISTS cumulative_rows_by_path ON cumulative_rows (path);
CREATE TABLE IF NOT EXISTS indexed (product INTEGER PRIMARY KEY, main INTEGER);
DELETE FROM index_rows; DELETE FROM indexed;
"""


@check(codes.UNLISTED, codes.VALUE, on=Product)
def note_identity(product: Product, context: Context) -> Iterable[Finding]:
    leave_identity(product, context)
    return ()


@check(*codes.ALL, on=Delivery)
def index(delivery: Delivery, options: Options) -> Iterator[Finding]:
    if delivery.scope is Scope.VOLUME:
        yield from grouped(_Index(Volume(delivery)).findings())


def _name(listing: Listing) -> str:
    return os.path.basename(listing.path)


def _stem(path: str) -> str:
    return os.path.splitext(os.path.basename(path))[0].upper()


def _at(listing: str, number: int, field: str | None = None) -> Location:
    return Location(listing, record=number, field=field)


class _Index:
    def __init__(self, volume: Volume) -> None:
        self.volume = volume
        self.database = volume.database

    def findings(self) -> Iterator[Finding]:
        main, others, cumulative = self._listings()
        if not main:
            if self.volume.files_in("INDEX"):
                message = "INDEX holds no index table with a label, such as INDEX.TAB and INDEX.LBL"
                yield Finding(message, Location(self.volume.root), codes.MISSING.code)
            return
        self.database.script(_SCRATCH)
        for listing in main:
            yield from self._columns(listing)
            yield from self._rows(listing, is_main=True)
        for listing in others:
            if listing.path_columns and not listing.obstacle:
                yield from self._rows(listing, is_main=False)
        yield from self._duplicates()
        if all(each.path_columns and not each.obstacle for each in main):
            yield from self._unlisted(main[0])
        for listing in cumulative:
            yield from self._cumulative(listing)

    def _listings(self) -> tuple[list[Listing], list[Listing], list[Listing]]:
        """The index of the data products, other indexes of this volume, and cumulative ones."""
        own, cumulative = [], []
        for path in self.volume.files_in("INDEX"):
            stem = _stem(path)
            kind = self.database.one("SELECT kind FROM products WHERE path = ?", path)
            if kind is None or not is_index_name(path, kind):
                continue
            try:
                listing = Listing(path, self.volume.root)
            except (OSError, LimitExceeded):
                continue
            if stem != "INDEX" and listing.is_cumulative:
                cumulative.append(listing)
            else:
                own.append(listing)
        main = [each for each in own if _stem(each.product.path) == "INDEX"][:1]
        main = main or [each for each in own if each.path_columns] or own or cumulative[:1]
        others = [each for each in own if each not in main]
        return main, others, [each for each in cumulative if each not in main]

    def _columns(self, listing: Listing) -> Iterator[Finding]:
        if listing.table is None:
            return
        at, root = listing.table.at, listing.product.label.root
        if not listing.path_columns:
            message = (
                f"{_name(listing)} has no column FILE_SPECIFICATION_NAME, nor PATH_NAME and "
                "FILE_NAME, so it leads to no product"
            )
            yield Finding(message, at, codes.COLUMNS.code, Severity.ERROR, variant="path")
        absent = [
            name
            for name in _REQUIRED_COLUMNS
            if name not in listing.columns and root.get(f"//{name}") is None
        ]
        if absent:
            message = f"{_name(listing)} has no column for {', '.join(absent)}"
            yield Finding(message, at, codes.COLUMNS.code, expected=", ".join(absent))
        for keyword in ("VOLUME_ID", "DATA_SET_ID"):
            yield from self._label_against_volume(listing, keyword)

    def _label_against_volume(self, listing: Listing, keyword: str) -> Iterator[Finding]:
        root, expected = listing.product.label.root, self.volume.values(keyword)
        given = stated(root, keyword)
        if given and expected and not any(each.upper() in expected for each in given):
            yield Finding(
                f"the index's label gives {keyword} {given[0]}; VOLDESC.CAT gives {expected[0]}",
                root.all(keyword)[0].at,
                codes.VOLUME_ID.code if keyword == "VOLUME_ID" else codes.VALUE.code,
                found=given[0],
                expected=expected[0],
                variant="label",
            )

    def _is_elsewhere(self, row: Row) -> bool:
        given = row.values.get("VOLUME_ID", "").upper()
        return bool(given and self.volume.ids) and given not in (*self.volume.ids, *PLACEHOLDERS)

    def _rows(self, listing: Listing, is_main: bool) -> Iterator[Finding]:
        if listing.obstacle:
            message = f"{_name(listing)} was not compared with the volume: {listing.obstacle}"
            yield Finding(message, Location(listing.product.path), codes.UNREADABLE.code)
        if listing.obstacle or not listing.path_columns:
            return
        cumulative = listing.is_cumulative
        for row in listing.rows((*IDENTITY_KEYWORDS, *versions.COUNTERS)):
            if self._is_elsewhere(row):
                if cumulative or (self._was_delivered(row) and not self._find(listing, row)[0]):
                    continue
                yield self._other_volume(listing, row)
            yield from self._row(listing, row, is_main)

    def _other_volume(self, listing: Listing, row: Row) -> Finding:
        found, expected = row.values["VOLUME_ID"], self.volume.ids[0]
        return Finding(
            f"{_name(listing)} gives VOLUME_ID {found}; VOLDESC.CAT gives {expected}",
            _at(listing.path, row.number, "VOLUME_ID"),
            codes.VOLUME_ID.code,
            found=found,
            expected=expected,
            variant="index",
        )

    def _find(self, listing: Listing, row: Row) -> tuple[str, bool]:
        match = self.volume.find(row.name, ("DATA", "INDEX")) if row.name else None
        if match is None and listing.path_columns == ("FILE_NAME",):
            match = self.volume.find_anywhere(row.name)
        return match or ("", False)

    def _row(self, listing: Listing, row: Row, is_main: bool) -> Iterator[Finding]:
        path, case_differs = self._find(listing, row)
        if not path:
            is_owed = is_main or row.name.upper() not in ("", *PLACEHOLDERS)
            if is_owed and not self._was_delivered(row):
                what = "is not on the volume"
                if self.volume.was_delivered(row.name):
                    what += ", and is in another version in the previous delivery"
                yield self._about(listing, row, codes.ABSENT_FILE.code, what)
            return
        if case_differs:
            what = f"is {self.volume.relative(path)} on disk"
            yield self._about(listing, row, codes.NAME_CASE.code, what)
        stored = is_main, listing.path, row.number, row.name, path, row.values.get("PRODUCT_ID", "")
        self.database.insert("index_rows", 7, [(*stored, row.digest)])
        if is_main:
            yield from self._against_label(listing, row, path)

    def _was_delivered(self, row: Row) -> bool:
        """Whether the previous delivery has the product, in the version that the row gives."""
        if not self.volume.was_delivered(row.name):
            return False
        stamp = versions.stamp_of(row.values)
        same = "SELECT stamp FROM earlier WHERE name = ?1 OR (key = ?2 AND key != '')"
        stamps = self.database.query(same, row.name, stamp.get("PRODUCT_ID", ""))
        steps = [versions.order(stamp, json.loads(was))[0] for (was,) in stamps]
        return not steps or 0 in steps

    def _about(self, listing: Listing, row: Row, code: str, what: str) -> Finding:
        message = f"{_name(listing)} lists {row.name or 'an empty name'}, which {what}"
        at = _at(listing.path, row.number, listing.path_columns[-1])
        return Finding(message, at, code, found=row.name)

    def _against_label(self, listing: Listing, row: Row, path: str) -> Iterator[Finding]:
        products = self.database.query(
            """SELECT p.kind, f.detail FROM claims c CROSS JOIN products p ON p.id = c.product
               LEFT JOIN facts f ON f.product = p.id AND f.kind = ?
               WHERE c.path = ? AND c.role IN ('label', 'data')
               ORDER BY c.role = 'label' DESC, p.path LIMIT 1""",
            IDENTITY,
            path,
        )
        kind, detail = next(products, (None, None))
        if kind is None and not self.database.one("SELECT 1 FROM entries WHERE path = ?", path):
            return
        if kind not in ("data", ""):
            yield self._about(listing, row, codes.NOT_PRODUCT.code, "is not a data product")
        elif detail:
            yield from self._values(listing, row, json.loads(detail))

    def _values(self, listing: Listing, row: Row, identity: Identity) -> Iterator[Finding]:
        for keyword, cell in row.values.items():
            values = identity.get(keyword)
            if values and keyword != "VOLUME_ID" and not agrees(keyword, cell, values):
                expected = ", ".join(values)
                yield Finding(
                    f"{_name(listing)} gives {keyword} {cell} for {row.name}; "
                    f"its label gives {expected}",
                    _at(listing.path, row.number, keyword),
                    codes.VALUE.code,
                    Severity.DEFAULT if keyword in _FIRM else Severity.WARNING,
                    found=cell,
                    expected=expected,
                    variant=keyword,
                )

    def _duplicates(self) -> Iterator[Finding]:
        rows = self.database.query(
            """SELECT listing, min(name), max(number), count(*), count(DISTINCT digest)
               FROM index_rows WHERE main GROUP BY path, listing HAVING count(*) > 1 ORDER BY 3"""
        )
        for listing, name, number, count, different in rows:
            yield Finding(
                f"{os.path.basename(listing)} lists {name} in {count} rows",
                _at(listing, number),
                codes.DUPLICATE.code,
                Severity.WARNING if different == count else Severity.DEFAULT,
                variant="differing" if different == count else "identical",
            )

    def _unlisted(self, listing: Listing) -> Iterator[Finding]:
        self.database.one(
            """INSERT INTO indexed SELECT c.product, max(r.main)
               FROM index_rows r CROSS JOIN claims c ON c.path = r.path
               WHERE c.role IN ('label', 'data') GROUP BY c.product"""
        )
        unlisted = "p.id NOT IN (SELECT product FROM indexed WHERE main)"
        for product in self.volume.data_products(unlisted):
            name = self.volume.relative(product.path)
            elsewhere = self.database.one("SELECT 1 FROM indexed WHERE product = ?", product.id)
            yield Finding(
                f"the data product {name} is not in {_name(listing)}",
                Location(listing.path),
                codes.UNLISTED.code,
                Severity.INFO if elsewhere else Severity.DEFAULT,
                expected=name,
                variant="other_index" if elsewhere else "",
            )

    def _cumulative(self, listing: Listing) -> Iterator[Finding]:
        obstacle = listing.obstacle or ("" if listing.path_columns else "it names no files")
        if obstacle:
            message = f"{_name(listing)} was not compared with the index: {obstacle}"
            yield Finding(message, Location(listing.product.path), codes.UNREADABLE.code)
            return
        self.database.one("DELETE FROM cumulative_rows")
        for row in listing.rows(("VOLUME_ID", "PRODUCT_ID")):
            if not self._is_elsewhere(row) and (path := self._find(listing, row)[0]):
                self.database.insert("cumulative_rows", 2, [(path, row.values.get("PRODUCT_ID"))])
        absent = self.database.query(
            """SELECT listing, number, name FROM index_rows r WHERE main AND NOT EXISTS
               (SELECT 1 FROM cumulative_rows c WHERE c.path = r.path AND (c.product_id IS NULL
                OR r.product_id = '' OR upper(c.product_id) = upper(r.product_id)))
               ORDER BY rowid"""
        )
        for index_path, number, name in absent:
            yield Finding(
                f"{_name(listing)} lacks the row for {name} of {os.path.basename(index_path)}",
                Location(listing.path),
                codes.CUMULATIVE.code,
                expected=name,
                declared_at=_at(index_path, number),
            )
