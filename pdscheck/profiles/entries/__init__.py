"""The vocabulary of a profile: one module for each kind of `[[entry]]`."""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pdscheck.profiles.entries.base import Entry

ENTRIES = {
    "names": "NameEntry",
    "keywords": "KeywordEntry",
    "fits": "FitsEntry",
    "objects": "ObjectEntry",
    "layouts": "LayoutEntry",
    "fields": "FieldEntry",
    "order": "OrderEntry",
    "frames": "FramesEntry",
    "classes": "ClassEntry",
    "companions": "CompanionEntry",
    "volume": "VolumeEntry",
}
"""The name of each table, which is also that of its module, and the class that reads it."""


def entry_class(table: str) -> type[Entry]:
    found: type[Entry] = getattr(importlib.import_module(f"{__name__}.{table}"), ENTRIES[table])
    return found
