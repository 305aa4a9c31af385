"""The parts of a report as NASA validate has them, and its way of counting them."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple
from urllib.parse import quote_from_bytes

STATUSES = {"PASS": "passed", "FAIL": "failed", "SKIP": "skipped"}


def url_of(path: str) -> str:
    absolute = os.path.abspath(path).replace(os.sep, "/").lstrip("/")
    return "file:/" + quote_from_bytes(os.fsencode(absolute), "/:")


class Message(NamedTuple):
    severity: str
    key: str
    text: str
    position: tuple[tuple[str, str | int], ...] = ()
    """By NASA's names: line and column; table, record and field; or array."""
    data_file: str = ""
    """The file whose content is at fault, if it is not the label."""


class Result(NamedTuple):
    path: str
    messages: list[Message]
    lidvid: str = ""
    skipped: bool = False
    counted: bool = True
    """False for a folder, or the run as a whole."""

    @property
    def status(self) -> str:
        if any(message.severity == "ERROR" for message in self.messages):
            return "FAIL"
        return "SKIP" if self.skipped else "PASS"

    def by_file(self) -> dict[str, list[Message]]:
        """The label's own messages first, under an empty name."""
        files: dict[str, list[Message]] = {"": []}
        for message in self.messages:
            files.setdefault(message.data_file, []).append(message)
        return files


class Section(NamedTuple):
    level: str
    """`Product`, `PDS4 Bundle` or `PDS4 Collection`."""
    results: Iterable[Result]

    @property
    def is_integrity(self) -> bool:
        return self.level != "Product"


@dataclass
class Tally:
    """Counts results as a writer draws them, so that none need be kept."""

    max_errors: int
    products: Counter[str] = field(default_factory=Counter)
    integrity: Counter[str] = field(default_factory=Counter)
    severities: Counter[str] = field(default_factory=Counter)
    keys: Counter[str] = field(default_factory=Counter)

    @property
    def errors(self) -> int:
        return self.severities["ERROR"]

    @property
    def is_full(self) -> bool:
        return self.errors >= self.max_errors

    def counting(self, section: Section) -> Iterator[Result]:
        statuses = self.integrity if section.is_integrity else self.products
        for result in section.results:
            if self.is_full:
                return
            statuses[result.status] += result.counted
            self.severities.update(message.severity for message in result.messages)
            self.keys.update(message.key for message in result.messages)
            yield result


def breakdown(statuses: Counter[str]) -> dict[str, int]:
    counts = {word: statuses[status] for status, word in STATUSES.items()}
    return {**counts, "total": statuses.total()}


class Parameter(NamedTuple):
    key: str
    title: str
    value: str


@dataclass(frozen=True, kw_only=True)
class Validation:
    """All that a report holds. `tally` is complete once every section has been drawn from it."""

    configuration: list[Parameter]
    parameters: list[Parameter]
    sections: list[Section]
    tally: Tally
    notes: list[str]
    """What was left out or only partly checked."""
    deprecation: str = ""

    def closing_notes(self) -> list[str]:
        cut = f"The report was ended at its limit of {self.tally.max_errors} error(s)."
        return [*self.notes, cut] if self.tally.is_full else self.notes
