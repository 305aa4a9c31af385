import pytest

import pdscheck
from benchmarks.workloads import WORKLOADS, write_workload
from pdscheck.model import Severity


@pytest.mark.parametrize("name", WORKLOADS)
def test_a_workload_passes_and_its_defect_is_found(name, tmp_path, request):
    if name.startswith("pds4"):
        request.getfixturevalue("resources")
    scale = 0.002 if name in ("pds3-volume", "pds4-bundle") else 0.0002

    sound = pdscheck.check([write_workload(name, tmp_path, scale)], jobs=1)
    assert sound.exit_code == 0, list(sound.findings)

    faulty = pdscheck.check([write_workload(name, tmp_path, scale, defect=True)], jobs=1)
    errors = [each for each in faulty.findings if each.severity is Severity.ERROR]
    assert (faulty.exit_code, len(errors)) == (1, 1), errors
