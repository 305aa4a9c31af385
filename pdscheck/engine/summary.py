"""Count what a run found, and decide its exit code."""

from __future__ import annotations

from collections.abc import Iterator

from pdscheck import profiles
from pdscheck.engine.results import Coverage, Products, Report, Summary
from pdscheck.engine.settings import Settings
from pdscheck.engine.store import Store
from pdscheck.model import Severity, Standard
from pdscheck.rules import general_rules

PASSED, ERRORS, COULD_NOT_RUN, INCOMPLETE = range(4)


def summarise(
    targets: tuple[str, ...], settings: Settings, store: Store, unused_waivers: tuple[str, ...]
) -> Report:
    by_rule = store.rule_counts()
    counted = [each for each in by_rule if not each.waived]
    entries = store.products + len(store.deliveries_with_findings())
    failed, incomplete = store.failed_and_incomplete()
    summary = Summary(
        products=entries,
        passed=entries - failed - incomplete,
        failed=failed,
        incomplete=incomplete,
        errors=sum(each.findings for each in counted if each.severity is Severity.ERROR),
        warnings=sum(each.findings for each in counted if each.severity is Severity.WARNING),
        waived=sum(each.findings for each in by_rule if each.waived),
        cached=store.cached,
        by_rule=by_rule,
        profiles=dict(sorted(store.profiles.items())),
        missing=store.missing(),
        notes=tuple(sorted(store.notes)),
        unused_waivers=unused_waivers,
    )
    sources = {source for each in store.profile_sources.values() for source in each.values()}
    used = [profiles.load(source) for source in sorted(sources)]
    names = {name for each in store.standards.values() for name in each}
    rules = dict(general_rules(*(each for each in Standard if each in names)).rules)
    for profile in used:
        rules.update(profile.rules.rules)
    foreign = store.database.query("SELECT path FROM foreign_xml") if settings.standard else ()
    return Report(
        targets=targets,
        products=Products(store, entries),
        summary=summary,
        exit_code=_exit_code(summary, settings),
        strict=settings.strict,
        allow_incomplete=settings.allow_incomplete,
        coverage=tuple(_coverage(used, store, settings)),
        rules={each.code: rules[each.code] for each in by_rule if each.code in rules},
        foreign=tuple(path for (path,) in foreign),
    )


def _exit_code(summary: Summary, settings: Settings) -> int:
    if summary.errors or (settings.strict and summary.warnings):
        return ERRORS
    return INCOMPLETE if summary.incomplete and not settings.allow_incomplete else PASSED


def _coverage(used: list[profiles.Profile], store: Store, settings: Settings) -> Iterator[Coverage]:
    broken = store.broken()
    held = store.exercised - store.unsettled() - set(settings.options.ignore)
    for profile in used:
        for each in profile.requirements:
            state = (
                "broken" if each.id in broken else "held" if each.id in held else "not exercised"
            )
            yield Coverage(
                profile.name, each.id, each.section, each.summary, state, broken.get(each.id, 0)
            )
