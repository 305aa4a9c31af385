"""Reports, one module a format, each with `write(report, stream, style)`."""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, TextIO

from pdscheck.report.style import Style

if TYPE_CHECKING:
    from pdscheck.engine.results import Report

FORMATS = ("text", "json", "sarif", "junit", "html", "github")


def write(name: str, report: Report, stream: TextIO, style: Style) -> None:
    importlib.import_module(f"{__name__}.{name}").write(report, stream, style)
