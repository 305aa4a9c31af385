"""`pdscheck explain`."""

from __future__ import annotations

import click

from pdscheck.model import UsageError


def _known_codes(ctx: click.Context, param: click.Parameter, typed: str) -> list[str]:
    from pdscheck.engine.catalogue import all_rules

    return [code for code in all_rules() if code.startswith(typed)]


@click.command("explain")
@click.argument("code", shell_complete=_known_codes)
@click.option("--profile", default="auto", metavar="NAME|PATH", help="Look in this profile too.")
def command(code: str, profile: str) -> None:
    """Say what a rule or an ICD requirement checks, and how to mend it."""
    from pdscheck.engine.catalogue import all_rules, loaded_profiles, require_known

    if rule := all_rules(profile).get(code.lower()):
        optional = f"; runs only with --enable {rule.code}" if rule.optional else ""
        click.echo(f"{rule.code} ({rule.severity}{optional})\n\n{rule.doc}")
        return
    for each in loaded_profiles(profile):
        for requirement in each.requirements:
            if requirement.id.lower() == code.lower():
                about = f"{requirement.severity}; profile {each.name}; ICD {requirement.section}"
                click.echo(f"{requirement.id} ({about})\n\n{requirement.summary}\n")
                click.echo(f"Checked by: {', '.join(requirement.checks)}")
                return
    require_known([code], profile, "explain")
    raise UsageError(f"'{code}' is a prefix; `pdscheck rules {code}` lists its rules")
