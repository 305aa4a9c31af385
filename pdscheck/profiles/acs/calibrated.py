"""Calibrated NIR and MIR files: their objects, their tables, and what follows from the Header."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator
from typing import Any

from pdscheck.profiles.api import (
    NOT_TESTED,
    Array,
    Column,
    DataObject,
    Field,
    File,
    Finding,
    Group,
    Location,
    Node,
    Rows,
    Severity,
    Table,
    TableSubscriber,
    Tally,
    View,
    as_number,
    grouped,
    is_other_scale,
    on_step,
    rule,
)

from . import fields
from .classes import described, members
from .fields import SHAPES, TABLES, Header, Slot, Spec

_ROUNDING = 1e-4
"""Of the ICD's real limits, as a share of each."""


def _objects(file: File, view: View) -> tuple[str, dict[str, DataObject]]:
    """The channel, and the file's objects under the ICD's names; no channel for a .clb file."""
    if not file.name.lower().endswith(".dat"):
        return "", {}
    channel = (view.part("channel") or "").lower()
    return channel, {each.name.title(): each for each in reversed(file.objects)}


@rule("acs.calibrated_objects", "ACS-49", on=File)
def calibrated_objects(file: File, view: View) -> Iterator[object]:
    """A calibrated file does not hold the ICD's six tables and arrays in their order.

    Readers find each object by skipping those before it.
    Source: ACS ICD, Tables 70 and 78.
    Fix: write, or describe, the objects in the order that the message gives.
    """
    channel, objects = _objects(file, view)
    if not channel:
        yield NOT_TESTED
        return
    placed = sorted(file.objects, key=lambda each: each.offset or 0)
    if [each.name.title() for each in placed] != list(SHAPES[channel]):
        found = ", ".join(each.name for each in placed[:10]) or "nothing"
        expected = ", ".join(SHAPES[channel])
        message = f"{file.name} holds {found}; the ICD expects {expected}"
        yield view.finding("ACS-49", message, file.at, found=found, expected=expected)
    for name in filter(objects.__contains__, SHAPES[channel]):
        each, is_table = objects[name], name in TABLES[channel]
        if not isinstance(each, Table if is_table else Array):
            expected = "a table" if is_table else "an array"
            # One of the ICD's tables calls the NIR Orders an array.
            is_mild = name == "Orders" and isinstance(each, Array)
            yield view.finding(
                "ACS-49",
                f"the class of {each.name} is {each.kind}; the ICD expects {expected}",
                each.at,
                severity=Severity.WARNING if is_mild else None,
                found=each.kind,
                expected=expected,
            )


@rule("acs.calibrated_fields", "ACS-50", on=File)
def calibrated_fields(file: File, view: View) -> Iterator[object]:
    """A table of a calibrated file does not have the ICD's fields.

    The ICD gives them no names, so readers take each by its position, with groups spelled out.
    Source: ACS ICD, Tables 73 to 77 and 81 to 83.
    Fix: describe the fields in the ICD's order and types.
    """
    yield NOT_TESTED
    for table, slots, is_open in _tables(file, view):
        view.tested("ACS-50")
        yield from grouped(_layout_faults(table, slots, is_open, view))


def _tables(file: File, view: View) -> Iterator[tuple[Table, list[Slot], bool]]:
    """Each with its fields, and whether more may follow them."""
    channel, objects = _objects(file, view)
    for name in TABLES.get(channel, ()):
        if isinstance(table := objects.get(name), Table):
            yield table, fields.slots_of(channel, name), (channel, name) == ("nir", "Frames")


def _spelled_out(members: Iterable[Field | Group], base: int = 0) -> Iterator[Column]:
    for member in sorted(members, key=lambda each: each.offset or 0):
        start = base + (member.offset or 0)
        if isinstance(member, Field):
            yield Column(member, start)
            continue
        for index in range(member.repetitions or 0):
            columns = _spelled_out(member.members, start + index * (member.stride or 0))
            if (first := next(columns, None)) is None:
                break
            yield first
            yield from columns


def _columns(table: Table, slots: list[Slot]) -> list[Column]:
    return list(itertools.islice(_spelled_out(table.members), len(slots)))


def _layout_faults(table: Table, slots: list[Slot], is_open: bool, view: View) -> Iterator[Finding]:
    if table.cells != len(slots):
        is_mild = is_open and table.cells > len(slots)
        yield view.finding(
            "ACS-50",
            f"{table.name} has {table.cells} values in a row; the ICD lists {len(slots)}",
            table.at,
            severity=Severity.WARNING if is_mild else None,
            variant="count",
            found=table.cells,
            expected=len(slots),
        )
        if not is_mild:
            return
    for number, (column, slot) in enumerate(zip(_columns(table, slots), slots, strict=False), 1):
        found, expected = column.field.type.name, slot.spec.type
        if found != expected:
            message = f"value {number} of {table.name}, {column.name}, is {found}; "
            message += f"the ICD expects {expected}"
            more = {"variant": "type", "found": found, "expected": expected}
            yield view.finding("ACS-50", message, column.field.at, **more)


@rule("acs.calibrated_values", "ACS-51", "ACS-53", "ACS-54", "ACS-67", on=File, content=True)
def calibrated_values(file: File, view: View) -> Iterator[object]:
    """A calibrated table has a value out of range, off its step or at odds with the label.

    Readers size the arrays from the Header, and searches trust the label's copy of it.
    Source: ACS ICD, Tables 71 to 75, 79 to 83 and 94 to 110.
    Fix: correct the file, or write its label again with `pdscheck label`.
    """
    yield NOT_TESTED
    header = None
    for table, slots, is_open in _tables(file, view):
        faults = _layout_faults(table, slots, is_open, view)
        if any(
            each.variant == "type" or table.cells < len(slots) or not is_open for each in faults
        ):
            continue
        if table.name.title() == "Header":
            yield (header := _HeaderReader(table, slots, view, file))
        elif any(slot.spec.span for slot in slots):
            yield _FramesReader(table, slots, view, header)


def _within(spec: Spec, values: Any) -> Any:
    """For a number or an array of them."""
    low, high = spec.span or (math.inf, -math.inf)
    if spec.span and spec.type != fields.INTEGER:
        low, high = low - abs(low) * _ROUNDING, high + abs(high) * _ROUNDING
    return (values >= low) & (values <= high)


def _is_sound(spec: Spec, value: float) -> bool:
    if value in spec.listed or not (spec.listed or spec.span):
        return True
    return bool(
        _within(spec, value) and (not spec.step or on_step(value, _origin(spec), spec.step))
    )


def _faults(spec: Spec, values: Any) -> Iterator[tuple[str, Any]]:
    """Where values are out of range, and where they are in range but off their step."""
    import numpy as np

    within = _within(spec, values)
    if spec.listed or spec.span:
        yield "ACS-51", ~(within | np.isin(values, spec.listed))
    if spec.step:
        yield "ACS-54", within & ~on_step(np.where(within, values, 0), _origin(spec), spec.step)


def _origin(spec: Spec) -> float:
    return (spec.span or (0,))[0] if spec.origin is None else spec.origin


def _expected(spec: Spec, requirement: str) -> str:
    if requirement == "ACS-54":
        return f"steps of {spec.step:g} from {_origin(spec):g}"
    words = [str(each) for each in spec.listed]
    words = [*words[:3], "...", *words[-2:]] if len(words) > 12 else words
    return ", ".join(words + ([f"{spec.span[0]} to {spec.span[1]}"] if spec.span else []))


class _Reader(TableSubscriber):
    def __init__(self, table: Table, slots: list[Slot], view: View) -> None:
        super().__init__(table)
        self.slots = slots
        self.view = view
        self.columns = _columns(table, slots)
        self.tallies: dict[tuple[str, str], Tally] = {}

    def judge(self, rows: Rows, position: int, slot: Slot, values: Any) -> None:
        column, spec = self.columns[position], slot.spec
        if (len(values) == 1 or (values == values[0]).all()) and _is_sound(spec, values[0].item()):
            return
        for requirement, bad in _faults(spec, values):
            cells = rows.cells(column)
            assert cells is not None
            expected = _expected(spec, requirement)

            def explain(row: int, expected: str = expected) -> tuple[str, Location]:
                message = f"{column.name} ({slot.key}) is {values[row]}; the ICD expects {expected}"
                record, offset = rows.first + row + 1, rows.offset_of(row, column)
                return message, self.table.locate(field=column.name, record=record, offset=offset)

            # A special constant is excused, but not NaN.
            bad = bad & (cells.usable[: len(values)] | (values != values))
            if bad.any():
                more = {"found": values[bad][0].item(), "declared_at": column.field.at}
                tally = Tally(self.view, requirement, expected=expected, **more)
                self.tallies.setdefault((spec.name, requirement), tally).add(bad, explain)

    def read(self, rows: Rows) -> list[Any] | None:
        """None if a field lies outside the row, which a general rule reports."""
        cells = [rows.cells(column) for column in self.columns]
        values = [each.scaled for each in cells if each is not None]
        if len(values) < len(self.slots) or not rows.count:
            return None
        self.view.tested("ACS-51", "ACS-54")
        return values

    def finish(self) -> Iterable[Finding]:
        return [finding for tally in self.tallies.values() for finding in tally.findings()]


class _FramesReader(_Reader):
    def __init__(
        self, table: Table, slots: list[Slot], view: View, header: _HeaderReader | None
    ) -> None:
        super().__init__(table, slots, view)
        self.header = header

    def feed(self, rows: Rows) -> None:
        for position, values in enumerate(self.read(rows) or ()):
            self.judge(rows, position, self.slots[position], values)

    def finish(self) -> Iterable[Finding]:
        header = self.header.header if self.header else None
        if header is None or header.counts_steps:
            self.tallies.pop((fields.POSITION.name, "ACS-51"), None)
        return super().finish()


class _HeaderReader(_Reader):
    def __init__(self, table: Table, slots: list[Slot], view: View, file: File) -> None:
        super().__init__(table, slots, view)
        self.channel, self.objects = _objects(file, view)
        self.header: Header | None = None

    def feed(self, rows: Rows) -> None:
        if rows.first or (columns := self.read(rows)) is None:
            return
        self.header = Header(self.channel, [each[0].item() for each in columns])
        for position, slot, _ in self.header.settings():
            self.judge(rows, position, slot, columns[position][:1])

    def finish(self) -> Iterator[Finding]:
        yield from super().finish()
        if self.header and self.view.product:
            if not any(name == "allotments" for name, _ in self.tallies):
                yield from grouped(self._shapes(self.header))
            name = f"{self.channel.upper()}_Observation"
            for observation in described(self.view.product, self.view, name)[:1]:
                self.view.tested("ACS-67")
                yield from self._disagreements(self.header, observation)

    def _shapes(self, header: Header) -> Iterator[Finding]:
        self.view.tested("ACS-53")
        for name, counts in SHAPES[self.channel].items():
            each = self.objects.get(name)
            found: tuple[int, ...] | None = None
            if isinstance(each, Table) and name in TABLES[self.channel]:
                found = None if each.rows is None else (each.rows,)
            elif isinstance(each, Array) and name not in TABLES[self.channel]:
                found = each.shape
            expected = header.shape(name)
            if each and found and len(found) == len(counts) and found != expected:
                has, gives = (" x ".join(map(str, shape)) for shape in (found, expected))
                what = "row count" if isinstance(each, Table) else "shape"
                words = " x ".join(counts).replace("pair", "2")
                message = f"the {what} of {each.name} is {has}, but Header gives {gives} ({words})"
                yield self.view.finding("ACS-53", message, each.at, found=has, expected=gives)

    def _disagreements(self, header: Header, observation: Node) -> Iterator[Finding]:
        for _, slot, value in header.settings():
            spec = slot.spec
            if (spec.name, "ACS-51") in self.tallies:
                continue
            for node in _stated(observation, slot):
                stated, wanted = as_number(node.text), fields.in_label_units(spec, value)
                if stated is None or is_other_scale(node.unit, spec.label_unit or spec.unit):
                    continue
                if not _agree(spec, stated, wanted):
                    message = (
                        f"{slot.key} is {node.text} in the label, but {wanted:.10g} in the Header"
                        + (" once in minutes" if spec.label_unit else "")
                    )
                    more = {"found": node.text, "expected": wanted}
                    yield self.view.finding("ACS-67", message, node.at, **more)


def _stated(observation: Node, slot: Slot) -> list[Node]:
    if slot.group is None:
        return members(observation, slot.spec.path)[:1] if "/" in slot.spec.path else []
    groups = members(observation, slot.group.path)
    own = [each for each in groups if as_number(each.value("index")) == slot.number]
    return [node for each in own[:1] for node in members(each, slot.spec.path)[:1]]


def _agree(spec: Spec, stated: float, wanted: float) -> bool:
    """A label may round a real, and the ICD makes the label's mir_gain a whole number."""
    if spec.type == fields.INTEGER:
        return stated == wanted
    if spec.name == "mir_gain" and stated == int(stated):
        return abs(stated - wanted) < 1
    return math.isclose(stated, wanted, rel_tol=_ROUNDING, abs_tol=spec.step / 4)
