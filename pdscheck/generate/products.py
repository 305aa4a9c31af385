"""Label or convert one source. Each is a pure function of its arguments, fit for a process pool."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from pdscheck import profiles, storage
from pdscheck.engine import detect, reading
from pdscheck.generate.emitting import emit, guarded, label_name
from pdscheck.generate.hooks import Instrument, instrument_of
from pdscheck.generate.metadata import merged
from pdscheck.generate.names import stem_of
from pdscheck.generate.request import Outcome, Request, State
from pdscheck.generate.sandbox import expand
from pdscheck.generate.sources import bare, labelled
from pdscheck.model import UsageError
from pdscheck.model.draft import Draft, Refused


class Job(NamedTuple):
    source: str
    """The absolute path of a label, or of a bare data file."""
    folder: str
    """Where its product goes."""
    root: str = ""
    """The volume or bundle that the names in a label may not climb out of."""


Drafter = Callable[[Request, Job], tuple[Draft | None, Instrument]]


def main_job(request: Request, job: Job) -> Job:
    """The same job for each bare file of one product, so that it is labelled once."""
    instrument = instrument_of(profiles.select_by_name(request.profile, job.source))
    return job._replace(source=instrument.main_file(job.source))


def draft_bare(request: Request, job: Job) -> tuple[Draft | None, Instrument]:
    path = job.source
    if problem := storage.probe(path).problem:
        raise Refused(f"it {problem}")
    instrument = instrument_of(profiles.select_by_name(request.profile, path))
    with request.origins.naming():
        metadata, _ = expand(merged(instrument.metadata, request.metadata), {"stem": stem_of(path)})
        usual = partial(bare.draft_of, path, metadata)
        return instrument.describe(path, request.to, usual), instrument


def draft_labelled(request: Request, job: Job) -> tuple[Draft, Instrument]:
    standard = detect.standard_of(job.source)
    if standard is None:
        raise Refused("it is not a label, and no label beside it names it; see pdscheck label")
    if standard is request.to:
        raise Refused(f"it is {standard.upper()} already")
    label = reading.parse(job.source, standard)
    if not label.usable:
        raise Refused(f"its label cannot be read: {label.findings[0].message}")
    instrument = instrument_of(profiles.select(request.profile, label))
    product = reading.build(label, job.root or os.path.dirname(job.source), instrument.profile)
    return instrument.convert(product, request.to, partial(labelled.draft_of, product)), instrument


def write_in_turn(drafter: Drafter, request: Request, jobs: Sequence[Job]) -> list[Outcome]:
    """Sources of one stem, of which only the first can have the label of that name."""
    owners: dict[str, str] = {}

    def write(job: Job) -> Outcome:
        draft, instrument = drafter(request, job)
        if draft is None:
            return Outcome(source=job.source, state=State.COVERED)
        name = label_name(draft.stem, request)
        if (owner := owners.setdefault(name.lower(), job.source)) != job.source:
            raise UsageError(f"{name} is the label of {owner}; give one another name or folder")
        return emit(
            job.source, draft, job.folder, request, instrument, is_new=drafter is draft_bare
        )

    return [guarded(job.source, partial(write, job)) for job in jobs]
