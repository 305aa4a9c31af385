"""The labels and inventories of a previous PDS4 delivery."""

from __future__ import annotations

from collections.abc import Iterable

from pdscheck import storage
from pdscheck.engine.previous.ledger import Ledger, name_in
from pdscheck.model import Form, Label, Table
from pdscheck.pds4 import identifiers
from pdscheck.pds4.catalogue import numbers
from pdscheck.pds4.members import BUNDLE, COLLECTION, Member, inventory_rows, members_of
from pdscheck.pds4.reader import read_product

# A product that is only listed was delivered earlier still. One that no list of its collection
# can vouch for is taken as a member of the collection that its LID names.
_FINISH = f"""
INSERT INTO earlier_members
    SELECT parent, -1, -1, key, vid, major, minor FROM (
        SELECT *, rtrim(rtrim(key, replace(key, ':', '')), ':') AS parent FROM earlier
        WHERE standard = 'pds4' AND kind NOT IN ('{BUNDLE}', '{COLLECTION}'))
    WHERE parent NOT IN (SELECT parent FROM earlier_members);
INSERT INTO earlier
    SELECT NULL, 'pds4', '', lid, min(vid), major, minor, '', '', NULL, '', '{{}}'
    FROM (SELECT lid, vid, major, minor FROM earlier_members UNION
          SELECT parent, '', NULL, NULL FROM earlier_members) m
    WHERE NOT EXISTS (SELECT 1 FROM earlier e WHERE e.key = m.lid
        AND (m.major IS NULL OR (e.major = m.major AND e.minor = m.minor)))
    GROUP BY lid, major, minor;
"""


def add_label(ledger: Ledger, label: Label, root: str) -> None:
    # Objects take most of the time to read, and only an inventory is wanted.
    product = read_product(label, root, with_objects=label.root.name == COLLECTION)
    if not product.identifier:
        ledger.fault(product.path, "it has no logical_identifier")
        return
    version = identifiers.version_numbers(product.version) or (-1, -1)
    ledger.labelled(product, root, product.identifier, (product.version, *version))
    if product.kind in (BUNDLE, COLLECTION):
        members = members_of(product)
        if members is None:
            ledger.fault(product.path, "its inventory is not there")
        _add_members(ledger, product.identifier, version, members or ())


def add_inventory(ledger: Ledger, path: str, root: str) -> None:
    """Without a label, its collection is known by its primary members, and has no version."""
    first = storage.read_head(path, 512).partition(b"urn:")[0]
    delimiter = next((mark for mark in (b";", b"|", b"\t") if mark in first), b",")
    table = Table(
        name="",
        kind="Inventory",
        path=path,
        rows=None,
        form=Form.DELIMITED,
        field_delimiter=delimiter,
    )
    primary = (each.identifier for each in inventory_rows(table) if each.status == "P")
    parent = identifiers.split(next(primary, ""))[0].rpartition(":")[0]
    if parent:
        _add_members(ledger, parent, (-1, -1), inventory_rows(table))
        md5 = storage.md5_of(path)
        ledger.names(root, [(name_in(root, path), "", md5), (parent, "", md5)])


def _add_members(
    ledger: Ledger, parent: str, version: tuple[int, int], members: Iterable[Member]
) -> None:
    """Some producers list their own earlier products as secondary. Other such are not theirs."""
    rows = (
        (parent, *version, lid, vid, *numbers(vid))
        for member in members
        for lid, vid in [identifiers.split(member.identifier)]
        if lid and (member.status == "P" or identifiers.is_within(lid, parent))
    )
    ledger.database.insert("earlier_members", 7, rows)


def finish(ledger: Ledger) -> None:
    ledger.database.script(_FINISH)
