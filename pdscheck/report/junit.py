"""JUnit XML: a test case for each product. What fails the run is a failure or an error."""

from __future__ import annotations

import posixpath
from html import escape
from typing import TextIO

from pdscheck.engine.results import ProductResult, Report
from pdscheck.model import Finding, Severity, Status
from pdscheck.report import wording
from pdscheck.report.style import Style


def _text(text: str) -> str:
    return escape(wording.for_log(text)).encode("ascii", "xmlcharrefreplace").decode()


def write(report: Report, stream: TextIO, style: Style) -> None:
    outcomes = {"failure": 0, "error": 0, "skipped": 0, "": 0}
    for product in report.products.with_findings():
        outcomes[_outcome(product, report)] += 1
    counts = (
        f'tests="{report.summary.products}" failures="{outcomes["failure"]}"'
        f' errors="{outcomes["error"]}" skipped="{outcomes["skipped"]}"'
    )
    stream.write('<?xml version="1.0" encoding="UTF-8"?>\n')
    stream.write(f'<testsuites {counts}>\n<testsuite name="pdscheck" {counts}>\n')
    for product in report.products:
        stream.write(_case(product, _outcome(product, report), style))
    remarks = "\n".join(map(_text, wording.remarks(report.summary)))
    stream.write(f"<system-out>{remarks}</system-out>\n</testsuite>\n</testsuites>\n")


def _outcome(product: ProductResult, report: Report) -> str:
    warned = any(each.severity is Severity.WARNING and not each.waived for each in product.findings)
    if product.status is Status.FAIL or (warned and report.strict):
        return "failure"
    if product.status is Status.INCOMPLETE:
        return "skipped" if report.allow_incomplete else "error"
    return ""


def _line(finding: Finding, style: Style) -> str:
    place = wording.label_place(finding)
    where = f"{style.path(place.file)}:{place.line}: " if place else ""
    severity = "waived" if finding.waived else finding.severity
    text = wording.in_full(finding, style.path(finding.at.file))
    return _text(f"{where}{severity} {finding.code}: {text}")


def _case(product: ProductResult, outcome: str, style: Style) -> str:
    path = style.path(product.path)
    folder, name = posixpath.split(path)
    opening = (
        f'<testcase classname="{_text(folder or ".")}" name="{_text(name)}" file="{_text(path)}"'
    )
    if not product.findings:
        return opening + "/>\n"
    lines = "\n".join(_line(finding, style) for finding in product.findings)
    if not outcome:
        return f"{opening}><system-out>{lines}</system-out></testcase>\n"
    worst = max(product.findings, key=lambda each: (not each.waived, each.severity.rank))
    about = f'message="{_text(worst.message)}" type="{_text(worst.code)}"'
    return f"{opening}><{outcome} {about}>{lines}</{outcome}></testcase>\n"
