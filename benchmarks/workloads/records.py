"""Encode columns of values as fixed-width, delimited and binary records."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from benchmarks.workloads.values import EPOCH, FIELDS, MODES, Bytes, Columns, Field, Ints


def text_layout() -> tuple[dict[str, int], int]:
    """Zero-based field offsets and length of a record with commas, quotes and CRLF."""
    offsets, at = {}, 0
    for field in FIELDS:
        quote = field.kind == "text"
        offsets[field.name] = at + quote
        at += field.width + 2 * quote + 1
    return offsets, at + 1


OFFSET, ROW_BYTES = text_layout()
RECORD = np.dtype([(f.name, f.dtype or f"S{f.width}") for f in FIELDS])
MODE_BYTES = np.array([list(m.ljust(9).encode()) for m in MODES], np.uint8)


# The put_* functions fill `out`, which has one row for each character position.
def put_digits(out: Bytes, values: Ints) -> None:
    rest = values.astype(np.uint32)
    for place in reversed(range(len(out))):
        higher = rest // 10
        out[place] = rest - higher * 10 + ord("0")
        rest = higher


def put_integer(out: Bytes, size: Ints, negative: NDArray[np.bool_]) -> None:
    put_digits(out, size)
    for place in range(len(out) - 1):
        power = 10 ** (len(out) - 1 - place)
        out[place][size < power] = ord(" ")
        shorter = power // 10 if power > 10 else 0
        out[place][negative & (size < power) & (size >= shorter)] = ord("-")


def put_time(out: Bytes, ms: Ints) -> None:
    day = (EPOCH + ms.astype("m8[ms]")).astype("M8[D]")
    month = day.astype("M8[M]")
    months = month.astype(np.int64)
    out[:] = np.frombuffer(b"0000-00-00T00:00:00.000Z", np.uint8)[:, None]
    put_digits(out[0:4], months // 12 + 1970)
    put_digits(out[5:7], months % 12 + 1)
    put_digits(out[8:10], (day - month).astype(np.int64) + 1)
    put_digits(out[11:13], ms // 3_600_000 % 24)
    put_digits(out[14:16], ms // 60_000 % 60)
    put_digits(out[17:19], ms // 1_000 % 60)
    put_digits(out[20:23], ms % 1_000)


def split_exp(values: Ints) -> tuple[Ints, Ints]:
    """Five-digit mantissa and decimal exponent of a field of kind exp."""
    return 10_000 + values % 90_000, values // 90_000 % 13 - 6


def put_field(out: Bytes, field: Field, values: Ints) -> None:
    if field.kind == "int":
        put_integer(out, abs(values), values < 0)
    elif field.kind == "real":
        point = field.width - field.decimals - 1
        put_integer(out[:point], abs(values) // 10**field.decimals, values < 0)
        out[point] = ord(".")
        put_digits(out[point + 1 :], abs(values))
    elif field.kind == "exp":
        mantissa, exponent = split_exp(values)
        put_digits(out[:1], mantissa // 10_000)
        out[1], out[6] = ord("."), ord("E")
        put_digits(out[2:6], mantissa)
        out[7] = np.where(exponent < 0, ord("-"), ord("+"))
        put_digits(out[8:], abs(exponent))
    elif field.kind == "time":
        put_time(out, values)
    else:
        out[:] = MODE_BYTES[values].T


def fixed_records(data: Columns, defect: bool) -> bytes:
    out = np.full((ROW_BYTES, len(data["UTC"])), ord(","), np.uint8)
    for field in FIELDS:
        at = OFFSET[field.name]
        put_field(out[at : at + field.width], field, data[field.name])
        if field.kind == "text":
            out[at - 1] = out[at + field.width] = ord('"')
    out[-2], out[-1] = ord("\r"), ord("\n")
    if defect:
        out[OFFSET["COUNTS"] + 5, -1] = ord("x")
    return out.T.tobytes()


def delimited_records(data: Columns, defect: bool) -> bytes:
    return fixed_records(data, defect).translate(None, b" ")


def binary_records(data: Columns, defect: bool) -> bytes:
    out = np.empty(len(data["UTC"]), RECORD)
    for field in FIELDS:
        values = data[field.name]
        if field.kind == "int":
            out[field.name] = values
        elif field.kind == "real":
            out[field.name] = values / 10**field.decimals
        elif field.kind == "exp":
            mantissa, exponent = split_exp(values)
            out[field.name] = mantissa * 10 ** (exponent + 6) / 10**10
        else:
            text = np.empty((field.width, len(out)), np.uint8)
            put_field(text, field, values)
            if defect and field.kind == "time":
                text[5:7, -1] = list(b"13")
            out[field.name] = np.frombuffer(text.T.tobytes(), f"S{field.width}")
    return out.tobytes()
