"""Fuzz one target with atheris: python -m tests.fuzz TARGET FOLDER [libFuzzer flags]

FOLDER keeps the corpus for the next run. The run goes on after a fault, and saves the first
input of each kind in FOLDER/faults, beside its traceback.
"""

import os
import random
import signal
import sys
import time
import traceback
from pathlib import Path

import atheris

from tests.fuzz.mutations import mutated

SLOW_SECONDS = 10
FLAGS = ["-max_total_time=600", "-timeout=300", "-rss_limit_mb=1024", "-max_len=16384"]


class TooSlow(BaseException):
    """Not an Exception, so that nothing under test catches it."""


def _too_slow(*_):
    raise TooSlow(f"over {SLOW_SECONDS} s of CPU time")


class Fuzzer:
    def __init__(self, target, folder):
        self.target = target
        self.folder = folder
        self.seeds = list(target.seeds())
        self.runs = 0

    def run(self, data):
        self.runs += 1
        signal.setitimer(signal.ITIMER_VIRTUAL, SLOW_SECONDS)
        try:
            self.target.run(data, self.folder / "scratch")
        except (Exception, TooSlow) as error:
            self._save(data, error)
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        if self.runs % 50 == 0:
            effort = f"{self.runs} runs in {time.process_time():.0f} s of CPU time\n"
            (self.folder / "effort.txt").write_text(effort)

    def _save(self, data, error):
        frames = traceback.extract_tb(error.__traceback__)
        last = [each for each in frames if "pdscheck" in each.filename] or frames
        name = f"{type(error).__name__}-{Path(last[-1].filename).stem}-{last[-1].lineno}"
        path = self.folder / "faults" / name
        if not path.exists():
            path.write_bytes(data)
            story = "".join(traceback.format_exception(error))
            path.with_suffix(".txt").write_text(story, errors="backslashreplace")

    def mutate(self, data, limit, seed):
        chance = random.Random(seed)
        if chance.random() < 0.6 and self.target.width != 2048:
            return mutated(data, chance.choice(self.seeds), chance, self.target.width)[:limit]
        if self.target.width and chance.random() < 0.9:
            # Changed in place, near the start of a line, so that the later ones stay aligned.
            at = chance.randrange(0, len(data) + 1, self.target.width)
            at += chance.randrange(chance.choice((32, 32, 200)))
            piece = data[at : at + 8]
            return data[:at] + atheris.Mutate(piece, 8).ljust(8, b"\0") + data[at + 8 :]
        return atheris.Mutate(data, limit)


def main(name, place, *flags):
    folder = Path(place).resolve()
    for part in ("corpus", "faults", "scratch"):
        (folder / part).mkdir(parents=True, exist_ok=True)
    os.environ.update(PDSCHECK_DEBUG="1", PDSCHECK_OFFLINE="1", OPENBLAS_NUM_THREADS="1")
    os.environ["PDSCHECK_CACHE"] = str(folder / "cache")
    signal.signal(signal.SIGVTALRM, _too_slow)
    with atheris.instrument_imports(include=["pdscheck"], enable_loader_override=False):
        from tests.fuzz.targets import TARGETS

        fuzzer = Fuzzer(TARGETS[name], folder)
        for index, seed in enumerate(fuzzer.seeds):
            (folder / "corpus" / f"seed-{index}").write_bytes(seed)
        places = [f"-artifact_prefix={folder}/faults/", str(folder / "corpus")]
        arguments = [sys.argv[0], *FLAGS, *flags, *places]
        atheris.Setup(arguments, fuzzer.run, custom_mutator=fuzzer.mutate)
        atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])
