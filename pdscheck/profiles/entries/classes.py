"""`[[classes]]`: the classes of a PDS4 local dictionary, checked without its schema."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from pdscheck.model import Finding, Node, Product, Severity
from pdscheck.pds4.parser import XmlNode
from pdscheck.profiles import dictionary
from pdscheck.profiles.book import Book
from pdscheck.profiles.dictionary import TYPES, Class, Dictionary, Member, Value
from pdscheck.profiles.entries.base import Entry
from pdscheck.profiles.units import is_other_scale
from pdscheck.profiles.values import listed, on_step
from pdscheck.profiles.view import View, is_nil
from pdscheck.rules import declare
from pdscheck.storage.toml import Section, nearest

_OF_SCHEMAS = ("schema.invalid", "schema.cardinality", "schematron.error", "schematron.warning")

MEMBERS = declare(
    "icd.class_members",
    Severity.ERROR,
    """A class of the instrument's dictionary lacks a member, or has too many or an unlisted one.

    Search services and readers rely on the members that the dictionary promises.
    Source: the ICD requirement that the finding cites.
    Fix: add, remove or rename the element.
    """,
    restates=_OF_SCHEMAS,
)
VALUE = declare(
    "icd.class_value",
    Severity.ERROR,
    """An attribute of the instrument's dictionary has a value that the ICD does not allow.

    The label then records a setting that the instrument cannot have had.
    Source: the ICD requirement that the finding cites.
    Fix: correct the value; if it is not known, give the element xsi:nil="true" and a nilReason.
    """,
    restates=_OF_SCHEMAS,
)

_CODES = {
    **dict.fromkeys(("top", "occurs", "choice", "unlisted"), MEMBERS.code),
    **dict.fromkeys(("values", "step"), VALUE.code),
}


class ClassEntry(Entry):
    KEYS = ("ids", *dictionary.KEYS)
    RULES = (MEMBERS, VALUE)

    def __init__(self, section: Section, book: Book) -> None:
        super().__init__(section, book)
        self.dictionary = Dictionary(section, book)
        ids = section.section("ids")
        ids.only(*_CODES)
        self.ids = {
            each: book.requirement(ids, each) if each in ids else self.id for each in _CODES
        }

    def codes(self) -> Iterable[tuple[str, str]]:
        return [(requirement, _CODES[aspect]) for aspect, requirement in self.ids.items()]

    def withdraw(self, ids: set[str]) -> bool:
        self.ids = {aspect: each for aspect, each in self.ids.items() if each not in ids}
        return bool(self.ids)

    def applies(self, view: View) -> bool:
        return view.is_a("pds4")

    def check(self, subject: Product, view: View) -> Iterator[Finding]:
        root = subject.label.root
        assert isinstance(root, XmlNode)
        mark = f"{{{self.dictionary.namespace}}}"
        tops = [
            XmlNode(each, root.path)
            for each in root.element.iterdescendants(mark + "*")
            if next(each.iterancestors(mark + "*"), None) is None
        ]
        if tops or not self.dictionary.top.may_be_empty:
            yield from _Checking(self, view).members(root, tops, self.dictionary.top)


class _Checking:
    def __init__(self, entry: ClassEntry, view: View) -> None:
        self.entry = entry
        self.view = view
        self.dictionary = entry.dictionary
        self.ids = {aspect: each for aspect, each in entry.ids.items() if view.applies(each)}

    def members(self, node: Node, children: Sequence[Node], held: Class) -> Iterator[Finding]:
        is_top = held is self.dictionary.top
        owner = held.name if is_top else node.name
        found: dict[str, list[Node]] = {each.name: [] for each in held.members}
        self._tested("unlisted")
        for child in children:
            is_ours = child.namespace == self.dictionary.namespace
            if member := held.by_name.get(child.name) if is_ours else None:
                found[member.name].append(child)
                yield from self._member(child, member)
            else:
                yield from self._unlisted(child, owner, held.by_name)
        if held.is_choice:
            yield from self._choice(
                node, [each for nodes in found.values() for each in nodes], held
            )
            return
        aspect = "top" if is_top else "occurs"
        self._tested(aspect)
        if missing := [each for each in held.members if len(found[each.name]) < each.least]:
            names = ", ".join(
                each.name + (f" ({each.times})" if each.least > 1 else "") for each in missing
            )
            message = f"{owner} lacks {names}, which the ICD requires"
            yield from self._report(aspect, message, node, variant="missing", expected=names)
        for member in held.members:
            if (count := len(found[member.name])) > member.most:
                message = f"{owner} has {count} of {member.name}; the ICD allows {member.times}"
                first = found[member.name][int(member.most)]
                more = {"variant": "excess", "found": count, "expected": member.times}
                yield from self._report(aspect, message, first, **more)

    def _member(self, node: Node, member: Member) -> Iterator[Finding]:
        if isinstance(member.holds, str):
            yield from self.members(node, node.children, self.dictionary.classes[member.holds])
        elif children := node.children:
            yield from self._unlisted(children[0], node.name, ())
        elif not is_nil(node):
            yield from self._value(node, member.holds)

    def _unlisted(self, node: Node, owner: str, names: Iterable[str]) -> Iterator[Finding]:
        message = f"{owner} has {node.name}, which the ICD does not list"
        if node.namespace != self.dictionary.namespace:
            message += f" in the namespace {node.namespace or '(none)'}"
        elif (hint := nearest(node.name, names)).endswith("?"):
            message += f"; {hint}"
        yield from self._report("unlisted", message, node, found=node.name)

    def _choice(self, node: Node, chosen: list[Node], held: Class) -> Iterator[Finding]:
        self._tested("choice")
        if len(chosen) == 1:
            return
        expected = "one of " + listed(each.name for each in held.members)
        chosen.sort(key=lambda each: each.at.line or 0)
        found = " and ".join(each.name for each in chosen[:5]) or "none"
        message = f"{node.name} must hold {expected}, but holds {found}"
        mild = {"severity": Severity.WARNING} if held.may_be_empty and not chosen else {}
        place = chosen[1] if chosen else node
        yield from self._report("choice", message, place, found=found, expected=expected, **mild)

    def _value(self, node: Node, value: Value) -> Iterator[Finding]:
        text = " ".join(node.text.split())
        self._tested("values")
        if not value.is_well_formed(text):
            expected = value.expected if value.type == "text" else TYPES[value.type].words
            yield from self._wrong("values", node, text, expected)
        elif value.spans and is_other_scale(node.unit, value.unit):
            return
        elif not value.is_listed(text):
            is_mild = any(each.holds(float(text)) for each in value.tolerated)
            mild = {"severity": Severity.WARNING} if is_mild else {}
            yield from self._wrong("values", node, text, value.expected, **mild)
        elif value.step and float(text) not in value.singles:
            self._tested("step")
            if not on_step(float(text), value.step_from, value.step):
                yield from self._wrong("step", node, text, value.steps)

    def _wrong(
        self, aspect: str, node: Node, text: str, expected: str, **more: Any
    ) -> Iterator[Finding]:
        shown = f"{text[:60]}... ({len(text)} characters)" if len(text) > 80 else text
        message = f"{node.name} is {shown or 'empty'}; the ICD expects {expected}"
        return self._report(aspect, message, node, found=shown, expected=expected, **more)

    def _tested(self, aspect: str) -> None:
        if aspect in self.ids:
            self.view.tested(self.ids[aspect])

    def _report(self, aspect: str, message: str, node: Node, **more: Any) -> Iterator[Finding]:
        if aspect in self.ids:
            more = {"variant": aspect, "code": _CODES[aspect], **more}
            yield self.entry.finding(
                self.view, message, node.at, requirement=self.ids[aspect], **more
            )
