"""Gather all that labels cite, so that they can be checked where there is no network."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, cast

from pdscheck import storage
from pdscheck.engine.detect import pds4_root
from pdscheck.model import LimitExceeded, UsageError
from pdscheck.pds4.citations import Citations, Model, citations_of, used_namespaces
from pdscheck.pds4.parser import XmlNode, parse_label
from pdscheck.pds4.schema_set import Choices, SchemaSet, schemas_for
from pdscheck.resources import stock
from pdscheck.resources.fetching import Unavailable
from pdscheck.resources.folders import CONTEXT_LIST, download_folder, pds3_dictionary
from pdscheck.resources.kinds import Kind
from pdscheck.resources.sources import (
    Resource,
    Sources,
    base_name,
    is_url,
    read_resource,
    relative_path,
)


class Gathered(NamedTuple):
    name: str
    relative: str = ""
    """Its place in a resource folder."""
    resource: Resource | None = None
    problem: str = ""


def gather(targets: Sequence[str], sources: Sources) -> Iterator[Gathered]:
    """Each resource once. A target is a label, a folder or a URL. Raises UsageError."""
    storage.forget()
    for target in targets:
        if not is_url(target) and storage.probe(target).problem is storage.Problem.ABSENT:
            raise UsageError(f"{target}: no such file or folder")
    if sources.refresh and not targets:
        # Plain http is asked for only where it is allowed.
        cached = [each.address for each in stock.held_in(download_folder())]
        targets = [f"http://{each}" for each in cached if each]
        wants_lists = True
    else:
        wants_lists = not targets or not all(map(is_url, targets))
    met = set()
    for each in _all(targets, sources, wants_lists):
        if (key := (each.relative or each.name, each.problem)) not in met:
            met.add(key)
            yield each


def _all(targets: Sequence[str], sources: Sources, wants_lists: bool) -> Iterator[Gathered]:
    choices = Choices(sources=sources)
    for target in targets:
        if is_url(target):
            yield from _from_url(target, choices)
        else:
            yield from _from_labels(os.path.abspath(target), choices)
    if wants_lists:
        yield _attempt(CONTEXT_LIST, sources.context_list)
        if dictionary := pds3_dictionary():
            yield _attempt(dictionary, lambda: read_resource(dictionary))


def _attempt(name: str, get: Callable[[], Resource]) -> Gathered:
    try:
        resource = get()
        kept_as = stock.name_for(resource.raw, base_name(name))
    except (Unavailable, ValueError) as error:
        return Gathered(name, problem=str(error))
    return Gathered(kept_as, kept_as, resource)


def _from_url(url: str, choices: Choices) -> Iterator[Gathered]:
    kind = stock.kind_by_name(base_name(url))
    if kind is Kind.XSD:
        cited = Citations("", (("", url),), "", ())
    elif kind is Kind.SCHEMATRON:
        cited = Citations("", (), "", (Model(url),))
    else:
        yield _attempt(url, lambda: choices.sources.download(url, kind, "", ""))
        return
    yield from _from_set(schemas_for(cited, (), choices, "", ""))


def _from_labels(target: str, choices: Choices) -> Iterator[Gathered]:
    root = target if storage.is_folder(target) else os.path.dirname(target)
    for path in _label_paths(target):
        try:
            label = parse_label(path)
        except (OSError, LimitExceeded) as error:
            yield Gathered(path, problem=f"it cannot be read: {error}")
            continue
        if not label.usable:
            if path == target or label.findings[0].code != "label.foreign":
                yield Gathered(path, problem=label.findings[0].message)
            continue
        element = cast("XmlNode", label.root).element
        cited, used = citations_of(element, label.raw), used_namespaces(element, label.raw)
        yield from _from_set(schemas_for(cited, used, choices, path, root))


def _label_paths(target: str) -> Iterator[str]:
    """A bundle or collection label stands for its folder, as it does in a check."""
    if not storage.is_folder(target):
        if pds4_root(target) not in ("Product_Bundle", "Product_Collection"):
            yield from [target] if _is_xml(target) else []
            return
        target = os.path.dirname(target)
    for folder in storage.walk(target):
        yield from (os.path.join(folder.path, name) for name in folder.files if _is_xml(name))


def _is_xml(name: str) -> bool:
    return name.lower().endswith((".xml", ".lblx"))


def _from_set(found: SchemaSet) -> Iterator[Gathered]:
    for address, resource in found.files:
        try:
            relative = relative_path(address) if is_url(address) else base_name(address)
        except Unavailable:
            relative = base_name(resource.path)
        yield Gathered(address, relative, resource)
    for gap in found.gaps:
        yield Gathered(gap.address, problem=gap.reason)
