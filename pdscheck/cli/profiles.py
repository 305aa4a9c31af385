"""`pdscheck profiles`."""

from __future__ import annotations

import json
import os
import shlex
import shutil

import click

from pdscheck import profiles, storage
from pdscheck.model import Severity, UsageError
from pdscheck.report.wording import counted, for_log

_PDS3_DATA = "data"
_PDS4_DATA = ("Product_Observational", "Product_Ancillary", "Product_Browse", "Product_Native")


@click.group("profiles")
def command() -> None:
    """List the ICD profiles, show one, or draft your own."""


@command.command("list")
def list_profiles() -> None:
    """List the built-in profiles, and those of installed plug-ins."""
    names = profiles.available()
    for name in names:
        profile = profiles.load(name)
        count = counted(len(profile.requirements), "requirement")
        click.echo(for_log(f"{name:{max(map(len, names))}}  {profile.title} ({count})"))


@command.command("show")
@click.argument("name", metavar="NAME|PATH")
@click.option("--format", "form", type=click.Choice(["text", "json", "markdown"]), default="text")
def show(name: str, form: str) -> None:
    """Show each requirement with its ICD section, its severity and the check behind it."""
    from pdscheck.profiles import describing

    profile = profiles.load(name)
    if form == "json":
        click.echo(json.dumps(describing.as_data(profile), indent=1))
    elif form == "markdown":
        click.echo(describing.as_markdown(profile), nl=False)
    else:
        width = max(shutil.get_terminal_size((100, 24)).columns, 60)
        click.echo("\n".join(map(for_log, describing.as_lines(profile, width))))


@command.command("init")
@click.argument("samples", nargs=-1, required=True, metavar="SAMPLE...")
@click.option("-o", "--output", required=True, metavar="FILE", help="Where to write the draft.")
@click.option("--force", is_flag=True, help="Replace FILE if it exists.")
def init(samples: tuple[str, ...], output: str, force: bool) -> None:
    """Draft a profile from sound PDS3 or PDS4 products, or folders of them."""
    from pdscheck.engine import api
    from pdscheck.profiles.drafting import draft

    if os.path.isdir(output) or (os.path.lexists(output) and not force):
        remedy = "name a file" if os.path.isdir(output) else "--force replaces it"
        raise UsageError(f"{output} exists; {remedy}")
    report = api.check(samples, profile="none", content=False, jobs=1)
    products = [each for each in report.products if each.kind in (_PDS3_DATA, *_PDS4_DATA)]
    if not products:
        raise UsageError("none of the samples is a data product whose label can be read")
    if faulty := [p for p in products if any(f.severity is Severity.ERROR for f in p.findings)]:
        warning = f"`pdscheck check` finds errors in {len(faulty):,} of the samples, such as"
        click.echo(for_log(f"{warning} {faulty[0].path}; the draft may copy them."), err=True)
    folder, name = os.path.split(os.path.splitext(os.path.abspath(output))[0])
    name = os.path.basename(folder) if name == "profile" else name
    name = "draft" if name in ("auto", "none", "") else name
    text = draft((api.read(each.path, profile="none") for each in products), name)
    storage.write_bytes(output, text.encode(errors="replace"))
    click.echo(for_log(f"Wrote {output} from {counted(len(products), 'product')}."))
    example = shlex.join(["pdscheck", "check", samples[0], "--profile", output, "--coverage"])
    click.echo(for_log(f"Correct its guesses from the ICD, then run: {example}"))
