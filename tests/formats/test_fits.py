import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pdscheck.formats import fits
from pdscheck.formats.fits import walking
from pdscheck.formats.fits.sums import MODULUS, word_sum
from pdscheck.model import Grammar, Kind, LimitExceeded
from tests.support.fits import card, extension, header, pad, primary, table

SOUND = primary((5, 3), BZERO=32768) + table(2, 6, "I", "E") + extension("IMAGE", (7,), -64)


@pytest.fixture(scope="module")
def walk(tmp_path_factory):
    path = tmp_path_factory.mktemp("fits") / "a.fit"

    def walked(data):
        path.write_bytes(data)
        return fits.walk(str(path))

    return walked


def test_units_lie_on_whole_blocks(walk):
    file = walk(SOUND)
    assert (file.faults, file.complete) == ((), True)
    assert [(u.kind, u.offset, u.data_offset, u.data_size) for u in file.units] == [
        ("PRIMARY", 0, 2880, 30),
        ("BINTABLE", 5760, 8640, 12),
        ("IMAGE", 11520, 14400, 56),
    ]
    assert [file.unit_at(offset).index for offset in (0, 5759, 5760, 17279)] == [0, 0, 1, 2]
    assert file.unit_at(17280) is file.unit_at(-1) is None


@pytest.mark.parametrize(("comments", "size"), [(32, 2880), (33, 5760)])
def test_end_card_counts_towards_the_header(walk, comments, size):
    [unit] = walk(primary((), 8, None, *[b"COMMENT END     "] * comments)).units
    assert unit.header.size == size


def test_image_has_reversed_axes_and_keeps_its_scaling_as_text(walk):
    image = primary((5, 3), 16, None, b"BSCALE  = 1.5D-3 / gain", BZERO=32768, BLANK=-1, BUNIT="K")
    array = walk(image).units[0].data
    assert (array.shape, array.type.kind, array.contiguous) == ((3, 5), Kind.SIGNED, True)
    meaning = array.meaning
    assert (meaning.scale.text, meaning.offset.text, meaning.unit) == ("1.5E-3", "32768", "K")
    assert meaning.special["missing_constant"].text == "-1"


def test_binary_columns(walk):
    forms = ("L", "11X", "0J", "6I", "8A", "12A", "M", "1PE(9)")
    shapes = {"TDIM4": "(3, 2)", "TDIM6": "(4,3)", "TTYPE4": "IT''S", "TZERO4": 32768}
    unit = walk(primary() + table(1, 59, *forms, **shapes)).units[1]
    assert [(c.offset, c.field.size, c.field.type.kind, c.repeats) for c in unit.data.columns] == [
        (0, 1, Kind.TEXT, ()),
        (1, 2, Kind.BITS, ()),
        (3, 2, Kind.SIGNED, ((2, 6), (3, 2))),
        (15, 8, Kind.TEXT, ()),
        (23, 4, Kind.TEXT, ((3, 4),)),
        (35, 16, Kind.IEEE_COMPLEX, ()),
        (51, 8, Kind.OPAQUE, ()),
    ]
    assert unit.data.column("IT'S").field.meaning.offset.text == "32768"
    assert unit.has_heap


def test_text_columns(walk):
    text = table(1, 12, "I3", "F6.2", kind="TABLE", data=b" " * 12, TBCOL1=1, TBCOL2=6)
    file = walk(primary() + text)
    columns = [(c.offset, c.field.size, c.field.type.grammar) for c in file.units[1].data.columns]
    assert (columns, file.faults) == ([(0, 3, Grammar.INTEGER), (5, 6, Grammar.REAL)], ())


def test_heaps_tiles_and_random_groups_are_flagged_and_stepped_over(walk):
    groups = primary((0, 300), 32, bytes(3 * 302 * 4), GROUPS=True, PCOUNT=2, GCOUNT=3)
    tiles = table(1, 8, "1PB", data=bytes(3008), PCOUNT=3000, ZIMAGE=True)
    file = walk(groups + tiles + table(1, 2, "I"))
    flags = [(u.has_random_groups, u.has_heap, u.is_compressed) for u in file.units]
    assert flags == [(True, False, False), (False, True, True), (False, False, False)]
    assert (file.faults, file.units[0].data) == ((), None)


def without_end(data):
    return data.replace(b"END     ", b" " * 8, 1)


FAULTS = {
    "empty": (b"", "signature"),
    "not simple": (primary(SIMPLE=False), "keyword"),
    "bitpix": (primary((2,), 24), "keyword"),
    "negative axis": (primary((1,), NAXIS1=-2880), "keyword"),
    "endless axes": (primary(NAXIS=999_999_999), "keyword"),
    "absent axis": (primary((1,), NAXIS=2), "keyword"),
    "axis in words": (primary((1,), NAXIS1="one"), "keyword"),
    "huge": (primary((10**18, 10**18), data=b""), "keyword"),
    "no pcount": (primary() + extension("IMAGE", (1,), PCOUNT=None), "keyword"),
    "two groups": (primary() + extension("IMAGE", (1,), GCOUNT=2), "keyword"),
    "order": (header(SIMPLE=True, NAXIS=0, BITPIX=8), "order"),
    "no end before data": (without_end(primary((9,))), "end"),
    "no end before extension": (without_end(primary() + table(1, 2, "I")), "end"),
    "no end at all": (without_end(primary()), "end"),
    "cut data": (SOUND[:2890], "cut"),
    "cut extension header": (SOUND[:5900], "cut"),
    "cut in XTENSION": (SOUND[:5764], "cut"),
    "misspelt XTENSION": (SOUND.replace(b"XTENSION", b"XTENSIOM", 1), "signature"),
    "data longer than said": (primary((1,), data=bytes(3000)) + table(1, 2, "I"), "signature"),
    "unpadded": (SOUND[:-1], "unpadded"),
    "trailing": (SOUND + b"\n", "trailing"),
    "fill": (SOUND[:-1] + b"x", "fill"),
    "after end": (primary()[:-1] + b"\0", "fill"),
    "tform": (primary() + table(1, 2, "Z"), "columns"),
    "row length": (primary() + table(1, 3, "I"), "columns"),
    "tbcol": (primary() + table(0, 3, "I3", kind="TABLE", TBCOL1=2), "columns"),
}


@pytest.mark.parametrize(("data", "kind"), FAULTS.values(), ids=FAULTS)
def test_faults(walk, data, kind):
    assert [fault.kind for fault in walk(data).faults] == [kind]


def test_headers_are_bounded(walk, monkeypatch):
    monkeypatch.setattr(walking, "MAX_LABEL_BYTES", 5000)
    with pytest.raises(LimitExceeded):
        walk(without_end(primary()) + b" " * 9000)


def test_astropy_gives_whole_headers_and_judges_unusual_cards(walk):
    unusual = (
        b"LONG    = 'one &'",
        b"CONTINUE  'two'",
        b"HIERARCH A B = 3",
        b"PHASE   = (1.0, 2.0)",
        b"HISTORY first",
        b"HISTORY second",
        b"BARE    = two words",
        b"lower   = 1",
        b"COMMENT caf\xe9",
    )
    cards = walk(primary((), 8, None, *unusual)).units[0].cards
    assert [cards.keywords[index] for index, _ in cards.malformed()] == ["BARE", "lower", "COMMENT"]
    values = cards.as_dict()
    assert (values["LONG"], values["A B"], values["HISTORY"]) == ("one two", 3, "first\nsecond")
    assert values["SIMPLE"] is True


def test_layouts_agree_with_astropy(walk):
    import numpy as np
    from astropy.io import fits as astropy_fits

    rows = np.zeros(3, [("a", "u2"), ("b", "f8", (2, 4)), ("c", "S5"), ("d", "?")])
    units = [astropy_fits.PrimaryHDU(np.zeros((2, 3, 4), "u4")), astropy_fits.BinTableHDU(rows)]
    written = io.BytesIO()
    astropy_fits.HDUList(units).writeto(written)
    file = walk(written.getvalue())
    assert (file.faults, file.units[0].data.shape) == ((), (2, 3, 4))
    columns = [(each.name, each.offset, each.cells) for each in file.units[1].data.columns]
    assert columns == [("a", 0, 1), ("b", 2, 8), ("c", 66, 1), ("d", 71, 1)]


@given(st.binary(max_size=64), st.integers(0, 64), st.sampled_from([1, 9000]))
def test_sum_does_not_depend_on_how_the_bytes_arrive(data, split, times):
    data = data * times + bytes(-len(data) * times % 4)
    split = min(split, len(data))
    words = sum(int.from_bytes(data[i : i + 4]) for i in range(0, len(data), 4))
    view = memoryview(data)
    assert (word_sum(view[:split], 0) + word_sum(view[split:], split)) % MODULUS == words % MODULUS


def assert_consistent(file):
    reach = 0
    for unit in file.units:
        assert unit.offset == reach < unit.data_offset <= unit.end
        reach = unit.end
    assert file.faults or (file.complete and reach == file.size)


@given(st.integers(0, len(SOUND) - 1))
def test_any_cut_inside_a_unit_is_noticed(walk, length):
    file = walk(SOUND[:length])
    assert_consistent(file)
    assert file.faults or length in (5760, 11520)


CARD_OFFSETS = [start + 80 * n for start in (0, 5760, 11520) for n in range(11)]
KEYWORDS = "BITPIX NAXIS NAXIS1 NAXIS2 PCOUNT GCOUNT TFIELDS TFORM1 TDIM1 GROUPS XTENSION END"
VALUES = st.one_of(
    st.integers(-(10**19), 10**19),
    st.integers(-70, 70),
    st.booleans(),
    st.sampled_from(["TABLE", "BINTABLE", "IMAGE", "(0,0)", "0A", "999999999999D", "²"]),
    st.text("0123456789AIPX(,)' ", max_size=12),
)


@settings(max_examples=400)
@given(
    st.lists(st.tuples(st.sampled_from(CARD_OFFSETS), st.sampled_from(KEYWORDS.split()), VALUES)),
    st.booleans(),
)
def test_no_header_makes_the_walk_crash_or_go_backwards(walk, edits, keep_keywords):
    data = bytearray(pad(SOUND))
    for offset, keyword, value in edits:
        keyword = data[offset : offset + 8].decode() if keep_keywords else keyword
        data[offset : offset + 80] = card(keyword, value)
    assert_consistent(walk(bytes(data)))
