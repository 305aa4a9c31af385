import os

import pytest

from pdscheck import storage
from pdscheck.model import LimitExceeded
from pdscheck.storage import Problem
from pdscheck.storage.database import Database


def test_a_name_is_found_in_any_case(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "a.tab").write_bytes(b"abc")
    found = storage.find(str(tmp_path), "DATA/A.TAB")
    assert found == (str(tmp_path / "data" / "a.tab"), 3, Problem.NONE, True)
    assert not storage.find(str(tmp_path), "data/a.tab").case_differs


@pytest.mark.parametrize("name", ["../out.tab", "sub/../../out.tab", "{root}/out.tab", "C:\\x"])
def test_a_name_may_not_leave_its_folder(tmp_path, name):
    (tmp_path / "in").mkdir()
    (tmp_path / "out.tab").write_bytes(b"abc")
    found = storage.find(str(tmp_path / "in"), name.format(root=tmp_path))
    assert (found.size, found.problem) == (None, Problem.OUTSIDE)


def test_a_name_may_climb_within_its_volume(tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "out.tab").write_bytes(b"abc")
    assert storage.find(str(tmp_path / "in"), "../out.tab", str(tmp_path)).size == 3


def test_only_regular_files_have_a_size(tmp_path):
    os.mkfifo(tmp_path / "fifo")
    (tmp_path / "folder").mkdir()
    (tmp_path / "loop").symlink_to("loop")
    problems = [
        storage.find(str(tmp_path), name).problem for name in ("fifo", "folder", "loop", "\0")
    ]
    assert problems == [Problem.SPECIAL, Problem.FOLDER, Problem.ABSENT, Problem.ABSENT]
    with pytest.raises(OSError, match="not a regular file"):
        storage.read_bytes(str(tmp_path / "fifo"))


def test_a_file_over_the_limit_is_refused(tmp_path):
    (tmp_path / "a").write_bytes(b"abc")
    with pytest.raises(LimitExceeded):
        storage.read_bytes(str(tmp_path / "a"), limit=2)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_typed_text_reads_alike_however_it_was_saved(tmp_path, encoding):
    (tmp_path / "a").write_bytes("caf\u00e9\r\nb\r".encode(encoding))
    assert storage.read_text(str(tmp_path / "a")) == "caf\u00e9\nb\n"


def test_a_remembered_read_is_traced_each_time(tmp_path):
    storage.listing(str(tmp_path))
    with storage.tracing() as touched:
        storage.listing(str(tmp_path))
    assert touched == {str(tmp_path)}


def test_a_failed_write_leaves_the_old_file_and_no_draft(tmp_path):
    (tmp_path / "a").write_bytes(b"old")
    with pytest.raises(OSError, match="full"), storage.atomic(str(tmp_path / "a")) as file:
        file.write(b"new")
        raise OSError("disk full")
    assert {each.name: each.read_bytes() for each in tmp_path.iterdir()} == {"a": b"old"}


def test_the_database_keeps_names_that_are_not_utf8():
    name = os.fsdecode(b"caf\xe9")
    database = Database()
    database.script("CREATE TABLE names (name TEXT)")
    database.insert("names", 1, [(name,), ("1.10",)])
    assert database.one("SELECT name FROM names WHERE name = ?", name) == name
    assert list(database.query("SELECT * FROM names")) == [(name,), ("1.10",)]
