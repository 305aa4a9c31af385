"""A product, or one of its files or objects, as a profile sees it: values by reference."""

from __future__ import annotations

import os
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import lru_cache
from typing import Any

from pdscheck import storage
from pdscheck.model import (
    Array,
    DataObject,
    File,
    Finding,
    Location,
    Node,
    Product,
    Role,
    Severity,
    Table,
)
from pdscheck.profiles.book import BUILT_IN_KINDS, PLAIN_REFERENCES, REFERENCE, Book, Part
from pdscheck.rules import Context, Options
from pdscheck.storage.toml import nearest

_ABSENT: Any = object()
_HEAD_BYTES = 16 * 1024


class View:
    """What a profile's rule is given beside its subject.

    Across products there is no `product`, and only settings and `known` values are at hand.
    """

    def __init__(
        self,
        book: Book,
        product: Product | None,
        *,
        context: Context | None = None,
        options: Options | None = None,
        exercised: set[str] | None = None,
        known: Mapping[str, str] | None = None,
        kinds: Mapping[str, bool] | None = None,
        file: File | None = None,
        data_object: DataObject | None = None,
    ) -> None:
        self.book = book
        self.product = product
        self._context = context
        self.options = context.options if context else options or Options()
        self.exercised = context.exercised if context else set() if exercised is None else exercised
        self.file = file
        self.object = data_object
        self._values: dict[str, str | None] = dict(known or ())
        self._kinds = dict(kinds or ())
        self._views: dict[int, View] = {}
        self._wider: View | None = None
        """The view of the same file, which works out for all its objects what they share."""

    @classmethod
    def of_context(cls, book: Book, context: Context) -> View:
        return context.shared(book, lambda: cls(book, context.product, context=context))

    @property
    def context(self) -> Context:
        """The engine's context of the product being checked."""
        if self._context is None:
            raise AttributeError("a rule across products has no context of one product")
        return self._context

    @property
    def in_check(self) -> bool:
        return self._context is not None

    @property
    def settings(self) -> Mapping[str, Any]:
        return self.book.settings

    def of(self, subject: Product | File | DataObject) -> View:
        """The view of one of this product's files or objects, or of another product."""
        if isinstance(subject, Product):
            if subject is self.product:
                return self
            return View(self.book, subject, options=self.options, exercised=self.exercised)
        if id(subject) not in self._views:
            self._views[id(subject)] = self._narrowed(subject)
        return self._views[id(subject)]

    def _narrowed(self, subject: File | DataObject) -> View:
        files = self.product.files if self.product else ()
        if isinstance(subject, File):
            if len(files) == 1:
                return self
            file, data_object = subject, next(iter(subject.objects), None)
        else:
            file = next((each for each in files if each.path == subject.path), None)  # type: ignore[assignment]
            data_object = subject
        if data_object is self.main_object and file is self.main_file:
            return self
        view = View(
            self.book,
            self.product,
            context=self._context,
            options=self.options,
            exercised=self.exercised,
            file=file,
            data_object=data_object,
        )
        view._wider = self if file is self.main_file else None
        return view

    def close(self) -> None:
        """Let go of the context, which holds this view, so that no cycle waits for collection."""
        for each in self._views.values():
            if each is not self:
                each.close()
        self._views.clear()
        self._context = self._wider = None

    def at_column(self, name: str | None) -> View:
        view = View(self.book, self.product, context=self._context, options=self.options)
        view.file, view.object = self.file, self.object
        view._values = {**self._values, "column": name}
        view._kinds, view._wider = self._kinds, self._wider
        return view

    @property
    def main_file(self) -> File | None:
        """The file in view, or else the product's first data file."""
        if self.file or not self.product:
            return self.file
        return next((each for each in self.product.files if each.role is Role.DATA), None)

    @property
    def main_object(self) -> DataObject | None:
        """The object in view, or else the first object of the product."""
        if self.object or self.file or not self.product:
            return self.object
        return next(iter(self.product.objects), None)

    def is_a(self, kind: str) -> bool:
        if kind not in self._kinds:
            if kind in BUILT_IN_KINDS:
                self._kinds[kind] = self.value("standard") == kind
            elif kind not in self.book.kinds:
                raise _unknown("kind", kind, (*BUILT_IN_KINDS, *self.book.kinds))
            elif self._wider and _is_file_wide(self.book, f"kind.{kind}"):
                self._kinds[kind] = self._wider.is_a(kind)
            else:
                self._kinds[kind] = self.book.kinds[kind].holds(self)
        return self._kinds[kind]

    def applies(self, requirement: str) -> bool:
        condition = self.book.applies.get(requirement)
        if condition is None:
            return True
        if not condition.kinds:
            return condition.holds(self)
        known = self._kinds.get(condition.kinds[0])
        return self.is_a(condition.kinds[0]) if known is None else known

    def tested(self, *requirements: str) -> None:
        """Record that these requirements were put to the test."""
        self.exercised.update(requirements)

    def finding(self, requirement: str, message: str, at: Location, **more: Any) -> Finding:
        """A finding that breaks a requirement, with its severity unless another is given."""
        if requirement not in self.book.requirements:
            raise _unknown("requirement", requirement, self.book.requirements)
        if more.get("severity") in (None, Severity.DEFAULT):
            more["severity"] = self.book.requirements[requirement].severity
        more["severity"] = Severity(more["severity"])
        return Finding(message, at, requirements=(requirement,), **more)

    def value(self, reference: str) -> str | None:
        """The text of `label.PATH`, `part.NAME`, `stem` and so on; None if there is none."""
        value = self._values.get(reference, _ABSENT)
        if value is _ABSENT:
            if self._wider and _is_file_wide(self.book, reference):
                return self._wider.value(reference)
            # A part that is made from itself is absent, not endless.
            self._values[reference] = None
            value = self._values[reference] = self._look_up(reference)
        return value

    def part(self, name: str) -> str | None:
        return self.value(f"part.{name}")

    def fill(self, template: str) -> str | None:
        """A text with its `{references}` replaced; None if one has no value."""
        if "{" not in template:
            return template
        pieces: list[Any] = [*_pieces(template)]
        pieces[1::2] = map(self.value, pieces[1::2])
        return None if None in pieces else "".join(pieces)

    def node(self, reference: str) -> Node | None:
        """The statement or element behind a `label.` or `block.` reference."""
        family, _, path = reference.partition(".")
        if family == "label" and self.product:
            return self.product.label.root.get(path)
        if family == "block" and (data_object := self.main_object):
            return data_object.source.get(path)
        return None

    def _look_up(self, reference: str) -> str | None:
        family, _, name = reference.partition(".")
        if family == "setting":
            return str(self.book.settings[name])
        if self.product is None:
            return None
        if family in ("label", "block"):
            node = self.node(reference)
            return None if node is None or is_nil(node) else node.text
        if family == "part":
            matching = self._matching(name)
            return matching[1] if matching else None
        if family in ("header", "unit"):
            from pdscheck.profiles.headers import card_in

            return card_in(self, name.upper(), own=family == "unit")
        if family in _OF_OBJECT:
            data_object = self.main_object
            value = data_object and _OF_OBJECT[family](data_object)
        elif family in _OF_PRODUCT:
            value = _OF_PRODUCT[family](self, self.product)
        else:
            raise _unknown("reference", reference, (*PLAIN_REFERENCES, f"label.{reference}"))
        return None if value is None else str(value)

    def _matching(self, name: str) -> tuple[Part, str | None] | None:
        if name not in self.book.parts:
            raise _unknown("part", name, self.book.parts)
        for part in self.book.parts[name]:
            text = self.fill(part.of)
            if text is not None and (match := part.pattern.fullmatch(" ".join(text.split()))):
                return part, match[name]
        return None

    def place(self, reference: str = "") -> Location:
        """Where a reader should look for the value of a reference."""
        if not reference:
            return Location(self.product.path if self.product else "")
        if (node := self.node(reference)) is not None:
            return node.at
        family, _, name = reference.partition(".")
        if family == "part" and (part := self._matching(name)):
            sources = (each for each in REFERENCE.findall(part[0].of) if each != reference)
            return self.place(next(sources, ""))
        data_object = self.main_object
        if data_object and (family in _OF_OBJECT or family in ("block", "unit")):
            return data_object.at._replace(object=data_object.name)
        if family == "data_file" and (file := self.main_file) and file.at.file:
            return file.at
        return self.place()


def _unknown(what: str, name: str, known: Collection[str]) -> LookupError:
    hint = nearest(name, known) if known else "the profile declares none"
    return LookupError(f"unknown {what} '{name}'; {hint}")


@lru_cache(1024)
def _pieces(template: str) -> tuple[str, ...]:
    return tuple(REFERENCE.split(template))


def _is_file_wide(book: Book, reference: str) -> bool:
    if reference not in book.file_wide:
        book.file_wide[reference] = False  # for one that is made from itself
        family, _, name = reference.partition(".")
        inputs: Iterable[str] = ()
        if family == "part":
            inputs = [each for part in book.parts[name] for each in REFERENCE.findall(part.of)]
        elif family == "kind" and name in book.kinds:
            inputs = book.kinds[name].inputs()
        is_own = family in _OF_OBJECT or family in ("block", "unit", "column")
        book.file_wide[reference] = not is_own and all(_is_file_wide(book, each) for each in inputs)
    return book.file_wide[reference]


def is_nil(node: Node) -> bool:
    return node.attributes.get("nil") in ("true", "1")


def _subfolder(view: View, product: Product) -> str | None:
    root = view._context.root if view._context else ""
    folder = os.path.dirname(product.path)
    inside = root and os.path.join(folder, "").startswith(os.path.join(root, ""))
    return folder[len(root) :].replace(os.sep, "/").strip("/") if inside else None


def _head(view: View, product: Product) -> str | None:
    file = view.main_file
    if file is None or file.size is None:
        return None
    try:
        return storage.read_head(file.path, _HEAD_BYTES).decode("latin-1")
    except OSError:
        return None


def _in_place(view: View, product: Product) -> str | None:
    """A table that ends with its file is taken to be in place, whichever record count is wrong."""
    file = view.main_file
    table = next(iter(file.objects), None) if file and file.label_bytes else None
    if not (file and file.records and isinstance(table, Table)) or table.offset is None:
        return None
    size, label = file.records.size, file.records.label
    follows = size is None or label is None or table.offset == label * size
    agrees = follows and (size is None or table.row_bytes in (None, size))
    ends_file = table.offset + (table.size or 0) == file.size
    is_past_end = table.offset >= len(product.label.raw.rstrip(b" \t\r\n\0"))
    return "true" if is_past_end and (agrees or ends_file) else "false"


_OF_PRODUCT: dict[str, Callable[[View, Product], object]] = {
    "file": lambda _, product: os.path.basename(product.path),
    "stem": lambda _, product: os.path.splitext(os.path.basename(product.path))[0],
    "data_file": lambda view, _: (file := view.main_file) and os.path.basename(file.path),
    "directory": lambda _, product: os.path.basename(os.path.dirname(product.path)),
    "path": lambda _, product: os.path.dirname(product.path).replace(os.sep, "/"),
    "subfolder": _subfolder,
    "head": _head,
    "in_place": _in_place,
    "standard": lambda _, product: product.standard.value,
    "scope": lambda view, _: view._context and view._context.scope.value,
    "product": lambda _, product: product.kind,
    "identifier": lambda _, product: product.identifier or None,
    "column": lambda view, product: None,
}

_OF_OBJECT: dict[str, Callable[[DataObject], object]] = {
    "object": lambda each: each.name,
    "offset": lambda each: each.offset,
    "class": lambda each: each.kind,
    "rows": lambda each: each.rows if isinstance(each, Table) else None,
    "row_bytes": lambda each: each.row_bytes if isinstance(each, Table) else None,
    "columns": lambda each: len(each.members) if isinstance(each, Table) else None,
    "element_type": lambda each: each.type.name if isinstance(each, Array) else None,
    "axes": lambda each: len(each.axes) if isinstance(each, Array) else None,
    "shape": lambda each: " x ".join(map(str, each.shape)) if isinstance(each, Array) else None,
    "elements": lambda each: each.elements if isinstance(each, Array) else None,
}
