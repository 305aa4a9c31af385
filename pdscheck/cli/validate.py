"""`pdscheck validate`: NASA validate's arguments, reports and exit codes."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from functools import partial

import click

from pdscheck import __version__, storage
from pdscheck.compat import arguments as nasa_arguments
from pdscheck.compat.options import usage
from pdscheck.model import PdscheckError, UsageError
from pdscheck.report.wording import for_log


class _Unparsed(click.Command):
    """NASA's grammar is not click's, so the words are handed over as they came."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.args = args
        return args


@click.command(cls=_Unparsed, add_help_option=False)
@click.pass_context
def command(ctx: click.Context) -> None:
    """Check with the arguments, reports and exit codes of NASA's validate."""
    try:
        failed = _run(ctx.args)
    except BrokenPipeError:
        raise
    except (PdscheckError, OSError) as error:
        click.echo(for_log(f"pdscheck validate: {error}"), err=True)
        failed = True
    ctx.exit(1 if failed else 0)


def _run(arguments: Sequence[str]) -> bool:
    request = nasa_arguments.parse(arguments)
    if request.help or request.version:
        text = usage() if request.help else f"pdscheck {__version__}\n"
        click.echo(text, nl=False, err=not request.help)
        return False
    if request.update_context:
        _update_context_list()
    if not request.targets:
        if request.update_context:
            return False
        raise UsageError("no target was given; name a label or a folder with -t")
    from pdscheck.compat.validation import validate
    from pdscheck.compat.writers import WRITERS

    progress = partial(_show_progress, request.progress) if request.progress else None
    validation = validate(request, arguments, progress)
    _write_report(request.report_file, WRITERS[request.style](validation))
    return validation.tally.errors > 0


def _write_report(path: str, lines: Iterator[str]) -> None:
    if not path:
        # A closed pipe passes up, so that errors not yet counted cannot turn into exit code 0.
        sys.stdout.writelines(line + "\n" for line in lines)
        return
    with storage.output(path) as file:
        file.writelines(f"{line}\n".encode(errors="backslashreplace") for line in lines)


def _update_context_list() -> None:
    from pdscheck.resources.fetching import Unavailable
    from pdscheck.resources.sources import Sources

    try:
        Sources(refresh=True).context_list()
    except Unavailable as reason:
        raise UsageError(f"the list of context products was not updated: {reason}") from None


def _show_progress(step: int, done: int, total: int) -> None:
    if done % step == 0 or done == total:
        print(f"{done:,} of {total:,} labels checked", file=sys.stderr, flush=True)
