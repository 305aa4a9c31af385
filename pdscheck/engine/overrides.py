"""Lay the arguments of one call or command over the settings of a configuration file."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import fields, replace
from typing import Any

from pdscheck.engine.catalogue import require_known
from pdscheck.engine.settings import Settings
from pdscheck.model import UsageError
from pdscheck.rules import Options

_OPTIONS = {field.name for field in fields(Options)}
_PATHS = ("manifest", "manifest_base", "previous", "baseline", "write_baseline")
_PATH_LISTS = ("schemas", "schematrons", "catalogs", "context_lists", "dictionaries", "own_files")
_CODE_LISTS = ("select", "ignore", "enable")


def _codes(given: str | Iterable[str]) -> tuple[str, ...]:
    texts = [given] if isinstance(given, str) else given
    return tuple(code for text in texts for code in text.replace(",", " ").split())


def _normal(name: str, value: Any) -> Any:
    if name in _CODE_LISTS:
        return _codes(value)
    if name in _PATH_LISTS:
        paths = [value] if isinstance(value, str | os.PathLike) else value
        return tuple(os.path.abspath(path) for path in paths)
    if name in _PATHS:
        return value and os.path.abspath(value)
    if name == "profile":
        text = os.fspath(value)
        return os.path.abspath(text) if text.endswith(".toml") or os.sep in text else text
    return value


def overridden(settings: Settings, **given: Any) -> Settings:
    """None leaves a setting as it is. `select` replaces the file's list; other lists add to it."""
    changes = {name: _normal(name, value) for name, value in given.items() if value is not None}
    changes = {name: value for name, value in changes.items() if value != ()}
    if changes.get("jobs", 1) < 1:
        raise UsageError("the number of jobs must be at least 1")
    profile = changes.get("profile", settings.profile)
    for name in _CODE_LISTS:
        require_known(changes.get(name, ()), profile, f"--{name}", name == "ignore")
    options = {name: changes.pop(name) for name in list(changes) if name in _OPTIONS}
    for name, value in options.items():
        if isinstance(value, tuple) and name != "select":
            options[name] = getattr(settings.options, name) + value
    configured = settings.own_files
    settings = replace(settings, options=replace(settings.options, **options), **changes)
    own = {*configured, *settings.own_files, settings.baseline, settings.write_baseline}
    return replace(settings, own_files=frozenset(own - {""}))
