import pytest

from pdscheck.resources import download, fetching
from tests.support.dictionaries import context_list, serving


@pytest.fixture
def server(isolated, monkeypatch):
    """Downloads are on, and this server is the only place that they can reach."""
    with serving() as server:
        server.files["context.json"] = context_list(("urn:a:b:context:c:d::1.0", ["D"], ["T"]))
        monkeypatch.setattr(download, "ARCHIVE_HOSTS", ())
        monkeypatch.setattr(download, "RETRY_PAUSES", (0, 0))
        monkeypatch.setattr(fetching, "CONTEXT_LIST_URL", f"{server.url}/context.json")
        monkeypatch.setenv("no_proxy", "*")
        monkeypatch.delenv("PDSCHECK_OFFLINE")
        yield server
