"""The rules on one PDS3 label: each case plants one defect in a product that passes."""

import pytest

from tests.support.pds3 import (
    block,
    column,
    image,
    keywords,
    label,
    table,
    variable_records,
    write,
    write_attached,
    write_detached,
)
from tests.support.running import findings

DATA = bytes(range(1, 17))
COLUMN = column("A", "MSB_INTEGER", 1, 4)
TABLE = table(COLUMN, rows=2, row_bytes=8)
TEXT = block("TEXT", NOTE='"Notes."', PUBLICATION_DATE="2001-01-01")


def verdicts(path, **settings):
    """Each finding as `severity code:variant`."""
    return sorted(
        f"{each.severity} {each.code}:{each.variant}".rstrip(":")
        for each in findings(path, **settings)
    )


def cases(*rows):
    return pytest.mark.parametrize(
        ("given", "expected"), [(given, list(expected)) for given, *expected in rows]
    )


def edited(path, old, new):
    assert old in path.read_bytes()
    return write(path, path.read_bytes().replace(old, new, 1))


@pytest.fixture
def detached(tmp_path):
    def detached(*objects, data=DATA, **values):
        return write_detached(
            tmp_path / "A.DAT", data, *objects or [TABLE], record_bytes=8, **values
        )

    return detached


@pytest.fixture
def attached(tmp_path):
    return lambda **values: write_attached(
        tmp_path / "A.DAT", DATA, TABLE, record_bytes=8, **values
    )


@cases(
    ({},),
    ({"PDS_VERSION_ID": None}, "error syntax.version:missing"),
    ({"PDS_VERSION_ID": "PDS4"}, "error syntax.version:value"),
    ({"PDS_VERSION_ID": "PDS2"}, "warning syntax.version:value"),
    ({"TARGET_NAME": None, "PRODUCT_ID": None}, "warning keyword.identification"),
    ({"SPACECRAFT_CLOCK_STOP_COUNT": None}, "warning keyword.identification"),
    (
        {
            "INSTRUMENT_NAME": None,
            "INSTRUMENT_ID": "MOLA",
            "START_TIME": '"N/A"',
            "STOP_TIME": "UNK",
        },
    ),
    ({"TARGET_NAME": "NULL"}, "warning keyword.null"),
    ({"DATA_SET_ID": '"MGS_MOLA_V1"'}, "warning keyword.data_set_id"),
    ({"DATA_SET_ID": '"MGS-M/X-MOLA-3/4-RDR-V1.0"', "DATA_SET_NAME": '"MGS MOLA V1.0"'},),
    ({"DATA_SET_NAME": '"MGS MOLA V2.0"'}, "warning keyword.data_set_id"),
    ({"START_TIME": "1999-060T01:00:01"}, "error time.order:time"),
    ({"START_TIME": "1999-060T01:00:00.5"},),
    ({"STOP_TIME": "1999-03-01"},),
    ({"STOP_TIME": '"1999-02-30"'}, "error time.invalid:value"),
    ({"STOP_TIME": "1999-02-30"}, "error time.invalid:value"),
    ({"STOP_TIME": '"last week"'}, "warning time.invalid:text"),
    ({"STOP_TIME": '"0000-00-00T00:00:00"'}, "warning time.zero"),
    ({"SPACECRAFT_CLOCK_STOP_COUNT": 99}, "error time.order:clock"),
    ({"SPACECRAFT_CLOCK_START_COUNT": '"1/900.5"', "SPACECRAFT_CLOCK_STOP_COUNT": '"2/100.5"'},),
    ({"SPACECRAFT_CLOCK_START_COUNT": "9.25", "SPACECRAFT_CLOCK_STOP_COUNT": "9.5"},),
    ({"RECORD_TYPE": None}, "warning records.keyword:missing"),
    ({"RECORD_TYPE": "FIXED"}, "error records.type"),
    ({"RECORD_BYTES": None}, "error records.keyword:missing"),
    ({"RECORD_BYTES": -8}, "error records.keyword:value"),
    ({"FILE_RECORDS": "TWO"}, "error records.keyword:value"),
    ({"FILE_RECORDS": "UNK"}, "warning records.keyword:unknown"),
    ({"_TABLE": '("A.DAT", 0)'}, "error pointer.position:below_one"),
    (
        {"_TABLE": '("A.DAT", 2)', "RECORD_TYPE": "UNDEFINED", "RECORD_BYTES": None},
        "error pointer.position:no_record_length",
    ),
    ({"_TABLE": '("A.DAT", 1.5)'}, "error pointer.form"),
    ({"_TABLE": '("A.DAT", 1 <KM>)'}, "error pointer.form"),
    ({"_TABLE": '(1, "A.DAT")'}, "error pointer.form"),
    ({"_TABLE": '("A.DAT", 9)', "RECORD_TYPE": "STREAM"}, "error object.extent:start"),
    ({"_TABLE": None}, "error object.no_pointer"),
    ({"_TABLE": "UNK"}, "incomplete object.unknown_layout"),
    ({"_TABLE": None, "_HK_TABLE": '"A.DAT"'}, "error pointer.no_object:name"),
    ({"_IMAGE": '"A.DAT"'}, "error pointer.no_object"),
    ({"_HEADER": '"A.DAT"'}, "warning pointer.undescribed"),
    ({"_DESCRIPTION": '"N/A"'},),
)
def test_keywords_of_the_label(detached, given, expected):
    assert verdicts(detached(**given)) == expected


@cases(
    ((b"\nEND\r\n", b"\n"), "error syntax.end:missing"),
    ((b"\nEND\r\n", b"\nEND\r\nA = 1\r\n"), "warning syntax.after_end"),
    ((b"\nEND\r\n", b"\nEND\r\n   \r\n\0"),),
    ((b"PDS_V", b"NOTE = 1\r\nPDS_V"), "error syntax.version:order"),
    ((b"PDS_V", b"CCSD3ZF0000100000001NJPL3IF0PDSX00000001\r\nPDS_V"),),
    ((b"ROWS = 2", b"ROWS = 2\r\nROWS = 2"), "warning keyword.repeated:same"),
    ((b"ROWS = 2", b"ROWS = 2\r\nROWS = 3"), "error keyword.repeated:different"),
    ((b"= MARS", b"= MARS\r\nTARGET_NAME = IO"), "warning keyword.repeated:different"),
    ((b"ROWS = 2", b"ROWS ="), "error syntax.value:missing"),
    ((b"END_OBJECT = COLUMN\r\n", b""), "error syntax.block:unclosed"),
)
def test_the_text_of_the_label(detached, given, expected):
    assert verdicts(edited(detached(), *given)) == expected


def of_columns(*columns, **values):
    return table(*columns, rows=2, row_bytes=8, **values)


def items(size, **values):
    return of_columns(column("A", "MSB_INTEGER", 1, size, ITEMS=2, **values))


def qube(**values):
    core = {"CORE_ITEMS": "(2, 2, 2)", "CORE_ITEM_BYTES": 2, "CORE_ITEM_TYPE": "MSB_INTEGER"}
    axes = {"AXES": 3, "AXIS_NAME": "(SAMPLE, LINE, BAND)", "SUFFIX_ITEMS": "(0, 0, 0)"}
    return block("SPECTRAL_QUBE", **{**core, **axes, **values})


CONTAINER = block(
    "CONTAINER", COLUMN, NAME="C", START_BYTE=1, BYTES=4, REPETITIONS=2, DESCRIPTION="X"
)


@cases(
    (of_columns(COLUMN, ROWS=None), "error object.keyword:layout"),
    (of_columns(COLUMN, COLUMNS=None), "warning object.keyword:descriptive"),
    (of_columns(column("A", "MSB_INTEGER", None, 4)), "error object.keyword:layout"),
    (of_columns(COLUMN, ROWS=-2), "error object.count"),
    (of_columns(COLUMN, ROW_BYTES='"eight"'), "error object.count"),
    (of_columns(column("A", "MSB_INTEGER", 0, 4)), "error object.count"),
    (of_columns(COLUMN, ROWS="UNK"), "incomplete object.unknown_layout"),
    (of_columns(COLUMN, ROWS=10**18), "error object.extent:table"),
    (of_columns(COLUMN, form="BYNARY"), "error object.choice"),
    (of_columns(COLUMN, COLUMNS=2), "error table.column_count"),
    (of_columns(CONTAINER, COLUMNS=1),),
    (of_columns(CONTAINER, COLUMNS=2),),
    (of_columns(CONTAINER, COLUMNS=5), "warning table.column_count:containers"),
    (items(8, ITEM_BYTES=4),),
    (items(8),),
    (items(6, ITEM_BYTES=2, ITEM_OFFSET=4),),
    (items(8, ITEM_BYTES=2), "error table.item_bytes"),
    (items(2, ITEM_BYTES=2), "warning table.item_bytes:one_item"),
    (items(4, ITEM_BYTES=2, ITEM_OFFSET=4), "warning table.item_bytes:gaps"),
    (of_columns(column("A", "MSB_INTERGER", 1, 4)), "error type.unknown"),
    (of_columns(column("A", '"MSB INTEGER"', 1, 4)), "warning type.unknown:spelling"),
    (of_columns(column("A", "IEEE_REAL", 1, 6)), "error type.width:real"),
    (of_columns(column("A", "LSB_INTEGER", 1, 3)), "warning type.width:integer"),
    (of_columns(column("A", '"N/A"', 1, 3)),),
    (of_columns(COLUMN, column("B", '"N/A"', 4, 3)), "warning layout.overlap:spare"),
    (of_columns(COLUMN, column("B", "BINARY_CODED_DECIMAL", 4, 3)), "error layout.overlap"),
    (of_columns(COLUMN, column("B", "EBCDIC_CHARACTER", 4, 3)), "error layout.overlap"),
    (image(2, 4),),
    (image(2, 4, "PC_REAL"), "error type.width:real"),
    (image(2, 2, BANDS=2, BAND_STORAGE_TYPE="BSQ"), "error object.choice"),
    (image(2, 2, BANDS=2), "warning object.keyword:descriptive"),
    (qube(),),
    (qube(AXES=2), "error qube.axes"),
    (qube(SUFFIX_ITEMS="(0, 0)"), "error qube.axes"),
    (qube(SUFFIX_ITEMS="(0, 0, 1001)"), "error input.limit"),
    (qube(CORE_ITEMS="(2, X, 2)"), "error object.count"),
)
def test_object_definitions(detached, given, expected):
    assert verdicts(detached(given)) == expected


@cases(
    ("ASCII_INTEGER",),
    ("MSB_INTEGER", "error type.binary_in_ascii:binary"),
    ("INTEGER", "warning type.binary_in_ascii:generic"),
)
def test_types_of_an_ascii_table(detached, given, expected):
    text = of_columns(column("A", given, 1, 6), form="ASCII")
    assert verdicts(detached(text, data=b"    12\r\n" * 2)) == expected


@cases(((1, 2),), ((1, 1), "error table.field_number"))
def test_field_numbers(detached, given, expected):
    own = {"DATA_TYPE": "ASCII_INTEGER", "BYTES": 3}
    fields = [
        block("FIELD", NAME=f"F{n}", FIELD_NUMBER=each, **own) for n, each in enumerate(given)
    ]
    sheet = block("SPREADSHEET", *fields, ROWS=2, ROW_BYTES=8, FIELDS=2, FIELD_DELIMITER="COMMA")
    assert verdicts(detached(sheet, data=b"12,345\r\n" * 2, RECORD_TYPE="STREAM")) == expected


def test_a_header_without_a_pointer(detached):
    header = block("HEADER", BYTES=8, HEADER_TYPE="TEXT")
    assert verdicts(detached(TABLE, header)) == ["warning object.unplaced"]


def test_a_fault_of_many_columns_is_one_finding_that_names_the_first(detached):
    text = of_columns(*(column(f"C{n}", "BOGUS", n, 1) for n in range(1, 9)))
    [finding] = findings(detached(text))
    assert (finding.count, finding.at.object, finding.at.field) == (8, "TABLE", "C1")
    assert (finding.at.keyword, finding.excerpt) == ("DATA_TYPE", "DATA_TYPE = BOGUS")


@cases(
    (COLUMN,),
    (keywords(ROW_BYTES=8) + COLUMN + "END\r\n",),
    (keywords(ROW_BYTES=4) + COLUMN, "error keyword.repeated:different"),
    (keywords(PDS_VERSION_ID="PDS3") + COLUMN, "warning syntax.format_file:version"),
    (keywords(_STRUCTURE='"A.FMT"'), "error pointer.circular"),
    (keywords(_STRUCTURE='"NONE.FMT"'), "error file.missing:format"),
    (keywords(_STRUCTURE=3), "error pointer.form"),
    (COLUMN.replace("\r", ""), "error syntax.line_end:lf"),
    ("", "error syntax.not_a_label:empty"),
)
def test_format_files(detached, tmp_path, given, expected):
    write(tmp_path / "A.FMT", given)
    assert verdicts(detached(of_columns(COLUMNS=1, _STRUCTURE='"A.FMT"'))) == expected


@cases(
    ({},),
    ({"padding": b"\0"}, "warning records.padding:nul"),
    ({"padding": b"x"}, "warning records.padding:other"),
    ({"padding": b"\t"}, "info records.padding:tab"),
    ({"padding": b"\n"}, "info records.padding:white_space"),
    ({"LABEL_RECORDS": None}, "error records.keyword:missing"),
    ({"LABEL_RECORDS": 10}, "error records.label_size:bytes"),
    ({"LABEL_RECORDS": 10**18}, "error records.data_start:inside"),
    ({"_TABLE": 10}, "error records.data_start:inside"),
)
def test_attached_labels(attached, given, expected):
    assert verdicts(attached(**given)) == expected


def test_records_between_the_label_and_the_data(tmp_path):
    records = {"RECORD_BYTES": 8, "FILE_RECORDS": 103, "LABEL_RECORDS": 100}
    text = label(TABLE, RECORD_TYPE="FIXED_LENGTH", **records, _TABLE=102)
    path = write(tmp_path / "A.DAT", text.encode().ljust(808) + DATA)
    assert verdicts(path) == ["warning records.data_start:gap"]


@cases((3,), (4, "error records.count:short"), (2, "warning records.count:long"))
def test_lines_of_a_stream(detached, given, expected):
    path = detached(TEXT, data=b"one\r\ntwo\r\nthree", RECORD_TYPE="STREAM", FILE_RECORDS=given)
    assert verdicts(path) == expected


@cases((7,), (80,), (6, "warning records.line_length"))
def test_the_longest_line_of_a_stream(detached, given, expected):
    keywords = {"RECORD_TYPE": "STREAM", "RECORD_BYTES": given, "FILE_RECORDS": 3}
    assert verdicts(detached(TEXT, data=b"one\r\nthree\r\nfour", **keywords)) == expected


CHAIN = variable_records(b"abc", b"defgh", b"ij")


@cases(
    (CHAIN,),
    (CHAIN + bytes(100),),
    (CHAIN[:-1], "error records.chain:cut"),
    (CHAIN[:-4], "error records.chain:short"),
    (CHAIN + variable_records(b"k"), "warning records.chain:long"),
    (variable_records(b"abc", b"x" * 9, b"ij"), "error records.chain:length"),
)
def test_variable_length_records(detached, given, expected):
    encoded = image(9, 9, ENCODING_TYPE="RICE")
    path = detached(encoded, data=given, RECORD_TYPE="VARIABLE_LENGTH", FILE_RECORDS=3)
    assert verdicts(path) == expected
