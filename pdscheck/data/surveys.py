"""Carry out a column's plan on a chunk of rows, counting each kind of fault."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from pdscheck.data import fieldformat
from pdscheck.data.cells import Mask, TextCells, ordinary
from pdscheck.data.delimited import DelimitedCells
from pdscheck.data.grammar import Verdict
from pdscheck.data.limits import Example, Measure
from pdscheck.data.measuring import Explain, measure, tally
from pdscheck.data.plans import Plan
from pdscheck.data.rows import SharedRows
from pdscheck.data.shapes import Shapes
from pdscheck.data.subscribers import Cells

_FAULTS = (Verdict.MALFORMED, Verdict.NO_SUCH_TIME, Verdict.ZERO_DATE, Verdict.OVERFLOW)


def survey(plans: Sequence[Plan], rows: SharedRows) -> list[Measure]:
    return [
        _survey(plan, rows, cells)
        if plan.wants_cells and rows.intact and (cells := rows.unshared(plan.column))
        else Measure()
        for plan in plans
    ]


def _survey(plan: Plan, rows: SharedRows, cells: Cells) -> Measure:
    watched, bit_field = plan.watch, plan.bit_field

    def explain(index: int) -> Example:
        cell = index // bit_field.repetitions if bit_field else index
        row, offset = rows.place_of(plan.column, cell)
        text = shown(cells.cell(index)) if isinstance(cells, TextCells) else str(values[index])
        return Example(rows.first + row, offset, text)

    result = Measure()
    if watched and watched.wants_values:
        if bit_field:
            values = cells.bits(bit_field).reshape(-1)
            usable = ordinary(values, watched.specials)
        else:
            values = (cells.times if watched.domain.is_time else cells.stored).reshape(-1)
            usable = cells.usable.reshape(-1)
        result = measure(watched, values, usable, explain)
    if isinstance(cells, TextCells):
        _survey_text(plan, cells, explain, result)
    return result


def shown(cell: bytes) -> str:
    """A cell for a message: without its padding, escaped, and cut if it is long."""
    value = cell.strip(b" ") or cell
    return repr(value[:60])[2:-1] + ("..." if len(value) > 60 else "")


def _survey_text(plan: Plan, cells: TextCells, explain: Explain, result: Measure) -> None:
    def note(check: str, fault: str, wrong: Mask) -> None:
        if (found := tally(wrong, explain)).total:
            result.tallies[check, fault] = found

    if (verdicts := cells.faults()) is not None:
        for verdict in _FAULTS:
            note("type", verdict.name.lower(), verdicts == verdict.value)
    if isinstance(cells, DelimitedCells) and plan.longest is not None:
        note("length", "", cells.lengths > min(plan.longest, 2**62))
    if plan.format:
        for fault, wrong in _format_faults(cells, plan.format):
            note("format", fault, wrong & cells.usable.reshape(-1))


def _format_faults(cells: TextCells, wanted: fieldformat.Format) -> list[tuple[str, Mask]]:
    shapes: Shapes = cells.shapes(wanted.classes)
    judged = [fieldformat.faults(shape, wanted) for shape in shapes.distinct]
    names = dict.fromkeys(name for faults in judged for name in faults)
    found = {name: shapes.spread([name in each for each in judged], np.bool_) for name in names}
    if "left" in found and isinstance(cells, DelimitedCells):
        found["left"] &= cells.starts_with_blank()
    return list(found.items())
