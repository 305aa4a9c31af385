"""A PDS3 table that lists a volume's files, and its label: what the old one held, and the new."""

from __future__ import annotations

import contextlib
import json
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from pdscheck import storage
from pdscheck.generate import odl
from pdscheck.generate.proof import prove
from pdscheck.generate.rendering import render
from pdscheck.generate.request import Outcome, State
from pdscheck.model import Column, Form, Node, Standard, Table, UsageError
from pdscheck.pds3.nodes import Block, Statement
from pdscheck.pds3.volume_tables import Listing
from pdscheck.storage.database import Database
from pdscheck.storage.staging import Stage

Row = dict[str, list[str]]
"""The items of each cell, by the column's name. A character stands for a byte."""

_OF_LAYOUT = frozenset(
    (
        *("PDS_VERSION_ID", "RECORD_TYPE", "RECORD_BYTES", "FILE_RECORDS", "LABEL_RECORDS"),
        *("MD5_CHECKSUM", "INTERCHANGE_FORMAT", "ROWS", "COLUMNS", "ROW_BYTES", "^STRUCTURE"),
        *("ROW_PREFIX_BYTES", "ROW_SUFFIX_BYTES", "COLUMN_NUMBER", "DATA_TYPE", "START_BYTE"),
        *("BYTES", "ITEMS", "ITEM_BYTES", "ITEM_OFFSET", "FORMAT", "MINIMUM", "MAXIMUM"),
    )
)
_NUMBERS = ("ASCII_INTEGER", "ASCII_REAL", "INTEGER", "REAL")


@dataclass
class Heading:
    name: str
    type: str = "CHARACTER"
    items: int = 1
    width: int = 1
    statements: dict[str, str] = field(default_factory=dict)
    """The rest of its COLUMN object, each value as ODL."""


def heading(name: str, description: str, data_type: str = "CHARACTER") -> Heading:
    statements = {"NAME": odl.value(name), "DESCRIPTION": odl.quoted(description)}
    return Heading(name, data_type, statements=statements)


def _statements(block: Node) -> dict[str, str]:
    return {
        each.name: _written(each)
        for each in block.children
        if isinstance(each, Statement) and each.name not in _OF_LAYOUT
    }


def _written(statement: Statement) -> str:
    mark = "" if statement.is_list else statement.opener
    unit = f" <{statement.unit}>" if statement.unit else ""
    return f"{mark}{' '.join(statement.text.split())}{mark}{unit}"


def _name_of(column: Column) -> str:
    return "_".join(column.name.upper().split())


class Sheet:
    """The table of that stem in `folder`, as far as it exists. Raises UsageError and OSError."""

    def __init__(self, root: str, folder: str, stem: str, kind: str) -> None:
        case = str.lower if os.path.basename(folder).islower() else str.upper
        self.label = storage.find(folder, case(f"{stem}.LBL")).path
        self.path = storage.find(folder, case(f"{stem}.TAB")).path
        self.kind = kind
        self.keywords: dict[str, str] = {}
        self.table_keywords: dict[str, str] = {}
        self.headings: dict[str, Heading] = {}
        self.old: Table | None = None
        self._finish_last_run()
        if os.path.lexists(self.label):
            self._take_over(Listing(self.label, root))

    def _finish_last_run(self) -> None:
        """One that was killed between moving the table and its label left the label staged."""
        folder, name = os.path.split(self.label)
        stage = Stage(folder, name)
        with contextlib.suppress(OSError):
            is_whole = storage.read_bytes(stage.path(name)).endswith(b"\r\nEND\r\n")
            if is_whole and os.listdir(stage.hidden) == [name]:
                os.replace(stage.path(name), self.label)

    def _take_over(self, listing: Listing) -> None:
        table = listing.table
        if table is None or not table.columns:
            raise UsageError("it describes no table with columns; mend or remove it")
        is_plain = all(
            len(each.groups) <= all(g.items for g in each.groups) for each in table.columns
        )
        if table.form is not Form.CHARACTER or not is_plain or len(listing.product.objects) > 1:
            raise UsageError("only one ASCII table of plain columns can be refreshed")
        if table.path == self.label or os.path.dirname(table.path) != os.path.dirname(self.label):
            raise UsageError("only a table that lies beside its detached label can be refreshed")
        self.path, self.old = table.path, table
        self.kind = table.source.name if isinstance(table.source, Block) else self.kind
        self.keywords = _statements(listing.product.label.root)
        self.keywords.pop(f"^{self.kind}", None)
        self.table_keywords = _statements(table.source)
        for column in table.columns:
            source = column.field.source
            self.headings[_name_of(column)] = Heading(
                _name_of(column),
                source.value("DATA_TYPE").upper(),
                column.cells,
                column.field.size or 1,
                _statements(source),
            )

    def old_rows(self) -> Iterator[Row]:
        """Raises UsageError if they do not lie as the label says."""
        table = self.old
        if table is None or not table.stride or not storage.probe(table.path).size:
            return
        with storage.Reader(table.path) as reader:
            for line in reader.chunks(table.offset or 0, size=table.stride):
                if len(line) < table.stride or not line.endswith(b"\n"):
                    name = os.path.basename(table.path)
                    raise UsageError(
                        f"the rows of {name} are not {table.stride} bytes long, so its own "
                        "columns cannot be kept; restore or remove it"
                    )
                text = line.decode("latin-1")
                yield {_name_of(each): _cells(text, each) for each in table.columns}

    def write(self, rows: Iterable[Row], *, quoted: bool) -> Outcome:
        """Without `quoted`, cells are divided by blanks alone, as md5sum reads them."""
        with contextlib.closing(Database()) as database:
            database.script("CREATE TABLE rows (cells TEXT)")
            database.insert("rows", 1, ((json.dumps(self._measured(row)),) for row in rows))
            count = database.one("SELECT count(*) FROM rows")
            if not count:
                raise UsageError("there is no data product to list")
            layout = _Layout(list(self.headings.values()), quoted)
            folder, name = os.path.split(self.label)
            with Stage(folder, name) as stage:
                with stage.create(os.path.basename(self.path)) as file:
                    stored = database.query("SELECT cells FROM rows")
                    file.writelines(layout.line(json.loads(cells)) for (cells,) in stored)
                label = self._label(layout, count)
                with stage.create(name) as file:
                    file.write(label)
                prove(stage.path(name), Standard.PDS3, (), None)
                state = State.WRITTEN if stage.commit(force=True) else State.UNCHANGED
        return Outcome(source=self.label, state=state, label=self.label)

    def _measured(self, row: Row) -> list[str]:
        cells = []
        for each in self.headings.values():
            items = [*row[each.name], *["N/A"] * each.items][: each.items]
            each.width = max(each.width, *map(len, items))
            cells += items
        return cells

    def _label(self, layout: _Layout, rows: int) -> bytes:
        context = {
            "file": os.path.basename(self.path),
            "kind": self.kind,
            "rows": rows,
            "row_bytes": layout.row_bytes,
            "keywords": self.keywords,
            "table_keywords": self.table_keywords,
            "columns": layout.columns,
        }
        return render(Standard.PDS3, "pds3/index.lbl.j2", context)


def _cells(line: str, column: Column) -> list[str]:
    times, stride = column.repeats[0] if column.repeats else (1, 0)
    starts = (column.offset + item * stride for item in range(times))
    return [line[start : start + (column.field.size or 0)].strip('" ') for start in starts]


class _Layout:
    def __init__(self, headings: Sequence[Heading], quoted: bool) -> None:
        gap = "," if quoted else "  "
        self.columns: list[Mapping[str, object]] = []
        cells, start = [], 1
        for each in headings:
            mark = '"' * (quoted and each.type == "CHARACTER")
            step = each.width + 2 * len(mark) + len(gap)
            size = step * (each.items - 1) + each.width
            self.columns.append(
                vars(each) | {"start": start + len(mark), "step": step, "size": size}
            )
            side = ">" if each.type in _NUMBERS else "<"
            cells += [f"{mark}{{:{side}{each.width}}}{mark}"] * each.items
            start += step * each.items
        self.row_bytes = start - len(gap) + 1
        self._pattern = gap.join(cells) + "\r\n"

    def line(self, cells: Sequence[str]) -> bytes:
        return self._pattern.format(*cells).encode("latin-1")
