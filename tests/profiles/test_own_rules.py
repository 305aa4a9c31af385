"""A team's own Python rules and keyword paths: what works, and how a mistake is reported."""

import ast
import re
from pathlib import Path

import pytest
from astropy.io import fits

from pdscheck.profiles import api, sources
from tests.support import pds3
from tests.support.profiles import write_profile
from tests.support.requirements import check
from tests.support.shared import REPOSITORY

TABLE = pds3.table(pds3.column("A", "MSB_INTEGER", 1, 2), rows=1, row_bytes=2)
RULES = 'rules = "rules.py"'


def product(folder, name="A.DAT", **keywords):
    return pds3.write_detached(folder / "data" / name, b"\0\1", TABLE, record_bytes=2, **keywords)


def checked_by(folder, body):
    (folder / "rules.py").write_text(
        "from pdscheck.profiles.api import *\n@rule('rex.own', 'R-1', on=Table)\n"
        f"def own(table, view):\n    {body}\n"
    )
    report = check(product(folder), profile=write_profile(folder, "", head=RULES))
    [finding] = [each for each in report.findings if each.code in ("rex.own", "internal.crash")]
    return finding, next(iter(report.coverage)).state


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("return False", "rules.py, own: TypeError: give findings or subscribers, not False"),
        ("yield 'bad'", "give findings or subscribers, not 'bad'"),
        ("yield view.finding('R-1', 'm', table.path)", "a finding's place is a Location"),
        ("yield view.finding('R-11', 'm', table.at)", "did you mean 'R-1'?"),
        ("view.value('START_TIME')", "did you mean 'label.START_TIME'?"),
        ("view.part('orbit')", "rules.py, line 4: LookupError: unknown part 'orbit'"),
        ("view.is_a('pds')", "unknown kind 'pds'"),
        ("yield type('S', (TableSubscriber,), {'feed': lambda *_: 1 / 0})(table)", "ZeroDivision"),
    ],
)
def test_a_mistake_in_a_rule_is_named_and_holds_nothing(tmp_path, monkeypatch, body, message):
    monkeypatch.delenv("PDSCHECK_DEBUG", raising=False)
    finding, state = checked_by(tmp_path, body)
    assert message in finding.message
    assert (finding.severity, state) == ("incomplete", "not exercised")


def test_a_rule_may_return_its_finding_and_spell_its_severity(tmp_path):
    finding, state = checked_by(
        tmp_path, "return view.finding('R-1', 'm', table.at, severity='warning')"
    )
    assert finding.severity is api.Severity.WARNING
    assert state == "broken"


@pytest.mark.parametrize(("extensions", "expected"), [(0, []), (1, ["NEXTEND does not"])])
def test_the_reference_s_rule_on_fits_units_and_a_logical_card(tmp_path, extensions, expected):
    page = (REPOSITORY / "docs" / "profile-format.md").read_text()
    [code] = [each for each in re.findall("```python\n(.*?)```", page, re.S) if "fits_in" in each]
    (tmp_path / "rules.py").write_text(code.replace("REX-9", "R-1"))
    header = fits.PrimaryHDU().header
    header["NEXTEND"] = extensions
    block = "OBJECT = HEADER\r\nBYTES = 2880\r\nHEADER_TYPE = FITS\r\nEND_OBJECT = HEADER\r\n"
    label = pds3.write(
        tmp_path / "data" / "A.LBL",
        "PDS_VERSION_ID = PDS3\r\nRECORD_TYPE = FIXED_LENGTH\r\nRECORD_BYTES = 2880\r\n"
        f'FILE_RECORDS = 1\r\n^HEADER = "A.FIT"\r\n{block}END\r\n'.encode(),
    )
    label.with_suffix(".FIT").write_text(header.tostring())
    profile = write_profile(tmp_path, '[[fits]]\nid = "R-2"\nexpect.SIMPLE = true', head=RULES)
    report = check(label, profile=profile)
    assert [each.message[:16] for each in report.findings if each.requirements] == expected
    assert list(report.coverage)[1].state == "held"


@pytest.mark.parametrize(
    ("lines", "hint"),
    [
        ("expect.TARGTE_NAME = 'MARS'", "TARGET_NAME"),
        ("expect.ROWS = 1", "//ROWS"),
        ("expect.'label.TABLE/rex:ROWS' = 1", "//ROWS"),
        ("expect.ROWS = 1\noptional = true", None),
        ("expect.NOTE = 'X'", None),
    ],
)
def test_a_keyword_that_no_label_has_is_reported(tmp_path, lines, hint):
    product(tmp_path, TARGET_NAME="MARS")
    product(tmp_path, "B.DAT", TARGET_NAME="MARS", NOTE="X")
    (tmp_path / "p").mkdir()
    profile = write_profile(tmp_path / "p", f'[[keywords]]\nid = "R-1"\n{lines}')
    found = check(tmp_path / "data", profile=profile).findings
    hints = [each.message.split("; ")[-1] for each in found if each.code == "icd.unknown_keyword"]
    assert hints == ([f"did you mean '{hint}'?"] if hint else [])


def imports_of(path, seen):
    """What a module, and those beside it that it uses, take from pdscheck."""
    if path in seen:
        return
    seen.add(path)
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.ImportFrom) and node.level:
            for name in [node.module] if node.module else [each.name for each in node.names]:
                yield from imports_of(path.with_name(f"{name}.py"), seen)
        elif isinstance(node, ast.ImportFrom) and node.module.startswith("pdscheck"):
            yield node.module


@pytest.mark.parametrize("name", ["acs", "alice", "marsis", "tes"])
def test_built_in_rules_use_only_public_names(name):
    used = set(imports_of(Path(sources.named()[name]).with_name("rules.py"), set()))
    assert used - {"pdscheck.model"} == {"pdscheck.profiles.api"}
    assert all(getattr(api, each) for each in api.__all__)
