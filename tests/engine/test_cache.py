import os
import time
from pathlib import Path

import pytest

import pdscheck
from benchmarks.workloads import write_workload
from tests.support import pds3
from tests.support.counts import BAD, write_counts, write_mixed
from tests.support.sabotage import write_profile


def check(target, **settings):
    """How many results were reused; the findings must be those of a cold run."""
    time.sleep(0.03)  # A file that changed just now is never cached.
    report = pdscheck.check(target, cache=True, jobs=1, **settings)
    assert list(report.products) == list(pdscheck.check(target, jobs=1, **settings).products)
    return report.summary.cached


@pytest.fixture
def warm(tmp_path):
    assert check(write_mixed(tmp_path / "data")) == 0
    return tmp_path / "data"


def entries():
    return sorted(Path(os.environ["PDSCHECK_CACHE"]).glob("results-v2/??/*"))


def test_unchanged_products_are_reused(warm):
    assert check(warm) == 3


def test_a_change_that_keeps_size_and_time_is_seen(warm):
    before = (warm / "GOOD.TAB").stat()
    (warm / "GOOD.TAB").write_bytes(f"{BAD}\r\n".encode() * 3)
    os.utime(warm / "GOOD.TAB", ns=(before.st_atime_ns, before.st_mtime_ns))
    assert check(warm) == 2


def test_a_file_that_was_looked_for_in_vain_counts(tmp_path):
    table = pds3.table(rows=1, row_bytes=4, COLUMNS=1, _STRUCTURE='"A.FMT"')
    for name in "AB":
        pds3.write_detached(tmp_path / "DATA" / f"{name}.DAT", bytes(4), table, record_bytes=4)
    assert [check(tmp_path), check(tmp_path)] == [0, 2]
    pds3.write(tmp_path / "LABEL" / "A.FMT", pds3.column("N", "MSB_INTEGER", 1, 4))
    assert [check(tmp_path), check(tmp_path)] == [0, 2]
    pds3.write(tmp_path / "LABEL" / "A.FMT", pds3.column("N", "MSB_INTEGER", 2, 4))
    assert check(tmp_path) == 0


def test_options_the_kind_of_target_and_the_profile_count(warm, tmp_path):
    assert check(warm, ignore=["file.name_case"]) == 0
    assert check(warm / "GOOD.LBL") == 0
    profile = write_profile(tmp_path, "GOOD", "pass")
    assert [check(warm, profile=profile), check(warm, profile=profile)] == [0, 3]
    with open(profile.with_name("rules.py"), "a") as rules:
        rules.write("# changed\n")
    assert check(warm, profile=profile) == 0


def test_a_damaged_entry_is_a_miss(warm):
    first, second, _ = entries()
    first.write_bytes(first.read_bytes().replace(b'"data"', b'"text"'))
    second.write_bytes(b"")
    assert [check(warm), check(warm)] == [1, 3]


def test_a_damaged_list_of_common_paths_is_a_miss(warm):
    for each in Path(os.environ["PDSCHECK_CACHE"]).glob("results-v2/lists/*"):
        each.write_bytes(each.read_bytes()[:-1])
    assert check(warm) < 3
    assert check(warm) == 3


def test_a_resource_counts_for_a_label_that_reused_its_siblings_verdict(tmp_path, resources):
    folder = min(write_workload("pds4-bundle", tmp_path, 0.002, False).glob("data/d*"))
    extra = tmp_path / "context.json"
    extra.write_text('{"Product_Context": []}')
    assert [check(folder, context_lists=[extra]) for _ in range(2)] == [0, 4]
    extra.write_text('{"Product_Context": [] }')
    assert check(folder, context_lists=[extra]) == 0


def test_a_cache_that_cannot_be_written_does_no_harm(tmp_path, monkeypatch):
    label = write_counts(tmp_path / "A.TAB")
    monkeypatch.setenv("PDSCHECK_CACHE", str(label))
    assert [check(label), check(label)] == [0, 0]
