import pytest
from hypothesis import settings

from pdscheck import storage
from tests.support.shared import RESOURCES

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def isolated(monkeypatch, tmp_path_factory):
    """No network, no schemas, no hidden crashes, and a cache of its own for each test."""
    monkeypatch.setenv("PDSCHECK_OFFLINE", "1")
    monkeypatch.setenv("PDSCHECK_DEBUG", "1")
    monkeypatch.setenv("PDSCHECK_CACHE", str(tmp_path_factory.mktemp("cache")))
    monkeypatch.delenv("PDSCHECK_RESOURCES", raising=False)
    storage.forget()


@pytest.fixture
def resources(isolated, monkeypatch):
    """The published schemas, dictionary and context list; skips the test without them."""
    if not RESOURCES.is_dir():
        pytest.skip("the published schemas are absent")
    monkeypatch.setenv("PDSCHECK_RESOURCES", str(RESOURCES))
    return RESOURCES
