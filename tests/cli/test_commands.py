import json
import os
import pty
import subprocess
import time

import pytest

from pdscheck.engine.catalogue import all_rules
from tests.support import pds4
from tests.support.counts import BAD, write_counts, write_mixed
from tests.support.running import COMMAND, run
from tests.support.sabotage import write_profile
from tests.support.shared import REPOSITORY


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (["GOOD.LBL"], 0),
        (["ODD.LBL"], 0),
        (["ODD.LBL", "--strict"], 1),
        (["."], 1),
        (["absent"], 2),
        (["GOOD.LBL", "--format", "jsn"], 2),
        (["GOOD.LBL", "--profile", "absent"], 2),
        (["a.xml"], 3),
    ],
)
def test_exit_codes(tmp_path, arguments, code):
    pds4.write_product(write_mixed(tmp_path) / "a.tab")
    result = run("check", *arguments, cwd=tmp_path)
    assert result.returncode == code
    assert "Traceback" not in result.stderr


@pytest.mark.parametrize(("command", "code"), [("check", 1), ("show", 141)])
def test_a_closed_pipe_is_no_pass_and_no_traceback(tmp_path, command, code):
    reader, writer = os.pipe()
    os.close(reader)
    label = write_counts(tmp_path / "A.TAB", BAD)
    result = subprocess.run([COMMAND, command, label], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (result.returncode, result.stderr) == (code, b"")


def test_a_report_that_cannot_be_written_is_no_pass(tmp_path):
    result = run("check", write_counts(tmp_path / "A.TAB"), "-o", "/dev/full")
    assert result.returncode == 2
    assert "/dev/full: cannot be written" in result.stderr


def test_a_terminal_gets_a_progress_bar(tmp_path):
    arguments = [write_mixed(tmp_path / "data"), "--profile"]
    arguments.append(write_profile(tmp_path, "BAD", "time.sleep(0.4)"))
    ours, theirs = pty.openpty()
    environment = {**os.environ, "TERM": "xterm"}
    subprocess.run(
        [COMMAND, "check", *arguments], stdout=subprocess.PIPE, stderr=theirs, env=environment
    )
    os.close(theirs)
    assert b"left" in os.read(ours, 65536)
    os.close(ours)


def test_show_gives_the_layout_and_some_rows(tmp_path):
    label = write_counts(tmp_path / "A.TAB", 5, BAD)
    assert run("show", label).stdout.splitlines()[2:] == [
        "    `-- TABLE: bytes 0 to 11 (12), character, 2 rows of 6 bytes",
        "        |-- COUNT: ASCII_INTEGER, bytes 0 to 3 (4)",
        "        |-- row 1: COUNT=5",
        "        `-- row 2: COUNT='x1'",
    ]
    [table] = json.loads(run("show", label, "--format", "json").stdout)["objects"]
    contract = {"name": "TABLE", "kind": "TABLE", "file": "A.TAB", "offset": 0, "bytes": 12}
    assert contract.items() <= table.items()


def test_rules_and_explain():
    assert run("rules", "input").stdout.startswith("input.limit  error")
    assert "Fix:" in run("explain", "file.size").stdout
    assert run("explain", "tes-14").stdout.startswith("TES-14 (error; profile tes")
    assert "did you mean 'file.size'" in run("explain", "file.sise").stderr


def test_every_rule_says_why_and_how_to_mend_it():
    lacking = [
        c for c, rule in all_rules().items() if not ("Source:" in rule.doc and "Fix:" in rule.doc)
    ]
    assert lacking == []


def test_the_rule_reference_is_current():
    reference = (REPOSITORY / "docs" / "rules.md").read_text()
    assert reference == run("rules", "--format", "markdown").stdout, "run `make docs`"


@pytest.mark.parametrize(
    ("words", "offered"),
    [("ch", "check"), ("check --format sa", "sarif"), ("explain input.", "input.limit")],
)
def test_shell_completion(words, offered):
    asking = {"COMP_WORDS": f"pdscheck {words}", "COMP_CWORD": str(len(words.split()))}
    result = run(env={**os.environ, **asking, "_PDSCHECK_COMPLETE": "bash_complete"})
    assert result.stdout == f"plain,{offered}\n"


def test_baseline_and_cache_through_the_command(tmp_path):
    write_mixed(tmp_path / "data")
    time.sleep(0.03)
    assert (
        run("check", "data", "--cache", "--write-baseline", "b.json", cwd=tmp_path).returncode == 0
    )
    gate = ("check", "data", "--cache", "--baseline", "b.json", "--format", "json")
    summary = json.loads(run(*gate, cwd=tmp_path).stdout)["summary"]
    assert (summary["exit_code"], summary["cached"], summary["waived"]) == (0, 3, 2)
    write_counts(tmp_path / "data" / "GOOD.TAB", BAD)
    assert run(*gate, cwd=tmp_path).returncode == 1
