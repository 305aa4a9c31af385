"""`pdscheck check`."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import Any

import click

from pdscheck.cli.output import destinations, terminal_style, write_reports
from pdscheck.cli.progress import progress_bar
from pdscheck.report import FORMATS, wording

_Decorator = Callable[[Callable[..., None]], Callable[..., None]]
_PATH = click.Path(readable=False)


def _files(*names: str, help: str) -> _Decorator:
    return click.option(*names, multiple=True, type=_PATH, metavar="FILE", help=help)


def _codes(name: str, help: str) -> _Decorator:
    return click.option(name, multiple=True, metavar="CODES", help=help)


def _flag(*names: str, help: str) -> _Decorator:
    return click.option(*names, default=None, is_flag=True, help=help)


@click.command("check")
@click.argument("targets", nargs=-1, required=True, type=_PATH, metavar="TARGET...")
@click.option("--profile", metavar="auto|none|NAME|PATH", help="The ICD to check against.")
@click.option(
    "--format",
    "formats",
    multiple=True,
    metavar="FORMAT[=FILE]",
    shell_complete=lambda ctx, param, typed: [each for each in FORMATS if each.startswith(typed)],
    help=f"One of {', '.join(FORMATS)}. Repeat it for several reports.",
)
@click.option("-o", "--output", type=_PATH, metavar="FILE", help="Write the report here.")
@_codes("--select", help="Run only these rules: codes or prefixes, separated by commas.")
@_codes("--ignore", help="Leave out these rules or ICD requirements.")
@_codes("--enable", help="Also run these optional rules.")
@_flag("--strict", help="Fail on warnings too.")
@_flag("--allow-incomplete", help="Exit with 0 although something could not be checked.")
@_flag("--content/--no-content", help="Read the data, as by default, or only labels and sizes.")
@click.option("--coverage", is_flag=True, help="List each ICD requirement and whether it held.")
@click.option("-v", "--verbose", is_flag=True, help="List passed products and waived findings.")
@click.option("-j", "--jobs", type=int, metavar="N", help="Worker processes; default: all cores.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
@_flag("--cache/--no-cache", help="Reuse the results of products that have not changed.")
@click.option("--baseline", type=_PATH, metavar="FILE", help="Fail only on findings not in it.")
@click.option("--write-baseline", type=_PATH, metavar="FILE", help="Record today's findings.")
@click.option(
    "--against", "previous", type=_PATH, metavar="PREVIOUS", help="The delivery before this one."
)
@click.option("--manifest", type=_PATH, metavar="FILE", help="A list of MD5 sums to hold files to.")
@_files("--schema", "schemas", help="An XSD to use in place of the cited one.")
@_files("--schematron", "schematrons", help="A Schematron file to use in place of the cited one.")
@_files("--catalog", "catalogs", help="An OASIS XML catalog.")
@_files("--context-list", "context_lists", help="More context products, as JSON.")
@_files("--dictionary", "dictionaries", help="A local PDS3 data dictionary.")
@click.option(
    "--allow-host", "allowed_hosts", multiple=True, metavar="HOST", help="Download from it too."
)
@click.option("--config", type=_PATH, metavar="FILE", help="Default: the nearest pdscheck.toml.")
@click.option("--no-config", is_flag=True, help="Read no configuration file.")
@click.pass_context
def command(
    ctx: click.Context,
    /,
    targets: tuple[str, ...],
    formats: tuple[str, ...],
    output: str | None,
    coverage: bool,
    verbose: bool,
    config: str | None,
    no_config: bool,
    **given: Any,
) -> None:
    """Check labels, data files, folders, volumes or bundles.

    Exits with 0 if all passed, 1 if errors were found, 2 if it could not run, and 3 if
    there were no errors but something could not be checked.
    """
    from pdscheck.engine.config import find_config, load_config
    from pdscheck.engine.overrides import overridden
    from pdscheck.engine.run import run
    from pdscheck.engine.settings import Settings

    chosen = destinations(formats, output)
    path = "" if no_config else config or find_config(os.getcwd())
    configured = load_config(path, bool(config), given["profile"]) if path else Settings()
    settings = overridden(
        configured, own_files=[each.path for each in chosen if each.path], **given
    )
    with progress_bar("Checking") as progress:
        report = run(targets, settings, progress)
    write_reports(report, chosen, terminal_style()._replace(coverage=coverage, verbose=verbose))
    if all(each.path for each in chosen):
        click.echo(f"{wording.verdict(report)}: {wording.totals(report)}", err=True)
    ctx.exit(report.exit_code)
