"""Write what is learnt of the previous delivery."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping

from pdscheck.model import File, Product, Role, Standard
from pdscheck.rules import earlier
from pdscheck.rules.shared.previous import label_md5
from pdscheck.storage.database import Database

Version = tuple[str, int | None, int | None]
"""A VID, and its two numbers."""
NO_VERSION: Version = ("", None, None)


def name_in(root: str, path: str) -> str:
    return path.removeprefix(root).lstrip(os.sep).replace(os.sep, "/")


class Ledger:
    def __init__(self, database: Database) -> None:
        self.database = database
        database.script(earlier.SCHEMA)

    def labelled(
        self,
        product: Product,
        root: str,
        key: str,
        version: Version = NO_VERSION,
        stamp: Mapping[str, str] | None = None,
    ) -> None:
        label = product.path, label_md5(product.label), root, name_in(root, product.path)
        self._add(product.standard, product.kind, key, *version, *label, json.dumps(stamp or {}))
        number = self.database.one("SELECT last_insert_rowid()")
        files = (
            (number, file.path, file.size, _stated_md5(file))
            for file in product.files
            if file.role in (Role.DATA, Role.DOCUMENT)
        )
        self.database.insert("earlier_files", 4, files)

    def listed(self, root: str, name: str, stamp: Mapping[str, str]) -> None:
        """A PDS3 product that only a table names."""
        key = stamp.get("PRODUCT_ID", "")
        self._add(Standard.PDS3, "data", key, *NO_VERSION, "", "", root, name, json.dumps(stamp))

    def _add(self, standard: Standard, *rest: object) -> None:
        self.database.insert("earlier", 12, [(None, standard.value, *rest)])

    def names(self, root: str, rows: Iterable[tuple[str, str, str]]) -> None:
        """Each row is a name, a path if the file is there, and an MD5 if a list gives one."""
        stored = ((earlier.tail(name), root, path, md5) for name, path, md5 in rows)
        self.database.insert("earlier_names", 4, stored)

    def fault(self, path: str, reason: str) -> None:
        message = f"{os.path.basename(path)} of the previous delivery could not be used: {reason}"
        self.database.insert("earlier_faults", 1, [(message,)])


def _stated_md5(file: File) -> str:
    text = file.md5.text.lower() if file.md5 else ""
    if len(text) != 32:
        return ""
    return earlier.AFTER_LABEL if file.label_bytes else text
