"""`pdscheck init`."""

from __future__ import annotations

import os

import click

from pdscheck import storage
from pdscheck.model import UsageError

STARTING_FILE = """\
# Settings of `pdscheck check`. Paths start from this file's folder.
version = 1

# The ICD: "auto", "none", a name from `pdscheck profiles list`, or a profile's path.
profile = "auto"

# Fail on warnings too.
strict = false

# Rules to leave out, by code, prefix or requirement id. `pdscheck rules` lists them.
ignore = []

# Files and folders that are no part of the delivery, written as in .gitignore.
exclude = [".gitattributes", ".gitignore", ".gitlab-ci.yml", ".pre-commit-config.yaml"]

# Fail only on findings that this file, made by --write-baseline, does not hold.
# baseline = "pdscheck-baseline.json"

# [severity]
# "file.name_case" = "error"

# A finding that is known and accepted. It stays visible in the summary.
# [[waivers]]
# rule = "file.size"
# path = "DATA/2004/**"
# reason = "Padded by the ground segment; agreed with the archive."
"""


@click.command("init")
@click.argument("folder", default=".", type=click.Path(file_okay=False))
@click.option("--force", is_flag=True, help="Replace an existing pdscheck.toml.")
def command(folder: str, force: bool) -> None:
    """Write a starting pdscheck.toml."""
    path = os.path.normpath(os.path.join(folder, "pdscheck.toml"))
    if os.path.lexists(path) and not force:
        raise UsageError(f"{path} exists; --force replaces it")
    storage.write_bytes(path, STARTING_FILE.encode())
    click.echo(f"Wrote {path}. `pdscheck check` reads it in that folder and below.")
