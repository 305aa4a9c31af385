"""Read a text file in chunks of lines, whatever its encoding and line ends."""

from __future__ import annotations

import codecs
import os
import re
from collections.abc import Iterator
from itertools import chain

from pdscheck import storage
from pdscheck.model.draft import Refused

LONGEST_LINE = 2**24
_NOT_TEXT = re.compile(rb"[\0-\x08\x0e-\x19\x1c-\x1f]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_WIDE_LETTER = re.compile("[^\0-\x7f\udc80-\udcff]")
_END_OF_FILE = "\x1a"


def _marked_encoding(head: bytes) -> str:
    return "utf-8-sig" if head.startswith(codecs.BOM_UTF8) else storage.wide_encoding(head)


def is_text(head: bytes) -> bool:
    return bool(_marked_encoding(head)) or not _NOT_TEXT.search(head)


class TextFile:
    def __init__(self, path: str, encoding: str = "") -> None:
        self.path = path
        self.name = os.path.basename(path)
        self.encoding = _marked_encoding(storage.read_head(path, 64)) or encoding
        self.guessed = not self.encoding and not self._is_utf8()
        """It is not UTF-8, and is taken to be Windows-1252."""
        self.encoding = self.encoding or ("cp1252" if self.guessed else "utf-8")
        self.endings: set[str] = set()
        """The line ends met so far; an empty one stands for a last line that has none."""

    def _is_utf8(self) -> bool:
        """Raises Refused if it is only in part, since neither reading would then be right."""
        decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")
        line, stray_line, has_letters = 1, 0, False
        with storage.Reader(self.path) as reader:
            for chunk in chain(reader.chunks(), [b""]):
                text = decoder.decode(chunk, final=not chunk)
                if not text.isascii():
                    has_letters = has_letters or bool(_WIDE_LETTER.search(text))
                    if not stray_line and (stray := _STRAY_BYTE.search(text)):
                        stray_line = line + text.count("\n", 0, stray.start())
                line += text.count("\n")
        if stray_line and has_letters:
            raise Refused(
                f"line {stray_line} is not in UTF-8, though other text in it is; save it all as "
                "UTF-8, or name its encoding in text.encoding"
            )
        return not stray_line

    def _decoded(self) -> Iterator[str]:
        try:
            decoder = codecs.getincrementaldecoder(self.encoding)()
            "".encode(self.encoding)
            with storage.Reader(self.path) as reader:
                yield from map(decoder.decode, reader.chunks())
            yield decoder.decode(b"", final=True)
        except (UnicodeError, LookupError) as error:
            raise Refused(
                f"it cannot be read as {self.encoding} ({getattr(error, 'reason', error)}); "
                "save it as UTF-8, or name its encoding in text.encoding"
            ) from None

    def chunks(self) -> Iterator[tuple[int, list[str]]]:
        """Lines without their ends, each list with the number of its first, from 1."""
        number, rest = 1, ""
        for text in self._decoded():
            text = rest + text
            # A CR at the very end may be half of a CR LF.
            cut = max(text.rfind("\n"), text.rfind("\r", 0, -1)) + 1
            lines, rest = self._split(text[:cut]), text[cut:]
            if len(rest) > LONGEST_LINE:
                raise Refused(f"line {number + len(lines)} has over {LONGEST_LINE:,} characters")
            if lines:
                yield number, lines
                number += len(lines)
        if rest:
            self.endings.add("\r" if rest.endswith("\r") else "")
            if last := rest.rstrip("\r" + _END_OF_FILE):
                yield number, [last]

    def _split(self, text: str) -> list[str]:
        pairs = text.count("\r\n")
        counts = {"\r\n": pairs, "\n": text.count("\n") - pairs, "\r": text.count("\r") - pairs}
        self.endings.update(ending for ending, count in counts.items() if count)
        return text.replace("\r\n", "\n").replace("\r", "\n").split("\n")[:-1]

    def lines_from(self, first: int) -> Iterator[tuple[int, list[str]]]:
        for number, lines in self.chunks():
            if kept := lines[max(first - number, 0) :]:
                yield max(number, first), kept

    def faults(self) -> list[str]:
        """What keeps a label from describing it as saved; complete once it has been read."""
        faults = []
        if self.encoding == "utf-8-sig":
            faults.append("it begins with a byte order mark")
        elif codecs.lookup(self.encoding).name not in ("utf-8", "ascii"):
            faults.append(f"it is {'taken to be ' * self.guessed}in {self.encoding}, not UTF-8")
        if "" in self.endings:
            faults.append("its last line has no line end")
        if "\r" in self.endings or len(self.endings - {""}) > 1:
            faults.append("its lines do not all end in CR LF, nor all in LF")
        return faults

    @property
    def ending(self) -> str:
        """The line end that it has, or that a mended copy gets."""
        return "\n" if self.endings - {""} == {"\n"} else "\r\n"
