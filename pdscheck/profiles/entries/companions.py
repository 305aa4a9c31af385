"""`[[companions]]`: files that must, or must not, lie beside a product."""

from __future__ import annotations

import os
from collections.abc import Iterator

from pdscheck import storage
from pdscheck.model import Finding, Product, Severity
from pdscheck.profiles.book import Book
from pdscheck.profiles.entries.base import Entry, needs_one_of, split_names
from pdscheck.profiles.view import View
from pdscheck.rules import declare
from pdscheck.storage.toml import Section

COMPANION = declare(
    "icd.companion",
    Severity.ERROR,
    """A file that the ICD wants beside a product is absent, or one that it rules out is there.

    The label does not name such a file, so nothing else notices when a transfer loses it.
    Source: the ICD requirement that the finding cites.
    Fix: deliver the files together, in one directory.
    """,
)


class CompanionEntry(Entry):
    KEYS = ("required", "forbidden", "unlabelled")
    RULES = (COMPANION,)

    def __init__(self, section: Section, book: Book) -> None:
        super().__init__(section, book)
        needs_one_of(section, "required", "forbidden")
        self.wanted = [
            (split_names(book.check_template(names, section, key)), key == "required")
            for key in ("required", "forbidden")
            for names in section.texts(key)
        ]
        self.unlabelled = section.flag("unlabelled")

    def check(self, subject: Product, view: View) -> Iterator[Finding]:
        folder, own_name = os.path.split(subject.path)
        for templates, required in self.wanted:
            names = [name for each in templates if (name := view.fill(each))]
            if not names:
                continue
            view.tested(self.id)
            looked_up = (storage.find(folder, name, view.context.root) for name in names)
            present = [each.path for each in looked_up if each.size is not None]
            if self.unlabelled:
                view.context.claims.extend(present)
            if required and not present:
                wanted = " or ".join(names)
                message = f"{own_name} has no {wanted} beside it, which the ICD requires"
                yield self.finding(view, message, view.place(), variant="missing", expected=wanted)
            elif present and not required:
                found = os.path.basename(present[0])
                message = f"{found} lies beside {own_name}; the ICD has no such file"
                yield self.finding(view, message, view.place(), variant="forbidden", found=found)
