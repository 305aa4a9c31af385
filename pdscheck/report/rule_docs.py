"""The rules' own docs as Markdown."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pdscheck.rules import Rule

_HEAD = """\
# Rule reference

Made from the rules' own docs by `make docs`. `pdscheck explain CODE` shows one entry.
A profile or a configuration may change a severity; optional rules run only with `--enable`.
"""


def paragraphs(rule: Rule) -> list[str]:
    """Each on one line, with `Source:` and `Fix:` as paragraphs of their own."""
    return [" ".join(each.split()) for each in re.split(r"\n\n|\n(?=Source:|Fix:)", rule.doc)]


def reference(rules: Iterable[Rule]) -> str:
    parts = [_HEAD]
    for topic, members in itertools.groupby(rules, lambda rule: rule.code.partition(".")[0]):
        parts.append(f"## {topic}\n")
        for rule in members:
            marks = [rule.severity.value, *(["optional"] if rule.optional else [])]
            summary, *rest = (each.replace("<", "\\<") for each in paragraphs(rule))
            parts.append(f"### `{rule.code}`\n\n**{summary}** ({', '.join(marks)})\n")
            parts.append(" ".join(rest) + "\n")
    return "\n".join(parts)
