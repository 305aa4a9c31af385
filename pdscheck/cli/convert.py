"""`pdscheck convert`."""

from __future__ import annotations

from typing import Any

import click

from pdscheck.cli.progress import progress_bar
from pdscheck.cli.writing import tell, writing_options


@click.command("convert")
@click.argument("targets", nargs=-1, required=True, metavar="TARGET...")
@writing_options
@click.pass_context
def command(
    ctx: click.Context,
    /,
    targets: tuple[str, ...],
    output: str,
    jobs: int | None,
    verbose: bool,
    **choices: Any,
) -> None:
    """Convert products to the other standard, and check them.

    Takes labels, their data files, or folders of them. Exits as checking the result does;
    with 1 if a product cannot be converted; and with 2 if a value is missing or a file is
    in the way.
    """
    from pdscheck.generate.runs import convert_products, request_for

    request = request_for(**choices)
    with progress_bar("Converting") as progress:
        result = convert_products(targets, output, request, jobs, progress)
    tell(result, verbose)
    ctx.exit(result.exit_code)
