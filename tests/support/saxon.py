"""Schematron by Saxon, as the oracle: each pattern becomes an XSLT mode, as the standard has it."""

import copy
import functools
import random
from collections import Counter
from xml.sax.saxutils import quoteattr

import saxonche
from lxml import etree

from pdscheck.pds4.citations import citations_of
from pdscheck.pds4.parser import parse_label
from pdscheck.pds4.schematron import load_schematron
from pdscheck.pds4.schematron_walk import RuleIndex
from tests.support.shared import PDS4_CORPUS, RESOURCES

SCH = "{http://purl.oclc.org/dsdl/schematron}"
ERROR = "error"


@functools.cache
def _processor():
    return saxonche.PySaxonProcessor(license=False)


def _variables(element):
    return "".join(
        f"<x:variable name={quoteattr(each.get('name'))} select={quoteattr(each.get('value'))}/>"
        for each in element.iterchildren(SCH + "let")
    )


def _template(rule, mode, priority):
    checks = ""
    for each in rule.iterchildren(SCH + "assert", SCH + "report"):
        test = f"({each.get('test')})"
        fires = quoteattr(f"not({test})" if each.tag == SCH + "assert" else test)
        out = f"<x:value-of select=\"concat('{each.sourceline} ', $place, ' %s;')\"/>"
        checks += f"<x:try>{_variables(rule)}<x:if test={fires}>{out % 'fired'}</x:if>"
        checks += f"<x:catch>{out % ERROR}</x:catch></x:try>"
    return (
        f'<x:template match={quoteattr(rule.get("context"))} mode="{mode}" priority="{priority}">'
        '<x:variable name="place" select="count(ancestor::*) + count(preceding::*)"/>'
        f"{checks}</x:template>"
    )


@functools.cache
def _stylesheet(path):
    root = etree.parse(path).getroot()
    prefixes = {each.get("prefix"): each.get("uri") for each in root.iterchildren(SCH + "ns")}
    body, calls = _variables(root), ""
    for number, pattern in enumerate(root.iterchildren(SCH + "pattern")):
        rules = list(pattern.iterchildren(SCH + "rule"))
        body += _variables(pattern) + f'<x:mode name="m{number}" on-no-match="deep-skip"/>'
        body += "".join(_template(rule, f"m{number}", -rank) for rank, rule in enumerate(rules))
        calls += f'<x:apply-templates select="$all" mode="m{number}"/>'
    text = (
        '<x:stylesheet version="3.0" xmlns:x="http://www.w3.org/1999/XSL/Transform" '
        + " ".join(f'xmlns:{prefix}="{uri}"' for prefix, uri in prefixes.items())
        + f'><x:output method="text"/>{body}<x:template match="/">'
        + f'<x:variable name="all" select="//*"/>{calls}</x:template></x:stylesheet>'
    )
    return _processor().new_xslt30_processor().compile_stylesheet(stylesheet_text=text)


def by_saxon(root, path):
    """How often each element's place fired an assertion, or met an error in one.

    None if an error in a pattern's variable stopped the whole transformation.
    """
    document = _processor().parse_xml(xml_text=etree.tostring(root).decode())
    stylesheet = _stylesheet(path)
    try:
        output = stylesheet.transform_to_string(xdm_node=document) or ""
    except saxonche.PySaxonApiError:
        return None
    return Counter((int(w[1]), w[2]) for w in map(str.split, output.split(";")) if w)


@functools.cache
def _index(path):
    return RuleIndex([load_schematron(path.read_bytes(), path.name)])


def by_pdscheck(root, path):
    places = {element: place for place, element in enumerate(root.iter())}
    return Counter(
        (places[each.element(root)], ERROR if each.failure else "fired")
        for each in _index(path).apply(root)
    )


def corpus_pairs():
    """Each distinct label of the corpus, with each published Schematron file that it cites."""
    met = set()
    for path in sorted(PDS4_CORPUS.rglob("*")):
        if path.suffix.lower() not in (".xml", ".lblx") or not path.is_file():
            continue
        label = parse_label(str(path))
        if label.usable and label.raw not in met:
            met.add(label.raw)
            for model in citations_of(label.root.element, label.raw).models:
                published = RESOURCES / model.href.partition("://")[2]
                if published.is_file():
                    yield path, published


def mutated(root, seed):
    """A copy with some values changed, and some elements dropped, doubled or given a unit."""
    chance = random.Random(seed)
    root = copy.deepcopy(root)
    elements = list(root.iter())[1:]
    texts = [each.text for each in elements if not len(each)]
    for element in chance.sample(elements, min(len(elements), 3 + len(elements) // 15)):
        action = chance.randrange(6)
        if action == 0:
            element.getparent().remove(element)
        elif action == 1:
            element.addnext(copy.deepcopy(element))
        elif action == 2:
            element.set("unit", chance.choice(["km", "deg", "bogus"]))
        elif not len(element):
            element.text = chance.choice(["bogus", "0", "-1", "", "A:b::1", *texts[:3]])
    return root
