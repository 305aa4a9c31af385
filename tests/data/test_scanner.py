import hashlib
import os
import struct

import numpy as np
import pytest

from pdscheck import storage
from pdscheck.data import chunks, digest, scanner, window
from pdscheck.data.reading import iter_elements, iter_records, iter_rows
from pdscheck.data.scanner import scan
from pdscheck.data.subscribers import (
    ByteSubscriber,
    DigestSubscriber,
    Surveyor,
    TableSubscriber,
)
from pdscheck.model import Array, Axis, DataType, Form, Grammar, Kind, LimitExceeded, PdscheckError
from tests.support.layouts import binary_field, read_column, table_of, text_field

WORD = binary_field(Kind.UNSIGNED, 2)


@pytest.fixture(params=["inline", "threaded"])
def small_chunks(request, monkeypatch):
    monkeypatch.setattr(chunks, "CHUNK_BYTES", 64)
    monkeypatch.setattr(window, "_LEAST_READ", 16)
    if request.param == "threaded":
        monkeypatch.setattr(scanner, "_THREADED_FROM_BYTES", 0)
        monkeypatch.setattr(digest, "_INLINE_BELOW", 0)


@pytest.fixture
def words(tmp_path):
    """The numbers from 0 to 999, two bytes each."""
    path = tmp_path / "words.dat"
    path.write_bytes(struct.pack(">1000H", *range(1000)))
    return path


class Collector(TableSubscriber):
    def __init__(self, table):
        super().__init__(table)
        self.values = []

    def feed(self, rows):
        assert rows.first == len(self.values)
        self.values += rows.cells(self.table.columns[0]).stored.tolist()


class ParallelCollector(Surveyor, Collector):
    def survey(self, rows):
        return rows.cells(self.table.columns[0]).stored.tolist()

    def merge(self, summary):
        self.values += summary


class Copier(ByteSubscriber):
    data = b""

    def feed(self, offset, data):
        assert offset == self.start + len(self.data)
        self.data += bytes(data)


def test_overlapping_objects_and_the_digest_share_one_pass(words, small_chunks, monkeypatch):
    reads = []
    read = storage.Reader.read
    monkeypatch.setattr(storage.Reader, "read", lambda *args: reads.append(args[1:]) or read(*args))
    monkeypatch.setattr(scanner, "SMALL_TABLE_BYTES", 0)
    even = Collector(table_of(words, WORD, rows=400, row_bytes=2, suffix_bytes=2))
    odd = ParallelCollector(table_of(words, WORD, rows=400, row_bytes=2, prefix_bytes=2))
    long_rows = Collector(table_of(words, WORD, rows=3, row_bytes=500, offset=10))
    copier, whole = Copier(str(words), 333, 777), DigestSubscriber(str(words))

    scan(str(words), [even, odd, long_rows, copier, whole], threads=3)

    assert even.values == list(range(0, 800, 2))
    assert odd.values == list(range(1, 800, 2))
    assert long_rows.values == [5, 255, 505]
    assert copier.data == words.read_bytes()[333:777]
    assert whole.md5 == hashlib.md5(words.read_bytes()).hexdigest()
    assert sum(length for _, length in reads) == 2000
    assert max(length for _, length in reads) <= 500


@pytest.mark.parametrize(
    ("layout", "count"),
    [
        ({"rows": 10**18, "row_bytes": 6}, 333),
        ({"rows": 5, "row_bytes": 10**18}, 0),
        ({"rows": 10**18, "row_bytes": 0}, 0),
        ({"rows": -1, "row_bytes": 2}, 0),
        ({"rows": 5, "row_bytes": 2, "offset": 10**30}, 0),
        ({"rows": 5, "row_bytes": 2, "offset": None}, 0),
    ],
)
def test_only_the_rows_that_the_file_holds_are_fed(words, layout, count):
    collector = Collector(table_of(words, WORD, **layout))
    scan(str(words), [collector])
    assert (len(collector.values), collector.failure) == (count, None)


@pytest.mark.parametrize("kind", [Collector, ParallelCollector])
def test_a_subscriber_that_raises_is_dropped_alone(words, small_chunks, kind):
    table = table_of(words, WORD, rows=1000, row_bytes=2)
    broken, sound = kind(table), kind(table)
    broken.values = None
    scan(str(words), [broken, sound])
    assert isinstance(broken.failure, TypeError)
    assert (sound.values, sound.failure) == (list(range(1000)), None)


@pytest.mark.parametrize("reach", [0, 700, 10**6])
def test_the_scan_takes_over_from_a_head_start(words, small_chunks, monkeypatch, reach):
    monkeypatch.setattr(digest, "_HEAD_BYTES", reach)
    monkeypatch.setattr(digest, "_HEAD_BLOCK", 100)
    head, other = digest.HeadStart(str(words)), DigestSubscriber(str(words))
    scan(str(words), [other, head, Copier(str(words))])
    assert head.md5 == other.md5 == hashlib.md5(words.read_bytes()).hexdigest()


def test_a_record_without_end_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(chunks, "CHUNK_BYTES", 64)
    monkeypatch.setattr(chunks, "MAX_LINE_BYTES", 256)
    path = tmp_path / "a.csv"
    path.write_bytes(b"1\r\n" + b"2" * 1000)
    collector = Collector(table_of(path, text_field(Grammar.INTEGER), rows=9, form=Form.DELIMITED))
    scan(str(path), [collector])
    assert collector.values == [1]
    assert isinstance(collector.failure, LimitExceeded)
    assert "record 2" in str(collector.failure)


def test_a_file_that_shrinks_is_an_error(words, monkeypatch):
    monkeypatch.setattr(chunks, "CHUNK_BYTES", 64)
    monkeypatch.setattr(window, "_LEAST_READ", 16)

    class Cutter(ByteSubscriber):
        def feed(self, offset, data):
            os.truncate(words, 100)

    with pytest.raises(OSError, match="shrank"):
        scan(str(words), [Cutter(str(words))])


def test_a_column_outside_the_row_has_no_cells(words):
    table = table_of(words, binary_field(Kind.UNSIGNED, 2, offset=3), rows=9, row_bytes=4)
    with pytest.raises(AttributeError, match="NoneType"):
        read_column(table)


def elements(path, *axes, **more):
    data_type = DataType("word", Kind.UNSIGNED, 2)
    axes = tuple(Axis("axis", *each) for each in axes)
    array = Array(name="A", kind="IMAGE", path=str(path), type=data_type, axes=axes, **more)
    found = []
    for first, stored in iter_elements(array):
        assert first == len(found)
        found += stored.tolist()
    return found


@pytest.mark.parametrize("samples", [1, 3, 45])
def test_strides_step_over_prefixes_and_planes(words, small_chunks, samples):
    cube = np.arange(1000).reshape(4, 5, 50)
    found = elements(words, (4, 500), (3, 100), (samples, 2), first=4)
    assert found == cube[:, :3, 2 : 2 + samples].ravel().tolist()


def test_an_array_stops_with_its_file(words, small_chunks):
    assert elements(words, (10**18, 2 * 10**18), (10**18, 2)) == list(range(1000))
    assert elements(words, (10**18, 14), (4, 2), offset=1980) == [990, 991, 992, 993, 997, 998, 999]


def test_elements_that_overlap_are_refused(words):
    with pytest.raises(PdscheckError, match="overlap"):
        elements(words, (10**18, 0), (2, 2))


@pytest.mark.parametrize("form", [Form.CHARACTER, Form.DELIMITED])
def test_a_longer_index_or_inventory_comes_in_chunks_no_larger(tmp_path, form):
    def largest(rows):
        path = tmp_path / "names.tab"
        path.write_bytes((b"x" * 62 + b"\r\n") * rows)
        name = text_field(Grammar.STRING, size=62)
        counts = [
            c.count for c in iter_rows(table_of(path, name, rows=rows, form=form, row_bytes=64))
        ]
        assert sum(counts) == rows
        return max(counts)

    assert largest(100_000) == largest(10_000)


def test_records_are_the_whole_rows_that_the_file_holds(words):
    table = table_of(words, WORD, rows=1000, row_bytes=6, offset=2)
    assert list(iter_records(table)) == [
        struct.pack(">3H", n, n + 1, n + 2) for n in range(1, 998, 3)
    ]
