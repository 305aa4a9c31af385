"""Carry constants and display formats from one standard's notation to the other's."""

from __future__ import annotations

import math
import re
from dataclasses import replace

from pdscheck.data import constants
from pdscheck.data.constants import Domain
from pdscheck.generate.notes import Notes
from pdscheck.model import Constant, Field, Form, Kind, Meaning
from pdscheck.model.values import PLAIN

SPECIAL_KEYWORDS = {
    "saturated_constant": "INFINITY_CONSTANT",
    "missing_constant": "MISSING_CONSTANT",
    "error_constant": "NULL_CONSTANT",
    "invalid_constant": "INVALID_CONSTANT",
    "unknown_constant": "UNKNOWN_CONSTANT",
    "not_applicable_constant": "NOT_APPLICABLE_CONSTANT",
    "valid_maximum": "VALID_MAXIMUM",
    "high_instrument_saturation": "HIGH_INSTR_SATURATION",
    "high_representation_saturation": "HIGH_REPR_SATURATION",
    "valid_minimum": "VALID_MINIMUM",
    "low_instrument_saturation": "LOW_INSTR_SATURATION",
    "low_representation_saturation": "LOW_REPR_SATURATION",
}
"""PDS4's special constants in the order of its schema, with their PDS3 keywords."""

_FORTRAN = re.compile(r"([AIFED])(\d{1,4})(?:\.(\d{1,3}))?")
_PRINTF = re.compile(r"%[+-]?(\d{1,4})(?:\.(\d{1,3}))?([dfeEs])")
_PRINTF_LETTERS = {"A": "s", "I": "d", "F": "f", "E": "e", "D": "e"}


def carried(meaning: Meaning, domain: Domain, is_recoded: bool, name: str, notes: Notes) -> Meaning:
    """`domain` is what the source stores; `is_recoded` says that its reals get other bits."""
    if meaning == PLAIN:
        return PLAIN

    def number(constant: Constant | None, what: str) -> Constant | None:
        written = constant and constants.parse(constant.text)
        if constant and written and domain.is_number and math.isfinite(written.value):
            return Constant(str(written.value) if written.based else _plain(constant.text))
        if constant and not (written and written.value == (what == "scale")):
            notes.drop(f"the {what} of {name}")
        return None

    def stored(constant: Constant | None) -> Constant | None:
        written = constant and constants.parse(constant.text)
        if not constant or not written or (domain.type.kind is Kind.TEXT and not written.based):
            return constant if constant and constant.text.strip() else None
        if written.based and domain.is_number and (is_recoded or domain.is_integer):
            return Constant(repr(constants.stored_value(written, domain)))
        return constant if written.based else Constant(_plain(constant.text))

    special = {}
    for key, constant in meaning.special.items():
        if key in SPECIAL_KEYWORDS and (kept := stored(constant)):
            special[key] = kept
        else:
            notes.drop(f"the {key} of {name}")
    limits = [stored(meaning.valid_minimum), stored(meaning.valid_maximum)]
    if any(limits) and not domain.is_number:
        notes.drop(f"the valid range of {name}")
        limits = [None, None]
    return replace(
        meaning,
        scale=number(meaning.scale, "scale"),
        offset=number(meaning.offset, "offset"),
        special=special,
        valid_minimum=limits[0],
        valid_maximum=limits[1],
    )


def _plain(number: str) -> str:
    return number.strip().replace("D", "E").replace("d", "e")


def _format_parts(field: Field, form: Form) -> tuple[str, int, str] | None:
    """The Fortran letter, width and precision, if they suit the field."""
    written = field.format.strip()
    if found := _FORTRAN.fullmatch(written.upper()):
        letter, width, precision = found.groups()
    elif found := _PRINTF.fullmatch(written):
        width, precision, letter = found.groups()
        letter = {"s": "A", "d": "I"}.get(letter, letter.upper())
    else:
        return None
    domain = Domain.of(field)
    suiting = "I" if domain.is_integer else "FED" if domain.is_number else "A"
    is_text = field.type.kind is Kind.TEXT
    if letter not in suiting or (letter == "A" and not is_text) or not int(width):
        return None
    if is_text and field.size and form is not Form.DELIMITED and int(width) != field.size:
        return None
    return letter, int(width), f".{int(precision)}" if precision and letter in "FED" else ""


def printf_format(field: Field, form: Form, notes: Notes) -> str:
    if parts := _format_parts(field, form):
        return f"%{parts[1]}{parts[2]}{_PRINTF_LETTERS[parts[0]]}"
    return _unsuited(field, notes)


def fortran_format(field: Field, form: Form, notes: Notes) -> str:
    if parts := _format_parts(field, form):
        return f"{parts[0]}{parts[1]}{parts[2] or '.0' * (parts[0] in 'FED')}"
    return _unsuited(field, notes)


def _unsuited(field: Field, notes: Notes) -> str:
    if not constants.is_placeholder(field.format):
        notes.drop(f"the format of {field.name}")
    return ""
