"""The schemas that a label cites: in xsi:schemaLocation, and in xml-model instructions."""

from __future__ import annotations

import functools
import posixpath
import re
from typing import NamedTuple

from lxml import etree

XSI = "http://www.w3.org/2001/XMLSchema-instance"
SCHEMATRON_TYPE = "http://purl.oclc.org/dsdl/schematron"

_SCHEMA_LOCATION = f"{{{XSI}}}schemaLocation"
_PSEUDO_ATTRIBUTE = re.compile(r"""(\s*)([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_MODEL_ATTRIBUTES = {"href", "type", "schematypens", "charset", "title", "group", "phase"}
_VERSION_SUFFIX = re.compile(r"(_[0-9][0-9A-Z]{3,})+$")
_DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"


class Model(NamedTuple):
    """An xml-model instruction, read leniently so that a slip does not switch its rules off."""

    href: str
    """Empty if it names no Schematron file."""
    fault: str = ""
    problem: str = ""


class Citations(NamedTuple):
    namespace: str
    """Of the root."""
    locations: tuple[tuple[str, str], ...]
    """Each namespace with the address of its XML schema."""
    unpaired: str
    """A word of schemaLocation that has no partner."""
    models: tuple[Model, ...]


def citations_of(root: etree._Element, raw: bytes) -> Citations:
    lists: tuple[str, ...] = (root.get(_SCHEMA_LOCATION, ""),)
    if raw.count(b"schemaLocation") > bool(lists[0]):
        lists = tuple(filter(None, (each.get(_SCHEMA_LOCATION) for each in root.iter())))
    texts = tuple(each.text or "" for each in model_instructions(root))
    return _citations(root.tag.rpartition("}")[0][1:], lists, texts)


def model_instructions(root: etree._Element) -> list[etree._Element]:
    before = root.itersiblings(preceding=True)
    return [each for each in before if getattr(each, "target", "") == "xml-model"][::-1]


@functools.lru_cache(256)
def _citations(namespace: str, lists: tuple[str, ...], texts: tuple[str, ...]) -> Citations:
    locations: dict[str, str] = {}
    unpaired = ""
    for each in lists:
        words = each.split()[::-1]
        while words:
            word = words.pop()
            # After one stray word the rest would all be read the wrong way round.
            if word.endswith(".xsd"):
                unpaired = unpaired or word
                locations.setdefault(_usual_namespace(word), word)
            elif not words or (len(words) % 2 == 0 and not words[-1].endswith(".xsd")):
                unpaired = unpaired or word
            else:
                locations.setdefault(word, words.pop())
    return Citations(namespace, tuple(locations.items()), unpaired, tuple(map(_model, texts)))


def _usual_namespace(address: str) -> str:
    return posixpath.dirname(address).replace("https:", "http:", 1) or address


def _model(text: str) -> Model:
    matches = list(_PSEUDO_ATTRIBUTE.finditer(text))
    values = {match[2]: match[3] or match[4] or "" for match in matches}
    href, kind = values.get("href", "").strip(), values.get("schematypens")
    if not href:
        return Model("", "bad_type", "has no href")
    if kind != SCHEMATRON_TYPE and href.endswith((".xsd", ".rng", ".rnc")):
        return Model("")
    if not all(match[1] for match in matches[1:]):
        return Model(href, "spacing", "lacks a space between its attributes")
    if kind == SCHEMATRON_TYPE:
        return Model(href)
    wanted = f'schematypens="{SCHEMATRON_TYPE}"'
    if kind is not None:
        return Model(href, "bad_type", f'has schematypens="{kind}" in place of {wanted}')
    if unknown := sorted(values.keys() - _MODEL_ATTRIBUTES):
        return Model(href, "bad_type", f"has {unknown[0]} in place of {wanted}")
    return Model(href, "no_type", f"lacks {wanted}")


def used_namespaces(root: etree._Element, raw: bytes) -> tuple[str, ...]:
    """Those of the label's elements, besides the root's own, sorted."""
    own = root.tag.rpartition("}")[0][1:]
    declared = root.nsmap
    if raw.count(b"xmlns") == len(declared):
        found = {each for each in declared.values() if first_element(root, each) is not None}
    else:
        found = {each.tag.rpartition("}")[0][1:] for each in root.iter()}
    return tuple(sorted(found - {own, ""}))


def first_element(root: etree._Element, namespace: str) -> etree._Element | None:
    return next(root.iter(f"{{{namespace}}}*"), None)


def stem(address: str) -> str:
    return posixpath.splitext(posixpath.basename(address.replace("\\", "/")))[0]


def dictionary_name(address: str) -> str:
    """A schema file's name less its versions: PDS4_GEOM for PDS4_GEOM_1L00_1970.xsd."""
    return _VERSION_SUFFIX.sub("", stem(address))


def model_version_in(address: str) -> str:
    """The information model that a core schema is named for: 1.24.0.0 for PDS4_PDS_1O00."""
    match = re.fullmatch(r"PDS4_PDS_([0-9A-Z]{4})", stem(address))
    return ".".join(str(_DIGITS.index(digit)) for digit in match[1]) if match else ""
