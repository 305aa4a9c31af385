"""Change single values and entries in the text of a PDS4 label, and nothing else in it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

_COMMENT = re.compile(r"<!--.*?-->", re.DOTALL)
_PREFIX = r"(?:[\w.-]+:)?"


class LabelText:
    def __init__(self, raw: bytes) -> None:
        self.text = raw.decode(errors="surrogateescape")

    def __bytes__(self) -> bytes:
        return self.text.encode(errors="surrogateescape")

    def _find(self, tag: str, within: tuple[int, int] | None = None) -> Iterator[re.Match[str]]:
        """Elements of that name outside comments: group 1 is the prefix, and 2 the content."""
        bare = _COMMENT.sub(lambda comment: " " * len(comment[0]), self.text)
        pattern = rf"<({_PREFIX}){tag}(?:\s[^<>]*)?(?<!/)>(.*?)</\1{tag}\s*>"
        return re.compile(pattern, re.DOTALL).finditer(bare, *(within or (0, len(bare))))

    def _put(self, span: tuple[int, int], text: str) -> None:
        self.text = self.text[: span[0]] + text + self.text[span[1] :]

    def set(self, parent: str, tag: str, value: object) -> None:
        """Give each such element that exists in the first `parent` this value."""
        if outer := next(self._find(parent), None):
            for found in reversed(list(self._find(tag, outer.span(2)))):
                if found[2].strip().lower() != str(value).lower():
                    self._put(found.span(2), str(value))

    def set_members(self, changed: Mapping[str, str], added: Mapping[str, str]) -> None:
        """`changed` maps references to new ones, or to nothing; `added` to reference types."""
        entries = list(self._find("Bundle_Member_Entry"))
        root = next(self._find("Product_Bundle"))
        end = entries[-1].end() if entries else len(self.text[: root.end(2)].rstrip())
        lead = (
            self.text[self._line_start(entries[-1].start()) : entries[-1].start()]
            if entries
            else ""
        )
        new = (_entry(root[1], lead or "\n  ", *each) for each in added.items())
        self._put((end, end), "".join(new))
        for entry in reversed(entries):
            for found in self._find("lid(?:vid)?_reference", entry.span(2)):
                if (reference := changed.get(found[2].strip())) == "":
                    self._put((self._line_start(entry.start()), entry.end()), "")
                elif reference:
                    self._put(found.span(2), reference)

    def _line_start(self, position: int) -> int:
        """Where the line end and the indent in front of an element begin."""
        before = self.text[:position].rstrip(" \t")
        return len(before.removesuffix("\n").removesuffix("\r"))


def _entry(prefix: str, lead: str, reference: str, reference_type: str) -> str:
    inner = lead + lead.lstrip("\r\n")
    values = {
        "lidvid_reference": reference,
        "member_status": "Primary",
        "reference_type": reference_type,
    }
    body = "".join(f"{inner}<{prefix}{tag}>{text}</{prefix}{tag}>" for tag, text in values.items())
    return f"{lead}<{prefix}Bundle_Member_Entry>{body}{lead}</{prefix}Bundle_Member_Entry>"
