"""One HTML file that works offline.

The verdict and the summary are plain HTML. The products are JSON, from which the script
draws a page at a time, always as text nodes.
"""

from __future__ import annotations

import base64
import hashlib
import os
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any, TextIO

from pdscheck import __version__, storage
from pdscheck.engine import reading
from pdscheck.engine.results import ProductResult, Report
from pdscheck.model import Finding, PdscheckError, Status
from pdscheck.report import wording
from pdscheck.report.bytemap import ByteMap, byte_map
from pdscheck.report.json import dumps
from pdscheck.report.rule_docs import paragraphs
from pdscheck.report.style import Style
from pdscheck.report.wording import printable

_MOST_MAPPED_PRODUCTS = 5000
_MOST_MAPPED_FILES = 10
_MEANINGS = {
    "PASS": "No errors were found.",
    "FAIL": "This delivery has faults that must be mended.",
    "INCOMPLETE": "No errors were found, but not everything could be checked.",
}


def _asset(name: str) -> str:
    return storage.read_text(os.path.join(os.path.dirname(__file__), "assets", name))


def _text(value: object) -> str:
    return escape(wording.for_log(f"{value:,}" if type(value) is int else str(value)))


def _embedded(value: Any) -> str:
    return dumps(value).replace("<", "\\u003c")


def write(report: Report, stream: TextIO, style: Style) -> None:
    import jinja2

    script = _asset("report.js")
    environment = jinja2.Environment(undefined=jinja2.StrictUndefined, finalize=_finalized)
    page = environment.from_string(_asset("report.html"))
    verdict = wording.verdict(report)
    stream.write(
        page.render(
            report=report,
            version=__version__,
            verdict=verdict,
            meaning=_MEANINGS[verdict],
            totals=wording.totals(report),
            targets=", ".join(style.path(os.path.abspath(each)) for each in report.targets[:5])
            + (", ..." if len(report.targets) > 5 else ""),
            remarks=list(wording.remarks(report.summary)),
            css=_Markup(_asset("report.css")),
            script_digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        )
    )
    help_texts = {code: paragraphs(rule) for code, rule in report.rules.items()}
    stream.write(f'\n<script type="application/json" id="help">{_embedded(help_texts)}</script>\n')
    stream.write('<script type="application/json" id="data">[')
    mapped = 0
    for number, product in enumerate(report.products):
        entry = _product(product, style)
        if product.status is Status.FAIL and not product.is_delivery:
            mapped += 1
            entry["maps"] = _maps(product) if mapped <= _MOST_MAPPED_PRODUCTS else None
        stream.write(("," if number else "") + _embedded(entry) + "\n")
    stream.write(f"]</script>\n<script>{script}</script>\n</body>\n</html>\n")


class _Markup(str):
    """Our own style sheet, the one value that goes in unescaped."""

    __slots__ = ()


def _finalized(value: object) -> str:
    return value if isinstance(value, _Markup) else _text(value)


def _product(product: ProductResult, style: Style) -> dict[str, Any]:
    worst_first = sorted(product.findings, key=lambda each: -each.severity.rank)
    entry = {
        "path": printable(style.path(product.path)),
        "status": product.status,
        "about": product.kind if product.is_delivery else product.profile,
        "findings": [_finding(each, style) for each in worst_first],
    }
    return {key: value for key, value in entry.items() if value}


def _finding(finding: Finding, style: Style) -> dict[str, Any]:
    line = wording.label_place(finding)
    place = wording.data_place(finding.at)
    entry = {
        "code": finding.code,
        "severity": "waived" if finding.waived else finding.severity,
        "message": printable(finding.message),
        "requirements": ", ".join(finding.requirements),
        "data": place and printable(f"{os.path.basename(finding.at.file)}, {place}"),
        "line": line and printable(f"{style.path(line.file)}:{line.line}"),
        "excerpt": printable(finding.excerpt.replace("\t", " ").strip()),
        "compared": printable(wording.comparison(finding)),
        "count": finding.count if finding.count > 1 else 0,
        "examples": [printable(each) for each in finding.examples],
        "reason": printable(finding.waived),
    }
    return {key: value for key, value in entry.items() if value}


def _maps(result: ProductResult) -> Sequence[Any]:
    """The label is read again, so that no run carries layouts that only this report wants."""
    root = result.path.removesuffix(result.relative.replace("/", os.sep)).rstrip(os.sep)
    try:
        product = reading.read(result.path, result.profile_source or "none", root)
    except PdscheckError:
        return []
    blamed = {path for each in result.findings for path in (each.subject, each.at.file)}
    files = [file for file in product.files if file.objects and file.path in blamed]
    return list(_printable(byte_map(file, result.findings) for file in files[:_MOST_MAPPED_FILES]))


def _printable(maps: Iterable[ByteMap]) -> Iterable[Any]:
    for name, *tracks in maps:
        spans = [[span._replace(name=printable(span.name)) for span in track] for track in tracks]
        yield [printable(name), *spans]
