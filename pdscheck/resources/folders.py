"""Where resources are kept. Each folder holds schemas by host and path, and two lists on top."""

from __future__ import annotations

import os
import sys

from pdscheck import storage

PDS3_DICTIONARY = "pdsdd.full"
CONTEXT_LIST = "registered_context_products.json"


def cache_folder() -> str:
    """The folder for downloads and cached results. It may not exist yet."""
    if chosen := os.environ.get("PDSCHECK_CACHE"):
        return os.path.abspath(os.path.expanduser(chosen))
    usual = "~/Library/Caches" if sys.platform == "darwin" else "~/.cache"
    base = os.environ.get("LOCALAPPDATA" if os.name == "nt" else "XDG_CACHE_HOME") or usual
    return os.path.abspath(os.path.join(os.path.expanduser(base), "pdscheck"))


def download_folder() -> str:
    """The cache's own resource folder, named for the version of its layout."""
    return os.path.join(cache_folder(), "resources-v1")


def resource_folders() -> list[str]:
    """The folders to search, in order."""
    chosen = os.environ.get("PDSCHECK_RESOURCES")
    return [*([os.path.abspath(os.path.expanduser(chosen))] if chosen else []), download_folder()]


def kept(name: str) -> str | None:
    """The path of the first file of that relative name in the resource folders."""
    for folder in resource_folders():
        found = storage.probe(os.path.join(folder, name))
        if found.size is not None:
            return found.path
    return None


def pds3_dictionary() -> str | None:
    """The path of the PDS3 data dictionary, if it is at hand."""
    return kept(PDS3_DICTIONARY)
