"""Walk the previous delivery, and hand each label and list to its reader."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence

from pdscheck import storage
from pdscheck.engine import detect, reading
from pdscheck.engine.previous.ledger import Ledger, name_in
from pdscheck.engine.settings import Settings
from pdscheck.model import Label, LimitExceeded, Standard, UsageError
from pdscheck.rules import Delivery, Scope
from pdscheck.rules.shared import checksums
from pdscheck.storage.database import Database

_TREE_LABELS = ("Product_Bundle", "Product_Collection")
_LIST_WORDS = ("checksum", "md5", "manifest")
_MAY_BE_LISTS = (".csv", ".tab", ".txt", ".md5", "")
_SCRATCH = "CREATE TABLE earlier_others (path TEXT, root TEXT)"
_UNCLAIMED = """SELECT path, root FROM earlier_others o WHERE NOT EXISTS
    (SELECT 1 FROM earlier_files f WHERE f.path = o.path COLLATE NOCASE) ORDER BY rowid"""


def load_previous(settings: Settings, database: Database, deliveries: Sequence[Delivery]) -> None:
    """Raises UsageError if it holds nothing to compare with, or is part of this delivery."""
    previous = settings.options.previous
    survey = _Survey(settings, database, deliveries)
    survey.run(previous)
    if not database.one(
        "SELECT 1 FROM earlier UNION ALL SELECT 1 FROM earlier_names WHERE md5 != '' "
        "UNION ALL SELECT 1 FROM earlier_catalog"
    ):
        fault = database.one("SELECT message FROM earlier_faults")
        raise UsageError(
            f"{previous}: no label, inventory, index or list of checksums to compare with"
            + (f"; {fault}" if fault else "")
        )


class _Survey:
    def __init__(
        self, settings: Settings, database: Database, deliveries: Sequence[Delivery]
    ) -> None:
        self.settings = settings
        self.database = database
        self.ledger = Ledger(database)
        self.volumes = [each.root for each in deliveries if each.scope is Scope.VOLUME]
        self.ours = {
            os.path.realpath(each.root): each.root
            for each in deliveries
            if each.scope is not Scope.LABEL
        }
        self.standards: set[Standard] = set()
        database.script(_SCRATCH)

    def run(self, previous: str) -> None:
        is_whole = storage.is_folder(previous) or _stands_for_its_folder(previous)
        top = previous if storage.is_folder(previous) else os.path.dirname(previous)
        self._refuse_overlap(top if is_whole else previous)
        if is_whole:
            for root, paths in self._folders(top):
                self._files(root, paths)
        else:
            labels = [] if detect.standard_of(previous) else _own_labels(previous)
            self._files(_root_for(top), [*labels, previous])
        for path, root in self.database.query(_UNCLAIMED):
            self._guarded(self._bare_list, path, root)
        if Standard.PDS4 in self.standards:
            from pdscheck.engine.previous import pds4

            pds4.finish(self.ledger)
        if Standard.PDS3 in self.standards or self.volumes:
            from pdscheck.engine.previous import pds3

            pds3.finish(self.ledger)

    def _refuse_overlap(self, path: str) -> None:
        """A delivery would vouch for its own lists, and could never differ from itself."""
        real = os.path.realpath(path)
        for real_root, root in self.ours.items():
            walked = "SELECT 1 FROM entries WHERE path = ?"
            if real == real_root or self.database.one(walked, root + real.removeprefix(real_root)):
                raise UsageError(
                    f"{path} is part of what is being checked; "
                    "--against needs a separate copy of the previous delivery, or of its lists"
                )

    def _folders(self, top: str) -> Iterator[tuple[str, list[str]]]:
        volume = ""
        for folder in storage.walk(top):
            if folder.error:
                self.ledger.fault(folder.path, folder.error)
            folder.folders[:] = [
                name
                for name in folder.folders
                if name not in storage.TOOL_FOLDERS
                and os.path.realpath(os.path.join(folder.path, name)) not in self.ours
            ]
            if any(name.upper() == "VOLDESC.CAT" for name in folder.files):
                volume = folder.path
            elif not folder.path.startswith(os.path.join(volume, "")):
                volume = ""
            yield volume or _root_for(top), [os.path.join(folder.path, n) for n in folder.files]

    def _files(self, root: str, paths: list[str]) -> None:
        self.ledger.names(root, ((name_in(root, path), path, "") for path in paths))
        lower = {path.lower() for path in paths}
        for path in paths:
            stem, extension = os.path.splitext(path.lower())
            if extension in self.settings.extensions:
                self._guarded(self._pds4_label, path, root)
            elif extension in (".lbl", ".cat"):
                self._guarded(self._pds3_label, path, root)
            elif any(word in os.path.basename(path).lower() for word in _LIST_WORDS):
                self._guarded(self._checksums, path, root)
            elif extension == ".fmt" or any(stem + each in lower for each in (".lbl", ".xml")):
                continue
            elif detect.is_attached(path):
                self._guarded(self._pds3_label, path, root)
            elif extension in _MAY_BE_LISTS:
                self.database.insert("earlier_others", 2, [(path, root)])

    def _guarded(self, read: Callable[[str, str], None], path: str, root: str) -> None:
        try:
            read(path, root)
        except OSError as error:
            self.ledger.fault(path, error.strerror or str(error))
        except LimitExceeded as error:
            if not detect.is_other_xml(path):
                self.ledger.fault(path, str(error))

    def _label(self, path: str, standard: Standard) -> Label | None:
        label = reading.parse(path, standard)
        if label.usable:
            self.standards.add(standard)
            return label
        if not any(each.code == "label.foreign" for each in label.findings):
            self.ledger.fault(path, next((each.message for each in label.findings), "no label"))
        return None

    def _pds4_label(self, path: str, root: str) -> None:
        from pdscheck.engine.previous import pds4

        if label := self._label(path, Standard.PDS4):
            pds4.add_label(self.ledger, label, root)

    def _pds3_label(self, path: str, root: str) -> None:
        from pdscheck.engine.previous import pds3

        if label := self._label(path, Standard.PDS3):
            pds3.add_label(self.ledger, reading.build(label, root, None), root)

    def _checksums(self, path: str, root: str) -> None:
        from pdscheck.pds3.volume_tables import file_name
        from pdscheck.rules.pds3.volume_checksums import entries_of

        folder = os.path.dirname(path)

        def from_root(name: str) -> str:
            beside = os.path.join(folder, name)
            is_beside = folder != root and storage.probe(beside).size is not None
            return name_in(root, os.path.normpath(beside)) if is_beside else name

        entries = (each for each in entries_of(path, root) if each.md5)
        self.ledger.names(root, ((from_root(file_name(e.name)), "", e.md5) for e in entries))

    def _bare_list(self, path: str, root: str) -> None:
        """A file without a label, known by its first line."""
        first = storage.read_head(path, 512).lstrip(b'\xef\xbb\xbf \r\n"')
        if first[:1] in (b"P", b"S") and first[1:].lstrip(b'" ,;|\t').startswith(b"urn:"):
            from pdscheck.engine.previous import pds4

            self.standards.add(Standard.PDS4)
            pds4.add_inventory(self.ledger, path, root)
        elif next(checksums.read_checksums(path), checksums.Entry(0, "", "")).md5:
            self._checksums(path, root)
        elif path.lower().endswith((".tab", ".csv")):
            from pdscheck.engine.previous import pds3

            pds3.add_bare_index(self.ledger, path, root, self.volumes)


def _stands_for_its_folder(path: str) -> bool:
    is_volume = os.path.basename(path).upper() == "VOLDESC.CAT"
    return is_volume or detect.pds4_root(path) in _TREE_LABELS


def _own_labels(path: str) -> list[str]:
    stem = os.path.splitext(path)[0].lower()
    return [each for each in detect.labels_of(path) if each.lower().startswith(stem + ".")]


def _root_for(folder: str) -> str:
    """The names in a volume's INDEX folder start from the folder above."""
    return os.path.dirname(folder) if os.path.basename(folder).upper() == "INDEX" else folder
