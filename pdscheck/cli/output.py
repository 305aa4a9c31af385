"""Send reports to the terminal and to files."""

from __future__ import annotations

import contextlib
import io
import os
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from pdscheck import report as reports
from pdscheck import storage
from pdscheck.model import UsageError
from pdscheck.report.style import Style

if TYPE_CHECKING:
    from pdscheck.engine.results import Report


class Destination(NamedTuple):
    format: str
    path: str
    """Empty for stdout."""


def destinations(formats: Sequence[str], output: str | None) -> list[Destination]:
    """From each `FORMAT` or `FORMAT=FILE`. At most one has no file: it goes to `-o` or stdout."""
    chosen = [Destination(*each.partition("=")[::2]) for each in formats]
    for name, _ in chosen:
        if name not in reports.FORMATS:
            from pdscheck.storage.toml import nearest

            raise UsageError(f"--format: unknown format '{name}'; {nearest(name, reports.FORMATS)}")
    unplaced = [each.format for each in chosen if not each.path]
    if len(unplaced) > 1:
        raise UsageError(f"--format: give all but one a file, as in {unplaced[1]}=FILE")
    if not unplaced:
        chosen.append(Destination("text", ""))
    chosen = [each._replace(path=each.path or output or "") for each in chosen]
    for _, path in chosen:
        if os.path.isdir(path):
            raise UsageError(f"{path}: is a folder; name the report's file")
    return [each._replace(path="") if each.path == "-" else each for each in chosen]


def terminal_style() -> Style:
    wanted = sys.stdout.isatty() and os.environ.get("TERM") != "dumb"
    return Style(os.getcwd(), colour=wanted and not os.environ.get("NO_COLOR"))


def write_reports(report: Report, chosen: Sequence[Destination], style: Style) -> None:
    """Files come first, so that a closed pipe loses none of them."""
    for name, path in sorted(chosen, key=lambda each: not each.path):
        if path:
            _write_file(name, path, report, style._replace(colour=False))
        else:
            with contextlib.suppress(BrokenPipeError):
                reports.write(name, report, sys.stdout, style)
                sys.stdout.flush()


def _write_file(name: str, path: str, report: Report, style: Style) -> None:
    try:
        with storage.output(path) as file:
            stream = io.TextIOWrapper(file, "utf-8", "backslashreplace", newline="\n")
            reports.write(name, report, stream, style)
            stream.detach()
    except OSError as error:
        raise UsageError(f"{path}: cannot be written: {error.strerror}") from None
