"""Tell from a file's first bytes whether it opens with a PDS3 label."""

from __future__ import annotations

import re

from pdscheck import storage

_OPENING = re.compile(
    rb"""(?:\xef\xbb\xbf)?(?:\s|/\*[^\n]*?\*/)*+
    (?:(?:CCSD[!-~]{16})?NJPL[13][IK][0FS]0PDS
      |(?:CCSD|NJPL)[!-<>-~]*+[ ]*=[ ]*(?:PDS_)?SFDU_LABEL
      |(?:CCSD[!-~]*+\s++)?(?:PDS|ODL)_VERSION_ID\s*=
      |(?:[A-Z_]++[ ]*=[\s -~]*?\n[ ]*)?RECORD_TYPE[ ]*=[ ]*FIXED_LENGTH)""",
    re.VERBOSE | re.IGNORECASE,
)


def has_attached_label(head: bytes) -> bool:
    """Judge by the first 512 bytes: a version statement or a PDS SFDU, plain or in records.

    So that a lost version statement hides no product, fixed-length records count too; and
    so does a label that an editor saved as UTF-16.
    """
    if wide := storage.wide_encoding(head):
        head = head.decode(wide, "replace").encode()
    return in_variable_records(head) or _OPENING.match(head) is not None


def in_variable_records(head: bytes) -> bool:
    """Whether the label's lines are records that each open with a two-byte length."""
    return len(head) > 2 and head[1] == 0 and _OPENING.match(head, 2) is not None
