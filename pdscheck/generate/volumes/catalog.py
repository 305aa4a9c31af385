"""What a volume says of itself: the bundle's name and words, and what labels leave out."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import Any, NamedTuple

from pdscheck import storage
from pdscheck.generate.names import lid_part
from pdscheck.generate.rendering import printable
from pdscheck.generate.request import Metadata
from pdscheck.generate.times import placeholder, utc
from pdscheck.model import LimitExceeded, Node, UsageError
from pdscheck.pds3.parser import parse_label
from pdscheck.pds3.volume_catalog import catalog_objects
from pdscheck.pds4.identifiers import lid_fault
from pdscheck.rules.pds3.volume_tree import stated

NO_MISSION = "SUPPORT ARCHIVES"
NO_INVESTIGATION = {
    "lid": "urn:nasa:pds:context:investigation:individual.none",
    "name": "No Specific Investigation",
    "type": "Individual Investigation",
}
"""PDS3's and PDS4's ways to say that data belong to no mission."""
_LONGEST_LID = 150
_LONGEST_DESCRIPTION = 5000


class Catalog(NamedTuple):
    lid: str
    data_collection: str
    """The last part of its LID."""
    about: dict[str, str]
    """Defaults for the keys of `[bundle]`."""
    context: dict[str, list[dict[str, str]]]
    """By role, what holds for every product that does not say."""
    target_types: dict[str, str]
    warnings: tuple[str, ...]


def read_catalog(root: str, metadata: Metadata) -> Catalog:
    """Raises UsageError."""
    description = _parsed(storage.find(root, "VOLDESC.CAT").path)
    volume = description.get("VOLUME") or Node()
    objects = list(_objects(root, description))

    def texts(name: str, path: str) -> list[str]:
        found = (text for each in objects if each.name == name for text in stated(each, path))
        return list(dict.fromkeys(map(_plain, found)))

    def only(*choices: list[str]) -> str:
        return next((each[0] for each in choices if len(each) == 1), "")

    def of_data_set(keyword: str) -> list[str]:
        return texts("DATA_SET", f"DATA_SET_INFORMATION/{keyword}")

    def of_volume(keyword: str) -> list[str]:
        return list(map(_plain, stated(volume, keyword)))

    dates = map(_date, of_volume("PUBLICATION_DATE") + of_data_set("DATA_SET_RELEASE_DATE"))
    words = only(
        *map(of_data_set, ("ABSTRACT_DESC", "DATA_SET_TERSE_DESC")), of_volume("DESCRIPTION")
    )
    about = {
        "title": only(of_data_set("DATA_SET_NAME"), of_volume("VOLUME_NAME"))[:255],
        "description": words[:_LONGEST_DESCRIPTION],
        "published": next(filter(None, dates), ""),
    }
    names = {
        "investigation": only(
            texts("DATA_SET", "//MISSION_NAME"), texts("MISSION", "MISSION_NAME")
        ),
        "host": only(texts("INSTRUMENT_HOST", "//INSTRUMENT_HOST_NAME")),
        "instrument": only(texts("INSTRUMENT", "//INSTRUMENT_NAME")),
        "target": only(texts("DATA_SET", "//TARGET_NAME")),
    }
    context = {role: [{"name": name}] for role, name in names.items() if name}
    if names["investigation"].upper() == NO_MISSION:
        context["investigation"] = [NO_INVESTIGATION]
    types = {
        _plain(each.value("TARGET_NAME")).upper(): _plain(kind).replace("_", " ").title()
        for each in objects
        if each.name == "TARGET"
        for kind in stated(each, "//TARGET_TYPE")
    }
    name = only(of_volume("DATA_SET_ID"), of_volume("VOLUME_ID")) or os.path.basename(root)
    lid, data_collection, warnings = _identifiers(metadata, name)
    return Catalog(lid, data_collection, about, context, types, warnings)


def _plain(text: str) -> str:
    return " ".join(printable(text).split())


def _date(text: str) -> str:
    try:
        return "" if placeholder(text) else utc(text)[:10]
    except ValueError:
        return ""


def _parsed(path: str) -> Node:
    try:
        return parse_label(path).root
    except (OSError, LimitExceeded):
        return Node()


def _objects(root: str, description: Node) -> Iterator[Node]:
    yield from catalog_objects(description)
    for folder in storage.walk(storage.find(root, "CATALOG").path):
        for name in folder.files:
            if name.lower().endswith(".cat"):
                yield from catalog_objects(_parsed(os.path.join(folder.path, name)))


def _identifiers(metadata: Metadata, name: str) -> tuple[str, str, tuple[str, ...]]:
    pds4: dict[str, Any] = dict(metadata.get("pds4", {}))
    lid, collection = metadata.get("bundle", {}).get("lid", ""), pds4.get("collection", "")
    if pds4.get("lid"):
        raise UsageError("pds4.lid: a volume has many products; give bundle.lid, or product.id")
    for key, given, example in (
        ("bundle.lid", lid, "urn:nasa:pds:my_bundle"),
        ("pds4.collection", collection, "urn:nasa:pds:my_bundle:data"),
    ):
        is_sound = given.count(":") == example.count(":") and len(given) <= _LONGEST_LID
        if given and (lid_fault(given) or not is_sound):
            raise UsageError(f"{key}: expected a LID in lower case, like {example}, not {given}")
    above, _, data_collection = collection.rpartition(":")
    if lid and above not in ("", lid):
        raise UsageError(f"pds4.collection: {collection} is not in the bundle {lid}")
    if lid or above:
        return lid or above, data_collection or "data", ()
    lid = f"urn:nasa:pds:{lid_part(name)}"[:_LONGEST_LID]
    return lid, "data", (f"its LID is {lid}; give bundle.lid if the archive assigns another",)
