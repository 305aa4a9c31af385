import pytest

from pdscheck.compat import keys
from pdscheck.model import Severity, Standard
from pdscheck.rules import general_rules
from tests.support.shared import SHARED

RULES = general_rules(Standard.PDS4).rules
ENTRIES = [*keys.ERRORS.items(), *keys.OTHERS.items()]


def test_every_rule_that_can_fail_a_product_has_a_key():
    failing = (Severity.ERROR, Severity.INCOMPLETE)
    codes = [code for code, rule in RULES.items() if rule.severity in failing]
    assert [code for code in codes if not keys.entry(keys.ERRORS, code)] == []


def test_every_entry_is_for_a_rule_or_topic_that_exists():
    known = {*RULES, *(code.partition(".")[0] for code in RULES)}
    assert [name for name, _ in ENTRIES if name.partition(":")[0] not in known] == []


def test_every_key_is_one_of_nasas():
    listing = SHARED / "reference" / "validate-problem-types.tsv"
    if not listing.is_file():
        pytest.skip("the list of keys is absent")
    nasas = {line.split("\t")[0] for line in listing.read_text().splitlines()}
    assert {key.partition("@")[0] for _, value in ENTRIES for key in value.split()} <= nasas
