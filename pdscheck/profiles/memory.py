"""Remember what was worked out from a table's columns, since like products repeat them."""

from __future__ import annotations

from typing import Generic, TypeVar

from pdscheck.model import Table

T = TypeVar("T")

_LAYOUTS = 12


class ByLayout(Generic[T]):
    """Holds a value for each of the last few layouts."""

    def __init__(self) -> None:
        self._known: list[tuple[object, object, T]] = []

    def get(self, table: Table) -> T | None:
        frame = (table.form, table.prefix_bytes)
        for index, (members, known_frame, value) in enumerate(self._known):
            if (members is table.members or members == table.members) and known_frame == frame:
                if members is not table.members:
                    self._known[index] = table.members, frame, value
                return value
        return None

    def put(self, table: Table, value: T) -> T:
        newest = (table.members, (table.form, table.prefix_bytes), value)
        self._known = [newest, *self._known[: _LAYOUTS - 1]]
        return value
