import pytest

from tests.support import pds3, pds4
from tests.support.pds4 import field, group
from tests.support.running import findings


def verdicts(label):
    found = findings(label, select=["layout"], content=False)
    return [(f.code.removeprefix("layout."), f.variant, f.severity, f.at.field) for f in found]


def number(name, start, size=2, *inner, **values):
    return pds3.column(name, "MSB_UNSIGNED_INTEGER", start, size, *inner, **values)


def bits(name, start, width, **values):
    own = {"NAME": name, "BIT_DATA_TYPE": "UNSIGNED_INTEGER", "START_BIT": start, "BITS": width}
    return pds3.block("BIT_COLUMN", **own, **values)


def container(name, start, size, times, *columns):
    return pds3.block(
        "CONTAINER", *columns, NAME=name, START_BYTE=start, BYTES=size, REPETITIONS=times
    )


def every_fourth_byte(name, start, items=2):
    return number(name, start, 4 * items - 2, ITEMS=items, ITEM_BYTES=2, ITEM_OFFSET=4)


PDS3_TABLES = {
    "sound": ([number("B", 7), number("A", 1, 4)], None),
    "past the row": ([number("A", 8)], ("outside", "row", "error", "A")),
    "overlap": ([number("A", 1), number("B", 2)], ("overlap", "", "error", "B")),
    "spare": ([number("A", 1), number("SPARE_2", 2)], ("overlap", "spare", "warning", "SPARE_2")),
    "interleaved": ([every_fourth_byte("A", 1), every_fourth_byte("B", 3)], None),
    "ill interleaved": (
        [every_fourth_byte("A", 1), every_fourth_byte("B", 2)],
        ("overlap", "", "error", "B"),
    ),
    "on a later item": ([every_fourth_byte("A", 1), number("B", 5)], ("overlap", "", "error", "B")),
    "crowded items": (
        [number("A", 1, 3, ITEMS=2, ITEM_BYTES=2, ITEM_OFFSET=1)],
        ("overlap", "items", "error", "A"),
    ),
    "same name": ([number("A", 1), number("A", 3)], ("duplicate_name", "", "warning", "A")),
    "spares": ([number("SPARE", 1), number("SPARE", 3)], None),
    "container": ([container("C", 1, 4, 2, number("A", 3))], None),
    "past the container": (
        [container("C", 1, 4, 2, number("A", 4))],
        ("outside", "group", "error", "A"),
    ),
    "long container": ([container("C", 1, 4, 3, number("A", 3))], ("outside", "row", "error", "C")),
    "total for one": (
        [container("C", 1, 4, 2, number("A", 1)), number("B", 5)],
        ("group_length", "total", "error", "C"),
    ),
    "bits": ([number("A", 1, 2, bits("X", 1, 4), bits("Y", 5, 12))], None),
    "bits outside": ([number("A", 1, 2, bits("X", 14, 4))], ("bits_outside", "", "error", "X")),
    "bits overlap": (
        [number("A", 1, 2, bits("X", 1, 4), bits("Y", 4, 4))],
        ("bits_overlap", "", "error", "Y"),
    ),
    "bit items": (
        [number("A", 1, 2, bits("X", 1, 8, ITEMS=4, ITEM_BITS=2), bits("Y", 8, 1))],
        ("bits_overlap", "", "error", "Y"),
    ),
}


@pytest.mark.parametrize(("columns", "verdict"), PDS3_TABLES.values(), ids=PDS3_TABLES)
def test_pds3(tmp_path, columns, verdict):
    table = pds3.table(*columns, rows=1, row_bytes=8)
    label = pds3.write_detached(tmp_path / "A.DAT", bytes(8), table, record_bytes=8)
    assert verdicts(label) == ([verdict] if verdict else [])


def short(name, location, length=2):
    return field(name, location, length, "SignedMSB2")


BILLION = 10**9
PDS4_TABLES = {
    "nested": (
        [group(BILLION, 1, 6 * BILLION, short("a", 1), group(2, 3, 4, short("a", 1)))],
        None,
    ),
    "in a gap": (
        [group(BILLION, 1, 6 * BILLION, short("a", 1)), short("b", 6 * BILLION - 1)],
        None,
    ),
    "on the last": (
        [group(BILLION, 1, 6 * BILLION, short("a", 1)), short("b", 6 * BILLION - 4)],
        ("overlap", "", "error", "b"),
    ),
    "type size": ([short("a", 1, 4)], ("type_size", "", "error", "a")),
    "from zero": ([short("a", 0)], ("outside", "start", "error", "a")),
    "indivisible": ([group(2, 1, 5, short("a", 1))], ("group_length", "", "error", "group 1")),
}


@pytest.mark.parametrize(("members", "verdict"), PDS4_TABLES.values(), ids=PDS4_TABLES)
def test_pds4(tmp_path, members, verdict):
    label = pds4.write_product(tmp_path / "a.dat", b"", pds4.binary_table(0, 6 * BILLION, *members))
    assert verdicts(label) == ([verdict] if verdict else [])


@pytest.mark.parametrize(("width", "severities"), [(3, []), (4, ["warning", "error"])])
def test_fields_stop_before_the_line_end(tmp_path, width, severities):
    table = pds3.table(pds3.column("n", "CHARACTER", 1, width), rows=1, row_bytes=5, form="ASCII")
    pds3.write_detached(tmp_path / "A.TAB", b"123\r\n", table, record_bytes=5)
    table = pds4.character_table(1, 5, field("n", 1, width))
    pds4.write_product(tmp_path / "b.tab", b"123\r\n", table)
    assert verdicts(tmp_path) == [("on_delimiter", "", each, "n") for each in severities]


def test_products_that_share_a_format_file_are_judged_by_their_own_rows(tmp_path):
    pds3.write(tmp_path / "A.FMT", number("A", 3))
    for name, size in (("A", 4), ("B", 3), ("C", 4), ("D", 3)):
        table = pds3.table(rows=1, row_bytes=size, COLUMNS=1, _STRUCTURE='"A.FMT"')
        pds3.write_detached(tmp_path / f"{name}.DAT", bytes(size), table, record_bytes=size)
    assert [(f.found, f.expected) for f in findings(tmp_path, select=["layout"])] == [(4, 3)] * 2
