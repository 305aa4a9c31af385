"""Which of two issues of a PDS3 product is the later, by the keywords that can tell."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping

from pdscheck.model import Node, Product
from pdscheck.pds3.nodes import PLACEHOLDERS
from pdscheck.pds3.volume_values import agrees, time_of

COUNTERS = ("PRODUCT_VERSION_ID", "RELEASE_ID", "REVISION_ID")
CREATED = "PRODUCT_CREATION_TIME"
KEYWORDS = ("PRODUCT_ID", "VOLUME_ID", "DATA_SET_ID", *COUNTERS, CREATED)

Stamp = dict[str, str]
"""The values of those KEYWORDS that a label or an index row gives, in capitals."""


def stamp_of(values: Mapping[str, str]) -> Stamp:
    given = {name: values.get(name, "").strip().upper() for name in KEYWORDS}
    return {name: value for name, value in given.items() if value and value not in PLACEHOLDERS}


def label_stamp(root: Node) -> Stamp:
    nodes = {name: root.get(name) for name in KEYWORDS}
    return stamp_of({name: min(node.items, default="") for name, node in nodes.items() if node})


def has_versions(product: Product) -> bool:
    """A data product does. A table of checksums, which is read as one, changes with its volume."""
    return product.kind == "data" and "CHECKSUM" not in os.path.basename(product.path).upper()


def data_set(stamp: Stamp) -> tuple[str, str]:
    """DATA_SET_ID without its version, and that version."""
    given = stamp.get("DATA_SET_ID", "")
    match = re.fullmatch(r"(.*)-V([0-9.]+)", given)
    return (match[1], match[2]) if match else (given, "")


def share_data_set(one: Stamp, other: Stamp) -> bool:
    """True too if either does not say."""
    names = {data_set(one)[0], data_set(other)[0]}
    return len(names) == 1 or "" in names


def order(new: Stamp, old: Stamp) -> tuple[int, str]:
    """1 if `new` is the later, -1 if the earlier, else 0; and the keyword that decides.

    The time of creation decides only where the two share no counter. The keyword is empty if
    they share nothing that could tell.
    """
    versions = data_set(new)[1], data_set(old)[1]
    if all(versions) and (step := _compare(*versions)):
        return step, "DATA_SET_ID"
    shared = [name for name in COUNTERS if name in new and name in old]
    for name in shared:
        if step := _compare(new[name], old[name]):
            return step, name
    if shared:
        return 0, shared[0]
    now, then = (time_of(each.get(CREATED, "").replace(" ", "T")) for each in (new, old))
    if now is None or then is None:
        return 0, ""
    if agrees(CREATED, old[CREATED], [new[CREATED]]):
        return 0, CREATED
    return 1 if now.is_after(then) else -1, CREATED


def _compare(one: str, other: str) -> int:
    first, second = _parts(one), _parts(other)
    return (first > second) - (first < second)


def _parts(version: str) -> list[tuple[int, str]]:
    """Numbers count as numbers, so that V1.10 follows 1.9, and 01 is 1.0."""
    bare = re.sub(r"^V(?:ERSION)?[ _]*(?=[0-9])", "", version)
    digits_or_words = [each.lstrip("0") for each in re.findall(r"[0-9]+|[A-Z]+", bare)]
    while digits_or_words and not digits_or_words[-1]:
        digits_or_words.pop()
    return [(len(each), each) for each in digits_or_words]
