"""A product's layout, as a tree to read and as JSON."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from pdscheck.model import (
    Array,
    Column,
    DataObject,
    Field,
    File,
    Form,
    Group,
    Header,
    Kind,
    Product,
    Stream,
    Table,
)
from pdscheck.report.wording import counted, for_log

_MOST_SAMPLE_CELLS = 8


class Branch(NamedTuple):
    text: str
    children: Iterable[Branch] = ()


def tree(product: Product, rows: int) -> Iterator[str]:
    """Byte ranges count from 0 and include both ends."""
    about = (product.standard.upper(), product.kind, product.identifier)
    heading = f"{os.path.basename(product.path)}: {' '.join(part for part in about if part)}"
    yield for_log(heading)
    yield from _drawn([_file(file, rows) for file in product.files], "")


def _drawn(branches: Iterable[Branch], indent: str) -> Iterator[str]:
    branches = list(branches)
    for number, (text, children) in enumerate(branches, 1):
        is_last = number == len(branches)
        yield f"{indent}{'`-- ' if is_last else '|-- '}{for_log(text)}"
        yield from _drawn(children, indent + ("    " if is_last else "|   "))


def _file(file: File, rows: int) -> Branch:
    state = file.problem if file.size is None else counted(file.size, "byte")
    if file.declared_size not in (None, file.size):
        state += f"; the label declares {file.declared_size:,}"
    label = [Branch(f"attached label, {_span(0, file.label_bytes)}")] if file.label_bytes else []
    objects = [_object(each, rows if file.size else 0) for each in file.objects]
    return Branch(f"{file.name} ({file.role}, {state})", label + objects)


def _span(offset: int | None, size: int | None) -> str:
    if offset is None:
        return "at no known offset"
    if not size:
        return f"from byte {offset:,}" + (", empty" if size == 0 else "")
    return f"bytes {offset:,} to {offset + size - 1:,} ({size:,})"


def _object(each: DataObject, rows: int) -> Branch:
    kind = "" if each.kind == each.name else f" {each.kind},"
    text = f"{each.name}:{kind} {_span(each.offset, each.size)}"
    if isinstance(each, Table):
        width = f" of {counted(each.stride, 'byte')}" if each.stride else ""
        count = "an unknown number of rows" if each.rows is None else counted(each.rows, "row")
        members = [_member(member, each.form) for member in each.members]
        return Branch(f"{text}, {each.form}, {count}{width}", members + list(_rows(each, rows)))
    if isinstance(each, Array):
        planes = [Branch(f"suffix {plane.name}: {_shape(plane)}") for plane in each.planes]
        return Branch(f"{text}, {_shape(each)}", planes + list(_elements(each, rows)))
    if isinstance(each, Header | Stream) and each.standard:
        return Branch(f"{text}, {each.standard}")
    return Branch(text)


def _shape(array: Array) -> str:
    axes = " x ".join(f"{axis.length:,} {axis.name}".strip() for axis in array.axes)
    return f"{axes or 'no known shape'}, {array.type.name} of {array.type.size or '?'} bytes"


def _member(member: Field | Group, form: Form) -> Branch:
    place = "" if form is Form.DELIMITED else f", {_span(member.offset, member.size)}"
    if isinstance(member, Group):
        children = [_member(each, form) for each in member.members]
        return Branch(f"{member.name}: {member.repetitions} times{place}", children)
    unit = f", in {member.meaning.unit}" if member.meaning.unit else ""
    bits = [Branch(f"{b.name}: {b.bits} bits from bit {b.start}") for b in member.bit_fields]
    return Branch(f"{member.name}: {member.type.name}{place}{unit}", bits)


def _listed(values: Any) -> str:
    flat = values.reshape(-1)
    shown = [
        repr(each.decode(errors="replace")) if isinstance(each, bytes) else str(each)
        for each in flat[:_MOST_SAMPLE_CELLS]
    ]
    more = ", ..." if flat.size > _MOST_SAMPLE_CELLS else ""
    return shown[0] if flat.size == 1 else f"[{', '.join(shown)}{more}]"


def _rows(table: Table, wanted: int) -> Iterator[Branch]:
    from pdscheck.data.reading import iter_rows

    for chunk in iter_rows(table) if wanted else ():
        decoded = [(each, cells) for each in table.columns if (cells := chunk.cells(each))]
        for row in range(min(chunk.count, wanted - chunk.first)):
            values = (
                f"{column.name}={_listed(_sample(column, cells, row))}" for column, cells in decoded
            )
            yield Branch(f"row {chunk.first + row + 1}: {', '.join(values)}")
        if chunk.first + chunk.count >= wanted:
            return


def _sample(column: Column, cells: Any, row: int) -> Any:
    """Text that is no number is shown as written, not as the zero that stands in for it."""
    one = slice(row, row + 1)
    is_written = column.field.type.kind is Kind.TEXT and not cells.usable[one].all()
    return cells.text[one] if is_written else cells.stored[one]


def _elements(array: Array, wanted: int) -> Iterator[Branch]:
    from pdscheck.data.reading import iter_elements

    for _, values in iter_elements(array) if wanted else ():
        yield Branch(f"first values: {_listed(values)}")
        return


def as_json(product: Product) -> dict[str, Any]:
    return {
        "version": 1,
        "standard": product.standard,
        "kind": product.kind,
        "identifier": product.identifier,
        "objects": [_object_json(each, os.path.dirname(product.path)) for each in product.objects],
    }


def _object_json(each: DataObject, folder: str) -> dict[str, Any]:
    entry: dict[str, Any] = {
        "name": each.name,
        "kind": each.kind,
        "file": os.path.relpath(each.path, folder),
        "offset": each.offset,
        "bytes": each.size,
    }
    if isinstance(each, Table):
        entry.update(rows=each.rows, columns=[_column_json(column) for column in each.columns])
    elif isinstance(each, Array):
        entry.update(shape=each.shape, type=each.type.name)
    return entry


def _column_json(column: Column) -> dict[str, Any]:
    return {
        "name": column.name,
        "type": column.field.type.name,
        "offset": column.offset,
        "bytes": column.field.size,
        "shape": [repeat.times for repeat in column.repeats],
    }
