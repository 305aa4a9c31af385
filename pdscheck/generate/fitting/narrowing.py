"""Find which of PDS4's strict text types fits a column that has one of PDS3's lenient ones."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from pdscheck.data import constants
from pdscheck.data.plans import Plan
from pdscheck.data.reading import iter_rows
from pdscheck.data.scanner import SMALL_TABLE_BYTES
from pdscheck.data.skimming import skim
from pdscheck.generate.members import Members, Shared, map_fields, with_fields
from pdscheck.generate.notes import Notes
from pdscheck.generate.rewriting import cells_of, copied
from pdscheck.model import Column, Constant, Field, Form, Grammar, Table
from pdscheck.model.draft import Refused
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
            if text.upper() in _FILL_WORDS or text in self.declared:
                self.fill_words.add(text)
            elif text:
                self.misfit = text


def _try(table: Table, trials: Sequence[_Trial]) -> None:
    import numpy as np

    for rows in iter_rows(table):
        for trial in trials:
            if trial.misfit is None:
                cells = cells_of(rows, trial.column)
                if not cells.usable.all():
                    trial.take(np.unique(cells.text[~cells.usable])[:20].tolist())


def narrowed(table: Table, notes: Notes) -> Table:
    """The table with the PDS4 type that fits the cells of each field whose type only PDS3 has.

    A real keeps PDS3's grammar if it has Fortran's exponents, which must be rewritten.
    """
    if (members := _narrowed_plainly(table)) is not None:
        return replace(table, members=members)
    fields = _narrowed_fields(table, notes)
    return with_fields(table, lambda field: fields.get(id(field), field))


def _narrowed_plainly(table: Table) -> Members | None:
    """The quick way for a small table with no odd cell; None at the first doubt."""
    shared = Shared(table.members)
    options = _plain_options(shared, table.form, table.prefix_bytes)
    if not options:
        return table.members
    if (table.size or 0) > SMALL_TABLE_BYTES:
        return None
    data = b"".join(copied(table))
    chosen = []
    for plans in options:
        fitting = (each for each in plans if skim(table, [each], data) is not None)
        if (plan := next(fitting, None)) is None:
            return None
        chosen.append(plan.column.field.type.grammar)
    return _retyped(shared, tuple(chosen))


@lru_cache(64)
def _plain_options(shared: Shared, form: Form, prefix: int) -> list[list[Plan]]:
    """For each column to narrow, the types that it can get with no warning."""
    table = Table(name="", kind="", form=form, rows=0, members=shared.members, prefix_bytes=prefix)
    return [
        [
            Plan(_Trial(column, grammar).column, None, is_text=True)
            for grammar in (candidates if _TIMES[0] in candidates else candidates[:1])
        ]
        for column in table.columns
        if (candidates := _CANDIDATES.get(column.field.type.grammar)) is not None
    ]


@lru_cache(64)
def _retyped(shared: Shared, grammars: tuple[Grammar, ...]) -> Members:
    remaining = iter(grammars)

    def retyped(field: Field) -> Field:
        is_open = field.type.grammar in _CANDIDATES
        return replace(field, type=DATA_TYPES[next(remaining)]) if is_open else field

    return map_fields(shared.members, retyped)


def _narrowed_fields(table: Table, notes: Notes) -> dict[int, Field]:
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
    for word in sorted(trial.fill_words - trial.declared):
        names = (_FILL_WORDS[word.upper()], *_SPARE_NAMES)
        special[next((each for each in names if each not in special), word)] = Constant(word)
    meaning = replace(field.meaning, special=special) if trial.fill_words else field.meaning
    if trial.fill_words and constants.Domain.of(field).is_number:
        # PDS4 lets a special constant be a word, but common readers then fail on the whole table.
        return _as_text(replace(field, meaning=meaning), min(trial.fill_words), notes)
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
