"""The database's work grows in step with the products, however they are grouped."""

import pytest

import pdscheck
from benchmarks.workloads import write_workload
from pdscheck.storage.database import Database


@pytest.fixture
def steps(monkeypatch):
    """Checks a folder, and counts SQLite's instructions, which unlike time do not vary."""
    ticks = []
    start = Database.__init__

    def counting(database):
        start(database)
        database.connection.set_progress_handler(lambda: ticks.append(1), 20)

    def count(folder):
        ticks.clear()
        pdscheck.check(folder, jobs=1, content=False)
        return len(ticks)

    monkeypatch.setattr(Database, "__init__", counting)
    return count


@pytest.mark.parametrize("name", ["pds4-bundle", "pds3-volume"])
def test_with_the_products_of_one_delivery(tmp_path, steps, name):
    few, many = (steps(write_workload(name, tmp_path, each, False)) for each in (0.02, 0.08))
    assert many < 4.4 * few


@pytest.mark.parametrize("name", ["pds4-bundle", "pds3-volume"])
def test_with_the_deliveries_of_one_run(tmp_path, steps, name):
    def deliveries(count):
        for number in range(count):
            root = write_workload(name, tmp_path / str(number), 0.001, False)
            for label in root.rglob("*.xml"):
                label.write_bytes(label.read_bytes().replace(b"_bench", b"_%05d" % number))
        return steps(tmp_path)

    assert 4.4 * deliveries(10) > deliveries(40)
