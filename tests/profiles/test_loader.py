"""A mistake in a profile is refused with its file, its key and the nearest valid name."""

import pytest

from pdscheck import profiles, storage
from pdscheck.model import UsageError
from tests.support.profiles import write_profile
from tests.support.requirements import broken_ids
from tests.support.running import findings, run
from tests.support.tes import make_rows, write_table

FIELDS = '[[fields]]\nid = "R-1"\n'
KEYWORDS = '[[keywords]]\nid = "R-1"\n'
NAMES = '[[names]]\nid = "R-1"\n'
LAYOUTS = '[[layouts]]\nid = "R-1"\n'


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("[[feilds]]", "feilds: unknown key; did you mean 'fields'?"),
        (
            KEYWORDS + 'requird = ["A"]',
            "keywords[1].requird: unknown key; did you mean 'required'?",
        ),
        (KEYWORDS, "keywords[1]: this entry checks nothing"),
        (
            '[[fields]]\nid = "R-11"',
            "fields[1].id: 'R-11' is not under [requirements]; did you mean 'R-1'?",
        ),
        ("[[fields]]\nexpect.A = 1", "fields[1].id: missing"),
        (FIELDS + 'expect.A = "6..1"', "fields[1].expect.A: the range '6..1' is upside down"),
        (FIELDS + 'expect.A = "2020-01-02..2020-01-01"', "is upside down"),
        (FIELDS + 'expect.A = "1..x"', "'1..x' is no range"),
        (FIELDS + 'expect.A = "1-6"', "'1-6' is no range; write it as '1..6'"),
        (FIELDS + 'expect.A = "-1 to 6"', "is no range"),
        (FIELDS + 'expect.A = "\\u221240..85"', "is no range"),
        (FIELDS + 'expect.A = "1...5"', "'1...5' is no range"),
        (FIELDS + 'expect.A = "1..2020-01-01"', "must be two numbers, times or clocks"),
        (FIELDS + 'expect.A = "1..5 by 0"', "a step above 0"),
        (FIELDS + "expect.A = []", "expect.A: the list is empty"),
        (FIELDS + "expect.A = {}", "expect.A: the test is empty"),
        (
            FIELDS + "expect.A = { value = 1 }",
            "expect.A.value: unknown key; did you mean 'values'?",
        ),
        (
            FIELDS + "expect.A = { step = -1 }",
            "expect.A.step: expected a number that is not negative",
        ),
        (FIELDS + 'expect."bytes 6-5" = 1', "6-5 is upside down"),
        (FIELDS + 'expect."byte 0" = 1', "bytes and bits count from 1"),
        (FIELDS + 'expect."bytes 1-3 as u2" = 1', "'u2' is no type that fills 3 bytes"),
        (FIELDS + 'expect."byte 1 bit 9" = 1', "there is no bit 9"),
        (FIELDS + 'expect."bytes 1-9" = 1', "at most 8 bytes"),
        (FIELDS + 'expect.A = 1\nwhen = "pds5"', "when: 'pds5' is no kind declared before it"),
        (FIELDS + "expect.A = 1\nwhen = { TARGET = 1 }", "did you mean 'label.TARGET'?"),
        (FIELDS + 'expect.A = 1\nwhen = { scope = "volumes" }', "did you mean 'volume'?"),
        (FIELDS + 'expect.A = 1\nseverity = "eror"', "did you mean 'error'?"),
        (NAMES + "pattern = 'A(\\d'", "names[1].pattern: not a valid regular expression"),
        (NAMES + "pattern = '(?P<orbit>.)'\nvalues = '{part.orbt}'", "did you mean 'orbit'?"),
        (NAMES + "pattern = '(?P<orbit>.)'\nvalues = '{orbit}'", "did you mean 'part.orbit'?"),
        (NAMES + "values = '{stem'", "a brace is not closed"),
        (LAYOUTS + 'columns = "name | tipe\\nA | B"', "did you mean 'type'?"),
        (
            LAYOUTS + 'columns = "name | type\\nA | MSB_INTEGR"',
            "columns (line 2).type: unknown type",
        ),
        (LAYOUTS + 'columns = "name | start\\nA | one"', "expected a number, found 'one'"),
        (LAYOUTS + 'columns = "name | values\\nA | 5..1"', "(line 2).values: the range '5..1'"),
        (LAYOUTS + 'columns = "name\\nA | 1"', "a cell has no heading"),
        (LAYOUTS + 'form = "binery"', "did you mean 'binary'?"),
        ('[[order]]\nid = "R-1"\nby = "A"\nmust = "raise"', "did you mean 'rise'?"),
        ('[[volume]]\nid = "R-1"\nrequired = "../A"', "from the root down"),
        ('[[adjust]]\ncode = "file.sise"\nseverity = "info"', "did you mean 'file.size'?"),
        ('[[adjust]]\ncode = "file.size"', "give either a severity, or an excuse"),
        ('R-3 = { summary = "S", tags = ["file.sise"] }', "R-3.tags[1].code: there is no rule"),
        ('R-3 = { section = "3" }', "requirements.R-3.summary: missing"),
        ('[kinds]\na = "a"', "'a' is no kind declared before it"),
        ('[select]\nfiles = "A"', "select.files: unknown key; did you mean 'file'?"),
        ("[[names]", "not valid TOML"),
    ],
)
def test_a_mistake_is_refused(tmp_path, body, message):
    path = write_profile(tmp_path, body)
    with pytest.raises(UsageError) as refusal:
        profiles.load(path)
    assert str(refusal.value).startswith(f"{path}: ")
    assert message in str(refusal.value)


@pytest.mark.parametrize(
    ("head", "message"),
    [
        ('extends = "tess"', "extends: there is no profile 'tess'; did you mean 'tes'?"),
        ('extends = "rex.toml"', "extends: a profile cannot extend itself"),
        ('extends = "tes"\nreplaces = "TES-333"', "did you mean 'TES-33'?"),
        ('include = "absent.toml"', "absent.toml: No such file"),
        ('rules = "absent.py"', "absent.py: No such file"),
        ('rules = "crash.py"', "crash.py, line 2: ZeroDivisionError"),
        ('rules = "wrong.py"', "rule rex.a: 'R-3' is not under"),
        ('rules = "taken.py"', "rule file.size: a general rule has that code"),
        ('rules = "subject.py"', "subject.py, line 2: TypeError: on must be"),
    ],
)
def test_a_mistake_among_files_is_refused(tmp_path, head, message):
    (tmp_path / "crash.py").write_text("\n1 / 0")
    for name, arguments in {
        "wrong": "'rex.a', 'R-3', on=Table",
        "taken": "'file.size', 'R-1', on=Table",
        "subject": "'rex.a', 'R-1', on='table'",
    }.items():
        text = f"from pdscheck.profiles.api import *\na = rule({arguments})(print)"
        (tmp_path / f"{name}.py").write_text(text)
    with pytest.raises(UsageError) as refusal:
        profiles.load(write_profile(tmp_path, "", head=head))
    assert message in str(refusal.value)


def test_a_newer_format_is_refused_with_exit_code_2(tmp_path):
    (tmp_path / "rex.toml").write_text("version = 2\nnew_key = 1")
    result = run("check", write_table(tmp_path, "OBS"), "--profile", tmp_path / "rex.toml")
    assert (result.returncode, result.stdout) == (2, "")
    assert "rex.toml: version: this pdscheck reads up to version 1, not 2" in result.stderr


def test_a_profile_is_built_again_only_when_its_files_change(tmp_path):
    (tmp_path / "rules.py").write_text("from . import helper")
    (tmp_path / "helper.py").write_text("LIMIT = 1")
    path = write_profile(tmp_path, "", head='rules = "rules.py"')
    first = profiles.load(path)
    storage.forget()
    assert profiles.load(path) is first

    (tmp_path / "helper.py").write_text("LIMIT = 2")
    storage.forget()

    assert profiles.load(path).digest != first.digest
    assert profiles.load(path).module("rules.py").helper.LIMIT == 2


def test_asking_for_code_runs_none(tmp_path):
    (tmp_path / "rules.py").write_text("raise SystemExit")
    write_profile(tmp_path, "", head='rules = "rules.py"', name="parent.toml")
    assert profiles.has_code(str(write_profile(tmp_path, "", head='extends = "parent.toml"')))
    assert not profiles.has_code(str(write_profile(tmp_path, "", head='extends = "tes"')))


def test_a_profile_extends_a_built_in_one(tmp_path):
    rows = make_rows("OBS")
    rows["TEMPORAL_AVERAGE_COUNT"], rows["ORBIT_NUMBER"], rows["IMC_COUNT"] = 8, 5, 9
    table = write_table(tmp_path / "data", "OBS", rows, STOP_TIME="1997-10-26T08:35:00")
    assert broken_ids(table) == {"TES-33": "error", "TES-37": "warning"}
    body = """
        TES-10.severity = "error"
        [settings]
        clock_drift = 30
        [[fields]]
        id = "TES-33"
        expect.TEMPORAL_AVERAGE_COUNT = [1, 2, 4, 8]
        [[fields]]
        id = "R-1"
        when = "obs"
        expect.IMC_COUNT = "0..8"
    """
    path = write_profile(tmp_path, body, head='extends = "tes"\nreplaces = ["TES-33", "TES-37"]')

    assert broken_ids(table, profile=path) == {"TES-10": "error", "R-1": "error"}
    unchecked = [each.id for each in profiles.load(path).requirements if not each.checks]
    assert unchecked == ["R-2", "TES-37"]


def test_a_replaced_requirement_is_not_reported_by_a_rule_that_serves_others(tmp_path):
    table = write_table(tmp_path / "data", "OBS", table={"ROWS": 3}, _TABLE="1 <BYTES>")
    path = write_profile(tmp_path, "", head='extends = "tes"\nreplaces = "TES-15"')
    assert "TES-15" in broken_ids(table)
    assert "TES-15" not in broken_ids(table, profile=path)


def test_a_profile_by_path_works_in_worker_processes(tmp_path):
    for number in range(70):
        write_table(tmp_path / "data", "POS", number=f"{number:05}")
    (tmp_path / "rules.py").write_text(
        "from pdscheck.profiles.api import *\n"
        "@rule('rex.rows', 'R-1', on=Table)\n"
        "def rows(table, view):\n"
        "    yield Finding(f'{table.rows} rows', table.at)\n"
    )
    path = write_profile(tmp_path, "", head='rules = "rules.py"')
    result = run("check", tmp_path / "data", "--profile", path, "-j", "2")
    assert result.stdout.count("error rex.rows [R-1]: 4 rows") >= 1
    assert "70 failed" in result.stdout
    assert len(findings(tmp_path / "data", profile=path)) == 70


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("[settings]\nclock_drfit = 5", "nothing reads this setting; did you mean 'clock_drift'"),
        ("[settings]\nclock_drift = '5'", "expected a value like the inherited 120"),
        ("[settings]\nrules = ['own.py']", "put this key at the top of the file"),
        ("TES-100.severity = 'error'", "is inherited; did you mean 'TES-10'"),
    ],
)
def test_a_mistake_in_an_extension_is_refused(tmp_path, body, message):
    with pytest.raises(UsageError, match=message):
        profiles.load(write_profile(tmp_path, body, head='extends = "tes"'))
