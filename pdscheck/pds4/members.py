"""The members of a collection or a bundle, read one at a time."""

from __future__ import annotations

import io
from collections.abc import Iterator
from typing import NamedTuple

from pdscheck import storage
from pdscheck.model import Location, Product, Table

BUNDLE = "Product_Bundle"
COLLECTION = "Product_Collection"

_LONGEST_ROW = 4096
_PADDING = ' \t\r\n"\ufeff'


class Member(NamedTuple):
    status: str
    """`P` for a primary member and `S` for a secondary one; anything else as it is written."""
    identifier: str
    """A LID or a LIDVID."""
    position: int
    """Its record in an inventory, or its line in a bundle label."""


def inventory_of(product: Product) -> Table | None:
    return next((each for each in product.tables if each.kind == "Inventory"), None)


def members_of(product: Product) -> Iterator[Member] | None:
    """None if they cannot be told, as when the inventory is missing."""
    if product.kind == BUNDLE:
        return _entries(product)
    inventory = inventory_of(product)
    if inventory is None or product.file_of(inventory).size is None:
        return None
    return inventory_rows(inventory)


def place_of(product: Product, position: int) -> Location:
    """Where a member is listed. It lies in the label, since labels may share an inventory."""
    inventory = inventory_of(product)
    if inventory is None:
        return Location(product.path, position, keyword="Bundle_Member_Entry")
    return inventory.at._replace(record=position)


def _entries(bundle: Product) -> Iterator[Member]:
    for entry in bundle.label.root.named("Bundle_Member_Entry"):
        reference = entry.get("lidvid_reference") or entry.get("lid_reference")
        if reference is not None:
            status = "S" if entry.value("member_status") == "Secondary" else "P"
            yield Member(status, reference.text, reference.at.line or 0)


def inventory_rows(inventory: Table) -> Iterator[Member]:
    """Lenient about encoding, line ends and padding, which the rules on tables judge."""
    separator = inventory.field_delimiter.decode() or ","
    with storage.Reader(inventory.path) as reader:
        start = min(max(inventory.offset or 0, 0), reader.size)
        encoding = storage.wide_encoding(reader.read(start, storage.ENCODING_TOLD_BY)) or "utf-8"
        reader.file.seek(start)
        lines = io.TextIOWrapper(io.BufferedReader(reader.file), encoding, "replace")
        record = 0
        while line := lines.readline(_LONGEST_ROW):
            record += 1
            rest = line
            while len(rest) == _LONGEST_ROW and not rest.endswith("\n"):
                rest = lines.readline(_LONGEST_ROW)
            if line.strip(_PADDING):
                status, _, cells = line.partition(separator)
                identifier = cells.partition(separator)[0]
                yield Member(status.strip(_PADDING), identifier.strip(_PADDING), record)
