"""Record the paths that a piece of work reads or looks for, so that its result can be cached."""

from __future__ import annotations

import functools
import threading
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, ParamSpec, TypeVar, cast

P = ParamSpec("P")
T = TypeVar("T")


class _State(threading.local):
    touched: set[str] | None = None


_state = _State()
_forgetters: list[Callable[[], None]] = []


def touch(path: str) -> None:
    if _state.touched is not None:
        _state.touched.add(path)


def touch_all(paths: Iterable[str]) -> None:
    if _state.touched is not None:
        _state.touched.update(paths)


@contextmanager
def tracing() -> Iterator[set[str]]:
    """Collect the paths that this thread touches, absent ones too."""
    outer = _state.touched
    touched: set[str] = set()
    _state.touched = touched
    try:
        yield touched
    finally:
        _state.touched = outer
        if outer is not None:
            outer |= touched


def remembered(size: int) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """Like `lru_cache`, for a function that reads files.

    A hit counts as touching those files again, and the memory lasts until `forget`.
    """

    def decorate(function: Callable[P, T]) -> Callable[P, T]:
        @functools.lru_cache(size)
        def traced(*args: Hashable, **named: Hashable) -> tuple[T, set[str]]:
            with tracing() as touched:
                return cast("Callable[..., T]", function)(*args, **named), touched

        @functools.wraps(function)
        def replay(*args: Any, **named: Any) -> T:
            result, touched = traced(*args, **named)
            touch_all(touched)
            return result

        on_forgetting(traced.cache_clear)
        return replay

    return decorate


def on_forgetting(clear: Callable[[], None]) -> None:
    _forgetters.append(clear)


def forget() -> None:
    """Drop all that is remembered of the disk; each run starts with this."""
    for clear in _forgetters:
        clear()
