"""Changes to one value of a label, a format file or a FITS header."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from benchmarks.mutation import decoding
from benchmarks.mutation.entries import Entry, cards, end_of_label, entries
from benchmarks.mutation.mutants import Mutant, Sample, Splice
from pdscheck.model import Array, DataType, Meaning, Product, Role, Table

_COUNTS = re.compile(
    r"(FILE|LABEL)_RECORDS|ROWS|COLUMNS|FIELDS|LINES|LINE_SAMPLES|BANDS|AXES|REPETITIONS"
    r"|((CORE|SUFFIX|AXIS)_)?ITEMS|records|fields|groups|repetitions|axes|elements|bit_fields"
    r"|NAXIS\d*|TFIELDS"
)
_SIZES = re.compile(
    r"((RECORD|ROW|ITEM|CORE_ITEM|SUFFIX|(ROW|LINE)_(PRE|SUF)FIX)_)?BYTES|((SAMPLE|ITEM)_)?BITS"
    r"|file_size|(object|group|(maximum_)?(record|field))_length|BITPIX"
)
_OFFSETS = re.compile(
    r"START_(BYTE|BIT)|ITEM_OFFSET|FIELD_NUMBER|TBCOL\d+"
    r"|offset|(field|group|(start|stop)_bit)_location"
)
_TYPES = re.compile(
    r"(DATA|SAMPLE|CORE_ITEM|RECORD)_TYPE|INTERCHANGE_FORMAT|FIELD_DELIMITER"
    r"|data_type|(record|field)_delimiter"
)
_CHECKSUMS = ("MD5_CHECKSUM", "CHECKSUM", "md5_checksum")
_OTHER_TYPES = (
    ("MSB", "LSB"),
    ("LSB", "MSB"),
    ("(?<=[ML]SB)2", "4"),
    ("(?<=[ML]SB)4", "2"),
    ("Single", "Double"),
    ("Double", "Single"),
    ("^(MSB|LSB)_(UNSIGNED_)?INTEGER", "IEEE_REAL"),
    ("^(IEEE|PC)_REAL", "ASCII_REAL"),
    ("ASCII_REAL", "ASCII_INTEGER"),
    ("ASCII_INTEGER", "MSB_INTEGER"),
    ("CHARACTER", "ASCII_REAL"),
    ("^(TIME|DATE)", "ASCII_INTEGER"),
    ("ASCII_Real", "ASCII_Integer"),
    ("ASCII_Integer", "ASCII_Date_YMD"),
    ("ASCII_String", "ASCII_Real"),
    ("YMD", "DOY"),
    ("DOY", "YMD"),
    ("FIXED_LENGTH", "VARIABLE_LENGTH"),
    ("STREAM", "FIXED_LENGTH"),
    ("^ASCII$", "BINARY"),
    ("^BINARY$", "ASCII"),
    ("COMMA", "SEMICOLON"),
    ("Comma", "Semicolon"),
    ("Carriage-Return ", ""),
)
_NAMES = ("END_OBJECT", "PDS_VERSION_ID", "product_class", "local_identifier_reference")
_NAMES_IN_DELIVERIES = ("PRODUCT_ID", "DATA_SET_ID", "VOLUME_ID", "logical_identifier")
_NAMES_IN_ICDS = ("NAME", "INSTRUMENT_ID", "INSTRUMENT_HOST_ID", "PRODUCT_TYPE")
_WHOLE_NUMBER = re.compile(r'"[^"]*"|(?<![\w.#-])(-?\d+)(?![\w.#])')
_FILE_NAME = re.compile(r"\w(?=\.\w+\s*(\"|$))")

_Change = tuple[str, str, str]
"""Its kind, its manner and the new value."""


def changes(sample: Sample, product: Product) -> Iterator[Mutant]:
    label = Path(product.path)
    formats = {Path(f.path) for f in product.files if f.role is Role.FORMAT and f.size}
    data = {Path(f.path) for f in product.files if f.role is Role.DATA and f.size}
    found = [entry for path in (label, *sorted(formats)) for entry in entries(path)]
    found += [entry for path in sorted(data) for entry in cards(path)]
    limits = dict(_limits(product))
    for entry in found:
        options = list(_changes_to(entry, sample))
        if limit := limits.get((str(entry.path), entry.line)):
            options += _tightened(entry, limit())
        for kind, manner, new in options:
            if new != entry.value and (splices := _splices(entry, new, product)):
                name = "^" if entry.name.startswith("^") else entry.name.rstrip("0123456789")
                what = f"{entry.path.name}:{entry.line} {entry.owner}.{entry.name}: "
                what += f"{entry.value} -> {new}"
                yield Mutant(kind, f"{name} {manner}", what, label, splices, entry, new)


def _changes_to(entry: Entry, sample: Sample) -> Iterator[_Change]:
    name, value = entry.name, entry.value
    if name.startswith("^") or name == "file_name":
        yield from _stepped("pointer", value)
        yield "pointer", "file", _FILE_NAME.sub(_another, value, 1)
    elif name in _CHECKSUMS:
        yield "checksum", "digit", re.sub(r"[0-9a-fA-F](?=\"?$)", _another, value)
    elif _TYPES.fullmatch(name):
        word = value.strip('"')
        yield "type", "misspelt", value.replace(word, word[:-1] + "Q")
        for old, new in _OTHER_TYPES:
            yield "type", f"{old} to {new}", value.replace(word, re.sub(old, new, word))
    elif _is_pinned_name(entry, sample):
        yield "name", "misspelt", re.sub(r"[A-Za-z](?=[^A-Za-z]*$)", _another, value)
    elif name == "version_id" and entry.owner == "Identification_Area" and sample.is_delivery:
        yield "name", "version", f"9{value}"
    elif ":" not in entry.owner and entry.owner != "GROUP":
        for kind, names in (("count", _COUNTS), ("size", _SIZES), ("offset", _OFFSETS)):
            if names.fullmatch(name):
                yield from _stepped(kind, value)


def _is_pinned_name(entry: Entry, sample: Sample) -> bool:
    name = entry.name
    if name in _NAMES_IN_DELIVERIES:
        return sample.is_delivery or bool(sample.profile)
    if name in _NAMES_IN_ICDS or (name == "name" and entry.owner.startswith("Field_")):
        return bool(sample.profile)
    return name in _NAMES or (entry.owner == "Bundle_Member_Entry" and name.startswith("lid"))


def _another(match: re.Match[str]) -> str:
    old = match[0]
    if old.isdigit():
        return str((int(old) + 1) % 10)
    new = "b" if old.lower() == "a" else "a"
    return new.upper() if old.isupper() else new


def _stepped(kind: str, value: str) -> Iterator[_Change]:
    """Each whole number in the value, off by one either way, and doubled."""
    for match in _WHOLE_NUMBER.finditer(value):
        if match[1]:
            old = int(match[1])
            for manner, new in (("+1", old + 1), ("-1", old - 1), ("x2", old * 2)):
                if manner != "x2" or old > 1:
                    yield kind, manner, f"{value[: match.start()]}{new}{value[match.end() :]}"


def _limits(product: Product) -> Iterator[tuple[tuple[str, int | None], Callable[[], list[float]]]]:
    """For the line of each stated limit or statistic, a way to get the values that it is about."""
    subjects: list[tuple[Callable[[], list[bytes]], DataType, Meaning]] = []
    for each in product.objects:
        if isinstance(each, Array):
            subjects.append((partial(decoding.elements, each), each.type, each.meaning))
        for column in each.columns if isinstance(each, Table) else ():
            assert isinstance(each, Table)
            field = column.field
            subjects.append((partial(decoding.cells, each, column), field.type, field.meaning))
    for stored, data_type, meaning in subjects:
        for limit in (meaning.valid_minimum, meaning.valid_maximum, *meaning.statistics.values()):
            if limit and not (meaning.scale or meaning.offset):
                yield limit.at[:2], partial(_values, stored, data_type, meaning)


def _values(stored: Callable[[], list[bytes]], data_type: DataType, of: Meaning) -> list[float]:
    return decoding.measurements(stored(), data_type, of)


def _tightened(entry: Entry, values: list[float]) -> Iterator[_Change]:
    """A limit that the outermost values break, or a mean that is off by a tenth of their span."""
    if not values:
        return
    name, least, greatest = entry.name.lower(), min(values), max(values)
    step = max(1.0, (greatest - least) / 10, abs(greatest) / 1000)
    if name.endswith("maximum"):
        yield "range", "lowered", str(math.floor(greatest - step))
    elif name.endswith("minimum"):
        yield "range", "raised", str(math.ceil(least + step))
    elif name == "mean" and re.fullmatch(r"-?[\d.]+", entry.value):
        yield "range", "raised", f"{float(entry.value) + step:.3f}"


def _splices(entry: Entry, new: str, product: Product) -> tuple[Splice, ...]:
    """The change, made so that no data after it move; none if there is no room for that."""
    path, growth = entry.path, len(new) - len(entry.value)
    if entry.owner == "FITS":
        width = max(len(new), len(entry.value))
        return (Splice(path, entry.end - width, entry.end, new.rjust(width).encode()),)
    if not any(file.label_bytes and file.path == str(path) for file in product.files):
        return (Splice(path, entry.start, entry.end, new.encode("latin-1")),)
    change = Splice(path, entry.start, entry.end, new.ljust(len(entry.value)).encode("latin-1"))
    if growth <= 0:
        return (change,)
    text = path.read_bytes()
    spare = text.find(b" " * (growth + 1), text.rfind(b"\n", 0, entry.start), entry.start)
    if spare < 0:
        spare = end_of_label(text)
    has_room = text[spare : spare + growth] == b" " * growth
    return (change, Splice(path, spare, spare + growth, b"")) if has_room else ()
