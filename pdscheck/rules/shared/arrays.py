"""Every element of an image, qube or other array, against its range, statistics and checksum."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from pdscheck.data.subscribers import ArraySubscriber, ByteSubscriber, Subscriber, Surveyor
from pdscheck.model import Array, Constant, Finding, Severity, Standard
from pdscheck.rules import Context, check, declare, rule

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from pdscheck.data.limits import Example, Measure, Watch

RANGE = declare(
    "array.range",
    Severity.ERROR,
    """An element lies outside its array's valid range.

    The label says that such a value cannot be a measurement, yet it is no special constant either.
    Where the array is scaled, the range may be of stored or of scaled values. A qube's suffix
    planes are held to their own ranges. In PDS4 this is a warning, as it is at the archive.

    Source: PDS3 VALID_MINIMUM and VALID_MAXIMUM; PDS4 valid_minimum and valid_maximum.
    Fix: Correct the range, the type or the byte order, or declare the value as a special constant.
    """,
)
STATISTICS = declare(
    "array.statistics",
    Severity.ERROR,
    """An array's elements contradict the statistics that the label states.

    The label was made for other data, or gives the wrong type, byte order or offset. An element
    beyond the `minimum`, `maximum`, `scaled_minimum` or `scaled_maximum` is an error. It is a
    warning if the `mean`, `standard_deviation` or `median` is off by more than rounding explains,
    or an extreme is `unreached`. Special constants and NaN are left out.

    Source: PDS3 MINIMUM, MAXIMUM, MEAN, MEDIAN and STANDARD_DEVIATION; PDS4 Object_Statistics.
    Fix: Check the element type and the offset, then compute the statistics again.
    """,
)
CONSTANT = declare(
    "array.constant",
    Severity.WARNING,
    """An array's special constant or limit is no value of its element type.

    No element can equal it, so readers take the fill values for measurements. One that
    would fit but for its `sign`, as -1 for an unsigned byte, is taken to mean the same bits.

    Source: PDS3 MISSING_CONSTANT and its kin; PDS4 Special_Constants.
    Fix: Write the constant as the array stores it, in decimal or as a bit pattern.
    """,
)


def _watched(array: Array, context: Context) -> Iterator[tuple[Array, Watch]]:
    """The array and its suffix planes, as far as the label has constants for them."""
    from pdscheck.data import constants, limits, plans, types

    lenient = context.product.standard is Standard.PDS3
    for each in (array, *array.planes):
        size = each.type.size or 0
        if not plans.has_constants(each.meaning):
            continue
        if types.is_decodable(each.type, size):
            yield each, limits.watch(each.meaning, constants.Domain(each.type, 8 * size), lenient)
        else:
            context.notes.add("Ranges and statistics of arrays of packed types were not checked.")


@check(CONSTANT, on=Array)
def array_constants(array: Array, context: Context) -> Iterator[Finding]:
    from pdscheck.rules.contents import Subject, misfit_findings

    for each, watched in _watched(array, context):
        yield from misfit_findings(Subject(each), watched)


@check(RANGE, STATISTICS, on=Array, content=True)
def array_values(array: Array, context: Context) -> Iterator[Subscriber]:
    for each, watched in _watched(array, context):
        if watched.wants_values:
            yield _Values(each, watched, context.product.standard is Standard.PDS3)


class _Values(Surveyor[tuple[int, "Measure"]], ArraySubscriber):
    def __init__(self, array: Array, watched: Watch, lenient: bool) -> None:
        from pdscheck.data.limits import Measure

        super().__init__(array)
        self.watched = watched
        self.lenient = lenient
        self.measure = Measure()
        self.elements = 0

    def survey(self, *chunk: Any) -> tuple[int, Measure]:
        from pdscheck.data.limits import Example
        from pdscheck.data.measuring import measure_elements

        first, stored = chunk

        def explain(index: int) -> Example:
            return Example(first + index, self._offset_of(first + index), str(stored[index]))

        return len(stored), measure_elements(self.watched, stored, explain)

    def _offset_of(self, index: int) -> int:
        offset = (self.array.offset or 0) + self.array.first
        for axis in reversed(self.array.axes):
            index, along = divmod(index, axis.length)
            offset += along * axis.stride
        return offset

    def merge(self, summary: tuple[int, Measure]) -> None:
        self.elements += summary[0]
        self.measure.add(summary[1])

    def finish(self) -> Iterator[Finding]:
        from pdscheck.rules.contents import Subject, value_findings

        whole = self.elements == self.array.elements
        subject = Subject(self.array)
        return value_findings(
            subject, self.watched, self.measure, lenient=self.lenient, whole=whole
        )


@rule("array.checksum", Severity.ERROR, on=Array, content=True)
def array_checksum(array: Array, context: Context) -> Iterator[Subscriber]:
    """An array's own checksum differs from the one that its label gives.

    Its bytes have changed since the label was written, or the label points at others. PDS4 gives
    an `md5`. PDS3 gives a 32-bit `sum`, which archives take over the bytes or over the samples,
    with or without line prefixes and suffixes; any of these will do. A sum that is written as a
    real is only a statistic, and draws a warning.

    Source: PDS3 CHECKSUM; PDS4 Object_Statistics, md5_checksum.
    Fix: Fetch the file again. If the file is right, correct the checksum or the array's offset.
    """
    stated = array.meaning.statistics
    if "md5_checksum" not in stated and "checksum" not in stated:
        return
    start, stop = array.offset, array.end
    if start is None or stop is None or not 0 <= start < stop:
        return
    if stop > (context.product.file_of(array).size or 0):
        return
    if "md5_checksum" in stated:
        yield _Md5(array, stated["md5_checksum"])
    if "checksum" in stated:
        samples = _SampleSums(array)
        yield samples
        yield _Sum(array, stated["checksum"], samples)


class _Checksum(ByteSubscriber):
    def __init__(self, array: Array, stated: Constant) -> None:
        super().__init__(array.path, array.offset or 0, array.end)
        self.array = array
        self.stated = stated

    def mismatch(self, variant: str, found: str | int) -> Finding:
        name, stated = self.array.name, self.stated
        return Finding(
            f"{name} has the {'MD5' if variant == 'md5' else variant} {found}; "
            f"the label's {stated.at.keyword} is {stated.text:.60}",
            self.array.locate(offset=self.start)._replace(keyword=stated.at.keyword),
            found=found,
            expected=stated.text,
            declared_at=stated.at,
            variant=variant,
        )


class _Md5(_Checksum):
    def __init__(self, array: Array, stated: Constant) -> None:
        super().__init__(array, stated)
        self.digest = hashlib.md5(usedforsecurity=False)

    def feed(self, offset: int, data: memoryview) -> None:
        self.digest.update(data)

    def finish(self) -> Iterator[Finding]:
        if self.digest.hexdigest() != self.stated.text.lower():
            yield self.mismatch("md5", self.digest.hexdigest())


class _SampleSums(ArraySubscriber):
    of_values = 0
    of_bytes = 0

    def feed(self, first: int, stored: NDArray[Any]) -> None:
        if stored.dtype.kind in "iu":
            self.of_values += int(stored.sum(dtype="i8"))
        self.of_bytes += int(stored.copy().view("u1").sum(dtype="i8"))


class _Sum(_Checksum):
    def __init__(self, array: Array, stated: Constant, samples: _SampleSums) -> None:
        super().__init__(array, stated)
        self.samples = samples
        self.total = 0

    def feed(self, offset: int, data: memoryview) -> None:
        import numpy as np

        self.total += int(np.frombuffer(data, np.uint8).sum(dtype=np.int64))

    def finish(self) -> Iterator[Finding]:
        from pdscheck.data.constants import parse

        written = parse(self.stated.text)
        if written is None or abs(written.value) >= 2**64 or written.value != written.value:
            return
        # A sum that is written as a real has lost its last digits.
        slack = written.last_place if isinstance(written.value, float) else 0
        sums = (
            self.total,
            self.samples.of_values or self.total,
            self.samples.of_bytes or self.total,
        )
        if all((each - written.value + slack) % 2**32 > 2 * slack for each in sums):
            finding = self.mismatch("sum", self.total % 2**32)
            yield replace(finding, severity=Severity.WARNING) if slack else finding
