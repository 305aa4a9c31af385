"""Apply Schematron rules to a label whose sibling they have been applied to.

An assertion that held there holds here too, unless it may read a value that varies.
"""

from __future__ import annotations

import itertools
from typing import Any, NamedTuple

from pdscheck.pds4.families import Family, Sibling
from pdscheck.pds4.schematron import Assertion, Rule
from pdscheck.pds4.schematron_walk import Element, Outcome, RuleIndex, put_to_test
from pdscheck.pds4.xpath import DynamicError, Frame, Unsupported
from pdscheck.pds4.xpath.reads import ANY, FOCUS, Tags


class _Step(NamedTuple):
    rule: Rule
    number: int | None
    """The element that it fires on; None if its context must be evaluated for each label."""
    assertions: list[Assertion]


def outcomes_of(rules: RuleIndex, root: Element, sibling: Sibling | None) -> list[Outcome]:
    """The same as `rules.apply(root)`."""
    steps = sibling and sibling.family.shared(rules, lambda: _open_steps(rules, root, sibling))
    if sibling is None or steps is None:
        return rules.apply(root)
    frame = Frame(root)
    outcomes: list[Outcome] = []
    for rule, number, assertions in steps:
        if number is not None:
            put_to_test(rule, assertions, sibling.elements[number], frame, outcomes)
            continue
        try:
            nodes = rule.select(frame.document, frame)
        except (Unsupported, DynamicError):
            return rules.apply(root)
        for node in nodes:
            put_to_test(rule, rule.assertions, node, frame, outcomes)
    return outcomes


def _open_steps(rules: RuleIndex, root: Element, sibling: Sibling) -> list[_Step] | None:
    """What is left to do for each member of the family, in order; None if that is unclear."""
    family, frame = sibling.family, Frame(root)
    numbers = {element: number for number, element in enumerate(sibling.elements)}
    matches, selecting, failures = rules.match(root, frame)
    unsettled = {rule for rule in selecting if _varies(rule.context_reads, family, True)}
    unsettled.update(rule for rule, node in matches if node not in numbers)
    if failures or any(rule.has_rivals for rule in unsettled):
        return None

    def steps(rule: Rule, node: Any) -> list[_Step]:
        outcomes: list[Outcome] = []
        put_to_test(rule, rule.assertions, node, frame, outcomes)
        fired, number = {each.source for each in outcomes}, numbers[node]
        left = [
            each
            for each in rule.assertions
            if each.source in fired or _varies(each.reads(), family, number in family.varying)
        ]
        return [_Step(rule, number, left)] if left else []

    # As in a full walk: rules that match by name, those that select, then those with rivals.
    ranks = {rule: rank for rank, rule in enumerate(selecting, 1)}
    found = itertools.chain(
        (_Step(rule, None, []) for rule in unsettled),
        *(steps(rule, node) for rule, node in matches if rule not in unsettled),
    )
    last = len(ranks) + 1
    return sorted(found, key=lambda step: last if step.rule.has_rivals else ranks.get(step.rule, 0))


def _varies(reads: Tags, family: Family, focus_varies: bool) -> bool:
    if reads >= ANY or (focus_varies and reads >= FOCUS):
        return True
    return not family.varying_tags.isdisjoint(reads)
