"""The reference corpus and schemas, which lie outside the repository and may be absent."""

from pathlib import Path

import pytest

REPOSITORY = Path(__file__).resolve().parents[2]
SHARED = REPOSITORY.parent / "shared"
PDS3_CORPUS = SHARED / "corpus" / "pds3"
PDS4_CORPUS = SHARED / "corpus" / "pds4"
RESOURCES = SHARED / "pds-resources"

needs_corpus = pytest.mark.skipif(
    not (PDS3_CORPUS.is_dir() and PDS4_CORPUS.is_dir()), reason="the corpus is absent"
)
