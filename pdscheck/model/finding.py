"""A finding: what is wrong, where, and how much it matters."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple


class Severity(StrEnum):
    INFO = "info"
    WARNING = "warning"
    INCOMPLETE = "incomplete"
    """Something that applies could not be checked."""
    ERROR = "error"
    DEFAULT = "default"
    """Stands for the rule's own severity until the engine fills that in; never reported."""

    @property
    def rank(self) -> int:
        return _RANKS[self]


_RANKS = {severity: rank for rank, severity in enumerate(Severity)}


class Status(StrEnum):
    PASS = "pass"
    FAIL = "fail"
    INCOMPLETE = "incomplete"

    @classmethod
    def of(cls, findings: Iterable[Finding]) -> Status:
        severities = {finding.severity for finding in findings if not finding.waived}
        if Severity.ERROR in severities:
            return cls.FAIL
        return cls.INCOMPLETE if Severity.INCOMPLETE in severities else cls.PASS


class Location(NamedTuple):
    """A place in a label or a data file.

    Lines, columns and records count from 1; `offset` counts bytes of the file from 0.
    """

    file: str = ""
    line: int | None = None
    column: int | None = None
    object: str | None = None
    field: str | None = None
    record: int | None = None
    offset: int | None = None
    keyword: str | None = None


NOWHERE = Location()


@dataclass(frozen=True, slots=True)
class Finding:
    """One cause, however often it occurs.

    Messages give base names and no line numbers, so that they outlive a moved tree.
    """

    message: str
    at: Location = NOWHERE
    code: str = ""
    severity: Severity = Severity.DEFAULT
    found: str | int | float | None = None
    expected: str | int | float | None = None
    count: int = 1
    examples: tuple[str, ...] = ()
    """The first few occurrences, when `count` is more than 1."""
    requirements: tuple[str, ...] = ()
    """The ICD requirements that this breaks."""
    declared_at: Location | None = None
    """For a fault in the data, the place in the label that they contradict."""
    variant: str = ""
    """Tells apart the ways in which one rule can fire, as `short` and `long` for `file.size`."""
    resource: str = ""
    """The schema or list that was not at hand, so that a report can name it once a run."""
    subject: str = ""
    """The path of the data file that it concerns, if one; the engine adds it."""
    silenced: tuple[str, ...] = ()
    """The codes of the findings that follow from this one, and that it stands for."""
    excerpt: str = ""
    """The text of the label line; the engine adds it."""
    waived: str = ""
    """The reason why this does not count: a waiver's own words, or `baseline`."""
