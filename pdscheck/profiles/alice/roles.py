"""What each FITS unit of a product is for, by the name of the object that points at it."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from pdscheck.profiles.api import Array, Fits, Header, Table, Unit, View, fits_in

IMAGE, ERROR, WAVELENGTH, CALIBRATION = "IMAGE", "ERROR", "WAVELENGTH", "CALIBRATION"
PULSE_HEIGHT, PIXEL_LIST, COUNT_RATE = "PULSE_HEIGHT", "PIXEL_LIST", "COUNT_RATE"
_STEM = r"(?:^|_)(?:(ERROR|WAVELENGTH|PULSE_HEIGHT|PIXEL_LIST|COUNT_RATE)|CAL|AREA)"


class Listed(NamedTuple):
    """A unit of `[settings.units]`."""

    name: str
    """Of its object in a PDS3 label."""
    role: str
    is_image: bool
    is_required: bool

    @property
    def words(self) -> str:
        return self.name.lower().replace("_", " ")


@lru_cache(256)
def role_of(name: str) -> str:
    """Empty for a name that tells none."""
    name = name.upper().replace(" ", "_")
    if match := re.search(_STEM, name):
        return match[1] or CALIBRATION
    return IMAGE if name == IMAGE else ""


@lru_cache(16)
def listed_in(text: str) -> tuple[Listed, ...]:
    units = [each.strip() for each in text.split(",") if each.strip()]
    names = [each.strip("()").upper().replace(" ", "_") for each in units]
    return tuple(
        Listed(name, role_of(name), name.endswith(IMAGE), not written.startswith("("))
        for name, written in zip(names, units, strict=True)
    )


def listed_for(view: View) -> tuple[Listed, ...]:
    product_type = f"{view.part('mode')}_{view.part('suffix')}".upper()
    return listed_in(view.settings["units"].get(product_type, ""))


def is_image(unit: Unit) -> bool:
    return isinstance(unit.data, Array) and len(unit.axes) > 1 and unit.axes[1:] != (1,)


def length_of(unit: Unit) -> int:
    """The values of a vector, or the rows of a table of several columns."""
    if isinstance(unit.data, Table):
        return (unit.data.rows or 0) * (unit.data.cells if len(unit.data.columns) == 1 else 1)
    return unit.data.elements if unit.data else 0


def units_by_role(view: View) -> dict[str, Unit]:
    """It leaves out an object that is misplaced, or that shares its unit with another."""
    walked = fits_in(view)
    if walked is None or not walked.units:
        return {}
    return view.context.shared(units_by_role, lambda: _match(view, walked))


def _match(view: View, walked: Fits) -> dict[str, Unit]:
    names: dict[int | None, list[str]] = {}
    for each in view.main_file.objects if view.main_file else ():
        if not isinstance(each, Header):
            names.setdefault(each.offset, []).append(each.name)
    found: dict[str, Unit] = {}
    primary, *extensions = walked.units
    if primary.data_size:
        found[COUNT_RATE if view.is_a("count_rate") and not is_image(primary) else IMAGE] = primary
    for unit in extensions:
        own = names.get(unit.data_offset, [""])
        role = role_of(own[0]) if len(own) == 1 else ""
        if not role and COUNT_RATE in found and IMAGE in found and unit.axes == primary.axes:
            role = CALIBRATION if view.is_a("calibrated") else ""
        if role not in ("", IMAGE):
            found.setdefault(role, unit)
    return found
