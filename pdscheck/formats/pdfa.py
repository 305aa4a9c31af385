"""The main clauses of PDF/A-1 (ISO 19005-1), checked with pikepdf.

Only what is certain is reported, so a file that passes here may still fail veraPDF: font programs,
colour profiles and metadata schemas are not examined.
"""

from __future__ import annotations

import re
import zlib
from collections.abc import Iterator
from typing import Any

import pikepdf
from pikepdf import Array, Dictionary, Name, Stream

from pdscheck import storage
from pdscheck.model import LimitExceeded

_MAX_STREAM_BYTES = 32 * 2**20
_MAX_CONTENT_BYTES = 2**30
_TAIL_BYTES = 1024
_FORBIDDEN_ACTIONS = ("/JavaScript", "/Launch", "/Sound", "/Movie", "/ResetForm", "/ImportData")
_FORBIDDEN_ANNOTATIONS = ("/FileAttachment", "/Sound", "/Movie", "/Screen", "/3D", "/RichMedia")
_FONT_FILES = ("/FontFile", "/FontFile2", "/FontFile3")
_DEVICE_OPERATORS = {b"g": "Gray", b"rg": "RGB", b"k": "CMYK"}
_TRANSPARENCY = "it uses transparency (clause 6.4)"

_CLAIM = rb"pdfaid:%b\s*(?:=\s*[\"']|>)\s*(\w{1,9})"
_STRING = re.compile(rb"(?<!\\)\((?:[^\\()]|\\.)*+\)", re.DOTALL)
_USE = re.compile(rb"(/[^\s/<>\[\]()%]++)\s++(?:[-+.\d]++\s++(Tf)|(Do|gs))\b")
_DEVICE_COLOUR = re.compile(rb"[\d.]\s++(g|rg|k|G|RG|K)(?![\w*])")
_INVISIBLE_TEXT = re.compile(rb"\b3\s++Tr\b")


def breaches(path: str) -> list[str]:
    with storage.Reader(path) as reader:
        found = []
        if (
            not reader.read(max(reader.size - _TAIL_BYTES, 0), _TAIL_BYTES)
            .rstrip()
            .endswith(b"%%EOF")
        ):
            found.append("it does not end with %%EOF (clause 6.1.3)")
        reader.file.seek(0)
        try:
            with pikepdf.open(reader.file, attempt_recovery=False) as pdf:
                found.extend(_document(pdf))
        except pikepdf.PasswordError:
            found.append("it is encrypted (clause 6.1.3)")
        except (pikepdf.PdfError, RuntimeError, ValueError):
            found.append("it is damaged, so that it cannot be parsed")
    return list(dict.fromkeys(found))


def _get(holder: Any, *keys: str) -> Any:
    for key in keys:
        holder = holder.get(key) if isinstance(holder, Dictionary | Stream) else None
    return holder


def _listed(value: Any) -> list[Any]:
    return list(value) if isinstance(value, Array) else [] if value is None else [value]


def _name(value: Any) -> str:
    return value.unparse().decode("latin-1") if isinstance(value, Name) else ""


def _content(stream: Any) -> bytes:
    """A stream's bytes, inflated within a bound; nothing if it has another filter."""
    if not isinstance(stream, Stream):
        return b""
    filters = [_name(each) for each in _listed(stream.get("/Filter"))]
    if not filters:
        return stream.read_raw_bytes()
    if filters != ["/FlateDecode"]:
        return b""
    try:
        return zlib.decompressobj().decompress(stream.read_raw_bytes(), _MAX_STREAM_BYTES)
    except zlib.error:
        return b""


def _document(pdf: pikepdf.Pdf) -> Iterator[str]:
    root = pdf.Root
    yield from _claim(_content(root.get("/Metadata")))
    if pdf.is_encrypted:
        yield "it is encrypted (clause 6.1.3)"
    if "/ID" not in pdf.trailer:
        yield "its trailer has no ID (clause 6.1.3)"
    if _name(pdf.trailer.get("/Type")) == "/XRef" or "/XRefStm" in pdf.trailer:
        yield "it has a cross-reference stream (clause 6.1.4)"
    if _get(root, "/Names", "/EmbeddedFiles") is not None:
        yield "it holds embedded files (clause 6.1.11)"
    if "/OCProperties" in root:
        yield "it has optional content (clause 6.1.13)"
    if "/AA" in root:
        yield "it has additional actions (clause 6.6.2)"
    for each in _dictionaries(root):
        yield from _forbidden(each)
    has_intent = any(
        _name(_get(intent, "/S")) == "/GTS_PDFA1" and _get(intent, "/DestOutputProfile") is not None
        for intent in _listed(root.get("/OutputIntents"))
    )
    yield from _Painting(has_intent).pages(pdf)


def _claim(metadata: bytes) -> Iterator[str]:
    text = metadata.replace(b"\0", b"")
    part, level = (re.search(_CLAIM % key, text) for key in (b"part", b"conformance"))
    if part is None:
        yield "its metadata do not claim that it is PDF/A (clause 6.7.11)"
    elif part[1] != b"1":
        yield f"it claims to be PDF/A-{part[1].decode()} (clause 6.7.11)"
    elif level is None or level[1] not in (b"A", b"B"):
        yield "it claims neither level A nor level B (clause 6.7.11)"


def _dictionaries(root: Any) -> Iterator[Any]:
    """Every dictionary and stream that the catalog leads to, but for the tree of tags."""
    pending, seen = [root], set()
    while pending:
        each = pending.pop()
        if not isinstance(each, Array | Dictionary | Stream) or each.objgen in seen:
            continue
        if each.is_indirect:
            seen.add(each.objgen)
        if isinstance(each, Array):
            pending.extend(each)
        else:
            yield each
            pending.extend(value for key, value in each.items() if key != "/StructTreeRoot")


def _forbidden(each: Any) -> Iterator[str]:
    action, subtype = _name(each.get("/S")), _name(each.get("/Subtype"))
    if action in _FORBIDDEN_ACTIONS:
        yield f"it has a {action[1:]} action (clause 6.6.1)"
    if subtype in _FORBIDDEN_ANNOTATIONS and "/Rect" in each:
        yield f"it has a {subtype[1:]} annotation (clause 6.5.2)"
    if isinstance(each, Stream) and "/LZWDecode" in map(_name, _listed(each.get("/Filter"))):
        yield "it uses LZW compression (clause 6.1.10)"


class _Painting:
    """Judges the fonts, images and graphics states that the pages really use."""

    def __init__(self, has_intent: bool) -> None:
        self.has_intent = has_intent
        self.content_bytes = 0
        self.seen: set[tuple[int, int]] = set()
        self.pending: list[tuple[Any, Any]] = []

    def pages(self, pdf: pikepdf.Pdf) -> Iterator[str]:
        for page in pdf.pages:
            self.pending.append((page.obj, page.obj.get("/Resources")))
            while self.pending:
                yield from self._canvas(*self.pending.pop())

    def _canvas(self, canvas: Any, resources: Any) -> Iterator[str]:
        if _name(_get(canvas, "/Group", "/S")) == "/Transparency":
            yield _TRANSPARENCY
        streams = [canvas] if isinstance(canvas, Stream) else _listed(canvas.get("/Contents"))
        for stream in streams:
            content = self._operators(stream)
            if not self.has_intent:
                for operator in sorted(set(_DEVICE_COLOUR.findall(content))):
                    yield from self._device_colour(_DEVICE_OPERATORS[operator.lower()], resources)
            is_visible = not _INVISIBLE_TEXT.search(content)
            for name, font, other in sorted(set(_USE.findall(content))):
                key = name.decode("latin-1")
                if font and is_visible:
                    yield from _font(_get(resources, "/Font", key))
                elif other == b"gs":
                    yield from _graphics_state(_get(resources, "/ExtGState", key))
                elif other == b"Do":
                    yield from self._external(_get(resources, "/XObject", key), resources)

    def _operators(self, stream: Any) -> bytes:
        content = _content(stream)
        self.content_bytes += len(content)
        if self.content_bytes > _MAX_CONTENT_BYTES:
            raise LimitExceeded(f"a PDF file's pages inflate to over {_MAX_CONTENT_BYTES:,} bytes")
        return _STRING.sub(b" ", content)

    def _device_colour(self, space: str, resources: Any) -> Iterator[str]:
        if not self.has_intent and _get(resources, "/ColorSpace", f"/Default{space}") is None:
            yield "it uses device colours, but has no PDF/A output intent (clause 6.2.3.3)"

    def _external(self, drawn: Any, resources: Any) -> Iterator[str]:
        if not isinstance(drawn, Stream) or drawn.objgen in self.seen:
            return
        self.seen.add(drawn.objgen)
        if _name(drawn.get("/Subtype")) == "/Form":
            self.pending.append((drawn, drawn.get("/Resources", resources)))
        if "/SMask" in drawn:
            yield _TRANSPARENCY
        if _get(drawn, "/Interpolate") is True:
            yield "an image asks to be interpolated (clause 6.2.4)"
        if (space := _name(drawn.get("/ColorSpace"))).startswith("/Device"):
            yield from self._device_colour(space.removeprefix("/Device"), resources)


def _font(font: Any) -> Iterator[str]:
    if font is None or _name(_get(font, "/Subtype")) == "/Type3":
        return
    for each in _listed(_get(font, "/DescendantFonts")) or [font]:
        if all(_get(each, "/FontDescriptor", key) is None for key in _FONT_FILES):
            yield f"the font {_name(_get(font, '/BaseFont'))[1:]} is not embedded (clause 6.3.4)"


def _graphics_state(state: Any) -> Iterator[str]:
    mask, blend = _get(state, "/SMask"), _name(_get(state, "/BM"))
    is_opaque = all(_get(state, key) in (None, 1) for key in ("/CA", "/ca"))
    has_mask = mask is not None and _name(mask) != "/None"
    if has_mask or not is_opaque or blend not in ("", "/Normal", "/Compatible"):
        yield _TRANSPARENCY
