"""Read a new label back: it must give the layout that it was made from."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import TYPE_CHECKING

from pdscheck.data import constants
from pdscheck.engine import reading
from pdscheck.model import (
    Array,
    DataObject,
    DataType,
    Form,
    Kind,
    Role,
    Standard,
    Table,
)
from pdscheck.model.draft import DraftFile, Refused

if TYPE_CHECKING:
    from pdscheck.profiles import Profile

Fact = tuple[str, object]


class Malformed(Refused):
    """The new label cannot be parsed; `line` is the text of the line at fault."""

    def __init__(self, cause: str, line: str) -> None:
        super().__init__(f"the new label is faulty: {cause}" + f", in {line!r:.80}" * bool(line))
        self.line = line


def layout_of(placed: DataObject) -> Iterator[Fact]:
    """What a reader needs for its values, in terms that both standards share."""
    yield "offset", placed.offset
    if isinstance(placed, Array):
        yield "shape", [(axis.length, axis.stride) for axis in placed.axes if axis.length > 1]
        yield "type", (_type(placed.type), placed.type.size, constants.scaling(placed.meaning))
    elif isinstance(placed, Table):
        yield "rows", (placed.rows, placed.stride, placed.field_delimiter)
        is_fixed = placed.form is not Form.DELIMITED
        for field, offset, repeats, _ in placed.columns:
            steps = [tuple(each) for each in repeats if each.times > 1]
            yield f"place of {field.name}", (offset, is_fixed and field.size, steps)
            yield f"type of {field.name}", (_type(field.type), constants.scaling(field.meaning))
            for bits in field.bit_fields:
                yield f"bits of {bits.name}", (bits.start, bits.bits, bits.signed)
    elif placed.kind not in ("DOCUMENT", "Document_File"):
        yield "size", placed.size


def _type(stored: DataType) -> str:
    order = " little-endian" if stored.little_endian and stored.size != 1 else ""
    return stored.grammar.value if stored.kind is Kind.TEXT else stored.kind.value + order


def prove(
    path: str, standard: Standard, files: Sequence[DraftFile], profile: Profile | None
) -> None:
    """Raises Refused."""
    label = reading.parse(path, standard)
    if not label.usable or (standard is Standard.PDS3 and label.findings):
        fault = label.findings[0]
        lines = label.raw.decode(errors="replace").split("\n")
        line = " ".join(lines[fault.at.line - 1].split()) if fault.at.line else ""
        raise Malformed(fault.message, line)
    product = reading.build(label, os.path.dirname(path), profile)
    read = {os.path.basename(file.path): file.objects for file in product.files}
    for file in files:
        if file.role not in (Role.DATA, Role.DOCUMENT):
            continue
        found = sorted(read.get(file.name, ()), key=lambda each: each.offset or 0)
        if len(found) != len(file.objects):
            raise Refused(
                f"the new label describes {len(found)} objects in {file.name}, "
                f"which has {len(file.objects)}"
            )
        for meant, said in zip(file.objects, found, strict=True):
            _compare(meant, said)
    if standard is Standard.PDS3:
        _read_with_pvl(label.raw.decode("ascii"))


def _compare(meant: DataObject, said: DataObject) -> None:
    for true, written in zip_longest(layout_of(meant), layout_of(said), fillvalue=("", None)):
        if true[1] != written[1]:
            raise Refused(
                f"the new label does not describe {meant.name}: it gives the "
                f"{true[0] or written[0]} as {written[1]}, and the data have {true[1]}"
            )


def _read_with_pvl(text: str) -> None:
    """A second opinion. pvl can hang on bad text, so it sees only what our parser found sound."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        import pvl

        try:
            pvl.loads(text)
        except Exception as error:
            raise Refused(f"pvl cannot read the new label: {error!s:.200}") from None
