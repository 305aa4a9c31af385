"""Profiles: an instrument's ICD as data, and the choice of one for a product.

The loader and the vocabulary are imported only once a profile is found to apply.
"""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

from pdscheck import storage
from pdscheck.model import Label
from pdscheck.profiles import sources

if TYPE_CHECKING:
    from pdscheck.profiles.profile import Profile

__all__ = ["Profile", "available", "has_code", "load", "select", "select_by_name"]

_built: dict[str, Profile] = {}


def __getattr__(name: str) -> Any:
    if name != "Profile":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from pdscheck.profiles.profile import Profile

    return Profile


def available() -> list[str]:
    """The names of the built-in profiles, and then those of plug-ins."""
    return list(sources.named())


def load(name_or_path: str | os.PathLike[str]) -> Profile:
    """Raises UsageError. The files are read again in each run, and built again if they changed."""
    choice = os.fspath(name_or_path)
    return _load(choice, "" if choice in sources.named() or os.path.isabs(choice) else os.getcwd())


@storage.remembered(16)
def _load(choice: str, base: str) -> Profile:
    from pdscheck.profiles import loader

    path = sources.locate(choice, base)
    source = next((name for name, each in sources.named().items() if each == path), path)
    known = _built.get(source)
    if known and sources.is_built_in(path):
        return known
    layers = loader.read_layers(path)
    if known is None or known.digest != loader.digest_of(layers):
        _built[source] = loader.build(layers, source)
    return _built[source]


def has_code(name_or_path: str) -> bool:
    """Whether loading it would run Python that is neither built in nor an installed plug-in."""
    from pdscheck.profiles import loader

    installed = set(sources.named().values())
    layers = loader.read_layers(sources.locate(name_or_path))
    return any(layer.code and layer.main.path not in installed for layer in layers)


def select(choice: str, label: Label) -> Profile | None:
    """The profile for a label, given `auto`, `none`, a name or a path."""
    if choice == "none":
        return None
    if choice != "auto":
        profile = load(choice)
        return profile if profile.selection.covers(label) else None
    from pdscheck.profiles.selection import Signs, candidates

    covering = (name for name, each in candidates(Signs.of(label)) if each.covers(label))
    return next(map(load, covering), None)


def select_by_name(choice: str, file_name: str) -> Profile | None:
    """The profile for a data file that has no label yet."""
    if choice != "auto":
        return None if choice == "none" else load(choice)
    from pdscheck.profiles.selection import Signs, candidates

    return next((load(name) for name, _ in candidates(Signs((os.path.basename(file_name),)))), None)
