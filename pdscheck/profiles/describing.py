"""A profile's requirements and the checks behind them, as text, JSON data or a page of docs."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from typing import Any

from pdscheck.profiles.profile import Profile

_SIGNS = {
    "file": "File name",
    "data_set_id": "DATA_SET_ID",
    "instrument": "INSTRUMENT_ID",
    "host": "with the host",
    "lid": "LID",
    "context": "Observing system",
}
_NO_CHECK = "not checked"


def as_data(profile: Profile) -> dict[str, Any]:
    keys = ("id", "section", "severity", "summary", "checks", "declared")
    return {
        "version": 1,
        "name": profile.name,
        "title": profile.title,
        "document": profile.document,
        "select": {key: each.pattern for key, each in profile.selection.patterns.items()},
        "requirements": [
            {key: getattr(each, key) for key in keys} for each in profile.requirements
        ],
    }


def share(profile: Profile) -> str:
    checked = [each for each in profile.requirements if each.checks]
    declared = sum(each.declared for each in checked)
    unchecked = len(profile.requirements) - len(checked)
    return (
        f"Requirements: {len(profile.requirements)}, of which {declared} are declared in TOML"
        + (f", {len(checked) - declared} in Python" if len(checked) > declared else "")
        + (f", {unchecked} have no check" if unchecked else "")
        + "."
    )


def as_lines(profile: Profile, width: int) -> Iterator[str]:
    yield f"{profile.name}: {profile.title}" if profile.title != profile.name else profile.name
    yield from textwrap.wrap(profile.document, width)
    yield ""
    rows = [("ID", "SECTION", "SEVERITY", "CHECKED BY", "")] + [
        (each.id, each.section, each.severity, ", ".join(each.checks) or _NO_CHECK, each.summary)
        for each in profile.requirements
    ]
    widths = [min(max(len(row[index]) for row in rows), 24) for index in range(3)]
    indent = " " * (widths[0] + 2)
    for *cells, checks, summary in rows:
        start = "".join(f"{cell:{size}}  " for cell, size in zip(cells, widths, strict=True))
        yield from textwrap.wrap(
            checks,
            max(width, len(start) + 30),
            initial_indent=start,
            subsequent_indent=" " * len(start),
        )
        yield from textwrap.wrap(summary, width, initial_indent=indent, subsequent_indent=indent)
    yield ""
    yield share(profile)


def as_markdown(profile: Profile) -> str:
    name = profile.name
    blocks = [f"# {profile.title}", f"The `{name}` profile."]
    if profile.document:
        blocks[-1] += f" Section numbers refer to: {profile.document.rstrip('.')}."
    blocks[-1] += f"\nThis page is the output of `pdscheck profiles show {name} --format markdown`."
    if patterns := profile.selection.patterns:
        rows = [(_SIGNS[key], f"`{each.pattern}`") for key, each in patterns.items()]
        blocks += [
            "## Products",
            f"It is chosen when any of these matches, or by `--profile {name}`.",
            _table(("In the label", "Pattern"), rows),
        ]
    if profile.notes:
        blocks += ["## How the ICD is read", profile.notes]
    requirements = [
        (
            *(each.id, each.section, each.severity, _escaped(each.summary)),
            ", ".join(f"`{code}`" for code in each.checks) or _NO_CHECK,
        )
        for each in profile.requirements
    ]
    blocks += [
        "## Requirements",
        f"{share(profile)} `pdscheck check --coverage` tells which a delivery has put to the test.",
        _table(("Id", "Section", "Severity", "What must hold", "Checked by"), requirements),
    ]
    return "\n\n".join(blocks) + "\n"


def _escaped(text: str) -> str:
    return text.replace("<", "&lt;").replace("*", r"\*")


def _table(headings: tuple[str, ...], rows: list[Any]) -> str:
    lines = [
        "| " + " | ".join(c.replace("|", r"\|") for c in row) + " |" for row in (headings, *rows)
    ]
    return "\n".join([lines[0], "|" + "---|" * len(headings), *lines[1:]])
