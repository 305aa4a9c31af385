"""The files that a label names: are they there, under that name, with that checksum."""

from __future__ import annotations

import hashlib
import itertools
import json
import posixpath
from collections.abc import Iterator
from typing import Any

from pdscheck.data.subscribers import ByteSubscriber, DigestSubscriber, Subscriber
from pdscheck.model import (
    Array,
    Constant,
    DataObject,
    File,
    Finding,
    Location,
    Node,
    Product,
    Role,
    Severity,
    Standard,
)
from pdscheck.rules import Context, Delivery, Options, Scope, check, declare, earlier, rule
from pdscheck.rules.grouping import grouped
from pdscheck.rules.shared.input import FILE_UNREADABLE
from pdscheck.storage import Problem

MISSING = declare(
    "file.missing",
    Severity.ERROR,
    """A data, document or format file that the label names is not there.

    Nothing that the label says of it can be checked or read. A folder, a pipe or a dangling
    link in its place counts as missing. So does a name that is absolute or climbs out of the
    delivery, because it would not be found in the archive.

    Source: PDS3 Standards Reference, pointers; PDS4 Standards Reference, file areas.
    Fix: Add the file to the delivery, or correct its name in the label.
    """,
)

MISSING_REFERENCE = declare(
    "file.missing_reference",
    Severity.WARNING,
    """A description or catalog file that a PDS3 label cites is not there.

    The data can be read without it. Such files live in a volume's DOCUMENT and CATALOG folders,
    so this is a warning for a loose product and an error in a whole volume. Target catalogs are
    optional, and the archive often holds them already, so their absence is always a warning.

    Source: PDS3 Standards Reference, pointers.
    Fix: Add the file to the volume, or correct its name in the label.
    """,
)

_VARIANTS = {Problem.FOLDER: "folder", Problem.SPECIAL: "special", Problem.OUTSIDE: "outside"}
_CITED = "file.cited"
_NO_CHECKSUM = ("", "N/A", "UNK", "NULL")


@check(MISSING, MISSING_REFERENCE, on=Product)
def presence(product: Product, context: Context) -> Iterator[Finding]:
    absent = [_absence(file, context) for file in product.files if file.size is None]
    yield from (each for each in absent if each.code != MISSING_REFERENCE.code)
    cited = [each for each in absent if each.code == MISSING_REFERENCE.code]
    if not context.options.previous:
        yield from grouped(cited)
        return
    for each in cited:
        detail = each.message, each.at, each.severity, each.variant
        context.fact(_CITED, str(each.expected), detail=detail)


@check(MISSING_REFERENCE, on=Delivery)
def presence_before(delivery: Delivery, options: Options) -> Iterator[Finding]:
    """A cited file may have come with the previous delivery, which a product's run cannot see."""
    rows = delivery.database.query(
        """SELECT path, key, detail FROM facts JOIN products ON id = product
           WHERE facts.kind = ? AND delivery = ? ORDER BY id, facts.rowid""",
        *(_CITED, delivery.id),
    )
    for label, cited in itertools.groupby(rows, lambda row: row[0]):
        yield from grouped(
            _still_absent(label, name, *json.loads(detail))
            for _, name, detail in cited
            if not earlier.holds(delivery.database, posixpath.basename(name))
        )


def _still_absent(
    label: str, name: str, message: str, place: list[Any], severity: str, variant: str
) -> Finding:
    at = Location(*place)
    return Finding(
        f"{message}, here or in the previous delivery",
        at if at.file == label else Location(label),
        MISSING_REFERENCE.code,
        Severity(severity),
        expected=name,
        variant=variant,
    )


def _absence(file: File, context: Context) -> Finding:
    problem = Problem(file.problem or Problem.ABSENT)
    message = f"the {file.role} file {file.name} {problem}"
    if problem is Problem.UNREADABLE:
        return Finding(f"{message}: permission denied", file.at, FILE_UNREADABLE.code)
    if problem is Problem.OUTSIDE:
        message += ": a name may not be absolute, nor climb out of its volume, bundle or folder"
    only_cited = file.role in (Role.DESCRIPTION, Role.CATALOG) and problem is not Problem.OUTSIDE
    is_owed = context.scope is Scope.VOLUME and file.at.keyword != "^TARGET_CATALOG"
    return Finding(
        message,
        file.at,
        code=MISSING_REFERENCE.code if only_cited else MISSING.code,
        severity=Severity.ERROR if is_owed else Severity.DEFAULT,
        expected=file.name,
        variant=_VARIANTS.get(problem, file.role.value),
        subject=file.path,
    )


@rule("file.name_case", Severity.WARNING, on=Product)
def name_case(product: Product, context: Context) -> Iterator[Finding]:
    """A file's name on disk differs in case from the name in the label.

    Online copies of old volumes are often folded to lower case. pdscheck reads the file all the
    same, but other software on a case-sensitive file system will not find it.

    Source: PDS3 Standards Reference, file names; PDS4 Standards Reference, file names.
    Fix: Rename the file, or write its name in the label as it is on disk.
    """
    return grouped(
        Finding(f"{file.name} is {on_disk} on disk", file.at, found=on_disk, expected=file.name)
        for file in product.files
        if file.size is not None and (on_disk := _other_spelling(file))
    )


def _other_spelling(file: File) -> str:
    if file.path.endswith(file.name):
        return ""
    written = posixpath.normpath(file.name).rpartition("../")[2]
    on_disk = file.path[-len(written) :].replace("\\", "/")
    return on_disk if on_disk != written and on_disk.lower() == written.lower() else ""


@rule("file.checksum", Severity.ERROR, on=File, content=True)
def checksum(file: File, context: Context) -> Iterator[Subscriber]:
    """A file's MD5 differs from the one in its label, a checksum table or a manifest.

    The file changed after the label was written, or was damaged on its way. A label cannot hold
    its own checksum, so that of an attached label is taken over the data that follow it.

    Source: PDS3 MD5_CHECKSUM; PDS4 md5_checksum.
    Fix: Fetch the file again. If it was changed on purpose, write the new checksum in the label.
    """
    if file.size is None or file.md5 is None or file.md5.text.upper() in _NO_CHECKSUM:
        return
    if not file.label_bytes:
        yield _WholeFile(file, file.md5)
    elif (start := _end_of_label(file)) is not None:
        yield _Part(f"{file.name} after its label", file.md5, file.path, start)


@rule("object.checksum", Severity.ERROR, on=File, content=True)
def object_checksum(file: File, context: Context) -> Iterator[Subscriber]:
    """The MD5 of an object's bytes differs from the one that its part of the label gives.

    An object without a length runs to the next object, or to the end of its file.

    Source: PDS3 MD5_CHECKSUM in an object; PDS4 md5_checksum, in the classes of a file area.
    Fix: Fetch the file again. If it was changed on purpose, write the new checksum in the label.
    """
    is_pds3 = context.product.standard is Standard.PDS3
    if file.size is None or (file.role is Role.DOCUMENT and not is_pds3):
        return
    for each in file.objects:
        node = _pds3_checksum(each, file) if is_pds3 else each.source.get("md5_checksum")
        start = each.offset
        if node is None or start is None or start < 0 or (each.end or 0) > file.size:
            continue
        later = (other.offset for other in file.objects if other.offset and other.offset > start)
        stop = min(later, default=None) if each.end is None else each.end
        declared = Constant(node.text, node.at._replace(object=each.name))
        yield _Part(each.name, declared, file.path, start, stop)


def _pds3_checksum(data_object: DataObject, file: File) -> Node | None:
    """Not an array's, which has a rule of its own, nor one that is taken as the file's."""
    node = data_object.source.get("MD5_CHECKSUM")
    if node is None or isinstance(data_object, Array) or node.text.upper() in _NO_CHECKSUM:
        return None
    is_the_files = file.md5 is not None and file.md5.text.lower() == node.text.lower()
    is_in_pieces = file.records is not None and file.records.type == "VARIABLE_LENGTH"
    return None if is_the_files or is_in_pieces else node


def _end_of_label(file: File) -> int | None:
    records = file.records
    if records and records.type == "FIXED_LENGTH" and records.label and records.size:
        return max(records.label * records.size, 0)
    return min((max(each.offset, 0) for each in file.objects if each.offset), default=None)


def _compare(subject: str, found: str, declared: Constant) -> Iterator[Finding]:
    if found and found != declared.text.lower():
        yield Finding(
            f"the MD5 of {subject} is {found}; the label declares {declared.text}",
            declared.at,
            found=found,
            expected=declared.text,
        )


class _WholeFile(DigestSubscriber):
    def __init__(self, file: File, declared: Constant) -> None:
        super().__init__(file.path)
        self.name = file.name
        self.declared = declared

    def finish(self) -> Iterator[Finding]:
        return _compare(self.name, self.md5, self.declared)


class _Part(ByteSubscriber):
    def __init__(
        self, name: str, declared: Constant, path: str, start: int, stop: int | None = None
    ) -> None:
        super().__init__(path, start, stop)
        self.name = name
        self.declared = declared
        self.digest = hashlib.md5(usedforsecurity=False)

    def feed(self, offset: int, data: memoryview) -> None:
        self.digest.update(data)

    def finish(self) -> Iterator[Finding]:
        return _compare(self.name, self.digest.hexdigest(), self.declared)
