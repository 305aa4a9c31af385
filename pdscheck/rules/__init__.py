"""The general rules, one module a topic: `shared` for both standards, then `pds3` and `pds4`."""

from pdscheck.rules.context import Context, Fact
from pdscheck.rules.delivery import Delivery, Partners, Run, Scope
from pdscheck.rules.options import Options
from pdscheck.rules.registry import Check, Rule, RuleSet, check, declare, general_rules, rule

__all__ = [
    "Check",
    "Context",
    "Delivery",
    "Fact",
    "Options",
    "Partners",
    "Rule",
    "RuleSet",
    "Run",
    "Scope",
    "check",
    "declare",
    "general_rules",
    "rule",
]
