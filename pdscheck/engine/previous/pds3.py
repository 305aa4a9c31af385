"""The labels, indexes and catalog of a previous PDS3 delivery."""

from __future__ import annotations

import contextlib
import json
import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from pdscheck import storage
from pdscheck.engine.previous.ledger import Ledger, name_in
from pdscheck.model import LimitExceeded, Product
from pdscheck.pds3 import versions
from pdscheck.pds3.volume_tables import Listing, file_name, is_index_name
from pdscheck.rules.pds3.volume_tree import is_among_data, stated
from pdscheck.rules.shared.checksums import lines_of

_CELL = r'\s*(?:"([^"]*)"|([^,]*))\s*,'
_FILE_NAME = r"[\w\[\]./\\-]*\w\.[A-Za-z]\w{0,3}(?:;1)?"
_HAS_LABEL = """SELECT 1 FROM earlier e WHERE e.id IN (
        SELECT id FROM earlier WHERE key = ?1 AND key != '' UNION
        SELECT id FROM earlier WHERE name = ?2 UNION
        SELECT product FROM earlier_files WHERE path = ?3 COLLATE NOCASE)
    AND root = ?4 AND standard = 'pds3' AND (label != '' OR (name = ?2 AND key = ?1))"""


def add_label(ledger: Ledger, product: Product, root: str) -> None:
    database, tree = ledger.database, product.label.root
    if product.kind in ("catalog", "volume"):
        database.insert("earlier_catalog", 1, [(product.path,)])
        if ids := stated(tree, "VOLUME/VOLUME_ID"):
            database.insert("earlier_volumes", 2, [(root, ids[0].upper())])
    elif _is_index(product, root):
        _add_index(ledger, Listing(product.path, root), root)
    elif versions.has_versions(product):
        stamp = versions.label_stamp(tree)
        ledger.labelled(product, root, stamp.get("PRODUCT_ID", ""), stamp=stamp)


def _is_index(product: Product, root: str) -> bool:
    folder = name_in(root, os.path.dirname(product.path)).upper()
    is_in_place = not folder or folder.rpartition("/")[2] == "INDEX"
    return is_in_place and bool(product.tables) and is_index_name(product.path, product.kind)


def _add_index(ledger: Ledger, listing: Listing, root: str) -> None:
    if listing.obstacle:
        ledger.fault(listing.path, listing.obstacle)
    elif listing.path_columns:
        tree = listing.product.label.root
        common = {
            name: values[0]
            for name in ("VOLUME_ID", "DATA_SET_ID")
            if len(values := stated(tree, f"//{name}")) == 1 and not listing.is_cumulative
        }
        rows = ((row.name, common | row.values) for row in listing.rows(versions.KEYWORDS))
        _add_rows(ledger, root, rows, listing.is_cumulative)


def add_bare_index(ledger: Ledger, path: str, root: str, volumes: Sequence[str]) -> None:
    """It is read by the columns of this delivery's index if it has as many; else by names alone."""
    if is_index_name(path, ""):
        rows = _bare_rows(path, *_own_columns(volumes))
        _add_rows(ledger, root, rows, os.path.basename(path).upper().startswith("CUM"))


def _own_columns(volumes: Sequence[str]) -> tuple[list[str], tuple[str, ...]]:
    for root in volumes:
        with contextlib.suppress(OSError, LimitExceeded):
            listing = Listing(storage.find(root, "INDEX/INDEX.LBL").path, root)
            in_order = sorted(listing.columns, key=lambda name: listing.columns[name].offset)
            return in_order, listing.path_columns
    return [], ()


def _bare_rows(
    path: str, columns: list[str], path_columns: tuple[str, ...]
) -> Iterator[tuple[str, dict[str, str]]]:
    cells_of, is_name = re.compile(_CELL).findall, re.compile(_FILE_NAME).fullmatch
    for line in lines_of(path):
        cells = [(quoted or bare).strip() for quoted, bare in cells_of(line + ",")]
        values = dict(zip(columns, cells, strict=False)) if len(cells) == len(columns) else {}
        name = file_name(*(values.get(each, "") for each in path_columns))
        if is_name(name):
            yield name, values
        elif names := list(filter(is_name, cells)):
            yield file_name(max(names, key=lambda each: "/" in each)), {}


def _add_rows(
    ledger: Ledger, root: str, rows: Iterable[tuple[str, Mapping[str, str]]], cumulative: bool
) -> None:
    stored = (
        (root, name, json.dumps(versions.stamp_of(values)), cumulative)
        for name, values in rows
        if "." in name
    )
    ledger.database.insert("earlier_rows", 4, stored)


def finish(ledger: Ledger) -> None:
    """Labels tell more than rows, and rows more than checksums: each product counts once."""
    database = ledger.database
    for root, volume in database.query("SELECT root, id FROM earlier_volumes"):
        database.one(
            """UPDATE earlier SET stamp = json_set(stamp, '$.VOLUME_ID', ?)
               WHERE root = ? AND standard = 'pds3'""",
            *(volume, root),
        )
    rows = """SELECT root, name, stamp, cumulative,
        (SELECT id FROM earlier_volumes v WHERE v.root = r.root) FROM earlier_rows r ORDER BY 4"""
    for root, name, written, cumulative, volume in database.query(rows):
        stamp = ({"VOLUME_ID": volume} if volume and not cumulative else {}) | json.loads(written)
        ledger.names(root, [(name, "", "")])
        known = stamp.get("PRODUCT_ID", ""), name, os.path.join(root, name), root
        if not database.one(_HAS_LABEL, *known):
            ledger.listed(root, name, stamp)
    if not database.one("SELECT 1 FROM earlier"):
        _from_checksums(ledger)
    for number, name in database.query(
        """SELECT id, name FROM earlier WHERE standard = 'pds3' AND name LIKE '%/%'"""
    ):
        if not is_among_data(name):
            database.one("UPDATE earlier SET kind = 'support' WHERE id = ?", number)


def _from_checksums(ledger: Ledger) -> None:
    """Files of one stem in a data folder are one product, named by its detached label if any."""
    database = ledger.database
    database.script("CREATE TABLE earlier_stems (root TEXT, stem TEXT, name TEXT)")
    tails = database.query("SELECT root, tail FROM earlier_names WHERE md5 != ''")
    names = ((root, tail[::-1].upper()) for root, tail in tails)
    stems = (
        (root, os.path.splitext(name)[0], name)
        for root, name in names
        if is_among_data(name) and not name.endswith((".XML", ".LBLX", ".FMT", ".TXT"))
    )
    database.insert("earlier_stems", 3, stems)
    chosen = "SELECT root, name, max(name LIKE '%.LBL') FROM earlier_stems GROUP BY root, stem"
    for root, name, _ in database.query(chosen):
        ledger.listed(root, name, {})
