"""Read the parts of a `[[frames]]` entry: its checksum, kinds of record, fields and counters."""

from __future__ import annotations

import re

from pdscheck.data.checksums import TYPES, Checksum
from pdscheck.data.frames import Shape
from pdscheck.profiles.book import SEVERITIES, Book
from pdscheck.profiles.selectors import Selector
from pdscheck.profiles.values import Test
from pdscheck.storage.toml import Section

MAX_RECORD_BYTES = 2**20
RISE_BY_ONE = "rise by one"
Where = list[tuple[Selector, Test]]


def read_checksum(entry: Section, book: Book) -> Checksum | None:
    """A table, or a reference to one under `[settings]`, which an extending profile can change."""
    if "checksum" not in entry:
        return None
    value = entry.typed("checksum", (dict, str), "a table or '{setting.NAME}'")
    if isinstance(value, dict):
        return _checksum(entry.section("checksum"))
    match = re.fullmatch(r"\{(setting\.(\w+))\}", value)
    if match is None:
        entry.fail("checksum", f"expected a table or '{{setting.NAME}}', found '{value}'")
    book.check_reference(match[1], entry, "checksum")
    return _checksum(Section(book.settings, entry.path, "settings").section(match[2]))


def _checksum(section: Section) -> Checksum:
    kind = section.choice("type", TYPES)
    own = ("polynomial", "reflected") if kind == "crc" else ("word",)
    section.only("type", "bits", "initial", "final_xor", "byte_order", *own)
    bits = section.integer("bits")
    if bits not in range(8, 65, 8):
        section.fail("bits", f"expected a multiple of 8 up to 64, found {bits}")
    numbers = {key: section.integer(key, 0) for key in ("initial", "final_xor")}
    numbers["polynomial"] = section.integer("polynomial") if kind == "crc" else 0
    for key, number in numbers.items():
        if number >> bits:
            section.fail(key, f"{number:#x} does not fit {bits} bits")
    if kind == "crc" and not numbers["polynomial"] & 1:
        section.fail("polynomial", "expected its usual, odd form, such as 0x1021 and not 0x8408")
    word = section.integer("word", bits // 8 if kind == "xor" else 1)
    if word not in (1, 2, 4, 8) or word > bits // 8:
        section.fail("word", f"expected 1, 2, 4 or 8 bytes, and at most {bits // 8}")
    little = section.choice("byte_order", ("big", "little"), "big") == "little"
    return Checksum(
        kind,
        bits,
        numbers["polynomial"],
        numbers["initial"],
        section.flag("reflected"),
        numbers["final_xor"],
        word,
        "little" if little else "big",
    )


def _position(text: str, section: Section, key: str, size: int) -> Selector:
    selector = Selector.parse(text, section, key)
    if not selector.size:
        section.fail(key, f"expected a position such as 'bytes 5-6', found '{text}'")
    if selector.start + selector.size > size:
        section.fail(key, f"'{text}' lies outside the {size} bytes")
    return selector


def _single(section: Section, key: str, size: int) -> Selector:
    selector = _position(section.text(key), section, key, size)
    if selector.dtype and (selector.dtype[-2] != "u" or selector.size != int(selector.dtype[-1])):
        section.fail(key, "expected one unsigned number")
    return selector


def _where(section: Section, key: str, book: Book, size: int) -> Where:
    table = section.section(key)
    return [(_position(each, table, each, size), Test.at(table, each, book)) for each in table]


def _size(section: Section) -> int:
    size = section.integer("bytes")
    if not 0 < size <= MAX_RECORD_BYTES:
        section.fail("bytes", f"expected 1 to {MAX_RECORD_BYTES}, found {size}")
    return size


def _requirement(section: Section, book: Book, default: str) -> str:
    return book.requirement(section, "id") if "id" in section else default


class FieldTest:
    KEYS = ("name", "at", "id", "severity", "repeat", "every", "except_where")

    def __init__(self, section: Section, book: Book, size: int, default_id: str) -> None:
        self.id = _requirement(section, book, default_id)
        self.severity = SEVERITIES.get(section.choice("severity", SEVERITIES, ""))
        repeat = section.integer("repeat", 1)
        every = section.integer("every") if repeat > 1 else 1
        if repeat < 1 or every < 1:
            section.fail("repeat", "repeat and every must be at least 1")
        self.shifts = range(0, repeat * every, every)
        self.at = _position(section.text("at"), section, "at", size - self.shifts[-1])
        self.name = section.text("name", self.at.text)
        self.except_where = _where(section, "except_where", book, size - self.shifts[-1])
        self.discards = section.flag("discard")
        if not any(key in section for key in ("values", "excluded", "step")):
            section.fail("values", "missing; say what the field may hold")
        self.test = Test(section, book)


def _fields(section: Section, book: Book, size: int, id: str, *more: str) -> list[FieldTest]:
    for each in section.sections("fields"):
        each.only(*FieldTest.KEYS, *Test.KEYS, *more)
    return [FieldTest(each, book, size, id) for each in section.sections("fields")]


class Counter:
    def __init__(self, section: Section, book: Book, size: int, default_id: str) -> None:
        section.only("name", "at", "id", "must", "within")
        self.id = _requirement(section, book, default_id)
        self.at = at = _single(section, "at", size)
        self.name = section.text("name", at.text)
        self.must = section.choice("must", (RISE_BY_ONE, "rise", "not fall"), RISE_BY_ONE)
        self.within = _single(section, "within", size) if "within" in section else None
        bits = at.bits[1] - at.bits[0] + 1 if at.bits else at.mask.bit_count() or 8 * at.size
        self.greatest = (1 << bits) - 1
        """After this it starts again at 0."""


class RecordKind:
    def __init__(
        self, section: Section, book: Book, checksum: Checksum | None, ids: dict[str, str]
    ) -> None:
        section.only(
            *("name", "id", "marker", "bytes", "checksum_at", "checksum_over"),
            *("flagged_where", "fields", "counters"),
        )
        self.name = section.text("name", "")
        self.shape = _shape(section, checksum)
        size = self.shape.size
        self.checksum_id = _requirement(section, book, ids["checksum"])
        self.flagged_where = _where(section, "flagged_where", book, size)
        own_id = _requirement(section, book, ids["length"])
        self.fields = _fields(section, book, size, own_id, "discard")
        self.counters = [Counter(each, book, size, own_id) for each in section.sections("counters")]

    @property
    def title(self) -> str:
        return f"{self.name} record".lstrip()


def _shape(section: Section, checksum: Checksum | None) -> Shape:
    size, written = _size(section), section.text("marker", "")
    try:
        marker = bytes.fromhex(written.removeprefix("0x"))
    except ValueError:
        section.fail("marker", f"expected bytes in hexadecimal, as '1ACFFC1D'; found '{written}'")
    if len(marker) > size:
        section.fail("marker", f"it is longer than the record's {size} bytes")
    if checksum is None:
        for key in filter(section.__contains__, ("checksum_at", "checksum_over")):
            section.fail(key, "the entry has no checksum")
        return Shape(marker, size)
    if section.data.get("checksum_at") is False:
        return Shape(marker, size)
    at = section.integer("checksum_at", size - checksum.size + 1) - 1
    if not 0 <= at <= size - checksum.size:
        section.fail("checksum_at", f"{checksum.size} bytes there lie outside the record")
    over = section.text("checksum_over", f"bytes 1-{at}")
    match = re.fullmatch(r"bytes (\d{1,9})-(\d{1,9})", over)
    covered = range(int(match[1]) - 1, int(match[2])) if match else range(0)
    if not covered or covered.start < 0 or covered.stop > size:
        section.fail("checksum_over", f"expected bytes of the record, as 'bytes 1-{size}'")
    if covered.start < at + checksum.size and at < covered.stop:
        section.fail("checksum_over", "a checksum cannot cover its own bytes")
    if len(covered) % checksum.word:
        section.fail("checksum_over", f"{over} are no whole words of {checksum.word} bytes")
    return Shape(marker, size, covered, at)


class Block:
    """The fields of something that a rule in Python finds inside the records."""

    def __init__(self, section: Section, book: Book) -> None:
        section.only("name", "id", "bytes", "fields")
        self.name = section.text("name")
        self.size = _size(section)
        self.fields = _fields(section, book, self.size, book.requirement(section, "id"))
