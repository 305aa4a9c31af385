"""Real PDS3 products and labels, against the facts recorded with the corpus."""

import json
import os

import pvl
import pytest

from pdscheck.pds3.nodes import Block
from pdscheck.pds3.parser import parse_label
from pdscheck.pds3.reader import read_product
from tests.support.running import codes, findings
from tests.support.shared import PDS3_CORPUS, needs_corpus

pytestmark = [pytest.mark.slow, needs_corpus]

DAMAGE = {"file.size", "object.extent"}
GRAMMAR = {f"syntax.{each}" for each in ("statement", "value", "list", "quote", "block", "name")}
TRULY_MALFORMED = {
    "ISIS3/index.lbl",  # a comment that starts with #
    *(f"ale/{name}_pds3.lbl" for name in ("f004a47", "f004b65", "f704b28", "f735a00")),  # spliced
}


def listed(name):
    return json.loads((PDS3_CORPUS / name).read_text())


def test_objects_lie_where_the_corpus_says():
    for entry in listed("products.json"):
        path = PDS3_CORPUS / entry["label"]
        product = read_product(parse_label(str(path)), str(path.parent))
        sizes = {
            (o.name, os.path.basename(o.path).lower(), o.offset): o.size for o in product.objects
        }
        for extent in entry["extents"]:
            size = sizes[extent["object"], extent["file"].lower(), extent["offset"]]
            assert extent.get("bytes") in (None, size), (entry["name"], extent)


def test_damaged_and_absent_files_are_reported_and_no_others():
    for entry in listed("products.json"):
        found = set(codes(PDS3_CORPUS / entry["label"], content=False))
        defects = {defect["kind"] for defect in entry["defects"]}
        assert ("file.missing" in found) == ("missing_file" in defects), entry["name"]
        assert bool(found & DAMAGE) == bool(defects - {"missing_file"}), entry["name"]


def test_labels_broken_on_purpose_draw_a_finding_and_real_ones_no_false_error():
    malformed = set()
    for entry in listed("labels.json"):
        found = {each.code for each in findings(PDS3_CORPUS / entry["path"], content=False)}
        assert "internal.crash" not in found, entry["path"]
        if entry["expected_broken"] and entry["broken_in"] == "syntax":
            assert any(code.startswith("syntax.") for code in found), entry["path"]
        elif entry["expected_broken"] and entry["broken_in"] != "dictionary":
            assert found - {"keyword.identification"}, entry["path"]
        elif entry["origin"] == "real" and found & GRAMMAR:
            malformed.add(entry["path"].removeprefix("labels/real/"))
    assert malformed == TRULY_MALFORMED


def outline(node):
    return [
        (each.name, outline(each) if isinstance(each, Block) else None) for each in node.children
    ]


def pvl_outline(module):
    return [
        (name.upper(), pvl_outline(each) if hasattr(each, "keys") else None)
        for name, each in module.items()
    ]


def test_pvl_finds_the_same_statements_in_what_we_accept():
    compared = 0
    for entry in listed("labels.json"):
        label = parse_label(str(PDS3_CORPUS / entry["path"]))
        doubts = {each.code for each in label.findings} & {*GRAMMAR, "syntax.comment"}
        sound = label.usable and not doubts
        if sound and entry["pvl_parses"] and len(label.raw) < 4000 and not label.root.sfdu:
            theirs = pvl.loads(label.raw.decode("latin-1"))
            assert outline(label.root) == pvl_outline(theirs), entry["path"]
            compared += 1
    assert compared > 100
