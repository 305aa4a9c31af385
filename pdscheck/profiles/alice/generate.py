"""Labels for Alice products: the ICD's object names, and its keywords from the FITS header."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from pdscheck import profiles
from pdscheck.formats import fits
from pdscheck.model import Label
from pdscheck.model.draft import Draft
from pdscheck.profiles.api import (
    Array,
    DataObject,
    Field,
    Form,
    Header,
    Product,
    Standard,
    Table,
    View,
    as_number,
)

from . import drafts_housekeeping, roles
from .roles import COUNT_RATE, IMAGE, WAVELENGTH, Listed

_UNKNOWN = "UNK"
_NO_GEOMETRY = -1.0e32
_PRODUCT_TYPES = {"ENG": "EDR", "SCI": "RDR", "LIN": "REFDR"}


def describe(path: str, to: Standard, usual: Callable[[], Draft]) -> Draft:
    view = _view_by_name(path)
    own = drafts_housekeeping.draft(path, to) if view.is_a("housekeeping") else None
    draft = own or usual()
    if draft.header:
        file = replace(draft.files[0], objects=tuple(_named(draft.files[0].objects, path, view)))
        draft = replace(draft, files=(file,))
    return _completed(draft, view, to)


def convert(product: Product, to: Standard, usual: Callable[[], Draft]) -> Draft:
    draft, view = usual(), _view_by_name(product.path)
    if draft.header and len(draft.files) == 1:
        file = draft.files[0]
        if to is Standard.PDS3:
            file = replace(file, objects=tuple(_named(file.objects, file.source, view)))
        elif view.is_a("count_rate"):
            file = replace(file, objects=tuple(_without_slips(file.objects, file.source, view)))
        draft = replace(draft, files=(file,))
    return _completed(draft, view, to)


def _view_by_name(path: str) -> View:
    label = Label(os.path.abspath(path), Standard.PDS3)
    return profiles.load("alice").view(Product(label=label))


def _guessed(units: Sequence[fits.Unit], listed: Sequence[Listed]) -> dict[int, Listed]:
    """The listed units by index: from EXTNAME where that tells, and else from shape and order."""
    left = {each.role: each for each in listed}
    found: dict[int, Listed] = {}
    holding = [each for each in units if each.data is not None]
    for unit in holding:
        role = roles.role_of(unit.cards.text("EXTNAME")) if unit.index else IMAGE
        if role in left and left[role].is_image == roles.is_image(unit):
            found[unit.index] = left.pop(role)
    vectors = [each for each in holding if not roles.is_image(each)]
    first_vector = vectors[0].index if vectors else len(units)
    images = [each for each in holding if roles.is_image(each) and each.index not in found]
    before = [each for each in images if each.index < first_vector]
    leading = [each for each in left.values() if each.role in (roles.ERROR, WAVELENGTH)]
    leading = [each for each in leading if each.is_image]
    if len(before) < len(leading):
        leading = [each for each in leading if each.is_required]
    for candidates, wanted in (
        (before, leading),
        (images[len(before) :], [each for each in left.values() if each.role == roles.CALIBRATION]),
        (
            [e for e in vectors if e.index not in found],
            [e for e in left.values() if not e.is_image],
        ),
    ):
        found |= {unit.index: each for unit, each in zip(candidates, wanted, strict=False)}
    return found


def _named(objects: Sequence[DataObject], path: str, view: View) -> Iterator[DataObject]:
    """Under the names of the ICD's sample labels."""
    walked = fits.walk(path)
    guessed = _guessed(walked.units, roles.listed_for(view) or roles.listed_in(IMAGE))
    for each in objects:
        unit = walked.unit_at(each.offset if each.size else (each.offset or 0) - 1)
        listed = guessed.get(unit.index) if unit else None
        if isinstance(each, Header) and not each.offset:
            yield replace(each, name="HEADER")
        elif listed is None:
            yield each
        elif isinstance(each, Header):
            stem = listed.name if listed.role == roles.ERROR else listed.role
            yield replace(each, name=f"{stem}_HEADER")
        elif isinstance(each, Array) and not listed.is_image:
            yield _as_table(each, listed)
        else:
            yield replace(each, name=listed.name)


def _as_table(vector: Array, listed: Listed) -> Table:
    size = vector.type.size
    column = Field(name=listed.role, type=vector.type, offset=0, size=size, meaning=vector.meaning)
    return Table(
        name=listed.name,
        kind="TABLE",
        path=vector.path,
        offset=vector.offset,
        size=vector.size,
        description=vector.description,
        form=Form.BINARY,
        rows=vector.elements,
        row_bytes=size,
        members=(column,),
    )


def _without_slips(objects: Sequence[DataObject], path: str, view: View) -> Iterator[DataObject]:
    """Labels like samples 4.7 and 4.8 lack the primary header, and misstate a size and a type."""
    walked = fits.walk(path)
    described = {each.offset for each in objects if isinstance(each, Header)}
    if walked.units and 0 not in described:
        yield replace(walked.units[0].header, name="HEADER", standard="FITS")
    for each in objects:
        unit = walked.unit_at(each.offset)
        if unit and isinstance(each, Header) and each.offset == unit.offset:
            if unit.index or each is objects[0]:
                yield replace(each, size=unit.header.size)
        elif unit and isinstance(each, Table) and view.is_a("calibrated"):
            yield _with_true_type(each, unit)
        else:
            yield each


def _with_true_type(series: Table, unit: fits.Unit) -> Table:
    true = unit.data.members[0] if isinstance(unit.data, Table) and unit.data.members else unit.data
    said = series.members[0] if len(series.members) == 1 else None
    is_rates = roles.role_of(series.name) == COUNT_RATE
    if not (is_rates and isinstance(said, Field) and isinstance(true, Field | Array)):
        return series
    meaning = replace(said.meaning, scale=true.meaning.scale, offset=true.meaning.offset)
    mended = replace(said, type=true.type, meaning=meaning)
    return replace(series, members=(mended,)) if said.size == true.type.size else series


def _completed(draft: Draft, view: View, to: Standard) -> Draft:
    header, suffix = draft.header, (view.part("suffix") or "").upper()
    stated = {name: dict(section) for name, section in draft.stated.items()}
    product, pds4 = stated.setdefault("product", {}), stated.setdefault("pds4", {})
    is_calibration = view.is_a("calibration")
    product.setdefault("title", f"Rosetta Alice {draft.stem.upper()}")
    for key, keyword in (("start", "STRTSCET"), ("stop", "STOPSCET")):
        if key not in product and (time := _text(header, keyword) or "N/A" * is_calibration):
            product[key] = time
    target = _text(header, "TARGNAME")
    if "target" not in pds4 and target:
        pds4["target"] = {"name": target, "type": _text(header, "TARGTYPE").title()}
    if to is Standard.PDS4:
        if "target" not in pds4 and (draft.label or is_calibration):
            is_unknown = str(draft.label.get("TARGET_NAME")).upper() in (_UNKNOWN, "NULL")
            pds4["target"] = {"name": _UNKNOWN if is_unknown else "N/A"}
        if "target" in pds4:
            pds4["target"] = _registered(pds4["target"], view)
        if suffix:
            pds4["processing_level"] = "Raw" if suffix == "ENG" else "Calibrated"
            pds4["purpose"] = "Engineering" if view.is_a("housekeeping") else "Science"
        return replace(draft, stated=stated)
    product.setdefault("created", _UNKNOWN)
    keywords = {"TARGET_NAME": "N/A"} if "target" not in pds4 and not view.is_a("science") else {}
    if not is_calibration:
        keywords |= _keywords(header, suffix, view)
    stated["pds3"] = keywords | stated.get("pds3", {})
    unknown = ", ".join(name for name, value in stated["pds3"].items() if _is_fill(value))
    warnings = (f"the file does not tell these, so they are UNK or fill unless given: {unknown}",)
    return replace(draft, stated=stated, warnings=draft.warnings + warnings * bool(unknown))


def _is_fill(value: Any) -> bool:
    return value == _UNKNOWN or _NO_GEOMETRY in (value if isinstance(value, list) else [value])


def _registered(targets: Any, view: View) -> list[Any]:
    known = view.settings["targets"]
    given = targets if isinstance(targets, list) else [targets]
    names = [each.get("name", "").upper() if isinstance(each, dict) else "" for each in given]
    return [
        known.get(name) or known.get(name.partition("/")[0]) or each
        for name, each in zip(names, given, strict=True)
    ]


def _text(header: Mapping[str, Any], keyword: str) -> str:
    """The pipeline puts some texts in quotes of their own."""
    return str(header.get(keyword, "")).strip(' "')


def _number(header: Mapping[str, Any], keywords: str) -> float | None:
    numbers = (as_number(_text(header, each)) for each in keywords.split(" or "))
    return next((each for each in numbers if each is not None), None)


def _keywords(header: Mapping[str, Any], suffix: str, view: View) -> dict[str, Any]:
    """What the header does not tell is "UNK", so that only identifiers need be asked for."""
    start, stop, exposure, quality = (
        _number(header, each) for each in ("STRTTIME", "STOPTIME", "EXPTIME", "DATAQUAL")
    )
    if stop is None and start is not None and exposure is not None:
        stop = start + exposure
    keywords: dict[str, Any] = {
        "SPACECRAFT_CLOCK_START_COUNT": _UNKNOWN if start is None else f"1/{start:.3f}",
        "SPACECRAFT_CLOCK_STOP_COUNT": _UNKNOWN if stop is None else f"1/{stop:.3f}",
        "EXPOSURE_DURATION": _UNKNOWN if exposure is None else exposure,
        "DATA_QUALITY_ID": _UNKNOWN if quality is None else quality,
        "DATA_QUALITY_DESC": _UNKNOWN,
        "MISSION_PHASE_NAME": _UNKNOWN,
        "TARGET_TYPE": _text(header, "TARGTYPE").upper() or _UNKNOWN,
        "PRODUCT_TYPE": _PRODUCT_TYPES.get(suffix, _UNKNOWN),
        "PRODUCER_FULL_NAME": _UNKNOWN,
    }
    if view.is_a("housekeeping"):
        unused = ("EXPOSURE_DURATION", "INSTRUMENT_MODE_ID", "INSTRUMENT_MODE_DESC")
        return keywords | dict.fromkeys(unused, "N/A")
    if view.is_a("calibrated"):
        for name, sources in view.settings["geometry"].items():
            is_vector = isinstance(sources, list)
            found = [_number(header, each) for each in (sources if is_vector else [sources])]
            values = [_NO_GEOMETRY if each is None else float(each) for each in found]
            keywords[name] = values if is_vector else values[0]
        keywords["SPICE_FILE_NAME"] = _UNKNOWN
    return keywords
