"""Whether a label's data type or number says the same as that of a FITS header."""

from __future__ import annotations

from pdscheck.model import DataType, Grammar, Kind, Meaning

_INTEGERS = (Kind.SIGNED, Kind.UNSIGNED)
RAW_KINDS = (Kind.BITS, Kind.SIGNED_BITS, Kind.BOOLEAN, Kind.OPAQUE, Kind.UNKNOWN)
_TEXT_INTEGERS = (Grammar.INTEGER, Grammar.NON_NEGATIVE_INTEGER, Grammar.PDS3_INTEGER)
_TEXT_REALS = (Grammar.REAL, Grammar.PDS3_REAL)
_LEAST_ROUNDED_DIGITS = 4


def type_mismatch(stated: DataType, size: int | None, actual: DataType) -> str:
    """The variant of `fits.type` that the difference draws; empty if there is none."""
    if stated.kind is Kind.UNKNOWN or size is None or actual.kind in RAW_KINDS:
        return ""
    if actual.kind is Kind.TEXT:
        return _text_mismatch(stated, size, actual)
    if size != actual.size:
        return "size"
    if stated.kind in RAW_KINDS:
        return "" if actual.kind in _INTEGERS or stated.kind is Kind.OPAQUE else "kind"
    if stated.kind is not actual.kind:
        if stated.kind in _INTEGERS and actual.kind in _INTEGERS:
            return "byte_sign" if size == 1 else "sign"
        return "kind"
    return "byte_order" if stated.little_endian and size > 1 else ""


def _text_mismatch(stated: DataType, size: int, actual: DataType) -> str:
    if actual.grammar is Grammar.STRING:
        return "" if stated.kind in (Kind.TEXT, *RAW_KINDS) or size == 1 else "kind"
    if stated.kind is not Kind.TEXT:
        return "" if stated.kind is Kind.OPAQUE else "kind"
    if stated.grammar in (_TEXT_INTEGERS if actual.grammar is Grammar.INTEGER else _TEXT_REALS):
        return ""
    return "kind" if stated.grammar in _TEXT_INTEGERS else "looser"


def declares_null(null: str, meaning: Meaning, actual: DataType) -> bool:
    """Whether the label sets that stored value aside: as a constant, or by its valid range."""
    from pdscheck.data import constants

    written = constants.parse(null)
    if written is None:
        return not null.strip() or any(
            each.text.strip() == null.strip() for each in meaning.special.values()
        )
    domain = constants.Domain(actual, 8 * (actual.size or 0))
    scale, offset = constants.scaling(meaning) or (1, 0)
    forms = written.value, written.value * scale + offset

    def value_of(text: str) -> float | None:
        number = constants.parse(text)
        return None if number is None else constants.stored_value(number, domain)

    low, high = (
        each and value_of(each.text) for each in (meaning.valid_minimum, meaning.valid_maximum)
    )
    return (
        any(value_of(each.text) in forms for each in meaning.special.values())
        or (low is not None and written.value < low)
        or (high is not None and written.value > high)
    )


def same_number(one: str, other: str) -> bool:
    """Whether they agree to the last digit of the shorter, or one of them is no number at all."""
    from decimal import Decimal, DecimalException

    try:
        numbers = Decimal(one), Decimal(other)
        if not all(number.is_finite() for number in numbers) or numbers[0] == numbers[1]:
            return True
        _, digits, exponent = min(numbers, key=lambda each: len(each.as_tuple().digits)).as_tuple()
        last_place = Decimal(1).scaleb(int(exponent))
        return len(digits) >= _LEAST_ROUNDED_DIGITS and abs(numbers[0] - numbers[1]) < last_place
    except DecimalException:
        return True
