import pytest

from tests.support.dictionaries import context_list
from tests.support.pds4 import edit, write, write_product
from tests.support.running import findings

CONTEXT = "urn:nasa:pds:context"
MOON = f"{CONTEXT}:target:satellite.earth.moon"
ORBITER = ["LRO", "Lunar Reconnaissance Orbiter"]
PRODUCTS = [
    (f"{CONTEXT}:investigation:mission.lunar_reconnaissance_orbiter::1.0", ORBITER, ["Mission"]),
    (f"{CONTEXT}:instrument_host:spacecraft.lro::1.0", ORBITER, ["Spacecraft"]),
    (f"{CONTEXT}:instrument:lro.crat::1.0", [], []),
    (f"{MOON}::1.10", ["Moon"], ["Satellite"]),
]


@pytest.fixture
def registered(tmp_path, monkeypatch):
    monkeypatch.setenv("PDSCHECK_RESOURCES", str(tmp_path / "resources"))
    path = tmp_path / "resources" / "registered_context_products.json"
    return write(path, context_list(*PRODUCTS))


@pytest.fixture
def label(tmp_path, registered):
    return write_product(tmp_path / "a.tab")


def kinds(label, **settings):
    return [(each.code, each.variant) for each in findings(label, select=["context"], **settings)]


def test_case_and_the_type_of_a_component_do_not_matter(label):
    assert kinds(label) == []


def test_an_unknown_product_is_an_error_with_a_suggestion(label):
    [finding] = findings(edit(label, "earth.moon", "earth.mon"), select=["context"])
    assert finding.code == "context.unknown"
    assert finding.message.endswith(f"did you mean {MOON}?")


@pytest.mark.parametrize(("version", "found"), [("1.9", []), ("1.11", [("context.unknown", "")])])
def test_only_a_later_version_is_unknown(label, version, found):
    new = f"<lidvid_reference>{MOON}::{version}</lidvid_reference>"
    assert kinds(edit(label, f"<lid_reference>{MOON}</lid_reference>", new)) == found


@pytest.mark.parametrize(("old", "variant"), [(">Moon<", "name"), (">Satellite<", "type")])
def test_another_name_or_type(label, old, variant):
    assert kinds(edit(label, old, ">Planet<")) == [("context.mismatch", variant)]


def test_among_other_references_only_those_to_context_products_count(tmp_path, registered):
    references = ["urn:nasa:pds:other:data:a", f"{CONTEXT}:target:planet.vulcan"]
    label = write_product(tmp_path / "a.tab", references=references)
    assert [each.found for each in findings(label, select=["context"])] == references[1:]


def test_a_list_of_ones_own(label, tmp_path):
    own = write(tmp_path / "own.json", context_list((f"{MOON}2::1.0", ["Moon"], ["Satellite"])))
    assert kinds(edit(label, MOON, f"{MOON}2"), context_lists=[own]) == []


def test_without_a_sound_list_the_product_is_incomplete(label, registered):
    registered.write_text("[1,")
    assert kinds(label) == [("context.unavailable", "")]
    registered.unlink()
    [finding] = findings(label, select=["context"])
    assert (finding.severity, finding.resource[-5:]) == ("incomplete", ".json")
