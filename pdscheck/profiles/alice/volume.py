"""What the ICD asks of a whole volume beyond the standard."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from typing import Any

from pdscheck.profiles.api import (
    NOT_TESTED,
    Delivery,
    Finding,
    Location,
    Product,
    Scope,
    View,
    as_number,
    find,
    folded,
    listing,
    read_head,
    read_odl,
    rule,
)

_CATALOGS = {"PERSONNEL": "PERSON.CAT", "REFERENCE": "REF.CAT", "TARGET": "<TARGET_NAME>.CAT"}
_NO_VALUE = ("", "N/A", "UNK", "NULL")
_DATA_SET = "alice.data_set"
_MOST_READ = 2**22


@rule("alice.catalog", "ALICE-08", on=Delivery)
def catalog(delivery: Delivery, view: View) -> Iterator[Any]:
    """An Alice volume's catalog has no personnel, reference or target file.

    A file of any name will do if it holds the object.
    Source: Alice ICD, section 3.4.3.3.
    Fix: add the catalog file.
    """
    yield NOT_TESTED
    folder = find(delivery.root, "CATALOG").path
    if delivery.scope is not Scope.VOLUME or not listing(folder):
        return
    rows = delivery.database.query(
        "SELECT DISTINCT key FROM facts JOIN products ON products.id = facts.product "
        "WHERE facts.kind = 'pds3.catalog_object' AND products.delivery = ?",
        delivery.id,
    )
    held = {name for (name,) in rows}
    for name, file in _CATALOGS.items():
        if held and name not in held and find(folder, file).size is None:
            message = f"the catalog has no {file}, nor another file with a {name} object"
            yield Finding(message, Location(delivery.root), expected=file)


@rule("alice.index", "ALICE-10", on=Delivery)
def index(delivery: Delivery, view: View) -> Iterator[Any]:
    """An Alice volume has an index table, but not as INDEX.TAB with the label INDEX.LBL.

    Source: Alice ICD, section 3.4.3.4.
    Fix: give the table and its label those names.
    """
    yield NOT_TESTED
    query = "SELECT 1 FROM products WHERE delivery = ? AND kind = 'index'"
    if delivery.scope is Scope.VOLUME and delivery.database.one(query, delivery.id):
        names = ("INDEX/INDEX.LBL", "INDEX/INDEX.TAB")
        if absent := [each for each in names if find(delivery.root, each).size is None]:
            yield Finding(f"the volume has no {' or '.join(absent)}", Location(delivery.root))


@rule("alice.data_sets", "ALICE-09", on=Product, when="observation")
def data_sets(product: Product, view: View) -> Iterator[Any]:
    """An Alice volume declares and holds several data sets.

    A volume is one data set, and so one processing level.
    Source: Alice ICD, sections 3.1.3 and 3.4.1.
    Fix: make a volume for each data set.
    """
    yield NOT_TESTED
    identifier = view.value("label.DATA_SET_ID")
    if identifier and view.context.scope is Scope.VOLUME:
        view.context.fact(_DATA_SET, folded(identifier).upper())


@data_sets.also(on=Delivery)
def _several_data_sets(delivery: Delivery, view: View) -> Iterator[Any]:
    yield NOT_TESTED
    rows = delivery.database.query(
        "SELECT DISTINCT key FROM facts JOIN products ON products.id = facts.product "
        "WHERE facts.kind = ? AND products.delivery = ? ORDER BY 1 LIMIT 5",
        _DATA_SET,
        delivery.id,
    )
    found = [name for (name,) in rows]
    if len(found) > 1:
        # Where VOLDESC.CAT names just one, each product of another is reported itself.
        stated = read_odl(delivery.label).all("VOLUME/DATA_SET_ID") if delivery.label else ()
        if sum(each.upper() not in _NO_VALUE for node in stated for each in node.items) != 1:
            message = f"the products are of several data sets: {', '.join(found)}"
            yield Finding(message, Location(delivery.label or delivery.root))


@rule("alice.calibration", "ALICE-50", on=Delivery, content=True)
def unlabelled_calibration(delivery: Delivery, view: View) -> Iterator[Any]:
    """An Alice calibration image has no label, or an unlabelled area table is not two columns.

    Source: Alice ICD, section 3.4.3.2.
    Fix: write a label with `pdscheck label`, or mend the table.
    """
    yield NOT_TESTED
    rows = delivery.database.query(
        "SELECT path, name FROM entries WHERE delivery = ? AND type = 'file' "
        "AND upper(name) GLOB 'RA_[ADFW]*' AND path NOT IN (SELECT path FROM claims) ORDER BY path",
        delivery.id,
    )
    for path, name in rows:
        folder, stem = os.path.split(os.path.splitext(path)[0])
        if find(folder, f"{stem}.LBL").size is not None:
            continue
        if re.fullmatch(r"RA_(DARK|FLAT|WAVE)_.*\.FIT", name.upper()):
            yield Finding(f"{name} has no label", Location(path))
        elif re.fullmatch(r"RA_AEFF_.*\.TAB", name.upper()) and (line := _first_bad_line(path)):
            yield Finding(f"{name} has a line that is not two numbers", Location(path, line))


def _first_bad_line(path: str) -> int:
    head = read_head(path, _MOST_READ)
    lines = head.decode("latin-1").split("\n")
    for number, line in enumerate(lines[:-1] if len(head) == _MOST_READ else lines, 1):
        values = [as_number(each) for each in line.replace(",", " ").split()]
        if values and not line.startswith("#") and (len(values) != 2 or None in values):
            return number
    return 0
