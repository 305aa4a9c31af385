import pytest

from benchmarks.__main__ import main
from benchmarks.harness import Bench, BenchmarkError, Timing, python, run
from benchmarks.results import Result, Target, markdown


def result(seconds, target, megabytes=50, **more):
    return Result("case", Timing(seconds, megabytes), "other", Timing(2.0, 40), target, **more)


@pytest.mark.parametrize(
    ("case", "missed"),
    [
        (result(5.0, Target(2.5)), []),
        (result(5.1, Target(2.5)), ["time"]),
        (result(0.1, Target(20, faster=True)), []),
        (result(0.2, Target(20, faster=True)), ["time"]),
        (result(1.0, Target(1), megabytes=201), ["memory"]),
        (result(1.0, Target(1, memory_factor=1.2)), ["memory"]),
    ],
)
def test_targets_are_judged(case, missed):
    assert case.missed == missed


def test_the_table_shows_ratio_verdict_and_peers():
    peers = {"pdr": Timing(9.0, 700), "pds4_tools": None}
    assert markdown([result(6.0, Target(2.5), peers=peers)]).splitlines()[2] == (
        "| case | 6.00 s | 50 MB | other | 2.00 s | 3.00x | ≤ 2.5x | no: time "
        "| 9.00 s, 700 MB | failed |"
    )


def test_an_unexpected_exit_code_stops_a_comparison():
    with pytest.raises(BenchmarkError, match=r"exited with 1, not 0:\nno such luck"):
        run(python("-c", "raise SystemExit('no such luck')"))


def test_peak_memory_is_the_commands_own(tmp_path):
    [timing] = Bench(tmp_path, repeats=1).time(python("-c", "b'x' * 60_000_000"))
    assert timing.megabytes > 60


@pytest.mark.slow
def test_a_comparison_runs_from_end_to_end(tmp_path, capsys):
    assert main(["pds3-table", "--scale=0.0001", "--repeats=1", f"--folder={tmp_path}"]) == 0
    assert capsys.readouterr().out.splitlines()[2].startswith("| pds3-table |")
    assert list(tmp_path.iterdir()) == []
