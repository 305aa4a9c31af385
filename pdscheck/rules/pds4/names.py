"""The names that PDS4 allows for files and folders."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator

from pdscheck.model import Finding, Location, Product, Severity
from pdscheck.pds4.members import BUNDLE, COLLECTION
from pdscheck.rules import Context, Delivery, Options, Scope, check, declare

FILE_NAME = declare(
    "name.file",
    Severity.ERROR,
    """A file has a name that PDS4 does not allow.

    A name begins with a letter or a digit, goes on with those, dots, dashes and underscores, and
    has at most 255 characters. It is not `a.out` or `core`, nor the name of a device such as
    `aux` or `com1`, with or without an extension: some systems cannot store or would delete it.
    Source: PDS4 Standards Reference, file names.
    Fix: Rename the file, in its label too.
    """,
)
FOLDER_NAME = declare(
    "name.folder",
    Severity.ERROR,
    """A folder has a name that PDS4 does not allow.

    The rules are those for files, but without dots.
    Source: PDS4 Standards Reference, directory names.
    Fix: Rename the folder.
    """,
)
CASE_CLASH = declare(
    "name.case_clash",
    Severity.ERROR,
    """Two names in one folder differ only in case.

    Copied to Windows or macOS, one would replace the other.
    Source: PDS4 Standards Reference, file and directory names.
    Fix: Rename one of them.
    """,
)
RESERVED = declare(
    "name.reserved",
    Severity.WARNING,
    """A label or a folder has a name that is kept for something else.

    Labels named bundle... and collection... are taken for those products, and folders named
    data, document and so on for the top of a collection.
    Source: PDS4 Standards Reference, reserved names.
    Fix: Choose another name.
    """,
)

_MAX_LENGTH = 255
_STRAY = re.compile(r"^[^A-Za-z0-9]|[^A-Za-z0-9_.-]")
_DEVICES = frozenset(
    {"aux", "con", "nul", "prn"} | {f"{port}{n}" for port in ("com", "lpt") for n in range(1, 10)}
)
_KIND_OF_PREFIX = {"bundle": BUNDLE, "collection": COLLECTION}
_RESERVED_PREFIX = re.compile(r"(bundle|collection)[._]")
COLLECTION_FOLDERS = frozenset(
    {"browse", "calibration", "context", "data", "document", "geometry", "miscellaneous"}
    | {"spice_kernels", "xml_schema"}
)


def is_system_name(name: str) -> bool:
    lower = name.lower()
    return lower in ("a.out", "core") or lower.partition(".")[0] in _DEVICES


def _judge(name: str, at: Location, is_folder: bool = False) -> Iterator[Finding]:
    lower = name.lower()
    if len(name) > _MAX_LENGTH:
        variant, fault = "length", f"has {len(name):,} characters; the most is {_MAX_LENGTH}"
    elif stray := _STRAY.search(name):
        variant, fault = "characters", f"may not {'hold' if stray.start() else 'begin with'} "
        fault += repr(stray[0])
    elif is_folder and "." in name:
        variant, fault = "characters", "may not hold '.'"
    elif lower == "a.out":
        variant, fault = "prohibited", "is one that PDS4 prohibits"
    elif is_system_name(name):
        variant, fault = "system", "is kept by some operating systems for their own use"
    else:
        return
    rule, what = (FOLDER_NAME, "folder") if is_folder else (FILE_NAME, "file")
    message = f"the {what} name {name[:300]!r} {fault}"
    yield Finding(message, at, rule.code, found=name[:300], variant=variant)


@check(FILE_NAME, FOLDER_NAME, RESERVED, on=Product)
def product_names(product: Product, context: Context) -> Iterator[Finding]:
    name = os.path.basename(product.path)
    yield from _judge(name, Location(product.path))
    for file in product.files:
        written = file.source.value("file_name") if "/" in file.name else file.name
        yield from _judge(written or file.source.value("File/file_name"), file.at)
        if "/" in file.name and written and context.scope in (Scope.LABEL, Scope.FOLDER):
            for folder in file.source.value("directory_path_name").split("/"):
                if folder not in ("", ".", ".."):
                    yield from _judge(folder, file.at, is_folder=True)
    reserved = _RESERVED_PREFIX.match(name)
    if reserved and product.kind != _KIND_OF_PREFIX[reserved[1]]:
        message = f"{name} is named like the label of a {reserved[1]}, but is a {product.kind}"
        yield Finding(message, Location(product.path), RESERVED.code, variant="label")


@check(FILE_NAME, FOLDER_NAME, CASE_CLASH, RESERVED, on=Delivery)
def tree_names(delivery: Delivery, options: Options) -> Iterator[Finding]:
    """The folders, and the files that no product has answered for."""
    if delivery.scope not in (Scope.BUNDLE, Scope.COLLECTION):
        return
    unclaimed = """SELECT path, name, type FROM entries WHERE delivery = ?
        AND NOT EXISTS (SELECT 1 FROM claims WHERE claims.path = entries.path) ORDER BY path"""
    for path, name, kind in delivery.database.query(unclaimed, delivery.id):
        is_folder = kind.endswith("folder")
        yield from _judge(name, Location(path), is_folder)
        if is_folder and name in COLLECTION_FOLDERS and _lies_in_a_collection(path, delivery):
            message = f"a folder inside a collection is named {name}, as a collection's own is"
            yield Finding(message, Location(path), RESERVED.code, variant="folder")
    clashes = """SELECT min(name), max(name), max(path) FROM entries WHERE delivery = ?
        GROUP BY substr(path, 1, length(path) - length(name)), lower(name) HAVING count(*) > 1"""
    for first, second, path in delivery.database.query(clashes, delivery.id):
        yield Finding(f"{first} and {second} differ only in case", Location(path), CASE_CLASH.code)


def _lies_in_a_collection(folder: str, delivery: Delivery) -> bool:
    return delivery.scope is Scope.COLLECTION or os.path.dirname(folder) != delivery.root
