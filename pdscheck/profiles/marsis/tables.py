"""Where things are in a MARSIS row. Nothing here needs numpy."""

from __future__ import annotations

import re

from pdscheck.profiles.api import Column, Table, View

FRAME_CLOCK, GEO_CLOCK = 32, 0
"""The offsets of SCET_FRAME and SCET_GEO: four bytes of seconds, and two of ticks."""
CLOCK_BYTES = 6
TICKS = 65536

EPOCH, LONGITUDE, LATITUDE = 3, 10, 11
"""Ranks among the columns of a GEO table, from 0."""

_INDEX_WORD = r"((ECHO|PRI|DATA) ?)?(INDEX|COUNTER)( ?(DATA|WORD))?|(ECHO|PRI) ?NUMBER"
_COUNTER_BITS = (0, 10)


def clock_offset(table: Table, view: View) -> int | None:
    """None if the rows are too short to have a clock count, or are not where they seem."""
    offset = GEO_CLOCK if view.is_a("geo") else FRAME_CLOCK
    fits = table.stride is not None and offset + CLOCK_BYTES <= (table.row_bytes or 0)
    return table.prefix_bytes + offset if fits and not view.is_a("misplaced") else None


def clock_text(ticks: int) -> str:
    return "{:010}.{:05}".format(*divmod(int(ticks), TICKS))


def index_word(table: Table) -> Column | None:
    """The column whose top ten bits count the echoes, if its name or its bit columns tell."""
    for column in table.columns:
        field = column.field
        if field.size != 2 or column.repeats or not 0 <= column.offset <= (table.stride or 0) - 2:
            continue
        if re.fullmatch(_INDEX_WORD, column.name.upper().replace("_", " ")) or any(
            (bits.start, bits.bits) == _COUNTER_BITS for bits in field.bit_fields
        ):
            return column
    return None
