"""Logical identifiers (LID), version identifiers (VID), and the two joined (LIDVID)."""

from __future__ import annotations

import re

MAX_LENGTH = 255
_LID = re.compile(r"urn(?::[a-z0-9._-]+){3,5}")
_VID = re.compile(r"([0-9]{1,18})\.([0-9]{1,18})")


def split(identifier: str) -> tuple[str, str]:
    """The LID and the VID, which is empty if there is none."""
    lid, _, vid = identifier.partition("::")
    return lid, vid


def version_numbers(vid: str) -> tuple[int, int] | None:
    """Major and minor as numbers, so that 1.10 comes after 1.9."""
    match = _VID.fullmatch(vid)
    return (int(match[1]), int(match[2])) if match else None


def lid_fault(lid: str) -> str:
    """What is wrong with a LID, as the rest of a sentence about it; empty if nothing is."""
    if len(lid) > MAX_LENGTH:
        return f"has {len(lid):,} characters; the most is {MAX_LENGTH}"
    if _LID.fullmatch(lid):
        return ""
    if "::" in lid:
        return "has a version, which a LID does not"
    if stray := re.search(r"[^a-z0-9._:-]", lid):
        return f"holds {stray[0]!r}; a LID has only a-z, 0-9, '.', '_', '-' and ':'"
    return "is not of the form urn:agency:archive:bundle[:collection[:product]]"


def vid_fault(vid: str) -> str:
    return "" if _VID.fullmatch(vid) else "is not a version of the form major.minor, such as 1.0"


def lidvid_fault(lidvid: str) -> str:
    lid, vid = split(lidvid)
    if len(lidvid) > MAX_LENGTH:
        return lid_fault(lidvid)
    return lid_fault(lid) or (vid_fault(vid) and "does not end in a version such as ::1.0")


def is_within(lid: str, parent: str) -> bool:
    return lid.startswith(parent + ":")
