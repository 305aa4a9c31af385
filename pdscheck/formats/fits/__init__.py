"""FITS files, read by a bounded walk of their 2880-byte blocks.

astropy reads whole headers and judges unusual cards. It is never given the file: it mends or
hides faults of structure, and hangs on some.
"""

from pdscheck.formats.fits.cards import CARD_BYTES, Cards
from pdscheck.formats.fits.units import BLOCK_BYTES, Fault, Unit, padded
from pdscheck.formats.fits.walking import Fits, has_signature, walk

__all__ = [
    "BLOCK_BYTES",
    "CARD_BYTES",
    "Cards",
    "Fault",
    "Fits",
    "Unit",
    "has_signature",
    "padded",
    "walk",
]
