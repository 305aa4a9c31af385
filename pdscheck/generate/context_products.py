"""Fill in investigations, hosts, instruments and targets from the registered list."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

from pdscheck import storage
from pdscheck.model import UsageError
from pdscheck.resources import context_list
from pdscheck.resources.context_products import ContextProduct, comparable
from pdscheck.storage.toml import Section

Entry = dict[str, str]
"""`lid`, `name` and `type`; any may be empty until it is resolved."""

_COLLECTIONS = {
    "investigation": ("investigation",),
    "host": ("instrument_host", "facility", "telescope", "airborne"),
    "instrument": ("instrument",),
    "target": ("target",),
}
_TABLE = "{lid = ..., name = ..., type = ...}"


class Unresolved(Exception):
    """The text says what the user can give instead."""


def entries(role: str, given: Any) -> list[Entry]:
    """What the metadata say under one key, as far as they say it. Raises UsageError."""
    found = []
    for each in given if isinstance(given, list) else [given]:
        if isinstance(each, str):
            each = {"lid" if each.strip().lower().startswith("urn:") else "name": each}
        if not isinstance(each, Mapping):
            raise UsageError(f"pds4.{role}: expected a LID, a name or {_TABLE}, found {each!r:.60}")
        section = Section(each, "metadata", f"pds4.{role}")
        section.only("lid", "name", "type")
        entry = {key: " ".join(section.text(key, "").split()) for key in ("lid", "name", "type")}
        if entry["lid"] or entry["name"]:
            found.append(entry)
    return found


def resolve(role: str, entry: Entry, hosts: Sequence[Entry] = ()) -> Entry:
    """Complete an entry. Only an investigation needs a LID. Raises Unresolved."""
    lid, name, kind = entry["lid"].partition("::")[0], entry["name"], entry["type"]
    is_component = role in ("host", "instrument")
    if lid and name and (kind or is_component):
        return {**entry, "lid": lid}
    matches = _matches(role, lid, name)
    if matches is not None and not lid:
        matches = _narrowed(matches, kind, hosts if role == "instrument" else None)
    if matches and len(matches) == 1:
        [match] = matches
        spelled = [each for each in match.names if comparable(each) == comparable(name)]
        return {
            "lid": match.lid,
            "name": next(iter(spelled), "") or min(match.names, key=_plainness, default=name),
            "type": next((each for each in match.types if each != "N/A"), kind),
        }
    if not lid and (is_component or (role == "target" and kind)):
        return entry
    raise Unresolved(_why(role, lid or name, matches))


def _plainness(name: str) -> tuple[bool, int]:
    """Lists also hold catalogue numbers and abbreviations; a short true name comes first."""
    is_code = bool(re.search(r"^NAIF|\d{3}|^[A-Z0-9-]{1,5}$", name))
    return is_code, len(name)


def _why(role: str, wanted: str, matches: Sequence[ContextProduct] | None) -> str:
    if matches is None:
        return f"the list of context products is not at hand to look up {wanted}; give {_TABLE}"
    if not matches:
        return f"no registered {role} is called {wanted}; give a LID, another name, or {_TABLE}"
    return f"{wanted} could be " + " or ".join(each.lid for each in matches[:5])


@storage.remembered(1024)
def _matches(role: str, lid: str, name: str) -> Sequence[ContextProduct] | None:
    registered = context_list()
    if registered is None:
        return None
    if lid:
        return [found] if (found := registered.by_lid(lid)) else []
    # PDS3 writes "5 ASTRAEA" and "SOLAR_WIND" for "(5) Astraea" and "Solar Wind".
    for spelling in dict.fromkeys([name, re.sub(r"^(\d+) ", r"(\1) ", name.replace("_", " "))]):
        for collection in _COLLECTIONS[role]:
            if named := registered.by_name(spelling, collection):
                return named
    return []


def _narrowed(
    matches: Sequence[ContextProduct], kind: str, hosts: Sequence[Entry] | None
) -> Sequence[ContextProduct]:
    """Many craft carry a "MAGNETOMETER", so an instrument's name counts only with its host."""
    if hosts is not None:
        carriers = {each["lid"].rpartition(":")[2].partition(".")[2] for each in hosts}
        if hosts:
            return [each for each in matches if carriers & _parts(each.lid)]
    typed = [each for each in matches if comparable(kind) in map(comparable, each.types)]
    return typed or matches


def _parts(lid: str) -> set[str]:
    name = lid.rpartition(":")[2]
    return {*name.split("."), name.rpartition(".")[0]} - {""}
