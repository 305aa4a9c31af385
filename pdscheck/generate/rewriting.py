"""Stream an object's bytes in another layout, and verify that its values are the same."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from pdscheck import storage
from pdscheck.data.reading import iter_elements, iter_rows
from pdscheck.data.subscribers import Cells, Rows
from pdscheck.model import Array, Column, DataObject, DataType, Kind, Table
from pdscheck.model.draft import Refused

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_LETTERS = {Kind.SIGNED: "i", Kind.UNSIGNED: "u", Kind.IEEE: "f", Kind.IEEE_COMPLEX: "c"}


def copied(source: DataObject) -> Iterator[bytes]:
    with storage.Reader(source.path) as reader:
        yield from reader.chunks(source.offset or 0, source.end)


def with_crlf(source: DataObject) -> Iterator[bytes]:
    """Text whose every line, the last too, ends in CR LF."""
    rest, last = b"", b"\n"
    for chunk in copied(source):
        text = rest + chunk
        rest, last = b"\r" * text.endswith(b"\r"), text[-1:]
        yield text.removesuffix(rest).replace(b"\r\n", b"\n").replace(b"\n", b"\r\n")
    if last != b"\n":
        yield b"\r\n"


def cells_of(rows: Rows, column: Column) -> Cells:
    cells = rows.cells(column)
    if cells is None:
        raise Refused(f"the values of {column.name} in {rows.table.name} cannot be decoded")
    return cells


def _encoded(values: NDArray[Any], data_type: DataType) -> NDArray[np.uint8]:
    import numpy as np

    code = f"{'<' if data_type.little_endian else '>'}{_LETTERS[data_type.kind]}{data_type.size}"
    with np.errstate(all="ignore"):
        return np.ascontiguousarray(values, code)[..., None].view(np.uint8)


def elements_as(source: Array, data_type: DataType) -> Iterator[bytes]:
    for _, values in iter_elements(source):
        yield _encoded(values, data_type).tobytes()


def rows_as(source: Table, target: Table) -> Iterator[bytes]:
    """`target` has the same columns in the same order, with no prefix or suffix."""
    import numpy as np
    from numpy.lib.stride_tricks import as_strided

    length, start = target.row_bytes or 0, source.prefix_bytes
    is_repacked = length != source.row_bytes
    pairs = list(zip(source.columns, target.columns, strict=True))
    for rows in iter_rows(source):
        if is_repacked:
            records = np.zeros((rows.count, length), np.uint8)
        else:
            records = rows.records[:, start : start + length].copy()
        for old, new in pairs:
            if is_repacked or old.field.type != new.field.type:
                shape = (rows.count, *(times for times, _ in new.repeats), new.field.size or 0)
                strides = (length, *(stride for _, stride in new.repeats), 1)
                place = as_strided(records[:, new.offset :], shape, strides)
                place[...] = _cell_bytes(cells_of(rows, old), old.field.type, new.field.type)
        yield records.tobytes()


def _cell_bytes(cells: Cells, old: DataType, new: DataType) -> NDArray[np.uint8]:
    if old == new:
        return cells.raw
    if new.kind is Kind.TEXT:
        # The one text that is ever rewritten: Fortran's exponent, which PDS4 does not know.
        mended = cells.raw.copy()
        mended[mended | 0x20 == ord("d")] += 1
        return mended
    if new.kind in _LETTERS:
        return _encoded(cells.stored, new)
    return cells.raw[..., ::-1]


def fits_single_precision(source: Array | Table, column: Column | None = None) -> bool:
    import numpy as np

    if isinstance(source, Array):
        chunks = (values for _, values in iter_elements(source))
    else:
        chunks = (cells_of(rows, column).stored for rows in iter_rows(source) if column)
    with np.errstate(all="ignore"):
        return all(
            np.array_equal(each, each.astype("c8" if each.dtype.kind == "c" else "f4"), True)
            for each in chunks
        )


def verify(original: DataObject, written: DataObject) -> None:
    """Raises Refused unless both give the same values, column by column."""
    if not (isinstance(original, Table | Array) and isinstance(written, Table | Array)):
        return
    if _digests(original) != _digests(written):
        raise Refused(f"{original.name} does not keep its values when it is rewritten")


def _digests(source: Table | Array) -> list[bytes]:
    if isinstance(source, Array):
        digest = hashlib.blake2b()
        for _, values in iter_elements(source):
            digest.update(_comparable(values))
        return [digest.digest()]
    digests = [hashlib.blake2b() for _ in source.columns]
    for rows in iter_rows(source):
        for digest, column in zip(digests, source.columns, strict=True):
            cells = cells_of(rows, column)
            decoded = [cells.bits(each) for each in column.field.bit_fields] or [cells.stored]
            digest.update(_interleaved(decoded, rows.count))
    return [digest.digest() for digest in digests]


def _interleaved(values: list[NDArray[Any]], count: int) -> bytes:
    """Row by row, so that the result does not depend on where chunks end."""
    import numpy as np

    if len(values) == 1:
        return _comparable(values[0])
    return _comparable(np.hstack([each.reshape(count, -1).astype("i8") for each in values]))


def _comparable(values: NDArray[Any]) -> bytes:
    import numpy as np

    if values.dtype.kind == "S":
        return b"\n".join(values.ravel().tolist()) + b"\n"
    if values.dtype.kind in "fc":
        with np.errstate(all="ignore"):
            return np.where(values == values, values, np.nan).astype("c16").tobytes()
    return values.astype("i8").tobytes()
