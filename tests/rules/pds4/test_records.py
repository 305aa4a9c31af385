import pytest

from tests.support import pds4
from tests.support.running import findings


@pytest.mark.parametrize(("records", "is_stale"), [(1, True), (2, False), (3, False), (4, True)])
def test_a_file_counts_its_rows_with_or_without_the_heading(tmp_path, records, is_stale):
    objects = pds4.header(3, "PDS DSV 1"), pds4.delimited_table(2, pds4.field("n"), offset=3)
    label = pds4.write_product(tmp_path / "a.csv", b"n\r\n1\r\n2\r\n", *objects)
    pds4.edit(label, "</file_size>", f"</file_size><records>{records}</records>")

    found = findings(label, select=["file"])

    assert [(each.code, each.severity) for each in found] == [
        ("file.records", "warning")
    ] * is_stale
