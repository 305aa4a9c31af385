"""Hold a whole label to the data dictionary, remembering verdicts for the labels to come."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from pdscheck import storage
from pdscheck.pds3.dictionary import Dictionary, ObjectClass, class_names
from pdscheck.pds3.dictionary_values import Fault, value_faults
from pdscheck.pds3.kinds import kind_of
from pdscheck.pds3.nodes import Block, Statement
from pdscheck.pds3.requirements import CHOICES, LEAST_COUNTS, REQUIRED
from pdscheck.pds3.volume_catalog import TEMPLATES

Placed = tuple[Statement | Block, Fault]

# The built-in rules judge these values, and one cause is to give one finding.
_BUILT_IN_ANYWHERE = frozenset(
    ("PDS_VERSION_ID", "RECORD_TYPE", "RECORD_BYTES", "FILE_RECORDS", "LABEL_RECORDS")
)
_BUILT_IN_FOR_OBJECTS = frozenset(
    (*CHOICES, *LEAST_COUNTS, "DATA_TYPE", "BIT_DATA_TYPE", "SAMPLE_TYPE", "CORE_ITEM_TYPE")
)
_MOST_VALUES_KEPT = 20_000
_MOST_BLOCKS_KEPT = 5_000
_LONGEST_VALUE_KEPT = 1_000


@storage.remembered(4)
def reviewer_for(paths: tuple[str, ...]) -> Reviewer:
    return Reviewer(Dictionary(paths))


class Reviewer:
    def __init__(self, dictionary: Dictionary) -> None:
        self.dictionary = dictionary
        self._values: dict[tuple[str, str, str, str, str], Sequence[Fault]] = {}
        self._included: dict[Block, list[Placed]] = {}

    def review(self, root: Block) -> list[Placed]:
        return self._contents(root, None)

    def _contents(self, block: Block, definition: ObjectClass | None) -> list[Placed]:
        placed: list[Placed] = []
        owner = definition.name if definition else ""
        values = self._values
        for child in block.children:
            if isinstance(child, Block):
                placed += self._inner(child, block)
                continue
            key = owner, child.name, child.text, child.opener, child.unit
            faults = values.get(key)
            if faults is None:
                faults = tuple(self._statement(child, definition))
                if len(values) >= _MOST_VALUES_KEPT:
                    values.clear()
                if len(child.text) <= _LONGEST_VALUE_KEPT:
                    values[key] = faults
            if faults:
                placed += [(child, fault) for fault in faults]
        return placed

    def _inner(self, block: Block, parent: Block) -> list[Placed]:
        """A format file's blocks are the same objects in every label that includes it."""
        if block.source is parent.source:
            return self._block(block)
        if block not in self._included:
            if len(self._included) >= _MOST_BLOCKS_KEPT:
                self._included.clear()
            self._included[block] = self._block(block)
        return self._included[block]

    def _block(self, block: Block) -> list[Placed]:
        if block.kind == "GROUP":
            return self._contents(block, None)
        definition = self.dictionary.object_class(block.name)
        if definition and definition.name == "HISTORY":
            return []
        return [*self._structure(block, definition), *self._contents(block, definition)]

    def _structure(self, block: Block, definition: ObjectClass | None) -> Iterator[Placed]:
        if definition is None:
            if self.dictionary.complete:
                message = f"the object {block.name} is of no class in the dictionary"
                yield block, Fault("dictionary.unknown_object", message, found=block.name)
            return
        if definition.name not in class_names(block.name):
            yield block, _old_name(block.name, definition.name)
        built_in = kind_of(block) in (*REQUIRED, "FILE") or block.name in TEMPLATES
        if block.whole and not built_in:
            absent = self._absent(block, definition)
            if absent:
                message = f"{block.name} lacks {absent}"
                yield block, Fault("dictionary.required", message, expected=absent)
        for inner in block.blocks:
            if inner.kind == "OBJECT" and not self._may_hold(definition, inner.name):
                message = f"the dictionary allows no {inner.name} object in {definition.name}"
                yield inner, Fault("dictionary.misplaced", message, "object", inner.name)

    def _may_hold(self, definition: ObjectClass, name: str) -> bool:
        if name in definition.objects:
            return True
        inner = self.dictionary.object_class(name)
        return inner is None or not definition.objects.isdisjoint(class_names(inner.name))

    def _absent(self, block: Block, definition: ObjectClass) -> str:
        keywords = [name for name in definition.required_keywords if name not in block.keywords]
        if keywords:
            aliases = self.dictionary.keyword_aliases
            meant = {aliases.get((definition.name, name)) for name in block.keywords}
            keywords = [name for name in keywords if name not in meant]
        held = {pointer.name[1:].removesuffix("_CATALOG") for pointer in block.pointers}
        for inner in block.blocks if definition.required_objects else ():
            found = self.dictionary.object_class(inner.name)
            held.update(class_names(found.name if found else inner.name))
        objects = [name for name in definition.required_objects if name not in held]
        return ", ".join((*keywords, *(f"the object {name}" for name in objects)))

    def _statement(self, statement: Statement, definition: ObjectClass | None) -> Iterator[Fault]:
        name = statement.name
        if name.startswith("^"):
            return
        element = self.dictionary.element(name)
        if element is None:
            yield from self._undefined(name, definition)
            return
        if definition and definition.keywords is not None and name not in definition.keywords:
            message = f"the dictionary allows no {name} in {definition.name}"
            yield Fault("dictionary.misplaced", message, "keyword", name)
        built_in = name in _BUILT_IN_ANYWHERE or (
            name in _BUILT_IN_FOR_OBJECTS and definition and definition.name in REQUIRED
        )
        for fault in value_faults(statement, element, self.dictionary):
            if not built_in or fault.variant in ("spelling", "quoted"):
                yield fault

    def _undefined(self, name: str, definition: ObjectClass | None) -> Iterator[Fault]:
        owner = definition.name if definition else "FILE"
        if meant := self.dictionary.keyword_aliases.get((owner, name)):
            yield _old_name(name, meant)
        elif self.dictionary.complete:
            variant = "local" if ":" in name else "standard"
            where = "no local dictionary at hand" if ":" in name else "no dictionary"
            yield Fault("dictionary.unknown_keyword", f"{name} is in {where}", variant, name)


def _old_name(name: str, meant: str) -> Fault:
    return Fault("dictionary.alias", f"{name} is an old name for {meant}", "", name, meant)
