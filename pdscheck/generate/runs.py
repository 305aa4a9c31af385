"""Label or convert many sources on all cores, and then check what was written."""

from __future__ import annotations

import os
from collections.abc import Callable, Collection, Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from pdscheck import profiles, storage
from pdscheck.engine import detect
from pdscheck.engine.executors import open_executor
from pdscheck.engine.run import Progress
from pdscheck.engine.run import run as check
from pdscheck.engine.settings import Settings
from pdscheck.generate.metadata import load_metadata
from pdscheck.generate.names import legal_file_name, legal_stem, stem_of
from pdscheck.generate.origins import Origins
from pdscheck.generate.products import (
    Drafter,
    Job,
    draft_bare,
    draft_labelled,
    main_job,
    write_in_turn,
)
from pdscheck.generate.request import Outcome, Path, Request, Result, died
from pdscheck.generate.versions import model_of
from pdscheck.model import Standard, UsageError
from pdscheck.pds4.members import BUNDLE, COLLECTION

_VOLDESC = "VOLDESC.CAT"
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
    origins = Origins()
    metadata = load_metadata(meta, values, origins)
    if "{" not in (model := metadata.get("pds4", {}).get("model", "")):
        with origins.naming():
            model_of(model)
    return Request(
        to=standard,
        metadata=metadata,
        origins=origins,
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
    settings = Settings(jobs=jobs)
    found = _jobs(_paths(sources), _folder(output), _is_data, lambda path: [path])
    mains = [main_job(request, job) for job in found]
    copies = _possible_copies(mains)
    originals = [job for job in mains if job.source not in copies]
    outcomes = write_all(draft_bare, request, originals, settings, progress)
    described = {path for each in outcomes for path in each.files}
    if others := [job for job in mains if job.source in copies and job.source not in described]:
        outcomes += write_all(draft_bare, request, others, settings, progress)
    return _checked(outcomes, _labels(outcomes), request, settings, progress)


def _possible_copies(jobs: Iterable[Job]) -> set[str]:
    """Where an earlier run has put its renamed or mended copies, which are no sources."""
    return {
        path
        for job in jobs
        for stem, extension in [os.path.splitext(legal_file_name(job.source))]
        for ending in ("", *(f"_{each}" for each in Standard))
        if (path := os.path.join(job.folder, stem + ending + extension)) != job.source
    }


def convert_products(
    targets: Path | Iterable[Path],
    output: Path,
    request: Request,
    settings: Settings,
    progress: Progress | None = None,
) -> Result:
    def is_source(path: str) -> bool:
        standard = detect.standard_of(path)
        if standard in (None, request.to):
            return False
        is_product = not (path.lower().endswith(".fmt") or detect.is_other_xml(path))
        is_list = standard is Standard.PDS4 and detect.pds4_root(path) in (BUNDLE, COLLECTION)
        return is_product and not is_list

    def labels(path: str) -> list[str]:
        beside = [] if detect.standard_of(path) else filter(is_source, detect.labels_of(path))
        return list(beside) or [path]

    paths, folder = _paths(targets), _folder(output)
    volumes = _volumes(paths, folder) if request.to is Standard.PDS4 else {}
    jobs = list(_jobs(paths, folder, is_source, labels, but=volumes))
    loose = (
        write_all(draft_labelled, request, jobs, settings, progress) if jobs or not volumes else ()
    )
    if not volumes:
        return _checked(loose, _labels(loose), request, settings, progress)
    from pdscheck.generate.indexing.tree import Tree
    from pdscheck.generate.ledger import Ledger
    from pdscheck.generate.volumes import by_bundle, convert_volumes

    outcomes, written = Ledger(), _labels(loose)
    outcomes.extend(loose)
    with request.origins.naming():
        bundles = by_bundle(volumes, request)
    for lid, members in bundles.items():
        is_alone = len(bundles) == 1 and not jobs
        root = folder if is_alone else os.path.join(folder, legal_stem(lid.rpartition(":")[2]))
        labels_before = outcomes.labels
        outcomes.extend(convert_volumes(members, Tree(root, settings, progress), request))
        written += [root] * (outcomes.labels > labels_before)
    return _checked(outcomes, written, request, settings, progress)


def _paths(targets: Path | Iterable[Path]) -> list[str]:
    listed: Iterable[Path] = [targets] if isinstance(targets, str | os.PathLike) else targets
    paths = [os.fspath(each) for each in listed]
    for path in paths:
        if not os.path.exists(path):
            raise UsageError(f"{path}: no such file or folder")
    return [os.path.abspath(path) for path in paths]


def _folder(output: Path) -> str:
    if os.path.exists(output) and not os.path.isdir(output):
        raise UsageError(f"{os.fspath(output)}: is a file; name a folder to write in")
    return os.path.abspath(output)


def _volumes(paths: list[str], output: str) -> dict[str, None]:
    """The roots of the volumes that the paths name or hold."""
    roots: dict[str, None] = {}
    for path in paths:
        top = os.path.dirname(path) if os.path.basename(path).upper() == _VOLDESC else path
        for inner in storage.walk(top) if os.path.isdir(top) else ():
            if _VOLDESC in map(str.upper, inner.files):
                roots[inner.path] = None
            inner.folders[:] = [] if inner.path in roots else _walked(inner, [output])
    return roots


def _walked(folder: storage.Folder, but: Container[str]) -> list[str]:
    return [
        name
        for name in folder.folders
        if not name.startswith(".") and os.path.join(folder.path, name) not in but
    ]


def _is_data(path: str) -> bool:
    name = os.path.basename(path)
    return not (name.startswith(".") or name.lower().endswith(_NOT_DATA))


def _jobs(
    paths: list[str],
    folder: str,
    is_source: Callable[[str], bool],
    sources_of: Callable[[str], list[str]],
    but: Collection[str] = (),
) -> Iterator[Job]:
    """What is in a folder keeps its place below it. The volumes of `but` are passed over."""
    for top in paths:
        if top in but or (os.path.dirname(top) in but and top.upper().endswith(_VOLDESC)):
            continue
        if not os.path.isdir(top):
            yield from (Job(each, folder) for each in sources_of(top))
            continue
        for inner in storage.walk(top):
            if inner.error:
                raise UsageError(f"{inner.path}: {inner.error}")
            inner.folders[:] = _walked(inner, {folder, *but})
            below = os.path.normpath(os.path.join(folder, os.path.relpath(inner.path, top)))
            files = (os.path.join(inner.path, name) for name in inner.files)
            yield from (Job(path, below, top) for path in files if is_source(path))


def write_all(
    drafter: Drafter,
    request: Request,
    jobs: Sequence[Job],
    settings: Settings,
    progress: Progress | None = None,
) -> tuple[Outcome, ...]:
    """Raises UsageError if there is nothing to do."""
    by_label: dict[tuple[str, str], dict[str, Job]] = {}
    for job in jobs:
        key = job.folder, legal_stem(stem_of(job.source)).lower()
        by_label.setdefault(key, {}).setdefault(job.source, job)
    turns = [list(each.values()) for each in by_label.values()]
    if not turns:
        raise UsageError(f"nothing was found that could get a {request.to.upper()} label")
    outcomes: list[Outcome] = []
    with open_executor(settings, len(turns)) as executor:
        written = executor.map(partial(write_in_turn, drafter, request), turns, _worker_died)
        for done, each in enumerate(written, 1):
            outcomes += each
            if progress:
                progress(done, len(turns))
    return tuple(outcomes)


def _worker_died(jobs: Sequence[Job]) -> list[Outcome]:
    return [died(job.source) for job in jobs]


def _labels(outcomes: Iterable[Outcome]) -> list[str]:
    return [each.label for each in outcomes if each.label]


def _checked(
    outcomes: Sequence[Outcome],
    targets: list[str],
    request: Request,
    settings: Settings,
    progress: Progress | None,
) -> Result:
    settings = replace(settings, profile=request.profile)
    return Result(outcomes, check(targets, settings, progress) if targets else None)
