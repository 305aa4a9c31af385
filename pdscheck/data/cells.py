"""One column of one chunk of rows, decoded as far as someone asks."""

from __future__ import annotations

import re
from abc import abstractmethod
from collections.abc import Callable
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from pdscheck.data import binary, clock, constants, digits, grammar
from pdscheck.data.binary import Bytes
from pdscheck.data.constants import Domain, Specials
from pdscheck.data.grammar import Verdict
from pdscheck.data.shapes import Shapes, shapes_of, to_planes
from pdscheck.data.subscribers import Cells
from pdscheck.data.types import INTEGER_GRAMMARS, RADIXES, REAL_GRAMMARS, is_decodable
from pdscheck.model import BitField, Field, Grammar, Meaning

T = TypeVar("T")
Mask = NDArray[np.bool_]


class lazy(Generic[T]):
    """`cached_property` without the lock that all its instances share in Python 3.11."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self.compute = compute
        self.__doc__ = compute.__doc__

    def __get__(self, instance: Any, owner: type | None = None) -> T:
        if instance is None:
            return self  # type: ignore[return-value]
        value = instance.__dict__[self.compute.__name__] = self.compute(instance)
        return value


def ordinary(values: NDArray[Any], specials: Specials) -> Mask:
    """Where numbers are neither NaN nor a special constant."""
    mask: Mask = values == values if values.dtype.kind in "fc" else np.ones(values.shape, bool)
    with np.errstate(all="ignore"):
        for low, high in specials.spans:
            if low != high:
                mask &= ~((values.real >= np.float64(low)) & (values.real <= np.float64(high)))
            else:
                mask &= values != low
    return mask


def scale(values: NDArray[Any], meaning: Meaning) -> NDArray[Any]:
    scaling = constants.scaling(meaning)
    if scaling is None or values.dtype.kind not in "iufc":
        return values
    with np.errstate(all="ignore"):
        return np.asarray(values * np.float64(scaling[0]) + np.float64(scaling[1]))


class _Cells(Cells):
    def __init__(self, field: Field, shape: tuple[int, ...]) -> None:
        self.field = field
        self.shape = shape
        self.specials = constants.specials(field.meaning, Domain.of(field))

    @lazy
    def scaled(self) -> NDArray[Any]:
        return scale(self.stored, self.field.meaning)

    @lazy
    def text(self) -> NDArray[np.bytes_]:
        whole = np.ascontiguousarray(self.raw).view(f"S{self.raw.shape[-1]}")[..., 0]
        return np.strings.strip(whole, b'\0 "\t\r\n')

    def bits(self, bit_field: BitField) -> NDArray[Any]:
        return binary.bit_values(self.raw, self.field.type.little_endian, bit_field)


class BinaryCells(_Cells):
    """Spare bytes and bit strings of over 64 bits are `stored` as bytes, and are not usable."""

    def __init__(self, field: Field, raw: Bytes) -> None:
        super().__init__(field, raw.shape[:-1])
        self._raw = raw
        self._numeric = is_decodable(field.type, raw.shape[-1])

    @property
    def raw(self) -> Bytes:
        return self._raw

    @lazy
    def stored(self) -> NDArray[Any]:
        if self._numeric:
            return binary.decode(self._raw, self.field.type)
        return np.ascontiguousarray(self._raw).view(f"S{self._raw.shape[-1]}")[..., 0]

    @lazy
    def usable(self) -> Mask:
        return ordinary(self.stored, self.specials) if self._numeric else np.zeros(self.shape, bool)

    @property
    def times(self) -> NDArray[np.int64]:
        return np.full(self.shape, clock.NOT_A_TIME)


class TextCells(_Cells):
    """Besides what all cells have, flat arrays for the rules on types and formats."""

    def __init__(self, field: Field, shape: tuple[int, ...], all_ascii: bool) -> None:
        super().__init__(field, shape)
        self.grammar = field.type.grammar
        self.all_ascii = all_ascii
        self._shapes: dict[bytes, Shapes] = {}

    @abstractmethod
    def make_planes(self) -> Bytes: ...

    @lazy
    def planes(self) -> Bytes:
        return self.make_planes()

    def cell(self, index: int) -> bytes:
        """One cell, by its flat index."""
        return bytes(self.planes[:, index].tobytes())

    def shapes(self, classes: bytes) -> Shapes:
        if classes not in self._shapes:
            alphabet = grammar.alphabet_of(self.grammar) if classes is grammar.DIGITS else b""
            words = b"".join(self.specials.texts) if alphabet else b""
            self._shapes[classes] = shapes_of(self.planes, classes, alphabet + words)
        return self._shapes[classes]

    @lazy
    def verdicts(self) -> Bytes:
        kind = self.grammar
        if kind in grammar.FREE_TEXT:
            blank: Mask = (self.text == b"").reshape(-1)
            return blank.view(np.uint8) + self._not_text() * np.uint8(Verdict.MALFORMED)
        shapes = self.shapes(grammar.classes_of(kind))
        judged = [grammar.judge_shape(shape, kind) for shape in shapes.distinct]
        verdicts = shapes.spread(judged, np.uint8)
        if Verdict.UNDECIDED not in judged:
            return verdicts
        if kind in clock.TIME_GRAMMARS:
            digits.judge_times(self.planes, shapes, kind, verdicts)
        else:
            values, overflow = self._numbers
            overflow = np.isinf(values) if overflow is None else overflow
            decided = overflow * np.uint8(Verdict.OVERFLOW)
            verdicts = np.where(verdicts == Verdict.UNDECIDED.value, decided, verdicts)
        return verdicts

    def _not_text(self) -> Mask:
        high: Mask = self.planes.max(axis=0) > 127
        if self.grammar is Grammar.UTF8_STRING and high.any():
            suspects = self.planes[:, high].T
            # A blank after each cell keeps a cut character from being completed by the next.
            joined = np.pad(suspects, ((0, 0), (0, 1)), constant_values=32).tobytes()
            if grammar.is_text(joined, self.grammar):
                return np.zeros_like(high)
            high[high] = [not grammar.is_text(each.tobytes(), self.grammar) for each in suspects]
        return high

    def faults(self) -> Bytes | None:
        """The verdicts, with special constants excused; None if no cell is at fault."""
        if self.grammar in grammar.FREE_TEXT and (self.all_ascii or self._is_ascii()):
            return None
        if self.verdicts.max() <= Verdict.ABSENT:
            return None
        return self.verdicts * ~self._spelt_as_special if self.specials.texts else self.verdicts

    def _is_ascii(self) -> bool:
        return bool(self.planes.max() < 128)

    @lazy
    def _spelt_as_special(self) -> Mask:
        """Compared shape by shape, which is much faster than stripping every cell."""
        if self.grammar in grammar.FREE_TEXT:
            return np.isin(self.text, self.specials.texts).reshape(-1)
        classes = grammar.classes_of(self.grammar)
        mask = np.zeros(self.planes.shape[1], bool)
        for text in self.specials.texts:
            wanted = text.translate(classes)
            for shape in self.shapes(classes).distinct:
                if grammar.trim(shape, self.grammar) == wanted:
                    padded = np.frombuffer(shape.replace(wanted, text, 1), np.uint8)
                    mask |= (self.planes == padded[:, None]).all(axis=0)
        return mask

    @lazy
    def _numbers(self) -> tuple[NDArray[Any], Mask | None]:
        kind = self.grammar
        if kind in RADIXES:
            return digits.based(self.planes, RADIXES[kind])
        shapes = self.shapes(grammar.DIGITS)
        if kind in INTEGER_GRAMMARS:
            return digits.integers(self.planes, shapes, kind)
        return digits.reals(self.planes, shapes, kind), None

    @property
    def _numeric(self) -> bool:
        kind = self.grammar
        return kind in INTEGER_GRAMMARS or kind in REAL_GRAMMARS or kind in RADIXES

    @lazy
    def parses(self) -> Mask:
        """Where a cell holds a value of its type, be it a special constant."""
        sound: Mask = self.verdicts == Verdict.SOUND.value
        if self.grammar in RADIXES and (overflow := self._numbers[1]) is not None:
            sound &= ~overflow
        return sound.reshape(self.shape)

    @lazy
    def stored(self) -> NDArray[Any]:
        """Cells that do not parse are NaN among reals, and 0 among integers."""
        if self.grammar is Grammar.PDS3_COMPLEX:
            return self._complex()
        if not self._numeric:
            return self.text
        values = self._numbers[0].reshape(self.shape)
        if self.parses.all():
            return values
        return np.where(self.parses, values, np.nan if values.dtype.kind == "f" else 0)

    def _complex(self) -> NDArray[np.complex128]:
        values = np.full(self.shape, np.nan, np.complex128)
        pairs = (re.findall(rb"[^ ,()]+", each) for each in self.text[self.parses].tolist())
        values[self.parses] = [complex(*map(grammar.real, pair)) for pair in pairs]
        return values

    @lazy
    def usable(self) -> Mask:
        if self._numeric and self.specials.spans:
            return self.parses & ordinary(self.stored, self.specials)
        if self.specials.texts:
            return self.parses & ~self._spelt_as_special.reshape(self.shape)
        return self.parses

    @lazy
    def times(self) -> NDArray[np.int64]:
        kind = self.grammar if self.grammar in clock.TIME_GRAMMARS else Grammar.PDS3_TIME
        if kind is self.grammar:
            shapes = self.shapes(grammar.DIGITS)
        else:
            shapes = shapes_of(self.planes, grammar.DIGITS, grammar.alphabet_of(kind))
        return digits.times(self.planes, shapes, kind).reshape(self.shape)


class FixedTextCells(TextCells):
    def __init__(self, field: Field, raw: Bytes, all_ascii: bool) -> None:
        super().__init__(field, raw.shape[:-1], all_ascii)
        self._raw = raw

    @property
    def raw(self) -> Bytes:
        return self._raw

    def make_planes(self) -> Bytes:
        return to_planes(self._raw)

    def _is_ascii(self) -> bool:
        packed = np.ascontiguousarray(self._raw.view(f"V{self._raw.shape[-1]}"))
        return bool(packed.view(np.uint8).max() < 128)
