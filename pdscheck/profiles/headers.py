"""The FITS header that belongs to what is in view."""

from __future__ import annotations

from typing import TYPE_CHECKING

from pdscheck import storage
from pdscheck.formats import fits
from pdscheck.rules.shared.fits import fits_of

if TYPE_CHECKING:
    from pdscheck.profiles.view import View


def fits_in(view: View) -> fits.Fits | None:
    """The units of the data file in view, if it is FITS and may be read."""
    file = view.main_file
    if file is None or file.size is None:
        return None
    if view.in_check:
        return fits_of(file, view.context) if view.options.content else None
    is_fits = fits.has_signature(storage.read_head(file.path, fits.CARD_BYTES))
    return fits.walk(file.path) if is_fits else None


def unit_in(view: View, own: bool) -> fits.Unit | None:
    """The unit that holds the object in view, or else the primary one."""
    walked = fits_in(view)
    if walked is None or not walked.units:
        return None
    if not own:
        return walked.units[0]
    data_object = view.main_object
    return (
        None
        if data_object is None or data_object.offset is None
        else walked.unit_at(data_object.offset)
    )


def card_in(view: View, keyword: str, own: bool) -> str | None:
    unit = unit_in(view, own)
    if unit is None or keyword not in unit.cards:
        return None
    return unit.cards.decimal(keyword) or unit.cards.text(keyword)
