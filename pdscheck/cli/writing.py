"""What the commands that write labels share: their options, and telling what was done."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, TypeVar

import click

from pdscheck.cli.output import Destination, terminal_style, write_reports
from pdscheck.report.wording import counted, for_log

if TYPE_CHECKING:
    from pdscheck.generate import Outcome, Result

Command = TypeVar("Command", bound=Callable[..., Any])
_LISTED_SINGLY = 20
_NAMED_SINGLY = 5
_OPTIONS = (
    click.option(
        "--to",
        required=True,
        type=click.Choice(["pds3", "pds4"], case_sensitive=False),
        help="The standard to write.",
    ),
    click.option("-o", "--output", required=True, metavar="DIR", help="The folder to write in."),
    click.option("--meta", metavar="FILE", help="The metadata file, in TOML."),
    click.option(
        "--set",
        "values",
        multiple=True,
        metavar="KEY=VALUE",
        help="One key of the metadata, such as product.title.",
    ),
    click.option("--template", metavar="FILE", help="A Jinja2 template for the label."),
    click.option(
        "--profile",
        default="auto",
        metavar="auto|none|NAME|PATH",
        help="The ICD whose defaults are used and whose rules are checked.",
    ),
    click.option("--attach", is_flag=True, help="Put a PDS3 label in front of a copy of the data."),
    click.option("--lblx", is_flag=True, help="Name PDS4 labels .lblx, not .xml."),
    click.option("--force", is_flag=True, help="Replace files that exist and differ."),
    click.option("-j", "--jobs", type=click.IntRange(1), metavar="N", help="Worker processes."),
    click.option("-v", "--verbose", is_flag=True, help="List every product, however many."),
)


def writing_options(command: Command) -> Command:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def _shown(path: str) -> str:
    return path.removeprefix(os.path.join(os.getcwd(), ""))


def _say(line: str, *, err: bool = False) -> None:
    click.echo(for_log(line), err=err)


def _written(outcome: Outcome) -> Iterator[str]:
    yield f"{outcome.state}: {_shown(outcome.label)}"
    yield from (f"  warning: {each}" for each in outcome.warnings)
    if outcome.dropped:
        yield f"  not carried over: {', '.join(outcome.dropped)}"


def _summed_up(outcomes: list[Outcome]) -> Iterator[str]:
    states = Counter(each.state for each in outcomes)
    yield ", ".join(f"{state}: {counted(count, 'label')}" for state, count in states.items())
    warnings = Counter(warning for each in outcomes for warning in each.warnings)
    for warning, count in warnings.most_common(_LISTED_SINGLY):
        yield f"  warning ({counted(count, 'product')}): {warning}"
    if len(warnings) > _LISTED_SINGLY:
        yield f"  and {len(warnings) - _LISTED_SINGLY:,} other warnings; -v lists them all"
    if dropped := dict.fromkeys(what for each in outcomes for what in each.dropped):
        yield f"  not carried over: {', '.join(dropped)}"


def _unwritten(result: Result, verbose: bool) -> Iterator[str]:
    sources: dict[str, list[str]] = {}
    for each in result.outcomes:
        if each.reason:
            sources.setdefault(each.reason, []).append(_shown(each.source))
    for reason, paths in sources.items():
        if verbose or len(paths) <= _NAMED_SINGLY:
            yield from (f"{path}: not written: {reason}" for path in paths)
        else:
            yield f"{paths[0]} and {len(paths) - 1:,} others: not written: {reason}"


def tell(result: Result, verbose: bool) -> None:
    """What was written and its check go to stdout, and what was not to stderr."""
    written = [each for each in result.outcomes if each.label]
    if verbose or len(written) <= _LISTED_SINGLY:
        lines = [line for each in written for line in _written(each)]
    else:
        lines = list(_summed_up(written))
    for line in lines:
        _say(line)
    if result.report:
        write_reports(result.report, [Destination("text", "")], terminal_style())
        if any(
            ".xsd" in each.resource or ".sch" in each.resource
            for each in result.report.summary.missing
        ):
            _say("written, but not checked against the PDS4 schema")
    for line in _unwritten(result, verbose):
        _say(f"pdscheck: {line}", err=True)
    if result.missing:
        from pdscheck.generate.metadata import stub

        _say("Fill these in, in the file that you give to --meta, or use --set:", err=True)
        for line in ("", *stub(result.missing).splitlines()):
            _say(line, err=True)
