"""Read a file once, in bounded chunks, and feed all who subscribed to parts of it."""

from __future__ import annotations

import heapq
import os
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any

from pdscheck.data import chunks
from pdscheck.data.digest import Digest, HeadStart
from pdscheck.data.subscribers import (
    ArraySubscriber,
    ByteSubscriber,
    DigestSubscriber,
    Subscriber,
    Surveyor,
    TableSubscriber,
)
from pdscheck.data.window import Window
from pdscheck.storage import Reader

SMALL_TABLE_BYTES = 2**17
_LARGE_FROM_BYTES = 2**20
_THREADED_FROM_BYTES = 2**24
_MAX_THREADS = 8

_Audience = list[Any]
_Surveyed = list[tuple[tuple[Any, ...] | None, dict[int, Any]]]


def scan(path: str, subscribers: Iterable[Subscriber], threads: int | None = None) -> None:
    """Feed the subscribers of one file, each in file order; `finish` is left to the caller.

    One that raises is dropped, with the exception in its `failure`. A large file is worked
    on by so many threads, by default one a core. Raises OSError.
    """
    subscribers = list(subscribers)
    hashed = [each for each in subscribers if isinstance(each, DigestSubscriber)]
    with Reader(path) as reader:
        head = next((each for each in hashed if isinstance(each, HeadStart)), None)
        digest = Digest(reader.size, head) if hashed else None
        try:
            window = Window(reader, digest)
            work = _in_file_order(_cutters(window, subscribers))
            if reader.size >= _LARGE_FROM_BYTES:
                _keep_heap_warm()
            if reader.size >= _THREADED_FROM_BYTES:
                _run_threaded(work, min(threads or os.cpu_count() or 1, _MAX_THREADS))
            else:
                for chunk, audience in work:
                    _deliver(_survey(chunk, audience), audience)
            window.skip_to(reader.size)
        finally:
            md5 = digest.close() if digest else ""
    for each in hashed:
        each.md5 = md5


@cache
def _keep_heap_warm() -> None:
    # Once glibc has freed a large block it keeps smaller ones for reuse. Otherwise each
    # chunk's scratch arrays go back to the system and are paged in afresh.
    bytes(30 * 2**20)


def _cutters(
    window: Window, subscribers: Sequence[Subscriber]
) -> Iterator[tuple[chunks.Cutter, _Audience]]:
    by_object: dict[int, _Audience] = {}
    for each in subscribers:
        if isinstance(each, TableSubscriber):
            by_object.setdefault(id(each.table), []).append(each)
        elif isinstance(each, ArraySubscriber):
            by_object.setdefault(id(each.array), []).append(each)
        elif isinstance(each, ByteSubscriber):
            yield chunks.cut_bytes(window, each.start, each.stop), [each]
    for audience in by_object.values():
        if isinstance(audience[0], TableSubscriber):
            yield _skim_then_cut(window, audience), audience
        else:
            yield chunks.cut_array(window, audience[0].array), audience


def _skim_then_cut(window: Window, audience: _Audience) -> chunks.Cutter:
    table = audience[0].table
    held = chunks.held_range(table, window.size)
    if 0 < len(held) <= SMALL_TABLE_BYTES:
        yield held.start
        data = window.get(held.start, held.stop)
        audience[:] = [each for each in audience if not _skim(each, data)]
    if audience:
        sparing = all(each.is_sparing for each in audience)
        yield from chunks.cut_table(window, table, sparing=sparing)


def _skim(subscriber: TableSubscriber, data: bytes) -> bool:
    try:
        return subscriber.skim(data)
    except Exception as error:
        subscriber.failure = error
        return True


def _in_file_order(
    cutters: Iterable[tuple[chunks.Cutter, _Audience]],
) -> Iterator[tuple[chunks.Chunk, _Audience]]:
    """Always go on with the cutter that is furthest behind, so that the window stays small."""
    waiting = [(0, number, *each) for number, each in enumerate(cutters)]
    while waiting:
        _, number, cutter, audience = heapq.heappop(waiting)
        if all(each.failure for each in audience):
            continue
        try:
            for step in cutter:
                if isinstance(step, int):
                    heapq.heappush(waiting, (step, number, cutter, audience))
                    break
                yield step, audience
        except OSError:
            raise
        except Exception as error:
            yield _failing(error), audience


def _failing(error: Exception) -> chunks.Chunk:
    def unpack() -> Any:
        raise error

    return unpack


def _survey(chunk: chunks.Chunk, audience: _Audience) -> _Surveyed:
    """The part of the work that any thread may do. An exception stands in for a summary."""
    try:
        pieces = chunk()
    except Exception as error:
        return [(None, {id(each): error for each in audience})]
    surveyed: _Surveyed = []
    for piece in pieces:
        summaries: dict[int, Any] = {}
        for each in audience:
            if isinstance(each, Surveyor) and getattr(each, "failure", None) is None:
                try:
                    summaries[id(each)] = each.survey(*piece)
                except Exception as error:
                    summaries[id(each)] = error
        surveyed.append((piece if len(summaries) < len(audience) else None, summaries))
    return surveyed


def _deliver(surveyed: _Surveyed, audience: _Audience) -> None:
    for piece, summaries in surveyed:
        for each in audience:
            if each.failure is not None:
                continue
            try:
                if id(each) not in summaries:
                    each.feed(*piece or ())
                elif isinstance(summary := summaries[id(each)], Exception):
                    each.failure = summary
                else:
                    each.merge(summary)
            except Exception as error:
                each.failure = error


def _run_threaded(work: Iterator[tuple[chunks.Chunk, _Audience]], threads: int) -> None:
    from concurrent.futures import Future, ThreadPoolExecutor

    pending: deque[tuple[Future[_Surveyed], _Audience]] = deque()

    def deliver_down_to(most: int) -> None:
        while pending and (len(pending) > most or pending[0][0].done()):
            future, audience = pending.popleft()
            _deliver(future.result(), audience)

    pool = ThreadPoolExecutor(threads)
    try:
        for chunk, audience in work:
            pending.append((pool.submit(_survey, chunk, audience), audience))
            deliver_down_to(threads + 2)
        deliver_down_to(0)
    finally:
        pool.shutdown(cancel_futures=True)
