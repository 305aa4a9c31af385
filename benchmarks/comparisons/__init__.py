"""The comparisons, one module a topic.

A module here is found by itself. It has `COMPARISONS`, which maps each name that the command
line takes to a function from a Bench to its Results. Import numpy only in child processes.
"""

from __future__ import annotations

import importlib
import pkgutil
from collections.abc import Callable, Iterable

from benchmarks.harness import Bench
from benchmarks.results import Result

Comparison = Callable[[Bench], Iterable[Result]]


def all_comparisons() -> dict[str, Comparison]:
    found: dict[str, Comparison] = {}
    for module in pkgutil.iter_modules(__path__):
        found |= importlib.import_module(f"{__name__}.{module.name}").COMPARISONS
    return found
