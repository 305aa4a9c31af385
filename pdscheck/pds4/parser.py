"""Parse a PDS4 label safely: no DTD, no entities, no network.

Comments and processing instructions inside the root are dropped, so that an element's
`.text` is always its whole value. Those before the root, `xml-model` among them, are kept.
"""

from __future__ import annotations

import codecs
import io
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

from lxml import etree

from pdscheck import storage
from pdscheck.model import Finding, Label, LimitExceeded, Location, Node, Severity, Standard
from pdscheck.model.errors import MAX_NESTING, MAX_STATEMENTS

NAMESPACE = "http://pds.nasa.gov/pds4/pds/v1"
PDS = f"{{{NAMESPACE}}}"
"""What lxml puts before the name of each element of the core dictionary."""
XML_SPACE = " \t\r\n"

_PARSER = etree.XMLParser(
    resolve_entities=False, load_dtd=False, no_network=True, remove_comments=True
)
_TOO_DEEP = etree.XPath("boolean(" + "/*" * (MAX_NESTING + 1) + ")")
_DECLARED_ENCODING = re.compile(rb"""(?:\xef\xbb\xbf)?<\?xml[^>]*?encoding\s*=\s*["']([^"']*)""")
_LIBXML_LIMITS = ("Excessive depth", "Resource limit", "too long", "huge text node", "too big")


class XmlNode(Node):
    """An element. Names are local: a look-up matches in every namespace."""

    __slots__ = ("element", "path")

    def __init__(self, element: etree._Element, path: str) -> None:
        self.element = element
        self.path = path

    @property
    def name(self) -> str:
        return self.element.tag.rpartition("}")[2]

    @property
    def namespace(self) -> str:
        return self.element.tag.rpartition("}")[0][1:]

    @property
    def text(self) -> str:
        return (self.element.text or "").strip(XML_SPACE)

    @property
    def unit(self) -> str:
        return self.element.get("unit", "")

    @property
    def attributes(self) -> Mapping[str, str]:
        return {str(key).rpartition("}")[2]: str(value) for key, value in self.element.items()}

    @property
    def at(self) -> Location:
        return Location(self.path, line_of(self.element), keyword=self.name)

    @property
    def children(self) -> Sequence[XmlNode]:
        return [XmlNode(child, self.path) for child in self.element]

    def named(self, name: str) -> Sequence[XmlNode]:
        return [XmlNode(child, self.path) for child in self.element.iterchildren("{*}" + name)]

    def descendants(self) -> Iterator[XmlNode]:
        return (XmlNode(each, self.path) for each in self.element.iterdescendants())

    def all(self, path: str) -> Sequence[XmlNode]:
        names = path.lstrip("/").split("/")
        elements = [self.element]
        if path.startswith("//"):
            elements = list(self.element.iterdescendants("{*}" + names.pop(0)))
        for name in names:
            elements = [child for each in elements for child in each.iterchildren("{*}" + name)]
        return [XmlNode(each, self.path) for each in elements]


def line_of(element: etree._Element) -> int | None:
    return element.sourceline  # type: ignore[return-value]


def parse_label(path: str) -> Label:
    """Raises OSError and LimitExceeded; all else that is wrong becomes a finding."""
    return parse_bytes(storage.read_bytes(path), path)


def parse_bytes(raw: bytes, path: str) -> Label:
    """Parse a label that is, or will be, stored at `path`."""
    name = os.path.basename(path)
    if len(raw) > 4 * MAX_STATEMENTS and raw.count(b"<") - raw.count(b"</") > MAX_STATEMENTS:
        raise LimitExceeded(f"{name} has more than {MAX_STATEMENTS:,} elements")
    try:
        root = etree.fromstring(raw, _PARSER)
    except etree.XMLSyntaxError as error:
        return _unusable(path, raw, _syntax_finding(error, raw, path))
    fault = _vocabulary_finding(XmlNode(root, path))
    if fault is None and root.getroottree().docinfo.doctype:  # type: ignore[union-attr]
        fault = _doctype_finding(raw, path)
    if fault is not None:
        return _unusable(path, raw, fault)
    if _TOO_DEEP(root):
        raise LimitExceeded(f"{name} nests elements more than {MAX_NESTING} deep")
    etree.strip_tags(root, etree.ProcessingInstruction)
    return Label(path, Standard.PDS4, XmlNode(root, path), raw, _encoding_findings(raw, path))


def _unusable(path: str, raw: bytes, finding: Finding) -> Label:
    return Label(path, Standard.PDS4, raw=raw, findings=(finding,), usable=False)


def _syntax_finding(error: etree.XMLSyntaxError, raw: bytes, path: str) -> Finding:
    if b"<!DOCTYPE" in raw:
        return _doctype_finding(raw, path)
    name = os.path.basename(path)
    if not raw.strip():
        return Finding(f"{name} is empty", Location(path), "xml.syntax", variant="empty")
    reason = " ".join(re.sub(r", line \d+, column \d+$", "", str(error.msg)).split())
    if any(limit in reason for limit in _LIBXML_LIMITS):
        raise LimitExceeded(
            f"{name} nests elements more than {MAX_NESTING} deep, or holds an enormous name or text"
        )
    line, column = error.position
    at = Location(path, line or None, column or None)
    if "encoding" in reason.lower():
        return Finding(f"{name} is not valid UTF-8: {reason}", at, "xml.encoding", expected="UTF-8")
    reason = re.sub(r" line \d+", "", reason) + _likely_slip(reason, raw, line)
    return Finding(f"{name} is not well-formed XML: {reason}", at, "xml.syntax")


def _likely_slip(reason: str, raw: bytes, line: int) -> str:
    """What a word processor or a hand leaves, and libxml2 words obscurely."""
    if "EntityRef" in reason:
        return "; write & as &amp;"
    faulty = next(islice(io.BytesIO(raw), max(line - 1, 0), None), b"")
    text = faulty[:4096].decode(errors="replace")
    if re.search("=\\s*[\u2018\u2019\u201c\u201d]", text):
        return "; use straight quotes, not curly ones"
    return "; a tag holds a no-break space" if re.search("<[^<>]*\u00a0", text) else ""


def _doctype_finding(raw: bytes, path: str) -> Finding:
    line = raw.count(b"\n", 0, max(raw.find(b"<!DOCTYPE"), 0)) + 1
    message = f"{os.path.basename(path)} has a DOCTYPE, so it was not read"
    return Finding(message, Location(path, line), "xml.doctype")


def _vocabulary_finding(root: XmlNode) -> Finding | None:
    if root.namespace == NAMESPACE:
        return None
    if root.name.startswith("Product_") and root.named("Identification_Area"):
        where = f"the namespace {root.namespace}" if root.namespace else "no namespace"
        message = f"{root.name} is in {where}; a PDS4 product is in {NAMESPACE}"
        return Finding(message, root.at, "xml.namespace", found=root.namespace, expected=NAMESPACE)
    message = f"{os.path.basename(root.path)} is XML but no PDS4 label: its root is {root.name}"
    return Finding(message, root.at, "label.foreign", found=root.name)


def _encoding_findings(raw: bytes, path: str) -> tuple[Finding, ...]:
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\0" in raw[:4]:
        encoding, harmless = "UTF-32" if b"\0\0" in raw[:4] else "UTF-16", False
    else:
        declared = _DECLARED_ENCODING.match(raw)
        if declared is None or declared[1].upper() == b"UTF-8":
            return ()
        encoding, harmless = declared[1].decode("latin-1"), raw.isascii()
    finding = Finding(
        f"{os.path.basename(path)} is {'declared as' if harmless else 'in'} {encoding}; "
        "a PDS4 label is in UTF-8",
        Location(path, 1),
        "xml.encoding",
        Severity.WARNING if harmless else Severity.DEFAULT,
        found=encoding,
        expected="UTF-8",
    )
    return (finding,)
