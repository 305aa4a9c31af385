"""`[[frames]]`: a file of records that begin with a marker and carry a checksum."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING

from pdscheck import storage
from pdscheck.data.frames import looks_framed
from pdscheck.data.subscribers import Subscriber
from pdscheck.model import File, Finding, Role, UsageError
from pdscheck.profiles import conditions
from pdscheck.profiles.book import SEVERITIES, Book
from pdscheck.profiles.entries.base import Entry
from pdscheck.profiles.frames import codes, spec
from pdscheck.profiles.view import View
from pdscheck.storage.toml import Section, nearest

if TYPE_CHECKING:
    from pdscheck.profiles.frames.reading import FrameReader
    from pdscheck.profiles.frames.records import Decoder


class FramesEntry(Entry):
    KEYS = ("name", "ids", "checksum", "variants", "if_marked", "or_when", "records", "blocks")
    RULES = (codes.LENGTH, codes.MARKER, codes.CHECKSUM, codes.FIELD, codes.COUNTER)
    ON = File
    CONTENT = True

    def __init__(self, section: Section, book: Book) -> None:
        super().__init__(section, book)
        ids = section.section("ids")
        ids.only("marker", "checksum")
        self.ids = dict.fromkeys(("length", "marker", "checksum"), self.id)
        self.ids.update((key, book.requirement(ids, key)) for key in ids)
        self.checksum = spec.read_checksum(section, book)
        self.variant_severity = SEVERITIES.get(section.choice("variants", SEVERITIES, ""))
        self.if_marked = section.flag("if_marked")
        self.or_when = conditions.alternatives(section, "or_when", book)
        tables = section.sections("records")
        self.kinds = [spec.RecordKind(each, book, self.checksum, self.ids) for each in tables]
        if not self.kinds:
            section.fail("records", "missing; describe each kind under [[frames.records]]")
        for table, kind in zip(tables, self.kinds, strict=True):
            if not kind.shape.marker and (self.if_marked or len(tables) > 1):
                table.fail("marker", "missing; without it these records cannot be recognised")
        blocks = (spec.Block(each, book) for each in section.sections("blocks"))
        self.blocks = {each.name: each for each in blocks}
        self.withdrawn: set[str] = set()
        if "name" in section:
            book.frames[section.text("name")] = self

    def _codes(self) -> Iterator[tuple[str, str]]:
        yield self.id, codes.LENGTH.code
        for kind in self.kinds:
            if kind.shape.marker:
                yield self.ids["marker"], codes.MARKER.code
            if kind.shape.covered:
                yield kind.checksum_id, codes.CHECKSUM.code
            yield from ((each.id, codes.FIELD.code) for each in kind.fields)
            yield from ((each.id, codes.COUNTER.code) for each in kind.counters)

    def codes(self) -> Iterable[tuple[str, str]]:
        return [each for each in self._codes() if each[0] not in self.withdrawn]

    def withdraw(self, ids: set[str]) -> bool:
        self.withdrawn |= ids
        return True

    def applies(self, view: View) -> bool:
        return any(view.applies(requirement) for requirement, _ in self._codes())

    def check(self, subject: File, view: View) -> Iterator[Subscriber]:
        span = self._span(subject, view)
        if span and self._is_meant(subject, span, view):
            from pdscheck.profiles.frames.reading import FrameReader

            yield FrameReader(self, view, subject.path, span)

    def run(self, subject: File, view: View) -> list[Finding | Subscriber]:
        return [*self.readers(subject, view)[1]]

    def readers(self, file: File, view: View) -> tuple[list[FrameReader], list[FrameReader]]:
        """The file's readers, which all rules share; and those that no rule has subscribed yet."""
        fresh: list[FrameReader] = []

        def make() -> list[FrameReader]:
            fresh.extend(Entry.run(self, file, view))  # type: ignore[arg-type]
            return fresh

        return view.context.shared((self, id(file)), make), fresh

    def _span(self, file: File, view: View) -> range:
        """The bytes of the chosen object, or else all those after an attached label."""
        if file.role is not Role.DATA or file.size is None:
            return range(0)
        if self.object is None:
            offsets = (each.offset for each in file.objects if each.offset)
            return range(min(offsets, default=file.size) if file.label_bytes else 0, file.size)
        chosen = view.main_object
        if chosen is None or chosen.path != file.path or chosen.offset is None:
            return range(0)
        stop = file.size if chosen.end is None else min(chosen.end, file.size)
        return range(max(chosen.offset, 0), stop)

    def _is_meant(self, file: File, span: range, view: View) -> bool:
        if not self.if_marked or any(each.holds(view) for each in self.or_when):
            return True
        return self.is_marked(file, span)

    def is_marked(self, file: File, span: range) -> bool:
        shapes = [kind.shape for kind in self.kinds]
        with storage.Reader(file.path) as reader:
            head = reader.read(span.start, min(len(span), 3 * max(each.size for each in shapes)))
        return looks_framed(head, len(span), shapes)


def decode_frames(
    file: File, view: View, entry: str, kind: str, decoder: Callable[[FrameReader], Decoder]
) -> Iterable[Subscriber]:
    """Feed a decoder the sound records of one kind, if the named entry applies to the file."""
    found: FramesEntry | None = view.book.frames.get(entry)
    if found is None:
        raise UsageError(f"no [[frames]] is named '{entry}'; {nearest(entry, view.book.frames)}")
    if kind not in (names := [each.name for each in found.kinds]):
        raise UsageError(f"'{entry}' has no records named '{kind}'; {nearest(kind, names)}")
    readers, fresh = found.readers(file, view)
    for reader in readers:
        reader.decode(kind, decoder(reader))
    return fresh
