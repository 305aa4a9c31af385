"""Turn a profile's entries and Python rules into checks that the engine can run."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any

from pdscheck.model import Finding, Product
from pdscheck.profiles import facts
from pdscheck.profiles.book import MISPLACED, OUTSIDE, Book
from pdscheck.profiles.custom import CustomRule
from pdscheck.profiles.entries.base import Entry
from pdscheck.profiles.profile import NOT_COVERED
from pdscheck.profiles.view import View
from pdscheck.rules import Check, Context, Delivery, Partners, Rule, RuleSet

_Run = Callable[[Any, View], Iterable[Any]]


def rule_set(
    book: Book,
    entries: Sequence[Entry],
    rules: Sequence[tuple[CustomRule, Rule]],
    outside_reason: str,
) -> RuleSet:
    checks = []
    for kind in dict.fromkeys(type(each) for each in entries):
        run: _Run = partial(_run_entries, [each for each in entries if type(each) is kind])
        run = _if_in_place(book, run) if kind.ON_ROWS else run
        checks.append(_check(book, run, kind.ON, kind.RULES, kind.CONTENT))
    for custom, rule in rules:
        checks += [
            _check(book, partial(custom.run, function), on, (rule,), content)
            for function, on, content in custom.checks
        ]
    if book.wanted_columns:
        unknown = lambda delivery, _: facts.unknown_columns(book, delivery)  # noqa: E731
        checks.append(Check(unknown, Delivery, (facts.UNKNOWN_COLUMN,)))
    if book.wanted_keywords:
        absent = lambda delivery, _: facts.unknown_keywords(book, delivery)  # noqa: E731
        checks.append(Check(absent, Delivery, (facts.UNKNOWN_KEYWORD,)))
    if outside_reason:
        checks.append(Check(partial(_outside, book, outside_reason), Product, (NOT_COVERED,)))
    return RuleSet(checks)


def _check(book: Book, run: _Run, on: type, rules: tuple[Rule, ...], content: bool) -> Check:
    if content and on not in (Delivery, Partners):
        run = _if_in_place(book, run)
    return Check(partial(_in_view, book, run), on, rules, content)


def _if_in_place(book: Book, run: _Run) -> _Run:
    if MISPLACED not in book.kinds:
        return run
    return lambda subject, view: () if view.is_a(MISPLACED) else run(subject, view)


def _in_view(book: Book, run: _Run, subject: Any, context: Any) -> Iterable[Any]:
    if isinstance(subject, Partners):
        return run(subject, View(book, next(iter(subject.products), None), options=context))
    if isinstance(subject, Delivery):
        view = facts.view_of_delivery(book, subject, context)
        return () if view.is_a(OUTSIDE) else run(subject, view)
    view = View.of_context(book, context)
    return () if view.is_a(OUTSIDE) else run(subject, view.of(subject))


def _run_entries(entries: list[Entry], subject: Any, view: View) -> Iterator[Any]:
    for entry in entries:
        yield from entry.run(subject, view)


def _outside(book: Book, reason: str, product: Product, context: Context) -> Iterator[Finding]:
    view = View.of_context(book, context)
    if view.is_a(OUTSIDE):
        yield Finding(f"{reason}; only the general rules were applied", view.place())
