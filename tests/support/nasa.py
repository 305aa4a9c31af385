"""Run `pdscheck validate` in this process, and on the scenarios of NASA validate's own suite."""

import json

from click.testing import CliRunner

from pdscheck.cli.validate import command
from tests.support.shared import PDS4_CORPUS


def validate(*arguments):
    return CliRunner().invoke(command, [str(each) for each in arguments], catch_exceptions=False)


def json_report(*arguments):
    return json.loads(validate("-s", "json", *arguments).stdout)


def keys_of(report):
    return sorted(each["messageType"] for each in report["summary"]["messageTypes"])


def scenarios():
    return json.loads((PDS4_CORPUS / "cases.json").read_text())


def arguments_of(scenario):
    return [each.replace("{cases}", str(PDS4_CORPUS / "cases")) for each in scenario["args"]]
