"""What a PDS4 label says of itself: counts, numbering, sizes and times."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Sequence

from pdscheck.model import Array, DataObject, Field, Finding, Kind, Product, Severity, Table
from pdscheck.pds4.elements import Element, integer_of, name_of, place, root_of, text_of
from pdscheck.pds4.objects import FIELD_TAGS, GROUP_TAGS, RECORD_FORMS
from pdscheck.pds4.parser import PDS
from pdscheck.rules import Context, check, declare, rule
from pdscheck.rules.grouping import grouped
from pdscheck.rules.siblings import reading_only, suspects

COUNT = declare(
    "label.count",
    Severity.ERROR,
    """A class declares another number of fields, groups, bit fields or axes than it holds.

    A reader that trusts the count drops data or fails. A group's fields count in that group
    only, and once however often it repeats. A document's count of files draws only a warning.
    Source: PDS4 Information Model: fields, groups, bit_fields, axes and files.
    Fix: Correct the count, or add the class that was left out.
    """,
    restates=("schematron.error",),
)
NUMBERING = declare(
    "label.numbering",
    Severity.WARNING,
    """Fields, groups or axes are not numbered in turn.

    Field and group numbers that repeat or go back draw a warning, as do axes with a gap in their
    numbers. Two axes with one number are an error: the order of the elements is then unknown.
    Source: PDS4 Information Model: field_number, group_number and sequence_number.
    Fix: Number them 1, 2, 3 in the order in which they are stored.
    """,
)
NUMBER = declare(
    "label.number",
    Severity.ERROR,
    """An offset, a length or a count is no whole number, or is negative.

    The data that it describes cannot be found, and so were not checked.
    Source: PDS4 Information Model, the classes of a file area.
    Fix: Give a whole number in decimal digits.
    """,
    restates=("schema.invalid",),
)
INCOMPLETE_CLASS = declare(
    "label.incomplete_class",
    Severity.ERROR,
    """A file has no name, or a table or an array lacks what is needed to read it.

    Its data were not checked.
    Source: PDS4 Information Model, the classes of a file area.
    Fix: Add the file_name, offset, record, axes or data type that the message names.
    """,
    restates=("schema.invalid",),
)

_COUNTED: dict[str, dict[str, tuple[str, ...]]] = {
    **{
        tag: {PDS + "fields": FIELD_TAGS, PDS + "groups": GROUP_TAGS}
        for tag in (*(PDS + record for record in RECORD_FORMS), *GROUP_TAGS)
    },
    PDS + "Packed_Data_Fields": {PDS + "bit_fields": (PDS + "Field_Bit",)},
    PDS + "Document_Edition": {PDS + "files": (PDS + "Document_File",)},
}
_FIELD_NUMBER, _GROUP_NUMBER = PDS + "field_number", PDS + "group_number"
_SIZES = tuple(
    PDS + name
    for name in (
        *("file_size", "offset", "object_length", "records", "record_length", "elements"),
        *("repetitions", "group_location", "group_length", "field_location", "field_length"),
    )
)
_CALENDAR_TIME = re.compile(r"\d{4}(-\d\d(-\d\d(T\d\d(:\d\d(:\d\d(\.\d+)?)?)?)?)?)?")


@check(COUNT, NUMBERING, on=Product)
def counts_and_numbering(product: Product, context: Context) -> Iterator[Finding]:
    arrays = (each for each in product.objects if isinstance(each, Array))
    return grouped(itertools.chain(_count_faults(product, context), *map(_axis_faults, arrays)))


@reading_only(*(tag for each in _COUNTED.values() for tag in each), _FIELD_NUMBER, _GROUP_NUMBER)
def _count_faults(product: Product, context: Context) -> Iterator[Finding]:
    path = product.path
    for parent in root_of(product).iter(*_COUNTED):
        for tag, counted in _COUNTED[parent.tag].items():
            members = list(parent.iterchildren(*counted))
            yield from _miscount(parent, tag, len(members), path)
        if parent.tag.startswith((PDS + "Record", PDS + "Group")):
            yield from _out_of_turn(parent, FIELD_TAGS, _FIELD_NUMBER, path)
            yield from _out_of_turn(parent, GROUP_TAGS, _GROUP_NUMBER, path)


def _miscount(parent: Element, tag: str, held: int, path: str) -> Iterator[Finding]:
    declared = integer_of(next(parent.iterchildren(tag), None))
    if declared is not None and declared != held:
        name = tag.removeprefix(PDS)
        yield Finding(
            f"{name_of(parent)} declares {name} = {declared:,}, but describes {held:,}",
            place(parent, path)._replace(keyword=name),
            COUNT.code,
            Severity.WARNING if name == "files" else Severity.DEFAULT,
            found=declared,
            expected=held,
            variant=name,
        )


def _out_of_turn(parent: Element, kinds: Sequence[str], tag: str, path: str) -> Iterator[Finding]:
    last = 0
    for member in parent.iterchildren(*kinds):
        element = next(member.iterchildren(tag), None)
        number = integer_of(element)
        if element is None or number is None:
            continue
        if 0 < number <= last:
            message = f"{name_of(element)} {number:,} comes after {last:,}"
            yield Finding(message, place(element, path), NUMBERING.code, found=number)
        last = number


def _axis_faults(array: Array) -> Iterator[Finding]:
    axes = array.source.named("Axis_Array")
    declared = array.source.value("axes")
    numbers = [axis.value("sequence_number").lstrip("+0") for axis in axes]
    if axes and declared.isdecimal() and declared.lstrip("0") != str(len(axes)):
        message = f"{array.name} declares axes = {declared}, but describes {len(axes)}"
        at = (array.source.get("axes") or array.source).at._replace(keyword="axes")
        yield Finding(message, at, COUNT.code, found=declared, expected=len(axes), variant="axes")
    elif set(numbers) != {str(number + 1) for number in range(len(axes))}:
        message = f"the axes of {array.name} are numbered {', '.join(numbers[:16])}"
        at = array.at._replace(keyword="sequence_number")
        severity = Severity.ERROR if len(set(numbers)) < len(axes) else Severity.DEFAULT
        message += f", not 1 to {len(axes)}"
        yield Finding(message, at, NUMBERING.code, severity, variant="axes")


@check(NUMBER, INCOMPLETE_CLASS, on=Product)
def readable_file_areas(product: Product, context: Context) -> Iterator[Finding]:
    return grouped(_unreadable_parts(product))


def _unreadable_parts(product: Product) -> Iterator[Finding]:
    path = product.path
    for element in suspects(product, (PDS + "file_name", *_SIZES), _is_no_plain_number):
        text = element.text or ""
        if element.tag.endswith("file_name"):
            if not text.strip():
                at = place(element, path)
                yield Finding("file_name is empty", at, INCOMPLETE_CLASS.code, variant="file_name")
        elif (number := integer_of(element)) is None or number < 0:
            text = text_of(element)[:60]
            message = f"{name_of(element)} is {text!r}, which is no whole number of 0 or more"
            yield Finding(message, place(element, path), NUMBER.code, found=text)
    for each in product.objects:
        if lacking := _lacking(each):
            variant = "data_type" if "data_type" in lacking else "member"
            yield Finding(f"{each.name} {lacking}", each.at, INCOMPLETE_CLASS.code, variant=variant)


def _is_no_plain_number(element: Element) -> bool:
    text = element.text or ""
    return not (text.isdigit() and text.isascii() and len(text) < 20)


def _lacking(data_object: DataObject) -> str:
    source = data_object.source
    if data_object.offset is None and source.get("offset") is None:
        return "has no offset"
    if isinstance(data_object, Array):
        if data_object.type.size is None:
            return f"has data_type {data_object.type.name!r}, which no array can have"
        return "" if data_object.axes or source.get("Axis_Array") else "has no Axis_Array"
    if isinstance(data_object, Table):
        if data_object.rows is None and source.get("records") is None:
            return "does not give its number of records"
        unknown = Kind.UNKNOWN
        fields = (each.field for each in data_object.columns if each.field.type.kind is unknown)
        return next(map(_untyped, fields), "")
    return "describes no record" if data_object.kind.startswith(("Table", "Inventory")) else ""


def _untyped(field: Field) -> str:
    return f"gives {field.name} the data_type {field.type.name!r}, which PDS4 does not have"


@rule("label.time_order", Severity.ERROR, on=Product)
def time_order(product: Product, context: Context) -> Iterator[Finding]:
    """An observation stops before it starts.

    A search by time would never find it. Times are compared as far as the less precise goes.
    Source: PDS4 Information Model, Time_Coordinates.
    Fix: Correct start_date_time or stop_date_time; they may have been swapped.
    """
    for times in root_of(product).iter(PDS + "Time_Coordinates"):
        stop_element = next(times.iterchildren(PDS + "stop_date_time"), None)
        start = text_of(next(times.iterchildren(PDS + "start_date_time"), None)).rstrip("Z")
        stop = text_of(stop_element).rstrip("Z")
        shared = min(len(start), len(stop))
        if stop_element is None or start[:shared] <= stop[:shared]:
            continue
        if _CALENDAR_TIME.fullmatch(start) and _CALENDAR_TIME.fullmatch(stop):
            message = f"stop_date_time {stop} is before start_date_time {start}"
            yield Finding(message, place(stop_element, product.path), found=stop, expected=start)
