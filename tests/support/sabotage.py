"""A profile whose one rule does something drastic on one product."""

PROFILE = """\
version = 1
rules = ["rules.py"]
requirements.S-1.summary = "Nothing goes wrong."
"""

RULES = '''\
import os
import time
from pathlib import Path

from pdscheck.profiles.api import Product, rule


@rule("sabotage.deed", "S-1", on=Product)
def deed(product, view):
    """Misbehaves."""
    if product.identifier == {identifier!r}:
        {deed}
    return ()
'''


def write_profile(folder, identifier, deed):
    folder = folder / "sabotage"
    folder.mkdir()
    (folder / "rules.py").write_text(RULES.format(identifier=identifier, deed=deed))
    (folder / "profile.toml").write_text(PROFILE)
    return folder / "profile.toml"
