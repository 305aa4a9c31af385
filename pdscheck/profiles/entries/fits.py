"""`[[fits]]`: the units of a FITS file, and the keywords of their headers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from pdscheck.formats.fits import Unit
from pdscheck.model import Finding, Location, Product
from pdscheck.profiles.book import Book
from pdscheck.profiles.entries.base import Entry, needs_one_of, split_names
from pdscheck.profiles.entries.keywords import MISSING, VALUE
from pdscheck.profiles.entries.objects import OBJECTS
from pdscheck.profiles.headers import fits_in, unit_in
from pdscheck.profiles.values import Test
from pdscheck.profiles.view import View
from pdscheck.storage.toml import Section


class FitsEntry(Entry):
    KEYS = ("units", "unit", "required", "expect")
    RULES = (VALUE, MISSING, OBJECTS)
    CONTENT = True

    def __init__(self, section: Section, book: Book) -> None:
        super().__init__(section, book)
        needs_one_of(section, "units", "required", "expect")
        self.units = [split_names(each.upper()) for each in section.texts("units")]
        self.unit = Test.at(section, "unit", book) if "unit" in section else None
        self.required = [split_names(each.upper()) for each in section.texts("required")]
        expect = section.section("expect")
        logical = {key: "FT"[each] for key, each in expect.data.items() if isinstance(each, bool)}
        expect = Section({**expect.data, **logical}, expect.path, expect.where)
        self.tests = [(key.upper(), Test.at(expect, key, book)) for key in expect]

    def codes(self) -> Iterable[tuple[str, str]]:
        used = ((OBJECTS, self.units), (MISSING, self.required), (VALUE, self.tests))
        return [(self.id, rule.code) for rule, members in used if members]

    def check(self, subject: Product, view: View) -> Iterator[Finding]:
        walked, file = fits_in(view), view.main_file
        if walked is None or file is None:
            return
        if self.units and walked.complete:
            yield from self._check_list(list(walked.units), view, file.path)
        if self.unit:
            test = self.unit
            units = [u for u in walked.units if any(test.passes(n, view) for n in _names(u))]
        else:
            units = [unit] if (unit := unit_in(view, own=bool(self.object))) else []
        for each in units:
            yield from self._check_header(each, view, Location(file.path, offset=each.offset))

    def _check_list(self, units: list[Unit], view: View, path: str) -> Iterator[Finding]:
        view.tested(self.id)
        found = ", ".join(each.cards.text("EXTNAME") or each.kind for each in units)
        expected = ", ".join(" or ".join(names) for names in self.units)
        pairs = zip(units, self.units, strict=False)
        if len(units) != len(self.units) or any(
            set(names).isdisjoint(_names(u)) for u, names in pairs
        ):
            message = f"the FITS units are {found}; the ICD expects {expected}"
            yield self.finding(
                view,
                message,
                Location(path),
                code=OBJECTS.code,
                variant="units",
                found=found,
                expected=expected,
            )

    def _check_header(self, unit: Unit, view: View, at: Location) -> Iterator[Finding]:
        cards = unit.cards
        if self.required:
            view.tested(self.id)
        missing = [" or ".join(each) for each in self.required if not any(k in cards for k in each)]
        if missing:
            yield self.finding(
                view,
                f"the header of {unit.title} lacks {', '.join(missing)}, which the ICD requires",
                at._replace(keyword=missing[0] if len(missing) == 1 else None),
                code=MISSING.code,
                variant="header",
                expected=", ".join(missing),
                count=len(missing),
            )
        for keyword, test in self.tests:
            if keyword in cards:
                what, text = f"{keyword} of {unit.title}", cards.text(keyword)
                place = at._replace(keyword=keyword)
                if finding := self.judge(view, test, what, text, place, variant="header"):
                    yield finding


def _names(unit: Unit) -> tuple[str, ...]:
    return str(unit.index), unit.kind, unit.cards.text("EXTNAME").upper()
