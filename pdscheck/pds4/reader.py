"""Turn a parsed PDS4 label, of any information model, into a Product.

An object that gives no length, as a delimited table or a stream need not, has `size` None:
it runs to the next object or to the end of its file. A document's file holds one Stream.
"""

from __future__ import annotations

import os
import posixpath
from collections import Counter
from collections.abc import Iterator

from pdscheck import storage
from pdscheck.model import DataObject, File, Label, Product, Role, Stream
from pdscheck.model.errors import missing_files
from pdscheck.pds4.elements import (
    Element,
    Members,
    constant_of,
    integer_of,
    members_of,
    name_of,
    place,
    text_of,
)
from pdscheck.pds4.objects import ObjectReader, unvarying_fields
from pdscheck.pds4.parser import PDS, XmlNode

_FILE_AREA = PDS + "File_Area"
_DOCUMENTS = (PDS + "Document", PDS + "Document_Format_Set")
_NOT_OBJECTS = (PDS + "File", PDS + "Composite_Structure")


def read_product(label: Label, root: str, with_objects: bool = True) -> Product:
    """`root` is the folder that the names of files may not climb out of."""
    if not isinstance(label.root, XmlNode):
        return Product(label=label)
    element = label.root.element
    identification = members_of(next(element.iterchildren(PDS + "Identification_Area"), None))
    return Product(
        label=label,
        kind=name_of(element),
        identifier=text_of(identification.get("logical_identifier")),
        version=text_of(identification.get("version_id")),
        files=tuple(_FileReader(label, root, with_objects).files(element)),
    )


class _FileReader:
    def __init__(self, label: Label, root: str, with_objects: bool) -> None:
        self.label = label.path
        self.known = unvarying_fields(label) if with_objects else {}
        self.root = root
        self.with_objects = with_objects
        self.kinds: Counter[str] = Counter()
        self.missing = missing_files()

    def files(self, product: Element) -> Iterator[File]:
        for area in product:
            tag = area.tag
            if tag.startswith(_FILE_AREA):
                yield from self._file(next(area.iterchildren(PDS + "File"), None), area)
            elif tag in _DOCUMENTS:
                for document in area.iter(PDS + "Document_File"):
                    yield from self._file(document, None)
            elif tag == PDS + "File":
                yield from self._file(area, None)

    def _file(self, element: Element | None, area: Element | None) -> Iterator[File]:
        members = members_of(element)
        name = text_of(members.get("file_name"))
        if element is None or not name:
            return
        name = posixpath.join(text_of(members.get("directory_path_name")), name)
        found = storage.find(os.path.dirname(self.label), name, self.root)
        if found.size is None:
            self.missing.spend()
        is_document = name_of(element) == "Document_File"
        if area is not None:
            objects = tuple(self._objects(area, found.path)) if self.with_objects else ()
        else:
            objects = (self._document(element, members, found.path),) if is_document else ()
        size = members.get("file_size")
        yield File(
            name=name,
            path=found.path,
            size=found.size,
            problem=found.problem,
            role=Role.DOCUMENT if is_document else Role.DATA,
            objects=objects,
            declared_size=integer_of(size),
            size_at=None if size is None else place(size, self.label),
            md5=constant_of(members.get("md5_checksum"), self.label),
            at=place(members["file_name"], self.label),
            source=XmlNode(element if area is None else area, self.label),
        )

    def _objects(self, area: Element, path: str) -> Iterator[DataObject]:
        for child in area:
            if child.tag not in _NOT_OBJECTS and child.tag.startswith(PDS):
                kind = name_of(child)
                self.kinds[kind] += 1
                fallback = kind if self.kinds[kind] == 1 else f"{kind} {self.kinds[kind]}"
                yield ObjectReader(child, self.label, path, fallback, self.known).read()

    def _document(self, element: Element, members: Members, path: str) -> Stream:
        name = text_of(members.get("local_identifier")) or text_of(members.get("file_name"))
        return Stream(
            name=name,
            kind="Document_File",
            path=path,
            standard=text_of(members.get("document_standard_id")),
            at=place(element, self.label)._replace(object=name),
            source=XmlNode(element, self.label),
        )
