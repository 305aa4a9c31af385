from pdscheck.engine.review import one_for_each_cause
from pdscheck.model import Finding, Location, Severity
from pdscheck.rules import declare

RULES = {
    "row.length": declare("row.length", Severity.WARNING, "", silences=["cell", "end:cut"]),
    "plain": declare("plain", Severity.ERROR, "", restates=["schema"]),
    "a": declare("a", Severity.ERROR, "", silences=["b"]),
    "b": declare("b", Severity.ERROR, "", silences=["a"]),
}


def finding(code, severity=Severity.ERROR, table="T", line=None, **more):
    return Finding("m", Location("f", line, object=table), code, severity, **more)


def test_a_cause_takes_the_severity_and_requirements_of_its_effects():
    cause = finding("row.length", Severity.WARNING, requirements=("X-1",))
    [merged] = one_for_each_cause([finding("cell.type", requirements=("X-2",)), cause], RULES)
    assert (merged.code, merged.severity) == ("row.length", Severity.ERROR)
    assert (merged.requirements, merged.silenced) == (("X-1", "X-2"), ("cell.type",))


def test_a_rule_may_silence_in_one_of_its_variants_only():
    rules = {"size": declare("size", Severity.ERROR, "", silences=["rows>cell"])}
    for variant, left in (("rows", ["size"]), ("short", ["size", "cell.type"])):
        both = [finding("size", variant=variant), finding("cell.type")]
        assert [each.code for each in one_for_each_cause(both, rules)] == left


def test_other_objects_files_and_variants_are_not_silenced():
    findings = [
        finding("row.length", subject="one"),
        finding("cell.type", table="U", subject="one"),
        finding("cell.type", subject="two"),
        finding("end", variant="other", subject="one"),
    ]
    assert one_for_each_cause(findings, RULES) == findings


def test_a_restatement_holds_only_on_its_own_line():
    findings = [finding("schema.x", line=1), finding("plain", line=1), finding("schema.x", line=2)]
    kept = one_for_each_cause(findings, RULES)
    assert [(each.code, each.at.line) for each in kept] == [("plain", 1), ("schema.x", 2)]


def test_rules_that_silence_each_other_leave_one_finding():
    assert len(one_for_each_cause([finding("a"), finding("b"), finding("a")], RULES)) == 1
