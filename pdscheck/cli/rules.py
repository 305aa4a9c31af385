"""`pdscheck rules`."""

from __future__ import annotations

import json

import click

from pdscheck.report.rule_docs import reference


@click.command("rules")
@click.argument("prefixes", nargs=-1, metavar="[PREFIX]...")
@click.option("--profile", default="auto", metavar="NAME|PATH", help="List its rules too.")
@click.option("--format", "form", type=click.Choice(["text", "json", "markdown"]), default="text")
def command(prefixes: tuple[str, ...], profile: str, form: str) -> None:
    """List the rules, or those whose codes start so."""
    from pdscheck.engine.catalogue import all_rules, require_known
    from pdscheck.rules.registry import covers

    require_known(prefixes, profile, "rules", requirements=False)
    rules = [each for code, each in all_rules(profile).items() if covers(prefixes or [code], code)]
    if form == "markdown":
        click.echo(reference(rules), nl=False)
    elif form == "json":
        keys = ("code", "severity", "optional", "requirements", "summary", "doc")
        click.echo(
            json.dumps([{key: getattr(each, key) for key in keys} for each in rules], indent=1)
        )
    else:
        width = max(len(each.code) for each in rules)
        for each in rules:
            optional = " (optional)" if each.optional else ""
            click.echo(f"{each.code:{width}}  {each.severity:10}  {each.summary}{optional}")
