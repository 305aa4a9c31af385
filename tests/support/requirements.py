"""Show that each requirement of a profile has a case that breaks it and one that holds.

    suite = Suite("tes")
    suite.add("TES-31", write_table, detector=7)   # write_table(folder) must be sound

    @suite.case("TES-14", also=["TES-15"])
    def cut_short(folder, broken): ...

    test_holds, test_breaks, test_complete = suite.tests(expected=50)

A builder writes into the folder, and returns the target to check, or None for the folder.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

import pytest

import pdscheck
from pdscheck import profiles
from tests.support.shared import SHARED


class Case(NamedTuple):
    requirement: str
    name: str
    build: Callable
    also: tuple[str, ...]
    severity: str | None
    sound_key: object


def check(target, **settings):
    return pdscheck.check([target], jobs=1, **settings)


def broken_ids(target, **settings):
    """Each broken requirement with the highest severity of its findings."""
    findings = sorted(check(target, **settings).findings, key=lambda each: each.severity.rank)
    return {name: each.severity.value for each in findings for name in each.requirements}


def described(findings):
    return "\n".join(f"{f.severity} {f.code} {f.requirements}: {f.message}" for f in findings)


class Suite:
    def __init__(self, profile, **settings):
        """The settings go to `pdscheck.check`. The profile must be chosen unasked."""
        self.profile = profile
        self.settings = settings
        self.cases = []
        self._sound_reports = {}

    def case(self, requirement, *, also=(), severity=None):
        """Register `build(folder, broken)`.

        `also` lists the other requirements that the defect breaks, and `severity` is the one
        expected where a ruling changes the requirement's own.
        """

        def register(build):
            self.cases.append(Case(requirement, build.__name__, build, tuple(also), severity, None))
            return build

        return register

    def add(self, requirement, write, /, *, also=(), severity=None, **defect):
        """`write(folder)` is sound, and `write(folder, **defect)` breaks the requirement."""

        def build(folder, broken):
            return write(folder, **defect) if broken else write(folder)

        self.cases.append(Case(requirement, "-".join(defect), build, tuple(also), severity, write))

    def _report(self, case, folder, broken):
        report = check(case.build(folder, broken) or folder, **self.settings)
        assert self.profile in report.summary.profiles
        return report.findings, {each.id: each.state for each in report.coverage}

    def holds(self, case, folder):
        key = case.sound_key or case
        if key not in self._sound_reports:
            self._sound_reports[key] = self._report(case, folder, broken=False)
        findings, states = self._sound_reports[key]
        faults = [f for f in findings if f.requirements or f.severity in ("error", "incomplete")]
        assert not faults, described(faults)
        assert states[case.requirement] == "held"

    def breaks(self, case, folder):
        findings, states = self._report(case, folder, broken=True)
        broken = {name for each in findings for name in each.requirements}
        assert broken == {case.requirement, *case.also}, described(findings)
        assert states[case.requirement] == "broken"
        own = [each.severity for each in findings if case.requirement in each.requirements]
        declared = {each.id: each.severity for each in profiles.load(self.profile).requirements}
        highest = max(own, key=lambda each: each.rank)
        assert highest == (case.severity or declared[case.requirement]), described(findings)

    def is_complete(self, expected):
        requirements = profiles.load(self.profile).requirements
        ids = [each.id for each in requirements]
        assert len(ids) == expected
        assert [each.id for each in requirements if not each.checks] == []
        assert sorted(set(ids) - {case.requirement for case in self.cases}) == []
        checklist = SHARED / "icd" / f"{self.profile}-requirements.md"
        if checklist.is_file():
            listed = re.findall(r"^\| (\w+-\d+) \|.*\| (\w+) \|$", checklist.read_text(), re.M)
            assert {each.id: each.severity.value for each in requirements} == dict(listed)

    def tests(self, expected=None):
        """The test functions, to be named at the end of the module.

        With no `expected` count, for one of several modules, there is no test of completeness.
        """
        every_case = pytest.mark.parametrize(
            "case", self.cases, ids=[f"{case.requirement}-{case.name}" for case in self.cases]
        )

        @every_case
        def test_holds(case, tmp_path):
            self.holds(case, tmp_path)

        @every_case
        def test_breaks(case, tmp_path):
            self.breaks(case, tmp_path)

        def test_complete():
            self.is_complete(expected)

        return (test_holds, test_breaks, test_complete) if expected else (test_holds, test_breaks)
