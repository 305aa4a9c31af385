"""The 32-bit ones' complement sum of CHECKSUM and DATASUM.

That sum is arithmetic modulo 2**32 - 1, in which 2**32 is 1. So pieces of any length add up, once
each is shifted to its place within a word.
"""

from __future__ import annotations

MODULUS = 2**32 - 1
_WORTH_NUMPY_BYTES = 2**16


def word_sum(data: memoryview, offset: int) -> int:
    """The sum, modulo MODULUS, of bytes that lie at that offset of the file."""
    whole = len(data) // 4 * 4 if len(data) >= _WORTH_NUMPY_BYTES else 0
    total = int.from_bytes(data[whole:]) << 8 * (-(offset + len(data)) % 4)
    if whole:
        import numpy as np

        total += int(np.frombuffer(data[:whole], ">u4").sum(dtype=np.uint64)) << 8 * (-offset % 4)
    return total % MODULUS
