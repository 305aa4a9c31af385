"""Read a label's constants as values of the type that they describe."""

from __future__ import annotations

import math
import re
import struct
from functools import lru_cache
from typing import NamedTuple

from pdscheck.data import clock
from pdscheck.data.types import (
    COMPLEX_PARTS,
    DECIMAL_GRAMMARS,
    INTEGER_GRAMMARS,
    INTEGER_KINDS,
    RADIXES,
    REAL_KINDS,
    SIGNED_KINDS,
    integer_range,
)
from pdscheck.model import BitField, DataType, Field, Grammar, Kind, Meaning

Number = int | float

_DECIMAL = re.compile(r"[+-]?(?=\.?\d)(\d*)(?:\.(\d*))?(?:[EeDd]([+-]?\d{1,4}))?", re.ASCII)
_BASED = re.compile(r"([+-]?)(?:(\d{1,2})#([+-]?)(\w+)#|0([xXbBoO])(\w+))", re.ASCII)
_PREFIXES = {"x": 16, "o": 8, "b": 2}
_NOT_FINITE = ("nan", "inf", "infinity")
_PLACEHOLDERS = ("", "N/A", "UNK", "NULL", "NONE", "UNKNOWN")


class Written(NamedTuple):
    """A number from a label."""

    value: Number
    last_place: float = 0.0
    """The worth of one in its last digit."""
    digits: int = 0
    based: bool = False


class Domain(NamedTuple):
    """What the cells of a field, a bit field or an array can hold."""

    type: DataType
    bits: int = 0

    @classmethod
    def of(cls, field: Field | BitField) -> Domain:
        if isinstance(field, Field):
            return cls(field.type, 0 if field.type.kind is Kind.TEXT else 8 * (field.size or 0))
        kind = Kind.SIGNED if field.signed else Kind.UNSIGNED
        return cls(DataType(f"{field.bits}-bit {kind} integer", kind), field.bits or 0)

    @property
    def is_integer(self) -> bool:
        if self.type.kind is Kind.TEXT:
            return self.type.grammar in INTEGER_GRAMMARS or self.type.grammar in RADIXES
        return self.type.kind in INTEGER_KINDS and 0 < self.bits <= 64

    @property
    def is_number(self) -> bool:
        """Whether its values are numbers that have an order."""
        kind, grammar = self.type.kind, self.type.grammar
        return self.is_integer or kind in REAL_KINDS or grammar in DECIMAL_GRAMMARS

    @property
    def is_time(self) -> bool:
        return self.type.grammar in clock.TIME_GRAMMARS


class Specials(NamedTuple):
    """The special constants of a field or array, as its cells store them."""

    spans: tuple[tuple[Number, Number], ...] = ()
    """Least and greatest stored value of each; they differ where the label rounds."""
    texts: tuple[bytes, ...] = ()
    if_scaled: tuple[Number, ...] = ()
    """Stored values that give a constant once they are scaled."""
    misfits: tuple[str, ...] = ()
    """The names of those that the type cannot hold."""


NO_SPECIALS = Specials()


def is_placeholder(text: str) -> bool:
    return text.strip().upper() in _PLACEHOLDERS


@lru_cache(1024)
def parse(text: str) -> Written | None:
    text = text.strip()
    if len(text) > 400:
        return None
    if found := _DECIMAL.fullmatch(text):
        whole, fraction, exponent = found.groups()
        digits = len((whole + (fraction or "")).lstrip("0"))
        if fraction is None and exponent is None:
            return Written(int(text) if digits < 300 else float(text), 1.0, digits)
        last_place = float(f"1e{int(exponent or 0) - len(fraction or '')}")
        return Written(float(text.lower().replace("d", "e")), last_place, digits)
    if found := _BASED.fullmatch(text):
        sign, radix, inner_sign, figures, prefix, prefixed = found.groups()
        try:
            value = int(figures or prefixed, int(radix) if radix else _PREFIXES[prefix.lower()])
        except ValueError:
            return None
        if value.bit_length() > 256:
            return None
        return Written(-value if "-" in (sign, inner_sign) else value, based=True)
    return Written(float(text)) if text.lstrip("+-").lower() in _NOT_FINITE else None


def scaling(meaning: Meaning) -> tuple[Number, Number] | None:
    """The scale and offset, unless they change nothing."""
    if meaning.scale is None and meaning.offset is None:
        return None
    scale, offset = (each and parse(each.text) for each in (meaning.scale, meaning.offset))
    pair = (scale.value if scale else 1, offset.value if offset else 0)
    return None if pair == (1, 0) or not all(map(math.isfinite, pair)) else pair


def stored_value(written: Written, domain: Domain) -> Number:
    """The number that a cell would hold: a based integer gives its bits."""
    value, kind = written.value, domain.type.kind
    if written.based and domain.bits and 0 <= value < 2 ** min(domain.bits, 256):
        return _from_bits(int(value), domain)
    if kind in REAL_KINDS and domain.bits == 32 and kind is not Kind.IBM:
        return to_single(value)
    return value


def decimal_pattern(written: Written, domain: Domain) -> Number | None:
    """The extreme real whose bits a decimal integer spells, as ISIS labels write them."""
    value = written.value
    if domain.type.kind not in REAL_KINDS or not isinstance(value, int) or written.based:
        return None
    if value < 0 or value.bit_length() != domain.bits:
        return None
    real = _from_bits(value, domain)
    return real if -math.inf < real < (-1e38 if domain.bits == 32 else -1e308) else None


def to_single(value: Number) -> float:
    """The nearest single-precision real, or the value itself beyond their range."""
    try:
        return float(struct.unpack("<f", struct.pack("<f", value))[0])
    except OverflowError:
        return float(value)


def _from_bits(bits: int, domain: Domain) -> Number:
    kind, size = domain.type.kind, domain.bits // 8
    if kind in SIGNED_KINDS and bits >> domain.bits - 1:
        return int(bits - 2**domain.bits)
    if kind is Kind.IEEE and size in (4, 8):
        return float(struct.unpack(">f" if size == 4 else ">d", bits.to_bytes(size))[0])
    if kind in REAL_KINDS and size in (4, 8):
        from pdscheck.data.binary import decode, strided

        raw = bits.to_bytes(size, "big" if kind is Kind.IBM else "little")
        return float(decode(strided(raw, 0, [(1, size)], size), domain.type)[0])
    return bits


def specials(meaning: Meaning, domain: Domain) -> Specials:
    if not meaning.special:
        return NO_SPECIALS
    texts = tuple((name, constant.text) for name, constant in meaning.special.items())
    return _specials(texts, domain, scaling(meaning))


@lru_cache(1024)
def _specials(
    constants: tuple[tuple[str, str], ...], domain: Domain, scaled: tuple[Number, Number] | None
) -> Specials:
    spans: list[tuple[Number, Number]] = []
    if_scaled, misfits = [], []
    is_text = domain.type.kind is Kind.TEXT
    numeric = domain.is_number or domain.type.kind in COMPLEX_PARTS
    for name, text in constants if numeric else ():
        written = _in_radix(text, domain.type.grammar) or parse(text)
        if written is None:
            if not is_text and not is_placeholder(text):
                misfits.append(name)
            continue
        unscaled = None if scaled is None else _unscaled(written, scaled, domain)
        held, fits = _spans(written, domain)
        if unscaled is not None and not fits:
            held, fits = [(unscaled, unscaled)], True
        elif unscaled is not None:
            if_scaled.append(unscaled)
        spans += held
        if not fits and not is_text:
            misfits.append(name)
    texts = (text.strip().encode(errors="replace") for _, text in constants if is_text)
    return Specials(
        tuple(dict.fromkeys(spans)), tuple(dict.fromkeys(texts)), tuple(if_scaled), tuple(misfits)
    )


def _in_radix(text: str, grammar: Grammar) -> Written | None:
    return parse(f"{RADIXES[grammar]}#{text.strip()}#") if grammar in RADIXES else None


def _spans(written: Written, domain: Domain) -> tuple[list[tuple[Number, Number]], bool]:
    """The stored values that a constant stands for, and whether the type can hold it."""
    if domain.type.kind in COMPLEX_PARTS:
        part = domain.type._replace(kind=COMPLEX_PARTS[domain.type.kind])
        domain = Domain(part, domain.bits // 2)
    value = stored_value(written, domain)
    if domain.is_integer:
        if not math.isfinite(value) or value != int(value):
            return [], False
        value = int(value)
        if not domain.bits or value in integer_range(domain.bits, domain.type.kind in SIGNED_KINDS):
            return [(value, value)], True
        if -(2 ** (domain.bits - 1)) <= value < 2**domain.bits:
            wrapped = _from_bits(value % 2**domain.bits, domain)
            return [(wrapped, wrapped)], False
        return [], False
    spans: list[tuple[Number, Number]] = [(float(value), float(value))]
    if not domain.bits:
        return spans, True
    if written.based:
        return spans, written.value < 2 ** min(domain.bits, 256)
    if (pattern := decimal_pattern(written, domain)) is not None:
        spans.append((pattern, pattern))
    elif written.digits >= 5 and 1e30 < abs(value) < math.inf:
        # Constants near the end of the type's range are often printed with too few digits.
        slack = written.last_place / 2
        spans.append((written.value - slack, written.value + slack))
    single = domain.bits == 32 and domain.type.kind is Kind.IEEE
    return spans, not (single and 3.403e38 < abs(value) < math.inf)


def _unscaled(written: Written, scaled: tuple[Number, Number], domain: Domain) -> Number | None:
    scale, offset = scaled
    if written.based or not scale or not math.isfinite(value := (written.value - offset) / scale):
        return None
    if not domain.is_integer:
        return stored_value(Written(value), domain)
    nearest = round(value)
    close = abs(value - nearest) <= min(written.last_place / abs(scale) / 2, 0.1) + 1e-6
    signed = domain.type.kind in SIGNED_KINDS
    held = not domain.bits or nearest in integer_range(domain.bits, signed)
    return nearest if close and held else None
