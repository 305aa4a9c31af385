"""What a PDS4 label states under the metadata file's keys, and what it says besides."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from pdscheck.generate.identity import CLASSES
from pdscheck.generate.times import placeholder
from pdscheck.generate.views import paragraphs
from pdscheck.model import Node, Product
from pdscheck.model.draft import Refused
from pdscheck.model.label import EMPTY

_KINDS = {name: kind for kind, name in CLASSES.items()} | {"Product_File_Text": "ancillary"}
_CARRIED = frozenset(
    re.findall(
        r"\w+",
        """version_id title information_model_version product_class comment Time_Coordinates
        start_date_time stop_date_time Investigation_Area Observing_System
        Target_Identification Display_Settings""",
    )
)
_CONTAINERS = ("Identification_Area", "Time_Coordinates", "Mission_Area", "Discipline_Area")
_LOST_IN_FILE_AREAS = frozenset(
    re.findall(
        r"\w+",
        """Uniformly_Sampled Band_Bin_Set Composite_Structure Display_2D_Image validation_format
        comment""",
    )
)


def read(product: Product) -> tuple[dict[str, dict[str, Any]], list[str]]:
    root = product.label.root
    if product.kind in ("Product_Bundle", "Product_Collection"):
        raise Refused(f"PDS3 has nothing like a {product.kind}; convert its members")
    area = root.get("Observation_Area") or root.get("Context_Area") or EMPTY
    citation = root.get("Identification_Area/Citation_Information") or EMPTY
    direction = area.get("Discipline_Area/Display_Settings/Display_Direction") or EMPTY
    is_upright = direction.value("vertical_display_axis").lower() == "line"
    about = {
        "kind": _KINDS.get(product.kind, "ancillary"),
        "id": product.identifier.rpartition(":")[2].upper(),
        "version": product.version,
        "title": root.value("Identification_Area/title"),
        "description": paragraphs(area.value("comment") or citation.value("description")),
        "start": _time(area.get("Time_Coordinates/start_date_time")),
        "stop": _time(area.get("Time_Coordinates/stop_date_time")),
        "created": _time(root.get("//File/creation_date_time")),
        "published": _time(root.get("Document/publication_date")),
        "display_vertical": direction.value("vertical_display_direction") * is_upright,
        "display_horizontal": direction.value("horizontal_display_direction") * is_upright,
    }
    components = area.all("Observing_System/Observing_System_Component")
    nodes = {
        "investigation": area.all("Investigation_Area"),
        "host": [each for each in components if each.value("type") != "Instrument"],
        "instrument": [each for each in components if each.value("type") == "Instrument"],
        "target": area.all("Target_Identification"),
    }
    context = {role: [{"name": each.value("name")} for each in nodes[role]] for role in nodes}
    stated: dict[str, dict[str, Any]] = {"product": about, "pds4": context}
    return (
        {name: {key: each for key, each in part.items() if each} for name, part in stated.items()},
        list(dict.fromkeys(_dropped(root, area))),
    )


def _time(node: Node | None) -> str:
    if node is None:
        return ""
    return node.text or placeholder(node.attributes.get("nilReason", "unknown"))


def _dropped(root: Node, area: Node) -> Iterator[str]:
    def lost(parent: Node) -> Iterator[str]:
        for child in parent.children:
            if child.name in _CONTAINERS:
                yield from lost(child)
            elif child.name not in _CARRIED:
                yield child.name

    for child in root.children:
        if child.name.startswith("File_Area"):
            yield from (
                each.name for each in child.descendants() if each.name in _LOST_IN_FILE_AREAS
            )
        elif child.name in ("Identification_Area", area.name):
            yield from lost(child)
        elif child.name != "Document":
            yield child.name
    if area.get("//Internal_Reference"):
        yield "the LIDs of context products"
