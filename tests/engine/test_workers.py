import os
import signal
import subprocess
import time
from pathlib import Path

import pytest

import pdscheck
from pdscheck.engine.pool import PoolExecutor
from tests.support.counts import BAD, write_counts
from tests.support.running import COMMAND
from tests.support.sabotage import write_profile


def square_or_die(number):
    if number in (7, 150):
        os.kill(os.getpid(), signal.SIGKILL)
    return number * number


def test_results_keep_their_order_and_only_the_killers_are_lost():
    with PoolExecutor(2) as pool:
        results = list(pool.map(square_or_die, range(300), lambda number: None))
    assert results == [None if number in (7, 150) else number**2 for number in range(300)]


@pytest.fixture
def delivery(tmp_path):
    for number in range(12):
        write_counts(tmp_path / "data" / f"P{number:02}.TAB", BAD if number % 5 == 0 else 1)
    return tmp_path / "data"


def test_the_report_does_not_depend_on_the_number_of_workers(delivery):
    alone, pooled = (list(pdscheck.check(delivery, jobs=jobs).products) for jobs in (1, 3))
    assert alone == pooled
    assert [each.status for each in alone].count("fail") == 3


@pytest.mark.parametrize(("deed", "jobs"), [("os.kill(os.getpid(), 9)", 2), ("1 / 0", 1)])
def test_a_crash_makes_only_its_product_incomplete(delivery, tmp_path, monkeypatch, deed, jobs):
    monkeypatch.delenv("PDSCHECK_DEBUG")
    report = pdscheck.check(delivery, profile=write_profile(tmp_path, "P03", deed), jobs=jobs)
    assert [each.code for each in report.products[3].findings] == ["internal.crash"]
    summary = report.summary
    assert (summary.passed, summary.failed, summary.incomplete) == (8, 3, 1)


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().split()[2] != "Z"
    except OSError:
        return False


def wait_until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_stopped_run_leaves_no_worker_and_no_verdict(delivery, tmp_path, how):
    marker = tmp_path / "pid"
    deed = f"Path({str(marker)!r}).write_text(str(os.getpid())); time.sleep(600)"
    arguments = [delivery, "-j2", "--profile", write_profile(tmp_path, "P03", deed)]
    with subprocess.Popen(
        [COMMAND, "check", *arguments],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            wait_until(lambda: marker.exists() and marker.read_text())
        finally:
            process.send_signal(how)
        out, err = process.communicate(timeout=60)
    wait_until(lambda: not is_running(marker.read_text()))
    assert out == ""
    if how != signal.SIGKILL:
        assert (process.returncode, "unfinished" in err, "Traceback" in err) == (130, True, False)


def test_large_items_with_large_answers_do_not_wait_for_each_other():
    items = [bytes([number]) * 500_000 for number in range(40)]
    with PoolExecutor(2) as executor:
        assert list(executor.map(bytes.upper, items, len)) == items
