"""Markup, terminal escapes and CI commands stay text, from a label or a name, in every output."""

import json
import re
import sys
import tomllib
from xml.sax.saxutils import escape

import pytest
from lxml import etree

import pdscheck.report
from tests.fuzz.seeds import EXAMPLES
from tests.support import pds3, pds4
from tests.support.running import run

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform != "linux", reason="needs any character in a file's name"),
]

IN_XML = "\n::error::evil\x9b31m<img src=x onerror=evil()>]]>##[error]evil\u202e{{ 7*191 }}"
EVIL = IN_XML.replace("\u202e", "") + "\x1b[2J\x1b]0;evil\x07\r::warning::evil"
NAME = f"::error::evil{EVIL}\udcff"
LIVE = re.compile(r"^\s*::(error|warning)::evil|[\x07\x1b\x9b\u202e]|##\[|1337", re.MULTILINE)
META = ("--meta", EXAMPLES / "dust.toml")


@pytest.fixture
def delivery(tmp_path):
    """Each standard has a product with such text in its values, and one with it in its name."""
    folder = tmp_path / NAME
    quoted = f'"{EVIL}"'
    column = pds3.column(quoted, "CHARACTER", 1, len(EVIL), UNIT=quoted)
    number = pds3.column("N", "ASCII_INTEGER", 1, len(EVIL))
    cell = EVIL.encode("latin-1")
    for stem, table in (("A", (column, number)), ("B", (column,))):
        described = pds3.table(*table, rows=1, row_bytes=len(cell), NAME=quoted)
        values = {"record_bytes": len(cell), "DATA_SET_ID": quoted, "_DESCRIPTION": quoted}
        pds3.write_detached(folder / f"{stem}.DAT", cell, described, **values)
    (folder / "B.LBL").rename(folder / f"{NAME}.LBL")

    text, cell = escape(IN_XML), EVIL.encode()
    fields = [pds4.field(text, 1, len(cell), kind) for kind in ("UTF8_String", "ASCII_Real")]
    table = pds4.binary_table(1, len(cell), *fields, name=text)
    pds4.write_product(folder / "c.dat", cell, table, lid=text)
    label = pds4.write_product(folder / "d.dat", cell, table)
    pds4.edit(label.rename(folder / f"{NAME}.xml"), "d.dat", text)
    return folder


def output_of(folder, *arguments):
    done = run(*arguments, cwd=folder.parent, errors="strict")
    assert done.returncode in range(4)
    assert "Traceback" not in done.stderr
    assert "evil" in done.stdout + done.stderr
    assert LIVE.findall(done.stdout + done.stderr) == []
    return done.stdout


@pytest.mark.parametrize("form", pdscheck.report.FORMATS)
def test_check(delivery, form):
    text = output_of(delivery, "check", NAME, "-v", "--format", form)
    if form in ("json", "sarif"):
        assert json.loads(text)
    elif form in ("html", "junit"):
        assert "<img" not in text
    if form == "junit":
        assert etree.fromstring(text.encode()).tag == "testsuites"


@pytest.mark.parametrize("style", ["full", "json", "xml"])
def test_validate(delivery, style):
    text = output_of(delivery, "validate", "-s", style, "-t", NAME)
    if style == "json":
        assert json.loads(text)
    elif style == "xml":
        assert etree.fromstring(text.encode()).find(".//img") is None


@pytest.mark.parametrize("label", ["A.LBL", "c.xml", f"{NAME}.LBL", "absent"], ids=range(4))
@pytest.mark.parametrize("form", ["text", "json"])
def test_show(delivery, label, form):
    output_of(delivery, "show", f"{NAME}/{label}", "--format", form)


@pytest.mark.parametrize("to", ["pds3", "pds4"])
def test_convert(delivery, to):
    output_of(delivery, "convert", NAME, "--to", to, "-o", "out", *META)


def test_index(delivery):
    output_of(delivery, "index", NAME, *META)


def test_profiles_init_and_a_check_with_its_draft(delivery):
    output_of(delivery, "profiles", "init", NAME, "-o", "draft.toml")
    assert tomllib.loads((delivery.parent / "draft.toml").read_text())["version"] == 1
    output_of(delivery, "check", NAME, "--profile", "draft.toml", "--coverage")


def test_a_usage_error(delivery):
    output_of(delivery, "check", f"--{EVIL}")
    output_of(delivery, "show", "A.LBL", NAME)
    output_of(delivery, "check", f"{NAME}/absent")
