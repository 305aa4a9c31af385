"""Worker processes on this machine. The standard pools fail or hang when one worker dies."""

from __future__ import annotations

import multiprocessing
import os
import pickle
import signal
import sys
import threading
import time
import traceback
from collections import deque
from collections.abc import Callable
from multiprocessing.connection import Connection, wait
from queue import SimpleQueue
from typing import Any

from pdscheck.engine.executors import Batch, BatchingExecutor, run_batch
from pdscheck.model import PdscheckError


def _serve(connection: Connection, parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_exit_with, args=(parent,), daemon=True).start()
    inbox: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=(connection, inbox), daemon=True).start()
    try:
        while True:
            function, items = pickle.loads(inbox.get())
            answer: Any
            try:
                answer = run_batch(function, items)
            except (PdscheckError, OSError) as error:
                answer = error
            except Exception:
                answer = RuntimeError(f"in a worker process:\n{traceback.format_exc()}")
            connection.send(answer)
    except OSError:
        os._exit(0)


def _listen(connection: Connection, inbox: SimpleQueue[bytes]) -> None:
    """Or a large batch and a large answer, each filling the pipe, would wait for each other."""
    try:
        while True:
            inbox.put(connection.recv_bytes())
    except (EOFError, OSError):
        os._exit(0)


def _exit_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(1)


class _Worker:
    def __init__(self) -> None:
        context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
        self.connection, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(theirs, os.getpid()), daemon=True)
        self.process.start()
        theirs.close()
        self.batches: deque[Batch] = deque()

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.connection.close()


class PoolExecutor(BatchingExecutor):
    def __init__(self, size: int) -> None:
        self.size = size
        self.workers: list[_Worker] = []

    def close(self) -> None:
        while self.workers:
            self.workers.pop().stop()

    def has_room(self, small_items: bool) -> bool:
        depth = 2 if small_items else 1
        return len(self.workers) < self.size or any(len(w.batches) < depth for w in self.workers)

    def send(self, function: Callable[[Any], Any], batch: Batch) -> None:
        if len(self.workers) < self.size and all(worker.batches for worker in self.workers):
            self.workers.append(_Worker())
        worker = min(self.workers, key=lambda each: len(each.batches))
        worker.batches.append(batch)
        try:
            worker.connection.send((function, batch.items))
        except OSError:
            # It has died; `receive` finds that out, and hands its batches back.
            return

    def receive(self) -> list[Batch]:
        busy = {worker.connection: worker for worker in self.workers if worker.batches}
        return [batch for ready in wait(list(busy)) for batch in self._answer_of(busy[ready])]

    def _answer_of(self, worker: _Worker) -> list[Batch]:
        try:
            answer = worker.connection.recv()
        except (EOFError, OSError):
            self.workers.remove(worker)
            worker.stop()
            worker.batches[0].died = True
            return list(worker.batches)
        if isinstance(answer, Exception):
            raise answer
        batch = worker.batches.popleft()
        batch.results, batch.seconds = answer
        return [batch]
