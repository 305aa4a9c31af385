"""A volume's catalog: that it is whole, and that the product labels agree with it."""

from __future__ import annotations

import json
import os
from collections import defaultdict
from collections.abc import Iterable, Iterator

from pdscheck.model import Finding, Location, Node, Product, Role, Severity
from pdscheck.pds3.dictionary import folded
from pdscheck.pds3.parser import parse_label
from pdscheck.pds3.times import Time
from pdscheck.pds3.volume_catalog import CATALOGUED, catalog_objects
from pdscheck.pds3.volume_values import time_of
from pdscheck.rules import Context, Delivery, Options, Scope, check, declare, earlier, rule
from pdscheck.rules.grouping import grouped
from pdscheck.rules.pds3.volume_tree import (
    DataProduct,
    Volume,
    leave_identity,
    stated,
    with_line,
)

MISSING = declare(
    "catalog.missing",
    Severity.WARNING,
    """The volume's catalog does not describe a mission, host, instrument or data set.

    The archive's search is built from these objects. Without a DATA_SET it is an error.

    Source: PDS3 Standards Reference, CATALOG.
    Fix: Add the catalog file, and point to it from VOLDESC.CAT.
    """,
)

POINTER = declare(
    "catalog.pointer",
    Severity.WARNING,
    """A catalog pointer names a file that holds another kind of object.

    Source: PDS3 Standards Reference, CATALOG.
    Fix: Point ^INSTRUMENT_CATALOG at the file with the INSTRUMENT object, and so on.
    """,
)

DATA_SET = declare(
    "catalog.data_set",
    Severity.ERROR,
    """A DATA_SET_ID is not the volume's.

    A data product's must be among those of VOLDESC.CAT, and each of those must have a DATA_SET
    object. A product's full identifier is made from it.

    Source: PDS3 Standards Reference, data set naming, and VOLUME.
    Fix: Use the same DATA_SET_ID, version included, in labels, VOLDESC.CAT and the catalog.
    """,
)

MISMATCH = declare(
    "catalog.mismatch",
    Severity.WARNING,
    """A label names a mission, host, instrument, target or data set that the catalog does not.

    A search by the catalog's value will miss the product.

    Source: PDS3 Standards Reference, catalog objects.
    Fix: Spell the value as the catalog does, or add it there.
    """,
)

REFERENCE = declare(
    "catalog.reference",
    Severity.WARNING,
    """A REFERENCE_KEY_ID is cited, but no REFERENCE object on the volume defines it.

    Source: PDS3 Standards Reference, REFERENCE.
    Fix: Add the reference to REF.CAT, or correct the key.
    """,
)

TIME_SPAN = declare(
    "catalog.time_span",
    Severity.WARNING,
    """A product's times lie outside the START_TIME and STOP_TIME of its data set.

    A search for data sets by time will miss it.

    Source: PDS3 Standards Reference, DATA_SET_INFORMATION.
    Fix: Widen the times in the data set's catalog file, or correct the label.
    """,
)

_RULES = (MISSING, POINTER, DATA_SET, MISMATCH, REFERENCE, TIME_SPAN)
_OBJECT, _POINTS = "pds3.catalog_object", "pds3.catalog_pointer"
_LOST = "pds3.catalog_lost"
"""A pointer whose file is absent, which `file.missing_reference` reports."""
_REQUIRED = ("MISSION", "INSTRUMENT_HOST", "INSTRUMENT", "DATA_SET")
_KEPT = (*CATALOGUED, "DATA_SET_ID", "REFERENCE_KEY_ID", "START_TIME", "STOP_TIME")
_SHARES_ITS_ID = """upper(p.identifier) IN (SELECT upper(identifier) FROM products
    WHERE delivery = ? AND path > ? AND path < ? GROUP BY 1 HAVING count(*) > 1)"""


@check(*_RULES, on=Product)
def note_catalog(product: Product, context: Context) -> Iterable[Finding]:
    leave_identity(product, context)
    if context.scope is Scope.VOLUME and product.kind in ("catalog", "volume"):
        for block in catalog_objects(product.label.root):
            context.fact(_OBJECT, block.name, detail=_values(block))
        for file in product.files:
            if file.role is Role.CATALOG and file.size is not None:
                context.fact(_POINTS, file.at.keyword or "", file.path, line=file.at.line)
            elif file.role is Role.CATALOG:
                context.fact(_LOST, file.at.keyword or "")
    return ()


def _values(block: Node) -> dict[str, list[str]]:
    found = {keyword: stated(block, f"//{keyword}") for keyword in _KEPT}
    return {keyword: list(map(folded, values)) for keyword, values in found.items() if values}


@check(*_RULES, on=Delivery)
def catalog(delivery: Delivery, options: Options) -> Iterator[Finding]:
    if delivery.scope is Scope.VOLUME:
        found = _Catalog(Volume(delivery))
        yield from map(with_line, found.own_faults())
        yield from map(with_line, found.data_set_faults())
        yield from map(with_line, grouped(found.slips()))


class _Catalog:
    def __init__(self, volume: Volume) -> None:
        self.volume = volume
        self.objects_in: dict[str, set[str]] = defaultdict(set)
        self.known: dict[str, set[str]] = defaultdict(set)
        self.cited: list[tuple[str, str]] = []
        self.spans: dict[str, tuple[Time | None, Time | None, str]] = {}
        for path, name, _, detail, _ in self._facts(_OBJECT):
            self._learn(path, name, json.loads(detail))
        if earlier.is_given(volume.database):
            self._learn_earlier()

    def _learn_earlier(self) -> None:
        """From the previous delivery's catalog files, but for those that this volume replaces."""
        own = {os.path.basename(path).upper() for path in self.objects_in}
        cited, spans = list(self.cited), dict(self.spans)
        for (path,) in self.volume.database.query("SELECT path FROM earlier_catalog"):
            if os.path.basename(path).upper() not in own:
                for block in catalog_objects(parse_label(path).root):
                    self._learn(path, block.name, _values(block))
        self.cited = cited
        self.spans |= spans

    def _facts(self, kind: str) -> Iterator[tuple[str, str, str, str, int]]:
        return self.volume.database.query(
            """SELECT p.path, f.key, f.value, f.detail, f.line
               FROM products p CROSS JOIN facts f ON f.product = p.id AND f.kind = ?
               WHERE p.delivery = ? AND p.path > ? AND p.path < ?
               AND p.kind IN ('catalog', 'volume') ORDER BY p.path, f.rowid""",
            kind,
            *self.volume.bounds,
        )

    def _learn(self, path: str, name: str, values: dict[str, list[str]]) -> None:
        self.objects_in[path].add(name)
        for keyword in CATALOGUED:
            self.known[keyword].update(values.get(keyword, ()))
        keys = values.get("REFERENCE_KEY_ID", ())
        if name == "REFERENCE":
            self.known["REFERENCE_KEY_ID"].update(keys)
        else:
            self.cited += [(path, key) for key in dict.fromkeys(keys)]
        if name == "DATA_SET":
            start, stop = (values.get(each, ["UNK"])[0] for each in ("START_TIME", "STOP_TIME"))
            for each in values.get("DATA_SET_ID", ()):
                self.spans[each] = time_of(start), time_of(stop), f"{start} to {stop}"

    def own_faults(self) -> Iterator[Finding]:
        volume = self.volume
        at = Location(volume.label or volume.root)
        lost = {keyword[1:].removesuffix("_CATALOG") for _, keyword, *_ in self._facts(_LOST)}
        for name in _REQUIRED:
            if name not in lost and not any(name in names for names in self.objects_in.values()):
                severity = Severity.ERROR if name == "DATA_SET" else Severity.DEFAULT
                message = f"the volume's catalog has no {name} object"
                yield Finding(message, at, MISSING.code, severity, expected=name, variant=name)
        for path, keyword, target, _, line in self._facts(_POINTS):
            wanted, held = keyword[1:].removesuffix("_CATALOG"), self.objects_in.get(target)
            if held and wanted in (*_REQUIRED, "REFERENCE", "PERSONNEL") and wanted not in held:
                message = f"{keyword} names {os.path.basename(target)}, which holds {min(held)}"
                yield Finding(message, Location(path, line, keyword=keyword), POINTER.code)
        for each in volume.values("DATA_SET_ID"):
            if self.spans and each not in self.spans:
                yield self._other_data_set(at.file, each, "the catalog", self.spans, "catalog")

    def data_set_faults(self) -> Iterator[Finding]:
        """Nothing if the products side with the catalog against VOLDESC.CAT."""
        own = self.volume.values("DATA_SET_ID")
        if self.spans and not any(each in self.spans for each in own):
            own = [*own, *self.spans]
        for product in self.volume.data_products("f.value != ?", own[0]) if own else ():
            given = product.identity.get("DATA_SET_ID")
            if given and not any(folded(each) in own for each in given):
                yield self._other_data_set(product.path, given[0], "the volume", own, "product")

    @staticmethod
    def _other_data_set(
        path: str, found: str, whose: str, known: Iterable[str], variant: str
    ) -> Finding:
        expected = ", ".join(known)
        return Finding(
            f"DATA_SET_ID is {found}; {whose} has {expected}",
            Location(path, keyword="DATA_SET_ID"),
            DATA_SET.code,
            found=found,
            expected=expected,
            variant=variant,
        )

    def slips(self) -> Iterator[Finding]:
        for path, key in self.cited:
            yield from self._citation(path, key)
        for product in self.volume.data_products():
            for key in product.identity.get("REFERENCE_KEY_ID", ()):
                yield from self._citation(product.path, key)
            yield from self._mismatches(product)
            yield from self._outside_span(product)

    def _citation(self, path: str, key: str) -> Iterator[Finding]:
        if folded(key) not in self.known["REFERENCE_KEY_ID"]:
            message = f"{os.path.basename(path)} cites {key}, which no REFERENCE object defines"
            yield Finding(
                message, Location(path, keyword="REFERENCE_KEY_ID"), REFERENCE.code, found=key
            )

    def _mismatches(self, product: DataProduct) -> Iterator[Finding]:
        for keyword in CATALOGUED:
            known = self.known[keyword]
            for value in product.identity.get(keyword, ()) if known else ():
                if value not in known and known.isdisjoint(
                    map(folded, (value, value.replace("_", " ")))
                ):
                    name, value = os.path.basename(product.path), " ".join(value.split())
                    yield Finding(
                        f"{name} gives {keyword} {value}, which is not in the catalog",
                        product.at(keyword),
                        MISMATCH.code,
                        found=value,
                        expected=", ".join(sorted(known)) if len(known) <= 5 else None,
                        variant=keyword,
                    )

    def _outside_span(self, product: DataProduct) -> Iterator[Finding]:
        data_set = folded(next(iter(product.identity.get("DATA_SET_ID", ())), ""))
        start, stop, span = self.spans.get(data_set, (None, None, ""))
        for keyword in ("START_TIME", "STOP_TIME") if start or stop else ():
            for text in product.identity.get(keyword, ()):
                time = time_of(text)
                if time and ((start and start.is_after(time)) or (stop and time.is_after(stop))):
                    message = (
                        f"{os.path.basename(product.path)} gives {keyword} {text}; "
                        f"its data set runs from {span}"
                    )
                    at = product.at(keyword)
                    yield Finding(message, at, TIME_SPAN.code, found=text, expected=span)
                    return


@rule("catalog.duplicate_product", Severity.ERROR, on=Delivery)
def duplicate_product(delivery: Delivery, options: Options) -> Iterator[Finding]:
    """Two data products of one data set have the same PRODUCT_ID.

    The two identifiers together must name one product. Different values of PRODUCT_VERSION_ID
    tell products apart.

    Source: PDS3 Standards Reference, identification keywords.
    Fix: Give each product an identifier of its own, or remove the stale copy.
    """
    if delivery.scope is not Scope.VOLUME:
        return
    volume = Volume(delivery)
    database = volume.database
    database.script(
        """CREATE TABLE IF NOT EXISTS product_ids (path TEXT, data_set TEXT, id TEXT, version TEXT);
           DELETE FROM product_ids"""
    )
    rows = (
        (each.path, " ".join(each.identity.get("DATA_SET_ID", ())).upper(), name, each.version)
        for each in volume.data_products(_SHARES_ITS_ID, *volume.bounds)
        if (name := " ".join(each.identity.get("PRODUCT_ID", ())).upper())
    )
    database.insert("product_ids", 4, rows)
    repeats = database.query(
        """SELECT path, id, first FROM (SELECT path, id,
           min(path) OVER (PARTITION BY data_set, id, version) AS first FROM product_ids)
           WHERE path != first ORDER BY path"""
    )
    for path, name, first in repeats:
        message = f"PRODUCT_ID {name} is also that of {volume.relative(first)}"
        yield with_line(Finding(message, Location(path, keyword="PRODUCT_ID"), found=name))


@check(duplicate_product.rules[0], on=Product)
def note_identity(product: Product, context: Context) -> Iterable[Finding]:
    leave_identity(product, context)
    return ()
