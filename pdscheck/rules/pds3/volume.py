"""The layout of a volume: its standard files and folders, its names, and its identifier."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator

from pdscheck import storage
from pdscheck.model import Finding, Location, Severity
from pdscheck.rules import Delivery, Options, Scope, check, declare, rule
from pdscheck.rules.grouping import grouped
from pdscheck.rules.pds3.volume_tree import INFO_FILES, Volume, with_line

MISSING_FILE = declare(
    "volume.missing_file",
    Severity.ERROR,
    """A file that every volume has is not there.

    The root holds AAREADME.TXT and VOLDESC.CAT. Each standard folder explains itself in a file
    such as CATINFO.TXT, whose absence is only a warning.

    Source: PDS3 Standards Reference, volume organisation.
    Fix: Add the file.
    """,
)

MISSING_FOLDER = declare(
    "volume.missing_folder",
    Severity.ERROR,
    """The volume has no INDEX folder, or no CATALOG folder.

    The second is only a warning, as old volumes keep their catalog in VOLDESC.CAT.

    Source: PDS3 Standards Reference, volume organisation.
    Fix: Add the folder and its files.
    """,
)

FILE_NAME = declare(
    "volume.file_name",
    Severity.WARNING,
    """A file's name is not 27.3: up to 27 characters, one dot, and up to 3 more.

    The characters are A to Z, 0 to 9 and the underscore, which every file system can hold.

    Source: PDS3 Standards Reference, file names.
    Fix: Rename the file, and mend the pointers and index rows that name it.
    """,
)

FOLDER_NAME = declare(
    "volume.folder_name",
    Severity.WARNING,
    """A folder's name is too long or has unusual characters, or the folder lies too deep.

    A name has up to 29 of A to Z, 0 to 9 and the underscore. There are at most 8 levels,
    counting the root.

    Source: PDS3 Standards Reference, directory names.
    Fix: Rename or move the folder, and write the index again.
    """,
)

NAME_CASE = declare(
    "volume.name_case",
    Severity.WARNING,
    """Names on the volume are not in capitals, or two differ only in case.

    Online copies are often folded to lower case, which breaks pointers on a case-sensitive file
    system. Of two names that differ only in case, other file systems keep only one.

    Source: PDS3 Standards Reference, file names.
    Fix: Give every file and folder a name of its own in capitals.
    """,
)

UNLABELLED = declare(
    "volume.unlabelled",
    Severity.ERROR,
    """A file has no label, and no label points to it.

    Nobody can know what it holds. Outside the data folders this is a warning, and EXTRAS needs
    no labels.

    Source: PDS3 Standards Reference, data product labels.
    Fix: Give it a label, move it to EXTRAS, or remove it.
    """,
)

EMPTY = declare(
    "volume.empty",
    Severity.WARNING,
    """A file or folder of the volume is empty.

    It is often what a failed transfer leaves behind.

    Source: PDS3 Standards Reference, volume organisation.
    Fix: Fill it or remove it.
    """,
)

NO_DESCRIPTION = declare(
    "volume.description",
    Severity.ERROR,
    """VOLDESC.CAT has no VOLUME object.

    That object names the volume and its data sets, and points to its catalog.

    Source: PDS3 Standards Reference, VOLUME.
    Fix: Add the VOLUME object.
    """,
)

_FILE_NAME = r"[A-Z0-9_]{1,27}\.[A-Z0-9_]{1,3}"
_FOLDER_NAME = r"[A-Z0-9_]{1,29}"
_VOLUME_ID = r"[A-Z][A-Z0-9_]*_[0-9]{3,4}"
_LEVELS = 8


@check(MISSING_FILE, MISSING_FOLDER, NO_DESCRIPTION, on=Delivery)
def standard_parts(delivery: Delivery, options: Options) -> Iterator[Finding]:
    if delivery.scope is not Scope.VOLUME:
        return
    root, at = delivery.root, Location(delivery.root)
    volume = Volume(delivery)
    for name in ("AAREADME.TXT", "VOLDESC.CAT"):
        if storage.find(root, name).size is None and not volume.continues(name):
            yield Finding(f"the volume has no {name}", at, expected=name, variant=name)
    for folder, name in INFO_FILES.items():
        found = storage.find(root, folder)
        if volume.continues(name) and (folder != "INDEX" or storage.is_folder(found.path)):
            continue
        if found.problem is storage.Problem.FOLDER:
            if storage.find(found.path, name).size is None:
                message = f"{folder} has no {name}"
                yield Finding(message, at, severity=Severity.WARNING, expected=name, variant=name)
        elif folder in ("CATALOG", "INDEX"):
            severity = Severity.WARNING if folder == "CATALOG" else Severity.DEFAULT
            message = f"the volume has no {folder} folder"
            yield Finding(message, at, MISSING_FOLDER.code, severity, variant=folder)
    if delivery.label and volume.description is None:
        message = f"{os.path.basename(delivery.label)} has no VOLUME object"
        yield Finding(message, Location(delivery.label), NO_DESCRIPTION.code)


@rule("volume.id", Severity.WARNING, on=Delivery)
def volume_id(delivery: Delivery, options: Options) -> Iterator[Finding]:
    """VOLUME_ID is not a short name, an underscore and a number, as in MGST_1001.

    It has at most 12 characters, of A to Z, 0 to 9 and the underscore.

    Source: PDS3 Standards Reference, volume naming; the data dictionary's VOLUME_ID.
    Fix: Use the identifier that the archive has assigned.
    """
    if delivery.scope is not Scope.VOLUME:
        return
    for found in Volume(delivery).ids:
        if len(found) > 12 or not re.fullmatch(_VOLUME_ID, found):
            message = f"VOLUME_ID {found} is not of the form NAME_0001, in at most 12 characters"
            at = Location(delivery.label, keyword="VOLUME_ID")
            yield with_line(Finding(message, at, found=found))


@check(FILE_NAME, FOLDER_NAME, NAME_CASE, on=Delivery)
def names(delivery: Delivery, options: Options) -> Iterator[Finding]:
    if delivery.scope is Scope.VOLUME:
        yield from grouped(_name_faults(Volume(delivery)))


def _name_faults(volume: Volume) -> Iterator[Finding]:
    file_form, folder_form = (re.compile(each, re.I | re.A) for each in (_FILE_NAME, _FOLDER_NAME))
    at = Location(volume.root)
    for path, name, kind in volume.entries():
        shown = volume.relative(path)
        if shown.upper().startswith("EXTRAS/"):
            continue
        if name != name.upper():
            yield Finding(f"{shown} is not in capitals", at, NAME_CASE.code, variant="lower")
        if not kind.endswith("folder"):
            if not file_form.fullmatch(name):
                stem, dot, extension = name.partition(".")
                is_long = stem.isascii() and re.fullmatch(r"\w{28,}", stem)
                only_long = is_long and file_form.fullmatch(stem[:27] + dot + extension)
                message = f"{shown} is not a 27.3 name of A-Z, 0-9 and _"
                yield Finding(message, at, FILE_NAME.code, variant="length" if only_long else "")
            continue
        if not folder_form.fullmatch(name):
            message = f"the folder {shown} is not named with up to 29 of A-Z, 0-9 and _"
            yield Finding(message, at, FOLDER_NAME.code, variant="name")
        if shown.count("/") + 1 == _LEVELS:
            message = f"the folder {shown} is at level {_LEVELS + 1}; the limit is {_LEVELS}"
            yield Finding(message, at, FOLDER_NAME.code, variant="depth")
    clashes = volume.database.query(
        """SELECT min(path), max(path) FROM entries WHERE delivery = ? AND path > ? AND path < ?
           GROUP BY lower(path) HAVING count(*) > 1""",
        *volume.bounds,
    )
    for first, last in clashes:
        message = f"{volume.relative(first)} and {volume.relative(last)} differ only in case"
        yield Finding(message, at, NAME_CASE.code, variant="clash")


@check(UNLABELLED, EMPTY, on=Delivery)
def contents(delivery: Delivery, options: Options) -> Iterator[Finding]:
    if delivery.scope is Scope.VOLUME:
        yield from grouped(_content_faults(Volume(delivery)))


def _content_faults(volume: Volume) -> Iterator[Finding]:
    at = Location(volume.root)
    doubtful = volume.database.query(
        """SELECT path, type, EXISTS (SELECT 1 FROM claims c WHERE c.path = e.path)
           FROM entries e WHERE delivery = ? AND path > ? AND path < ? AND type != 'folder'
           AND NOT EXISTS (SELECT 1 FROM claims c WHERE c.path = e.path AND c.size IS NOT 0)
           ORDER BY path""",
        *volume.bounds,
    )
    for path, kind, claimed in doubtful:
        shown = volume.relative(path)
        if kind == "empty folder":
            yield Finding(f"the folder {shown} is empty", at, EMPTY.code, variant="folder")
            continue
        if storage.probe(path).size == 0:
            yield Finding(f"{shown} is empty", at, EMPTY.code, variant="file")
        if not claimed and _needs_label(volume, path):
            is_data = volume.is_among_data(path) and not path.upper().endswith(".FMT")
            yield Finding(
                f"{shown} has no label, and none points to it",
                at,
                UNLABELLED.code,
                Severity.DEFAULT if is_data else Severity.WARNING,
                variant="data" if is_data else "other",
            )


def _needs_label(volume: Volume, path: str) -> bool:
    """False too if the label beside it is at fault, which that label's findings say."""
    if volume.top_folder(path) == "EXTRAS" or path.upper().endswith(".LBL"):
        return False
    label = volume.find(f"{os.path.splitext(volume.relative(path))[0]}.LBL")
    if label is None:
        return True
    kind = volume.database.one("SELECT kind FROM products WHERE path = ?", label.path)
    volume.database.one(
        "CREATE INDEX IF NOT EXISTS absent_claims ON claims (product) WHERE size IS NULL"
    )
    return bool(kind) and not volume.database.one(
        """SELECT 1 FROM products p CROSS JOIN claims c ON c.product = p.id
           WHERE p.path = ? AND c.size IS NULL AND c.role IN ('data', 'document')""",
        label.path,
    )
