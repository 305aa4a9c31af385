"""The HTML report in headless Chromium."""

import base64
import io
import os
import re
import shutil

import pikepdf
import pytest
from selenium import webdriver
from selenium.webdriver import Keys

from tests.support.running import run

pytestmark = pytest.mark.slow
QUIET = ("gpu", "quic", "background-networking", "component-update", "sync")


@pytest.fixture(scope="module")
def browser():
    if not (shutil.which("chromium") and shutil.which("chromedriver")):
        pytest.skip("Chromium is not installed")
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    flags = ["--headless", "--no-first-run", *(f"--disable-{each}" for each in QUIET)]
    for flag in flags + ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0):
        options.add_argument(flag)
    service = webdriver.ChromeService(shutil.which("chromedriver"))
    with webdriver.Chrome(options, service) as driver:
        yield driver


@pytest.fixture
def page(browser, delivery):
    assert run("check", "data", "--format", "html", "-o", "r.html", cwd=delivery).returncode == 1
    browser.get((delivery / "r.html").as_uri())
    return browser


def texts(page, selector):
    return [each.text for each in page.find_elements("css selector", selector)]


def test_the_verdict_comes_first_and_nothing_runs_or_loads(page):
    assert texts(page, "body")[0].startswith("FAIL data")
    assert "onerror" in texts(page, "#products")[0]
    assert page.find_elements("css selector", "img, b") == []
    assert page.execute_script("return performance.getEntriesByType('resource')") == []
    assert page.get_log("browser") == []


def test_search_and_filters_work_by_keyboard(page):
    webdriver.ActionChains(page).send_keys("/", "bad.lbl").perform()
    assert texts(page, ".path") == ["data/BAD.LBL"]
    assert "row 2" in texts(page, ".legend")[0]
    page.find_element("css selector", "[data-rule='file.name_case']").send_keys(Keys.ENTER)
    assert texts(page, ".path") == ["data/ODD.LBL"]
    assert '^TABLE = "ODD.TAB"' in texts(page, "pre")[0]
    page.find_element("css selector", "[data-folder='data/four']").send_keys(Keys.ENTER)
    assert texts(page, ".path") == ["data/four/a.xml"]


def test_print_leaves_out_the_controls(page):
    assert len(pikepdf.open(io.BytesIO(base64.b64decode(page.print_page()))).pages) >= 1
    page.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
    try:
        assert not page.find_element("id", "filters").is_displayed()
    finally:
        page.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": ""})


def test_a_hundred_thousand_products_are_drawn_a_page_at_a_time(page, delivery):
    text = (delivery / "r.html").read_text()
    [entry] = re.findall(r'^,\{"path": "data/BAD.LBL".*\n', text, re.MULTILINE)
    many = "".join(
        entry.replace("data/BAD.LBL", f"d{n // 100}/P{n}.LBL", 1) for n in range(100_000)
    )
    (delivery / "many.html").write_text(text.replace(entry, many))
    page.get((delivery / "many.html").as_uri())
    assert len(page.find_elements("css selector", ".product")) == 50
    assert texts(page, "#shown") == ["Showing 50 of 100,003 that match."]
    page.find_element("id", "search").send_keys("P99999.")
    assert texts(page, ".path") == ["d999/P99999.LBL"]
