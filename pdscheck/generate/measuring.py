"""Read each file once for its checksum, and for the statistics and the ends of its values."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeVar

from pdscheck import storage
from pdscheck.data import constants
from pdscheck.data.constants import Domain
from pdscheck.data.scanner import scan
from pdscheck.data.subscribers import ArraySubscriber, DigestSubscriber, Rows, TableSubscriber
from pdscheck.generate.members import with_fields
from pdscheck.generate.notes import Notes
from pdscheck.model import Array, Constant, DataObject, Field, Kind, Location, Meaning, Table
from pdscheck.model.draft import DraftFile

if TYPE_CHECKING:
    from numpy.typing import NDArray

Measured = TypeVar("Measured", Field, Array)
MEASURED = Location(keyword="measured")
"""Marks a statistic as computed here; no other is ever written."""


class Extremes:
    """The first, last, least and greatest of the values that are not special."""

    def __init__(self) -> None:
        self.values: dict[str, Any] = {}

    def add(self, values: NDArray[Any]) -> None:
        if not values.size or values.dtype.kind == "c":
            return
        first, last = values[0].item(), values[-1].item()
        if values.dtype.kind == "S":
            texts = values.tolist()
            ends = (first, last, min(texts), max(texts))
            first, last, least, greatest = (each.decode(errors="replace") for each in ends)
        else:
            least, greatest = values.min().item(), values.max().item()
        known = self.values
        self.values = {
            "first": known.get("first", first),
            "last": last,
            "least": min(known.get("least", least), least),
            "greatest": max(known.get("greatest", greatest), greatest),
        }

    def statistics(self) -> dict[str, float]:
        ends = {"maximum": self.values.get("greatest"), "minimum": self.values.get("least")}
        return {key: each for key, each in ends.items() if isinstance(each, int | float)}


class _TableMeasure(TableSubscriber):
    def __init__(self, table: Table, wanted: Iterable[int]) -> None:
        super().__init__(table)
        self.extremes = {index: Extremes() for index in wanted}

    def feed(self, rows: Rows) -> None:
        for index, extremes in self.extremes.items():
            if cells := rows.cells(self.table.columns[index]):
                extremes.add(cells.stored[cells.usable])


class _ArrayMeasure(ArraySubscriber):
    def __init__(self, array: Array) -> None:
        super().__init__(array)
        self.extremes = Extremes()
        self._specials = constants.specials(array.meaning, _domain(array))
        self._count, self._mean, self._squares = 0, 0.0, 0.0

    def feed(self, first: int, stored: NDArray[Any]) -> None:
        import numpy as np

        from pdscheck.data.cells import ordinary

        mask = ordinary(stored, self._specials)
        values = stored if mask.all() else stored[mask]
        if not values.size:
            return
        self.extremes.add(values)
        with np.errstate(all="ignore"):
            mean, variance = float(values.mean(dtype="f8")), float(values.var(dtype="f8"))
        count, step = self._count + values.size, mean - self._mean
        self._squares += (variance + step * step * self._count / count) * values.size
        self._mean += step * values.size / count
        self._count = count

    def statistics(self) -> dict[str, float]:
        if not self._count:
            return {}
        spread = {"mean": self._mean, "standard_deviation": (self._squares / self._count) ** 0.5}
        # Rounded, so that the order of summing does not show in the label.
        rounded = {key: float(f"{each:.9g}") for key, each in spread.items()}
        return self.extremes.statistics() | rounded


def _domain(subject: Field | Array) -> Domain:
    if isinstance(subject, Field):
        return Domain.of(subject)
    return Domain(subject.type, 8 * (subject.type.size or 0))


def _wants_statistics(subject: Field | Array, always: bool) -> bool:
    is_packed = subject.type.kind is Kind.BITS or bool(getattr(subject, "bit_fields", ()))
    return (
        bool(always or subject.meaning.statistics) and _domain(subject).is_number and not is_packed
    )


class Measurer:
    """Statistics are given always, or else only where the source gives some."""

    def __init__(self, always: bool, with_fields: bool, notes: Notes) -> None:
        self._always = always
        self._with_fields = with_fields
        self._notes = notes
        self.fields: dict[str, dict[str, Any]] = {}
        """By name, of the first column that has that name."""

    def measured(self, file: DraftFile) -> DraftFile:
        """The file with its MD5, and its objects with their statistics."""
        measures = [self._subscriber(each) for each in file.objects]
        digest = DigestSubscriber(file.source)
        if any(measures):
            scan(file.source, [digest, *filter(None, measures)], threads=1)
        else:
            digest.md5 = storage.md5_of(file.source)
        for measure in filter(None, measures):
            if measure.failure:
                raise measure.failure
        return replace(
            file, md5=digest.md5, objects=tuple(map(self._object, file.objects, measures))
        )

    def _subscriber(self, placed: DataObject) -> _TableMeasure | _ArrayMeasure | None:
        if isinstance(placed, Array):
            return _ArrayMeasure(placed) if _wants_statistics(placed, self._always) else None
        if not isinstance(placed, Table):
            return None
        wanted = [
            index
            for index, column in enumerate(placed.columns)
            if self._with_fields or _wants_statistics(column.field, self._always)
        ]
        return _TableMeasure(placed, wanted) if wanted else None

    def _object(
        self, placed: DataObject, measure: _TableMeasure | _ArrayMeasure | None
    ) -> DataObject:
        if isinstance(measure, _ArrayMeasure):
            return self._with_statistics(measure.array, measure.statistics())
        if measure is None:
            return placed
        found = {id(measure.table.columns[n].field): each for n, each in measure.extremes.items()}

        def field_of(field: Field) -> Field:
            extremes = found.get(id(field), Extremes())
            self.fields.setdefault(field.name, extremes.values)
            is_wanted = _wants_statistics(field, self._always)
            return self._with_statistics(field, extremes.statistics() if is_wanted else {})

        return with_fields(measure.table, field_of)

    def _with_statistics(self, subject: Measured, found: dict[str, float]) -> Measured:
        meaning = subject.meaning
        if not all(map(math.isfinite, found.values())) or _passes_limits(meaning, found):
            found = {}
        for key, constant in meaning.statistics.items():
            stated = constants.parse(constant.text)
            if key not in found:
                self._notes.drop(f"the {key} of {subject.name}")
            elif not stated or abs(stated.value - found[key]) > stated.last_place:
                self._notes.warn("the source's statistics give way to the data's own", subject.name)
        statistics = {key: Constant(repr(each), MEASURED) for key, each in found.items()}
        return replace(subject, meaning=replace(meaning, statistics=statistics))


def _passes_limits(meaning: Meaning, found: dict[str, float]) -> bool:
    """Readers disagree on whether values beyond the valid range count."""
    low, high = (
        each and constants.parse(each.text)
        for each in (meaning.valid_minimum, meaning.valid_maximum)
    )
    return bool(found) and bool(
        (low and found["minimum"] < low.value) or (high and found["maximum"] > high.value)
    )
