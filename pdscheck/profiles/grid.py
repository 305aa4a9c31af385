"""Read the text grid in which a profile lists a table's columns."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from pdscheck.profiles.book import Book
from pdscheck.profiles.entries.base import split_names
from pdscheck.profiles.quantities import as_number
from pdscheck.profiles.selectors import name_key
from pdscheck.profiles.typenames import is_type_name, type_names
from pdscheck.profiles.values import Test
from pdscheck.storage.toml import Section, nearest

MEASURES = ("start", "bytes", "items", "scale", "offset", "unit")
HEADINGS = ("name", "type", *MEASURES, "values", "step", "note")
BIT_MARK = "."


@dataclass(eq=False)
class Listed:
    """One line of the grid: a column, or a bit field of the column above it."""

    names: tuple[str, ...]
    types: tuple[str, ...]
    measures: dict[str, Test]
    values: Test | None
    step: Test | None
    bit_fields: list[Listed] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.keys = [name_key(each) for each in self.names]

    def is_named(self, *names: str) -> bool:
        found = [name_key(each) for each in names]
        return any(
            each.startswith(key[:-1]) if key.endswith("*") else each == key
            for key in self.keys
            for each in found
        )


def read_grid(section: Section, key: str, book: Book) -> list[Listed]:
    text = section.text(key, "")
    lines = [
        (number, [cell.strip() for cell in line.split("|" if "|" in text else "\t")])
        for number, line in enumerate(text.split("\n"), 1)
        if line.strip(" \t-|:") and not line.lstrip().startswith("#")
    ]
    if not lines:
        return []
    headings = [each.lower() for each in lines[0][1]]
    for heading in headings:
        if heading and (heading not in HEADINGS or headings.count(heading) > 1):
            problem = (
                "is there twice"
                if heading in HEADINGS
                else f"is unknown; {nearest(heading, HEADINGS)}"
            )
            section.fail(key, f"the heading '{heading}' in the first line {problem}")
    columns: list[Listed] = []
    shared: dict[tuple[str, str], Test] = {}
    for number, cells in lines[1:]:
        row = {heading: cell for heading, cell in zip(headings, cells, strict=False) if cell}
        line = Section(row, section.path, f"{section.place(key)} (line {number})")
        if "" in row or any(cells[len(headings) :]):
            line.fail("", "a cell has no heading")
        listed = _listed(line, section, book, shared)
        if not row.get("name", "").startswith(BIT_MARK):
            columns.append(listed)
        elif columns:
            columns[-1].bit_fields.append(listed)
        else:
            line.fail("name", "a bit field must follow its column")
    if not columns:
        section.fail(key, "expected a line of headings, and below it a line for each column")
    return columns


def _listed(
    line: Section, entry: Section, book: Book, shared: dict[tuple[str, str], Test]
) -> Listed:
    types = split_names(line.text("type")) if "type" in line else ()
    for name in types:
        if not is_type_name(name):
            line.fail("type", f"unknown type '{name}'; {nearest(name, type_names())}")

    def test(key: str, **more: object) -> Test:
        text = line.text(key, "")
        if more or (key, text) not in shared:
            choices = {key: re.split(r"\s*,\s*|\s+or\s+", text)} if text else {}
            if key in MEASURES and key != "unit":
                more["type"] = "real"
            made = Test(Section({**choices, **more}, line.path, line.where), book, key)
            singles = [each.low for each in made.values.members if not each.is_range]
            if made.type and any(as_number(each) is None and "{" not in each for each in singles):
                line.fail(key, f"expected a number, found '{text}'")
            if "step" in more:
                return made
            shared[key, text] = made
        return shared[key, text]

    slack = {key: entry.data[key] for key in ("tolerance", "relative_tolerance") if key in entry}
    step = None
    if "step" in line:
        size, _, origin = line.text("step").partition(" from ")
        try:
            numbers = {"step": float(size), **({"step_from": float(origin)} if origin else {})}
        except ValueError:
            line.fail("step", f"expected a number, or '5 from 2'; found '{line.text('step')}'")
        step = test("values", **numbers).only_steps()
    return Listed(
        split_names(line.text("name").removeprefix(BIT_MARK))
        if line.text("name", "").strip(BIT_MARK)
        else (),
        types,
        {
            key: test(key, **({"relative_tolerance": 1e-6} if key in ("scale", "offset") else {}))
            for key in MEASURES
            if key in line
        },
        test("values", **slack) if "values" in line else None,
        step,
    )
