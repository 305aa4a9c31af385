"""Reduce a product's findings to one for each cause, ranked as the user asks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from pdscheck import storage
from pdscheck.engine.settings import Settings
from pdscheck.model import Finding, Label, LimitExceeded, Severity
from pdscheck.rules import Rule
from pdscheck.rules.registry import covers

# Without a bound, a label with many faults would take time in the square of their number.
_MOST_CAUSES = 500
# What explains wrong cells explains them too when it is a profile that finds them.
_ON_CELLS = ("icd.field_value", "icd.row_order")
_EXCERPT_CHARACTERS = 400
_EXCERPT_SOURCE_BYTES = 4 * 2**20


def names(patterns: tuple[str, ...], finding: Finding) -> bool:
    """Whether the patterns name its code, or every requirement that it breaks."""
    if covers(patterns, finding.code):
        return True
    return bool(finding.requirements) and all(each in patterns for each in finding.requirements)


def as_user_ranks(findings: Iterable[Finding], settings: Settings) -> list[Finding]:
    ranked = []
    for finding in findings:
        if names(settings.options.ignore, finding):
            continue
        for pattern, severity in settings.severities:
            if finding.severity is not Severity.INCOMPLETE and names((pattern,), finding):
                finding = replace(finding, severity=severity)
        ranked.append(finding)
    return ranked


def one_for_each_cause(findings: list[Finding], rules: Mapping[str, Rule]) -> list[Finding]:
    findings = list(dict.fromkeys(findings))
    silencers: dict[tuple[str, ...], list[int]] = {}
    on_line: dict[tuple[str, int | None], list[int]] = {}
    for index, finding in enumerate(findings):
        rule = rules.get(finding.code)
        if rule and rule.silences:
            silencers.setdefault(rule.silenced_by(finding.variant), []).append(index)
        if rule and rule.restates and finding.at.line:
            on_line.setdefault(finding.at[:2], []).append(index)
    cause_of: dict[int, int] = {}

    def first_cause(index: int) -> int:
        while index in cause_of:
            index = cause_of[index]
        return index

    def causes(effect: Finding) -> Iterator[int]:
        for silences, indexes in silencers.items():
            judged_as = "field" if effect.code in _ON_CELLS else effect.code
            if covers(silences, judged_as) or f"{effect.code}:{effect.variant}" in silences:
                yield from (i for i in indexes[:_MOST_CAUSES] if _reaches(findings[i], effect))
        for index in on_line.get(effect.at[:2], ())[:_MOST_CAUSES]:
            if covers(rules[findings[index].code].restates, effect.code):
                yield index

    for index, finding in enumerate(findings):
        cause = next((each for each in causes(finding) if first_cause(each) != index), None)
        if cause is not None:
            cause_of[index] = cause
    for index in cause_of:
        cause = first_cause(index)
        findings[cause] = _absorb(findings[cause], findings[index])
    return [finding for index, finding in enumerate(findings) if index not in cause_of]


def _reaches(cause: Finding, effect: Finding) -> bool:
    return (
        cause.code != effect.code
        and cause.subject in ("", effect.subject)
        and cause.at.object in (None, effect.at.object)
        and cause.at.field in (None, effect.at.field)
    )


def _absorb(cause: Finding, effect: Finding) -> Finding:
    return replace(
        cause,
        severity=max(cause.severity, effect.severity, key=lambda severity: severity.rank),
        requirements=tuple(sorted({*cause.requirements, *effect.requirements})),
        silenced=tuple(sorted({*cause.silenced, effect.code})),
    )


def with_excerpts(findings: list[Finding], label: Label | None = None) -> list[Finding]:
    own_lines = _lines(label.unpacked or label.raw) if label and findings else []
    excerpted = []
    for finding in findings:
        place = finding.at if finding.at.line else finding.declared_at
        if place and place.line and not finding.excerpt:
            lines = own_lines if label and place.file == label.path else _lines_of(place.file)
            if 0 < place.line <= len(lines):
                text = lines[place.line - 1][:_EXCERPT_CHARACTERS].decode(errors="replace")
                finding = replace(finding, excerpt=text.rstrip())
        excerpted.append(finding)
    return excerpted


def _lines(text: bytes) -> list[bytes]:
    return text[:_EXCERPT_SOURCE_BYTES].split(b"\n" if b"\n" in text else b"\r")


@storage.remembered(4)
def _lines_of(path: str) -> list[bytes]:
    try:
        return _lines(storage.read_head(path, _EXCERPT_SOURCE_BYTES))
    except (OSError, LimitExceeded):
        return []
