"""`pdscheck convert`."""

from __future__ import annotations

from typing import Any

import click

from pdscheck.cli.progress import progress_bar
from pdscheck.cli.writing import tell, writing_options


@click.command("convert")
@click.argument("targets", nargs=-1, required=True, metavar="TARGET...")
@writing_options
@click.option("--scheduler", default="", metavar="ADDRESS", help="Work on this Dask cluster.")
@click.pass_context
def command(
    ctx: click.Context,
    /,
    targets: tuple[str, ...],
    output: str,
    jobs: int | None,
    scheduler: str,
    verbose: bool,
    **choices: Any,
) -> None:
    """Convert products to the other standard, or a volume to a bundle, and check them.

    Takes labels, their data files, folders of them, or PDS3 volumes. Exits as checking the
    result does; with 1 if a product cannot be converted; and with 2 if a value is missing or
    a file is in the way.
    """
    from pdscheck.engine.settings import Settings
    from pdscheck.generate.runs import convert_products, request_for

    request, settings = request_for(**choices), Settings(jobs=jobs, scheduler=scheduler)
    with progress_bar("Converting") as progress:
        result = convert_products(targets, output, request, settings, progress)
    tell(result, verbose)
    ctx.exit(result.exit_code)
