"""Read settings from `pdscheck.toml`, or from `[tool.pdscheck]` in `pyproject.toml`."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import TYPE_CHECKING

from pdscheck import profiles, storage
from pdscheck.engine.catalogue import require_known
from pdscheck.engine.settings import Settings, Waiver
from pdscheck.model import Severity
from pdscheck.rules import Options

if TYPE_CHECKING:
    from pdscheck.storage.toml import Section

VERSION = 1
FILE_NAME = "pdscheck.toml"
_FILE_LISTS = ("schemas", "schematrons", "catalogs", "context_lists", "dictionaries")
_CODE_LISTS = ("select", "ignore", "enable")
_KEYS = (
    *("version", "profile", "strict", "allow_incomplete", "content", "cache", "baseline"),
    *("exclude", "severity", "waivers", *_CODE_LISTS, *_FILE_LISTS),
)


def find_config(folder: str) -> str:
    """The nearest configuration at or above a folder, up to the top of its repository."""
    while True:
        own, project = (os.path.join(folder, name) for name in (FILE_NAME, "pyproject.toml"))
        if os.path.isfile(own):
            return own
        if os.path.isfile(project) and "[tool.pdscheck" in storage.read_text(project):
            return project
        parent = os.path.dirname(folder)
        if parent == folder or os.path.exists(os.path.join(folder, ".git")):
            return ""
        folder = parent


def load_config(path: str, trusted: bool = True, profile: str | None = None) -> Settings:
    """A file that was only found, not named, may lie in a stranger's tree: it runs no code.

    A `profile` that is given takes the place of the file's.
    """
    from pdscheck.storage.toml import load_toml

    section = load_toml(path)
    if "tool" in section or os.path.basename(path) == "pyproject.toml":
        section = section.section("tool").section("pdscheck")
    section.version(VERSION, default=1)
    section.only(*_KEYS)
    base = os.path.dirname(os.path.abspath(path))
    profile = profile or _profile(section, base, trusted)
    for key in _CODE_LISTS:
        require_known(section.texts(key), profile, _place(section, key), key == "ignore")

    def files(key: str) -> tuple[str, ...]:
        return tuple(os.path.join(base, each) for each in section.texts(key))

    return Settings(
        options=Options(
            select=section.texts("select"),
            ignore=section.texts("ignore"),
            enable=section.texts("enable"),
            content=section.flag("content", True),
            schemas=files("schemas"),
            schematrons=files("schematrons"),
            catalogs=files("catalogs"),
            context_lists=files("context_lists"),
            dictionaries=files("dictionaries"),
        ),
        profile=profile,
        severities=tuple(_severities(section.section("severity"), profile)),
        strict=section.flag("strict"),
        allow_incomplete=section.flag("allow_incomplete"),
        base=base,
        exclude=section.texts("exclude"),
        own_files=frozenset({os.path.abspath(path)}),
        waivers=tuple(_waiver(each, profile) for each in section.sections("waivers")),
        baseline=section.text("baseline", "") and os.path.join(base, section.text("baseline")),
        cache=section.flag("cache"),
    )


def _place(section: Section, key: str) -> str:
    return f"{section.path}: {section.place(key)}"


def _profile(section: Section, base: str, trusted: bool) -> str:
    choice = section.text("profile", "auto")
    names = ("auto", "none", *profiles.available())
    if choice in names:
        return choice
    path = os.path.join(base, choice)
    if not os.path.exists(path) and not choice.endswith(".toml"):
        section.choice("profile", names)
    if not trusted and profiles.has_code(path):
        section.fail(
            "profile",
            "this profile has Python code, which runs only if the command line names it:"
            f" add --config {section.path}, or --profile {path}",
        )
    return path


def _severities(section: Section, profile: str, prefix: str = "") -> Iterator[tuple[str, Severity]]:
    """TOML reads an unquoted `file.size` as a table within a table."""
    for key in sorted(section, key=len):
        if isinstance(section.data[key], dict):
            yield from _severities(section.section(key), profile, f"{prefix}{key}.")
        else:
            require_known((prefix + key,), profile, _place(section, key))
            yield prefix + key, Severity(section.choice(key, ("error", "warning", "info")))


def _waiver(section: Section, profile: str) -> Waiver:
    section.only("rule", "path", "reason")
    if not section.texts("rule"):
        section.fail("rule", "missing; a waiver names the rule or requirement that it waives")
    if not section.text("reason", "").strip():
        section.fail("reason", "missing; a waiver says why, for whoever reads the report")
    require_known(section.texts("rule"), profile, _place(section, "rule"))
    return Waiver(section.texts("rule"), section.texts("path"), section.text("reason"))
