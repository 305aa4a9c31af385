"""Agreement with NASA validate on the scenarios of its own test suite."""

import pytest

from tests.support.nasa import arguments_of, json_report, keys_of, scenarios
from tests.support.shared import PDS4_CORPUS, needs_corpus


def of_rank(keys, rank):
    return {key for key in keys if key.startswith(rank)}


@pytest.mark.slow
@needs_corpus
def test_verdicts_and_causes_are_nasas(resources, monkeypatch):
    monkeypatch.chdir(PDS4_CORPUS / "cases")
    undisputed = [each for each in scenarios() if not each["disputed"]]
    verdicts, causes, warnings = [], [], []
    for scenario in undisputed:
        report = json_report(*arguments_of(scenario))
        ours, nasas = keys_of(report), scenario["expect"]["messageTypes"]
        if (report["summary"]["totalErrors"] > 0) != (scenario["verdict"] == "fail"):
            verdicts.append(scenario["id"])
        elif of_rank(ours, "error.") != of_rank(nasas, "error."):
            causes.append(scenario["id"])
        elif of_rank(ours, "warning.") != of_rank(nasas, "warning."):
            warnings.append(scenario["id"])
    assert verdicts == []
    assert len(causes) <= 0.05 * len(undisputed), causes
    assert len(warnings) <= 0.05 * len(undisputed), warnings
