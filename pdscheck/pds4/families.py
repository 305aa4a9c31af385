"""Tell which labels are siblings: the same bytes, but for the values of some leaves.

Siblings have the same elements and attributes on the same lines, so whatever is worked out
from one of them without reading those leaves holds for all, and is kept by their family.
"""

from __future__ import annotations

import codecs
import itertools
import operator
import re
from collections.abc import Callable, Hashable, Sequence
from functools import cached_property
from typing import Any, NamedTuple, TypeVar, cast

from pdscheck import storage
from pdscheck.model import Label
from pdscheck.pds4.elements import Element
from pdscheck.pds4.parser import XmlNode

T = TypeVar("T")

_CR, _LF = b"\r\n"
_MOST_FAMILIES = 16
_MOST_BYTES = 2**19
_EXACT_LINES = 65_535
"""From here on, libxml2 takes an element's line from its text."""
_MARKUP = rb"""(?sx) <!--.*?--> | <!\[CDATA\[.*?\]\]> | <\?.*?\?>
    | <(?P<start> [^/] (?: [^>"']++ | "[^"]*" | '[^']*' )*+ > ) (?P<leaf> (?<!/>) [^<]*+ </ )?"""


class _Leaf(NamedTuple):
    number: int
    """Its place among all the elements, in document order."""
    start_tag: bytes
    line_ends: tuple[int, ...]
    span: tuple[int, int]
    """Of its text, in the label's bytes."""


class _Skeleton:
    """The bytes of a family's first label, cut at each `<`."""

    def __init__(self, pieces: list[bytes]) -> None:
        self.pieces = pieces
        self.raw = b"<".join(pieces)

    @cached_property
    def _leaves(self) -> dict[int, _Leaf]:
        """The elements that hold nothing but plain text, by the piece that they start."""
        raw = self.raw
        leaves = {}
        piece = offset = 0
        starts = (each for each in re.finditer(_MARKUP, raw) if each["start"])
        for number, start in enumerate(starts):
            piece += raw.count(b"<", offset, start.end("start"))
            offset = start.end("start")
            if start["leaf"]:
                span = offset, start.end("leaf") - len(b"</")
                leaves[piece] = _Leaf(number, start["start"], _line_ends(raw[slice(*span)]), span)
        return leaves

    def differing_leaves(self, pieces: list[bytes]) -> set[_Leaf] | None:
        """None if anything else differs."""
        if len(pieces) != len(self.pieces):
            return None
        leaves = set()
        for place in itertools.compress(itertools.count(), map(operator.ne, pieces, self.pieces)):
            leaf, piece = self._leaves.get(place), pieces[place]
            if leaf is None or not piece.startswith(leaf.start_tag):
                return None
            if _line_ends(piece[len(leaf.start_tag) :]) != leaf.line_ends:
                return None
            leaves.add(leaf)
        return leaves


def _line_ends(text: bytes) -> tuple[int, ...]:
    if _LF not in text and _CR not in text:
        return ()
    return text.count(b"\n"), text.count(b"\r"), text.count(b"\r\n")


class Family:
    """Labels that are alike outside some leaves. If one more leaf varies, a new family follows."""

    def __init__(
        self, skeleton: _Skeleton, leaves: set[_Leaf], elements: Sequence[Element]
    ) -> None:
        self.skeleton = skeleton
        self.leaves = leaves
        varying = {elements[leaf.number] for leaf in leaves}
        varying.update(*(each.iterancestors() for each in list(varying)))
        self.varying = frozenset(n for n, each in enumerate(elements) if each in varying)
        """The numbers of the leaves that vary, and of the elements around them."""
        self.varying_tags = frozenset(each.tag for each in varying)
        self.known: dict[Hashable, Any] = {}
        """What holds for every member. It may not refer to any member's tree."""

    @cached_property
    def _template(self) -> tuple[list[tuple[bytes, tuple[int, ...]]], bytes]:
        """The bytes before each varying text, with that text's line ends; and the rest."""
        raw, leaves = self.skeleton.raw, sorted(self.leaves)
        starts = [0, *(leaf.span[1] for leaf in leaves)]
        pairs = zip(starts, leaves, strict=False)
        return [(raw[at : leaf.span[0]], leaf.line_ends) for at, leaf in pairs], raw[starts[-1] :]

    def has(self, raw: bytes) -> bool:
        parts, rest = self._template
        position = 0
        for fixed, line_ends in parts:
            if not raw.startswith(fixed, position):
                return False
            start = position + len(fixed)
            position = raw.find(b"<", start)
            if position < 0 or _line_ends(raw[start:position]) != line_ends:
                return False
        return raw[position:] == rest

    def shared(self, key: Hashable, compute: Callable[[], T]) -> T:
        if key not in self.known:
            self.known[key] = compute()
        return cast("T", self.known[key])


class Sibling(NamedTuple):
    family: Family
    elements: Sequence[Element]
    """The label's own, by number."""


class _Register:
    def __init__(self) -> None:
        self.families: tuple[Family, ...] = ()
        self.last: tuple[Label, Sibling | None] | None = None

    def clear(self) -> None:
        self.families, self.last = (), None

    def admit(self, raw: bytes, root: Element) -> Sibling | None:
        families = self.families
        if families and families[0].has(raw):
            return Sibling(families[0], list(root.iter()))
        pieces = raw.split(b"<")
        for place, known in enumerate(families):
            leaves = known.skeleton.differing_leaves(pieces)
            if leaves is not None:
                elements = list(root.iter())
                is_new = not leaves <= known.leaves
                family = (
                    Family(known.skeleton, leaves | known.leaves, elements) if is_new else known
                )
                self.families = (family, *families[:place], *families[place + 1 :])
                return Sibling(family, elements)
        if raw.count(b"\n") < _EXACT_LINES - 1:
            self.families = (Family(_Skeleton(pieces), set(), ()), *families[: _MOST_FAMILIES - 1])
        return None


_register = _Register()
# What a family knows may rest on files, so each run starts without any.
storage.on_forgetting(_register.clear)


def sibling_of(label: Label) -> Sibling | None:
    """None unless a label like this one was seen of late."""
    last = _register.last
    if last is None or last[0] is not label:
        sibling = None
        if isinstance(label.root, XmlNode) and _is_small_utf8(label):
            sibling = _register.admit(label.raw, label.root.element)
        last = _register.last = label, sibling
    return last[1]


def _is_small_utf8(label: Label) -> bool:
    return (
        not label.findings
        and len(label.raw) <= _MOST_BYTES
        and label.raw.startswith((b"<", codecs.BOM_UTF8))
    )


def of_skeleton(label: Label, key: Hashable, compute: Callable[[], T]) -> T:
    """Work out once for a family what depends on no element's text."""
    sibling = sibling_of(label)
    return compute() if sibling is None else sibling.family.shared(key, compute)
