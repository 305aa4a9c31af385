"""What can be told of a table from its label alone: do the fields fit, and each only once."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from operator import attrgetter, itemgetter
from typing import Any

from pdscheck.model import (
    BitField,
    Field,
    Finding,
    Form,
    Group,
    Repeat,
    Severity,
    Standard,
    Table,
)
from pdscheck.rules import Context, Rule, check
from pdscheck.rules.grouping import grouped
from pdscheck.rules.shared.layout_codes import (
    BITS_OUTSIDE,
    BITS_OVERLAP,
    DUPLICATE_NAME,
    GROUP_LENGTH,
    ON_DELIMITER,
    OUTSIDE,
    OVERLAP,
    TYPE_SIZE,
)
from pdscheck.rules.strides import Runs, Search

Member = Field | Group
_Span = tuple[int, int, Member | BitField]
_Placed = tuple[Field | BitField, Runs]
_Clash = tuple[_Placed, _Placed]

_SPARE_NAMES = (
    "SPARE",
    "RESERVED",
    "UNUSED",
    "NOT USED",
    "NOT_USED",
    "FILL",
    "FILLER",
    "PAD",
    "N/A",
)
_BIT_SHAPE = attrgetter("name", "start", "bits", "repetitions", "stride")
_MOST_SOUND_SHAPES = 32
_sound_shapes: set[Hashable] = set()


@check(
    OUTSIDE,
    ON_DELIMITER,
    GROUP_LENGTH,
    OVERLAP,
    DUPLICATE_NAME,
    TYPE_SIZE,
    BITS_OUTSIDE,
    BITS_OVERLAP,
    on=Table,
)
def table_layout(table: Table, context: Context) -> tuple[Finding, ...]:
    standard = context.product.standard
    shape = (standard, table.form, table.row_bytes, table.record_delimiter, _shape(table.members))
    if shape in _sound_shapes:
        return ()
    findings = tuple(grouped(_Layout(table, standard).findings()))
    if not findings:
        if len(_sound_shapes) >= _MOST_SOUND_SHAPES:
            _sound_shapes.clear()
        _sound_shapes.add(shape)
    return findings


def _shape(members: Sequence[Member]) -> Hashable:
    """All that the checks here go by."""
    shape: list[Hashable] = []
    for each in members:
        inner: Hashable
        if isinstance(each, Group):
            inner = each.repetitions, each.stride, each.items, _shape(each.members)
        else:
            inner = (each.type, *map(_BIT_SHAPE, each.bit_fields)) if each.bit_fields else each.type
        shape.append((each.name, each.offset, each.size, inner))
    return tuple(shape)


class _Layout:
    def __init__(self, table: Table, standard: Standard) -> None:
        self.table = table
        self.pds3 = standard is Standard.PDS3
        self.search = Search(table.name)

    def findings(self) -> Iterator[Finding]:
        return self._level(self.table.members, None)

    def _finding(
        self, rule: Rule, member: Member | BitField, message: str, **details: Any
    ) -> Finding:
        at = member.at._replace(object=self.table.name, field=member.name)
        return Finding(message, at, rule.code, **details)

    def _level(self, members: Sequence[Member], parent: Group | None) -> Iterator[Finding]:
        yield from self._names(members)
        if self.table.form is not Form.DELIMITED:
            yield from self._places(members, parent)
        for member in members:
            if isinstance(member, Group):
                yield from self._level(member.members, member)
            elif member.bit_fields:
                yield from self._names(member.bit_fields)
                yield from self._bits(member)

    def _names(self, members: Sequence[Member | BitField]) -> Iterator[Finding]:
        if len({member.name for member in members}) == len(members):
            return
        seen = set()
        for member in members:
            if isinstance(member, Group) and not member.items:
                continue
            if member.name in seen and member.name and not _is_spare(member):
                message = f"more than one field is named {member.name}"
                yield self._finding(DUPLICATE_NAME, member, message, found=member.name)
            seen.add(member.name)

    def _places(self, members: Sequence[Member], parent: Group | None) -> Iterator[Finding]:
        room = self.table.row_bytes if parent is None else parent.stride
        is_text_row = parent is None and self.table.form is Form.CHARACTER
        clear = room - len(self.table.record_delimiter) if room and is_text_row else room
        spans: list[_Span] = []
        for member in members:
            if isinstance(member, Field):
                size = member.size
                if size and member.type.size not in (None, size):
                    yield self._type_size(member, size)
            else:
                if self.pds3 and (mended := _as_meant(member, members, room)):
                    yield self._total_for_one(member, mended)
                    member = mended
                size = _group_size(member)
                yield from self._group_length(member)
            if member.offset is None or size is None:
                continue
            start, end = member.offset, member.offset + size
            if start < 0 or size <= 0 or (clear is not None and 0 < clear < end):
                yield self._misplaced(member, start, end, parent)
            if start >= 0 and size > 0:
                spans.append((start, end, member))
        yield from self._overlaps(spans, OVERLAP, "byte")

    def _type_size(self, field: Field, size: int) -> Finding:
        message = f"{field.name} has {size:,} bytes, but {field.type.name} takes {field.type.size}"
        return self._finding(TYPE_SIZE, field, message, found=size, expected=field.type.size)

    def _group_length(self, group: Group) -> Iterator[Finding]:
        size, times = group.size, group.repetitions
        if size and times and times > 0 and size % times and not group.items:
            message = f"the {size:,} bytes of {group.name} do not divide into {times:,} repetitions"
            yield self._finding(GROUP_LENGTH, group, message, found=size)

    def _total_for_one(self, group: Group, meant: Group) -> Finding:
        message = (
            f"{group.name} has BYTES = {group.stride}, which is the length of all its "
            f"{group.repetitions:,} repetitions; it must be that of one, {meant.stride}"
        )
        details = {"found": group.stride, "expected": meant.stride}
        return self._finding(GROUP_LENGTH, group, message, variant="total", **details)

    def _misplaced(self, member: Member, start: int, end: int, parent: Group | None) -> Finding:
        if start < 0 or end <= start:
            fault = f"starts at byte {start + 1:,}" if start < 0 else f"has {end - start:,} bytes"
            message = f"{member.name} {fault}; the least is 1"
            return self._finding(OUTSIDE, member, message, variant="start")
        takes = f"{member.name} takes {_range('byte', start, end)}"
        if parent is not None and parent.items:
            message = (
                f"the items of {member.name} have {end:,} bytes, but lie {parent.stride:,} apart"
            )
            return self._finding(OVERLAP, member, message, variant="items")
        if parent is not None:
            message = f"{takes}, but one repetition of {parent.name} has {parent.stride:,}"
            details = {"found": end, "expected": parent.stride}
            return self._finding(OUTSIDE, member, message, variant="group", **details)
        row = self.table.row_bytes or 0
        if end > row:
            message = f"{takes}, but a row has {row:,}"
            return self._finding(OUTSIDE, member, message, found=end, expected=row, variant="row")
        line_end = row - len(self.table.record_delimiter)
        return self._finding(
            ON_DELIMITER,
            member,
            f"{takes}, but the line end takes {_range('byte', line_end, row)}",
            found=end,
            expected=line_end,
            severity=Severity.WARNING if self.pds3 else Severity.DEFAULT,
        )

    def _bits(self, field: Field) -> Iterator[Finding]:
        spans: list[_Span] = []
        for bits in field.bit_fields:
            if bits.start is None or bits.bits is None or not field.size:
                continue
            start, end, room = bits.start, next(_runs(bits))[1].end, 8 * field.size
            if bits.bits <= 0:
                message = f"{bits.name} in {field.name} ends before it starts"
                yield self._finding(BITS_OUTSIDE, bits, message, variant="reversed")
            elif start < 0 or end > room:
                message = (
                    f"{bits.name} takes {_range('bit', start, end)}, "
                    f"but {field.name} has {_range('bit', 0, room)}"
                )
                yield self._finding(BITS_OUTSIDE, bits, message, found=end, expected=room)
            if bits.repetitions > 1 and bits.stride < bits.bits:
                message = (
                    f"the items of {bits.name} have {bits.bits} bits, but lie {bits.stride} apart"
                )
                yield self._finding(BITS_OVERLAP, bits, message, variant="items")
            if bits.bits > 0:
                spans.append((start, end, bits))
        yield from self._overlaps(spans, BITS_OVERLAP, "bit")

    def _overlaps(self, spans: list[_Span], rule: Rule, unit: str) -> Iterator[Finding]:
        spans.sort(key=itemgetter(0))
        reach = 0
        unfinished: list[_Span] = []
        for span in spans:
            if span[0] >= reach:
                unfinished, reach = [span], span[1]
                continue
            unfinished = [each for each in unfinished if each[1] > span[0]]
            clash = self._clash(span[2], unfinished)
            if clash is not None:
                yield self._overlap(rule, unit, *clash)
            if clash is None or span[1] > reach:
                unfinished.append(span)
            reach = max(reach, span[1])

    def _clash(self, member: Member | BitField, others: Sequence[_Span]) -> _Clash | None:
        for _, _, other in others:
            for later in _runs(member):
                for earlier in _runs(other):
                    if self.search.meet(later[1], earlier[1]):
                        return later, earlier
        return None

    def _overlap(self, rule: Rule, unit: str, later: _Placed, earlier: _Placed) -> Finding:
        spare = self.pds3 and (_is_spare(later[0]) or _is_spare(earlier[0]))
        return self._finding(
            rule,
            later[0],
            f"{_describe(later, unit)} overlaps {_describe(earlier, unit)}",
            variant="spare" if spare else "",
            severity=Severity.WARNING if spare else Severity.DEFAULT,
        )


def _group_size(group: Group) -> int | None:
    times, stride = group.repetitions, group.stride
    if times is None or stride is None or times <= 0:
        return None
    if not group.items:
        return times * stride
    size = group.members[0].size if group.members else None
    return None if size is None else (times - 1) * stride + size


def _as_meant(group: Group, siblings: Sequence[Member], room: int | None) -> Group | None:
    """The group with its stride shared among its repetitions, if it fits only in that way."""
    times, stride, start = group.repetitions or 0, group.stride or 0, group.offset or 0
    if group.items or times < 2 or stride <= 0 or stride % times:
        return None
    bounds = (each.offset for each in siblings if each.offset and each.offset > start)
    limit = min(bounds, default=room)
    if limit is None or not start + stride <= limit < start + stride * times:
        return None
    ends = (runs.end for member in group.members for _, runs in _runs(member))
    fits = 0 < max(ends, default=0) <= stride // times
    return replace(group, stride=stride // times, size=stride) if fits else None


def _runs(
    member: Member | BitField, base: int = 0, repeats: tuple[Repeat, ...] = ()
) -> Iterator[_Placed]:
    if isinstance(member, BitField):
        repeats = (Repeat(member.repetitions, member.stride),) if member.repetitions > 1 else ()
        yield member, Runs(member.start or 0, member.bits or 0, repeats)
    elif member.offset is None:
        return
    elif isinstance(member, Field):
        if member.size and member.size > 0:
            yield member, Runs(base + member.offset, member.size, repeats)
    elif member.repetitions and member.repetitions > 0 and member.stride is not None:
        inner = (*repeats, Repeat(member.repetitions, member.stride))
        for each in member.members:
            yield from _runs(each, base + member.offset, inner)


def _is_spare(member: Member | BitField) -> bool:
    untyped = isinstance(member, Field) and member.type.name.upper() == "N/A"
    return untyped or member.name.upper().rstrip("S0123456789_ ") in _SPARE_NAMES


def _range(unit: str, start: int, end: int) -> str:
    return f"{unit} {end:,}" if end == start + 1 else f"{unit}s {start + 1:,} to {end:,}"


def _describe(placed: _Placed, unit: str) -> str:
    member, runs = placed
    repeated = "repeated over " if runs.end > runs.start + runs.size else ""
    return f"{member.name} ({repeated}{_range(unit, runs.start, runs.end)})"
