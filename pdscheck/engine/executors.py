"""Run one function over many items, in order, here or on workers that may die."""

from __future__ import annotations

import itertools
import time
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Self, TypeVar

from pdscheck.engine.settings import Settings

Item = TypeVar("Item")
Result = TypeVar("Result")


class Executor:
    """This base class works in the calling process."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Stop any workers at once."""

    def map(
        self,
        function: Callable[[Item], Result],
        items: Iterable[Item],
        on_death: Callable[[Item], Result],
    ) -> Iterator[Result]:
        """Results in the items' order; `on_death` answers for an item that kills its worker.

        The function, items and results must pickle. Items are drawn only as they are needed.
        """
        return map(function, items)


@dataclass(eq=False)
class Batch:
    items: list[Any]
    results: list[Any] | None = None
    seconds: float = 0.0
    died: bool = False


def run_batch(function: Callable[[Any], Any], items: list[Any]) -> tuple[list[Any], float]:
    started = time.perf_counter()
    return [function(item) for item in items], time.perf_counter() - started


class BatchingExecutor(Executor, ABC):
    """Sends items in batches sized by how long they take, with a bounded number in flight."""

    batch_seconds = 0.05
    most_items = 100
    most_batches = 128

    @abstractmethod
    def has_room(self, small_items: bool) -> bool:
        """Whether to send another batch now. Small items may queue behind one another."""

    @abstractmethod
    def send(self, function: Callable[[Any], Any], batch: Batch) -> None: ...

    @abstractmethod
    def receive(self) -> list[Batch]:
        """Wait for some batches to end, with results or with `died` set."""

    def map(
        self,
        function: Callable[[Item], Result],
        items: Iterable[Item],
        on_death: Callable[[Item], Result],
    ) -> Iterator[Result]:
        source = iter(items)
        ordered: deque[Batch] = deque()
        unsent: deque[Batch] = deque()
        size = 1
        while True:
            while self.has_room(size > 1):
                if not unsent:
                    full = len(ordered) >= self.most_batches
                    if full or not (drawn := list(itertools.islice(source, size))):
                        break
                    ordered.append(Batch(drawn))
                    unsent.append(ordered[-1])
                self.send(function, unsent.popleft())
            if not ordered:
                return
            if ordered[0].results is not None:
                yield from ordered.popleft().results or ()
                continue
            for batch in self.receive():
                if batch.died:
                    unsent.extend(_after_death(batch, ordered, on_death))
                elif batch.results is None:
                    unsent.append(batch)
                else:
                    fitting = self.batch_seconds * len(batch.items) / max(batch.seconds, 1e-6)
                    size = max(1, min(int(fitting), 2 * size, self.most_items))


@dataclass(eq=False)
class _Retry(Batch):
    pass


def _after_death(
    batch: Batch, ordered: deque[Batch], on_death: Callable[[Any], Any]
) -> list[Batch]:
    """Try each item once more, alone: only one that kills two workers is at fault."""
    if isinstance(batch, _Retry):
        batch.results = [on_death(batch.items[0])]
        return []
    position = ordered.index(batch)
    del ordered[position]
    retries: list[Batch] = [_Retry([item]) for item in batch.items]
    for retry in reversed(retries):
        ordered.insert(position, retry)
    return retries


def open_executor(settings: Settings, items: int) -> Executor:
    if settings.scheduler:
        from pdscheck.engine.cluster import ClusterExecutor

        return ClusterExecutor(settings.scheduler)
    if settings.jobs == 1 or items <= 1:
        return Executor()
    from pdscheck.engine.pool import PoolExecutor

    return PoolExecutor(min(settings.cores, items))
