"""Convert one file of a volume as planned. This is a pure function, which any executor can run."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from pdscheck import storage
from pdscheck.engine import detect
from pdscheck.generate.emitting import emit, guarded
from pdscheck.generate.hooks import Instrument
from pdscheck.generate.indexing.summary import Member, member_of
from pdscheck.generate.metadata import merged
from pdscheck.generate.names import legal_file_name, stem_of
from pdscheck.generate.products import Job, draft_labelled
from pdscheck.generate.rendering import printable
from pdscheck.generate.request import Metadata, Outcome, Request, State, died
from pdscheck.generate.sources.documents import document_file
from pdscheck.generate.volumes import memos
from pdscheck.generate.volumes.catalog import NO_INVESTIGATION, NO_MISSION, Catalog
from pdscheck.model import Role
from pdscheck.model.draft import Draft, DraftFile, Refused
from pdscheck.rules.pds4.names import is_system_name

_LONGEST_STEM = 120
_RESERVED = re.compile(r"(?:bundle|collection)(?:[._]|$)", re.IGNORECASE)
_POINTER = re.compile(
    rb'^[ \t]*\^(?!\w*(?:STRUCTURE|DESC|CATALOG))\w+\s*=\s*[({]?\s*"([^"]+)"', re.MULTILINE
)
_ONLY_CITED = (".fmt", ".txt", ".asc", ".cat", ".pdf", ".htm", ".html", ".doc")
_CONTEXT = ("investigation", "host", "instrument", "target")


class Errand(NamedTuple):
    """What all tasks of one volume share."""

    request: Request
    root: str
    catalog: Catalog
    damaged: Mapping[str, str]
    """Files that its checksum table contradicts, each with the message."""


class Task(NamedTuple):
    source: str
    folder: str
    stem: str
    lid: str
    is_data: bool
    """It belongs to the data collection."""
    renamed: Mapping[str, str]
    """Of the files beside it, those whose legal names would clash."""
    is_label: bool = True
    key: str = ""
    """Stands for the task, and for all settings of the run."""
    memo: str = ""
    """What an earlier run noted under that key."""


class Done(NamedTuple):
    outcome: Outcome
    member: Member | None = None
    claims: tuple[str, ...] = ()
    """Source files that are this product's, whether or not it was written."""
    memo: str = ""


def allowed_name(name: str) -> str:
    stem, extension = os.path.splitext(legal_file_name(name.removesuffix(";1")))
    stem = stem[:_LONGEST_STEM]
    if _RESERVED.match(stem) or is_system_name(stem) or is_system_name(stem + extension):
        stem = f"pds3_{stem}"
    return stem + extension[:_LONGEST_STEM]


def worker_died(task: Task) -> Done:
    return Done(died(task.source), claims=_probable_files(task.source))


def convert_or_recall(errand: Errand, task: Task) -> Done:
    if recalled := memos.recall(task.key, task.memo, errand.damaged):
        return Done(*recalled)
    conversion = _Conversion(errand, task)
    outcome = guarded(task.source, conversion.run)
    if not outcome.label:
        return Done(
            outcome, claims=conversion.claims or _probable_files(task.source) * task.is_label
        )
    member = member_of(outcome.product)
    outcome = replace(outcome, product={})
    inside = os.path.join(errand.root, "")
    read = [task.source, *(path for path in conversion.read if path.startswith(inside))]
    memo = memos.note(task.key, outcome, member, conversion.claims, read)
    return Done(outcome, member, conversion.claims, memo)


def _probable_files(label: str) -> tuple[str, ...]:
    """Those that a label which cannot be followed describes, by its stem and its pointers."""
    folder, name = os.path.split(label)
    listed = storage.listing(folder)
    names = [each for pointed in _pointed_to(label) for each in listed.get(pointed, ())]
    names += _by_stem(folder).get(stem_of(name).lower(), ())
    return tuple(os.path.join(folder, each) for each in names)


def _pointed_to(label: str) -> list[str]:
    """In lower case. A look at the text is far cheaper than parsing it."""
    try:
        text = storage.read_head(label, 2**20)
    except OSError:
        return []
    return [os.fsdecode(each).lower() for each in _POINTER.findall(text)]


@storage.remembered(4)
def _by_stem(folder: str) -> Mapping[str, list[str]]:
    stems: dict[str, list[str]] = {}
    for lower, names in storage.listing(folder).items():
        stems.setdefault(stem_of(lower), []).extend(names)
    return stems


@storage.remembered(4)
def _owners(folder: str) -> Mapping[str, str]:
    """For each file that detached labels point to, the one of its stem, or else the first."""
    owners: dict[str, str] = {}
    listed = storage.listing(folder).items()
    for label in (name for lower, names in listed if lower.endswith(".lbl") for name in names):
        for name in _pointed_to(os.path.join(folder, label)):
            if name not in owners or stem_of(name) == stem_of(label).lower():
                owners[name] = label
    return owners


class _Conversion:
    def __init__(self, errand: Errand, task: Task) -> None:
        self.request, self.root, self.catalog, self.damaged = errand
        self.task = task
        self.folder, self.name = os.path.split(task.source)
        self.claims: tuple[str, ...] = ()
        self.read: set[str] = set()

    def run(self) -> Outcome:
        source = self.task.source
        if not self.task.is_label:
            self._refuse_damaged(source)
            try:
                return self._emit(_without_plain_pdf(self._as_document()), Instrument())
            except Refused as error:
                return Outcome(source=source, state=State.LEFT_OUT, reason=str(error))
        is_attached = not self.name.lower().endswith(".lbl")
        if is_attached and self.name.lower() in _owners(self.folder):
            return Outcome(source=source, state=State.COVERED)
        try:
            with storage.tracing() as self.read:
                draft, instrument = draft_labelled(self.request, Job(source, "", self.root))
        except Refused:
            if not self.name.lower().endswith((".cat", ".txt")) or self.task.is_data:
                raise
            draft, instrument = self._as_document(), Instrument()
        # A bundle takes no attached label for a product, so it needs nothing that one cites.
        described = (file for file in draft.files if file.role in (Role.DATA, Role.DOCUMENT))
        draft = _without_plain_pdf(replace(draft, files=tuple(described)))
        companions = [path for path in draft.sources if not path.lower().endswith(_ONLY_CITED)]
        self.claims = tuple({file.source: None for file in draft.files if file.source})
        self.claims += tuple(
            path
            for path in companions
            if path not in self.claims and stem_of(path).lower() == stem_of(source).lower()
        )
        formats = (path for path in draft.sources if path.lower().endswith(".fmt"))
        self._refuse_damaged(source, *self.claims, *formats, *companions)
        return self._emit(draft, instrument)

    def _refuse_damaged(self, *paths: str) -> None:
        for path in paths:
            if path in self.damaged:
                raise Refused(
                    f"{self.damaged[path]}; restore the file, or if the change is meant, "
                    "refresh the table with pdscheck index"
                )

    def _as_document(self) -> Draft:
        path = self.task.source
        if problem := storage.probe(path).problem:
            raise Refused(f"it {problem}")
        if self.name.lower().endswith(detect.PDS4_EXTENSIONS):
            raise Refused("no label describes it, and in a bundle it would pass for one")
        try:
            file = document_file(path)
        except Refused:
            raise Refused("no label describes it, and it is in no format for documents") from None
        return Draft(stem="", files=(file,), stated={"product": {"kind": "document"}})

    def _emit(self, draft: Draft, instrument: Instrument) -> Outcome:
        task = self.task
        stated = self._stated(draft)
        files = tuple(replace(file, name=self._name(file)) for file in draft.files)
        renamings = tuple(
            f"{printable(old.name)} is written as {new.name}"
            for old, new in zip(draft.files, files, strict=True)
            if new.name != os.path.basename(old.name)
        )
        is_whole = stated["product"]["kind"] == "document" and _is_kept(task.source, draft)
        draft = replace(
            draft,
            stem=task.stem,
            files=files,
            stated=stated,
            warnings=draft.warnings + renamings,
            dropped=() if is_whole else draft.dropped,
        )
        request = self._request(stated["product"]["kind"])
        return emit(task.source, draft, task.folder, request, instrument, is_new=False)

    def _name(self, file: DraftFile) -> str:
        """A file that another product may have too takes this one's stem in front."""
        name = os.path.basename(file.name)
        allowed = self.task.renamed.get(name) or allowed_name(name)
        own = stem_of(self.name).lower()
        if file.source and os.path.dirname(file.source) != self.folder:
            return f"{self.task.stem}_{allowed}"
        owner = self.name
        if stem_of(name).lower() != own or self.task.stem.lower() != own:
            owner = _owners(self.folder).get(name.lower(), self.name)
        is_new = not file.source and name.lower() not in storage.listing(self.folder)
        if is_new and name.lower().startswith(own):
            return allowed_name(self.task.stem + name[len(own) :])
        is_twin = owner.lower() == self.name.lower()
        return allowed if is_twin else f"{self.task.stem}_{allowed}"

    def _stated(self, draft: Draft) -> dict[str, dict[str, Any]]:
        """What the label says, completed from the catalog."""
        stated = merged({"pds4": {}}, draft.stated)
        product, context = stated["product"], stated["pds4"]
        is_observed = {"start", "stop"} <= product.keys() and "target" in context
        if product["kind"] == "data" and not (self.task.is_data or is_observed):
            is_browse = self.task.lid.split(":")[4] == "browse"
            product["kind"] = "browse" if is_browse else "ancillary"
        if product["kind"] == "document":
            context.clear()
            given = self.request.metadata.get("bundle", {}).get("published")
            product.setdefault("published", self.catalog.about["published"] or given or "")
        if product["kind"] != "data" and _is_kept(self.task.source, draft):
            path = os.path.relpath(self.task.source, self.root)
            product["title"] = f"{printable(path)[-230:]} of the PDS3 volume"
        if product["kind"] != "data":
            return stated
        if "MISSION_NAME" not in draft.label and "investigation" in self.catalog.context:
            context.pop("investigation", None)
        if context.get("investigation") == [{"name": NO_MISSION}]:
            context["investigation"] = [NO_INVESTIGATION]
        for role, entries in self.catalog.context.items():
            if role != "target" or "TARGET_NAME" not in draft.label:
                context.setdefault(role, entries)
        if isinstance(targets := context.get("target"), list):
            context["target"] = list(map(self._typed, targets))
        return stated

    def _typed(self, target: Any) -> Any:
        if not isinstance(target, dict):
            return target
        return {"type": self.catalog.target_types.get(target.get("name", "").upper(), "")} | target

    def _request(self, kind: str) -> Request:
        """The metadata and the template are meant for the products of the data collection."""
        given, request = self.request.metadata, self.request
        if kind != "data" or not self.task.is_data:
            keys = ("model", *_CONTEXT) if kind == "data" else ("model",)
            given = {"pds4": _chosen(given, "pds4", keys), "product": {}}
            if not self.catalog.about["published"]:
                given["product"] = _chosen(request.metadata, "product", ("published",))
            request = replace(request, template="")
        if given.get("product", {}).get("id"):
            named = {"collection": self.task.lid.rpartition(":")[0]}
        else:
            named = {"lid": self.task.lid}
        return replace(request, metadata=merged(given, {"pds4": named}))


def _without_plain_pdf(draft: Draft) -> Draft:
    """No PDS4 document may hold a PDF file that is not PDF/A-1, so that becomes ancillary.

    Among other files it is given up here, and so is left over for a product of its own.
    """
    if draft.stated["product"]["kind"] != "document":
        return draft
    others = tuple(file for file in draft.files if not _is_plain_pdf(file))
    if others:
        return replace(draft, files=others)
    warning = "it is not PDF/A-1, as a PDS4 document must be, so it is kept as an ancillary product"
    return replace(
        draft,
        files=tuple(replace(file, role=Role.DATA) for file in draft.files),
        stated=merged(draft.stated, {"product": {"kind": "ancillary"}}),
        warnings=(*draft.warnings, warning),
    )


def _is_plain_pdf(file: DraftFile) -> bool:
    standard = getattr(file.objects[0], "standard", "") if file.objects else ""
    if standard != "PDF/A":
        return standard == "PDF"
    from pdscheck.formats import pdfa

    return bool(pdfa.breaches(file.source))


def _chosen(metadata: Metadata, section: str, keys: tuple[str, ...]) -> dict[str, Any]:
    return {key: each for key, each in metadata.get(section, {}).items() if key in keys}


def _is_kept(path: str, draft: Draft) -> bool:
    """Whether the draft carries this file, as it is or rewritten."""
    return any(file.source == path for file in draft.files)
