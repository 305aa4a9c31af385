"""Turn the engine's results into NASA validate's: its keys, its sections, what it skips."""

from __future__ import annotations

import os
from collections.abc import Iterator

from pdscheck import storage
from pdscheck.compat import keys
from pdscheck.compat.options import LEVELS, Request
from pdscheck.compat.results import Message, Result
from pdscheck.engine.reading import read
from pdscheck.engine.results import ProductResult, Report
from pdscheck.model import Array, Finding
from pdscheck.rules.registry import covers

INTEGRITY = ("member", "reference", "inventory.no_version", "inventory.prefix", "inventory.records")
"""The rules that belong to pds4.bundle and pds4.collection alone."""
ON_DATA_FILES = ("file.missing", "file.size", "file.checksum", "file.name_case", "object.extent")
"""The rules that -D leaves out, although they open no file."""

_ON_CELLS = ("field", "table")
_LABEL_HEAD_BYTES = 2**16


class Translator:
    def __init__(self, request: Request, report: Report) -> None:
        self.request = request
        self.report = report

    def product_results(self) -> Iterator[Result]:
        for product in self.report.products:
            if superseded := _superseded(product):
                yield self._result(product, list(self._messages(superseded, product)), True)
            elif self._is_no_label(product):
                yield self._not_a_label(product.path)
            else:
                messages = self._messages_of(product, of_integrity=False)
                if messages or not product.is_delivery:
                    yield self._result(product, messages, self.request.skip_products)
        yield from map(self._not_a_label, self.report.foreign)

    def integrity_results(self) -> Iterator[Result]:
        for product in self.report.products:
            if not (_superseded(product) or self._is_no_label(product)):
                messages = self._messages_of(product, of_integrity=True)
                if messages or not product.is_delivery:
                    yield self._result(product, messages, False)

    def _result(self, product: ProductResult, messages: list[Message], skipped: bool) -> Result:
        lidvid = product.identifier and "::".join(
            filter(None, (product.identifier, product.version))
        )
        return Result(
            product.path, shown(messages, self.request), lidvid, skipped, not product.is_delivery
        )

    def _messages_of(self, product: ProductResult, of_integrity: bool) -> list[Message]:
        findings = [
            finding
            for finding in product.findings
            if covers(INTEGRITY, finding.code) == of_integrity and self._applies(finding, product)
        ]
        # What is found in a table whose definition is wrong mostly follows from that.
        misdefined = {
            finding.at.object
            for finding in findings
            for key in keys.keys_for(finding, product.standard, self.request)
            if key.severity == "ERROR"
            and (key.name == keys.TABLE_DEFINITION or finding.code == "layout.on_delimiter")
        }
        return [
            message
            for finding in findings
            if not (finding.at.object in misdefined and covers(_ON_CELLS, finding.code))
            for message in self._messages(finding, product)
        ]

    def _applies(self, finding: Finding, product: ProductResult) -> bool:
        request = self.request
        if not (request.skip_content or request.skip_products) or not product.kind:
            return True
        # Membership cannot be told without the inventory, so its absence is never let pass.
        needs_inventory = request.checks_membership and product.kind == "Product_Collection"
        if needs_inventory and finding.code == "file.missing":
            return True
        return not covers(ON_DATA_FILES, finding.code)

    def _messages(self, finding: Finding, product: ProductResult) -> Iterator[Message]:
        at = finding.at
        in_data = at.file != product.path and not product.is_delivery and at.line is None
        if in_data:
            whole = "array" if finding.code.startswith("array") else "table"
            position = {whole: at.object, "record": at.record, "field": at.field}
        else:
            position = {"line": at.line, "column": at.column, "record": at.record}
        text = finding.message
        if at.line and at.file != product.path:
            text = f"{os.path.basename(at.file)}: {text}"
        if finding.count > 1:
            text += f" ({finding.count:,} in all)"
        named = keys.keys_for(finding, product.standard, self.request)
        if finding.code == "file.missing" and _held_an_array(finding, product):
            named.append(keys.UNREAD_ARRAY)
        for key in named:
            yield Message(
                key.severity,
                key.name,
                f"{text} [{finding.code}]",
                tuple((name, value) for name, value in position.items() if value is not None),
                at.file if in_data else "",
            )

    def _is_no_label(self, product: ProductResult) -> bool:
        """Whether it was met in a folder, cannot be parsed, and shows no sign of being a label."""
        if product.kind or not any(each.code.startswith("xml.") for each in product.findings):
            return False
        if product.path in map(os.path.abspath, self.request.targets):
            return False
        try:
            head = storage.read_head(product.path, _LABEL_HEAD_BYTES).replace(b"\0", b"")
        except OSError:
            return False
        return b"pds.nasa.gov/pds4" not in head and b"Product_" not in head

    def _not_a_label(self, path: str) -> Result:
        name = os.path.basename(path)
        if self.request.extension == "lblx":
            message = Message("ERROR", "error.label.not_understandable", f"{name} is no PDS4 label")
        else:
            text = f"{name} is no PDS4 label; it is skipped, since it may be data"
            message = Message("WARNING", "warning.label.not_understandable", text)
        return Result(path, shown([message], self.request), skipped=True)


def shown(messages: list[Message], request: Request) -> list[Message]:
    return [each for each in messages if each.severity in LEVELS[request.verbose :]]


def _held_an_array(missing: Finding, product: ProductResult) -> bool:
    if product.standard != "pds4" or not product.kind or missing.variant != "data":
        return False
    files = read(product.path, "none").files
    lost = (each for file in files if file.at.line == missing.at.line for each in file.objects)
    return any(isinstance(each, Array) for each in lost)


def _superseded(product: ProductResult) -> Finding | None:
    return next((each for each in product.findings if each.code == "member.superseded"), None)
