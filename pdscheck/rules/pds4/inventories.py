"""The list of members of one collection or bundle, judged without the members themselves."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator

from pdscheck.model import Finding, Product, Severity
from pdscheck.pds4 import identifiers
from pdscheck.pds4.members import BUNDLE, COLLECTION, Member, inventory_of, members_of, place_of
from pdscheck.rules import Context, Scope, check, declare
from pdscheck.rules.grouping import grouped
from pdscheck.storage.database import Database

DUPLICATE = declare(
    "inventory.duplicate",
    Severity.ERROR,
    """An inventory or a bundle label lists one member twice.

    It usually stands where another member should be. Several versions of a product may be listed.
    Source: PDS4 Standards Reference, collections and bundles.
    Fix: Remove the repeat, and correct the count of records.
    """,
)
STATUS = declare(
    "inventory.status",
    Severity.ERROR,
    """A row of an inventory does not begin with P or S.

    Nobody can tell whether the product is a primary or a secondary member.
    Source: PDS4 Standards Reference, inventories.
    Fix: Write P or S, then the delimiter, then the identifier. An inventory has no heading.
    """,
)
NO_VERSION = declare(
    "inventory.no_version",
    Severity.ERROR,
    """An inventory lists a primary member without its version.

    A version of a collection must stand for the same products for ever.
    Source: PDS4 Standards Reference, inventories.
    Fix: List the LIDVID, as in P,urn:nasa:pds:bundle:data:product::1.0.
    """,
)
PREFIX = declare(
    "inventory.prefix",
    Severity.ERROR,
    """The LID of a primary member does not begin with that of its collection or bundle.

    A product's LID tells which collection it first belonged to.
    Source: PDS4 Standards Reference, identifiers.
    Fix: Correct one of the two LIDs, or list the member as secondary.
    """,
)
RECORDS = declare(
    "inventory.records",
    Severity.ERROR,
    """An inventory has another number of rows than its label declares.

    Membership is checked even when content is not, and rests on this number. When content is
    checked, the rules on tables report it instead.
    Source: PDS4 Information Model, Inventory.
    Fix: Correct records, or restore the rows that were lost.
    """,
)


@check(DUPLICATE, STATUS, NO_VERSION, PREFIX, RECORDS, on=Product)
def listed_members(product: Product, context: Context) -> Iterator[Finding]:
    if product.kind not in (BUNDLE, COLLECTION) or (members := members_of(product)) is None:
        return
    with contextlib.closing(Database()) as scratch:
        scratch.script("CREATE TABLE members (status TEXT, identifier TEXT, position INTEGER)")
        scratch.insert("members", 3, members)
        yield from grouped(_row_faults(product, scratch))
        yield from grouped(_repeats(product, scratch))
        rows = scratch.one("SELECT count(*) FROM members")
    inventory = inventory_of(product)
    counts_rows = not context.options.content and context.scope in (Scope.BUNDLE, Scope.COLLECTION)
    if counts_rows and inventory and inventory.rows not in (None, rows):
        message = f"the inventory has {rows:,} rows; the label declares {inventory.rows:,}"
        yield Finding(message, inventory.at, RECORDS.code, found=rows, expected=inventory.rows)


def _row_faults(product: Product, scratch: Database) -> Iterator[Finding]:
    for row in scratch.query("SELECT * FROM members"):
        member = Member(*row)
        for code, message in _faults_of(member, product):
            yield Finding(message, place_of(product, member.position), code)


def _faults_of(member: Member, product: Product) -> Iterator[tuple[str, str]]:
    if member.status not in ("P", "S"):
        yield STATUS.code, f"a member's status is {member.status[:60]!r}, not P or S"
    if member.status != "P":
        return
    if not member.identifier and product.kind == COLLECTION:
        yield NO_VERSION.code, "a primary member is listed without any identifier"
        return
    lid, vid = identifiers.split(member.identifier)
    if not vid and product.kind == COLLECTION:
        yield NO_VERSION.code, f"the primary member {lid} is listed without a version"
    if product.identifier and not identifiers.is_within(lid, product.identifier):
        yield PREFIX.code, f"the primary member {lid} does not begin with {product.identifier}:"


def _repeats(product: Product, scratch: Database) -> Iterator[Finding]:
    repeated = """SELECT identifier, count(*), max(position) AS last FROM members
        WHERE identifier != '' GROUP BY identifier HAVING count(*) > 1 ORDER BY last"""
    for identifier, times, position in scratch.query(repeated):
        message = f"{identifier} is listed {times:,} times"
        yield Finding(message, place_of(product, position), DUPLICATE.code, found=identifier)
