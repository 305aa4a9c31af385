"""What was released keeps working. The samples are as a release wrote or read them: never edit
one, but add another for a new version of its format."""

import shutil
from pathlib import Path

import pytest

import pdscheck
from tests.released.surface import surface

HERE = Path(__file__).parent


def test_nothing_released_is_gone_and_nothing_new_is_unlisted():
    released, present = set((HERE / "surface.txt").read_text().splitlines()), surface()
    assert released - present == set(), "a released name must keep working"
    assert present - released == set(), "see tests/released/surface.py"


@pytest.fixture
def samples(tmp_path):
    return shutil.copytree(HERE / "samples", tmp_path / "samples")


def test_version_1_configuration_profile_and_baseline(samples):
    report = pdscheck.check(samples / "delivery", config=samples / "config-v1.toml", jobs=1)
    assert [
        (each.code, each.severity, each.requirements, each.waived) for each in report.findings
    ] == [
        ("field.type", "error", (), "baseline"),
        ("icd.field_value", "error", ("V1-2",), ""),
        ("file.size", "error", ("V1-3",), "Agreed"),
    ]


def test_version_1_metadata_and_template(samples):
    result = pdscheck.label(
        samples / "counts.csv",
        to="pds4",
        output=samples / "out",
        meta=samples / "metadata-v1.toml",
        template=samples / "template-v1.xml.j2",
        jobs=1,
    )
    assert result.exit_code == 3
    root = pdscheck.read(samples / "out" / "counts.xml").label.root
    values = [root.value(f"//{name}") for name in ("title", "stop_date_time", "unit", "orbit")]
    assert values == ["Counts counts", "2020-01-01T00:00:01Z", "K", "42"]


def test_version_1_resource_cache(samples, monkeypatch):
    from pdscheck.resources import context_list

    monkeypatch.setenv("PDSCHECK_CACHE", str(samples / "cache"))
    assert context_list().by_name("Sample")[0].lid == "urn:nasa:pds:context:target:planet.sample"
