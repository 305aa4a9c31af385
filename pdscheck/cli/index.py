"""`pdscheck index`."""

from __future__ import annotations

import click

from pdscheck.cli.progress import progress_bar
from pdscheck.cli.writing import tell


@click.command("index")
@click.argument("folder", metavar="DIR")
@click.option("--meta", metavar="FILE", help="The metadata file, in TOML.")
@click.option(
    "--set",
    "values",
    multiple=True,
    metavar="KEY=VALUE",
    help="One key of the metadata, such as bundle.title.",
)
@click.option("-j", "--jobs", type=click.IntRange(1), metavar="N", help="Worker processes.")
@click.pass_context
def command(
    ctx: click.Context, /, folder: str, meta: str | None, values: tuple[str, ...], jobs: int | None
) -> None:
    """Write or refresh the lists of a delivery's products, and check it.

    A PDS3 volume gets its index and checksum table; PDS4 products get their inventories, and
    collection and bundle labels. Exits as checking DIR does, and with 2 if a value is missing.
    """
    from pdscheck.generate.indexing import index_folder
    from pdscheck.generate.metadata import load_metadata

    metadata = load_metadata(meta, values)
    with progress_bar("Indexing") as progress:
        result = index_folder(folder, metadata, jobs, progress)
    tell(result, verbose=True)
    ctx.exit(result.exit_code)
