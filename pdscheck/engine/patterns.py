"""Match paths against the glob patterns of a configuration."""

from __future__ import annotations

import os
import re
import unicodedata
from functools import lru_cache

_WILDCARDS = {"**/": "(?:.*/)?", "**": ".*", "*": "[^/]*", "?": "[^/]"}


@lru_cache(1024)
def _compiled(pattern: str) -> re.Pattern[str]:
    pattern = unicodedata.normalize("NFC", pattern).replace("\\", "/").rstrip("/")
    anywhere = "" if "/" in pattern else "(?:.*/)?"
    pieces = re.split(r"(\*\*/|\*\*|\*|\?)", pattern.removeprefix("./").lstrip("/"))
    body = "".join(_WILDCARDS.get(piece) or re.escape(piece) for piece in pieces)
    return re.compile(f"{anywhere}{body}(?:/.*)?", re.IGNORECASE | re.DOTALL)


def matches(patterns: tuple[str, ...], path: str, base: str) -> bool:
    """As in .gitignore: a pattern without a slash fits at any depth, and a folder holds all in it.

    Case is ignored, since copies of a volume are often folded to lower case. So is the way in
    which an accent is stored, which macOS changes.
    """
    if not patterns:
        return False
    relative = os.path.relpath(path, base or None).replace(os.sep, "/")
    relative = unicodedata.normalize("NFC", relative)
    return any(_compiled(pattern).fullmatch(relative) for pattern in patterns)
