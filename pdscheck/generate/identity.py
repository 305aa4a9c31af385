"""Work out what a label says of its product besides the layout, and what is still missing."""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import Any

from pdscheck.generate.context_products import Entry, Unresolved, entries, resolve
from pdscheck.generate.names import lid_part
from pdscheck.generate.request import Metadata
from pdscheck.generate.times import NIL_REASONS, placeholder, utc
from pdscheck.generate.versions import Model
from pdscheck.model import UsageError
from pdscheck.storage.toml import Section

CLASSES = {
    "data": "Product_Observational",
    "ancillary": "Product_Ancillary",
    "browse": "Product_Browse",
    "document": "Product_Document",
}
VERTICAL = {"Bottom to Top": "UP", "Top to Bottom": "DOWN"}
HORIZONTAL = {"Left to Right": "RIGHT", "Right to Left": "LEFT"}
_LID_PART = r":[a-z0-9._-]+"
_TIME = 'such as 2007-02-25T07:20:38Z, or "UNK" or "N/A"'
_WANTED = {
    "product.title": "a title for the product",
    "product.start": f"when the observation began, {_TIME}",
    "product.stop": f"when the observation ended, {_TIME}",
    "product.published": "the date or year of publication",
    "pds4.collection": "the collection's LID, such as urn:nasa:pds:my_bundle:data",
    "pds4.investigation": "the mission or other investigation: its LID or name",
    "pds4.host": "the spacecraft or observatory: its LID or name",
    "pds4.instrument": "the instrument: its LID or name",
    "pds4.target": "what was observed: its LID or name",
    "pds4.purpose": "such as Science, to go with pds4.processing_level",
    "pds4.processing_level": "such as Raw or Calibrated, to go with pds4.purpose",
    "pds3.DATA_SET_ID": "the data set's identifier",
    "pds3.INSTRUMENT_HOST_NAME": "the spacecraft or observatory",
    "pds3.INSTRUMENT_NAME": "the instrument",
    "pds3.TARGET_NAME": "what was observed",
}
_NAME_KEYWORDS = {
    "investigation": ("MISSION_NAME",),
    "host": ("INSTRUMENT_HOST_NAME", "INSTRUMENT_HOST_ID", "SPACECRAFT_NAME", "SPACECRAFT_ID"),
    "instrument": ("INSTRUMENT_NAME", "INSTRUMENT_ID"),
    "target": ("TARGET_NAME",),
}
_COMPONENTS = {
    "facility": ("Observatory", "is_facility"),
    "telescope": ("Telescope", "is_telescope"),
    "airborne": ("Airborne", "is_airborne"),
}


class Identity:
    """Gathers `missing` and `warnings` as it goes, so that all are reported at once."""

    def __init__(self, metadata: Metadata, stem: str) -> None:
        self.metadata = metadata
        self.stem = stem
        self.missing: dict[str, str] = {}
        self.warnings: list[str] = []
        self.kind = self._choice("product.kind", CLASSES) or "data"

    def _get(self, key: str, needed: bool = False) -> Any:
        section, _, name = key.partition(".")
        value = self.metadata.get(section, {}).get(name, "")
        if needed and value == "":
            self.missing[key] = _WANTED[key]
        return value

    def _text(self, key: str, needed: bool = False) -> str:
        return str(self._get(key, needed)).strip()

    def _choice(self, key: str, choices: Collection[str]) -> str:
        section, _, name = key.partition(".")
        return Section(self.metadata.get(section, {}), "metadata", section).choice(
            name, choices, ""
        )

    def _time(self, key: str, needed: bool = False) -> str:
        text = self._text(key, needed)
        try:
            return text and (placeholder(text) or utc(text))
        except ValueError as error:
            self.missing[key] = f"{text!r:.60} is no time: {error}"
            return ""

    def _shared(self) -> dict[str, Any]:
        vertical = self._choice("product.display_vertical", [*VERTICAL, "none"])
        horizontal = self._choice("product.display_horizontal", HORIZONTAL)
        return {
            "kind": self.kind,
            "description": self._text("product.description"),
            "authors": self._text("product.authors"),
            "display_vertical": vertical if vertical in VERTICAL else "",
            "display_horizontal": horizontal or "Left to Right",
        }

    def pds4(self, model: Model) -> dict[str, Any]:
        observed = self.kind == "data"
        title = " ".join(self._text("product.title", True).split())
        if len(title) > 255:
            self.missing["product.title"] = f"a title of at most 255 characters, not {len(title)}"
        start, stop = (self._moment(f"product.{key}", observed) for key in ("start", "stop"))
        published = self._time("product.published", self.kind == "document")
        if placeholder(published) and self.kind == "document":
            self.missing["product.published"] = _WANTED["product.published"]
        created = self._time("product.created")
        is_summed_up = bool(self._get("pds4.purpose") or self._get("pds4.processing_level"))
        return self._shared() | {
            "class": CLASSES[self.kind],
            "lid": self._lid(),
            "version": self._version(),
            "title": title,
            "start": start,
            "stop": stop,
            "published": "" if placeholder(published) else published[:10],
            "created": created + "Z" if created and not placeholder(created) else "",
            "purpose": self._text("pds4.purpose", is_summed_up),
            "processing_level": self._text("pds4.processing_level", is_summed_up),
            "references": self._references(),
            **self._context(model, observed),
        }

    def _moment(self, key: str, needed: bool) -> dict[str, str]:
        time = self._time(key, needed)
        if time in NIL_REASONS and needed:
            self.warnings.append(f"{key} is {time}, so it is written as nil")
        is_known = time and time not in NIL_REASONS
        return {"time": time + "Z" if is_known else "", "nil": NIL_REASONS.get(time, "")}

    def _lid(self) -> str:
        if lid := self._text("pds4.lid"):
            key, parts = "pds4.lid", 5
        else:
            key, parts = "pds4.collection", 4
            lid = self._text(key, True)
        if lid and not re.fullmatch(f"urn({_LID_PART}){{{parts}}}", lid):
            example = "urn:nasa:pds:my_bundle:data" + ":product" * (parts - 4)
            self.missing[key] = f"a LID in lower case, like {example}, not {lid!r:.80}"
        return lid if parts == 5 else f"{lid}:{lid_part(self._text('product.id') or self.stem)}"

    def _version(self) -> str:
        version = self._text("product.version") or "1.0"
        if not re.fullmatch(r"\d+\.\d+", version):
            self.missing["product.version"] = f"a version such as 1.0, not {version!r:.40}"
        return version

    def _references(self) -> list[dict[str, str]]:
        sections = Section(self.metadata.get("pds4", {}), "metadata", "pds4").sections("references")
        for each in sections:
            each.only("lid", "type")
        return [{"lid": each.text("lid"), "type": each.text("type")} for each in sections]

    def _resolved(self, role: str, needed: bool, hosts: list[Entry]) -> list[Entry]:
        key = f"pds4.{role}"
        given = entries(role, self._get(key))
        if needed and not given:
            self.missing[key] = _WANTED[key]
        try:
            resolved = [resolve(role, each, hosts) for each in given]
        except Unresolved as error:
            if needed or any(each["lid"] for each in given):
                self.missing[key] = str(error)
            return []
        self.warnings += [
            f"the {role} {each['name']} is not in the list of context products, so it has no LID"
            for each in resolved
            if not each["lid"]
        ]
        return resolved

    def _context(self, model: Model, observed: bool) -> dict[str, list[Entry]]:
        investigations = self._resolved("investigation", observed, [])
        hosts = self._resolved("host", False, [])
        instruments = self._resolved("instrument", observed and not self._get("pds4.host"), hosts)
        if "pds4.instrument" in self.missing and not self._get("pds4.host"):
            self.missing["pds4.host"] = _WANTED["pds4.host"]
        components = [_host(each, model) for each in hosts]
        components += [
            each | {"type": "Instrument", "role": "is_instrument"} for each in instruments
        ]
        return {
            "investigations": investigations,
            "components": components,
            "targets": self._resolved("target", observed, []),
        }

    def pds3(self) -> dict[str, Any]:
        """`keywords` holds the identification keywords in their usual order, then the given."""
        given = dict(self.metadata.get("pds3", {}))
        observed = self.kind == "data"
        keywords: dict[str, Any] = {
            "DATA_SET_ID": self._get("pds3.DATA_SET_ID", self.kind != "document"),
            "PRODUCT_ID": self._text("product.id") or self.stem.upper(),
            "PRODUCT_NAME": " ".join(self._text("product.title").split()),
            "PRODUCT_VERSION_ID": self._text("product.version"),
        }
        for role, alternatives in _NAME_KEYWORDS.items():
            if given.keys().isdisjoint(alternatives):
                needed = observed and role != "investigation"
                keywords[alternatives[0]] = self._names(role, alternatives[0], needed)
        for keyword, key in (("START_TIME", "start"), ("STOP_TIME", "stop")):
            if keyword not in given:
                keywords[keyword] = self._pds3_time(f"product.{key}", observed)
        keywords["PRODUCT_CREATION_TIME"] = self._pds3_time("product.created", False)
        keywords["DESCRIPTION"] = self._text("product.description") * (self.kind != "document")
        published = self._time("product.published", self.kind == "document")
        return self._shared() | {
            "title": self._text("product.title", self.kind == "document"),
            "published": published[:10],
            "keywords": {key: each for key, each in (keywords | given).items() if each != ""},
        }

    def _pds3_time(self, key: str, needed: bool) -> str:
        time = self._time(key, needed)
        if len(time.partition(".")[2]) > 3:
            self.warnings.append(f"{key} keeps all its digits; some readers stop at milliseconds")
        return time + ":00" if re.search(r"T\d\d$", time) else time

    def _names(self, role: str, keyword: str, needed: bool) -> str | list[str]:
        given = entries(role, self._get(f"pds4.{role}"))
        try:
            names = [(each["name"] or resolve(role, each)["name"]).upper() for each in given]
        except Unresolved:
            names = []
        if needed and not names:
            self.missing[f"pds3.{keyword}"] = _WANTED[f"pds3.{keyword}"]
        return names if len(names) > 1 else "".join(names)


def _host(entry: Entry, model: Model) -> Entry:
    collection = "".join(entry["lid"].split(":")[4:5])
    older, role = _COMPONENTS.get(collection, ("Spacecraft", "is_instrument_host"))
    if collection in ("investigation", "instrument", "target"):
        raise UsageError(f"pds4.host: {entry['lid']} is the LID of an {collection}, not of a host")
    kind = "Host" if model.has_host and older != "Telescope" else older
    return entry | {"type": kind, "role": role}
