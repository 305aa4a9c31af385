"""Write one product from its draft: all of it, proved, or nothing."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from pdscheck import storage
from pdscheck.generate import overrides, records, rewriting
from pdscheck.generate.fitting import pds3, pds4
from pdscheck.generate.fitting.files import fit_files
from pdscheck.generate.hooks import Instrument
from pdscheck.generate.identity import Identity
from pdscheck.generate.measuring import Measurer
from pdscheck.generate.metadata import merged
from pdscheck.generate.names import Unique, legal_file_name, legal_stem, shortened
from pdscheck.generate.notes import Notes
from pdscheck.generate.proof import Malformed, prove
from pdscheck.generate.rendering import DEFAULT_TEMPLATES, render
from pdscheck.generate.request import Metadata, MissingValues, Outcome, Request, State
from pdscheck.generate.sandbox import expand
from pdscheck.generate.template_faults import blamed
from pdscheck.generate.versions import model_of
from pdscheck.generate.views import CONTEXT_VERSION, View, Viewer
from pdscheck.model import PdscheckError, Role, Standard, UsageError
from pdscheck.model.draft import Draft, DraftFile, Refused
from pdscheck.storage.staging import Stage, same_entry

_LONGEST_POINTED_NAME = 72
"""With its quotes and brackets, a longer one would not fit on a line of a PDS3 label."""


def guarded(source: str, work: Callable[[], Outcome]) -> Outcome:
    """What goes wrong with one source stops no other."""
    try:
        return work()
    except MissingValues as error:
        return Outcome(source=source, state=State.STOPPED, reason=str(error), missing=error.missing)
    except UsageError as error:
        return Outcome(source=source, state=State.STOPPED, reason=str(error))
    except PdscheckError as error:
        return Outcome(source=source, state=State.REFUSED, reason=str(error))
    except OSError as error:
        place = f"{os.path.basename(error.filename)}: " if isinstance(error.filename, str) else ""
        return Outcome(source=source, state=State.STOPPED, reason=f"{place}{error.strerror}")
    except Exception as error:
        if os.environ.get("PDSCHECK_DEBUG"):
            raise
        reason = f"pdscheck failed with {type(error).__name__}: {error}"
        return Outcome(source=source, state=State.STOPPED, reason=reason)


def label_name(stem: str, request: Request) -> str:
    if request.to is Standard.PDS3:
        return f"{legal_stem(stem).upper()}.LBL"
    return legal_stem(stem) + (".lblx" if request.lblx else ".xml")


def emit(
    source: str,
    draft: Draft,
    folder: str,
    request: Request,
    instrument: Instrument,
    *,
    is_new: bool,
) -> Outcome:
    """`is_new` data get statistics throughout. Raises PdscheckError and OSError."""
    with Stage(folder, label_name(draft.stem, request)) as stage, request.origins.naming():
        return _Emission(source, draft, request, instrument, stage).run(is_new)


class _Emission:
    def __init__(
        self, source: str, draft: Draft, request: Request, instrument: Instrument, stage: Stage
    ) -> None:
        self.source = source
        self.draft = draft
        self.request = request
        self.instrument = instrument
        self.stage = stage
        self.notes = Notes(draft.warnings, draft.dropped)
        self.variables: dict[str, Any] = {
            "stem": draft.stem,
            "label": draft.label,
            "header": draft.header,
            "fields": {},
        }
        kept = (file.source for file in draft.files if file.source)
        self.protected = (source, *draft.sources, *kept)

    def _metadata(self) -> tuple[Metadata, dict[str, str]]:
        """What is given wins over the profile, and that over the source."""
        defaults, _ = expand(self.instrument.metadata, self.variables)
        given, lacking = expand(self.request.metadata, self.variables)
        return merged(self.draft.stated, defaults, given), lacking

    def run(self, is_new: bool) -> Outcome:
        draft = self._written(self.draft)
        for warning in overrides.unmatched(draft, self.request.metadata):
            self.notes.warn(warning)
        metadata, lacking = self._metadata()
        if self._mentions_fields():
            measurer = Measurer(False, True, Notes())
            for file in overrides.overridden(draft, metadata).files:
                measurer.measured(file)
            self.variables["fields"] = measurer.fields
            metadata, lacking = self._metadata()
        identity = Identity(metadata, draft.stem)
        model = model_of(metadata.get("pds4", {}).get("model", ""))
        is_pds4 = self.request.to is Standard.PDS4
        fitter = (
            pds4.Fitter(model, identity.kind, self.notes) if is_pds4 else pds3.Fitter(self.notes)
        )
        draft = fit_files(overrides.overridden(draft, metadata), fitter, self.notes)
        product = identity.pds4(model) if is_pds4 else identity.pds3()
        other = "pds3." if is_pds4 else "pds4."
        lacking = {
            key: why for key, why in draft.wanted.items() if not _has(metadata, key)
        } | lacking
        missing = identity.missing | {k: v for k, v in lacking.items() if not k.startswith(other)}
        if missing:
            raise MissingValues({key: self._placed(key, why) for key, why in missing.items()})
        assumed = (
            f"{why}; set {key} to change that"
            for key, why in draft.assumed.items()
            if not _has(self.request.metadata, key)
        )
        for warning in (*assumed, *identity.warnings):
            self.notes.warn(warning)
        measurer = Measurer(is_new, False, self.notes)
        files = list(map(measurer.measured, self._named(self._written(draft))))
        _compare_checksums(self.draft.files, {file.source: file.md5 for file in files})
        context = self.variables | {
            "context_version": CONTEXT_VERSION,
            "product": product,
            "model": model.view(),
            "extra": metadata.get("extra", {}),
            "files": Viewer(self.request.to).files(files),
        }
        return self._publish(files, context, metadata)

    def _placed(self, key: str, why: str) -> str:
        place = self.request.origins.place(key)
        return f"{why} ({place})" if place else why

    def _mentions_fields(self) -> bool:
        """Their values cost a pass over the data, so only a template that may use them gets it."""
        layers = (self.request.metadata, self.instrument.metadata)
        return bool(self.request.template) or any(
            name == "template" or "fields" in repr(section)
            for layer in layers
            for name, section in layer.items()
        )

    def _written(self, draft: Draft) -> Draft:
        """The draft with each new file in the stage, and its values verified."""
        if not any(file.parts for file in draft.files):
            return draft
        return replace(draft, files=tuple(map(self._written_file, draft.files)))

    def _written_file(self, file: DraftFile) -> DraftFile:
        if not file.parts:
            return file
        objects = []
        with self.stage.scratch() as scratch:
            for part in file.parts:
                offset = scratch.tell()
                scratch.writelines(part.content())
                scratch.flush()
                size = scratch.tell() - offset
                place: dict[str, Any] = {"path": scratch.name, "offset": offset, "size": size}
                objects.append(replace(part.object, **place))
                if part.check:
                    part.check(objects[-1])
                if part.same_values:
                    rewriting.verify(part.same_values[0], replace(part.same_values[1], **place))
        return replace(file, source=scratch.name, objects=tuple(objects), parts=(), md5="")

    def _named(self, draft: Draft) -> Iterator[DraftFile]:
        """Legal names, none of them the label's, and none that would replace a source."""
        unique = Unique(label_name(draft.stem, self.request))
        for file in draft.files:
            stem, extension = os.path.splitext(legal_file_name(file.name))
            is_new = os.path.dirname(file.source) == self.stage.hidden
            if is_new and self._is_a_source(stem + extension):
                stem += f"_{self.request.to}"
            if self.request.to is Standard.PDS3:
                stem = shortened(stem, _LONGEST_POINTED_NAME - len(extension))
            name = unique(stem, extension)
            if name != os.path.basename(file.name):
                self.notes.warn(f"{file.name} is written as {name}")
            yield replace(file, name=name)

    def _is_a_source(self, name: str) -> bool:
        path = os.path.join(self.stage.folder, name)
        return any(same_entry(path, each) for each in self.protected)

    def _publish(self, files: list[DraftFile], context: View, metadata: Metadata) -> Outcome:
        to, product = self.request.to, context["product"]
        template = self.request.template or metadata.get("template", {}).get(to)

        def rendered(views: list[View]) -> bytes:
            shown = product["display_vertical"] and product["kind"] != "document"
            objects = (each for view in views for each in view["objects"])
            images = [
                each for each in objects if {"Line", "Sample"} <= set(each.get("lengths", ()))
            ]
            more = {"files": views, "displayed": images if shown else []}
            return render(
                to, template or DEFAULT_TEMPLATES[to], context | more, self.instrument.folders
            )

        name = label_name(self.draft.stem, self.request)
        views = context["files"]
        linked = files
        if to is Standard.PDS3 and (
            self.request.attach or metadata.get("product", {}).get("attach")
        ):
            data = [file for file in files if file.role in (Role.DATA, Role.DOCUMENT)]
            if len(data) > 1:
                raise Refused("a label can be attached to only one file, and it has several")
            name = data[0].name.replace(".npy", ".dat")
            if self._is_a_source(name):
                raise UsageError(
                    f"{name} is a source, which is never replaced; choose another folder"
                )
            whole, content = records.attached(data[0], views[0], lambda view: rendered([view]))
            linked = [file for file in files if file is not data[0]]
            files = [replace(whole, name=name), *linked]
        else:
            content = iter(
                [rendered(list(map(records.detached, views)) if to is Standard.PDS3 else views)]
            )
        for file in linked:
            self.stage.link(file.source, file.name)
        with self.stage.create(name) as label:
            label.writelines(content)
        try:
            prove(self.stage.path(name), to, files, self.instrument.profile)
        except Malformed as error:
            if self.request.template:
                raise UsageError(f"{blamed(self.request.template, error.line)}: {error}") from None
            raise
        is_new = self.stage.commit(self.request.force, self.protected)
        return Outcome(
            source=self.source,
            state=State.WRITTEN if is_new else State.UNCHANGED,
            label=os.path.join(self.stage.folder, name),
            identifier=_identifier(product),
            files=tuple(os.path.join(self.stage.folder, file.name) for file in files),
            warnings=self.notes.warnings,
            dropped=self.notes.dropped,
            product=product,
        )


def _compare_checksums(sources: Iterable[DraftFile], measured: Mapping[str, str]) -> None:
    """A source that is rewritten has not been hashed yet, and must be sound all the same."""
    for file in sources:
        if file.md5 and file.source:
            found = measured.get(file.source) or storage.md5_of(file.source)
            if found != file.md5.lower():
                raise Refused(f"{file.name} has the MD5 {found}; its label records {file.md5}")


def _has(metadata: Metadata, key: str) -> bool:
    section, _, name = key.partition(".")
    return name in metadata.get(section, {})


def _identifier(product: View) -> str:
    if "lid" in product:
        return f"{product['lid']}::{product['version']}"
    return str(product["keywords"].get("PRODUCT_ID", ""))
