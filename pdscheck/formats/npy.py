"""The layout of a NumPy `.npy` file, from its header alone. Nothing is ever unpickled."""

from __future__ import annotations

import math
import tokenize
import warnings
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from pdscheck import storage
from pdscheck.model import Array, Axis, DataType, Field, Form, Grammar, Group, Kind, Table
from pdscheck.model.draft import Refused

if TYPE_CHECKING:
    import numpy as np

SIGNATURE = b"\x93NUMPY"
_KINDS = {
    "b": (Kind.UNSIGNED, (1,)),
    "u": (Kind.UNSIGNED, (1, 2, 4, 8)),
    "i": (Kind.SIGNED, (1, 2, 4, 8)),
    "f": (Kind.IEEE, (4, 8)),
    "c": (Kind.IEEE_COMPLEX, (8, 16)),
}


def layout(path: str) -> tuple[Array | Table, bool]:
    """Its array, or its table if it is structured, and whether it is in Fortran order.

    Raises Refused.
    """
    from numpy.lib import format as npy

    with storage.Reader(path) as reader, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            major, _ = npy.read_magic(reader.file)
            read_header = npy.read_array_header_1_0 if major == 1 else npy.read_array_header_2_0
            shape, is_fortran, dtype = read_header(reader.file, max_header_size=2**20)
        except (ValueError, TypeError, SyntaxError, RecursionError, tokenize.TokenError) as error:
            raise Refused(f"its NumPy header cannot be read: {error!s:.100}") from None
        offset = reader.file.tell()
    if min(shape, default=1) < 1:
        raise Refused(f"its shape is {shape}, so it holds no values")
    common: dict[str, Any] = {"kind": "", "path": path, "offset": offset}
    common["size"] = math.prod(shape) * dtype.itemsize
    if dtype.names:
        if len(shape) > 1:
            raise Refused(f"it has named fields and the shape {shape}; a table has one axis")
        table = Table(
            name="table",
            form=Form.BINARY,
            rows=math.prod(shape),
            row_bytes=dtype.itemsize,
            members=tuple(members_of(dtype)),
            **common,
        )
        return table, False
    axes = packed_axes(shape[::-1] if is_fortran else shape or (1,), dtype.itemsize)
    if dtype.kind == "S":
        raise Refused("it is an array of text; save it with a named field, as a table")
    return Array(name="array", type=type_of(dtype), axes=axes, **common), is_fortran


def packed_axes(shape: tuple[int, ...], item_bytes: int) -> tuple[Axis, ...]:
    """Unnamed axes with no gaps, slowest first."""
    return tuple(
        Axis("", length, item_bytes * math.prod(shape[index + 1 :]))
        for index, length in enumerate(shape)
    )


def type_of(dtype: np.dtype[Any]) -> DataType:
    if dtype.kind == "S":
        return DataType(dtype.str, Kind.TEXT, grammar=Grammar.PDS3_CHARACTER)
    kind, sizes = _KINDS.get(dtype.kind, (Kind.UNKNOWN, ()))
    if dtype.itemsize not in sizes:
        raise Refused(f"no PDS type holds NumPy's {dtype.name}; convert the values and save again")
    return DataType(dtype.str, kind, dtype.itemsize, dtype.str[0] == "<")


def members_of(dtype: np.dtype[Any]) -> Iterator[Field | Group]:
    for name, (inner, offset, *_) in (dtype.fields or {}).items():
        yield _member(name, inner.base, inner.shape, offset)


def _member(name: str, base: np.dtype[Any], shape: tuple[int, ...], offset: int) -> Field | Group:
    if not shape and not base.names:
        return Field(name=name, type=type_of(base), offset=offset, size=base.itemsize)
    whole = len(shape) <= 1 and base.names
    return Group(
        name=name,
        members=tuple(members_of(base)) if whole else (_member(name, base, shape[1:], 0),),
        repetitions=shape[0] if shape else 1,
        offset=offset,
        stride=base.itemsize * math.prod(shape[1:]),
        size=base.itemsize * math.prod(shape),
    )
