"""Decoded values against those of two independent readers, on real products."""

import itertools
import json

import numpy as np
import pytest

import pdscheck
from pdscheck.data.reading import iter_elements, iter_rows
from pdscheck.model import Array, Kind, Table
from tests.support.shared import PDS3_CORPUS, PDS4_CORPUS, needs_corpus

pytestmark = [pytest.mark.slow, needs_corpus, pytest.mark.filterwarnings("ignore")]


def elements(array):
    return np.concatenate([stored for _, stored in iter_elements(array)]).reshape(array.shape)


def gathered(chunks, column, get):
    return np.concatenate([get(rows.cells(column)) for rows in chunks])


def same(ours, theirs, usable=True):
    theirs = np.asarray(theirs)
    if theirs.size != ours.size:
        return False
    theirs, usable = theirs.reshape(ours.shape), np.broadcast_to(usable, ours.shape)
    ours, theirs = ours[usable], theirs[usable]
    if ours.dtype.kind == "S" and theirs.dtype.kind == "b":
        return np.array_equal(np.isin(ours, (b"true", b"1")), theirs)
    if ours.dtype.kind == "S" and theirs.dtype.kind not in "iuf":
        texts = (each if isinstance(each, bytes) else str(each).encode() for each in theirs)
        return ours.tolist() == [each.strip(b' "\0') for each in texts]
    if ours.dtype.kind == "S":
        ours = ours.astype(float)  # pdr makes numbers of text that looks like them.
    return np.array_equal(ours, theirs.astype(ours.dtype), equal_nan=ours.dtype.kind in "fc")


def same_column(chunks, column, theirs):
    stored = gathered(chunks, column, lambda cells: cells.stored)
    usable = gathered(chunks, column, lambda cells: cells.usable)
    if stored.dtype.kind == "S":
        usable &= ~np.isin(stored, (b"NULL", b"N/A"))  # pandas turns them into NaN.
    scaled = gathered(chunks, column, lambda cells: cells.scaled)
    return same(stored, theirs, usable) or same(scaled, theirs, usable)


def same_bits(chunks, column, theirs):
    """pdr gives a list of strings of 0 and 1 for each row."""
    parts = [
        gathered(chunks, column, lambda cells, each=each: cells.bits(each))
        .astype(np.uint64)
        .reshape(len(theirs), -1)
        & 2**each.bits - 1
        for each in column.field.bit_fields
    ]
    return np.hstack(parts).tolist() == [[int(bits, 2) for bits in row] for row in theirs[:, 0]]


def against_pdr(table, frame):
    chunks, names = list(iter_rows(table)), [column.name for column in table.columns]
    for column in table.columns:
        keys = [f"{column.name}_{index}" for index in range(column.cells)]
        keys = [column.name] if column.name in frame else keys
        if names.count(column.name) > 1 or not set(keys) <= set(frame.columns):
            continue
        if chunks and chunks[0].cells(column):
            theirs = frame[keys].to_numpy()
            compare = same_bits if isinstance(theirs[0, 0], list) else same_column
            yield column.name, compare(chunks, column, theirs)


def test_pds3_values_equal_those_of_pdr():
    import pdr

    results = {}
    for entry in json.loads((PDS3_CORPUS / "products.json").read_text()):
        if not entry["sound"] or not entry["pdr_shapes"]:
            continue
        label = PDS3_CORPUS / entry["label"]
        peer = pdr.read(str(label))
        for each in pdscheck.read(label).objects:
            key = entry["name"], each.name
            if each.name not in entry["pdr_shapes"]:
                continue
            if isinstance(each, Table):
                results |= {(*key, name): ok for name, ok in against_pdr(each, peer[each.name])}
            elif isinstance(each, Array):
                ours = elements(each)
                orders = itertools.permutations(range(ours.ndim))
                results[key] = any(same(ours.transpose(order), peer[each.name]) for order in orders)
    assert [key for key, equal in results.items() if not equal] == []
    assert len(results) > 500


def pds4_products():
    """One label for each set of data files, where these are all there."""
    seen = set()
    for label in sorted((PDS4_CORPUS / "cases").rglob("*.xml")):
        if any(word in str(label.relative_to(PDS4_CORPUS)).lower() for word in ("fail", "invalid")):
            continue
        if b"<Table_" not in (text := label.read_bytes()) and b"<Array" not in text:
            continue
        product = pdscheck.read(label)
        files = tuple((file.name, file.size) for file in product.files)
        if files not in seen and all(size for _, size in files):
            seen.add(files)
            yield product


def test_pds4_values_equal_those_of_pds4_tools():
    import pds4_tools

    results = {}
    for product in pds4_products():
        try:
            peer = pds4_tools.read(product.path, quiet=True, no_scale=True)
        except (ValueError, OSError, TypeError, IndexError):
            continue
        ours = {(each.path, each.offset): each for each in product.objects if each.size != 0}
        for structure in peer:
            each = ours.get((structure.parent_filename, structure.meta_data["offset"]))
            if not isinstance(each, Array | Table) or structure.is_header():
                continue
            key = product.path, each.name
            if isinstance(each, Array):
                results[key] = same(elements(each), structure.data)
                continue
            chunks = list(iter_rows(each))
            for column, values in zip(each.columns, structure.fields, strict=True):
                if not chunks or not chunks[0].cells(column):
                    continue
                if values.dtype.kind in "SV" and column.field.type.kind is not Kind.TEXT:
                    raw = gathered(chunks, column, lambda cells: cells.raw)
                    results[*key, column.name] = raw.tobytes() == values.tobytes()
                else:
                    results[*key, column.name] = same_column(chunks, column, values)
    assert [key for key, equal in results.items() if not equal] == []
    assert len(results) > 500
