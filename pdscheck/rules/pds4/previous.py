"""PDS4 products, and the lists of them, against the previous delivery."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Iterable, Iterator

from pdscheck.model import Finding, Location, Product
from pdscheck.pds4.catalogue import Catalogue, numbers
from pdscheck.pds4.members import BUNDLE, COLLECTION, place_of
from pdscheck.rules import Context, Delivery, Options, Scope, check, earlier
from pdscheck.rules.earlier_content import OLD, Comparison, Issue, Old, issues
from pdscheck.rules.grouping import grouped
from pdscheck.rules.shared.previous import BACKWARDS, ISSUE, RULES, VANISHED, label_md5

_NEWEST = """SELECT vid, major, minor FROM earlier WHERE key = ? AND standard = 'pds4'
    ORDER BY major DESC, minor DESC LIMIT 1"""
_IS_HERE = """(EXISTS (SELECT 1 FROM products WHERE identifier = m.lid)
    OR EXISTS (SELECT 1 FROM present WHERE present.lid = m.lid))"""
# What an older version of the parent listed, and the newest does not, was withdrawn before.
_ABSENT_MEMBERS = f"""SELECT lid, EXISTS (SELECT 1 FROM listed WHERE listed.lid = m.lid)
    FROM earlier_members m WHERE parent = ?1 AND (parent_major, parent_minor) =
        (SELECT parent_major, parent_minor FROM earlier_members WHERE parent = ?1
         ORDER BY 1 DESC, 2 DESC LIMIT 1)
    AND NOT {_IS_HERE} GROUP BY lid ORDER BY 2, 1"""


@check(*RULES, on=Product)
def note_issue(product: Product, context: Context) -> Iterable[Finding]:
    if context.options.previous and product.identifier:
        context.fact(ISSUE, product.identifier, label_md5(product.label))
    return ()


@check(*RULES, on=Delivery)
def against_previous(delivery: Delivery, options: Options) -> Iterator[Finding]:
    if options.previous:
        catalogue = Catalogue(delivery.database, delivery.id, delivery.root, delivery.label)
        with Comparison(delivery, options) as comparison:
            yield from _Succession(delivery, catalogue, comparison).findings()


class _Succession:
    def __init__(self, delivery: Delivery, catalogue: Catalogue, comparison: Comparison) -> None:
        self.delivery = delivery
        self.database = delivery.database
        self.catalogue = catalogue
        self.comparison = comparison
        self.repeated: Counter[str] = Counter()
        """By collection, the products that are sent again in the version that they had."""

    def findings(self) -> Iterator[Finding]:
        for issue in issues(self.delivery, "pds4"):
            yield from self._product(issue)
        yield from self._stale_rows()
        if self.delivery.scope is not Scope.LABEL:
            yield from self._absences()

    def _product(self, new: Issue) -> Iterator[Finding]:
        counts, version = self.comparison.counts, numbers(new.vid)
        newest = next(self.database.query(_NEWEST, new.key), None)
        if newest is None or newest[1] is None:
            yield from self._of_unknown_version(new, is_known=newest is not None)
            return
        is_stale = self._newest_here(new.key) < newest[1:] and version[0] not in (None, -1)
        if is_stale and version == self._newest_here(new.key):
            counts["older"] += 1
            yield _backwards(new.key, new.vid, newest[0], Location(new.path, keyword="version_id"))
            return
        same = f"SELECT {OLD} FROM earlier WHERE key = ? AND major = ? AND minor = ?"
        if row := next(self.database.query(same, new.key, *version), None):
            self.repeated[new.key.rpartition(":")[0]] += 1
            old = Old(*row) if row[1] else Old(root=None)
            yield from self.comparison.findings(
                new, old, f"its version is still {new.vid}", "version_id"
            )
        else:
            counts["in a new version"] += 1

    def _of_unknown_version(self, new: Issue, is_known: bool) -> Iterator[Finding]:
        """Without its label or a LIDVID, only a checksum under its name can tell anything."""
        has_lists = self.database.one("SELECT 1 FROM earlier_members")
        has_sum = earlier.stated_md5(self.database, self.comparison.relative(new.path))
        if has_sum and not has_lists:
            yield from self.comparison.findings(new, Old(), "", "version_id")
        elif is_known or has_sum:
            self.delivery.notes.add(
                "The previous delivery lacks the labels of some bundles or collections, so their "
                "versions were not compared."
            )
        else:
            self.comparison.counts["new"] += 1

    def _newest_here(self, lid: str) -> tuple[int, int]:
        """Of the versions that are present or listed."""
        versions = self.database.query(
            """SELECT major, minor FROM present WHERE lid = ?1
               UNION ALL SELECT major, minor FROM listed WHERE lid = ?1 AND major IS NOT NULL""",
            lid,
        )
        return max(versions, default=(-1, -1))

    def _stale_rows(self) -> Iterator[Finding]:
        """Lists that fall back to an older version, which is not itself delivered."""
        stale = """SELECT parent, position, lid, identifier FROM listed m WHERE major >= 0
            AND EXISTS (SELECT 1 FROM earlier e WHERE e.key = m.lid
                AND (e.major, e.minor) > (m.major, m.minor))
            AND NOT EXISTS (SELECT 1 FROM present p WHERE p.lid = m.lid
                AND (p.major, p.minor) >= (m.major, m.minor))
            AND NOT EXISTS (SELECT 1 FROM listed l WHERE l.lid = m.lid
                AND (l.major IS NULL OR (l.major, l.minor) > (m.major, m.minor)))
            ORDER BY parent, position"""
        for number, rows in itertools.groupby(self.database.query(stale), lambda row: row[0]):
            parent = self.catalogue.read(self.catalogue.in_force[number])
            yield from grouped(
                _backwards(
                    lid,
                    identifier.partition("::")[2],
                    self.database.one(_NEWEST, lid),
                    place_of(parent, position),
                )
                for _, position, lid, identifier in rows
            )

    def _absences(self) -> Iterator[Finding]:
        catalogue = self.catalogue
        listers = {each.lid: each for each in catalogue.in_force if each not in catalogue.unread}
        if not self.database.one("SELECT 1 FROM earlier_members"):
            self.delivery.notes.add(
                "The previous delivery has no PDS4 label or inventory, so losses would not show."
            )
        parents = "SELECT DISTINCT parent FROM earlier_members ORDER BY parent"
        for (lid,) in self.database.query(parents):
            if lid in listers or self._has_members_of(lid):
                at = Location(listers[lid].path if lid in listers else self.delivery.root)
                yield from self._absent_from(lid, at, has_list=lid in listers)

    def _has_members_of(self, lid: str) -> bool:
        """Products without their collection. A collection may well come without its bundle."""
        return lid.count(":") > 3 and bool(
            self.database.one(
                "SELECT 1 FROM present WHERE lid > ?1 || ':' AND lid < ?1 || ';' "
                "AND kind NOT IN (?2, ?3)",
                *(lid, BUNDLE, COLLECTION),
            )
        )

    def _absent_from(self, parent: str, at: Location, has_list: bool) -> Iterator[Finding]:
        absent = self.database.query(_ABSENT_MEMBERS, parent)
        for is_listed, rows in itertools.groupby(absent, lambda row: row[1]):
            lids = (lid for lid, _ in rows)
            if has_list and not is_listed:
                yield from grouped(_vanished(lid, at) for lid in lids)
                continue
            counts = self.comparison.counts
            before = counts["not sent again"]
            # Whole collections are left out of most deliveries, whatever else is repeated.
            repeated = self.repeated[parent] if parent.count(":") > 3 else 0
            yield from self.comparison.left_out(lids, repeated, at)
            if not is_listed:
                counts["untold"] += counts["not sent again"] - before


def _backwards(lid: str, vid: str, was: str, at: Location) -> Finding:
    message = f"{lid} is at version {vid}; the previous delivery had {was}"
    return Finding(message, at, BACKWARDS.code, found=vid, expected=was)


def _vanished(lid: str, at: Location) -> Finding:
    message = f"{lid} was in the previous delivery, and is now neither listed nor there"
    return Finding(message, at, VANISHED.code, expected=lid)
