"""Compare the files of a product with those that the previous delivery had for it."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from pdscheck import storage
from pdscheck.model import Finding, Location, Severity
from pdscheck.rules import Delivery, Options, earlier
from pdscheck.rules.grouping import grouped
from pdscheck.rules.shared.previous import CHANGED, ISSUE, LEFT_OUT


class Issue(NamedTuple):
    """A product of this delivery."""

    id: int
    path: str
    key: str
    vid: str
    label_md5: str
    stamp: str


class Old(NamedTuple):
    """A row of `earlier`. The default stands for a product known by checksums alone."""

    id: int = -1
    label: str = ""
    label_md5: str = ""
    root: str | None = None
    name: str = ""
    stamp: str = "{}"


OLD = ", ".join(Old._fields)


def issues(delivery: Delivery, standard: str) -> Iterator[Issue]:
    rows = delivery.database.query(
        """SELECT id, path, key, version, value, detail
           FROM products CROSS JOIN facts ON product = id AND facts.kind = ?
           WHERE delivery = ? AND standard = ? ORDER BY id""",
        *(ISSUE, delivery.id, standard),
    )
    return (Issue(*row) for row in rows)


class Comparison:
    """Compares products with their earlier selves, and counts what it could and could not."""

    def __init__(self, delivery: Delivery, options: Options) -> None:
        self.delivery = delivery
        self.database = delivery.database
        self.options = options
        self.counts: Counter[str] = Counter()

    def relative(self, path: str) -> str:
        return path.removeprefix(self.delivery.root).lstrip(os.sep).replace(os.sep, "/")

    def findings(self, new: Issue, old: Old, version: str, keyword: str) -> Iterator[Finding]:
        """`version` says what has stayed the same; it is empty if that cannot be told."""
        verdicts = dict(self._verdicts(new, old))
        changed = [path for path, is_same in verdicts.items() if is_same is False]
        if not changed:
            self.counts["unchanged" if all(verdicts.values()) else "uncompared"] += 1
            return
        self.counts["changed"] += 1
        if not version and verdicts[new.path]:
            version = "its label is the same"
        names = [os.path.basename(path) for path in changed]
        what = ", ".join(names[:3]) + (f" and {len(names) - 3:,} more" if names[3:] else "")
        yield Finding(
            f"{what} changed since the previous delivery, but "
            + (version or "that does not say which version it held"),
            Location(new.path, keyword=keyword or None),
            CHANGED.code,
            Severity.DEFAULT if version else Severity.INCOMPLETE,
            variant=("label" if changed == [new.path] else "data") if version else "unknown",
        )

    def _verdicts(self, new: Issue, old: Old) -> Iterator[tuple[str, bool | None]]:
        """Whether each of its files is the same; None where nothing tells."""
        claims = self.database.query(
            """SELECT path, size, max(md5), max(role != 'label') FROM claims INDEXED BY owned
               WHERE product = ? AND role IN ('label', 'data', 'document') AND size IS NOT NULL
               GROUP BY path ORDER BY path != ?, path""",
            new.id,
            new.path,
        )
        files = self.database.query("SELECT * FROM earlier_files WHERE product = ?", old.id)
        before = {_from_label(row[1], old.label): row[1:] for row in files}
        for path, size, md5, has_data in claims:
            if path == new.path and old.label and new.label_md5 != old.label_md5:
                yield path, False
            elif path == new.path and old.label and not has_data:
                yield path, True
            elif known := before.get(_from_label(path, new.path)):
                yield path, self._same_file(path, size, md5, old, *known)
            else:
                md5 = md5 if has_data else md5 or new.label_md5
                yield path, self._same_sum(path, md5, self._listed(path, new, old))

    def _listed(self, path: str, new: Issue, old: Old) -> str:
        """By its place beside the earlier label, if the product has moved; else by its own."""
        names = [self.relative(path)]
        if old.name and path != new.path:
            beside = os.path.join(os.path.dirname(old.name), _from_label(path, new.path))
            names.append(os.path.normpath(beside).replace(os.sep, "/"))
        elif os.path.splitext(old.name)[1].lower() == os.path.splitext(path)[1].lower():
            names.append(old.name)
        if path != new.path:
            names.append(new.key)
        sums = (earlier.stated_md5(self.database, name, old.root) for name in names)
        return next(filter(None, sums), "")

    def _same_file(
        self, path: str, size: int, md5: str, old: Old, was: str, was_size: int | None, stated: str
    ) -> bool | None:
        if stated in ("", earlier.AFTER_LABEL):
            name = os.path.relpath(was, old.root).replace(os.sep, "/")
            stated = earlier.stated_md5(self.database, name, old.root) or stated
        if was_size not in (None, size) and not (md5 and len(stated) == 32):
            return False
        if not self.options.content:
            return None
        if stated == earlier.AFTER_LABEL:
            # The label is the same, so `file.checksum` holds the data to the earlier sum.
            return True
        return self._same_sum(path, md5, stated or md5_if_readable(was))

    def _same_sum(self, path: str, md5: str, stated: str) -> bool | None:
        if stated and not md5 and self.options.content:
            md5 = md5_if_readable(path)
        return md5 == stated if md5 and stated else None

    def __enter__(self) -> Comparison:
        self.database.one("CREATE INDEX IF NOT EXISTS owned ON claims (product)")
        return self

    def __exit__(self, *exception: object) -> None:
        counts, notes = self.counts, self.delivery.notes
        where = os.path.basename(self.delivery.root)
        kinds = ("new", "in a new version", "unchanged", "changed", "older", "not sent again")
        if told := [f"{counts[kind]:,} {kind}" for kind in kinds if counts[kind]]:
            notes.add(f"Products of {where} against the previous delivery: {', '.join(told)}.")
        if counts["uncompared"]:
            why = "it gives no checksum for them" if self.options.content else "content is off"
            notes.add(
                f"Products of {where} that were not wholly compared with the previous delivery, "
                f"as {why}: {counts['uncompared']:,}."
            )
        if counts["untold"]:
            notes.add(
                f"Earlier products that {where} neither holds nor has an inventory or index for, "
                f"so that their loss would not show: {counts['untold']:,}."
            )

    def left_out(self, names: Iterator[str], repeated: int, at: Location) -> Iterator[Finding]:
        """Earlier products that are not here, which is in order unless as many others are."""
        findings = (
            Finding(
                f"{name} is left out, though earlier products are sent again",
                at,
                LEFT_OUT.code,
                expected=name,
            )
            for name in names
        )
        for finding in grouped(findings):
            self.counts["not sent again"] += finding.count
            if repeated >= finding.count:
                yield finding


def _from_label(path: str, label: str) -> str:
    if path == label:
        return ""
    folder = os.path.join(os.path.dirname(label), "")
    return (path[len(folder) :] if path.startswith(folder) else os.path.basename(path)).lower()


def md5_if_readable(path: str) -> str:
    try:
        return storage.md5_of(path) if path else ""
    except OSError:
        return ""
