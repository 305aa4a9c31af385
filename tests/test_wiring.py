"""The ready-made hooks and pipelines, and the package as others install it."""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import junitparser
import pytest
import yaml

from tests.support.counts import BAD, write_counts, write_mixed
from tests.support.running import COMMAND
from tests.support.shared import REPOSITORY

PIPELINES = REPOSITORY / "examples" / "ci"
IDENTITY = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]


def shell(*command, cwd, **environment):
    return subprocess.run(
        command, cwd=cwd, env={**os.environ, **environment}, capture_output=True, text=True
    )


def commit_all(folder):
    for command in (["init", "-q"], ["add", "."], ["commit", "-qm", "All"]):
        subprocess.run(["git", *IDENTITY, *command], cwd=folder, check=True)


def test_the_actions_check_step_passes_its_inputs_as_words(tmp_path):
    steps = yaml.safe_load((REPOSITORY / "action.yml").read_text())["runs"]["steps"]
    [script] = [step["run"] for step in steps if step.get("name") == "Check"]
    (tmp_path / "pdscheck").symlink_to(Path(COMMAND).parents[1])
    write_mixed(tmp_path / "my $(data)")
    inputs = {"TARGETS": "my $(data)\n", "ARGS": "--ignore=file.name_case"}
    result = shell("bash", "-ec", script, cwd=tmp_path, RUNNER_TEMP=str(tmp_path), **inputs)
    assert result.returncode == 1
    assert result.stdout.startswith("::error file=my $(data)/BAD.LBL,line=")
    assert "::warning" not in result.stdout


@pytest.mark.skipif(not shutil.which("actionlint"), reason="actionlint is not installed")
def test_actionlint_accepts_the_action_and_its_workflow(tmp_path):
    shutil.copy(REPOSITORY / "action.yml", tmp_path)
    workflow = tmp_path / ".github" / "workflows" / "archive.yml"
    workflow.parent.mkdir(parents=True)
    text = (PIPELINES / "github-workflow.yml").read_text()
    workflow.write_text(text.replace("YOUR-ORGANISATION/pdscheck@main", "./"))
    commit_all(tmp_path)
    assert shell("actionlint", cwd=tmp_path).stdout == ""
    workflow.write_text(workflow.read_text().replace("targets:", "target:"))
    assert '"target" is not defined' in shell("actionlint", cwd=tmp_path).stdout


def test_the_gitlab_job_leaves_its_artifacts(tmp_path):
    job = yaml.safe_load((PIPELINES / "gitlab-ci.yml").read_text())["check-archive"]
    write_mixed(tmp_path / "delivery")
    path = f"{Path(COMMAND).parent}{os.pathsep}{os.environ['PATH']}"
    assert shell("bash", "-c", job["script"][-1], cwd=tmp_path, PATH=path).returncode == 1
    junit = junitparser.JUnitXml.fromfile(tmp_path / job["artifacts"]["reports"]["junit"])
    assert junit.failures == 1
    assert all((tmp_path / each).is_file() for each in job["artifacts"]["paths"])


@pytest.mark.slow
def test_pre_commit_installs_the_hook_and_stops_a_bad_table(tmp_path):
    source, team = tmp_path / "source", tmp_path / "team"
    for name in ("pdscheck", "templates", "xsd"):
        shutil.copytree(REPOSITORY / name, source / name, ignore=shutil.ignore_patterns("*.pyc"))
    for name in ("pyproject.toml", "README.md", "LICENSE", ".pre-commit-hooks.yaml"):
        shutil.copy(REPOSITORY / name, source)
    commit_all(source)
    write_counts(team / "A.TAB", 1, BAD)
    commit_all(team)
    # The libraries of this environment serve the hook's, so that the test needs no network.
    offline = {
        "PYTHONPATH": sysconfig.get_path("purelib"),
        "PIP_NO_INDEX": "1",
        "PIP_NO_DEPS": "1",
        "PIP_NO_BUILD_ISOLATION": "0",
        "PRE_COMMIT_HOME": str(tmp_path / "home"),
    }
    command = [sys.executable, "-m", "pre_commit", "try-repo", source, "pdscheck", "--all-files"]
    result = shell(*command, cwd=team, **offline)
    assert result.returncode == 1, result.stdout + result.stderr
    assert "FAIL: 1 product: 0 passed, 1 failed" in result.stdout
