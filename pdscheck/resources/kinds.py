"""Tell from its bytes what a resource is, so that an error page is never kept as a schema."""

from __future__ import annotations

import re
from enum import StrEnum
from typing import NamedTuple

from lxml import etree

from pdscheck.resources.context_products import parse_context_list

XSD = "{http://www.w3.org/2001/XMLSchema}"
SCHEMATRON = "{http://purl.oclc.org/dsdl/schematron}"


class Kind(StrEnum):
    XSD = "XML schema"
    SCHEMATRON = "Schematron file"
    CONTEXT_LIST = "list of context products"
    PDS3_DICTIONARY = "PDS3 dictionary"


class Identity(NamedTuple):
    kind: Kind
    namespace: str = ""
    """The target namespace of an XML schema."""


def parse_xml(raw: bytes, *, doctype: bool = False) -> etree._Element:
    """Parse without reading anything else. Raises ValueError."""
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True
    )
    try:
        root = etree.fromstring(raw, parser)
    except etree.XMLSyntaxError as error:
        raise ValueError(f"it is not well-formed XML: {error.msg}") from None
    if not doctype and root.getroottree().docinfo.internalDTD is not None:
        raise ValueError("it has a DOCTYPE, which is refused")
    return root


def identify(raw: bytes) -> Identity:
    """Raises ValueError, which says why this is no whole resource."""
    start = raw[:256].lstrip(b"\xef\xbb\xbf \t\r\n")
    if start.startswith(b"{"):
        parse_context_list(raw)
        return Identity(Kind.CONTEXT_LIST)
    if not start.startswith(b"<") and b"ELEMENT_DEFINITION" in raw:
        if not re.search(rb"\bEND\s*(/\*.*\*/\s*)*$", raw[-1024:]):
            raise ValueError("the dictionary stops before its END")
        return Identity(Kind.PDS3_DICTIONARY)
    root = parse_xml(raw)
    if root.tag == XSD + "schema":
        return Identity(Kind.XSD, root.get("targetNamespace", ""))
    if root.tag == SCHEMATRON + "schema":
        return Identity(Kind.SCHEMATRON)
    raise ValueError(f"it is no schema: its root element is {etree.QName(root).localname}")


def verify(raw: bytes, kind: Kind | None, namespace: str = "") -> Identity:
    """Raises ValueError unless it is of that kind, if any, and for that namespace, if any."""
    identity = identify(raw)
    if kind not in (None, identity.kind):
        raise ValueError(f"it is no {kind}")
    if namespace and identity.kind is Kind.XSD and identity.namespace != namespace:
        raise ValueError(f"it defines {identity.namespace or 'no namespace'}, not {namespace}")
    return identity
