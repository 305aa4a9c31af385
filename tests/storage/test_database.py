import os

from pdscheck.storage.database import Database


def test_a_name_that_is_not_utf8_is_looked_up_while_rows_are_being_read():
    odd = os.fsdecode(b"\xff.DAT")
    database = Database()
    database.script("CREATE TABLE files (name TEXT)")
    database.insert("files", 1, [("A.DAT",), (odd,), ("é.DAT",), ("Z.DAT",)])
    found = [
        database.one("SELECT name FROM files WHERE name = ?", name)
        for (name,) in database.query("SELECT name FROM files")
    ]
    database.close()
    assert found == ["A.DAT", odd, "é.DAT", "Z.DAT"]
