"""One run, from targets to a report."""

from __future__ import annotations

import itertools
import os
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from pdscheck import profiles, storage
from pdscheck.engine.across import Across
from pdscheck.engine.discovery import Discovery, Job
from pdscheck.engine.excuses import Excuses
from pdscheck.engine.executors import open_executor
from pdscheck.engine.faults import raised, worker_died
from pdscheck.engine.outcome import Outcome
from pdscheck.engine.product import check_product
from pdscheck.engine.results import Report
from pdscheck.engine.settings import Settings
from pdscheck.engine.store import Store
from pdscheck.engine.summary import summarise
from pdscheck.model import UsageError
from pdscheck.rules import Delivery, Scope, general_rules
from pdscheck.rules.shared.input import FILE_UNREADABLE

Progress = Callable[[int, int], None]
"""Is told how many labels are done, and how many there are."""


class NoProducts(UsageError):
    """The targets exist, but hold no label."""


def run(targets: Sequence[str], settings: Settings, progress: Progress | None = None) -> Report:
    storage.forget()
    _check_named_files(settings)
    excuses = Excuses(settings)
    store = Store(excuses)
    discovery = Discovery(settings, store.database)
    discovery.add(targets)
    if settings.options.previous:
        from pdscheck.engine.previous import load_previous

        load_previous(settings, store.database, discovery.deliveries)
    total = discovery.total
    few = total <= 2 * settings.cores
    settings = replace(settings, threads=settings.cores if few else min(2, settings.cores))
    if not few:
        # The second phase needs them here, and the workers then start with them imported.
        general_rules(*discovery.standards)
    with open_executor(settings, total) as executor:
        jobs, sent = itertools.tee(discovery.jobs())
        outcomes = executor.map(_checker(settings), sent, _on_death)
        for done, (job, outcome) in enumerate(zip(jobs, outcomes, strict=True), 1):
            store.add(job, outcome)
            if progress:
                progress(done, total)
        if not (store.products or discovery.unlisted or discovery.left_out_targets):
            raise NoProducts(f"no PDS3 or PDS4 product found in {', '.join(targets)}")
        store.seal()
        store.deliveries = [_with_its_label(each) for each in discovery.deliveries]
        for delivery, folder in discovery.unlisted:
            message = f"the folder {os.path.basename(folder.path)} cannot be read: {folder.error}"
            store.add_across(delivery, [raised(FILE_UNREADABLE, message, folder.path)])
        if store.deliveries:
            Across(settings, store, executor).run()
    store.notes.update(_switched_off(settings, discovery.left_out))
    report = summarise(tuple(targets), settings, store, excuses.unused())
    if settings.write_baseline:
        from pdscheck.engine.baseline import write_baseline

        write_baseline(settings.write_baseline, report.products.with_findings())
    return report


def _check_named_files(settings: Settings) -> None:
    options = settings.options
    if settings.profile not in ("auto", "none"):
        profiles.load(settings.profile)
    for path in (*options.dictionaries, options.manifest, options.previous):
        if path and not os.path.exists(path):
            raise UsageError(f"{path}: no such file or folder")
    named = (options.schemas, options.schematrons, options.catalogs, options.context_lists)
    if any(named):
        from pdscheck.pds4.schema_set import check_named_files

        check_named_files(*named)


def _checker(settings: Settings) -> Callable[[Job], Outcome]:
    if not settings.cache:
        return partial(check_product, settings)
    from pdscheck.engine.cache import check_or_reuse, settings_key

    return partial(check_or_reuse, settings_key(settings), time.time_ns(), settings)


def _on_death(job: Job) -> Outcome:
    return Outcome((worker_died(job.path),), claims=((job.path, "label", 0, "", None),))


def _with_its_label(delivery: Delivery) -> Delivery:
    """Of several bundle or collection labels in the root, the newest version leads."""
    kind = {Scope.BUNDLE: "Product_Bundle", Scope.COLLECTION: "Product_Collection"}
    if delivery.label or delivery.scope not in kind:
        return delivery
    query = "SELECT path, version FROM products WHERE delivery = ? AND kind = ?"
    labels = [
        ([int(part) for part in version.split(".") if part.isdecimal() and len(part) < 20], path)
        for path, version in delivery.database.query(query, delivery.id, kind[delivery.scope])
        if os.path.dirname(path) == delivery.root
    ]
    return replace(delivery, label=max(labels)[1]) if labels else delivery


def _switched_off(settings: Settings, left_out: int) -> Iterator[str]:
    options = settings.options
    if not options.content:
        yield "Data content and checksums were not checked."
    if options.select:
        yield f"Only these rules were selected: {', '.join(options.select)}."
    if options.ignore:
        yield f"These rules were ignored: {', '.join(options.ignore)}."
    if settings.profile == "none":
        yield "No ICD profile was applied."
    if left_out:
        yield f"Files and folders left out by the configuration: {left_out}."
    if settings.every_nth > 1:
        yield f"Only one label in {settings.every_nth} was checked."
