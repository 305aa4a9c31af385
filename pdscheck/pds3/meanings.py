"""Gather what an object's keywords say of its values: scaling, fill values, limits, statistics."""

from __future__ import annotations

from collections.abc import Mapping

from pdscheck.model import Constant, Meaning
from pdscheck.model.values import PLAIN
from pdscheck.pds3.nodes import PLACEHOLDERS, Statement

_SPECIAL = {
    "MISSING_CONSTANT": "missing_constant",
    "INVALID_CONSTANT": "invalid_constant",
    "UNKNOWN_CONSTANT": "unknown_constant",
    "NOT_APPLICABLE_CONSTANT": "not_applicable_constant",
    "INFINITY_CONSTANT": "saturated_constant",
    "MISSING": "missing_constant",
    "INVALID": "invalid_constant",
    "NULL_CONSTANT": "missing_constant",
    "NULL": "missing_constant",
    "LOW_REPR_SATURATION": "low_representation_saturation",
    "LOW_REPR_SAT": "low_representation_saturation",
    "LOW_INSTR_SATURATION": "low_instrument_saturation",
    "LOW_INSTR_SAT": "low_instrument_saturation",
    "HIGH_REPR_SATURATION": "high_representation_saturation",
    "HIGH_REPR_SAT": "high_representation_saturation",
    "HIGH_INSTR_SATURATION": "high_instrument_saturation",
    "HIGH_INSTR_SAT": "high_instrument_saturation",
}
_SPARE_NAMES = ("unknown_constant", "error_constant", "invalid_constant")
"""PDS3 has several words for a missing value, and a label may use more than one."""
_STATISTICS = {
    "MINIMUM": "minimum",
    "MAXIMUM": "maximum",
    "MEAN": "mean",
    "MEDIAN": "median",
    "STANDARD_DEVIATION": "standard_deviation",
    "DERIVED_MINIMUM": "minimum_scaled_value",
    "DERIVED_MAXIMUM": "maximum_scaled_value",
    "CHECKSUM": "checksum",
    "MD5_CHECKSUM": "md5_checksum",
}
_OTHERS = ("UNIT", "UNITS", "SCALING_FACTOR", "MULTIPLIER", "OFFSET", "BASE")
KEYWORDS = frozenset((*_SPECIAL, *_STATISTICS, *_OTHERS, "VALID_MINIMUM", "VALID_MAXIMUM"))


def meaning_of(keywords: Mapping[str, Statement], *, text: bool = False) -> Meaning:
    """For `text` values a fill value may be a word such as UNK; elsewhere that means none."""
    constants = {
        name: constant
        for name in KEYWORDS.intersection(keywords)
        if (constant := constant_of(keywords[name], words=text and name in _SPECIAL))
    }
    if not constants:
        return PLAIN
    special: dict[str, Constant] = {}
    for keyword, name in _SPECIAL.items():
        if keyword in constants:
            free = next((each for each in (name, *_SPARE_NAMES) if each not in special), keyword)
            special[free] = constants[keyword]
    unit = constants.get("UNIT") or constants.get("UNITS")
    return Meaning(
        unit=" ".join(unit.text.split()) if unit else "",
        scale=constants.get("SCALING_FACTOR") or constants.get("MULTIPLIER"),
        offset=constants.get("OFFSET") or constants.get("BASE"),
        special=special,
        valid_minimum=constants.get("VALID_MINIMUM"),
        valid_maximum=constants.get("VALID_MAXIMUM"),
        statistics={name: constants[key] for key, name in _STATISTICS.items() if key in constants},
    )


def constant_of(statement: Statement | None, *, words: bool = False) -> Constant | None:
    """A statement's one value; a list counts only if its members are all alike."""
    if statement is None:
        return None
    values = set(statement.items)
    if len(values) != 1:
        return None
    text = values.pop()
    if not words and (not text or text.upper() in PLACEHOLDERS):
        return None
    return Constant(text, statement.at)


def prefixed(keywords: Mapping[str, Statement], prefix: str) -> dict[str, Statement]:
    """The keywords that start with the prefix, under their names without it."""
    return {name[len(prefix) :]: each for name, each in keywords.items() if name.startswith(prefix)}
