"""What the outcomes of Schematron rules mean. The check that applies them is in `schemas`."""

from __future__ import annotations

from collections.abc import Iterator

from pdscheck.model import Finding, Severity
from pdscheck.pds4.elements import Element, name_of, place, text_of
from pdscheck.pds4.schematron_walk import Outcome, RuleIndex
from pdscheck.pds4.xpath import DynamicError
from pdscheck.pds4.xsd_faults import shortened
from pdscheck.rules import declare

RULE_ERROR = declare(
    "schematron.error",
    Severity.ERROR,
    """A label breaks a Schematron rule of the core or of another dictionary.

    These rules hold what an XML schema cannot, such as the lists of permitted values.
    Source: the Schematron files that the label cites; the message is their own.
    Fix: Mend the element at the line given.
    """,
)
RULE_WARNING = declare(
    "schematron.warning",
    Severity.WARNING,
    """A label draws a warning from a Schematron rule, often for a deprecated class or value.

    It is valid today, but may not be under a later information model. A value that meets a
    rule only once its white space is collapsed also draws this: the archive's validator accepts
    it, but other Schematron tools do not.
    Source: the Schematron files that the label cites; the message is their own.
    Fix: Use what the message suggests, if the label can still change.
    """,
)
RULE_INFO = declare(
    "schematron.info",
    Severity.INFO,
    """A Schematron rule remarks on a label.

    Its dictionary gives it the role of information, so nothing is wrong.
    Source: the Schematron files that the label cites; the message is their own.
    Fix: None is needed.
    """,
)
UNEVALUATED = declare(
    "schematron.unevaluated",
    Severity.INCOMPLETE,
    """A Schematron rule applies to a label, but could not be evaluated.

    It is not sound XPath 2, would read another file, or met values that it does not expect.
    Source: ISO Schematron; XPath 2.0, static and dynamic errors.
    Fix: Mend the value that the message names, or else tell the dictionary's steward.
    """,
)
RULES = (RULE_ERROR, RULE_WARNING, RULE_INFO, UNEVALUATED)

_BY_ROLE = {
    "warning": RULE_WARNING,
    "warn": RULE_WARNING,
    "info": RULE_INFO,
    "information": RULE_INFO,
}


def judged(
    outcomes: list[Outcome], rules: RuleIndex, root: Element, path: str, explained: bool
) -> Iterator[Finding]:
    """If `explained`, the faults that stop a rule on this label's values are already reported."""
    if errors := [each for each in outcomes if each.role not in _BY_ROLE]:
        outcomes = rules.apply_collapsed(root)
        standing = {(each.rule, each.node, each.source) for each in outcomes}
        for each in errors:
            element = each.element(root)
            if (each.rule, element, each.source) not in standing:
                message = (
                    f"{name_of(element)} meets a rule of {each.rule.schema.name} only once "
                    "the white space around or inside a value is collapsed"
                )
                yield Finding(
                    message, place(element, path), RULE_WARNING.code, variant="white_space"
                )
    for each in outcomes:
        if not (explained and isinstance(each.failure, DynamicError)):
            yield _outcome_finding(each, root, path)


def _outcome_finding(outcome: Outcome, root: Element, path: str) -> Finding:
    element = outcome.element(root)
    at, source = place(element, path), outcome.rule.schema.name
    if outcome.failure is not None:
        expression = shortened(" ".join(outcome.source.split()), 120)
        message = f"a rule of {source} could not be evaluated ({outcome.failure}): {expression}"
        return Finding(message, at, UNEVALUATED.code)
    message = outcome.message or f"{name_of(element)} breaks the rule {shortened(outcome.source)}"
    value = None
    if element is root and root.prefix and "name()" in outcome.source:
        message = (
            f"the root element is written {root.prefix}:{name_of(root)}, but {source} accepts its "
            "name only without a prefix; make its namespace the default one"
        )
    elif len(element) == 0:
        is_about_unit = "@unit" in outcome.source
        value = shortened(element.get("unit", "") if is_about_unit else text_of(element))
        if value:
            message = f"{message.rstrip('.')}; found '{value}'"
    rule = _BY_ROLE.get(outcome.role, RULE_ERROR)
    return Finding(message, at, rule.code, found=value or None)
