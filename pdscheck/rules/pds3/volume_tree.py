"""What the rules on a whole volume share: the facts that labels leave, and queries on them."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from pdscheck import storage
from pdscheck.model import Finding, LimitExceeded, Location, Node, Product
from pdscheck.pds3.dictionary import folded
from pdscheck.pds3.nodes import PLACEHOLDERS, Block
from pdscheck.pds3.parser import parse_label
from pdscheck.pds3.volume_catalog import CATALOGUED
from pdscheck.rules import Context, Delivery, Scope, earlier

IDENTITY = "pds3.identity"
IDENTITY_KEYWORDS = (
    "PRODUCT_ID",
    "DATA_SET_ID",
    "VOLUME_ID",
    "START_TIME",
    "STOP_TIME",
    "PRODUCT_CREATION_TIME",
    "SPACECRAFT_CLOCK_START_COUNT",
    "SPACECRAFT_CLOCK_STOP_COUNT",
    "ORBIT_NUMBER",
    *CATALOGUED,
    "REFERENCE_KEY_ID",
)
INFO_FILES = {
    "BROWSE": "BROWINFO.TXT",
    "CALIB": "CALINFO.TXT",
    "CATALOG": "CATINFO.TXT",
    "DOCUMENT": "DOCINFO.TXT",
    "EXTRAS": "EXTRINFO.TXT",
    "GAZETTER": "GAZINFO.TXT",
    "GEOMETRY": "GEOMINFO.TXT",
    "INDEX": "INDXINFO.TXT",
    "LABEL": "LABINFO.TXT",
    "SOFTWARE": "SOFTINFO.TXT",
}
"""The standard's folders. Any other holds data."""
SUPPORT_FOLDERS = frozenset(("", *INFO_FILES, "CALIBRATION", "DOCUMENTS", "GAZETTEER", "LABELS"))
_IS_FILE = "SELECT 1 FROM entries WHERE path = ? AND type IN ('file', 'foreign xml')"

Identity = dict[str, list[str]]
"""The values of those IDENTITY_KEYWORDS that a label has, without placeholders."""


def stated(node: Node, path: str) -> list[str]:
    """The values at a path of a label, less N/A, UNK and NULL."""
    return [item for each in node.all(path) for item in each.items if _is_value(item)]


def is_among_data(name: str) -> bool:
    """Whether a path from a volume's root leads into a data folder."""
    folder, slash, _ = name.partition("/")
    return bool(slash) and folder.upper() not in SUPPORT_FOLDERS


def _is_value(text: str) -> bool:
    return bool(text) and text.upper() not in PLACEHOLDERS


def leave_identity(product: Product, context: Context) -> None:
    """Once for each label of a volume, whichever rules ask."""

    def leave() -> None:
        root = product.label.root
        given = root.keywords if isinstance(root, Block) else {}
        identity = {
            name: [*filter(_is_value, given[name].items)]
            for name in IDENTITY_KEYWORDS
            if name in given
        }
        context.fact(IDENTITY, "", " ".join(identity.get("DATA_SET_ID", ())), detail=identity)

    if context.scope is Scope.VOLUME:
        context.shared(IDENTITY, leave)


def with_line(finding: Finding) -> Finding:
    """Facts hold no lines, so a finding's keyword is looked up in its label again."""
    if finding.at.line or not finding.at.keyword:
        return finding
    try:
        node = parse_label(finding.at.file).root.get(f"//{finding.at.keyword}")
    except (OSError, LimitExceeded):
        return finding
    return finding if node is None else replace(finding, at=node.at)


class DataProduct(NamedTuple):
    id: int
    path: str
    version: str
    identity: Identity

    def at(self, keyword: str) -> Location:
        return Location(self.path, keyword=keyword)


class Match(NamedTuple):
    path: str
    case_differs: bool


class Volume:
    def __init__(self, delivery: Delivery) -> None:
        self.id = delivery.id
        self.root = delivery.root
        self.label = delivery.label
        self.database = delivery.database
        self._prefix = os.path.join(self.root, "")
        self.description = self._description()
        """The VOLUME object, if there is one."""
        self.ids = self.values("VOLUME_ID")

    def _description(self) -> Node | None:
        try:
            return parse_label(self.label).root.get("VOLUME") if self.label else None
        except (OSError, LimitExceeded):
            return None

    def values(self, keyword: str) -> list[str]:
        """What VOLDESC.CAT gives for a keyword, folded."""
        return list(map(folded, stated(self.description, keyword))) if self.description else []

    def relative(self, path: str) -> str:
        return path.removeprefix(self._prefix).replace(os.sep, "/")

    def top_folder(self, path: str) -> str:
        """In capitals; empty for a file in the root."""
        folder, slash, _ = self.relative(path).partition("/")
        return folder.upper() if slash else ""

    def is_among_data(self, path: str) -> bool:
        return is_among_data(self.relative(path))

    @property
    def bounds(self) -> tuple[int, str, str]:
        """Parameters for `delivery = ? AND path > ? AND path < ?`, which an index can serve."""
        return self.id, self._prefix, self._prefix[:-1] + chr(ord(os.sep) + 1)

    def entries(self) -> Iterator[tuple[str, str, str]]:
        """The path, name and type of all that is in it, in order."""
        return self.database.query(
            "SELECT path, name, type FROM entries WHERE delivery = ? AND path > ? AND path < ? "
            "ORDER BY path",
            *self.bounds,
        )

    def data_products(self, where: str = "1", *parameters: object) -> Iterator[DataProduct]:
        """Those in data folders. A file with both kinds of label counts as its detached one.

        `where` may test the product `p`, and `f.value`, which is its DATA_SET_ID.
        """
        rows = self.database.query(
            f"""SELECT p.id, p.path, p.version, f.detail
                FROM products p CROSS JOIN facts f ON f.product = p.id AND f.kind = ?
                WHERE p.delivery = ? AND p.path > ? AND p.path < ? AND p.kind = 'data' AND {where}
                AND NOT EXISTS (SELECT 1 FROM claims c
                                WHERE c.path = p.path AND c.product != p.id AND c.role = 'data')
                ORDER BY p.path""",
            IDENTITY,
            *self.bounds,
            *parameters,
        )
        for number, path, version, detail in rows:
            if self.is_among_data(path):
                yield DataProduct(number, path, version, json.loads(detail))

    def find(self, name: str, bases: Sequence[str] = ()) -> Match | None:
        """The file that a table names from the root, whatever its case.

        The name may also start with the volume's own, or be relative to one of `bases`.
        """
        if self.database.one(_IS_FILE, self._prefix + name):
            return Match(self._prefix + name, False)
        first, _, rest = name.partition("/")
        names = [name, *(f"{base}/{name}" for base in bases)]
        if rest and first.upper() in (os.path.basename(self.root).upper(), *self.ids):
            names.append(rest)
        for each in names:
            if match := self._walked(os.path.normpath(self._prefix + each)):
                return match
        # The walk leaves out linked and excluded folders.
        found = storage.find(self.root, name)
        return None if found.size is None else Match(found.path, found.case_differs)

    def _walked(self, path: str) -> Match | None:
        if not path.startswith(self._prefix):
            return None
        one = self.database.one
        if one(_IS_FILE, path):
            return Match(path, False)
        one("CREATE INDEX IF NOT EXISTS entries_by_lower_path ON entries (lower(path))")
        other = one(
            """SELECT min(path) FROM entries INDEXED BY entries_by_lower_path
               WHERE lower(path) = lower(?) AND delivery = ? AND type NOT LIKE '%folder'""",
            path,
            self.id,
        )
        return Match(other, True) if other else None

    def was_delivered(self, name: str) -> bool:
        """Whether the previous delivery, if one is given, has the file that a table names."""
        if not earlier.is_given(self.database):
            return False
        first, _, rest = name.partition("/")
        is_prefixed = first.upper() in (os.path.basename(self.root).upper(), *self.ids)
        return earlier.holds(self.database, name) or (
            is_prefixed and earlier.holds(self.database, rest)
        )

    def continues(self, name: str) -> bool:
        """Whether it adds to an earlier delivery of the same volume, which has that file."""
        if not self.was_delivered(name):
            return False
        ids = [each for (each,) in self.database.query("SELECT id FROM earlier_volumes")]
        return not ids or any(each in self.ids for each in ids)

    def find_anywhere(self, name: str) -> Match | None:
        """The file of that base name, for a table that gives no folders."""
        one = self.database.one
        one("CREATE INDEX IF NOT EXISTS entries_by_lower_name ON entries (lower(name), delivery)")
        path = one(
            """SELECT path FROM entries INDEXED BY entries_by_lower_name
               WHERE lower(name) = lower(?) AND delivery = ? AND type = 'file'""",
            name,
            self.id,
        )
        return Match(path, os.path.basename(path) != name) if path else None

    def files_in(self, folder: str) -> list[str]:
        """The paths in the root (`""`) or one of its folders, whatever that one's case."""
        path = storage.find(self.root, folder).path if folder else self.root
        names = (name for names in storage.listing(path).values() for name in names)
        return [os.path.join(path, name) for name in names]
