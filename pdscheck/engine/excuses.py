"""Set aside the findings that a waiver or the baseline accepts."""

from __future__ import annotations

from dataclasses import replace

from pdscheck.engine import review
from pdscheck.engine.patterns import matches
from pdscheck.engine.settings import Settings, Waiver
from pdscheck.model import Finding, Severity


class Excuses:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.used: set[Waiver] = set()
        self.baseline = None
        if settings.baseline and not settings.write_baseline:
            from pdscheck.engine.baseline import Baseline

            self.baseline = Baseline(settings.baseline)

    def __call__(self, owner: str, finding: Finding) -> Finding:
        """What was not checked can never be accepted."""
        if finding.severity is Severity.INCOMPLETE:
            return finding
        fitting = [each for each in self.settings.waivers if self._fits(each, owner, finding)]
        self.used.update(fitting)
        if fitting:
            return replace(finding, waived=fitting[0].reason)
        if self.settings.write_baseline or (self.baseline and self.baseline.takes(owner, finding)):
            return replace(finding, waived="baseline")
        return finding

    def _fits(self, waiver: Waiver, owner: str, finding: Finding) -> bool:
        paths = {owner, finding.at.file, finding.subject} - {""}
        return review.names(waiver.rules, finding) and (
            not waiver.paths or any(matches(waiver.paths, p, self.settings.base) for p in paths)
        )

    def unused(self) -> tuple[str, ...]:
        return tuple(
            f"{', '.join(waiver.rules)} in {', '.join(waiver.paths) or '**'} ({waiver.reason})"
            for waiver in self.settings.waivers
            if waiver not in self.used
        )
