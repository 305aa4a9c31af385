"""What a PDS4 label says that its collection and bundle repeat, and the sum of many such."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from pdscheck.generate.context_products import Entry
from pdscheck.model import LimitExceeded, Node
from pdscheck.pds4.parser import parse_label

_LISTS = ("investigations", "components", "targets")
_MOST_NAMED = 1000
_DATED = (
    "Identification_Area/Citation_Information/publication_year",
    "Identification_Area/Modification_History/Modification_Detail/modification_date",
    "File_Area_Observational/File/creation_date_time",
)


class Member(NamedTuple):
    kind: str
    """The label's root element."""
    lid: str
    version: str
    about: dict[str, Any]
    """`start`, `stop`, `year`, `model`, `purposes`, `levels`, and lists of context entries."""


def read_member(path: str) -> Member | None:
    """None if the label gives no identifier."""
    try:
        root = parse_label(path).root
    except (OSError, LimitExceeded):
        return None
    member = member_in(root)
    return member if member.lid and member.version else None


def member_in(root: Node) -> Member:
    area = root.get("Observation_Area") or root.get("Context_Area") or Node()
    about = {
        "start": area.value("Time_Coordinates/start_date_time"),
        "stop": area.value("Time_Coordinates/stop_date_time"),
        "year": max((each.text[:4] for path in _DATED for each in root.all(path)), default=""),
        "model": root.value("Identification_Area/information_model_version"),
        "purposes": [each.text for each in area.all("Primary_Result_Summary/purpose")],
        "levels": [each.text for each in area.all("Primary_Result_Summary/processing_level")],
        "investigations": list(map(_entry, area.all("Investigation_Area"))),
        "components": [
            _entry(each) | {"role": each.value("Internal_Reference/reference_type")}
            for each in area.all("Observing_System/Observing_System_Component")
        ],
        "targets": list(map(_entry, area.all("Target_Identification"))),
    }
    lid = root.value("Identification_Area/logical_identifier")
    return Member(root.name, lid, root.value("Identification_Area/version_id"), about)


def _entry(node: Node) -> Entry:
    references = ("Internal_Reference/lid_reference", "Internal_Reference/lidvid_reference")
    lid = "".join(node.value(each) for each in references).partition("::")[0]
    return {"lid": lid, "name": node.value("name"), "type": node.value("type")}


def member_of(product: Mapping[str, Any]) -> Member:
    """From a template context's `product`, which spares reading the new label again."""
    is_summed_up = bool(product["purpose"] and product["processing_level"])
    about = {
        "purposes": [product["purpose"]] * is_summed_up,
        "levels": [product["processing_level"]] * is_summed_up,
        "start": product["start"]["time"],
        "stop": product["stop"]["time"],
        "year": max(product["published"][:4], product["created"][:4]),
        **{name: product[name] for name in _LISTS},
    }
    return Member(product["class"], product["lid"], product["version"], about)


def earlier(one: str, other: str) -> str:
    return min(filter(None, (one, other)), key=lambda time: time.rstrip("Z"), default="")


def later(one: str, other: str) -> str:
    """A time that is cut short lasts to the end of its last unit."""
    return max(filter(None, (one, other)), key=lambda time: time.rstrip("Z") + "~", default="")


class Summary:
    """The span and the context of many products. Its size does not grow with their number."""

    def __init__(self) -> None:
        self.start = self.stop = self.year = ""
        self.kinds: set[str] = set()
        self.models: set[str] = set()
        self._words: dict[str, set[str]] = {"purposes": set(), "levels": set()}
        self._named: dict[str, dict[str, Entry]] = {name: {} for name in _LISTS}

    def add(self, member: Member) -> None:
        about = member.about
        self.kinds.add(member.kind)
        self.models.add(about.get("model", ""))
        self.start = earlier(self.start, about["start"])
        self.stop = later(self.stop, about["stop"])
        self.year = max(self.year, about["year"])
        for name, words in self._words.items():
            words.update(about[name])
        for name, known in self._named.items():
            for entry in about[name]:
                key = entry["lid"] or f"{entry['name']} {entry['type']}"
                if key in known:
                    known[key] = min(known[key], entry, key=lambda each: each["name"])
                elif len(known) <= _MOST_NAMED and entry["name"] and entry["type"]:
                    known[key] = entry

    def view(self) -> dict[str, Any]:
        """A list that is too long to be of use is left out."""
        lists = {
            name: sorted(known.values(), key=_order) if len(known) <= _MOST_NAMED else []
            for name, known in self._named.items()
        }
        lists["investigations"] = [each for each in lists["investigations"] if each["lid"]]
        words = {name: sorted(each) for name, each in self._words.items()}
        return {"start": {"time": self.start}, "stop": {"time": self.stop}, **lists, **words}


def _order(entry: Entry) -> tuple[bool, str, str, str]:
    return entry["type"] == "Instrument", entry["name"], entry["lid"], entry["type"]
