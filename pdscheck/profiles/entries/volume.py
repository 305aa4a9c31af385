"""`[[volume]]`: the files and directories that a whole volume or bundle must hold."""

from __future__ import annotations

import fnmatch
import os
from collections.abc import Iterator

from pdscheck import storage
from pdscheck.model import Finding, Location, Severity
from pdscheck.profiles.book import Book
from pdscheck.profiles.entries.base import Entry, needs_one_of, split_names
from pdscheck.profiles.view import View
from pdscheck.rules import Delivery, Scope, declare
from pdscheck.storage.toml import Section

VOLUME = declare(
    "icd.volume",
    Severity.ERROR,
    """A volume or bundle lacks a file or directory that the ICD lists.

    The catalog, index and documents are what keeps the data usable without their makers.
    Source: the ICD requirement that the finding cites.
    Fix: add what is missing.
    """,
)


class VolumeEntry(Entry):
    KEYS = ("required",)
    RULES = (VOLUME,)
    ON = Delivery

    def __init__(self, section: Section, book: Book) -> None:
        super().__init__(section, book)
        needs_one_of(section, "required")
        self.required = [split_names(each) for each in section.texts("required")]
        for name in (name for names in self.required for name in names):
            if name.startswith("/") or ".." in name.split("/") or "\\" in name:
                section.fail("required", f"write '{name}' from the root down, as 'INDEX/INDEX.TAB'")

    def check(self, subject: Delivery, view: View) -> Iterator[Finding]:
        if subject.scope not in (Scope.VOLUME, Scope.BUNDLE):
            return
        view.tested(self.id)
        absent_folders: tuple[str, ...] = ()
        for names in sorted(self.required, key=lambda names: not names[0].endswith("/")):
            if names[0].startswith(absent_folders) or any(_has(subject.root, n) for n in names):
                continue
            folder = names[0].rpartition("/")[0] + "/"
            if len(names) == 1 and folder != "/" and not _has(subject.root, folder):
                names = (folder,)
            if names[0].endswith("/"):
                absent_folders += (names[0],)
            wanted = " or ".join(names)
            message = f"the {subject.scope} has no {wanted}, which the ICD lists"
            yield self.finding(view, message, Location(subject.root), expected=wanted)


def _has(root: str, name: str) -> bool:
    parent, _, last = name.rstrip("/").rpartition("/")
    folder = storage.find(root, parent).path if parent else root
    listing = storage.listing(folder)
    return any(
        storage.is_folder(path) if name.endswith("/") else storage.probe(path).size is not None
        for lower in fnmatch.filter(listing, last.lower())
        for path in (os.path.join(folder, each) for each in listing[lower])
    )
