"""What the user chose about how a report reads."""

from __future__ import annotations

import os
from typing import NamedTuple


class Style(NamedTuple):
    folder: str = ""
    """Paths below this folder are given from it."""
    colour: bool = False
    coverage: bool = False
    verbose: bool = False
    """Also list products that pass, and waived findings."""

    def path(self, path: str) -> str:
        if path == self.folder:
            return "."
        shown = path.removeprefix(os.path.join(self.folder, "")) if self.folder else path
        return shown.replace(os.sep, "/")
