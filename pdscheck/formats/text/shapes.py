"""Find how a text table's lines divide into cells, and where its names and its rows begin."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, chain, islice, pairwise

from pdscheck.formats.text.cells import is_value
from pdscheck.formats.text.lines import TextFile
from pdscheck.model.draft import Refused

DELIMITERS = {"tab": "\t", "vertical bar": "|", "semicolon": ";", "comma": ","}
"""In the order of trust: a comma may also be a decimal mark or part of a text."""
BLANKS = " "
_SAMPLE_LINES = 1000
_RULER = re.compile(r"[-=+| ]*[-=]{3}[-=+| ]*")
_NO_VALUE = frozenset({"", "-", "NAN", "NA", "N/A", "NULL", "UNK", "NONE"})


@dataclass(frozen=True, kw_only=True)
class Hints:
    """What the user says of a table, where it cannot be told from the text."""

    delimiter: str = ""
    decimal: str = ""
    header_line: int | None = None
    """The line of column names, from 1; 0 if there is none."""
    first_line: int | None = None
    names: Sequence[str] = ()
    widths: Sequence[int] = ()


@dataclass(frozen=True, kw_only=True)
class Shape:
    delimiter: str = ""
    """Empty for fixed-width text, and BLANKS for cells that any white space divides."""
    spans: tuple[tuple[int, int], ...] = ()
    count: int = 0
    names: tuple[str, ...] = ()
    header_line: int = 0
    first_line: int = 1

    def split(self, lines: Sequence[str], keep_blanks: bool = False) -> list[list[str]]:
        """Raises csv.Error."""
        if not self.delimiter:
            return [[line[start:stop] for start, stop in self.spans] for line in lines]
        if self.delimiter == BLANKS:
            return list(map(str.split, lines))
        return list(csv.reader(lines, delimiter=self.delimiter, skipinitialspace=not keep_blanks))

    def cells(self, line: str) -> list[str]:
        try:
            return [cell.strip() for cell in self.split([line])[0]]
        except csv.Error:
            return []

    @property
    def filler(self) -> str:
        """All that an empty row has."""
        return f' \t"{self.delimiter}'

    def is_blank(self, line: str) -> bool:
        return not line.strip(self.filler)


def _sample(file: TextFile, first: int = 1) -> dict[int, str]:
    lines = chain.from_iterable(lines for _, lines in file.lines_from(first))
    return {n: line for n, line in enumerate(islice(lines, _SAMPLE_LINES), first) if line.strip()}


def _usual_count(shape: Shape, lines: Sequence[str]) -> tuple[int, int]:
    """How many cells most lines have, and how many lines have that many."""
    counts = Counter(len(shape.cells(line)) for line in lines)
    return max(counts.items(), key=lambda each: (each[1], each[0]), default=(0, 0))


def looks_tabular(file: TextFile) -> bool:
    """Most lines have equally many cells, and some of those are numbers."""
    lines = [line for line in _sample(file).values() if not line.startswith("#")]
    for delimiter in (*DELIMITERS.values(), BLANKS):
        shape = Shape(delimiter=delimiter)
        count, agreeing = _usual_count(shape, lines)
        with_values = sum(any(map(is_value, shape.cells(line))) for line in lines)
        if count and 2 * min(agreeing, with_values) >= len(lines):
            return True
    return False


def shapes_of(file: TextFile, hints: Hints) -> Iterator[Shape]:
    """The ways to read the file, likeliest first. Raises Refused."""
    start = hints.header_line or hints.first_line or 1
    if not (sample := _sample(file, start)):
        raise Refused("it has no rows" + f" from line {start} on" * (start > 1))
    lines = [line for line in sample.values() if line[0] != "#"] or list(sample.values())
    if hints.widths:
        edges = list(accumulate(hints.widths, initial=0))
        fixed = Shape(spans=tuple(pairwise(edges)), count=len(hints.widths))
        yield _placed(fixed, sample, hints)
        return
    ranked = []
    for delimiter in [hints.delimiter] if hints.delimiter else DELIMITERS.values():
        count, agreeing = _usual_count(Shape(delimiter=delimiter), lines)
        if hints.delimiter or count > 1:
            ranked.append((agreeing, Shape(delimiter=delimiter, count=count)))
    for _, shape in sorted(ranked, key=lambda each: -each[0]):
        yield _placed(shape, sample, hints)
    if not ranked and file.name.lower().endswith((".csv", ".tsv")) and not _has_columns(lines):
        yield _placed(Shape(delimiter=",", count=1), sample, hints)
    elif not ranked:
        count, _ = _usual_count(Shape(delimiter=BLANKS), lines)
        yield _aligned(file, _placed(Shape(delimiter=BLANKS, count=count), sample, hints))


def _has_columns(lines: Sequence[str]) -> bool:
    return sum(sum(map(is_value, line.split())) > 1 for line in lines) * 2 >= len(lines)


def _placed(shape: Shape, sample: dict[int, str], hints: Hints) -> Shape:
    """The shape with its names, the line that has them, and the first line of data."""
    rows = {
        number: line
        for number, line in sample.items()
        if not shape.is_blank(line) and not _RULER.fullmatch(line)
    }
    header = hints.header_line
    if header is None:
        header = 0 if hints.first_line else _header_line(shape, rows)
    later = (n for n, line in rows.items() if n > header and (header or line[0] != "#"))
    first = hints.first_line or next(later, None)
    if first is None:
        raise Refused(f"it has no rows after the column names on line {header}")
    names = list(hints.names) or (_names(shape, sample.get(header, "")) if header else [])
    if names and len(names) != shape.count and shape.delimiter != BLANKS:
        where = "text.names" if hints.names else f"line {header}"
        raise Refused(f"{where} has {len(names)} names, but the rows have {shape.count} cells")
    return replace(shape, names=tuple(names), header_line=header, first_line=first)


def _names(shape: Shape, line: str) -> list[str]:
    if not line.startswith("#"):
        return shape.cells(line)
    cells = shape.cells(line[1:] if shape.delimiter else " " + line[1:])
    return cells if cells[:1] != [""] else shape.cells(line)


def _header_line(shape: Shape, rows: dict[int, str]) -> int:
    """Titles and comments may come first; what else is not a row is an error."""
    passed = []
    for number, line in rows.items():
        cells = shape.cells(line)
        if line[0] == "#" or _is_title(shape, cells):
            passed.append(number)
            continue
        later = [shape.cells(each) for n, each in rows.items() if n > number][:50]
        if not _are_names(cells, later):
            return _header_among(shape, rows, passed, number)
        if not _is_followed_by_names(later):
            return number
        raise Refused(
            f"line {number} and the next are both words above rows of numbers; say which has "
            "the column names in text.header_line, and where rows begin in text.first_line"
        )
    raise Refused("no line has as many cells as a row needs; give text.header_line")


def _is_title(shape: Shape, cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells if cell]
    if shape.delimiter == BLANKS and sum(map(is_value, cells)) * 2 >= len(cells):
        return False
    if len(cells) != shape.count:
        return True
    is_sparse = shape.count > 1 and len(filled) <= max(1, shape.count // 3)
    return is_sparse and bool(cells[0]) and not is_value(cells[0])


def _are_names(cells: Sequence[str], later: Sequence[Sequence[str]]) -> bool:
    return not any(map(is_value, cells)) or _has_word_above_numbers(cells, later)


def _has_word_above_numbers(cells: Sequence[str], later: Sequence[Sequence[str]]) -> bool:
    for index, cell in enumerate(cells):
        below = [row[index] for row in later if len(row) == len(cells) and row[index]]
        is_word = not is_value(cell) and cell.upper() not in _NO_VALUE
        if is_word and below and all(map(is_value, below)):
            return True
    return False


def _is_followed_by_names(later: Sequence[Sequence[str]]) -> bool:
    if not later or any(map(is_value, later[0])):
        return False
    return _has_word_above_numbers(later[0], later[1:])


def _header_among(shape: Shape, rows: dict[int, str], passed: Sequence[int], first: int) -> int:
    """Where the first full line is data, the names can only be in a comment above it."""
    if not passed:
        return 0
    line = rows[passed[-1]]
    if all(rows[number][0] == "#" for number in passed):
        return passed[-1] if len(_names(shape, line)) == shape.count else 0
    raise Refused(
        f"line {passed[-1]} ({line:.40}) does not fit the rows of {shape.count} cells from line "
        f"{first} on; give text.header_line (0 for none) and text.first_line, or text.delimiter, "
        "text.widths or text.names if the cells divide otherwise"
    )


def _aligned(file: TextFile, shape: Shape) -> Shape:
    """Fixed columns if blanks line up through all rows; else cells divided by white space."""
    import numpy as np

    used = np.zeros(0, bool)
    counts: set[int] = set()
    is_plain = True
    for _, lines in file.lines_from(shape.first_line):
        counts.update(map(len, map(str.split, lines)))
        width = max(len(used), *map(len, lines))
        if width * len(lines) > 2**26:
            return shape
        text = "".join([line.ljust(width) for line in lines])
        is_plain &= text.isascii() and "\t" not in text
        letters = np.frombuffer(text.encode("ascii", "replace"), np.uint8).reshape(
            len(lines), width
        )
        used = np.pad(used, (0, width - len(used))) | (letters != ord(" ")).any(axis=0)
    edges = np.flatnonzero(np.diff(used, prepend=False, append=False)).tolist()
    spans = tuple(zip(edges[::2], edges[1::2], strict=True))
    count = len(shape.names) or shape.count
    if counts - {0} == {count} and not (is_plain and len(spans) == count):
        return replace(shape, count=count)
    if len(spans) != count:
        raise Refused(
            f"its rows do not divide into {count} columns, at delimiters or at blanks that line "
            "up; give text.widths or text.delimiter"
        )
    return replace(shape, delimiter="", spans=spans, count=count)
