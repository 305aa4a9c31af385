"""Quick access to the values of a class, for code that runs on every label."""

from __future__ import annotations

from typing import cast

from lxml import etree

from pdscheck.model import Constant, Location, Product
from pdscheck.pds4.parser import PDS, XML_SPACE, XmlNode, line_of

Element = etree._Element
Members = dict[str, Element]

_NAME_START = len(PDS)
_MAX_DIGITS = 40


def root_of(product: Product) -> Element:
    """The root element of a PDS4 product whose label is usable."""
    return cast("XmlNode", product.label.root).element


def model_version(product: Product) -> tuple[int, ...]:
    """The information model's version as numbers; empty if the label gives none."""
    parts = text_of(next(root_of(product).iter(PDS + "information_model_version"), None)).split(".")
    return tuple(int(part) for part in parts if part.isdecimal() and len(part) < _MAX_DIGITS)


def name_of(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def members_of(element: Element | None) -> Members:
    """The children of a core class, by name; of several with one name, the last."""
    if element is None:
        return {}
    return {child.tag[_NAME_START:]: child for child in element}


def text_of(element: Element | None) -> str:
    """The value with its white space collapsed, as nearly all PDS4 types ask."""
    if element is None:
        return ""
    text = element.text or ""
    return " ".join(text.split()) if "\n" in text or "  " in text else text.strip(XML_SPACE)


def integer_of(element: Element | None) -> int | None:
    if element is None:
        return None
    text = element.text
    if not text or not text.isascii() or "_" in text or len(text.strip()) > _MAX_DIGITS:
        return None
    try:
        return int(text)
    except ValueError:
        return None


def place(element: Element, path: str) -> Location:
    return Location(path, line_of(element), keyword=name_of(element))


def constant_of(element: Element | None, path: str) -> Constant | None:
    text = text_of(element)
    return Constant(text, place(element, path)) if text and element is not None else None
