"""The checksums that close a record: CRCs by their parameters, XORs and sums.

numpy and anycrc are imported on first use, so that a profile can name a checksum for nothing.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    from numpy.typing import NDArray

TYPES = ("crc", "xor", "sum")
_AUGMENTED_CCITT = 0x1D0F


@dataclass(frozen=True)
class Checksum:
    type: str
    bits: int
    polynomial: int = 0
    """Without its top bit, and not reflected: 0x1021 for CCITT."""
    initial: int = 0
    reflected: bool = False
    final_xor: int = 0
    word: int = 1
    """The bytes that an XOR or a sum takes at a time."""
    byte_order: Literal["big", "little"] = "big"
    """Of the stored value, and of the words."""

    @property
    def size(self) -> int:
        return self.bits // 8

    @property
    def _ones(self) -> int:
        return (1 << self.bits) - 1

    @cached_property
    def _crc(self) -> Callable[[Any], int]:
        import anycrc

        engine = anycrc.CRC(
            width=self.bits,
            poly=self.polynomial,
            init=self.initial,
            refin=self.reflected,
            refout=self.reflected,
            xorout=self.final_xor,
        )
        calculate: Callable[[Any], int] = engine.calc
        return calculate

    def of(self, data: bytes) -> int:
        if self.type == "crc":
            return self._crc(data)
        import numpy as np

        return int(self.of_rows(np.frombuffer(data, np.uint8)[None])[0])

    def of_rows(self, rows: NDArray[Any]) -> NDArray[Any]:
        """One value for each row of a byte matrix."""
        import numpy as np

        if self.type == "crc":
            return np.fromiter(map(self._crc, rows), np.uint64, len(rows))
        order = ">" if self.byte_order == "big" else "<"
        words = rows.view(f"{order}u{self.word}")
        if self.type == "xor":
            totals = np.bitwise_xor.reduce(words, axis=1).astype(np.uint64) ^ self.initial
        else:
            totals = words.sum(axis=1, dtype=np.uint64) + self.initial
        values: NDArray[Any] = (totals & self._ones) ^ self.final_xor
        return values

    def stored_in(self, rows: NDArray[Any]) -> NDArray[Any]:
        """The values that rows of `size` bytes hold."""
        import numpy as np

        padded = np.zeros((len(rows), 8), np.uint8)
        padded[:, : self.size] = rows[:, ::-1] if self.byte_order == "big" else rows
        return padded.view("<u8")[:, 0]

    def hex(self, value: int) -> str:
        return f"0x{value:0{2 * self.size}X}"

    def variants(self) -> list[Checksum]:
        """What others mean by the same name: the parameters that documents leave out."""
        initials = [0, self._ones]
        if (self.bits, self.polynomial) == (16, 0x1021):
            initials.append(_AUGMENTED_CCITT)
        reflections = (False, True) if self.type == "crc" else (False,)
        choices = itertools.product((0, self._ones), reflections, initials)
        found = (replace(self, final_xor=x, reflected=r, initial=i) for x, r, i in choices)
        return [each for each in found if each != self]

    def strangers(self) -> list[Checksum]:
        """Other checksums of this size, and all of them in the other byte order."""
        others = [self, *self.variants(), *(each for _, each in self._catalogued())]
        others += [
            Checksum(kind, self.bits, word=word, byte_order=self.byte_order)
            for kind, word in (("xor", self.size), ("sum", 1), ("sum", self.size))
            if word in (1, 2, 4, 8)
        ]
        swapped: Literal["big", "little"] = "little" if self.byte_order == "big" else "big"
        others += [replace(each, byte_order=swapped) for each in others if self.size > 1]
        known = {self, *self.variants()}
        return [each for each in dict.fromkeys(others) if each not in known]

    def _catalogued(self) -> Iterator[tuple[str, Checksum]]:
        import anycrc

        for name, model in anycrc.models.items():
            if model.width == self.bits and model.refin == model.refout:
                parameters = model.poly, model.init, model.refin, model.xorout
                yield name, Checksum("crc", self.bits, *parameters, byte_order=self.byte_order)

    def __str__(self) -> str:
        details = [
            f"initial value {self.hex(self.initial)}",
            f"final XOR {self.hex(self.final_xor)}",
        ]
        if self.type == "crc":
            named = (name for name, each in self._catalogued() if each == self)
            name = next(named, f"CRC{self.bits}").replace("-", "/", 1).replace("CRC", "CRC-", 1)
            details.insert(0, f"polynomial {self.hex(self.polynomial)}")
            details.insert(2, "reflected" if self.reflected else "not reflected")
        else:
            kind = "XOR" if self.type == "xor" else "sum"
            name = f"the {self.bits}-bit {kind} of {self.word}-byte words"
        if self.byte_order == "little" and self.size > 1:
            details.append("stored little-endian")
        return f"{name} ({', '.join(details)})"
