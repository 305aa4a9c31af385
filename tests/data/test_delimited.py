import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pdscheck.data import chunks, delimited
from pdscheck.data.reading import iter_rows
from pdscheck.model import Form, Grammar, Group
from tests.support.layouts import read_column, table_of, text_field

FIELDS = [text_field(Grammar.STRING, name) for name in "abc"]
CELL = rb'(?: *"([^"]*)" *|([^",]*))'
RECORD = re.compile(rb",".join([CELL] * 3))


def split_slowly(line):
    found = RECORD.fullmatch(line)
    return found and [found[index] or found[index + 1] or b"" for index in (1, 3, 5)]


CELLS = st.sampled_from(
    [b"", b"1", b"xyz", b" p ", b'"q"', b'""', b'"a,b"', b' "r" ', b'"', b'a"b', b'"a""b"', b'"s"t']
)
PLAIN_CELLS = st.sampled_from([b"", b"1", b"xyz", b'"q"', b'""'])
LINES = st.lists(st.lists(CELLS, min_size=2, max_size=4), min_size=1, max_size=8) | st.lists(
    st.lists(PLAIN_CELLS, min_size=3, max_size=3), min_size=1, max_size=8
)


@settings(max_examples=300)
@given(LINES, st.sampled_from([b"\n", b"\r\n"]), st.booleans())
def test_records_are_split_as_the_grammar_says(records, ending, terminated):
    lines = [b",".join(cells) for cells in records]
    data = ending.join(lines) + ending * terminated
    table = table_of("unused", *FIELDS, rows=len(lines), form=Form.DELIMITED)
    [(rows,)] = delimited.split(table, 0, 0, memoryview(data), len(lines))
    expected = [split_slowly(line) for line in lines]
    assert rows.intact == sum(map(bool, expected))
    for position, column in enumerate(table.columns):
        cells = rows.cells(column)
        wanted = [each[position] if each else b"" for each in expected]
        assert [cells.cell(row) for row in range(rows.count)] == wanted
        assert [each.tobytes().strip() for each in cells.planes.T] == [w.strip() for w in wanted]
        assert cells.text.tolist() == [each.strip() for each in wanted]


def test_groups_and_offsets_across_chunks(tmp_path, monkeypatch):
    monkeypatch.setattr(chunks, "CHUNK_BYTES", 40)
    path = tmp_path / "a.csv"
    data = b"head\r\n" + b"".join(b"x,%d,a,%d,b\r\n" % (n, -n) for n in range(30))
    path.write_bytes(data)
    pair = Group(name="g", members=(text_field(Grammar.INTEGER), FIELDS[1]), repetitions=2)
    table = table_of(path, FIELDS[0], pair, rows=25, offset=6, form=Form.DELIMITED)
    assert read_column(table).tolist() == [[n, -n] for n in range(25)]
    *_, last = iter_rows(table)
    assert last.offset_of(last.count - 1, table.column("value")) == data.index(b"24,")


def test_one_long_cell_does_not_widen_all_the_others(tmp_path, monkeypatch):
    monkeypatch.setattr(delimited, "_MOST_PADDED_BYTES", 2000)
    path = tmp_path / "a.csv"
    path.write_bytes(b"a\r\n" * 500 + b"b" * 1000 + b"\r\n")
    table = table_of(path, FIELDS[0], rows=501, form=Form.DELIMITED)
    chunked = [rows.cells(table.columns[0]).raw for rows in iter_rows(table)]
    assert sum(map(len, chunked)) == 501
    assert max(each.size for each in chunked) <= 2000


@pytest.mark.parametrize("repetitions", [10**6, 10**18])
def test_an_absurd_group_allocates_nothing(tmp_path, repetitions):
    path = tmp_path / "a.csv"
    path.write_bytes(b"1,2\r\n" * 3)
    group = Group(name="g", members=(FIELDS[0],), repetitions=repetitions)
    table = table_of(path, group, rows=3, form=Form.DELIMITED)
    [rows] = iter_rows(table)
    assert (rows.intact, rows.cells(table.columns[0])) == (0, None)
