"""PDS3 products, and a volume's indexes, against the previous delivery."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Iterator

from pdscheck.model import Finding, LimitExceeded, Location, Product, Severity
from pdscheck.pds3 import versions
from pdscheck.pds3.versions import Stamp
from pdscheck.pds3.volume_tables import Listing, is_index_name
from pdscheck.rules import Context, Delivery, Options, Scope, check, earlier
from pdscheck.rules.earlier_content import OLD, Comparison, Issue, Old, issues, md5_if_readable
from pdscheck.rules.grouping import grouped
from pdscheck.rules.pds3.volume_tree import Volume, is_among_data, with_line
from pdscheck.rules.shared.previous import BACKWARDS, CHANGED, ISSUE, RULES, VANISHED, label_md5

_SCRATCH = """
CREATE TABLE IF NOT EXISTS still_listed (name TEXT COLLATE NOCASE, key TEXT, cumulative INTEGER);
CREATE INDEX IF NOT EXISTS still_listed_by_name ON still_listed (name);
CREATE INDEX IF NOT EXISTS still_listed_by_key ON still_listed (key);
CREATE TABLE IF NOT EXISTS succeeded (earlier INTEGER PRIMARY KEY);
DELETE FROM still_listed; DELETE FROM succeeded;
"""
_ROW = """SELECT min(cumulative) FROM still_listed
    WHERE (key = ?1 AND key != '') OR (name IN (?2, ?3, ?4) AND '' IN (key, ?1))"""


@check(*RULES, on=Product)
def note_issue(product: Product, context: Context) -> Iterable[Finding]:
    if context.options.previous and versions.has_versions(product):
        stamp = versions.label_stamp(product.label.root)
        context.fact(ISSUE, stamp.get("PRODUCT_ID", ""), label_md5(product.label), detail=stamp)
    return ()


@check(*RULES, on=Delivery)
def against_previous(delivery: Delivery, options: Options) -> Iterator[Finding]:
    if options.previous:
        with Comparison(delivery, options) as comparison:
            yield from map(with_line, _Succession(delivery, comparison).findings())


class _Succession:
    def __init__(self, delivery: Delivery, comparison: Comparison) -> None:
        self.delivery = delivery
        self.database = delivery.database
        self.comparison = comparison
        self.volume = Volume(delivery) if delivery.scope is Scope.VOLUME else None
        self.repeated = 0
        self.has_cumulative = self.has_unread_index = False

    def findings(self) -> Iterator[Finding]:
        self.database.script(_SCRATCH)
        for issue in issues(self.delivery, "pds3"):
            yield from self._product(issue)
        yield from self._formats()
        if self.volume:
            self._read_indexes(self.volume)
        if self.delivery.scope is not Scope.LABEL:
            yield from self._absences()

    def _product(self, new: Issue) -> Iterator[Finding]:
        stamp: Stamp = json.loads(new.stamp)
        olds = self._earlier_selves(new, stamp)
        self.database.insert("succeeded", 1, ((old.id,) for old, _ in olds), skip_repeats=True)
        steps = [(*versions.order(stamp, was), old, was) for old, was in olds]
        for step, keyword, _, was in steps:
            if step < 0 and not self._is_here(new.key, was):
                self.comparison.counts["older"] += 1
                yield _backwards(new, keyword, stamp[keyword], was[keyword])
                return
        for step, keyword, old, was in steps:
            gained = [name for name in versions.COUNTERS if name in stamp and name not in was]
            if step or (gained and old.label):
                continue
            self.repeated += 1
            # A counter that an index has no column for may have been raised.
            version = f"its {keyword} is still {stamp[keyword]}" if keyword and not gained else ""
            if old.label and not keyword:
                version = "no keyword gives it a new version"
            yield from self.comparison.findings(new, old, version, keyword)
            return
        self.comparison.counts["in a new version" if olds else "new"] += 1

    def _earlier_selves(self, new: Issue, stamp: Stamp) -> list[tuple[Old, Stamp]]:
        """By PRODUCT_ID, or by path where one side has none. That of the same path comes first."""
        name = self.comparison.relative(new.path)
        stem = os.path.splitext(name)[0]
        rows = self.database.query(
            f"""SELECT {OLD} FROM earlier WHERE id IN (
                SELECT id FROM earlier WHERE key = ?1 AND key != '' UNION
                SELECT id FROM earlier WHERE name > ?3 || '.' AND name < ?3 || '/'
                    AND '' IN (key, ?1) AND (name = ?2 OR (label = '' AND ?2 LIKE '%.lbl')))
                AND standard = 'pds3' ORDER BY name != ?2, label = '', id DESC""",
            *(new.key, name, stem),
        )
        olds = [(old, json.loads(old.stamp)) for old in (Old(*row) for row in rows)]
        # A browse image often has the PRODUCT_ID of the data that it shows.
        is_data = not self.volume or self.volume.is_among_data(new.path)
        return [
            (old, was)
            for old, was in olds
            if versions.share_data_set(stamp, was)
            and (old.name.lower() == name.lower() or (is_data and _is_data(old.name)))
        ]

    def _is_here(self, key: str, was: Stamp) -> bool:
        """Whether that version, or a later one, is delivered too."""
        same_id = "SELECT detail FROM facts WHERE kind = ? AND key = ? AND key != ''"
        stamps = (json.loads(detail) for (detail,) in self.database.query(same_id, ISSUE, key))
        return any(versions.order(each, was)[0] >= 0 for each in stamps)

    def _formats(self) -> Iterator[Finding]:
        """A format file is part of the labels that include it, but is shared by too many."""
        formats = """SELECT DISTINCT c.path FROM products p CROSS JOIN claims c ON c.product = p.id
            WHERE delivery = ? AND role = 'format' AND size IS NOT NULL ORDER BY 1"""
        for (path,) in self.database.query(formats, self.delivery.id) if self.repeated else ():
            name = self.comparison.relative(path)
            was = earlier.stated_md5(self.database, name)
            was = was or md5_if_readable(earlier.path_of(self.database, name))
            if was and md5_if_readable(path) not in (was, ""):
                message = f"the format file {name} changed since the previous delivery"
                yield Finding(
                    message, Location(path), CHANGED.code, Severity.WARNING, variant="format"
                )

    def _read_indexes(self, volume: Volume) -> None:
        for path in volume.files_in("INDEX"):
            kind = self.database.one("SELECT kind FROM products WHERE path = ?", path)
            if kind is None or not is_index_name(path, kind):
                continue
            try:
                listing = Listing(path, volume.root)
            except (OSError, LimitExceeded):
                self.has_unread_index = True
                continue
            self.has_unread_index |= bool(listing.obstacle)
            if listing.path_columns and not listing.obstacle:
                self.has_cumulative |= listing.is_cumulative
                rows = (
                    (row.name, stamp.get("PRODUCT_ID", ""), is_cumulative)
                    for is_cumulative in [listing.is_cumulative]
                    for row in listing.rows(("PRODUCT_ID",))
                    for stamp in [versions.stamp_of(row.values)]
                )
                self.database.insert("still_listed", 3, rows)

    def _absent(self) -> Iterator[tuple[str, str, str, int | None]]:
        """The name, PRODUCT_ID and volume of each, and if it is listed, whether cumulatively."""
        data_sets = self.volume.values("DATA_SET_ID") if self.volume else []
        ours = [{"DATA_SET_ID": each} for each in data_sets] or [{}]
        rows = self.database.query(
            """SELECT min(name), key, stamp FROM earlier e
               WHERE standard = 'pds3' AND kind = 'data' AND id NOT IN succeeded
               AND NOT EXISTS (SELECT 1 FROM facts WHERE kind = ? AND key = e.key AND key != '')
               GROUP BY CASE key WHEN '' THEN lower(name) ELSE key END ORDER BY 1""",
            ISSUE,
        )
        for name, key, written in rows:
            stamp = json.loads(written)
            if any(versions.share_data_set(stamp, each) for each in ours) and not self._lies(name):
                spellings = name, name.partition("/")[2] or name, os.path.basename(name)
                listed = self.database.one(_ROW, key, *spellings)
                yield name, key, stamp.get("VOLUME_ID", ""), listed

    def _lies(self, name: str) -> bool:
        """Whether its label is here but broken, which is that label's fault."""
        path = os.path.join(self.delivery.root, name)
        return bool(self.database.one("SELECT 1 FROM products WHERE path = ? AND kind = ''", path))

    def _absences(self) -> Iterator[Finding]:
        ids = self.volume.ids if self.volume else []
        # A volume that does not say which it was is this one if they share a product.
        shares = self.database.one("SELECT 1 FROM succeeded") or any(
            listed == 0 for _, _, _, listed in self._absent()
        )
        can_tell = bool(self.volume) and not self.has_unread_index
        at = Location(self.delivery.root)

        def having(wanted: str) -> Iterator[str]:
            for name, key, volume, listed in self._absent():
                is_own = volume in ids if volume and ids else bool(shares)
                if listed is None and can_tell and (is_own or self.has_cumulative):
                    fate = "vanished"
                else:
                    fate = "left out" if is_own else "elsewhere"
                if fate == wanted:
                    self.comparison.counts["untold"] += listed is None and fate != "vanished"
                    yield f"{key} ({name})" if key else name

        yield from grouped(
            Finding(
                f"{name} was in the previous delivery, and is now neither in an index nor there",
                at,
                VANISHED.code,
                expected=name,
            )
            for name in having("vanished")
        )
        yield from self.comparison.left_out(having("left out"), self.repeated, at)
        yield from self.comparison.left_out(having("elsewhere"), 0, at)


def _is_data(name: str) -> bool:
    return "/" not in name or is_among_data(name)


def _backwards(new: Issue, keyword: str, found: str, was: str) -> Finding:
    message = f"{keyword} is {found}; the previous delivery had {was}"
    at = Location(new.path, keyword=keyword)
    return Finding(message, at, BACKWARDS.code, found=found, expected=was)
