"""The exceptions that pdscheck raises on purpose, and the limits on what it reads."""

MAX_LABEL_BYTES = 64 * 2**20
MAX_NESTING = 100
MAX_STATEMENTS = 1_000_000


class PdscheckError(Exception):
    """Base of pdscheck's exceptions. The text names the file, the place and the cause."""


class UsageError(PdscheckError):
    """The work could not start: a bad argument, an absent target, a faulty settings file."""


class LimitExceeded(PdscheckError):
    """An input is larger or deeper than pdscheck reads; a check reports it as `input.limit`."""
