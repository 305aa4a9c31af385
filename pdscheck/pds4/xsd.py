"""Compile XML schemas with lxml, which is never left to open a file or a URL itself."""

from __future__ import annotations

import functools
import threading
from typing import Any, NamedTuple
from urllib.parse import quote

from lxml import etree

from pdscheck.resources.kinds import XSD, parse_xml

_INCLUDES = (XSD + "include", XSD + "redefine")


class SchemaFile(NamedTuple):
    namespace: str
    imports: tuple[tuple[str, str], ...]
    """Each namespace, with the address given for it if any."""
    includes: tuple[str, ...]
    text: bytes
    """Without its annotations, and with each reference turned into a `handle`."""


class Broken(NamedTuple):
    """Why a set of schemas does not compile."""

    handle: str
    reason: str


class Violation(NamedTuple):
    message: str
    path: str
    line: int
    kind: str
    """libxml2's name for it."""


def handle(namespace: str, include: str = "") -> str:
    """The name under which lxml asks for a namespace's schema, or for a file that it includes."""
    return (
        f"pdscheck://schema/{quote(namespace, safe='').replace('%', '~')}/" + include.encode().hex()
    )


@functools.lru_cache(64)
def read_schema(raw: bytes, including: str = "") -> SchemaFile:
    """A file without a target namespace takes that of the one `including` it. Raises ValueError."""
    root = parse_xml(raw)
    if root.tag != XSD + "schema":
        raise ValueError("it is no XML schema")
    namespace = root.get("targetNamespace", including)
    imports, includes = [], []
    for child in root.iterchildren(XSD + "import", *_INCLUDES):
        address = child.get("schemaLocation", "").strip()
        if child.tag in _INCLUDES:
            includes.append(address)
            child.set("schemaLocation", handle(namespace, address))
        else:
            imports.append((child.get("namespace", ""), address))
            child.set("schemaLocation", handle(child.get("namespace", "")))
    etree.strip_elements(root, XSD + "annotation")
    # Some published dictionaries hold an empty choice. To libxml2 nothing can satisfy it;
    # their authors, and the archive's validator, take it to ask for nothing.
    for choice in root.iter(XSD + "choice"):
        if len(choice) == 0:
            choice.tag = XSD + "sequence"
    return SchemaFile(namespace, tuple(imports), tuple(includes), etree.tostring(root))


class _Resolver(etree.Resolver):
    def __init__(self, texts: dict[str, bytes]) -> None:
        self._texts = texts

    def resolve(self, url: str, public_id: str, context: Any) -> Any:  # type: ignore[override]
        # Returning None would send libxml2 to the disk.
        if url not in self._texts:
            raise LookupError(f"{url} is not one of the schemas")
        return self.resolve_string(self._texts[url], context, base_url=url)


class Validator:
    def __init__(self, namespaces: tuple[str, ...], texts: dict[str, bytes]) -> None:
        """Raises XMLSchemaParseError."""
        parser = etree.XMLParser(resolve_entities=False, no_network=True)
        parser.resolvers.add(_Resolver(texts))
        driver = parser.makeelement(XSD + "schema", targetNamespace="urn:pdscheck:driver")
        for each in namespaces:
            imported = etree.SubElement(driver, XSD + "import", schemaLocation=handle(each))
            if each:
                imported.set("namespace", each)
        self.texts = texts
        self._schema = etree.XMLSchema(driver)
        self._lock = threading.Lock()

    def violations(self, root: etree._Element) -> list[Violation]:
        # A schema has one error log, which threads would mix up.
        with self._lock:
            if self._schema(root):
                return []
            log: Any = self._schema.error_log
            return [Violation(each.message, each.path, each.line, each.type_name) for each in log]


@functools.lru_cache(12)
def compile_schemas(
    namespaces: tuple[str, ...], texts: tuple[tuple[str, bytes], ...]
) -> Validator | Broken:
    """Kept by content, so that it outlives a run. `texts` are by handle."""
    try:
        return Validator(namespaces, dict(texts))
    except etree.XMLSchemaParseError as error:
        log: Any = error.error_log
        first = next(iter(log.filter_from_errors()), None)
        return Broken(first.filename, first.message) if first else Broken("", str(error))
