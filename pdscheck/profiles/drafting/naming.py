"""Guess the pattern of the samples' names, and the keywords that repeat their numbers."""

from __future__ import annotations

import itertools
import re
from collections.abc import Sequence

from pdscheck.profiles.drafting.samples import Sample
from pdscheck.profiles.quantities import as_integer

_MOST_FORMS = 12
_COUNTS = re.compile("RECORD|BYTES|VERSION|\\^")


def pieces(stem: str) -> list[str]:
    """Text and numbers in turn, beginning and ending with text, which may be empty."""
    return re.split("([0-9]+)", stem.upper())


def form_of(stem: str) -> tuple[str, ...]:
    return tuple(pieces(stem)[::2])


def literal(text: str) -> str:
    return re.escape(text).replace("\\-", "-").replace("\\ ", " ")


def loose_pattern(samples: Sequence[Sample]) -> str:
    forms = dict.fromkeys(form_of(each.names["stem"]) for each in samples)
    return "|".join(r"\d+".join(map(literal, form)) for form in forms)


def name_pattern(samples: Sequence[Sample]) -> tuple[str, dict[str, str]]:
    """The pattern, and the part that each of some keywords agrees with."""
    stems = [each.names["stem"] for each in samples]
    by_form: dict[tuple[str, ...], list[list[str]]] = {}
    for stem in stems:
        by_form.setdefault(form_of(stem), []).append(pieces(stem))
    if len(by_form) > _MOST_FORMS:
        shared = itertools.takewhile(lambda each: len(set(each)) == 1, zip(*stems, strict=False))
        return literal("".join(each[0] for each in shared).rstrip("0123456789")) + ".*", {}
    parts: dict[str, str] = {}
    patterns = []
    for members in by_form.values():
        pattern = ""
        for index, texts in enumerate(zip(*members, strict=True)):
            if index % 2 == 0:
                pattern += literal(texts[0])
                continue
            lengths = {len(each) for each in texts}
            digits = r"\d+" if len(lengths) > 1 else rf"\d{{{lengths.pop()}}}"
            keyword = _repeating(texts, samples) if len(by_form) == 1 else None
            name = re.sub(r"\W", "_", (keyword or "").rpartition("/")[2], flags=re.ASCII).lower()
            if keyword and name.isidentifier() and name not in parts.values():
                parts[keyword], digits = name, f"(?P<{name}>{digits})"
            pattern += digits
        patterns.append(pattern)
    return "|".join(patterns), parts


def _repeating(numbers: Sequence[str], samples: Sequence[Sample]) -> str | None:
    """A small number that never changes would agree with some keyword by chance."""
    wanted = [[as_integer(each)] for each in numbers]
    if len(set(numbers)) == 1 and (wanted[0][0] or 0) < 10:
        return None
    for keyword in samples[0].values:
        found = [list(map(as_integer, each.values.get(keyword, ()))) for each in samples]
        if found == wanted and not _COUNTS.search(keyword.upper()):
            return keyword
    return None
