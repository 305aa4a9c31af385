"""A label against the FITS file that it describes: do its objects lie where the units do."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from pdscheck.model import Array, DataObject, File, Finding, Header, Severity, Table
from pdscheck.rules import Context, Rule, check, declare
from pdscheck.rules.fits_layouts import AXES, COLUMN, NULL, SCALING, TABLE, TYPE, compare
from pdscheck.rules.grouping import grouped
from pdscheck.rules.shared.fits import fits_of, says_fits

if TYPE_CHECKING:
    from pdscheck.formats.fits import Fits, Unit

HEADER_OFFSET = declare(
    "fits.header_offset",
    Severity.ERROR,
    """A header object does not start where a header of the FITS file does.

    It is a warning if it lands on a header, but on one that is described twice (`shared`) or is
    not that of the data object of the same name (`partner`).

    Source: FITS Standard 4.0, file organisation; PDS3 HEADER object; PDS4 Header.
    Fix: Correct the pointer or offset. PDS3 record n starts at (n - 1) x RECORD_BYTES.
    """,
    silences=("object.overlap",),
)
HEADER_SIZE = declare(
    "fits.header_size",
    Severity.ERROR,
    """A header object's length is not that of the FITS header.

    A header takes whole blocks of 2,880 bytes. It is a warning if the length leaves out only
    padding (`unpadded`), takes in the next header too (`merged`), or if only RECORDS is wrong.

    Source: FITS Standard 4.0, file organisation; PDS3 HEADER object; PDS4 Header.
    Fix: Give the header's length with its padding.
    """,
)
DATA_OFFSET = declare(
    "fits.data_offset",
    Severity.ERROR,
    """An array or table does not start where the data of a FITS unit do.

    Its values would be read from a header, or out of step. Several objects may divide one unit
    among them, as the planes of a cube do.

    Source: FITS Standard 4.0, file organisation.
    Fix: Correct the pointer or offset. PDS3 record n starts at (n - 1) x RECORD_BYTES.
    """,
    silences=("object.overlap", "field", "array", "table.record_length"),
)
UNDESCRIBED = declare(
    "fits.undescribed",
    Severity.WARNING,
    """No object of the label describes the data of a FITS unit.

    Software that goes by the label will never see them.

    Source: PDS3 Standards Reference, data objects; PDS4 Standards Reference, data structures.
    Fix: Describe the unit's header and data in the label.
    """,
)


@check(
    HEADER_OFFSET,
    HEADER_SIZE,
    DATA_OFFSET,
    UNDESCRIBED,
    AXES,
    TYPE,
    SCALING,
    NULL,
    TABLE,
    COLUMN,
    on=File,
    content=True,
)
def label_against_units(file: File, context: Context) -> Iterator[Finding]:
    fits = fits_of(file, context)
    if fits is not None and fits.units:
        yield from _Matching(file, fits).findings()


def _finding(rule: Rule, data_object: DataObject, message: str, **details: Any) -> Finding:
    return Finding(message, data_object.at._replace(object=data_object.name), rule.code, **details)


class _Matching:
    def __init__(self, file: File, fits: Fits) -> None:
        self.file = file
        self.fits = fits
        # What lies past the end of the file, or past a broken header, is reported as that.
        known = fits.size if fits.complete else min(fits.size, fits.units[-1].end)
        self.placed = [
            each for each in file.objects if each.offset is not None and 0 <= each.offset < known
        ]
        self.holders: dict[int, list[Array | Table]] = {}
        """The data objects that start in each unit's data, by the unit's index."""
        self.misplaced = len(self.placed) < len(file.objects)

    def findings(self) -> Iterator[Finding]:
        for each in self.placed:
            if isinstance(each, Array | Table):
                yield from self._place(each)
        for index, objects in self.holders.items():
            yield from self._data(self.fits.units[index], objects)
        seen: dict[int, Header] = {}
        for each in self.placed:
            if isinstance(each, Header) and (says_fits(each) or not each.standard):
                yield from self._header(each, seen)
        if not self.misplaced and any(isinstance(each, Array | Table) for each in self.placed):
            yield from grouped(self._undescribed())

    def _where(self, offset: int) -> str:
        unit = self.fits.unit_at(offset)
        if unit is None:
            return f"offset {offset:,}, after the last unit of {self.file.name}"
        part = "header" if offset < unit.data_offset else "data"
        if offset >= unit.data_offset + unit.data_size:
            part = "padding"
        return f"offset {offset:,}, in the {part} of {unit.title}"

    def _place(self, data_object: Array | Table) -> Iterator[Finding]:
        offset = data_object.offset or 0
        unit = self.fits.unit_at(offset)
        if unit and unit.data_offset <= offset < unit.data_offset + unit.data_size:
            self.holders.setdefault(unit.index, []).append(data_object)
        elif data_object.size != 0:
            yield self._off_the_data(data_object)

    def _off_the_data(self, data_object: DataObject) -> Finding:
        self.misplaced = True
        offset = data_object.offset or 0
        message = f"{data_object.name} starts at {self._where(offset)}"
        units = [unit for unit in self.fits.units if unit.data_size]
        if not units:
            return _finding(DATA_OFFSET, data_object, f"{message}; no unit has data", found=offset)
        unit = min(
            units, key=lambda u: (u.data_size != data_object.size, abs(u.data_offset - offset))
        )
        message += f"; the data of {unit.title} start at {unit.data_offset:,}"
        return _finding(DATA_OFFSET, data_object, message, found=offset, expected=unit.data_offset)

    def _data(self, unit: Unit, objects: Sequence[Array | Table]) -> Iterator[Finding]:
        if _divide(unit, objects):
            for each in objects:
                yield from compare(each, unit, whole=False)
            return
        aligned = [each for each in objects if each.offset == unit.data_offset]
        owner = min(aligned, key=lambda each: each.size != unit.data_size, default=None)
        for each in objects:
            if each is owner:
                yield from compare(each, unit, whole=True)
            elif owner is not None and each.offset == unit.data_offset:
                self.misplaced = True
                message = f"{each.name} and {owner.name} both point at the data of {unit.title}"
                yield _finding(DATA_OFFSET, each, message, found=each.offset, variant="shared")
            else:
                yield self._off_the_data(each)

    def _header(self, header: Header, seen: dict[int, Header]) -> Iterator[Finding]:
        offset = header.offset or 0
        unit = self.fits.unit_at(offset)
        if unit is None or unit.offset != offset:
            nearest = min(self.fits.units, key=lambda each: abs(each.offset - offset))
            message = (
                f"{header.name} starts at {self._where(offset)}; "
                f"the header of {nearest.title} starts at {nearest.offset:,}"
            )
            yield _finding(HEADER_OFFSET, header, message, found=offset, expected=nearest.offset)
            return
        partner = self._partner(header)
        slip = {"found": offset, "severity": Severity.WARNING}
        if partner and partner[1].index != unit.index and not self._is_merged(header, unit):
            message = (
                f"{header.name} is the header of {unit.title}, "
                f"but {partner[0].name} lies in {partner[1].title}"
            )
            slip["expected"] = partner[1].offset
            yield _finding(HEADER_OFFSET, header, message, variant="partner", **slip)
        elif (first := seen.setdefault(unit.index, header)) is not header:
            message = f"{header.name} and {first.name} both point at the header of {unit.title}"
            yield _finding(HEADER_OFFSET, header, message, variant="shared", **slip)
        else:
            yield from self._header_size(header, unit)

    def _partner(self, header: Header) -> tuple[DataObject, Unit] | None:
        """The one data object whose name is that of the header, as X_IMAGE is to X_HEADER."""
        stem = header.name.removesuffix("_HEADER")
        if stem == header.name or self.misplaced:
            return None
        partners = [
            (each, self.fits.units[index])
            for index, objects in self.holders.items()
            for each in objects
            if stem in (each.name, each.name.rpartition("_")[0])
        ]
        return partners[0] if len(partners) == 1 else None

    def _is_merged(self, header: Header, unit: Unit) -> bool:
        """Whether it runs on over units without data to the end of a later header."""
        for earlier, later in zip(
            self.fits.units[unit.index :], self.fits.units[unit.index + 1 :], strict=False
        ):
            if earlier.data_size or later.data_offset >= (header.end or 0):
                return not earlier.data_size and later.data_offset == header.end
        return False

    def _header_size(self, header: Header, unit: Unit) -> Iterator[Finding]:
        size, true_size = header.size, unit.data_offset - unit.offset
        actual = f"the header of {unit.title} takes {true_size:,} bytes"
        if size is not None and size != true_size:
            variant = "merged" if self._is_merged(header, unit) else ""
            if len(unit.cards.raw) < size < true_size:
                variant = "unpadded"
            yield _finding(
                HEADER_SIZE,
                header,
                f"{header.name} has {size:,} bytes, but {actual}",
                found=size,
                expected=true_size,
                variant=variant,
                severity=Severity.WARNING if variant else Severity.DEFAULT,
            )
            return
        records = header.source.get("RECORDS")
        record_size = self.file.records.size if self.file.records else None
        if records and record_size and records.text.isdecimal() and len(records.text) < 20:
            count = int(records.text)
            if count * record_size != true_size:
                yield Finding(
                    f"{header.name} has {count:,} records of {record_size:,} bytes, but {actual}",
                    records.at._replace(object=header.name),
                    HEADER_SIZE.code,
                    Severity.WARNING,
                    found=count * record_size,
                    expected=true_size,
                    variant="records",
                )

    def _undescribed(self) -> Iterator[Finding]:
        starts = {each.offset for each in self.placed}
        for unit in self.fits.units:
            if unit.data_size and unit.index not in self.holders and unit.data_offset not in starts:
                yield Finding(
                    f"no object describes the {unit.data_size:,} bytes of data in {unit.title} "
                    f"of {self.file.name}, from offset {unit.data_offset:,}",
                    self.file.at,
                    UNDESCRIBED.code,
                )


def _divide(unit: Unit, objects: Sequence[DataObject]) -> bool:
    """Whether several objects lie within the unit's data, one after another."""
    reach = unit.data_offset
    for each in sorted(objects, key=lambda each: each.offset or 0):
        if each.end is None or ((each.offset or 0) < reach and not each.interleaved):
            return False
        reach = max(reach, each.end)
    return len(objects) > 1 and reach <= unit.data_offset + unit.data_size
