"""Apply the rules of several Schematron files to a label in one walk."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from lxml import etree

from pdscheck.pds4.schematron import Assertion, Rule, Schematron
from pdscheck.pds4.xpath import Attribute, DynamicError, Frame, Text, Unsupported
from pdscheck.pds4.xpath.functions import collapsed

Element = etree._Element


class Outcome(NamedTuple):
    """An assertion that fired, or one that could not be evaluated."""

    rule: Rule
    node: Any
    source: str
    role: str = ""
    message: str = ""
    failure: Unsupported | DynamicError | None = None

    def element(self, root: Element) -> Element:
        if type(self.node) in (Attribute, Text):
            return self.node.parent  # type: ignore[no-any-return]
        return self.node if type(self.node) is Element else root


class _Entry(NamedTuple):
    """The rules for one tag."""

    anywhere: list[Rule]
    by_parent: dict[str, list[Rule]]
    selecting: list[Rule]
    """Those whose context has to be evaluated, once the label is seen to hold the tag."""


class RuleIndex:
    def __init__(self, schematrons: Iterable[Schematron]) -> None:
        self._entries: dict[str, _Entry] = {}
        self._always: list[Rule] = []
        for rule in (rule for each in schematrons for rule in each.rules):
            tag = rule.tags[0] if rule.tags else rule.trigger
            if not tag:
                self._always.append(rule)
                continue
            entry = self._entries.setdefault(tag, _Entry([], {}, []))
            if len(rule.tags) > 1:
                entry.by_parent.setdefault(rule.tags[1], []).append(rule)
            else:
                (entry.anywhere if rule.tags else entry.selecting).append(rule)

    def apply(self, root: Element) -> list[Outcome]:
        frame = Frame(root)
        matches, _, outcomes = self.match(root, frame)
        for rule, node in matches:
            put_to_test(rule, rule.assertions, node, frame, outcomes)
        return outcomes

    def match(
        self, root: Element, frame: Frame
    ) -> tuple[list[tuple[Rule, Any]], list[Rule], list[Outcome]]:
        """Each rule and node that it fires on; the rules whose context was evaluated; failures."""
        failures = []
        selecting = dict.fromkeys(self._always)
        matches = self._match_by_name(root, selecting)
        for rule in selecting:
            try:
                matches += [(rule, node) for node in rule.select(frame.document, frame)]
            except (Unsupported, DynamicError) as error:
                failures.append(Outcome(rule, root, rule.context, failure=error))
        return list(_first_in_each_pattern(matches)), list(selecting), failures

    def apply_collapsed(self, root: Element) -> list[Outcome]:
        """Apply them to the values as XML Schema reads them, with white space collapsed."""
        twin = copy.deepcopy(root)
        for element in twin.iter():
            if element.text and not len(element):
                element.text = collapsed(element.text)
            for name, value in element.items():
                element.set(name, collapsed(str(value)))
        originals = dict(zip(twin.iter(), root.iter(), strict=True))
        return [each._replace(node=originals[each.element(twin)]) for each in self.apply(twin)]

    def _match_by_name(self, root: Element, selecting: dict[Rule, None]) -> list[tuple[Rule, Any]]:
        matches = []
        entry_of = self._entries.get
        for element in root.iter():
            entry = entry_of(element.tag)
            if entry is None:
                continue
            rules, by_parent, others = entry
            if by_parent and (parent := element.getparent()) is not None:
                rules = by_parent.get(parent.tag, []) + rules
            for rule in rules:
                if (len(rule.tags) < 3 and not rule.anchored) or _lies_on_path(element, rule):
                    matches.append((rule, element))
            if others:
                selecting.update(dict.fromkeys(others))
        return matches


def put_to_test(
    rule: Rule, assertions: list[Assertion], node: Any, frame: Frame, outcomes: list[Outcome]
) -> None:
    frame.focus = node
    frame.local = {}
    for assertion in assertions:
        try:
            if (not assertion.test(node, frame)) is not assertion.fires_when:
                outcomes.append(_fired(rule, assertion, node, frame))
        except (Unsupported, DynamicError) as error:
            outcomes.append(Outcome(rule, node, assertion.source, failure=error))


def _lies_on_path(element: Element, rule: Rule) -> bool:
    ancestor: Element | None = element
    for tag in rule.tags:
        if ancestor is None or ancestor.tag != tag:
            return False
        ancestor = ancestor.getparent()
    return ancestor is None or not rule.anchored


def _first_in_each_pattern(matches: list[tuple[Rule, Any]]) -> Iterator[tuple[Rule, Any]]:
    firsts: dict[tuple[Element, Any], Rule] = {}
    for match in matches:
        rule, node = match
        if not rule.has_rivals:
            yield match
        elif rule.rank < firsts.setdefault((rule.pattern, node), rule).rank:
            firsts[rule.pattern, node] = rule
    for (_, node), rule in firsts.items():
        yield rule, node


def _fired(rule: Rule, assertion: Assertion, node: Any, frame: Frame) -> Outcome:
    try:
        message = assertion.message(node, frame)
    except (Unsupported, DynamicError):
        # The verdict stands even if a value in its text cannot be worked out.
        message = " ".join("".join(assertion.element.itertext()).split())  # type: ignore[arg-type]
    return Outcome(rule, node, assertion.source, assertion.role, message)
