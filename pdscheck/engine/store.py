"""Keep a run's outcomes in its database, and read them back as results."""

from __future__ import annotations

import itertools
import os
import pickle
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from pdscheck.engine.discovery import Job
from pdscheck.engine.outcome import Outcome
from pdscheck.engine.results import Missing, ProductResult, RuleCount
from pdscheck.model import Finding, Severity
from pdscheck.rules import Delivery, Scope
from pdscheck.rules.delivery import INDEXES, SCHEMA
from pdscheck.storage.database import Database

_RESULTS = """
CREATE TABLE findings (owner INTEGER, code TEXT, severity TEXT, waived TEXT, resource TEXT,
                       finding BLOB);
CREATE INDEX findings_by_owner ON findings (owner);
CREATE TABLE broken (requirement TEXT, owner INTEGER);
CREATE TABLE unsettled (requirement TEXT);
CREATE TABLE foreign_xml (path TEXT);
"""
_BY_DELIVERY = """
CREATE INDEX products_by_delivery ON products (delivery);
CREATE INDEX entries_by_delivery ON entries (delivery);
-- Not the other tables, or a join with one would first go through it to build a Bloom filter.
ANALYZE products;
ANALYZE entries;
"""
_FEW_DELIVERIES = 8
"""Each may go through all the run's rows. Of more, each must find its own by an index."""
_ROWS_PER_FLUSH = 2000

Excuse = Callable[[str, Finding], Finding]
"""Given the owner's path, marks a finding that a waiver or the baseline sets aside."""


class Store:
    """Products are numbered from 0 as they come; entries for deliveries follow them."""

    def __init__(self, excuse: Excuse) -> None:
        self.database = Database()
        self.database.script(SCHEMA + _RESULTS)
        self.deliveries: list[Delivery] = []
        self.excuse = excuse
        self.products = 0
        self.cached = 0
        self.profiles: Counter[str] = Counter()
        self.profile_sources: dict[int, dict[str, str]] = {}
        self.standards: dict[int, set[str]] = {}
        self.notes: set[str] = set()
        self.exercised: set[str] = set()
        self._rows: dict[str, list[tuple[Any, ...]]] = {}

    def __del__(self) -> None:
        self.database.close()

    def add(self, job: Job, outcome: Outcome) -> None:
        if outcome.foreign:
            self._queue("foreign_xml", [(job.path,)])
            return
        number = self.products
        self.products += 1
        self.cached += outcome.cached
        self.profiles[outcome.profile or "none"] += 1
        standard = job.standard.value if job.standard else ""
        self.standards.setdefault(job.delivery, set()).add(standard)
        if outcome.profile:
            sources = self.profile_sources.setdefault(job.delivery, {})
            sources[outcome.profile] = outcome.profile_source
        self.notes.update(outcome.notes)
        self.exercised.update(outcome.exercised)
        described = (outcome.profile, outcome.kind, outcome.identifier, outcome.version)
        self._queue("products", [(number, job.delivery, job.path, standard, *described)])
        self._queue("facts", [(number, *fact) for fact in outcome.facts])
        self._queue("claims", [(number, *claim) for claim in outcome.claims])
        self._add_findings(number, job.path, outcome.findings)

    def seal(self) -> None:
        """End the first phase: from here on, the tables can be queried."""
        self.flush()
        self.database.script(INDEXES)
        if len(self.standards) > _FEW_DELIVERIES:
            self.database.script(_BY_DELIVERY)
        self.database.script(
            "UPDATE entries SET type = 'foreign xml' WHERE path IN (SELECT path FROM foreign_xml)"
        )

    def add_across(self, delivery: Delivery, findings: Iterable[Finding]) -> None:
        for finding in findings:
            row = next(self.database.query(_OWNER, finding.at.file), None)
            owner, path = row or (self.products + delivery.id, delivery.root)
            self._add_findings(owner, path, (finding,))

    def _add_findings(self, owner: int, path: str, findings: Iterable[Finding]) -> None:
        for finding in findings:
            finding = self.excuse(path, finding)
            keys = (finding.code, finding.severity.value, finding.waived, finding.resource)
            self._queue("findings", [(owner, *keys, pickle.dumps(finding))])
            if finding.severity is Severity.INCOMPLETE:
                self._queue("unsettled", [(each,) for each in finding.requirements])
            elif finding.severity is not Severity.INFO:
                self._queue("broken", [(each, owner) for each in finding.requirements])

    def _queue(self, table: str, rows: list[tuple[Any, ...]]) -> None:
        queued = self._rows.setdefault(table, [])
        queued += rows
        if len(queued) >= _ROWS_PER_FLUSH:
            self.flush()

    def flush(self) -> None:
        for table, rows in self._rows.items():
            if rows:
                self.database.insert(table, len(rows[0]), rows)
                rows.clear()

    def deliveries_with_findings(self) -> list[int]:
        query = "SELECT DISTINCT owner FROM findings WHERE owner >= ? ORDER BY owner"
        return [owner for (owner,) in self.database.query(query, self.products)]

    def results(self, only_with_findings: bool = False) -> Iterator[ProductResult]:
        join = "JOIN" if only_with_findings else "LEFT JOIN"
        rows = self.database.query(
            f"SELECT products.*, finding FROM products {join} findings ON owner = id"
            " ORDER BY id, findings.rowid"
        )
        for _, group in itertools.groupby(rows, key=lambda row: row[0]):
            joined = list(group)
            findings = tuple(pickle.loads(row[-1]) for row in joined if row[-1])
            yield self._product(joined[0], findings)
        yield from map(self._delivery, self.deliveries_with_findings())

    def result(self, index: int) -> ProductResult:
        if index >= self.products:
            return self._delivery(self.deliveries_with_findings()[index - self.products])
        row = next(self.database.query("SELECT * FROM products WHERE id = ?", index))
        return self._product(row, self._findings_of(index))

    def _findings_of(self, owner: int) -> tuple[Finding, ...]:
        query = "SELECT finding FROM findings WHERE owner = ? ORDER BY rowid"
        return tuple(pickle.loads(blob) for (blob,) in self.database.query(query, owner))

    def _product(self, row: Any, findings: tuple[Finding, ...]) -> ProductResult:
        _, delivery, path, standard, profile, kind, identifier, version = row[:8]
        relative = (
            path.removeprefix(self.deliveries[delivery].root).lstrip(os.sep).replace(os.sep, "/")
        )
        source = self.profile_sources[delivery][profile] if profile else ""
        return ProductResult(
            path,
            standard,
            profile,
            kind,
            identifier,
            version,
            relative,
            findings,
            profile_source=source,
        )

    def _delivery(self, owner: int) -> ProductResult:
        delivery = self.deliveries[owner - self.products]
        standard = max(self.standards.get(delivery.id, ()), default="")
        kind = Scope.FOLDER if delivery.scope is Scope.LABEL else delivery.scope
        findings = self._findings_of(owner)
        return ProductResult(delivery.root, standard, "", kind.value, "", "", ".", findings, True)

    def rule_counts(self) -> tuple[RuleCount, ...]:
        rows = self.database.query(
            "SELECT code, severity, count(*), count(DISTINCT owner), waived FROM findings"
            " GROUP BY code, severity, waived"
        )
        counts = [RuleCount(code, Severity(severity), *rest) for code, severity, *rest in rows]
        return tuple(sorted(counts, key=lambda each: (bool(each.waived), -each.severity.rank)))

    def failed_and_incomplete(self) -> tuple[int, int]:
        failed, either = next(
            self.database.query(
                "SELECT count(DISTINCT CASE severity WHEN 'error' THEN owner END),"
                " count(DISTINCT owner) FROM findings"
                " WHERE waived = '' AND severity IN ('error', 'incomplete')"
            )
        )
        return failed, either - failed

    def missing(self) -> tuple[Missing, ...]:
        rows = self.database.query(
            "SELECT resource, finding, count(DISTINCT owner), min(rowid) FROM findings"
            " WHERE resource != '' GROUP BY resource"
        )
        return tuple(
            Missing(resource, pickle.loads(blob).message, products)
            for resource, blob, products, _ in rows
        )

    def broken(self) -> dict[str, int]:
        query = "SELECT requirement, count(DISTINCT owner) FROM broken GROUP BY requirement"
        return dict(self.database.query(query))

    def unsettled(self) -> set[str]:
        """The requirements that could not be checked on some product."""
        return {each for (each,) in self.database.query("SELECT DISTINCT * FROM unsettled")}


# A format or catalog file is claimed by many products and is the fault of none of them.
_OWNER = """
SELECT id, products.path FROM claims JOIN products ON id = product
WHERE claims.path = ? AND role IN ('label', 'data', 'document')
ORDER BY role != 'label', id LIMIT 1
"""
