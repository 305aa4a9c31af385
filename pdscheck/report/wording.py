"""Phrases that every report shares, and the escaping that keeps a label's text mere text."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from pdscheck.model import Finding, Location

if TYPE_CHECKING:
    from pdscheck.engine.results import Report, Summary

_UNPRINTABLE = re.compile(
    "[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def _escaped(match: re.Match[str]) -> str:
    point = ord(match[0])
    if point < 0x100 or 0xDC80 <= point <= 0xDCFF:
        return f"\\x{point & 0xFF:02x}"
    return f"\\u{point:04x}"


def printable(text: str) -> str:
    """One line, with control characters and bytes that are not UTF-8 written as escapes."""
    return text if text.isprintable() else _UNPRINTABLE.sub(_escaped, text)


def without_commands(text: str, bracket: str) -> str:
    """The bracket that opens a CI runner's command is replaced by an escape of it."""
    return text.replace("##[", f"##{bracket}").replace("##vso[", f"##vso{bracket}")


def for_log(text: str) -> str:
    """Printable, and with nothing that a CI runner would take for a command."""
    text = without_commands(printable(text), "\\x5b")
    return text.replace("::", "\\x3a:", 1) if text.lstrip().startswith("::") else text


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def data_place(at: Location) -> str:
    """As `TABLE, record 17, MODE, byte offset 66`; empty for a place in a label."""
    if at.record is None and at.offset is None:
        return ""
    parts = (
        at.object,
        at.record is not None and f"record {at.record}",
        at.field,
        at.offset is not None and f"byte offset {at.offset}",
    )
    return ", ".join(part for part in parts if part)


def label_place(finding: Finding) -> Location | None:
    """The line that `excerpt` shows."""
    if finding.at.line:
        return finding.at
    return finding.declared_at if finding.declared_at and finding.declared_at.line else None


def comparison(finding: Finding) -> str:
    parts = (("found", finding.found), ("expected", finding.expected))
    return ", ".join(f"{word} {value}" for word, value in parts if value not in (None, ""))


def in_full(finding: Finding, file: str) -> str:
    """One line for a format that has only a message; `file` is the data file as shown."""
    place = data_place(finding.at)
    parts = (
        finding.message,
        place and f"at {file}, {place}",
        comparison(finding),
        finding.count > 1 and f"{finding.count:,} in all",
        finding.requirements and f"breaks {', '.join(finding.requirements)}",
    )
    return printable("; ".join(part for part in parts if isinstance(part, str) and part))


def verdict(report: Report) -> str:
    if report.exit_code == 1:
        return "FAIL"
    return "INCOMPLETE" if report.summary.incomplete else "PASS"


def totals(report: Report) -> str:
    summary = report.summary
    return (
        f"{counted(summary.products, 'product')}: {summary.passed:,} passed,"
        f" {summary.failed:,} failed, {summary.incomplete:,} incomplete;"
        f" {counted(summary.errors, 'error')}, {counted(summary.warnings, 'warning')}"
        + (f", {summary.waived:,} waived" if summary.waived else "")
    )


def remarks(summary: Summary) -> Iterator[str]:
    """What a reader must know besides the findings, a sentence each."""
    for missing in summary.missing:
        yield f"Not at hand, for {counted(missing.products, 'product')}: {missing.message}"
    yield from (f"Note: {note}" for note in summary.notes)
    yield from (f"Unused waiver: {waiver}" for waiver in summary.unused_waivers)
    if summary.cached:
        yield f"Reused from the cache: {counted(summary.cached, 'product')}"
    counts = (
        f"{count:,} with none" if name == "none" else f"{count:,} under {name}"
        for name, count in summary.profiles.items()
    )
    if summary.profiles:
        yield f"Products by profile: {', '.join(counts)}"
