"""Draft the label of an ACS product from its files' names and contents."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from pdscheck.model.draft import Draft, DraftFile, Refused
from pdscheck.profiles.api import Standard, listing
from pdscheck.storage import remembered

from . import drafts_binary, drafts_geometry, drafts_raw
from .tables import setting

_NAME = re.compile(
    r"(?P<base>acs_(?P<family>(?:raw|par)_(?:sc|hk)|cal_sc_browse|cal_sc|calib|geo|tch)"
    r"(?:_(?P<channel>nir|mir|tir|be))?_(?P<start>\d{8}[Tt]\d{6})-(?P<stop>\d{8}[Tt]\d{6})"
    r"(?:-\d+-\d+(?:-(?P<mode>nad|occ))?(?:-(?P<number>\d+))?)?)(?:-(?P<suffix>.+?))?"
    r"(?P<version>__\d+_\d+)?\.(?P<extension>[a-z]+)"
)
_CHANNELS = {"nir": "NIR", "mir": "MIR", "tir": "TIRVIM", "be": "main electronics"}
_EXTENSIONS = ("dat", "tab", "ifg", "hdr", "spc", "txt", "png", "clb")
"""A product's files are listed in this order."""


class Family(NamedTuple):
    collection: str
    level: str
    words: str


_FAMILIES = {
    "raw_sc": Family("data_raw", "Raw", "raw science data"),
    "raw_hk": Family("data_raw", "Raw", "raw housekeeping data"),
    "par_sc": Family("data_partially_processed", "Partially Processed", "interferogram"),
    "par_hk": Family("data_partially_processed", "Partially Processed", "housekeeping data"),
    "cal_sc": Family("data_calibrated", "Calibrated", "calibrated data"),
    "cal_sc_browse": Family("browse", "Calibrated", "browse image"),
    "calib": Family("calibration", "Raw", "calibration data"),
    "geo": Family("geometry", "Derived", "geometry"),
    "tch": Family("miscellaneous_ancillary", "Raw", "telecommand history"),
}


def _parsed(path: str) -> re.Match[str] | None:
    name = _NAME.fullmatch(os.path.basename(path))
    return name if name and name["extension"] in _EXTENSIONS else None


def _key(name: re.Match[str]) -> tuple[str, str]:
    return name["base"].lower(), name["version"]


@remembered(4)
def _products_in(folder: str) -> dict[tuple[str, str], list[re.Match[str]]]:
    names = (_parsed(each) for alike in listing(folder).values() for each in alike)
    products: dict[tuple[str, str], list[re.Match[str]]] = {}
    for name in sorted(
        filter(None, names), key=lambda n: (_EXTENSIONS.index(n["extension"]), n[0])
    ):
        products.setdefault(_key(name), []).append(name)
    return products


def _siblings(path: str) -> dict[str, re.Match[str]]:
    """All the files of a file's product, by their paths."""
    if (own := _parsed(path)) is None:
        return {}
    folder = os.path.dirname(path)
    names = _products_in(folder).get(_key(own), [own])
    return {os.path.join(folder, each[0]): each for each in names}


def main_file(path: str) -> str:
    return next(iter(_siblings(path)), path)


def describe(path: str, to: Standard, usual: Callable[[], Draft]) -> Draft:
    names = _siblings(path)
    if not names:
        return usual()
    name = names[path]
    draft = _contents(names, name, usual)
    family, (start, stop) = _FAMILIES[name["family"]], map(_time, name.group("start", "stop"))
    channel = _CHANNELS.get(name["channel"], "")
    product = {
        **draft.stated.get("product", {}),
        "id": name["base"],
        "version": (name["version"] or "__1_0")[2:].replace("_", "."),
        "title": f"ACS {channel} {family.words} from {start} to {stop}",
        "start": start,
        "stop": stop,
    }
    pds4 = {
        "collection": f"{setting('bundle')}:{family.collection}",
        "purpose": "Science" if "_sc" in name["family"] else "Engineering",
        "processing_level": family.level,
    }
    return Draft(
        stem=name["base"] + (name["version"] or ""),
        files=draft.files,
        stated={"product": product, "pds4": pds4, "extra": {"namespace": setting("namespace")}},
        header=draft.header,
        sources=tuple(names),
        assumed={**draft.assumed, **_assumed(draft, name)},
        warnings=draft.warnings + _guesses(name),
    )


def _assumed(draft: Draft, name: re.Match[str]) -> dict[str, str]:
    assumed = {}
    if name["family"] != "cal_sc_browse":
        assumed["pds4.target"] = "the data name no target, so it is taken to be Mars"
    for kind in ("NIR_Observation", "MIR_Observation", "Geometry_Description"):
        if unknown := ", ".join(dict.fromkeys(_unknown(draft.header.get(kind, {})))):
            assumed[f"extra.{kind}"] = f"the data do not tell {unknown}, written as nil"
    return assumed


def _unknown(tree: dict[str, Any]) -> Iterator[str]:
    for name, values in tree.items():
        for value in values if isinstance(values, list) else [values]:
            if value is None:
                yield name
            elif isinstance(value, dict):
                yield from _unknown(value)


def _guesses(name: re.Match[str]) -> tuple[str, ...]:
    if name["extension"] != "spc":
        return ()
    return ("a .spc file does not tell its arrays, so it is shared equally among the ICD's",)


def _time(stamp: str) -> str:
    return re.sub(r"(....)(..)(..).(..)(..)(..)", r"\1-\2-\3T\4:\5:\6Z", stamp)


def _contents(
    names: dict[str, re.Match[str]], name: re.Match[str], usual: Callable[[], Draft]
) -> Draft:
    """Its `header` holds what goes into ACS_Data, under the name of the class."""
    family, channel, paths = name["family"], name["channel"], list(names)
    suffixes = {path: each["suffix"] or "" for path, each in names.items()}
    files: list[DraftFile]
    described: dict[str, Any] = {}
    if (family, channel) == ("raw_sc", "be"):
        files = list(map(drafts_binary.telemetry, paths))
    elif family == "raw_sc":
        return drafts_raw.draft(channel, suffixes)
    elif family == "geo" and channel in ("nir", "mir"):
        files, described = drafts_geometry.draft(channel, suffixes)
    elif family == "cal_sc" and channel in ("nir", "mir"):
        files, described = drafts_binary.calibrated(channel, paths)
    elif family in ("cal_sc", "par_sc") and channel == "tir":
        files, described = drafts_binary.tirvim(paths, name["number"], name["mode"])
    else:
        try:
            return usual()
        except Refused:
            if family != "calib":
                raise
            files = [drafts_binary.as_bytes(paths[0])]
    return Draft(stem="", files=tuple(files), header=described)
