import subprocess
import sys

import pytest

import pdscheck
from pdscheck import profiles
from tests.support import pds3
from tests.support.profiles import write_profile

TES = {"DATA_SET_ID": '"MGS-M-TES-3-TSDR-V1.0"', "INSTRUMENT_ID": "TES", "SPACECRAFT_ID": "MGS"}
OTHER = {"DATA_SET_ID": '"CO-S-CIRS-2-TSDR-V1.0"', "INSTRUMENT_ID": "CIRS", "SPACECRAFT_ID": "CO"}


def write(path, **keywords):
    table = pds3.table(pds3.column("A", "MSB_INTEGER", 1, 2), rows=1, row_bytes=2)
    return pds3.write_attached(
        path, b"\0\1", table, record_bytes=2, INSTRUMENT_HOST_NAME=None, **keywords
    )


def chosen(path, profile="auto"):
    return pdscheck.check([path], profile=profile, content=False, jobs=1).products[0].profile


@pytest.mark.parametrize(
    ("name", "keywords", "expected"),
    [
        ("A.DAT", {**OTHER, "DATA_SET_ID": TES["DATA_SET_ID"]}, "tes"),
        ("A.DAT", {**TES, "DATA_SET_ID": '"MGS-M-TSE-3-TSDR-V1.0"'}, "tes"),
        ("obs04101.dat", {**OTHER, "SPACECRAFT_ID": "MGS"}, "tes"),
        ("OBS04101.DAT", {"DATA_SET_ID": None}, "tes"),
        ("OBS04101.DAT", OTHER, ""),
        ("A.DAT", {**OTHER, "INSTRUMENT_ID": "TES"}, ""),
        ("A.DAT", OTHER, ""),
    ],
)
def test_any_one_sign_selects(tmp_path, name, keywords, expected):
    assert chosen(write(tmp_path / name, **keywords)) == expected


def test_a_named_profile_applies_to_data_whatever_they_say(tmp_path):
    assert chosen(write(tmp_path / "A.DAT", **OTHER), "tes") == "tes"
    assert chosen(write(tmp_path / "A.DAT", **TES), "none") == ""
    catalog = pds3.write(tmp_path / "DATASET.CAT", pds3.label(pds3.block("DATA_SET"), **TES))
    assert (chosen(catalog, "tes"), chosen(catalog)) == ("", "")


def test_finding_that_none_applies_loads_none(tmp_path):
    script = (
        "import sys, pdscheck; pdscheck.read(sys.argv[1]);"
        "heavy = ('numpy', 'importlib.metadata', 'pdscheck.profiles.loader');"
        "print([each for each in heavy if each in sys.modules])"
    )
    command = [sys.executable, "-c", script, write(tmp_path / "A.DAT", **OTHER)]
    assert subprocess.run(command, capture_output=True, text=True).stdout == "[]\n"


@pytest.fixture
def site(tmp_path, monkeypatch):
    """A folder of installed packages, with one that has a profile's entry point."""
    info = tmp_path / "site" / "rex_profile-1.0.dist-info"
    info.mkdir(parents=True)
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: rex-profile\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text("[pdscheck.profiles]\nrex = rex_profile\n")
    monkeypatch.syspath_prepend(info.parent)
    return info.parent


def test_a_plug_in_is_listed_and_chosen_and_its_rules_run(tmp_path, site):
    package = site / "rex_profile"
    write_profile(
        package, "[select]\ninstrument = 'REX'", head='rules = "rules.py"', name="profile.toml"
    )
    (package / "__init__.py").touch()
    (package / "rules.py").write_text(
        "from pdscheck.profiles.api import Product, rule\n"
        "@rule('rex.always', 'R-2', on=Product)\n"
        "def always(product, view):\n"
        "    yield view.finding('R-2', 'seen', view.place())\n"
    )

    [product] = pdscheck.check(
        [write(tmp_path / "A.DAT", **{**OTHER, "INSTRUMENT_ID": "REX"})]
    ).products

    assert profiles.available()[-1] == product.profile == "rex"
    assert [(each.code, each.severity) for each in product.findings] == [("rex.always", "warning")]
    assert not profiles.has_code("rex")


def test_a_broken_plug_in_is_named(tmp_path, site):
    with pytest.raises(pdscheck.UsageError, match="plug-in 'rex' names rex_profile"):
        profiles.available()


def test_a_plug_in_that_was_installed_without_its_toml_is_named(site):
    (site / "rex_profile").mkdir()
    (site / "rex_profile" / "__init__.py").touch()
    with pytest.raises(pdscheck.UsageError, match=r"'rex' was installed without .* package data"):
        profiles.available()
