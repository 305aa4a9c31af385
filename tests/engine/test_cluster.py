"""Against a real scheduler and two worker processes on loopback."""

import json
import os
import socket
import subprocess
import sys
from contextlib import ExitStack, contextmanager

import pytest

from tests.support import bundles
from tests.support.counts import BAD, write_counts
from tests.support.running import run
from tests.support.sabotage import write_profile

distributed = pytest.importorskip("distributed")
pytestmark = pytest.mark.slow

DASK = [sys.executable, "-m", "dask"]
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@contextmanager
def running(*arguments):
    environment = {**os.environ, "PDSCHECK_OFFLINE": "1"}
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([*DASK, *map(str, arguments)], env=environment, **quiet) as process:
        try:
            yield process
        finally:
            process.terminate()


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dask")
    file = ["--scheduler-file", folder / "scheduler.json"]
    with ExitStack() as stack:
        stack.enter_context(running("scheduler", *LOOPBACK, "--port", 0, *file))
        for _ in range(2):
            own = ["--nthreads", 1, "--local-directory", folder]
            stack.enter_context(running("worker", *LOOPBACK, *file, *own))
        client = distributed.Client(scheduler_file=str(file[1]), timeout=60, set_as_default=False)
        stack.enter_context(client)
        client.wait_for_workers(2, timeout=60)
        yield client


@pytest.fixture
def delivery(tmp_path):
    for number in range(40):
        write_counts(tmp_path / "data" / f"P{number:02}.TAB", BAD if number % 9 == 0 else 1)
    return tmp_path / "data"


def check(*arguments):
    result = run("check", "--format", "json", *arguments)
    return result.returncode, json.loads(result.stdout)


def test_the_report_equals_the_local_one(cluster, delivery):
    code, report = check(delivery, "--scheduler", cluster.scheduler.address)
    assert (code, report["summary"]["fail"]) == (1, 5)
    assert (code, report) == check(delivery)


def test_a_worker_killed_mid_run_loses_nothing(cluster, delivery, tmp_path):
    marker = tmp_path / "killed"
    once = f"m = Path({str(marker)!r}); m.exists() or (m.touch(), os.kill(os.getpid(), 9))"
    arguments = [delivery, "--profile", write_profile(tmp_path, "P20", once)]
    there = check(*arguments, "--scheduler", cluster.scheduler.address)
    assert marker.exists()
    assert there == check(*arguments)


def test_a_worker_of_another_version_is_refused(cluster, delivery):
    def set_version(version):
        import pdscheck

        before, pdscheck.__version__ = pdscheck.__version__, version
        return before

    cluster.wait_for_workers(2, timeout=60)
    worker = next(iter(cluster.nthreads()))
    before = cluster.run(set_version, "0.0.1", workers=[worker])[worker]
    try:
        result = run("check", delivery, "--scheduler", cluster.scheduler.address)
    finally:
        cluster.run(set_version, before, workers=[worker])
    assert result.returncode == 2
    assert f"{worker} has pdscheck 0.0.1" in result.stderr


def test_an_unreachable_scheduler_is_a_clear_error(delivery):
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        result = run("check", delivery, "--scheduler", address)
    assert result.returncode == 2
    assert result.stderr.startswith(f"pdscheck: cannot reach a Dask scheduler at {address}")


def test_a_volume_converts_to_the_same_bundle_as_it_does_here(cluster, tmp_path):
    volume = bundles.write_volume(tmp_path)
    cluster.wait_for_workers(2, timeout=60)
    with distributed.get_task_stream(cluster) as stream:
        result = bundles.convert(volume, tmp_path / "there", scheduler=cluster.scheduler.address)
    assert stream.data
    assert ({each.state for each in result.outcomes}, bundles.faults(result)) == ({"written"}, [])
    bundles.convert(volume, tmp_path / "here")
    assert bundles.contents(tmp_path / "there") == bundles.contents(tmp_path / "here")
