"""Check one product. This is a pure function of its files, which any executor can run."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from pdscheck import profiles, storage
from pdscheck.data.digest import HEAD_START_FROM_BYTES, HeadStart
from pdscheck.data.subscribers import DigestSubscriber, Subscriber
from pdscheck.engine import detect, reading, review
from pdscheck.engine.discovery import Job
from pdscheck.engine.faults import finding_for, raised
from pdscheck.engine.outcome import Outcome
from pdscheck.engine.plan import Plan, plan_for
from pdscheck.engine.settings import Settings
from pdscheck.model import (
    DataObject,
    Finding,
    Label,
    LimitExceeded,
    Location,
    Product,
    Role,
    Severity,
    Standard,
    Status,
)
from pdscheck.rules import Check, Context, Scope
from pdscheck.rules.shared.input import FILE_UNREADABLE, NO_LABEL

if TYPE_CHECKING:
    from pdscheck.profiles import Profile


def check_product(settings: Settings, job: Job) -> Outcome:
    name = os.path.basename(job.path)
    try:
        label = reading.parse(job.path, job.standard) if job.standard else _no_label(job.path)
        if job.scope is not Scope.LABEL and any(f.code == "label.foreign" for f in label.findings):
            return Outcome(foreign=True)
        if label.usable:
            profile = profiles.select(settings.profile, label)
        else:
            profile = profiles.select_by_name(settings.profile, job.path)
        product = reading.build(label, job.root, profile, settings.options.previous)
        if profile and job.standard is None and settings.options.content:
            product = profile.bare_frames(label) or product
        checking = _Checking(settings, job, product, profile)
        outcome = checking.run()
        checking.context.release()
        return outcome
    except Exception as error:
        is_too_large = isinstance(error, LimitExceeded) and job.standard is Standard.PDS4
        if is_too_large and job.scope is not Scope.LABEL and detect.is_other_xml(job.path):
            return Outcome(foreign=True)
        if storage.probe(job.path).problem is storage.Problem.ABSENT:
            message = f"{name} is a link to a file that does not exist"
            return _stopped(
                job, Finding(message, Location(job.path), "file.missing", Severity.ERROR)
            )
        return _stopped(job, finding_for(error, "reading the label", job.path))


def _no_label(path: str) -> Label:
    finding = raised(NO_LABEL, f"{os.path.basename(path)} has no label", path)
    return Label(path, Standard.PDS3, findings=(finding,), usable=False)


def _stopped(job: Job, finding: Finding) -> Outcome:
    return Outcome(
        (finding,), claims=((job.path, "label", storage.probe(job.path).size, "", None),)
    )


class _Checking:
    def __init__(
        self, settings: Settings, job: Job, product: Product, profile: Profile | None
    ) -> None:
        self.settings = settings
        self.job = job
        self.product = product
        self.profile = profile
        self.plan: Plan = plan_for(settings.options, (product.standard,), profile)
        self.context = Context(
            product,
            settings.options,
            job.scope,
            job.root,
            self.plan.active,
            profile.declared_namespaces if profile else frozenset(),
        )
        self.findings: list[Finding] = []
        self.subscriptions: dict[str, list[tuple[Subscriber, Check | None]]] = {}
        self.digests: dict[str, DigestSubscriber] = {}

    def run(self) -> Outcome:
        product, context = self.product, self.context
        for finding in (*product.label.findings, *product.findings):
            if stamped := self.plan.stamp(finding):
                self.findings.append(stamped)
        context.ran |= self.plan.read_codes
        if product.label.usable:
            self._start_hashing()
            self._apply(product, "")
            for file in product.files:
                self._apply(file, file.path)
                for data_object in file.objects:
                    self._apply(data_object, file.path)
            self._scan()
        elif self.profile and product.files:
            self._apply(product.files[0], self.job.path, among=self.profile.rules.checks)
            self._scan()
        return Outcome(
            tuple(self._reviewed()),
            self.profile.name if self.profile else "",
            self.profile.source if self.profile else "",
            product.kind,
            product.identifier,
            product.version,
            tuple(map(tuple, context.facts)),
            tuple(self._claims()),
            tuple(context.notes),
            tuple(context.exercised),
        )

    def _start_hashing(self) -> None:
        """A large file's MD5 takes longer than all else, so it starts before the label's checks."""
        wanted = self.settings.options.content and "file.checksum" in self.plan.active
        for file in self.product.files if wanted and self.settings.threads > 1 else ():
            if file.md5 and (file.size or 0) >= HEAD_START_FROM_BYTES:
                self.subscriptions.setdefault(file.path, []).append((HeadStart(file.path), None))
                return

    def _apply(self, subject: object, path: str, among: tuple[Check, ...] = ()) -> None:
        """With `among`, only those of them that read data."""
        checks, codes = self.plan.checks_on(type(subject))
        if among:
            checks = tuple(each for each in checks if each.content and each in among)
        context = self.context
        context.ran |= codes
        name = subject.name if isinstance(subject, DataObject) else None
        for check in checks:
            items: list[Any] = []
            try:
                items.extend(check.function(subject, context) or ())
            except Exception as error:
                doing = f"the rule {check.rules[0].code}"
                items.append(finding_for(error, doing, self.job.path))
            for item in items:
                if isinstance(item, Finding):
                    self._keep(self.plan.stamp(item, check), path, name)
                elif self.settings.options.content:
                    self.subscriptions.setdefault(item.path, []).append((item, check))

    def _keep(self, finding: Finding | None, path: str, name: str | None) -> None:
        if finding is None:
            return
        at = finding.at._replace(
            file=finding.at.file or self.job.path, object=finding.at.object or name
        )
        if not path and at.file != self.job.path:
            path = next((f.path for f in self.product.files if f.path == at.file and f.objects), "")
        self.findings.append(replace(finding, at=at, subject=finding.subject or path))

    def _scan(self) -> None:
        if self.job.hashed:
            for file in self.product.files:
                if file.size is not None and file.role in (Role.DATA, Role.DOCUMENT):
                    digest = self.digests[file.path] = DigestSubscriber(file.path)
                    self.subscriptions.setdefault(file.path, []).append((digest, None))
        if not self.subscriptions:
            return
        from pdscheck.data.scanner import scan

        absent = {file.path for file in self.product.files if file.size is None}
        for path, subscriptions in self.subscriptions.items():
            if path in absent:
                continue
            try:
                scan(path, [each for each, _ in subscriptions], threads=self.settings.threads)
            except Exception as error:
                self._keep(finding_for(error, "reading the data", path), path, None)
                continue
            for subscriber, check in subscriptions:
                if check:
                    self._finish(subscriber, check)

    def _finish(self, subscriber: Subscriber, check: Check) -> None:
        for finding in self.plan.findings_of(check, _verdicts(subscriber), self.job.path):
            self._keep(finding, subscriber.path, None)

    def _reviewed(self) -> list[Finding]:
        findings = self.findings
        if self.profile:
            findings = self.profile.review(findings, self.context)
        if findings:
            findings = review.as_user_ranks(findings, self.settings)
            findings = review.one_for_each_cause(findings, self.plan.rules)
        if (
            not (self.product.label.usable or self.product.files)
            and Status.of(findings) is Status.PASS
        ):
            message = "nothing could be made of this label, so its product was not checked"
            findings.append(raised(FILE_UNREADABLE, message, self.job.path))
        return review.with_excerpts(findings, self.product.label)

    def _claims(self) -> Iterator[tuple[Any, ...]]:
        label = self.product.label
        size = storage.probe(label.path).size
        md5 = self._md5(label.path)
        if self.job.hashed and size == len(label.raw):
            md5 = hashlib.md5(label.raw, usedforsecurity=False).hexdigest()
        yield label.path, "label", size, md5, None
        for file in self.product.files:
            yield file.path, file.role.value, file.size, self._md5(file.path), file.at.line
        for path in self.context.claims:
            yield path, Role.DATA.value, storage.probe(path).size, "", None

    def _md5(self, path: str) -> str:
        return self.digests[path].md5 if path in self.digests else ""


def _verdicts(subscriber: Subscriber) -> Iterator[Finding]:
    if subscriber.failure:
        raise subscriber.failure
    yield from subscriber.finish()
