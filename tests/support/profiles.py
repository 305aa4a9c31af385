"""Write small profiles, and run the command line in this process."""

import shlex

from click.testing import CliRunner

from pdscheck.cli.main import cli
from tests.support.running import findings

REQUIREMENTS = """
[requirements]
R-1 = { section = "1", summary = "The first." }
R-2 = { section = "2", summary = "The second.", severity = "warning" }
"""


def write_profile(folder, body, *, head="", name="rex.toml", requirements=REQUIREMENTS):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"version = 1\n{head}\n{requirements}\n{body}", encoding="utf-8")
    return path


def icd_findings(target, body, **parts):
    """What a profile of that body adds to a check of the target."""
    profile = write_profile(target.parent / "profile", body, **parts)
    found = findings(target, profile=profile)
    return [each for each in found if each.requirements or each.code.startswith("icd.")]


def icd_messages(target, body, **parts):
    return [each.message for each in icd_findings(target, body, **parts)]


def invoke(arguments):
    """The exit code and output of `pdscheck ARGUMENTS`."""
    arguments = shlex.split(arguments) if isinstance(arguments, str) else list(map(str, arguments))
    result = CliRunner().invoke(cli, arguments, catch_exceptions=False)
    return result.exit_code, result.output
