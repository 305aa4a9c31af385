import pytest

import pdscheck
from pdscheck.model import Axis, Form, Header, Kind, Role, Stream
from pdscheck.pds4.types import DATA_TYPES
from tests.support import pds4
from tests.support.pds4 import element, field, group


@pytest.fixture
def read(tmp_path):
    return lambda *objects: pdscheck.read(pds4.write_product(tmp_path / "a.dat", b"abc", *objects))


def test_identity_and_file(read, tmp_path):
    product = read()
    [file] = product.files
    assert (product.kind, product.version) == ("Product_Observational", "1.0")
    assert product.identifier == "urn:nasa:pds:sample:data:a"
    assert (file.path, file.size, file.declared_size) == (str(tmp_path / "a.dat"), 3, 3)
    assert file.md5.text == "900150983cd24fb0d6963f7d28e17f72"


def test_nested_groups_count_from_zero(read):
    inner = group(3, 3, 6, field("x", 1, 2, "SignedLSB2"))
    outer = group(2, 5, 16, field("y", 1, 2, "UnsignedMSB2"), inner)
    [table] = read(pds4.binary_table(10, 20, outer, offset=7)).tables
    assert (table.form, table.offset, table.size, table.stride) == (Form.BINARY, 7, 200, 20)
    assert [(c.name, c.offset, c.repeats) for c in table.columns] == [
        ("y", 4, ((2, 8),)),
        ("x", 6, ((2, 8), (3, 2))),
    ]


@pytest.mark.parametrize("suffix", ["", "_location"])
def test_bit_fields_of_old_and_new_models(read, suffix):
    places = {f"start_bit{suffix}": 3, f"stop_bit{suffix}": 7}
    bits = element("Field_Bit", name="b", **places, data_type="SignedBitString")
    packed = field("p", 1, 1, "UnsignedBitString", element("Packed_Data_Fields", bits))
    [bit_field] = read(pds4.binary_table(1, 1, packed)).tables[0].members[0].bit_fields
    assert (bit_field.start, bit_field.bits, bit_field.signed) == (2, 5, True)


def test_meaning_keeps_constants_as_written(read):
    special = element("Special_Constants", missing_constant="16#FF#", valid_maximum="1.10")
    statistics = element("Field_Statistics", maximum=9, description="Not a value.")
    described = field("n", 1, 1, "ASCII_Real", special, statistics, unit="K", scaling_factor=2)
    meaning = read(pds4.character_table(1, 3, described)).tables[0].members[0].meaning
    assert (meaning.unit, meaning.scale.text, meaning.valid_maximum.text) == ("K", "2", "1.10")
    assert {name: each.text for name, each in meaning.special.items()} == {
        "missing_constant": "16#FF#"
    }
    assert list(meaning.statistics) == ["maximum"]


def test_axes_are_ordered_by_sequence_number(read):
    text = pds4.array((3, 5), "IEEE754MSBSingle").replace("number>1", "number>3")
    [array] = read(text).objects
    assert array.axes == (Axis("Sample", 5, 12), Axis("Line", 3, 4))
    assert (array.size, array.type.kind) == (60, Kind.IEEE)


def test_objects_without_a_length_have_no_size(read):
    table, header, stream = read(
        pds4.delimited_table(1, field("n"), delimiter="line-feed", separator="Vertical Bar"),
        pds4.header(2880),
        element("Encoded_Image", offset=4, encoding_standard_id="PNG"),
    ).objects
    assert (table.size, table.record_delimiter, table.field_delimiter) == (None, b"\n", b"|")
    assert (type(header), header.size, header.standard) == (Header, 2880, "FITS 3.0")
    assert (type(stream), stream.size, stream.standard) == (Stream, None, "PNG")


def test_unnamed_objects_get_distinct_names(read):
    product = read(pds4.header(1), pds4.header(1), pds4.header(1, name="Last"))
    assert [each.name for each in product.objects] == ["Header", "Header 2", "Last"]


@pytest.mark.parametrize("written", ["many", "1_0", "1.0", "٣", "", "9" * 5000])
def test_what_is_no_number_is_none(read, written):
    [table] = read(pds4.binary_table(written, 1, field("n", 1, 1, "SignedByte"))).tables
    assert (table.rows, table.size) == (None, None)


@pytest.mark.parametrize(("folder", "size"), [("text/", 2), ("../", None)])
def test_a_document_is_found_in_its_folder_but_not_outside(tmp_path, folder, size):
    label = pds4.write_document(tmp_path / "doc" / "a.txt", b"hi", "UTF-8 Text")
    pds4.write(tmp_path / "doc" / folder / "a.txt", b"hi")
    pds4.edit(label, "<document_st", pds4.leaves(directory_path_name=folder) + "<document_st")
    [file] = pdscheck.read(label).files
    assert (file.role, file.name, file.size) == (Role.DOCUMENT, f"{folder}a.txt", size)
    assert file.objects[0].standard == "UTF-8 Text"


def test_an_inventory_is_a_delimited_table(tmp_path):
    [table] = pdscheck.read(pds4.write_collection(tmp_path, ["S,urn:a:b:c"])).tables
    assert (table.kind, table.form, table.rows, table.cells) == ("Inventory", Form.DELIMITED, 1, 2)


def test_data_types_have_their_sizes_and_orders():
    assert DATA_TYPES["ComplexLSB16"][1:4] == (Kind.IEEE_COMPLEX, 16, True)
    assert DATA_TYPES["UnsignedMSB4"][1:4] == (Kind.UNSIGNED, 4, False)
    assert "CHARACTER" not in DATA_TYPES
    assert {"ASCII_Integer", "ASCII_Real", "UTF8_String", "ASCII_Date"} <= set(DATA_TYPES)
