"""Give bare MARSIS frames and geometry rows the ICD's attached label, or a PDS4 one."""

from __future__ import annotations

import datetime
import os
import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from pdscheck import storage
from pdscheck.model import Form, Product, Role, Standard, Stream, Table
from pdscheck.model.draft import Draft, DraftFile, Part, Refused
from pdscheck.pds3.detect import has_attached_label
from pdscheck.pds3.nodes import Block, Statement
from pdscheck.pds3.parser import parse_label
from pdscheck.pds3.reader import read_product

from . import facts, formats
from .formats import Format
from .tables import CLOCK_BYTES, FRAME_CLOCK, GEO_CLOCK

Usual = Callable[[], Draft]
Name = Mapping[str, str]

_NAME = (
    r"(?P<design>(?P<type>FRM|GEO)_(?P<mode>CAL|RXO|AIS|SS[1-5])(?:_(?P<state>ACQ|TRK))?"
    r"(?:_(?P<form>RAW|IND|UNC|CMP))?_(?P<product>EDR|RDR))"
    r"_(?:(?P<orbit>\d{4})|(?P<clock>\d{10}))(?P<suffix>_PH)?"
)
_TARGETS = {
    "MARS": {"lid": "urn:nasa:pds:context:target:planet.mars", "name": "Mars", "type": "Planet"},
    "PHOBOS": {
        "lid": "urn:nasa:pds:context:target:satellite.mars.phobos",
        "name": "Phobos",
        "type": "Satellite",
    },
}
_DATA_SETS = {"EDR": "MEX-M-MARSIS-2-EDR-V1.0", "RDR": "MEX-M-MARSIS-3-RDR-SS-V1.0"}
# Near the end of the nominal mission, in November 2005. Later data may be an extension's.
_LAST_NOMINAL = {"orbit": 2400, "clock": 81_000_000}
_START = "SPACECRAFT_CLOCK_START_COUNT"
_ASSUMED = {
    "pds3.DATA_QUALITY_ID": "the data's quality is given as -1, for unknown",
    "pds3.PRODUCER_FULL_NAME": "the producer's name is given as UNK",
    "pds3.RELEASE_ID": "the release is taken to be the first",
    "pds3.REVISION_ID": "the revision is taken to be the first",
    "product.created": "the creation time is that at which the bare file was last changed",
}
_WANTED = {
    "pds3.DATA_SET_ID": "the mission phase's data set, such as MEX-M-MARSIS-2-EDR-EXT1-V1.0",
    "pds3.ORBIT_NUMBER": "the orbit, which this file's name does not give",
    "pds3.SPACECRAFT_CLOCK_START_COUNT": "the first clock count, such as 1/0068587732.55509",
    "pds3.SPACECRAFT_CLOCK_STOP_COUNT": "the last clock count",
}
_OF_RECORDS = ("PDS_VERSION_ID", "RECORD_TYPE", "RECORD_BYTES", "FILE_RECORDS", "LABEL_RECORDS")
_NOT_KEPT = (*_OF_RECORDS, "FILE_NAME", "PRODUCT_ID", "MD5_CHECKSUM")


def describe(path: str, to: Standard, usual: Usual) -> Draft:
    name = _name(path)
    if not path.upper().endswith(".DAT") or _is_labelled(path):
        return usual()
    if name is None:
        raise Refused(
            "its name gives no MARSIS mode and orbit, as FRM_SS3_TRK_CMP_EDR_1886.DAT does"
        )
    layout = _given(usual) or _format_for(path, name)
    return _draft(_rows(path, layout), layout, name, to)


def convert(product: Product, to: Standard, usual: Usual) -> Draft:
    draft = usual()
    if to is Standard.PDS4:
        target = _TARGETS.get(product.label.root.value("TARGET_NAME").upper())
        return _with(draft, {"pds4": {"target": target}}) if target else draft
    table = product.tables[0] if len(product.tables) == 1 else None
    name = _name(table.path) if table else None
    if table is None or name is None or table.form is not Form.BINARY:
        return draft
    layout = formats.of_members(table.members, table.row_bytes or 0)
    own = _draft(replace(table, members=layout.members), layout, name, to)
    times = {key: each for key, each in draft.stated["product"].items() if key in ("start", "stop")}
    kept = _former_keywords(table.path)
    own = replace(own, sources=draft.sources, dropped=draft.dropped, label=draft.label)
    return _with(replace(own, assumed={}) if kept else own, {"product": times, "pds3": kept})


def _with(draft: Draft, stated: Mapping[str, Mapping[str, Any]]) -> Draft:
    more = {key: {**draft.stated.get(key, {}), **each} for key, each in stated.items()}
    return replace(draft, stated={**draft.stated, **more})


def _name(path: str) -> Name | None:
    match = re.fullmatch(_NAME, os.path.splitext(os.path.basename(path))[0].upper())
    return match and {"stem": match[0], **match.groupdict("")}


def _is_labelled(path: str) -> bool:
    return has_attached_label(storage.read_head(path, 512))


def _given(usual: Usual) -> Format | None:
    """The layout in the metadata, or in a format file of the data file's own stem."""
    try:
        table = next((each for file in usual().files for each in file.objects), None)
    except Refused:
        return None
    if not isinstance(table, Table) or table.form is not Form.BINARY:
        return None
    if table.offset:
        raise Refused("MARSIS frames start at the first byte of a bare file")
    return formats.of_members(table.members, table.row_bytes or 0)


def _format_for(path: str, name: Name) -> Format:
    design = name["design"]
    found = formats.at_hand(path, f"{design}{name['suffix']}.FMT", f"{design}.FMT")
    if name["type"] == "GEO":
        return found or _geometry_format(path)
    is_fixed = name["product"] == "EDR" and name["form"] in ("", "CMP")
    own = formats.of_frames(name["mode"], name["state"]) if is_fixed else None
    if found and own and found.row_bytes < own.row_bytes:
        size = storage.probe(path).size or 0
        # A format file need not describe the last bytes of a row.
        return found if size % own.row_bytes else found._replace(row_bytes=own.row_bytes)
    if layout := found or own:
        return layout
    raise Refused(f"the ICD does not settle the layout of its rows; put {design}.FMT beside it")


def _geometry_format(path: str) -> Format:
    size = storage.probe(path).size or 0
    for layout in formats.of_geometry():
        if size % layout.row_bytes == 0 and facts.has_epochs(_rows(path, layout)):
            return layout
    raise Refused(f"its {size:,} bytes are not geometry rows of 199 or 215 bytes")


def _rows(path: str, layout: Format) -> Table:
    size, row_bytes = storage.probe(path).size or 0, layout.row_bytes
    if size == 0 or size % row_bytes:
        raise Refused(f"its {size:,} bytes are not whole rows of {row_bytes:,}")
    return Table(
        name="TABLE",
        kind="",
        path=path,
        size=size,
        form=Form.BINARY,
        rows=size // row_bytes,
        row_bytes=row_bytes,
        members=layout.members,
    )


def _geometry_of(table: Table, name: Name) -> Table | None:
    """Its own rows, or those of the GEO file beside it, labelled or not."""
    if name["type"] == "GEO":
        return table
    found = storage.find(os.path.dirname(table.path), f"GEO{name['stem'][3:]}.DAT")
    if found.size is None:
        return None
    if _is_labelled(found.path):
        product = read_product(parse_label(found.path), os.path.dirname(found.path))
        return next(iter(product.tables), None)
    try:
        return _rows(found.path, _format_for(found.path, _name(found.path) or name))
    except Refused:
        return None


def _clock_counts(table: Table, name: Name) -> dict[str, Any]:
    offset = GEO_CLOCK if name["type"] == "GEO" else FRAME_CLOCK
    is_placed = name["product"] == "RDR" or name["form"] in ("", "CMP")
    fits = offset + CLOCK_BYTES <= (table.row_bytes or 0)
    return facts.clock_counts(table, offset) if is_placed and fits else {}


def _clocks(table: Table, name: Name, start: str) -> tuple[dict[str, Any], dict[str, str]]:
    """The clock counts, with their partition if the geometry's time shows it; and what is left."""
    counts = _clock_counts(table, name)
    if not counts or (start and facts.in_first_partition(counts[_START], start)):
        return {key: f"1/{each}" for key, each in counts.items()}, {}
    why = "the data do not show the clock's partition, so none is written, which readers take as 1"
    return counts, {f"pds3.{_START}": why}


def _data_set(name: Name) -> dict[str, str]:
    number = "orbit" if name["orbit"] else "clock"
    is_nominal = int(name[number]) <= _LAST_NOMINAL[number]
    return {"DATA_SET_ID": _DATA_SETS[name["product"]]} if is_nominal else {}


def _former_keywords(path: str) -> dict[str, Any]:
    """Those of the attached label that a product kept when it went to PDS4."""
    root = parse_label(path).root if _is_labelled(path) else None
    given = root.keywords if isinstance(root, Block) else {}
    return {
        key: _as_written(each)
        for key, each in given.items()
        if key not in _NOT_KEPT and not key.startswith("^") and each.text
    }


def _as_written(statement: Statement) -> Any:
    if statement.is_list:
        return tuple(map(_value, statement.items))
    return " ".join(statement.text.split()) if statement.opener else _value(statement.text)


def _value(bare: str) -> Any:
    if re.fullmatch(r"-?(0|[1-9]\d{0,17})", bare):
        return int(bare)
    return float(bare) if re.fullmatch(r"-?\d{1,9}\.\d{1,15}", bare) else bare


def _draft(table: Table, layout: Format, name: Name, to: Standard) -> Draft:
    geometry = _geometry_of(table, name)
    is_whole = geometry is not None and len(geometry.columns) == 19
    times, footprint = facts.geometry(geometry) if geometry and is_whole else ({}, {})
    target = "PHOBOS" if name["suffix"] else "MARS"
    data = DraftFile(name=f"{name['stem']}.DAT", source=table.path, objects=(table,))
    if to is Standard.PDS4:
        title = f"Mars Express MARSIS {name['stem']}"
        stated: dict[str, Mapping[str, Any]] = {
            "product": {"title": title, **times},
            "pds4": {"target": _TARGETS[target]},
        }
        data = replace(data, name=os.path.basename(table.path))
        return Draft(stem=os.path.splitext(data.name)[0], files=(data,), stated=stated)
    format_name = f"{name['design']}.FMT"
    text = Part(Stream(name=format_name, kind=""), lambda: [layout.text])
    written = datetime.datetime.fromtimestamp(os.path.getmtime(table.path), datetime.UTC)
    counts, assumed = _clocks(table, name, times.get("start", ""))
    if not footprint:
        assumed["pds3.FOOTPRINT_POINT_LATITUDE"] = "the footprint is given as UNK"
    keywords = {
        **_data_set(name),
        "PRODUCT_TYPE": name["product"],
        "TARGET_NAME": target,
        "INSTRUMENT_MODE_ID": "_".join(filter(None, (name["mode"], name["state"]))),
        **({"ORBIT_NUMBER": int(name["orbit"])} if name["orbit"] else {}),
        **counts,
        **footprint,
    }
    if name["product"] == "RDR":
        keywords["INSTRUMENT_MODE_ID"] = f"{name['mode']}_TRK"
    return Draft(
        stem=name["stem"],
        files=(data, DraftFile(name=format_name, parts=(text,), role=Role.FORMAT)),
        stated={
            "product": {"attach": True, "created": f"{written:%Y-%m-%dT%H:%M:%S}", **times},
            "pds3": keywords,
            "extra": {"format_file": format_name},
            "template": {"pds3": "marsis/product.lbl.j2"},
        },
        wanted=_WANTED,
        assumed=assumed | _ASSUMED,
    )
