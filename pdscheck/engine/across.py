"""The second phase: rules across products, on what the first phase left in the database."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from pdscheck import profiles
from pdscheck.engine import reading, review
from pdscheck.engine.executors import Executor
from pdscheck.engine.faults import finding_for, raised, worker_died
from pdscheck.engine.plan import Plan, call, plan_for
from pdscheck.engine.settings import Settings
from pdscheck.engine.store import Store
from pdscheck.model import Finding, Standard, UsageError
from pdscheck.rules import Delivery, Options, Partners, RuleSet, Run, Scope, general_rules
from pdscheck.rules.shared.input import FILE_UNREADABLE

if TYPE_CHECKING:
    from pdscheck.profiles import Profile

_FINDINGS_PER_BATCH = 1000


class _Task(NamedTuple):
    partners: Partners
    standards: tuple[Standard, ...]
    profile_source: str
    root: str


def _compare(options: Options, task: _Task) -> list[Finding]:
    profile = profiles.load(task.profile_source) if task.profile_source else None
    plan = plan_for(options, task.standards, profile)
    paths = task.partners.paths
    try:
        products = tuple(
            reading.read(path, task.profile_source or "none", task.root) for path in paths
        )
    except UsageError as error:  # A partner has gone, or is no label: the run itself is sound.
        return [raised(FILE_UNREADABLE, str(error), paths[0])]
    except Exception as error:
        return [finding_for(error, "reading the label again", paths[0])]
    partners = task.partners._replace(products=products)
    return [
        finding
        for check in plan.checks_on(Partners)[0]
        if any(rule.code == partners.code for rule in check.rules)
        for finding in plan.findings_of(check, call(check, partners, options), paths[0])
    ]


def _on_death(task: _Task) -> list[Finding]:
    return [worker_died(task.partners.paths[0])]


class Across:
    def __init__(self, settings: Settings, store: Store, executor: Executor) -> None:
        self.settings = settings
        self.store = store
        self.executor = executor

    def run(self) -> None:
        whole = Run(database=self.store.database)
        plan = plan_for(self.settings.options, self._standards(self.store.deliveries), None)
        for finding in self._apply(plan, whole, self.store.deliveries[0].root):
            if isinstance(finding, Finding):
                self._keep(self._delivery_of(finding.at.file), [finding], plan.checks_on(Run)[1])
        for delivery in self.store.deliveries:
            self._check(delivery)
            self.store.notes |= delivery.notes
            self.store.exercised |= delivery.exercised
        self.store.notes |= whole.notes
        self.store.flush()

    def _standards(self, deliveries: Iterable[Delivery]) -> tuple[Standard, ...]:
        names = {name for each in deliveries for name in self.store.standards.get(each.id, ())}
        return tuple(standard for standard in Standard if standard in names)

    def _delivery_of(self, path: str) -> Delivery:
        holders = [each for each in self.store.deliveries if path.startswith(each.root)]
        return max(holders, key=lambda each: len(each.root), default=self.store.deliveries[0])

    def _profiles(self, delivery: Delivery) -> list[Profile]:
        sources = self.store.profile_sources.get(delivery.id, {})
        return [profiles.load(source) for _, source in sorted(sources.items())]

    def _check(self, delivery: Delivery) -> None:
        options = self.settings.options
        standards = self._standards([delivery])
        if delivery.scope is Scope.VOLUME and Standard.PDS3 not in standards:
            standards = (Standard.PDS3, *standards)
        general = plan_for(options, standards, None)
        ran = general.checks_on(Delivery)[1] | general.checks_on(Run)[1]
        self._keep(delivery, self._findings(general, delivery, standards, ""), ran)
        for profile in self._profiles(delivery):
            own = Plan(RuleSet(general_rules(*standards).rules.values()) | profile.rules, options)
            found = self._findings(own, delivery, standards, profile.source)
            self._keep(
                delivery, found, ran | own.checks_on(Delivery)[1] | own.checks_on(Partners)[1]
            )

    def _apply(self, plan: Plan, subject: object, path: str) -> Iterator[Finding | Partners]:
        for check in plan.checks_on(type(subject))[0]:
            yield from plan.findings_of(check, call(check, subject, self.settings.options), path)

    def _findings(
        self, plan: Plan, delivery: Delivery, standards: tuple[Standard, ...], source: str
    ) -> Iterator[Finding]:
        root = "" if delivery.scope in (Scope.LABEL, Scope.FOLDER) else delivery.root
        compare = partial(_compare, self.settings.options)
        items = self._apply(plan, delivery, delivery.root)
        for is_finding, run in itertools.groupby(items, lambda item: isinstance(item, Finding)):
            if is_finding:
                yield from (item for item in run if isinstance(item, Finding))
                continue
            tasks = (
                _Task(item, standards, source, root) for item in run if isinstance(item, Partners)
            )
            for findings in self.executor.map(compare, tasks, _on_death):
                yield from findings

    def _keep(self, delivery: Delivery, findings: Iterable[Finding], ran: Iterable[str]) -> None:
        remaining = iter(findings)
        is_last = False
        while not is_last:
            batch = list(itertools.islice(remaining, _FINDINGS_PER_BATCH))
            is_last = len(batch) < _FINDINGS_PER_BATCH
            for profile in self._profiles(delivery):
                batch = profile.review_across(batch, delivery, set(ran))
            batch = review.with_excerpts(review.as_user_ranks(batch, self.settings))
            self.store.add_across(delivery, batch)
