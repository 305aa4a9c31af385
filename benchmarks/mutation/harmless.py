"""The kinds of change that may survive. None of the tests here asks what pdscheck's rules think.

A kind is either one that no reader could tell from a sound product, or one that is only warned
of for a stated reason; then the warning must be there. docs/false-passes.md gives the reasons.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace

from benchmarks.mutation import decoding
from benchmarks.mutation.survivors import (
    PADDING,
    Survivor,
    columns_fit,
    content,
    objects_fit,
    record_bytes,
    suits_its_type,
    values,
)
from pdscheck.model import Array, DataObject, File, Form, Group, Kind, Role, Table

_WITHOUT_SAY = re.compile(
    r"SPREADSHEET\.COLUMNS|FIELD\.START_BYTE|COLUMN\.ITEM_(BYTES|OFFSET)"
    r"|(HEADER|DOCUMENT|TEXT|SPREADSHEET)\.INTERCHANGE_FORMAT"
)
_OPEN_IN_ICD = {"marsis": ("NAME", "DATA_TYPE"), "tes": ("PRODUCT_ID",)}
_ADVISED_BY_ICD = {
    "alice": ("NAME", "PRODUCT_ID", "DATA_TYPE", "ROW_BYTES", "RECORD_BYTES"),
    "tes": ("NAME", "DATA_TYPE"),
}


def _is_stream(file: File) -> bool:
    return file.records is not None and file.records.type in ("STREAM", "UNDEFINED")


def _still_true(it: Survivor) -> bool:
    if not it.mutant.new.split(" ")[0].isdigit():
        return False
    if (it.owner, it.keyword) == ("File", "records"):
        return int(it.mutant.new) == sum(table.rows or 0 for table in it.after.tables)
    new, streams = int(it.mutant.new.split(" ")[0]), list(filter(_is_stream, it.files))
    lines = [line for file in streams for line in content(file).splitlines(keepends=True)]
    if it.keyword == "RECORD_BYTES" and not it.changed and not any(map(record_bytes, it.files)):
        return new >= max(map(len, lines), default=0)
    if it.keyword == "FILE_RECORDS" and streams:
        return new == len(lines)
    tables = [t for _, t in it.changed if isinstance(t, Table) and t.form is Form.DELIMITED]
    if tables and it.keyword in ("ROW_BYTES", "maximum_record_length"):
        return all(len(line) <= new for table in tables for line in decoding.lines(table))
    cells = (cell for table, _, now in it.changed_columns for cell in decoding.cells(table, now))
    is_bound = it.keyword in ("BYTES", "ITEM_BYTES", "maximum_field_length")
    return bool(tables) and is_bound and all(len(cell.strip()) <= new for cell in cells)


def _same_values(it: Survivor) -> bool:
    if it.keyword == "INTERCHANGE_FORMAT" and it.mutant.new.strip('"') == "BINARY":
        fields = [c.field for _, t in it.changed if isinstance(t, Table) for c in t.columns]
        return bool(fields) and all(field.type.kind is Kind.TEXT for field in fields)
    if it.keyword == "field_delimiter":
        return all(isinstance(t, Table) and t.cells == 1 for _, t in it.changed)
    return bool(it.changed_columns) and all(
        was.field.type.kind is now.field.type.kind is Kind.TEXT
        and (table.form is Form.DELIMITED or columns_fit(table))
        and values(table, was) == values(table, now)
        and (was.field.type == now.field.type or suits_its_type(table, now))
        for table, was, now in it.changed_columns
    )


def _without_say(it: Survivor) -> bool:
    if not it.changed:
        is_empty = any(each.name == it.owner and each.size == 0 for each in it.before.objects)
        return bool(is_empty or _WITHOUT_SAY.search(f"{it.owner}.{it.keyword}"))
    if (it.owner, it.keyword) == ("COLUMN", "BYTES"):
        # With ITEMS, it may or may not count the gap after the last.
        return all(_places(old) == _places(new) for old, new in it.changed)
    return all(_keeps_its_bytes(old, new) for old, new in it.changed)


def _places(table: DataObject) -> object:
    if not isinstance(table, Table):
        return table
    return [(each.offset, each.field.size, each.repeats) for each in table.columns]


def _keeps_its_bytes(old: DataObject, new: DataObject) -> bool:
    """An empty object has moved, or the suffix of a table's only row has shrunk."""
    if isinstance(old, Table) and isinstance(new, Table) and old.rows == 1:
        is_shorter = 0 <= new.suffix_bytes < old.suffix_bytes
        return is_shorter and replace(new, suffix_bytes=old.suffix_bytes, size=old.size) == old
    return old.size == new.size == 0


def _another_reading(it: Survivor) -> bool:
    """Binary data that fit the changed label as well, with no more than padding left out."""
    if not it.changed or "misspelt" in it.mutant.topic:
        return False
    for old, new in it.changed:
        file = it.file_of(new)
        if isinstance(new, Table) and (new.form is not Form.BINARY or not columns_fit(new)):
            return False
        if isinstance(new, Array) and (not new.axes or new.type.kind is Kind.OPAQUE):
            return False
        left_out = content(file)[new.end or 0 : old.end or 0].strip(PADDING)
        is_fits = content(file).startswith(b"SIMPLE  =")
        if not objects_fit(file) or (is_fits and (old.offset, old.size) != (new.offset, new.size)):
            return False
        if isinstance(new, Table | Array) and len(left_out) >= max(record_bytes(file), 1):
            return False
    return all(suits_its_type(table, now) for table, _, now in it.changed_columns)


def _fewer_columns(it: Survivor) -> bool:
    tables = [new for old, new in it.changed if isinstance(new, Table) and old.size == new.size]
    return it.keyword.upper() == "REPETITIONS" and bool(tables) and all(map(columns_fit, tables))


def _counts_containers(it: Survivor) -> bool:
    members = (member for table in it.after.tables for member in table.members)
    return it.keyword == "COLUMNS" and any(isinstance(m, Group) and not m.items for m in members)


def _outside_the_values(it: Survivor) -> bool:
    """A byte changes in a row's suffix, or goes from after the last object."""
    path, at = str(it.mutant.splices[0].path), it.mutant.splices[0].start
    if it.mutant.kind == "byte dropped":
        ends = (each.end for each in it.before.objects if each.path == path)
        is_unsized = all(file.declared_size is None for file in it.files)
        return is_unsized and all(end is not None and end <= at for end in ends)
    return it.mutant.kind == "delimiter" and any(
        (at - (table.offset or 0)) % table.stride >= table.stride - table.suffix_bytes
        for table in it.before.tables
        if table.stride and (table.offset or 0) <= at < (table.end or 0)
    )


def _other_values(it: Survivor) -> bool:
    """A byte comes or goes in a file of no stated size or MD5, which still fits its label."""
    if it.mutant.topic not in ("byte dropped", "digit added"):
        return False
    for file in it.files:
        if file.declared_size is not None or file.md5 or not objects_fit(file):
            return False
        for each in file.objects:
            if isinstance(each, Table) and each.form is Form.DELIMITED:
                if not all(suits_its_type(each, column) for column in each.columns):
                    return False
            elif isinstance(each, Table) and each.form is Form.CHARACTER:
                return False
    before = (file for file in it.before.files if file.path == str(it.mutant.splices[0].path))
    return all(
        each.end != file.size or each.size is None for file in before for each in file.objects
    )


def _no_delivery(it: Survivor) -> bool:
    is_removed = it.mutant.splices[0].new is None and it.mutant.splices[0].path == it.mutant.label
    return is_removed and it.before.kind in ("volume", "Product_Bundle")


def _own_version(it: Survivor) -> bool:
    is_version = it.keyword == "version_id" and re.fullmatch(r"\d+\.\d+", it.mutant.new)
    return bool(is_version) and it.before.kind == "Product_Bundle"


def _open_in_icd(it: Survivor) -> bool:
    if it.sample.profile == "tes" and it.keyword == "NAME":
        return not it.before.label.root.value("DATA_SET_ID").endswith("V1.0")
    return it.keyword in _OPEN_IN_ICD.get(it.sample.profile, ()) and it.mutant.new[-1:] != "Q"


def _advised_by_icd(it: Survivor) -> bool:
    return it.keyword in _ADVISED_BY_ICD.get(it.sample.profile, ())


def _padded_end(it: Survivor) -> bool:
    """The objects are whole, and the file's size is off by padding or by part of a record."""
    sizes = [(f, f.size or 0, f.declared_size) for f in it.files if f.declared_size is not None]
    wrong = [(file, size, declared) for file, size, declared in sizes if size != declared]
    return (it.is_pds3 and bool(wrong)) and all(
        objects_fit(file)
        and (declared - size < record_bytes(file) and not content(file)[declared:].strip(PADDING))
        for file, size, declared in wrong
    )


def _stream_records(it: Survivor) -> bool:
    is_count = it.keyword in ("RECORD_BYTES", "FILE_RECORDS", "LABEL_RECORDS")
    return is_count and not it.changed and any(map(_is_stream, it.files))


def _no_data(it: Survivor) -> bool:
    has_data = any(isinstance(each, Table | Array) for each in it.before.objects)
    return it.keyword == "RECORD_TYPE" and not has_data


def _line_end(it: Survivor) -> bool:
    is_delimited = any(table.form is Form.DELIMITED for table in it.before.tables)
    is_every_row = any(table.rows == 1 for table in it.before.tables)
    is_readable = it.mutant.topic in ("CR to blank", "last byte dropped") and is_delimited
    return it.is_pds3 and (is_readable or (it.mutant.kind == "delimiter" and is_every_row))


def _undescribed_bytes(it: Survivor) -> bool:
    """In PDS3, only where they are too few for a row."""
    shrunk = [new for old, new in it.changed if (new.end or 0) < (old.end or 0) or not new.size]
    if not it.is_pds3:
        is_unsized = all(file.declared_size is None for file in it.files)
        is_added = it.mutant.kind == "byte added" and is_unsized
        return is_added or bool(shrunk) or (it.keyword == "records" and bool(it.changed))
    if it.mutant.kind == "byte added":
        return all(file.declared_size is None for file in it.files)
    return bool(shrunk) and all(isinstance(a, Array) and set(a.shape[:-1]) <= {1} for a in shrunk)


def _part_of_a_text(it: Survivor) -> bool:
    return bool(it.changed_columns) and all(
        re.search("CHARACTER|String", now.field.type.name) and columns_fit(table)
        for table, _, now in it.changed_columns
    )


def _header_or_gap(it: Survivor) -> bool:
    is_header = it.keyword in ("BYTES", "object_length") and it.owner.upper().endswith("HEADER")
    return (is_header or it.keyword == "LABEL_RECORDS") and all(map(objects_fit, it.files))


def _cited_file(it: Survivor) -> bool:
    entry, path = it.mutant.entry, str(it.mutant.splices[0].path)
    for product in it.sample.products.values():
        for file in product.files:
            is_meant = file.at[:2] == (path, entry.line) if entry else file.path == path
            if is_meant and file.role in (Role.DESCRIPTION, Role.CATALOG):
                return not it.sample.is_delivery or file.at.keyword == "^TARGET_CATALOG"
    return False


def _aside(it: Survivor) -> bool:
    is_of_checksums = it.mutant.splices[0].path.name.upper() == "CHECKSUM.LBL"
    is_removed = it.mutant.kind == "file removed"
    return it.mutant.topic in ("text label", "document label") or (is_removed and is_of_checksums)


def _absent_already(it: Survivor) -> bool:
    entry, path = it.mutant.entry, str(it.mutant.splices[0].path)
    absent = (file.at[:2] for file in it.before.files if file.size is None)
    return entry is not None and (path, entry.line) in absent


def _soft_limit(it: Survivor) -> bool:
    if it.keyword == "CHECKSUM":
        return not it.mutant.new.isdigit()
    return it.keyword in ("valid_minimum", "valid_maximum", "mean", "MEAN")


def _file_records(it: Survivor) -> bool:
    return (it.owner, it.keyword) == ("File", "records")


def _unlisted(it: Survivor) -> bool:
    return it.mutant.topic == "Inventory row"


def _needs_schemas(it: Survivor) -> bool:
    is_listed = it.keyword in ("product_class", "record_delimiter", "field_delimiter")
    return it.sample.is_incomplete and is_listed and it.mutant.topic.endswith("misspelt")


def _not_checked(it: Survivor) -> bool:
    return it.keyword in ("SAMPLE_TYPE", "CORE_ITEM_TYPE") and "ASCII" in it.mutant.new


_Kinds = dict[str, Callable[[Survivor], bool]]
UNTELLABLE: _Kinds = {
    "no delivery": _no_delivery,
    "still true": _still_true,
    "same values": _same_values,
    "keyword without a say": _without_say,
    "another reading": _another_reading,
    "fewer repetitions": _fewer_columns,
    "count of containers": _counts_containers,
    "outside the values": _outside_the_values,
    "version of a bundle": _own_version,
    "other values": _other_values,
    "open in the ICD": _open_in_icd,
    "no schemas": _needs_schemas,
    "absent already": _absent_already,
}
WARNED: _Kinds = {
    "padded end": _padded_end,
    "stream records": _stream_records,
    "records of a file": _file_records,
    "no data": _no_data,
    "line end": _line_end,
    "undescribed bytes": _undescribed_bytes,
    "part of a text": _part_of_a_text,
    "header or label length": _header_or_gap,
    "cited file": _cited_file,
    "aside": _aside,
    "soft limit": _soft_limit,
    "unlisted product": _unlisted,
    "advised by the ICD": _advised_by_icd,
    "not checked": _not_checked,
}
_NEED_NO_FILE = (_no_delivery, _cited_file, _aside)


def excuse_for(survivor: Survivor, is_warned: bool) -> str:
    """The name of its harmless kind, if it has one."""
    kinds = UNTELLABLE | WARNED if is_warned else UNTELLABLE
    if survivor.mutant.kind == "file removed":
        kinds = {name: test for name, test in kinds.items() if test in _NEED_NO_FILE}
    return next((name for name, test in kinds.items() if test(survivor)), "")
