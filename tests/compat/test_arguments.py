import pytest

from pdscheck.compat.arguments import parse
from pdscheck.compat.options import Request
from pdscheck.model import UsageError
from tests.support.pds4 import write


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("a -t b c,d", {"targets": ["a", "b", "c", "d"]}),
        ("-x a.xsd b.xsd -x c.xsd", {"schemas": ["a.xsd", "b.xsd", "c.xsd"]}),
        ("-schema a -schematron b", {"schemas": ["a"], "schematrons": ["b"]}),
        ("-R PDS4.Bundle a", {"rule": "pds4.bundle", "targets": ["a"]}),
        ("-v1 -sJSON", {"verbose": 1, "style": "json"}),
        ("-progress 4", {"progress": 4}),
        ("-skip-context-validation", {"skip_context": True}),
        ("--report-file=r.txt", {"report_file": "r.txt"}),
        ("-DL", {"skip_content": True, "local": True}),
        ("-D -- -odd.xml", {"skip_content": True, "targets": ["-odd.xml"]}),
        ("--no-data-check", {"skip_content": True, "deprecated": ["no-data-check"]}),
        ("-m 1700", {"deprecated": ["model-version"]}),
        ("", {"help": True}),
    ],
)
def test_spellings(line, expected):
    assert parse(line.split()) == Request(**expected)


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("--nonsense", "no option"),
        ("--skip", "could be"),
        ("-R", "needs a value"),
        ("-R pds5", "one of pds4.label"),
        ("-v 4", "from 0 to 3"),
        ("--everyN 0", "from 1 up"),
        ("-E -1", "from 1 up"),
        ("-c absent.txt", "absent.txt"),
    ],
)
def test_bad_usage(line, complaint):
    with pytest.raises(UsageError, match=complaint):
        parse(line.split())


def test_a_comma_in_an_existing_name_is_kept(tmp_path):
    path = str(write(tmp_path / "a,b.xml", ""))
    assert parse([path]).targets == [path]


def test_a_config_file_applies_in_its_turn(tmp_path):
    text = """# validate.verbose = 3
        validate.target = a, \\
            b
        validate.schema: a.xsd
        validate.verbose 1
        validate.extension=lblx
        validate.allowUnlabeledFiles = false
        validate.local = true"""
    config = str(write(tmp_path / "config", text))
    common = {"extension": "lblx", "local": True}
    assert parse(["-v3", "-c", config]) == Request(
        targets=["a", "b"], schemas=["a.xsd"], verbose=1, **common
    )
    assert parse(["c", "-c", config, "-v3", "-x", "b.xsd"]) == Request(
        targets=["c"], schemas=["b.xsd"], verbose=3, **common
    )


@pytest.mark.parametrize(
    ("text", "complaint"),
    [("", "sets nothing"), ("validate.colour = x", "no known key"), ("validate.local = 2", "true")],
)
def test_a_bad_config_file(tmp_path, text, complaint):
    with pytest.raises(UsageError, match=complaint):
        parse(["-c", str(write(tmp_path / "config", text))])


def test_a_manifest_adds_targets(tmp_path):
    manifest = str(write(tmp_path / "targets", "b\r\n\r\n c \r\n"))
    assert parse(["a", "--target-manifest", manifest]).targets == ["a", "b", "c"]
