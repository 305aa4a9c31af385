import pytest

import pdscheck
from pdscheck.engine.patterns import matches
from tests.support.counts import write_mixed
from tests.support.running import run
from tests.support.sabotage import write_profile


def check(folder, text, **settings):
    (folder / "pdscheck.toml").write_text(text)
    return pdscheck.check(
        write_mixed(folder / "data"), config=folder / "pdscheck.toml", jobs=1, **settings
    )


def test_a_waiver_passes_its_finding_and_keeps_it_visible(tmp_path):
    report = check(
        tmp_path,
        """
        waivers = [
          {rule = "field", path = "data/BAD.*", reason = "Agreed"},
          {rule = "file.name_case", path = "elsewhere", reason = "Stale"},
        ]
        """,
    )
    assert (report.exit_code, report.summary.waived, report.summary.warnings) == (0, 1, 1)
    assert [each.waived for each in report.findings] == ["Agreed", ""]
    assert report.summary.unused_waivers == ("file.name_case in elsewhere (Stale)",)


@pytest.mark.parametrize(
    ("text", "counts"),
    [
        ("", (3, 1, 1)),
        ('ignore = ["field"]', (3, 0, 1)),
        ('select = ["field"]', (3, 1, 0)),
        ('exclude = ["BAD.*"]', (2, 0, 1)),
        ('severity."file.name_case" = "error"', (3, 2, 0)),
        ('[severity]\nfile.name_case = "error"\nfield = "warning"', (3, 1, 1)),
    ],
)
def test_settings_change_the_counts(tmp_path, text, counts):
    summary = check(tmp_path, text).summary
    assert (summary.products, summary.errors, summary.warnings) == counts


def test_arguments_win_over_the_file(tmp_path):
    text = 'strict = true\nignore = ["field"]'
    assert check(tmp_path, text).exit_code == 1
    assert check(tmp_path, text, strict=False).exit_code == 0


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("ignroe = []", "ignroe: unknown key; did you mean 'ignore'"),
        ('strict = "yes"', "strict: expected true or false"),
        ('ignore = ["file.siz"]', "ignore: no rule is called 'file.siz'"),
        ('[[waivers]]\nrule = "field"', r"waivers\[1\].reason: missing"),
        ('profile = "nonw"', "profile: unknown value 'nonw'; did you mean 'none'"),
        ("version = 2", "version: this pdscheck reads up to version 1"),
        ("profile = \u201cauto\u201d", "line 1.*straight quotes"),
    ],
)
def test_a_mistake_names_the_file_and_the_key(tmp_path, text, message):
    with pytest.raises(pdscheck.UsageError, match=f"pdscheck.toml: .*{message}"):
        check(tmp_path, text)


def test_the_command_finds_pyproject_above_it(tmp_path):
    data = write_mixed(tmp_path / "data")
    (tmp_path / "pyproject.toml").write_text('[tool.pdscheck]\nignore = ["field"]')
    assert run("check", ".", cwd=data).returncode == 0
    assert run("check", ".", "--no-config", cwd=data).returncode == 1


def test_a_config_that_is_only_found_runs_no_code(tmp_path):
    write_mixed(tmp_path / "data")
    write_profile(tmp_path, "GOOD", "Path('ran').touch()")
    (tmp_path / "pdscheck.toml").write_text('profile = "sabotage/profile.toml"')
    result = run("check", "data", cwd=tmp_path)
    assert (result.returncode, (tmp_path / "ran").exists()) == (2, False)
    result = run("check", "data", "--config", "pdscheck.toml", cwd=tmp_path)
    assert (result.returncode, (tmp_path / "ran").exists()) == (1, True)


def test_init_writes_a_file_that_loads_even_uncommented(tmp_path):
    assert run("init", cwd=tmp_path).returncode == 0
    assert run("init", cwd=tmp_path).returncode == 2
    text = (tmp_path / "pdscheck.toml").read_text()
    for start in ("[", '"', "rule =", "path =", "reason ="):
        text = text.replace(f"# {start}", start)
    assert len(check(tmp_path, text).summary.unused_waivers) == 1


@pytest.mark.parametrize(
    ("pattern", "fits"),
    [
        ("*.TAB", True),
        ("data", True),
        ("/b", False),
        ("data/*.tab", False),
        ("data/**/*.tab", True),
    ],
)
def test_patterns_read_as_in_gitignore(pattern, fits):
    assert matches((pattern,), "/top/data/b/c.tab", "/top") is fits
