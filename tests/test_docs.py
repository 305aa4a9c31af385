"""The manual's examples run, and its links lead somewhere."""

import doctest
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from pdscheck.engine.config import load_config
from tests.support.running import COMMAND
from tests.support.shared import REPOSITORY

PAGES = sorted(
    [*REPOSITORY.glob("*.md"), *REPOSITORY.glob("docs/**/*.md"), *REPOSITORY.glob("examples/*.md")]
)


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def test_the_api_examples_run(monkeypatch):
    monkeypatch.chdir(REPOSITORY)
    result = doctest.testfile("docs/python-api.md", module_relative=False)
    assert (result.failed, result.attempted > 5) == (0, True)


def test_the_sample_configuration_loads(tmp_path):
    [text] = blocks(REPOSITORY / "docs" / "configuration.md", "toml")
    (tmp_path / "pdscheck.toml").write_text(text)
    assert len(load_config(str(tmp_path / "pdscheck.toml")).waivers) == 1


def test_the_sample_rule_passes_its_sample_test(tmp_path, monkeypatch):
    from pdscheck.engine import plan
    from pdscheck.rules import RuleSet, general_rules

    sample = {}
    for block in blocks(REPOSITORY / "CONTRIBUTING.md", "python"):
        exec(block, sample)
    added = RuleSet(sample.values())
    monkeypatch.setattr(plan, "general_rules", lambda *standards: general_rules(*standards) | added)
    plan.plan_for.cache_clear()
    try:
        sample["test_a_table_without_rows_is_reported"](tmp_path)
    finally:
        plan.plan_for.cache_clear()


@pytest.mark.slow
def test_the_getting_started_commands_do_what_the_page_says(tmp_path):
    shutil.copytree(REPOSITORY / "examples", tmp_path / "examples")
    environment = {**os.environ, "PATH": f"{Path(COMMAND).parent}{os.pathsep}{os.environ['PATH']}"}
    _, *steps = blocks(REPOSITORY / "docs" / "getting-started.md", "sh")
    codes = [subprocess.call(["bash", "-c", step], cwd=tmp_path, env=environment) for step in steps]
    assert codes == [1, 2, 0, 3]
    assert (tmp_path / "out" / "COLD.LBL").is_file()


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(), flags=re.DOTALL)
    broken = []
    for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(f"{path}#{anchor}")
    assert broken == []
