"""What PDS4 products that are checked together must not share, and what they should."""

from __future__ import annotations

import os
from collections.abc import Iterator

from pdscheck.model import Finding, Location, Product, Severity
from pdscheck.pds4.elements import root_of, text_of
from pdscheck.pds4.parser import PDS, line_of
from pdscheck.rules import Context, Delivery, Options, Run, check, declare, rule

MIXED_MODELS = declare(
    "label.mixed_models",
    Severity.WARNING,
    """The labels of one run follow different versions of the information model.

    That is allowed, and usual in a bundle that grows for years; in a new delivery it often shows
    a stale template. It is reported once, at a label of the rarest version.
    Source: PDS4 Information Model, information_model_version.
    Fix: Write all new labels to one version.
    """,
)


@rule("identifier.duplicate", Severity.ERROR, on=Delivery)
def duplicate_identifiers(delivery: Delivery, options: Options) -> Iterator[Finding]:
    """Two labels have the same LID and version.

    The archive can hold only one of them. The first in order of path is taken as the original.
    Source: PDS4 Standards Reference, identifiers.
    Fix: Give each product its own LID, or a revised one a new version_id.
    """
    repeats = """SELECT path, identifier, version, first FROM (
        SELECT path, identifier, version, min(path) OVER (PARTITION BY identifier, version) AS first
        FROM products WHERE delivery = ? AND standard = 'pds4' AND identifier != '')
        WHERE path != first ORDER BY path"""
    for path, lid, vid, first in delivery.database.query(repeats, delivery.id):
        message = f"{lid}::{vid} is also the identifier of {os.path.relpath(first, delivery.root)}"
        yield Finding(message, Location(path, keyword="logical_identifier"), found=f"{lid}::{vid}")


@rule("file.claimed_twice", Severity.ERROR, on=Run)
def files_claimed_twice(run: Run, options: Options) -> Iterator[Finding]:
    """Two products, or two file areas of one, describe the same data file.

    One of them usually names the wrong file, as when a label was copied. Only the newest version
    of each product counts, and documents may share files.
    Source: PDS4 Standards Reference, labels.
    Fix: Correct file_name, or describe all the file's objects in one file area.
    """
    shared = f"""SELECT claims.path, products.path, identifier, line
        FROM claims JOIN products ON products.id = product
        WHERE role = 'data' AND standard = 'pds4' AND line IS NOT NULL AND claims.path IN
            (SELECT path FROM claims WHERE role = 'data' GROUP BY path HAVING count(*) > 1)
        AND NOT EXISTS (SELECT 1 FROM products AS newer WHERE newer.identifier = products.identifier
            AND {_numbers("newer.version")} > {_numbers("products.version")})
        ORDER BY claims.path, products.path, line"""
    file = owner = owner_lid = previous = ""
    for path, label, lid, line in run.database.query(shared):
        if path != file:
            file, owner, owner_lid = path, label, lid
        elif label == previous or lid != owner_lid:
            other = "another file area" if label == previous else os.path.basename(owner)
            message = f"{os.path.basename(path)} is also described by {other}"
            yield Finding(message, Location(label, line, keyword="file_name"))
        previous = label


def _numbers(vid: str) -> str:
    """SQL: a version as a pair of numbers."""
    return f"(CAST({vid} AS INTEGER), CAST(substr({vid}, instr({vid}, '.') + 1) AS INTEGER))"


@check(MIXED_MODELS, on=Product)
def note_model(product: Product, context: Context) -> Iterator[Finding]:
    element = next(root_of(product).iter(PDS + "information_model_version"), None)
    if element is not None:
        context.fact("model", text_of(element)[:40], line=line_of(element))
    return iter(())


@check(MIXED_MODELS, on=Run)
def mixed_models(run: Run, options: Options) -> Iterator[Finding]:
    tally = """SELECT key, count(*) AS labels, min(path), line
        FROM facts JOIN products ON products.id = product WHERE facts.kind = 'model'
        GROUP BY key ORDER BY labels DESC, key DESC LIMIT 50"""
    versions = list(run.database.query(tally))
    if len(versions) > 1:
        listed = ", ".join(f"{version} ({labels:,})" for version, labels, _, _ in versions)
        rarest, _, path, line = versions[-1]
        yield Finding(
            f"the labels follow {len(versions)} information models: {listed}",
            Location(path, line, keyword="information_model_version"),
            found=rarest,
            expected=versions[0][0],
        )
