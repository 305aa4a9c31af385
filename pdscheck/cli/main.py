"""The `pdscheck` command: finds the subcommand, and turns exceptions into exit codes."""

from __future__ import annotations

import gc
import importlib
import os
import signal
import sys
from contextlib import suppress
from typing import Any, NoReturn

import click

from pdscheck import __version__
from pdscheck.model import PdscheckError
from pdscheck.report.wording import for_log

COULD_NOT_RUN = 2
INTERRUPTED = 130
CLOSED_PIPE = 141

_M_ARENA_MAX = -8
_COMMANDS = (
    *("check", "show", "label", "convert", "index", "validate"),
    *("rules", "explain", "profiles", "resources", "init"),
)


class _Commands(click.Group):
    """Imports only the command that is run."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = importlib.import_module(f"pdscheck.cli.{cmd_name}").command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        # Left to click, these would exit with 1, which means that errors were found.
        try:
            return super().invoke(ctx)
        except KeyboardInterrupt:
            _stop("interrupted: the run is unfinished, and gives no verdict", INTERRUPTED)
        except BrokenPipeError:
            _stop("", CLOSED_PIPE)
        except click.UsageError as error:
            # It may quote an argument, which a shell's pattern took from a file's name.
            if type(error) in (click.UsageError, click.NoSuchOption, click.BadParameter):
                raise click.UsageError(for_log(error.format_message()), error.ctx) from None
            raise


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, "-V", "--version", prog_name="pdscheck")
def cli() -> None:
    """Check PDS3 and PDS4 archives against the standard and the ICD, and write labels."""


def _stop(message: str, code: int) -> NoReturn:
    if message:
        lines = map(for_log, f"pdscheck: {message}".split("\n"))
        with suppress(OSError):
            print(*lines, sep="\n", file=sys.stderr)
    sys.exit(code)


def _run() -> None:
    try:
        cli(prog_name="pdscheck")
    except PdscheckError as error:
        _stop(str(error), COULD_NOT_RUN)
    except Exception as error:
        if os.environ.get("PDSCHECK_DEBUG"):
            raise
        if isinstance(error, OSError):
            place = f"{error.filename}: " if error.filename else ""
            _stop(f"{place}{error.strerror or error}", COULD_NOT_RUN)
        hint = "set PDSCHECK_DEBUG=1 for a traceback"
        _stop(f"stopped with {type(error).__name__}: {error}; {hint}", COULD_NOT_RUN)


def _spare_address_space() -> None:
    """glibc reserves 64 MiB for each thread, which `ulimit -v` counts as if it were used."""
    if sys.platform == "linux":
        import resource

        if resource.getrlimit(resource.RLIMIT_AS)[0] != resource.RLIM_INFINITY:
            import ctypes

            if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
                mallopt(_M_ARENA_MAX, 1)


def main() -> None:
    _spare_address_space()
    # No linear algebra is done, and starting its threads slows numpy's import.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(50_000, 20, 20)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        _run()
    finally:
        for stream in (sys.stdout, sys.stderr):
            try:
                stream.flush()
            except OSError:
                # Or the interpreter would complain as it tries again, and change the exit code.
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        # Spares the collector a last pass over everything.
        gc.freeze()
