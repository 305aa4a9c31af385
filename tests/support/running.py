"""Run pdscheck as a user would, through the API or the installed command."""

import subprocess
import sys
from pathlib import Path

import pdscheck

COMMAND = str(Path(sys.executable).with_name("pdscheck"))


def findings(*targets, **settings):
    """Every finding of an in-process check, in report order."""
    return list(pdscheck.check(list(targets), jobs=1, **settings).findings)


def codes(*targets, **settings):
    return [finding.code for finding in findings(*targets, **settings)]


def run(*arguments, **options):
    command = [COMMAND, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, **options)
