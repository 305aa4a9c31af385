"""A raw pixel list against the image that was built from it.

Both are read by the FITS headers, so that a fault of the label is not blamed on the data. A word
has one flag bit, five of line and ten of sample: an event's word is its pixel's index.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from pdscheck.profiles.api import (
    NOT_TESTED,
    Array,
    ArraySubscriber,
    Field,
    Finding,
    Kind,
    Location,
    Product,
    Rows,
    Table,
    TableSubscriber,
    Tally,
    Unit,
    View,
    as_number,
    rule,
)

from . import roles

if TYPE_CHECKING:
    from numpy.typing import NDArray

LINES, SAMPLES = 32, 1024
PIXELS = LINES * SAMPLES
TIME_HACK = 0xFFFF
_NUMBERS = (Kind.SIGNED, Kind.UNSIGNED, Kind.IEEE)


@rule("alice.pixel_list", "ALICE-42", "ALICE-43", "ALICE-44", on=Product, content=True)
def pixel_list(product: Product, view: View) -> Iterator[Any]:
    """A raw Alice pixel list has an impossible word, or does not add up to its image.

    The primary image is only a quick look built from the list, so the two must tell the same.
    Source: Alice ICD, section 2.4.3.1.2.
    Fix: process the telemetry again; one of the two units is damaged.
    """
    yield NOT_TESTED
    found = roles.units_by_role(view)
    unit, primary = found.get(roles.PIXEL_LIST), found.get(roles.IMAGE)
    if unit is None or not _is_whole(unit, view):
        return
    image = None
    if primary and isinstance(primary.data, Array) and primary.data.shape == (LINES, SAMPLES):
        yield (image := _Image(primary.data))
    if isinstance(unit.data, Array):
        yield _Vector(unit.data, _Words(view, unit, unit.data, image))
    elif unit.data and len(unit.data.columns) == 1:
        field = unit.data.columns[0].field
        if field.type.kind in _NUMBERS:
            yield _Column(unit.data, _Words(view, unit, field, image))


def _is_whole(unit: Unit, view: View) -> bool:
    file = view.main_file
    return file is not None and unit.data_offset + unit.data_size <= (file.size or 0)


def _values(stored: NDArray[Any], owner: Array | Field) -> NDArray[Any]:
    """With the zero point added. Sixteen bits that have none are taken as they stand, unsigned."""
    import numpy as np

    meaning = owner.meaning
    scale = as_number(meaning.scale.text) if meaning.scale else None
    zero = as_number(meaning.offset.text) if meaning.offset else None
    if scale in (None, 1) and zero in (None, 0, PIXELS) and stored.dtype.itemsize == 2:
        return stored.ravel().astype(np.uint16) ^ np.uint16(zero or 0)
    with np.errstate(all="ignore"):
        return np.asarray(stored.ravel() * float(1 if scale is None else scale) + (zero or 0.0))


class _Image(ArraySubscriber):
    def __init__(self, array: Array) -> None:
        super().__init__(array)
        self.pieces: list[NDArray[Any]] = []

    def feed(self, first: int, stored: NDArray[Any]) -> None:
        self.pieces.append(_values(stored, self.array))


class _Words:
    def __init__(self, view: View, unit: Unit, owner: Array | Field, image: _Image | None) -> None:
        self.view = view
        self.unit = unit
        self.owner = owner
        self.image = image
        self.seen = 0
        self.binned: Any = 0
        self.bad = Tally(view, "ALICE-42", variant="word")

    def add(self, stored: NDArray[Any]) -> None:
        import numpy as np

        words = _values(stored, self.owner)
        is_event = (words >= 0) & (words < PIXELS)

        def explain(index: int) -> tuple[str, Location]:
            number = self.seen + index
            offset = self.unit.data_offset + number * stored.dtype.itemsize
            message = f"the pixel list has {words[index]:g}, neither an event nor {TIME_HACK}"
            return message, Location(self.unit.header.path, record=number + 1, offset=offset)

        self.bad.add(~is_event & (words != TIME_HACK), explain)
        self.binned += np.bincount(words[is_event].astype(np.intp), minlength=PIXELS)
        self.seen += len(words)

    def findings(self) -> Iterator[Finding]:
        import numpy as np

        self.view.tested("ALICE-42")
        yield from self.bad.findings()
        if self.image is None or sum(map(len, self.image.pieces)) != PIXELS:
            return
        counts, array = np.concatenate(self.image.pieces), self.image.array
        total, events = counts.sum().item(), int(np.sum(self.binned))
        self.view.tested("ALICE-43")
        if total != events:
            message = f"the image holds {total:,.0f} counts; the pixel list has {events:,} events"
            at = Location(array.path, offset=array.offset)
            yield self.view.finding("ALICE-43", message, at, expected=events, variant="sum")
            return

        def explain(index: int) -> tuple[str, Location]:
            message = (
                f"line {index // SAMPLES}, sample {index % SAMPLES} of the image (from 0) is "
                f"{counts[index]:g}; the pixel list puts {self.binned[index]} event(s) there"
            )
            offset = (array.offset or 0) + index * (array.type.size or 0)
            return message, Location(array.path, offset=offset)

        self.view.tested("ALICE-44")
        if events:
            unlike = Tally(self.view, "ALICE-44", variant="pixel")
            unlike.add(counts != self.binned, explain)
            yield from unlike.findings()


class _Vector(ArraySubscriber):
    def __init__(self, array: Array, words: _Words) -> None:
        super().__init__(array)
        self.words = words

    def feed(self, first: int, stored: NDArray[Any]) -> None:
        self.words.add(stored)

    def finish(self) -> Iterator[Finding]:
        return self.words.findings()


class _Column(TableSubscriber):
    def __init__(self, table: Table, words: _Words) -> None:
        super().__init__(table)
        self.words = words

    def feed(self, rows: Rows) -> None:
        if cells := rows.cells(self.table.columns[0]):
            self.words.add(cells.stored)

    def finish(self) -> Iterator[Finding]:
        return self.words.findings()
