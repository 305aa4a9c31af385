"""A bundle or a collection against the products and files that are there."""

from __future__ import annotations

import itertools
import os
from collections.abc import Iterator

from pdscheck.model import Finding, Location, Product, Severity
from pdscheck.pds4 import identifiers
from pdscheck.pds4.catalogue import Catalogue, numbers
from pdscheck.pds4.elements import Element, text_of
from pdscheck.pds4.members import BUNDLE, COLLECTION, place_of
from pdscheck.pds4.parser import PDS, line_of
from pdscheck.rules import Context, Delivery, Options, Scope, check, declare
from pdscheck.rules.grouping import grouped
from pdscheck.rules.siblings import suspects

MISSING = declare(
    "member.missing",
    Severity.ERROR,
    """A bundle or a collection lists a primary member that is not there.

    The archive would promise a product that it does not hold. Secondary members belong to other
    deliveries, and are not looked for. With `--against`, the previous delivery may hold it.
    Source: PDS4 Standards Reference, collections and bundles.
    Fix: Add the product, or correct its LID or version in the list or in its label.
    """,
)
UNLISTED = declare(
    "member.unlisted",
    Severity.WARNING,
    """A product is in no inventory, or a collection in no bundle.

    The archive will not take it in. An older version of a listed product is only noted.
    Source: PDS4 Standards Reference, collections and bundles.
    Fix: List its LIDVID, or remove it from the delivery.
    """,
)
SUPERSEDED = declare(
    "member.superseded",
    Severity.INFO,
    """The members of a bundle or collection label were not looked for: another version is in force.

    That is the version named on the command line, or listed by the bundle, or else the newest.
    Source: PDS4 Standards Reference, versions.
    Fix: None is needed. To check this version's members, name its label.
    """,
)
REFERENCE = declare(
    "reference.missing",
    Severity.WARNING,
    """A label refers to a product of its own bundle that is not there.

    The link leads nowhere, unless that product was delivered before or will be later. When a
    collection is checked alone, only references into that collection are followed.
    Source: PDS4 Information Model, Internal_Reference.
    Fix: Correct the reference, or add the product.
    """,
)
UNLABELLED = declare(
    "file.unlabelled",
    Severity.WARNING,
    """A file in a bundle or a collection is named by no label.

    It is part of no product, so the archive will not keep it.
    Source: PDS4 Standards Reference, labels.
    Fix: Describe it in a label, or remove it from the delivery.
    """,
)

_REFERENCES = (PDS + "lid_reference", PDS + "lidvid_reference")
_TREES = (Scope.BUNDLE, Scope.COLLECTION)


def _is_known(table: str) -> str:
    """SQL: whether the LID, or LIDVID, in a row of that table is a known product's."""
    same_lid = f"SELECT 1 FROM known WHERE known.lid = {table}.lid"
    return f"""CASE WHEN {table}.major IS NULL THEN EXISTS ({same_lid}) ELSE
        EXISTS ({same_lid} AND known.major = {table}.major AND known.minor = {table}.minor) END"""


def _is_listed(table: str) -> str:
    same_lid = f"SELECT 1 FROM listed WHERE listed.lid = {table}.lid"
    return f"""(EXISTS ({same_lid} AND listed.major IS NULL) OR
        EXISTS ({same_lid} AND listed.major = {table}.major AND listed.minor = {table}.minor))"""


@check(REFERENCE, on=Product)
def note_references(product: Product, context: Context) -> Iterator[Finding]:
    if context.scope in _TREES:
        for element in suspects(product, _REFERENCES, _leads_to_a_product):
            context.fact("reference", *identifiers.split(text_of(element)), line=line_of(element))
    return iter(())


def _leads_to_a_product(element: Element) -> bool:
    parent = element.getparent()
    if parent is None or parent.tag != PDS + "Internal_Reference":
        return False
    lid, _ = identifiers.split(text_of(element))
    return lid.split(":")[3:4] != ["context"] and not identifiers.lid_fault(lid)


@check(MISSING, UNLISTED, SUPERSEDED, REFERENCE, UNLABELLED, on=Delivery)
def membership(delivery: Delivery, options: Options) -> Iterator[Finding]:
    if delivery.scope not in _TREES:
        return
    catalogue = Catalogue(delivery.database, delivery.id, delivery.root, delivery.label)
    for old, used in catalogue.set_aside:
        message = f"version {used.vid}, in {os.path.basename(used.path)}, is used in place of this"
        yield Finding(message, Location(old.path), SUPERSEDED.code, found=old.vid)
    yield from _missing_members(catalogue)
    yield from _unlisted_products(catalogue, delivery.scope)
    for _, findings in itertools.groupby(_dead_references(catalogue, delivery), _file_of):
        yield from grouped(findings)
    for _, findings in itertools.groupby(_unlabelled_files(delivery, options), _folder_of):
        yield from grouped(findings)


def _file_of(finding: Finding) -> str:
    return finding.at.file


def _folder_of(finding: Finding) -> str:
    return os.path.dirname(finding.at.file)


def _missing_members(catalogue: Catalogue) -> Iterator[Finding]:
    absent = f"""SELECT parent, identifier, position, lid FROM listed
        WHERE status = 'P' AND lid != '' AND NOT {_is_known("listed")} ORDER BY parent, position"""
    for number, rows in itertools.groupby(catalogue.database.query(absent), lambda row: row[0]):
        parent = catalogue.read(catalogue.in_force[number])
        yield from grouped(
            _missing(catalogue, identifier, lid, place_of(parent, position))
            for _, identifier, position, lid in rows
        )


def _missing(catalogue: Catalogue, identifier: str, lid: str, at: Location) -> Finding:
    message = f"the member {identifier} is not there"
    if catalogue.database.one(
        "SELECT count(*) > 0 AND NOT count(major) FROM known WHERE lid = ?", lid
    ):
        message += ", and the previous delivery does not say which version of it it held"
        return Finding(message, at, MISSING.code, Severity.INCOMPLETE, expected=identifier)
    return Finding(message + _other_version(catalogue, lid), at, MISSING.code, expected=identifier)


def _other_version(catalogue: Catalogue, lid: str) -> str:
    newest = "SELECT vid FROM known WHERE lid = ? ORDER BY major DESC, minor DESC LIMIT 1"
    vid = catalogue.database.one(newest, lid)
    return f"; version {vid} is" if vid else ""


def _unlisted_products(catalogue: Catalogue, scope: Scope) -> Iterator[Finding]:
    database = catalogue.database
    exempt = {old.path for old, _ in catalogue.set_aside}
    exempt |= {each.path for each in catalogue.collections if scope is Scope.COLLECTION}
    # Which products a broken label or a lost inventory lists is unknown, and is its fault alone.
    unknown = {each.lid for each in catalogue.unread}
    unknown |= {lid for (lid,) in database.query("SELECT lid FROM present WHERE kind = ''")}
    unlisted = f"""SELECT path, kind, lid, vid, EXISTS (SELECT 1 FROM listed
            WHERE listed.lid = present.lid
            AND (listed.major, listed.minor) > (present.major, present.minor))
        FROM present WHERE kind NOT IN ('', ?) AND NOT {_is_listed("present")} ORDER BY path"""
    for path, kind, lid, vid, is_older in database.query(unlisted, BUNDLE):
        if path in exempt or lid.rpartition(":")[0] in unknown or _was_listed(catalogue, lid, vid):
            continue
        message = f"{lid}::{vid} is listed in no {'bundle' if kind == COLLECTION else 'inventory'}"
        yield Finding(
            f"{message}; a later version is" if is_older else message,
            Location(path),
            UNLISTED.code,
            Severity.INFO if is_older else Severity.DEFAULT,
            found=f"{lid}::{vid}",
            variant="older" if is_older else "",
        )


def _was_listed(catalogue: Catalogue, lid: str, vid: str) -> bool:
    """By a collection or bundle of the previous delivery that this one does not replace."""
    listed = """SELECT 1 FROM earlier_members WHERE lid = ? AND vid IN (?, '')
        AND NOT EXISTS (SELECT 1 FROM present WHERE present.lid = parent)"""
    return catalogue.has_previous and bool(catalogue.database.one(listed, lid, vid))


def _dead_references(catalogue: Catalogue, delivery: Delivery) -> Iterator[Finding]:
    database = delivery.database
    tops = catalogue.bundles if delivery.scope is Scope.BUNDLE else catalogue.collections
    # ';' is the character after ':', so the range holds the LID itself and all that extend it.
    inward = """SELECT path, line, key, value FROM facts JOIN products ON products.id = product
        WHERE facts.kind = 'reference' AND key >= ? AND key < ? AND delivery = ?"""
    set_aside = {old.path for old, _ in catalogue.set_aside}
    for top in {each.lid for each in tops}:
        rows = (
            (path, line, lid, vid, *numbers(vid))
            for path, line, lid, vid in database.query(inward, top, top + ";", delivery.id)
            if path not in set_aside and (lid == top or identifiers.is_within(lid, top))
        )
        database.insert("cited", 6, rows)
    dead = f"""SELECT path, line, lid, vid FROM cited WHERE NOT {_is_known("cited")}
        AND NOT EXISTS (SELECT 1 FROM listed WHERE listed.lid = cited.lid AND status = 'P'
            AND NOT EXISTS (SELECT 1 FROM known WHERE known.lid = cited.lid))
        ORDER BY path, line"""
    for path, line, lid, vid in database.query(dead):
        identifier = f"{lid}::{vid}" if vid else lid
        yield Finding(
            f"{identifier} is referred to, but is not there{_other_version(catalogue, lid)}",
            Location(path, line, keyword="lidvid_reference" if vid else "lid_reference"),
            REFERENCE.code,
            expected=identifier,
        )


def _unlabelled_files(delivery: Delivery, options: Options) -> Iterator[Finding]:
    unclaimed = """SELECT path, name FROM entries
        WHERE delivery = ? AND type IN ('file', 'foreign xml') AND path != ?
        AND NOT EXISTS (SELECT 1 FROM claims WHERE claims.path = entries.path)
        AND NOT EXISTS (SELECT 1 FROM salvaged WHERE salvaged.path = entries.path) ORDER BY rowid"""
    for path, name in delivery.database.query(unclaimed, delivery.id, options.manifest):
        yield Finding(f"no label names {name}", Location(path), UNLABELLED.code)
