"""A volume's checksum tables against its files."""

from __future__ import annotations

import os
from collections.abc import Iterator

from pdscheck import storage
from pdscheck.model import Finding, LimitExceeded, Location, Severity
from pdscheck.pds3.volume_tables import Listing, file_name
from pdscheck.rules import Delivery, Options, Scope, check, declare, earlier
from pdscheck.rules.earlier_content import md5_if_readable
from pdscheck.rules.grouping import grouped
from pdscheck.rules.pds3.volume_tree import Volume
from pdscheck.rules.shared import checksums
from pdscheck.rules.shared.checksums import MISMATCH, NAME_CASE, SYNTAX, UNLISTED, UNUSABLE, Entry

ABSENT_FILE = declare(
    "checksum.absent_file",
    Severity.ERROR,
    """The volume's checksum table lists a file that is not there.

    The file was lost or renamed after the table was written.

    Source: PDS3 Standards Reference, volume organisation.
    Fix: Restore the file, or write the table again.
    """,
)

_SURELY_TABLES = (".tab", ".md5", ".csv")
_IS_MISSING = "SELECT 1 FROM claims WHERE path = ? AND size IS NULL AND role = 'data'"
"""Its label's `file.missing` says so already."""
_SCRATCH = """
CREATE TABLE IF NOT EXISTS sums (path TEXT, listing TEXT, line INTEGER, md5 TEXT);
CREATE INDEX IF NOT EXISTS sums_by_path ON sums (path);
DELETE FROM sums;
"""


@check(MISMATCH, ABSENT_FILE, UNLISTED, SYNTAX, UNUSABLE, NAME_CASE, on=Delivery)
def checksum_tables(delivery: Delivery, options: Options) -> Iterator[Finding]:
    if delivery.scope is not Scope.VOLUME:
        return
    volume = Volume(delivery)
    beside = (path for folder in ("", "INDEX") for path in volume.files_in(folder))
    tables = list(filter(is_checksum_table, beside))
    if not tables:
        return
    volume.database.script(_SCRATCH)
    yield from grouped(_coverage(volume, tables))
    if not options.content:
        delivery.notes.add("The volume's checksums were not compared, as content is off.")
        return
    # A table cannot hold its own checksum.
    unconfirmed = volume.database.query(
        """SELECT path, listing, line, md5 FROM sums s WHERE path != listing AND NOT EXISTS
           (SELECT 1 FROM claims c WHERE c.path = s.path AND c.md5 = s.md5) ORDER BY rowid"""
    )
    for path, table, line, md5 in unconfirmed:
        yield from checksums.compare(volume.database, path, Entry(line, md5, ""), table, "table")


def is_checksum_table(path: str) -> bool:
    name = os.path.basename(path).lower()
    is_list = ("checksum" in name or "md5" in name) and not name.endswith((".lbl", ".fmt", ".xml"))
    return is_list and storage.probe(path).size is not None


def _coverage(volume: Volume, tables: list[str]) -> Iterator[Finding]:
    used = []
    for table in tables:
        if any(entry.md5 for entry in entries_of(table, volume.root)):
            used.append(table)
            yield from _load(volume, table)
        elif table.lower().endswith(_SURELY_TABLES):
            message = f"{os.path.basename(table)} holds no line with an MD5 and a file name"
            yield Finding(message, Location(table), UNUSABLE.code)
    if used:
        yield from _unlisted(volume, used)


def entries_of(table: str, root: str) -> Iterator[Entry]:
    """By its label if it has more than the usual two columns; else line by line."""
    listing = _listing(table, root)
    if listing is None or len(listing.columns) <= 2 or listing.obstacle:
        yield from checksums.read_checksums(table)
        return
    sums = [
        name
        for name, column in listing.columns.items()
        if ("CHECKSUM" in name or "MD5" in name) and (column.field.size or 32) >= 32
    ]
    if sums and listing.path_columns:
        for row in listing.rows(sums[:1]):
            yield Entry(row.number, row.values.get(sums[0], "").lower(), row.name)


def _listing(table: str, root: str) -> Listing | None:
    folder, name = os.path.split(table)
    label = storage.find(folder, f"{os.path.splitext(name)[0]}.LBL")
    try:
        return None if label.size is None else Listing(label.path, root)
    except (OSError, LimitExceeded):
        return None


def _load(volume: Volume, table: str) -> Iterator[Finding]:
    own_folder = volume.relative(table).split("/")[:-1]
    for entry in entries_of(table, volume.root):
        if not entry.md5:
            yield checksums.not_understood(entry, table)
            continue
        name = file_name(entry.name)
        match = volume.find(name, own_folder)
        if match is None:
            yield from _absent(volume, entry._replace(name=name), table)
            continue
        volume.database.insert("sums", 4, [(match.path, table, entry.line, entry.md5)])
        if match.case_differs:
            yield checksums.other_case(entry._replace(name=name), match.path, table)


def _absent(volume: Volume, entry: Entry, table: str) -> Iterator[Finding]:
    name, database = entry.name, volume.database
    message = f"{os.path.basename(table)} lists {name}, which is not on the volume"
    if volume.was_delivered(name):
        was = earlier.stated_md5(database, name) or md5_if_readable(earlier.path_of(database, name))
        if was in ("", entry.md5):
            return
        message += ", and has another MD5 in the previous delivery"
    path = os.path.normpath(os.path.join(volume.root, name))
    if not storage.is_litter(os.path.basename(name)) and not database.one(_IS_MISSING, path):
        yield Finding(message, Location(table, entry.line), ABSENT_FILE.code, found=name)


def _unlisted(volume: Volume, tables: list[str]) -> Iterator[Finding]:
    own_stems = {os.path.splitext(table)[0].lower() for table in tables}
    rows = volume.database.query(
        """SELECT path FROM entries WHERE delivery = ? AND path > ? AND path < ?
           AND type NOT LIKE '%folder' AND path NOT IN (SELECT path FROM sums) ORDER BY path""",
        *volume.bounds,
    )
    for (path,) in rows:
        if os.path.splitext(path)[0].lower() not in own_stems:
            message = f"{volume.relative(path)} is not in {os.path.basename(tables[0])}"
            yield Finding(message, Location(tables[0]), UNLISTED.code, variant="table")
