"""`[[classes]]` in a user's own profile."""

import pytest
from lxml import etree

from pdscheck import profiles
from pdscheck.model import UsageError
from pdscheck.profiles import schemas
from tests.support import pds4
from tests.support.acs import NO_SCHEMAS, write_plain, xml
from tests.support.requirements import check

NAMESPACE = "http://example.org/rex/v1"
PROFILE = f"""version = 1
namespaces = ["{NAMESPACE}"]
requirements.REX-1.summary = "The classes."
[[classes]]
id = "REX-1"
namespace = "{NAMESPACE}"
prefix = "rex"
top.Sweep = {{}}
[classes.members.Sweep]
gain = {{ type = "integer", values = ["1..2", "8..9"], occurs = "2..3" }}
Sweep = {{ occurs = "0..1" }}
"""


def write_profile(folder, old="", new=""):
    assert old in PROFILE
    return str(pds4.write(folder / "rex.toml", PROFILE.replace(old, new, 1)))


@pytest.mark.parametrize(
    ("sweep", "messages"),
    [
        ({"gain": [1, 9], "Sweep": {"gain": [2, 2, 8]}}, []),
        ([], ["the label lacks Sweep, which the ICD requires"]),
        ({"gain": 1}, ["Sweep lacks gain (2 to 3), which the ICD requires"]),
        ({"gain": [1] * 4}, ["Sweep has 4 of gain; the ICD allows 2 to 3"]),
        ({"gain": [1, 5]}, ["gain is 5; the ICD expects 1 to 2 or 8 to 9"]),
        (
            {"gain": [1, 1], "gian": 1},
            ["Sweep has gian, which the ICD does not list; did you mean 'gain'?"],
        ),
    ],
)
def test_any_profile_can_declare_classes(sweep, messages, tmp_path):
    label = write_plain(tmp_path, mission=xml("Sweep", sweep), namespace=NAMESPACE)
    report = check(label, profile=write_profile(tmp_path), ignore=NO_SCHEMAS)
    assert [each.message for each in report.findings] == messages


def test_the_command_writes_a_schema_that_works(tmp_path):
    assert schemas.main([write_profile(tmp_path), str(tmp_path / "out")]) == 0
    assert sorted(each.name for each in (tmp_path / "out").iterdir()) == ["rex.sch", "rex.xsd"]
    schema = etree.XMLSchema(file=str(tmp_path / "out" / "rex.xsd"))
    sweeps = (f'<Sweep xmlns="{NAMESPACE}"><gain>{gain}</gain></Sweep>' for gain in (2, 5, 8))
    assert [schema.validate(etree.fromstring(each)) for each in sweeps] == [True, False, True]
    assert schemas.main(["tes", str(tmp_path)]) == 2


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("top.Sweep", "top.Swep", "no class 'Swep'; did you mean 'Sweep'"),
        ("top.Sweep = {}", "", "top: missing"),
        ('"2..3"', '"3..2"', "gain.occurs: expected such as 1"),
        ('"8..9"', '"high"', "gain.values: expected a whole number"),
        ('"integer"', '"boolean"', "gain.values: it does not go with the type boolean"),
        ('type = "integer", ', "", "an attribute needs a type"),
        ("gain =", '"rex:gain" =', "is no XML name"),
    ],
)
def test_a_mistake_names_its_key(old, new, message, tmp_path):
    with pytest.raises(UsageError, match=message):
        profiles.load(write_profile(tmp_path, old, new))
