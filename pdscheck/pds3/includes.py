"""Put the statements of format files where ^STRUCTURE names them, and list all cited files."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from pdscheck import storage
from pdscheck.model import File, Finding, LimitExceeded, Location, Role
from pdscheck.model.errors import MAX_NESTING, MAX_STATEMENTS, missing_files
from pdscheck.pds3.dialects import Spellings, respell
from pdscheck.pds3.faults import Faults
from pdscheck.pds3.kinds import TABLE_KINDS, kind_of_name, role_of_pointer
from pdscheck.pds3.nodes import Block, Root, Statement
from pdscheck.pds3.parser import parse_label
from pdscheck.pds3.pointers import find_file, read_pointer

_CITED = (Role.FORMAT, Role.CATALOG, Role.DESCRIPTION)


class _Format(NamedTuple):
    block: Block | None
    findings: tuple[Finding, ...]
    statements: int = 0
    depth: int = 0
    has_pointers: bool = False


class Includes:
    """Expands one label. Blocks of a format file are shared by all the labels that include it."""

    def __init__(self, path: str, root: str, spellings: Spellings, previous: str = "") -> None:
        self.files: dict[str, File] = {}
        self.findings: list[Finding] = []
        self._slips = Faults()
        self._missing = missing_files()
        self.side_objects: list[Block] = []
        """Objects that a format file of line prefixes or suffixes defines."""
        self._folder = os.path.dirname(path)
        self._root = root
        self._previous = previous
        self._spellings = spellings
        self._chain = [path]
        self._expanded: dict[str, _Format] = {}
        self._statements = 0
        self._deepest = 0

    def expand(self, label: Root) -> Block:
        self._statements = label.statements
        block, misspellings = respell(label, self._spellings)
        self.findings += misspellings
        expanded = self._block(block, 0)
        self.findings += self._slips.findings()
        return expanded

    def _block(self, block: Block, depth: int) -> Block:
        self._reach(depth)
        if not block.blocks and not block.pointers:
            return block
        added: dict[Statement | Block, list[Statement | Block]] = {}
        for inner in block.blocks:
            if (expanded := self._block(inner, depth + 1)) is not inner:
                added[inner] = [expanded]
        whole = True
        for statement in block.pointers:
            if role_of_pointer(statement.name) in _CITED:
                included = self._follow(statement, block, depth)
                whole &= included is not None
                if included:
                    added[statement] = [statement, *included]
        if whole and not added:
            return block
        merged = block.with_children(
            [each for child in block.children for each in added.get(child) or (child,)]
        )
        merged.whole = whole
        return merged

    def _follow(
        self, statement: Statement, block: Block, depth: int
    ) -> list[Statement | Block] | None:
        """What the pointer adds to its block; None if some of that is not to be had."""
        role, pointer = role_of_pointer(statement.name), read_pointer(statement)
        included: list[Statement | Block] | None = []
        if pointer and (pointer.fault or not pointer.names):
            message = f"{statement.name} {pointer.fault or 'names no file'}"
            self.findings.append(Finding(message, statement.at, "pointer.form"))
            return None if role is Role.FORMAT else []
        for name in pointer.names if pointer else ():
            file = self._find(name, role, statement)
            if file.size is None:
                self._missing.spend()
            self.files.setdefault(file.path, file)
            if role is not Role.FORMAT:
                continue
            content = self._include(file, statement, depth)
            if _is_beside(statement.name, block):
                self.side_objects += content.blocks if content else ()
            elif content is None or not content.whole or included is None:
                included = None
            else:
                included += _unwrapped(content, block).children
        return included

    def _find(self, name: str, role: Role, statement: Statement) -> File:
        file = find_file(name, role, statement, self._folder, self._root)
        if file.size is None and role is Role.CATALOG and "." not in name:
            full_name = name + (".CAT" if name.isupper() else ".cat")
            meant = find_file(full_name, role, statement, self._folder, self._root)
            if meant.size is not None:
                message = f"{statement.name} names {name}, but the file is {full_name}"
                self._slips.group(Finding(message, statement.at, "pointer.extension"))
                return meant
        if self._previous and role is Role.FORMAT and file.problem == storage.Problem.ABSENT:
            earlier = find_file(name, role, statement, self._previous, self._previous)
            return file if earlier.size is None else earlier
        return file

    def _include(self, file: File, statement: Statement, depth: int) -> Block | None:
        if file.size is None:
            return None
        if file.path in self._chain:
            names = [*self._chain[self._chain.index(file.path) :], file.path]
            message = f"the includes go in a circle: {' > '.join(map(os.path.basename, names))}"
            self.findings.append(Finding(message, statement.at, "pointer.circular"))
            return None
        if file.path in self._expanded:
            known = self._expanded[file.path]
            self._count(known.statements)
        else:
            known = self._expanded[file.path] = self._first_inclusion(file.path, depth)
        self._reach(depth + 1 + known.depth)
        return known.block

    def _first_inclusion(self, path: str, depth: int) -> _Format:
        loaded = _load(path, self._spellings)
        self.findings += loaded.findings
        before = self._statements
        self._count(loaded.statements)
        if loaded.block is None or not loaded.has_pointers:
            return loaded
        outer, self._deepest = self._deepest, 0
        self._chain.append(path)
        block = self._block(loaded.block, depth + 1)
        self._chain.pop()
        height, self._deepest = self._deepest - depth - 1, max(outer, self._deepest)
        return _Format(block, (), self._statements - before, height)

    def _count(self, statements: int) -> None:
        self._statements += statements
        if self._statements > MAX_STATEMENTS:
            raise LimitExceeded(
                f"with its format files, the label has more than {MAX_STATEMENTS:,} statements"
            )

    def _reach(self, depth: int) -> None:
        self._deepest = max(self._deepest, depth)
        if depth > MAX_NESTING:
            raise LimitExceeded(f"objects and format files are nested more than {MAX_NESTING} deep")


def _is_beside(pointer: str, block: Block) -> bool:
    """Whether a format file describes an object's prefixes or suffixes, and not the object."""
    return any(
        pointer.endswith(f"{side}_STRUCTURE") and side not in block.name
        for side in ("PREFIX", "SUFFIX")
    )


def _unwrapped(content: Block, into: Block) -> Block:
    """Some format files hold the whole of the object that includes them."""
    if len(content.blocks) == 1:
        only = content.blocks[0]
        tables = {kind_of_name(only.name), kind_of_name(into.name)} <= TABLE_KINDS
        if tables or only.name == f"{into.name}_STRUCTURE":
            return only
    return content


@storage.remembered(128)
def _load(path: str, spellings: Spellings) -> _Format:
    try:
        label = parse_label(path)
    except OSError as error:
        message = f"{os.path.basename(path)} cannot be read: {error.strerror}"
        return _Format(None, (Finding(message, Location(path), "file.unreadable"),))
    root = label.root
    if not isinstance(root, Root):
        return _Format(None, label.findings)
    block, misspellings = respell(root, spellings)
    findings = (*label.findings, *misspellings, *format_file_faults(root))
    own = [each for each in block.children if each.name != "PDS_VERSION_ID"]
    has_pointers = any(each.name.startswith("^") for each in block.descendants())
    return _Format(block.with_children(own), findings, root.statements, root.depth, has_pointers)


def format_file_faults(root: Root) -> Iterator[Finding]:
    """A format file is a part of a label, and has no opening lines of its own."""
    version = root.keywords.get("PDS_VERSION_ID")
    fault = Finding("a format file has an SFDU line", root.at, "syntax.format_file", variant="sfdu")
    if root.sfdu:
        yield fault
    if version is not None:
        yield replace(
            fault, message="a format file has PDS_VERSION_ID", at=version.at, variant="version"
        )
