"""Find profiles by name: those built in, and those of installed plug-ins."""

from __future__ import annotations

import os
import sys
from collections.abc import Mapping

from pdscheck import storage
from pdscheck.model import UsageError

GROUP = "pdscheck.profiles"
MAIN_FILE = "profile.toml"
_PACKAGE = os.path.dirname(os.path.abspath(__file__))

_named: tuple[tuple[str, ...], dict[str, str]] | None = None


def named() -> Mapping[str, str]:
    """The main file of each profile that has a name."""
    global _named
    if _named is None or _named[0] != tuple(sys.path):
        paths = {
            name: os.path.join(_PACKAGE, name, MAIN_FILE) for name in sorted(os.listdir(_PACKAGE))
        }
        built_in = {name: path for name, path in paths.items() if os.path.isfile(path)}
        plugged = {name: path for name, path in _plug_ins().items() if name not in built_in}
        _named = tuple(sys.path), built_in | plugged
    return _named[1]


def is_built_in(path: str) -> bool:
    return os.path.dirname(os.path.dirname(path)) == _PACKAGE


def _plug_ins() -> dict[str, str]:
    """An entry point names a package that holds profile.toml, or `package:stem` for stem.toml."""
    # importlib.metadata takes longer to import and run than a small check does.
    if not any(map(_has_plug_in, sys.path)):
        return {}
    import importlib.metadata
    import importlib.util

    found = {}
    for point in sorted(importlib.metadata.entry_points(group=GROUP), key=lambda each: each.name):
        try:
            spec = importlib.util.find_spec(point.module)
        except Exception as error:
            raise UsageError(
                f"the profile plug-in '{point.name}' cannot be imported: {error}"
            ) from None
        folders = list(spec.submodule_search_locations or ()) if spec else []
        if not folders:
            raise UsageError(
                f"the profile plug-in '{point.name}' names {point.module}, which is no package"
            )
        found[point.name] = os.path.join(
            folders[0], f"{point.attr}.toml" if point.attr else MAIN_FILE
        )
        if not os.path.isfile(path := found[point.name]):
            raise UsageError(
                f"the profile plug-in '{point.name}' was installed without {path}; "
                "list its TOML files as package data"
            )
    return found


def _has_plug_in(folder: str) -> bool:
    try:
        names = os.listdir(folder or ".")
    except OSError:
        return False
    for name in names:
        if name.endswith((".dist-info", ".egg-info")):
            try:
                with open(
                    os.path.join(folder, name, "entry_points.txt"), "rb", buffering=0
                ) as file:
                    if f"[{GROUP}]".encode() in file.read():
                        return True
            except OSError:
                continue
    return False


def is_path(choice: str) -> bool:
    return choice.lower().endswith(".toml") or "/" in choice or os.sep in choice


def locate(choice: str, base: str = "") -> str:
    """The main file of a profile, given its name, that file's path, or its folder's."""
    if not is_path(choice) and (path := named().get(choice) or named().get(choice.lower())):
        return path
    path = os.path.abspath(os.path.join(base, os.path.expanduser(choice)))
    if storage.is_folder(path) and (is_path(choice) or MAIN_FILE in storage.listing(path)):
        return os.path.join(path, MAIN_FILE)
    if is_path(choice) or storage.probe(path).size is not None:
        return path
    from pdscheck.storage.toml import nearest

    hint = nearest(choice, (*named(), "auto", "none"))
    raise UsageError(f"there is no profile '{choice}'; {hint} (or give the path of a .toml file)")
