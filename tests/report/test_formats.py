"""Each format, through the installed command and an independent reader."""

import json
import re
from pathlib import Path

import jsonschema
import junitparser
import pytest
from sarif_pydantic import Sarif

import pdscheck.report
from tests.support import pds4
from tests.support.running import run

SCHEMA = json.loads(Path(pdscheck.report.__file__).with_name("report.schema.json").read_text())


def report(folder, form, *more):
    result = run("check", "data", "--format", form, *more, cwd=folder)
    assert (result.returncode, result.stderr) == (1, "")
    return result.stdout


def test_text_shows_the_label_line_and_tells_a_missing_schema_once(delivery):
    pds4.write_product(delivery / "data" / "four" / "b.tab")
    text = report(delivery, "text")
    assert '      5 | ^TABLE = "ODD.TAB"\n    = found odd.tab, expected ODD.TAB\n' in text
    assert "--> data/BAD.TAB, TABLE, record 2, COUNT, byte offset 6\n" in text
    assert len(re.findall(r"^Not at hand, for 2 products: .*\.xsd", text, re.MULTILINE)) == 1
    assert text.splitlines()[-1].startswith("FAIL: 6 products: 2 passed, 2 failed, 2 incomplete")


def test_json_follows_its_schema(delivery):
    document = json.loads(report(delivery, "json", "--coverage"))
    jsonschema.validate(document, SCHEMA)
    [bad] = [each for each in document["products"] if each["path"] == "data/BAD.LBL"]
    [finding] = bad["findings"]
    assert (bad["standard"], bad["status"]) == ("pds3", "fail")
    assert (finding["file"], finding["record"], finding["offset"]) == ("data/BAD.TAB", 2, 6)


def test_sarif_has_rule_help_and_fingerprints_that_outlive_moves(delivery):
    [first] = Sarif.model_validate_json(report(delivery, "sarif")).runs
    rules = first.tool.driver.rules
    assert all("Fix:" in rule.help.text for rule in rules)
    assert all(rules[result.rule_index].id == result.rule_id for result in first.results)

    pds4.edit(delivery / "data" / "BAD.LBL", "RECORD_TYPE", "\r\nRECORD_TYPE")
    (delivery / "moved").mkdir()
    (delivery / "data").rename(delivery / "moved" / "data")
    [second] = Sarif.model_validate_json(report(delivery / "moved", "sarif")).runs
    before, after = (
        [r.partial_fingerprints["pdscheck/v1"] for r in run.results] for run in (first, second)
    )
    assert before == after
    assert len(set(before)) == len(before)


@pytest.mark.parametrize(
    ("flags", "counts"),
    [((), (5, 2, 1, 0)), (("--strict", "--allow-incomplete"), (5, 3, 0, 1))],
)
def test_junit_fails_what_fails_the_run(delivery, flags, counts):
    [suite] = junitparser.JUnitXml.fromstring(report(delivery, "junit", *flags).encode())
    assert (suite.tests, suite.failures, suite.errors, suite.skipped) == counts
    suite.update_statistics()
    assert (suite.tests, suite.failures, suite.errors, suite.skipped) == counts


def test_github_annotations_parse_as_the_runner_parses_them(delivery):
    annotations = []
    for line in report(delivery, "github").splitlines():
        if line.lstrip().startswith("::"):
            command, listed = line[2:].split("::", 1)[0].split(" ", 1)
            annotations.append((command, dict(each.split("=", 1) for each in listed.split(","))))
    expected = {"file": "data/ODD.LBL", "line": "5", "col": "1", "title": "file.name_case"}
    assert ("warning", expected) in annotations
    assert all("title" in properties for _, properties in annotations)


@pytest.mark.parametrize("form", pdscheck.report.FORMATS)
def test_text_from_a_label_stays_text(delivery, form):
    text = report(delivery, form)
    assert "onerror" in text
    assert not re.search(r"^\s*::error::|\x1b|##\[", text, re.MULTILINE)
    assert form not in ("html", "junit") or "<img" not in text


def test_several_reports_come_from_one_run(delivery):
    text = report(delivery, "sarif=out/a.sarif", "--format", "junit=out/a.xml")
    assert "FAIL data/BAD.LBL" in text
    assert sorted(each.name for each in (delivery / "out").iterdir()) == ["a.sarif", "a.xml"]
    assert (
        run("check", "data", "--format", "json", "--format", "html", cwd=delivery).returncode == 2
    )
