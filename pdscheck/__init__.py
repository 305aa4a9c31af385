"""Validate PDS3 and PDS4 archives against the standard and the ICD, and write labels.

The public API is `__all__`, `pdscheck.model` and `pdscheck.profiles.api`.
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

if TYPE_CHECKING:
    from pdscheck.engine.api import check, read
    from pdscheck.engine.results import ProductResult, Report, Summary
    from pdscheck.generate import convert, label
    from pdscheck.model import Finding, PdscheckError, Severity, Status, UsageError

__all__ = [
    "Finding",
    "PdscheckError",
    "ProductResult",
    "Report",
    "Severity",
    "Status",
    "Summary",
    "UsageError",
    "check",
    "convert",
    "label",
    "read",
]

# Each is imported on first use, because start-up time counts.
_HOMES = {
    "engine.api": ("check", "read"),
    "engine.results": ("ProductResult", "Report", "Summary"),
    "generate": ("convert", "label"),
    "model": ("Finding", "PdscheckError", "Severity", "Status", "UsageError"),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(importlib.import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
