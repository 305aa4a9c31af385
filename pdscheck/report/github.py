"""Workflow commands, which GitHub Actions shows as annotations on the files."""

from __future__ import annotations

from typing import TextIO

from pdscheck.engine.results import Report
from pdscheck.model import Finding, Severity
from pdscheck.report import wording
from pdscheck.report.style import Style

_COMMANDS = {Severity.ERROR: "error", Severity.INFO: "notice"}


def write(report: Report, stream: TextIO, style: Style) -> None:
    for product in report.products.with_findings():
        for finding in product.findings:
            if not (finding.waived or finding.resource):
                stream.write(_annotation(finding, style))
    for missing in report.summary.missing:
        stream.write(f"::warning title=Not at hand::{_message(missing.message)}\n")
    stream.writelines(wording.for_log(each) + "\n" for each in wording.remarks(report.summary))
    stream.write(f"{wording.verdict(report)}: {wording.totals(report)}\n")


def _message(text: str) -> str:
    return wording.for_log(text).replace("%", "%25")


def _property(text: str) -> str:
    return _message(text).replace(":", "%3A").replace(",", "%2C")


def _annotation(finding: Finding, style: Style) -> str:
    place = wording.label_place(finding) or finding.at
    unchecked = " (not checked)" if finding.severity is Severity.INCOMPLETE else ""
    properties = {
        "file": style.path(place.file),
        "line": place.line,
        "col": place.line and place.column,
        "title": finding.code + unchecked,
    }
    listed = ",".join(f"{key}={_property(str(each))}" for key, each in properties.items() if each)
    text = wording.in_full(finding, style.path(finding.at.file))
    return f"::{_COMMANDS.get(finding.severity, 'warning')} {listed}::{_message(text)}\n"
