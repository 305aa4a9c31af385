"""A field's format against its data type; the rules on content hold the values to it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache

from pdscheck.model import DataType, Finding, Grammar, Kind, Severity, Table
from pdscheck.rules import Context, rule
from pdscheck.rules.grouping import grouped

_INTEGERS = (
    Grammar.INTEGER,
    Grammar.NON_NEGATIVE_INTEGER,
    Grammar.BASE2,
    Grammar.BASE8,
    Grammar.BASE16,
)


@rule("layout.format", Severity.ERROR, on=Table)
def format_suits_type(table: Table, context: Context) -> Iterator[Finding]:
    """A field_format or validation_format does not suit the field's data type.

    The `flag` + is only for numbers, and - only for text. It is a warning if the `conversion`
    prints text as a number, or a real as an integer.

    Source: PDS4 Standards Reference, field formats.
    Fix: Drop the flag, or use d, o or x for integers, f or e for reals, and s for text.
    """
    return grouped(
        Finding(
            f"{field.name} has the {keyword} {text}, but {fault[1]}",
            field.at._replace(object=table.name, field=field.name, keyword=keyword),
            severity=Severity.DEFAULT if fault[0] == "flag" else Severity.WARNING,
            found=text,
            variant=fault[0],
        )
        for field, *_ in table.columns
        if field.format or field.validation_format
        for keyword, text in (
            ("field_format", field.format),
            ("validation_format", field.validation_format),
        )
        if text and (fault := _fault(text, field.type))
    )


@lru_cache(1024)
def _fault(text: str, data_type: DataType) -> tuple[str, str] | None:
    """The variant and the reason. A malformed format is for the schema to report."""
    parts = re.fullmatch(r"%([+-]?)\d+(?:\.\d+)?([doxfeEs])", text)
    if parts is None or data_type.kind is Kind.UNKNOWN or data_type.grammar is Grammar.BOOLEAN:
        return None
    flag, conversion = parts.groups()
    is_real = data_type.grammar is Grammar.REAL or data_type.kind is Kind.IEEE
    is_text = data_type.kind is Kind.TEXT and not is_real and data_type.grammar not in _INTEGERS
    if flag == "+" and is_text:
        return "flag", f"+ is only for numbers, and it is {data_type.name}"
    if flag == "-" and not is_text and conversion != "s":
        return "flag", f"- is only for text, and it is {data_type.name}"
    if (is_text and conversion != "s") or (is_real and conversion in "dox"):
        return "conversion", f"{conversion} cannot print a value of {data_type.name}"
    return None
