"""What each product leaves behind for its profile's checks across products."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator

from pdscheck.model import Finding, Location, Severity
from pdscheck.profiles.book import OUTSIDE, Book
from pdscheck.profiles.entries.rows import Sought
from pdscheck.profiles.view import View
from pdscheck.rules import Delivery, Options, declare
from pdscheck.storage.toml import nearest

KINDS_FACT = "icd.kinds"
_KEYWORDS_FACT = "icd.sought_keywords"
_SOUGHT_FACT = "icd.sought"
_FACTS = (
    "FROM facts JOIN products ON products.id = facts.product "
    "WHERE facts.kind = ? AND facts.key = ? AND products.delivery = ?"
)

UNKNOWN_COLUMN = declare(
    "icd.unknown_column",
    Severity.WARNING,
    """A profile's entry names a column that none of the tables it applies to has.

    The entry then checks nothing, which most often means that the name is misspelled.
    Source: the profile.
    Fix: correct the name; if the column may be absent, give the entry `optional = true`.
    """,
)
UNKNOWN_KEYWORD = declare(
    "icd.unknown_keyword",
    Severity.WARNING,
    """A profile's entry tests a keyword or element that none of the labels it applies to has.

    The test then checks nothing, which most often means that its name or path is wrong.
    Source: the profile.
    Fix: correct the path; if the keyword may be absent, give the entry `optional = true`.
    """,
)


def leave_facts(view: View) -> None:
    book, context = view.book, view.context
    context.fact(KINDS_FACT, book.name, " ".join(filter(view.is_a, book.kinds)))
    sought = Sought.of(view)
    if sought.wanted:
        found = f"{sought.wanted:x} {sought.found:x}"
        context.fact(_SOUGHT_FACT, book.name, found, detail=sought.names or None)
    if sought.keywords:
        context.fact(_KEYWORDS_FACT, book.name, json.dumps(list(sought.keywords.items())))


def view_of_delivery(book: Book, delivery: Delivery, options: Options | None = None) -> View:
    """It is of a kind if any of its products is, but outside the ICD only if all are."""
    query = f"SELECT DISTINCT facts.value, products.standard {_FACTS}"
    seen = list(delivery.database.query(query, KINDS_FACT, book.name, delivery.id))
    inside = [(kinds.split(), standard) for kinds, standard in seen if OUTSIDE not in kinds.split()]
    kinds = {kind for each, standard in inside for kind in (*each, standard)}
    if seen and not inside:
        kinds.add(OUTSIDE)
    standard = "pds3" if "pds3" in kinds else "pds4"
    return _known_view(book, delivery, kinds, standard, options)


def view_of_finding(finding: Finding, whole: View, delivery: Delivery) -> View:
    """The view of the product that a finding across products is about, or else `whole`."""
    rows = delivery.database.query(
        "SELECT facts.value, products.standard FROM claims "
        "JOIN products ON products.id = claims.product JOIN facts ON facts.product = products.id "
        "WHERE claims.path = ? AND facts.kind = ? AND facts.key = ?",
        finding.at.file,
        KINDS_FACT,
        whole.book.name,
    )
    for kinds, standard in rows:
        return _known_view(whole.book, delivery, {*kinds.split(), standard}, standard, None)
    return whole


def _known_view(
    book: Book, delivery: Delivery, kinds: set[str], standard: str, options: Options | None
) -> View:
    return View(
        book,
        None,
        options=options,
        exercised=delivery.exercised,
        known={"scope": delivery.scope.value, "standard": standard},
        kinds={kind: kind in kinds for kind in (*book.kinds, "pds3", "pds4")},
    )


def unknown_columns(book: Book, delivery: Delivery) -> Iterator[Finding]:
    wanted = found = 0
    first: dict[int, tuple[str, str]] = {}
    query = f"SELECT facts.value, min(products.path), facts.detail {_FACTS} GROUP BY 1 ORDER BY 2"
    for value, path, names in delivery.database.query(query, _SOUGHT_FACT, book.name, delivery.id):
        wanted_here, found_here = (int(each, 16) for each in value.split())
        for index in _bits(wanted_here & ~wanted):
            first[index] = path, names
        wanted, found = wanted | wanted_here, found | found_here
    for index in _bits(wanted & ~found):
        (name, place), (path, names) = book.wanted_columns[index], first[index]
        file, _, key = place.partition(": ")
        message = (
            f"{os.path.basename(file)}, {key}: no table has {name}, so it was not checked; "
            + nearest(name, json.loads(names or "[]"))
        )
        yield Finding(message, Location(path), UNKNOWN_COLUMN.code, expected=name)


def unknown_keywords(book: Book, delivery: Delivery) -> Iterator[Finding]:
    verdicts: dict[int, tuple[str, str]] = {}
    query = f"SELECT facts.value, min(products.path) {_FACTS} GROUP BY 1 ORDER BY 2"
    for value, path in delivery.database.query(query, _KEYWORDS_FACT, book.name, delivery.id):
        for index, hint in json.loads(value):
            if index not in verdicts or not hint:
                verdicts[index] = hint, path
    for index, (hint, path) in sorted(verdicts.items()):
        if hint:
            file, _, entry = book.wanted_keywords[index].partition(": ")
            message = f"{os.path.basename(file)}, {entry}: no label has it, so it was not checked"
            yield Finding(f"{message}; {hint}", Location(path), UNKNOWN_KEYWORD.code)


def _bits(mask: int) -> list[int]:
    return [index for index in range(mask.bit_length()) if mask >> index & 1]
