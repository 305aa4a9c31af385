"""Walk and change the fields of a table, however deep its groups."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

from pdscheck.model import Field, Group, Table
from pdscheck.model.draft import Refused

Members = tuple[Field | Group, ...]
_MOST_UNROLLED = 20_000


class Shared:
    """Members as a cache's key, by identity: products with one format file share theirs."""

    def __init__(self, members: Members) -> None:
        self.members = members

    def __hash__(self) -> int:
        return id(self.members)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Shared) and other.members is self.members


def fields_of(members: Members) -> Iterator[Field]:
    for member in members:
        if isinstance(member, Field):
            yield member
        else:
            yield from fields_of(member.members)


def map_fields(members: Members, change: Callable[[Field], Field | Group]) -> Members:
    return tuple(
        change(member)
        if isinstance(member, Field)
        else replace(member, members=map_fields(member.members, change))
        for member in members
    )


def with_fields(table: Table, change: Callable[[Field], Field | Group]) -> Table:
    return replace(table, members=map_fields(table.members, change))


def shifted(members: Members, by: int) -> Members:
    return (
        tuple(replace(each, offset=(each.offset or 0) + by) for each in members) if by else members
    )


def start_of(member: Field | Group) -> int:
    return member.offset or 0


def end_of(member: Field | Group) -> int:
    """Past its last byte that holds a value."""
    if isinstance(member, Field):
        return start_of(member) + (member.size or 0)
    last = ((member.repetitions or 1) - 1) * (member.stride or 0)
    return start_of(member) + last + max(map(end_of, member.members), default=0)


def unrolled(group: Group) -> Iterator[Field | Group]:
    """Each repetition's members as members of their own, numbered from 1."""
    times = group.repetitions or 0
    if times * len(group.members) > _MOST_UNROLLED:
        raise Refused(f"{group.name} would have to be spelt out, and has {times:,} repetitions")
    for index in range(times):
        for member in group.members:
            offset = member.offset
            if offset is not None:
                offset += start_of(group) + index * (group.stride or 0)
            name = f"{member.name}_{index + 1}" if times > 1 else member.name
            yield replace(member, name=name, offset=offset)


def without_margins(table: Table) -> Table:
    """The same bytes, with any row prefix and suffix counted as part of the row."""
    if not (table.prefix_bytes or table.suffix_bytes):
        return table
    members = shifted(table.members, table.prefix_bytes)
    return replace(table, members=members, row_bytes=table.stride, prefix_bytes=0, suffix_bytes=0)


def packed(members: Members) -> tuple[Members, int]:
    """The members one after another with no gaps, and their length."""
    placed: list[Field | Group] = []
    offset = 0
    for member in members:
        if isinstance(member, Group):
            inner, stride = packed(member.members)
            size = stride * (member.repetitions or 0)
            member = replace(member, members=inner, stride=stride, size=size)
        placed.append(replace(member, offset=offset))
        offset += member.size or 0
    return tuple(placed), offset
