"""Write or refresh the lists of a delivery's products: PDS3 indexes and PDS4 inventories."""

from __future__ import annotations

import os

from pdscheck import storage
from pdscheck.engine import detect
from pdscheck.engine.run import Progress
from pdscheck.engine.run import run as check
from pdscheck.engine.settings import Settings
from pdscheck.generate.indexing.bundle import Bundle
from pdscheck.generate.indexing.tree import Tree, label_standard
from pdscheck.generate.indexing.volume import index_volume
from pdscheck.generate.request import Metadata, Outcome, Result, State
from pdscheck.generate.sandbox import expand
from pdscheck.model import Standard, UsageError


def index_folder(
    folder: str, metadata: Metadata, jobs: int | None = None, progress: Progress | None = None
) -> Result:
    """Raises UsageError if the work cannot start."""
    storage.forget()
    if not os.path.isdir(folder):
        raise UsageError(f"{folder}: no such folder")
    # One file may serve `label` too; what it says of single products has no value here.
    metadata, _ = expand(metadata, {})
    settings = Settings(jobs=jobs)
    tree = Tree(os.path.abspath(folder), settings, progress)
    standards = _standards(tree)
    if not standards:
        raise UsageError(f"no PDS3 or PDS4 product found in {folder}")
    outcomes: list[Outcome] = []
    # In a tree that is both, the checksum table must cover the new inventories.
    if Standard.PDS4 in standards:
        outcomes += Bundle(tree, metadata).write()
    if Standard.PDS3 in standards:
        outcomes += index_volume(tree, metadata)
    is_whole = all(each.state in (State.WRITTEN, State.UNCHANGED) for each in outcomes)
    return Result(tuple(outcomes), check([tree.root], settings, progress) if is_whole else None)


def _standards(tree: Tree) -> set[Standard]:
    """A volume counts as a bundle too only if it has a bundle's label already."""
    if storage.find(tree.root, "VOLDESC.CAT").size is not None:
        beside = (os.path.join(tree.root, name) for name in next(storage.walk(tree.root)).files)
        is_both = any(detect.pds4_root(path) == "Product_Bundle" for path in beside)
        return set(Standard) if is_both else {Standard.PDS3}
    found: set[Standard] = set()
    for path in tree.files():
        if os.path.basename(path).upper() == "VOLDESC.CAT" and (
            os.path.dirname(os.path.dirname(path)) == tree.root
        ):
            raise UsageError(f"{os.path.dirname(path)} is a volume of its own; index each volume")
        if (standard := label_standard(path)) is Standard.PDS4:
            return {standard}
        found |= {standard} if standard else set()
    return found
