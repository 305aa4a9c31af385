"""Label or convert many sources on all cores, and then check what was written."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from pdscheck import profiles, storage
from pdscheck.engine import detect
from pdscheck.engine.executors import open_executor
from pdscheck.engine.run import run as check
from pdscheck.engine.settings import Settings
from pdscheck.generate.metadata import load_metadata
from pdscheck.generate.names import legal_stem, stem_of
from pdscheck.generate.products import Drafter, Job, draft_bare, draft_labelled, write_in_turn
from pdscheck.generate.request import Outcome, Request, Result, State
from pdscheck.generate.versions import model_of
from pdscheck.model import Standard, UsageError

Path = str | os.PathLike[str]
Progress = Callable[[int, int], None]
_NOT_DATA = (".lbl", ".xml", ".lblx", ".fmt", ".toml", ".j2")


def request_for(
    to: str,
    *,
    meta: Path | Mapping[str, Any] | None = None,
    values: Mapping[str, Any] | Iterable[str] = (),
    template: Path | None = None,
    profile: Path = "auto",
    attach: bool = False,
    lblx: bool = False,
    force: bool = False,
) -> Request:
    """Starts a run, and so forgets what is remembered of the disk. Raises UsageError."""
    storage.forget()
    if to.lower() not in tuple(Standard):
        raise UsageError(f"to: expected pds3 or pds4, not {to}")
    standard, chosen = Standard(to.lower()), os.fspath(profile)
    if attach and standard is Standard.PDS4:
        raise UsageError("--attach: a PDS4 label is always a file of its own")
    if lblx and standard is Standard.PDS3:
        raise UsageError("--lblx: only PDS4 labels have that extension")
    if template and storage.probe(os.fspath(template)).size is None:
        raise UsageError(f"{os.fspath(template)}: no such template")
    metadata = load_metadata(meta, values)
    if "{" not in (model := metadata.get("pds4", {}).get("model", "")):
        model_of(model)
    return Request(
        to=standard,
        metadata=metadata,
        template=os.path.abspath(template) if template else "",
        profile=chosen if chosen in ("auto", "none") else profiles.load(chosen).source,
        attach=attach,
        lblx=lblx,
        force=force,
    )


def label_files(
    sources: Path | Iterable[Path],
    output: Path,
    request: Request,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Result:
    found = list(_jobs(sources, output, _is_data, lambda path: [path]))
    return checked(write_all(draft_bare, request, found, jobs, progress), request, jobs)


def convert_products(
    targets: Path | Iterable[Path],
    output: Path,
    request: Request,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Result:
    def is_source(path: str) -> bool:
        standard = detect.standard_of(path)
        is_product = not (path.lower().endswith(".fmt") or detect.is_other_xml(path))
        return standard not in (None, request.to) and is_product

    def labels(path: str) -> list[str]:
        beside = [] if detect.standard_of(path) else filter(is_source, detect.labels_of(path))
        return list(beside) or [path]

    found = list(_jobs(targets, output, is_source, labels))
    return checked(write_all(draft_labelled, request, found, jobs, progress), request, jobs)


def _is_data(path: str) -> bool:
    name = os.path.basename(path)
    return not (name.startswith(".") or name.lower().endswith(_NOT_DATA))


def _jobs(
    targets: Path | Iterable[Path],
    output: Path,
    is_source: Callable[[str], bool],
    sources_of: Callable[[str], list[str]],
) -> Iterator[Job]:
    """What is in a folder keeps its place below it."""
    folder = os.path.abspath(output)
    if os.path.exists(folder) and not os.path.isdir(folder):
        raise UsageError(f"{os.fspath(output)}: is a file; name a folder to write in")
    listed: Iterable[Path] = [targets] if isinstance(targets, str | os.PathLike) else targets
    for target in (os.fspath(each) for each in listed):
        top = os.path.abspath(target)
        if not target or not os.path.exists(top):
            raise UsageError(f"{target}: no such file or folder")
        if not os.path.isdir(top):
            yield from (Job(each, folder) for each in sources_of(top))
            continue
        for inner in storage.walk(top):
            if inner.error:
                raise UsageError(f"{inner.path}: {inner.error}")
            inner.folders[:] = [
                name
                for name in inner.folders
                if not name.startswith(".") and os.path.join(inner.path, name) != folder
            ]
            below = os.path.normpath(os.path.join(folder, os.path.relpath(inner.path, top)))
            paths = (os.path.join(inner.path, name) for name in inner.files)
            yield from (Job(path, below, top) for path in paths if is_source(path))


def write_all(
    drafter: Drafter,
    request: Request,
    jobs: Sequence[Job],
    workers: int | None = None,
    progress: Progress | None = None,
) -> list[Outcome]:
    """Raises UsageError if there is nothing to do."""
    by_label: dict[tuple[str, str], dict[str, Job]] = {}
    for job in jobs:
        key = job.folder, legal_stem(stem_of(job.source)).lower()
        by_label.setdefault(key, {}).setdefault(job.source, job)
    turns = [list(each.values()) for each in by_label.values()]
    if not turns:
        raise UsageError(f"nothing was found that could get a {request.to.upper()} label")
    outcomes: list[Outcome] = []
    with open_executor(Settings(jobs=workers), len(turns)) as executor:
        written = executor.map(partial(write_in_turn, drafter, request), turns, _worker_died)
        for done, each in enumerate(written, 1):
            outcomes += each
            if progress:
                progress(done, len(turns))
    return outcomes


def _worker_died(jobs: Sequence[Job]) -> list[Outcome]:
    reason = "the process that worked on it died, perhaps for want of memory"
    return [Outcome(source=job.source, state=State.STOPPED, reason=reason) for job in jobs]


def checked(outcomes: Sequence[Outcome], request: Request, workers: int | None = None) -> Result:
    labels = [each.label for each in outcomes if each.label]
    settings = Settings(profile=request.profile, jobs=workers)
    return Result(tuple(outcomes), check(labels, settings) if labels else None)
