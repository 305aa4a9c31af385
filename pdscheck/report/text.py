"""The report for a terminal or a log: findings by product, then a summary by rule."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import TextIO

from pdscheck.engine.results import ProductResult, Report
from pdscheck.model import Finding, Location, Severity
from pdscheck.report import wording
from pdscheck.report.style import Style
from pdscheck.report.wording import counted, for_log

_COLOURS = {
    **dict.fromkeys(("error", "fail", "broken"), "1;31"),
    **dict.fromkeys(("pass", "held"), "1;32"),
    "warning": "1;33",
    "incomplete": "1;35",
    "info": "36",
}
_EXCERPT_WIDTH = 120
_SHOWN_IN_FULL = 3
_MOST_REMEMBERED = 10_000


def write(report: Report, stream: TextIO, style: Style) -> None:
    for line in Text(style).lines(report):
        stream.write(line + "\n")


class _Repeats:
    """Counts the products that have each warning, by its code and message."""

    def __init__(self) -> None:
        self.products: Counter[tuple[str, str]] = Counter()

    def still_shown(self, findings: list[Finding]) -> list[Finding]:
        """Of one product's findings, all but the warnings that enough others have shown."""
        if len(self.products) >= _MOST_REMEMBERED:
            kept = dict(self.products.most_common(_MOST_REMEMBERED // 2))
            self.products = Counter(kept)
        warnings = [each for each in findings if each.severity is Severity.WARNING]
        self.products.update(list(dict.fromkeys((each.code, each.message) for each in warnings)))
        return [
            each
            for each in findings
            if each.severity is not Severity.WARNING
            or self.products[each.code, each.message] <= _SHOWN_IN_FULL
        ]

    def remarks(self) -> Iterator[str]:
        for (code, message), products in self.products.items():
            if products > _SHOWN_IN_FULL:
                more = counted(products - _SHOWN_IN_FULL, "more product")
                yield f"Also in {more}, which -v lists: {code}: {message}"


class Text:
    def __init__(self, style: Style) -> None:
        self.style = style
        self.repeats = _Repeats()

    def paint(self, word: str, width: int = 0) -> str:
        colour = _COLOURS.get(word.lower()) if self.style.colour else None
        padding = " " * (width - len(word))
        return f"\x1b[{colour}m{word}\x1b[0m{padding}" if colour else word + padding

    def lines(self, report: Report) -> Iterator[str]:
        products = report.products if self.style.verbose else report.products.with_findings()
        for product in products:
            yield from self.product(product)
        if self.style.coverage:
            yield from self.coverage(report)
        yield from self.summary(report)

    def product(self, product: ProductResult) -> Iterator[str]:
        """A missing resource is told once, in the summary."""
        shown = [
            each
            for each in product.findings
            if self.style.verbose or not (each.waived or each.resource)
        ]
        if not self.style.verbose and not (shown := self.repeats.still_shown(shown)):
            return
        about = product.kind if product.is_delivery else product.profile
        heading = for_log(self.style.path(product.path) + (f" ({about})" if about else ""))
        yield f"{self.paint(product.status.upper())} {heading}"
        for finding in sorted(shown, key=lambda each: -each.severity.rank):
            yield from self.finding(finding)
        if shown:
            yield ""

    def finding(self, finding: Finding) -> Iterator[str]:
        ids = f" [{', '.join(finding.requirements)}]" if finding.requirements else ""
        yield f"  {self.paint(finding.severity)} " + for_log(
            f"{finding.code}{ids}: {finding.message}"
        )
        line = wording.label_place(finding)
        if line != finding.at and finding.at.file:
            place = (self.style.path(finding.at.file), wording.data_place(finding.at))
            yield "    --> " + for_log(", ".join(part for part in place if part))
        if line:
            yield from self.excerpt(line, finding.excerpt)
        if compared := wording.comparison(finding):
            yield "    = " + for_log(compared)
        if finding.count > 1 and finding.examples:
            yield f"    = {finding.count:,} in all, such as:"
            yield from ("      - " + for_log(example) for example in finding.examples)
        elif finding.count > 1:
            yield f"    = {finding.count:,} in all"
        if finding.waived:
            yield "    = waived: " + for_log(finding.waived)

    def excerpt(self, at: Location, text: str) -> Iterator[str]:
        place = f"{self.style.path(at.file)}:{at.line}" + (f":{at.column}" if at.column else "")
        yield "    --> " + for_log(place)
        if not text.strip():
            return
        text = text.replace("\t", " ")
        indent = len(text) - len(text.lstrip())
        shown = for_log(text[indent : indent + _EXCERPT_WIDTH])
        yield f"{at.line:>7} | {shown}{'...' if len(text) > indent + _EXCERPT_WIDTH else ''}"
        if at.column and indent + 1 < at.column <= min(len(text), indent + _EXCERPT_WIDTH):
            yield f"{'':7} | {' ' * len(for_log(text[indent : at.column - 1]))}^"

    def coverage(self, report: Report) -> Iterator[str]:
        if not report.coverage:
            yield "No profile applied, so there is no ICD coverage to list."
        width = max((len(row.id) for row in report.coverage), default=0)
        for row in report.coverage:
            where = f" (in {counted(row.products, 'product')})" if row.products else ""
            about = for_log(row.summary + where)
            yield f"{for_log(row.id):{width}}  {self.paint(row.state, 13)}  {about}"
        yield ""

    def summary(self, report: Report) -> Iterator[str]:
        summary = report.summary
        width = max((len(each.code) for each in summary.by_rule), default=0)
        for each in summary.by_rule:
            word = "waived" if each.waived else each.severity.value
            where = f"{each.findings:,} in {counted(each.products, 'product')}"
            reason = f": {each.waived}" if each.waived else ""
            yield f"  {self.paint(word, 10)} " + for_log(f"{each.code:{width}}  {where}{reason}")
        if summary.by_rule:
            yield ""
        yield from map(for_log, self.repeats.remarks())
        yield from map(for_log, wording.remarks(summary))
        yield f"{self.paint(wording.verdict(report))}: {wording.totals(report)}"
