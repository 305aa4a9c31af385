"""The pages on profiles are true: generated ones are current, and examples load and run."""

import json
import re
import runpy
import shlex
import sys

import pytest

from pdscheck import profiles
from pdscheck.profiles import sources
from pdscheck.profiles.book import FAMILIES, PLAIN_REFERENCES
from pdscheck.profiles.entries import ENTRIES, entry_class
from tests.support.profiles import invoke
from tests.support.shared import REPOSITORY

DOCS = REPOSITORY / "docs"
BUILT_IN = [name for name, path in sources.named().items() if sources.is_built_in(path)]


def blocks(page):
    pattern = r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```'
    return re.findall(pattern, (DOCS / page).read_text(), re.S | re.M)


@pytest.mark.parametrize("name", BUILT_IN)
def test_the_page_of_each_profile_is_current(name):
    command = f"profiles show {name} --format markdown"
    page = DOCS / "instruments" / f"{name}.md"
    assert invoke(command) == (0, page.read_text()), f"run: pdscheck {command} > {page}"


@pytest.mark.parametrize("name", BUILT_IN)
def test_a_built_in_profile_names_only_rules_that_exist(name):
    profile = profiles.load(name)
    for match in (*profile.reviewer.tags, *profile.reviewer.adjustments):
        match.check_codes(profile.rules.rules)
    assert profile.name == name


def test_list_and_show_give_the_same_requirements():
    assert re.search(r"^tes +Mars Global .* \(50 requirements\)$", invoke("profiles list")[1], re.M)
    assert re.search(r"^TES-14 +3\.1 +error .* file\.size$", invoke("profiles show tes")[1], re.M)
    listed = json.loads(invoke("profiles show tes --format json")[1])["requirements"]
    assert [each["id"] for each in listed] == [f"TES-{number:02}" for number in range(1, 51)]
    assert listed[9]["checks"] == ["tes.clock_time"]


def test_the_reference_names_every_key():
    prose = re.sub("```.*?```", "", (DOCS / "profile-format.md").read_text(), flags=re.S)
    words = set(re.findall(r"\w+", " ".join(re.findall("`[^`]+`", prose))))
    keys = {key for table in ENTRIES for key in entry_class(table).KEYS}
    assert {*ENTRIES, *keys, *FAMILIES, *PLAIN_REFERENCES} - words == set()


def test_the_examples_of_the_reference_load(tmp_path):
    examples = [text for kind, _, text in blocks("profile-format.md") if kind == "toml"]
    whole = [each for each in examples if each.startswith("version")]
    pieces = [each for each in examples if each not in whole and "entry-points" not in each]
    more = {name for each in pieces for name in re.findall(r"REX-\d+", each)} - {
        f"REX-{n}" for n in (1, 2, 3)
    }
    declared = "".join(f'[requirements.{name}]\nsummary = "More."\n' for name in more)
    (tmp_path / "more.toml").write_text(declared + "".join(pieces))
    whole[0] = 'include = ["more.toml"]\n' + whole[0]
    for number, text in enumerate(whole):
        (tmp_path / f"{number}.toml").write_text(text)
        assert all(each.checks for each in profiles.load(tmp_path / f"{number}.toml").requirements)


def test_the_tutorial_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    commands = 0
    for kind, title, text in blocks("writing-a-profile.md"):
        if title:
            (tmp_path / title).write_text(text)
        for session in text.split("$ ")[1:] if kind == "console" else ():
            line, *shown = session.splitlines()
            program, *arguments = shlex.split(line)
            commands += 1
            if program == "python":
                monkeypatch.setattr(sys, "argv", arguments)
                runpy.run_path(arguments[0])
                continue
            code, output = invoke(arguments)
            assert [each for each in shown if each not in output.splitlines()] == [], output
            assert code == shown[-1].startswith("FAIL")
    assert commands == 8
