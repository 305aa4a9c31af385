"""The one door to files. Paths are plain strings, which cost less than `Path` per product."""

from pdscheck.storage.encodings import ENCODING_TOLD_BY, wide_encoding
from pdscheck.storage.lookup import Found, Problem, find, is_folder, listing, probe
from pdscheck.storage.reading import Reader, md5_of, read_bytes, read_head, read_text
from pdscheck.storage.trace import forget, on_forgetting, remembered, touch_all, tracing
from pdscheck.storage.walking import TOOL_FOLDERS, Folder, is_litter, walk
from pdscheck.storage.writing import atomic, link_or_copy, output, write_bytes

__all__ = [
    "ENCODING_TOLD_BY",
    "TOOL_FOLDERS",
    "Folder",
    "Found",
    "Problem",
    "Reader",
    "atomic",
    "find",
    "forget",
    "is_folder",
    "is_litter",
    "link_or_copy",
    "listing",
    "md5_of",
    "on_forgetting",
    "output",
    "probe",
    "read_bytes",
    "read_head",
    "read_text",
    "remembered",
    "touch_all",
    "tracing",
    "walk",
    "wide_encoding",
    "write_bytes",
]
