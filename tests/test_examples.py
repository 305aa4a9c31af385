import subprocess
import sys

import pytest

from tests.support.running import codes, findings
from tests.support.shared import REPOSITORY

EXAMPLES = REPOSITORY / "examples"


def test_the_sound_volume_draws_nothing():
    assert findings(EXAMPLES / "pds3-sound") == []


def test_the_sound_volume_draws_nothing_from_the_dictionary(resources):
    assert findings(EXAMPLES / "pds3-sound") == []


@pytest.mark.parametrize(
    ("stem", "expected"),
    [
        ("DUST_20240303", {"file.size"}),
        ("DUST_20240304", {"field.type", "field.range"}),
        ("DUST_20240305", {"file.size"}),
        ("DUST_20240306", {"syntax.quote", "time.order"}),
        ("DUST_MAP", {"file.checksum", "array.statistics"}),
    ],
)
def test_each_faulty_product_has_the_faults_that_are_listed(stem, expected):
    assert set(codes(EXAMPLES / "pds3-faulty" / f"{stem}.LBL")) == expected


@pytest.mark.slow
def test_the_demo_ends_well():
    done = subprocess.run([sys.executable, EXAMPLES / "demo.py"], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "[exit code 1, as expected]" in done.stdout
