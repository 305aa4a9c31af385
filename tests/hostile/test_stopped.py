"""A check that is stopped from a terminal, or whose reader goes away, gives no false verdict."""

import os
import signal
import subprocess
import sys

import pytest

import pdscheck.report
from tests.engine.test_workers import is_running, wait_until
from tests.support.counts import BAD, write_counts, write_mixed
from tests.support.running import COMMAND
from tests.support.sabotage import write_profile

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform != "linux", reason="needs process groups and /proc"),
]


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_ctrl_c_reaches_every_process_and_leaves_earlier_outputs_whole(tmp_path, jobs):
    marker, kept = tmp_path / "pid", tmp_path / "kept"
    kept.mkdir()
    for name in ("report", "baseline"):
        (kept / name).write_text("earlier")
    deed = f"Path({str(marker)!r}).write_text(str(os.getpid())); time.sleep(600)"
    arguments = [write_mixed(tmp_path / "data"), "--profile", write_profile(tmp_path, "ODD", deed)]
    outputs = ["--format", "json", "-o", kept / "report", "--write-baseline", kept / "baseline"]
    with subprocess.Popen(
        [COMMAND, "check", "-j", jobs, *arguments, *outputs],
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            wait_until(lambda: marker.exists() and marker.read_text())
        finally:
            os.killpg(process.pid, signal.SIGINT)
        said = process.communicate(timeout=60)[1]
    wait_until(lambda: not is_running(marker.read_text()))

    assert (process.returncode, said.count("\n"), "unfinished" in said) == (130, 1, True)
    assert [path.read_text() for path in kept.iterdir()] == ["earlier"] * 2


def into_a_closed_pipe(*arguments, errors_too=False):
    reader, writer = os.pipe()
    os.close(reader)
    errors = writer if errors_too else subprocess.PIPE
    done = subprocess.run([COMMAND, *arguments], stdout=writer, stderr=errors, timeout=120)
    os.close(writer)
    return done.returncode, done.stderr or b""


@pytest.mark.parametrize("form", pdscheck.report.FORMATS)
def test_a_closed_pipe_keeps_the_verdict_in_every_format(tmp_path, form):
    label = write_counts(tmp_path / "A.TAB", BAD)

    assert into_a_closed_pipe("check", label, "--format", form) == (1, b"")


def test_a_message_that_nobody_reads_keeps_its_exit_code(tmp_path):
    assert into_a_closed_pipe("check", tmp_path / "absent", errors_too=True) == (2, b"")
