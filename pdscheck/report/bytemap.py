"""A file's bytes as its label declares them, against what was found."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from pdscheck.model import File, Finding, Table


class Span(NamedTuple):
    kind: str
    """Declared: label, padding, object, gap or overlap. Found: present, missing, extra or bad."""
    start: int
    stop: int
    name: str


class ByteMap(NamedTuple):
    name: str
    declared: list[Span]
    found: list[Span]


def byte_map(file: File, findings: Iterable[Finding]) -> ByteMap:
    declared = list(_declared(file))
    expected = max((span.stop for span in declared), default=0)
    size = file.size or 0
    found = [Span("present", 0, min(size, expected), "present")]
    if size < expected:
        found.append(Span("missing", size, expected, "missing"))
    elif size > expected:
        found.append(Span("extra", expected, size, "beyond the declared end"))
    found.extend(_bad_places(file, findings))
    return ByteMap(file.name, declared, [span for span in found if span.stop > span.start])


def _contents(file: File) -> list[Span]:
    spans = []
    if file.label_bytes:
        spans.append(Span("label", 0, file.label_bytes, "label"))
        records = file.records
        if records and records.label and records.size:
            spans.append(Span("padding", file.label_bytes, records.label * records.size, "padding"))
    starts = sorted({each.offset for each in file.objects if each.offset is not None})
    for each in file.objects:
        if each.offset is None or each.offset < 0 or each.interleaved:
            continue
        following = next((start for start in starts if start > each.offset), None)
        open_end = following or file.declared_size or file.size or 0
        spans.append(
            Span("object", each.offset, open_end if each.end is None else each.end, each.name)
        )
    return sorted((span for span in spans if span.stop > span.start), key=lambda span: span.start)


def _declared(file: File) -> Iterator[Span]:
    reached = 0
    for span in _contents(file):
        if span.start > reached:
            yield Span("gap", reached, span.start, "gap")
        yield span
        if span.start < reached:
            yield Span("overlap", span.start, min(reached, span.stop), "overlap")
        reached = max(reached, span.stop)
    if file.declared_size and file.declared_size > reached:
        yield Span("gap", reached, file.declared_size, "gap")


def _bad_places(file: File, findings: Iterable[Finding]) -> Iterator[Span]:
    tables = {each.name: each for each in file.objects if isinstance(each, Table)}
    for finding in findings:
        at = finding.at
        if at.file != file.path or at.offset is None or finding.waived:
            continue
        more = f", the first of {finding.count:,}" if finding.count > 1 else ""
        table = tables.get(at.object or "")
        if table and table.stride and table.offset is not None and at.record:
            start = table.offset + (at.record - 1) * table.stride
            yield Span("bad", start, start + table.stride, f"row {at.record}: {finding.code}{more}")
        else:
            yield Span("bad", at.offset, at.offset + 1, finding.code + more)
