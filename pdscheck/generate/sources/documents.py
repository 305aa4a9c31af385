"""Draft documents and browse images, whose format is all that a label says of their bytes."""

from __future__ import annotations

import os

from pdscheck import storage
from pdscheck.formats.signatures import SIGNATURES
from pdscheck.formats.text import is_text
from pdscheck.generate.fitting.text import text_standard
from pdscheck.model import Role, Stream
from pdscheck.model.draft import DraftFile, Refused

IMAGES = ("GIF", "JPEG", "JP2", "PNG", "TIFF")
_BY_SIGNATURE = {
    **{name: SIGNATURES[name.lower()] for name in ("GIF", "JPEG", "PDF", "PNG", "TIFF")},
    "JP2": (b"\0\0\0\x0cjP  ",),
    "Rich Text": (b"{\\rtf",),
    "Encapsulated Postscript": (b"%!PS-Adobe-3.0 EPSF", b"%!PS-Adobe-2.0 EPSF"),
    "Postscript": (b"%!PS",),
}
_BY_EXTENSION = {
    **dict.fromkeys((".htm", ".html"), "HTML"),
    **dict.fromkeys((".doc", ".docx"), "Microsoft Word"),
    **dict.fromkeys((".xls", ".xlsx"), "Microsoft Excel"),
    ".tex": "LaTEX",
    ".mp4": "MPEG-4",
}


def format_of(path: str) -> str:
    """PDS4's name for a format other than plain text; empty if it has none."""
    head = storage.read_head(path, 64)
    name = next((name for name, starts in _BY_SIGNATURE.items() if head.startswith(starts)), "")
    if name == "PDF" and _is_archival(path):
        return "PDF/A"
    return name or _BY_EXTENSION.get(os.path.splitext(path)[1].lower(), "")


def _is_archival(path: str) -> bool:
    """It says so itself; the check finds out whether that is true."""
    import pikepdf

    try:
        with storage.Reader(path) as reader, pikepdf.open(reader.file) as pdf:
            return bool(pdf.open_metadata().pdfa_status)
    except pikepdf.PdfError as error:
        raise Refused(f"it is a damaged PDF file: {str(error).rpartition(': ')[2]}") from None
    except pikepdf.PasswordError:
        raise Refused("it is an encrypted PDF file") from None


def document_file(path: str, role: Role = Role.DOCUMENT) -> DraftFile:
    """A whole file as one document or image. Raises Refused."""
    name = os.path.basename(path)
    stream = Stream(name="document", kind="", path=path, size=storage.probe(path).size)
    standard = format_of(path) or (is_text(storage.read_head(path, 4096)) and text_standard(stream))
    if not standard:
        raise Refused(f"{name} is in no document format that PDS allows, nor ASCII or UTF-8 text")
    title = "image" if standard in IMAGES else "document"
    whole = Stream(name=title, kind="", path=path, size=stream.size, standard=standard)
    return DraftFile(name=name, source=path, objects=(whole,), role=role)
