"""The quick slice of the mutation benchmark, and that its judge can say no."""

from functools import partial

import pytest

import pdscheck
from benchmarks.mutation.__main__ import main
from benchmarks.mutation.samples import own_sources, prepare
from benchmarks.mutation.trials import draw, try_out

SOURCES = dict(own_sources())
EVERY = {"em16_tgo_acs": 6, "alice": 3, "marsis": 3, "tes": 2, "pds3-volume": 2, "pds4-bundle": 2}
"""Only every nth mutant of the slower samples is tried."""


def trials_of(name, folder, every=1):
    sample = prepare((name, SOURCES[name]), folder)
    return list(try_out(sample, draw(sample, seed=0, each=1)[::every]))


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("name", SOURCES)
def test_only_harmless_changes_survive(name, tmp_path):
    trials = trials_of(name, tmp_path, EVERY.get(name, 1))
    assert len(trials) >= 10
    assert [each.what for each in trials if each.is_false_pass] == []


@pytest.mark.parametrize(
    ("name", "code", "change"),
    [
        ("pds3-text", "field.cut", "COLUMN."),
        ("pds3-text", "object.leftover", "ROWS: 5 -> 4"),
        ("pds3-image", "object.leftover", "LINES: 3 -> 2"),
        ("pds3-binary", "file.size", "FILE_RECORDS: 6 -> 7"),
        ("pds4-objects", "array.range", "valid_maximum"),
    ],
)
def test_a_rule_that_is_switched_off_leaves_false_passes(name, code, change, tmp_path, monkeypatch):
    monkeypatch.setattr(pdscheck, "check", partial(pdscheck.check, ignore=[code]), raising=False)
    assert any(each.is_false_pass and change in each.what for each in trials_of(name, tmp_path))


def test_mutants_are_seeded_and_leave_their_sample_as_it_was(tmp_path):
    sample = prepare(("pds3-volume", SOURCES["pds3-volume"]), tmp_path)
    sound = contents(tmp_path)
    mutants = draw(sample, seed=1, each=1)
    assert mutants == draw(sample, seed=1, each=1) != draw(sample, seed=2, each=1)
    trials = list(try_out(sample, [each for each in mutants if each.kind == "digit"]))
    assert {each.errors[0] for each in trials} == {"field.type:malformed"}
    assert contents(tmp_path) == sound


def test_the_command_prints_the_share_caught(capsys):
    assert main(["pds3-qube"]) == 0
    assert "| **all** |" in capsys.readouterr().out
    assert main(["nothing"]) == 2
