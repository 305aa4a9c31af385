"""Documents and encoded files: are they what the label says that they are."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import NamedTuple

from pdscheck.model import File, Finding, Location, Role, Severity, Standard, Stream
from pdscheck.rules import Context, rule


class _Format(NamedTuple):
    variant: str
    extensions: str
    structure: str = ""
    """The name under which `formats.media` can check it."""
    tracks: tuple[str, ...] = ()


_JPEG = _Format("jpeg", "jpg jpeg jpe", "jpeg")
_PDF = _Format("pdf", "pdf", "pdf")
_HTML = _Format("html", "html htm")
_FORMATS = {
    "ADOBE PDF": _PDF,
    "ENCAPSULATED POSTSCRIPT": _Format("eps", "eps epsf epsi"),
    "GIF": _Format("gif", "gif", "gif"),
    **{f"HTML{version}": _HTML for version in ("", " 2.0", " 3.2", " 4.0", " 4.01")},
    "J2C": _Format("j2c", "j2c j2k jpc jp2 jpf jpx"),
    "JP2": _Format("jp2", "jp2 jpf jpx"),
    "JPEG": _JPEG,
    "JPG": _JPEG,
    "LATEX": _Format("latex", "tex latex ltx"),
    "M4A/AAC": _Format("m4a", "m4a mp4", "mp4", ("sound",)),
    "MICROSOFT EXCEL": _Format("excel", "xls xlsx"),
    "MICROSOFT WORD": _Format("word", "doc docx"),
    "MP4/H.264": _Format("mp4", "mp4 m4v", "mp4", ("video",)),
    "MP4/H.264/AAC": _Format("mp4", "mp4 m4v", "mp4", ("video", "sound")),
    "MPEG-4": _Format("mpeg4", "mp4 m4v m4a mpg4", "mp4"),
    "PDF": _PDF,
    "PDF/A": _PDF,
    "PNG": _Format("png", "png", "png"),
    "POSTSCRIPT": _Format("postscript", "ps"),
    "RICH TEXT": _Format("rtf", "rtf"),
    "TIFF": _Format("tiff", "tif tiff", "tiff"),
    "WAV": _Format("wav", "wav", "wav"),
}
_PARTIAL = (
    "PDF/A-1 was checked only in its main clauses; put veraPDF on PATH to have it checked in full."
)
_BREACHES_SHOWN = 4


def _declared(stream: Stream, context: Context) -> tuple[_Format, File] | None:
    """The stream's format and its file, if the format is one that is known here."""
    declared = _FORMATS.get(stream.standard.upper())
    if declared is None or stream.kind == "Encoded_Header":
        return None
    files = context.product.files
    holders = context.shared(_declared, lambda: {id(o): f for f in files for o in f.objects})
    return declared, holders[id(stream)]


def _suits(declared: _Format, file: File) -> bool:
    return os.path.splitext(file.name)[1][1:].lower() in declared.extensions.split()


def _must_be_pdfa(declared: _Format, file: File, context: Context) -> bool:
    is_pds4 = context.product.standard is Standard.PDS4
    return declared is _PDF and file.role is Role.DOCUMENT and is_pds4


@rule("format.extension", Severity.WARNING, on=Stream)
def extension(stream: Stream, context: Context) -> Iterator[Finding]:
    """A file's extension does not suit the format that its PDS4 label declares.

    One of the two is probably wrong, and people and programs go by the extension.

    Source: PDS4 document_standard_id and encoding_standard_id.
    Fix: Rename the file, or declare the format that it has.
    """
    known = _declared(stream, context)
    if known is None or context.product.standard is not Standard.PDS4:
        return
    declared, file = known
    if len(file.objects) == 1 and not stream.offset and not _suits(declared, file):
        usual = "." + declared.extensions.split()[0]
        yield Finding(
            f"{file.name} is declared as {stream.standard}, whose files end in {usual}",
            file.at,
            found=os.path.splitext(file.name)[1],
            expected=usual,
            variant=declared.variant if file.role is Role.DOCUMENT else "encoded",
        )


@rule("format.structure", Severity.ERROR, on=Stream, content=True)
def structure(stream: Stream, context: Context) -> Iterator[Finding]:
    """An image, sound or video file is damaged, or is not of the declared format.

    PNG, JPEG, WAV, MP4 and M4A files are walked from chunk to chunk, though not decoded. Of GIF,
    TIFF and PDF only the signature is read. A wrong total length in a WAV header is a warning.

    Source: PDS4 document_standard_id and encoding_standard_id; PDS3 DOCUMENT_FORMAT.
    Fix: Fetch the file again in binary mode, or declare the format that it has.
    """
    known = _declared(stream, context)
    if known is None:
        return
    declared, file = known
    start = stream.offset
    if not declared.structure or file.size is None or start is None or not 0 <= start <= file.size:
        return
    # One PDS3 object may stand for files of several formats, such as a page and its figures.
    is_doubtful = context.product.standard is Standard.PDS3 and not _suits(declared, file)
    if is_doubtful or _must_be_pdfa(declared, file, context):
        return
    from pdscheck.formats.media import flaw_in

    if flaw := flaw_in(file.path, declared.structure, start, stream.size, declared.tracks):
        yield Finding(
            f"{file.name} is not valid {stream.standard}: {flaw.message}",
            Location(file.path),
            severity=Severity.WARNING if flaw.kind == "length" else Severity.DEFAULT,
            declared_at=stream.at,
            variant=declared.variant + ("" if flaw.kind == "foreign" else f"_{flaw.kind}"),
        )


@rule("format.pdfa", Severity.ERROR, on=Stream, content=True)
def pdfa(stream: Stream, context: Context) -> Iterator[Finding]:
    """A PDF file of a PDS4 document product is not PDF/A-1.

    The archive takes only PDF/A-1a and PDF/A-1b, which will look the same in decades. With
    veraPDF on PATH every clause is checked. Without it the main ones are: the claim to conform,
    embedded fonts, the output intent, encryption, transparency, scripts and attachments.

    Source: ISO 19005-1, whose clauses the findings cite.
    Fix: Export the document again as PDF/A-1b.
    """
    known = _declared(stream, context)
    if known is None or known[1].size is None or not _must_be_pdfa(*known, context):
        return
    import shutil

    from pdscheck.formats import media, verapdf

    file = known[1]
    at = Location(file.path)
    breaches = None
    if flaw := media.flaw_in(file.path, "pdf"):
        breaches = [flaw.message]
    elif program := shutil.which("verapdf"):
        try:
            breaches = verapdf.breaches(program, file.path)
        except verapdf.NoVerdict as error:
            message = f"veraPDF gave no verdict on {file.name}: {error}"
            yield Finding(message, at, severity=Severity.INCOMPLETE, variant="no_verdict")
    else:
        context.notes.add(_PARTIAL)
    if breaches is None:
        from pdscheck.formats import pdfa

        breaches = pdfa.breaches(file.path)
    if breaches:
        shown = "; ".join(breaches[:_BREACHES_SHOWN])
        more = len(breaches) - _BREACHES_SHOWN
        message = f"{file.name} is not PDF/A-1: {shown}" + (f"; and {more} more" * (more > 0))
        yield Finding(message, at, declared_at=stream.at)
