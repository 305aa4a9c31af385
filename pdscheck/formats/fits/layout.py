"""Turn a FITS header's structural keywords into an Array or a Table.

A type's name is `BITPIX = 16` or `TFORM3 = 16I`, so that a message can cite it.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence

from pdscheck.formats.fits.cards import Cards
from pdscheck.formats.fits.units import Malformed
from pdscheck.model import (
    Array,
    Axis,
    Constant,
    DataType,
    Field,
    Form,
    Grammar,
    Group,
    Kind,
    Location,
    Meaning,
    Table,
)
from pdscheck.model.errors import MAX_NESTING

PIXEL_KINDS = {
    8: Kind.UNSIGNED,
    16: Kind.SIGNED,
    32: Kind.SIGNED,
    64: Kind.SIGNED,
    -32: Kind.IEEE,
    -64: Kind.IEEE,
}
_BINARY_FORMS = {
    "L": (Kind.TEXT, 1),
    "A": (Kind.TEXT, 1),
    "X": (Kind.BITS, 1),
    "B": (Kind.UNSIGNED, 1),
    "I": (Kind.SIGNED, 2),
    "J": (Kind.SIGNED, 4),
    "K": (Kind.SIGNED, 8),
    "E": (Kind.IEEE, 4),
    "D": (Kind.IEEE, 8),
    "C": (Kind.IEEE_COMPLEX, 8),
    "M": (Kind.IEEE_COMPLEX, 16),
    "P": (Kind.OPAQUE, 8),
    "Q": (Kind.OPAQUE, 16),
}
_TEXT_GRAMMARS = {"A": Grammar.STRING, "I": Grammar.INTEGER}
_MAX_COLUMNS = 999


def data_layout(
    kind: str, cards: Cards, axes: tuple[int, ...], name: str, path: str, offset: int
) -> Array | Table | None:
    """Raises Malformed."""
    if kind in ("PRIMARY", "IMAGE", "IUEIMAGE"):
        return _array(cards, axes, name, path, offset) if axes and all(axes) else None
    if kind not in ("TABLE", "BINTABLE", "A3DTABLE"):
        return None
    if len(axes) != 2 or cards.integer("BITPIX") != 8:
        raise Malformed("is a table, and so must have BITPIX = 8 and NAXIS = 2")
    count = cards.integer("TFIELDS")
    if count is None or not 0 <= count <= _MAX_COLUMNS:
        raise Malformed(f"has no TFIELDS from 0 to {_MAX_COLUMNS}")
    row_bytes, rows = axes
    columns = _text_columns if kind == "TABLE" else _binary_columns
    return Table(
        name=name,
        kind=kind,
        path=path,
        offset=offset,
        size=rows * row_bytes,
        at=Location(path, offset=offset),
        form=Form.CHARACTER if kind == "TABLE" else Form.BINARY,
        rows=rows,
        row_bytes=row_bytes,
        members=tuple(columns(cards, count, row_bytes)),
    )


def _array(cards: Cards, lengths: tuple[int, ...], name: str, path: str, offset: int) -> Array:
    bitpix = cards.integer("BITPIX") or 0
    stride = abs(bitpix) // 8
    data_type = DataType(f"BITPIX = {bitpix}", PIXEL_KINDS[bitpix], stride)
    axes = []
    for number, length in enumerate(lengths, 1):
        axes.append(Axis(f"NAXIS{number}", length, stride))
        stride *= length
    return Array(
        name=name,
        kind="IMAGE",
        path=path,
        offset=offset,
        size=stride,
        at=Location(path, offset=offset),
        type=data_type,
        axes=tuple(reversed(axes)),
        meaning=_meaning(cards, "BUNIT", "BSCALE", "BZERO", "BLANK" if bitpix > 0 else ""),
    )


def _meaning(cards: Cards, unit: str, scale: str, zero: str, null: str) -> Meaning:
    def constant(keyword: str, text: str) -> Constant | None:
        return Constant(text, Location(keyword=keyword)) if text else None

    missing = constant(null, cards.text(null) if null else "")
    return Meaning(
        unit=cards.text(unit),
        scale=constant(scale, cards.decimal(scale)),
        offset=constant(zero, cards.decimal(zero)),
        special={"missing_constant": missing} if missing else {},
    )


def _field(cards: Cards, n: int, data_type: DataType, offset: int, size: int, form: str) -> Field:
    return Field(
        name=cards.text(f"TTYPE{n}") or f"COLUMN_{n}",
        type=data_type,
        offset=offset,
        size=size,
        meaning=_meaning(cards, f"TUNIT{n}", f"TSCAL{n}", f"TZERO{n}", f"TNULL{n}"),
        format=form,
        description=cards.text(f"TCOMM{n}"),
        at=Location(keyword=f"TFORM{n}"),
    )


def _form(cards: Cards, n: int, pattern: str) -> re.Match[str]:
    form = cards.text(f"TFORM{n}")
    if match := re.fullmatch(pattern, form.upper(), re.ASCII):
        return match
    raise Malformed(f"has the illegal TFORM{n} = '{form}'" if form else f"has no TFORM{n}")


def _text_columns(cards: Cards, count: int, row_bytes: int) -> Iterator[Field]:
    for n in range(1, count + 1):
        form = _form(cards, n, r"([AIFED])0*([1-9]\d*)(\.\d+)?")
        width, start = int(form[2]), cards.integer(f"TBCOL{n}")
        if start is None or start < 1 or start - 1 + width > row_bytes:
            raise Malformed(f"has no TBCOL{n} that puts {form[0]} within NAXIS1 = {row_bytes}")
        grammar = _TEXT_GRAMMARS.get(form[1], Grammar.REAL)
        data_type = DataType(f"TFORM{n} = {form[0]}", Kind.TEXT, grammar=grammar)
        yield _field(cards, n, data_type, start - 1, width, form[0])


def _binary_columns(cards: Cards, count: int, row_bytes: int) -> Iterator[Field | Group]:
    offset = 0
    for n in range(1, count + 1):
        form = _form(cards, n, rf"(\d*)([{''.join(_BINARY_FORMS)}]).*")
        repeat, code = int(form[1] or 1), form[2]
        kind, size = _BINARY_FORMS[code]
        width = -(-repeat // 8) if code == "X" else repeat * size
        shape = [] if code in "XPQ" else _shape(cards.text(f"TDIM{n}"), repeat)
        if code in "XPQ":
            size = width
        elif code == "A":
            size = shape.pop(0)
        name = f"TFORM{n} = {form[0]}"
        if kind is Kind.TEXT:
            data_type = DataType(name, kind, grammar=Grammar.STRING)
        else:
            data_type = DataType(name, kind, size)
        if width:
            shape = [length for length in shape if length > 1]
            display = cards.text(f"TDISP{n}")
            field = _field(cards, n, data_type, 0 if shape else offset, size, display)
            yield _repeated(field, size, shape, offset)
        offset += width
    if offset != row_bytes:
        raise Malformed(f"has columns of {offset:,} bytes in all, but NAXIS1 = {row_bytes}")


def _shape(dimensions: str, repeat: int) -> list[int]:
    """The lengths that TDIM gives, fastest first, if they account for the whole cell."""
    lengths = [int(each) for each in re.findall(r"[0-9]+", dimensions)]
    usable = 0 < len(lengths) < MAX_NESTING and math.prod(lengths) == repeat
    return lengths if usable else [repeat]


def _repeated(field: Field, stride: int, shape: Sequence[int], offset: int) -> Field | Group:
    member: Field | Group = field
    for depth, length in enumerate(shape, 1):
        member = Group(
            name=field.name,
            members=(member,),
            repetitions=length,
            offset=offset if depth == len(shape) else 0,
            stride=stride,
            size=length * stride,
            items=len(shape) == 1,
            at=field.at,
        )
        stride *= length
    return member
