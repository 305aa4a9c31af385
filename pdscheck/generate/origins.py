"""Where each key of the metadata was given, so that a message can say what to mend."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager

from pdscheck.model import UsageError

_HEADING = re.compile(r"\s*\[\[?([^\[\]={},]+)\]\]?\s*(?:#.*)?")
_ASSIGNMENT = re.compile(r"""((?:[\w.\s-]|"[^"]*"|'[^']*')++)=""")
_ABOUT_A_KEY = re.compile(r"(?:metadata: )?(([^:]+): .*)", re.DOTALL)


def _folded(key: str) -> str:
    return re.sub(r"""[\s"']|\[\d+\]""", "", key).lower()


class Origins:
    """An error about the metadata begins with its key, as `product.kind: ...`."""

    def __init__(self) -> None:
        self._places: dict[str, str] = {}

    def add(self, key: str, place: str) -> None:
        self._places[_folded(key)] = place

    def add_file(self, path: str, text: str) -> None:
        """tomllib keeps no lines, so keys are looked for as people write them: one to a line."""
        section = ""
        for number, line in enumerate(text.split("\n"), 1):
            if heading := _HEADING.fullmatch(line):
                key, section = heading[1], f"{heading[1]}."
            elif assignment := _ASSIGNMENT.match(line):
                key = section + assignment[1]
            else:
                continue
            self._places.setdefault(_folded(key), f"{path}, line {number}")

    def place(self, key: str) -> str:
        """That of the key, or of an inline table that holds it; empty if it was not given."""
        parts = _folded(key).split(".")
        lengths = range(len(parts), min(len(parts), 2) - 1, -1)
        return next(filter(None, (self._places.get(".".join(parts[:n])) for n in lengths)), "")

    @contextmanager
    def naming(self, otherwise: str = "") -> Iterator[None]:
        """Put its place in front of an error about a key."""
        try:
            yield
        except UsageError as error:
            about = _ABOUT_A_KEY.fullmatch(str(error))
            if about and (place := self.place(about[2]) or otherwise):
                raise UsageError(f"{place}: {about[1]}") from None
            raise
