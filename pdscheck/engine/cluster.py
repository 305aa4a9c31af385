"""Workers of a Dask cluster, which must see the files at the same paths as we do."""

from __future__ import annotations

import functools
import logging
import os
import threading
import uuid
from collections.abc import Callable
from concurrent.futures import CancelledError
from typing import Any

from pdscheck import __version__, storage
from pdscheck.engine.executors import Batch, BatchingExecutor, run_batch
from pdscheck.model import UsageError

_CONNECT_SECONDS = 5
_WORKER_WAIT_SECONDS = 600
_SETTINGS = ("PDSCHECK_RESOURCES", "PDSCHECK_OFFLINE", "PDSCHECK_CACHE", "PDSCHECK_DEBUG")


class _Worker:
    """The state of a Dask worker process, whose threads take turns: lxml's schemas are not
    safe to share, and the interpreter lock would allow little overlap anyway."""

    turn = threading.Lock()
    run = ""


def _run_there(
    run: str,
    version: str,
    environment: dict[str, str],
    function: Callable[[Any], Any],
    items: list[Any],
) -> tuple[list[Any], float]:
    if version != __version__:
        raise UsageError(f"a Dask worker has pdscheck {__version__}, and this is {version}")
    with _Worker.turn:
        if _Worker.run != run:
            _Worker.run = run
            storage.forget()
            for name in _SETTINGS:
                os.environ.pop(name, None)
            os.environ.update(environment)
        return run_batch(function, items)


class ClusterExecutor(BatchingExecutor):
    batch_seconds = 0.5
    most_items = 500

    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise UsageError("--scheduler needs Dask: install pdscheck's extra 'cluster'") from None
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        self.dask: Any = distributed
        self.address = address
        self.run = uuid.uuid4().hex
        self.in_flight: dict[Any, Batch] = {}
        self.environment = {name: os.environ[name] for name in _SETTINGS if name in os.environ}
        for name in ("PDSCHECK_RESOURCES", "PDSCHECK_CACHE"):
            if self.environment.get(name):
                self.environment[name] = os.path.abspath(self.environment[name])
        try:
            self.client = self.dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise UsageError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        self.completed = self.dask.as_completed(loop=self.client.loop)
        try:
            self._meet_workers()
        except BaseException:
            self.close()
            raise

    def _meet_workers(self) -> None:
        try:
            self.client.wait_for_workers(1, timeout=_WORKER_WAIT_SECONDS)
        except (OSError, TimeoutError):
            raise UsageError(f"no worker joined the Dask scheduler at {self.address}") from None

        # A local function travels by value, so a worker without pdscheck can answer too.
        def installed_version() -> str:
            try:
                return str(__import__("pdscheck").__version__)
            except ImportError:
                return ""

        versions = self.client.run(installed_version, on_error="ignore")
        for worker, version in versions.items():
            if version != __version__:
                theirs = f"pdscheck {version}" if version else "no pdscheck"
                raise UsageError(f"the Dask worker {worker} has {theirs}; this is {__version__}")
        self._count_workers()

    def _count_workers(self) -> None:
        self.slots = 2 * max(1, len(self.client.nthreads()))
        self.most_batches = 16 * self.slots

    def close(self) -> None:
        self.client.close()

    def has_room(self, small_items: bool) -> bool:
        return len(self.in_flight) < self.slots

    def send(self, function: Callable[[Any], Any], batch: Batch) -> None:
        task = functools.partial(
            _run_there, self.run, __version__, self.environment, function, batch.items
        )
        future = self.client.submit(task, key=f"pdscheck-{uuid.uuid4().hex}")
        self.in_flight[future] = batch
        self.completed.add(future)

    def receive(self) -> list[Batch]:
        try:
            future = next(self.completed)
            self._count_workers()
            return [self._ended(future)]
        except (CancelledError, OSError) as error:
            raise UsageError(f"lost the Dask scheduler at {self.address}: {error}") from None

    def _ended(self, future: Any) -> Batch:
        batch = self.in_flight.pop(future)
        try:
            batch.results, batch.seconds = future.result()
        except self.dask.KilledWorker:
            batch.died = True
        return batch
