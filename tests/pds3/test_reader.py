import pytest

from pdscheck.model import Dialect, Form, Grammar, Kind, LimitExceeded, Role, Stream
from pdscheck.pds3.datatypes import data_type, type_name
from pdscheck.pds3.parser import parse_label
from pdscheck.pds3.reader import read_product
from tests.support.pds3 import block, column, image, keywords, label, table, variable_records, write

COLUMN = column("A", "MSB_INTEGER", 1, 4)
TABLE = table(COLUMN, rows=2, row_bytes=4)


@pytest.fixture
def read(tmp_path):
    def read(*objects, name="A.LBL", dialect=None, **values):
        path = write(tmp_path / name, label(*objects, **values))
        return read_product(parse_label(str(path)), str(tmp_path), dialect)

    return read


@pytest.fixture
def only(read):
    def only(text):
        [placed] = read(text, **{f"_{text.split()[2]}": '"A.DAT"'}).objects
        return placed

    return only


def including(name, **values):
    return table(rows=2, row_bytes=4, COLUMNS=1, _STRUCTURE=f'"{name}"', **values)


@pytest.mark.parametrize(
    ("pointer", "file", "offset"),
    [
        ("3", "A.LBL", 20),
        ("3 <BYTES>", "A.LBL", 2),
        ('"A.DAT"', "A.DAT", 0),
        ('("A.DAT")', "A.DAT", 0),
        ("A.DAT", "A.DAT", 0),
        ('("A.DAT", 3)', "A.DAT", 20),
        ("('A.DAT',\r\n 3<bytes>)", "A.DAT", 2),
        ('("[SUB.DIR]A.DAT", 2)', "SUB/DIR/A.DAT", 10),
    ],
)
def test_pointer_forms(read, tmp_path, pointer, file, offset):
    product = read(TABLE, RECORD_TYPE="FIXED_LENGTH", RECORD_BYTES=10, _TABLE=pointer)
    assert [(each.path, each.offset) for each in product.objects] == [
        (str(tmp_path / file), offset)
    ]
    assert product.findings == ()


def test_a_record_of_a_stream_is_a_line(read, tmp_path):
    write(tmp_path / "A.DAT", b"x" * 70_000 + b"\r\nabc\r\ndata")
    [placed] = read(TABLE, RECORD_TYPE="STREAM", RECORD_BYTES=9, _TABLE='("A.DAT", 3)').objects
    assert placed.offset == 70_007


@pytest.mark.parametrize(("record", "decoded"), [(bytes(8), True), (bytes(4), False)])
def test_an_object_is_decoded_only_within_one_variable_record(read, tmp_path, record, decoded):
    write(tmp_path / "A.DAT", variable_records(b"abc", record, record))
    [placed] = read(TABLE, RECORD_TYPE="VARIABLE_LENGTH", _TABLE='("A.DAT", 2)').objects
    assert (placed.offset, isinstance(placed, Stream)) == (8, not decoded)


def test_each_file_of_a_combined_label_has_its_own_records(read):
    fixed = {"RECORD_TYPE": "FIXED_LENGTH", "FILE_RECORDS": 3}
    product = read(
        block("FILE", TABLE, **fixed, RECORD_BYTES=4, _TABLE='("A.DAT", 2)', MD5_CHECKSUM='"ab"'),
        block("FILE", TABLE, **fixed, RECORD_BYTES=8, FILE_NAME='"B.DAT"', _TABLE=2),
        block("HK_FILE", TABLE, **fixed, RECORD_BYTES=5, FILE_NAME='"C.DAT"'),
    )
    assert [(f.name, f.declared_size, f.objects[0].offset, bool(f.md5)) for f in product.files] == [
        ("A.DAT", 12, 4, True),
        ("B.DAT", 24, 8, False),
        ("C.DAT", 15, 0, False),
    ]


def test_the_uncompressed_form_of_a_file_need_not_exist(read):
    product = read(
        block("COMPRESSED_FILE", FILE_NAME='"A.JP2"', RECORD_TYPE="UNDEFINED"),
        block("UNCOMPRESSED_FILE", image(2, 2), FILE_NAME='"A.IMG"', _IMAGE='"A.IMG"'),
    )
    assert [file.name for file in product.files] == ["A.JP2"]


def test_the_only_object_of_an_attached_label_needs_no_pointer(read):
    product = read(
        TABLE, name="A.DAT", RECORD_TYPE="FIXED_LENGTH", RECORD_BYTES=4, LABEL_RECORDS=200
    )
    assert ([each.offset for each in product.objects], product.findings) == ([800], ())


def test_format_files_nest_merge_and_are_shared(read, tmp_path):
    write(tmp_path / "label/outer.fmt", keywords(ROW_SUFFIX_BYTES=1, _STRUCTURE='"INNER.FMT"'))
    write(tmp_path / "label/INNER.FMT", COLUMN)
    first, second = (
        read(including("OUTER.FMT"), name=f"data/{name}/A.LBL", _TABLE='"A.DAT"') for name in "xy"
    )
    [placed] = first.tables
    assert (placed.size, placed.source.value("ROW_SUFFIX_BYTES")) == (10, "1")
    assert placed.members[0].at.file == str(tmp_path / "label/INNER.FMT")
    assert placed.members is second.tables[0].members
    assert [file.role for file in first.files] == [Role.DATA, Role.FORMAT, Role.FORMAT]


def test_catalog_files_may_lie_in_a_folder_of_catalog(read, tmp_path):
    path = write(tmp_path / "CATALOG/TARGETS/MARS.CAT", "x")
    volume = block("VOLUME", block("CATALOG", _TARGET_CATALOG='{"MARS.CAT"}'))
    assert [(file.role, file.path) for file in read(volume).files] == [(Role.CATALOG, str(path))]


def test_catalog_files_named_without_their_extension_are_one_finding(read, tmp_path):
    paths = [str(write(tmp_path / f"CATALOG/{name}.CAT", "x")) for name in ("IO", "MARS")]
    product = read(block("VOLUME", block("CATALOG", _TARGET_CATALOG='{"IO", "MARS"}')))
    assert [file.path for file in product.files] == paths
    assert [(each.code, each.count) for each in product.findings] == [("pointer.extension", 2)]


def test_includes_that_double_are_refused(read, tmp_path):
    for level in range(40):
        write(tmp_path / f"F{level}.FMT", keywords(_STRUCTURE=f'"F{level + 1}.FMT"') * 2)
    with pytest.raises(LimitExceeded, match="1,000,000 statements"):
        read(including("F0.FMT"), _TABLE='"A.DAT"')


def test_a_long_chain_of_includes_is_refused(read, tmp_path):
    for level in range(150):
        write(tmp_path / f"F{level}.FMT", keywords(_STRUCTURE=f'"F{level + 1}.FMT"'))
    with pytest.raises(LimitExceeded, match="100 deep"):
        read(including("F0.FMT"), _TABLE='"A.DAT"')


def test_a_dialect_mends_spellings_with_a_finding_each(read, tmp_path):
    bits = block("BIT_COLUMN", NAME="B", START_BYTE=2, BYTES=3)
    write(tmp_path / "A.FMT", column("A", "MSB_INTERGER", 1, 4, bits))
    dialect = Dialect(
        {
            "STRUCTURE": "^STRUCTURE",
            "BIT_COLUMN/START_BYTE": "START_BIT",
            "BIT_COLUMN/BYTES": "BITS",
        },
        {"MSB_INTERGER": "MSB_INTEGER"},
    )
    text = table(rows=1, row_bytes=4, STRUCTURE='"A.FMT"')
    product = read(text, dialect=dialect, _TABLE='"A.DAT"')
    [field] = product.tables[0].members
    [bit_field] = field.bit_fields
    assert (field.type.kind, field.size, bit_field.start, bit_field.bits) == (Kind.SIGNED, 4, 1, 3)
    assert sorted((each.code, each.variant) for each in product.findings) == [
        ("keyword.misspelling", word)
        for word in ("BYTES", "MSB_INTERGER", "START_BYTE", "STRUCTURE")
    ]
    assert read(text, _TABLE='"A.DAT"').tables[0].members == ()


def test_items_containers_and_prefixes(only):
    items = column("V", "PC_REAL", 3, 10, ITEMS=2, ITEM_BYTES=4, ITEM_OFFSET=6)
    container = block("CONTAINER", items, NAME="C", START_BYTE=5, BYTES=12, REPETITIONS=3)
    placed = only(
        table(COLUMN, container, rows=2, row_bytes=40, ROW_PREFIX_BYTES=7, name="HK_SERIES")
    )
    assert (placed.kind, placed.size) == ("SERIES", 94)
    assert [(each.name, each.offset, each.field.size, each.repeats) for each in placed.columns] == [
        ("A", 7, 4, ()),
        ("V", 13, 4, ((3, 12), (2, 6))),
    ]


def test_meaning(only):
    values = {"UNIT": '"N/A"', "OFFSET": 2, "MISSING_CONSTANT": "16#FF#", "NULL_CONSTANT": 0}
    text = column("A", "INTEGER", 1, 4, **values, VALID_MAXIMUM=9, MINIMUM="UNK", MAXIMUM=8)
    meaning = only(table(text, rows=1, row_bytes=4)).members[0].meaning
    assert (meaning.unit, meaning.offset.text, meaning.valid_maximum.text) == ("", "2", "9")
    assert [each.text for each in meaning.special.values()] == ["16#FF#", "0"]
    assert list(meaning.statistics) == ["maximum"]


def test_a_binary_type_in_an_ascii_table_is_read_as_text(only):
    placed = only(table(column("A", "IEEE_REAL", 1, 9), rows=1, row_bytes=11, form="ASCII"))
    assert (placed.members[0].type.grammar, placed.record_delimiter) == (Grammar.PDS3_REAL, b"\r\n")


def test_spreadsheet_fields_go_by_their_number(only):
    fields = [
        block("FIELD", NAME=name, FIELD_NUMBER=n, DATA_TYPE="TIME") for name, n in ("B2", "A1")
    ]
    placed = only(block("SPREADSHEET", *fields, ROWS=1, FIELD_DELIMITER='"VERTICAL_BAR"'))
    assert (placed.form, placed.field_delimiter) == (Form.DELIMITED, b"|")
    assert [each.name for each in placed.columns] == ["A", "B"]


@pytest.mark.parametrize(
    ("storage", "axes", "size"),
    [
        ("BAND_SEQUENTIAL", [("Band", 2, 39), ("Line", 3, 13), ("Sample", 4, 2)], 78),
        ("LINE_INTERLEAVED", [("Line", 3, 21), ("Band", 2, 8), ("Sample", 4, 2)], 63),
        ("SAMPLE_INTERLEAVED", [("Line", 3, 21), ("Sample", 4, 4), ("Band", 2, 2)], 63),
    ],
)
def test_images(only, storage, axes, size):
    edges = {"LINE_PREFIX_BYTES": 4, "LINE_SUFFIX_BYTES": 1}
    placed = only(image(3, 4, BANDS=2, BAND_STORAGE_TYPE=storage, **edges))
    assert (list(placed.axes), placed.first, placed.size) == (axes, 4, size)


@pytest.mark.parametrize(("encoding", "size"), [("JP2", None), ('"CLEM-JPEG-1 DECOMPRESSED"', 24)])
def test_an_encoded_image_has_no_size(only, encoding, size):
    assert only(image(3, 4, ENCODING_TYPE=encoding)).size == size


def test_a_qube_with_side_bottom_and_back_planes(only):
    core = {"CORE_ITEMS": "(3, 2, 2)", "CORE_ITEM_BYTES": 2, "CORE_ITEM_TYPE": "SUN_INTEGER"}
    suffix = {"SUFFIX_ITEMS": "(1, 2, 1)", "SUFFIX_BYTES": 4, "LINE_SUFFIX_NAME": "(P, Q)"}
    placed = only(block("QUBE", AXIS_NAME="(SAMPLE, LINE, BAND)", **core, **suffix))
    # A line is 3 x 2 + 4 bytes, a suffix line 4 x 4, a band two of each, the back plane 4 x 4 x 4.
    assert (placed.size, [axis.stride for axis in placed.axes]) == (168, [52, 10, 2])
    assert [(each.first, [axis.stride for axis in each.axes]) for each in placed.planes] == [
        (6, [52, 10]),
        (20, [52, 4]),
        (36, [52, 4]),
        (104, [16, 4]),
    ]
    assert [each.name for each in placed.planes[1:3]] == ["P", "Q"]


def test_arrays_collections_and_histograms(only):
    element = block("ELEMENT", NAME="E", DATA_TYPE="LSB_INTEGER", BYTES=2)
    inner = block("ARRAY", element, NAME="I", AXIS_ITEMS=3, START_BYTE=3)
    nested = only(block("ARRAY", inner, AXIS_ITEMS="(4, 5)"))
    assert (nested.shape, nested.size, nested.contiguous) == ((4, 5, 3), 120, True)
    records = only(block("ARRAY", block("COLLECTION", element, inner, BYTES=8), AXIS_ITEMS=5))
    assert (records.size, [(c.offset, c.cells) for c in records.columns]) == (40, [(0, 1), (2, 3)])
    assert (
        only(block("IMAGE_HISTOGRAM", ITEMS=256, ITEM_TYPE="VAX_INTEGER", ITEM_BITS=32)).size
        == 1024
    )


@pytest.mark.parametrize(("prefix", "interleaved"), [(4, True), (3, False)])
def test_tables_interleave_only_if_their_rows_keep_apart(read, prefix, interleaved):
    first = table(COLUMN, rows=2, row_bytes=4, name="A_TABLE", ROW_SUFFIX_BYTES=4)
    second = table(COLUMN, rows=2, row_bytes=8 - prefix, name="B_TABLE", ROW_PREFIX_BYTES=prefix)
    product = read(first, second, _A_TABLE='"A.DAT"', _B_TABLE='"A.DAT"')
    assert [each.interleaved for each in product.objects] == [interleaved] * 2


@pytest.mark.parametrize(
    ("name", "text", "kind"),
    [
        ("A.LBL", TABLE, "data"),
        ("INDEX.LBL", block("RDR_INDEX_TABLE"), "index"),
        ("VOLDESC.CAT", block("VOLUME"), "volume"),
        ("REF.CAT", block("REFERENCE"), "catalog"),
        ("AAREADME.TXT", block("TEXT"), "text"),
        ("A.LBL", block("PDF_DOCUMENT"), "document"),
        ("A.FMT", COLUMN, "format"),
    ],
)
def test_kinds_of_product(read, name, text, kind):
    assert read(text, name=name).kind == kind


@pytest.mark.parametrize(
    ("written", "size", "preferred"),
    [
        ("VAX_INTEGER", 2, "LSB_INTEGER"),
        ("sun real", 8, "IEEE_REAL"),
        ("VAX_DOUBLE", 8, "VAX_REAL"),
        ("TIME", 23, "TIME"),
        ("BOGUS", 4, None),
    ],
)
def test_type_aliases(written, size, preferred):
    assert type_name(data_type(written, size)) == preferred
