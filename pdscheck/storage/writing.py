"""Write files whole or not at all."""

from __future__ import annotations

import contextlib
import os
import shutil
from collections.abc import Iterator
from typing import BinaryIO


def _draft_path(path: str) -> str:
    # A check skips names that begin with "._", so a draft left by a killed run fails nothing.
    folder, name = os.path.split(path)
    return os.path.join(folder, f"._{name[:100]}.{os.urandom(4).hex()}.part")


@contextlib.contextmanager
def _drafted(path: str) -> Iterator[str]:
    os.makedirs(os.path.dirname(path) or ".", exist_ok=True)
    draft = _draft_path(path)
    try:
        yield draft
        os.replace(draft, path)
    finally:
        with contextlib.suppress(FileNotFoundError):
            os.unlink(draft)


@contextlib.contextmanager
def atomic(path: str) -> Iterator[BinaryIO]:
    """A file that takes its name, and its folder is made, only if the block ends well."""
    with _drafted(path) as draft, open(draft, "xb") as file:
        yield file


def output(path: str) -> contextlib.AbstractContextManager[BinaryIO]:
    """A file that the user named: atomic, but a device or a pipe is written to, not replaced."""
    if os.path.exists(path) and (not os.path.isfile(path) or path.startswith("/dev/")):
        return open(path, "wb")
    return atomic(os.path.realpath(path))


def write_bytes(path: str, data: bytes) -> None:
    with atomic(path) as file:
        file.write(data)


def link_or_copy(source: str, path: str) -> None:
    with _drafted(path) as draft:
        try:
            os.link(os.path.realpath(source), draft)
        except OSError:
            shutil.copyfile(source, draft)
