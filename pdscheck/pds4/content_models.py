"""Which members an XML schema allows in a class, and how many of each.

Only for explaining a fault that libxml2 has found.
"""

from __future__ import annotations

import functools
import math
from typing import NamedTuple

from lxml import etree

from pdscheck.pds4.xsd import Validator
from pdscheck.resources.kinds import XSD, parse_xml

Element = etree._Element

ANY = "*"
"""The member that stands for a wildcard."""

_GROUPS = frozenset(XSD + each for each in ("sequence", "all", "complexType", "complexContent"))


class Member(NamedTuple):
    least: int
    most: float
    declaration: Element


Members = dict[str, Member]
"""By tag, in the schema's order."""


class ContentModels:
    def __init__(self, validator: Validator) -> None:
        self._globals: dict[tuple[str, str], Element] = {}
        self._known: dict[Element, Members] = {}
        for text in validator.texts.values():
            root = parse_xml(text)
            for each in root.iterchildren(XSD + "element", XSD + "complexType", XSD + "group"):
                name = _tag(root.get("targetNamespace"), each.get("name", ""))
                self._globals[each.tag[len(XSD) :], name] = each

    def members(self, element: Element) -> Members | None:
        """What an element of a label may hold; None if its declaration cannot be found."""
        parent = element.getparent()
        siblings = {} if parent is None else self.members(parent) or {}
        if element.tag in siblings:
            declaration: Element | None = siblings[element.tag].declaration
        else:
            declaration = self._globals.get(("element", element.tag))
        if declaration is None or any(name.endswith("}type") for name in element.attrib):  # type: ignore[arg-type]
            return None
        if declaration not in self._known:
            definition = self._referred(declaration, "type", "complexType")
            inline = declaration.find(XSD + "complexType")
            self._known[declaration] = self._particle(inline if definition is None else definition)
        return self._known[declaration]

    def _referred(self, element: Element, attribute: str, kind: str) -> Element | None:
        prefix, _, name = element.get(attribute, "").rpartition(":")
        return self._globals.get((kind, _tag(element.nsmap.get(prefix or None), name)))

    def _particle(self, particle: Element | None) -> Members:
        if particle is None:
            return {}
        most = particle.get("maxOccurs", "1").strip()
        times = math.inf if most == "unbounded" else int(most)
        least = int(particle.get("minOccurs", "1"))
        return {
            tag: Member(member.least * least, member.most * times, member.declaration)
            for tag, member in (self._once(particle) if times else {}).items()
        }

    def _once(self, particle: Element) -> Members:
        kind = particle.tag[len(XSD) :]
        if kind == "any":
            return {ANY: Member(1, 1, particle)}
        if kind == "element":
            referred = self._referred(particle, "ref", "element")
            declaration = particle if referred is None else referred
            return {_declared_tag(declaration): Member(1, 1, declaration)}
        parts = [self._particle(child) for child in particle]
        if kind == "extension":
            parts.insert(0, self._particle(self._referred(particle, "base", "complexType")))
        if kind == "group" and particle.get("ref"):
            parts = [self._particle(self._referred(particle, "ref", "group"))]
        if kind == "choice":
            return _one_of(parts)
        holds_members = particle.tag in _GROUPS or kind in ("extension", "restriction", "group")
        return _all_of(parts) if holds_members else {}


@functools.lru_cache(4)
def content_models(validator: Validator) -> ContentModels:
    return ContentModels(validator)


def _tag(namespace: str | None, name: str) -> str:
    return f"{{{namespace}}}{name}" if namespace else name


def _declared_tag(declaration: Element) -> str:
    schema = declaration.getroottree().getroot()
    form = declaration.get("form", schema.get("elementFormDefault"))
    qualified = form == "qualified" or declaration.getparent() is schema
    return _tag(schema.get("targetNamespace") if qualified else None, declaration.get("name", ""))


def _all_of(parts: list[Members]) -> Members:
    members: Members = {}
    for part in parts:
        for tag, member in part.items():
            earlier = members.get(tag, member._replace(least=0, most=0))
            members[tag] = earlier._replace(
                least=earlier.least + member.least, most=earlier.most + member.most
            )
    return members


def _one_of(parts: list[Members]) -> Members:
    return {
        tag: Member(
            min(part[tag].least if tag in part else 0 for part in parts),
            max(part[tag].most for part in parts if tag in part),
            member.declaration,
        )
        for tag, member in _all_of(parts).items()
    }
