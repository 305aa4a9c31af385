"""Inventories, membership, references and names in bundles and collections."""

import os

import pytest

import pdscheck
from tests.support import pds4
from tests.support.pds4 import BUNDLE, COLLECTION, edit, member, write_collection, write_product
from tests.support.running import findings

A, B = f"P,{COLLECTION}:a::1.0", f"P,{COLLECTION}:b::1.0"
INVENTORY, TOP = "collection_data.xml", "bundle_sample.xml"
WITHOUT_SCHEMAS = {"ignore": ("schema", "schematron", "context"), "jobs": 1}


def faults(*targets, **settings):
    """Each finding's code, with the name of the product that it is listed under."""
    report = pdscheck.check(list(targets), **WITHOUT_SCHEMAS, **settings)
    return sorted(
        (os.path.basename(product.path), finding.code)
        for product in report.products
        for finding in product.findings
    )


@pytest.fixture
def top(tmp_path):
    return pds4.write_bundle(tmp_path / "top").parent


@pytest.fixture
def data(top):
    return top / "data"


def test_a_sound_bundle_draws_nothing(top, data, resources):
    for target in (top, top / TOP, data, data / INVENTORY):
        assert findings(target) == []


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([A, B, "S,urn:nasa:pds:other:data:c"], []),
        ([A, f"P,  {COLLECTION}:b::1.0  "], []),
        ([A], [("b.xml", "member.unlisted")]),
        ([A, B, f"P,{COLLECTION}:c::1.0"], [(INVENTORY, "member.missing")]),
        ([A, B, f"P,{COLLECTION}:b::1.1"], [(INVENTORY, "member.missing")]),
        ([A, B, B], [(INVENTORY, "inventory.duplicate")]),
        ([A, B.replace("P,", "X,")], [(INVENTORY, "inventory.status")]),
        ([A, B.removesuffix("::1.0")], [(INVENTORY, "inventory.no_version")]),
    ],
)
def test_an_inventory_against_the_products(top, data, rows, expected):
    write_collection(data, rows)
    assert faults(top) == faults(data) == expected


def test_missing_members_are_one_finding_that_names_the_version_present(data):
    write_collection(data, [A, B, f"P,{COLLECTION}:a::2.0", f"P,{COLLECTION}:c::1.0"])
    [finding] = findings(data, select=["member"])
    assert (finding.count, finding.at.record) == (2, 3)
    assert finding.message.endswith("a::2.0 is not there; version 1.0 is")


def test_a_primary_member_extends_its_parents_lid(top, data):
    write_product(data / "b.tab", lid=f"{COLLECTION}x:b")
    write_collection(data, [A, f"P,{COLLECTION}x:b::1.0"])
    assert faults(top) == [(INVENTORY, "inventory.prefix")]


@pytest.mark.parametrize(
    ("members", "expected"),
    [
        ([member(COLLECTION)], []),
        ([member(COLLECTION), member("urn:nasa:pds:other:data", "Secondary")], []),
        ([member(COLLECTION), member(COLLECTION)], [(TOP, "inventory.duplicate")]),
        ([member(f"{BUNDLE}:browse")], [(TOP, "member.missing"), (INVENTORY, "member.unlisted")]),
    ],
)
def test_a_bundle_against_its_collections(top, members, expected):
    pds4.write_bundle_label(top, *members)
    assert faults(top) == expected


def test_versions_are_compared_as_numbers(top, data):
    write_collection(data, [A, f"P,{COLLECTION}:gone::1.0"], version="1.9")
    write_collection(data, [A, B], version="1.10", stem="collection_a")
    pds4.write_bundle_label(top, member(COLLECTION))
    assert faults(top) == [(INVENTORY, "member.superseded")]


def test_the_bundle_label_that_is_named_is_in_force(top, data):
    write_collection(data, [A, B, f"P,{COLLECTION}:c::1.0"], version="2.0", stem="collection_2")
    pds4.write_bundle_label(top, member(f"{COLLECTION}::2.0"), version="2.0", stem="bundle_2")
    assert faults(top / TOP) == [
        ("bundle_2.xml", "member.superseded"),
        ("collection_2.xml", "member.superseded"),
    ]
    assert faults(top) == [
        (TOP, "member.superseded"),
        ("collection_2.xml", "member.missing"),
        (INVENTORY, "member.superseded"),
    ]


def test_a_new_collection_that_the_bundle_forgot(top, data):
    write_collection(data, [A, B], version="2.0", stem="collection_2")
    assert faults(top) == [("collection_2.xml", "member.unlisted")]


def test_an_older_version_of_a_member_is_only_noted(data):
    write_product(data / "a_old.tab", lid=f"{COLLECTION}:a", version="0.9")
    [finding] = findings(data, select=["member"])
    assert (finding.code, finding.severity.value) == ("member.unlisted", "info")


def test_a_broken_label_is_its_own_fault_alone(top, data):
    edit(data / "a.xml", "</title>", "")
    assert faults(top) == [("a.xml", "xml.syntax")]
    edit(data / INVENTORY, "</title>", "")
    assert faults(top) == [("a.xml", "xml.syntax"), (INVENTORY, "xml.syntax")]


def test_a_lost_inventory_is_one_fault(top, data):
    (data / "collection_data.csv").unlink()
    assert faults(top) == [(INVENTORY, "file.missing")]


def test_rows_are_counted_even_without_content(top, data):
    assert faults(top, content=False) == []
    edit(data / INVENTORY, "<records>2", "<records>3")
    assert faults(top, content=False) == [(INVENTORY, "inventory.records")]
    assert len(faults(top)) == 1


@pytest.mark.parametrize(
    ("cited", "in_bundle", "in_collection"),
    [
        (f"{COLLECTION}:b", False, False),
        (f"{COLLECTION}:b::1.0", False, False),
        (BUNDLE, False, False),
        (f"{BUNDLE}2:data:c", False, False),
        (f"{COLLECTION}:b::2.0", True, True),
        (f"{BUNDLE}:document:guide", True, False),
    ],
)
def test_references_are_followed_inside_the_delivery(top, data, cited, in_bundle, in_collection):
    write_product(data / "a.tab", references=[cited])
    assert faults(top) == [("a.xml", "reference.missing")] * in_bundle
    assert faults(data) == [("a.xml", "reference.missing")] * in_collection


def test_two_labels_with_one_identifier(top, data):
    write_product(data / "c.tab", lid=f"{COLLECTION}:a")
    assert faults(top) == [("c.xml", "identifier.duplicate")]


def test_a_file_is_described_by_one_product(data):
    edit(data / "b.xml", ">b.tab<", ">a.tab<")
    assert faults(data / "a.xml", data / "b.xml") == [("b.xml", "file.claimed_twice")]
    edit(data / "b.xml", "data:b<", "data:a<")
    edit(data / "b.xml", ">1.0<", ">2.0<")
    assert faults(data / "a.xml", data / "b.xml") == []


def test_mixed_models_are_reported_once(top, data):
    edit(data / "b.xml", "1.24.0.0", "1.23.0.0")
    assert faults(top) == [("b.xml", "label.mixed_models")]


def test_unlabelled_files_matter_in_a_bundle_but_not_in_a_folder(top, data, tmp_path):
    for folder in (data, write_product(tmp_path / "loose" / "a.tab").parent):
        pds4.write(folder / "notes.txt", "x")
        pds4.write(folder / "table.xml", "<VOTABLE/>")
        pds4.write(folder / ".DS_Store", "x")
    [finding] = findings(top, select=["file"])
    assert (finding.code, finding.count) == ("file.unlabelled", 2)
    assert faults(tmp_path / "loose") == []


@pytest.mark.parametrize(
    ("path", "code"),
    [
        ("data/v1.0/x.txt", "name.folder"),
        ("data/nul/x.txt", "name.folder"),
        ("data/x#.txt", "name.file"),
        ("data/browse/x.txt", "name.reserved"),
        ("data/A.tab", "name.case_clash"),
        ("browse/x.txt", None),
    ],
)
def test_names_in_a_bundle(top, path, code):
    pds4.write(top / path, "x")
    assert [f.code for f in findings(top, select=["name"])] == ([code] if code else [])


def test_each_bundle_of_a_run_must_hold_its_own_members(top, tmp_path):
    other = pds4.write_bundle(tmp_path / "other").parent
    for name in ("b.xml", "b.tab"):
        (other / "data" / name).unlink()
    assert faults(top, other) == [(INVENTORY, "member.missing")]


def test_an_inventory_of_junk_gives_findings(top, data):
    pds4.write(data / "collection_data.csv", b"\xff\0" * 100_000)
    assert (INVENTORY, "inventory.status") in faults(top)
