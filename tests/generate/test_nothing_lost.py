"""`convert` and `index`, stopped at each step that moves a file, or by a full disk."""

import itertools
import os
import resource
import shutil
import signal

import pytest

from pdscheck.generate.indexing import index_folder
from tests.support.bundles import contents, convert, write_volume
from tests.support.volume import FIRST, index_row, listing, volume_files

pytestmark = pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")


def convert_into(tree):
    convert(tree.parent / "volume", tree)


def index(tree):
    index_folder(str(tree), {}, jobs=1)


def no_bundle_yet(tmp_path):
    small = ("VOLDESC.CAT", "LABEL/DUST.FMT", f"DATA/{FIRST}.LBL", f"DATA/{FIRST}.TAB")
    write_volume(tmp_path, {name: volume_files()[name] for name in small})
    (tmp_path / "start").mkdir()
    return convert_into


def stale_volume(tmp_path):
    files = volume_files() | listing([index_row(FIRST, GRADE="A")])
    write_volume(tmp_path, files).rename(tmp_path / "start")
    return index


def unlisted_bundle(tmp_path):
    no_bundle_yet(tmp_path)(tmp_path / "start")
    for path in (tmp_path / "start").rglob("*_[dm]*.*"):
        path.unlink()
    return index


def in_a_child(work, tree, sabotage):
    """Whether the process was killed."""
    if (child := os.fork()) == 0:
        try:
            sabotage()
            work(tree)
        finally:
            os._exit(0)
    return os.WIFSIGNALED(os.waitpid(child, 0)[1])


def killed_at(step):
    calls = itertools.count()

    def dying(function):
        def call(*arguments, **named):
            if next(calls) == step:
                os.kill(os.getpid(), signal.SIGKILL)
            return function(*arguments, **named)

        return call

    os.replace, os.rmdir = dying(os.replace), dying(os.rmdir)


def full_at(size):
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


@pytest.fixture(params=[no_bundle_yet, stale_volume, unlisted_bundle])
def survives(request, tmp_path):
    work = request.param(tmp_path)
    work(shutil.copytree(tmp_path / "start", tmp_path / "clean"))
    before, after = contents(tmp_path / "start"), contents(tmp_path / "clean")
    assert before != after
    numbers = itertools.count()

    def attempt(sabotage):
        tree = shutil.copytree(tmp_path / "start", tmp_path / f"try{next(numbers)}")
        was_killed = in_a_child(work, tree, sabotage)
        left = contents(tree)
        for name, data in left.items():
            assert "._" in name or data in (before.get(name), after.get(name)), name
        work(tree)
        assert contents(tree) == after
        return was_killed, left != after

    return attempt


@pytest.mark.slow
def test_killed_at_any_step_a_second_run_completes(survives):
    steps = itertools.takewhile(lambda step: survives(lambda: killed_at(step))[0], range(99))
    assert 4 < len(list(steps)) < 99


@pytest.mark.parametrize("size", [0, 1000])
def test_on_a_full_disk_a_second_run_completes(survives, size):
    assert survives(lambda: full_at(size)) == (False, True)
