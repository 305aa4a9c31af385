"""The engine's settings for what a request asks."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence

from pdscheck.compat.options import Request
from pdscheck.compat.translation import INTEGRITY
from pdscheck.engine.settings import Settings
from pdscheck.model import Standard, UsageError
from pdscheck.rules import Options, Scope

_SCOPES = {
    "pds4.bundle": Scope.BUNDLE,
    "pds4.collection": Scope.COLLECTION,
    "pds3.volume": Scope.VOLUME,
}
_WITHOUT_PRODUCTS = (
    *("member", "reference", "inventory", "name", "xml"),
    *("identifier.duplicate", "file.unlabelled", "file.missing"),
)


def settings_for(request: Request, targets: Sequence[str]) -> Settings:
    if request.checksum_manifest and not request.base_path and len(targets) > 1:
        raise UsageError("--checksum-manifest needs --base-path when there are several targets")
    for folder in filter(
        None, (request.pdf_error_dir, request.base_path, *request.alternate_paths)
    ):
        if not os.path.isdir(folder):
            raise UsageError(f"{folder}: no such folder")
    base = request.base_path or targets[0]
    options = Options(
        select=_WITHOUT_PRODUCTS if request.skip_products else (),
        ignore=tuple(_ignored(request)),
        enable=() if request.skip_products else tuple(_enabled(request)),
        content=not (request.skip_content or request.skip_products),
        schemas=_absolute(request.schemas),
        schematrons=_absolute(request.schematrons),
        catalogs=_absolute(request.catalogs),
        context_lists=_absolute([request.context_products]),
        manifest=request.checksum_manifest and os.path.abspath(request.checksum_manifest),
        manifest_base=request.checksum_manifest
        and os.path.abspath(base if os.path.isdir(base) else os.path.dirname(base)),
        search_paths=_absolute(request.alternate_paths),
    )
    return Settings(
        options=options,
        profile="none",
        scope=_SCOPES.get(request.rule, Scope.LABEL),
        standard=Standard.PDS3 if request.rule == "pds3.volume" else Standard.PDS4,
        extensions=(f".{request.extension}",),
        recurse=not request.local,
        every_nth=request.every_nth,
    )


def _absolute(paths: Sequence[str]) -> tuple[str, ...]:
    return tuple(os.path.abspath(path) for path in paths if path)


def _ignored(request: Request) -> Iterator[str]:
    # These would fail labels that the archive takes, or hide faults that it refuses.
    yield "fits"
    if not request.checks_membership:
        yield from INTEGRITY
    if request.every_nth > 1:
        yield from ("member.missing", "member.unlisted", "reference", "file.unlabelled")
    if request.allow_unlabeled:
        yield "file.unlabelled"
    if request.skip_context:
        yield "context"


def _enabled(request: Request) -> Iterator[str]:
    if request.complete_descriptions:
        yield "file.undescribed"
    if request.strict_fields:
        yield "table.gap_text"
