"""What the user should know of one product, gathered as it is made."""

from __future__ import annotations

from collections.abc import Iterable

_MOST_NAMED = 5


class Notes:
    def __init__(self, warnings: Iterable[str] = (), dropped: Iterable[str] = ()) -> None:
        self._subjects: dict[str, dict[str, None]] = {each: {} for each in warnings}
        self._dropped = dict.fromkeys(dropped)

    def warn(self, message: str, subject: str = "") -> None:
        """Subjects that draw the same message are named together in front of it."""
        subjects = self._subjects.setdefault(message, {})
        if subject:
            subjects[subject] = None

    def drop(self, what: str) -> None:
        self._dropped[what] = None

    def absorb(self, other: Notes) -> None:
        for message, subjects in other._subjects.items():
            self._subjects.setdefault(message, {}).update(subjects)
        self._dropped.update(other._dropped)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(_named(list(names)) + message for message, names in self._subjects.items())

    @property
    def dropped(self) -> tuple[str, ...]:
        return tuple(self._dropped)


def _named(names: list[str]) -> str:
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return f"{', '.join(names[:_MOST_NAMED])}{more}: " if names else ""
