import json

import pytest
from click.testing import CliRunner

from pdscheck.cli.resources import command
from pdscheck.model import UsageError
from pdscheck.resources import context_list, pds3_dictionary
from tests.support.dictionaries import FILES, OURS, must, pattern, publish, sch, write_label
from tests.support.pds4 import write
from tests.support.running import codes

DICTIONARY = "OBJECT = ELEMENT_DEFINITION\n NAME = ROWS\nEND_OBJECT\nEND\n/* done */\n"


def resources(*arguments):
    return CliRunner().invoke(command, list(map(str, arguments)), catch_exceptions=False)


def listed():
    entries = json.loads(resources("list", "--format", "json").output)["resources"]
    return sorted(each["path"].rpartition("/")[2] for each in entries)


def test_fetch_prepares_a_machine_without_a_network(tmp_path, server, monkeypatch):
    label = write_label(tmp_path / "delivery" / "a.xml", site=server.url)
    out = tmp_path / "out"
    assert resources("fetch", label.parent, "-o", out, "--allow-host", server.url).exit_code == 0

    monkeypatch.setenv("PDSCHECK_OFFLINE", "1")
    monkeypatch.setenv("PDSCHECK_CACHE", str(tmp_path / "empty"))
    monkeypatch.setenv("PDSCHECK_RESOURCES", str(out))
    assert codes(label, select=OURS) == []
    assert listed() == [*sorted(FILES), "registered_context_products.json"]
    assert context_list().by_name("d")[0].lid == "urn:a:b:context:c:d"


def test_fetch_names_what_it_could_not_get(tmp_path, server):
    del server.files["LAB_1000.sch"]
    label = write_label(tmp_path / "a.xml", site=server.url)
    result = resources("fetch", label, "--allow-host", server.url)
    assert result.exit_code == 3
    assert f"missing  {server.url}/LAB_1000.sch" in result.output


def test_fetch_takes_a_url_with_its_imports_or_a_dictionary(server):
    server.files["dd.txt"] = DICTIONARY
    urls = [f"{server.url}/{name}" for name in ("LAB_1000.xsd", "dd.txt")]
    assert resources("fetch", *urls, "--allow-host", server.url).exit_code == 0
    assert listed() == ["LAB_1000.xsd", "PDS4_PDS_1O00.xsd", "pdsdd.full"]


@pytest.mark.parametrize("with_target", [True, False])
def test_refresh_replaces_downloads_but_never_with_a_bad_one(tmp_path, server, with_target):
    label = write_label(tmp_path / "a.xml", site=server.url)
    resources("fetch", label, "--allow-host", server.url)
    server.files["LAB_1000.sch"] = sch(pattern("lab:Sample", must("false()")))
    server.files["LAB_1000.xsd"] = "<html/>"
    assert codes(label, select=OURS) == []

    targets = [label] if with_target else []
    assert resources("fetch", *targets, "--refresh", "--allow-host", server.url).exit_code == 3
    assert codes(label, select=OURS) == ["schematron.error"]
    assert server.asked.count("context.json") == server.asked.count("PDS4_PDS_1O00.xsd") == 2


def test_added_files_are_found_by_name(tmp_path):
    dictionary = write(tmp_path / "dd.txt", DICTIONARY)
    assert resources("add", publish(tmp_path / "loose"), dictionary).exit_code == 0
    assert codes(write_label(tmp_path / "a.xml"), select=OURS) == []
    assert pds3_dictionary().endswith("pdsdd.full")
    assert "LAB_1000.xsd" in resources("list").output


@pytest.mark.parametrize("text", ["<html/>", "{}", DICTIONARY[:40], "plain"])
def test_nothing_is_added_if_one_file_is_no_resource(tmp_path, text):
    with pytest.raises(UsageError, match=r"bad\.xsd"):
        resources("add", publish(tmp_path / "loose"), write(tmp_path / "bad.xsd", text))
    assert listed() == []


def test_an_absent_target_is_refused(tmp_path):
    with pytest.raises(UsageError, match="no such file"):
        resources("fetch", tmp_path / "absent")
