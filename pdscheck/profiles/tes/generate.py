"""Label bare TES rows as the ICD does, and carry a table's .VAR spectra over to PDS4."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from pdscheck.model.draft import Draft, DraftFile
from pdscheck.profiles.api import Field, Product, Role, Standard, Table, find

from . import bare, tables
from .tables import VAR_KEYWORDS

_COLLECTION = "urn:nasa:pds:mgs_tes_tsdr:data"
_MARS = {"lid": "urn:nasa:pds:context:target:planet.mars", "name": "Mars", "type": "Planet"}
_ORBITS = ("START_ORBIT_NUMBER", "STOP_ORBIT_NUMBER")
_FROM_CLOCK = "its times are those of the spacecraft's clock, which ran up to 40 s ahead of UTC"


def main_file(path: str) -> str:
    """A .VAR file goes with its table."""
    folder, name = os.path.split(path)
    stem, extension = os.path.splitext(name)
    beside = (find(folder, stem + each) for each in (".DAT", ".TAB") if extension.upper() == ".VAR")
    return next((each.path for each in beside if each.size is not None), path)


def describe(path: str, to: Standard, usual: Callable[[], Draft]) -> Draft:
    named = bare.code_and_number(path)
    if named is None or path.upper().endswith(".VAR") or not bare.is_bare(path):
        return usual()
    code, number = named
    table, format_file, in_format = bare.layout_of(path, code)
    first, last = bare.key_range(table)
    extension = ".TAB" if path.upper().endswith(".TAB") else ".DAT"
    rows = DraftFile(name=f"{code}{number}{extension}", source=path, objects=(table,))
    times = {"start": bare.time_of(first[0]), "stop": bare.time_of(last[0])}
    product: dict[str, Any] = {"kind": "data", "attach": True, **times}
    seen = bare.observed(table, number, first[0], last[0])
    assumed = {"product.start": _FROM_CLOCK} | _doubted_target(seen, to)
    draft = Draft(stem=f"{code}{number}", files=(rows,), assumed=assumed)
    # The general rules ask for a target that is not stated.
    target = {} if seen and seen.moons else {"target": _MARS}
    if to is Standard.PDS4:
        product["title"] = f"Mars Global Surveyor TES {code} table {number}"
        context = {"collection": _COLLECTION, **target}
        return _with_spectra(replace(draft, stated={"product": product, "pds4": context}))
    keywords = _keywords(table, seen, first[0], last[0])
    inside = {
        "NAME": code,
        "INTERCHANGE_FORMAT": "BINARY",
        "PRIMARY_KEY": tuple(bare.key_names(table)),
        "START_PRIMARY_KEY": first,
        "STOP_PRIMARY_KEY": last,
        "ROWS": table.rows,
        "COLUMNS": len(table.members),
        "ROW_BYTES": table.row_bytes,
    }
    inside = {key: each for key, each in inside.items() if key not in in_format}
    files = [rows, format_file]
    if var := tables.var_file(table):
        files.append(DraftFile(name=f"{draft.stem}.VAR", source=var, role=Role.DESCRIPTION))
    wanted = {
        f"pds3.{each}": "the TES orbit count, which no OBS table here gives" for each in _ORBITS
    }
    return replace(
        draft,
        files=tuple(files),
        wanted=wanted,
        stated={
            "product": product | {"id": f"TES{number}"},
            "pds3": keywords,
            "pds4": target,
            "extra": {"tes_table": inside | {"^STRUCTURE": f"{code}.FMT"}},
            "template": {"pds3": "tes/table.lbl.j2"},
        },
    )


def _doubted_target(seen: bare.Observed | None, to: Standard) -> dict[str, str]:
    if seen and seen.moons is not None:
        return {}
    key = "pds3.TARGET_NAME" if to is Standard.PDS3 else "pds4.target"
    return {key: "the target is the data set's, Mars; no OBS table here rules out a moon"}


def _keywords(table: Table, seen: bare.Observed | None, first: int, last: int) -> dict[str, Any]:
    keywords: dict[str, Any] = {
        "SPACECRAFT_ID": "MGS",
        "INSTRUMENT_ID": "TES",
        "PRODUCER_ID": "MGS_TES_TEAM",
        "SPACECRAFT_CLOCK_START_COUNT": first,
        "SPACECRAFT_CLOCK_STOP_COUNT": last,
    }
    if bare.has_icd_layout(table):
        keywords["DATA_SET_ID"] = "MGS-M-TES-3-TSDR-V1.0"
    if seen:
        keywords |= dict(zip(_ORBITS, seen.orbits, strict=True))
    return keywords


def convert(product: Product, to: Standard, usual: Callable[[], Draft]) -> Draft:
    draft = usual()
    if to is Standard.PDS3:
        return draft
    context = {"collection": _COLLECTION, **draft.stated.get("pds4", {})}
    if product.label.root.value("TARGET_NAME").upper() == "MARS":
        context["target"] = _MARS
    return _with_spectra(replace(draft, stated={**draft.stated, "pds4": context}))


def _with_spectra(draft: Draft) -> Draft:
    """Each pointer column's records become a table in a file of its own."""
    for file in draft.files:
        for table in file.objects:
            if isinstance(table, Table) and table.rows and tables.pointer_columns(table):
                draft = _unpacked(draft, table)
    return draft


def _unpacked(draft: Draft, table: Table) -> Draft:
    from .unpacking import Spectra, pointed

    columns = [each for each in tables.pointer_columns(table) if next(pointed(table, each), None)]
    var, name = tables.var_file(table), tables.var_name(table)
    new: dict[str, DraftFile] = {}
    case = str.lower if name.endswith(".var") else str.upper
    for column in columns if var else ():
        if var and (spectra := Spectra(table, column, var)).points:
            file_name = case(f"{draft.stem}_{column.name}.dat")
            new[column.name] = DraftFile(name=file_name, parts=(spectra.part(),))
    if columns and not var:
        warning = f"{name} is not beside it, so it is converted without its spectra"
        draft = replace(draft, warnings=(*draft.warnings, warning))
    if var and draft.label:
        # For the attached label, which stays in the table's file.
        new[name] = DraftFile(name=os.path.basename(var), source=var, role=Role.DESCRIPTION)
    noted = replace(table, members=tuple(_noted(table, name, new)))
    files = (
        replace(file, objects=tuple(noted if each is table else each for each in file.objects))
        for file in draft.files
    )
    return replace(
        draft,
        files=(*files, *new.values()),
        sources=(*draft.sources, *([var] if var else [])),
        dropped=tuple(each for each in draft.dropped if not (new and each.endswith(VAR_KEYWORDS))),
    )


def _noted(table: Table, var: str, new: dict[str, DraftFile]) -> Iterator[Any]:
    """The members, with each pointer saying what became of its records, and without their unit."""
    pointers = [each.field for each in tables.pointer_columns(table)]
    for member in table.members:
        if not isinstance(member, Field) or member not in pointers:
            yield member
            continue
        fate = (
            f"are in the table {member.name}" if member.name in new else "are not in this product"
        )
        note = f"An offset into {var}, or all ones for no record. The records {fate}."
        description = f"{member.description}\n{note}".strip()
        yield replace(member, description=description, meaning=replace(member.meaning, unit=""))
