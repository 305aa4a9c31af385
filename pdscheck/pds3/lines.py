"""Judge a label's bytes as lines: their ends, their length and their characters."""

from __future__ import annotations

import re
from collections.abc import Iterator

from pdscheck.model import Finding, Severity
from pdscheck.pds3.nodes import Source

_LONGEST_LINE = 80
_SMALL = 2**16
_PLAIN = bytes(range(32, 127)) + b"\t\n\v\f\r"
_AS_X = bytes(byte if byte in b"\r\n" else ord("x") for byte in range(256))
# Blanks that fill a line to the length of a record harm nobody.
_LONG_LINE = re.compile(rb"(?<![^\r\n])[^\r\n]{78}[ \t]*+[^\r\n]++")
_BARE_END = re.compile(rb"(?<!\r)\n|\r(?!\n)")
_BARE_ONLY_IN_QUOTES = re.compile(rb'(?:[^"\r\n]++|\r\n|"[^"]*+"?)*+')


def line_faults(raw: bytes, source: Source) -> Iterator[Finding]:
    """`source` holds the same bytes as text, one character each."""
    pairs = raw.count(b"\r\n")
    feeds, returns = raw.count(b"\n") - pairs, raw.count(b"\r") - pairs
    if (feeds or returns) and (bare := _BARE_END.search(raw)):
        ending = "LF" if bare[0] == b"\n" else "CR"
        in_text = pairs > 0 and _BARE_ONLY_IN_QUOTES.fullmatch(raw) is not None
        yield Finding(
            f"a line {'of quoted text ' * in_text}ends in {ending} alone, not in CR LF",
            source.locate(bare.start()),
            "syntax.line_end",
            Severity.WARNING if in_text else Severity.DEFAULT,
            found=ending,
            expected="CR LF",
            count=feeds + returns,
            variant="in_text" if in_text else ending.lower(),
        )
    yield from _long_lines(raw, source)
    if strange := raw.translate(None, _PLAIN):
        yield from _strange_bytes(strange, raw, source)


def _long_lines(raw: bytes, source: Source) -> Iterator[Finding]:
    if len(raw) < _SMALL and max(map(len, raw.splitlines()), default=0) < _LONGEST_LINE - 1:
        return
    start = raw.translate(_AS_X).find(b"x" * (_LONGEST_LINE - 1))
    if start < 0:
        return
    lines = _LONG_LINE.finditer(raw, start)
    if first := next(lines, None):
        length = len(first[0].rstrip()) + 2
        yield Finding(
            f"a line takes {length} bytes with its CR LF; the limit is {_LONGEST_LINE}",
            source.locate(first.start() + _LONGEST_LINE - 2),
            "syntax.line_length",
            found=length,
            expected=_LONGEST_LINE,
            count=1 + sum(1 for _ in lines),
        )


def _strange_bytes(strange: bytes, raw: bytes, source: Source) -> Iterator[Finding]:
    high = strange.translate(None, bytes(range(128)))
    control = strange.translate(None, bytes(range(128, 256)))
    for found, variant, what in (
        (high, "non_ascii", "is not 7-bit ASCII"),
        (control, "control", "is a control character"),
    ):
        if found:
            marked = found is high and raw.startswith(b"\xef\xbb\xbf")
            at = raw.find(found[:1])
            yield Finding(
                "the file opens with a UTF-8 byte order mark, which is not 7-bit ASCII"
                if marked
                else f"byte 0x{found[0]:02X} {what}{_as_typed(raw[at : at + 4])}",
                source.locate(at),
                "syntax.character",
                count=len(found),
                variant=variant,
            )


def _as_typed(raw: bytes) -> str:
    """Name the first character, which may look like a blank or a plain quote in an editor."""
    import unicodedata

    for codec, shown in (("utf-8", "UTF-8"), ("cp1252", "Windows-1252")):
        character = raw.decode(codec, "replace")[0]
        if character != "\ufffd" and (name := unicodedata.name(character, "")):
            return f"; in {shown} it stands for {name.lower()}"
    return ""
