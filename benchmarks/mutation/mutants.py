"""A sample, a change to it, and how that change is made and undone."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import pdscheck
from benchmarks.mutation.entries import Entry
from pdscheck.model import Product

_HOLDERS_OF_SUMS = (".lbl", ".xml", ".lblx")


@dataclass(frozen=True)
class Sample:
    """A sound product or delivery, in a folder of its own that may be changed."""

    name: str
    folder: Path
    target: Path
    labels: tuple[Path, ...]
    profile: str
    is_delivery: bool
    is_incomplete: bool
    """Its schemas are not at hand, so that no mutant of it passes."""

    @cached_property
    def products(self) -> dict[Path, Product]:
        return {label: pdscheck.read(label) for label in self.labels}

    @cached_property
    def holders_of_sums(self) -> dict[Path, bytes]:
        return {
            path: path.read_bytes()
            for path in sorted(self.folder.rglob("*.*"))
            if path.suffix.lower() in _HOLDERS_OF_SUMS or path.stem.upper().startswith("CHECKSUM")
        }


class Splice(NamedTuple):
    path: Path
    start: int
    end: int
    new: bytes | None
    """None removes the file."""


class Mutant(NamedTuple):
    kind: str
    topic: str
    """A sample's mutants are drawn evenly from its topics."""
    what: str
    label: Path
    splices: tuple[Splice, ...]
    entry: Entry | None = None
    new: str = ""


def _md5(data: bytes) -> bytes:
    return hashlib.md5(data).hexdigest().encode()


def _changed_files(sample: Sample, mutant: Mutant) -> dict[Path, bytes | None]:
    """Checksums are made to fit again, or they would catch everything and prove nothing."""
    changed: dict[Path, bytes | None] = {}
    for path, start, end, new in sorted(mutant.splices, key=lambda each: -each.start):
        old = changed.get(path) or path.read_bytes()
        changed[path] = None if new is None else old[:start] + new + old[end:]
    stale = [] if mutant.kind == "checksum" else list(changed)
    for path in stale:
        if (data := changed[path]) is None:
            continue
        before, after = _md5(path.read_bytes()), _md5(data)
        for holder, sound in sample.holders_of_sums.items():
            text = changed.get(holder, sound) or b""
            resealed = text.replace(before, after).replace(before.upper(), after.upper())
            if resealed != text:
                changed[holder] = resealed
                stale.append(holder)
    return changed


@contextmanager
def applied(sample: Sample, mutant: Mutant) -> Iterator[None]:
    changed = _changed_files(sample, mutant)
    sound = {path: path.read_bytes() for path in changed}
    try:
        for path, data in changed.items():
            path.unlink()
            if data is not None:
                path.write_bytes(data)
        yield
    finally:
        for path, data in sound.items():
            path.write_bytes(data)
