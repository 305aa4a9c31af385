import io

import pytest

from tests.support import fits, pds3, pds4
from tests.support.running import findings

# Records: 1 and 2 the image, 3 and 4 a binary table, 5 and 6 a vector, 7 and 8 a text table.
TEXT = b" 12  1.5"
FILE = (
    fits.primary((5, 3), BSCALE=0.0123456, BZERO=32768)
    + fits.table(4, 13, "I", "B", "3I", "4A", TZERO1=32768)
    + fits.extension("IMAGE", (6,), -32)
    + fits.table(1, 8, "I3", "F4.1", kind="TABLE", data=TEXT, TBCOL1=1, TBCOL2=5)
)
RECORDS = {
    "HEADER": 1, "IMAGE": 2, "HK_HEADER": 3, "HK_TABLE": 4, "WAVE_HEADER": 5, "WAVE_TABLE": 6,
    "LIST_HEADER": 7, "LIST_TABLE": 8,
}  # fmt: skip


def pds3_product(folder, data=FILE, **changes):
    """A label that is true to FILE, but for the keywords changed in each object or column."""

    def block(name, *inner, **values):
        change = changes.get(name, {})
        return "" if change is None else pds3.block(name, *inner, **{**values, **change})

    def column(name, *place, **values):
        change = changes.get(name, {})
        return "" if change is None else pds3.column(name, *place, **{**values, **change})

    def table(name, form, rows, row_bytes, *columns):
        sizes = {"ROWS": rows, "COLUMNS": sum(map(bool, columns)), "ROW_BYTES": row_bytes}
        return block(name, *columns, INTERCHANGE_FORMAT=form, **sizes)

    image = {"LINES": 3, "LINE_SAMPLES": 5, "SAMPLE_TYPE": "MSB_INTEGER", "SAMPLE_BITS": 16}
    housekeeping = (
        column("A", "MSB_INTEGER", 1, 2, OFFSET="3.2768E4"),
        column("B", "MSB_UNSIGNED_INTEGER", 3, 1),
        column("C", "INTEGER", 4, 6, ITEMS=3, ITEM_BYTES=2),
        column("D", "CHARACTER", 10, 4),
    )
    text = column("N", "ASCII_INTEGER", 1, 3), column("X", "ASCII_REAL", 5, 4)
    headers = [name for name in RECORDS if name.endswith("HEADER")]
    objects = (
        block("IMAGE", **image, SCALING_FACTOR=0.01235, OFFSET=32768),
        *(block(name, BYTES=2880, RECORDS=1, HEADER_TYPE="FITS") for name in headers),
        table("HK_TABLE", "BINARY", 4, 13, *housekeeping),
        table("WAVE_TABLE", "BINARY", 6, 4, column("W", "IEEE_REAL", 1, 4)),
        table("LIST_TABLE", "ASCII", 1, 8, *text),
    )
    pointers = {
        f"_{name}": f'("A.FIT", {changes.get(f"_{name}", record)})'
        for name, record in RECORDS.items()
        if changes.get(name, {}) is not None
    }
    path = folder / "A.FIT"
    return pds3.write_detached(path, data, *objects, record_bytes=2880, FILE_RECORDS=8, **pointers)


def verdicts(label, select=("fits", "file", "object")):
    return [
        " ".join(filter(None, (f.severity, f.code, f.variant, f.at.field or f.at.object)))
        for f in findings(label, select=select)
    ]


CHANGES = [
    ({}, None),
    (
        {"_HK_HEADER": "5762 <BYTES>", "HK_HEADER": {"BYTES": 80}},
        "error fits.header_offset HK_HEADER",
    ),
    ({"_HK_HEADER": 5, "WAVE_HEADER": None}, "warning fits.header_offset partner HK_HEADER"),
    ({"HEADER": {"BYTES": 160}}, "error fits.header_size HEADER"),
    ({"HEADER": {"BYTES": 640}}, "warning fits.header_size unpadded HEADER"),
    ({"HEADER": {"RECORDS": 2}}, "warning fits.header_size records HEADER"),
    ({"_IMAGE": "2883 <BYTES>"}, "error fits.data_offset IMAGE"),
    ({"_HK_TABLE": "5801 <BYTES>"}, "error fits.data_offset HK_TABLE"),
    ({"_WAVE_TABLE": 4}, "error fits.data_offset shared WAVE_TABLE"),
    ({"WAVE_TABLE": None}, "warning fits.undescribed"),
    ({"IMAGE": {"LINES": 5, "LINE_SAMPLES": 3}}, "error fits.axes IMAGE"),
    ({"IMAGE": {"SAMPLE_BITS": 32}}, "error fits.type size IMAGE"),
    ({"IMAGE": {"SAMPLE_TYPE": "LSB_INTEGER"}}, "error fits.type byte_order IMAGE"),
    ({"IMAGE": {"SAMPLE_TYPE": "MSB_UNSIGNED_INTEGER"}}, "error fits.type sign IMAGE"),
    ({"IMAGE": {"OFFSET": 32767}}, "error fits.scaling offset IMAGE"),
    ({"IMAGE": {"SCALING_FACTOR": None}}, "error fits.scaling scale IMAGE"),
    ({"IMAGE": {"SCALING_FACTOR": 0.01}}, "error fits.scaling scale IMAGE"),
    ({"HK_TABLE": {"ROWS": 3}}, "error fits.table rows HK_TABLE"),
    ({"HK_TABLE": {"ROWS": 0}}, "error fits.table rows HK_TABLE"),
    ({"HK_TABLE": {"ROW_BYTES": 14}}, "error fits.table row_bytes HK_TABLE"),
    ({"HK_TABLE": {"COLUMNS": 6}}, "warning fits.table columns HK_TABLE"),
    ({"A": {"OFFSET": None}}, "error fits.scaling offset A"),
    ({"A": {"START_BYTE": 2}}, "error fits.column start A"),
    ({"B": {"DATA_TYPE": "MSB_INTEGER"}}, "warning fits.type byte_sign B"),
    ({"B": None}, "warning fits.column undescribed HK_TABLE"),
    ({"C": {"ITEMS": 2, "BYTES": 4}}, "warning fits.column undescribed HK_TABLE"),
    ({"D": {"DATA_TYPE": "IEEE_REAL"}}, "error fits.type kind D"),
    ({"WAVE_TABLE": {"ROWS": 5}}, "error fits.table rows WAVE_TABLE"),
    ({"W": {"DATA_TYPE": "MSB_INTEGER"}}, "error fits.type kind W"),
    ({"X": {"BYTES": 3}}, "error fits.column width X"),
    ({"X": {"START_BYTE": 4, "BYTES": 5}}, "warning fits.column wider X"),
    ({"X": {"DATA_TYPE": "ASCII_INTEGER"}}, "error fits.type kind X"),
    ({"N": {"DATA_TYPE": "ASCII_REAL"}}, "warning fits.type looser N"),
    ({"data": FILE[:-2879]}, "error file.size short"),
    ({"data": FILE + b"\n"}, "warning file.size padding"),
    ({"data": FILE.replace(b"SIMPLE", b"SAMPLE")}, "error fits.structure signature"),
    ({"data": FILE.replace(b"-32", b"-31")}, "error fits.structure keyword"),
    (
        {"data": FILE.replace(b"END".ljust(160), b"COMMENT \t".ljust(80) + b"END".ljust(80), 1)},
        "warning fits.card",
    ),
]


@pytest.mark.parametrize(("changes", "verdict"), CHANGES, ids=[str(each[1]) for each in CHANGES])
def test_each_fault_draws_one_finding(tmp_path, changes, verdict):
    assert verdicts(pds3_product(tmp_path, **changes)) == ([verdict] if verdict else [])


def test_a_true_label_draws_nothing_from_any_rule(tmp_path):
    data = FILE[:8640] + b"\0\0\0\0\0\0\0\0\0text" * 4 + FILE[8692:]
    assert [
        f.message for f in findings(pds3_product(tmp_path, data)) if f.severity == "error"
    ] == []


CUBE = fits.primary((5, 3, 2))
PDS4_LABELS = {
    "whole": (CUBE, [pds4.array((2, 3, 5), "SignedMSB2", offset=2880)], None),
    "planes": (CUBE, [pds4.array((3, 5), "SignedMSB2", offset=n) for n in (2880, 2910)], None),
    "unreversed": (
        CUBE,
        [pds4.array((5, 3, 2), "SignedMSB2", offset=2880)],
        "error fits.axes Array",
    ),
    "cut": (
        CUBE[:2900],
        [pds4.array((2, 3, 5), "SignedMSB2", offset=2880)],
        "error object.extent array Array",
    ),
    "claimed": (b"x" * 2880, [pds4.header(2880)], "error fits.structure signature"),
    "embedded": (b"x" * 2890, [pds4.header(10, "PDS3"), pds4.header(2880, offset=10)], None),
    "merged": (
        fits.primary() + fits.table(0, 2, "I"),
        [pds4.header(5760)],
        "warning fits.header_size merged Header",
    ),
    "twice": (
        CUBE,
        [pds4.header(2880), pds4.header(2880)],
        "error fits.header_offset shared Header 2",
    ),
    "column as array": (
        fits.primary() + fits.table(3, 4, "2I"),
        [pds4.array((3, 2), "SignedMSB2", offset=5760)],
        None,
    ),
    "table as array": (
        fits.primary() + fits.table(3, 6, "I", "E"),
        [pds4.array((3, 3), "SignedMSB2", offset=5760)],
        "error fits.type size Array",
    ),
}


@pytest.mark.parametrize(("data", "objects", "verdict"), PDS4_LABELS.values(), ids=PDS4_LABELS)
def test_pds4(tmp_path, data, objects, verdict):
    label = pds4.write_product(tmp_path / "a.fit", data, *objects)
    assert verdicts(label) == ([verdict] if verdict else [])


def test_a_pds4_group_may_span_like_columns(tmp_path):
    pair = pds4.group(2, 1, 4, pds4.field("n", 1, 2, "SignedMSB2"))
    table = pds4.binary_table(1, 4, pair, offset=5760)
    for second, expected in (("I", []), ("2B", ["error fits.type size n"])):
        data = fits.primary() + fits.table(1, 4, "I", second)
        assert verdicts(pds4.write_product(tmp_path / "a.fit", data, table)) == expected


@pytest.mark.parametrize(
    ("offset", "variants"),
    [(None, []), (2881, ["datasum"]), (300_000, ["datasum"]), (60, ["checksum"])],
)
def test_sums_written_by_astropy(tmp_path, offset, variants):
    import numpy as np
    from astropy.io import fits as astropy_fits

    written = io.BytesIO()
    units = [astropy_fits.PrimaryHDU(np.arange(400_001, dtype="i4")), astropy_fits.ImageHDU()]
    astropy_fits.HDUList(units).writeto(written, checksum=True)
    data = bytearray(written.getvalue())
    if offset:
        data[offset] ^= 1
    label = pds4.write_product(tmp_path / "a.fit", bytes(data), pds4.header(2880))
    assert [(f.code, f.variant) for f in findings(label, select=["fits"])] == [
        ("fits.checksum", each) for each in variants
    ]


@pytest.mark.parametrize(
    ("declared", "is_quiet"),
    [
        ({}, False),
        ({"MISSING_CONSTANT": -1}, False),
        ({"MISSING_CONSTANT": -32768}, True),
        ({"INVALID_CONSTANT": "16#8000#"}, True),
        ({"MISSING_CONSTANT": 0}, True),
        ({"VALID_MINIMUM": -32767}, True),
    ],
)
def test_blank_and_tnull_are_among_the_labels_constants(tmp_path, declared, is_quiet):
    data = (
        fits.primary((5, 3), BSCALE=0.0123456, BZERO=32768, BLANK=-7)
        + fits.table(4, 13, "I", "B", "3I", "4A", TZERO1=32768, TNULL1=-32768)
        + FILE[4 * 2880 :]
    )
    label = pds3_product(tmp_path, data, A=declared, IMAGE={"MISSING_CONSTANT": -7})
    assert verdicts(label) == ([] if is_quiet else ["warning fits.null A"])
    label = pds3_product(tmp_path, data, A={"MISSING_CONSTANT": -32768})
    assert verdicts(label) == ["warning fits.null IMAGE"]
