"""Random tables and arrays keep their values and their layout through both standards."""

import csv
import tempfile
from pathlib import Path

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra import numpy as arrays

from tests.support.generating import convert, independent, label, written

NUMBERS = st.sampled_from(
    [
        order + code
        for order in "<>"
        for code in ("i1", "u1", "i2", "u2", "i4", "u4", "i8", "f4", "f8")
    ]
)
FIELDS = st.lists(
    st.tuples(NUMBERS, st.sampled_from([(), (), (2,), (2, 3)])), min_size=1, max_size=5
)
CELLS = [
    st.integers(-(10**15), 10**15),
    st.floats(allow_nan=False, allow_infinity=False),
    st.from_regex(r"[g-m][a-z,;| ]{0,6}[a-z]", fullmatch=True),
]
few = settings(max_examples=15)


def both_ways(source, attach):
    """As labelled in PDS4, and as labelled in PDS3 and then converted."""
    yield independent(written(label(source)))[0]
    in_pds3 = written(label(source, "pds3", attach=attach))
    yield independent(written(convert(in_pds3.path)))[0]


@few
@given(
    arrays.arrays(NUMBERS, arrays.array_shapes(max_dims=4, min_side=2, max_side=4)), st.booleans()
)
def test_arrays(values, attach):
    with tempfile.TemporaryDirectory() as folder:
        np.save(Path(folder, "a.npy"), values)
        for read in both_ways(Path(folder, "a.npy"), attach):
            np.testing.assert_array_equal(read.data, values)


@few
@given(st.data(), FIELDS, st.booleans(), st.booleans())
def test_binary_tables(data, fields, align, attach):
    dtype = np.dtype([(f"f{n}", *each) for n, each in enumerate(fields)], align=align)
    size = 3 * dtype.itemsize
    values = np.frombuffer(data.draw(st.binary(min_size=size, max_size=size)), dtype)
    with tempfile.TemporaryDirectory() as folder:
        np.save(Path(folder, "a.npy"), values)
        for read in both_ways(Path(folder, "a.npy"), attach):
            for name, field in zip(dtype.names, read.fields, strict=True):
                np.testing.assert_array_equal(field, values[name])


@few
@given(
    st.data(),
    st.lists(st.sampled_from(CELLS), min_size=2, max_size=4),
    st.sampled_from(",;|\t"),
    st.sampled_from(["\n", "\r\n"]),
    st.booleans(),
)
def test_delimited_tables(data, kinds, delimiter, ending, attach):
    rows = data.draw(st.lists(st.tuples(*kinds), min_size=1, max_size=5))
    with tempfile.TemporaryDirectory() as folder:
        with open(Path(folder, "a.csv"), "w", newline="") as file:
            writer = csv.writer(file, delimiter=delimiter, lineterminator=ending)
            writer.writerows([[f"c{n}" for n in range(len(kinds))], *rows])
        for read in both_ways(Path(folder, "a.csv"), attach):
            assert read.data.tolist() == rows
