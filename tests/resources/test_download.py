import os
import shutil
import socket
import ssl
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from pdscheck.engine.overrides import overridden
from pdscheck.engine.run import run
from pdscheck.engine.settings import Settings
from pdscheck.resources import download, fetching
from pdscheck.resources.sources import relative_path
from tests.support.dictionaries import FILES, LAB_SCH, LAB_XSD, OURS, serving, write_label, xsd


def report_on(target, *hosts, jobs=1):
    settings = overridden(Settings(), select=OURS, allowed_hosts=hosts, jobs=jobs)
    return run([str(target)], settings, None)


def check(target, *servers):
    return list(report_on(target, *(each.url for each in servers)).findings)


def cached():
    files = Path(os.environ["PDSCHECK_CACHE"]).rglob("*")
    return {each.name: each for each in files if each.is_file() and ".locks" not in each.parts}


@pytest.fixture
def label(tmp_path, server):
    return write_label(tmp_path / "a.xml", site=server.url)


def test_each_file_is_downloaded_once_and_then_read_from_the_cache(label, server):
    assert check(label, server) == check(label, server) == []
    assert sorted(server.asked) == sorted(cached()) == sorted(FILES)
    assert "resources-v1" in cached()["LAB_1000.xsd"].parts


def test_worker_processes_share_one_download(tmp_path, server):
    for number in range(80):
        write_label(tmp_path / f"p{number}.xml", site=server.url)
    report = report_on(tmp_path, server.url, jobs=2)
    assert report.exit_code == 0
    assert sorted(server.asked) == sorted(FILES)


def test_offline_asks_for_nothing(label, server, monkeypatch):
    monkeypatch.setenv("PDSCHECK_OFFLINE", "1")
    assert {each.code for each in check(label, server)} == {"schema.unavailable"}
    assert server.asked == []


def test_a_host_must_be_allowed(label, server):
    assert all("--allow-host" in each.message for each in check(label))
    assert server.asked == []


def test_addresses_become_https_and_other_schemes_are_refused():
    assert download.permitted("http://own.test/a", ["own.test"]) == "https://own.test/a"
    assert download.permitted("http://own.test/a", ["http://own.test"]) == "http://own.test/a"
    for url in ("ftp://own.test/a", "https://own.test.other.test/a", "https://own.test@b.test/a"):
        with pytest.raises(download.Refused):
            download.permitted(url, ["own.test"])


@pytest.mark.parametrize("url", ["https://a.test/../../x.xsd", "https://a.test/%2e%2e//x.xsd"])
def test_an_address_stays_inside_the_cache(url):
    assert relative_path(url) == os.path.join("a.test", "x.xsd")


def test_a_redirect_is_followed_only_to_an_allowed_host(label, server):
    with serving() as other:
        moved = {"Location": f"{other.url}/LAB_1000.sch"}
        server.files["LAB_1000.sch"] = lambda handler: handler.reply(302, b"", moved)
        [finding] = check(label, server)
        assert "redirects" in finding.message
        assert other.asked == []
        assert check(label, server, other) == []


def test_passing_faults_are_retried(label, server):
    def cut(handler):
        handler.reply(200, LAB_SCH.encode()[:50], {"Content-Length": len(LAB_SCH)})

    server.planned["LAB_1000.sch"] = [503, cut]
    assert check(label, server) == []
    assert server.asked.count("LAB_1000.sch") == 3


@pytest.mark.parametrize(
    "answer",
    [404, "<html><body>Log in</body></html>", LAB_XSD[:200], LAB_SCH, xsd("urn:other", ""), ""],
)
def test_what_is_not_the_schema_is_neither_kept_nor_retried(label, server, answer):
    server.files["LAB_1000.xsd"] = answer
    [finding] = check(label, server)
    assert (finding.code, finding.resource) == ("schema.unavailable", f"{server.url}/LAB_1000.xsd")
    assert "LAB_1000.xsd" not in cached()
    assert server.asked.count("LAB_1000.xsd") == 1


def test_an_enormous_answer_is_dropped(label, server, monkeypatch):
    monkeypatch.setattr(download, "MAX_BYTES", 100)
    assert {"larger than" in each.message for each in check(label, server)} == {True}


def test_a_silent_host_costs_one_wait_a_run(tmp_path, server, monkeypatch):
    monkeypatch.setattr(fetching, "PATIENCE_SECONDS", 0.2)
    server.files = dict.fromkeys(FILES, lambda handler: server.stopping.wait())
    for name in "abc":
        write_label(tmp_path / f"{name}.xml", site=server.url)
    assert {each.code for each in check(tmp_path, server)} == {"schema.unavailable"}
    assert len(server.asked) == 1

    monkeypatch.setattr(fetching, "PATIENCE_SECONDS", 5)
    server.files = FILES
    assert check(tmp_path, server) == []


def test_those_who_wait_for_a_host_share_its_failure(server):
    server.files["a.xsd"] = lambda handler: server.stopping.wait()

    def ask(_):
        with pytest.raises(fetching.Unavailable, match="no answer"):
            fetching.fetch(f"{server.url}/a.xsd", None, allowed_hosts=[server.url], patience=0.5)

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(ask, range(4)))
    assert server.asked == ["a.xsd"]


def test_a_closed_port_leaves_the_product_incomplete(tmp_path, server):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        site = f"http://127.0.0.1:{closed.getsockname()[1]}"
        label = write_label(tmp_path / "a.xml", site=site)
        assert report_on(label, site).exit_code == 3


def test_a_damaged_download_is_replaced(label, server):
    check(label, server)
    cached()["LAB_1000.xsd"].write_text(LAB_XSD[:100])
    assert check(label, server) == []
    assert cached()["LAB_1000.xsd"].read_text() == LAB_XSD


def test_a_cache_that_cannot_be_written_stops_nothing(label, server, monkeypatch):
    monkeypatch.setenv("PDSCHECK_CACHE", str(label / "cache"))
    assert check(label, server) == []


@pytest.mark.skipif(not shutil.which("openssl"), reason="openssl makes the certificate")
def test_https_needs_a_trusted_certificate(tmp_path, server, monkeypatch):
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=t -addext subjectAltName=IP:127.0.0.1"
    command = ["openssl", *request.split(), "-keyout", key, "-out", certificate]
    subprocess.run(command, check=True, capture_output=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(certificate, key)
    with serving(tls) as secure:
        label = write_label(tmp_path / "a.xml", site=secure.url.replace("https", "http"))
        assert "certificate" in check(label, secure)[0].message
        monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
        assert check(label, secure) == []
