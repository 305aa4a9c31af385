"""`check` and `read` as programs call them: they neither print nor exit."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable

from pdscheck import storage
from pdscheck.engine import reading
from pdscheck.engine.config import load_config
from pdscheck.engine.overrides import overridden
from pdscheck.engine.results import Report
from pdscheck.engine.run import run
from pdscheck.engine.settings import Settings
from pdscheck.model import Product, UsageError

StrPath = str | os.PathLike[str]


def check(
    targets: StrPath | Iterable[StrPath],
    *,
    config: StrPath | None = None,
    profile: StrPath | None = None,
    select: Iterable[str] = (),
    ignore: Iterable[str] = (),
    enable: Iterable[str] = (),
    content: bool | None = None,
    strict: bool | None = None,
    allow_incomplete: bool | None = None,
    schemas: Iterable[StrPath] = (),
    schematrons: Iterable[StrPath] = (),
    catalogs: Iterable[StrPath] = (),
    context_lists: Iterable[StrPath] = (),
    dictionaries: Iterable[StrPath] = (),
    allowed_hosts: Iterable[str] = (),
    manifest: StrPath | None = None,
    against: StrPath | None = None,
    baseline: StrPath | None = None,
    write_baseline: StrPath | None = None,
    cache: bool | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Report:
    """Check labels, data files, folders, volumes or bundles, as `pdscheck check` does.

    Each argument means what the flag of that name does; None takes the value in `config`, or
    else the command's default. No configuration file is read unless it is named. `progress`
    is called with the number of labels done and their total.

    Raises UsageError if the check cannot run. A fault in a product is a finding.
    """
    paths = [targets] if isinstance(targets, str | os.PathLike) else list(targets)
    if not paths:
        raise UsageError("no target was given")
    settings = overridden(
        load_config(os.fspath(config)) if config else Settings(),
        profile=profile,
        select=select,
        ignore=ignore,
        enable=enable,
        content=content,
        strict=strict,
        allow_incomplete=allow_incomplete,
        schemas=schemas,
        schematrons=schematrons,
        catalogs=catalogs,
        context_lists=context_lists,
        dictionaries=dictionaries,
        allowed_hosts=tuple(allowed_hosts),
        manifest=manifest,
        previous=against,
        baseline=baseline,
        write_baseline=write_baseline,
        cache=cache,
        jobs=jobs,
        scheduler=scheduler,
    )
    return run([os.fspath(path) for path in paths], settings, progress)


def read(label: StrPath, *, profile: StrPath = "auto") -> Product:
    """The layout that a label describes, right or wrong; `check` judges it.

    Raises UsageError if there is no label to read, and LimitExceeded if it is beyond a limit.
    """
    storage.forget()
    return reading.read(os.fspath(label), os.fspath(profile))
