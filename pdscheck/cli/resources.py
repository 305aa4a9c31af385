"""`pdscheck resources`."""

from __future__ import annotations

import json
import os

import click

from pdscheck.report.wording import counted, for_log

_INCOMPLETE = 3
_PATIENCE_SECONDS = 20.0
_output = click.option(
    "-o",
    "--output",
    metavar="DIR",
    type=click.Path(file_okay=False),
    help="Put them in this folder, for use as PDSCHECK_RESOURCES.",
)


@click.group("resources")
def command() -> None:
    """Fetch, list or add schemas, the context products and the PDS3 dictionary."""


@command.command()
@click.argument("targets", nargs=-1, metavar="[TARGET|URL]...")
@_output
@click.option("--refresh", is_flag=True, help="Download again what the cache holds.")
@click.option("--catalog", "catalogs", multiple=True, metavar="FILE", help="An OASIS XML catalog.")
@click.option("--allow-host", "hosts", multiple=True, metavar="HOST", help="Download from it too.")
@click.pass_context
def fetch(
    ctx: click.Context,
    targets: tuple[str, ...],
    output: str | None,
    refresh: bool,
    catalogs: tuple[str, ...],
    hosts: tuple[str, ...],
) -> None:
    """Get all that the labels in TARGET cite, or one URL; with neither, the context products.

    Exits with 3 if something could not be had.
    """
    from pdscheck.engine.gathering import gather
    from pdscheck.resources import stock
    from pdscheck.resources.folders import download_folder, pds3_dictionary
    from pdscheck.resources.sources import Sources, is_url

    sources = Sources(tuple(map(os.path.abspath, catalogs)), hosts, refresh, _PATIENCE_SECONDS)
    had = lacking = 0
    for each in gather(targets, sources):
        if each.resource is None:
            lacking += 1
            click.echo(for_log(f"missing  {each.name}: {each.problem}"))
            continue
        had += 1
        path = each.resource.path
        if output or not os.path.isfile(path):
            path = stock.keep(output or download_folder(), each.relative, each.resource.raw)
        click.echo(for_log(f"at hand  {path}"))
    click.echo(f"{counted(had, 'resource')} at hand, {lacking:,} missing.")
    if pds3_dictionary() is None and not (targets and all(map(is_url, targets))):
        click.echo("For PDS3 labels, also run: pdscheck resources add pdsdd.full")
    if output and had:
        click.echo(for_log(f"To use them, set PDSCHECK_RESOURCES={os.path.abspath(output)}"))
    ctx.exit(_INCOMPLETE if lacking else 0)


@command.command("list")
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text")
def list_(form: str) -> None:
    """Show what is at hand, folder by folder in the order of search."""
    from pdscheck.resources import stock
    from pdscheck.resources.folders import resource_folders

    held = {folder: list(stock.held_in(folder)) for folder in resource_folders()}
    if form == "json":
        entries = [
            {"kind": each.kind.name.lower(), "path": each.path}
            for files in held.values()
            for each in files
        ]
        click.echo(json.dumps({"version": 1, "resources": entries}, indent=1))
        return
    for folder, files in held.items():
        click.echo(for_log(f"{folder}: {counted(len(files), 'resource')}"))
        for each in files:
            click.echo(for_log(f"  {each.address or each.relative}"))


@command.command()
@click.argument("sources", nargs=-1, required=True, metavar="FILE|DIR...")
@_output
def add(sources: tuple[str, ...], output: str | None) -> None:
    """Copy schemas, a list of context products or a PDS3 dictionary into the cache.

    A schema then stands for any address that ends in its file name.
    """
    from pdscheck.resources import stock
    from pdscheck.resources.folders import download_folder

    # All are verified before any is written.
    verified = [each for source in sources for each in stock.additions(source)]
    for relative, raw in verified:
        click.echo(for_log(f"added {stock.keep(output or download_folder(), relative, raw)}"))
