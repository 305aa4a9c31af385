"""Convert a PDS3 volume to a PDS4 bundle: its labelled products, its other files, their lists."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from functools import partial

from pdscheck.engine.executors import open_executor
from pdscheck.generate.indexing.bundle import Bundle
from pdscheck.generate.indexing.tree import Tree
from pdscheck.generate.request import Outcome, Request, State
from pdscheck.generate.volumes.catalog import read_catalog
from pdscheck.generate.volumes.journal import Journal
from pdscheck.generate.volumes.plan import Plan
from pdscheck.generate.volumes.tasks import Errand, convert_or_recall, worker_died
from pdscheck.model import UsageError


def convert_volume(volume: Tree, output: str, request: Request) -> Iterator[Outcome]:
    """Raises UsageError if the work cannot start."""
    if os.path.realpath(output) == os.path.realpath(volume.root):
        raise UsageError(f"{output} is the volume itself; name another folder for the bundle")
    catalog = read_catalog(volume.root, request.metadata)
    plan = Plan(volume, output, catalog)
    metadata = {
        **request.metadata,
        "bundle": {**request.metadata.get("bundle", {}), "lid": catalog.lid},
    }
    tree = Tree(output, replace(volume.settings, scheduler=""))
    bundle = Bundle(tree, metadata, catalog.about, afresh=request.force)
    work = partial(convert_or_recall, Errand(request, volume.root, catalog))
    done = written = 0
    with (
        closing(Journal(output, request, catalog)) as journal,
        open_executor(volume.settings, plan.total) as executor,
    ):
        # Which files are left over is known only once all labels have been read.
        for tasks in (plan.labelled, plan.left_over):
            for result in executor.map(work, map(journal.with_memo, tasks()), worker_died):
                journal.keep(result)
                plan.claim(result.claims)
                if result.member:
                    bundle.add(result.outcome.label, result.member)
                    written += 1
                yield result.outcome
                done += 1
                if volume.progress:
                    volume.progress(done, plan.total)
    if not written:
        return
    for outcome in bundle.write():
        is_bundle = os.path.dirname(outcome.label) == output and outcome.state is State.WRITTEN
        yield replace(outcome, warnings=outcome.warnings + catalog.warnings * is_bundle)
