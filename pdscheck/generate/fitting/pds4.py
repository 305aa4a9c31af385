"""Fit objects to PDS4."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from pdscheck.data.constants import Domain
from pdscheck.data.types import COMPLEX_PARTS, REAL_KINDS
from pdscheck.generate import rewriting
from pdscheck.generate.fitting import arrays, text, values
from pdscheck.generate.fitting.fields import (
    binary_type,
    bit_string,
    described,
    element_type,
    has_values,
)
from pdscheck.generate.fitting.files import Fitted
from pdscheck.generate.fitting.narrowing import narrowed
from pdscheck.generate.members import Shared, packed, with_fields, without_margins
from pdscheck.generate.notes import Notes
from pdscheck.generate.versions import Model
from pdscheck.model import (
    Array,
    Column,
    DataObject,
    DataType,
    Field,
    Form,
    Grammar,
    Header,
    Kind,
    Stream,
    Table,
)
from pdscheck.model.draft import Part, Refused
from pdscheck.pds4.types import DATA_TYPES

_HEADER_STANDARDS = {"FITS": "FITS 3.0", "VICAR": "VICAR2", "ODL": "PDS ODL 2", "PDS3": "PDS3"}
_ENCODED = ("GIF", "JP2", "JPEG", "PDF", "PDF/A", "PNG", "TIFF")
_IMAGE_AXES = {2: {"Line", "Sample"}, 3: {"Band", "Line", "Sample"}}


class Fitter:
    def __init__(self, model: Model, kind: str, notes: Notes) -> None:
        self.model = model
        self.kind = kind
        self.notes = notes

    def __call__(self, placed: DataObject) -> Fitted:
        if isinstance(placed, Stream):
            return self._stream(placed)
        if self.kind == "document":
            raise Refused(f"{placed.name} is data, so product.kind cannot be document")
        if isinstance(placed, Table):
            return [self._table(placed)]
        if isinstance(placed, Array):
            return [self._array(each) for each in arrays.taken_apart(placed)]
        return [self._header(placed)]

    def _header(self, header: DataObject) -> DataObject | Part:
        written = getattr(header, "standard", "").upper()
        named = (name for word, name in _HEADER_STANDARDS.items() if word in written)
        if standard := next(named, "") or text.text_standard(header):
            place = {key: getattr(header, key) for key in ("path", "offset", "size", "description")}
            return Header(name=header.name, kind="Header", standard=standard, **place)
        self.notes.warn("neither text nor a header that PDS4 knows; labelled as bytes", header.name)
        return self._array(arrays.as_bytes(header))

    def _stream(self, stream: Stream) -> Iterator[DataObject | Part]:
        if self.kind == "document":
            yield replace(stream, kind="Document_File")
        elif stream.standard in _ENCODED and self.kind != "data":
            yield replace(stream, kind="Encoded_Image")
        elif stream.standard and "TEXT" not in stream.standard.upper():
            raise Refused(
                f"{stream.name} is encoded as {stream.standard}, which PDS4 does not allow for "
                "observational data; decode it first"
            )
        elif (standard := text.text_standard(stream)) and (ending := text.line_end(stream)):
            fitted = replace(stream, kind="Stream_Text", standard=standard, record_delimiter=ending)
            yield self._with_allowed_ends(fitted) or fitted
        else:
            yield self._header(stream)

    def _with_allowed_ends(self, placed: Table | Stream) -> Part | None:
        if placed.record_delimiter != b"\n" or self.model.has_line_feed:
            return None
        self.notes.warn("copied with CR LF, since models before 1.16 know no LF", placed.name)
        return text.crlf_part(placed)

    def _array(self, array: Array) -> Array | Part:
        stored = array.type
        data_type = self._recoded_real(array.name, stored, array, None) or element_type(stored)
        domain = Domain(stored, 8 * (stored.size or 0))
        meaning = values.carried(
            array.meaning, domain, data_type.kind is not stored.kind, array.name, self.notes
        )
        axes = tuple(
            axis._replace(name=axis.name.title() or f"Axis {number}")
            for number, axis in enumerate(array.axes, 1)
        )
        kind = f"Array_{len(axes)}D" if len(axes) <= 3 else "Array"
        if {axis.name for axis in axes} == _IMAGE_AXES.get(len(axes)):
            kind += "_Spectrum" if "QUBE" in array.kind and len(axes) == 3 else "_Image"
        if not array.contiguous:
            self.notes.warn("rewritten, since PDS4 arrays cannot interleave", array.name)
        return arrays.with_type(replace(array, axes=axes), data_type, kind=kind, meaning=meaning)

    def _recoded_real(
        self, name: str, stored: DataType, source: Array | Table, column: Column | None
    ) -> DataType | None:
        """The IEEE type for VAX or IBM reals: single precision only if that holds them all."""
        parts = 2 if stored.kind in COMPLEX_PARTS else 1
        if COMPLEX_PARTS.get(stored.kind, stored.kind) not in REAL_KINDS - {Kind.IEEE}:
            return None
        size = (stored.size or 0) // parts
        self.notes.warn("rewritten as IEEE 754, since PDS4 has no VAX or IBM reals", name)
        if size > 4 and Kind.VAX_G not in (stored.kind, COMPLEX_PARTS.get(stored.kind)):
            self.notes.warn("rounded to the 53 bits of an IEEE 754 double", name)
        is_single = size == 4 and rewriting.fits_single_precision(source, column)
        kind = Kind.IEEE_COMPLEX if parts == 2 else Kind.IEEE
        return binary_type(kind, parts * (4 if is_single else 8), False)

    def _table(self, table: Table) -> Table | Part:
        is_ended = True
        if table.form is Form.DELIMITED:
            table, is_ended = text.trimmed(table)
        elif not table.interleaved:
            table = without_margins(table)
        table = self._with_true_ending(table)
        source = narrowed(table, self.notes)
        recoded = {id(each.field): self._recoded(source, each) for each in source.columns}
        if not table.interleaved and not any(recoded.values()):
            fitted = self._described(source)
            if is_ended:
                return self._with_allowed_ends(fitted) or fitted
            self.notes.warn("copied with an end to its last line", table.name)
            return text.crlf_part(fitted)
        target = with_fields(source, lambda field: recoded[id(field)] or field)
        target = replace(target, prefix_bytes=0, suffix_bytes=0, interleaved=False)
        pairs = zip(source.columns, target.columns, strict=True)
        if any((new.field.size or 0) > (old.field.size or 0) for old, new in pairs):
            members, row_bytes = packed(target.members)
            target = replace(target, members=members, row_bytes=row_bytes)
        content = partial(rewriting.rows_as, source, target)
        return Part(self._described(target), content, (source, target))

    def _with_true_ending(self, table: Table) -> Table:
        """Rows of text with no line end, as in FITS, are a binary table of text fields."""
        if table.form is Form.BINARY:
            return table
        ending = b"" if table.interleaved else text.row_end(table)
        if table.form is Form.DELIMITED:
            return replace(table, record_delimiter=ending or b"\r\n")
        return replace(table, record_delimiter=ending, form=table.form if ending else Form.BINARY)

    def _recoded(self, table: Table, column: Column) -> Field | None:
        """The field as it must be rewritten; None if its bytes can stay."""
        field, stored = column.field, column.field.type
        if stored.kind is Kind.TEXT and stored.grammar is not Grammar.PDS3_REAL:
            return None
        if stored.kind is Kind.TEXT:
            self.notes.warn("rewritten with E for D in its exponents", field.name)
            return replace(field, type=DATA_TYPES[Grammar.REAL])
        if real := self._recoded_real(field.name, stored, table, column):
            meaning = values.carried(field.meaning, Domain.of(field), True, field.name, self.notes)
            return replace(field, type=real, size=real.size, meaning=meaning)
        if stored.little_endian and field.size != 1 and bit_string(field) and has_values(field):
            self.notes.warn(
                "its bytes are reversed, since PDS4 counts bits in file order", field.name
            )
            return replace(field, type=DATA_TYPES[bit_string(field)])
        return None

    def _described(self, table: Table) -> Table:
        room = (table.row_bytes or 0) - len(table.record_delimiter)
        members, notes = described(Shared(table.members), table.form, room)
        self.notes.absorb(notes)
        return replace(table, kind=f"Table_{table.form.title()}", members=members)
