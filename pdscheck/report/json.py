"""The JSON report, written one product a line. `report.schema.json` describes it."""

from __future__ import annotations

import json
import math
from typing import Any, TextIO

from pdscheck import __version__
from pdscheck.engine.results import ProductResult, Report
from pdscheck.model import Finding, Location
from pdscheck.report.style import Style
from pdscheck.report.wording import without_commands

VERSION = 1


def write(report: Report, stream: TextIO, style: Style) -> None:
    stream.write(f'{{"version": {VERSION}, "pdscheck": "{__version__}", "products": [')
    for number, product in enumerate(report.products):
        stream.write((",\n" if number else "\n") + dumps(_product(product, style)))
    stream.write("\n],\n")
    if style.coverage:
        stream.write(f'"coverage": {dumps([row._asdict() for row in report.coverage])},\n')
    stream.write(f'"summary": {dumps(_summary(report))}}}\n')


def dumps(value: Any) -> str:
    """ASCII JSON that strict readers accept, and in which no CI runner finds a command."""
    text = json.dumps(value, default=_from_numpy)
    if "\\udc" in text or "NaN" in text or "Infinity" in text:
        text = json.dumps(_strict(json.loads(text)))
    return without_commands(text, "\\u005b")


def _from_numpy(scalar: Any) -> Any:
    return scalar.item()


def _strict(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _strict(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_strict(each) for each in value]
    if isinstance(value, str):
        return value.encode(errors="surrogateescape").decode(errors="backslashreplace")
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value


def _product(product: ProductResult, style: Style) -> dict[str, Any]:
    return {
        "path": style.path(product.path),
        "standard": product.standard or None,
        "profile": product.profile or None,
        "kind": product.kind or None,
        "identifier": product.identifier or None,
        "status": product.status,
        "findings": [_finding(finding, style) for finding in product.findings],
    }


def _place(at: Location, style: Style) -> dict[str, Any]:
    place = {**at._asdict(), "file": style.path(at.file)}
    return {name: value for name, value in place.items() if value is not None or name == "line"}


def _finding(finding: Finding, style: Style) -> dict[str, Any]:
    optional = {
        "variant": finding.variant,
        "found": finding.found,
        "expected": finding.expected,
        "examples": finding.examples,
        "declared_at": finding.declared_at and _place(finding.declared_at, style),
        "excerpt": finding.excerpt,
        "silenced": finding.silenced,
        "resource": finding.resource,
        "waived": finding.waived,
    }
    return {
        "code": finding.code,
        "severity": finding.severity,
        "message": finding.message,
        "count": finding.count,
        "requirements": finding.requirements,
        **_place(finding.at, style),
        **{name: value for name, value in optional.items() if value not in (None, "", ())},
    }


def _summary(report: Report) -> dict[str, Any]:
    summary = report.summary
    return {
        "products": summary.products,
        "pass": summary.passed,
        "fail": summary.failed,
        "incomplete": summary.incomplete,
        "errors": summary.errors,
        "warnings": summary.warnings,
        "waived": summary.waived,
        "cached": summary.cached,
        "exit_code": report.exit_code,
        "profiles": dict(summary.profiles),
        "rules": [each._asdict() for each in summary.by_rule],
        "missing": [each._asdict() for each in summary.missing],
        "notes": summary.notes,
        "unused_waivers": summary.unused_waivers,
    }
