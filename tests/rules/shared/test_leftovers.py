import pytest

from tests.support import fits, pds3, pds4
from tests.support.running import findings

ROWS = b" 12\r\n 34\r\n 56\r\n"
PIXELS = bytes(range(1, 49))


def verdicts(label):
    return [f"{each.severity} {each.code}:{each.variant}".rstrip(":") for each in findings(label)]


def write_text(folder, data, rows, **values):
    table = pds3.table(
        pds3.column("N", "ASCII_INTEGER", 1, 3), rows=rows, row_bytes=5, form="ASCII"
    )
    return pds3.write_detached(folder / "A.TAB", data, table, record_bytes=5, **values)


@pytest.mark.parametrize(
    ("data", "rows", "expected"),
    [
        (ROWS, 3, []),
        (ROWS + b"\r\n\x1a", 3, []),
        (ROWS, 2, ["error object.leftover:rows"]),
        (ROWS, 0, ["error object.leftover:rows"]),
        (ROWS + b"End of table\r\n", 3, ["warning object.leftover:other"]),
    ],
)
def test_rows_after_the_last(tmp_path, data, rows, expected):
    label = write_text(
        tmp_path, data, rows, RECORD_TYPE="STREAM", FILE_RECORDS=None, RECORD_BYTES=None
    )
    assert verdicts(label) == expected


def test_the_finding_counts_the_rows_at_the_line_of_their_table(tmp_path):
    [finding] = findings(write_text(tmp_path, ROWS, 1))
    assert finding.message.endswith("the next 10 bytes, which would make 2 more rows")
    assert (finding.excerpt, finding.expected, finding.found) == ("OBJECT = TABLE", 5, 15)


@pytest.mark.parametrize(
    ("data", "lines", "samples", "expected"),
    [
        (PIXELS, 3, 8, []),
        (PIXELS, 2, 8, ["error object.leftover:rows"]),
        (PIXELS, 3, 7, ["error object.leftover:width"]),
        (PIXELS, 4, 5, []),
        (PIXELS[:32] + bytes(16), 2, 8, []),
        (PIXELS[:32] + b"LBLSIZE=16      ", 2, 8, []),
    ],
)
def test_lines_after_the_last(tmp_path, data, lines, samples, expected):
    image = pds3.image(lines, samples)
    assert (
        verdicts(pds3.write_detached(tmp_path / "A.IMG", data, image, record_bytes=16)) == expected
    )


def test_a_narrow_row_stands_for_the_faults_that_follow_from_it(tmp_path):
    column = pds3.column("N", "MSB_INTEGER", 1, 4, VALID_MAXIMUM=9)
    table = pds3.table(column, rows=3, row_bytes=3)
    label = pds3.write_detached(tmp_path / "A.DAT", b"\0\0\0\7" * 3, table, record_bytes=4)
    assert verdicts(label) == ["error object.leftover:width"]


def test_pds4_may_describe_part_of_a_file_and_fits_has_its_own_rules(tmp_path):
    part = pds4.write_product(tmp_path / "a.img", PIXELS, pds4.array((2, 8), "SignedMSB2"))
    array = pds4.array((3, 8), "SignedMSB2", offset=fits.BLOCK)
    units = fits.primary((8, 3), 16, PIXELS) + fits.extension("IMAGE", (4,))
    whole = pds4.write_product(tmp_path / "b.fit", units, array)
    found = findings(part, whole, select=["object"])
    assert [(f.at.file, f.severity, f.variant) for f in found] == [(str(part), "warning", "rows")]


@pytest.mark.parametrize(("offset", "codes"), [(3, []), (4, ["table.start"])])
def test_a_delimited_table_starts_with_a_whole_value(tmp_path, offset, codes):
    table = pds4.delimited_table(2, pds4.field("n"), offset=offset)
    label = pds4.write_product(tmp_path / "a.csv", b"n\r\n12\r\n34\r\n", table)
    assert [each.code for each in findings(label, select=["table", "field"])] == codes


def test_a_delimited_table_that_skips_its_whole_first_value(tmp_path):
    table = pds4.delimited_table(2, pds4.field("n"), pds4.field("m"), offset=1)
    label = pds4.write_product(tmp_path / "a.csv", b"1,2\r\n3,4\r\n", table)
    assert [each.code for each in findings(label, select=["table", "field"])] == ["table.start"]


@pytest.mark.parametrize(("length", "expected"), [(6, []), (3, [("warning", "other")])])
def test_a_text_that_goes_on_past_its_length(tmp_path, length, expected):
    text = pds4.element("Stream_Text", offset=0, object_length=length)
    label = pds4.write_product(tmp_path / "a.txt", b"a\r\nb\r\n", text)
    found = findings(label, select=["object"])
    assert [(each.severity, each.variant) for each in found] == expected
