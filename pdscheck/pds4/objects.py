"""Turn the classes of a PDS4 file area into Tables, Arrays, Headers and Streams.

Locations and bit positions count from 1 in a label and from 0 in the model. Wrong values
are kept as written for the rules to judge; one that is no number becomes None.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from operator import attrgetter
from typing import Any

from pdscheck.model import (
    Array,
    Axis,
    BitField,
    Constant,
    DataObject,
    Field,
    Form,
    Group,
    Header,
    Label,
    Location,
    Meaning,
    Stream,
    Table,
)
from pdscheck.model.label import EMPTY
from pdscheck.model.values import PLAIN
from pdscheck.pds4.elements import (
    Element,
    Members,
    constant_of,
    integer_of,
    members_of,
    name_of,
    text_of,
)
from pdscheck.pds4.families import sibling_of
from pdscheck.pds4.parser import PDS, XmlNode, line_of
from pdscheck.pds4.types import data_type, delimiter

RECORD_FORMS = {f"Record_{form.title()}": form for form in Form}
FIELD_TAGS = tuple(f"{PDS}Field_{form.title()}" for form in Form)
GROUP_TAGS = tuple(f"{PDS}Group_Field_{form.title()}" for form in Form)

_MEANINGFUL = frozenset(
    {"unit", "scaling_factor", "value_offset"}
    | {"Special_Constants", "Field_Statistics", "Object_Statistics"}
)
_CONSTANTS = attrgetter("scale", "offset", "valid_minimum", "valid_maximum")
_NOT_VALUES = ("description", "local_identifier")


class ObjectReader:
    """Reads one object of the label at `label`, whose bytes are in the file at `path`."""

    def __init__(
        self,
        element: Element,
        label: str,
        path: str,
        fallback_name: str,
        known: Mapping[Element, Field] | None = None,
    ) -> None:
        self._known = known or {}
        self.element = element
        self.label = label
        self.members = members = members_of(element)
        self.kind = name_of(element)
        self.name = (
            text_of(members.get("name"))
            or text_of(members.get("local_identifier"))
            or fallback_name
        )
        self.common: dict[str, Any] = {
            "name": self.name,
            "kind": self.kind,
            "path": path,
            "offset": integer_of(members.get("offset")),
            "description": text_of(members.get("description")),
            "at": self._place(element, None),
            "source": XmlNode(element, label),
        }

    def read(self) -> DataObject:
        members = self.members
        for record, form in RECORD_FORMS.items():
            if record in members:
                return self._table(members[record], form)
        if self.kind.startswith("Array"):
            return self._array()
        size = integer_of(members.get("object_length"))
        standard = text_of(members.get("parsing_standard_id", members.get("encoding_standard_id")))
        if self.kind.endswith("Header"):
            return Header(size=size, standard=standard, **self.common)
        ending = delimiter(text_of(members.get("record_delimiter")))
        return Stream(size=size, standard=standard, record_delimiter=ending, **self.common)

    def _place(self, element: Element, field: str | None) -> Location:
        return Location(
            self.label, line_of(element), None, self.name, field, None, None, name_of(element)
        )

    def _table(self, record: Element, form: Form) -> Table:
        members = self.members
        rows = integer_of(members.get("records"))
        if form is Form.DELIMITED:
            row_bytes = integer_of(members_of(record).get("maximum_record_length"))
            size = integer_of(members.get("object_length"))
        else:
            row_bytes = integer_of(members_of(record).get("record_length"))
            known = rows is not None and row_bytes is not None and min(rows, row_bytes) >= 0
            size = (rows or 0) * (row_bytes or 0) if known else None
        # A binary table's record_delimiter is deprecated, and says nothing about its bytes.
        ending = None if form is Form.BINARY else members.get("record_delimiter")
        return Table(
            form=form,
            rows=rows,
            size=size,
            row_bytes=row_bytes,
            members=self._fields_and_groups(record),
            record_delimiter=delimiter(text_of(ending)),
            field_delimiter=delimiter(text_of(members.get("field_delimiter"))),
            **self.common,
        )

    def _fields_and_groups(self, parent: Element) -> tuple[Field | Group, ...]:
        found: list[Field | Group] = []
        groups = 0
        for child in parent:
            if known := self._known.get(child):
                found.append(self._placed(known, child))
            elif child.tag in FIELD_TAGS:
                found.append(self.field(child))
            elif child.tag in GROUP_TAGS:
                groups += 1
                found.append(self._group(child, groups))
        return tuple(found)

    def _placed(self, field: Field, element: Element) -> Field:
        """A sibling's field, as this label's. It is on the same lines."""
        name, meaning = field.name, field.meaning
        if meaning.special or meaning.statistics or any(_CONSTANTS(meaning)):
            meaning = self._meaning(members_of(element), name)
        return Field(
            name=name,
            type=field.type,
            offset=field.offset,
            size=field.size,
            meaning=meaning,
            format=field.format,
            validation_format=field.validation_format,
            description=field.description,
            at=Location(self.label, field.at.line, None, self.name, name, *field.at[5:]),
            source=XmlNode(element, self.label),
        )

    def field(self, element: Element) -> Field:
        members = members_of(element)
        get = members.get
        name = text_of(get("name"))
        packed = get("Packed_Data_Fields")
        return Field(
            name=name,
            type=data_type(text_of(get("data_type"))),
            offset=_from_zero(get("field_location")),
            size=integer_of(get("field_length", get("maximum_field_length"))),
            meaning=self._meaning(members, name),
            bit_fields=()
            if packed is None
            else tuple(map(self._bit_field, packed.iterchildren(PDS + "Field_Bit"))),
            format=text_of(get("field_format")),
            validation_format=text_of(get("validation_format")),
            description=text_of(get("description")),
            at=self._place(element, name),
            source=XmlNode(element, self.label),
        )

    def _bit_field(self, element: Element) -> BitField:
        members = members_of(element)
        name = text_of(members.get("name"))
        start = _from_zero(members.get("start_bit_location", members.get("start_bit")))
        stop = integer_of(members.get("stop_bit_location", members.get("stop_bit")))
        return BitField(
            name=name,
            start=start,
            bits=None if start is None or stop is None else stop - start,
            signed=text_of(members.get("data_type")).startswith("Signed"),
            meaning=self._meaning(members, name),
            description=text_of(members.get("description")),
            at=self._place(element, name),
            source=XmlNode(element, self.label),
        )

    def _group(self, element: Element, number: int) -> Group:
        members = members_of(element)
        name = text_of(members.get("name")) or f"group {number}"
        repetitions = integer_of(members.get("repetitions"))
        size = integer_of(members.get("group_length"))
        return Group(
            name=name,
            members=self._fields_and_groups(element),
            repetitions=repetitions,
            offset=_from_zero(members.get("group_location")),
            stride=size // repetitions if size and repetitions and repetitions > 0 else None,
            size=size,
            description=text_of(members.get("description")),
            at=self._place(element, name),
            source=XmlNode(element, self.label),
        )

    def _array(self) -> Array:
        described = members_of(self.members.get("Element_Array"))
        element_type = data_type(text_of(described.get("data_type")))
        axes = self._axes(element_type.size)
        return Array(
            type=element_type,
            axes=axes,
            size=axes[0].length * axes[0].stride if axes else None,
            meaning=self._meaning({**self.members, **described}, None),
            **self.common,
        )

    def _axes(self, stride: int | None) -> tuple[Axis, ...]:
        listed = [members_of(each) for each in self.element.iterchildren(PDS + "Axis_Array")]
        listed.sort(key=lambda axis: integer_of(axis.get("sequence_number")) or 0)
        axes: list[Axis] = []
        for axis in reversed(listed):
            length = integer_of(axis.get("elements"))
            if stride is None or length is None or length < 0:
                return ()
            axes.append(Axis(text_of(axis.get("axis_name")), length, stride))
            stride *= length
        return tuple(reversed(axes))

    def _meaning(self, members: Members, field: str | None) -> Meaning:
        if _MEANINGFUL.isdisjoint(members):
            return PLAIN
        get = members.get
        special = self._constants(get("Special_Constants"), field)
        valid_minimum = special.pop("valid_minimum", None)
        valid_maximum = special.pop("valid_maximum", None)
        return Meaning(
            text_of(get("unit")),
            constant_of(get("scaling_factor"), self.label),
            constant_of(get("value_offset"), self.label),
            special,
            valid_minimum,
            valid_maximum,
            self._constants(get("Field_Statistics", get("Object_Statistics")), field),
        )

    def _constants(self, parent: Element | None, field: str | None) -> dict[str, Constant]:
        constants = {}
        for child in () if parent is None else parent:
            at = self._place(child, field)
            if at.keyword and at.keyword not in _NOT_VALUES and (text := text_of(child)):
                constants[at.keyword] = Constant(text, at)
        return constants


def unvarying_fields(label: Label) -> dict[Element, Field]:
    """Those that are alike in all the label's siblings, and so need be read only once."""
    sibling = sibling_of(label)
    if sibling is None:
        return {}
    family, elements = sibling

    def read() -> list[tuple[int, Field]]:
        reader = ObjectReader(elements[0], label.path, "", "")
        fields = (
            (number, reader.field(each))
            for number, each in enumerate(elements)
            if each.tag in FIELD_TAGS and number not in family.varying
        )
        return [(n, replace(each, source=EMPTY)) for n, each in fields if not each.bit_fields]

    return {elements[number]: each for number, each in family.shared(unvarying_fields, read)}


def _from_zero(element: Element | None) -> int | None:
    position = integer_of(element)
    return None if position is None else position - 1
