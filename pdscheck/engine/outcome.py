"""What the check of one product sends back: plain data, small whatever the product's size."""

from __future__ import annotations

from typing import Any, NamedTuple

from pdscheck.model import Finding


class Outcome(NamedTuple):
    findings: tuple[Finding, ...] = ()
    profile: str = ""
    profile_source: str = ""
    kind: str = ""
    identifier: str = ""
    version: str = ""
    facts: tuple[tuple[Any, ...], ...] = ()
    claims: tuple[tuple[Any, ...], ...] = ()
    """Rows of the `claims` table, less the product."""
    notes: tuple[str, ...] = ()
    exercised: tuple[str, ...] = ()
    foreign: bool = False
    """It is XML of another vocabulary, and so no product."""
    cached: bool = False
