"""Have veraPDF, if it is installed, judge a file against all of PDF/A-1."""

from __future__ import annotations

import os
import subprocess

from lxml import etree

from pdscheck.model import PdscheckError

_TIMEOUT_SECONDS = 600
_OPTIONS = ("--format", "mrr", "--flavour", "0", "--defaultflavour", "1b")


class NoVerdict(PdscheckError):
    """veraPDF could not be run, or did not say."""


def breaches(program: str, path: str) -> list[str]:
    """The clauses that the file breaks, at the level (1a or 1b) that it claims."""
    command = [program, *_OPTIONS, "--maxfailuresdisplayed", "1", os.path.abspath(path)]
    try:
        done = subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, timeout=_TIMEOUT_SECONDS
        )
    except subprocess.TimeoutExpired:
        raise NoVerdict(f"it did not finish in {_TIMEOUT_SECONDS} s") from None
    except OSError as error:
        raise NoVerdict(error.strerror or str(error)) from None
    try:
        parser = etree.XMLParser(resolve_entities=False, no_network=True)
        report = etree.fromstring(done.stdout, parser)
    except etree.XMLSyntaxError:
        last_words = done.stderr.decode(errors="replace").strip().rpartition("\n")[2][:200]
        raise NoVerdict(last_words or f"it ended with code {done.returncode}") from None
    return _read(report)


def _read(report: etree._Element) -> list[str]:
    for result in report.iter("validationReport"):
        profile = result.get("profileName", "").partition(" ")[0]
        if not profile.startswith("PDF/A"):
            continue
        if not profile.startswith("PDF/A-1"):
            return [f"it claims to be {profile} (clause 6.7.11)"]
        if result.get("isCompliant") == "true":
            return []
        rules = [each for each in result.iter("rule") if each.get("status") == "failed"]
        return sorted(map(_breach, rules)) or ["veraPDF finds it not compliant"]
    for failure in report.iter("taskException", "taskResult"):
        if failure.get("type") == "PARSE":
            return ["it is damaged or encrypted, so that veraPDF cannot parse it"]
    raise NoVerdict((report.findtext(".//exceptionMessage") or "its report has no result")[:200])


def _breach(rule: etree._Element) -> str:
    text = rule.findtext(".//errorMessage") or rule.findtext("description") or "a rule is broken"
    return f"{' '.join(text.split())} (clause {rule.get('clause')})"
