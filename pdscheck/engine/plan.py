"""Which checks run on which subjects, under given options and a profile."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from pdscheck.engine.faults import finding_for
from pdscheck.model import Finding, Severity, Standard
from pdscheck.rules import Check, Options, RuleSet, general_rules
from pdscheck.rules.registry import covers

if TYPE_CHECKING:
    from pdscheck.profiles import Profile

# A run that leaves these out by `--select` would pass products that it never read.
_ALWAYS_SELECTED = ("input", "internal", "file.unreadable", "label.missing")


class Plan:
    def __init__(self, rules: RuleSet, options: Options) -> None:
        self.rules = rules.rules
        self.options = options
        self.active = frozenset(code for code, rule in self.rules.items() if options.runs(rule))
        self._checks = [
            check
            for check in rules.checks
            if (options.content or not check.content)
            and any(rule.code in self.active for rule in check.rules)
        ]
        checked = {rule.code for check in rules.checks for rule in check.rules}
        self.read_codes = self.active - checked
        """The codes that reading a label puts to the test."""
        self._by_type: dict[type, tuple[tuple[Check, ...], frozenset[str]]] = {}

    def checks_on(self, subject_type: type) -> tuple[tuple[Check, ...], frozenset[str]]:
        """The checks, and the codes that they put to the test."""
        if subject_type not in self._by_type:
            checks = tuple(each for each in self._checks if issubclass(subject_type, each.on))
            codes = frozenset(rule.code for check in checks for rule in check.rules)
            self._by_type[subject_type] = checks, codes & self.active
        return self._by_type[subject_type]

    def stamp(self, finding: Finding, check: Check | None = None) -> Finding | None:
        """Fill in what the rule leaves unsaid; None if the rule is switched off."""
        code = finding.code or (check.rules[0].code if check else "")
        rule = self.rules.get(code)
        severity = finding.severity
        if severity is Severity.DEFAULT:
            severity = rule.severity if rule else Severity.ERROR
        # Selecting one of a check's rules must not hide that the check could not be made.
        is_unchecked = check is not None and severity is Severity.INCOMPLETE
        if not (self._reports(code) or (is_unchecked and not covers(self.options.ignore, code))):
            return None
        requirements = finding.requirements or (rule.requirements if rule else ())
        return replace(finding, code=code, severity=severity, requirements=requirements)

    def findings_of(self, check: Check, items: Iterable[Any], path: str) -> Iterator[Any]:
        """What a check yields, with its findings stamped and a crash as one more finding."""
        try:
            for item in items:
                if not isinstance(item, Finding):
                    yield item
                elif stamped := self.stamp(item, check):
                    yield stamped
        except Exception as error:
            yield finding_for(error, f"the rule {check.rules[0].code}", path)

    def _reports(self, code: str) -> bool:
        if code in self.active:
            return True
        if covers(self.options.ignore, code):
            return False
        if code in self.rules:
            return covers(_ALWAYS_SELECTED, code)
        return not self.options.select or covers(self.options.select, code)


def call(check: Check, subject: object, context: object) -> Iterator[Any]:
    """Delay the call, so that a check that is no generator also fails while it is iterated."""
    yield from check.function(subject, context) or ()


@lru_cache(32)
def plan_for(options: Options, standards: tuple[Standard, ...], profile: Profile | None) -> Plan:
    rules = general_rules(*standards)
    return Plan(rules | profile.rules if profile else rules, options)
