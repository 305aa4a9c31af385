"""SARIF 2.1.0, for code-scanning views."""

from __future__ import annotations

import os
from collections import Counter
from pathlib import Path
from typing import Any, TextIO
from urllib.parse import quote

from pdscheck import __version__
from pdscheck.engine.baseline import fingerprint
from pdscheck.engine.results import Report
from pdscheck.model import Finding, Location, Severity
from pdscheck.report import wording
from pdscheck.report.json import dumps
from pdscheck.report.rule_docs import paragraphs
from pdscheck.report.style import Style
from pdscheck.rules import Rule

_SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"
_LEVELS = {
    Severity.ERROR: "error",
    Severity.INCOMPLETE: "warning",
    Severity.WARNING: "warning",
    Severity.INFO: "note",
}


def write(report: Report, stream: TextIO, style: Style) -> None:
    codes = sorted({each.code for each in report.summary.by_rule})
    rules = [_rule(code, report.rules.get(code)) for code in codes]
    run = {
        "tool": {"driver": {"name": "pdscheck", "version": __version__, "rules": rules}},
        "invocations": [_invocation(report)],
    }
    opening = dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}).removesuffix("}]}")
    stream.write(opening + ', "results": [')
    separator = "\n"
    for product in report.products.with_findings():
        seen: Counter[str] = Counter()
        for finding in product.findings:
            digest = fingerprint(product, finding)
            seen[digest] += 1
            result = _result(finding, style)
            result["ruleIndex"] = codes.index(finding.code)
            result["partialFingerprints"] = {"pdscheck/v1": f"{digest}:{seen[digest]}"}
            stream.write(separator + dumps(result))
            separator = ",\n"
    stream.write("\n]}]}\n")


def _rule(code: str, rule: Rule | None) -> dict[str, Any]:
    if rule is None or not rule.doc:
        return {"id": code}
    parts = paragraphs(rule)
    return {
        "id": code,
        "shortDescription": {"text": rule.summary},
        "fullDescription": {"text": " ".join(parts[:2])},
        "help": {"text": "\n\n".join(parts)},
        "defaultConfiguration": {"level": _LEVELS[rule.severity]},
    }


def _invocation(report: Report) -> dict[str, Any]:
    notes = [
        {"level": "note", "message": {"text": _literal(wording.printable(remark))}}
        for remark in wording.remarks(report.summary)
    ]
    return {
        "executionSuccessful": True,
        "exitCode": report.exit_code,
        "toolExecutionNotifications": notes,
    }


def _literal(text: str) -> str:
    """In a SARIF message, `[text](target)` would be a link."""
    return text.replace("](", "\\](")


def _location(at: Location, style: Style, excerpt: str = "") -> dict[str, Any]:
    shown = style.path(at.file)
    uri = Path(shown).as_uri() if os.path.isabs(shown) else quote(os.fsencode(shown))
    region: dict[str, Any] = {"startLine": at.line or 1}
    if at.line and at.column:
        region["startColumn"] = at.column
    if excerpt:
        region["snippet"] = {"text": wording.printable(excerpt)}
    if not at.line and at.offset is not None:
        region = {"byteOffset": at.offset}
    return {"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}}


def _result(finding: Finding, style: Style) -> dict[str, Any]:
    """A fault in the data is placed on the label line that it contradicts, which views can show."""
    place = wording.label_place(finding) or finding.at
    text = wording.in_full(finding, style.path(finding.at.file))
    prefix = "Not checked: " if finding.severity is Severity.INCOMPLETE else ""
    result: dict[str, Any] = {
        "ruleId": finding.code,
        "level": _LEVELS[finding.severity],
        "message": {"text": _literal(prefix + text)},
        "locations": [_location(place, style, finding.excerpt)],
        "occurrenceCount": max(1, finding.count),
        "properties": {"severity": finding.severity, "requirements": finding.requirements},
    }
    if place != finding.at:
        result["relatedLocations"] = [_location(finding.at, style)]
    if finding.waived:
        result["suppressions"] = [{"kind": "external", "justification": finding.waived}]
    return result
