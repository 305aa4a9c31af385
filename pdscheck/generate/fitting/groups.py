"""Lay out fields and groups as PDS4 wants them: in order, apart, and in whole repetitions."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from pdscheck.generate.members import Members, end_of, shifted, start_of, unrolled
from pdscheck.generate.names import Unique
from pdscheck.generate.notes import Notes
from pdscheck.model import BitField, Field, Group
from pdscheck.model.draft import Refused


def named_apart(members: Members, notes: Notes) -> Members:
    unique = Unique()
    renamed: list[Field | Group] = []
    for member in members:
        if (name := unique(member.name)) != member.name:
            notes.warn("the name repeats, so the later ones are numbered", member.name)
            member = replace(member, name=name)
        if isinstance(member, Group):
            member = replace(member, members=named_apart(member.members, notes))
        renamed.append(member)
    return tuple(renamed)


def laid_out(members: Members, room: int, notes: Notes) -> Members:
    """`room` is the length of the row less its delimiter, or of one repetition."""
    ordered = _apart(members, notes)
    result: list[Field | Group] = []
    floor = 0
    for index, member in enumerate(ordered):
        ceiling = start_of(ordered[index + 1]) if index + 1 < len(ordered) else room
        if isinstance(member, Field):
            result.append(member)
        elif group := _whole_repetitions(member, floor, ceiling):
            inner = laid_out(group.members, group.stride or 0, notes)
            result.append(replace(group, members=inner))
        else:
            result += laid_out(tuple(unrolled(member)), ceiling, notes)
        floor = start_of(result[-1]) + (result[-1].size or 0)
    return tuple(result)


def _whole_repetitions(group: Group, floor: int, ceiling: int) -> Group | None:
    """A PDS3 column's last item has no separator after it, so the group may start earlier."""
    times, stride = group.repetitions or 1, group.stride or 0
    spare = stride - max(map(end_of, group.members))
    excess = max(start_of(group) + times * stride - ceiling, 0)
    if excess > spare or start_of(group) - excess < floor:
        return None
    members = shifted(group.members, excess)
    return replace(group, offset=start_of(group) - excess, members=members, size=times * stride)


def _apart(members: Members, notes: Notes) -> list[Field | Group]:
    """In order of place. Groups that interleave are spelt out; of a field in another, one goes."""
    ordered = [each for each in members if isinstance(each, Field) or each.members]
    while True:
        ordered.sort(key=lambda each: (start_of(each), -end_of(each)))
        clash = next((two for two in pairwise(ordered) if end_of(two[0]) > start_of(two[1])), None)
        if clash is None:
            return ordered
        outer, inner = clash
        gone = next((each for each in clash if isinstance(each, Group)), inner)
        ordered = [each for each in ordered if each is not gone]
        if isinstance(gone, Group):
            ordered += unrolled(gone)
        elif end_of(inner) <= end_of(outer):
            notes.warn("left out, since PDS4 allows no field inside another", inner.name)
            notes.drop(f"the field {inner.name}, which lies inside {outer.name}")
        else:
            raise Refused(f"{outer.name} and {inner.name} overlap, which PDS4 does not allow")


def single_bits(field: Field) -> Iterator[BitField]:
    """Each repetition by itself, and no run of over 64 bits."""
    unique = Unique()
    for each in sorted(field.bit_fields, key=lambda each: each.start or 0):
        step = each.stride or each.bits or 0
        end = (each.start or 0) + (each.repetitions - 1) * step + (each.bits or 0)
        if each.start is None or not each.bits or end > 8 * (field.size or 0):
            raise Refused(f"the bits {each.name} do not lie within {field.name}")
        runs = [
            (start + done, min(each.bits - done, 64))
            for start in range(each.start, end - each.bits + 1, step)
            for done in range(0, each.bits, 64)
        ]
        for number, (start, bits) in enumerate(runs, 1):
            name = unique(f"{each.name}_{number}" if len(runs) > 1 else each.name)
            yield replace(each, name=name, start=start, bits=bits, repetitions=1, stride=0)
