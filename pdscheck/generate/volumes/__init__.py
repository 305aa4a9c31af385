"""Convert PDS3 volumes to a PDS4 bundle: their labelled products, their other files, the lists."""

from __future__ import annotations

import itertools
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing
from dataclasses import replace
from functools import partial

from pdscheck.engine.executors import open_executor
from pdscheck.generate.indexing.bundle import Bundle
from pdscheck.generate.indexing.sums import damaged_files
from pdscheck.generate.indexing.tree import Tree
from pdscheck.generate.metadata import merged
from pdscheck.generate.request import Outcome, Request, State
from pdscheck.generate.sandbox import expand
from pdscheck.generate.volumes.catalog import Catalog, read_catalog
from pdscheck.generate.volumes.journal import Journal
from pdscheck.generate.volumes.plan import Plan
from pdscheck.generate.volumes.tasks import Errand, convert_or_recall, worker_died
from pdscheck.model import UsageError

Volumes = Mapping[str, Catalog]
"""By their roots."""


def by_bundle(roots: Iterable[str], request: Request) -> Mapping[str, Volumes]:
    """The volumes of each bundle's LID. Raises UsageError."""
    bundles: dict[str, dict[str, Catalog]] = {}
    for root in sorted(roots):
        catalog = read_catalog(root, request.metadata)
        bundles.setdefault(catalog.lid, {})[root] = catalog
    return bundles


def convert_volumes(volumes: Volumes, output: Tree, request: Request) -> Iterator[Outcome]:
    """Raises UsageError if the work cannot start."""
    if os.path.realpath(output.root) in map(os.path.realpath, volumes):
        raise UsageError(f"{output.root} is the volume itself; name another folder for the bundle")
    first = next(iter(volumes.values()))
    plan = Plan(list(volumes), output, first)
    metadata, _ = expand(merged(request.metadata, {"bundle": {"lid": first.lid}}), {})
    here = Tree(output.root, replace(output.settings, scheduler=""))
    bundle = Bundle(here, metadata, first.about, afresh=request.force)
    errands = {
        root: Errand(request, root, catalog, damaged_files(replace(here, root=root)))
        for root, catalog in volumes.items()
    }
    done = itertools.count(1)
    with (
        closing(Journal(output.root, request, volumes)) as journal,
        open_executor(output.settings, plan.total) as executor,
    ):
        # Which files are left over is known only once all labels have been read.
        for tasks, root in itertools.product((plan.labelled, plan.left_over), volumes):
            work = partial(convert_or_recall, errands[root])
            for result in executor.map(work, map(journal.with_memo, tasks(root)), worker_died):
                journal.keep(result)
                plan.claim(result.claims)
                if result.member:
                    bundle.add(result.outcome.label, result.member)
                yield result.outcome
                if output.progress:
                    output.progress(next(done), plan.total)
    for outcome in bundle.write() if bundle.summaries else ():
        is_bundle = os.path.dirname(outcome.label) == output.root and outcome.state is State.WRITTEN
        yield replace(outcome, warnings=outcome.warnings + first.warnings * is_bundle)
