"""The FITS units of a product: which are there, their sizes, and the pointers to them."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from typing import Any

from pdscheck.profiles.api import (
    NOT_TESTED,
    DataObject,
    File,
    Finding,
    Fits,
    Header,
    Location,
    Product,
    Role,
    Severity,
    Unit,
    View,
    as_integer,
    fits_in,
    grouped,
    rule,
)

from . import roles
from .roles import COUNT_RATE, IMAGE, PIXEL_LIST, PULSE_HEIGHT, WAVELENGTH, Listed


@rule("alice.not_fits", "ALICE-24", "ALICE-50", on=File, content=True, when="fits")
def not_fits(file: File, view: View) -> Iterator[Any]:
    """An Alice science or calibration image file is not FITS, and its label does not say it is.

    Source: Alice ICD, sections 2.4.3 and 3.4.3.2.
    Fix: deliver the FITS file that the pipeline wrote.
    """
    yield NOT_TESTED
    is_meant = file.role is Role.DATA and not view.is_a("housekeeping")
    head = view.value("head") if is_meant and fits_in(view) is None else None
    if head is not None and not head.startswith("SIMPLE  ="):
        broken = ("ALICE-24", "ALICE-50") if view.is_a("calibration_image") else ("ALICE-24",)
        yield Finding(f"{file.name} is not a FITS file", file.at, requirements=broken)


@rule("alice.units", "ALICE-26", "ALICE-27", on=Product, content=True)
def units(product: Product, view: View) -> Iterator[Any]:
    """An Alice file lacks a FITS unit of its mode and level, or has them in another order.

    A unit is known by the name of the object that points at it. One that is in the ICD's text but
    not in its sample labels may be absent, with a warning.
    Source: Alice ICD, sections 2.4.3 and 4.1 to 4.8.
    Fix: write the file with all its units, and describe each in the label.
    """
    yield NOT_TESTED
    walked, listed = fits_in(view), roles.listed_for(view)
    if walked is None or not walked.complete or not walked.units or not listed:
        return
    view.tested("ALICE-26", "ALICE-27")
    found = roles.units_by_role(view)
    for each in listed:
        requirement = "ALICE-26" if each.is_required else "ALICE-27"
        if (unit := found.get(each.role)) is None:
            if not _is_only_mislabelled(each, product, walked, view):
                message = f"the product has no {each.words}, which the ICD lists for its type"
                yield view.finding(requirement, message, view.place(), expected=each.name)
        elif roles.is_image(unit) != each.is_image:
            shape = "a 2-D image" if roles.is_image(unit) else "not a 2-D image"
            message = f"{unit.title} is {shape}; the ICD expects the {each.words} there"
            yield view.finding(requirement, message, _at(unit), variant="form")
    placed = [(found[each.role], each) for each in listed if each.role in found]
    for (first, earlier), (second, later) in itertools.pairwise(placed):
        if second.index < first.index:
            message = f"the {later.words} lies before the {earlier.words}; the ICD puts it after"
            yield view.finding("ALICE-27", message, _at(second), variant="order")
            break


def _is_only_mislabelled(listed: Listed, product: Product, walked: Fits, view: View) -> bool:
    """The label names it and the file has a unit to spare, so a pointer or object is at fault."""
    named = (each.name.lstrip("^") for each in product.label.root.children)
    data = (name for name in named if name.endswith(("IMAGE", "TABLE", "SERIES", "ARRAY")))
    taken = {each.index for each in roles.units_by_role(view).values()}
    has_spare = any(each.index not in taken for each in walked.units[1:])
    return listed.role != IMAGE and has_spare and listed.role in map(roles.role_of, data)


def _at(unit: Unit) -> Location:
    return Location(unit.header.path, offset=unit.offset)


@rule("alice.size", "ALICE-28", "ALICE-30", on=Product, content=True)
def sizes(product: Product, view: View) -> Iterator[Any]:
    """An Alice image or vector has a size that the instrument cannot produce.

    The detector has 1024 by 32 pixels, of which a histogram may keep a window, and the memory
    holds 32,768 words.
    Source: Alice ICD, sections 2.1.2, 2.4.3 and 4.10.
    Fix: write the whole frame or vector, or give the window in the primary header.
    """
    yield NOT_TESTED
    found = roles.units_by_role(view)
    images = [unit for unit in found.values() if roles.is_image(unit)]
    yield from grouped(each for unit in images for each in _image_size(unit, view))
    for role, unit in found.items():
        if not roles.is_image(unit) and (limits := _limits(role, view)):
            view.tested("ALICE-30")
            (least, most), length = limits, roles.length_of(unit)
            if not least <= length <= most:
                what = role.lower().replace("_", " ")
                expected = f"{'at most ' * (least != most)}{most:,}"
                message = f"{unit.title} has {length:,} {what} values; the ICD expects {expected}"
                yield view.finding("ALICE-30", message, _at(unit), found=length, expected=expected)


def _limits(role: str, view: View) -> tuple[int, int] | None:
    settings = view.settings
    if role in (PULSE_HEIGHT, WAVELENGTH):
        length = settings["pulse_heights" if role == PULSE_HEIGHT else "samples"]
        return length, length
    if role == COUNT_RATE and _is_histogram(view):
        return 0, settings["histogram_rates"]
    return (0, settings["longest_list"]) if role in (COUNT_RATE, PIXEL_LIST) else None


def _is_histogram(view: View) -> bool:
    return (view.part("mode") or "").upper() == "HIS"


def _image_size(unit: Unit, view: View) -> Iterator[Finding]:
    view.tested("ALICE-28")
    frame = view.settings["samples"], view.settings["lines"]
    if unit.axes == frame:
        return
    expected, severity = f"{frame[0]} x {frame[1]}", Severity.ERROR
    walked = fits_in(view)
    fits_frame = len(unit.axes) == 2 and all(map(int.__le__, unit.axes, frame))
    if walked and fits_frame and _is_histogram(view):
        window = [_window(walked.units[0], axis) for axis in ("SPEC", "SPAT")]
        sides = [side or full for side, full in zip(window, frame, strict=True)]
        if window == [None, None]:
            expected, severity = f"{expected}, as the header gives no window", Severity.WARNING
        elif all(abs(side - length) < 1 for side, length in zip(sides, unit.axes, strict=True)):
            return
        elif tuple(sides) != frame:
            expected += f", or the window's {math.ceil(sides[0])} x {math.ceil(sides[1])}"
    found = " x ".join(map(str, unit.axes))
    message = f"{unit.title} is {found}; the ICD expects {expected}"
    yield view.finding(
        "ALICE-28", message, _at(unit), severity=severity, found=found, expected=expected
    )


def _window(primary: Unit, axis: str) -> float | None:
    """The pixels left along one axis, which may be a fraction."""
    low, high, collapse = (primary.cards.number(f"WI{end}{axis}") for end in ("LO", "HI", "CO"))
    if low is None or high is None:
        return None
    side = (high - low + 1) / (collapse or 1)
    return side if math.isfinite(side) else None


@rule(
    "alice.pointer",
    "ALICE-32",
    "ALICE-33",
    on=File,
    content=True,
    when="archived_pds3",
    silences=["object.extent", "fits.header_offset", "fits.data_offset", "fits.header_size"],
)
def pointers(file: File, view: View) -> Iterator[Any]:
    """A pointer of an Alice label leads to another FITS unit than its own, or to none.

    ^HEADER and ^IMAGE belong to the primary unit, and each unit holds one data object.
    Source: Alice ICD, sections 4.1 to 4.8.
    Fix: correct the pointer; `pdscheck label` works all of them out from the file.
    """
    yield NOT_TESTED
    walked = fits_in(view)
    if walked is None or not walked.units:
        return
    is_whole = walked.complete and (file.declared_size or 0) <= walked.size
    for each in file.objects:
        if fault := _misplaced(each, file, walked, is_whole):
            requirement = "ALICE-32" if isinstance(each, Header) else "ALICE-33"
            at = view.place(f"label.^{each.name}")._replace(object=each.name)
            yield view.finding(requirement, f"^{each.name} {fault}", at, found=each.offset)
    pointer = view.node("label.^HEADER")
    is_undescribed = view.node("label.HEADER") is None
    if pointer and is_undescribed and as_integer(pointer.items[-1]) not in (None, 1):
        yield view.finding("ALICE-32", "^HEADER does not lead to the file's start", pointer.at)


def _misplaced(placed: DataObject, file: File, walked: Fits, is_whole: bool) -> str:
    """Only what the general rules let pass, or do not put down to the pointer."""
    offset, primary = placed.offset, walked.units[0]
    if offset is None:
        return ""
    if offset >= walked.size:
        return f"leads past the end of {file.name}" if is_whole and placed.size else ""
    unit = walked.unit_at(offset)
    if unit is None:
        return ""
    if placed.name in ("HEADER", IMAGE) and unit is not primary:
        return f"leads into {unit.title}, not to the primary unit"
    if isinstance(placed, Header) or offset <= unit.data_offset:
        return ""
    before = (each for each in file.objects if each.offset == unit.data_offset)
    other = next((each for each in before if each.end and each.end <= offset), None)
    return f"leads into {unit.title}, which {other.name} describes" if other else ""
