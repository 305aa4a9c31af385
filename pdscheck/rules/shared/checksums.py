"""Lists of MD5 checksums: reading them, and holding a delivery to a user's manifest."""

from __future__ import annotations

import io
import os
import posixpath
import re
import sys
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from pdscheck import storage
from pdscheck.model import Finding, Location, Product, Severity
from pdscheck.rules import Context, Delivery, Options, Scope, check, declare
from pdscheck.rules.grouping import grouped
from pdscheck.rules.shared import files
from pdscheck.storage.database import Database

MISMATCH = files.checksum.rules[0]

UNLISTED = declare(
    "checksum.unlisted",
    Severity.WARNING,
    """A file is not in the volume's checksum table, or in the manifest.

    Damage to it would go unnoticed. Under a manifest this is an error if the file's label
    gives a checksum.

    Source: PDS3 Standards Reference, volume organisation; NASA validate's checksum manifest.
    Fix: Write the list again, after every other file is final.
    """,
)

SYNTAX = declare(
    "checksum.syntax",
    Severity.ERROR,
    """A line of a checksum list is not an MD5 and a file name.

    The two may come in either order, quoted or not, as md5sum, md5deep and md5 print them.

    Source: the md5sum format.
    Fix: Give 32 hexadecimal digits, white space and the path.
    """,
)

UNUSABLE = declare(
    "checksum.unusable",
    Severity.INCOMPLETE,
    """A checksum list could not be used, so no file was compared with it.

    Either it holds no MD5, or it is a manifest that names none of the files that were checked.

    Source: the md5sum format.
    Fix: List MD5 sums. A manifest's paths start at the target's folder, or at the base given.
    """,
)

NAME_CASE = declare(
    "checksum.name_case",
    Severity.WARNING,
    """Names in a checksum list differ in case from the files on disk.

    pdscheck compares the files all the same; md5sum would not find them.

    Source: PDS3 and PDS4 Standards References, file names.
    Fix: Restore the case of the files, or write the list again.
    """,
)

_MD5 = "(?P<md5>[0-9A-Fa-f]{32})"
_FORMS = (
    rf'["\\]?{_MD5}"?[\s,]++\*?"?(?P<name>.+)',
    rf"MD5 ?\((?P<name>.+)\) ?= {_MD5}",
    rf'"?(?P<name>.*[^\s,])[\s,]++"?{_MD5}"?',
)
_LONGEST_LINE = 4096
_DECLARED = "checksum.declared"
_IS_DECLARED = "SELECT 1 FROM facts WHERE kind = ? AND key = ?"


class Entry(NamedTuple):
    line: int
    md5: str
    """Empty if the line is not understood; `name` then holds the line."""
    name: str


def lines_of(path: str) -> Iterator[str]:
    """Decoded as file names are, or as the UTF-16 that PowerShell writes; long ones are cut."""
    with storage.Reader(path) as reader:
        wide = storage.wide_encoding(reader.read(0, storage.ENCODING_TOLD_BY))
        usual = sys.getfilesystemencoding(), "surrogateescape"
        lines = io.TextIOWrapper(
            io.BufferedReader(reader.file), *((wide, "replace") if wide else usual)
        )
        while line := lines.readline(_LONGEST_LINE):
            rest = line
            while len(rest) == _LONGEST_LINE and not rest.endswith("\n"):
                rest = lines.readline(_LONGEST_LINE)
            yield line.removesuffix("\n")


def read_checksums(path: str) -> Iterator[Entry]:
    """Each line but blank ones, comments and an attached PDS3 label."""
    usual, bsd, name_first = (re.compile(form).fullmatch for form in _FORMS)
    in_label = False
    for number, written in enumerate(lines_of(path), 1):
        line = written.strip("\ufeff\x1a\0 \t\r")
        if in_label or (number == 1 and line.startswith(("PDS_VERSION_ID", "CCSD"))):
            in_label = line != "END"
        elif line and line[0] != "#":
            match = usual(line) or bsd(line) or name_first(line)
            if match is None:
                yield Entry(number, "", line)
            else:
                yield Entry(number, match["md5"].lower(), match["name"].rstrip('" '))


def not_understood(entry: Entry, listing: str) -> Finding:
    message = f"{entry.name[:80]!r} in {os.path.basename(listing)} is not an MD5 and a file name"
    return Finding(message, Location(listing, entry.line), SYNTAX.code)


def other_case(entry: Entry, path: str, listing: str) -> Finding:
    on_disk = path[-len(entry.name) :]
    message = f"{os.path.basename(listing)} lists {entry.name}, which is {on_disk} on disk"
    return Finding(message, Location(listing, entry.line), NAME_CASE.code)


def compare(
    database: Database, path: str, entry: Entry, listing: str, variant: str
) -> Iterator[Finding]:
    """Hash the file only if its product's run has not."""
    found = database.one("SELECT md5 FROM claims WHERE path = ? AND md5 != ''", path)
    name = os.path.basename(path)
    try:
        found = found or storage.md5_of(path)
    except OSError as error:
        message = f"{name} could not be read for its checksum: {error.strerror}"
        yield Finding(message, Location(path), "file.unreadable")
        return
    if found != entry.md5:
        yield Finding(
            f"the MD5 of {name} is {found}; {os.path.basename(listing)} gives {entry.md5}",
            Location(path),
            MISMATCH.code,
            found=found,
            expected=entry.md5,
            declared_at=Location(listing, entry.line),
            variant=variant,
        )


@check(UNLISTED, on=Product)
def note_declared_checksums(product: Product, context: Context) -> Iterable[Finding]:
    if context.options.manifest:
        for file in product.files:
            if file.md5 is not None:
                context.fact(_DECLARED, file.path)
    return ()


@check(MISMATCH, UNLISTED, SYNTAX, UNUSABLE, NAME_CASE, on=Delivery)
def manifest(delivery: Delivery, options: Options) -> Iterator[Finding]:
    """Only labels and the files that they name are compared; other entries are passed over."""
    if not options.manifest:
        return
    listing = os.path.abspath(options.manifest)
    if not options.content:
        delivery.notes.add("The manifest's checksums were not compared, as content is off.")
    yield from _load(delivery.database, listing)
    yield from _Manifest(delivery, options, listing).findings()


def _load(database: Database, listing: str) -> Iterator[Finding]:
    """Once a run, however many deliveries it has."""
    if database.one("SELECT 1 FROM sqlite_master WHERE name = 'manifest'"):
        return
    database.script("CREATE TABLE manifest (folded TEXT, line INTEGER, md5 TEXT, name TEXT)")
    names = ((each, _normal(each.name) if each.md5 else "") for each in read_checksums(listing))
    rows = ((name.lower(), each.line, each.md5, name or each.name) for each, name in names)
    database.insert("manifest", 4, rows)
    database.script("CREATE INDEX manifest_by_name ON manifest (folded)")
    faulty = database.query("SELECT line, md5, name FROM manifest WHERE folded = ''")
    yield from grouped(not_understood(Entry(*row), listing) for row in faulty)


def _normal(name: str) -> str:
    """One spelling for the slashes and accents that Windows and macOS write their own way."""
    if not name.isascii():
        if re.search("[\udc80-\udcff]", name):
            name = os.fsencode(name).decode("cp1252", "surrogateescape")
        name = unicodedata.normalize("NFC", name)
    return posixpath.normpath(name.replace("\\", "/"))


class _Manifest:
    def __init__(self, delivery: Delivery, options: Options, listing: str) -> None:
        self.delivery = delivery
        self.database = delivery.database
        self.options = options
        self.listing = listing

    def findings(self) -> Iterator[Finding]:
        if self._names_no_file():
            message = f"{os.path.basename(self.listing)} names none of the files checked"
            yield Finding(message, Location(self.listing), UNUSABLE.code)
        for path, label in self._files():
            entries = self._entries(path, label)
            if not entries and self.database.one(_IS_DECLARED, _DECLARED, path):
                yield self._unlisted(path, "declared", Severity.ERROR)
            for entry in entries if self.options.content else ():
                yield from compare(self.database, path, entry, self.listing, "manifest")
        yield from grouped(self._slips())

    def _names_no_file(self) -> bool:
        listed = (self._entries(path, label) for path, label in self._files())
        return not any(listed) and any(self._files())

    def _slips(self) -> Iterator[Finding]:
        for path, label in self._files():
            entries = self._entries(path, label)
            if not entries and not self.database.one(_IS_DECLARED, _DECLARED, path):
                yield self._unlisted(path, "manifest", Severity.DEFAULT)
            elif entries and not _normal(path).endswith(entries[0].name.rpartition("../")[2]):
                yield other_case(entries[0], path, self.listing)

    def _files(self) -> Iterator[tuple[str, str]]:
        return self.database.query(
            """SELECT c.path, min(p.path) FROM claims c JOIN products p ON p.id = c.product
               WHERE p.delivery = ? AND c.size IS NOT NULL GROUP BY c.path ORDER BY c.path""",
            self.delivery.id,
        )

    def _bases(self, label: str) -> Iterable[str]:
        if self.options.manifest_base:
            return (os.path.abspath(self.options.manifest_base),)
        is_single = self.delivery.scope is Scope.LABEL
        target = os.path.dirname(label) if is_single else self.delivery.root
        return target, os.path.dirname(self.listing), os.path.dirname(target)

    def _entries(self, path: str, label: str) -> list[Entry]:
        relative = (os.path.relpath(path, base) for base in self._bases(label))
        for name in map(_normal, chain(relative, (path,))):
            rows = self.database.query(
                "SELECT line, md5, name FROM manifest WHERE folded = ?", name.lower()
            )
            if entries := [Entry(*row) for row in rows]:
                return [entry for entry in entries if entry.name == name] or entries[:1]
        return []

    def _unlisted(self, path: str, variant: str, severity: Severity) -> Finding:
        message = (
            f"{os.path.basename(path)} is not in the manifest {os.path.basename(self.listing)}"
        )
        return Finding(message, Location(path), UNLISTED.code, severity, variant=variant)
