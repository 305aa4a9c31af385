"""`[[names]]`: a test of a file name, a directory, or any text made from parts."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from pdscheck.model import Finding, Product, Role, Severity
from pdscheck.profiles.book import REFERENCE, Book
from pdscheck.profiles.entries.base import Entry, needs_one_of
from pdscheck.profiles.values import Test
from pdscheck.profiles.view import View
from pdscheck.rules import declare
from pdscheck.storage.toml import Section

NAME = declare(
    "icd.name",
    Severity.ERROR,
    """A file or directory name, or a part of one, is not as the ICD prescribes.

    Readers and pipelines find products, and take their times and modes, by name.
    Source: the ICD requirement that the finding cites.
    Fix: rename or move the file, or correct the label value that the name must agree with.
    """,
)

_WORDS = {
    "{file}": "the file's name",
    "{stem}": "the file's name",
    "{data_file}": "the data file's name",
    "{directory}": "the directory",
    "{path}": "the directory",
    "{subfolder}": "the directory",
    "{identifier}": "the identifier",
}


class NameEntry(Entry):
    KEYS = ("of", "what", *Test.KEYS)
    RULES = (NAME,)

    def __init__(self, section: Section, book: Book) -> None:
        super().__init__(section, book)
        needs_one_of(section, "pattern", "values", "excluded", "type", "max_length")
        self.of = book.check_template(section.text("of", "{file}"), section, "of")
        references = REFERENCE.findall(self.of)
        if not references:
            section.fail("of", "it refers to nothing; write references in braces, as '{stem}'")
        self.source = references[0]
        names = " and ".join(each.rpartition(".")[2] for each in references)
        self.what = section.text("what", _WORDS.get(self.of, f"the {names}"))
        self.test = Test(section, book)
        self.each_file = "data_file" in references or any(
            "{data_file}" in part.of
            for each in references
            for part in book.parts.get(each.removeprefix("part."), [])[:1]
        )

    def views(self, view: View) -> Iterable[View]:
        if self.each_file and view.product:
            return [view.of(file) for file in view.product.files if file.role is Role.DATA]
        return super().views(view)

    def check(self, subject: Product, view: View) -> Iterator[Finding]:
        if (text := view.fill(self.of)) is None:
            return
        if self.test.fault(text, view) == "":
            view.tested(self.id)
            return
        at = view.place("data_file" if self.each_file else self.source)
        if finding := self.judge(view, self.test, self.what, text, at):
            yield finding
