"""Match a label's data pointers with its objects, and place those in their files.

Record keywords belong to an *area*: the label as a whole, or one of its FILE objects.
"""

from __future__ import annotations

import os
from collections import deque
from dataclasses import dataclass, field, replace
from itertools import islice

from pdscheck import storage
from pdscheck.model import Array, Constant, DataObject, File, Finding, Label, Records, Role
from pdscheck.model.errors import missing_files
from pdscheck.pds3.faults import Faults
from pdscheck.pds3.kinds import (
    DATA_KINDS,
    QUBE_KINDS,
    STRUCTURED_KINDS,
    TABLE_KINDS,
    kind_of,
    kind_of_name,
    role_of_pointer,
)
from pdscheck.pds3.meanings import constant_of
from pdscheck.pds3.nodes import PLACEHOLDERS, Block, Statement
from pdscheck.pds3.objects import as_stream, mark_interleaved, read_object
from pdscheck.pds3.pointers import Pointer, find_file, read_pointer
from pdscheck.pds3.records import Starts

_MOST_SEARCHED = 100


def records_of(area: Block) -> Records:
    return Records(
        area.word("RECORD_TYPE"),
        area.count("RECORD_BYTES") or None,
        area.count("FILE_RECORDS"),
        area.count("LABEL_RECORDS"),
    )


def areas_of(label: Block) -> list[Block]:
    return [label, *filter(_is_area, label.blocks)]


def _is_area(block: Block) -> bool:
    """A FILE object, or one of no standard class that points at the objects inside it."""
    kind = kind_of(block)
    return kind == "FILE" or (
        not kind
        and any(f"^{each.name}" in block.keywords and kind_of(each) for each in block.blocks)
    )


def is_detached(path: str) -> bool:
    return path.lower().endswith((".lbl", ".fmt"))


@dataclass(slots=True)
class _Draft:
    file: File
    area: Block
    objects: list[DataObject] = field(default_factory=list)


class Placer:
    def __init__(self, label: Label, tree: Block, root: str, side_objects: list[Block]) -> None:
        self.faults = Faults()
        self._missing = missing_files()
        self._starts: dict[tuple[str, str], Starts] = {}
        self._label = label
        self._tree = tree
        self._root = root
        self._drafts: dict[str, _Draft] = {}
        self._areas = areas_of(tree)
        self._records = {area: records_of(area) for area in self._areas}
        self._side_objects = {each.name: each for each in side_objects}
        self._waiting = {area: _objects_by_name(area) for area in self._areas}
        self._holders: dict[str, deque[Block]] = {}
        for area, waiting in self._waiting.items():
            for name in waiting:
                self._holders.setdefault(name, deque()).append(area)
        self._in_fits = any(
            "FITS" in each.word("HEADER_TYPE") for area in self._areas for each in area.blocks
        )

    def files(self) -> list[File]:
        for area in (*self._areas[1:], self._tree):
            for statement in area.pointers:
                if role_of_pointer(statement.name) in (Role.DATA, Role.DOCUMENT):
                    self._follow(statement, area)
        for area in self._areas:
            self._place_unpointed(area)
        by_area: dict[Block, list[_Draft]] = {}
        for draft in self._drafts.values():
            by_area.setdefault(draft.area, []).append(draft)
        described = {area: self._described_by(area, drafts) for area, drafts in by_area.items()}
        compressed = any(area.name == "COMPRESSED_FILE" for area in self._areas)
        return [
            self._finished(draft, draft is described[draft.area])
            for draft in self._drafts.values()
            if not (
                compressed and draft.area.name == "UNCOMPRESSED_FILE" and draft.file.size is None
            )
        ]

    def _fault(self, code: str, message: str, where: Statement | Block, variant: str = "") -> None:
        at = where.at._replace(object=where.name.lstrip("^"))
        self.faults.add(Finding(message, at, code, variant=variant))

    def _claim(self, name: str, area: Block) -> tuple[Block | None, Block]:
        """The first object of that name that has no pointer yet, and its area."""
        holders = self._holders.get(name) if area is self._tree else None
        while holders and not self._waiting[holders[0]][name]:
            holders.popleft()
        holder = holders[0] if holders else area
        if waiting := self._waiting[holder].get(name):
            return waiting.popleft(), holder
        return self._side_objects.get(name), area

    def _follow(self, statement: Statement, area: Block) -> None:
        name = statement.name[1:]
        block, area = self._claim(name, area)
        pointer = read_pointer(statement)
        if pointer is None:
            if block and kind_of(block) in STRUCTURED_KINDS and statement.text in ("UNK", "NULL"):
                message = f"{name} was not checked: its pointer is {statement.text}"
                self._fault("object.unknown_layout", message, statement)
            return
        role = role_of_pointer(statement.name)
        if pointer.fault:
            self._fault("pointer.form", f"{statement.name} {pointer.fault}", statement)
        if block is None and kind_of_name(name) in STRUCTURED_KINDS:
            block = self._misnamed(name, area)
            self._no_object("pointer.no_object", statement, block)
        elif block is None:
            self._no_object("pointer.undescribed", statement, None)
            role = role if kind_of_name(name) in DATA_KINDS - {"TEXT"} else Role.DESCRIPTION
        drafts = [self._named(each, role, statement, area) for each in pointer.names]
        for draft in drafts or [self._implied(area)]:
            if block is not None:
                self._place(block, pointer, draft, area)

    def _misnamed(self, name: str, area: Block) -> Block | None:
        """The object meant, if just one of the pointer's class has no pointer of its own."""
        family = _family(kind_of_name(name))
        candidates = [
            waiting
            for other, waiting in islice(self._waiting[area].items(), _MOST_SEARCHED)
            if waiting and f"^{other}" not in area.keywords and kind_of(waiting[0]) in family
        ]
        return candidates[0].popleft() if len(candidates) == 1 else None

    def _no_object(self, code: str, statement: Statement, meant: Block | None) -> None:
        message = f"{statement.name} has no OBJECT = {statement.name[1:]}"
        if meant is not None:
            self._fault(code, f"{message}; {meant.name} is taken for it", statement, "name")
        elif self._tree.whole and not self._side_objects_lost(statement.name):
            self._fault(code, f"{message} to describe it", statement)

    def _side_objects_lost(self, name: str) -> bool:
        """A line prefix table may be defined in a format file, which may be absent."""
        structure = name.removesuffix("TABLE") + "STRUCTURE"
        return any(structure in each.keywords for each in self._tree.blocks[:_MOST_SEARCHED])

    def _named(self, name: str, role: Role, statement: Statement, area: Block) -> _Draft:
        file = find_file(name, role, statement, os.path.dirname(self._label.path), self._root)
        if file.size is None:
            self._missing.spend()
        return self._drafts.setdefault(file.path, _Draft(file, area))

    def _file_name(self, area: Block) -> Statement | None:
        statement = area.keywords.get("FILE_NAME")
        if statement is None or statement.is_list or statement.text.upper() in {"", *PLACEHOLDERS}:
            return None
        return statement

    def _implied(self, area: Block) -> _Draft:
        """The file meant where a pointer names none."""
        if area is not self._tree and (statement := self._file_name(area)):
            return self._named(statement.text, Role.DATA, statement, area)
        path = self._label.path
        if path not in self._drafts:
            size = storage.probe(path).size
            own = File(name=os.path.basename(path), path=path, size=size, at=self._tree.at)
            self._drafts[path] = _Draft(own, area)
        return self._drafts[path]

    def _place(self, block: Block, pointer: Pointer, draft: _Draft, area: Block) -> None:
        records = self._records[area]
        offset, room = self._offset(pointer, draft.file, records)
        placed = read_object(block, draft.file.path, offset, records, in_fits=self._in_fits)
        if room is not None and placed.size is not None and placed.size > room:
            placed = as_stream(placed, "VARIABLE_LENGTH")
        name = pointer.statement.name[1:]
        draft.objects.append(placed if placed.name == name else replace(placed, name=name))

    def _offset(
        self, pointer: Pointer, file: File, records: Records
    ) -> tuple[int | None, int | None]:
        """Where an object starts and, in a variable-length record, the length of that record."""
        position, statement = pointer.position, pointer.statement
        if position is None:
            return None, None
        if position < 1:
            message = f"{statement.name} is {position}; records and bytes count from 1"
            self._fault("pointer.position", message, statement, "below_one")
            return None, None
        if pointer.in_bytes or (position == 1 and records.type != "VARIABLE_LENGTH"):
            return position - 1, None
        if records.type in ("STREAM", "VARIABLE_LENGTH"):
            return self._uneven_offset(statement, position, file, records)
        if records.size is None and records.type != "FIXED_LENGTH":
            message = f"{statement.name} counts records, but the label gives them no length"
            self._fault("pointer.position", message, statement, "no_record_length")
        return records.size and (position - 1) * records.size, None

    def _uneven_offset(
        self, statement: Statement, position: int, file: File, records: Records
    ) -> tuple[int | None, int | None]:
        if file.size is None:
            return None, None
        starts = self._starts.setdefault((file.path, records.type), Starts(file.path))
        if records.type == "STREAM":
            offset, room = starts.of_line(position), None
        else:
            offset, room = starts.of_record(position) or (None, None)
        if offset is None:
            message = f"{statement.name} is record {position}, but {file.name} has fewer records"
            self._fault("object.extent", message, statement, "start")
        return offset, room

    def _place_unpointed(self, area: Block) -> None:
        """An object needs no pointer if it is the only one, in a file that is evident."""
        blocks = [
            each
            for waiting in self._waiting[area].values()
            for each in waiting
            if kind_of(each) in DATA_KINDS
        ]
        pointed = any(
            role_of_pointer(each.name) in (Role.DATA, Role.DOCUMENT) for each in area.pointers
        )
        draft = None if pointed else self._evident_file(area)
        if draft is not None and len(blocks) == 1:
            block, records = blocks.pop(), self._records[area]
            offset = self._after_label(records) if draft.file.path == self._label.path else 0
            draft.objects.append(read_object(block, draft.file.path, offset, records))
        for block in blocks:
            structured = kind_of(block) in STRUCTURED_KINDS
            code = "object.no_pointer" if structured else "object.unplaced"
            self._fault(code, f"OBJECT = {block.name} has no pointer ^{block.name}", block)

    def _evident_file(self, area: Block) -> _Draft | None:
        statement, path = self._file_name(area), self._label.path
        if area is not self._tree:
            return self._implied(area) if statement else None
        if len(self._areas) > 1:
            return None
        if not is_detached(path):
            return self._implied(area)
        if statement is None or statement.text.lower() == os.path.basename(path).lower():
            return None
        return self._named(statement.text, Role.DATA, statement, area)

    def _after_label(self, records: Records) -> int:
        if records.type == "FIXED_LENGTH" and records.size and records.label:
            return records.size * records.label
        return len(self._label.raw)

    def _described_by(self, area: Block, drafts: list[_Draft]) -> _Draft | None:
        """Of an area's files, the one that its record keywords are about."""
        drafts = [each for each in drafts if each.file.role in (Role.DATA, Role.DOCUMENT)]
        if len(drafts) < 2:
            return drafts[0] if drafts else None
        records = self._records[area]
        declared = (records.size or 0) * (records.total or 0)
        return max(
            drafts,
            key=lambda each: (
                each.file.path == self._label.path,
                each.file.size == declared,
                sum(placed.size or 0 for placed in each.objects),
            ),
        )

    def _finished(self, draft: _Draft, described: bool) -> File:
        file, area = draft.file, draft.area
        attached = file.path == self._label.path
        records = self._records[area] if described else None
        declared = size_at = None
        if (
            records
            and records.type == "FIXED_LENGTH"
            and records.size
            and records.total is not None
        ):
            declared, size_at = records.size * records.total, area.keywords["FILE_RECORDS"].at
        return File(
            name=file.name,
            path=file.path,
            size=file.size,
            problem=file.problem,
            role=file.role,
            at=file.at,
            objects=mark_interleaved(draft.objects),
            declared_size=declared,
            size_at=size_at,
            md5=_md5(draft, described),
            records=records,
            label_bytes=len(self._label.raw) if attached else 0,
            source=area,
        )


def _family(kind: str) -> frozenset[str]:
    return next((each for each in (TABLE_KINDS, QUBE_KINDS) if kind in each), frozenset({kind}))


def _md5(draft: _Draft, described: bool) -> Constant | None:
    """The area's checksum, or that of an object which is all of the file's data."""
    statement = draft.area.keywords.get("MD5_CHECKSUM") if described else None
    if statement is None and len(draft.objects) == 1:
        only = draft.objects[0]
        whole = only.offset == 0 and only.end in (None, draft.file.size)
        if whole and not isinstance(only, Array) and isinstance(only.source, Block):
            statement = only.source.keywords.get("MD5_CHECKSUM")
    return constant_of(statement)


def _objects_by_name(area: Block) -> dict[str, deque[Block]]:
    by_name: dict[str, deque[Block]] = {}
    for block in area.blocks:
        if block.kind == "OBJECT":
            by_name.setdefault(block.name, deque()).append(block)
    return by_name
