"""Draft the binary ACS files: calibrated data, interferograms, spectra and telemetry."""

from __future__ import annotations

import math
import os
import struct
from typing import Any

from pdscheck.model import Axis, Meaning
from pdscheck.model.draft import DraftFile, Refused, kept
from pdscheck.profiles.api import Array, DataObject, Field, Form, Group, Table, read_head

from . import fields
from .fields import DOUBLE, INTEGER, SHAPES, SINGLE, SIZES, TABLES, Header, Layout, Spec
from .tables import data_type, size_of

Described = tuple[list[DraftFile], dict[str, Any]]

_ELEMENTS = {
    "nir": dict.fromkeys(("Reference", "Wavelength", "Data"), SINGLE),
    "mir": {"Reference": INTEGER, "Data": DOUBLE, "Wavelength": DOUBLE, "Orders": INTEGER},
}
_COMPONENTS = ("Real", "Imaginary", "Residual phase", "Phase error", "Transmittance")
_RECORD_BYTES = 2048
_MARKERS = (b"\x7c\x6e\xa1\x2d", b"\x7c\x6e\xa1\x30")
"""Of the records that have that length."""


def _array(path: str, name: str, offset: int, element: str, axes: dict[str, int]) -> Array:
    stride = size = (data_type(element).size or 0) * math.prod(axes.values())
    laid_out = tuple(Axis(axis, n, stride := stride // n) for axis, n in axes.items())
    place = {"path": path, "offset": offset, "size": size}
    return Array(name=name, kind="", type=data_type(element), axes=laid_out, **place)  # type: ignore[arg-type]


def _vectors(path: str, element: str, *names: str) -> tuple[DraftFile, int]:
    """A file that is shared equally among vectors, and their length."""
    size, width = size_of(path), (data_type(element).size or 0) * len(names)
    if not size or size % width:
        raise Refused(
            f"{os.path.basename(path)} has {size:,} bytes, which is not {len(names)} "
            f"{'equal vectors' if len(names) > 1 else 'vector'} of {element}"
        )
    arrays = (
        _array(path, name, number * size // len(names), element, {"Point": size // width})
        for number, name in enumerate(names)
    )
    return kept(path, *arrays), size // width


def as_bytes(path: str, name: str = "Bytes") -> DraftFile:
    return _vectors(path, "UnsignedByte", name)[0]


def telemetry(path: str) -> DraftFile:
    size = size_of(path)
    if size % _RECORD_BYTES or not read_head(path, 4).startswith(_MARKERS):
        return as_bytes(path, "Telemetry")
    marker = Field(name="Marker", type=data_type("UnsignedMSB4"), offset=0, size=4)
    byte = Field(name="Byte", type=data_type("UnsignedByte"), offset=0, size=1)
    rest = _RECORD_BYTES - 4
    body = Group(name="Body", members=(byte,), repetitions=rest, offset=4, stride=1, size=rest)
    return kept(path, _table(path, "Telemetry", 0, size // _RECORD_BYTES, (marker, body)))


def tirvim(paths: list[str], number: str | None, mode: str | None) -> Described:
    files: list[DraftFile] = []
    observation: dict[str, Any] = {"interferogram_number": int(number)} if number else {}
    for path in paths:
        if path.endswith(".ifg"):
            file, observation["interferogram_size"] = _vectors(path, "SignedLSB2", "Interferogram")
        elif path.endswith(".spc"):
            names = _COMPONENTS if mode == "occ" else _COMPONENTS[:-1]
            file, observation["number_of_points"] = _vectors(path, SINGLE, *names)
            observation["tir_observation_type"] = "Occultation" if mode == "occ" else "Nadir"
        else:
            file = as_bytes(path, "Header")
        files.append(file)
    return files, {"TIR_Observation": observation}


def _members(layout: Layout) -> tuple[Field | Group, ...]:
    members: list[Field | Group] = []
    offset = 0
    for each in layout:
        if isinstance(each, Spec):
            kind, meaning = data_type(each.type), Meaning(unit=each.unit)
            members.append(
                Field(name=each.name, type=kind, offset=offset, size=kind.size, meaning=meaning)
            )
        else:
            stride = sum(SIZES[spec.type] for spec in each.members)
            place = {"offset": offset, "stride": stride, "size": stride * each.times}
            name, inner = each.path.rpartition("/")[2], _members(each.members)
            members.append(Group(name=name, members=inner, repetitions=each.times, **place))  # type: ignore[arg-type]
        offset += members[-1].size or 0
    return tuple(members)


def _table(path: str, name: str, offset: int, rows: int, members: tuple[Any, ...]) -> Table:
    width = sum(each.size for each in members)
    place: dict[str, Any] = {"path": path, "offset": offset, "size": rows * width}
    return Table(
        name=name, kind="", form=Form.BINARY, rows=rows, row_bytes=width, members=members, **place
    )


def _header(channel: str, path: str) -> Header:
    slots = fields.slots_of(channel, "Header")
    row = struct.Struct("<" + "".join("d" if each.spec.type == DOUBLE else "i" for each in slots))
    head = read_head(path, row.size)
    if len(head) < row.size:
        raise Refused(f"{os.path.basename(path)} is shorter than a Header of {row.size} bytes")
    return Header(channel, list(row.unpack(head)))


def _calibrated_file(header: Header, path: str) -> DraftFile:
    channel, offset = header.channel, 0
    objects: list[DataObject] = []
    for name, counts in SHAPES[channel].items():
        axes = dict(zip(counts, header.shape(name), strict=True))
        for count, length in axes.items():
            if length < 1:
                raise Refused(f"the Header of {os.path.basename(path)} gives {length} {count}")
        if layout := TABLES[channel].get(name):
            objects.append(_table(path, name, offset, axes.get("frames", 1), _members(layout)))
        else:
            objects.append(_array(path, name, offset, _ELEMENTS[channel][name], axes))
        offset += objects[-1].size or 0
    if offset != (size := size_of(path)):
        shape = " x ".join(map(str, header.shape("Data")))
        raise Refused(
            f"{os.path.basename(path)} has {size:,} bytes, but its Header describes {offset:,}, "
            f"with Data of {shape}"
        )
    return kept(path, *objects)


def calibrated(channel: str, paths: list[str]) -> Described:
    headers = {path: _header(channel, path) for path in paths if path.endswith(".dat")}
    files = [
        _calibrated_file(headers[path], path) if path in headers else as_bytes(path, "Calibration")
        for path in paths
    ]
    first = next(iter(headers.values()), None)
    return files, {f"{channel.upper()}_Observation": _observation(first)} if first else {}


def _observation(header: Header) -> dict[str, Any]:
    """None stands for a value that the Header does not give."""
    tree: dict[str, Any] = {
        "Observation": dict.fromkeys(("type", "telecommand", "observation_time"))
    }
    groups: dict[str, dict[int, dict[str, Any]]] = {}
    for _, slot, value in header.settings():
        value = fields.in_label_units(slot.spec, value)
        value = int(value) if math.isfinite(value) and value == int(value) else value
        if slot.group:
            repeats = groups.setdefault(slot.group.path, {})
            if header.uses(slot.group, slot.number):
                repeats.setdefault(slot.number, {"index": slot.number})[slot.spec.name] = value
        elif "/" in slot.spec.path:
            _put(tree, slot.spec.path, value)
    for path, repeats in groups.items():
        _put(tree, path, [each for each in repeats.values() if each.get("end") != 0])
    # The Header's allowance may be anything, and the label's only 1.
    tree["Command"]["start"] = 1 if tree["Command"]["start"] == 1 else None
    return tree


def _put(tree: dict[str, Any], path: str, value: Any) -> None:
    *parents, name = path.split("/")
    for each in parents:
        tree = tree.setdefault(each, {})
    tree[name] = value
