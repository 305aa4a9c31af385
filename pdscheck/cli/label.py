"""`pdscheck label`."""

from __future__ import annotations

from typing import Any

import click

from pdscheck.cli.progress import progress_bar
from pdscheck.cli.writing import tell, writing_options


@click.command("label")
@click.argument("data", nargs=-1, required=True, metavar="DATA...")
@writing_options
@click.pass_context
def command(
    ctx: click.Context,
    /,
    data: tuple[str, ...],
    output: str,
    jobs: int | None,
    verbose: bool,
    **choices: Any,
) -> None:
    """Write and check labels for data files.

    Takes FITS, delimited and fixed-width text, .npy, raw binary, documents and images, or
    folders of them. Exits as checking the labels does; with 1 if a file cannot be labelled;
    and with 2 if a value is missing or a file is in the way.
    """
    from pdscheck.generate.runs import label_files, request_for

    request = request_for(**choices)
    with progress_bar("Labelling") as progress:
        result = label_files(data, output, request, jobs, progress)
    tell(result, verbose)
    ctx.exit(result.exit_code)
