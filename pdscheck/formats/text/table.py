"""Describe a text table from all its rows, and mend a copy where no label fits it as saved."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, compress, islice, repeat

from pdscheck import storage
from pdscheck.formats.text.cells import DECIMAL_COMMA, ColumnSurvey, is_value
from pdscheck.formats.text.lines import TextFile
from pdscheck.formats.text.shapes import BLANKS, Hints, Shape, shapes_of
from pdscheck.model import Constant, DataType, Field, Form, Grammar, Header, Kind, Meaning, Table
from pdscheck.model.draft import DraftFile, Part, Refused

Fields = Mapping[str, Mapping[str, object]]
"""The metadata's `[fields]`."""
_TOTAL = re.compile(r"\W*(?:(?:grand |sub)?totals?|sum|mean|average)\b", re.IGNORECASE)


class _Ragged(Refused):
    """The rows do not divide alike, so another delimiter may be the true one."""


def describe(file: TextFile, hints: Hints, fields: Fields) -> tuple[DraftFile, list[str]]:
    """The file or its mended copy, and warnings. Raises Refused."""
    first_refusal = None
    try:
        for shape in shapes_of(file, hints):
            try:
                return _Survey(file, shape, hints, fields).described()
            except _Ragged as refusal:
                first_refusal = first_refusal or refusal
    except Refused:
        if first_refusal is None:
            raise
    raise first_refusal or Refused("it has no rows")


class _Survey:
    def __init__(self, file: TextFile, shape: Shape, hints: Hints, fields: Fields) -> None:
        self.file = file
        self.shape = shape
        self.hints = hints
        names = shape.names or [""] * shape.count
        names = [" ".join(name.split()) or f"COLUMN_{n}" for n, name in enumerate(names, 1)]
        given = {name.lower(): entry for name, entry in fields.items()}
        self.typed = {name for name in names if "type" in given.get(name.lower(), ())}
        self.columns = [ColumnSurvey(name, _blanks(given.get(name.lower(), {}))) for name in names]
        self.rows = 0
        self.last_row = 0, ""
        self.lengths: set[int] = set()
        self.has_blank_rows = False
        self.has_loose_quotes = False
        self.with_commas: list[int] = []
        for number, lines in file.lines_from(shape.first_line):
            self._feed(range(number, number + len(lines)), lines)
        if not self.rows:
            raise Refused("it has no rows")

    def _feed(self, numbers: Sequence[int], lines: list[str]) -> None:
        filled = list(map(str.strip, lines, repeat(self.shape.filler)))
        if not all(filled):
            self.has_blank_rows = True
            numbers, lines = list(compress(numbers, filled)), list(compress(lines, filled))
        self.rows += len(lines)
        if lines:
            self.last_row = numbers[-1], lines[-1]
        self.lengths.update(map(len, lines) if self.shape.spans else ())
        for column, cells in zip(self.columns, self._divided(numbers, lines), strict=False):
            column.feed(cells, numbers)

    def _divided(self, numbers: Sequence[int], lines: list[str]) -> Iterable[Sequence[str]]:
        """The cells, column by column."""
        shape, mark = self.shape, self.shape.delimiter
        text = mark.join(lines)
        if mark and '"' in text:
            self._check_quotes(numbers, lines)
        elif mark not in ("", BLANKS) and set(map(str.count, lines, repeat(mark))) == {
            shape.count - 1
        }:
            cells = text.split(mark)
            return [cells[index :: shape.count] for index in range(shape.count)]
        try:
            rows = shape.split(lines, keep_blanks=not self.has_loose_quotes)
        except csv.Error as error:
            raise Refused(f"from line {numbers[0]} on: {error}") from None
        if set(map(len, rows)) - {shape.count}:
            index = next(i for i, row in enumerate(rows) if len(row) != shape.count)
            raise _Ragged(
                f"line {numbers[index]} has {len(rows[index])} cells, where the other rows have "
                f"{shape.count}: {lines[index]:.60}"
            )
        return zip(*rows, strict=True)

    def _check_quotes(self, numbers: Sequence[int], lines: Sequence[str]) -> None:
        mark = re.escape(self.shape.delimiter)
        tight = rf'(?:"[^"]*"|[^"{mark}]*)'
        if all(map(re.compile(rf"{tight}(?:{mark}{tight})*").fullmatch, lines)):
            return
        self.has_loose_quotes = True
        loose = rf'(?: *"[^"]*" *|[^"{mark}]*)'
        is_sound = re.compile(rf"{loose}(?:{mark}{loose})*").fullmatch
        for number, line in zip(numbers, lines, strict=True):
            if not is_sound(line):
                is_open = line.count('"') % 2 and re.search(rf'(?:^|{mark}) *"[^"]*$', line)
                fault = "a line break" if is_open else "a double quote"
                raise _Ragged(f"line {number}: a cell holds {fault}, which PDS tables do not allow")

    def described(self) -> tuple[DraftFile, list[str]]:
        self._settle_commas(self.hints.decimal)
        faults = [*self.file.faults(), *self._faults()]
        warnings = list(self._doubts())
        above = self._lines_above()
        ending = self.file.ending
        head = "".join(line + ending for line in above).encode()
        standard = "7-Bit ASCII Text" if head.isascii() else "UTF-8 Text"
        header = Header(
            name="header", kind="", path=self.file.path, size=len(head), standard=standard
        )
        table = self._table(len(head))
        if not faults:
            objects = (header, table) if head else (table,)
            return DraftFile(name=self.file.name, source=self.file.path, objects=objects), warnings
        warnings.insert(0, "a mended copy is labelled, because " + "; ".join(faults))
        parts = (Part(header, lambda: [head]), Part(table, self._mended))
        return DraftFile(name=self.file.name, parts=parts if head else parts[1:]), warnings

    def _lines_above(self) -> list[str]:
        lines = chain.from_iterable(lines for _, lines in self.file.chunks())
        return list(islice(lines, self.shape.first_line - 1))

    def _settle_commas(self, decimal: str) -> None:
        candidates = [each for each in self.columns if each.form == DECIMAL_COMMA]
        pointed = [each for each in self.columns if each.form == Grammar.REAL and each.has_points]
        is_clear = any(each.has_clear_commas for each in candidates) and not pointed
        if candidates and not decimal and not (is_clear and self.shape.delimiter != ","):
            raise Refused(
                f"{candidates[0].name} has numbers with a comma, which may mark decimals or "
                'thousands; set text.decimal to "," or, to keep them as text, to "."'
            )
        is_continental = self.shape.delimiter == ";" or any(
            each.has_comma_numbers for each in self.columns
        )
        may_group = pointed and not any(each.has_clear_points for each in pointed)
        if may_group and is_continental and not decimal:
            raise Refused(
                f"{pointed[0].name} has numbers with a point, which may mark decimals or "
                'thousands; set text.decimal to ".", or save it with no marks between thousands'
            )
        if decimal == "," and pointed:
            raise Refused(f'{pointed[0].name} has numbers with a point, though text.decimal is ","')
        for each in candidates if decimal == "." else ():
            each.forms = []
        self.with_commas = [n for n, each in enumerate(self.columns) if each.form == DECIMAL_COMMA]

    @property
    def _cells_change(self) -> bool:
        is_numeric = (each.forms and each.has_blank_cells for each in self.columns)
        return bool(
            self.with_commas
            or self.has_loose_quotes
            or self.shape.delimiter == BLANKS
            or (self.shape.delimiter and any(is_numeric))
        )

    def _faults(self) -> Iterator[str]:
        if self.has_blank_rows:
            yield "it has empty rows"
        if self.with_commas:
            yield "it has decimal commas"
        elif self.shape.delimiter == BLANKS:
            yield "blanks divide its cells, and do not line up"
        elif self._cells_change:
            yield "it has blanks around quotes, or in place of numbers"
        if not self.shape.delimiter and self.lengths != {self._row_length}:
            yield "its rows differ in length"

    @property
    def _row_length(self) -> int:
        return max(*self.lengths, self.shape.spans[-1][1])

    def _doubts(self) -> Iterator[str]:
        shape = self.shape
        if not shape.names:
            yield "no line names the columns, so they are numbered; text.names names them"
        elif self._is_header_in_doubt:
            yield f"line {shape.header_line} is taken for column names; else set text.header_line=0"
        if shape.header_line > 1:
            yield f"line {shape.header_line} names the columns; what is above it is a header"
        for each in self.columns:
            if each.breaker and each.looks_like_values and each.name not in self.typed:
                line, cell = each.breaker
                yield f"{each.name} is labelled as text, because line {line} has {cell!r:.40}"
        line, text = self.last_row
        if self.rows > 1 and _TOTAL.match(text):
            yield f"line {line} is labelled as a row like the others, but may sum them up"

    @property
    def _is_header_in_doubt(self) -> bool:
        if not self.shape.header_line or self.hints.header_line:
            return False
        has_values = any(each.looks_like_values for each in self.columns)
        return not has_values or any(map(is_value, self.shape.names))

    def _table(self, offset: int) -> Table:
        shape, ending = self.shape, self.file.ending.encode()
        spans = shape.spans or [(None, None)] * shape.count
        if shape.spans and not all(each.is_ascii for each in self.columns):
            raise Refused("it has letters of several bytes in fixed columns; save it as CSV")
        if shape.spans and self._row_length > shape.spans[-1][1]:
            self._check_nothing_is_left_over()
        table = Table(
            name="table",
            kind="",
            path=self.file.path,
            offset=offset,
            size=(storage.probe(self.file.path).size or 0) - offset,
            form=Form.DELIMITED,
            rows=self.rows,
            members=tuple(map(_field, self.columns, spans)),
            record_delimiter=ending,
            field_delimiter=shape.delimiter.replace(BLANKS, ",").encode(),
        )
        if shape.spans:
            return replace(table, form=Form.CHARACTER, row_bytes=self._row_length + len(ending))
        return table

    def _check_nothing_is_left_over(self) -> None:
        end = self.shape.spans[-1][1]
        for first, lines in self.file.lines_from(self.shape.first_line):
            if max(map(len, map(str.rstrip, lines))) > end:
                line = next(n for n, each in enumerate(lines, first) if each[end:].strip())
                raise Refused(f"line {line} goes on after the {end} characters of text.widths")

    def _mended(self) -> Iterator[bytes]:
        shape, ending = self.shape, self.file.ending
        for _, lines in self.file.lines_from(shape.first_line):
            lines = [line for line in lines if not shape.is_blank(line)]
            if not shape.delimiter:
                length = self._row_length
                lines = [self._with_points(line).ljust(length) for line in lines]
            elif self._cells_change:
                lines = list(map(self._joined, shape.split(lines)))
            yield "".join([line + ending for line in lines]).encode()

    def _with_points(self, line: str) -> str:
        for index in self.with_commas:
            start, stop = self.shape.spans[index]
            line = line[:start] + line[start:stop].replace(",", ".") + line[stop:]
        return line

    def _joined(self, cells: list[str]) -> str:
        delimiter = self.shape.delimiter.replace(BLANKS, ",")
        for index in self.with_commas:
            cells[index] = cells[index].replace(",", ".")
        stripped = map(str.strip, cells)
        return delimiter.join([f'"{cell}"' if delimiter in cell else cell for cell in stripped])


def _blanks(entry: Mapping[str, object]) -> list[str]:
    """The texts that stand for no value."""
    return [str(entry[key]) for key in ("missing", "invalid") if key in entry]


def _field(column: ColumnSurvey, span: tuple[int, int] | tuple[None, None]) -> Field:
    grammar = Grammar.REAL if column.form == DECIMAL_COMMA else Grammar(column.form)
    spellings = sorted(column.not_numbers) if grammar is Grammar.REAL else []
    names = ("missing_constant", "unknown_constant")
    return Field(
        name=column.name,
        type=DataType(grammar.value, Kind.TEXT, grammar=grammar),
        offset=span[0],
        size=None if span[0] is None else span[1] - span[0],
        meaning=Meaning(special=dict(zip(names, map(Constant, spellings), strict=False))),
    )
