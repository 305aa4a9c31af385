"""Every value of every row, against its field's type, format, range and statistics."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from pdscheck.data.subscribers import Subscriber, Surveyor, TableSubscriber
from pdscheck.model import Field, Finding, Form, Grammar, Location, Severity, Standard, Table
from pdscheck.rules import Context, check, declare

if TYPE_CHECKING:
    from pdscheck.data.limits import Measure, Tally
    from pdscheck.data.plans import Plan
    from pdscheck.rules.contents import Subject

TYPE = declare(
    "field.type",
    Severity.ERROR,
    """A value is not of its field's data type.

    Readers stop at such a value or, worse, make something else of it. It is `malformed`, has the
    form of a time but is on no calendar or clock (`no_such_time`), is too large for 64 bits
    (`overflow`), or has bytes outside its `encoding`. Special constants and blank cells are allowed
    in any field. So are N/A, UNK, NULL, quotes and D exponents in PDS3, where `encoding` and
    `overflow` are only warnings.

    Source: PDS3 Standards Reference, data types; PDS4 Standards Reference, character data types.
    Fix: Correct the value, or the field's type or position. Declare fill values as constants.
    """,
    silences=("malformed>field.cut",),
)
ZERO_DATE = declare(
    "field.zero_date",
    Severity.WARNING,
    """A PDS3 date or time is all zeros.

    It stands for a time that is not known, but it is no date, and many readers stop at it.

    Source: PDS3 Standards Reference, date and time formats.
    Fix: Write UNK, or declare the zeros as the column's MISSING_CONSTANT.
    """,
)
RANGE = declare(
    "field.range",
    Severity.ERROR,
    """A value lies outside its field's valid range.

    The label says that such a value cannot be a measurement, yet it is no special constant either.
    Where the field is scaled, the range may be of stored or of scaled values, as long as one
    reading holds for the whole field. In PDS4 this is a warning, as it is at the archive.

    Source: PDS3 VALID_MINIMUM and VALID_MAXIMUM; PDS4 valid_minimum and valid_maximum.
    Fix: Correct the value or the range, or declare the value as a special constant.
    """,
)
STATISTICS = declare(
    "field.statistics",
    Severity.ERROR,
    """A field's values contradict the statistics that the label states.

    The label was made for other data, or the data have changed since. A value beyond the stated
    `minimum` or `maximum` is an error. It is a warning if the `mean`, `standard_deviation` or
    `median` is off by more than rounding explains, or a PDS4 extreme is `unreached`. Special
    constants and NaN are left out.

    Source: PDS3 MINIMUM, MAXIMUM and their DERIVED_ forms; PDS4 Field_Statistics.
    Fix: Compute the statistics again from the file as it is delivered.
    """,
)
CONSTANT = declare(
    "field.constant",
    Severity.WARNING,
    """A field's special constant or limit is no value of its data type.

    No cell can equal it, so readers take the fill values for measurements. One that
    would fit but for its `sign`, as -1 for an unsigned byte, is taken to mean the same bits.

    Source: PDS3 MISSING_CONSTANT and its kin; PDS4 Special_Constants.
    Fix: Write the constant as the field stores it, in decimal or as a bit pattern.
    """,
)
FORMAT = declare(
    "field.format",
    Severity.WARNING,
    """A value does not fit its field_format.

    Tools that print with the format would cut or change the value. It is not aligned `left` or
    `right` as the flag asks, does not suit the `specifier`, exceeds the `width`, or has more
    decimals than the `precision`.

    Source: PDS4 Standards Reference, field formats.
    Fix: Correct field_format, or write the values with it.
    """,
)
VALIDATION_FORMAT = declare(
    "field.validation_format",
    Severity.ERROR,
    """A value does not fit its validation_format.

    This format is a promise about every value. The faults are those of `field.format`, except that
    the number of decimals must equal the `precision`.

    Source: PDS4 Standards Reference, field formats.
    Fix: Write the values with the format, or give it as a field_format only.
    """,
)
LENGTH = declare(
    "field.length",
    Severity.ERROR,
    """A value of a delimited table is longer than its field may be.

    Readers that size their buffers from the label cut it short. Enclosing quotes do not count.

    Source: PDS3 FIELD, BYTES; PDS4 maximum_field_length.
    Fix: Raise the field's length to that of its longest value.
    """,
)

_SHOWN_WHOLE = 60
_TYPE_FAULTS = {
    "malformed": "which is not a valid {}",
    "encoding": "which has bytes that {} does not allow",
    "no_such_time": "but there is no such date or time",
    "overflow": "which is too large for {}",
}
_FORMAT_FAULTS = {
    "left": "is not aligned left as",
    "right": "is not aligned right as",
    "specifier": "is not the kind of number that",
    "width": "is wider than",
    "precision": "does not have the decimals that",
}
_FREE_TEXT = (Grammar.PDS3_CHARACTER, Grammar.STRING, Grammar.UTF8_STRING, Grammar.ANY_URI)


@check(
    TYPE, ZERO_DATE, RANGE, STATISTICS, FORMAT, VALIDATION_FORMAT, LENGTH, on=Table, content=True
)
def field_values(table: Table, context: Context) -> Iterator[Subscriber]:
    from pdscheck.data.plans import plans_for

    lenient = context.product.standard is Standard.PDS3
    plans = [plan for plan in plans_for(table, lenient) if plan.wants_cells]
    if plans:
        yield _Values(table, plans, lenient, "table.record_length" in context.active)


@check(CONSTANT, on=Table)
def field_constants(table: Table, context: Context) -> Iterator[Finding]:
    from pdscheck.data.plans import plans_for

    for plan in plans_for(table, context.product.standard is Standard.PDS3):
        if plan.watch and plan.watch.misfits:
            from pdscheck.rules.contents import Subject, misfit_findings

            yield from misfit_findings(Subject(table, plan.subject.name), plan.watch)


class _Values(Surveyor[tuple[int, Sequence["Measure"]]], TableSubscriber):
    def __init__(self, table: Table, plans: list[Plan], lenient: bool, framed: bool) -> None:
        super().__init__(table)
        self.plans = plans
        self.lenient = lenient
        self.framed = framed and table.form is Form.CHARACTER
        """Rows of the wrong length are reported as such, so their cells need no look."""
        self.measures: Sequence[Measure] = ()
        self.rows = 0

    def skim(self, data: bytes) -> bool:
        from pdscheck.data.skimming import skim

        measures = skim(self.table, self.plans, data)
        if measures is not None:
            stride = self.table.stride
            self.merge((len(data) // stride if stride else self.table.rows or 0, measures))
        return measures is not None

    def survey(self, *chunk: Any) -> tuple[int, Sequence[Measure]]:
        from pdscheck.data import framing, surveys

        (rows,) = chunk
        if self.framed and any(fault == "length" for fault, _ in framing.survey_fixed(rows)):
            return 0, ()
        return rows.intact, surveys.survey(self.plans, rows)

    def merge(self, summary: tuple[int, Sequence[Measure]]) -> None:
        rows, measures = summary
        self.rows += rows
        for measure, later in zip(self.measures, measures, strict=False):
            measure.add(later)
        self.measures = self.measures or measures

    def finish(self) -> Iterator[Finding]:
        from pdscheck.rules.contents import Subject, value_findings

        for plan, measure in zip(self.plans, self.measures, strict=False):
            if not measure.tallies and not (plan.watch and plan.watch.meaning.statistics):
                continue
            subject = Subject(self.table, plan.subject.name)
            whole = self.rows == self.table.rows
            for (topic, fault), tally in measure.tallies.items():
                if topic == "type":
                    whole = False
                    yield self._type_finding(subject, plan.column.field, fault, tally)
                elif topic == "format":
                    yield _format_finding(subject, plan, fault, tally)
                elif topic == "length":
                    wording = (
                        f"{subject.name} holds '@@', which is over {plan.longest:,} bytes long"
                    )
                    if len(tally.examples[0].value) <= min(plan.longest or 0, _SHOWN_WHOLE):
                        wording += " with the blanks around it"
                    at = _line(plan.column.field, "maximum_field_length", "BYTES")
                    yield subject.tallied(tally, LENGTH.code, wording, at, expected=plan.longest)
            if plan.watch:
                yield from value_findings(
                    subject, plan.watch, measure, lenient=self.lenient, whole=whole
                )

    def _type_finding(self, subject: Subject, field: Field, fault: str, tally: Tally) -> Finding:
        at = _line(field, "data_type", "DATA_TYPE")
        if fault == "zero_date" and self.lenient:
            wording = f"{subject.name} holds '@@', a date of zeros"
            return subject.tallied(tally, ZERO_DATE.code, wording, at, expected=field.type.name)
        if fault == "zero_date":
            fault = "no_such_time"
        elif fault == "malformed" and field.type.grammar in _FREE_TEXT:
            fault = "encoding"
        return subject.tallied(
            tally,
            TYPE.code,
            f"{subject.name} holds '@@', {_TYPE_FAULTS[fault].format(field.type.name)}",
            at,
            variant=fault,
            expected=field.type.name,
            warning=self.lenient and fault in ("encoding", "overflow"),
        )


def _format_finding(subject: Subject, plan: Plan, fault: str, tally: Tally) -> Finding:
    wanted = plan.format
    assert wanted
    keyword = "validation_format" if wanted.exact else "field_format"
    verb = "allows" if fault == "width" else "asks for"
    return subject.tallied(
        tally,
        VALIDATION_FORMAT.code if wanted.exact else FORMAT.code,
        f"{subject.name} holds '@@', which {_FORMAT_FAULTS[fault]} {keyword} {wanted.text} {verb}",
        _line(plan.column.field, keyword),
        variant=fault,
        expected=wanted.text,
    )


def _line(field: Field, *keywords: str) -> Location:
    return next((node.at for each in keywords if (node := field.source.get(each))), field.at)
