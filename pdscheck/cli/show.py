"""`pdscheck show`."""

from __future__ import annotations

import click

from pdscheck.model import UsageError


@click.command("show")
@click.argument("label", type=click.Path(readable=False))
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text")
@click.option("--rows", type=click.IntRange(0), default=3, help="Rows to decode; default 3.")
@click.option(
    "--profile", default="auto", metavar="auto|none|NAME|PATH", help="Read as its ICD rules."
)
def command(label: str, form: str, rows: int, profile: str) -> None:
    """Show the layout that a label describes, and a few stored values.

    Offsets count from 0: an object's in its file, a field's in its row or group.
    """
    from pdscheck.engine.reading import read
    from pdscheck.report import json, layout

    product = read(label, profile)
    if not product.label.usable:
        cause = next((each.message for each in product.label.findings), "it is not a label")
        raise UsageError(f"{label}: {cause}")
    if form == "json":
        click.echo(json.dumps(layout.as_json(product)))
    else:
        for line in layout.tree(product, rows):
            click.echo(line)
