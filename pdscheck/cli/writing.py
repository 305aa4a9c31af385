"""What the commands that write labels share: their options, and telling what was done."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, TypeVar

import click

from pdscheck.cli.output import Destination, terminal_style, write_reports
from pdscheck.report.wording import counted, for_log

if TYPE_CHECKING:
    from pdscheck.generate import Outcome, Result

Command = TypeVar("Command", bound=Callable[..., Any])
_LISTED_SINGLY = 20
_NAMED_SINGLY = 5
_MOST_TALLIED = 1000
_ENDING = 40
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


class _Tally:
    """Counts texts, with the first examples of each. Past a limit, new ones are lumped."""

    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()
        self.examples: dict[str, list[str]] = {}
        self.others = 0

    def add(self, text: str, example: str = "") -> None:
        if text not in self.counts and len(self.counts) >= _MOST_TALLIED:
            self.others += 1
            return
        self.counts[text] += 1
        if self.counts[text] <= _NAMED_SINGLY:
            self.examples.setdefault(text, []).append(example)


def _summed_up(outcomes: Iterable[Outcome]) -> Iterator[str]:
    """Labels that have no source, as those of collections, are still listed singly."""
    states: Counter[str] = Counter()
    warnings, dropped = _Tally(), _Tally()
    for each in outcomes:
        if each.source == each.label:
            yield from _written(each)
            continue
        states[each.state] += 1
        for text in each.warnings:
            # Warnings of one kind end alike, whatever they name at their start.
            warnings.add(text[-_ENDING:], f"{_shown(each.label)}: {text}")
        for text in each.dropped:
            dropped.add(text)
    yield from (f"{state}: {counted(count, 'product')}" for state, count in states.items())
    for ending, count in warnings.counts.most_common(_LISTED_SINGLY):
        more = f" ({count - 1:,} more like it; -v lists them)" * (count > 1)
        yield f"  warning: {warnings.examples[ending][0]}{more}"
    if (rest := len(warnings.counts) + warnings.others - _LISTED_SINGLY) > 0:
        yield f"  and {rest:,} other warnings; -v lists them all"
    if dropped.counts:
        yield f"  not carried over: {', '.join(dropped.counts)}" + ", and more" * bool(
            dropped.others
        )


def _unwritten(outcomes: Iterable[Outcome], verdict: str, verbose: bool) -> Iterator[str]:
    reasons = _Tally()
    for each in outcomes:
        if verbose:
            yield f"{_shown(each.source)}: {verdict}: {each.reason}"
        else:
            reasons.add(each.reason, _shown(each.source))
    for reason, count in reasons.counts.items():
        paths = reasons.examples[reason]
        if count <= _NAMED_SINGLY:
            yield from (f"{path}: {verdict}: {reason}" for path in paths)
        else:
            yield f"{paths[0]} and {count - 1:,} others (-v lists them): {verdict}: {reason}"
    if reasons.others:
        yield f"{reasons.others:,} more (-v lists them): {verdict}"


def tell(result: Result, verbose: bool) -> None:
    """What was written and its check go to stdout, and what was not to stderr."""
    from pdscheck.generate import State

    written = (each for each in result.outcomes if each.label)
    first = list(islice(written, _LISTED_SINGLY + 1))
    if verbose or len(first) <= _LISTED_SINGLY:
        lines: Iterable[str] = (line for each in chain(first, written) for line in _written(each))
    else:
        lines = _summed_up(chain(first, written))
    unwritten = (each for each in result.outcomes if each.state is State.LEFT_OUT)
    for line in chain(lines, _unwritten(unwritten, "not carried over", verbose)):
        _say(line)
    if result.report:
        write_reports(result.report, [Destination("text", "")], terminal_style())
        if any(
            ".xsd" in each.resource or ".sch" in each.resource
            for each in result.report.summary.missing
        ):
            _say("written, but not checked against the PDS4 schema")
    failed = (each for each in result.outcomes if each.reason and each.state is not State.LEFT_OUT)
    for line in _unwritten(failed, "not written", verbose):
        _say(f"pdscheck: {line}", err=True)
    if missing := result.missing:
        from pdscheck.generate.metadata import stub

        _say("Fill these in, in the file that you give to --meta, or use --set:", err=True)
        for line in ("", *stub(missing).splitlines()):
            _say(line, err=True)
