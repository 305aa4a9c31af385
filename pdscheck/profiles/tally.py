"""Count the rows that break one requirement, and keep the first few for its one finding."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

from pdscheck.model import Finding, Location
from pdscheck.profiles.view import View

if TYPE_CHECKING:
    from numpy.typing import NDArray

_EXAMPLES = 5


class Tally:
    def __init__(self, view: View, requirement: str, **fields: Any) -> None:
        """`fields` go into the finding, as `severity` or `variant`."""
        self.view = view
        self.requirement = requirement
        self.fields = fields
        self.count = 0
        self.found: str | None = None
        self.first: list[tuple[str, Location]] = []

    def add(self, bad: NDArray[Any], explain: Callable[[int], tuple[str, Location]]) -> None:
        """Count where `bad` is true; `explain` gives the message and place of a flat index."""
        if not bad.any():
            return
        indexes = bad.ravel().nonzero()[0]
        self.count += len(indexes)
        self.first += [explain(int(index)) for index in indexes[: _EXAMPLES - len(self.first)]]

    def note(self, message: str, at: Location) -> None:
        """Count one more."""
        self.count += 1
        if len(self.first) < _EXAMPLES:
            self.first.append((message, at))

    def findings(self) -> Iterator[Finding]:
        if not self.first:
            return
        examples = tuple(
            f"row {at.record}: {text}" if at.record else text for text, at in self.first
        )
        fields = {"found": self.found, **self.fields}
        yield self.view.finding(
            self.requirement,
            *self.first[0],
            count=self.count,
            examples=examples if self.count > 1 else (),
            **fields,
        )
