"""Each hostile product gets a finding that names its cause, and its neighbour is still checked."""

import json
import resource
import sys
from contextlib import suppress

import pytest

import pdscheck
from pdscheck.model import PdscheckError
from tests.fuzz.seeds import EXAMPLES
from tests.hostile.cases import CASES, COSTLY, SECRET, write_neighbour
from tests.support.generating import UNCHECKED
from tests.support.profiles import invoke
from tests.support.running import run

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs FIFOs, links and any name")


def written(case, tmp_path):
    folder = tmp_path / "delivery"
    folder.mkdir()
    return folder, case.build(folder), write_neighbour(folder, case.standard)


@pytest.mark.parametrize("name", CASES)
def test_check_names_the_cause_and_goes_on(tmp_path, name):
    case = CASES[name]
    folder, _, neighbour = written(case, tmp_path)

    report = pdscheck.check(folder, jobs=1, ignore=UNCHECKED)

    codes = {finding.code for finding in report.findings}
    assert case.code in codes if case.code else not codes
    assert report.exit_code == (3 if codes == {"file.unreadable"} else 1 if codes else 0)
    assert [each.status for each in report.products if each.path == str(neighbour)] == ["pass"]


@pytest.mark.slow
@pytest.mark.parametrize("name", CASES)
def test_every_command_ends_with_a_result_or_a_message(tmp_path, name):
    case = CASES[name]
    folder, label, _ = written(case, tmp_path)
    to = "pds4" if case.standard == "pds3" else "pds3"
    meta = ["--meta", EXAMPLES / "dust.toml"]
    for arguments in (
        ["check", label],
        ["show", label],
        ["convert", folder, "--to", to, "-o", tmp_path / "out", "-j", 1, *meta],
        ["validate", "-t", folder],
        ["profiles", "init", folder, "-o", tmp_path / "out" / "draft.toml"],
        ["index", folder, *meta],
    ):
        with suppress(PdscheckError):
            code, output = invoke(arguments)
            assert (code in range(4), SECRET in output) == (True, False), arguments
    results = (path for path in (tmp_path / "out").rglob("*") if path.is_file())
    assert [path for path in results if SECRET.encode() in path.read_bytes()] == []


def capped():
    """As `ulimit -v` of 1 GB, which also bounds resident memory, and `ulimit -t` against a hang."""
    resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


def checked_under_a_cap(*folders):
    arguments = ["--format", "json", "--ignore", ",".join(UNCHECKED), "-j", 2]
    done = run("check", *folders, *arguments, preexec_fn=capped)
    assert (done.returncode, done.stderr) == (1, "")
    return json.loads(done.stdout)["products"]


@pytest.mark.slow
def test_the_command_gets_through_all_of_them_in_1_gb(tmp_path):
    for name, case in CASES.items():
        (tmp_path / name).mkdir()
        written(case, tmp_path / name)

    products = checked_under_a_cap(*tmp_path.glob("*/delivery"))

    sound = [each["status"] for each in products if "zsound" in each["path"].lower()]
    assert sound == ["pass"] * len(CASES)
    for name, case in CASES.items():
        own = (each for each in products if f"/{name}/" in each["path"])
        codes = {finding["code"] for each in own for finding in each["findings"]}
        assert case.code in codes or not case.code, name


@pytest.mark.slow
@pytest.mark.parametrize("name", COSTLY)
def test_the_command_gets_through_an_enormous_label_in_1_gb(tmp_path, name):
    case = COSTLY[name]
    folder, label, _ = written(case, tmp_path)

    hostile, neighbour = checked_under_a_cap(folder)

    label.unlink()
    assert case.code in {finding["code"] for finding in hostile["findings"]}
    assert neighbour["status"] == "pass"
