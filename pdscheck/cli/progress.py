"""A progress bar with the time left, on stderr, if that is a terminal and the work is slow."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.progress import Progress

_DELAY_SECONDS = 0.3
_REDRAW_SECONDS = 0.1


class _Bar:
    def __init__(self, doing: str) -> None:
        self.doing = doing
        self.next_draw = time.monotonic() + _DELAY_SECONDS
        self.display: Progress | None = None

    def __call__(self, done: int, total: int) -> None:
        if time.monotonic() < self.next_draw and not (self.display and done == total):
            return
        self.next_draw = time.monotonic() + _REDRAW_SECONDS
        display = self.display or self._start(done)
        display.update(display.task_ids[0], completed=done, total=total, refresh=True)

    def _start(self, done: int) -> Progress:
        from rich import progress
        from rich.console import Console

        # No refresh thread: workers are forked while the bar is shown.
        self.display = progress.Progress(
            self.doing,
            progress.BarColumn(),
            progress.MofNCompleteColumn(),
            progress.TimeRemainingColumn(),
            "left",
            console=Console(stderr=True),
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        self.display.add_task("", completed=done)
        self.display.start()
        return self.display


@contextmanager
def progress_bar(doing: str) -> Iterator[Callable[[int, int], None] | None]:
    bar = _Bar(doing)
    try:
        yield bar if sys.stderr.isatty() else None
    finally:
        if bar.display:
            bar.display.stop()
