"""Compare two layouts of the same bytes: the label's, and that of the FITS header."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from pdscheck.model import (
    Array,
    Column,
    Constant,
    DataType,
    Field,
    Finding,
    Form,
    Grammar,
    Kind,
    Location,
    Meaning,
    Severity,
    Table,
)
from pdscheck.rules.fits_values import RAW_KINDS, declares_null, same_number, type_mismatch
from pdscheck.rules.grouping import grouped
from pdscheck.rules.registry import Rule, declare
from pdscheck.rules.strides import Runs, Search

if TYPE_CHECKING:
    from pdscheck.formats.fits import Unit

AXES = declare(
    "fits.axes",
    Severity.ERROR,
    """An array's dimensions differ from NAXISn in its FITS header.

    NAXIS1 varies fastest: it is LINE_SAMPLES in PDS3, and the last axis in PDS4.

    Source: FITS Standard 4.0, data arrays; PDS3 IMAGE object; PDS4 Axis_Array.
    Fix: Copy the lengths from the header, in reverse order.
    """,
)
TYPE = declare(
    "fits.type",
    Severity.ERROR,
    """The data type of an array or column differs from BITPIX or TFORMn in its FITS header.

    FITS numbers are big-endian, and its integers are signed but for single bytes: unsigned values
    are stored with an offset. It is a warning if a single byte is called signed (`byte_sign`), or
    if text is given a `looser` type than its format.

    Source: FITS Standard 4.0, data representation.
    Fix: Give the type that the header states, and put BZERO or TZEROn in the label's offset.
    """,
)
SCALING = declare(
    "fits.scaling",
    Severity.ERROR,
    """The label's scale or offset differs from the one in the FITS header.

    The same bytes would give other values by the label than by the header. An absent scale is 1
    and an absent offset 0. The label may round to four significant digits or more.

    Source: FITS Standard 4.0, BSCALE, BZERO, TSCALn and TZEROn.
    Fix: Copy them to SCALING_FACTOR and OFFSET, or to scaling_factor and value_offset.
    """,
)
NULL = declare(
    "fits.null",
    Severity.WARNING,
    """The value that a FITS header gives for undefined data is none of the label's constants.

    Software that goes by the label will take it for a measurement. The label may give it as it is
    stored or scaled, or leave it outside its valid range.

    Source: FITS Standard 4.0, BLANK and TNULLn.
    Fix: Copy it to MISSING_CONSTANT, or to missing_constant.
    """,
)
TABLE = declare(
    "fits.table",
    Severity.ERROR,
    """A table's `rows` or `row_bytes` differ from NAXIS2 or NAXIS1 in its FITS header.

    It is a warning if the label has another number of `columns` than TFIELDS.

    Source: FITS Standard 4.0, table extensions.
    Fix: Copy the numbers from the header. A FITS ASCII table has no line ends of its own.
    """,
    silences=("field",),
)
COLUMN = declare(
    "fits.column",
    Severity.ERROR,
    """A column does not lie where the FITS header puts one.

    It is a warning if it is only `wider` than a text column, by the blanks around it, or if the
    label leaves all or part of a column `undescribed`.

    Source: FITS Standard 4.0, TFORMn and TBCOLn.
    Fix: Take each column's start and width from the header.
    """,
    silences=("field", "layout.overlap"),
)

_WARNINGS = ("byte_sign", "looser", "columns", "wider", "undescribed")
_MOST_LISTED_SINGLY = 8


def compare(described: Array | Table, unit: Unit, *, whole: bool) -> Iterator[Finding]:
    """Unless `whole`, the object is only a part of the unit's data."""
    comparison, actual = _Comparison(described, unit), unit.data
    if isinstance(described, Array) and actual is not None:
        yield from comparison.array(described, actual, whole)
    elif isinstance(described, Table) and isinstance(actual, Array):
        yield from comparison.table_on_image(described, actual, whole)
    elif isinstance(described, Table) and isinstance(actual, Table):
        yield from comparison.table(described, actual, whole)


class _Comparison:
    def __init__(self, described: Array | Table, unit: Unit) -> None:
        self.name = described.name
        self.at = described.at._replace(object=described.name)
        self.unit = unit

    def differs(
        self, rule: Rule, at: Location, label: str, header: str, variant: str = "", **details: Any
    ) -> Finding:
        return Finding(
            f"{at.field or self.name} {label}, but {self.unit.title} has {header}",
            at,
            rule.code,
            Severity.WARNING if variant in _WARNINGS else Severity.DEFAULT,
            variant=variant,
            **details,
        )

    def place_of(self, field: Field) -> Location:
        return field.at._replace(object=self.name, field=field.name)

    def array(self, array: Array, actual: Array | Table, whole: bool) -> Iterator[Finding]:
        if isinstance(actual, Table):
            yield from self.array_on_table(array, actual, whole)
            return
        if whole and array.axes and not _same_shape(array, actual):
            label, header = _dimensions(array), _dimensions(actual)
            names = " x ".join(axis.name for axis in actual.axes)
            yield self.differs(
                AXES, self.at, f"is {label}", f"{names} = {header}", found=label, expected=header
            )
        yield from self.values(self.at, array.type, array.type.size, array.meaning, actual)

    def array_on_table(self, array: Array, table: Table, whole: bool) -> Iterator[Finding]:
        """It holds if every column has the array's type."""
        if not whole and self.unit.has_heap:
            return
        for column in table.columns:
            size = array.type.size
            for finding in self.values(self.at, array.type, size, array.meaning, column.field):
                yield finding
                return
        if whole and array.size not in (None, table.size):
            label, header = f"has {array.size:,} bytes", f"a table of {table.size:,}"
            yield self.differs(AXES, self.at, label, header, found=array.size, expected=table.size)

    def table_on_image(self, table: Table, image: Array, whole: bool) -> Iterator[Finding]:
        """A vector may be a table of one column, and an image one with a row for each line."""
        if whole and table.size not in (None, image.size) and table.stride and image.size:
            rows, rest = divmod(image.size, table.stride)
            label = f"has {table.rows or 0:,} rows of {table.stride:,} bytes"
            header = f"{_dimensions(image)} values of {image.type.size} bytes"
            details = {} if rest else {"found": table.rows, "expected": rows}
            yield self.differs(
                TABLE, self.at, label, header, "row_bytes" if rest else "rows", **details
            )
        for column in table.columns:
            field = column.field
            yield from self.values(
                self.place_of(field), field.type, field.size, field.meaning, image
            )

    def table(self, table: Table, actual: Table, whole: bool) -> Iterator[Finding]:
        if not whole and (
            table.stride != actual.stride or (table.offset or 0) >= (actual.end or 0)
        ):
            return
        if whole and table.rows not in (None, actual.rows):
            label, header = f"has {table.rows:,} rows", f"NAXIS2 = {actual.rows}"
            yield self.differs(
                TABLE, self.at, label, header, "rows", found=table.rows, expected=actual.rows
            )
        if table.stride not in (None, actual.stride):
            label, header = f"has rows of {table.stride:,} bytes", f"NAXIS1 = {actual.stride}"
            details = {"found": table.stride, "expected": actual.stride}
            yield self.differs(TABLE, self.at, label, header, "row_bytes", **details)
            return
        if table.form is Form.DELIMITED or not table.columns:
            return
        met: dict[int, int] = {}
        search = Search(table.name)
        spans = [(each, _runs(each), _runs(each).end) for each in actual.columns]
        findings = [
            each for column in table.columns for each in self.column(column, spans, met, search)
        ]
        misplaced = [each for each in findings if each.code == COLUMN.code]
        yield from grouped(misplaced)
        others = [each for each in findings if each.code != COLUMN.code]
        yield from grouped(others) if len(others) > _MOST_LISTED_SINGLY else others
        if whole and not any(each.severity is Severity.DEFAULT for each in findings):
            yield from self.coverage(table, actual, met)

    def column(
        self,
        column: Column,
        spans: list[tuple[Column, Runs, int]],
        met: dict[int, int],
        search: Search,
    ) -> Iterator[Finding]:
        """Judge it by the FITS columns under it, and add to the bytes `met` in each of those."""
        field, runs, at = column.field, _runs(column), self.place_of(column.field)
        if runs.size <= 0 or any(stride <= 0 for _, stride in runs.repeats):
            return
        start, end = runs.start, runs.end
        under = [
            each
            for each, other, other_end in spans
            if other.start < end and start < other_end and search.meet(runs, other)
        ]
        for each in under:
            met[each.offset] = met.get(each.offset, 0) + runs.size * column.cells
        if field.type.kind is Kind.OPAQUE:
            return
        takes = f"takes bytes {start + 1:,} to {end:,}"
        if not under:
            yield self.differs(COLUMN, at, takes, "no column there", "start", found=start + 1)
            return
        for each in under:
            variant = _misfit(column, each, len(under))
            if variant:
                header = (
                    f"{each.field.type.name} at bytes {each.offset + 1:,} to {_runs(each).end:,}"
                )
                yield self.differs(COLUMN, at, takes, header, variant)
                if variant != "wider":
                    return
            if findings := list(self.values(at, field.type, field.size, field.meaning, each.field)):
                yield from findings
                return

    def coverage(self, table: Table, actual: Table, met: dict[int, int]) -> Iterator[Finding]:
        left_out = [
            self.differs(
                COLUMN,
                self.at,
                f"leaves out {'part of ' if each.offset in met else ''}{each.name}",
                f"{each.field.type.name} from byte {each.offset + 1:,}",
                "undescribed",
            )
            for each in actual.columns
            if met.get(each.offset, 0) < _needed(each)
        ]
        yield from grouped(left_out)
        stated, count = table.source.value("COLUMNS"), self.unit.cards.text("TFIELDS")
        if not left_out and stated.isdecimal() and stated.lstrip("0") != count.lstrip("+0"):
            label, header = f"has COLUMNS = {stated}", f"TFIELDS = {count}"
            yield self.differs(
                TABLE, self.at, label, header, "columns", found=stated, expected=count
            )

    def values(
        self,
        at: Location,
        kind: DataType,
        size: int | None,
        meaning: Meaning,
        actual: Array | Field,
    ) -> Iterator[Finding]:
        if variant := type_mismatch(kind, size, actual.type):
            label = f"is {kind.name} of {size} byte(s)"
            header = actual.type.name
            yield self.differs(TYPE, at, label, header, variant, found=kind.name, expected=header)
        if kind.kind in RAW_KINDS:
            return
        pairs = (
            ("scale", "1", meaning.scale, actual.meaning.scale),
            ("offset", "0", meaning.offset, actual.meaning.offset),
        )
        for name, default, stated, true in pairs:
            found, expected = (each.text if each else default for each in (stated, true))
            if found != expected and not same_number(found, expected):
                yield self.differs(
                    SCALING,
                    _at_constant(at, stated),
                    f"has the {name} {found}" if stated else f"has no {name}",
                    f"{true.at.keyword} = {expected}" if true else f"no {name}",
                    name,
                    found=found,
                    expected=expected,
                )
        null = actual.meaning.special.get("missing_constant")
        if null and not declares_null(null.text, meaning, actual.type):
            given = next(iter(meaning.special.values()), None)
            yield self.differs(
                NULL,
                _at_constant(at, given),
                f"has the special constant {given.text}" if given else "has no special constant",
                f"{null.at.keyword} = {null.text}",
                found=given.text if given else None,
                expected=null.text,
            )


def _at_constant(at: Location, constant: Constant | None) -> Location:
    if constant is None or not constant.at.file:
        return at
    return constant.at._replace(object=at.object, field=at.field)


def _runs(column: Column) -> Runs:
    return Runs(column.offset, column.field.size or 0, column.repeats)


def _needed(column: Column) -> int:
    """The bytes of a FITS column that a label must cover; it may trim text and flags."""
    is_number = column.field.type.kind not in (Kind.TEXT, *RAW_KINDS)
    return (column.field.size or 0) * column.cells if is_number else 1


def _dimensions(array: Array) -> str:
    return " x ".join(map(str, array.shape))


def _same_shape(array: Array, actual: Array) -> bool:
    if not array.contiguous or array.first or array.planes:
        return array.size == actual.size
    if len(array.axes) == len(actual.axes):
        return array.shape == actual.shape
    return [n for n in array.shape if n != 1] == [n for n in actual.shape if n != 1]


def _misfit(column: Column, actual: Column, columns_under: int) -> str:
    """How a column of the label fails to lie on the values of a FITS column, if it does."""
    own, other = _runs(column), _runs(actual)
    data_type = actual.field.type
    if data_type.kind is not Kind.TEXT and data_type.kind not in RAW_KINDS:
        steps = (own.start - other.start, *(stride for _, stride in own.repeats))
        spans_columns = own.repeats and columns_under > 1
        return "start" if not spans_columns and any(step % other.size for step in steps) else ""
    if own.repeats and columns_under > 1:
        return ""
    inside = other.start <= own.start and own.end <= other.end
    if inside and (data_type.grammar not in (Grammar.INTEGER, Grammar.REAL) or own == other):
        return ""
    if columns_under == 1 and own.start <= other.start and other.end <= own.end:
        return "wider"
    return "width" if own.start == other.start else "start"
