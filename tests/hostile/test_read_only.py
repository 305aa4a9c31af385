"""`check` needs to write nothing, and leaves the tree as it was."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.fuzz.seeds import EXAMPLES
from tests.support import pds4
from tests.support.generating import UNCHECKED
from tests.support.running import COMMAND

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux permissions")


def run_unprivileged(*command, cwd):
    """Without its capabilities, root is held to permissions as anyone is."""
    if os.getuid() == 0:
        command = ("setpriv", "--bounding-set=-all", "--inh-caps=-all", *command)
    return subprocess.run(command, capture_output=True, text=True, timeout=120, cwd=cwd)


def state(root):
    paths = (root, *root.rglob("*"))
    return {path: (path.stat().st_ctime_ns, path.is_file() and path.read_bytes()) for path in paths}


@pytest.fixture
def tree(tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES / "pds3-sound", tmp_path / "volume")
    pds4.write_bundle(tmp_path / "bundle")
    (tmp_path / "cache").mkdir()
    monkeypatch.setenv("PDSCHECK_CACHE", str(tmp_path / "cache"))
    paths = (tmp_path, *tmp_path.rglob("*"))
    for path in paths:
        path.chmod(0o555 if path.is_dir() else 0o444)
    can_drop = os.getuid() != 0 or shutil.which("setpriv")
    if (
        not can_drop
        or run_unprivileged("sh", "-c", "test -w . || exit 9", cwd=tmp_path).returncode != 9
    ):
        pytest.skip("this user cannot be kept from writing")
    yield tmp_path
    for path in paths:
        path.chmod(0o755)


def check(tree, *arguments):
    ignored = ",".join(UNCHECKED)
    return run_unprivileged(COMMAND, "check", "--ignore", ignored, *arguments, cwd=tree)


def test_a_read_only_tree_and_cache(tree):
    before = state(tree)

    done = check(tree, "volume", "bundle", "--cache")

    assert (done.returncode, done.stderr) == (0, "")
    assert "19 passed" in done.stdout
    assert state(tree) == before


def test_a_report_that_cannot_be_written_is_no_pass(tree):
    done = check(tree, "volume", "-o", "report.txt")

    assert done.returncode == 2
    assert "report.txt" in done.stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    [
        *("volume/DATA", "volume/DATA/DUST_MAP.IMG", "volume/DATA/DUST_MAP.LBL"),
        *("volume/LABEL/DUST.FMT", "volume/INDEX/INDEX.TAB", "volume/AAREADME.TXT"),
        *("volume/CATALOG/DATASET.CAT", "bundle/data/collection_data.csv", "bundle/data/a.xml"),
    ],
)
def test_what_may_not_be_read_is_no_pass(tree, name):
    (tree / name).chmod(0)

    done = check(tree, name.partition("/")[0])

    assert (done.returncode in (1, 3), done.stderr) == (True, "")
    assert "file.unreadable" in done.stdout
