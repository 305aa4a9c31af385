"""Look at a text object's bytes for what labels leave unsaid: line ends, time forms, fill words."""

from __future__ import annotations

import codecs
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from pdscheck import storage
from pdscheck.data import constants
from pdscheck.data.reading import iter_rows
from pdscheck.generate.notes import Notes
from pdscheck.generate.rewriting import cells_of, copied, with_crlf
from pdscheck.model import Column, Constant, DataObject, Field, Form, Grammar, Header, Stream, Table
from pdscheck.model.draft import Part, Refused
from pdscheck.model.values import PLAIN
from pdscheck.pds4.types import DATA_TYPES

_TIMES = (
    *(Grammar.DATE_TIME_YMD_UTC, Grammar.DATE_TIME_YMD),
    *(Grammar.DATE_TIME_DOY_UTC, Grammar.DATE_TIME_DOY, Grammar.TIME),
)
_CANDIDATES: dict[Grammar, Sequence[Grammar]] = {
    Grammar.PDS3_CHARACTER: (Grammar.STRING, Grammar.UTF8_STRING),
    Grammar.PDS3_INTEGER: (Grammar.INTEGER, Grammar.REAL),
    Grammar.PDS3_REAL: (Grammar.REAL, Grammar.PDS3_REAL),
    Grammar.PDS3_TIME: _TIMES,
    Grammar.PDS3_DATE: (Grammar.DATE_YMD, Grammar.DATE_DOY, *_TIMES),
    Grammar.PDS3_BOOLEAN: (Grammar.BOOLEAN,),
    Grammar.PDS3_COMPLEX: (),
    **dict.fromkeys((Grammar.DATE, Grammar.DATE_TIME, Grammar.DATE_TIME_UTC), _TIMES),
}
_FILL_WORDS = {
    "N/A": "not_applicable_constant",
    "UNK": "unknown_constant",
    "NULL": "missing_constant",
}
_SPARE_NAMES = ("missing_constant", "unknown_constant", "invalid_constant", "error_constant")
_SAMPLE_BYTES = 2**16


def line_end(placed: DataObject) -> bytes:
    """How its first row or line ends: in CR LF, in LF, or in neither."""
    stride = placed.stride if isinstance(placed, Table) else None
    with storage.Reader(placed.path) as reader:
        if stride is not None:
            line = reader.read((placed.offset or 0) + max(stride - 2, 0), min(stride, 2))
        else:
            chunks = reader.chunks(placed.offset or 0, placed.end, _SAMPLE_BYTES)
            line = b""
            while b"\n" not in line and (chunk := next(chunks, b"")):
                line = line[-1:] + chunk
            line = line[: line.find(b"\n") + 1]
    return next((each for each in (b"\r\n", b"\n") if line.endswith(each)), b"")


def crlf_part(placed: Table | Stream | Header) -> Part:
    """A copy in which every line ends in CR LF."""
    content = partial(with_crlf, placed)
    if isinstance(placed, Header):
        return Part(placed, content)
    mended = replace(placed, record_delimiter=b"\r\n")
    if isinstance(mended, Table) and mended.row_bytes:
        mended = replace(mended, row_bytes=mended.row_bytes + 2 - len(placed.record_delimiter))
    return Part(mended, content, (placed, mended))


def text_standard(placed: DataObject) -> str:
    """PDS4's name for its encoding; empty if it is not text."""
    decoder, is_ascii = codecs.getincrementaldecoder("utf-8")(), True
    try:
        for chunk in copied(placed):
            is_ascii &= decoder.decode(chunk).isascii()
    except UnicodeDecodeError:
        return ""
    return "7-Bit ASCII Text" if is_ascii else "UTF-8 Text"


def trimmed(table: Table) -> tuple[Table, bool]:
    """A delimited table less the padding after its rows, and whether its last line is ended."""
    left, size, is_open = table.rows or 0, 0, False
    for chunk in copied(table):
        count = chunk.count(b"\n")
        rest = b"" if left > count else chunk.split(b"\n", left)[-1]
        if rest.strip(b"\0\x1a \r\n"):
            raise Refused(f"{table.name} has more than the {table.rows:,} rows that are declared")
        left, size, is_open = max(left - count, 0), size + len(chunk) - len(rest), chunk[-1] != 10
    if left > is_open:
        raise Refused(f"{table.name} has fewer than the {table.rows:,} rows that are declared")
    return replace(table, size=size), not left


def longest(table: Table) -> tuple[list[int], int]:
    """Of a delimited table: the bytes of each column's longest cell, and of its longest line."""
    import numpy as np

    widths = [1] * len(table.columns)
    for rows in iter_rows(table):
        for index, column in enumerate(table.columns):
            widths[index] = max(widths[index], cells_of(rows, column).raw.shape[-1])
    line = last = position = 0
    for chunk in copied(table):
        ends = np.flatnonzero(np.frombuffer(chunk, np.uint8) == ord("\n")) + position + 1
        position += len(chunk)
        if len(ends):
            line, last = max(line, int(np.diff(ends, prepend=last).max())), int(ends[-1])
    return widths, line


class _Trial:
    """One column, read as one of the types that it might have."""

    def __init__(self, column: Column, grammar: Grammar) -> None:
        self.grammar = grammar
        data_type = column.field.type._replace(grammar=grammar)
        self.column = column._replace(field=replace(column.field, type=data_type, meaning=PLAIN))
        self.declared = {each.text.strip() for each in column.field.meaning.special.values()}
        self.fill_words: set[str] = set()
        self.misfit: str | None = None

    def take(self, odd: Sequence[bytes]) -> None:
        for text in (each.decode("latin-1") for each in odd):
            if text.upper() in _FILL_WORDS and text not in self.declared:
                self.fill_words.add(text)
            elif text and text not in self.declared:
                self.misfit = text


def _try(table: Table, trials: Sequence[_Trial]) -> None:
    import numpy as np

    for rows in iter_rows(table):
        for trial in trials:
            if trial.misfit is None:
                cells = cells_of(rows, trial.column)
                if not cells.usable.all():
                    trial.take(np.unique(cells.text[~cells.usable])[:20].tolist())


def narrowed_fields(table: Table, notes: Notes) -> dict[int, Field]:
    """By the id of each field whose type only PDS3 has, the field as PDS4 types its cells.

    A real keeps PDS3's grammar if it has Fortran's exponents, which must be rewritten.
    """
    fields: dict[int, Field] = {}
    pending = [
        (column, iter(_CANDIDATES[column.field.type.grammar]))
        for column in table.columns
        if column.field.type.grammar in _CANDIDATES
    ]
    misfits: dict[int, str] = {}
    while pending:
        running = []
        for column, grammars in pending:
            if (grammar := next(grammars, None)) is None:
                field = column.field
                fields[id(field)] = _unfitted(field, misfits.get(id(field), ""), notes)
            else:
                running.append((column, grammars, _Trial(column, grammar)))
        _try(table, [trial for _, _, trial in running])
        pending = [(column, rest) for column, rest, trial in running if trial.misfit is not None]
        for column, _, trial in running:
            if trial.grammar is Grammar.PDS3_REAL and table.form is Form.DELIMITED:
                fields[id(column.field)] = _as_text(column.field, misfits[id(column.field)], notes)
            elif trial.misfit is None:
                fields[id(column.field)] = _fitted(column.field, trial, notes)
            else:
                misfits[id(column.field)] = trial.misfit
    return fields


def _fitted(field: Field, trial: _Trial, notes: Notes) -> Field:
    if field.type.grammar is Grammar.PDS3_INTEGER and trial.grammar is Grammar.REAL:
        notes.warn("declared as integers, but labelled as the reals that they hold", field.name)
    special = dict(field.meaning.special)
    for word in sorted(trial.fill_words):
        names = (_FILL_WORDS[word.upper()], *_SPARE_NAMES)
        special[next((each for each in names if each not in special), word)] = Constant(word)
    meaning = replace(field.meaning, special=special) if trial.fill_words else field.meaning
    return replace(field, type=DATA_TYPES.get(trial.grammar, field.type), meaning=meaning)


def _unfitted(field: Field, misfit: str, notes: Notes) -> Field:
    if constants.Domain.of(field).is_number:
        raise Refused(f"{field.name} holds {misfit!r:.40}, which is no number")
    if field.type.grammar is Grammar.PDS3_CHARACTER:
        raise Refused(f"{field.name} holds {misfit!r:.40}, which is neither ASCII nor UTF-8")
    return _as_text(field, misfit, notes)


def _as_text(field: Field, misfit: str, notes: Notes) -> Field:
    example = f", such as {misfit!r:.40}" if misfit else ""
    notes.warn(f"labelled as text, since no PDS4 type fits all its cells{example}", field.name)
    return replace(field, type=DATA_TYPES[Grammar.STRING])
