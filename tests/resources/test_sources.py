import os
from pathlib import Path

import pytest

import pdscheck
from pdscheck.model import UsageError
from tests.support.dictionaries import (
    FILES,
    LAB,
    LAB_XSD,
    OURS,
    SITE,
    must,
    pattern,
    publish,
    sch,
    write_label,
)
from tests.support.pds4 import edit, write
from tests.support.running import codes, findings


def write_catalog(path, entries):
    return write(
        path,
        '<!DOCTYPE catalog SYSTEM "absent.dtd">'
        f'<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">{entries}</catalog>',
    )


def test_the_order_of_sources(tmp_path, monkeypatch):
    def source(folder, name):
        rules = sch(pattern("lab:Sample", must("false()", name)))
        return publish(folder, FILES | {"LAB_1000.sch": rules})

    def used(**settings):
        return [each.message for each in findings(label, select=OURS, **settings)]

    label = write_label(tmp_path / "a.xml")
    source(Path(os.environ["PDSCHECK_CACHE"], "resources-v1", "schemas.test"), "cache")
    assert used() == ["cache"]
    monkeypatch.setenv("PDSCHECK_RESOURCES", str(source(tmp_path / "r/schemas.test", "own").parent))
    assert used() == ["own"]
    source(tmp_path / "mapped", "catalog")
    entry = f'<rewriteURI uriStartString="{SITE}/" rewritePrefix="mapped/"/>'
    catalogs = [write_catalog(tmp_path / "catalog.xml", entry)]
    assert used(catalogs=catalogs) == ["catalog"]
    named = source(tmp_path / "named", "named") / "LAB_1000.sch"
    assert used(catalogs=catalogs, schematrons=[named.rename(tmp_path / "x.sch")]) == ["named"]


@pytest.mark.parametrize(
    "entry",
    [
        f'<uri name="{SITE}/LAB_1000.xsd" uri="my dir/lab.xsd"/>',
        f'<uri name="{LAB}" uri="my%20dir/lab.xsd"/>',
        f'<group xml:base="my dir/"><system systemId="{SITE}/LAB_1000.xsd" uri="lab.xsd"/></group>',
        '<systemSuffix systemIdSuffix="LAB_1000.xsd" uri="my dir/lab.xsd"/>',
        '<nextCatalog catalog="catalog.xml"/><nextCatalog catalog="my dir/next.xml"/>',
    ],
)
def test_catalog_entries_apply_to_imports_too(tmp_path, monkeypatch, entry):
    monkeypatch.setenv("PDSCHECK_RESOURCES", str(publish(tmp_path / "flat")))
    strict = LAB_XSD.replace("nonNegativeInteger", "negativeInteger")
    write(tmp_path / "my dir" / "lab.xsd", strict)
    write_catalog(tmp_path / "my dir" / "next.xml", f'<uri name="{LAB}" uri="lab.xsd"/>')
    catalogs = [write_catalog(tmp_path / "catalog.xml", entry)]
    label = write_label(tmp_path / "a.xml")
    assert codes(label, select=OURS, catalogs=catalogs) == ["schema.invalid"]

    edit(label, f"{LAB} {SITE}/LAB_1000.xsd", "")
    imported = f'<xs:import namespace="{LAB}" schemaLocation="{SITE}/LAB_1000.xsd"/><xs:element'
    edit(tmp_path / "flat" / "PDS4_PDS_1O00.xsd", "<xs:element", imported)
    assert codes(label, select=OURS, catalogs=catalogs) == ["schema.invalid"]


def test_a_catalog_that_leads_nowhere_is_told_of(tmp_path, monkeypatch):
    entry = f'<rewriteSystem systemIdStartString="{SITE}/" rewritePrefix="absent/"/>'
    settings = {"select": OURS, "catalogs": [write_catalog(tmp_path / "catalog.xml", entry)]}
    label = write_label(tmp_path / "a.xml")
    variants = {each.variant for each in findings(label, **settings)}
    assert variants == {"catalog_xsd", "catalog_schematron"}

    monkeypatch.setenv("PDSCHECK_RESOURCES", str(publish(tmp_path / "flat")))
    report = pdscheck.check([label], **settings)
    assert report.exit_code == 0
    assert any("was used instead" in note for note in report.summary.notes)


def test_a_named_schema_replaces_the_cited_one(tmp_path, monkeypatch):
    monkeypatch.setenv("PDSCHECK_RESOURCES", str(publish(tmp_path / "flat")))
    draft = write(tmp_path / "draft.xsd", LAB_XSD.replace("nonNegative", "negative"))
    label = write_label(tmp_path / "a.xml")
    assert codes(label, select=OURS, schemas=[draft]) == ["schema.invalid"]


@pytest.mark.parametrize("option", ["schemas", "schematrons", "catalogs", "context_lists"])
def test_a_named_file_of_the_wrong_kind_stops_the_run(tmp_path, option):
    with pytest.raises(UsageError, match="wrong"):
        findings(write_label(tmp_path / "a.xml"), **{option: [write(tmp_path / "wrong", "<a/>")]})


def test_a_label_may_cite_files_beside_it_but_not_outside_its_delivery(tmp_path):
    folder = publish(tmp_path / "delivery")
    assert codes(write_label(folder / "a.xml", site=""), select=OURS) == []
    for site in ("../delivery", str(folder), folder.as_uri()):
        found = findings(write_label(tmp_path / "other" / "a.xml", site=site), select=OURS)
        assert {"outside the delivery" in each.message for each in found} == {True}
