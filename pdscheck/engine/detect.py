"""Tell labels from other files by their names and first bytes."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator

from pdscheck import storage
from pdscheck.model import LimitExceeded, Standard
from pdscheck.pds3.detect import has_attached_label

PDS4_EXTENSIONS = (".xml", ".lblx")
_PDS4_NAMESPACE = b"pds.nasa.gov/pds4/pds/"
_XML_ROOT = re.compile(rb"<(?:[\w.-]+:)?([A-Za-z_][\w.-]*)[\s/>]")
_XML_COMMENT = re.compile(rb"<!--.*?(?:-->|\Z)", re.DOTALL)


def _head(path: str, length: int) -> bytes:
    try:
        return storage.read_head(path, length)
    except OSError:
        return b""


def is_attached(path: str) -> bool:
    return has_attached_label(_head(path, 512))


def pds4_root(path: str) -> str:
    """The name of the root element if the file begins like a PDS4 label, or else nothing."""
    head = _XML_COMMENT.sub(b"", _head(path, 16384).replace(b"\0", b""))
    root = _XML_ROOT.search(head)
    if root and _PDS4_NAMESPACE in head and head.lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")[:1] == b"<":
        return root[1].decode()
    return ""


def is_other_xml(path: str) -> bool:
    head = _head(path, 16384)
    return head.lstrip().startswith(b"<") and _PDS4_NAMESPACE not in head


def standard_of(path: str) -> Standard | None:
    """The standard of a file that is itself a label."""
    extension = os.path.splitext(path)[1].lower()
    if extension in PDS4_EXTENSIONS or pds4_root(path).startswith("Product_"):
        return Standard.PDS4
    if extension in (".lbl", ".fmt", ".cat") or is_attached(path):
        return Standard.PDS3
    return None


def labels_of(data_path: str) -> list[str]:
    """The detached labels of a data file: those of its stem, or else those that name it."""
    folder, name = os.path.split(data_path)
    stems = (os.path.splitext(name)[0], name)
    candidates = (
        storage.find(folder, stem + extension)
        for stem in stems
        for extension in (".LBL", *PDS4_EXTENSIONS)
    )
    paths = [each.path for each in candidates if each.size is not None and each.path != data_path]
    return list(dict.fromkeys(paths)) or list(_labels_naming(folder, name)) or _table_of(data_path)


def _labels_naming(folder: str, name: str) -> Iterator[str]:
    mention = re.compile(rb"(?<![\w.-])" + re.escape(os.fsencode(name)) + rb"(?![\w.-])", re.I)
    for lower, spellings in storage.listing(folder).items():
        if lower.endswith((".lbl", *PDS4_EXTENSIONS)) and spellings[0] != name:
            path = os.path.join(folder, spellings[0])
            try:
                if mention.search(storage.read_bytes(path)):
                    yield path
            except (OSError, LimitExceeded):
                continue


def _table_of(companion_path: str) -> list[str]:
    """Files of the same stem with an attached label, for a companion that no label names."""
    folder, name = os.path.split(companion_path)
    prefix = os.path.splitext(name)[0].lower() + "."
    siblings = (
        names[0] for lower, names in storage.listing(folder).items() if lower.startswith(prefix)
    )
    return [path for each in siblings if is_attached(path := os.path.join(folder, each))]
