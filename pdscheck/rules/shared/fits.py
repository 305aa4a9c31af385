"""A FITS file by itself: its structure, its cards and its checksums."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from pdscheck import storage
from pdscheck.data.subscribers import ByteSubscriber, Subscriber
from pdscheck.formats.signatures import FITS_SIGNATURE
from pdscheck.model import (
    DataObject,
    File,
    Finding,
    Header,
    LimitExceeded,
    Location,
    Role,
    Severity,
    Stream,
)
from pdscheck.rules import Context, check, declare, rule
from pdscheck.rules.grouping import grouped
from pdscheck.rules.shared.extents import is_past_the_end

if TYPE_CHECKING:
    from pdscheck.formats.fits import Fits, Unit

STRUCTURE = declare(
    "fits.structure",
    Severity.ERROR,
    """A FITS file is not whole and valid.

    A file is FITS if it begins with SIMPLE, or if its label says so. It is an error if a unit
    lacks its `signature`, its `end` card or a mandatory `keyword`, if its `columns` do not fit,
    or if it is `cut` short. It is a warning, since readers cope, if the mandatory keywords are
    out of `order`, the last block is `unpadded`, the `fill` is wrong or bytes are `trailing`.

    Source: FITS Standard 4.0, file organisation and mandatory keywords.
    Fix: Fetch the file again in binary mode, or write it anew with a FITS library.
    """,
)
CARD = declare(
    "fits.card",
    Severity.WARNING,
    """A FITS header card is not legal.

    Strict readers refuse the card, and others silently change it.

    Source: FITS Standard 4.0, keyword records.
    Fix: Keep to printable ASCII, write keywords in capitals, and put quotes around text.
    """,
)


def says_fits(data_object: DataObject) -> bool:
    return isinstance(data_object, Header | Stream) and data_object.standard[:4].upper() == "FITS"


def fits_of(file: File, context: Context) -> Fits | None:
    """The file's units, found once for all rules; None if it is not FITS or cannot be read."""
    try:
        return _walked(file, context)
    except (OSError, LimitExceeded):
        return None


def _walked(file: File, context: Context) -> Fits | None:
    def walk() -> Fits | None:
        if file.size is None or file.role is not Role.DATA or file.label_bytes:
            return None
        signed = storage.read_head(file.path, len(FITS_SIGNATURE)) == FITS_SIGNATURE
        if not signed and not _is_declared_fits(file):
            return None
        from pdscheck.formats import fits

        return fits.walk(file.path)

    return context.shared(("fits", file.path), walk)


def _is_declared_fits(file: File) -> bool:
    """A FITS header after a header of another kind is embedded in a file that is not FITS."""
    headers = [each for each in file.objects if isinstance(each, Header | Stream)]
    return bool(headers) and says_fits(min(headers, key=lambda each: each.offset or 0))


@check(STRUCTURE, CARD, on=File, content=True)
def structure(file: File, context: Context) -> Iterator[Finding]:
    fits = _walked(file, context)
    if fits is None:
        return
    cut = next((each.name for each in file.objects if is_past_the_end(each, fits.size)), None)
    yield from grouped(
        Finding(
            f"{file.name}: {fault.message}",
            Location(file.path, object=cut if fault.kind == "cut" else None, offset=fault.offset),
            severity=Severity.WARNING if fault.harmless else Severity.DEFAULT,
            variant=fault.kind,
        )
        for fault in fits.faults
    )
    if CARD.code in context.active:
        yield from grouped(each for unit in fits.units for each in _bad_cards(unit, file))


def _bad_cards(unit: Unit, file: File) -> Iterator[Finding]:
    for index, fault in unit.cards.malformed():
        image = unit.cards.images[index]
        yield Finding(
            f"card {index + 1} of {unit.title} in {file.name} {fault}",
            Location(file.path, offset=unit.offset + index * len(image)),
            code=CARD.code,
            found=image.rstrip(),
        )


@rule("fits.checksum", Severity.ERROR, on=File, content=True)
def checksums(file: File, context: Context) -> Iterator[Subscriber]:
    """A FITS unit does not match its own CHECKSUM or DATASUM.

    Its data or its header changed after the sums were written. Neither keyword is required.

    Source: FITS Standard 4.0, data integrity keywords.
    Fix: Fetch the file again. If it was changed on purpose, have a FITS library renew the sums.
    """
    fits = fits_of(file, context)
    for unit in fits.units if fits else ():
        is_whole = unit.data_offset + unit.data_size <= (file.size or 0)
        if is_whole and (unit.cards.text("CHECKSUM") or unit.cards.text("DATASUM")):
            yield _Sums(unit, file)


class _Sums(ByteSubscriber):
    def __init__(self, unit: Unit, file: File) -> None:
        super().__init__(file.path, unit.offset, min(unit.end, file.size or 0))
        self.unit = unit
        self.name = file.name
        self.header_sum = 0
        self.data_sum = 0

    def feed(self, offset: int, data: memoryview) -> None:
        from pdscheck.formats.fits.sums import word_sum

        split = min(max(self.unit.data_offset - offset, 0), len(data))
        self.header_sum += word_sum(data[:split], offset)
        self.data_sum += word_sum(data[split:], offset + split)

    def finish(self) -> Iterator[Finding]:
        from pdscheck.formats.fits.sums import MODULUS

        unit, cards = self.unit, self.unit.cards
        found, stated = self.data_sum % MODULUS, cards.integer("DATASUM")
        subject = f"{unit.title} of {self.name}"
        if cards.text("DATASUM") and (stated is None or stated % MODULUS != found):
            yield Finding(
                f"the data in {subject} sum to {found}; DATASUM is {cards.text('DATASUM')}",
                Location(self.path, offset=unit.data_offset, keyword="DATASUM"),
                found=found,
                expected=cards.text("DATASUM"),
                variant="datasum",
            )
        elif cards.text("CHECKSUM") and (self.header_sum + found) % MODULUS:
            changed = "its header or data" if stated is None else "its header"
            yield Finding(
                f"{subject} does not match its CHECKSUM: {changed} changed since that was written",
                Location(self.path, offset=unit.offset, keyword="CHECKSUM"),
                variant="checksum",
            )
