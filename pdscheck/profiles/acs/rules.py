"""ACS requirements on bundles, files and labels that the vocabulary cannot state."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable, Iterator
from typing import Any

from pdscheck.profiles.api import (
    NOT_TESTED,
    File,
    Finding,
    Form,
    Location,
    Node,
    Product,
    Role,
    Rows,
    Table,
    TableSubscriber,
    Tally,
    View,
    as_number,
    as_time,
    is_other_scale,
    read_head,
    rule,
)

from .classes import described, members

_ORBITS_IN_A_RANGE = 100
_PNG = b"\x89PNG\r\n\x1a\n"
_MOMENTS = ("Initial_Geometry", "Medial_Geometry", "Final_Geometry")
_EXTREMES = ("Minimal_Geometry", "Maximal_Geometry")
_RISING = (
    (_MOMENTS, "time_moment", as_time, ""),
    (_MOMENTS, "spacecraft_time", as_number, "s"),
    (_EXTREMES, "solar_martian_distance", as_number, "km"),
    (_EXTREMES, "spacecraft_altitude", as_number, "km"),
)


@rule("acs.collections", "ACS-04", on=Product)
def collections(product: Product, view: View) -> Iterator[Finding]:
    """The ACS bundle does not list all eleven of its collections.

    That is usual in a partial download, but not in a delivery.
    Source: ACS ICD, Table 12.
    Fix: add a Bundle_Member_Entry for each collection.
    """
    entries = product.label.root.all("Bundle_Member_Entry")
    texts = (each.value("lid_reference") or each.value("lidvid_reference") for each in entries)
    listed = {text.partition("::")[0] for text in texts}
    bundle = view.settings["bundle"]
    absent = [each for each in view.settings["collections"] if f"{bundle}:{each}" not in listed]
    if absent:
        names = ", ".join(absent)
        message = f"the bundle has no member entry for {names}"
        yield view.finding("ACS-04", message, view.place(), expected=names, count=len(absent))


@rule("acs.orbit_range", "ACS-11", on=Product)
def orbit_range(product: Product, view: View) -> Iterator[object]:
    """A directory of orbits does not span a hundred of them.

    Users work out a product's directory from its orbit.
    Source: ACS ICD, Table 9.
    Fix: use directories such as Orbit_Range_4100_4199.
    """
    yield NOT_TESTED
    for match in re.finditer(r"Orbit_Range_(\d+)_(\d+)", view.part("division") or ""):
        if (count := int(match[2]) - int(match[1]) + 1) != _ORBITS_IN_A_RANGE:
            message = f"{match[0]} spans {count} orbits; the ICD expects {_ORBITS_IN_A_RANGE}"
            more = {"found": count, "expected": _ORBITS_IN_A_RANGE}
            yield view.finding("ACS-11", message, view.place(), **more)


@rule("acs.interferogram_files", "ACS-47", "ACS-48", on=Product)
def interferogram_files(product: Product, view: View) -> Iterator[Finding]:
    """A partially processed TIRVIM product is not one interferogram and one header.

    The interferogram cannot be calibrated without the settings in its header.
    Source: ACS ICD, section 5.1.3.1.
    Fix: describe one .ifg and one .hdr file, each as one array.
    """
    for requirement, extension in (("ACS-47", "ifg"), ("ACS-48", "hdr")):
        files = [each for each in product.files if each.name.lower().endswith(f".{extension}")]
        if len(files) != 1:
            message = f"the product has {len(files)} .{extension} files; the ICD expects one"
            yield view.finding(requirement, message, view.place(), found=len(files), expected=1)
        elif (count := len(files[0].objects)) != 1:
            message = f"{files[0].name} holds {count} objects; the ICD expects one array"
            yield view.finding(requirement, message, files[0].at, found=count, expected=1)


@rule("acs.tabs", "ACS-56", on=Table, content=True)
def tabs(table: Table, view: View) -> Iterator[object]:
    """A geometry table of fixed width has no tab between two of its fields.

    Readers that follow the ICD split its lines at tabs.
    Source: ACS ICD, section 5.2.1.
    Fix: separate the fields by tabs.
    """
    yield _Tabs(table, view) if table.form is Form.CHARACTER else NOT_TESTED


class _Tabs(TableSubscriber):
    def __init__(self, table: Table, view: View) -> None:
        super().__init__(table)
        self.tally = Tally(view, "ACS-56")

    def feed(self, rows: Rows) -> None:
        import numpy as np

        columns = sorted(self.table.columns, key=lambda each: each.offset)
        gaps = [
            (before.offset + (before.field.size or 0), after.offset)
            for before, after in itertools.pairwise(columns)
        ]
        if not gaps:
            return
        found = [(rows.records[:, start:stop] == ord("\t")).any(axis=1) for start, stop in gaps]
        lacking: Any = ~np.stack(found, axis=1)

        def explain(row: int) -> tuple[str, Location]:
            column = columns[int(lacking[row].argmax()) + 1]
            place = {"record": rows.first + row + 1, "offset": rows.offset_of(row, column)}
            return f"no tab stands before {column.name}", self.table.locate(**place)  # type: ignore[arg-type]

        self.tally.add(lacking.any(axis=1), explain)

    def finish(self) -> Iterable[Finding]:
        return self.tally.findings()


@rule("acs.spice_source", "ACS-59", on=Product)
def spice_source(product: Product, view: View) -> Iterator[Finding]:
    """A geometry label does not say which SPICE kernels its values come from.

    Without that, nobody can reproduce them or tell whether they are current.
    Source: ACS ICD, section 5.2.1.
    Fix: add geom:SPICE_Kernel_Files to the Discipline_Area.
    """
    areas = product.label.root.all("//Discipline_Area")
    if not any("spice" in each.name.lower() for area in areas for each in area.descendants()):
        at = areas[0].at if areas else view.place()
        yield view.finding("ACS-59", "the label's Discipline_Area names no SPICE source", at)


@rule("acs.browse_format", "ACS-60", on=File, content=True, silences=["format.structure"])
def browse_format(file: File, view: View) -> Iterator[object]:
    """An ACS browse image is not a PNG file.

    The archive shows it to its users as one.
    Source: ACS ICD, section 5.2.2.
    Fix: save the image as PNG.
    """
    if file.role is not Role.DATA or file.size is None:
        yield NOT_TESTED
    elif (head := read_head(file.path, len(_PNG))) != _PNG:
        message = f"{file.name} does not begin with the PNG signature"
        more = {"found": head.hex(" "), "expected": _PNG.hex(" ")}
        yield view.finding("ACS-60", message, Location(file.path, offset=0), **more)


@rule(
    "acs.description",
    "ACS-61",
    on=Product,
    when=["calibrated", "spectrum", "interferogram", "geometry"],
)
def description(product: Product, view: View) -> Iterator[Finding]:
    """An ACS label lacks the ACS_Data that describes its observation or geometry.

    Searches by instrument setting or pointing will not find the product.
    Source: ACS ICD, sections 5.1.3.1, 5.1.4 and 5.2.1.
    Fix: add it to Mission_Area; if it is there, check its namespace against the profile's setting.
    """
    channel = (view.part("channel") or "").upper()
    name = "Geometry_Description" if view.is_a("geometry") else f"{channel}_Observation"
    if not described(product, view, name):
        namespace = view.settings["namespace"]
        message = f"Mission_Area has no ACS_Data with a {name} in the namespace {namespace}"
        at = view.place("label.//Mission_Area")
        yield view.finding("ACS-61", message, at, expected=name)


@rule("acs.geometry_order", "ACS-69", on=Product)
def geometry_order(product: Product, view: View) -> Iterator[object]:
    """A Geometry_Description runs backwards in time, or has a minimum above its maximum.

    Its parts have most likely been swapped.
    Source: ACS ICD, Tables 92, 112 and 113.
    Fix: put each set of values under its right name.
    """
    yield NOT_TESTED
    for geometry in described(product, view, "Geometry_Description"):
        view.tested("ACS-69")
        yield from itertools.islice(_falls(geometry, view), 1)


def _falls(geometry: Node, view: View) -> Iterator[Finding]:
    for owners, name, read, unit in _RISING:
        values = [
            (value, owner, node)
            for owner in owners
            for node in members(geometry, f"{owner}/{name}")[:1]
            if (value := read(node.text)) is not None and not is_other_scale(node.unit, unit)
        ]
        for (low, first, before), (high, second, after) in itertools.pairwise(values):
            if high < low:
                message = f"{name} falls from {before.text} in {first} to {after.text} in {second}"
                more = {"found": after.text, "expected": f"at least {before.text}"}
                yield view.finding("ACS-69", message, after.at, **more)
