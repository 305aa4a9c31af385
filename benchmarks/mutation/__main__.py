"""Change one thing at a time in sound products, and print the share of changes that is caught.

The exit code is 1 if a change survives that is of no harmless kind.
"""

from __future__ import annotations

import argparse
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from fnmatch import fnmatch
from pathlib import Path

from benchmarks.mutation.samples import own_sources, prepare, real_sources
from benchmarks.mutation.trials import Trial, draw, try_out


def _arguments(given: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.mutation", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="SAMPLE", help="names or globs; by default all")
    parser.add_argument("--corpus", type=Path, help="the reference corpus, for real products too")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--each", type=int, default=1, help="mutants of each topic in a sample (1)")
    parser.add_argument("-v", "--verbose", action="store_true", help="list every mutant")
    arguments = parser.parse_args(given)
    if arguments.corpus and not (arguments.corpus / "pds3" / "products.json").is_file():
        parser.error(f"{arguments.corpus} is not the corpus: it has no pds3/products.json")
    if arguments.each < 1:
        parser.error("--each must be above 0")
    return arguments


def _trials(arguments: argparse.Namespace, scratch: Path) -> Iterator[Trial]:
    real = real_sources(arguments.corpus.resolve()) if arguments.corpus else ()
    for source in (*own_sources(), *real):
        if not any(fnmatch(source[0], pattern) for pattern in arguments.names or "*"):
            continue
        if sample := prepare(source, scratch):
            yield from try_out(sample, draw(sample, arguments.seed, arguments.each))
        else:
            print(f"left out, since it has errors as it is: {source[0]}", file=sys.stderr)


def _line(trial: Trial) -> str:
    verdict = "caught" if trial.errors else trial.excuse or "FALSE PASS"
    codes = " ".join(trial.errors or trial.warnings)
    return f"{verdict} | {trial.sample} | {' '.join(trial.what.split())} | {codes}"


def _row(name: str, trials: Sequence[Trial]) -> str:
    caught = sum(bool(each.errors) for each in trials)
    warned = sum(bool(each.excuse and each.warnings) for each in trials)
    false = sum(each.is_false_pass for each in trials)
    silent = len(trials) - caught - warned - false
    share = f"{caught / len(trials):.1%}"
    return f"| {name} | {len(trials):,} | {share} | {warned:,} | {silent:,} | {false:,} |"


def _tables(trials: Sequence[Trial]) -> Iterator[str]:
    yield f"\n{len({each.sample for each in trials})} samples\n"
    yield "| Change | Mutants | Caught | Harmless, warned | Harmless, silent | False passes |"
    yield "|---|--:|--:|--:|--:|--:|"
    for kind in sorted({each.kind for each in trials}):
        yield _row(kind, [each for each in trials if each.kind == kind])
    yield _row("**all**", trials)
    yield "\n| Harmless survivor | Mutants |\n|---|--:|"
    for excuse, count in Counter(each.excuse for each in trials if each.excuse).most_common():
        yield f"| {excuse} | {count:,} |"


def main(given: Sequence[str] | None = None) -> int:
    arguments = _arguments(given)
    trials = []
    with tempfile.TemporaryDirectory() as scratch:
        for trial in _trials(arguments, Path(scratch)):
            trials.append(trial)
            if arguments.verbose or trial.is_false_pass:
                print(_line(trial), flush=True)
    if not trials:
        print("no sample has such a name", file=sys.stderr)
        return 2
    print(*_tables(trials), sep="\n")
    return int(any(each.is_false_pass for each in trials))


if __name__ == "__main__":
    sys.exit(main())
