"""Fit objects to PDS3."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from pdscheck.data.constants import Domain
from pdscheck.data.types import INTEGER_GRAMMARS, RADIXES, REAL_GRAMMARS
from pdscheck.generate import odl
from pdscheck.generate.fitting import arrays, groups, text, values
from pdscheck.generate.fitting.files import Fitted
from pdscheck.generate.members import Members, unrolled, with_fields, without_margins
from pdscheck.generate.notes import Notes
from pdscheck.model import (
    Array,
    DataObject,
    DataType,
    Field,
    Form,
    Grammar,
    Group,
    Header,
    Kind,
    Stream,
    Table,
)
from pdscheck.model.draft import Part, Refused
from pdscheck.pds3.arrays import BAND_ORDERS
from pdscheck.pds3.datatypes import data_type, type_name

_DATES = (Grammar.DATE, Grammar.DATE_DOY, Grammar.DATE_YMD)
_DOCUMENT_FORMATS = {
    "PDF": "ADOBE PDF",
    "PDF/A": "ADOBE PDF",
    "7-Bit ASCII Text": "TEXT",
    "JPEG": "JPG",
}
_LINE_ENDS = "copied with CR LF line ends, which PDS3 requires"


class Fitter:
    def __init__(self, notes: Notes) -> None:
        self.notes = notes
        self._in_fits: set[str] = set()

    def __call__(self, placed: DataObject) -> Fitted:
        if isinstance(placed, Table):
            return [self._table(placed)]
        if isinstance(placed, Array):
            return [self._array(each) for each in arrays.taken_apart(placed)]
        if isinstance(placed, Header):
            return [self._header(placed)]
        return [self._stream(placed)] if isinstance(placed, Stream) else []

    def _header(self, header: Header) -> Header | Part:
        written = header.standard.upper()
        standard = next((each for each in ("FITS", "VICAR2", "VICAR") if each in written), "TEXT")
        if standard == "FITS":
            self._in_fits.add(header.path)
        fitted = replace(header, kind="HEADER", standard=standard)
        is_plain = "TEXT" in written or "DSV" in written
        return text.crlf_part(fitted) if is_plain and text.line_end(header) == b"\n" else fitted

    def _stream(self, stream: Stream) -> Stream | Part:
        if stream.standard == "UTF-8 Text" and text.text_standard(stream) == stream.standard:
            raise Refused(f"{stream.name} has characters beyond ASCII, which PDS3 does not allow")
        is_text = "Text" in stream.standard and stream.standard != "Rich Text"
        standard = "TEXT" if is_text else _DOCUMENT_FORMATS.get(stream.standard, stream.standard)
        fitted = replace(
            stream, kind="DOCUMENT", standard=standard.upper(), record_delimiter=b"\r\n" * is_text
        )
        if is_text and text.line_end(stream) != b"\r\n":
            self.notes.warn(_LINE_ENDS, stream.name)
            return text.crlf_part(fitted)
        return fitted

    def _type(self, stored: DataType, size: int | None, name: str) -> DataType:
        if stored.kind is Kind.TEXT:
            grammar = _grammar(stored.grammar)
            return data_type(type_name(stored._replace(grammar=grammar)) or "", None)
        if stored.kind is Kind.OPAQUE:
            return data_type("N/A", size)
        kind = Kind.SIGNED if stored.kind is Kind.SIGNED_BITS else stored.kind
        written = type_name(stored._replace(kind=kind, size=size))
        if written is None:
            raise Refused(f"PDS3 has no type for {name}, a {stored.name} of {size} bytes")
        if size == 8 and kind in (Kind.SIGNED, Kind.UNSIGNED):
            self.notes.warn("8-byte integers, which not every PDS3 reader knows", name)
        return data_type(written, size)

    def _array(self, array: Array) -> Array | Part:
        stored = self._type(array.type, array.type.size, array.name)
        domain = Domain(stored, 8 * (stored.size or 0))
        meaning = values.carried(array.meaning, domain, False, array.name, self.notes)
        names = tuple(axis.name.title() for axis in array.axes)
        is_image = names in BAND_ORDERS.values() or (len(names) == 2 and names[0] != "Sample")
        if is_image and len(names) == 2:
            names = ("Line", "Sample")
        elif not is_image:
            is_named = not any(name.lower().startswith(("axis", "naxis")) for name in names)
            names = tuple(name.upper() * is_named for name in names)
        axes = tuple(axis._replace(name=name) for axis, name in zip(array.axes, names, strict=True))
        kind = "IMAGE" if is_image else "ARRAY"
        return arrays.with_type(replace(array, axes=axes), stored, kind, meaning)

    def _table(self, table: Table) -> Table | Part:
        is_ended = True
        if table.form is Form.DELIMITED:
            table, is_ended = text.trimmed(replace(table, members=tuple(_flat(table.members))))
            table = _with_widths(table)
        fitted = with_fields(without_margins(table), lambda field: self._field(table.form, field))
        fitted = replace(
            fitted,
            kind="SPREADSHEET" if table.form is Form.DELIMITED else "TABLE",
            members=groups.named_apart(fitted.members, self.notes),
        )
        if table.form is Form.BINARY or table.path in self._in_fits:
            return fitted
        if row := text.line_beyond_ascii(table):
            raise Refused(
                f"row {row:,} of {table.name} has characters beyond ASCII, which PDS3 forbids"
            )
        fitted = replace(fitted, record_delimiter=text.row_end(table))
        if fitted.record_delimiter == b"\r\n" and is_ended:
            return fitted
        if not fitted.record_delimiter and table.form is Form.CHARACTER:
            return replace(fitted, form=Form.BINARY)
        self.notes.warn(_LINE_ENDS, table.name)
        return text.crlf_part(fitted)

    def _field(self, form: Form, field: Field) -> Field:
        notes = self.notes
        bits = tuple(
            replace(bit, name=_name(bit.name))
            for bit in (groups.single_bits(field) if field.bit_fields else ())
        )
        field = replace(field, type=self._type(field.type, field.size, field.name))
        return replace(
            field,
            name=_name(field.name),
            bit_fields=bits,
            meaning=values.carried(field.meaning, Domain.of(field), False, field.name, notes),
            format=values.fortran_format(field, form, notes) if field.format else "",
        )


def _name(name: str) -> str:
    return " ".join(odl.inner_text(name).split())


def _grammar(grammar: Grammar) -> Grammar:
    if grammar.name.startswith("PDS3_") or grammar in RADIXES:
        return grammar
    if grammar in INTEGER_GRAMMARS:
        return Grammar.PDS3_INTEGER
    if grammar in REAL_GRAMMARS:
        return Grammar.PDS3_REAL
    if grammar in _DATES:
        return Grammar.PDS3_DATE
    return Grammar.PDS3_TIME if grammar.name.startswith("DATE_TIME") else Grammar.PDS3_CHARACTER


def has_items(group: Group) -> bool:
    """It can be written as one column with ITEMS."""
    is_single = len(group.members) == 1 and isinstance(group.members[0], Field)
    return is_single and (group.repetitions or 0) > 1


def _flat(members: Members) -> Iterator[Field | Group]:
    """A spreadsheet has no groups but fields with ITEMS."""
    for member in members:
        if isinstance(member, Field) or has_items(member):
            yield member
        else:
            yield from _flat(tuple(unrolled(member)))


def _with_widths(table: Table) -> Table:
    widths, line = text.longest(table)
    remaining = iter(widths)
    sized = with_fields(table, lambda field: replace(field, size=next(remaining)))
    return replace(sized, row_bytes=line)
