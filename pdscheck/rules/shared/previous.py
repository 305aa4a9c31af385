"""A delivery against the one before it: the rules, and what is the same in both standards."""

from __future__ import annotations

import hashlib
import json
import os
from collections.abc import Iterator

from pdscheck.model import Finding, Label, Location, Severity
from pdscheck.rules import Options, Run, check, declare, earlier
from pdscheck.rules.grouping import grouped

CHANGED = declare(
    "previous.changed",
    Severity.ERROR,
    """A product's label or data differ from the previous delivery's, but its version does not.

    The archive would hold two different things under one name. A collection's inventory counts
    as its data. This is incomplete if the earlier version is `unknown`, and a warning for a PDS3
    `format` file, which has no version of its own.

    Source: PDS4 Standards Reference, versions; the PDS3 data dictionary's PRODUCT_VERSION_ID.
    Fix: Raise the version, or deliver the product as it was.
    """,
)
BACKWARDS = declare(
    "previous.backwards",
    Severity.ERROR,
    """The newest version of a product is older than in the previous delivery.

    A stale copy has probably been packed. Versions are compared as numbers: 1.10 follows 1.9.

    Source: PDS4 Standards Reference, versions; the PDS3 data dictionary's PRODUCT_VERSION_ID.
    Fix: Deliver the newest version, or give this one a higher number.
    """,
)
VANISHED = declare(
    "previous.vanished",
    Severity.ERROR,
    """A product of the previous delivery is neither here nor listed any more.

    A delivery may leave out what the archive has, but its inventory, bundle label or index must
    go on listing it. Otherwise it drops out of the archive's newest version.

    Source: PDS4 Standards Reference, inventories; PDS3 Standards Reference, index files.
    Fix: List the product again. If it is withdrawn on purpose, waive this with the reason.
    """,
)
LEFT_OUT = declare(
    "previous.left_out",
    Severity.WARNING,
    """A delivery repeats half or more of the earlier products, but leaves others out.

    The archive has them already, so nothing is lost yet. But this looks like a whole copy with
    holes in it, and must not replace the previous one.

    Source: PDS4 Standards Reference, collections; PDS3 Standards Reference, volume organisation.
    Fix: Add the products, or deliver only what is new.
    """,
)
UNUSABLE = declare(
    "previous.unusable",
    Severity.INCOMPLETE,
    """Part of the previous delivery could not be read, or it is `unrelated` to this one.

    Changes and losses there would go unnoticed.

    Source: the files that --against names.
    Fix: Name an intact copy of the delivery before this one, or its inventories or index.
    """,
)
RULES = CHANGED, BACKWARDS, VANISHED, LEFT_OUT, UNUSABLE

ISSUE = "previous.issue"
"""A fact: a product's identifier, the MD5 of its label's text, and in PDS3 its stamp."""


def label_md5(label: Label) -> str:
    return hashlib.md5(label.raw, usedforsecurity=False).hexdigest()


@check(UNUSABLE, on=Run)
def unread_parts(run: Run, options: Options) -> Iterator[Finding]:
    if options.previous:
        faults = run.database.query("SELECT message FROM earlier_faults")
        yield from grouped(Finding(message, Location(options.previous)) for (message,) in faults)


@check(*RULES, on=Run)
def relation(run: Run, options: Options) -> Iterator[Finding]:
    if options.previous and not _is_related(run):
        name = os.path.basename(options.previous)
        message = f"{name} shares no bundle or data set with this delivery, so nothing was compared"
        yield Finding(message, Location(options.previous), UNUSABLE.code, variant="unrelated")


def _is_related(run: Run) -> bool:
    database = run.database
    if not database.one("SELECT 1 FROM earlier"):
        names = database.query("SELECT path FROM claims")
        return any(earlier.holds(database, os.path.basename(path)) for (path,) in names)
    ours = database.query(
        "SELECT standard, key, detail FROM facts JOIN products ON id = product "
        "WHERE facts.kind = ?",
        ISSUE,
    )
    families = {_family(*row) for row in ours}
    if database.one("SELECT 1 FROM products WHERE kind = 'volume'") and not families:
        families.add(("pds3", ""))
    unnamed = {standard for standard, name in families if not name}
    standards = {standard for standard, _ in families}
    theirs = (_family(*row) for row in database.query("SELECT standard, key, stamp FROM earlier"))
    return any(
        (standard, name) in families or standard in (unnamed if name else standards)
        for standard, name in theirs
    )


def _family(standard: str, key: str, stamp: str) -> tuple[str, str]:
    """The bundle or the data set, which may be unknown."""
    if standard == "pds4":
        return standard, ":".join(key.split(":")[:4])
    from pdscheck.pds3.versions import data_set

    return standard, data_set(json.loads(stamp))[0]
