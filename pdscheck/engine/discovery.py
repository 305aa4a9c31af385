"""Turn targets into deliveries, and list their labels and files in the run's database."""

from __future__ import annotations

import itertools
import os
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pdscheck import storage
from pdscheck.engine import detect
from pdscheck.engine.patterns import matches
from pdscheck.engine.settings import Settings
from pdscheck.model import Standard, UsageError
from pdscheck.rules import Delivery, Scope
from pdscheck.storage.database import Database

_SCOPE_OF_ROOT = {"Product_Bundle": Scope.BUNDLE, "Product_Collection": Scope.COLLECTION}
_PDS4_SCOPES = tuple(_SCOPE_OF_ROOT.values())
_STANDARDS = {each.value: each for each in Standard}
_LOOSE_SCOPES = (Scope.LABEL, Scope.FOLDER)
# A label's name usually says that it is a bundle's or a collection's. In a target's own
# folder, so many labels of other names are looked into as well.
_ODD_NAMES_TRIED = 50
_ROWS_AT_ONCE = 5000


class Job(NamedTuple):
    delivery: int
    path: str
    standard: Standard | None
    """None for a data file whose label was not found."""
    scope: Scope
    root: str
    hashed: bool
    """A list of checksums will want the MD5 of each of its files."""


class Discovery:
    def __init__(self, settings: Settings, database: Database) -> None:
        self.settings = settings
        self.database = database
        self.deliveries: list[Delivery] = []
        self.unlisted: list[tuple[Delivery, storage.Folder]] = []
        self.left_out = 0
        self.left_out_targets = 0
        """A hook that is given only excluded files has nothing to do, which is no fault."""
        self._hashed: set[int] = set()
        self._labels_met = 0
        database.script("CREATE TABLE jobs (path TEXT UNIQUE, delivery INTEGER, standard TEXT)")

    def add(self, targets: Sequence[str]) -> None:
        folders: dict[str, str] = {}
        files = []
        for target in targets:
            path = os.path.abspath(target)
            if not target or not os.path.exists(path):
                raise UsageError(f"{target}: no such file or folder")
            if os.path.isdir(path):
                folders.setdefault(path, "")
            elif self._stands_for_its_folder(path):
                folders[os.path.dirname(path)] = path
            else:
                files.append(path)
        for path, label in folders.items():
            if not any(self._is_walked_from(path, other) for other in folders):
                self._add_tree(path, label)
        self._add_files(files)
        holders = [each for each in self.deliveries if each.scope in _PDS4_SCOPES]
        for holder, top in itertools.product(holders[:1], self.settings.options.search_paths):
            for folder in storage.walk(os.path.abspath(top)):
                self._add_folder(holder, folder, is_empty=False, shared=False)

    @property
    def total(self) -> int:
        return int(self.database.one("SELECT count(*) FROM jobs"))

    @property
    def standards(self) -> tuple[Standard, ...]:
        met = {name for (name,) in self.database.query("SELECT DISTINCT standard FROM jobs")}
        return tuple(each for each in Standard if each in met)

    def jobs(self) -> Iterator[Job]:
        options = self.settings.options
        all_hashed = bool(options.manifest or options.previous)
        rows = self.database.query("SELECT path, delivery, standard FROM jobs ORDER BY rowid")
        for path, number, standard in rows:
            delivery = self.deliveries[number]
            loose = delivery.scope in _LOOSE_SCOPES or not path.startswith(delivery.root)
            yield Job(
                number,
                path,
                _STANDARDS.get(standard),
                delivery.scope,
                os.path.dirname(path) if loose else delivery.root,
                options.content and (all_hashed or number in self._hashed),
            )

    def _is_walked_from(self, path: str, top: str) -> bool:
        if not self.settings.recurse or not path.startswith(os.path.join(top, "")):
            return False
        below = os.path.relpath(path, top)
        return os.path.realpath(path) == os.path.join(os.path.realpath(top), below)

    def _stands_for_its_folder(self, path: str) -> bool:
        if self.settings.scope is None:
            return detect.pds4_root(path) in _SCOPE_OF_ROOT
        return self.settings.scope is not Scope.LABEL

    def _open(self, scope: Scope, root: str, label: str = "") -> Delivery:
        number = len(self.deliveries)
        self.deliveries.append(
            Delivery(id=number, scope=scope, root=root, label=label, database=self.database)
        )
        if scope is Scope.VOLUME and _has_checksum_table(root):
            self._hashed.add(number)
        return self.deliveries[-1]

    def _excluded(self, path: str) -> bool:
        excluded = matches(self.settings.exclude, path, self.settings.base)
        self.left_out += excluded
        return excluded

    def _add_jobs(self, rows: list[tuple[str, int, str]]) -> None:
        self.database.insert("jobs", 3, rows, skip_repeats=True)

    def _add_files(self, paths: list[str]) -> None:
        paths = [path for path in paths if not storage.is_litter(os.path.basename(path))]
        named = len(paths)
        paths = [path for path in paths if not self._excluded(path)]
        self.left_out_targets = named - len(paths)
        if not paths:
            return
        root = os.path.commonpath([os.path.dirname(path) for path in paths])
        number = self._open(Scope.LABEL, root).id
        for path in paths:
            standard = self.settings.standard or detect.standard_of(path)
            is_data = standard is None or (standard is Standard.PDS4 and detect.is_other_xml(path))
            labels = detect.labels_of(path) if is_data and not self.settings.standard else []
            found = [(label, number, detect.standard_of(label) or "") for label in labels]
            self._add_jobs(found or [(path, number, standard or "")])

    def _add_tree(self, top: str, label: str) -> None:
        loose: list[Delivery] = []
        owners: list[Delivery] = []
        for folder in storage.walk(top):
            if not owners or not folder.path.startswith(os.path.join(owners[0].root, "")):
                owners = self._deliveries_at(folder, label, is_target=folder.path == top)
            if not owners and not loose:
                loose = [self._open(Scope.FOLDER, top)]
            if not self.settings.recurse:
                folder.folders.clear()
            is_empty = not (folder.files or folder.folders or folder.error)
            folder.folders[:] = [
                name
                for name in folder.folders
                if name not in storage.TOOL_FOLDERS
                and not self._excluded(os.path.join(folder.path, name))
            ]
            for delivery in owners or loose:
                self._add_folder(delivery, folder, is_empty, shared=len(owners) > 1)

    def _deliveries_at(self, folder: storage.Folder, label: str, is_target: bool) -> list[Delivery]:
        """A folder may be both a volume and a bundle, as migrated archives often are."""
        label = label if is_target else ""
        voldesc = next((name for name in folder.files if name.upper() == "VOLDESC.CAT"), "")
        voldesc = voldesc and os.path.join(folder.path, voldesc)
        if forced := self.settings.scope:
            if not is_target or forced in _LOOSE_SCOPES:
                return []
            return [self._open(forced, folder.path, voldesc if forced is Scope.VOLUME else label)]
        if label:
            return [self._open(_SCOPE_OF_ROOT[detect.pds4_root(label)], folder.path, label)]
        deliveries = []
        if voldesc and self.settings.standard is not Standard.PDS4:
            deliveries.append(self._open(Scope.VOLUME, folder.path, voldesc))
        if scope := self._pds4_scope(folder, is_target):
            deliveries.append(self._open(scope, folder.path))
        return deliveries

    def _pds4_scope(self, folder: storage.Folder, is_target: bool) -> Scope | None:
        if self.settings.standard is Standard.PDS3:
            return None
        labels = [name for name in folder.files if name.lower().endswith(self.settings.extensions)]
        likely = [
            name for name in labels if "bundle" in name.lower() or "collection" in name.lower()
        ]
        tried = likely + labels[:_ODD_NAMES_TRIED] if is_target else likely
        roots = {detect.pds4_root(os.path.join(folder.path, name)) for name in tried}
        return next((scope for root, scope in _SCOPE_OF_ROOT.items() if root in roots), None)

    def _add_folder(
        self, delivery: Delivery, folder: storage.Folder, is_empty: bool, shared: bool
    ) -> None:
        if folder.error:
            self.unlisted.append((delivery, folder))
        entries = []
        if folder.path != delivery.root:
            kind = "empty folder" if is_empty else "folder"
            entries.append((delivery.id, folder.path, os.path.basename(folder.path), kind))
        jobs = []
        prefix = os.path.join(folder.path, "")
        for name in folder.files:
            path = prefix + name
            if path in self.settings.own_files or (self.settings.exclude and self._excluded(path)):
                continue
            entries.append((delivery.id, path, name, "file"))
            if standard := self._standard_in(delivery.scope, path, shared):
                if self._labels_met % self.settings.every_nth == 0:
                    jobs.append((path, delivery.id, standard.value))
                self._labels_met += 1
            if len(entries) >= _ROWS_AT_ONCE:
                self.database.insert("entries", 4, entries)
                self._add_jobs(jobs)
                entries, jobs = [], []
        self.database.insert("entries", 4, entries)
        self._add_jobs(jobs)

    def _standard_in(self, scope: Scope, path: str, shared: bool) -> Standard | None:
        """In a bundle, PDS3 labels are only supplementary files."""
        ending = path[-5:].lower()
        if ending.endswith(self.settings.extensions):
            is_anothers = shared and scope is Scope.VOLUME
            return None if is_anothers or self.settings.standard is Standard.PDS3 else Standard.PDS4
        if self.settings.standard is Standard.PDS4 or scope in _PDS4_SCOPES:
            return None
        if ending.endswith(".lbl") or os.path.basename(path).upper() == "VOLDESC.CAT":
            return Standard.PDS3
        return Standard.PDS3 if not ending.endswith(".fmt") and detect.is_attached(path) else None


def _has_checksum_table(root: str) -> bool:
    folders = (root, storage.find(root, "INDEX").path)
    return any(
        "checksum" in name or "md5" in name
        for folder in folders
        for name in storage.listing(folder)
    )
