"""Every count and size of every kind of object, made enormous, negative or no number at all."""

import re

import pytest

from pdscheck.model import LimitExceeded, UsageError
from tests.hostile.cases import HUGE
from tests.support import generating, pds3, pds4
from tests.support.profiles import invoke
from tests.support.running import codes

DATA = b" 1, 2, 3, 4, 5\r\n" * 4
REMARK = "/* Room for a longer count. */\r\n"
ROOMY_END = b"END\r\n" + b" " * len(REMARK)


def _pds3_objects():
    bits = {"BIT_DATA_TYPE": "MSB_UNSIGNED_INTEGER", "START_BIT": 1, "BITS": 4, "DESCRIPTION": "A"}
    bit = pds3.block("BIT_COLUMN", NAME="B", **bits, ITEMS=2, ITEM_BITS=2, ITEM_OFFSET=2)
    pair = pds3.column("N", "MSB_INTEGER", 1, 4, ITEMS=2, ITEM_BYTES=2, ITEM_OFFSET=2, MINIMUM=0.5)
    flags = pds3.column("F", "MSB_BIT_STRING", 5, 2, bit)
    places = {"START_BYTE": 7, "BYTES": 2, "REPETITIONS": 3, "DESCRIPTION": "A"}
    container = pds3.block("CONTAINER", pds3.column("R", "MSB_INTEGER", 1, 2), NAME="C", **places)
    margins = {"ROW_PREFIX_BYTES": 2, "ROW_SUFFIX_BYTES": 2}
    yield pds3.table(pair, flags, container, rows=4, row_bytes=12, **margins)
    text = pds3.column("T", "ASCII_INTEGER", 1, 14, ITEMS=5, ITEM_BYTES=2, ITEM_OFFSET=3)
    yield pds3.table(text, rows=4, row_bytes=16, form="ASCII")
    items = {"ITEMS": 5, "ITEM_BYTES": 2, "DESCRIPTION": "A"}
    field = pds3.block("FIELD", NAME="A", FIELD_NUMBER=1, DATA_TYPE="ASCII_REAL", BYTES=14, **items)
    yield pds3.block("SPREADSHEET", field, ROWS=4, ROW_BYTES=16, FIELDS=1, FIELD_DELIMITER="COMMA")
    bands = {"BANDS": 2, "BAND_STORAGE_TYPE": "BAND_SEQUENTIAL", "VALID_MAXIMUM": 30000.5}
    yield pds3.image(2, 6, **bands, LINE_PREFIX_BYTES=2, LINE_SUFFIX_BYTES=2)
    core = {"CORE_ITEMS": "(2, 2, 2)", "CORE_ITEM_BYTES": 2, "CORE_ITEM_TYPE": "MSB_INTEGER"}
    core |= {"CORE_BASE": 0.5, "CORE_MULTIPLIER": 1.5, "CORE_VALID_MINIMUM": 0.5, "CORE_NULL": 0.5}
    for side in ("LOW_REPR", "LOW_INSTR", "HIGH_REPR", "HIGH_INSTR"):
        core[f"CORE_{side}_SATURATION"] = 0.5
    suffix = {"SUFFIX_ITEMS": "(3, 0, 0)", "SUFFIX_BYTES": 4}
    yield pds3.block("QUBE", AXES=3, AXIS_NAME="(SAMPLE, LINE, BAND)", **core, **suffix)
    yield pds3.block("HISTOGRAM", ITEMS=16, ITEM_BYTES=4, DATA_TYPE="MSB_INTEGER")
    element = pds3.block("ELEMENT", NAME="E", DATA_TYPE="MSB_INTEGER", BYTES=4)
    yield pds3.block("ARRAY", element, NAME="A", AXES=2, AXIS_ITEMS="(4, 4)")
    yield pds3.block("HEADER", BYTES=64, RECORDS=4, HEADER_TYPE="TEXT")


def _pds4_objects():
    bit = pds4.element(
        "Field_Bit",
        name="b",
        start_bit_location=1,
        stop_bit_location=4,
        data_type="SignedBitString",
    )
    packed = pds4.element("Packed_Data_Fields", bit, bit_fields=1)
    flags = pds4.field("f", 1, 2, "UnsignedBitString", packed)
    yield pds4.binary_table(4, 16, flags, pds4.group(7, 3, 14, pds4.field("n", 1, 2, "SignedMSB2")))
    yield pds4.character_table(4, 16, pds4.group(4, 1, 12, pds4.field("n", 1, 2)))
    yield pds4.delimited_table(4, pds4.group(5, None, None, pds4.field("n")), length=64)
    yield pds4.array((4, 8), "SignedMSB2")
    yield pds4.header(64, "7-Bit ASCII Text")


def _attached(folder, described):
    path = pds3.write_attached(folder / "A.DAT", DATA, described, REMARK, record_bytes=16)
    return pds3.write(path, path.read_bytes().replace(f"{REMARK}END\r\n".encode(), ROOMY_END))


def _detached(folder, described):
    return pds4.write_product(folder / "a.dat", DATA, described)


PRODUCTS = [
    *((_attached, each, rb"(?:(?<== )|(?<=\()|(?<=, ))\d+(?=[\r,)])") for each in _pds3_objects()),
    *((_detached, each, rb"(?<=>)\d+(?=<)") for each in _pds4_objects()),
]
WRONG = {"huge": HUGE, "negative": -2, "text": "many"}


# Upper bounds, and numbers that place nothing.
MAY_BE_HUGE = {
    "SPREADSHEET": {"ROW_BYTES", "BYTES", "ITEM_BYTES", "FIELD_NUMBER"},
    "HEADER": {"RECORDS"},
}


def _with_each_count(label, pattern, value):
    """Rewrite the label once for each of its counts, and give that count's name each time."""
    sound = label.read_bytes()
    own = sound.removesuffix(DATA)
    for count in re.finditer(pattern, own):
        text = own[: count.start()] + str(value).encode() + own[count.end() :]
        label.write_bytes(text.rstrip(b" ").ljust(len(own)) + sound[len(own) :])
        yield re.findall(rb"[\n<](\w+)", own[: count.start()])[-1].decode()


@pytest.mark.parametrize("wrong", WRONG)
@pytest.mark.parametrize("index", range(len(PRODUCTS)))
def test_every_wrong_count_is_reported(tmp_path, request, index, wrong):
    write, described, pattern = PRODUCTS[index]
    if write is _detached and wrong != "huge":
        request.getfixturevalue("resources")
    label = write(tmp_path, described)
    assert codes(label, ignore=generating.UNCHECKED) == []

    found = [
        (name, codes(label, ignore=generating.UNCHECKED))
        for name in _with_each_count(label, pattern, WRONG[wrong])
    ]

    assert len(found) >= 3
    allowed = MAY_BE_HUGE.get(described.split()[2], set()) if wrong == "huge" else set()
    assert {name for name, reported in found if not reported} <= allowed


@pytest.mark.slow
@pytest.mark.parametrize("wrong", ["huge", "negative"])
@pytest.mark.parametrize("index", range(len(PRODUCTS)))
def test_the_other_commands_survive_every_wrong_count(tmp_path, index, wrong):
    write, described, pattern = PRODUCTS[index]
    label = write(tmp_path / "in", described)
    to = "pds4" if write is _attached else "pds3"
    for name in _with_each_count(label, pattern, WRONG[wrong]):
        draft = ["profiles", "init", label, "--force", "-o", tmp_path / "a.toml"]
        if (name, wrong) == ("SUFFIX_ITEMS", "huge"):
            with pytest.raises(LimitExceeded, match=r"A\.DAT: QUBE has more than 1,000 suffix"):
                invoke(["show", label])
            with pytest.raises(UsageError, match="whose label can be read"):
                invoke(draft)
        else:
            assert invoke(["show", label])[0] == 0, name
            assert invoke(["show", label, "--format", "json"])[0] == 0, name
            assert invoke(draft)[0] == 0, name
        assert "<html" in invoke(["check", label, "--format", "html"])[1], name
        assert len(generating.convert(label, to, force=True).outcomes) == 1, name
