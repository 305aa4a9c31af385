"""Put libxml2's complaints about a label in the terms of its classes and their members."""

from __future__ import annotations

import functools
import math
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from lxml import etree

from pdscheck.pds4.content_models import ANY, Member, Members, content_models
from pdscheck.pds4.xsd import Validator

Element = etree._Element

_SUBJECT = re.compile(r"Element '[^']*'(?:, attribute '([^']*)')?: (?:\[facet '\w+'\] )?")
_NAMESPACE = re.compile(r"(?:##other)?\{([a-zA-Z][\w+.-]*:[^{}\s']*)\}")
_EXPECTED = re.compile(r"Expected is (?:one of )?\( (.*) \)")
_STEP = re.compile(r"([^\[]+)(?:\[(\d+)\])?")
_LONGEST_MESSAGE = 400
_LONGEST_VALUE = 80


class Fault(NamedTuple):
    element: Element
    message: str
    variant: str
    """missing or excess, which are faults of cardinality; unknown, order, attribute or value."""
    keyword: str
    found: str | int | None = None
    expected: str | int | None = None


def faults_of(root: Element, validator: Validator, unchecked: Collection[str]) -> Iterator[Fault]:
    """Elements of the `unchecked` namespaces draw none for being unknown."""
    violations = validator.violations(root)
    if not violations:
        return
    explainer = _Explainer(root, validator)
    judged: set[tuple[Element, str | None]] = set()
    for violation in violations:
        element = explainer.element_at(violation.path or "")
        subject = _SUBJECT.match(violation.message)
        text = violation.message[subject.end() if subject else 0 :]
        attribute = subject[1] if subject else None
        if text.startswith("No matching global"):
            if (etree.QName(element).namespace or "") not in unchecked:
                message = (
                    f"{explainer.name(element.tag)} is not a top-level class of its dictionary"
                )
                yield Fault(element, message, "unknown", _local(element.tag))
        elif text.startswith("This element is not expected"):
            yield from explainer.unexpected(element, _expected(text))
        elif text.startswith("Missing child element"):
            yield from explainer.unfinished(element, _expected(text))
        elif (element, attribute) not in judged or text.startswith("The attribute"):
            # One bad value may break several facets.
            if not text.startswith("The attribute"):
                judged.add((element, attribute))
            yield explainer.bad_value(element, attribute, text)


def _local(tag: str) -> str:
    return tag.rpartition("}")[2]


def _expected(text: str) -> list[str]:
    listed = _EXPECTED.search(text)
    return listed[1].split(", ") if listed else []


def shortened(text: str, length: int = _LONGEST_VALUE) -> str:
    return text if len(text) <= length else text[: length - 3] + "..."


def _allowance(member: Member) -> str:
    if member.least == member.most:
        return f"exactly {member.least}"
    if member.most == math.inf:
        return f"at least {member.least}"
    return f"{member.least} to {member.most}" if member.least else f"at most {member.most}"


@functools.lru_cache(256)
def _nearest(name: str, tags: tuple[str, ...]) -> str:
    import difflib

    by_name = {_local(tag).lower(): tag for tag in tags}
    close = difflib.get_close_matches(name.lower(), by_name, n=1, cutoff=0.75)
    return by_name[close[0]] if close else ""


class _Explainer:
    def __init__(self, root: Element, validator: Validator) -> None:
        self._root = root
        self._validator = validator
        self._prefixes = {uri: f"{prefix}:" for prefix, uri in root.nsmap.items() if prefix}
        self._prefixes[etree.QName(root).namespace or ""] = ""
        self._children: dict[tuple[Element, str], list[Element]] = {}

    def element_at(self, path: str) -> Element:
        """libxml2 writes `*` for an element of a default namespace, and then counts all."""
        element = self._root
        for step in path.split("/")[2:]:
            match = _STEP.match(step)
            if match is None:
                break
            name, place = match[1], int(match[2] or 1)
            if (element, name) not in self._children:
                self._children[element, name] = [
                    child
                    for child in element
                    if name in ("*", child.tag, f"{child.prefix}:{_local(child.tag)}")
                ]
            children = self._children[element, name]
            if place > len(children):
                break
            element = children[place - 1]
        return element

    def name(self, tag: str) -> str:
        if tag.endswith("*"):
            return "a class of another dictionary"
        return self._plain(tag)

    def _plain(self, text: str) -> str:
        return _NAMESPACE.sub(lambda match: self._prefixes.get(match[1], ""), text)

    def _names(self, tags: Iterable[str]) -> str:
        *others, last = dict.fromkeys(map(self.name, tags))
        return f"{', '.join(others)} or {last}" if others else last

    def bad_value(self, element: Element, attribute: str | None, text: str) -> Fault:
        name = self.name(element.tag)
        value = (element.get(attribute, "") if attribute else element.text or "").strip()
        for written in (value, " ".join(value.split())):
            text = text.replace(written, shortened(written))
        text = self._plain(text).replace("of the atomic type", "of the type").rstrip(". \n")
        subject = f"{self._plain(attribute)} of {name}" if attribute else name
        message = shortened(f"{subject}: {text[:1].lower()}{text[1:]}", _LONGEST_MESSAGE)
        variant = "attribute" if attribute or text.startswith("The attribute") else "value"
        return Fault(element, message, variant, _local(element.tag), shortened(value) or None)

    def unexpected(self, element: Element, expected: list[str]) -> Iterator[Fault]:
        parent = element.getparent()
        members = None if parent is None else content_models(self._validator).members(parent)
        name, keyword = self.name(element.tag), _local(element.tag)
        owner = "the label" if parent is None else self.name(parent.tag)
        instead = f"; expected {self._names(expected)}" if expected else ""
        if parent is None or members is None:
            yield Fault(
                element, f"{name} is not allowed here in {owner}{instead}", "order", keyword
            )
            return
        counted = list(self._miscounts(parent, members))
        foreign = etree.QName(element).namespace != etree.QName(parent).namespace
        if element.tag not in members and not (foreign and ANY in members):
            meant = _nearest(keyword, tuple(members))
            if _local(meant) == keyword:
                instead = f"; it belongs in the namespace {etree.QName(meant).namespace}"
            elif meant:
                instead = f"; did you mean {self.name(meant)}?"
            yield Fault(element, f"{name} is not a member of {owner}{instead}", "unknown", keyword)
            yield from (each for each in counted if each.keyword != _local(meant))
        elif counted:
            yield from counted
        elif alternatives := self._unmet_choice(parent, members, expected):
            yield self._lacks_one_of(parent, alternatives)
        else:
            message = f"{name} is out of order or in excess in {owner}{instead}"
            yield Fault(element, message, "order", keyword)

    def unfinished(self, element: Element, expected: list[str]) -> Iterator[Fault]:
        members = content_models(self._validator).members(element) or {}
        counted = list(self._miscounts(element, members))
        alternatives = self._unmet_choice(element, members, expected) or expected
        yield from counted or [self._lacks_one_of(element, alternatives)]

    def _unmet_choice(self, element: Element, members: Members, expected: list[str]) -> list[str]:
        """The members of a compulsory choice, if the element holds none of them."""
        present = {child.tag for child in element}
        for tag in expected:
            choice = members[tag].declaration.getparent() if tag in members else None
            if choice is None or _local(choice.tag) != "choice" or choice.get("minOccurs") == "0":
                continue
            tags = [
                name for name, each in members.items() if each.declaration.getparent() is choice
            ]
            optional = any(branch.get("minOccurs") == "0" for branch in choice)
            if len(tags) == len(choice) and not optional and present.isdisjoint(tags):
                return tags
        return []

    def _lacks_one_of(self, element: Element, tags: list[str]) -> Fault:
        found = sum(child.tag in tags for child in element)
        message = (
            f"{self.name(element.tag)} has {found} of {self._names(tags or ['its members'])}; "
            f"the schema requires at least {found + 1}"
        )
        return Fault(element, message, "missing", _local(element.tag), found, found + 1)

    def _miscounts(self, element: Element, members: Members) -> Iterator[Fault]:
        counts = Counter(child.tag for child in element)
        for tag, member in members.items():
            count = counts[tag]
            if tag == ANY or member.least <= count <= member.most:
                continue
            lacking = count < member.least
            message = (
                f"{self.name(element.tag)} has {count} {self.name(tag)}; "
                f"the schema {'requires' if lacking else 'allows'} {_allowance(member)}"
            )
            if lacking:
                yield Fault(element, message, "missing", _local(tag), count, member.least)
            else:
                first_extra = element.findall(tag)[int(member.most)]
                yield Fault(first_extra, message, "excess", _local(tag), count, int(member.most))
