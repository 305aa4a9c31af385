"""Gather the XML schemas and Schematron files for a label, and tell which could not be had."""

from __future__ import annotations

import functools
import os
import posixpath
from collections import deque
from dataclasses import dataclass, field
from typing import NamedTuple
from urllib.parse import urljoin

from pdscheck import storage
from pdscheck.model import UsageError
from pdscheck.pds4.citations import Citations, dictionary_name
from pdscheck.pds4.schematron import Schematron, load_schematron
from pdscheck.pds4.schematron_walk import RuleIndex
from pdscheck.pds4.xsd import Broken, SchemaFile, Validator, compile_schemas, handle, read_schema
from pdscheck.resources.context_products import read_context_lists
from pdscheck.resources.fetching import Unavailable
from pdscheck.resources.kinds import Kind
from pdscheck.resources.sources import NotInCatalog, Resource, Sources, is_url, read_resource

_MAX_FILES = 500


class Choices(NamedTuple):
    """What the user says of where schemas come from."""

    schemas: tuple[str, ...] = ()
    schematrons: tuple[str, ...] = ()
    sources: Sources = Sources()


class Gap(NamedTuple):
    """A file that could not be applied."""

    address: str
    kind: Kind
    namespace: str
    cause: str
    """absent, catalog (absent, though a catalog maps it) or unusable."""
    reason: str


@dataclass
class SchemaSet:
    validator: Validator | None = None
    rules: RuleIndex | None = None
    covered: set[str] = field(default_factory=set)
    """The namespaces that have a schema, whether or not it is at hand."""
    unchecked: set[str] = field(default_factory=set)
    """Those that the validator does not know."""
    gaps: list[Gap] = field(default_factory=list)
    mispaired: list[tuple[str, str, str]] = field(default_factory=list)
    """An address, the namespace that the label pairs it with, and the one that it defines."""
    files: list[tuple[str, Resource]] = field(default_factory=list)
    """Each address that was asked for, and what was found."""


def schemas_for(
    cited: Citations, used: tuple[str, ...], choices: Choices, label: str, within: str
) -> SchemaSet:
    """Raises UsageError if a file that the user named cannot be used."""
    if _cites_local_files(cited):
        return _gathered(cited, used, choices, os.path.dirname(label), within)
    return _gathered(cited, used, choices, "", "")


@functools.lru_cache(256)
def _cites_local_files(cited: Citations) -> bool:
    addresses = [each for _, each in cited.locations] + [each.href for each in cited.models]
    return not all(map(is_url, filter(None, addresses)))


@storage.remembered(32)
def _gathered(
    cited: Citations, used: tuple[str, ...], choices: Choices, folder: str, within: str
) -> SchemaSet:
    gatherer = _Gatherer(choices, folder, within)
    named = _named_schemas(choices.schemas)
    wanted = {each: "" for each in (cited.namespace, *used) if each in named}
    gatherer.gather_schemas(wanted | dict(cited.locations), cited.namespace)
    gatherer.gather_schematrons(cited)
    return gatherer.result


class _Gatherer:
    def __init__(self, choices: Choices, folder: str, within: str) -> None:
        self.result = SchemaSet()
        self._choices = choices
        self._folder = folder
        self._within = within
        self._files: dict[str, dict[str, SchemaFile]] = {}
        """By namespace, then handle."""
        self._addresses: dict[str, str] = {}

    def gather_schemas(self, wanted: dict[str, str], root_namespace: str) -> None:
        """What the label cites wins over what a dictionary imports for the same namespace."""
        pending: deque[tuple[str, str, Resource | None]]
        pending = deque((namespace, address, None) for namespace, address in wanted.items())
        tried = set()
        while pending:
            namespace, address, importer = pending.popleft()
            if namespace in self.result.covered or (namespace, address) in tried:
                continue
            tried.add((namespace, address))
            self._addresses[namespace] = address or namespace
            parts = self._load(namespace, address, importer)
            defined = next((file.namespace for _, file in parts.values()), namespace)
            if defined != namespace:
                # As at the archive, a file that is cited applies to the namespace that it defines.
                self.result.mispaired.append((address, namespace, defined))
                pending.appendleft((defined, address, None))
                continue
            self.result.covered.add(namespace)
            self._files[namespace] = {name: file for name, (_, file) in parts.items()}
            for resource, file in parts.values():
                pending += [(*imported, resource) for imported in file.imports]
        while self._drop_dependents() and root_namespace in self._files:
            texts = [(name, f.text) for each in self._files.values() for name, f in each.items()]
            outcome = compile_schemas(tuple(self._files), tuple(texts))
            if isinstance(outcome, Validator):
                self.result.validator = outcome
                break
            self._drop_broken(outcome, root_namespace)
        self.result.unchecked = self.result.covered - self._files.keys()

    def _load(
        self, namespace: str, address: str, importer: Resource | None
    ) -> dict[str, tuple[Resource, SchemaFile]]:
        """A namespace's schema and all that it includes, or else nothing."""
        parts: dict[str, tuple[Resource, SchemaFile]] = {}
        pending = [(handle(namespace), address, importer)]
        for name, written, referrer in pending:
            if name in parts:
                continue
            named = None if parts else _named_schemas(self._choices.schemas).get(namespace)
            resource = named or self._find(written, Kind.XSD, namespace, referrer)
            if resource is None:
                return {}
            try:
                file = read_schema(resource.raw, namespace if parts else "")
                if len(parts) + len(self._files) > _MAX_FILES:
                    raise ValueError(f"it draws in more than {_MAX_FILES} files")
            except ValueError as error:
                self._gap(resource.address, Kind.XSD, namespace, "unusable", str(error))
                return {}
            if file.namespace != namespace and referrer is None:
                return {name: (resource, file)}
            if file.namespace != namespace:
                reason = f"it defines {file.namespace or 'no namespace'}, not {namespace}"
                self._gap(resource.address, Kind.XSD, namespace, "unusable", reason)
                return {}
            if not parts:
                self._addresses[namespace] = resource.address
            parts[name] = resource, file
            pending += [(handle(namespace, each), each, resource) for each in file.includes]
        return parts

    def _find(
        self, address: str, kind: Kind, namespace: str, referrer: Resource | None = None
    ) -> Resource | None:
        folder, within = self._folder, self._within
        if referrer is not None and is_url(referrer.address):
            address = _joined(referrer.address, address)
            folder = ""
        elif referrer is not None:
            folder = os.path.dirname(referrer.path)
            if not (within and referrer.path.startswith(os.path.join(within, ""))):
                # The user chose this file, so it may name others anywhere beside or above it.
                within = os.path.abspath(os.sep)
        try:
            expected = namespace if kind is Kind.XSD else ""
            resource = self._choices.sources.find(address, kind, expected, folder, within)
        except Unavailable as error:
            cause = "catalog" if isinstance(error, NotInCatalog) else "absent"
            reason = str(error) if address else "it is imported without an address"
            self._gap(address or namespace, kind, namespace, cause, reason)
            return None
        self.result.files.append((address, resource))
        return resource

    def _gap(self, address: str, kind: Kind, namespace: str, cause: str, reason: str) -> None:
        self.result.gaps.append(Gap(address, kind, namespace, cause, reason))

    def _drop_dependents(self) -> bool:
        """Leave out each schema that is absent or imports one that is; tell if any are left."""
        while lacking := [
            namespace
            for namespace, parts in self._files.items()
            if not parts
            or any(each not in self._files for file in parts.values() for each, _ in file.imports)
        ]:
            for namespace in lacking:
                del self._files[namespace]
        return bool(self._files)

    def _drop_broken(self, broken: Broken, root_namespace: str) -> None:
        owners = (namespace for namespace, parts in self._files.items() if broken.handle in parts)
        culprit = next(owners, root_namespace)
        del self._files[culprit]
        reason = f"it does not compile: {broken.reason.rstrip('.')}"
        self._gap(self._addresses[culprit], Kind.XSD, culprit, "unusable", reason)

    def gather_schematrons(self, cited: Citations) -> None:
        named = _named_schematrons(self._choices.schematrons)
        schematrons = list(named)
        for address in schematron_addresses(cited):
            namespace = namespace_of(address, cited)
            if any(
                dictionary_name(each.name) == dictionary_name(address)
                or (namespace and each.namespace == namespace)
                for each in named
            ):
                continue
            if resource := self._find(address, Kind.SCHEMATRON, namespace):
                try:
                    schematrons.append(load_schematron(resource.raw, posixpath.basename(address)))
                except ValueError as error:
                    self._gap(address, Kind.SCHEMATRON, namespace, "unusable", str(error))
        for each in schematrons:
            for reason in each.skipped:
                self._gap(each.name, Kind.SCHEMATRON, "", "unusable", reason)
        if schematrons:
            self.result.rules = _index(tuple(dict.fromkeys(schematrons)))


_index = functools.lru_cache(32)(RuleIndex)


def _joined(url: str, address: str) -> str:
    try:
        return urljoin(url, address) if address else ""
    except ValueError:
        return address


def schematron_addresses(cited: Citations) -> list[str]:
    """Those cited; and the core's own, which applies even to a label that leaves it out."""
    addresses = list(dict.fromkeys(each.href for each in cited.models if each.href))
    core = dict(cited.locations).get(cited.namespace, "")
    if dictionary_name(core) == "PDS4_PDS" and is_url(core):
        names = (dictionary_name(each) for each in addresses)
        if "PDS4_PDS" not in names:
            addresses.insert(0, core.removesuffix(".xsd") + ".sch")
    return addresses


def namespace_of(schematron: str, cited: Citations) -> str:
    """The namespace whose XML schema is named like this Schematron file, if there is one."""
    name = dictionary_name(schematron)
    return next((each for each, xsd in cited.locations if dictionary_name(xsd) == name), "")


@storage.remembered(4)
def _named_schemas(paths: tuple[str, ...]) -> dict[str, Resource]:
    named: dict[str, Resource] = {}
    for resource in map(_named_file, paths):
        try:
            named.setdefault(read_schema(resource.raw).namespace, resource)
        except ValueError as error:
            raise UsageError(f"{resource.path}: {error}") from None
    return named


@storage.remembered(4)
def _named_schematrons(paths: tuple[str, ...]) -> list[Schematron]:
    named = []
    for resource in map(_named_file, paths):
        try:
            named.append(load_schematron(resource.raw, os.path.basename(resource.path)))
        except ValueError as error:
            raise UsageError(f"{resource.path}: {error}") from None
    return named


def _named_file(path: str) -> Resource:
    try:
        return read_resource(os.path.abspath(path))
    except Unavailable as error:
        raise UsageError(str(error)) from None


def check_named_files(
    schemas: tuple[str, ...],
    schematrons: tuple[str, ...],
    catalogs: tuple[str, ...],
    context_lists: tuple[str, ...],
) -> None:
    """Raise UsageError now, and not for each label, if one of these is not what it should be."""
    from pdscheck.resources.catalogs import read_catalog

    _named_schemas(schemas)
    _named_schematrons(schematrons)
    for catalog in catalogs:
        read_catalog(catalog)
    read_context_lists(context_lists)
