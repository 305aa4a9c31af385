"""`when` and `unless`: the products, objects and columns to which something applies."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from pdscheck.profiles.book import BUILT_IN_KINDS, FAMILIES, REFERENCE, Book
from pdscheck.profiles.values import Test
from pdscheck.profiles.view import View
from pdscheck.rules import Scope
from pdscheck.storage.toml import Section, nearest

KEYS = ("when", "unless")
_CHOICES: dict[str, tuple[str, ...]] = {"scope": tuple(Scope), "standard": BUILT_IN_KINDS}


@dataclass(frozen=True, slots=True)
class Condition:
    """Holds when all its members do."""

    kinds: tuple[str, ...] = ()
    """At most one, and then nothing else."""
    tests: tuple[tuple[str, Test], ...] = ()
    any_of: tuple[Condition, ...] = ()
    none_of: tuple[Condition, ...] = ()

    def holds(self, view: View) -> bool:
        for kind in self.kinds:
            if not view.is_a(kind):
                return False
        for reference, test in self.tests:
            if not test.passes(view.value(reference), view):
                return False
        for condition in self.none_of:
            if condition.holds(view):
                return False
        for condition in self.any_of:
            if condition.holds(view):
                return True
        return not self.any_of

    def inputs(self) -> Iterator[str]:
        """The references that it reads, and its kinds as `kind.NAME`."""
        yield from (f"kind.{each}" for each in self.kinds)
        for reference, test in self.tests:
            yield reference
            for each in (*test.values.members, *test.excluded.members, *test.also.members):
                yield from REFERENCE.findall(each.low + each.high)
        for condition in (*self.any_of, *self.none_of):
            yield from condition.inputs()


ALWAYS = Condition()


def read_condition(section: Section, book: Book) -> Condition:
    """The `when` and `unless` of an entry."""
    any_of, none_of = (alternatives(section, key, book) for key in KEYS)
    if len(any_of) == 1 and not none_of:
        return any_of[0]
    return Condition(any_of=any_of, none_of=none_of) if any_of or none_of else ALWAYS


def alternatives(section: Section, key: str, book: Book) -> tuple[Condition, ...]:
    """A kind's name, a table of tests, or a list of either."""
    if key not in section:
        return ()
    value = section.typed(key, (str, dict, list), "a kind, a table of tests or a list of them")
    if not value:
        section.fail(key, "it is empty")
    conditions = []
    for member in value if isinstance(value, list) else [value]:
        if isinstance(member, str):
            book.check_kind(member, section, key)
            conditions.append(Condition(kinds=(member,)))
        elif isinstance(member, dict):
            conditions.append(_table(Section(member, section.path, section.place(key)), book))
        else:
            section.fail(key, f"expected a kind or a table of tests, found {member!r:.80}")
    return tuple(conditions)


def _table(section: Section, book: Book) -> Condition:
    tests = [
        (reference, Test.at(owner, key, book, "present"))
        for reference, owner, key in references(section, book, skip=("kind", "unless"))
    ]
    for reference, test in tests:
        choices = _CHOICES.get(reference, ())
        for text in (test.values.texts | test.excluded.texts) - {*choices} if choices else ():
            section.fail(reference, f"unknown value '{text}'; {nearest(text, choices)}")
    return Condition(
        tests=tuple(tests),
        any_of=alternatives(section, "kind", book),
        none_of=alternatives(section, "unless", book),
    )


def references(
    section: Section, book: Book, skip: tuple[str, ...] = ()
) -> Iterator[tuple[str, Section, str]]:
    """Each key of a table as a reference, with the table and key under which its test stands."""
    for key in section:
        if key in FAMILIES:
            family = section.section(key)
            for name in family:
                book.check_reference(f"{key}.{name}", family, name)
                yield f"{key}.{name}", family, name
        elif key not in skip:
            book.check_reference(key, section, key)
            yield key, section, key
