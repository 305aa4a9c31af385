"""Sort PDS4 products into collections by their LIDs, and write the labels that list them."""

from __future__ import annotations

import contextlib
import os
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

from pdscheck import storage
from pdscheck.engine import detect
from pdscheck.generate.emitting import guarded
from pdscheck.generate.indexing import holders
from pdscheck.generate.indexing.edits import LabelText
from pdscheck.generate.indexing.inventories import Inventory, plain_inventory
from pdscheck.generate.indexing.summary import Member, Summary, read_member
from pdscheck.generate.indexing.tree import Tree
from pdscheck.generate.names import legal_stem
from pdscheck.generate.request import Metadata, MissingValues, Outcome
from pdscheck.generate.times import utc
from pdscheck.generate.versions import model_of
from pdscheck.model import Node, UsageError
from pdscheck.pds4 import identifiers
from pdscheck.pds4.members import BUNDLE, COLLECTION, inventory_of
from pdscheck.pds4.parser import parse_label
from pdscheck.pds4.reader import read_product
from pdscheck.storage.database import Database
from pdscheck.storage.staging import Stage

_PLAIN_TYPES = ("Browse", "Calibration", "Context", "Data", "Document", "Geometry", "Miscellaneous")
_TYPE_BY_WORD = {name.lower(): name for name in _PLAIN_TYPES} | {"spice": "SPICE Kernel"}
_TYPE_BY_CLASS = {
    "Product_Observational": "Data",
    "Product_SPICE_Kernel": "SPICE Kernel",
    "Product_Browse": "Browse",
    "Product_Context": "Context",
    "Product_XML_Schema": "XML Schema",
    "Product_Document": "Document",
}
_IN_REFERENCE = {"SPICE Kernel": "spice_kernel", "XML Schema": "schema", "External": "member"}
_WORDS = ("title", "description", "authors")
_TABLES = """
CREATE TABLE products (path TEXT UNIQUE, parent TEXT, lid TEXT, vid TEXT, major, minor);
CREATE INDEX products_by_lid ON products (lid);
CREATE INDEX products_by_parent ON products (parent, lid);
"""


class Bundle:
    """`stated` holds defaults for the keys of `[bundle]`; `afresh` keeps nothing of old labels."""

    def __init__(
        self,
        tree: Tree,
        metadata: Metadata,
        stated: Mapping[str, Any] | None = None,
        *,
        afresh: bool = False,
    ) -> None:
        self.tree = tree
        self.given = {key: each for key, each in metadata.get("bundle", {}).items() if each}
        self.about = {"published": metadata.get("product", {}).get("published", "")}
        self.about |= {key: each for key, each in (stated or {}).items() if each} | self.given
        self.model = metadata.get("pds4", {}).get("model", "")
        self.ending = ".xml"
        self.afresh = afresh
        self.database = Database()
        self.database.script(_TABLES)
        self.whole = Summary()
        self.summaries: dict[str, Summary] = defaultdict(Summary)
        self.folders: dict[str, str] = {}
        self.labels: dict[str, tuple[tuple[int, int], str, Member]] = {}
        """The newest label of each collection, and of the bundle."""
        self.unread = False

    def add(self, path: str, member: Member | None) -> None:
        """A label whose values are known already; `write` reads all others."""
        depth = {BUNDLE: 3, COLLECTION: 4}.get(member.kind, 5) if member else 0
        if member is None or identifiers.lid_fault(member.lid) or member.lid.count(":") != depth:
            self.unread = True
            return
        numbers = identifiers.version_numbers(member.version) or (-1, -1)
        if path.lower().endswith(".lblx"):
            self.ending = ".lblx"
        if depth < 5:
            found = numbers, path, member
            self.labels[member.lid] = max(self.labels.get(member.lid, found), found)
            return
        parent, folder = member.lid.rpartition(":")[0], os.path.dirname(path)
        self.database.insert("products", 6, [(path, parent, member.lid, member.version, *numbers)])
        self.summaries[parent].add(member)
        self.whole.add(member)
        if folder != (known := self.folders.setdefault(parent, folder)):
            self.folders[parent] = os.path.commonpath([known, folder])

    def write(self) -> list[Outcome]:
        """Raises UsageError if the products are not those of one bundle."""
        for path, member in self.tree.read_each(read_member, self._is_unknown_label):
            self.add(path, member)
        lid = self._lid()
        collections = sorted(
            each for each in {*self.summaries, *self.labels} if identifiers.is_within(each, lid)
        )
        steps = [(self._path(each), partial(self._collection, each)) for each in collections]
        if lid in self.labels or not self._is_one_collection(collections):
            bundle = self._path(lid), partial(self._bundle, lid, collections)
            # Or a run that is killed in between would leave what looks like a lone collection.
            is_flat = any(os.path.dirname(path) == self.tree.root for path, _ in steps)
            steps.insert(0 if is_flat else len(steps), bundle)
        return [guarded(path, step) for path, step in steps]

    def _is_unknown_label(self, path: str) -> bool:
        return (
            path.lower().endswith(detect.PDS4_EXTENSIONS)
            and not self.database.one("SELECT 1 FROM products WHERE path = ?", path)
            and not detect.is_other_xml(path)
        )

    def _lid(self) -> str:
        """Products of other bundles may lie here too, if a label says which bundle this is."""
        labelled = [lid for lid in self.labels if lid.count(":") == 3]
        named = [self.about["lid"]] if "lid" in self.about else []
        lids = {":".join(lid.split(":")[:4]) for lid in self.labels or self.summaries}
        found = sorted({*labelled, *named} or lids)
        if len(found) != 1:
            what = f"products of {' and '.join(found[:3])}" if found else "no sound identifier"
            raise UsageError(f"{self.tree.root} holds {what}; it must hold one bundle")
        if not any(
            identifiers.is_within(each, found[0]) for each in (*self.summaries, *self.labels)
        ):
            raise UsageError(f"{self.tree.root} holds no product of {found[0]}")
        return found[0]

    def _is_one_collection(self, collections: list[str]) -> bool:
        """It is labelled as one, or lies in a bundle."""
        if len(collections) != 1:
            return False
        if collections[0] in self.labels:
            return os.path.dirname(self.labels[collections[0]][1]) == self.tree.root
        outer = os.path.dirname(self.tree.root)
        names = (each[0] for lower, each in storage.listing(outer).items() if "bundle" in lower)
        return any(detect.pds4_root(os.path.join(outer, name)) == BUNDLE for name in names)

    def _path(self, lid: str) -> str:
        if lid in self.labels:
            return self.labels[lid][1]
        name = legal_stem(lid.rpartition(":")[2])[:200] + self.ending
        if lid.count(":") == 3:
            return os.path.join(self.tree.root, f"bundle_{name}")
        return os.path.join(self._folder(lid), f"collection_{name}")

    def _folder(self, lid: str) -> str:
        """The highest one that holds all of the collection's products, and no other's."""
        others = [os.path.join(each, "") for key, each in self.folders.items() if key != lid]
        folder = self.folders[lid]
        if not others and self._is_one_collection([lid]):
            return self.tree.root
        while folder != self.tree.root and (outer := os.path.dirname(folder)) != self.tree.root:
            if any(each.startswith(os.path.join(outer, "")) for each in others):
                break
            folder = outer
        return folder

    def _type(self, lid: str) -> str:
        if lid in self.labels and not self.afresh:
            return parse_label(self._path(lid)).root.value("Collection/collection_type")
        word = lid.rpartition(":")[2].replace("-", "_").partition("_")[0]
        kinds = self.summaries[lid].kinds
        by_class = (name for kind, name in _TYPE_BY_CLASS.items() if kind in kinds)
        return _TYPE_BY_WORD.get(word) or next(by_class, "Miscellaneous")

    def _new(self, lid: str, summary: Summary, warnings: list[str]) -> holders.Values:
        """Raises MissingValues."""
        parts = lid.split(":")
        above = self.labels.get(":".join(parts[:4]))
        about = dict(self.about)
        if above and not self.afresh:
            about |= holders.values_in(parse_label(above[1]).root) | self.given
        title = about.get("title") or parts[3].replace("_", " ")
        words = {"title": title, "description": about.get("description") or title}
        if len(parts) == 5:
            name = parts[4].replace("_", " ")
            words["title"] = f"{title[: 240 - len(name)]}: {name} collection"
            words["description"] = f"The {name} collection of {title}."
        elif not about.get("title"):
            warnings.append("its title is made from its LID; give bundle.title")
        return summary.view() | {
            "class": COLLECTION if len(parts) == 5 else BUNDLE,
            "lid": lid,
            "version": self.labels[lid][2].version if lid in self.labels else "1.0",
            "model": self.model or about.get("model") or self._model_of_members(),
            "authors": about.get("authors", ""),
            "published": self._year(about["published"], warnings),
            **{key: " ".join(text.split()) for key, text in words.items()},
        }

    def _model_of_members(self) -> str:
        known = []
        for version in filter(None, self.whole.models):
            with contextlib.suppress(UsageError):
                known.append((model_of(version), version))
        return max(known)[1] if known else ""

    def _year(self, given: object, warnings: list[str]) -> str:
        wanted = {"bundle.published": "the year in which the bundle is published"}
        if given:
            try:
                return str(given) if str(given).isdecimal() else utc(str(given))[:4]
            except ValueError:
                raise MissingValues(wanted) from None
        if not (year := max(self.whole.year, self.whole.stop[:4])):
            raise MissingValues(wanted)
        warnings.append(f"it is dated {year}, like its newest product; give bundle.published")
        return year

    def _is_refreshed(self, lid: str) -> bool:
        """Raises UsageError if another file has the name of a new label."""
        if lid not in self.labels and os.path.lexists(path := self._path(lid)):
            raise UsageError(f"{path} is in the way, and is not the label of {lid}")
        return lid in self.labels and not self.afresh

    def _collection(self, lid: str) -> Outcome:
        path, summary = self._path(lid), self.summaries[lid]
        folder, name = os.path.split(path)
        warnings: list[str] = []
        old = read_product(parse_label(path), folder) if self._is_refreshed(lid) else None
        table = inventory_of(old) if old else plain_inventory(os.path.splitext(path)[0] + ".csv")
        if table is None or os.path.dirname(table.path) != folder:
            raise UsageError("it describes no inventory beside it")
        new = {} if old else self._new(lid, summary, warnings) | {"type": self._type(lid)}
        with Stage(folder, name) as stage:
            inventory = Inventory(self.database, lid, table, self.unread)
            file = inventory.write(stage)
            warnings += inventory.notes.warnings
            if old is None:
                label = holders.rendered(new | {"inventory": file})
                return holders.published(stage, name, label, warnings)
            root, raw = old.label.root, old.label.raw
            if again := holders.renewed(root, raw, summary, {"inventory": file}):
                return holders.published(stage, name, again, warnings)
            warnings += holders.outgrown(root, summary)
            text = LabelText(raw)
            for tag, value in _inventory_values(file, inventory.longest, old.label.root):
                text.set("File_Area_Inventory", tag, value)
            return holders.published(stage, name, bytes(text), warnings)

    def _entries(self, collections: list[str]) -> Iterator[dict[str, str]]:
        for lid in collections:
            version = self.labels[lid][2].version if lid in self.labels else "1.0"
            kind = self._type(lid)
            kind = _IN_REFERENCE.get(kind, kind.lower()) if kind else "member"
            type_ = f"bundle_has_{kind}_collection"
            yield {"lid": f"{lid}::{version}", "status": "Primary", "type": type_}

    def _bundle(self, lid: str, collections: list[str]) -> Outcome:
        folder, name = os.path.split(self._path(lid))
        warnings: list[str] = []
        entries = list(self._entries(collections))
        if self._is_refreshed(lid):
            label = self._refreshed_bundle(self._path(lid), entries, warnings)
        else:
            new = self._new(lid, self.whole, warnings)
            label = holders.rendered(new | {"type": "Archive", "members": entries})
        with Stage(folder, name) as stage:
            return holders.published(stage, name, label, warnings)

    def _refreshed_bundle(
        self, path: str, entries: list[dict[str, str]], warnings: list[str]
    ) -> bytes:
        old = parse_label(path)
        wanted = {identifiers.split(each["lid"])[0]: each for each in entries}
        listed = holders.values_in(old.root)["members"]
        references = {each["lid"] for each in listed}
        changed = {}
        for each in listed:
            lid, vid = identifiers.split(each["lid"])
            if each["status"] == "Secondary":
                continue
            if lid not in wanted and not self.unread:
                changed[each["lid"]] = ""
                warnings.append(f"{each['lid']}: not here, and so no longer listed")
            elif lid in wanted and vid and wanted[lid]["lid"] not in references:
                changed[each["lid"]] = wanted[lid]["lid"]
                references.add(wanted[lid]["lid"])
        known = {identifiers.split(each)[0] for each in references}
        added = [each for lid, each in wanted.items() if lid not in known]
        kept = (each | {"lid": changed.get(each["lid"], each["lid"])} for each in listed)
        members = [each for each in (*kept, *added) if each["lid"]]
        changes: dict[str, Any] = {"members": sorted(members, key=_without_version)}
        changes |= {key: " ".join(self.given[key].split()) for key in _WORDS if key in self.given}
        if "published" in self.given:
            changes["published"] = self._year(self.given["published"], warnings)
        if again := holders.renewed(old.root, old.raw, self.whole, changes):
            return again
        warnings += holders.outgrown(old.root, self.whole)
        text = LabelText(old.raw)
        text.set_members(changed, {each["lid"]: each["type"] for each in added})
        return bytes(text)


def _without_version(entry: Mapping[str, str]) -> str:
    return identifiers.split(entry["lid"])[0]


def _inventory_values(
    file: Mapping[str, Any], longest: int, root: Node
) -> Iterator[tuple[str, object]]:
    yield from (("records", file["records"]), ("md5_checksum", file["md5"]))
    yield from (("file_size", file["size"]), ("object_length", file["size"]))
    stated = root.value("//maximum_record_length")
    if stated.isdecimal() and int(stated) < longest:
        yield "maximum_record_length", longest
