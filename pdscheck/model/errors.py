"""The exceptions that pdscheck raises on purpose, and the limits on what it reads."""

MAX_LABEL_BYTES = 64 * 2**20
MAX_NESTING = 100
MAX_STATEMENTS = 1_000_000
MAX_FAULTS = 100_000
MAX_MISSING_FILES = 10_000


class PdscheckError(Exception):
    """Base of pdscheck's exceptions. The text names the file, the place and the cause."""


class UsageError(PdscheckError):
    """The work could not start: a bad argument, an absent target, a faulty settings file."""


class LimitExceeded(PdscheckError):
    """An input is larger or deeper than pdscheck reads; a check reports it as `input.limit`."""


class Allowance:
    """Counts what a label may have only so many of, since each takes time to report."""

    def __init__(self, limit: int, what: str) -> None:
        self._limit = limit
        self._what = what
        self._spent = 0

    def spend(self) -> None:
        self._spent += 1
        if self._spent > self._limit:
            raise LimitExceeded(f"the label has more than {self._limit:,} {self._what}")


def missing_files() -> Allowance:
    return Allowance(MAX_MISSING_FILES, "names of files that are missing")
