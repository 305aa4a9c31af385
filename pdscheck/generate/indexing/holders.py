"""The label of a collection or a bundle: made anew, or refreshed with a person's words kept."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Mapping
from typing import Any

from pdscheck.generate.indexing.summary import Summary, earlier, later, member_in
from pdscheck.generate.rendering import render
from pdscheck.generate.request import Outcome, State
from pdscheck.generate.versions import model_of
from pdscheck.generate.views import CONTEXT_VERSION
from pdscheck.model import Node, PdscheckError, Standard
from pdscheck.pds4.members import BUNDLE
from pdscheck.storage.staging import Stage

Values = dict[str, Any]
"""A template context's `product`, and beside it `model`."""


def rendered(values: Values) -> bytes:
    name = "bundle" if values["class"] == BUNDLE else "collection"
    context = {
        "context_version": CONTEXT_VERSION,
        "model": model_of(values["model"]).view(),
        "product": values,
    }
    return render(Standard.PDS4, f"pds4/{name}.xml.j2", context)


def values_in(root: Node) -> Values:
    """All that `rendered` would need to write this label, had it done so."""
    member = member_in(root)
    summary = Summary()
    summary.add(member)
    citation = root.get("Identification_Area/Citation_Information") or Node()
    return summary.view() | {
        "class": member.kind,
        "lid": member.lid,
        "version": member.version,
        "model": member.about["model"],
        "title": root.value("Identification_Area/title"),
        "description": citation.value("description"),
        "published": citation.value("publication_year"),
        "authors": citation.value("author_list"),
        "type": root.value("Collection/collection_type") or root.value("Bundle/bundle_type"),
        "inventory": {
            "name": root.value("File_Area_Inventory/File/file_name"),
            "size": root.value("File_Area_Inventory/File/file_size"),
            "md5": root.value("File_Area_Inventory/File/md5_checksum"),
            "records": root.value("File_Area_Inventory/Inventory/records"),
        },
        "members": [
            {
                "lid": each.value("lidvid_reference") or each.value("lid_reference"),
                "status": each.value("member_status"),
                "type": each.value("reference_type"),
            }
            for each in root.named("Bundle_Member_Entry")
        ],
    }


def renewed(root: Node, raw: bytes, summary: Summary, changes: Mapping[str, Any]) -> bytes | None:
    """The label made again with these changes; None if that would lose anything that it holds."""
    old = values_in(root)
    with contextlib.suppress(PdscheckError):
        if rendered(old) == raw:
            summary.add(member_in(root))
            return rendered({**old, **summary.view(), **changes})
    return None


def outgrown(root: Node, summary: Summary) -> list[str]:
    """A warning, if a person's times do not take in those of the members."""
    start, stop = (member_in(root).about[key] for key in ("start", "stop"))
    is_inside = (earlier(start, summary.start), later(stop, summary.stop)) == (start, stop)
    if is_inside or not (start and stop):
        return []
    return [f"its times are kept, though its members run from {summary.start} to {summary.stop}"]


def published(stage: Stage, name: str, label: bytes, warnings: list[str]) -> Outcome:
    """Add the label to what is staged, and move all into place."""
    with stage.create(name) as file:
        file.write(label)
    state = State.WRITTEN if stage.commit(force=True) else State.UNCHANGED
    path = os.path.join(stage.folder, name)
    return Outcome(source=path, state=state, label=path, warnings=tuple(warnings))
