"""The wheel holds all that generation needs, with the repository out of reach."""

import json
import os
import subprocess
import sys

import pytest

from tests.support import tes
from tests.support.generating import METADATA
from tests.support.shared import REPOSITORY

pytestmark = pytest.mark.slow

SCRIPT = """
import json, sys
import pdscheck
from pdscheck.storage.shipped import shipped_folder

meta = json.loads(sys.argv[1])
results = [pdscheck.label("counts.csv", to=to, output=to, meta=meta) for to in ("pds3", "pds4")]
results.append(pdscheck.convert("RAD04101.DAT", to="pds4", output="tes"))
print(json.dumps([pdscheck.__file__, shipped_folder("templates"), [r.exit_code for r in results]]))
"""


def python(*arguments, **options):
    command = [sys.executable, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_labels_are_generated_from_the_installed_wheel(tmp_path):
    pytest.importorskip("hatchling")
    python("-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=REPOSITORY)
    [wheel], site = tmp_path.glob("*.whl"), tmp_path / "site"
    python("-m", "pip", "install", "--no-index", "--no-deps", "--no-compile", "-t", site, wheel)
    (tmp_path / "counts.csv").write_text("CHANNEL,COUNT\n1,10\n2,20\n")
    tes.write_table(tmp_path, "RAD")

    environment = {**os.environ, "PYTHONPATH": str(site)}
    printed = python("-c", SCRIPT, json.dumps(METADATA), cwd=tmp_path, env=environment)

    package, templates, exit_codes = json.loads(printed)
    assert package.startswith(str(site)) and templates.startswith(str(site))
    assert exit_codes == [0, 3, 3]
    assert (tmp_path / "pds4" / "counts.xml").exists()
