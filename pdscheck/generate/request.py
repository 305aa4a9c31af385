"""What is asked for, and what came of it. Both can be sent between processes."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TYPE_CHECKING, Any

from pdscheck.generate.origins import Origins
from pdscheck.model import PdscheckError, Standard

if TYPE_CHECKING:
    from pdscheck.engine.results import Report

Path = str | os.PathLike[str]
Metadata = Mapping[str, Mapping[str, Any]]
"""The sections of a metadata file."""


@dataclass(frozen=True, kw_only=True)
class Request:
    to: Standard
    metadata: Metadata = field(default_factory=dict)
    """What the user gave; its strings are templates."""
    origins: Origins = field(default_factory=Origins, repr=False, compare=False)
    template: str = ""
    profile: str = "auto"
    attach: bool = False
    lblx: bool = False
    force: bool = False


class MissingValues(PdscheckError):
    """A label needs values that neither its source nor the metadata give."""

    def __init__(self, missing: Mapping[str, str]) -> None:
        super().__init__(missing)
        self.missing = missing

    def __str__(self) -> str:
        return "values are missing: " + ", ".join(self.missing)


class State(StrEnum):
    WRITTEN = "written"
    UNCHANGED = "unchanged"
    """The same label and data were there already."""
    COVERED = "covered"
    """The label of another file describes it too."""
    LEFT_OUT = "left out"
    """A file of a volume that has no label, and cannot be kept as a document."""
    REFUSED = "refused"
    """The source cannot be labelled."""
    STOPPED = "stopped"
    """A value is missing, a file is in the way, or the disk is full."""


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """What became of one source."""

    source: str
    state: State
    label: str = ""
    """The path of the label, if there is one now."""
    identifier: str = ""
    """Its LIDVID or PRODUCT_ID."""
    files: tuple[str, ...] = ()
    reason: str = ""
    missing: Mapping[str, str] = field(default_factory=dict)
    """Keys of the metadata file, each with what is wanted there."""
    warnings: tuple[str, ...] = ()
    dropped: tuple[str, ...] = ()
    """What the source says that the label does not."""
    product: Mapping[str, Any] = field(default_factory=dict, repr=False)
    """The template context's `product`, for a collection to sum up."""


def died(source: str) -> Outcome:
    reason = "the process that worked on it died, perhaps for want of memory"
    return Outcome(source=source, state=State.STOPPED, reason=reason)


@dataclass(frozen=True)
class Result:
    """What a run wrote, and the check of it."""

    outcomes: Sequence[Outcome]
    report: Report | None
    """None if there was no label to check."""

    @property
    def labels(self) -> list[str]:
        return [each.label for each in self.outcomes if each.label]

    @property
    def missing(self) -> dict[str, str]:
        return {key: why for each in self.outcomes for key, why in each.missing.items()}

    @property
    def exit_code(self) -> int:
        states = {each.state for each in self.outcomes}
        if State.STOPPED in states:
            return 2
        return 1 if State.REFUSED in states or self.report is None else self.report.exit_code
