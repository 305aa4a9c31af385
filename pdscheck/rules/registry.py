"""Declare rules and the functions that check them.

A rule is a code, a default severity and a doc. A check is a function of one subject, such
as a File or a Table, that yields findings for one or more rules. Neither registers itself:
a RuleSet collects them from the top level of modules.
"""

from __future__ import annotations

import importlib
import inspect
import pkgutil
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from types import ModuleType
from typing import Any

from pdscheck.model import Severity, Standard

CheckFunction = Callable[[Any, Any], Iterable[Any]]


@dataclass(frozen=True, slots=True)
class Rule:
    code: str
    severity: Severity
    doc: str
    """A summary line; then why it matters, a `Source:` and a `Fix:`."""
    silences: tuple[str, ...] = ()
    """Codes, prefixes or `code:variant`s that follow from it in its field, object or file.

    One that begins `variant>` follows only from that variant of this rule.
    """
    restates: tuple[str, ...] = ()
    """Codes or prefixes that, on the same label line, say the same in other words."""
    optional: bool = False
    """Off unless it is asked for by its code."""
    requirements: tuple[str, ...] = ()

    def silenced_by(self, variant: str) -> tuple[str, ...]:
        """What a finding of that variant silences."""
        return tuple(each.removeprefix(f"{variant}>") for each in self.silences)

    @property
    def summary(self) -> str:
        return " ".join(self.doc.split("\n\n")[0].split())


@dataclass(frozen=True, slots=True)
class Check:
    function: CheckFunction
    on: type
    rules: tuple[Rule, ...]
    """A finding without a code belongs to the first."""
    content: bool = False
    """It reads data, and so is left out by `--no-content`."""


def declare(
    code: str,
    severity: Severity,
    doc: str,
    *,
    silences: Sequence[str] = (),
    restates: Sequence[str] = (),
    optional: bool = False,
    requirements: Sequence[str] = (),
) -> Rule:
    """A rule whose findings come from a reader, or from a `check` that serves several rules."""
    doc = inspect.cleandoc(doc)
    return Rule(
        code, severity, doc, tuple(silences), tuple(restates), optional, tuple(requirements)
    )


def check(*rules: Rule, on: type, content: bool = False) -> Callable[[CheckFunction], Check]:
    """Make `function(subject, context)` the check of rules that were declared apart."""
    return lambda function: Check(function, on, rules, content)


def rule(
    code: str,
    severity: Severity,
    *,
    on: type,
    content: bool = False,
    silences: Sequence[str] = (),
    restates: Sequence[str] = (),
    optional: bool = False,
    requirements: Sequence[str] = (),
) -> Callable[[CheckFunction], Check]:
    """Make `function(subject, context)` a rule, with its docstring as the rule's doc.

    On a Product, File or kind of DataObject it is given a Context, and yields findings or
    subscribers for the scanner. On a Delivery or the Run it is given the Options, and yields
    findings or Partners. On Partners it is given the Options, and yields findings.
    """

    def decorate(function: CheckFunction) -> Check:
        declared = declare(
            code,
            severity,
            function.__doc__ or "",
            silences=silences,
            restates=restates,
            optional=optional,
            requirements=requirements,
        )
        return Check(function, on, (declared,), content)

    return decorate


class RuleSet:
    def __init__(self, members: Iterable[object] = ()) -> None:
        """Take the rules and checks among `members`, each once."""
        self.rules: dict[str, Rule] = {}
        checks: dict[int, Check] = {}
        for member in members:
            if isinstance(member, Check):
                checks[id(member)] = member
                self.rules.update((each.code, each) for each in member.rules)
            elif isinstance(member, Rule):
                self.rules[member.code] = member
        self.checks = tuple(checks.values())

    @classmethod
    def from_modules(cls, modules: Iterable[ModuleType]) -> RuleSet:
        return cls(member for module in modules for member in vars(module).values())

    def __or__(self, other: RuleSet) -> RuleSet:
        return RuleSet((*self.rules.values(), *self.checks, *other.rules.values(), *other.checks))


@cache
def _topics(folder: str) -> RuleSet:
    package = importlib.import_module(f"pdscheck.rules.{folder}")
    return RuleSet.from_modules(
        importlib.import_module(f"{package.__name__}.{module.name}")
        for module in pkgutil.iter_modules(package.__path__)
    )


@cache
def general_rules(*standards: Standard) -> RuleSet:
    """The shared rules and those of the given standards, imported only now."""
    rules = _topics("shared")
    for standard in standards:
        rules |= _topics(standard.value)
    return rules


def covers(patterns: Iterable[str], code: str) -> bool:
    """Whether a code is among the patterns, each a code or a dotted prefix such as `field`."""
    return any(code == each or code.startswith(each + ".") for each in patterns)
