"""The rules on one PDS4 label that need no schema: identifiers, declarations and names."""

import pytest

from tests.support import pds4
from tests.support.pds4 import edit, element, field, group, leaves
from tests.support.running import codes, findings

TOPICS = ("identifier", "label", "name")
MOON = "urn:nasa:pds:context:target:satellite.earth.moon"


def faults(target):
    return [(f.code, f.variant, f.severity.value) for f in findings(target, select=TOPICS)]


@pytest.fixture
def label(tmp_path):
    numbered = [field(name, n, 1, field_number=n) for n, name in enumerate("ab", 1)]
    table = pds4.character_table(1, 6, *numbered, group(2, 3, 2, field("c", 1, 1)))
    array = pds4.array((1, 2), "UnsignedByte", offset=6)
    return pds4.write_product(tmp_path / "a.dat", b"1234\r\nxy", table, array)


def test_a_sound_label_draws_nothing(label, resources):
    assert findings(label) == []


@pytest.mark.parametrize(
    ("old", "new", "code", "variant", "severity"),
    [
        ("data:a<", "data:A<", "identifier.syntax", "", "error"),
        ("data:a<", "data:a:b<", "identifier.syntax", "", "error"),
        ("data:a<", f"data:{'a' * 240}<", "identifier.syntax", "", "error"),
        ("<version_id>1.0", "<version_id>1", "identifier.syntax", "", "error"),
        (MOON, f"{MOON}::1.0", "identifier.syntax", "", "error"),
        (
            leaves(lid_reference=MOON),
            leaves(lidvid_reference=MOON),
            *("identifier.syntax", "", "error"),
        ),
        (MOON, f"{MOON}\n", "identifier.line_break", "", "error"),
        ("<fields>2", "<fields>3", "label.count", "fields", "error"),
        ("<fields>1", "<fields>2", "label.count", "fields", "error"),
        ("<groups>1", "<groups>0", "label.count", "groups", "error"),
        ("<axes>2", "<axes>3", "label.count", "axes", "error"),
        ("<field_number>2", "<field_number>1", "label.numbering", "", "warning"),
        ("<sequence_number>2", "<sequence_number>3", "label.numbering", "axes", "warning"),
        ("<sequence_number>2", "<sequence_number>1", "label.numbering", "axes", "error"),
        ("<records>1", "<records>-1", "label.number", "", "error"),
        ("<elements>2", "<elements>two", "label.number", "", "error"),
        (">a.dat<", "> <", "label.incomplete_class", "file_name", "error"),
        ("UnsignedByte", "ASCII_Real", "label.incomplete_class", "data_type", "error"),
        ("ASCII_Integer", "ASCII_Whole", "label.incomplete_class", "data_type", "error"),
        (leaves(offset=6), "", "label.incomplete_class", "member", "error"),
        (leaves(records=1), "", "label.incomplete_class", "member", "error"),
        ("2020-01-02T00:00:00Z", "2019-12-31T23:59:60Z", "label.time_order", "", "error"),
    ],
)
def test_one_fault_gives_one_finding(label, old, new, code, variant, severity):
    assert faults(edit(label, old, new)) == [(code, variant, severity)]


@pytest.mark.parametrize("stop", ["2020-01-01Z", "2020Z", "2020-01-01T00:00:00.5Z", ""])
def test_times_of_unlike_precision_are_in_order(label, stop):
    assert faults(edit(label, "2020-01-02T00:00:00Z", stop)) == []


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [("<fields>2", "<fields>3", "label.count"), ("<records>1", "<records>x", "label.number")],
)
def test_what_the_schemas_also_find_is_said_once(label, resources, old, new, code):
    assert codes(edit(label, old, new)) == [code]


def test_counts_of_bit_fields_and_of_a_documents_files(tmp_path):
    packed = element("Packed_Data_Fields", element("Field_Bit", name="b"), bit_fields=2)
    table = pds4.binary_table(1, 1, field("p", 1, 1, "UnsignedBitString", packed))
    product = pds4.write_product(tmp_path / "a.dat", b"x", table)
    document = pds4.write_document(tmp_path / "b.txt", b"x", "UTF-8 Text")
    assert faults(product) == [("label.count", "bit_fields", "error")]
    assert faults(document) == []
    assert faults(edit(document, "<files>1", "<files>2")) == [("label.count", "files", "warning")]


def test_local_identifiers(label):
    edit(label, "<Array>", "<Array>" + leaves(local_identifier="image"))
    edit(label, "</Array>", leaves(local_identifier_reference="image") + "</Array>")
    assert faults(label) == []
    edit(label, "</file_name>", "</file_name>" + leaves(local_identifier="image"))
    assert faults(label) == [("identifier.local_duplicate", "", "error")]
    edit(label, "1.24.0.0", "1.8.0.0")
    edit(label, "reference>image", "reference>Image")
    assert faults(label) == [
        ("identifier.local_duplicate", "", "warning"),
        ("identifier.local_unknown", "", "error"),
    ]


@pytest.mark.parametrize(
    ("name", "variant"),
    [
        ("a b.dat", "characters"),
        ("_a.dat", "characters"),
        ("é.dat", "characters"),
        ("a" * 252 + ".dat", "length"),
        ("a.out", "prohibited"),
        ("core", "system"),
        ("AUX.DAT", "system"),
        ("com1.tar.gz", "system"),
        ("core.dat", None),
        ("a_aux.dat", None),
        ("A-1.b_2.DAT", None),
    ],
)
def test_file_names(label, name, variant):
    expected = [("name.file", variant, "error")] if variant else []
    assert faults(edit(label, ">a.dat<", f">{name}<")) == expected


def test_the_labels_own_name(label):
    label = label.rename(label.with_name("a#.xml"))
    assert faults(label) == [("name.file", "characters", "error")]
    label = label.rename(label.with_name("collection_notes.xml"))
    assert faults(label) == [("name.reserved", "label", "warning")]


def test_a_documents_folder(tmp_path):
    label = pds4.write_document(tmp_path / "a.txt", b"x", "UTF-8 Text")
    edit(label, "<document_st", leaves(directory_path_name="one/two/") + "<document_st")
    assert faults(label) == []
    assert faults(edit(label, "two/", "v1.0/")) == [("name.folder", "characters", "error")]
